//! The files that a path or a pattern names.

use std::path::{Path, PathBuf};

use globset::GlobBuilder;

use crate::source::{FileType, path_text};
use crate::workspace::files::Files;

/// A file that a pattern has matched.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Matched {
    /// From the suite's folder.
    pub path: PathBuf,
    /// From the last folder that the pattern spells out.
    pub below: PathBuf,
}

impl Matched {
    pub fn file(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self {
            below: path.file_name().unwrap_or_default().into(),
            path,
        }
    }
}

/// Sorted. A wildcard matches no hidden file, and no folder.
pub(super) fn matching(
    folder: &Path,
    pattern: &str,
    files: &Files,
) -> Result<Vec<Matched>, String> {
    let is_wild = |part: &str| part.contains(['*', '?', '[', '{']);
    if files.exists(&folder.join(pattern)) {
        return Ok(vec![Matched::file(pattern)]);
    }
    let parts = pattern.split_inclusive('/');
    let fixed: String = parts.take_while(|part| !is_wild(part)).collect();
    match &pattern[fixed.len()..] {
        "" => Ok(Vec::new()),
        wild => matching_below(folder, Path::new(&fixed), wild, files),
    }
}

pub(super) fn matching_below(
    folder: &Path,
    fixed: &Path,
    wild: &str,
    files: &Files,
) -> Result<Vec<Matched>, String> {
    let glob = GlobBuilder::new(wild).literal_separator(true).build();
    let glob = glob
        .map_err(|error| error.kind().to_string())?
        .compile_matcher();
    let top = openable(folder).join(fixed);
    let depth = (!wild.contains("**")).then(|| wild.split('/').count());
    let (mut found, mut pending) = (Vec::new(), Vec::new());
    pending.extend(files.is_folder(&top).then(PathBuf::new));
    while let Some(inner) = pending.pop() {
        let path = top.join(&inner);
        let listing = files
            .list(&path)
            .map_err(|error| format!("{}: {error}", path_text(&path)))?;
        for (name, file_type) in listing {
            let below = inner.join(&name);
            if name.as_encoded_bytes().starts_with(b".") {
                continue;
            } else if file_type == FileType::Folder {
                let may_go_deeper = depth.is_none_or(|depth| below.iter().count() < depth);
                pending.extend(may_go_deeper.then_some(below));
            } else if glob.is_match(&below) && !files.is_folder(&top.join(&below)) {
                let path = fixed.join(&below);
                found.push(Matched { path, below });
            }
        }
    }
    found.sort();
    Ok(found)
}

/// The working folder is the empty path, so that reports name files as the user did.
pub(super) fn openable(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() {
        Path::new(".")
    } else {
        folder
    }
}

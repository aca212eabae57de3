//! Paths as a configuration or a baseline writes them: from its own folder, with `/`.

use std::path::{Component, Path, PathBuf};

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use serde::{Deserialize, Serialize};

use super::files::Files;
use crate::source::path_text;
use crate::source::tidy;

/// Translates between paths from the working folder and names from another folder.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Anchor {
    working: PathBuf,
    folder: PathBuf,
    #[serde(skip)]
    files: Files,
}

impl Anchor {
    pub fn working(files: &Files) -> Self {
        let working = files.working_folder();
        Self {
            files: files.clone(),
            folder: working.clone(),
            working,
        }
    }

    /// At the folder of `file`, which need not exist.
    pub fn beside(file: &Path, files: &Files) -> Self {
        let working = files.working_folder();
        let file = working.join(file);
        let folder = file.parent().unwrap_or(&working);
        Self {
            files: files.clone(),
            folder: files.canonicalize(folder).unwrap_or_else(|_| tidy(folder)),
            working,
        }
    }

    pub fn files(&self) -> &Files {
        &self.files
    }

    /// The same for every spelling of a path. The folder itself is the empty name.
    pub fn name(&self, path: impl AsRef<Path>) -> String {
        let written = tidy(&self.working.join(path));
        // The way into the folder may lead through a link.
        let through_link = || {
            let (known, real) = (written
                .ancestors()
                .skip(usize::from(!self.files.is_folder(&written))))
            .find_map(|known| Some((known, self.files.canonicalize(known).ok()?)))?;
            let real = real.join(written.strip_prefix(known).ok()?);
            real.starts_with(&self.folder).then_some(real)
        };
        let real = (!written.starts_with(&self.folder)).then(through_link);
        let path = relative(real.flatten().as_ref().unwrap_or(&written), &self.folder);
        let parts: Vec<_> = path.iter().map(path_text).collect();
        parts.join("/")
    }

    /// From the working folder.
    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        let name = name.as_ref();
        if name.is_absolute() {
            return name.to_owned();
        }
        let path = relative(&tidy(&self.folder.join(name)), &self.working);
        if path.as_os_str().is_empty() {
            ".".into()
        } else {
            path
        }
    }
}

fn relative(path: &Path, folder: &Path) -> PathBuf {
    let shared = (path.components().zip(folder.components()))
        .take_while(|(a, b)| a == b)
        .count();
    let up = (folder.components().skip(shared)).map(|_| Component::ParentDir);
    up.chain(path.components().skip(shared)).collect()
}

/// Whether the name is `folder`, or lies below it.
pub fn is_within(name: &str, folder: &str) -> bool {
    let depth_outside = |name: &str| name.split('/').take_while(|part| *part == "..").count();
    if folder.is_empty() || folder.split('/').all(|part| part == "..") {
        return depth_outside(name) <= depth_outside(folder);
    }
    Path::new(name).starts_with(folder)
}

/// Patterns of paths, read as in `.gitignore`: one that matches a folder covers all in it, and
/// one with no `/` before its end matches at any depth.
#[derive(Clone, Default)]
pub struct PathPatterns {
    globs: GlobSet,
    /// For each glob, its pattern, and whether that leads out of the folder.
    owners: Vec<(usize, bool)>,
}

impl PathPatterns {
    /// The error has the index of the first bad pattern.
    pub fn new(patterns: &[String]) -> Result<Self, (usize, String)> {
        if patterns.is_empty() {
            return Ok(Self::default());
        }
        let (mut globs, mut owners) = (GlobSetBuilder::new(), Vec::new());
        for (index, written) in patterns.iter().enumerate() {
            let problem = |why: &str| (index, format!("`{written}` is not a path pattern: {why}"));
            if written.starts_with('!') {
                return Err(problem("a pattern cannot be negated with `!`"));
            } else if written.trim().is_empty() {
                return Err(problem("it is empty"));
            }
            let written = written.replace('\\', "/");
            let at_any_depth = !written.trim_end_matches('/').contains('/');
            let plain = tidy(Path::new(written.trim_start_matches('/')));
            let plain = path_text(&plain);
            let leads_out = Path::new(&*plain).starts_with("..");
            let prefix = if at_any_depth && !leads_out {
                "**/"
            } else {
                ""
            };
            // A file may really be called `letter [draft].xml`.
            let mut stems = vec![plain.to_string(), globset::escape(&plain)];
            stems.dedup();
            let spellings = stems.iter().flat_map(|stem| match stem.as_str() {
                "" => vec!["**".to_owned()],
                _ => vec![format!("{prefix}{stem}"), format!("{prefix}{stem}/**")],
            });
            for spelling in spellings {
                let glob = GlobBuilder::new(&spelling).literal_separator(true).build();
                globs.add(glob.map_err(|error| problem(&error.kind().to_string()))?);
                owners.push((index, leads_out));
            }
        }
        let globs = globs.build().map_err(|error| (0, error.to_string()))?;
        Ok(Self { globs, owners })
    }

    /// The index of each pattern that covers a name from [`Anchor::name`], perhaps more than once.
    pub fn covering(&self, name: &str) -> impl Iterator<Item = usize> {
        let is_outside = name.starts_with("../");
        (self.globs.matches(name).into_iter())
            .map(|glob| self.owners[glob])
            .filter(move |(_, leads_out)| *leads_out == is_outside)
            .map(|(pattern, _)| pattern)
    }

    pub fn covers(&self, name: &str) -> bool {
        self.covering(name).next().is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_are_read_as_in_gitignore() {
        for (pattern, name, expected) in [
            ("drafts", "vol/drafts/a.xml", true),
            ("drafts/", "drafts/a/b.xml", true),
            ("drafts", "drafts-2/a.xml", false),
            ("/drafts", "vol/drafts/a.xml", false),
            ("./a.xml", "vol/a.xml", false),
            ("./a.xml", "a.xml", true),
            ("*.old.xml", "vol/a.old.xml", true),
            ("vol/*.xml", "vol/1/a.xml", false),
            ("vol/**/*.xml", "vol/1/a.xml", true),
            ("vol/**", "vol/1/a.xml", true),
            ("vol\\1", "vol/1/a.xml", true),
            ("a [draft].xml", "a [draft].xml", true),
            (".", "vol/a.xml", true),
            ("**", "../other/a.xml", false),
            ("../other", "../other/a.xml", true),
        ] {
            let patterns = PathPatterns::new(&[pattern.to_owned()]).unwrap();
            assert_eq!(patterns.covers(name), expected, "{pattern} on {name}");
        }
        for bad in ["!a", "a[", ""] {
            assert!(PathPatterns::new(&[bad.to_owned()]).is_err(), "{bad}");
        }
    }

    #[test]
    fn names_and_paths_are_translated_both_ways() {
        let anchor = Anchor {
            working: "/nowhere/book/vol".into(),
            folder: "/nowhere/book".into(),
            files: Files::default(),
        };
        assert_eq!(anchor.name("./a.xml"), "vol/a.xml");
        assert_eq!(anchor.name("/nowhere/b.xml"), "../b.xml");
        assert_eq!(anchor.path("vol"), Path::new("."));
        assert_eq!(anchor.path("rules/a.yaml"), Path::new("../rules/a.yaml"));
        assert!(is_within("a.xml", "") && is_within("a.xml", "..") && is_within("a/b", "a"));
        assert!(!is_within("../a.xml", "") && !is_within("ab/c", "a"));
    }
}

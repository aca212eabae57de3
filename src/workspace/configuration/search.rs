//! Looks for `teiproof.yaml`, and for files that were meant to be it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::Configuration;
use crate::diagnostic::Error;
use crate::source::{FileType, path_text};
use crate::text::nearest;
use crate::workspace::files::{CONFIGURATION_FILE, Files};
use crate::workspace::paths::Anchor;

/// Beside a file of one of these names a run is refused. Other wrong names only get a warning.
const REFUSED_NAMES: [&str; 3] = ["teiproof.yml", ".teiproof.yaml", ".teiproof.yml"];
const STEM: &str = "teiproof";
/// The right ending, slips of it, those of other settings files, and those that editors add.
const ENDINGS: [&str; 14] = [
    "yaml", "yml", "ymal", "yam", "yalm", "toml", "conf", "config", "cfg", "ini", "txt", "text",
    "rtf", "docx",
];

/// The outcome of looking for a configuration.
#[derive(Default)]
pub struct ConfigurationSearch {
    pub configuration: Option<Configuration>,
    /// Files in nearer folders, whose names are almost right.
    misnamed: Vec<PathBuf>,
}

impl ConfigurationSearch {
    /// From the working folder upwards, in each folder that is `wanted`.
    pub fn upwards(files: &Files, wanted: impl Fn(&Path) -> bool) -> Result<Self, Error> {
        let here = Anchor::working(files);
        let working = files.working_folder();
        let mut search = Self::default();
        for folder in working.ancestors().filter(|folder| wanted(folder)) {
            let file = folder.join(CONFIGURATION_FILE);
            if files.file_type(&file).is_ok() {
                search.configuration =
                    Some(Configuration::load(Path::new(&here.name(file)), files)?);
                break;
            }
            let misnamed = misnamed_in(folder, files).into_iter();
            (search.misnamed).extend(misnamed.map(|file| PathBuf::from(here.name(file))));
            if search.misnamed.iter().any(|file| is_refused(file)) {
                break;
            }
        }
        Ok(search)
    }

    /// For a file that the user has named, which may be called anything.
    pub fn named(path: &Path, files: &Files) -> Result<Self, Error> {
        Ok(Self {
            configuration: Some(Configuration::load(path, files)?),
            misnamed: Vec::new(),
        })
    }

    /// To pass over such a file would be to check less than was meant.
    pub fn refusing_misnamed(self) -> Result<Self, Error> {
        match self.misnamed.iter().find(|file| is_refused(file)) {
            Some(file) => {
                let message = format!("{} is not read under that name", path_text(file));
                Err(Error::new(message).help(format!("call it {CONFIGURATION_FILE}")))
            }
            None => Ok(self),
        }
    }

    /// A sentence for each misnamed file, and for each likely mistake in the configuration.
    pub fn warnings(&self) -> Vec<String> {
        let misnamed = self.misnamed.iter().map(|file| {
            let file = path_text(file);
            format!("{file} is not read under that name: call it {CONFIGURATION_FILE}")
        });
        let of_content = self.configuration.iter().flat_map(Configuration::warnings);
        misnamed
            .chain(of_content.map(|it| it.to_string()))
            .collect()
    }
}

/// The file in this folder that is its configuration, or was meant to be.
pub fn candidate_in(folder: &Path, files: &Files) -> Option<PathBuf> {
    let file = folder.join(CONFIGURATION_FILE);
    (files.is_file(&file).then_some(file)).or_else(|| misnamed_in(folder, files).into_iter().next())
}

fn is_refused(file: &Path) -> bool {
    REFUSED_NAMES.iter().any(|name| file.ends_with(name))
}

/// In order. A folder may let its files be opened and yet not be listed.
fn misnamed_in(folder: &Path, files: &Files) -> BTreeSet<PathBuf> {
    let names = files.list(folder).unwrap_or_default().into_iter();
    let near = names.filter(|(name, _)| is_near_miss(&name.to_string_lossy()));
    let mut paths: BTreeSet<_> = near.map(|(name, _)| folder.join(name)).collect();
    paths.extend(REFUSED_NAMES.map(|name| folder.join(name)));
    paths.retain(|path| files.file_type(path).is_ok_and(|it| it != FileType::Folder));
    paths
}

fn is_near_miss(name: &str) -> bool {
    let lower = name.to_lowercase();
    let Some((stem, endings)) = lower.trim().trim_start_matches('.').split_once('.') else {
        return false;
    };
    // A report is often called this.
    if name == CONFIGURATION_FILE || endings == "txt" {
        return false;
    }
    // What browsers and file managers add to a second copy.
    let stem = stem.split(" (").next().unwrap_or(stem);
    let stem = stem.trim_end_matches("copy").replace(['-', '_', ' '], "");
    let is_stem = stem == STEM
        || (stem.len().abs_diff(STEM.len()) <= 1
            && stem.chars().all(char::is_alphabetic)
            && nearest(&stem, [STEM]).is_some());
    is_stem && endings.split('.').all(|ending| ENDINGS.contains(&ending))
}

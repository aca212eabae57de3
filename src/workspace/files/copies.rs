//! The local copies that `teiproof vendor` keeps of files on the web, and their lock file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::catalog::normal_address;
use super::handle::{Files, cannot_read};
use super::stored;
use crate::diagnostic::Error;
use crate::source::{Reference, folder_of, path_text, tidy, with_line_ends};
use crate::text::hexadecimal;
use crate::workspace::paths::Anchor;
use crate::xml::join_address;

const FOLDER: &str = "teiproof-vendor";
const LOCK_FILE: &str = "lock.json";

/// The copies of one project. A project that has none has an empty lock.
#[derive(Clone, Default)]
pub struct Copies {
    /// From the working folder. It need not exist.
    pub folder: PathBuf,
    /// Set once there is a lock file.
    real_folder: Option<PathBuf>,
    working_folder: PathBuf,
    lock: Lock,
    /// By the absolute path of each copy.
    addresses: FxHashMap<PathBuf, String>,
}

/// The lock file, as JSON holds it.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lock {
    version: u32,
    /// By web address.
    pub copies: BTreeMap<String, LockEntry>,
}

/// What is known of one copy.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LockEntry {
    /// Its path from the lock file's folder, with `/`.
    pub file: String,
    pub sha256: String,
    /// Where it really came from, if a redirect led elsewhere.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    /// The user gave it, so no download replaces it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub added: bool,
}

/// How a copy compares with its lock entry.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CopyState {
    Intact,
    Edited,
    Deleted,
}

impl Lock {
    const VERSION: u32 = 1;
}

impl LockEntry {
    pub fn digest_of(bytes: &[u8]) -> String {
        hexadecimal(&Sha256::digest(bytes))
    }

    /// Git may change line ends at a checkout, which is no edit.
    pub fn matches(&self, bytes: &[u8]) -> bool {
        let fits = |bytes: &[u8]| Self::digest_of(bytes).eq_ignore_ascii_case(&self.sha256);
        fits(bytes) || fits(&with_line_ends(bytes, b"\n")) || fits(&with_line_ends(bytes, b"\r\n"))
    }
}

impl Copies {
    /// The folder beside the configuration. With none, the nearest from the working folder up to
    /// the top of its repository; failing that, a new one in the working folder.
    pub fn folder_of_project(files: &Files, configuration: Option<&Path>) -> PathBuf {
        if let Some(path) = configuration {
            return path.with_file_name(FOLDER);
        }
        for folder in files.working_folder().ancestors() {
            let candidate = folder.join(FOLDER);
            if files.exists(&candidate.join(LOCK_FILE)) {
                return Anchor::working(files).name(candidate).into();
            } else if files.exists(&folder.join(".git")) {
                break;
            }
        }
        FOLDER.into()
    }

    /// They are not verified.
    pub fn read(folder: PathBuf, files: &Files) -> Result<Self, Error> {
        let mut copies = Self {
            folder,
            working_folder: files.working_folder(),
            ..Self::default()
        };
        copies.lock.version = Lock::VERSION;
        let path = copies.lock_path();
        if !files.exists(&path) {
            return Ok(copies);
        }
        let lock: Lock = stored::read(&path, files, "lock file", Lock::VERSION)?;
        for (address, entry) in lock.copies {
            let is_plain =
                |part: &str| !matches!(part, "" | "." | "..") && !part.contains([':', '\\']);
            if !entry.file.split('/').all(is_plain) {
                return Err(Error::new(format!(
                    "{} names `{}`, which is no path inside its folder",
                    path_text(&path),
                    entry.file
                )));
            }
            copies.insert(address, entry);
        }
        copies.real_folder = Some(files.real_path(&copies.folder));
        Ok(copies)
    }

    /// Fails unless every copy is as it was downloaded: a check must not rest on any other.
    pub fn verified(self, files: &Files) -> Result<Self, Error> {
        for (address, entry) in &self.lock.copies {
            match self.state(entry, files)? {
                CopyState::Intact => files.note_dependency(&self.path(entry)),
                CopyState::Edited => return Err(self.edited(address, entry)),
                CopyState::Deleted => {
                    let path = self.path(entry);
                    let message =
                        format!("{}, the copy of {address}, is missing", path_text(&path));
                    return Err(Error::new(message).help("Run `teiproof vendor`."));
                }
            }
        }
        Ok(self)
    }

    pub fn state(&self, entry: &LockEntry, files: &Files) -> Result<CopyState, Error> {
        let path = self.path(entry);
        self.confine(&path, files)?;
        if !files.is_file(&path) {
            return Ok(CopyState::Deleted);
        }
        let bytes = (files.read(&path)).map_err(|why| cannot_read("copy", &path, why))?;
        Ok(match entry.matches(&bytes) {
            true => CopyState::Intact,
            false => CopyState::Edited,
        })
    }

    /// The folder may have come with someone else's repository, so no link may lead out of it.
    pub fn confine(&self, path: &Path, files: &Files) -> Result<(), Error> {
        let folder = files.real_path(folder_of(&self.folder)).join(FOLDER);
        if files.real_path(path).starts_with(folder) {
            return Ok(());
        }
        let (path, folder) = (path_text(path), path_text(&self.folder));
        Err(Error::new(format!("a link leads {path} out of {folder}"))
            .help("Remove the link, and run `teiproof vendor`."))
    }

    /// The error for a copy that was edited.
    pub fn edited(&self, address: &str, entry: &LockEntry) -> Error {
        let path = self.path(entry);
        let path = path_text(&path);
        Error::new(format!("{path}, the copy of {address}, has been edited")).help(format!(
            "To undo that, delete the file and run `teiproof vendor`. To keep it, run `teiproof vendor --add \"{address}={path}\"`."
        ))
    }

    pub fn lock(&self) -> &Lock {
        &self.lock
    }

    pub fn lock_path(&self) -> PathBuf {
        self.folder.join(LOCK_FILE)
    }

    /// The lock file, if there is one.
    pub fn existing_lock_path(&self) -> Option<PathBuf> {
        self.real_folder.is_some().then(|| self.lock_path())
    }

    pub fn get(&self, address: &str) -> Option<&LockEntry> {
        self.lock.copies.get(address)
    }

    pub fn path(&self, entry: &LockEntry) -> PathBuf {
        self.folder.join(&entry.file)
    }

    pub fn insert(&mut self, address: String, entry: LockEntry) {
        let path = tidy(&self.working_folder.join(self.path(&entry)));
        self.addresses.insert(path, address.clone());
        self.lock.copies.insert(address, entry);
    }

    pub fn remove(&mut self, address: &str) {
        self.lock.copies.remove(address);
        self.addresses.retain(|_, known| known != address);
    }

    /// Whether this real path is the folder, or lies in it.
    pub(super) fn hold(&self, real_path: &Path) -> bool {
        (self.real_folder.as_ref()).is_some_and(|folder| real_path.starts_with(folder))
    }

    /// The address that the file at this path is a copy of.
    pub fn address_of(&self, path: &Path) -> Option<&str> {
        if self.addresses.is_empty() {
            return None;
        }
        let address = self.addresses.get(&tidy(&self.working_folder.join(path)));
        address.map(String::as_str)
    }

    /// The web address that a reference means, if any. A relative one in a copy starts at the
    /// address of the original.
    pub fn web_address(&self, reference: Reference<'_>) -> Option<String> {
        let target = reference.target.trim_ascii();
        match self.address_of(reference.from) {
            Some(base) => web_address(&join_address(base, target)),
            None => web_address(target),
        }
    }
}

/// An address with a host, in the form that the lock file has: escaped, and without a fragment.
pub fn web_address(written: &str) -> Option<String> {
    let (scheme, rest) = written.split_once("://")?;
    let scheme = scheme.to_ascii_lowercase();
    let is_scheme = scheme.len() > 1 && scheme.chars().all(|c| c.is_ascii_alphabetic());
    let rest = rest.split('#').next().unwrap_or(rest);
    (is_scheme && scheme != "file").then(|| format!("{scheme}://{}", normal_address(rest)))
}

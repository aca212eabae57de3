//! A file system that notes what is read, so that a later change to it can be noticed.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use super::spelling::in_case_of;
use super::{FileId, FileSystem, FileType, Fill, Metadata, OpenFile, Ownership};

/// The state of a file, as far as it can be told without reading it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stamp {
    Missing,
    Present {
        size: u64,
        modified: Option<SystemTime>,
    },
}

impl Stamp {
    pub fn of(path: &Path, system: &dyn FileSystem) -> Self {
        (system.metadata(path)).map_or(Self::Missing, |metadata| Self::Present {
            size: metadata.size,
            modified: system.modified(path),
        })
    }
}

/// Stamps, by the real paths of their files.
pub type Stamps = BTreeMap<PathBuf, Stamp>;

/// Another file system, seen from a working folder of its own. It notes each file that is opened
/// or looked for in vain, and each folder that is listed.
pub struct Watched {
    base: Arc<dyn FileSystem>,
    working_folder: PathBuf,
    noted: Mutex<Stamps>,
}

impl Watched {
    pub fn new(base: Arc<dyn FileSystem>, working_folder: PathBuf) -> Self {
        Self {
            base,
            working_folder,
            noted: Mutex::default(),
        }
    }

    /// What has been noted since the last call.
    pub fn take_stamps(&self) -> Stamps {
        std::mem::take(&mut self.noted())
    }

    fn noted(&self) -> MutexGuard<'_, Stamps> {
        self.noted.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        self.working_folder.join(path)
    }

    fn note(&self, path: &Path) {
        let real_path = self.real_path(path);
        let stamp = Stamp::of(&real_path, &*self.base);
        self.noted().entry(real_path).or_insert(stamp);
    }

    fn noting_failure<T>(&self, path: &Path, result: io::Result<T>) -> io::Result<T> {
        result.inspect_err(|_| self.note(path))
    }
}

impl FileSystem for Watched {
    fn working_folder(&self) -> PathBuf {
        self.working_folder.clone()
    }

    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        self.noting_failure(path, self.base.metadata(&self.absolute(path)))
    }

    fn file_type(&self, path: &Path) -> io::Result<FileType> {
        self.noting_failure(path, self.base.file_type(&self.absolute(path)))
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        self.noting_failure(path, self.base.canonicalize(&self.absolute(path)))
    }

    fn file_id(&self, path: &Path) -> Option<FileId> {
        self.base.file_id(&self.absolute(path))
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<(OsString, FileType)>> {
        self.note(folder);
        self.base.list(&self.absolute(folder))
    }

    fn open(&self, path: &Path) -> io::Result<(Box<dyn OpenFile>, Metadata)> {
        // Before it is read, so that a change in between is noticed later.
        self.note(path);
        self.base.open(&self.absolute(path))
    }

    fn replace(&self, path: &Path, ownership: Ownership, fill: Fill<'_>) -> io::Result<()> {
        self.base.replace(&self.absolute(path), ownership, fill)
    }

    fn spelling(&self, path: &Path) -> PathBuf {
        in_case_of(path, &self.base.spelling(&self.absolute(path)))
    }

    fn modified(&self, path: &Path) -> Option<SystemTime> {
        self.base.modified(&self.absolute(path))
    }

    fn real_path(&self, path: &Path) -> PathBuf {
        self.base.real_path(&self.absolute(path))
    }
}

//! A run's handle on its file system.

use std::fmt;
use std::io;
use std::ops::Deref;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashSet;

use crate::diagnostic::Error;
use crate::source::file_system::{Disk, FileId};
use crate::source::{FileSystem, decode_text, path_text};

/// A shared file system that remembers the run's dependencies: the files that were read for a
/// reason other than being an input, and that no output may replace.
#[derive(Clone)]
pub struct Files {
    system: Arc<dyn FileSystem>,
    dependencies: Arc<Mutex<FxHashSet<FileId>>>,
}

impl Files {
    pub fn new(system: Arc<dyn FileSystem>) -> Self {
        let dependencies = Arc::default();
        Self {
            system,
            dependencies,
        }
    }

    pub fn note_dependency(&self, path: &Path) {
        let id = self.file_id(path);
        self.dependencies().extend(id);
    }

    pub(super) fn is_dependency(&self, path: &Path) -> bool {
        (self.file_id(path)).is_some_and(|id| self.dependencies().contains(&id))
    }

    /// A dependency as text. `noun` is what the file should be, such as "baseline".
    pub fn read_text(&self, path: &Path, noun: &str) -> Result<String, Error> {
        self.note_dependency(path);
        let text = (self.read(path)).and_then(|it| decode_text(&it).map_err(io::Error::other));
        text.map_err(|why| cannot_read(noun, path, why))
    }

    fn dependencies(&self) -> MutexGuard<'_, FxHashSet<FileId>> {
        (self.dependencies.lock()).unwrap_or_else(PoisonError::into_inner)
    }
}

/// `noun` is what the file should be, such as "baseline".
pub fn cannot_read(noun: &str, path: &Path, why: impl fmt::Display) -> Error {
    let path = path_text(path);
    Error::new(format!("the {noun} {path} cannot be read: {why}"))
}

impl Default for Files {
    /// The disk.
    fn default() -> Self {
        Self::new(Arc::new(Disk))
    }
}

impl Deref for Files {
    type Target = dyn FileSystem;

    fn deref(&self) -> &Self::Target {
        &*self.system
    }
}

impl fmt::Debug for Files {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Files")
    }
}

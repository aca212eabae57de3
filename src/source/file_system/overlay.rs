//! Unsaved text over another file system.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use super::{FileId, FileSystem, FileType, Fill, Memory, Metadata, OpenFile, Ownership};

/// Shows unsaved text in place of the files below it, which it never changes.
pub struct Overlay {
    base: Arc<dyn FileSystem>,
    /// By real paths, so that the text shows under every name of its file.
    unsaved: Memory,
}

impl Overlay {
    pub fn over(base: Arc<dyn FileSystem>) -> Self {
        let unsaved = Memory::new(base.working_folder());
        Self { base, unsaved }
    }

    pub fn set(&self, path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        self.unsaved.set(self.base.real_path(path.as_ref()), bytes);
    }

    /// Shows the file below again.
    pub fn remove(&self, path: impl AsRef<Path>) {
        self.unsaved.remove(self.base.real_path(path.as_ref()));
    }

    /// Asks the unsaved files first.
    fn either<T>(
        &self,
        path: &Path,
        ask: impl Fn(&dyn FileSystem, &Path) -> io::Result<T>,
    ) -> io::Result<T> {
        if self.unsaved.is_empty() {
            return ask(&*self.base, path);
        }
        ask(&self.unsaved, &self.base.real_path(path)).or_else(|_| ask(&*self.base, path))
    }
}

impl FileSystem for Overlay {
    fn working_folder(&self) -> PathBuf {
        self.base.working_folder()
    }

    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        self.either(path, |system, path| system.metadata(path))
    }

    fn file_type(&self, path: &Path) -> io::Result<FileType> {
        (self.base.file_type(path)).or_else(|_| Ok(self.metadata(path)?.file_type))
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        self.either(path, |system, path| system.canonicalize(path))
    }

    fn file_id(&self, path: &Path) -> Option<FileId> {
        (self.base.file_id(path)).or_else(|| self.unsaved.file_id(&self.base.real_path(path)))
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<(OsString, FileType)>> {
        let Ok(mut unsaved) = self.unsaved.list(&self.base.real_path(folder)) else {
            return self.base.list(folder);
        };
        let saved = self.base.list(folder).unwrap_or_default();
        unsaved.retain(|(name, _)| saved.iter().all(|(other, _)| other != name));
        Ok([saved, unsaved].concat())
    }

    fn open(&self, path: &Path) -> io::Result<(Box<dyn OpenFile>, Metadata)> {
        self.either(path, |system, path| system.open(path))
    }

    fn spelling(&self, path: &Path) -> PathBuf {
        self.base.spelling(path)
    }

    fn modified(&self, path: &Path) -> Option<SystemTime> {
        let is_unsaved = self.unsaved.is_file(&self.base.real_path(path));
        self.base.modified(path).filter(|_| !is_unsaved)
    }

    fn real_path(&self, path: &Path) -> PathBuf {
        self.base.real_path(path)
    }

    fn replace(&self, path: &Path, ownership: Ownership, fill: Fill<'_>) -> io::Result<()> {
        (self.unsaved).replace(&self.base.real_path(path), ownership, fill)
    }
}

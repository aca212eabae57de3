//! Files that lie in memory, or are fetched into it when they are opened.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{FileId, FileSystem, FileType, Fill, Metadata, OpenFile, Ownership};
use crate::source::tidy;

/// Files in memory. It has no links, and a folder exists for as long as a file lies below it.
pub struct Memory {
    working_folder: PathBuf,
    files: Mutex<BTreeMap<PathBuf, MemoryFile>>,
}

/// The size of a file, and the way to its bytes.
#[derive(Clone)]
struct MemoryFile {
    size: u64,
    fetch: Arc<dyn Fn() -> io::Result<Arc<[u8]>> + Send + Sync>,
}

impl Memory {
    pub fn new(working_folder: impl Into<PathBuf>) -> Self {
        Self {
            working_folder: working_folder.into(),
            files: Mutex::default(),
        }
    }

    pub fn set(&self, path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        let bytes = Arc::<[u8]>::from(bytes.as_ref());
        self.set_lazily(path, bytes.len() as u64, move || Ok(bytes.clone()));
    }

    /// `fetch` is called each time that the file is opened.
    pub fn set_lazily(
        &self,
        path: impl AsRef<Path>,
        size: u64,
        fetch: impl Fn() -> io::Result<Arc<[u8]>> + Send + Sync + 'static,
    ) {
        let (path, fetch) = (self.absolute(path.as_ref()), Arc::new(fetch));
        self.files().insert(path, MemoryFile { size, fetch });
    }

    pub fn remove(&self, path: impl AsRef<Path>) {
        self.files().remove(&self.absolute(path.as_ref()));
    }

    pub fn is_empty(&self) -> bool {
        self.files().is_empty()
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        tidy(&self.working_folder.join(path))
    }

    fn files(&self) -> MutexGuard<'_, BTreeMap<PathBuf, MemoryFile>> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl FileSystem for Memory {
    fn working_folder(&self) -> PathBuf {
        self.working_folder.clone()
    }

    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        let path = self.absolute(path);
        let (file_type, size) = match self.files().range(path.clone()..).next() {
            Some((next, file)) if *next == path => (FileType::File, file.size),
            Some((next, _)) if next.starts_with(&path) => (FileType::Folder, 0),
            _ => return Err(io::ErrorKind::NotFound.into()),
        };
        Ok(Metadata { file_type, size })
    }

    fn file_type(&self, path: &Path) -> io::Result<FileType> {
        Ok(self.metadata(path)?.file_type)
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        self.metadata(path).map(|_| self.absolute(path))
    }

    fn file_id(&self, path: &Path) -> Option<FileId> {
        self.canonicalize(path).ok().map(FileId::InMemory)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<(OsString, FileType)>> {
        let (folder, files) = (self.canonicalize(folder)?, self.files());
        let below = files.range(folder.clone()..).map_while(|(path, _)| {
            let mut names = path.strip_prefix(&folder).ok()?.iter();
            let name = names.next()?.to_owned();
            let file_type = names.next().map_or(FileType::File, |_| FileType::Folder);
            Some((name, file_type))
        });
        let mut listing: Vec<_> = below.collect();
        listing.dedup();
        Ok(listing)
    }

    fn open(&self, path: &Path) -> io::Result<(Box<dyn OpenFile>, Metadata)> {
        let metadata = self.metadata(path)?;
        let file = self.files().get(&self.absolute(path)).cloned();
        let bytes = (file.ok_or(io::ErrorKind::IsADirectory)?.fetch)()?;
        Ok((Box::new(Cursor::new(bytes)), metadata))
    }

    fn replace(&self, path: &Path, _: Ownership, fill: Fill<'_>) -> io::Result<()> {
        let mut bytes = Vec::new();
        fill(&mut bytes).map(|()| self.set(path, bytes))
    }
}

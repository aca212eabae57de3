//! Where files are kept: on disk, in memory, or as unsaved text over either.

mod disk;
mod memory;
mod overlay;
mod replace;
mod spelling;
mod watched;

use std::ffi::OsString;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

pub use disk::Disk;
pub use memory::Memory;
pub use overlay::Overlay;
pub use replace::finish_writes;
pub use watched::{Stamp, Stamps, Watched};

use super::tidy;

/// What lies at a path.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileType {
    File,
    Folder,
    Link,
    /// A pipe or a device, which can be read only once.
    Stream,
}

/// The type of a file, and its size in bytes.
#[derive(Debug, Clone, Copy)]
pub struct Metadata {
    pub file_type: FileType,
    pub size: u64,
}

/// The same for every name of one file: through any link, and in any letter case where the
/// system ignores case.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum FileId {
    OnDisk(file_id::FileId),
    InMemory(PathBuf),
}

/// Whether a file may be replaced by one that has another owner.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ownership {
    MustStay,
    MayChange,
}

/// A file that is open for reading.
pub trait OpenFile: Read + Seek {}

impl<T: Read + Seek> OpenFile for T {}

/// Writes the content of a new file.
pub type Fill<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

/// All that teiproof asks of a file system. Relative paths start at its working folder.
pub trait FileSystem: Send + Sync {
    fn working_folder(&self) -> PathBuf;

    /// Follows links.
    fn metadata(&self, path: &Path) -> io::Result<Metadata>;

    /// Does not follow a link at the end of the path.
    fn file_type(&self, path: &Path) -> io::Result<FileType>;

    /// The absolute path without links. Fails if nothing is there.
    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf>;

    fn file_id(&self, path: &Path) -> Option<FileId>;

    /// The names in a folder, in any order. Links are not followed.
    fn list(&self, folder: &Path) -> io::Result<Vec<(OsString, FileType)>>;

    fn open(&self, path: &Path) -> io::Result<(Box<dyn OpenFile>, Metadata)>;

    /// Writes a file whole or not at all, and makes missing folders.
    fn replace(&self, path: &Path, ownership: Ownership, fill: Fill<'_>) -> io::Result<()>;

    /// The path in the letter case that its names really have, where the system ignores case.
    fn spelling(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }

    /// When the file was last written, if the system keeps that.
    fn modified(&self, _path: &Path) -> Option<SystemTime> {
        None
    }

    fn is_read_only(&self, _path: &Path) -> bool {
        false
    }

    /// How many further names the file has. They keep the old text when it is replaced.
    fn other_hard_links(&self, _path: &Path) -> u64 {
        0
    }

    fn exists(&self, path: &Path) -> bool {
        self.metadata(path).is_ok()
    }

    fn is_file(&self, path: &Path) -> bool {
        (self.metadata(path)).is_ok_and(|it| it.file_type == FileType::File)
    }

    fn is_folder(&self, path: &Path) -> bool {
        (self.metadata(path)).is_ok_and(|it| it.file_type == FileType::Folder)
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.open(path)?.0.read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// Where a file really lies, or will lie once it is written.
    fn real_path(&self, path: &Path) -> PathBuf {
        let path = self.working_folder().join(path);
        let resolved = path.ancestors().find_map(|ancestor| {
            let rest = path.strip_prefix(ancestor).ok()?;
            Some(self.canonicalize(ancestor).ok()?.join(rest))
        });
        tidy(&resolved.unwrap_or(path))
    }
}

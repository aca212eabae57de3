//! The operating system's files.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::spelling::{in_case_of, without_verbatim_prefix};
use super::{FileId, FileSystem, FileType, Fill, Metadata, OpenFile, Ownership, replace};

/// The operating system's files.
pub struct Disk;

impl From<fs::FileType> for FileType {
    fn from(file_type: fs::FileType) -> Self {
        match file_type {
            it if it.is_file() => Self::File,
            it if it.is_dir() => Self::Folder,
            it if it.is_symlink() => Self::Link,
            _ => Self::Stream,
        }
    }
}

impl From<fs::Metadata> for Metadata {
    fn from(metadata: fs::Metadata) -> Self {
        Self {
            file_type: metadata.file_type().into(),
            size: metadata.len(),
        }
    }
}

impl FileSystem for Disk {
    fn working_folder(&self) -> PathBuf {
        let folder = std::env::current_dir().unwrap_or_default();
        // Windows gives it as it was typed: in any case, by a short name or through a mapped drive.
        match cfg!(windows) {
            true => self.canonicalize(&folder).unwrap_or(folder),
            false => folder,
        }
    }

    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        Ok(path.metadata()?.into())
    }

    fn file_type(&self, path: &Path) -> io::Result<FileType> {
        Ok(path.symlink_metadata()?.file_type().into())
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        path.canonicalize().map(without_verbatim_prefix)
    }

    fn spelling(&self, path: &Path) -> PathBuf {
        let real = (!cfg!(target_os = "linux")).then(|| self.canonicalize(path));
        match real {
            Some(Ok(real)) => in_case_of(path, &real),
            _ => path.to_owned(),
        }
    }

    fn file_id(&self, path: &Path) -> Option<FileId> {
        cfg_select! {
            target_family = "wasm" => self.canonicalize(path).ok().map(FileId::InMemory),
            _ => file_id::get_file_id(path).ok().map(FileId::OnDisk),
        }
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<(OsString, FileType)>> {
        let named = |entry: fs::DirEntry| Ok((entry.file_name(), entry.file_type()?.into()));
        fs::read_dir(folder)?.map(|entry| named(entry?)).collect()
    }

    fn open(&self, path: &Path) -> io::Result<(Box<dyn OpenFile>, Metadata)> {
        let file = File::open(path)?;
        let metadata = file.metadata()?.into();
        Ok((Box::new(file), metadata))
    }

    fn replace(&self, path: &Path, ownership: Ownership, fill: Fill<'_>) -> io::Result<()> {
        replace::replace(path, ownership, fill)
    }

    fn modified(&self, path: &Path) -> Option<SystemTime> {
        path.metadata().and_then(|it| it.modified()).ok()
    }

    /// Replacing a file takes only the right to write its folder, so the file's own must be asked.
    fn is_read_only(&self, path: &Path) -> bool {
        let is_denied = |error: io::Error| error.kind() == io::ErrorKind::PermissionDenied;
        path.metadata().is_ok_and(|it| it.permissions().readonly())
            || File::options().write(true).open(path).is_err_and(is_denied)
    }

    #[cfg(unix)]
    fn other_hard_links(&self, path: &Path) -> u64 {
        use std::os::unix::fs::MetadataExt;
        path.metadata().map_or(0, |it| it.nlink().saturating_sub(1))
    }
}

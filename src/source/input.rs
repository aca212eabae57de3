//! Bytes to be read, and the way to ask for further files.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Opens a stream from its start, each time it is called.
pub type Opener = Arc<dyn Fn() -> io::Result<Box<dyn Read>> + Send + Sync>;

/// The bytes of a file, as saved.
#[derive(Clone)]
pub enum Content {
    Held(Arc<Vec<u8>>),
    /// Too large to hold. It is opened again if a finding needs its line.
    Streamed(Opener),
}

/// A file to be read.
#[derive(Clone)]
pub struct Input {
    /// What reports call it, and the base of the references inside it.
    pub path: PathBuf,
    pub content: Content,
}

impl Input {
    pub fn from_bytes(path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            path: path.into(),
            content: Content::Held(Arc::new(bytes.into())),
        }
    }

    pub fn open(&self) -> io::Result<Box<dyn Read>> {
        match &self.content {
            Content::Held(bytes) => Ok(Box::new(io::Cursor::new(SharedBytes(bytes.clone())))),
            Content::Streamed(open) => open(),
        }
    }

    /// All the bytes, for small files such as profiles.
    pub fn bytes(&self) -> io::Result<Arc<Vec<u8>>> {
        if let Content::Held(bytes) = &self.content {
            return Ok(bytes.clone());
        }
        let mut bytes = Vec::new();
        self.open()?.read_to_end(&mut bytes)?;
        Ok(Arc::new(bytes))
    }
}

/// With `end` for each LF and CRLF, since git may change those at a checkout.
pub fn with_line_ends(bytes: &[u8], end: &[u8]) -> Vec<u8> {
    let lines = bytes.split_inclusive(|byte| *byte == b'\n');
    let parts = lines.flat_map(|line| match line.strip_suffix(b"\n") {
        Some(line) => [line.strip_suffix(b"\r").unwrap_or(line), end],
        None => [line, b""],
    });
    Vec::from_iter(parts).concat()
}

/// Lets a cursor read shared bytes without copying them.
struct SharedBytes(Arc<Vec<u8>>);

impl AsRef<[u8]> for SharedBytes {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

/// A request from one file for another.
#[derive(Debug, Clone, Copy)]
pub struct Reference<'a> {
    /// The [`Input::path`] of the file that asks.
    pub from: &'a Path,
    /// A URI reference or a path, as written there.
    pub target: &'a str,
    pub public_id: Option<&'a str>,
}

/// Why a referenced file was not read. Each reads on from "… cannot be read: ".
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum ResolveError {
    #[error("it is a web address, and teiproof never uses the network")]
    Remote,
    #[error("there is no such file")]
    Missing,
    #[error("it lies outside the project")]
    Outside,
    #[error("it is a hidden file, or lies in a hidden folder")]
    Hidden,
    #[error("it is not a regular file")]
    NotAFile,
    #[error("{0}")]
    Unreadable(String),
}

impl From<io::Error> for ResolveError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Self::Missing,
            _ => Self::Unreadable(error.to_string()),
        }
    }
}

/// The only way from one file to another.
pub trait Resolver {
    fn resolve(&self, reference: Reference<'_>) -> Result<Input, ResolveError>;

    /// The absolute address of a file that it has given.
    fn address_of(&self, path: &Path) -> String {
        super::file_address(path)
    }

    /// Only whether the file is there, within the same bounds. It need not be read for that.
    fn find(&self, reference: Reference<'_>) -> Result<(), ResolveError> {
        self.resolve(reference).map(drop)
    }
}

/// For text that stands alone.
pub struct NoFiles;

impl Resolver for NoFiles {
    fn resolve(&self, _: Reference<'_>) -> Result<Input, ResolveError> {
        Err(ResolveError::Missing)
    }
}

//! One file of a run, and how it is opened.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::access::Access;
use super::archive::Archive;
use super::content::capped;
use super::resolver::{Confined, WithinArchive};
use crate::source::file_system::{FileType, Metadata};
use crate::source::{Input, Resolver, folder_of};
use crate::tei;

/// How a file came into a run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    /// The user named it, so it is meant to be TEI.
    Named,
    /// It lies in a folder or an archive, where other XML may lie too.
    Found,
}

/// Why a file could not be read at all.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Unreadable {
    #[error("{0}")]
    Failed(String),
    /// It is past the limit `unpacked-size`.
    #[error("{0}")]
    TooLarge(String),
}

impl From<io::Error> for Unreadable {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::FileTooLarge => Self::TooLarge(error.to_string()),
            io::ErrorKind::NotFound => Self::Failed("there is no such file or folder".to_owned()),
            io::ErrorKind::PermissionDenied => {
                Self::Failed("permission to read it is lacking".to_owned())
            }
            _ => Self::Failed(error.to_string()),
        }
    }
}

/// One file of a run.
#[derive(Clone)]
pub struct Entry {
    /// What reports call it. A member of an archive is `archive.zip/name`.
    pub path: PathBuf,
    pub naming: Naming,
    /// The folder or archive that was named; for a named file, its own folder.
    pub(super) named: Arc<Path>,
    pub(super) storage: Storage,
}

/// Where the bytes of an entry come from.
#[derive(Clone)]
pub(super) enum Storage {
    File,
    StandardInput,
    Member(Arc<Archive>),
    /// Bytes that stand in for a file at the entry's path.
    Given(Box<Input>),
    Unreadable(Box<Unreadable>),
}

impl Entry {
    /// A file as if the user had named it.
    pub fn named(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            naming: Naming::Named,
            named: folder_of(path).into(),
            storage: Storage::File,
        }
    }

    /// The same, but it need not be TEI.
    pub fn found(path: &Path) -> Self {
        Self {
            naming: Naming::Found,
            ..Self::named(path)
        }
    }

    /// Bytes, with the references of a named file at their path.
    pub fn given(input: Input) -> Self {
        let named = Self::named(&input.path);
        Self {
            storage: Storage::Given(Box::new(input)),
            ..named
        }
    }

    /// Its path below the folder or archive that was named; for a named file, its name.
    pub fn relative_path(&self) -> &Path {
        self.path.strip_prefix(&self.named).unwrap_or(&self.path)
    }

    /// Whether `path` is a file of its own.
    pub fn is_own_file(&self) -> bool {
        matches!(self.storage, Storage::File)
    }

    /// The file or archive that holds it, if any.
    pub fn stored_path(&self) -> Option<&Path> {
        match &self.storage {
            Storage::File => Some(&self.path),
            Storage::Member(archive) => Some(&archive.path),
            _ => None,
        }
    }

    pub fn input(&self, access: &Access) -> Result<Input, Unreadable> {
        match &self.storage {
            Storage::File => Ok(access.open(&self.path, &self.path)?),
            Storage::StandardInput => {
                let mut bytes = Vec::new();
                capped(io::stdin().lock(), access.limits.unpacked_size).read_to_end(&mut bytes)?;
                Ok(Input::from_bytes(&self.path, bytes))
            }
            Storage::Member(archive) => {
                let name = self.path.strip_prefix(&archive.path).unwrap_or(&self.path);
                Ok(archive
                    .member(name, access)
                    .map_err(|why| Unreadable::Failed(why.to_string()))??)
            }
            Storage::Given(input) => Ok((**input).clone()),
            Storage::Unreadable(reason) => Err((**reason).clone()),
        }
    }

    /// Holds the bytes of standard input or a pipe, so that it can be read twice.
    pub fn hold_if_piped(&mut self, access: &Access) {
        let is_stream = |it: Metadata| it.file_type == FileType::Stream;
        let is_named_pipe = || {
            self.is_own_file()
                && self.naming == Naming::Named
                && access.files.metadata(&self.path).is_ok_and(is_stream)
        };
        if matches!(self.storage, Storage::StandardInput) || is_named_pipe() {
            self.storage = match self.input(access) {
                Ok(input) => Storage::Given(Box::new(input)),
                Err(why) => Storage::Unreadable(Box::new(why)),
            };
        }
    }

    /// The folder or archive to which its references are confined.
    pub fn project(&self, access: &Access) -> Option<PathBuf> {
        match &self.storage {
            Storage::Member(archive) => Some(archive.path.clone()),
            _ => access.project(&self.path, &self.named),
        }
    }

    /// What this file's entities, includes and pointers may read.
    pub fn resolver<'a>(&'a self, access: &'a Access) -> Box<dyn Resolver + 'a> {
        match &self.storage {
            Storage::Member(archive) => Box::new(WithinArchive { access, archive }),
            _ => Box::new(Confined {
                access,
                file: &self.path,
                named: &self.named,
                project: Default::default(),
            }),
        }
    }

    pub fn read(
        &self,
        access: &Access,
        options: &tei::Options,
    ) -> Result<tei::Document, Unreadable> {
        let options = tei::Options {
            keeps_includes: access.keeps_includes,
            ..options.clone()
        };
        Ok(tei::read(
            &self.input(access)?,
            &*self.resolver(access),
            &options,
        )?)
    }
}

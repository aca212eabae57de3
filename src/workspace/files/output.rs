//! The one way to write a file.
//!
//! A command reserves each path before it starts work. The reservation is refused if the file that
//! lies there is needed by the run, or is of a kind that the output must not replace.

use std::cell::OnceCell;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::entry::{Entry, Storage};
use super::file_kind::FileKind;
use super::handle::Files;
use crate::diagnostic::Error;
use crate::source::file_system::{FileId, Ownership};
use crate::source::{FileType, path_text};

/// What is written, which decides what it may replace.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum OutputKind {
    /// The results of a run, in any format.
    Report,
    /// Catalogue records, or a profile's documentation.
    Document,
    Certificate,
    Signature,
    Baseline,
    /// One independent header.
    Header,
    HeaderSet,
    /// A suite has its own, stricter test of what `--accept` may replace without `--force`.
    Golden,
    /// A file that `init` writes, which replaces nothing.
    Starter,
    /// A source, with repairs made.
    Repaired,
    /// A file in the folder of `vendor`, whose lock file says what may be replaced.
    Vendored,
    /// The same in another place, or a source that needed none.
    Copy,
}

impl OutputKind {
    fn may_replace(self, existing: FileKind) -> bool {
        use FileKind as File;
        match existing {
            _ if self == Self::Copy => false,
            File::Blank | File::GeneratedMarkup | File::OtherXml | File::OtherText => true,
            File::JsonReport => self == Self::Report,
            File::Certificate => self == Self::Certificate,
            File::Signature => self == Self::Signature,
            File::Baseline => self == Self::Baseline,
            File::ExtractedHeader => matches!(self, Self::Header | Self::Golden),
            File::ExtractedSet => matches!(self, Self::HeaderSet | Self::Golden),
            File::Tei | File::UnreadableMarkup => self == Self::Golden,
            File::Schema | File::Yaml | File::PrivateKey | File::PublicKeys | File::Binary => false,
        }
    }

    /// Whether the file is read, changed and written back.
    fn is_update(self) -> bool {
        matches!(self, Self::Baseline | Self::Repaired | Self::Vendored)
    }
}

/// The paths that one run writes.
pub struct Outputs<'a> {
    files: &'a Files,
    inputs: &'a [Entry],
    /// Made only when a reserved path holds a file already.
    input_ids: OnceCell<FxHashSet<FileId>>,
    reserved: FxHashSet<PathBuf>,
}

/// A path that has been reserved, and may be written.
#[derive(Debug, Clone)]
pub struct Output {
    files: Files,
    path: PathBuf,
    kind: OutputKind,
}

impl<'a> Outputs<'a> {
    pub fn new(files: &'a Files, inputs: &'a [Entry]) -> Self {
        Self {
            files,
            inputs,
            input_ids: OnceCell::new(),
            reserved: FxHashSet::default(),
        }
    }

    pub fn files(&self) -> &'a Files {
        self.files
    }

    /// For an output that was reserved earlier in the same run.
    pub fn note_reserved(&mut self, output: &Output) {
        self.reserved.insert(self.files.real_path(&output.path));
    }

    pub fn reserve(&mut self, path: &Path, kind: OutputKind) -> Result<Output, Error> {
        let output = Output {
            files: self.files.clone(),
            path: path.to_owned(),
            kind,
        };
        if kind == OutputKind::Starter && self.files.file_type(path).is_ok() {
            let message = format!(
                "{} is there already, so nothing was written",
                path_text(path)
            );
            return Err(Error::new(message)
                .help("init never overwrites: move the file away to have a new one"));
        }
        match self.files.metadata(path).map(|it| it.file_type) {
            Ok(FileType::Folder) => return Err(output.refusal("it is a folder")),
            // A device or a pipe has nothing to lose, and takes any number of outputs.
            Ok(FileType::Stream) => return Ok(output),
            Ok(_) => self.verify_replaceable(&output)?,
            Err(_) => {}
        }
        if !self.reserved.insert(self.files.real_path(path)) {
            let message = format!("{} is named for two outputs", path_text(path));
            return Err(Error::new(message).help("Give each output a file of its own."));
        }
        Ok(output)
    }

    fn verify_replaceable(&self, output: &Output) -> Result<(), Error> {
        output.verify_not_needed()?;
        if self.files.is_read_only(&output.path) {
            let message = format!(
                "{} is read-only, and is left as it is",
                path_text(&output.path)
            );
            return Err(Error::new(message).help("To have it written, make it writable."));
        }
        if matches!(output.kind, OutputKind::Repaired | OutputKind::Vendored) {
            return Ok(());
        }
        let existing = FileKind::of(&output.path, self.files)
            .map_err(|error| output.refusal(&format!("it cannot be read: {error}")))?;
        let is_input = self
            .files
            .file_id(&output.path)
            .is_some_and(|id| self.input_ids().contains(&id));
        // The output of an earlier run may lie in a walked folder, or match a pattern of the shell's.
        let is_earlier_output = matches!(existing, FileKind::Blank | FileKind::GeneratedMarkup);
        if is_input && !is_earlier_output {
            Err(output.refusal("it is one of the inputs"))
        } else if output.kind.may_replace(existing) {
            Ok(())
        } else {
            Err(output.refusal(&format!("it is {existing}")))
        }
    }

    fn input_ids(&self) -> &FxHashSet<FileId> {
        self.input_ids.get_or_init(|| {
            let stored = (self.inputs.iter())
                .filter(|entry| matches!(entry.storage, Storage::File | Storage::Unreadable(_)));
            stored
                .filter_map(|entry| self.files.file_id(&entry.path))
                .collect()
        })
    }
}

impl Output {
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whole or not at all.
    pub fn write(&self, bytes: &[u8]) -> Result<(), Error> {
        self.write_with(|out| out.write_all(bytes))
    }

    /// The same, for bytes that need not be held. If `fill` fails, the file stays as it was.
    pub fn write_with(
        &self,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Error> {
        self.verify_not_needed()?;
        let ownership = match self.kind {
            OutputKind::Repaired => Ownership::MustStay,
            _ => Ownership::MayChange,
        };
        self.files
            .replace(&self.path, ownership, Box::new(fill))
            .map_err(|error| {
                Error::new(format!(
                    "{} cannot be written: {error}",
                    path_text(&self.path)
                ))
            })
    }

    /// Fails if the run has turned out to read the file, as a part of a document for one.
    pub fn verify_not_needed(&self) -> Result<(), Error> {
        if !self.kind.is_update() && self.files.is_dependency(&self.path) {
            return Err(self.refusal("this run reads it"));
        }
        Ok(())
    }

    pub fn refusal(&self, reason: &str) -> Error {
        Error::new(format!(
            "{} is not replaced: {reason}",
            path_text(&self.path)
        ))
        .help("Give the output a file of its own, or move that file away.")
    }
}

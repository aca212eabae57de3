//! A file's new bytes, as changes to those on disk. Its size is that of the repairs alone.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Cursor, Read, Write};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use sha2::{Digest, Sha256};

use super::RepairSummary;
use crate::diagnostic::Error;
use crate::source::{Content, Input};
use crate::workspace::files::{Files, OutputKind, Outputs};

/// Replaces a range of bytes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Change {
    pub range: Range<usize>,
    pub bytes: Vec<u8>,
}

/// The changes to one file, not yet written.
#[derive(Clone)]
pub struct Revision {
    /// As reports call the file.
    pub path: PathBuf,
    pub real_path: PathBuf,
    pub repairs: Vec<RepairSummary>,
    /// Of the bytes on disk, as they were read.
    digest: Vec<u8>,
    /// In order, and apart from each other.
    changes: Arc<[Change]>,
}

impl Revision {
    pub(super) fn unchanged(input: &Input, real_path: PathBuf) -> io::Result<Self> {
        Ok(Self {
            path: input.path.clone(),
            real_path,
            repairs: Vec::new(),
            digest: digest(input)?,
            changes: Arc::new([]),
        })
    }

    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// `later` are changes to the revised bytes, in order.
    pub(super) fn amend(&mut self, later: Vec<Change>) {
        self.changes = compose(&self.changes, later).into();
    }

    /// The file as revised. `original` is as it stands on disk.
    pub(super) fn stand_in(&self, original: Input) -> io::Result<Input> {
        let (path, changes) = (original.path.clone(), self.changes.clone());
        let is_held = matches!(original.content, Content::Held(_));
        let open = move || -> io::Result<Box<dyn Read>> {
            Ok(Box::new(Revised::new(original.open()?, changes.clone())))
        };
        let mut input = Input {
            path,
            content: Content::Streamed(Arc::new(open)),
        };
        if is_held {
            input.content = Content::Held(input.bytes()?);
        }
        Ok(input)
    }

    /// Whole or not at all, and only over the bytes that were read.
    pub fn write(&self, files: &Files) -> Result<(), Error> {
        let output = Outputs::new(files, &[]).reserve(&self.path, OutputKind::Repaired)?;
        output.write_with(|out| self.copy(&files.open_named(&self.real_path)?, out))
    }

    /// The whole file as revised.
    pub fn bytes(&self, original: &Input) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.copy(original, &mut bytes).map(|()| bytes)
    }

    /// Gives `out` the revised bytes. Fails if `original` is no longer what was read.
    pub(super) fn copy(&self, original: &Input, out: &mut dyn Write) -> io::Result<()> {
        let mut original = Digesting::new(original.open()?);
        io::copy(&mut Revised::new(&mut original, self.changes.clone()), out)?;
        self.verify(original)
    }

    /// The bytes on disk, as far as the end of some lines past the last change.
    pub fn original_start(&self, lines: usize, files: &Files) -> Result<Vec<u8>, Error> {
        let read = || {
            let mut original =
                BufReader::new(Digesting::new(files.open_named(&self.real_path)?.open()?));
            let (end, mut bytes) = (self.changes.last().map_or(0, |it| it.range.end), Vec::new());
            (original.by_ref().take(end as u64)).read_to_end(&mut bytes)?;
            for _ in 0..=lines {
                original.read_until(b'\n', &mut bytes)?;
            }
            self.verify(original.into_inner()).map(|()| bytes)
        };
        read().map_err(|error| super::cannot_repair(&self.path, &error))
    }

    fn verify(&self, original: Digesting) -> io::Result<()> {
        match original.finish()? == self.digest {
            true => Ok(()),
            false => Err(io::Error::other(
                "it has changed since it was read, and is left as it is",
            )),
        }
    }
}

pub(super) fn digest(input: &Input) -> io::Result<Vec<u8>> {
    Digesting::new(input.open()?).finish()
}

/// Part of the revised bytes.
enum Stretch {
    Kept(Range<usize>),
    New(Vec<u8>),
}

/// The changes to the original bytes that `earlier` and then `later` amount to.
fn compose(earlier: &[Change], later: Vec<Change>) -> Vec<Change> {
    let (mut rest, mut done) = (VecDeque::new(), 0);
    for change in earlier {
        rest.push_back(Stretch::Kept(done..change.range.start));
        rest.push_back(Stretch::New(change.bytes.clone()));
        done = change.range.end;
    }
    rest.push_back(Stretch::Kept(done..usize::MAX));

    let (mut stretches, mut done) = (Vec::new(), 0);
    for Change { range, bytes } in later {
        stretches.extend(take(&mut rest, range.start - done));
        take(&mut rest, range.len());
        stretches.push(Stretch::New(bytes));
        done = range.end;
    }

    let (mut changes, mut done, mut new) = (Vec::new(), 0, Vec::new());
    for stretch in stretches.into_iter().chain(rest) {
        match stretch {
            Stretch::New(bytes) => new.extend(bytes),
            Stretch::Kept(kept) => {
                let (range, bytes) = (done..kept.start, std::mem::take(&mut new));
                if !range.is_empty() || !bytes.is_empty() {
                    changes.push(Change { range, bytes });
                }
                done = kept.end;
            }
        }
    }
    changes
}

/// The first `length` bytes of the stretches.
fn take(rest: &mut VecDeque<Stretch>, mut length: usize) -> Vec<Stretch> {
    let mut taken = Vec::new();
    while length > 0
        && let Some(first) = rest.front_mut()
    {
        let (part, used, is_spent) = match first {
            Stretch::Kept(range) => {
                let part = range.start..range.start + length.min(range.len());
                range.start = part.end;
                (
                    Stretch::Kept(part.clone()),
                    part.len(),
                    range.start == range.end,
                )
            }
            Stretch::New(bytes) => {
                let used = length.min(bytes.len());
                (
                    Stretch::New(bytes.drain(..used).collect()),
                    used,
                    bytes.is_empty(),
                )
            }
        };
        if is_spent {
            rest.pop_front();
        }
        taken.push(part);
        length -= used;
    }
    taken
}

/// Reads the original bytes with the changes made.
struct Revised<R> {
    original: BufReader<R>,
    position: usize,
    changes: Arc<[Change]>,
    next: usize,
    pending: Cursor<Vec<u8>>,
}

impl<R: Read> Revised<R> {
    fn new(original: R, changes: Arc<[Change]>) -> Self {
        Self {
            original: BufReader::new(original),
            position: 0,
            changes,
            next: 0,
            pending: Cursor::default(),
        }
    }
}

impl<R: Read> Read for Revised<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let given = self.pending.read(buffer)?;
            if given > 0 || buffer.is_empty() {
                return Ok(given);
            }
            let Some(change) = self.changes.get(self.next) else {
                return self.original.read(buffer);
            };
            if self.position < change.range.start {
                let room = buffer.len().min(change.range.start - self.position);
                let given = self.original.read(&mut buffer[..room])?;
                self.position += given;
                return Ok(given);
            }
            let mut replaced = self.original.by_ref().take(change.range.len() as u64);
            io::copy(&mut replaced, &mut io::sink())?;
            self.pending = Cursor::new(change.bytes.clone());
            (self.position, self.next) = (change.range.end, self.next + 1);
        }
    }
}

/// A reader that takes the digest of what it reads.
struct Digesting {
    bytes: Box<dyn Read>,
    digest: Sha256,
}

impl Digesting {
    fn new(bytes: Box<dyn Read>) -> Self {
        let digest = Sha256::new();
        Self { bytes, digest }
    }

    /// Of all the bytes, those not yet read included.
    fn finish(mut self) -> io::Result<Vec<u8>> {
        io::copy(&mut self, &mut io::sink())?;
        Ok(self.digest.finalize().to_vec())
    }
}

impl Read for Digesting {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.bytes.read(buffer)?;
        self.digest.update(&buffer[..length]);
        Ok(length)
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::TestRunner;

    use super::*;

    #[test]
    fn rounds_of_changes_add_up() {
        type Round = Vec<(usize, usize, Vec<u8>)>;
        let rounds = vec(
            vec((0..6usize, 0..4usize, vec(any::<u8>(), 0..5)), 0..6),
            1..5,
        );
        let check = |(original, rounds): (Vec<u8>, Vec<Round>)| {
            let input = Input::from_bytes("a", original.clone());
            let mut revision = Revision::unchanged(&input, "a".into()).unwrap();
            let mut expected = original;
            for round in rounds {
                let (mut changes, mut done) = (Vec::new(), 0);
                for (gap, length, bytes) in round {
                    let range = done + gap..done + gap + length;
                    done = range.end;
                    changes.extend((done <= expected.len()).then_some(Change { range, bytes }));
                }
                for change in changes.iter().rev() {
                    expected.splice(change.range.clone(), change.bytes.clone());
                }
                revision.amend(changes);
            }
            prop_assert_eq!(
                &*revision.stand_in(input).unwrap().bytes().unwrap(),
                &expected
            );
            Ok(())
        };
        let cases = (vec(any::<u8>(), 0..40), rounds);
        TestRunner::deterministic().run(&cases, check).unwrap();
    }

    #[test]
    fn a_file_that_has_changed_meanwhile_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.xml");
        std::fs::write(&path, "<a>1</a>").unwrap();
        let files = Files::default();
        let mut revision =
            Revision::unchanged(&files.open_named(&path).unwrap(), path.clone()).unwrap();
        let (range, bytes) = (1..2, b"b".to_vec());
        revision.amend(vec![Change { range, bytes }]);

        std::fs::write(&path, "<a>2</a>").unwrap();
        assert!(
            revision
                .write(&files)
                .unwrap_err()
                .message
                .contains("has changed")
        );
        assert!(revision.original_start(3, &files).is_err());
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "<a>2</a>");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);

        std::fs::write(&path, "<a>1</a>").unwrap();
        revision.write(&files).unwrap();
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "<b>1</a>");
    }
}

//! `fix --out-dir`: a copy of each input and of each of its parts, with the repairs made.
//!
//! A file that is there already may hold someone's work, so none is ever replaced.

use std::collections::hash_map::Entry as Slot;
use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::revision::digest;
use super::{PlannedFixes, Revisions, revised};
use crate::diagnostic::Error;
use crate::source::{Input, path_text};
use crate::workspace::files::{Access, Entry, Output, OutputKind, Outputs};

/// The copies of a run, approved but not yet written.
pub struct Copies<'a> {
    access: &'a Access,
    revisions: Revisions,
    to_write: Vec<(Entry, Output)>,
    /// How many are there already, just as they would be written.
    present: usize,
}

impl<'a> Copies<'a> {
    /// `entries` are those that the plan was made for. One that cannot be read gets no copy, and
    /// the check of the run says why.
    pub fn reserve(
        plan: &PlannedFixes,
        entries: &[Entry],
        folder: &Path,
        access: &'a Access,
    ) -> Result<Self, Error> {
        let files = &access.files;
        let mut copies = Self {
            access,
            revisions: plan.by_real_path(),
            to_write: Vec::new(),
            present: 0,
        };
        let mut outputs = Outputs::new(files, entries);
        // The folder may go to a system that ignores letter case.
        let mut taken = FxHashMap::<String, PathBuf>::default();
        let sources = entries.iter().zip(&plan.sources);
        for (entry, source) in
            sources.flat_map(|(entry, all)| all.iter().map(move |it| (entry, it)))
        {
            let Ok(name) = entry.path_of_copy(source, files) else {
                continue;
            };
            let path = folder.join(&name);
            match taken.entry(name.to_string_lossy().to_lowercase()) {
                Slot::Vacant(slot) => drop(slot.insert(source.clone())),
                Slot::Occupied(other)
                    if files.real_path(other.get()) == files.real_path(source) =>
                {
                    continue;
                }
                Slot::Occupied(other) => return Err(same_name(other.get(), source, &path)),
            }
            let original = entry.part(source);
            if files.file_type(&path).is_err() {
                copies
                    .to_write
                    .push((original, outputs.reserve(&path, OutputKind::Copy)?));
            } else if files.is_file(&path) && copies.is_copy(&original, &path).unwrap_or(false) {
                copies.present += 1;
            } else {
                let message = format!(
                    "{} is there already, so nothing was written",
                    path_text(&path)
                );
                return Err(Error::new(message)
                    .help("--out-dir replaces no file: name a new or empty folder."));
            }
        }
        Ok(copies)
    }

    /// Gives how many copies there now are. Takes the revisions that were not written out of the
    /// plan, and adds the errors to it.
    pub fn write(self, plan: &mut PlannedFixes) -> usize {
        let mut count = self.present;
        for (original, output) in &self.to_write {
            let real_path = self.access.files.real_path(&original.path);
            let written = output.write_with(|out| {
                let input = self.open(original)?;
                match self.revisions.get(&real_path) {
                    Some(revision) => revision.copy(&input, out),
                    None => io::copy(&mut input.open()?, out).map(drop),
                }
            });
            match written {
                Ok(()) => count += 1,
                Err(error) => {
                    plan.revisions.retain(|it| it.real_path != real_path);
                    plan.errors.push(error);
                }
            }
        }
        count
    }

    fn open(&self, entry: &Entry) -> io::Result<Input> {
        entry.input(self.access).map_err(io::Error::other)
    }

    fn is_copy(&self, original: &Entry, path: &Path) -> io::Result<bool> {
        let wanted = revised(self.open(original)?, &self.revisions, &self.access.files)?;
        Ok(digest(&wanted)? == digest(&self.open(&Entry::named(path))?)?)
    }
}

fn same_name(one: &Path, other: &Path, copy: &Path) -> Error {
    let [one, other, copy] = [one, other, copy].map(Path::display);
    Error::new(format!(
        "{one} and {other} would both be copied to {copy}, so nothing was written"
    ))
    .help("Name a folder that holds both, or repair each into a folder of its own.")
}

//! What the files of a project have to do with each other: which includes which, and which hold
//! values that must be unique. It is built a few files at a time, while the editor is idle.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::diagnostic::Finding;
use crate::source::file_system::Stamp;
use crate::workspace::files::Files;
use crate::workspace::parts::Part;
use crate::workspace::{CheckedFile, Dependency};

/// What is known of one file's ties to others. Paths are real ones.
#[derive(Default, PartialEq)]
struct Links {
    has_headers: bool,
    /// Its DTDs, entities and includes.
    read: BTreeSet<PathBuf>,
    /// The names of those that could not be read.
    unread: Vec<OsString>,
    /// Those that it holds from end to end.
    parts: Vec<Part>,
    claims: Vec<(String, Finding)>,
}

/// One file of the index.
#[derive(Default)]
struct Record {
    links: Links,
    /// Of the file and all that it read, when the links were noted. Empty if those are outdated.
    stamps: Vec<(PathBuf, Stamp)>,
    /// Whether a check of the whole project takes the file.
    is_input: bool,
}

/// The files of a project, and the open ones beside them, by their real paths.
#[derive(Default)]
pub struct Index {
    records: BTreeMap<PathBuf, Record>,
    /// Rises whenever an answer may have changed.
    pub generation: u64,
}

impl Index {
    pub fn note(&mut self, path: &Path, checked: &CheckedFile, files: &Files) {
        let real = |part: &Part| Part {
            path: files.real_path(&part.path),
            has_headers: part.has_headers,
        };
        let mut links = Links {
            has_headers: checked.report.headers > 0,
            parts: checked.facts.parts.iter().map(real).collect(),
            claims: checked.facts.claims.clone().into(),
            ..Links::default()
        };
        for dependency in &checked.dependencies.parts {
            match dependency {
                Dependency::Read(path) => drop(links.read.insert(files.real_path(path))),
                Dependency::Unread(names) => links.unread.extend_from_slice(names),
                Dependency::Listed(..) => {}
            }
        }
        let record = self.records.entry(path.to_owned()).or_default();
        let sources = links.read.iter().cloned().chain([path.to_owned()]);
        record.stamps = (sources.map(|it| (it.clone(), Stamp::of(&it, &**files)))).collect();
        self.generation += u64::from(record.links != links);
        record.links = links;
    }

    /// Whether the file and its parts are as they were when it was noted.
    pub fn is_current(&self, path: &Path, files: &Files) -> bool {
        let is_same = |(path, stamp): &(PathBuf, Stamp)| Stamp::of(path, &**files) == *stamp;
        (self.records.get(path))
            .is_some_and(|it| !it.stamps.is_empty() && it.stamps.iter().all(is_same))
    }

    /// Has every file read again. Until then, the old answers stand.
    pub fn outdate(&mut self) {
        self.records.values_mut().for_each(|it| it.stamps.clear());
    }

    /// Forgets each file that is neither one of these inputs nor open.
    pub fn set_inputs(&mut self, inputs: &BTreeSet<PathBuf>, is_open: impl Fn(&Path) -> bool) {
        self.records.retain(|path, record| {
            record.is_input = inputs.contains(path);
            record.is_input || is_open(path)
        });
        self.generation += 1;
    }

    /// The files that read this one, or that ask in vain for one of its name.
    pub fn readers<'i>(&'i self, path: &'i Path) -> impl Iterator<Item = &'i Path> {
        let reading = self
            .records
            .iter()
            .filter(move |(other, Record { links, .. })| {
                let is_named = |name: &OsString| path.file_name() == Some(name);
                (links.read.contains(path) || links.unread.iter().any(is_named)) && *other != path
            });
        reading.map(|(other, _)| other.as_path())
    }

    /// Whether another file has taken in all its headers, so that it is not checked alone.
    pub fn is_part(&self, path: &Path) -> bool {
        let has_headers = (self.records.get(path)).is_none_or(|it| it.links.has_headers);
        let is_it = |part: &Part| part.path == path && (part.has_headers || !has_headers);
        let holds_it = |links: &Links| links.has_headers && links.parts.iter().any(is_it);
        (self.records.iter()).any(|(other, record)| holds_it(&record.links) && other != path)
    }

    /// For each other input that shares a value with this one, its claims.
    pub fn competing_claims(&self, path: &Path) -> Vec<Vec<(String, Finding)>> {
        let Some(own) = (self.records.get(path)).filter(|it| it.is_input) else {
            return Vec::new();
        };
        let values: FxHashSet<_> = own.links.claims.iter().map(|it| &it.0).collect();
        let competing = self.records.iter().filter(|(other, record)| {
            record.is_input
                && record.links.claims.iter().any(|it| values.contains(&it.0))
                && *other != path
                && !self.is_part(other)
        });
        let competing = competing.map(|(_, record)| record.links.claims.clone());
        competing.collect()
    }
}

//! A project's files, configuration and profiles. Every front end checks documents through a
//! [`Workspace`].

pub mod bundle;
pub mod cap;
pub mod clock;
pub mod configuration;
mod dependencies;
mod file_identity;
mod file_report;
pub mod files;
mod includers;
pub mod parts;
pub mod paths;
mod profile_map;
mod rule_set;
mod selection;
mod settings;
#[cfg(test)]
mod tests;
pub mod threads;
mod waivers;
mod worker;
pub mod xml_model;

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

pub use crate::check::Extent;
use crate::diagnostic::Error;
use crate::profile::Profile;
use crate::tei::Document;
pub use dependencies::Dependency;
pub use file_identity::FileIdentity;
pub use file_report::{FailOn, FileReport, Omitted, Outcome, Reason, ReasonKind, Status};
use files::{Access, Entry, Files, Inputs};
pub use paths::Anchor;
pub use profile_map::{Group, NamedSchemas, ProfileMap, XML_MODEL};
pub use rule_set::RuleSet;
use rustc_hash::{FxHashMap, FxHashSet};
pub use selection::Selection;
pub use settings::{AccessOptions, Activities, Options, Settings};
pub use waivers::{Waiver, Waivers};
pub use worker::{CheckedFile, CrossFileFacts, Wanted, Worker};

/// While a pointer is being typed, each beginning of its address is one more side file. Past so
/// many, the worker starts afresh.
const MAX_UNREAD_SIDE_FILES: usize = 500;

/// Called once for each file that is done, from any thread.
pub type Progress<'a> = &'a (dyn Fn() + Sync);

/// The documents of one file system, under one set of [`Settings`].
pub struct Workspace {
    settings: Arc<Settings>,
    /// Serves [`Self::check`].
    worker: Worker,
    /// What [`Self::check`] has found, by real path.
    results: FxHashMap<PathBuf, Rc<CheckedFile>>,
    /// What the worker has read because headers point into it, and keeps for all documents.
    side_files: FxHashSet<Dependency>,
}

impl Workspace {
    pub fn new(settings: Settings) -> Self {
        let settings = Arc::new(settings);
        Self {
            worker: Worker::new(settings.clone()),
            settings,
            results: FxHashMap::default(),
            side_files: FxHashSet::default(),
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn access(&self) -> &Access {
        &self.settings.access
    }

    pub fn files(&self) -> &Files {
        &self.settings.access.files
    }

    /// Where the project's documents are looked for.
    pub fn roots(&self) -> Vec<PathBuf> {
        let configuration = self.settings.configuration.as_ref();
        configuration.map_or_else(|| vec![".".into()], |it| it.roots())
    }

    /// The files at these paths, in folders and archives too.
    pub fn discover(&self, paths: &[PathBuf]) -> Inputs {
        files::discover(paths, self.settings.ignoring, self.access())
    }

    /// Drops the files that the configuration excludes, and says how many they were.
    pub fn exclude(&self, inputs: &mut Inputs) -> usize {
        self.settings
            .configuration
            .as_ref()
            .map_or(0, |it| it.exclude(inputs).len())
    }

    /// The profiles that a run over these files has: under `xml-model`, the schemas that they name
    /// too. A report lists its rules before any file is checked, and alike in every shard.
    pub fn profiles_of_run(&self, entries: &mut [Entry]) -> Result<Arc<ProfileMap>, Error> {
        let map = &self.settings.profiles;
        let Some(xml_model) = &map.xml_model else {
            return Ok(map.clone());
        };
        (entries.iter_mut()).for_each(|entry| entry.hold_if_piped(self.access()));
        let named = self.for_each_document(entries, &|| (), |worker, entry| {
            let loaded = worker.guarded(|worker| {
                let document = worker.read_start(entry)?;
                Some(
                    xml_model
                        .schemas_of(entry, &document, worker.access())
                        .loaded,
                )
            });
            loaded.ok().flatten().unwrap_or_default()
        });
        let mut seen = FxHashSet::default();
        let distinct = named.into_iter().flatten().filter(|it| seen.insert(it.id));
        let profiles = distinct.map(|it| it.profile.clone()).collect();
        Ok(Arc::new(map.with_schemas_of_files(profiles)?))
    }

    /// Under `xml-model`: the profiles of a document, with the schemas that it names.
    pub fn profiles_with_schemas(
        &self,
        entry: &Entry,
        document: &Document,
    ) -> Option<Vec<Profile>> {
        let map = &self.settings.profiles;
        let named = map
            .xml_model
            .as_ref()?
            .schemas_of(entry, document, self.access());
        Some(map.profiles_with(&map.group(&entry.path), &named))
    }

    /// A worker for the calling thread.
    pub fn worker(&self) -> Worker {
        Worker::new(self.settings.clone())
    }

    /// Shares the documents among threads, each with a worker of its own. Results are in order.
    pub fn for_each_document<D: Sync, R: Send>(
        &self,
        documents: &[D],
        progress: Progress<'_>,
        work: impl Fn(&mut Worker, &D) -> R + Sync,
    ) -> Vec<R> {
        let settings = &self.settings;
        let new_worker = || Worker::new(settings.clone());
        threads::map_in_order(documents, settings.jobs, new_worker, |worker, document| {
            let result = work(worker, document);
            progress();
            result
        })
    }

    /// Checks one file by itself, as if it were found in a folder, and with all that a baseline
    /// needs. The result is kept until [`Self::invalidate`] drops it.
    pub fn check(&mut self, path: &Path) -> Rc<CheckedFile> {
        self.check_entry(&Entry::found(path), Wanted::EVIDENCE)
    }

    /// The same for an entry of a run. `wanted` is the same for the workspace's whole life.
    pub fn check_entry(&mut self, entry: &Entry, wanted: Wanted<'_>) -> Rc<CheckedFile> {
        let real_path = self.files().real_path(&entry.path);
        if let Some(known) = self.results.get(&real_path) {
            return known.clone();
        }
        let checked = Rc::new(self.check_and(entry, wanted, |_| ()).0);
        self.results.insert(real_path, checked.clone());
        checked
    }

    /// Like [`Self::check`], but no result is kept. `visit` gets the document, if it can be read.
    pub fn check_afresh<R>(
        &mut self,
        path: &Path,
        visit: impl FnOnce(&Document) -> R,
    ) -> (CheckedFile, Option<R>) {
        self.check_and(&Entry::found(path), Wanted::EVIDENCE, visit)
    }

    fn check_and<R>(
        &mut self,
        entry: &Entry,
        wanted: Wanted<'_>,
        visit: impl FnOnce(&Document) -> R,
    ) -> (CheckedFile, Option<R>) {
        let result = (self.worker).check_and(entry, wanted, |_, document, _| visit(document));
        (self.side_files).extend(result.0.dependencies.side_files.iter().cloned());
        result
    }

    /// Reads a file without checking it, to learn how many headers it has and what it includes.
    pub fn read_parts(&mut self, path: &Path) -> CheckedFile {
        let read = self.worker.read_parts(&Entry::named(path));
        read.map(|(file, _)| file).unwrap_or_default()
    }

    /// Drops the result for one file.
    pub fn forget(&mut self, path: &Path) {
        let real_path = self.files().real_path(path);
        self.results.remove(&real_path);
    }

    /// Drops the results that depend on a file which has changed, come or gone.
    pub fn invalidate(&mut self, path: &Path) {
        let files = &self.settings.access.files;
        let changed = files.real_path(path);
        if let Some(xml_model) = &self.settings.profiles.xml_model {
            xml_model.forget(&changed, files);
        }
        let is_changed = |dependency: &Dependency| dependency.may_be(&changed, files);
        let unread = (self.side_files.iter()).filter(|it| matches!(it, Dependency::Unread(_)));
        if unread.count() > MAX_UNREAD_SIDE_FILES || self.side_files.iter().any(is_changed) {
            // Only the first document to point into it has read it, so any may depend on it.
            self.worker = self.worker();
            self.side_files.clear();
            self.settings.data_files.clear();
            return self.results.clear();
        }
        self.results.retain(|path, checked| {
            *path != changed && !checked.dependencies.own().any(is_changed)
        });
    }
}

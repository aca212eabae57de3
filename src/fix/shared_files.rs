//! A file that several documents include is repaired only if that harms none of them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use rustc_hash::FxHashSet;

use super::regressions::harms;
use super::state::RevisedDocument;
use super::{Revision, Revisions};
use crate::diagnostic::{Fix, ReadingRule, Safety};
use crate::source::path_text;
use crate::workspace::Worker;
use crate::workspace::files::Entry;

/// Which documents read which files. Documents are known by their index in `documents`.
#[derive(Default)]
pub(super) struct SharedFiles<'a> {
    /// Each with the real paths of the files that it is read from.
    documents: Vec<(&'a Entry, Vec<PathBuf>)>,
    of_file: BTreeMap<PathBuf, BTreeSet<usize>>,
    /// What has been decided so far, for all files.
    pub settled: Revisions,
    /// They are asked first, for each sharer of a part will propose the same repair.
    objectors: BTreeSet<usize>,
}

/// The repairs that lead from one state of a document to the next.
pub(super) struct FixStep<'s> {
    pub entry: &'s Entry,
    pub before: &'s RevisedDocument,
    pub after: &'s RevisedDocument,
    pub fixes: Vec<&'s Fix>,
    /// The least safe repairs to make.
    pub safety: Safety,
}

impl<'a> SharedFiles<'a> {
    pub fn add(&mut self, entry: &'a Entry, files: Vec<PathBuf>) {
        for file in &files {
            (self.of_file.entry(file.clone()).or_default()).insert(self.documents.len());
        }
        self.documents.push((entry, files));
    }

    pub fn is_shared(&self, file: &PathBuf) -> bool {
        self.of_file.get(file).is_some_and(|all| all.len() > 1)
    }

    /// What has been decided for the files of one document.
    pub fn settled_for(&self, document: usize) -> Revisions {
        self.revisions_for(document, &Revisions::new())
    }

    fn revisions_for(&self, document: usize, tried: &Revisions) -> Revisions {
        let latest = |file: &PathBuf| {
            let revision = tried.get(file).or_else(|| self.settled.get(file))?;
            Some((file.clone(), revision.clone()))
        };
        self.documents[document]
            .1
            .iter()
            .filter_map(latest)
            .collect()
    }

    /// Why another document cannot have this step. It reads on from "not made, because ".
    pub fn objection(&mut self, worker: &mut Worker, step: &FixStep<'_>) -> Option<String> {
        let changed = step.after.revisions.iter().filter(|(file, revision)| {
            step.before.revisions.get(*file).map(Revision::changes) != Some(revision.changes())
        });
        let concerned: BTreeSet<usize> = changed
            .filter_map(|(file, _)| self.of_file.get(file))
            .flatten()
            .copied()
            .filter(|it| !std::ptr::eq(self.documents[*it].0, step.entry))
            .collect();
        let (objector, reason) = (concerned.intersection(&self.objectors))
            .chain(concerned.difference(&self.objectors))
            .find_map(|it| Some((*it, self.objection_of(*it, worker, step)?)))?;
        self.objectors.insert(objector);
        let path = path_text(&self.documents[objector].0.path);
        Some(format!("{path} reads this file too, and {reason}"))
    }

    fn objection_of(
        &self,
        document: usize,
        worker: &mut Worker,
        step: &FixStep<'_>,
    ) -> Option<String> {
        let mut read = |own: &RevisedDocument| {
            let revisions = self.revisions_for(document, &own.revisions);
            let state = RevisedDocument::read(worker, self.documents[document].0, revisions).ok();
            state.filter(|it| {
                it.diagnostics
                    .iter()
                    .all(|it| it.rule != ReadingRule::Limit)
            })
        };
        let Some((before, after)) = read(step.before).zip(read(step.after)) else {
            return Some("cannot be checked in full".to_owned());
        };
        if let Some(diagnostic) = harms(&before.diagnostics, &after.diagnostics).first() {
            return Some(format!(
                "there {} [{}]",
                diagnostic.message, diagnostic.rule
            ));
        }
        if after.document.headers().len() != before.document.headers().len() {
            return Some("would have other headers".to_owned());
        }
        let made: FxHashSet<_> = (step.fixes.iter())
            .map(|it| (step.before.files.get(&it.source), &it.edits))
            .collect();
        (before
            .diagnostics
            .iter()
            .filter_map(|it| it.repair.as_deref()))
        .filter(|it| it.repair.safety > step.safety)
        .any(|it| made.contains(&(before.files.get(&it.source), &it.edits)))
        .then(|| "there the repair is unsafe".to_owned())
    }
}

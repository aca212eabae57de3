//! Checks the files of a job that has been planned, and makes its report.

use std::rc::Rc;

use super::changes::{ChangeImpact, Changes, Skimmer};
use super::conclusion::{Concluded, Conclusion};
use super::run_file::RunFile;
use super::shard::{ShardRecord, digest_of_inputs};
use super::{Remark, Report};
use crate::diagnostic::Error;
use crate::workspace::files::Entry;
use crate::workspace::{CheckedFile, Progress, Wanted, Worker, Workspace};

/// A job whose files are known.
pub struct PlannedJob<'a> {
    pub(super) workspace: &'a Workspace,
    pub(super) entries: Vec<Entry>,
    /// For a shard, those of the whole run.
    pub(super) all_entries: Vec<Entry>,
    pub(super) conclusion: Conclusion<'a>,
    pub(super) changes: Option<Changes>,
    /// Whether a file that no change reaches need not be checked.
    pub(super) may_skim: bool,
    pub(super) shard: Option<ShardRecord>,
}

pub(super) fn all_are_checked(why: &str) -> Remark {
    Remark::note(format!("all files are checked, because {why}"))
}

impl PlannedJob<'_> {
    pub fn files(&self) -> usize {
        self.entries.len()
    }

    fn note_former_parts(&mut self, files: &mut [RunFile]) {
        let is_unchanged = |file: &RunFile| file.change == ChangeImpact::None;
        let Some(changes) = (self.changes.as_ref()).filter(|_| files.iter().any(is_unchanged))
        else {
            return;
        };
        let touched = (self.entries.iter().zip(&*files))
            .filter(|(_, file)| !is_unchanged(file))
            .map(|(entry, _)| &*entry.path);
        if let Some(former) = changes.former_parts(touched, self.workspace) {
            let real = |entry: &Entry| self.workspace.files().real_path(&entry.path);
            for (entry, file) in self.entries.iter().zip(files) {
                if is_unchanged(file) && !former.is_empty() && former.contains(&real(entry)) {
                    file.change = ChangeImpact::FormerParent;
                }
            }
        } else if let Some(revision) = self.conclusion.since.take() {
            let why = format!("git cannot show what a changed file included in {revision}");
            self.conclusion.frame.remarks.push(all_are_checked(&why));
        }
    }

    /// The error is that the baseline could not be updated.
    pub fn run(mut self, progress: Progress<'_>) -> (Report, Option<Error>) {
        let follows_xml_model = self.workspace.settings().profiles.xml_model.is_some();
        let skimmer = (self.changes.as_ref().filter(|_| self.may_skim))
            .and_then(|it| Skimmer::new(it, follows_xml_model));
        let check = self.checker();
        let mut files =
            (self.workspace).for_each_document(&self.entries, progress, |worker, entry| {
                match skimmer.as_ref().and_then(|it| it.unaffected(worker, entry)) {
                    Some(file) => RunFile {
                        is_skimmed: true,
                        ..RunFile::new(file, ChangeImpact::None)
                    },
                    None => check(worker, entry),
                }
            });
        drop(check);
        self.widen(&mut files);
        self.conclude(files)
    }

    fn checker(&self) -> impl Fn(&mut Worker, &Entry) -> RunFile + Sync {
        let (wanted, changes) = (self.wanted(), self.changes.as_ref());
        move |worker, entry| {
            let checked = worker.check(entry, wanted);
            let change =
                changes.map_or(ChangeImpact::None, |it| it.impact_on(&entry.path, &checked));
            RunFile::new(checked, change)
        }
    }

    /// Takes in the files that a change reaches only through others, and checks those not yet checked.
    fn widen(&mut self, files: &mut [RunFile]) {
        self.note_former_parts(files);
        if files
            .iter()
            .any(|file| file.change == ChangeImpact::Dependency)
            && let Some(revision) = self.conclusion.since.take()
        {
            let why = format!(
                "headers point into, or rules read, a file that has changed since {revision}"
            );
            self.conclusion.frame.remarks.push(all_are_checked(&why));
        }
        let is_due = |it: &RunFile| {
            it.is_skimmed && (self.conclusion.since.is_none() || it.change != ChangeImpact::None)
        };
        let unchecked = Vec::from_iter((0..files.len()).filter(|it| is_due(&files[*it])));
        let (check, entries) = (self.checker(), &self.entries);
        let check = |worker: &mut Worker, index: &usize| check(worker, &entries[*index]);
        for (index, file) in
            unchecked
                .iter()
                .zip(self.workspace.for_each_document(&unchecked, &|| (), check))
        {
            files[*index] = RunFile {
                change: files[*index].change,
                ..file
            };
        }
    }

    /// For a front end that keeps each file's result. The findings keep the edits of their repairs.
    pub fn run_with(self, mut check: impl FnMut(&Entry, Wanted<'_>) -> Rc<CheckedFile>) -> Report {
        let files = (self.entries.iter()).map(|it| RunFile::with_edits(&check(it, self.wanted())));
        let files = files.collect();
        self.conclude(files).0
    }

    fn wanted(&self) -> Wanted<'_> {
        Wanted {
            evidence: self.shard.is_some() || !self.conclusion.gate.is_open(),
            rules: &self.conclusion.frame.rules,
        }
    }

    fn conclude(mut self, files: Vec<RunFile>) -> (Report, Option<Error>) {
        let settings = self.workspace.settings();
        if let Some(shard) = &mut self.shard {
            shard.digests.contents = digest_of_inputs(&self.all_entries, settings);
        }
        drop(self.entries);
        for (kept, RunFile { report, facts, .. }) in
            (self.shard.iter_mut().flat_map(|it| &mut it.files)).zip(&files)
        {
            (kept.alone, kept.facts) = (Some(report.clone()), facts.clone());
        }
        if let Some(shard) = &mut self.shard {
            shard.note_parts(&self.all_entries, settings);
        }
        let Concluded {
            mut report, error, ..
        } = self
            .conclusion
            .reach(files, &self.workspace.files().working_folder());
        for (kept, file) in (self.shard.iter_mut().flat_map(|it| &mut it.files)).zip(&report.files)
        {
            kept.alone.take_if(|alone| alone == file);
        }
        report.shard = self.shard.map(Box::new);
        (report, error)
    }
}

//! Mends one document, round by round, until no repair makes it better.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry as Slot;
use std::io;
use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use super::regressions::{element, regressions, score};
use super::shared_files::{FixStep, SharedFiles};
use super::splice::Splices;
use super::state::RevisedDocument;
use super::{DroppedRepair, FixOptions, RepairSummary, Revision, Revisions, Target, cannot_repair};
use crate::diagnostic::{Diagnostic, Error, Fix, ReadingRule};
use crate::source::{SourceId, Span, path_text};
use crate::workspace::Worker;
use crate::workspace::files::Entry;
use crate::workspace::parts::Parts;

/// Each round reads the document again. Real ones take fewer than ten.
const MAX_ROUNDS: usize = 300;
/// A repair may bring to light a fault that has a repair too, and so on this many times.
const MAX_FOLLOW_UPS: usize = 3;

/// What came of the search for one document.
#[derive(Default)]
pub(super) struct FixedDocument {
    pub parts: Parts,
    /// The real paths of the files that the document was read from.
    pub read: Vec<PathBuf>,
    /// Those files, as reports call them.
    pub sources: Vec<PathBuf>,
    pub revisions: Revisions,
    pub dropped: Vec<DroppedRepair>,
    pub errors: Vec<Error>,
}

/// Why some repairs are not taken.
struct Rejection {
    /// For each element that is the worse for them, what is wrong there.
    blame: FxHashMap<String, String>,
    reason: String,
}

impl Rejection {
    fn because(reason: impl ToString) -> Self {
        Self {
            blame: FxHashMap::default(),
            reason: reason.to_string(),
        }
    }
}

/// A diagnostic, and a fix of it that may be tried.
type Candidate<'s> = (&'s Diagnostic, &'s Fix);

/// Names a repair from one round to the next.
fn identity((diagnostic, fix): Candidate<'_>) -> (Option<String>, String) {
    (diagnostic.xpath.clone(), fix.repair.title.clone())
}

/// Tries the fixes of one document, and keeps those that make it better.
pub(super) struct FixSearch<'a, 'r> {
    options: FixOptions<'a>,
    entry: &'a Entry,
    shared_files: &'a mut SharedFiles<'r>,
    rounds: usize,
    refused: FxHashSet<(Option<String>, String)>,
    result: FixedDocument,
}

impl<'a, 'r> FixSearch<'a, 'r> {
    pub fn new(
        options: FixOptions<'a>,
        entry: &'a Entry,
        shared_files: &'a mut SharedFiles<'r>,
    ) -> Self {
        Self {
            options,
            entry,
            shared_files,
            rounds: 0,
            refused: FxHashSet::default(),
            result: FixedDocument::default(),
        }
    }

    pub fn run(self, worker: &mut Worker, start: Revisions) -> FixedDocument {
        let path = &self.entry.path;
        let searched = worker.guarded(|worker| self.search(worker, start));
        searched.unwrap_or_else(|why| FixedDocument {
            errors: vec![cannot_repair(path, &why)],
            ..FixedDocument::default()
        })
    }

    /// A file that cannot be read has no repairs; the check that follows says why.
    fn search(mut self, worker: &mut Worker, start: Revisions) -> FixedDocument {
        let Ok(mut state) = self.read(worker, start) else {
            return self.result;
        };
        self.result.parts = Parts::of(&state.document);
        self.result.read = state.files.values().cloned().collect();
        let sources = state.document.sources().iter();
        self.result.sources = sources.map(|(_, it)| it.input.path.clone()).collect();
        // What is not checked in full cannot be shown to be no worse.
        if state
            .diagnostics
            .iter()
            .any(|it| it.rule == ReadingRule::Limit)
        {
            return self.result;
        }
        let mut has_moved_on = false;
        while self.rounds < MAX_ROUNDS {
            let candidates = self.candidates(worker, &state, state.diagnostics.iter());
            if !candidates.is_empty() {
                if let Some(next) = self.improve(worker, &state, candidates) {
                    (state, has_moved_on) = (next, true);
                }
            } else if std::mem::take(&mut has_moved_on) && !self.refused.is_empty() {
                // What was refused may do now. This is also where a second run would start.
                self.refused.clear();
                self.result.dropped.clear();
            } else {
                break;
            }
        }
        if self.rounds >= MAX_ROUNDS {
            let path = path_text(&self.entry.path);
            let message = format!("{path} was repaired only in part, after {MAX_ROUNDS} rounds");
            (self.result.errors).push(Error::new(message).help("run `fix` on it again"));
        }
        self.drop_blocked(worker, &state);
        self.result.revisions = state.revisions;
        self.result
    }

    /// Tells of the repairs that never became edits.
    fn drop_blocked(&mut self, worker: &Worker, state: &RevisedDocument) {
        let mut waived = FxHashMap::default();
        for diagnostic in &state.diagnostics {
            let Some(blocked) = &diagnostic.blocked_repair else {
                continue;
            };
            let path = state.document.sources().path(diagnostic.span.source);
            let waived = (waived.entry(path))
                .or_insert_with(|| worker.waived_rules([&*self.entry.path, path]));
            if blocked.safety <= self.options.safety
                && !waived.iter().any(|it| it == diagnostic.rule.as_str())
            {
                self.result.dropped.push(DroppedRepair {
                    path: path.to_owned(),
                    repair: RepairSummary {
                        rule: diagnostic.rule.clone(),
                        title: blocked.title.clone(),
                    },
                    reason: blocked.reason.clone(),
                });
            }
        }
    }

    fn read(
        &mut self,
        worker: &mut Worker,
        revisions: Revisions,
    ) -> Result<RevisedDocument, Rejection> {
        self.rounds += 1;
        let state =
            RevisedDocument::read(worker, self.entry, revisions).map_err(Rejection::because)?;
        Ok(match self.options.map {
            Some(map) => state.mapped(map),
            None => state,
        })
    }

    /// The repairs of these diagnostics that may be made.
    fn candidates<'s>(
        &mut self,
        worker: &Worker,
        state: &'s RevisedDocument,
        diagnostics: impl Iterator<Item = &'s Diagnostic>,
    ) -> Vec<Candidate<'s>> {
        let sources = state.document.sources();
        let (mut waived, mut editable) = (FxHashMap::default(), FxHashMap::default());
        let mut candidates: Vec<_> = (diagnostics
            .filter_map(|it| Some((it, it.repair.as_deref()?))))
        .filter(|candidate| candidate.1.repair.safety <= self.options.safety)
        .filter(|candidate| {
            self.refused.is_empty() || !self.refused.contains(&identity(*candidate))
        })
        .collect();
        candidates.retain(|(diagnostic, fix)| {
            let Span { source, .. } = diagnostic.span;
            let waived = (waived.entry(source))
                .or_insert_with(|| worker.waived_rules([&*self.entry.path, sources.path(source)]));
            !waived.iter().any(|it| it == diagnostic.rule.as_str())
                && *(editable.entry(fix.source))
                    .or_insert_with(|| self.may_edit(worker, state, fix.source))
        });
        candidates
    }

    fn may_edit(&mut self, worker: &Worker, state: &RevisedDocument, id: SourceId) -> bool {
        let source = state.document.sources().get(id);
        let (path, encoding) = (&source.input.path, source.encoding.codec.name());
        let allowed = match self.options.target {
            Target::Originals => self.entry.may_edit(path, worker.access()),
            Target::Copies => self
                .entry
                .path_of_copy(path, &worker.access().files)
                .map(drop),
        };
        let error = match allowed {
            Err(why) => cannot_repair(path, &why),
            Ok(()) if source.encoding.can_be_spliced() => return true,
            Ok(()) => cannot_repair(path, &format!("{encoding} cannot be edited in parts"))
                .help("save the file as UTF-8"),
        };
        if !self.result.errors.contains(&error) {
            self.result.errors.push(error);
        }
        false
    }

    /// A better state by some of the candidates; or else none, with at least one of them refused.
    fn improve<'s>(
        &mut self,
        worker: &mut Worker,
        state: &'s RevisedDocument,
        mut batch: Vec<Candidate<'s>>,
    ) -> Option<RevisedDocument> {
        loop {
            let rejection = match self.attempt(worker, state, &mut batch) {
                Ok(next) => return Some(next),
                Err(rejection) => rejection,
            };
            let mut sharers = FxHashMap::<_, usize>::default();
            (batch.iter()).for_each(|it| *sharers.entry(element(it.0)).or_default() += 1);
            let known = self.refused.len();
            for candidate in &batch {
                let element = element(candidate.0);
                let own = (rejection.blame.get(&element)).filter(|_| sharers[&element] == 1);
                if let Some(reason) = own.or((batch.len() == 1).then_some(&rejection.reason)) {
                    self.refuse(state, *candidate, reason);
                }
            }
            if self.refused.len() > known || batch.len() == 1 {
                return None;
            }
            batch.truncate(batch.len() / 2);
        }
    }

    fn refuse(&mut self, state: &RevisedDocument, candidate: Candidate<'_>, reason: &str) {
        self.refused.insert(identity(candidate));
        self.result.dropped.push(DroppedRepair {
            path: state.document.sources().path(candidate.1.source).to_owned(),
            repair: summary(candidate),
            reason: reason.to_owned(),
        });
    }

    /// `batch` loses the candidates that must wait for the next round.
    fn attempt(
        &mut self,
        worker: &mut Worker,
        state: &RevisedDocument,
        batch: &mut Vec<Candidate<'_>>,
    ) -> Result<RevisedDocument, Rejection> {
        let mut next = self.read(worker, revise(state, batch).map_err(Rejection::because)?)?;
        let repaired: Vec<_> = batch.iter().map(|it| it.0).collect();
        let mut follow_ups = 0;
        loop {
            let against = regressions(&state.diagnostics, &repaired, &next.diagnostics);
            let Some(first) = against.first() else {
                let has_all_headers =
                    next.document.headers().len() == state.document.headers().len();
                if !has_all_headers || score(&next.diagnostics) >= score(&state.diagnostics) {
                    return Err(Rejection::because("the header would be no better"));
                }
                let step = FixStep {
                    entry: self.entry,
                    before: state,
                    after: &next,
                    fixes: batch.iter().map(|it| it.1).collect(),
                    safety: self.options.safety,
                };
                return match self.shared_files.objection(worker, &step) {
                    Some(reason) => Err(Rejection::because(reason)),
                    None => Ok(next),
                };
            };
            let mut candidates = self.candidates(worker, &next, against.iter().copied());
            if candidates.len() < against.len() || follow_ups == MAX_FOLLOW_UPS {
                let reason = |it: &Diagnostic| format!("then {} [{}]", it.message, it.rule);
                return Err(Rejection {
                    blame: against.iter().map(|it| (element(it), reason(it))).collect(),
                    reason: reason(first),
                });
            }
            let revisions = revise(&next, &mut candidates).map_err(Rejection::because)?;
            (next, follow_ups) = (self.read(worker, revisions)?, follow_ups + 1);
        }
    }
}

fn summary((diagnostic, fix): Candidate<'_>) -> RepairSummary {
    RepairSummary {
        rule: diagnostic.rule.clone(),
        title: fix.repair.title.clone(),
    }
}

/// Makes as many of the candidates as keep clear of each other, and leaves only those in `batch`.
fn revise(state: &RevisedDocument, batch: &mut Vec<Candidate<'_>>) -> io::Result<Revisions> {
    let mut by_file = BTreeMap::<&PathBuf, (SourceId, Splices<'_>, Vec<RepairSummary>)>::new();
    let mut made = FxHashSet::default();
    batch.retain(|&candidate @ (_, fix)| {
        let file = &state.files[&fix.source];
        // One repair may mend several findings, and a part may be included twice.
        if made.contains(&(file, &fix.edits)) {
            return true;
        }
        let new = || (fix.source, Splices::default(), Vec::new());
        let (_, splices, repairs) = by_file.entry(file).or_insert_with(new);
        let is_clear = splices.add(&fix.edits);
        if is_clear {
            made.insert((file, &fix.edits));
            repairs.push(summary(candidate));
        }
        is_clear
    });
    let mut revisions = state.revisions.clone();
    for (file, (id, splices, repairs)) in by_file {
        let source = state.document.sources().get(id);
        let revision = match revisions.entry(file.clone()) {
            Slot::Occupied(known) => known.into_mut(),
            Slot::Vacant(slot) => slot.insert(Revision::unchanged(&source.input, file.clone())?),
        };
        revision.amend(splices.changes(source)?);
        revision.repairs.extend(repairs);
    }
    Ok(revisions)
}

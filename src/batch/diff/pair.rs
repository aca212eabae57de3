//! Reads and compares one pair of files.

use std::collections::BTreeSet;

use super::findings;
use super::pairing::{Pair, cannot_compare};
use super::result::{Compared, Status};
use crate::diagnostic::{Error, Finding, ReadingRule, Severity};
use crate::diff;
use crate::diff::{Comparer, Difference};
use crate::source::path_text;
use crate::tei::Document;
use crate::workspace::files::Naming;
use crate::workspace::parts::Parts;
use crate::workspace::{Outcome, Wanted, Worker};

/// The result for one pair, before the other files of the run are taken into account.
pub(super) struct PairResult {
    pub file: Compared,
    pub outcome: Outcome,
    pub errors: Vec<Error>,
    /// The included files that both sides lack.
    pub unread: BTreeSet<String>,
    pub parts: [Parts; 2],
}

/// With `checks`, both sides are checked too, and their findings are compared.
pub(super) fn compare_pair(
    pair: Pair<'_>,
    comparer: &Comparer,
    worker: &mut Worker,
    checks: bool,
) -> PairResult {
    let [old, new] = pair.map(|entry| entry.map(|e| path_text(&e.path)));
    let mut result = PairResult {
        file: Compared {
            old,
            new,
            status: Status::Error,
            difference: Difference::default(),
            findings: None,
            reasons: Vec::new(),
        },
        outcome: Outcome::Failed,
        errors: Vec::new(),
        unread: BTreeSet::new(),
        parts: Default::default(),
    };
    let documents = pair.map(|entry| {
        let entry = entry?;
        let document = worker.read(entry).map_err(|why| cannot_compare(entry, why));
        document
            .map_err(|c| result.fail(c, Outcome::Incomplete))
            .ok()
    });
    result.parts = documents
        .each_ref()
        .map(|d| d.as_ref().map(Parts::of).unwrap_or_default());
    let is_found = pair
        .iter()
        .flatten()
        .all(|entry| entry.naming == Naming::Found);
    if !result.errors.is_empty() {
        return result;
    } else if is_found && !documents.iter().flatten().any(Document::is_tei) {
        result.skip();
        return result;
    }
    result.file.status = match &documents {
        [Some(old), Some(new)] => result.compare([old, new], comparer),
        [Some(_), None] => Status::Removed,
        [None, _] => Status::Added,
    };
    if result.file.status == Status::Same {
        result.outcome = Outcome::Passed;
    }
    if checks && result.file.status != Status::Error {
        let [old, new] = [0, 1].map(|side| match (pair[side], &documents[side]) {
            (Some(entry), Some(document)) => {
                worker
                    .check_document(entry, document, Wanted::default())
                    .report
                    .findings
            }
            _ => Vec::new(),
        });
        result.compare_findings(old, new);
    }
    result
}

impl PairResult {
    fn fail(&mut self, error: Error, outcome: Outcome) {
        self.file.reasons.push(error.to_string());
        self.errors.push(error);
        self.outcome = self.outcome.max(outcome);
    }

    pub fn skip(&mut self) {
        (self.file.status, self.outcome) = (Status::Skipped, Outcome::Passed);
        (self.file.difference, self.file.findings) = (Difference::default(), None);
        self.file.reasons.clear();
        self.errors.clear();
        self.unread.clear();
    }

    fn compare(&mut self, documents: [&Document; 2], comparer: &Comparer) -> Status {
        let [unread, unread_in_new] = documents.map(|document| -> BTreeSet<_> {
            comparer
                .fallbacks(document)
                .map(|diagnostic| diagnostic.subject.clone())
                .collect()
        });
        let lack_the_same = unread == unread_in_new;
        if lack_the_same {
            self.unread = unread;
        }
        let forms = documents.map(|document| {
            // A fault of the file is a failure, as in `check`. Anything else stopped the job.
            let diagnostics = document.diagnostics();
            let is_limit = diagnostics
                .iter()
                .any(|diagnostic| diagnostic.rule == ReadingRule::Limit);
            let outcome = if diagnostics.is_empty() || is_limit {
                Outcome::Incomplete
            } else {
                Outcome::Failed
            };
            let form = if lack_the_same {
                comparer.canonical_with_fallbacks(document)
            } else {
                comparer.canonical(document)
            };
            form.map_err(|c| self.fail(c, outcome))
        });
        let [Ok(old), Ok(new)] = forms else {
            return Status::Error;
        };
        self.file.difference = diff::compare(&old, &new);
        if self.file.difference.is_empty() {
            return Status::Same;
        }
        let [old, new] = documents.map(Document::sources);
        self.file.difference.locate(old, new);
        Status::Changed
    }

    fn compare_findings(&mut self, old: Vec<Finding>, new: Vec<Finding>) {
        if old.iter().chain(&new).any(|f| f.rule == ReadingRule::Limit) {
            self.outcome = Outcome::Incomplete;
        }
        let changes = findings::changes(old, new);
        // So a mask never hides that a value has become invalid.
        if changes
            .added
            .iter()
            .any(|finding| finding.severity == Severity::Error)
        {
            self.outcome = self.outcome.max(Outcome::Failed);
        }
        self.file.findings = Some(changes);
    }
}

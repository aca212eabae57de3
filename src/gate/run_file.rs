//! One file of a run, before the others are taken into account.

use super::changes::ChangeImpact;
use crate::workspace::{CheckedFile, CrossFileFacts, FileReport};

/// One file of a run, before the others are taken into account.
pub(super) struct RunFile {
    pub report: FileReport,
    pub facts: CrossFileFacts,
    pub change: ChangeImpact,
    /// No change seemed to reach it, so it has not been checked.
    pub is_skimmed: bool,
}

impl RunFile {
    /// One that has been checked, and that no change is known to reach.
    pub fn of(report: FileReport, facts: CrossFileFacts) -> Self {
        Self {
            report,
            facts,
            change: ChangeImpact::None,
            is_skimmed: false,
        }
    }

    /// A copy, for a front end that makes repairs.
    pub fn with_edits(checked: &CheckedFile) -> Self {
        Self::of(checked.report.clone(), checked.facts.clone())
    }

    /// Drops what no report needs.
    pub fn new(checked: CheckedFile, change: ChangeImpact) -> Self {
        let CheckedFile {
            mut report, facts, ..
        } = checked;
        report.findings.iter_mut().for_each(|it| it.edits = None);
        Self {
            change,
            ..Self::of(report, facts)
        }
    }
}

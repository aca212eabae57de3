//! `diff`, `extract`, `export` and `survey` over many files.

pub mod diff;
pub mod export;
pub mod extract;
pub mod survey;

use crate::diagnostic::{Finding, ReadingRule, Severity};
use crate::workspace::Outcome;

/// For a command that reads files and applies no profile. `findings` are those of the reader.
fn outcome_of_reading(has_unreadable_file: bool, findings: &[Finding]) -> Outcome {
    if has_unreadable_file || findings.iter().any(|it| it.rule == ReadingRule::Limit) {
        Outcome::Incomplete
    } else if findings.iter().any(|it| it.severity == Severity::Error) {
        Outcome::Failed
    } else {
        Outcome::Passed
    }
}

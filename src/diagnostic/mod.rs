//! Diagnostics, which say what is wrong in a document, and the [`Error`] that stops a job.

mod departure;
mod error;
mod finding;
mod fingerprint;
mod fix;
mod level;
mod rule;
mod schematron;
mod shared_texts;
mod spanned;

pub use departure::Departure;
pub use error::Error;
pub use finding::{Finding, Related, Suppression};
pub use fingerprint::Fingerprint;
pub use fix::{BlockedFix, Edit, FileEdits, Fix, FixPreview, Piece, Safety};
pub use level::{Level, Severity};
pub use rule::{ReadingRule, RuleId, RuleInfo};
pub use schematron::{AssertionKind, Detail, SchematronSource, SvrlDetails};
pub use shared_texts::SharedTexts;
pub use spanned::Diagnostic;

//! Statements about a submission, and their signatures.

mod answers;
mod issue;
mod signature;
mod signers;
mod statement;
mod submission;
mod tier_result;
mod tiers;
mod time;
mod verify;

pub use answers::{Answers, RawAnswers};
pub use issue::{Examination, Requirements};
pub use signature::{Signing, Trust, check_signature, sign, signature_path, signing_key};
pub use signers::Distrust;
pub use statement::{
    Answer, Certificate, ManualRule, Met, RuleOutcome, RuleResult, Statement, Tier, Verdict,
};
pub use submission::Submission;
pub use tiers::{TierProfile, cannot_fail, load_tiers, recorded_tiers, tier_specs};
pub use time::parse_time;
pub use verify::{Discrepancy, compare};

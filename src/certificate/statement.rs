//! A certificate as it is stored: an in-toto Statement, whose predicate is ours.

use std::collections::BTreeMap;
use std::path::Path;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::diagnostic::{Error, Level, RuleId};
use crate::profile::builtin;
use crate::source::{decode_text, path_text};
use crate::workspace::Outcome;

const STATEMENT_TYPE: &str = "https://in-toto.io/Statement/v1";
const PREDICATE_TYPE: &str = "urn:teiproof:certificate";

/// A certificate with the files that it is about, as an in-toto Statement.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Statement {
    #[serde(rename = "_type")]
    statement_type: String,
    pub subject: Vec<Subject>,
    #[serde(rename = "predicateType")]
    predicate_type: String,
    pub predicate: Certificate,
}

/// A file that was read.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Subject {
    /// From the top of the submission.
    pub name: String,
    pub digest: Digest,
}

/// The digest of a file or a profile.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Digest {
    pub sha256: String,
}

/// What was found in a submission, and under which terms.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Certificate {
    /// Of this format.
    pub version: u32,
    pub verdict: Verdict,
    /// The highest profile that is met, with all below it.
    pub tier: Option<String>,
    pub submission: String,
    pub issued: String,
    pub teiproof: String,
    pub libxml2: String,
    pub whole_document: bool,
    pub headers: usize,
    /// Lowest first.
    pub profiles: Vec<Tier>,
    pub waivers: Vec<UsedWaiver>,
    /// Each file that could not be checked, and why.
    pub unreadable: BTreeMap<String, String>,
    /// Each reads on from "Not checked: ".
    pub not_checked: Vec<String>,
}

/// Whether a submission meets a tier.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Conforms,
    DoesNotConform,
}

/// One profile, and how the submission fares under it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tier {
    pub name: String,
    pub title: Option<String>,
    pub version: Option<String>,
    /// The built-in name or the path by which it was loaded.
    pub loaded_as: String,
    /// Of the resolved profile, with its grammars and vocabularies.
    pub digest: Digest,
    /// Of those of its files that are not built in, which no release of teiproof changes.
    pub house_digest: Digest,
    /// The same with each CRLF left as it is, which is what release 0.1.0 recorded.
    #[serde(skip)]
    pub house_digest_as_saved: Option<Digest>,
    pub verdict: Verdict,
    pub rules: Vec<RuleResult>,
    pub manual: Vec<ManualRule>,
}

/// What one rule found in a submission.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct RuleResult {
    pub id: RuleId,
    pub level: Level,
    pub title: Option<String>,
    pub outcome: RuleOutcome,
    /// Those that count; and in how many files.
    pub findings: usize,
    pub files: usize,
    pub waived: usize,
}

/// How a submission fared under one rule.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum RuleOutcome {
    /// It has errors.
    Failed,
    /// It has warnings or notes only.
    Remarked,
    /// All its findings are waived.
    Waived,
    Passed,
    /// No header gave it anything to judge.
    NotApplicable,
}

/// A rule that only a person can judge, and their answer.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct ManualRule {
    pub id: RuleId,
    pub title: Option<String>,
    /// `None` while it is open.
    pub answer: Option<Answer>,
}

/// A person's judgement of a manual rule.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Answer {
    pub met: Met,
    /// Who answered.
    pub by: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
}

/// A person's verdict on a manual rule.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Met {
    Yes,
    No,
    NotApplicable,
}

/// A waiver, and the files in which it hid a finding.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct UsedWaiver {
    pub rule: String,
    pub reason: String,
    pub expires: Option<String>,
    /// Those in which it covered a finding.
    pub files: Vec<String>,
}

impl Statement {
    pub(super) fn new(subject: Vec<Subject>, predicate: Certificate) -> Self {
        Self {
            statement_type: STATEMENT_TYPE.to_owned(),
            subject,
            predicate_type: PREDICATE_TYPE.to_owned(),
            predicate,
        }
    }

    /// `path` is where the bytes came from.
    pub fn parse(path: &Path, bytes: &[u8]) -> Result<Self, Error> {
        let foreign = |why: String| {
            Error::new(format!(
                "{} is not a certificate of teiproof's: {why}",
                path_text(path)
            ))
        };
        let text = decode_text(bytes).map_err(|error| foreign(error.to_string()))?;
        let value: serde_json::Value =
            serde_json::from_str(&text).map_err(|error| foreign(error.to_string()))?;
        if value["_type"] != STATEMENT_TYPE || value["predicateType"] != PREDICATE_TYPE {
            return Err(foreign(format!(
                "it is no in-toto Statement of the type {PREDICATE_TYPE}"
            )));
        }
        match value["predicate"]["version"].as_u64() {
            Some(version) if version > u64::from(Certificate::VERSION) => {
                let message = format!(
                    "the certificate {} is in version {version} of the format",
                    path_text(path)
                );
                Err(Error::new(message).help("install a newer teiproof"))
            }
            _ if value["subject"].as_array().is_some_and(Vec::is_empty) => Err(foreign(
                "it lists no file, and a statement needs at least one subject".to_owned(),
            )),
            _ => serde_json::from_str(&text).map_err(|error| foreign(error.to_string())),
        }
    }
}

impl Tier {
    pub fn is_built_in(&self) -> bool {
        builtin::is_named(&self.loaded_as)
    }
}

impl Certificate {
    pub const VERSION: u32 = 1;

    /// The lowest tier that is not met.
    pub fn next_tier(&self) -> Option<&Tier> {
        self.profiles
            .iter()
            .find(|tier| tier.verdict != Verdict::Conforms)
    }

    /// The tiers that the verdict is about, lowest first: all that are met, or else the lowest.
    pub fn judged_tiers(&self) -> &[Tier] {
        let met = (self.profiles.iter()).take_while(|tier| tier.verdict == Verdict::Conforms);
        self.profiles.get(..met.count().max(1)).unwrap_or_default()
    }

    pub fn outcome(&self) -> Outcome {
        let failed = |tier: &Tier| {
            tier.rules
                .iter()
                .any(|rule| rule.outcome == RuleOutcome::Failed)
        };
        let checked_nothing = self.headers == 0 && !self.profiles.iter().any(failed);
        match self.verdict {
            _ if !self.unreadable.is_empty() || checked_nothing => Outcome::Incomplete,
            Verdict::Conforms => Outcome::Passed,
            Verdict::DoesNotConform => Outcome::Failed,
        }
    }
}

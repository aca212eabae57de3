//! From checked files to the report of a run: rules across files, waivers, baselines, changed
//! files and shards.

mod across;
mod applied;
mod baseline;
mod baseline_file;
mod baseline_options;
mod changes;
mod conclusion;
mod content_digests;
mod cross_file;
mod disabled_rules;
mod frame;
mod job;
mod merge;
mod named_schemas;
mod other_schema;
mod part;
mod planned_job;
mod remainders;
mod remark;
mod renames;
mod report;
mod run;
mod run_file;
mod shard;
mod single_file;
mod waivers;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use crate::workspace::{FileIdentity, Waivers};
pub use across::RunExtent;
pub use baseline::Baseline;
pub use baseline_options::BaselineOptions;
use disabled_rules::DisabledRules;
pub use job::{Job, Narrowing};
pub use merge::Merging;
pub use remark::Remark;
pub use report::{BaselineUse, Mended, ProfileInfo, Report, Summary, WaiverUse};
pub use run::Run;
use serde::{Deserialize, Serialize};
pub use shard::Shard;

use crate::diagnostic::Error;
use crate::workspace::files::Output;

/// Decides which findings count: waivers first, and then the baseline. It is plain data, so that
/// a shard can hand it to `merge` with its findings.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Gate {
    pub waivers: Waivers,
    pub baseline: Option<Baseline>,
    pub coverage: Coverage,
}

/// What becomes of the baseline's file.
#[derive(Debug, Clone)]
pub enum Update {
    /// It takes in this run's findings. A whole run also takes out what is mended.
    Write(Output, Recording),
    /// It only loses what is mended.
    Prune(Output),
}

/// Which findings a baseline takes in. It never takes waived ones.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Recording {
    #[default]
    All,
    /// Those that are grave enough to fail the run.
    OnlyFailing,
}

/// How much of the project a run looks at. What it does not look at cannot be called mended.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Coverage {
    pub files: FileCoverage,
    /// Why some rules were not applied in full.
    pub fewer_rules: Option<String>,
    pub profiles: BTreeSet<String>,
    pub has_configured_profiles: bool,
    pub whole_document: bool,
    #[serde(default, skip_serializing_if = "DisabledRules::is_empty")]
    pub off: DisabledRules,
}

/// Which of the project's files a run has.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FileCoverage {
    /// All that the configuration asks for.
    #[default]
    All,
    /// With no configuration, only the baseline can tell whether they are all.
    Named { folders: Vec<PathBuf> },
    /// Not all, and why.
    Some(String),
}

/// What a baseline must know of a run besides its findings.
#[derive(Default)]
pub struct Evidence {
    /// By path.
    pub identities: BTreeMap<String, FileIdentity>,
    pub rules_across_files: BTreeSet<String>,
}

impl Gate {
    pub fn is_open(&self) -> bool {
        self.waivers.list.is_empty() && self.baseline.is_none()
    }

    /// The error is that the baseline could not be updated.
    pub fn apply(
        self,
        report: &mut Report,
        evidence: &Evidence,
        update: Option<Update>,
    ) -> Option<Error> {
        let coverage = &self.coverage;
        self.waivers.apply(report, coverage.is_whole_project());
        self.baseline?.apply(report, evidence, coverage, update)
    }
}

impl Coverage {
    pub fn is_whole_project(&self) -> bool {
        self.files == FileCoverage::All
            && self.fewer_rules.is_none()
            && self.has_configured_profiles
    }
}

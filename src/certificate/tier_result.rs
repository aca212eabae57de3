//! What a certificate says of one tier: the outcome of each rule, the verdict and the digests.

use std::collections::{BTreeMap, BTreeSet};

use sha2::{Digest as _, Sha256};

use super::statement::Digest;
use super::{Answers, ManualRule, Met, RuleOutcome, RuleResult, Tier, TierProfile, Verdict};
use crate::diagnostic::{Level, ReadingRule, RuleId, Severity};
use crate::gate::Report;
use crate::profile::Profile;
use crate::source::with_line_ends;
use crate::text::hexadecimal;
use crate::workspace::files::DataFiles;

/// The findings of one rule.
#[derive(Default)]
struct RuleTally {
    has_error: bool,
    findings: usize,
    files: BTreeSet<usize>,
    waived: usize,
}

/// `applied` are the rules that some header gave anything to test.
pub(super) fn tier_result(
    tier: &TierProfile,
    data_files: &DataFiles,
    report: &Report,
    applied: &BTreeSet<RuleId>,
    answers: &Answers,
) -> Tier {
    let mut tallies: BTreeMap<&RuleId, RuleTally> = BTreeMap::new();
    for (index, file) in report.files.iter().enumerate() {
        for (rule, severity, count) in file.tallies() {
            let tally = tallies.entry(rule).or_default();
            tally.has_error |= severity == Severity::Error;
            tally.findings += count;
            tally.files.insert(index);
        }
        // A merged finding counts once for each of its faults, as certificates always had it.
        for finding in &file.findings {
            let tally = tallies.entry(&finding.rule).or_default();
            match finding.counts() {
                true => tally.findings += finding.merged_fingerprints.len(),
                false => tally.waived += 1 + finding.merged_fingerprints.len(),
            }
        }
    }
    let (manual, tested): (Vec<_>, Vec<_>) = report
        .rules
        .iter()
        .partition(|rule| rule.level == Level::Manual);
    let rules = tested.into_iter().map(|rule| {
        let RuleTally {
            has_error,
            findings,
            files,
            waived,
        } = tallies.remove(&rule.id).unwrap_or_default();
        let outcome = match () {
            _ if has_error => RuleOutcome::Failed,
            _ if findings > 0 => RuleOutcome::Remarked,
            _ if waived > 0 => RuleOutcome::Waived,
            _ if applied.contains(&rule.id) => RuleOutcome::Passed,
            _ if ReadingRule::ALL.iter().any(|reading| rule.id == *reading) => RuleOutcome::Passed,
            _ => RuleOutcome::NotApplicable,
        };
        RuleResult {
            id: rule.id.clone(),
            level: rule.level,
            title: rule.title.clone(),
            outcome,
            findings,
            files: files.len(),
            waived,
        }
    });
    let manual = manual.into_iter().map(|rule| ManualRule {
        id: rule.id.clone(),
        title: rule.title.clone(),
        answer: answers.get(&rule.id).cloned(),
    });
    let manual: Vec<_> = manual.collect();
    let is_denied = manual
        .iter()
        .flat_map(|rule| &rule.answer)
        .any(|answer| answer.met == Met::No);
    let summary = &report.summary;
    let conforms =
        summary.errors == 0 && summary.unreadable == 0 && summary.headers > 0 && !is_denied;
    Tier {
        name: tier.profile.name().to_owned(),
        title: tier.profile.title().map(str::to_owned),
        version: tier.profile.version().map(str::to_owned),
        loaded_as: tier.loaded_as.clone(),
        digest: Digest {
            sha256: tier.profile.digest(),
        },
        house_digest: house_digest(&tier.profile, data_files, |it| with_line_ends(it, b"\n")),
        house_digest_as_saved: Some(house_digest(&tier.profile, data_files, <[u8]>::to_vec)),
        verdict: if conforms {
            Verdict::Conforms
        } else {
            Verdict::DoesNotConform
        },
        rules: rules.collect(),
        manual,
    }
}

/// Of the profile's files, and of those outside the submission that its Schematron has read.
fn house_digest(profile: &Profile, data_files: &DataFiles, read: fn(&[u8]) -> Vec<u8>) -> Digest {
    let mut digest = Sha256::new();
    for file in profile.files() {
        digest.update(Sha256::digest(read(&file.bytes().unwrap_or_default())));
    }
    data_files.digests().iter().for_each(|it| digest.update(it));
    Digest {
        sha256: hexadecimal(&digest.finalize()),
    }
}

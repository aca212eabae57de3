//! Checks a submission under each tier, and states the result.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::Arc;

use super::statement::{Digest, Subject, UsedWaiver};
use super::tier_result::tier_result;
use super::{
    Answers, Certificate, ManualRule, Met, Statement, Submission, Tier, TierProfile, Verdict,
};
use crate::diagnostic::ReadingRule;
use crate::gate::{Remark, Report, Run};
use crate::source::Limits;
use crate::text::counted;
use crate::workspace::files::{Access, DataFiles, Ignoring, discover, is_input};
use crate::workspace::{Extent, Settings, Status, Waivers, Workspace};
use crate::xml::libxml2_version;

/// What a submission is held to. Nothing in the submission can change it.
pub struct Requirements {
    /// Lowest first.
    pub tiers: Vec<TierProfile>,
    pub whole_document: bool,
    pub waivers: Waivers,
    pub answers: Answers,
    pub limits: Limits,
}

/// What came of checking a submission.
pub struct Examination {
    pub statement: Statement,
    /// The findings under the lowest tier that is not met, or else under the highest.
    pub report: Report,
}

impl Requirements {
    /// `progress` is told the number of files, and gives what is to be called for each.
    pub fn examine<P: Fn() + Sync>(
        mut self,
        submission: &Submission,
        jobs: NonZeroUsize,
        progress: impl FnOnce(usize) -> P,
    ) -> Examination {
        // A file that cannot be read has not been checked, whatever the reason for accepting that.
        self.waivers.list.retain(|waiver| {
            !waiver.expired
                && ReadingRule::ALL
                    .iter()
                    .all(|rule| rule.as_str() != waiver.rule)
        });
        let access = Access::sealed(submission.files(), self.limits);
        let inputs = discover(
            std::slice::from_ref(&submission.path),
            Ignoring::Nothing,
            &access,
        );
        let progress = progress(inputs.entries.len() * self.tiers.len());

        let (mut tiers, mut reports) = (Vec::new(), Vec::new());
        for tier in &self.tiers {
            let data_files = Arc::new(DataFiles::with_schema_access(tier.access.clone()));
            let workspace = Workspace::new(Settings {
                extent: Extent::whole_if(self.whole_document),
                waivers: self.waivers.clone(),
                data_files: data_files.clone(),
                jobs,
                ..Settings::new(access.clone(), vec![tier.profile.clone()])
            });
            let run = Run {
                workspace: &workspace,
                inputs: &inputs,
                progress: &progress,
            };
            let mut answered: Vec<_> = tier.profile.rules().map(|rule| rule.id).collect();
            answered.retain(|id| self.answers.get(id).is_some());
            let (mut report, applied) = run.report_with_answers(answered);
            let tier = tier_result(tier, &data_files, &report, &applied, &self.answers);
            tell_of_answers(&tier, &mut report);
            tiers.push(tier);
            reports.push(report);
        }

        let unreadable = reports
            .iter()
            .flat_map(|report| &report.files)
            .filter(|file| file.status == Status::Error);
        let unreadable: BTreeMap<_, _> = unreadable
            .map(|file| {
                (
                    submission.name_of(&file.path),
                    file.why_unchecked().to_owned(),
                )
            })
            .collect();
        if !unreadable.is_empty() {
            tiers
                .iter_mut()
                .for_each(|tier| tier.verdict = Verdict::DoesNotConform);
        }
        let met = tiers
            .iter()
            .take_while(|tier| tier.verdict == Verdict::Conforms)
            .count();
        let deciding = reports.get(met.saturating_sub(1));
        let mut certificate = Certificate {
            version: Certificate::VERSION,
            verdict: if met > 0 {
                Verdict::Conforms
            } else {
                Verdict::DoesNotConform
            },
            tier: tiers[..met].last().map(|tier| tier.name.clone()),
            submission: submission.name(),
            issued: jiff::Timestamp::now()
                .strftime("%Y-%m-%dT%H:%M:%SZ")
                .to_string(),
            teiproof: env!("CARGO_PKG_VERSION").to_owned(),
            libxml2: libxml2_version(),
            whole_document: self.whole_document,
            headers: deciding.map_or(0, |report| report.summary.headers),
            waivers: used_waivers(&self.waivers, &reports, submission),
            not_checked: deciding
                .map(|report| report.not_checked.clone())
                .unwrap_or_default(),
            profiles: tiers,
            unreadable,
        };
        let digests: BTreeMap<_, _> = access
            .take_digests()
            .into_iter()
            .map(|(path, digest)| (submission.name_of(path), digest))
            .collect();
        // Parts have other endings too, but were read.
        let is_part = |name: &&String| !is_input(Path::new(name));
        let others = inputs
            .other_files
            .saturating_sub(digests.keys().filter(is_part).count());
        if others > 0 {
            let line = format!(
                "{} of other kinds, which the certificate does not list",
                counted(others, "file")
            );
            certificate.not_checked.push(line);
        }
        if deciding.is_some_and(|report| {
            report
                .files
                .iter()
                .flat_map(|file| file.tallies())
                .any(|(rule, ..)| *rule == ReadingRule::Unresolved)
        }) {
            certificate
                .not_checked
                .push("entities and included files that could not be read".to_owned());
        }
        let subject = digests.into_iter().map(|(name, sha256)| Subject {
            name,
            digest: Digest { sha256 },
        });
        reports.truncate(met + 1);
        let mut report = reports.pop().unwrap_or_default();
        // A higher tier may meet a limit that this one does not.
        if report.summary.unreadable == 0 {
            let unread = certificate.unreadable.iter();
            let messages = unread.map(|(file, why)| format!("{file} could not be checked: {why}"));
            report.remarks.extend(messages.map(Remark::error));
        }
        Examination {
            statement: Statement::new(subject.collect(), certificate),
            report,
        }
    }
}

/// A rule that is answered with no fails the report too.
fn tell_of_answers(tier: &Tier, report: &mut Report) {
    for ManualRule { id, title, answer } in &tier.manual {
        if let Some(answer) = answer.as_ref().filter(|it| it.met == Met::No) {
            let rule = (title.as_ref()).map_or(id.to_string(), |it| format!("{id} ({it})"));
            let message = format!(
                "the rule {rule} is not met, in the judgement of {}",
                answer.by
            );
            report.remarks.push(Remark::error(message));
        }
    }
}

fn used_waivers(waivers: &Waivers, reports: &[Report], submission: &Submission) -> Vec<UsedWaiver> {
    let mut files = vec![BTreeSet::new(); waivers.list.len()];
    for (index, path) in waivers.uses(reports.iter().flat_map(|report| &report.files)) {
        files[index].insert(submission.name_of(path));
    }
    let used = waivers
        .list
        .iter()
        .zip(files)
        .filter(|(_, files)| !files.is_empty());
    used.map(|(waiver, files)| UsedWaiver {
        rule: waiver.rule.clone(),
        reason: waiver.reason.clone(),
        expires: waiver.expires.clone(),
        files: files.into_iter().collect(),
    })
    .collect()
}

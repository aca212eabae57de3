//! Applies waivers to a report.

use std::collections::BTreeSet;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::{Remark, Report, WaiverUse};
use crate::diagnostic::{Finding, Severity, Suppression};
use crate::text::counted;
use crate::workspace::{FileReport, Status, Waiver, Waivers};

impl Waivers {
    /// Each waiver's index, with each path by which it covers a waived finding of these files.
    pub fn uses<'r>(
        &self,
        files: impl Iterator<Item = &'r FileReport>,
    ) -> BTreeSet<(usize, &'r str)> {
        let mut waived = BTreeSet::new();
        for file in files {
            for finding in file.findings.iter().filter(|finding| !finding.counts()) {
                let parts = finding.faults().iter().map(|it| &*it.location.file);
                let paths = parts.chain([&*file.path, &*finding.location.file]);
                waived.extend(paths.map(|path| (path, finding.rule.as_str())));
            }
        }
        let matcher = self.matcher();
        let uses = waived.into_iter().flat_map(|(path, rule)| {
            let covering = matcher.covering([Path::new(path)]).into_iter();
            covering
                .filter(move |index| self.list[*index].rule == rule)
                .map(move |index| (index, path))
        });
        uses.collect()
    }

    /// Only a whole run can tell that a waiver is unused.
    pub fn apply(&self, report: &mut Report, is_whole: bool) {
        if self.list.is_empty() {
            return;
        }
        let matcher = self.matcher();
        let mut uses = vec![0; self.list.len()];
        for file in (report.files.iter_mut()).filter(|file| file.status != Status::Error) {
            let mut by_file = FxHashMap::<_, Vec<usize>>::default();
            for finding in &mut file.findings {
                let mut waivers_at = |place: &Finding| {
                    let part = &place.location.file;
                    let covering = (by_file.entry(part.clone())).or_insert_with(|| {
                        matcher.covering([&*file.path, part.as_str()].map(Path::new))
                    });
                    let is_of_rule = |index: &usize| self.list[*index].rule == place.rule.as_str();
                    Vec::from_iter(covering.iter().copied().filter(is_of_rule))
                };
                let own = waivers_at(finding);
                let of_faults = Vec::from_iter(finding.stands_for.iter().map(waivers_at));
                let holds = |waivers: &Vec<usize>| waivers.iter().any(|it| !self.list[*it].expired);
                if holds(&own) || (!of_faults.is_empty() && of_faults.iter().all(holds)) {
                    finding.suppressed = Some(Suppression::Waiver);
                }
                for index in BTreeSet::from_iter(of_faults.into_iter().flatten().chain(own)) {
                    uses[index] += 1;
                }
            }
        }
        for (waiver, findings) in self.list.iter().zip(uses) {
            report.remarks.extend(waiver.remark(findings, is_whole));
            let waiver = waiver.clone();
            report.waivers.push(WaiverUse { waiver, findings });
        }
    }
}

impl Waiver {
    fn remark(&self, findings: usize, is_whole: bool) -> Option<Remark> {
        let name = format!("the waiver of {} for {}", self.rule, self.paths.join(", "));
        let (severity, message) = match (&self.expires, findings) {
            (Some(day), 1..) if self.expired => (
                Severity::Error,
                format!(
                    "{name} expired on {day}: mend its {}, or renew it",
                    counted(findings, "finding")
                ),
            ),
            (Some(day), _) if self.expired && is_whole => (
                Severity::Error,
                format!("{name} expired on {day}, and covers nothing: remove it"),
            ),
            (Some(day), _) if self.expired => {
                (Severity::Warning, format!("{name} expired on {day}"))
            }
            (_, 0) if is_whole => (Severity::Warning, format!("{name} is unused: remove it")),
            _ => return None,
        };
        Some(Remark { severity, message })
    }
}

//! From files checked one by one to a report. A single run and `merge` both end here.

use std::collections::BTreeSet;
use std::mem::take;
use std::path::Path;

use super::across::{AcrossTests, RunExtent};
use super::applied::{self, Applied};
use super::changes::ChangeImpact;
use super::named_schemas::{self, SchemaCounter};
use super::run_file::RunFile;
use super::{Evidence, Gate, Report, Update, cross_file, other_schema};
use crate::diagnostic::{Error, Finding, Level, ReadingRule, RuleId, Severity};
use crate::source::Limits;
use crate::text::counted;
use crate::workspace::cap::cap;
use crate::workspace::{FileReport, Reason, ReasonKind, Status};

/// All that turns checked files into a report.
pub(super) struct Conclusion<'a> {
    /// Its `files` are those that were never to be read.
    pub frame: Report,
    pub gate: Gate,
    pub update: Option<Update>,
    /// The limit `findings`.
    pub max_listed: u64,
    /// Only files that have changed since this revision are reported.
    pub since: Option<&'a str>,
    /// The rules to name if they apply to no header. None, unless the run is whole.
    pub own_rules: Vec<RuleId>,
    /// The manual rules that a person has answered.
    pub answered: Vec<RuleId>,
    pub across: AcrossTests,
}

/// The report, and what else came of a run.
pub(super) struct Concluded {
    pub report: Report,
    /// Why the baseline could not be updated.
    pub error: Option<Error>,
    /// The rules that had something to judge.
    pub applied: BTreeSet<RuleId>,
}

impl Conclusion<'_> {
    pub fn of(frame: Report) -> Self {
        Self {
            frame,
            gate: Gate::default(),
            update: None,
            max_listed: Limits::default().findings,
            since: None,
            own_rules: Vec::new(),
            answered: Vec::new(),
            across: AcrossTests::default(),
        }
    }

    pub fn reach(mut self, mut examined: Vec<RunFile>, working_folder: &Path) -> Concluded {
        named_schemas::keep_parts_with_own_schemas(&mut examined, working_folder);
        let mut report = self.frame;
        let mut evidence = Evidence::default();
        let count = examined.len();
        let (mut parts, mut claims) = (Vec::with_capacity(count), Vec::new());
        let (mut rest, mut counts) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let taken_apart = |(index, mut file): (usize, RunFile)| {
            counts.push(take(&mut file.facts.counts).into());
            evidence.identities.extend(take(&mut file.facts.identities));
            let rules = file.facts.claims.iter().map(|(_, it)| it.rule.to_string());
            evidence.rules_across_files.extend(rules);
            let applied = file.facts.applied.take();
            let schemas = take(&mut file.facts.schemas);
            rest.push((
                take(&mut file.facts.unlisted),
                file.change,
                applied,
                schemas,
            ));
            parts.push(file.facts.parts.into());
            claims.extend(file.facts.claims.into_iter().map(|it| (index, it)));
            file.report
        };
        // This reuses the memory of `examined`.
        let mut files: Vec<_> = examined.into_iter().enumerate().map(taken_apart).collect();
        files.shrink_to_fit();
        cross_file::skip_parts(&mut files, parts, working_folder);
        cross_file::report_shared_values(&mut files, claims);
        if self.since.is_some() {
            self.across.extent = RunExtent::Partial;
        }
        report
            .not_checked
            .extend(self.across.judge(&mut files, &counts));
        evidence.rules_across_files.extend(self.across.rules());

        let unread = take(&mut report.files);
        report.files.reserve_exact(count + unread.len());
        let could_check = files.iter().any(FileReport::was_checked);
        let mut long_lists = Vec::new();
        let mut applied = Applied::new(&report);
        let mut schemas = SchemaCounter::default();
        for (mut file, (unlisted, change, rules, named)) in files.into_iter().zip(rest) {
            let is_still_a_part =
                change == ChangeImpact::FormerParent && file.status == Status::Skipped;
            if self.since.is_some() && (change == ChangeImpact::None || is_still_a_part) {
                report.summary.unchanged += 1;
                continue;
            }
            if !self.gate.is_open() && !unlisted.is_empty() && file.status != Status::Skipped {
                file.omitted.clear();
                file.findings.extend(unlisted);
                long_lists.push(report.files.len());
            }
            applied.add(&report, &file, rules.as_ref());
            schemas.add(&file, named.into());
            report.files.push(file);
        }
        let applied = applied.record(&mut report, &self.own_rules);
        report.may_be_empty |= self.since.is_some() && could_check;

        let error = self.gate.apply(&mut report, &evidence, self.update);
        for index in long_lists {
            shorten(&mut report.files[index], self.max_listed);
        }
        report.files.iter_mut().for_each(skip_if_still_unread);
        report.files.extend(unread);
        report.summarise();
        report.remarks.extend(other_schema::notes(&report));
        report.schemas = schemas.finish();
        report
            .remarks
            .extend(named_schemas::remarks(&report.schemas));
        report
            .not_checked
            .extend(named_schemas::not_checked(&report.schemas));
        let lines = not_checked(&report, self.since, &self.answered);
        report.not_checked.extend(lines);
        report.not_checked.extend(applied::not_checked(&report));
        Concluded {
            report,
            error,
            applied,
        }
    }
}

/// Suppressed findings take no room from those that count.
fn shorten(file: &mut FileReport, max: u64) {
    (file.findings).sort_by_key(|it| (it.header, it.location.line, it.location.column));
    let class = |it: &Finding| it.counts().then(|| (it.rule.clone(), it.severity));
    file.omitted = cap(&mut file.findings, max, class).0;
}

fn hides_unread_matter(finding: &Finding) -> bool {
    !finding.counts()
        && finding.severity == Severity::Error
        && ReadingRule::ALL.iter().any(|rule| finding.rule == *rule)
}

/// Such a file no longer fails, but it has not passed.
fn skip_if_still_unread(file: &mut FileReport) {
    if file.headers == 0
        && file.findings.iter().any(hides_unread_matter)
        && file.tallies().next().is_none()
    {
        file.status = Status::Skipped;
        file.reason = Some(Reason::new(ReasonKind::StillUnread, ""));
    }
}

pub(super) fn not_checked(
    report: &Report,
    since: Option<&str>,
    answered: &[RuleId],
) -> Vec<String> {
    let summary = &report.summary;
    let manual = report
        .rules
        .iter()
        .filter(|it| it.level == Level::Manual && !answered.contains(&it.id));
    let skipped = |kind| {
        report
            .files
            .iter()
            .filter(|it| it.is_skipped_as(kind))
            .count()
    };
    let read_in_part = (report.files.iter())
        .filter(|file| file.headers > 0 && file.findings.iter().any(hides_unread_matter));
    let unchanged = format!("unchanged since {}", since.unwrap_or_default());
    let counts = [
        (manual.count(), "rule", "that only a person can judge"),
        (summary.unreadable, "file", "that could not be read in full"),
        (
            skipped(ReasonKind::StillUnread),
            "file",
            "still ill-formed or with no header, under a waiver or the baseline",
        ),
        (
            read_in_part.count(),
            "file",
            "in full, where a fault of reading is under a waiver or the baseline",
        ),
        (
            skipped(ReasonKind::LoosePart),
            "file",
            "with TEI elements but no header",
        ),
        (
            skipped(ReasonKind::WebPage),
            "web page",
            "(HTML) saved as XML, perhaps by a failed download",
        ),
        (skipped(ReasonKind::NotTei), "XML file", "with no TEI"),
        (summary.excluded, "file", "that the configuration excludes"),
        (summary.unchanged, "file", &unchanged),
        (
            summary.passed_over.ignored,
            "file",
            "that .gitignore hides (see --no-ignore)",
        ),
        (summary.passed_over.hidden, "hidden file", ""),
    ];
    let counts = counts.into_iter().filter(|(count, ..)| *count > 0);
    let line = |(count, noun, rest)| format!("{} {rest}", counted(count, noun));
    counts.map(|it| line(it).trim_end().to_owned()).collect()
}

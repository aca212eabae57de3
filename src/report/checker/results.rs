//! The results of a check as markup for the checker page, in the look of the HTML report. A button
//! says in `data-` attributes what it does, and script/results.js acts on that.

use std::collections::BTreeMap;

use maud::{Markup, html};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use similar::ChangeTag;

use crate::diagnostic::{Finding, FixPreview, Safety};
use crate::gate::Report;
use crate::report::Detail;
use crate::report::fix_preview::{self, Tool};
use crate::report::html::page::badge;
use crate::report::html::{self, breakable, counted, overview, verdict};
use crate::report::listing::{self, ReportEntry, RulesById};
use crate::report::terminal::{self, plain};
use crate::source::Location;
use crate::workspace::{FileReport, Status};

/// How much of a long report the reader has asked to see.
#[derive(Default, Deserialize)]
pub struct Shown {
    pub files: usize,
    /// For each file that is unfolded, how many of its findings.
    pub findings: BTreeMap<String, usize>,
    /// The file in the editor, and how many of its findings.
    pub editing: Option<(String, usize)>,
}

/// The parts of the page that a check fills. All are markup, but `status`.
#[derive(Serialize)]
pub struct Results {
    pub verdict: String,
    pub files: String,
    pub remarks: String,
    pub editor: String,
    /// One sentence on the file in the editor, or else on all.
    pub status: String,
    pub has_safe_repairs: bool,
}

/// `order` has the indexes of the report's files.
pub fn render(
    report: &Report,
    order: &[usize],
    shown: &Shown,
    is_mended: impl Fn(&str) -> bool,
) -> Results {
    let rules = report.rules_by_id();
    let files = html! {
        @if !order.is_empty() { h2 { "Findings" } }
        @for file in order.iter().take(shown.files).filter_map(|it| report.files.get(*it)) {
            (card(file, &rules, shown.findings.get(&file.path).copied(), is_mended(&file.path)))
        }
        @if let rest @ 1.. = order.len().saturating_sub(shown.files) {
            p.more { button data-action="more-files" { "Show more files (" (html::number(rest)) " left)" } }
        }
    };
    let sections = [overview::checklist(report), overview::not_checked(report)];
    let remarks = html! {
        @for section in sections.iter().flatten() { section { h2 { (section.heading) } (section.content) } }
    };
    let (editor, status) = match &shown.editing {
        Some((path, count)) => beside_editor(report, &rules, path, *count),
        None => (html! {}, format!("{}.", verdict::sentence(report))),
    };
    let findings = report.files.iter().flat_map(|it| &it.findings);
    let mut repairs = findings.filter_map(|it| it.repair.as_ref());
    let text = |markup: Markup| plain(&markup.0).into_owned();
    Results {
        verdict: text(verdict::section(report)),
        files: text(files),
        remarks: text(remarks),
        editor: text(editor),
        status,
        has_safe_repairs: repairs.any(|it| it.safety == Safety::Safe),
    }
}

/// The HTML report, as the page saves it.
pub fn saved(report: &Report) -> String {
    html::render(report, Detail::default(), None, Tool::CheckerPage)
}

/// Tells a finding from all others, and from itself once it has moved.
pub fn key(finding: &Finding) -> String {
    let Location {
        file, line, column, ..
    } = &finding.location;
    format!(
        "{}:{line}:{column}:{}",
        encoded(file),
        finding.fingerprint.as_str()
    )
}

/// A path must come back from the page as it was, though all its text is made [`plain`].
fn encoded(path: &str) -> String {
    utf8_percent_encode(path, NON_ALPHANUMERIC).to_string()
}

/// `unfolded` is the number of findings to show.
fn card(
    file: &FileReport,
    rules: &RulesById<'_>,
    unfolded: Option<usize>,
    is_mended: bool,
) -> Markup {
    let entries = listing::of_file(file, rules);
    let (tone, word) = match file.status {
        Status::Pass => ("good", "passed"),
        Status::Fail => ("error", "failed"),
        Status::Error => ("error", "not checked"),
        Status::Skipped => ("aside", "skipped"),
    };
    let head = html! {
        h3 { @for name in file.path.split_inclusive('/') { (breakable(name)) wbr; } } " "
        (badge(tone, word)) " "
        @if is_mended { (badge("note", "changed here")) " " }
        small { (file.reason.as_deref().map_or_else(|| listing::severity_counts(&entries), str::to_owned)) }
    };
    let path = encoded(&file.path);
    html! {
        @if file.findings.is_empty() {
            div.file data-card=(path) { div.file-head tabindex="-1" {
                (head)
                @if file.status == Status::Pass {
                    button.small data-action="open" data-path=(path) aria-label={ "Open " (file.path) } { "Open" }
                }
            } }
        } @else {
            details.file data-card=(path) open[unfolded.is_some()] {
                summary.file-head data-action="fold" data-path=(path) { (head) }
                (list(entries, rules, &file.path, unfolded.unwrap_or(0)))
            }
        }
    }
}

/// A part of other documents has its findings in their reports.
fn beside_editor(
    report: &Report,
    rules: &RulesById<'_>,
    path: &str,
    count: usize,
) -> (Markup, String) {
    let is_here = |it: &ReportEntry<'_>| it.location.as_ref().is_some_and(|at| at.file == path);
    let concerns =
        |it: &&FileReport| it.path == path || it.findings.iter().any(|it| it.location.file == path);
    let (mut entries, mut seen) = (Vec::new(), FxHashSet::default());
    for file in report.files.iter().filter(concerns) {
        let is_new = |it: &ReportEntry<'_>| it.finding().is_none_or(|it| seen.insert(key(it)));
        let all = listing::of_file(file, rules).into_iter();
        entries.extend(
            all.filter(|it| file.path == path || is_here(it))
                .filter(is_new),
        );
    }
    let own = report.files.iter().find(|it| it.path == path);
    let counts = listing::severity_counts(&entries);
    let status = match (own.map(|it| it.status), counts.as_str()) {
        (Some(Status::Pass), "") => "This file passes.".to_owned(),
        (Some(Status::Pass), _) => format!("This file passes, with {counts}."),
        (Some(Status::Skipped), "") => {
            format!(
                "Skipped: {}.",
                own.and_then(|it| it.reason.as_deref()).unwrap_or_default()
            )
        }
        (_, "") => "Nothing is found in this file.".to_owned(),
        (_, _) => format!("This file has {counts}."),
    };
    (list(entries, rules, path, count), status)
}

/// The first `count` entries of the file at `path`, the most severe first.
fn list(
    mut entries: Vec<ReportEntry<'_>>,
    rules: &RulesById<'_>,
    path: &str,
    count: usize,
) -> Markup {
    entries.sort_by_key(ReportEntry::sort_key);
    html! {
        @for entry in entries.iter().take(count) { (finding(entry, rules, path)) }
        @if count > 0 && entries.len() > count {
            p.more { button data-action="more-findings" data-path=(encoded(path)) {
                "Show more (" (counted(entries.len() - count, "finding")) " left)"
            } }
        }
    }
}

fn finding(entry: &ReportEntry<'_>, rules: &RulesById<'_>, path: &str) -> Markup {
    let (severity, rule) = (
        entry.severity.to_string(),
        entry.rule_id().and_then(|it| rules.get(it)),
    );
    html! {
        div.fault { div class={ "finding " (severity) } {
            p.message { (badge(&severity, &severity)) " " (entry.message) }
            @if let Some(finding) = entry.finding() {
                (place(None, &finding.location, path))
                @for other in &finding.related { (place(Some(&other.label), &other.location, path)) }
                @if let Some(fix) = &finding.repair { (repair(fix, &key(finding))) }
            }
            dl.facts {
                @if let Some(help) = entry.help {
                    dt { "How to mend" }
                    dd { @for (index, line) in help.lines().enumerate() { @if index > 0 { br; } (with_code(line)) } }
                }
                @if let Some(rule) = rule {
                    dt { "Rule" } dd { @if let Some(title) = &rule.title { (title) " " } code { (entry.rule) } }
                    @if let Some(source) = &rule.source { dt { "Source" } dd { (source) } }
                }
            }
        } }
    }
}

fn place(label: Option<&str>, at: &Location, path: &str) -> Markup {
    let Location {
        line,
        column,
        end_line,
        end_column,
        ..
    } = at;
    html! {
        p.place {
            @if let Some(label) = label { (label) ": " }
            button.link data-action="open" data-path=(encoded(&at.file))
                data-span={ (line) " " (column) " " (end_line) " " (end_column) } {
                "Open line " (line) @if at.file != path { " of " (at.file) }
            }
        }
        @if let Some([before, marked, after]) = at.excerpt.as_ref().map(terminal::excerpt) {
            pre { (before) mark { (marked) } (after) }
        }
    }
}

fn repair(fix: &FixPreview, key: &str) -> Markup {
    html! {
        p.place { "Repair: " (with_code(&fix_preview::caption_for(Tool::CheckerPage, fix))) }
        pre.diff {
            @for (tag, line) in fix_preview::lines(fix) {
                @match tag {
                    ChangeTag::Delete => del { (line) },
                    ChangeTag::Insert => ins { (line) },
                    ChangeTag::Equal => span { (line) },
                }
            }
        }
        p { button.small data-action="repair" data-finding=(key) { "Accept this repair" } }
    }
}

/// Plain text in which backticks mark code.
fn with_code(text: &str) -> Markup {
    let pieces = Vec::from_iter(text.split('`'));
    html! {
        @for (index, piece) in pieces.iter().enumerate() {
            @if index % 2 == 0 { (piece) }
            @else if index + 1 == pieces.len() { "`" (piece) }
            @else { code { (piece) } }
        }
    }
}

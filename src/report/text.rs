//! Findings for people: each under an excerpt of its source, with its span underlined.

use std::fmt::Write;

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use rustc_hash::{FxHashMap, FxHashSet};
use similar::ChangeTag;

use super::causes::{self, Cause};
use super::listing::ReportEntry;
use super::partners::Addressee;
use super::terminal::{BAD, BOLD, DIM, GOOD, paint, plain};
use super::{Detail, concise, fix_preview, listing, summary, terminal};
use crate::diagnostic::{Error, Finding, FixPreview, RuleId, RuleInfo, Severity};
use crate::gate::Report;
use crate::source::Location;
use crate::text::counted;
use crate::workspace::FileReport;

/// More findings of one kind than this, in one file, are folded into the first.
const MAX_REPEATS: usize = 3;
const MAX_LINES_NAMED: usize = 8;
/// Excerpts are already cut to size, and output must not depend on the terminal.
const RENDERER: Renderer = Renderer::styled().term_width(400);

pub(super) fn render(report: &Report, detail: Detail, addressee: Option<Addressee<'_>>) -> String {
    let is_long = causes::is_long(report, detail);
    let has_summary = is_long || report.summary.files > 1;
    let causes = match has_summary {
        true => causes::shown(report, detail),
        false => Vec::new(),
    };
    let mut out = String::new();
    if let Some(addressee) = addressee {
        let _ = writeln!(
            out,
            "Report on TEI headers {}\n",
            plain(&addressee.to_string())
        );
    }
    out += &match is_long {
        true => by_cause(report, &causes, detail),
        false => by_file(report, detail),
    };
    for entry in listing::of_run(report) {
        let _ = writeln!(out, "{}\n", concise::entry_line(&entry));
    }
    out += &summary::commonest(&causes, if is_long { 10 } else { 5 });
    out += &summary::verdict(report);
    if is_long {
        out += "Each cause is shown once. For every finding, use --format concise, --verbose or \
            --report html=FILE; --select RULE narrows the run.\n";
    }
    if !detail.shows(Severity::Note, report) && report.summary.notes > 0 {
        out += "Use --notes to see the notes.\n";
    }
    out + &summary::not_checked(&report.not_checked)
}

/// One finding of each cause, with a few of its other places.
fn by_cause(report: &Report, causes: &[Cause<'_>], detail: Detail) -> String {
    let rules = report.rules_by_id();
    let (listed, rarer) = causes::commonest_of_each_rule(causes);
    let mut out = String::new();
    for cause in listed {
        let example = cause.example();
        let remarks = Vec::from_iter((cause.members.len() > 1).then(|| cause_remark(cause)));
        let drawn = match example.finding() {
            Some(finding) => draw(finding, rules.get(&finding.rule).copied(), detail, remarks),
            None => {
                let remarks = remarks.iter().map(|it| it.replace('\n', "\n          "));
                remarks.fold(concise::entry_line(example), |line, it| {
                    line + "\n  = also: " + &it
                })
            }
        };
        let _ = writeln!(out, "{drawn}\n");
    }
    for rest in rarer {
        let _ = writeln!(
            out,
            "Not shown of {}: {}.\n",
            plain(rest.rule),
            rest.counts()
        );
    }
    out
}

fn cause_remark(cause: &Cause<'_>) -> String {
    let mut remark = cause.frequency();
    if cause.summary != cause.example().message {
        let _ = write!(remark, ": {}", plain(&cause.summary));
    }
    for entry in cause.further_places() {
        let at = entry.location_or_folder();
        let _ = write!(remark, "\nat {}", plain(&at.file));
        if entry.finding().is_some() {
            let _ = write!(remark, ":{}:{}", at.line, at.column);
        }
    }
    remark
}

fn by_file(report: &Report, detail: Detail) -> String {
    let rules = report.rules_by_id();
    let mut included = IncludedFindings::of(report);
    let mut out = String::new();
    for file in &report.files {
        let mut entries = listing::of_file(file, &rules);
        entries.retain(|entry| entry.is_shown(detail, report));
        entries.sort_by_key(ReportEntry::sort_key);
        let findings = entries.iter().filter_map(ReportEntry::finding);
        let findings = findings.filter(|finding| included.is_first(file, finding));
        let mut explained = FxHashSet::default();
        for (finding, repeats) in fold(findings.collect(), detail) {
            // A rule's help is given once for a file.
            let needs_help = finding.help.is_none() && explained.insert(&finding.rule);
            let rule = rules.get(&finding.rule).copied();
            let rule = rule.filter(|_| needs_help || detail == Detail::Everything);
            let remarks = [repeats_remark(&repeats), included.remark(file, finding)];
            let remarks = remarks.into_iter().flatten().collect();
            let _ = writeln!(out, "{}\n", draw(finding, rule, detail, remarks));
        }
        for entry in entries.iter().filter(|entry| entry.finding().is_none()) {
            let _ = writeln!(out, "{}\n", concise::entry_line(entry));
        }
    }
    out
}

/// One finding, with its own help but not its rule's.
pub fn finding(finding: &Finding) -> String {
    draw(finding, None, Detail::Folded, Vec::new())
}

pub fn error(error: &Error) -> String {
    let mut group = Group::with_title(Level::ERROR.primary_title(plain(&error.message)));
    if let Some(location) = &error.location {
        group = group.elements(excerpt(location, AnnotationKind::Primary, None));
    }
    if let Some(help) = &error.help {
        group = group.element(Level::HELP.message(plain(help)));
    }
    render_group(group)
}

/// The renderer gives a snippet without a path an origin line all the same, which is dropped.
fn render_group(group: Group<'_>) -> String {
    let drawn = RENDERER.render(&[group]);
    let is_empty_origin =
        |line: &&str| line.contains(":::") && terminal::without_colour(line).trim() == ":::";
    let lines: Vec<_> = drawn
        .lines()
        .filter(|line| !is_empty_origin(line))
        .collect();
    lines.join("\n")
}

fn draw(
    finding: &Finding,
    rule: Option<&RuleInfo>,
    detail: Detail,
    remarks: Vec<String>,
) -> String {
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mut group = Group::with_title(
        level
            .primary_title(plain(finding.headline()))
            .id(plain(finding.rule.as_str())),
    );
    group = group.elements(excerpt(&finding.location, AnnotationKind::Primary, None));
    for related in &finding.related {
        group = group.elements(excerpt(
            &related.location,
            AnnotationKind::Context,
            Some(&related.label),
        ));
    }
    if let Some(help) = finding.help.as_deref().or_else(|| rule?.help.as_deref()) {
        let lines: Vec<_> = help.trim_end().lines().map(terminal::path).collect();
        group = group.element(Level::HELP.message(lines.join("\n")));
    }
    let source = rule.and_then(|rule| rule.source.as_ref());
    if let Some(source) = source.filter(|_| detail == Detail::Everything) {
        group = group.element(Level::NOTE.with_name("source").message(plain(source)));
    }
    let also = |remark| Level::NOTE.with_name("also").message(remark);
    let drawn = render_group(group.elements(remarks.into_iter().map(also)));
    match &finding.repair {
        Some(repair) => drawn + &fix_diff(repair),
        None => drawn,
    }
}

/// Each line has a gutter, so that none starts with a user's text.
fn fix_diff(repair: &FixPreview) -> String {
    let mut out = format!(
        "\n{}: {}",
        paint(BOLD, "repair"),
        fix_preview::caption(repair)
    );
    for (change, line) in fix_preview::lines(repair) {
        let style = match change {
            ChangeTag::Delete => BAD,
            ChangeTag::Insert => GOOD,
            ChangeTag::Equal => DIM,
        };
        let _ = write!(out, "\n  | {}", paint(style, line.trim_end()));
    }
    out
}

/// The position is given apart from the excerpt, which may lack the start of its line.
fn excerpt<'a>(
    location: &'a Location,
    kind: AnnotationKind,
    label: Option<&'a str>,
) -> Vec<Element<'a>> {
    let origin = Origin::path(plain(&location.file))
        .line(location.line)
        .char_column(location.column);
    let snippet = location.excerpt.as_ref().map(|excerpt| {
        // The renderer would cut a deep indentation itself, and then underline the wrong words.
        let [before, marked, after] = terminal::excerpt(excerpt);
        let span = before.len()..before.len() + marked.len();
        let annotation = kind.span(span).label(label.map(plain));
        let text = before + &marked + &after;
        Snippet::source(text)
            .line_start(location.line)
            .annotation(annotation)
            .into()
    });
    [origin.into()].into_iter().chain(snippet).collect()
}

/// Each finding to be drawn, with the repeats that it stands for.
fn fold(findings: Vec<&Finding>, detail: Detail) -> Vec<(&Finding, Vec<&Finding>)> {
    // Findings are of one kind when they differ only in the values that they quote.
    let kind = |finding: &Finding| {
        (
            finding.rule.clone(),
            finding.severity,
            finding.location.file.clone(),
            finding.message.split('"').step_by(2).collect::<String>(),
        )
    };
    let mut kinds: FxHashMap<_, Vec<&Finding>> = FxHashMap::default();
    if detail < Detail::Everything && findings.len() > MAX_REPEATS {
        for finding in &findings {
            kinds.entry(kind(finding)).or_default().push(finding);
        }
        kinds.retain(|_, all| all.len() > MAX_REPEATS);
    }
    let shown = findings
        .iter()
        .filter_map(|&finding| match kinds.get(&kind(finding)) {
            Some(all) => std::ptr::eq(all[0], finding).then(|| (finding, all[1..].to_vec())),
            None => Some((finding, Vec::new())),
        });
    shown.collect()
}

fn repeats_remark(repeats: &[&Finding]) -> Option<String> {
    let mut lines: Vec<_> = repeats
        .iter()
        .map(|finding| finding.location.line.to_string())
        .collect();
    lines.dedup();
    let label = if lines.len() == 1 { "line" } else { "lines" };
    if lines.len() > MAX_LINES_NAMED {
        lines.splice(MAX_LINES_NAMED.., ["…".to_owned()]);
    }
    (!repeats.is_empty()).then(|| {
        format!(
            "{} more like this, on {label} {} (--verbose shows each)",
            repeats.len(),
            lines.join(", ")
        )
    })
}

/// What tells one finding from another: its rule, location and message.
type FindingKey<'r> = (&'r RuleId, &'r Location, &'r str);

/// Findings in included files, which are mended once however many files include them.
struct IncludedFindings<'r> {
    /// The files that each is reported for.
    includers: FxHashMap<FindingKey<'r>, FxHashSet<&'r str>>,
    shown: FxHashSet<FindingKey<'r>>,
}

impl<'r> IncludedFindings<'r> {
    fn key(file: &FileReport, finding: &'r Finding) -> Option<FindingKey<'r>> {
        let key = (&finding.rule, &finding.location, &*finding.message);
        (finding.location.file != file.path).then_some(key)
    }

    fn of(report: &'r Report) -> Self {
        let mut includers: FxHashMap<_, FxHashSet<_>> = FxHashMap::default();
        for file in &report.files {
            let findings = file.findings.iter().filter(|finding| finding.counts());
            for key in findings.filter_map(|finding| Self::key(file, finding)) {
                includers.entry(key).or_default().insert(&*file.path);
            }
        }
        Self {
            includers,
            shown: FxHashSet::default(),
        }
    }

    fn is_first(&mut self, file: &FileReport, finding: &'r Finding) -> bool {
        Self::key(file, finding).is_none_or(|key| self.shown.insert(key))
    }

    fn remark(&self, file: &FileReport, finding: &'r Finding) -> Option<String> {
        let others = self.includers.get(&Self::key(file, finding)?)?.len() - 1;
        let mut remark = format!("this is part of {}", plain(&file.path));
        if others > 0 {
            let _ = write!(remark, " and of {}", counted(others, "other file"));
        }
        Some(remark)
    }
}

//! The results of suites, and of a profile's examples.

mod cases;

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::Path;

use similar::{Algorithm, ChangeTag};

use super::terminal::{BAD, BOLD, DIM, GOOD, paint, plain, style_of};
use super::{diff, json, junit, summary, terminal, text};
use crate::diagnostic::{Error, Finding, Severity};
use crate::source::path_text;
use crate::suite::raw::Expected;
use crate::suite::{
    CaseResult, CaseStatus, Coverage, Problem, ProblemKind, SuiteReport, SuiteResult,
};
use crate::text::counted;
use crate::workspace::Outcome;

/// More unexpected findings than this, in one case, are not drawn with their excerpts.
const MAX_DRAWN: usize = 10;

/// A format of a suite's report.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Text,
    Json,
    Junit,
    JunitStrict,
}

/// What a user can choose about the text, and what it calls a case.
#[derive(Clone, Copy)]
pub struct TextOptions {
    pub noun: &'static str,
    pub lists_passes: bool,
}

impl Format {
    /// Only `Text` has colours.
    pub fn render(self, report: &SuiteReport, options: TextOptions) -> String {
        match self {
            Self::Text => render_text(report, options),
            Self::Json => json::render(report),
            Self::Junit => junit::write(&cases::suites(report)),
            Self::JunitStrict => junit::write_strict(&cases::suites(report)),
        }
    }
}

fn render_text(report: &SuiteReport, options: TextOptions) -> String {
    let mut out = String::new();
    for suite in &report.suites {
        for case in &suite.cases {
            if case.status != CaseStatus::Pass || options.lists_passes {
                let _ = writeln!(out, "{}", heading(suite, case));
            }
            if case.is_bad() || case.is_written {
                let _ = writeln!(out, "{}", details(case));
            }
        }
        for remark in &suite.remarks {
            let label = paint(style_of(Severity::Warning), "warning");
            let _ = writeln!(out, "{label}: {}: {}", plain(&suite.name), plain(remark));
        }
    }
    out += &list("Goldens that no case uses:", &report.unused_goldens);
    out += &report.coverage.as_ref().map(coverage).unwrap_or_default();
    out += &verdict(report, options.noun);
    if !report.not_checked.is_empty() {
        out += &summary::not_checked(&report.not_checked);
    }
    out
}

fn heading(suite: &SuiteResult, case: &CaseResult) -> String {
    let label = match case.status {
        CaseStatus::Pass => paint(GOOD, "pass"),
        CaseStatus::Fail => paint(BAD, "FAIL"),
        CaseStatus::Error => paint(BAD, "ERROR"),
        CaseStatus::KnownFailure => paint(style_of(Severity::Warning), "known failure"),
        CaseStatus::Accepted => paint(GOOD, "accepted"),
    };
    let aside = match (case.status, &case.known_failure, case.line) {
        (CaseStatus::KnownFailure, Some(reason), _) => reason.trim().to_owned(),
        (_, _, Some(line)) => format!("{}:{line}", suite.path),
        _ => suite.path.clone(),
    };
    let aside = paint(DIM, format_args!("({})", plain(&aside)));
    format!("{label} {} {aside}", paint(BOLD, plain(&case.name)))
}

pub fn error(problem: &Problem) -> Error {
    let error = Error::new(&problem.message).maybe_help(problem.help.clone());
    match problem.location.clone() {
        Some(location) => error.at(*location),
        None => error,
    }
}

/// Indented, and with a line end.
fn details(case: &CaseResult) -> String {
    let labelled = |label, text: &str| format!("{}: {}\n", paint(BOLD, label), plain(text));
    let mut out = String::new();
    let golden = case.golden.as_deref().unwrap_or_default();
    let difference = case
        .difference
        .as_ref()
        .map(|it| diff::text(it, golden, "output"));
    if case.is_written {
        out += difference.as_deref().unwrap_or_default();
        let _ = writeln!(out, "wrote {}", plain(golden));
    }
    for problem in &case.problems {
        if problem.location.is_some() {
            let _ = writeln!(out, "{}", text::error(&error(problem)));
            continue;
        }
        let _ = writeln!(out, "{}", terminal::path(&problem.message));
        match problem.kind {
            ProblemKind::Findings => out += &findings(case),
            ProblemKind::Golden => out += difference.as_deref().unwrap_or_default(),
            _ => {}
        }
        if let Some(help) = &problem.help {
            out += &labelled("help", help);
        }
    }
    if case.is_bad() && !case.command.is_empty() {
        let words: Vec<_> = case.command.iter().map(|word| shell_quoted(word)).collect();
        out += &labelled("command", &words.join(" "));
        out.extend(case.stderr.lines().map(|line| labelled("stderr", line)));
    }
    out.lines()
        .map(|line| format!("  {line}").trim_end().to_owned() + "\n")
        .collect()
}

/// As a shell needs it, so that a command can be pasted.
fn shell_quoted(word: &str) -> String {
    let is_plain = |it: char| it.is_alphanumeric() || "_-+=:,./@%".contains(it);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

/// A diff from `expect` to what was found, in entries that can be pasted into the suite.
fn findings(case: &CaseResult) -> String {
    let Some(comparison) = &case.comparison else {
        return String::new();
    };
    let mut out = String::new();
    let drawn = comparison
        .unexpected
        .iter()
        .take(MAX_DRAWN)
        .map(text::finding);
    if !comparison.is_listed {
        drawn.for_each(|finding| out += &(finding + "\n"));
        if let Some(more @ 1..) = comparison.unexpected.len().checked_sub(MAX_DRAWN) {
            let _ = writeln!(out, "… and {more} more");
        }
        return out;
    }
    let files: BTreeSet<_> = case.findings.iter().map(|it| &it.location.file).collect();
    let found = (comparison.unexpected.iter()).map(|it| found_entry(it, files.len() > 1));
    let side = |others: Vec<(Option<usize>, String)>| {
        let met = comparison.met.iter().map(|it| (it.line, entry(it)));
        let mut lines: Vec<_> = met.chain(others).collect();
        lines.sort_by_key(|(line, _)| *line);
        lines.into_iter().map(|(_, text)| text).collect::<Vec<_>>()
    };
    let missing = comparison.missing.iter().map(|it| (it.line, entry(it)));
    let old = side(missing.collect());
    let new = side(found.collect());
    let _ = writeln!(
        out,
        "{}\n{}",
        paint(BAD, "--- expected"),
        paint(GOOD, "+++ found")
    );
    for (tag, lines) in similar::utils::diff_slices(Algorithm::Myers, &old, &new) {
        for line in lines.iter().map(|line| plain(line)) {
            let _ = match tag {
                ChangeTag::Equal => writeln!(out, "  {line}"),
                ChangeTag::Delete => writeln!(out, "{}", paint(BAD, format_args!("- {line}"))),
                ChangeTag::Insert => writeln!(out, "{}", paint(GOOD, format_args!("+ {line}"))),
            };
        }
    }
    out
}

fn found_entry(finding: &Finding, names_file: bool) -> (Option<usize>, String) {
    let location = &finding.location;
    let file = Path::new(&*location.file)
        .file_name()
        .filter(|_| names_file);
    let expected = Expected {
        rule: finding.rule.to_string(),
        file: file.map(path_text),
        line: Some(location.line),
        ..Expected::default()
    };
    let (severity, column, message) = (finding.severity, location.column, &finding.message);
    let text = format!(
        "{}  # {severity} in column {column}: {message}",
        entry(&expected)
    );
    (expected.line, text)
}

/// As YAML on one line.
fn entry(expected: &Expected) -> String {
    let fields = serde_json::to_value(expected).unwrap_or_default();
    let is_plain = |text: &&str| {
        text.starts_with(char::is_alphabetic)
            && text
                .chars()
                .all(|it| it.is_alphanumeric() || "/._-".contains(it))
    };
    let field = |(key, value): (&String, &serde_json::Value)| match value.as_str().filter(is_plain)
    {
        Some(text) => format!("{key}: {text}"),
        None => format!("{key}: {value}"),
    };
    let fields: Vec<_> = fields
        .as_object()
        .into_iter()
        .flatten()
        .map(field)
        .collect();
    format!("{{{}}}", fields.join(", "))
}

fn list(title: &str, items: &[impl ToString]) -> String {
    let lines = items
        .iter()
        .map(|it| format!("  {}\n", terminal::path(&it.to_string())));
    match lines.collect::<String>() {
        lines if lines.is_empty() => lines,
        lines => format!("{}\n{lines}", paint(BOLD, title)),
    }
}

fn coverage(coverage: &Coverage) -> String {
    let covered = coverage.covered.len();
    let rules = counted(covered + coverage.uncovered.len(), "rule");
    list("Rules that no case makes fail:", &coverage.uncovered)
        + &format!("Coverage: {covered} of {rules}.\n")
}

fn verdict(report: &SuiteReport, noun: &str) -> String {
    let headline = match report.outcome() {
        Outcome::Passed => paint(GOOD, "Passed"),
        Outcome::Failed => paint(BAD, "Failed"),
        Outcome::Incomplete => paint(BAD, "Incomplete"),
    };
    let summary = &report.summary;
    let counts = [
        (summary.passed, format!("{} passed", summary.passed)),
        (summary.accepted, format!("{} accepted", summary.accepted)),
        (summary.failed, format!("{} failed", summary.failed)),
        (summary.errors, counted(summary.errors, "error")),
        (
            summary.known_failures,
            counted(summary.known_failures, "known failure"),
        ),
    ];
    let counts = counts
        .into_iter()
        .filter(|it| it.0 > 0)
        .map(|it| format!(", {}", it.1));
    format!(
        "{headline}: {}{}.\n",
        counted(summary.cases, noun),
        counts.collect::<String>()
    )
}

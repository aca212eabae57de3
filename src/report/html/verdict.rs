//! The top of the page: how the run ended, in a sentence and a few figures.

use maud::{Markup, html};

use super::page::badge;
use super::{bar, counted, number};
use crate::diagnostic::Severity;
use crate::gate::Report;
use crate::report::listing;
use crate::report::summary::{self, Tone};
use crate::text::capitalised;
use crate::workspace::{FailOn, Outcome};

pub fn sentence(report: &Report) -> String {
    let summary = &report.summary;
    let files = summary.files - summary.skipped;
    let need = if summary.failed == 1 { "needs" } else { "need" };
    let [failed, unreadable] = [summary.failed, summary.unreadable].map(number);
    let all = counted(files, "file");
    match (summary.unreadable, summary.failed, report.outcome()) {
        (1, _, _) if files == 1 => "The file could not be checked".to_owned(),
        (1.., 0, _) => format!("{unreadable} of {all} could not be checked"),
        (1.., _, _) => {
            format!("{unreadable} of {all} could not be checked, and {failed} {need} mending")
        }
        (_, 1, _) if files == 1 => "The file needs mending".to_owned(),
        (_, 1.., _) => format!("{failed} of {all} {need} mending"),
        (_, _, Outcome::Incomplete) if report.checked_nothing() => {
            "No file has a TEI header".to_owned()
        }
        (_, _, Outcome::Incomplete) => "The check could not be done in full".to_owned(),
        (_, _, Outcome::Failed) => "The check failed, though no file did".to_owned(),
        _ if files == 0 => "There was no file to check".to_owned(),
        _ if files == 1 => "The file passes".to_owned(),
        _ if files == 2 => "Both files pass".to_owned(),
        _ => format!("All {all} pass"),
    }
}

pub fn section(report: &Report) -> Markup {
    let summary = &report.summary;
    let tone = match summary::tone(report) {
        Tone::Good => "good",
        Tone::NotGated => "open",
        Tone::Bad => "bad",
    };
    let parts = [
        ("good", summary.passed),
        ("error", summary.failed),
        ("unread", summary.unreadable),
    ];
    html! {
        section class={ "verdict " (tone) } {
            p.outcome { (summary::headline(report)) }
            h1 { (sentence(report)) }
            p { (circumstances(report)) }
            @for entry in listing::of_run(report) {
                @let severity = entry.severity.to_string();
                p.remark { (badge(&severity, &severity)) " " (capitalised(&entry.message)) "." }
            }
            @if summary.files > summary.skipped {
                (bar(&parts, summary.files - summary.skipped))
                (figures(report))
            }
        }
    }
}

/// What was checked against what, and with which settings.
fn circumstances(report: &Report) -> Markup {
    let by_path = report.files.iter().any(|file| !file.profiles.is_empty());
    html! {
        (counted(report.summary.headers, "header")) " checked against "
        span id="standard" {
            @for (index, profile) in report.judging_profiles().enumerate() {
                @if index > 0 { (if by_path { " or " } else { " and " }) }
                @let name = html! {
                    (profile.name) @if let Some(version) = &profile.version { " " (version) }
                };
                @if let Some(title) = &profile.title { b { (title) } " (" (name) ")" } @else { b { (name) } }
            }
            @if report.judging_profiles().next().is_none() { "no profile" }
            "."
            @match report.fail_on {
                FailOn::Error => {}
                FailOn::Warning => { " In this run a warning fails a file too." }
                FailOn::Note => { " In this run a warning or a note fails a file too." }
                FailOn::Never => { " This run was told to fail only on files that are not XML." }
            }
            @if report.partial { " The check is partial: reading stopped after the headers." }
        }
    }
}

fn figures(report: &Report) -> Markup {
    let summary = &report.summary;
    let advice = |severity, otherwise| match report.fail_on.covers(severity) {
        true => "must be mended",
        false => otherwise,
    };
    let figure = |class, count, noun, meaning| {
        let class = if count == 0 { "none" } else { class };
        html! { li class=(class) { b { (counted(count, noun)) } " " (meaning) } }
    };
    html! {
        ul.figures {
            (figure("good", summary.passed, "file", "passed"))
            (figure("error", summary.errors, "error", "must be mended"))
            (figure("warning", summary.warnings, "warning", advice(Severity::Warning, "should be mended")))
            (figure("note", summary.notes, "note", advice(Severity::Note, "for you to judge")))
            @if summary.suppressed > 0 { (figure("aside", summary.suppressed, "finding", "set aside")) }
        }
    }
}

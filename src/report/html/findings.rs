//! The section of findings: the filters, the data, and a short list for readers without scripts.

use maud::{Markup, PreEscaped, html};

use super::page::badge;
use super::{Section, counted, data};
use crate::diagnostic::Severity;
use crate::gate::Report;
use crate::report::causes::{self, Cause};
use crate::report::fix_preview::Tool;
use crate::report::partners::Partners;
use crate::report::{Detail, folders, listing};
use crate::workspace::Status;

const MAX_WITHOUT_SCRIPT: usize = 200;

pub(super) fn section(
    report: &Report,
    detail: Detail,
    partners: &Partners<'_>,
    causes: &[Cause<'_>],
    tool: Tool,
) -> Option<Section> {
    (!report.files.is_empty()).then(|| Section {
        id: "findings",
        heading: "Findings",
        content: html! {
            (filters(report, detail, partners))
            div id="files" {
                @if causes::is_long(report, detail) { (short_list_of_causes(report, detail, causes)) }
                @else { (short_list(report, detail)) }
            }
            script id="data" type="application/json" { (PreEscaped(data::json(report, partners, causes, tool))) }
        },
    })
}

/// Hidden until the script has started.
fn filters(report: &Report, detail: Detail, partners: &Partners<'_>) -> Markup {
    let summary = &report.summary;
    let without_findings = report.files.iter().filter(|it| it.findings.is_empty());
    let (unread, clean): (Vec<_>, Vec<_>) =
        without_findings.partition(|it| it.status == Status::Error);
    let errors = summary.errors + unread.len();
    // A milder kind is on from the start where the list would otherwise be empty.
    let serious = errors + summary.warnings;
    let shows_notes = serious == 0 || detail.shows(Severity::Note, report);
    let shows_rest = serious + summary.notes == 0;
    let kinds = [
        ("error", "Errors", errors, true),
        ("warning", "Warnings", summary.warnings, true),
        ("note", "Notes", summary.notes, shows_notes),
        ("aside", "Set aside", summary.suppressed, shows_rest),
        ("clean", "Files without findings", clean.len(), shows_rest),
    ];
    html! {
        form id="filters" role="search" autocomplete="off" hidden {
            label.field {
                "Search " input type="search" name="search" placeholder="File name, message or text";
            }
            label.field { "Rule " select name="rule" { option value="" { "All rules" } } }
            label.field hidden[partners.names.len() < 2] {
                "Folder " select name="folder" {
                    option value="" { "All folders" }
                    @for name in &partners.names { option value=(name) { (folders::label(name)) } }
                }
            }
            label.field.narrow {
                "List by " select name="by" {
                    option value="file" { "File" }
                    option value="cause" selected[causes::is_long(report, detail)] { "Cause" }
                }
            }
            fieldset {
                legend { "Show" }
                @for (value, label, _, is_on) in kinds.into_iter().filter(|kind| kind.2 > 0) {
                    label {
                        input type="checkbox" name="show" value=(value) checked[is_on];
                        " " (label) " " small {}
                    }
                }
                button type="button" id="clear" { "Clear filters" }
            }
        }
        p id="chosen-cause" hidden {}
        p.quiet id="status" role="status" {}
    }
}

/// Mail programs and some CI services show a page without running its script.
fn short_list(report: &Report, detail: Detail) -> Markup {
    let entries = listing::shown(report, detail);
    let (listed, rest) = entries.split_at(entries.len().min(MAX_WITHOUT_SCRIPT));
    html! {
        ul.short {
            @for entry in listed {
                @if let Some(at) = &entry.location {
                    @let severity = entry.severity.to_string();
                    li {
                        (badge(&severity, &severity)) " " b { (at.file) } ", line " (at.line) ": "
                        (entry.message) " " code { (entry.rule) }
                    }
                }
            }
        }
        p.quiet {
            "Open this file in a browser, with JavaScript on, for "
            @if !rest.is_empty() { "the rest (" (listing::severity_counts(rest)) "), " }
            "the excerpts, the help and the search."
        }
    }
}

/// The same for a long run.
fn short_list_of_causes(report: &Report, detail: Detail, causes: &[Cause<'_>]) -> Markup {
    let shown = Vec::from_iter(causes.iter().filter(|it| it.is_shown(detail, report)));
    let (listed, rest) = shown.split_at(shown.len().min(MAX_WITHOUT_SCRIPT));
    html! {
        ul.short {
            @for cause in listed {
                @let (severity, at) = (cause.severity.to_string(), cause.example().location_or_folder());
                li {
                    (badge(&severity, &severity)) " " (cause.summary) " " code { (cause.rule) } br;
                    small { "Found " (cause.frequency()) ", first in " (at.file) ", line " (at.line) "." }
                }
            }
        }
        p.quiet {
            "Open this file in a browser, with JavaScript on, for "
            @if !rest.is_empty() { (counted(rest.len(), "more cause")) ", " }
            "every place, the excerpts, the help and the search."
        }
    }
}

//! The sections that speak of rules and of the run: the chart, the checklist, what was not checked.

use maud::html;

use super::page::badge;
use super::{Section, bar, counted, filter_link, number};
use crate::diagnostic::{Level, RuleInfo};
use crate::gate::{Report, WaiverUse};
use crate::report::Detail;
use crate::report::causes::Cause;
use crate::report::fix_preview::Tool;
use crate::text::capitalised;

const MAX_BARS: usize = 10;

/// `causes` are all those of the run: the script knows each by its index.
pub(super) fn chart(
    report: &Report,
    detail: Detail,
    causes: &[Cause<'_>],
    tool: Tool,
) -> Option<Section> {
    let visible = causes
        .iter()
        .enumerate()
        .filter(|(_, it)| it.is_shown(detail, report));
    let visible = Vec::from_iter(visible);
    let (shown, rest) = visible.split_at(visible.len().min(MAX_BARS));
    let longest = shown.iter().map(|(_, it)| it.files).max()?;
    let content = html! {
        p.quiet { "Errors come first. The longer the bar, the more files have the fault." }
        ol.chart {
            @for (index, cause) in shown {
                @let severity = cause.severity.to_string();
                li {
                    span {
                        a href=(filter_link(&[("cause", &(index + 1).to_string())])) { (cause.summary) } " "
                        small {
                            code { (cause.rule) }
                            @if let Some((command, share)) = cause.repairs() {
                                " · " @if tool == Tool::Command { code { (command) } } @else { "the checker page" }
                                " mends " (share)
                            }
                        }
                    }
                    (bar(&[(&severity, cause.files)], longest))
                    span {
                        b { (counted(cause.files, "file")) } " "
                        small { (counted(cause.findings, &severity)) }
                    }
                }
            }
        }
        @if !rest.is_empty() {
            p.quiet { "And " a href=(filter_link(&[("by", "cause")])) { (counted(rest.len(), "more cause")) } "." }
        }
    };
    Some(Section {
        id: "faults",
        heading: "Commonest faults",
        content,
    })
}

/// The baseline and the waivers.
pub(super) fn suppressions(report: &Report) -> Option<Section> {
    let content = html! {
        @if let Some(baseline) = &report.baseline {
            p {
                "The baseline " code { (baseline.path) } " sets aside "
                (counted(baseline.findings, "finding")) ", known from before."
            }
        }
        @if !report.waivers.is_empty() {
            div.scroll tabindex="0" role="group" aria-label="Waivers" { table {
                thead { tr {
                    @for heading in ["Rule waived", "Files", "Reason", "Until", "Findings"] { th { (heading) } }
                } }
                tbody {
                    @for WaiverUse { waiver, findings } in &report.waivers {
                        @let paths = waiver.paths.join(", ");
                        tr {
                            td { code { (waiver.rule) } }
                            td { @if paths.is_empty() { "all" } @else { (paths) } }
                            td { (waiver.reason.trim_end().replace('\n', " ")) }
                            td {
                                (waiver.expires.as_deref().unwrap_or("no date"))
                                @if waiver.expired { " " (badge("error", "expired")) }
                            }
                            td { (number(*findings)) }
                        }
                    }
                }
            } }
        }
    };
    (!content.0.is_empty()).then_some(Section {
        id: "set-aside",
        heading: "Set aside",
        content,
    })
}

pub fn checklist(report: &Report) -> Option<Section> {
    let is_manual = |rule: &&RuleInfo| rule.level == Level::Manual;
    let rules: Vec<_> = report.rules.iter().filter(is_manual).collect();
    (!rules.is_empty()).then(|| Section {
        id: "checklist",
        heading: "To check by hand",
        content: html! {
            p.quiet {
                "No program can judge these rules, so the verdict says nothing of them. "
                "Your ticks are printed, but not saved."
            }
            ul.checklist {
                @for rule in rules {
                    @let id = rule.id.as_str();
                    li {
                        label { input type="checkbox"; " " b { (rule.title.as_deref().unwrap_or(id)) } }
                        @if let Some(help) = &rule.help { p { (help.trim_end().replace('\n', " ")) } }
                        p.quiet { @if let Some(source) = &rule.source { (source) " · " } code { (id) } }
                    }
                }
            }
        },
    })
}

pub fn not_checked(report: &Report) -> Option<Section> {
    (!report.not_checked.is_empty()).then(|| Section {
        id: "not-checked",
        heading: "Not checked",
        content: html! { ul { @for line in &report.not_checked { li { (capitalised(line)) "." } } } },
    })
}

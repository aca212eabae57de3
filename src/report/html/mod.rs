//! The report as one page. All but the findings is plain markup; those travel as data, of which
//! the script draws a screenful at a time.

mod data;
mod findings;
pub(super) mod overview;
pub mod page;
mod partners;
pub(super) mod verdict;

use maud::{Markup, html};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::fix_preview::Tool;
use super::partners::{Addressee, Partners};
use super::{Detail, causes, summary, terminal};
use crate::gate::Report;

/// A part of the page, with its entry in the table of contents.
pub(super) struct Section {
    id: &'static str,
    pub heading: &'static str,
    pub content: Markup,
}

pub(super) fn render(
    report: &Report,
    detail: Detail,
    addressee: Option<Addressee<'_>>,
    tool: Tool,
) -> String {
    let tallies = summary::tallies(report, detail);
    let partners = Partners::of(report);
    let causes = causes::all(report);
    let addressee = addressee.map(|it| format!(" {it}")).unwrap_or_default();
    let sections = [
        overview::chart(report, detail, &causes, tool),
        partners::table(&partners, report, &tallies),
        findings::section(report, detail, &partners, &causes, tool),
        overview::suppressions(report),
        overview::checklist(report),
        overview::not_checked(report),
    ];
    let sections: Vec<_> = sections.into_iter().flatten().collect();
    let body = html! {
        main {
            p.masthead { "Report on TEI headers" (addressee) }
            (verdict::section(report))
            div id="folder-verdict" {}
            nav aria-label="Contents" {
                @for section in &sections { a href={ "#" (section.id) } { (section.heading) } " " }
            }
            @for section in &sections {
                section id=(section.id) { h2 tabindex="-1" { (section.heading) } (section.content) }
            }
            footer {
                "Written by teiproof " (report.teiproof) ". "
                "This page is one file: it loads nothing and sends nothing."
            }
        }
    };
    let headline = summary::headline(report);
    let title = format!("{headline}{addressee}: {}", verdict::sentence(report));
    let script = (!report.files.is_empty()).then_some(include_str!("report.js"));
    page::render(&title, body, include_str!("report.css"), script)
}

/// With its thousands apart: `12,345`.
pub(super) fn number(count: usize) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", number(count / 1000), count % 1000),
    }
}

/// `1 file`, `1,200 files`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", number(count))
}

/// A name that a line may end in after `_` or `.`, and so need not end in mid-word.
pub(super) fn breakable(name: &str) -> Markup {
    html! {
        @for (index, piece) in name.split_inclusive(['_', '.']).enumerate() {
            @if index > 0 { wbr; }
            (piece)
        }
    }
}

/// A bar of parts, each a class and a count, on a track that stands for `whole`.
pub(super) fn bar(parts: &[(&str, usize)], whole: usize) -> Markup {
    let mut end = 0;
    let rectangles = parts
        .iter()
        .filter(|part| part.1 > 0)
        .map(|&(class, count)| {
            end += count;
            html! { rect class=(class) x=(end - count) width=(count) height="1" {} }
        });
    html! {
        svg.bar viewBox={ "0 0 " (whole.max(1)) " 1" } preserveAspectRatio="none" aria-hidden="true" {
            @for rectangle in rectangles { (rectangle) }
        }
    }
}

/// An address within the page, from which the script sets the filters.
fn filter_link(filters: &[(&str, &str)]) -> String {
    let pairs = filters.iter().map(|(name, value)| {
        // The script compares it with texts that are plain too.
        let value = terminal::plain(value);
        let value = utf8_percent_encode(&value, NON_ALPHANUMERIC);
        format!("{name}={value}")
    });
    format!("#findings?{}", pairs.collect::<Vec<_>>().join("&"))
}

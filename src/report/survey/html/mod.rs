//! A survey as one page. The overview is plain markup; the paths and their values travel as data,
//! which the script draws on request.

mod data;

use maud::{Markup, PreEscaped, html};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::listing::{Listing, percent, remark};
use crate::report::html::{bar, counted, number, page};
use crate::report::terminal::plain;
use crate::survey::{Remark, Scope, Subject, Value};
use crate::text::shortened;

/// Entries of a section that are shown at once, and that are on the page at all.
const OPEN_ENTRIES: usize = 6;
const MAX_ENTRIES: usize = 200;
/// Values of one entry.
const MAX_VALUES: usize = 12;
/// Characters of a value in the overview.
const MAX_LENGTH: usize = 300;
/// The size of the table that compares folders.
const MAX_FOLDERS: usize = 200;
const MAX_DIFFERENCES: usize = 10;

pub(super) fn render(listing: &Listing<'_>) -> String {
    let overview = &listing.overview;
    let sections = [
        (
            "template",
            "Template text",
            remarks(
                listing,
                &overview.template_text,
                "Words that a template left for someone to replace.",
            ),
        ),
        (
            "variants",
            "Variants",
            remarks(
                listing,
                &overview.variants,
                "Spellings that seem to mean the same. The usual one comes first.",
            ),
        ),
        (
            "formats",
            "Format breaks",
            remarks(
                listing,
                &overview.format_breaks,
                "Values that are not written like the rest.",
            ),
        ),
        ("rare", "Rare paths", rare_paths(listing)),
        ("coverage", "Coverage", coverage(listing)),
        ("folders", "Folders", folders(listing)),
        ("explore", "All paths and values", Some(explorer(listing))),
    ];
    let sections: Vec<_> = (sections.into_iter())
        .filter_map(|(id, heading, content)| Some((id, heading, content?)))
        .collect();
    let title = format!(
        "{} in {}",
        counted(listing.headers(), "header"),
        counted(listing.files(), "file")
    );
    let body = html! {
        main {
            p.masthead { "Survey of TEI headers" }
            (summary(listing, &title))
            nav aria-label="Contents" {
                @for (id, heading, _) in &sections { a href={ "#" (id) } { (heading) } " " }
            }
            @for (id, heading, content) in &sections {
                section id=(id) { h2 tabindex="-1" { (heading) } (content) }
            }
            footer { "Written by teiproof. This page is one file: it loads nothing and sends nothing." }
        }
    };
    let title = format!("Survey of {title}");
    page::render(
        &title,
        body,
        include_str!("survey.css"),
        Some(include_str!("survey.js")),
    )
}

fn summary(listing: &Listing<'_>, title: &str) -> Markup {
    html! {
        header.verdict.note {
            h1 { (title) }
            ul.figures {
                @for (count, noun) in listing.figures() {
                    li class=(if count == 0 { "good" } else { "warning" }) {
                        b { (number(count)) } (noun) @if count != 1 { "s" }
                    }
                }
            }
            p.quiet { "Not surveyed: " (listing.not_surveyed.join("; ")) "." }
        }
    }
}

fn remarks(listing: &Listing<'_>, remarks: &[Remark<'_>], lead: &str) -> Option<Markup> {
    let entry = |Remark { subject, values }: &Remark<'_>| {
        html! {
            li {
                (subject_link(subject))
                ul.spellings {
                    @for value in values.iter().take(MAX_VALUES) { (spelling(listing, subject, value)) }
                    @if values.len() > MAX_VALUES {
                        li.quiet { span {} span { "and " (number(values.len() - MAX_VALUES)) " more" } }
                    }
                }
            }
        }
    };
    entries(remarks, lead, entry)
}

fn spelling(listing: &Listing<'_>, subject: &Subject, value: &Value) -> Markup {
    html! {
        li {
            span.count { (number(value.count)) }
            span {
                a href=(address(subject, Some(value))) { bdi { (shortened(&value.text, MAX_LENGTH)) } } " "
                small {
                    @if let Some(remark) = remark(subject, value).filter(|_| !value.is_template) { (remark) " · " }
                    (listing.first_place(&value.places))
                }
            }
        }
    }
}

fn rare_paths(listing: &Listing<'_>) -> Option<Markup> {
    let entry = |subject: &&Subject| {
        html! {
            li {
                (subject_link(subject)) " "
                small { (counted(subject.headers(), "header")) " · " (listing.first_place(&subject.places)) }
            }
        }
    };
    entries(
        &listing.overview.rare_paths,
        "Elements and attributes that very few headers have in this place.",
        entry,
    )
}

/// The first few, and more behind a fold.
fn entries<T>(all: &[T], lead: &str, entry: impl Fn(&T) -> Markup) -> Option<Markup> {
    let (open, folded) = all[..all.len().min(MAX_ENTRIES)].split_at(all.len().min(OPEN_ENTRIES));
    (!all.is_empty()).then(|| {
        html! {
            p.quiet { (lead) }
            ul.card { @for it in open { (entry(it)) } }
            @if !folded.is_empty() {
                details {
                    summary { (number(all.len() - open.len())) " more" }
                    ul.card { @for it in folded { (entry(it)) } }
                    @if all.len() > MAX_ENTRIES {
                        p.quiet { "These are the first " (MAX_ENTRIES) ". The others are marked under “All paths and values”." }
                    }
                }
            }
        }
    })
}

/// The upper levels of the header, each with a bar for the headers that have it.
fn coverage(listing: &Listing<'_>) -> Option<Markup> {
    let is_shown = |it: &&Subject| it.depth() <= 3 && !it.is_rare && !it.name().starts_with('@');
    let subjects: Vec<_> = listing
        .survey
        .subjects_in(Scope::Path)
        .filter(is_shown)
        .collect();
    (!subjects.is_empty()).then(|| {
        html! {
            p.quiet { "How many headers have each of the main parts." }
            ul.card.chart {
                @for subject in subjects.iter().take(MAX_ENTRIES) {
                    li.row {
                        a class={ "depth-" (subject.depth()) } href=(address(subject, None)) { code { (subject.name()) } }
                        (bar(&[("note", subject.headers())], listing.headers()))
                        span.count { (number(subject.headers())) " " small { (percent(subject.headers(), listing.headers())) "%" } }
                    }
                }
            }
        }
    })
}

fn folders(listing: &Listing<'_>) -> Option<Markup> {
    let differences = listing
        .has_folders()
        .then(|| listing.differences(MAX_DIFFERENCES))?;
    let suspects = listing.suspects_by_folder();
    let tone = |share| match share {
        0 => "none",
        100 => "good",
        _ => "warning",
    };
    Some(html! {
        p.quiet { "How many headers of each folder have something to mend, and what share of them has the parts on which folders differ most." }
        div.scroll tabindex="0" {
            table.folders {
                thead { tr {
                    th scope="col" { "Folder" }
                    @for heading in ["Headers", "Template text", "Variants", "Format breaks"] {
                        th.turned scope="col" { span { (heading) } }
                    }
                    @for (subject, _) in &differences {
                        th.turned scope="col" { span { a href=(address(subject, None)) title=(subject.path) { code { (last_steps(subject)) } } } }
                    }
                } }
                tbody {
                    @for (index, folder) in listing.folders.iter().enumerate().take(MAX_FOLDERS) {
                        tr {
                            th scope="row" { (folder.name) }
                            td { (number(folder.headers)) }
                            @for counts in &suspects { td { (number(counts[index])) } }
                            @for (_, shares) in &differences { td class={ "share " (tone(shares[index])) } { (shares[index]) "%" } }
                        }
                    }
                }
            }
        }
        @if listing.folders.len() > MAX_FOLDERS {
            p.quiet { "These are the first " (MAX_FOLDERS) " of " (counted(listing.folders.len(), "folder")) "." }
        }
    })
}

fn last_steps(subject: &Subject) -> &str {
    let start = subject
        .path
        .rmatch_indices('/')
        .nth(1)
        .map_or(0, |(at, _)| at + 1);
    &subject.path[start..]
}

/// The form is hidden until the script has started.
fn explorer(listing: &Listing<'_>) -> Markup {
    html! {
        p.quiet id="no-script" { "This part needs the page's script. Save the page, and open it in a browser." }
        form id="filters" hidden {
            label.field { "Search paths and values" input type="search" name="search"; }
            label.field {
                "Show"
                select name="scope" {
                    option value="path" { "Paths" }
                    option value="name" { "Names, wherever they stand" }
                    option value="identifier" { "Identifiers, by type" }
                }
            }
            label.field hidden[!listing.has_folders()] {
                "Folder"
                select name="folder" {
                    option value="" { "All" }
                    @for (index, folder) in listing.folders.iter().enumerate() { option value=(index) { (folder.name) } }
                }
            }
            label.tick { input type="checkbox" name="marked"; " Only what is pointed out" }
        }
        p.quiet id="status" role="status" {}
        div id="subjects" {}
        script id="data" type="application/json" { (PreEscaped(data::json(listing))) }
    }
}

fn subject_link(subject: &Subject) -> Markup {
    html! {
        a href=(address(subject, None)) { code {
            @for (index, step) in subject.path.split('/').enumerate() { @if index > 0 { "/" wbr; } (step) }
        } }
        @if subject.scope == Scope::Name { " " small { "wherever it stands" } }
    }
}

/// An address within the page, from which the script opens the subject or the value.
fn address(subject: &Subject, value: Option<&Value>) -> String {
    let encoded = |text: &str| utf8_percent_encode(&plain(text), NON_ALPHANUMERIC).to_string();
    let value = value
        .map(|it| format!("&value={}", encoded(&it.text)))
        .unwrap_or_default();
    format!(
        "#explore?scope={}&path={}{value}",
        data::scope_word(subject.scope),
        encoded(&subject.path)
    )
}

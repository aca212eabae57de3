//! GitHub-flavoured Markdown, for a job summary.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::causes::{self, Cause};
use super::listing::ReportEntry;
use super::partners::Addressee;
use super::summary::Tone;
use super::terminal::plain;
use super::{Checkout, Detail, listing, summary};
use crate::diagnostic::Severity;
use crate::gate::Report;
use crate::text::{collapse, counted};

/// Nobody reads more on one page.
const MAX_FINDINGS: usize = 500;
/// For the findings. GitHub drops a summary of over 1 MiB.
const MAX_BYTES: usize = 800_000;
const MAX_CAUSES_IN_TABLE: usize = 10;

pub(super) fn render(
    report: &Report,
    detail: Detail,
    checkout: &Checkout,
    addressee: Option<Addressee<'_>>,
) -> String {
    let sign = match summary::tone(report) {
        Tone::Good => "✅",
        Tone::NotGated => "⚠️",
        Tone::Bad => "❌",
    };
    let mut out = format!(
        "## {sign} TEI headers{}: {}\n\n{}\n\n",
        addressee.map_or_else(String::new, |it| format!(" {}", prose(&it.to_string()))),
        summary::headline(report),
        prose(&summary::counts(report))
    );
    let causes = causes::shown(report, detail);
    out += &commonest(&causes);
    out += &match causes::is_long(report, detail) {
        true => by_cause(report, &causes, checkout),
        false => by_file(report, detail, checkout),
    };
    let not_checked = prose(&report.not_checked.join("; "));
    out + &format!("**Not checked:** {not_checked}.\n")
}

fn commonest(causes: &[Cause<'_>]) -> String {
    if causes.is_empty() {
        return String::new();
    }
    let mut out = "### Commonest faults\n\n| Severity | Fault | Rule | Findings | Files |\n|---|---|---|--:|--:|\n".to_owned();
    for cause in causes.iter().take(MAX_CAUSES_IN_TABLE) {
        let _ = writeln!(
            out,
            "| {} | {}{} | {} | {} | {} |",
            cause.severity,
            // Renderers disagree on an escaped bar inside code.
            prose(&cause.summary.replace('|', "¦")),
            repairs(cause),
            code(cause.rule),
            cause.findings,
            cause.files
        );
    }
    if let Some(more @ 1..) = causes.len().checked_sub(MAX_CAUSES_IN_TABLE) {
        let _ = writeln!(out, "\nAnd {}.", counted(more, "more cause"));
    }
    out + "\n"
}

/// The end of a sentence about a cause.
fn repairs(cause: &Cause<'_>) -> String {
    let clause = |(command, share)| format!("; `{command}` mends {share}");
    cause.repairs().map(clause).unwrap_or_default()
}

fn by_cause(report: &Report, causes: &[Cause<'_>], checkout: &Checkout) -> String {
    let mut out = "### Findings by cause\n\n".to_owned();
    out.extend(listing::of_run(report).iter().map(item));
    let (commonest, rarer) = causes::commonest_of_each_rule(causes);
    let mut listed = 0;
    for cause in commonest.iter().take(MAX_FINDINGS) {
        let text = cause_item(cause, checkout);
        if out.len() + text.len() > MAX_BYTES {
            break;
        }
        out += &text;
        listed += 1;
    }
    for rest in rarer {
        let _ = writeln!(
            out,
            "- Not shown of {}: {}.",
            code(rest.rule),
            rest.counts()
        );
    }
    if listed < commonest.len() {
        let members = commonest[listed..].iter().flat_map(|it| &it.members);
        let counts = listing::severity_counts(&Vec::from_iter(members.map(|it| it.entry())));
        let _ = writeln!(out, "- Left out for lack of room: {counts}.");
    }
    out + "\nEach cause is shown once. The `html`, `csv` and `json` reports have every finding.\n\n"
}

fn cause_item(cause: &Cause<'_>, checkout: &Checkout) -> String {
    let example = cause.example();
    let mut out = format!(
        "- {}: {} ({})\n  - Found {}{}.\n",
        label(cause.severity),
        prose(&cause.summary),
        code(cause.rule),
        cause.frequency(),
        repairs(cause),
    );
    for entry in std::iter::once(example.clone()).chain(cause.further_places()) {
        out += &format!(
            "  - {}",
            code(&checkout.path(&entry.location_or_folder().file))
        );
        if let Some(finding) = entry.finding() {
            let _ = write!(out, ", line {}", finding.location.line);
        }
        if entry.message != cause.summary {
            let _ = write!(out, ": {}", prose(&entry.message));
        }
        out.push('\n');
    }
    if let Some(help) = example.help {
        let _ = writeln!(out, "  - How to mend: {}", prose(&collapse(help)));
    }
    out
}

fn by_file(report: &Report, detail: Detail, checkout: &Checkout) -> String {
    let mut entries = listing::shown(report, detail);
    if entries.is_empty() {
        return String::new();
    }
    // However many findings there are, they must not crowd out the remarks on the run.
    entries.sort_by_key(|entry| entry.location.is_some());
    // By their first entry, so that the file with the gravest comes first.
    let mut files: BTreeMap<Option<&str>, (usize, String)> = BTreeMap::new();
    let (mut listed, mut bytes) = (0, 0);
    for entry in entries.iter().take(MAX_FINDINGS) {
        let file = entry.location.as_ref().map(|at| &*at.file);
        let heading = match file {
            _ if files.contains_key(&file) => String::new(),
            Some(file) => format!("\n#### {}\n\n", code(&checkout.path(file))),
            None => "\n".to_owned(),
        };
        let text = heading + &item(entry);
        bytes += text.len();
        if bytes > MAX_BYTES {
            break;
        }
        files.entry(file).or_insert((listed, String::new())).1 += &text;
        listed += 1;
    }
    let mut files: Vec<_> = files.into_iter().collect();
    files.sort_by_key(|(file, (first, _))| (file.is_some(), *first));
    let mut out = "### Findings\n".to_owned();
    out.extend(files.into_iter().map(|(_, (_, text))| text));
    if listed < entries.len() {
        let _ = writeln!(
            out,
            "\n**Only the {listed} gravest are listed.** Left out: {}. The `html` and `json` reports have them all.",
            listing::severity_counts(&entries[listed..])
        );
    }
    out + "\n"
}

fn label(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "**Error**",
        Severity::Warning => "Warning",
        Severity::Note => "Note",
    }
}

fn item(entry: &ReportEntry<'_>) -> String {
    let severity = label(entry.severity);
    let line = entry.finding().map(|finding| finding.location.line);
    let line = line.map(|line| format!(", line {line}"));
    format!(
        "- {severity}{}: {} ({})\n",
        line.unwrap_or_default(),
        prose(&entry.message),
        code(entry.rule)
    )
}

/// Text in which every word that could mean something is set as code. A backslash would not do:
/// GitHub finds mentions, references, addresses and emoji after it has read the Markdown.
fn prose(text: &str) -> String {
    let is_harmless = |word: &str| {
        let word = word.trim_end_matches(':');
        word.chars()
            .all(|c| c.is_alphanumeric() || "\"'(),;?.-…¦".contains(c))
            && !word.to_ascii_lowercase().contains("www.")
    };
    let text = plain(text);
    let words: Vec<_> = text.split_whitespace().collect();
    let runs = words.chunk_by(|a, b| is_harmless(a) == is_harmless(b));
    let runs = runs.map(|run| {
        let text = run.join(" ");
        if is_harmless(run[0]) {
            return text;
        }
        let marked = text.trim_end_matches([',', ';', '.', '?', ':']);
        code(marked) + &text[marked.len()..]
    });
    runs.collect::<Vec<_>>().join(" ")
}

/// A code span, in more backticks than the text has in a row.
pub(super) fn code(text: &str) -> String {
    let text = plain(text);
    let longest = longest_backtick_run(&text);
    let fence = "`".repeat(longest + 1);
    let padding = if longest > 0 { " " } else { "" };
    format!("{fence}{padding}{text}{padding}{fence}")
}

pub(super) fn longest_backtick_run(text: &str) -> usize {
    text.split(|it| it != '`').map(str::len).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::prose;

    #[test]
    fn whatever_could_be_markup_is_set_as_code() {
        for (text, written) in [
            ("It is \"plain\": so, why?", "It is \"plain\": so, why?"),
            ("@id of <a b=\"c\">; x", "`@id` of `<a b=\"c\">`; x"),
            ("see #12 or :smile: now", "see `#12` or `:smile`: now"),
            ("**a** [b](c) www.d.example", "`**a** [b](c) www.d.example`"),
            ("`a`` b\n# c", "``` `a`` b␊# ``` c"),
        ] {
            assert_eq!(prose(text), written);
        }
    }
}

//! What `fix` has done, and what is left.

use std::hash::Hash;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::terminal;
use super::terminal::{BAD, BOLD, DIM, GOOD, paint, plain};
use crate::diagnostic::Safety;
use crate::fix::{DroppedRepair, FixOptions, RepairSummary, Revision, ValueMap};
use crate::gate::Report;
use crate::source::path_text;
use crate::text::counted;

/// Different fixes listed for one file.
const MAX_LISTED: usize = 20;

/// Whether the files were written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FixMode<'a> {
    Written,
    Shown,
    Copied { folder: &'a Path, count: usize },
}

/// A line for each kind of fix in each file.
pub fn made(revisions: &[Revision]) -> String {
    let mut text = String::new();
    for revision in revisions {
        let path = paint(BOLD, terminal::path(&path_text(&revision.path)));
        let kinds = tally(&revision.repairs);
        for (repair, times) in kinds.iter().take(MAX_LISTED) {
            let times = repeated(*times);
            text += &format!("{path}: {}{times} {}\n", plain(&repair.title), rule(repair));
        }
        let more: usize = kinds.iter().skip(MAX_LISTED).map(|it| it.1).sum();
        if more > 0 {
            text += &format!("{path}: and {more} more\n");
        }
    }
    text
}

/// A fixed file is a new file, so the other names of the old one keep its text.
pub fn parted_links(revision: &Revision, links: u64, mode: FixMode<'_>) -> String {
    let path = paint(BOLD, terminal::path(&path_text(&revision.path)));
    let verb = match mode {
        FixMode::Shown => "would be",
        _ => "is now",
    };
    let links = counted(links as usize, "other hard link");
    format!("{path}: {verb} parted from {links}, where the old text stays")
}

fn rule(repair: &RepairSummary) -> String {
    paint(DIM, format!("[{}]", plain(repair.rule.as_str())))
}

fn repeated(times: usize) -> String {
    match times {
        1 => String::new(),
        _ => format!(" ({times} times)"),
    }
}

/// In the order in which each first comes.
fn tally<T: Eq + Hash>(items: &[T]) -> Vec<(&T, usize)> {
    let (mut kinds, mut indexes) = (Vec::<(&T, usize)>::new(), FxHashMap::default());
    for item in items {
        let index = *indexes.entry(item).or_insert(kinds.len());
        match kinds.get_mut(index) {
            Some((_, times)) => *times += 1,
            None => kinds.push((item, 1)),
        }
    }
    kinds
}

/// A line for each kind of repair that was not made, with the reason.
pub fn dropped(all: &[DroppedRepair]) -> String {
    let line = |(dropped, times): (&DroppedRepair, usize)| {
        let path = paint(BOLD, terminal::path(&path_text(&dropped.path)));
        let (title, reason) = (plain(&dropped.repair.title), plain(&dropped.reason));
        format!(
            "{path}: did not {title}{}, because {reason}\n",
            repeated(times)
        )
    };
    tally(all).into_iter().map(line).collect()
}

/// A line for each row of the table that has done nothing.
pub fn unused_rows(map: &ValueMap) -> String {
    let name = paint(BOLD, terminal::path(map.name()));
    let mut text = String::new();
    for row in map.idle_rows() {
        let (line, path) = (row.line, plain(&row.path));
        let value = row
            .value
            .map(|it| format!("\"{}\" at ", plain(it)))
            .unwrap_or_default();
        text += &format!("{name}:{line}: this row matches nothing: no header has {value}{path}\n");
    }
    if map.undecided() > 0 {
        let rows = counted(map.undecided(), "row");
        text += &format!("{name}: passed over {rows} with nothing under `to`\n");
    }
    text
}

/// `report` is of the files as they now stand, or of their copies.
pub fn summary(
    revisions: &[Revision],
    mode: FixMode<'_>,
    options: FixOptions<'_>,
    report: &Report,
) -> String {
    let repairs = counted(revisions.iter().map(|it| it.repairs.len()).sum(), "repair");
    let files = counted(revisions.len(), "file");
    let mut text = match mode {
        FixMode::Copied { folder, count } => {
            let (copies, folder) = (counted(count, "file"), path_text(folder));
            let folder = terminal::path(&folder);
            format!(
                "Copied {copies} to {folder}, and made {repairs} in {} of them.\n",
                revisions.len()
            )
        }
        _ if revisions.is_empty() => "No file was changed.\n".to_owned(),
        FixMode::Written => format!("Made {repairs} in {files}.\n"),
        FixMode::Shown => format!("Would make {repairs} in {files}.\n"),
    };
    let left = &report.summary;
    let counts = [(left.errors, "error"), (left.warnings, "warning")];
    if (mode != FixMode::Shown || revisions.is_empty()) && counts.iter().any(|it| it.0 > 0) {
        let [errors, warnings] = counts.map(|(count, noun)| counted(count, noun));
        text += &format!("Left: {errors} and {warnings}, which `teiproof check` shows.\n");
    }
    let findings = report.files.iter().flat_map(|file| &file.findings);
    let repairs = findings
        .filter(|it| it.counts())
        .filter_map(|it| it.repair.as_ref());
    let count = |safety| repairs.clone().filter(|it| it.safety == safety).count();
    if options.map.is_some() {
        if count(Safety::Safe) > 0 {
            let findings = counted(count(Safety::Safe), "more finding");
            text += &format!("Without --map, `teiproof fix` may mend {findings}.\n");
        }
    } else if options.safety == Safety::Safe && count(Safety::Unsafe) > 0 {
        let findings = counted(count(Safety::Unsafe), "more finding");
        let how = match mode {
            FixMode::Copied { .. } => "`teiproof check` shows how",
            _ => "see how with --unsafe --diff",
        };
        text += &format!("--unsafe may mend {findings}; {how}.\n");
    }
    for remark in &report.remarks {
        text += &format!("{}: {}\n", remark.severity, plain(&remark.message));
    }
    text
}

/// A patch for people: in colour, and with nothing in it that a terminal would obey.
pub fn patch_for_terminal(patch: &[u8]) -> String {
    let line = |line: &str| {
        let shown = line.split('\t').map(plain).collect::<Vec<_>>().join("\t");
        match line.as_bytes() {
            [b'-', b'-', b'-', b' ', ..] | [b'+', b'+', b'+', b' ', ..] => paint(BOLD, shown),
            [b'-', ..] => paint(BAD, shown),
            [b'+', ..] => paint(GOOD, shown),
            [b'@', ..] => paint(DIM, shown),
            _ => shown,
        }
    };
    (String::from_utf8_lossy(patch)
        .lines()
        .map(|it| line(it) + "\n"))
    .collect()
}

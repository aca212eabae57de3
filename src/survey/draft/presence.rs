//! Rules for the parts that nearly every header has: one for each section of the header.

use super::examples::Fragment;
use super::rule::{DraftExample, DraftRule, DraftTest, Support, TestKind, rule_name};
use super::{AMPLE_HEADERS, Agreement, MIN_HEADERS};
use crate::diagnostic::Level;
use crate::survey::Tally;
use crate::survey::names::is_listed;
use crate::survey::observation::StepKind;
use crate::survey::tally::PathTally;

/// Who is named in the title statement varies more than the publisher does.
const HEADERS_FOR_TITLE_STATEMENT: usize = 10;

/// The built-in profiles ask for these.
const ASKED_ALREADY: &str = "fileDesc fileDesc/titleStmt fileDesc/titleStmt/title \
    fileDesc/publicationStmt fileDesc/sourceDesc";

pub(super) fn rules(tally: &Tally, agreement: Agreement) -> Vec<DraftRule> {
    let all = tally.headers.len();
    let mut usual = tally.in_tree_order();
    usual.retain(|path| {
        agreement.is_met(path.filled.len(), all)
            && headers_needed(&path.path).is_some_and(|needed| all >= needed)
            && tally.ancestry(path).all(|it| it.step.foreign.is_none())
    });
    let is_implied = |path: &PathTally| {
        let below = |other: &&PathTally| other.path.strip_prefix(&path.path).map(str::to_owned);
        let mut rests = usual.iter().filter_map(below);
        rests.any(|rest| rest.starts_with('[') || rest.starts_with('/') && path.containers > 0)
    };
    let required: Vec<_> = usual.iter().copied().filter(|it| !is_implied(it)).collect();
    let sections = required.chunk_by(|a, b| section(&a.path) == section(&b.path));
    sections.map(|paths| rule(paths, tally)).collect()
}

/// How many headers it takes to require a path. `None` for details, which would make the profile
/// long.
fn headers_needed(path: &str) -> Option<usize> {
    let steps: Vec<_> = path
        .split('/')
        .map(|step| step.split('[').next().unwrap_or(step))
        .collect();
    match steps[..] {
        _ if is_listed(ASKED_ALREADY, path) => None,
        ["fileDesc", "publicationStmt", "availability", .., "@target"]
        | [
            "fileDesc",
            "publicationStmt",
            "availability",
            "licence" | "p" | "@status",
        ]
        | ["fileDesc", "publicationStmt", "date", "@when"]
        | ["fileDesc", "sourceDesc", "msDesc", "msIdentifier", "idno"] => Some(MIN_HEADERS),
        ["profileDesc", "langUsage", "language", "@ident"] => Some(AMPLE_HEADERS),
        [.., last] if last.starts_with('@') => None,
        ["fileDesc", "publicationStmt", _] => Some(MIN_HEADERS),
        ["fileDesc", "titleStmt", _] => Some(HEADERS_FOR_TITLE_STATEMENT),
        [.., "p"] | ["revisionDesc", _, _] | ["encodingDesc", _, _] => None,
        [_] | [_, _] | [_, _, _] => Some(AMPLE_HEADERS),
        _ => None,
    }
}

/// The path to the section's parent, and the rest of the path.
fn split(path: &str) -> (&str, &str) {
    path.strip_prefix("fileDesc/")
        .map_or((".", path), |rest| ("fileDesc", rest))
}

/// A child of `fileDesc`, or else of the header.
fn section(path: &str) -> &str {
    split(path).1.split('/').next().unwrap_or_default()
}

fn rule(paths: &[&PathTally], tally: &Tally) -> DraftRule {
    let (parent, section) = (split(&paths[0].path).0, section(&paths[0].path));
    let of = tally.headers.len();
    let has_all = |header: &&u32| {
        paths
            .iter()
            .all(|it| it.filled.binary_search(header).is_ok())
    };
    let test = |path: &&PathTally| {
        let agreeing = path.filled.len();
        DraftTest {
            path: path.path.clone(),
            kind: match path.containers {
                0 => TestKind::Filled(Support { agreeing, of }),
                _ => TestKind::Present(Support { agreeing, of }),
            },
        }
    };
    let mut fragment = Fragment::default();
    for path in paths {
        let is_text = path.containers == 0 || path.step.kind == StepKind::Attribute;
        fragment.add(split(&path.path).1, if is_text { "…" } else { "" });
    }
    DraftRule {
        name: format!("{}-parts", rule_name(section)),
        level: Level::Required,
        title: format!("The header has <{section}>, with its usual parts"),
        support: Support {
            agreeing: paths[0].filled.iter().filter(has_all).count(),
            of,
        },
        comment: None,
        tests: paths.iter().map(test).collect(),
        help: "Add what is missing, as the other headers have it.".to_owned(),
        pass: DraftExample {
            parent: Some(parent.to_owned()),
            xml: fragment.to_xml(),
            other_file: None,
        },
        fail: DraftExample {
            xml: "<teiHeader/>".to_owned(),
            ..DraftExample::default()
        },
    }
}

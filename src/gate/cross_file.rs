//! What can be settled only when every file has been checked.

use std::collections::BTreeMap;
use std::path::Path;

use crate::diagnostic::{Finding, Related};
use crate::workspace::parts::{self, Part};
use crate::workspace::{FileReport, Reason, ReasonKind, Status};

/// How many of the other places that share a value one finding names.
const MAX_RELATED: usize = 3;

/// A file that another includes has been checked there, where its corpus and entities are known.
pub fn skip_parts(files: &mut [FileReport], parts: Vec<Vec<Part>>, working_folder: &Path) {
    let known = files.iter().zip(&parts);
    let wholes = parts::wholes(
        known.map(|(file, parts)| (Path::new(&file.path), file.headers > 0, &parts[..])),
        working_folder,
    );
    for (index, whole) in wholes.into_iter().enumerate() {
        if let Some(whole) = whole.filter(|_| files[index].status != Status::Error) {
            let reason = Reason::new(ReasonKind::PartOfAnother, &files[whole].path);
            files[index] = FileReport::skipped(files[index].path.clone(), reason);
        }
    }
}

/// Each holder of a shared value gets the finding, since we cannot know which of them is wrong.
/// Each claim has the index of its file.
pub fn report_shared_values(files: &mut [FileReport], claims: Vec<(usize, (String, Finding))>) {
    let mut holders: BTreeMap<_, Vec<(usize, Finding)>> = BTreeMap::new();
    let is_reported = |index: usize| files[index].status != Status::Skipped;
    for (index, (value, finding)) in claims.into_iter().filter(|it| is_reported(it.0)) {
        let holders = holders.entry((finding.rule.clone(), value)).or_default();
        if holders
            .last()
            .is_none_or(|(last, claim)| (*last, claim.header) != (index, finding.header))
        {
            holders.push((index, finding));
        }
    }
    for holders in holders.into_values().filter(|holders| holders.len() > 1) {
        for (position, (index, finding)) in holders.iter().enumerate() {
            let others = holders
                .iter()
                .enumerate()
                .filter(|(other, _)| *other != position)
                .take(MAX_RELATED);
            let related = others.map(|(_, (_, other))| Related {
                label: "also here".to_owned(),
                location: other.location.clone(),
            });
            let findings = &mut files[*index].findings;
            let order = |finding: &Finding| {
                (
                    finding.header,
                    finding.location.line,
                    finding.location.column,
                )
            };
            let at = findings
                .iter()
                .position(|other| order(other) > order(finding))
                .unwrap_or(findings.len());
            findings.insert(
                at,
                Finding {
                    related: related.collect(),
                    ..finding.clone()
                },
            );
        }
    }
}

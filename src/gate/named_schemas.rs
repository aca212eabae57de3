//! What a report says of the schemas that its files name.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::Remark;
use super::run_file::RunFile;
use crate::diagnostic::{Finding, ReadingRule, RuleId};
use crate::source::tidy;
use crate::text::counted;
use crate::workspace::xml_model::{SchemaPart, SchemaStatus, SchemaUse};
use crate::workspace::{FileReport, Status, parts};

/// The JSON report lists them all.
const MAX_NAMED: usize = 50;

/// A schema, and how many files of a run name it so.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct SchemaTally {
    #[serde(flatten)]
    pub usage: SchemaUse,
    pub files: usize,
}

/// Counts the uses of schemas, file by file.
#[derive(Default)]
pub(super) struct SchemaCounter(BTreeMap<SchemaUse, usize>);

impl SchemaCounter {
    pub fn add(&mut self, file: &FileReport, uses: Vec<SchemaUse>) {
        for usage in uses {
            // A part of another file was judged there, and is counted there.
            if file.status != Status::Skipped || !is_judging(&usage) {
                *self.0.entry(usage).or_default() += 1;
            }
        }
    }

    pub fn finish(self) -> Vec<SchemaTally> {
        let tally = |(usage, files)| SchemaTally { usage, files };
        self.0.into_iter().map(tally).collect()
    }
}

fn is_judging(usage: &SchemaUse) -> bool {
    matches!(usage.status, SchemaStatus::Applied | SchemaStatus::Default)
}

/// Each schema with what it is named as, and its files. `tallies` are in order.
fn described(tallies: &[SchemaTally]) -> impl Iterator<Item = (String, String)> {
    let is_same = |a: &SchemaTally, b: &SchemaTally| {
        (a.usage.status, &a.usage.schema, a.files) == (b.usage.status, &b.usage.schema, b.files)
    };
    tallies.chunk_by(is_same).map(|same| {
        let SchemaTally { usage, files } = &same[0];
        let part = match usage.part {
            _ if usage.status == SchemaStatus::Default => "",
            _ if same.len() > 1 => " (grammar and Schematron)",
            SchemaPart::Grammar => " (grammar)",
            SchemaPart::Schematron => " (Schematron)",
        };
        (format!("{}{part}", usage.schema), counted(*files, "file"))
    })
}

/// Which schemas judged how many files.
pub(super) fn remarks(tallies: &[SchemaTally]) -> Vec<Remark> {
    let judging = &tallies[..tallies.partition_point(|it| is_judging(&it.usage))];
    let sentences = described(judging).map(|(schema, files)| format!("{schema} judged {files}"));
    capped(sentences).into_iter().map(Remark::note).collect()
}

/// A line for each reason. Each reads on from "Not checked: ".
pub(super) fn not_checked(tallies: &[SchemaTally]) -> Vec<String> {
    let line = |alike: &[SchemaTally]| {
        let which = match alike[0].usage.status {
            SchemaStatus::Applied | SchemaStatus::Default => return None,
            SchemaStatus::NotAsked => "that the files name (see --xml-model)",
            SchemaStatus::NotTrusted => "that the files name, which a certificate never follows",
            SchemaStatus::OtherGroup => "of another group (see --xml-model-group)",
            SchemaStatus::NotCopied => "that need a local copy (run `teiproof vendor`)",
            SchemaStatus::Failed => "that could not be applied",
            SchemaStatus::NotBuiltIn => {
                "of which only the grammar is built in (run `teiproof vendor --tei`)"
            }
            SchemaStatus::NoAssertions => "that have no assertion to run",
        };
        let items = described(alike).map(|(schema, files)| format!("{schema} in {files}"));
        Some(format!("schemas {which}: {}", capped(items).join(", ")))
    };
    let by_status = tallies.chunk_by(|a, b| a.usage.status == b.usage.status);
    by_status.filter_map(line).collect()
}

fn capped(mut items: impl Iterator<Item = String>) -> Vec<String> {
    let mut first = Vec::from_iter(items.by_ref().take(MAX_NAMED));
    if let rest @ 1.. = items.count() {
        first.push(format!(
            "the JSON report lists {}",
            counted(rest, "more schema")
        ));
    }
    first
}

/// A file that another includes is checked only there. But one that names schemas which the other
/// does not stays in the run, with just the findings of those.
pub(super) fn keep_parts_with_own_schemas(files: &mut [RunFile], working_folder: &Path) {
    let is_own = |usage: &SchemaUse| {
        use SchemaStatus::*;
        matches!(usage.status, Applied | NotCopied | Failed)
    };
    if !files.iter().flat_map(|it| &it.facts.schemas).any(is_own) {
        return;
    }
    let known = files.iter().map(|RunFile { report, facts, .. }| {
        (
            Path::new(&report.path),
            report.headers > 0,
            &facts.parts[..],
        )
    });
    let wholes = parts::wholes(known, working_folder);
    let key = |path: &Path| tidy(&working_folder.join(path));
    let mut kept = BTreeSet::new();
    for (index, whole) in wholes.into_iter().enumerate() {
        let Some(whole) = whole else { continue };
        let mut own = files[index].facts.schemas.clone();
        own.retain(|it| {
            !files[whole].facts.schemas.contains(it) && it.status != SchemaStatus::Default
        });
        if own.iter().any(is_own) {
            kept.insert(key(files[index].report.path.as_ref()));
            narrow(&mut files[index], own.into());
        }
    }
    for file in files.iter_mut().filter(|_| !kept.is_empty()) {
        (file.facts.parts).retain(|part| !kept.contains(&key(&part.path)));
    }
}

fn narrow(file: &mut RunFile, schemas: Vec<SchemaUse>) {
    let is_of_schemas = |rule: &RuleId| {
        let (profile, name) = rule.as_str().split_once('/').unwrap_or_default();
        (schemas.iter()).any(|it| {
            it.profile.as_deref() == Some(profile)
                && (name == "schema") == (it.part == SchemaPart::Grammar)
        })
    };
    let is_kept = |finding: &Finding| {
        let is_at_instruction =
            (finding.xpath.as_deref()).is_some_and(|it| it.starts_with("/processing-instruction("));
        is_of_schemas(&finding.rule)
            || finding.rule == ReadingRule::Limit
            || (finding.rule == ReadingRule::Unresolved && is_at_instruction)
    };
    file.report.findings.retain(is_kept);
    file.report.omitted.retain(|it| is_of_schemas(&it.rule));
    file.facts.unlisted.retain(is_kept);
    file.facts.claims.clear();
    file.facts.counts.clear();
    file.facts.schemas = schemas.into();
}

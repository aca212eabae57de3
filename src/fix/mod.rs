//! Repairs, applied to the bytes of files.
//!
//! Nothing is written while repairs are tried: each file's changes are kept as a [`Revision`] of
//! its bytes on disk, and documents are read again through those.

mod copies;
mod map;
mod regressions;
mod revision;
mod search;
mod shared_files;
mod splice;
mod state;

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

pub use copies::Copies;
pub use map::ValueMap;
pub use revision::{Change, Revision};
use search::{FixSearch, FixedDocument};
use shared_files::SharedFiles;

use crate::diagnostic::{Edit, Error, RuleId, Safety};
use crate::source::{Input, Source, path_text};
use crate::workspace::files::{Entry, Files, Uneditable};
use crate::workspace::{Extent, Progress, Settings, Worker, Workspace, parts};

/// Over the documents that share files. A third pass seldom has anything to do.
const MAX_PASSES: usize = 10;

/// By the real paths of their files.
type Revisions = BTreeMap<PathBuf, Revision>;

/// Which repairs are made, and to what.
#[derive(Clone, Copy)]
pub struct FixOptions<'a> {
    /// The least safe repairs to make.
    pub safety: Safety,
    /// With a table, no other repair is made.
    pub map: Option<&'a ValueMap>,
    pub target: Target,
}

/// Which files get the repairs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Originals,
    Copies,
}

/// A repair that was made, or one that was not.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct RepairSummary {
    pub rule: RuleId,
    pub title: String,
}

/// A repair that could not be made, or that would have made a document worse.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct DroppedRepair {
    pub path: PathBuf,
    pub repair: RepairSummary,
    /// Reads on from "not made, because ".
    pub reason: String,
}

/// What is to become of the files of a run.
#[derive(Default)]
pub struct PlannedFixes {
    /// In the order of their paths, each file once.
    pub revisions: Vec<Revision>,
    pub dropped: Vec<DroppedRepair>,
    pub errors: Vec<Error>,
    /// For each entry, the files that it was read from.
    sources: Vec<Vec<PathBuf>>,
}

impl PlannedFixes {
    /// The workspace as it would be with the revisions made.
    pub fn revised(&self, workspace: &Workspace) -> Workspace {
        let (revisions, files) = (self.by_real_path(), workspace.files().clone());
        let mut settings = workspace.settings().clone();
        settings.access.stand_in = Some(Arc::new(move |input| revised(input, &revisions, &files)));
        Workspace::new(settings)
    }

    fn by_real_path(&self) -> Revisions {
        let all = self.revisions.iter();
        all.map(|it| (it.real_path.clone(), it.clone())).collect()
    }
}

fn revised(input: Input, revisions: &Revisions, files: &Files) -> io::Result<Input> {
    let real_path = (!revisions.is_empty()).then(|| files.real_path(&input.path));
    match real_path.and_then(|it| revisions.get(&it)) {
        Some(revision) => revision.stand_in(input),
        None => Ok(input),
    }
}

/// Finds the repairs of these files.
pub fn plan(
    workspace: &Workspace,
    entries: &[Entry],
    options: FixOptions<'_>,
    progress: Progress<'_>,
) -> PlannedFixes {
    // Only Schematron's quick fixes reach into the text.
    let Settings {
        extent, profiles, ..
    } = workspace.settings();
    let reaches_text = *extent == Extent::WholeDocument && profiles.has_schematron();
    let mut settings = Settings {
        extent: Extent::whole_if(reaches_text),
        ..workspace.settings().clone()
    };
    settings.waivers.list.retain(|waiver| !waiver.expired);
    let workspace = Workspace::new(settings);
    let mut alone = workspace.for_each_document(entries, progress, |worker, entry| {
        FixSearch::new(options, entry, &mut SharedFiles::default()).run(worker, Revisions::new())
    });
    let sources = alone
        .iter_mut()
        .map(|it| std::mem::take(&mut it.sources))
        .collect();
    // A part is mended as its whole sees it: alone, a member lacks its corpus header.
    let parts = (entries.iter().zip(&alone)).map(|(entry, it)| (&*entry.path, &it.parts));
    let are_parts = parts::included(parts, workspace.files());
    let mut documents: Vec<_> = (entries.iter().zip(alone).zip(are_parts))
        .filter_map(|(document, is_part)| (!is_part).then_some(document))
        .collect();

    let mut plan = PlannedFixes {
        revisions: settle(&mut documents, &mut workspace.worker(), options)
            .into_values()
            .collect(),
        sources,
        ..PlannedFixes::default()
    };
    let mut told = FxHashSet::default();
    for (_, mut fixed) in documents {
        // Each sharer of a part has dropped the same repairs.
        fixed.dropped.retain(|it| !told.contains(it));
        told.extend(fixed.dropped.iter().cloned());
        plan.dropped.extend(fixed.dropped);
        for error in fixed.errors {
            if !plan.errors.contains(&error) {
                plan.errors.push(error);
            }
        }
    }
    plan
}

/// The bytes of a file with the edits made, and all others as they were.
pub fn edited(source: &Source, edits: &[Edit]) -> io::Result<Vec<u8>> {
    let mut splices = splice::Splices::default();
    splices.add(edits);
    let mut revision = Revision::unchanged(&source.input, PathBuf::new())?;
    revision.amend(splices.changes(source)?);
    revision.bytes(&source.input)
}

/// Each document has been mended alone. Where a file that others read is concerned, that is
/// done again, one document after another, and with the consent of those others.
fn settle(
    documents: &mut [(&Entry, FixedDocument)],
    worker: &mut Worker,
    options: FixOptions<'_>,
) -> Revisions {
    let mut shared_files = SharedFiles::default();
    for (entry, fixed) in &*documents {
        shared_files.add(entry, fixed.read.clone());
    }

    let made = |all: &Revisions| all.values().map(|it| it.repairs.len()).sum::<usize>();
    for pass in 0..MAX_PASSES {
        let made_before = made(&shared_files.settled);
        for (index, (entry, fixed)) in documents.iter_mut().enumerate() {
            let start = shared_files.settled_for(index);
            let is_stale = match pass {
                0 => (start.keys().chain(fixed.revisions.keys()))
                    .any(|it| shared_files.is_shared(it)),
                // Its parts have changed since its turn, or an objection may have ended.
                _ => {
                    fixed.read.iter().any(|it| shared_files.is_shared(it))
                        && (made(&start) != made(&fixed.revisions) || !fixed.dropped.is_empty())
                }
            };
            if is_stale {
                *fixed = FixSearch::new(options, entry, &mut shared_files).run(worker, start);
            }
            if is_stale || pass == 0 {
                shared_files.settled.extend(fixed.revisions.clone());
            }
        }
        if made(&shared_files.settled) == made_before {
            break;
        }
    }
    shared_files.settled
}

/// Takes out what cannot be written back, with one error for each such input.
pub fn refuse_uneditable(entries: &mut Vec<Entry>, target: Target, files: &Files) -> Vec<Error> {
    let mut errors = Vec::new();
    entries.retain(|entry| {
        let Some((path, why)) = entry.why_uneditable(files) else {
            return true;
        };
        let help = match why {
            Uneditable::Archive | Uneditable::Compressed if target == Target::Copies => {
                return true;
            }
            Uneditable::Archive | Uneditable::Compressed => {
                "Have repaired copies written, with --out-dir DIR."
            }
            Uneditable::Vendored => {
                "Have the original repaired, and run `teiproof vendor --update`."
            }
            _ => "Save it as a file, and name that.",
        };
        errors.push(cannot_repair(path, &why).help(help));
        false
    });
    errors.dedup();
    errors
}

pub fn cannot_repair(path: &Path, why: &dyn std::fmt::Display) -> Error {
    Error::new(format!("{} cannot be repaired: {why}", path_text(path)))
}

//! Reads the inputs of a survey into one tally.

use crate::batch::outcome_of_reading;
use crate::diagnostic::{Error, Finding, Level};
use crate::source::path_text;
use crate::survey::{Observation, Population, Tally};
use crate::workspace::files::{Access, Entry, Naming};
use crate::workspace::parts::{self, Parts};
use crate::workspace::{Outcome, Progress, Workspace};

/// So many files are observed side by side, and then counted in their order.
const BATCH_SIZE: usize = 256;

/// What came of all inputs.
pub struct Reading {
    pub tally: Tally,
    /// What kept a file, or a part of a header, from being read.
    pub findings: Vec<Finding>,
    pub errors: Vec<Error>,
    /// Files that gave no header, though they may be TEI.
    pub unread_files: usize,
    /// Files in folders that are not TEI.
    pub other_files: usize,
}

/// What came of one input, its observation aside.
#[derive(Default)]
struct FileResult {
    has_headers: bool,
    findings: Vec<Finding>,
    error: Option<Error>,
    parts: Parts,
}

impl Reading {
    pub fn outcome(&self) -> Outcome {
        outcome_of_reading(!self.errors.is_empty(), &self.findings)
    }
}

/// A header that one input takes in from another counts once. `listed` is for [`Tally::new`].
pub fn read_all(
    workspace: &Workspace,
    entries: &[Entry],
    population: Population,
    listed: usize,
    progress: Progress<'_>,
) -> Reading {
    let read = |entries: &[&Entry], progress: Progress<'_>| {
        let (mut tally, mut results) = (Tally::new(listed), Vec::new());
        for batch in entries.chunks(BATCH_SIZE) {
            let observed = workspace.for_each_document(batch, progress, |worker, entry| {
                let attempt = worker.guarded(|worker| observe(entry, worker.access(), population));
                attempt.unwrap_or_else(|why| unreadable(entry, why))
            });
            for (observation, result) in observed {
                tally.add(observation);
                results.push(result);
            }
        }
        (tally, results)
    };
    let (mut tally, results) = read(&Vec::from_iter(entries), progress);
    let parts = (entries.iter().zip(&results)).map(|(entry, it)| (&*entry.path, &it.parts));
    let included = parts::included(parts, workspace.files());
    // Only now is it known which files are parts, and a tally cannot give counts back.
    let counts_twice = results
        .iter()
        .zip(&included)
        .any(|(it, is_part)| *is_part && it.has_headers);
    let wholes = (entries.iter().zip(results).zip(included)).filter(|(_, is_part)| !is_part);
    let (wholes, mut results): (Vec<_>, Vec<_>) = wholes.map(|(whole, _)| whole).unzip();
    if counts_twice {
        drop(tally);
        (tally, results) = read(&wholes, &|| ());
    }
    let without_headers = results.iter().filter(|it| !it.has_headers);
    let is_unread = |it: &&FileResult| it.error.is_some() || !it.findings.is_empty();
    let unread_files = without_headers.clone().filter(is_unread).count();
    Reading {
        tally,
        unread_files,
        other_files: without_headers.count() - unread_files,
        errors: results
            .iter_mut()
            .filter_map(|it| it.error.take())
            .collect(),
        findings: results.into_iter().flat_map(|it| it.findings).collect(),
    }
}

fn observe(entry: &Entry, access: &Access, population: Population) -> (Observation, FileResult) {
    match entry.read(access, &access.header_options()) {
        Ok(document) if !document.is_tei() && entry.naming == Naming::Found => Default::default(),
        Ok(document) => {
            let diagnostics = document.diagnostics().iter();
            let diagnostics = diagnostics.filter(|it| it.level == Level::Required);
            let result = FileResult {
                has_headers: document.headers().len() > 0,
                findings: Finding::locate(diagnostics.cloned().collect(), document.sources()),
                error: None,
                parts: Parts::of(&document),
            };
            (Observation::of(&document, population), result)
        }
        Err(reason) => unreadable(entry, &reason.to_string()),
    }
}

fn unreadable(entry: &Entry, reason: &str) -> (Observation, FileResult) {
    let message = format!("{} cannot be read: {reason}", path_text(&entry.path));
    let result = FileResult {
        error: Some(Error::new(message)),
        ..FileResult::default()
    };
    (Observation::default(), result)
}

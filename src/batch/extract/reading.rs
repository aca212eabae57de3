//! Reads the inputs of `extract`.

use crate::batch::outcome_of_reading;
use crate::diagnostic::{Error, Finding, Level, Severity};
use crate::extract;
use crate::extract::{CorpusMode, Extraction};
use crate::source::path_text;
use crate::workspace::files::{Access, Entry, Naming};
use crate::workspace::parts::{self, Parts};
use crate::workspace::{Outcome, Progress, Workspace};

/// What is done to each header.
#[derive(Clone, Copy)]
pub struct ExtractOptions {
    pub corpus: CorpusMode,
    pub converts_to_p5: bool,
}

/// What came of one input.
#[derive(Default)]
pub struct ExtractedFile {
    pub extraction: Extraction,
    pub diagnostics: Vec<Finding>,
    pub unreadable: Option<Error>,
    parts: Parts,
}

impl ExtractedFile {
    pub fn outcome(&self) -> Outcome {
        let outcome = outcome_of_reading(self.unreadable.is_some(), &self.diagnostics);
        let mut remarks = self.extraction.remarks.iter();
        match remarks.any(|it| it.1.severity == Severity::Error) {
            true => outcome.max(Outcome::Failed),
            false => outcome,
        }
    }
}

/// Each entry with what it gave, but for those that are only parts of other entries.
pub fn read_all<'e>(
    workspace: &Workspace,
    entries: &'e [Entry],
    options: ExtractOptions,
    progress: Progress<'_>,
) -> Vec<(&'e Entry, ExtractedFile)> {
    let reads = workspace.for_each_document(entries, progress, |worker, entry| {
        read(entry, worker.access(), options)
    });
    let parts = (entries.iter().zip(&reads)).map(|(entry, read)| (&*entry.path, &read.parts));
    let included = parts::included(parts, workspace.files());
    (entries.iter().zip(reads).zip(included))
        .filter_map(|(read, is_included)| (!is_included).then_some(read))
        .collect()
}

fn read(entry: &Entry, access: &Access, options: ExtractOptions) -> ExtractedFile {
    match entry.read(access, &access.header_options()) {
        Ok(document) if !document.is_tei() && entry.naming == Naming::Found => {
            ExtractedFile::default()
        }
        Ok(document) => {
            let diagnostics = document.diagnostics().iter();
            let diagnostics =
                diagnostics.filter(|f| f.level == Level::Required || f.header.is_some());
            ExtractedFile {
                diagnostics: Finding::locate(diagnostics.cloned().collect(), document.sources()),
                unreadable: None,
                parts: Parts::of(&document),
                extraction: match options.converts_to_p5 {
                    true => extract::extract_as_p5(document, options.corpus, access.limits),
                    false => extract::extract(document, options.corpus),
                },
            }
        }
        Err(reason) => {
            let message = format!("{} cannot be read: {reason}", path_text(&entry.path));
            ExtractedFile {
                unreadable: Some(Error::new(message)),
                ..ExtractedFile::default()
            }
        }
    }
}

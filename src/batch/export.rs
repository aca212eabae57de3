//! Checks files, and exports the headers that may be exported.

use std::collections::BTreeSet;

use crate::diagnostic::{Error, Finding, Severity};
use crate::export::{self, ExportEntry, ExportOptions, LeftOut, Mapping};
use crate::gate::{Report, Run};
use crate::source::{Location, SourceId, path_text};
use crate::tei::{self, Document};
use crate::workspace::files::{Entry, Inputs};
use crate::workspace::{FileReport, Progress, Status, Worker, Workspace};

/// What one header gives.
pub struct ExportedHeader {
    number: usize,
    pub record: Result<ExportEntry, Error>,
    /// Where each of the record's [`LeftOut`] parts stands.
    left_out: Vec<Location>,
}

impl ExportedHeader {
    pub fn left_out(&self) -> impl Iterator<Item = (&LeftOut, &Location)> {
        (self.record.iter().flat_map(|it| &it.left_out)).zip(&self.left_out)
    }
}

/// The report of the check, and the headers of each of its files. If the workspace has profiles,
/// those with errors are left out. Even without one, the check tells which files are ill-formed or
/// are parts of others.
pub fn export_all(
    workspace: &Workspace,
    inputs: &Inputs,
    mapping: &Mapping,
    settings: &ExportOptions,
    progress: Progress<'_>,
) -> (Report, Vec<Vec<ExportedHeader>>) {
    let must_conform = !workspace.settings().profiles.usual().is_empty();
    let run = Run {
        workspace,
        inputs,
        progress,
    };
    let (report, _, mut exported) = run.report_with(Vec::new(), |worker, entry, wanted| {
        let (checked, headers) = worker.check_and(entry, wanted, |worker, document, file| {
            let without_text = without_text(worker, entry, document);
            let document = without_text.as_ref().unwrap_or(document);
            let is_admitted = admitted(file, must_conform);
            export_file(mapping, settings, entry, document, is_admitted)
        });
        (checked, headers.unwrap_or_default())
    });
    // A file may have turned out to be a part, or to share a value with another.
    for (file, headers) in report.files.iter().zip(&mut exported) {
        let is_admitted = admitted(file, must_conform);
        headers.retain(|header| is_admitted(header.number));
    }
    (report, exported)
}

/// A mapping sees the headers alone, even where a profile has had the text read.
fn without_text(worker: &mut Worker, entry: &Entry, document: &Document) -> Option<Document> {
    let access = worker.reads_text(entry).then(|| worker.access())?;
    let input = &document.sources().get(SourceId::default()).input;
    tei::read(input, &*entry.resolver(access), &access.header_options()).ok()
}

/// The errors that count.
pub fn errors(file: &FileReport) -> impl Iterator<Item = &Finding> {
    (file.findings.iter()).filter(|it| it.counts() && it.severity == Severity::Error)
}

/// Tells by its number whether a header is to be exported.
fn admitted(file: &FileReport, must_conform: bool) -> impl Fn(usize) -> bool {
    let faulty: BTreeSet<_> = errors(file).map(|error| error.header).collect();
    // An error that is counted and not listed could be in any header.
    let is_in_doubt =
        faulty.contains(&None) || file.omitted.iter().any(|it| it.severity == Severity::Error);
    move |number| {
        let is_faulty = is_in_doubt || faulty.contains(&Some(number));
        file.status != Status::Error && number <= file.headers && !(must_conform && is_faulty)
    }
}

fn export_file(
    mapping: &Mapping,
    settings: &ExportOptions,
    entry: &Entry,
    document: &Document,
    is_admitted: impl Fn(usize) -> bool,
) -> Vec<ExportedHeader> {
    let headers: Vec<_> = (document.headers().filter(|it| is_admitted(it.number()))).collect();
    let records = export::entries(
        mapping,
        settings,
        &path_text(&entry.path),
        document,
        &headers,
    );
    let mut spans = Vec::new();
    for (header, record) in headers.iter().zip(&records) {
        match record {
            Ok(record) => spans.extend(record.left_out.iter().map(|part| part.span)),
            Err(_) => spans.push(header.node().span()),
        }
    }
    let mut locations = document.sources().locate(&spans).into_iter();
    let exported = headers.iter().zip(records).map(|(header, record)| {
        let parts = record.as_ref().map_or(0, |it| it.left_out.len());
        ExportedHeader {
            number: header.number(),
            left_out: locations.by_ref().take(parts).collect(),
            record: record.map_err(|failure| {
                Error::new(format!("this header is not exported: {failure}"))
                    .at(locations.next().unwrap_or_else(|| Location::file("")))
                    .maybe_help(failure.help().map(str::to_owned))
            }),
        }
    });
    exported.collect()
}

//! `teiproof extract`.

use std::path::{Path, PathBuf};

use super::options::ReadingOptions;
use super::output;
use super::output::Progress;
use crate::batch::extract::{self as extracting, Destination, ExtractOptions, ExtractedFile};
use crate::diagnostic::{Error, Severity};
use crate::extract;
use crate::extract::{CorpusMode, Extraction, HeaderSet, Packing};
use crate::report::terminal::{self, paint, plain, style_of};
use crate::report::text;
use crate::source::path_text;
use crate::text::counted;
use crate::workspace::files::Files;
use crate::workspace::files::{Entry, OutputKind, Outputs};
use crate::workspace::{Outcome, Workspace};

/// The arguments of `extract`.
#[derive(clap::Args)]
pub struct Arguments {
    /// Files, folders or archives; - is standard input
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Write a file for each header in this folder
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// Write one set: an ihs for P4, a teiCorpus for P5; - is standard output
    #[arg(long, value_name = "FILE", conflicts_with = "out_dir")]
    ihs: Option<PathBuf>,
    /// Keep each header of a P4 set in a .hdr file beside it
    #[arg(long, requires = "ihs")]
    entities: bool,
    /// Copy the declarations of a corpus header into each of its members
    #[arg(long)]
    merge_corpus: bool,
    /// Convert P4 headers to P5, and list what has no equivalent
    #[arg(long, value_name = "VERSION", value_parser = ["p5"], ignore_case = true, conflicts_with = "entities")]
    to: Option<String>,
    #[command(flatten)]
    reading: ReadingOptions,
}

impl Arguments {
    fn destination(&self) -> Result<Destination<'_>, Error> {
        let has_entities = self.entities;
        match (&self.out_dir, &self.ihs) {
            (Some(folder), _) => Ok(Destination::Folder(folder)),
            (_, Some(file)) if file != Path::new("-") => {
                Ok(Destination::Set { file, has_entities })
            }
            (_, Some(_)) if has_entities => Err(Error::new(
                "--entities needs a file for the set, to write beside",
            )),
            (_, Some(_)) => Ok(Destination::PrintSet),
            (None, None) => Ok(Destination::Print),
        }
    }
}

pub fn run(arguments: Arguments, files: &Files) -> Result<Outcome, Error> {
    let destination = arguments.destination()?;
    let workspace = Workspace::new(arguments.reading.settings(files)?);
    let mut inputs = workspace.discover(&arguments.paths);
    let earlier_output =
        destination.leave_out_earlier_output(&arguments.paths, &mut inputs.entries, files);
    let mut outputs = Outputs::new(files, &inputs.entries);
    let set_file = match destination {
        Destination::Set { file, .. } => Some(outputs.reserve(file, OutputKind::HeaderSet)?),
        _ => None,
    };
    let corpus = if arguments.merge_corpus {
        CorpusMode::Merge
    } else {
        CorpusMode::Leave
    };
    let options = ExtractOptions {
        corpus,
        converts_to_p5: arguments.to.is_some(),
    };
    let reads = Progress::during(inputs.entries.len(), |progress| {
        extracting::read_all(&workspace, &inputs.entries, options, progress)
    });

    let (mut outcome, mut entries, mut extractions) = (Outcome::Passed, Vec::new(), Vec::new());
    for (entry, read) in reads {
        report_problems(&read, !matches!(destination, Destination::Folder(_)));
        outcome = outcome.max(read.outcome());
        if !read.extraction.headers.is_empty() {
            entries.push(entry);
            extractions.push(read.extraction);
        }
    }
    if extractions.is_empty() {
        let error = Error::new("nothing was extracted: no file has a header that can be read");
        let incomplete = output::show_error(&error);
        return Ok(if outcome == Outcome::Passed {
            incomplete
        } else {
            outcome
        });
    }

    let renamed_ids = match (destination, &set_file) {
        (Destination::Set { has_entities, .. }, Some(file)) => {
            extracting::write_set(file, has_entities, &extractions, &mut outputs)?
        }
        (Destination::Folder(folder), _) => {
            extracting::write_each(folder, &entries, &extractions, &mut outputs, print_written)?;
            0
        }
        (Destination::Print, _) => print(&extractions)?,
        _ => print_set(&extract::set(&extractions, Packing::Inline)?)?,
    };
    let headers = extractions.iter().map(|one| one.headers.len()).sum();
    let remarks = [
        (renamed_ids, "id", "renamed"),
        (
            inputs.entries.len() - entries.len(),
            "file",
            "with no header to add",
        ),
        (earlier_output, "file", "of earlier output passed over"),
        (
            inputs.passed_over.ignored,
            "file",
            "hidden by .gitignore (see --no-ignore)",
        ),
        (inputs.passed_over.hidden, "hidden file", "passed over"),
    ];
    let remarks = remarks.into_iter().filter(|(count, ..)| *count > 0);
    let remarks: String = remarks
        .map(|(n, noun, rest)| format!("; {} {rest}", counted(n, noun)))
        .collect();
    if headers > 1 || !remarks.is_empty() {
        let (headers, files) = (counted(headers, "header"), counted(entries.len(), "file"));
        output::remark(&format!("Extracted {headers} from {files}{remarks}."));
    }
    Ok(outcome)
}

fn report_problems(read: &ExtractedFile, is_set: bool) {
    if let Some(error) = &read.unreadable {
        output::show_error(error);
    }
    for diagnostic in &read.diagnostics {
        output::remark(&text::finding(diagnostic));
    }
    let dangling =
        (read.extraction.dangling(is_set)).map(|(at, message)| (at, Severity::Warning, message));
    let of_conversion =
        (read.extraction.remarks.iter()).map(|(at, it)| (at, it.severity, &*it.message));
    for (at, severity, message) in dangling.chain(of_conversion) {
        let (file, message) = (terminal::path(&at.file), plain(message));
        let severity = paint(style_of(severity), severity.to_string());
        output::remark(&format!(
            "{file}:{}:{}: {severity}: {message}",
            at.line, at.column
        ));
    }
}

fn print_written(entry: &Entry, path: &Path) -> Result<(), Error> {
    let [from, to] = [&*entry.path, path].map(path_text);
    output::print(&format!("{} → {}\n", terminal::path(&from), plain(&to)))
}

/// Gives how many ids were renamed.
fn print(extractions: &[Extraction]) -> Result<usize, Error> {
    if let [only] = extractions
        && only.headers.len() == 1
        && let Some((_, header)) = only.contents().next()
    {
        return output::print_bytes(header.to_xml().as_bytes()).map(|()| 0);
    }
    print_set(&extract::bundle(extractions))
}

/// Gives how many ids were renamed.
fn print_set(set: &HeaderSet<'_>) -> Result<usize, Error> {
    output::print_streamed(|out| set.write(out)).map(|()| set.renamed_ids())
}

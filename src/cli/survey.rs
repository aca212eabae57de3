//! `teiproof survey`, and the reading that `profile draft` shares with it.

use std::path::{Path, PathBuf};

use super::options::ReadingOptions;
use super::output::{self, Progress};
use crate::batch::survey::{Reading, examine, read_all};
use crate::diagnostic::Error;
use crate::report::concise;
use crate::report::survey::{self as reports, Detail, Format};
use crate::report::terminal::{plain, without_colour};
use crate::source::path_text;
use crate::survey::{Population, Survey};
use crate::text::counted;
use crate::workspace::files::{Files, Inputs, Output, OutputKind, Outputs};
use crate::workspace::{Outcome, Workspace};

/// The arguments of `survey`.
#[derive(clap::Args)]
pub struct Arguments {
    /// Files, folders or archives; - is standard input
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// What goes to standard output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Write the survey to this file, and not to standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Only the paths that start or end so, such as publisher or @calendar; may be repeated
    #[arg(long, value_name = "PATH")]
    only: Vec<String>,
    /// List so many of the commonest values of each path [default: 3 in text, 100 in html, else 1000]
    #[arg(long, value_name = "N")]
    values: Option<usize>,
    /// Propose a table of variants and their usual spellings, for `fix --map`
    #[arg(long, value_name = "FILE")]
    write_map: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadingOptions,
}

/// The inputs of a survey or a draft.
pub struct Corpus {
    pub workspace: Workspace,
    pub inputs: Inputs,
    excluded: usize,
}

impl Corpus {
    pub fn find(paths: &[PathBuf], options: &ReadingOptions, files: &Files) -> Result<Self, Error> {
        let workspace = Workspace::new(options.settings(files)?);
        let mut inputs = workspace.discover(paths);
        Ok(Self {
            excluded: workspace.exclude(&mut inputs),
            workspace,
            inputs,
        })
    }

    /// What kept a header from being read goes to standard error.
    pub fn read(&self, population: Population, listed: usize) -> Reading {
        let entries = &self.inputs.entries;
        let reading = Progress::during(entries.len(), |progress| {
            read_all(&self.workspace, entries, population, listed, progress)
        });
        (reading.findings.iter()).for_each(|it| output::remark(&concise::line(it)));
        for error in &reading.errors {
            output::show_error(error);
        }
        reading
    }

    /// The files and folders that gave no header.
    pub fn left_out(&self, reading: &Reading) -> Vec<String> {
        let passed_over = self.inputs.passed_over;
        let counts = [
            (
                reading.unread_files,
                "file",
                "with no header that can be read",
            ),
            (reading.other_files, "XML file", "with no TEI header"),
            (self.excluded, "file", "that the configuration excludes"),
            (
                passed_over.ignored,
                "file",
                "hidden by .gitignore (see --no-ignore)",
            ),
            (passed_over.hidden, "hidden file", ""),
        ];
        let counts = counts.into_iter().filter(|(count, ..)| *count > 0);
        let files = counts.map(|(count, noun, rest)| {
            format!("{} {rest}", counted(count, noun))
                .trim_end()
                .to_owned()
        });
        let empty = self.inputs.notices.iter().filter_map(|it| it.without_xml());
        files
            .chain(empty.map(|it| format!("{}, which has no XML file", path_text(it))))
            .collect()
    }
}

pub fn run(arguments: Arguments, files: &Files) -> Result<Outcome, Error> {
    let corpus = Corpus::find(&arguments.paths, &arguments.reading, files)?;
    let mut outputs = Outputs::new(files, &corpus.inputs.entries);
    let mut reserve = |path: &Option<PathBuf>| {
        (path
            .as_ref()
            .map(|it| outputs.reserve(it, OutputKind::Document)))
        .transpose()
    };
    let (out, map) = (reserve(&arguments.out)?, reserve(&arguments.write_map)?);
    let is_narrowed = !arguments.only.is_empty();
    let detail = Detail {
        values: (arguments.values).unwrap_or(arguments.format.usual_values(is_narrowed)),
        is_narrowed,
    };

    let reading = corpus.read(Population::All, detail.values);
    if reading.tally.header_count() == 0 {
        return Err(Error::new(
            "nothing was surveyed: no file has a header that can be read",
        ));
    }
    let outcome = reading.outcome();
    let not_surveyed = [vec!["the texts".to_owned()], corpus.left_out(&reading)].concat();
    let mut survey = examine(reading.tally, &corpus.workspace);
    survey.narrow(&arguments.only)?;

    let text = arguments.format.render(&survey, detail, not_surveyed);
    match (out, arguments.format) {
        (Some(out), Format::Text) => out.write(without_colour(&text).as_bytes())?,
        (Some(out), _) => out.write(text.as_bytes())?,
        (None, Format::Text) => output::print(&text)?,
        (None, _) => output::print_bytes(text.as_bytes())?,
    }
    if let Some(map) = map {
        write_map(&survey, &map, files)?;
    }
    // The process ends now, and the system frees this faster than we can.
    std::mem::forget(survey);
    Ok(outcome)
}

fn write_map(survey: &Survey, map: &Output, files: &Files) -> Result<(), Error> {
    let (table, rows) = reports::replacements(&survey.replacements());
    let path = path_text(map.path());
    if holds_other_text(map.path(), &table, files) {
        return Err(
            Error::new(format!("{path} is not replaced: it may hold your edits"))
                .help("Give the new table another name, or delete the old one."),
        );
    }
    map.write(table.as_bytes())?;
    let (rows, path) = (counted(rows, "replacement"), plain(&path));
    output::remark(&format!(
        "Proposed {rows} in {path}. Delete the rows that are wrong, then give it to `teiproof fix --map`."
    ));
    Ok(())
}

fn holds_other_text(path: &Path, text: &str, files: &Files) -> bool {
    let old = files.is_file(path).then(|| files.read(path).ok()).flatten();
    old.is_some_and(|old| !old.trim_ascii().is_empty() && old != text.as_bytes())
}

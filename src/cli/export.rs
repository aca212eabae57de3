//! `teiproof export`.

use std::path::{Path, PathBuf};

use super::options::{Profiles, ReadingOptions};
use super::output::{self, Progress};
use crate::batch::export::{errors, export_all};
use crate::diagnostic::Error;
use crate::export::{self, DEFAULT_MAPPING, ExportFormat, ExportOptions};
use crate::gate::Report;
use crate::report::concise;
use crate::report::terminal::{self, plain};
use crate::text::counted;
use crate::workspace::files::{Files, OutputKind, Outputs};
use crate::workspace::{FileReport, Outcome, Status, Workspace, clock};

/// The arguments of `export`.
#[derive(clap::Args)]
#[command(
    after_help = "With -p, only the headers that conform are exported, and the others are reported."
)]
pub struct Arguments {
    /// Files, folders or archives; - is standard input
    #[arg(value_name = "PATH", required_unless_present = "describe_mapping")]
    paths: Vec<PathBuf>,
    /// What to write
    #[arg(
        long,
        value_enum,
        value_name = "FORM",
        required_unless_present = "describe_mapping"
    )]
    to: Option<ExportFormat>,
    #[arg(long, value_name = "NAME|FILE", default_value = DEFAULT_MAPPING, help = mapping_help())]
    mapping: String,
    /// Write to this file, not to standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Refer each record to the page of `--to codebook` at this address; a mapping may then leave out what the page holds
    #[arg(long, value_name = "ADDRESS", value_parser = address)]
    codebook: Option<String>,
    /// List on standard error what each header says and its record does not
    #[arg(long)]
    left_out: bool,
    /// Print the mapping's fields as Markdown tables, and export nothing
    #[arg(long, conflicts_with_all = ["paths", "to", "out"])]
    describe_mapping: bool,
    #[command(flatten)]
    profiles: Profiles,
    #[command(flatten)]
    reading: ReadingOptions,
}

fn mapping_help() -> String {
    let names: Vec<_> = export::builtin_names().collect();
    format!("A mapping's file, or one of: {}", names.join(", "))
}

fn address(text: &str) -> Result<String, &'static str> {
    if text.is_empty() || text.contains(|c: char| c.is_whitespace() || c == '#') {
        return Err("an address has no space and no #, as in https://example.org/codebook.html");
    }
    Ok(text.to_owned())
}

pub fn run(arguments: Arguments, files: &Files) -> Result<Outcome, Error> {
    let reading = arguments.reading.settings(files)?;
    let mapping = export::load(&arguments.mapping, Path::new("./."), &reading.access)?;
    let Some(form) = arguments.to else {
        output::print_bytes(mapping.tables().as_bytes())?;
        return Ok(Outcome::Passed);
    };
    let profiles = arguments.profiles.named(&reading.access)?;
    let workspace = Workspace::new(reading.with_profiles(profiles));
    let settings = ExportOptions {
        form,
        codebook: arguments.codebook,
        lists_left_out: arguments.left_out,
        today: clock::reproducible_today()?,
        work_limit: workspace.access().limits.rule_work,
    };
    let mut inputs = workspace.discover(&arguments.paths);
    let mut outputs = Outputs::new(files, &inputs.entries);
    let out = (arguments.out.as_ref()).map(|path| outputs.reserve(path, OutputKind::Document));
    let out = out.transpose()?;
    match workspace.exclude(&mut inputs) {
        0 => {}
        count => output::remark(&format!(
            "The configuration excludes {} (see --no-config).",
            counted(count, "file")
        )),
    }
    let (report, exported) = Progress::during(inputs.entries.len(), |progress| {
        export_all(&workspace, &inputs, &mapping, &settings, progress)
    });

    let mut outcome = report.outcome();
    let mut entries = Vec::new();
    for (file, exported) in report.files.iter().zip(exported) {
        errors(file)
            .map(concise::line)
            .chain(concise::remarks(file))
            .for_each(|line| output::remark(&line));
        for (part, at) in exported.iter().flat_map(|header| header.left_out()) {
            let (file, path, sample) = (
                terminal::path(&at.file),
                plain(&part.path),
                plain(&part.sample),
            );
            output::remark(&format!(
                "{file}:{}:{}: left out: {path}: {sample}",
                at.line, at.column
            ));
        }
        for header in exported {
            match header.record {
                Ok(record) => entries.push(record),
                Err(error) => outcome = output::show_error(&error),
            }
        }
    }
    if report.checked_nothing() && report.summary.unreadable == 0 {
        return Err(Error::new("nothing was exported: no file has a TEI header"));
    }
    if !entries.is_empty() {
        let whole = export::assemble(settings.form, &entries);
        match &out {
            Some(out) => out.write(whole.as_bytes())?,
            None => output::print_bytes(whole.as_bytes())?,
        }
    }
    if arguments.out.is_some() || outcome != Outcome::Passed {
        summarise(entries.len(), &report);
    }
    Ok(outcome)
}

fn summarise(written: usize, report: &Report) {
    let mut line = match report.summary.headers {
        _ if written == 0 => "Nothing was exported".to_owned(),
        headers if headers == written => format!("Exported {}", counted(written, "header")),
        headers => format!("Exported {written} of {}", counted(headers, "header")),
    };
    let is_unread = |file: &&FileReport| {
        file.headers == 0 && matches!(file.status, Status::Fail | Status::Error)
    };
    match report.files.iter().filter(is_unread).count() {
        0 => {}
        unread => line += &format!("; no header could be read in {}", counted(unread, "file")),
    }
    output::remark(&format!("{line}."));
}

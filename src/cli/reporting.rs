//! Where the report of a run goes.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::ValueEnum;

use super::output;
use crate::diagnostic::Error;
use crate::gate::Report;
use crate::report::partners::{self, Addressee};
use crate::report::{Checkout, Detail, Format, RenderOptions, junit};
use crate::text::did_you_mean;
use crate::workspace::Outcome;
use crate::workspace::clock::reproducible_today;
use crate::workspace::configuration::Configuration;
use crate::workspace::files::{Entry, Files, Output, OutputKind, Outputs};

/// What the path of a check's report may hold.
const PARTNER: &str = "{partner}";
const DATE: &str = "{date}";

/// `FORMAT=FILE`, for any set of formats.
#[derive(Clone)]
pub struct ReportFile<F> {
    pub format: F,
    pub path: PathBuf,
}

impl<F: ValueEnum> FromStr for ReportFile<F> {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (format, path) = text
            .split_once('=')
            .filter(|(_, path)| !path.is_empty())
            .ok_or("write it as FORMAT=FILE, such as junit=report.xml")?;
        let format = F::from_str(format, true)
            .map_err(|_| format!("the formats are {}", names::<F>().join(", ")))?;
        Ok(Self {
            format,
            path: path.into(),
        })
    }
}

fn names<F: ValueEnum>() -> Vec<String> {
    let values = F::value_variants().iter().filter_map(F::to_possible_value);
    values.map(|value| value.get_name().to_owned()).collect()
}

/// The reports that a configuration asks for.
pub fn configured_reports(configuration: &Configuration) -> Result<Vec<ReportFile<Format>>, Error> {
    let mut reports = Vec::new();
    for (name, path) in configuration.reports()? {
        let format = Format::from_str(name, true).map_err(|_| {
            let names = names::<Format>();
            let help = did_you_mean(name, &names)
                .unwrap_or_else(|| format!("the formats are {}", names.join(", ")));
            let error = Error::new(format!("there is no format `{name}`")).help(help);
            configuration.locate_key(error, &["reports".into(), name.into()])
        })?;
        reports.push(ReportFile { format, path });
    }
    Ok(reports)
}

/// A report that is asked for twice is written once.
pub fn reserve_reports<F: Copy + PartialEq>(
    files: &[ReportFile<F>],
    outputs: &mut Outputs<'_>,
) -> Result<Vec<(F, Output)>, Error> {
    let mut reserved = Vec::<(F, Output)>::new();
    for ReportFile { format, path } in files {
        if !(reserved.iter())
            .any(|it| it.0 == *format && is_same(it.1.path(), path, outputs.files()))
        {
            reserved.push((*format, outputs.reserve(path, OutputKind::Report)?));
        }
    }
    Ok(reserved)
}

/// Where the report of a check goes.
#[derive(clap::Args)]
#[command(next_help_heading = "Reports")]
pub struct Reporting {
    /// What goes to standard output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// A further report from the same run, such as junit=report.xml; may be repeated. With
    /// {partner} in FILE, one for each top folder or archive; {date} is today
    #[arg(long, value_name = "FORMAT=FILE")]
    report: Vec<ReportFile<Format>>,
    /// What a test case of the JUnit formats stands for
    #[arg(long, value_enum, value_name = "UNIT", default_value_t)]
    junit_cases: junit::Cases,
    /// Leave waived and baselined findings out of SARIF; GitHub would show them as open alerts
    #[arg(long)]
    sarif_omit_suppressed: bool,
    /// Show notes, which are otherwise only counted
    #[arg(long)]
    notes: bool,
    /// Show notes, every repeat of a fault, and each rule's source
    #[arg(short, long)]
    verbose: bool,
    #[arg(skip)]
    reserved: Vec<(Format, Output)>,
    /// Their paths are known only when the run has found its partners.
    #[arg(skip)]
    for_partners: Vec<ReportFile<Format>>,
}

impl Reporting {
    /// Adds the reports that the configuration asks for. For one file, the command line wins.
    pub fn add_reports(
        &mut self,
        configuration: Option<&Configuration>,
        files: &Files,
    ) -> Result<(), Error> {
        let Some(configuration) = configuration else {
            return Ok(());
        };
        let own = self.report.len();
        for ReportFile { format, path } in configured_reports(configuration)? {
            if !self.report[..own]
                .iter()
                .any(|it| is_same(&it.path, &path, files))
            {
                self.report.push(ReportFile { format, path });
            }
        }
        Ok(())
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.report.iter().map(|it| &*it.path)
    }

    /// Only the reports that this has reserved are written.
    pub fn reserve(&mut self, outputs: &mut Outputs<'_>) -> Result<(), Error> {
        let mut files = self.report.clone();
        for file in files.iter_mut().filter(|it| has(&it.path, DATE)) {
            file.path = filled(&file.path, DATE, &reproducible_today()?.to_string());
        }
        self.for_partners = (files.extract_if(.., |it| has(&it.path, PARTNER))).collect();
        self.reserved = reserve_reports(&files, outputs)?;
        Ok(())
    }

    pub fn reserved(&self) -> impl Iterator<Item = &Output> {
        self.reserved.iter().map(|(_, output)| output)
    }

    /// Writes every report that can be written, whatever becomes of the others, and tells only
    /// whether all were. `text` is printed in place of the format `text`.
    pub fn deliver(&self, report: &Report, text: Option<&str>, files: &Files) -> Outcome {
        let detail = match (self.verbose, self.notes) {
            (true, _) => Detail::Everything,
            (_, true) => Detail::Notes,
            _ => Detail::Folded,
        };
        let is_for_ci =
            self.format.is_for_ci() || self.report.iter().any(|it| it.format.is_for_ci());
        let checkout = is_for_ci.then(|| Checkout::find(report, files));
        let style = RenderOptions {
            detail,
            junit_cases: self.junit_cases,
            omits_suppressed_from_sarif: self.sarif_omit_suppressed,
            checkout: checkout.as_ref(),
            addressee: None,
        };
        let written = (self.reserved.iter())
            .map(|(format, output)| output.write_with(|out| format.write(report, style, out)));
        let for_partners = std::iter::once_with(|| self.write_for_partners(report, style, files));
        let printed = std::iter::once_with(|| match (self.format, text) {
            (Format::Text, Some(text)) => output::print(text),
            (format, _) if format.is_coloured() => output::print(&format.render(report, style)),
            (format, _) => output::print_streamed(|out| format.write(report, style, out)),
        });
        let errors = written
            .chain(for_partners.flatten())
            .chain(printed)
            .filter_map(Result::err)
            .map(|error| output::show_error(&error));
        errors.fold(Outcome::Passed, Outcome::max)
    }

    /// Gives the result for each file.
    fn write_for_partners(
        &self,
        report: &Report,
        style: RenderOptions<'_>,
        files: &Files,
    ) -> Vec<Result<(), Error>> {
        if self.for_partners.is_empty() {
            return Vec::new();
        }
        let date = match reproducible_today() {
            Ok(date) => date,
            Err(error) => return vec![Err(error)],
        };
        let inputs = Vec::from_iter(
            report
                .files
                .iter()
                .map(|it| Entry::named(Path::new(&it.path))),
        );
        let mut outputs = Outputs::new(files, &inputs);
        self.reserved().for_each(|it| outputs.note_reserved(it));
        let mut results = Vec::new();
        for part in partners::reports(report) {
            let partner = part.partner;
            let style = RenderOptions {
                addressee: Some(Addressee { partner, date }),
                ..style
            };
            for ReportFile { format, path } in &self.for_partners {
                let output =
                    outputs.reserve(&filled(path, PARTNER, &part.file_stem), OutputKind::Report);
                results
                    .push(output.and_then(|it| {
                        it.write_with(|out| format.write(&part.report, style, out))
                    }));
            }
        }
        results
    }
}

fn has(path: &Path, placeholder: &str) -> bool {
    path.to_str().is_some_and(|it| it.contains(placeholder))
}

fn filled(path: &Path, placeholder: &str, value: &str) -> PathBuf {
    path.to_string_lossy().replace(placeholder, value).into()
}

fn is_same(a: &Path, b: &Path, files: &Files) -> bool {
    files.real_path(a) == files.real_path(b)
}

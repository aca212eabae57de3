//! `teiproof test`.

use std::path::{Path, PathBuf};

use super::options::{Profiles, ReadingOptions};
use super::output;
use super::output::Progress;
use super::reporting::{ReportFile, reserve_reports};
use crate::diagnostic::Error;
use crate::report::suite::{Format, TextOptions};
use crate::report::{suite as drawing, terminal};
use crate::suite;
use crate::suite::{Accepting, Filter, Loader, Runner, SuiteReport};
use crate::workspace::files::Files;
use crate::workspace::files::{Output, Outputs};
use crate::workspace::{Outcome, ProfileMap};

/// The arguments of `test`.
#[derive(clap::Args)]
#[command(mut_arg("profiles", |it| it.help("In place of the profile at the head of each suite; may be repeated")))]
pub struct Arguments {
    /// Suites; a folder stands for every *.suite.yaml below it [default: this folder]
    #[arg(value_name = "SUITE")]
    suites: Vec<PathBuf>,
    /// Run only the cases whose name holds this text
    #[arg(short = 'k', long, value_name = "TEXT")]
    filter: Option<String>,
    /// List the rules that no case makes fail, and fail if there is one
    #[arg(long, conflicts_with = "filter")]
    coverage: bool,
    /// Write the goldens that are missing or differ: all, or those of one case or input
    #[arg(long, value_name = "NAME")]
    accept: Option<Option<String>>,
    /// Write a golden even from output that has unexpected errors, or over a file that is no golden
    #[arg(long, requires = "accept")]
    force: bool,
    #[command(flatten)]
    profiles: Profiles,
    #[command(flatten)]
    reporting: SuiteReporting,
    #[command(flatten)]
    reading: ReadingOptions,
}

/// Where the results of cases go.
#[derive(clap::Args)]
#[command(next_help_heading = "Reports")]
pub struct SuiteReporting {
    /// What goes to standard output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// A further report from the same run, such as junit=report.xml; may be repeated
    #[arg(long, value_name = "FORMAT=FILE")]
    report: Vec<ReportFile<Format>>,
    /// List what passes too
    #[arg(short, long)]
    verbose: bool,
    #[arg(skip)]
    reserved: Vec<(Format, Output)>,
}

pub fn run(mut arguments: Arguments, files: &Files) -> Result<Outcome, Error> {
    let accepting = match (&arguments.accept, arguments.force) {
        (None, _) => Accepting::Nothing,
        (Some(_), false) => Accepting::Sound,
        (Some(_), true) => Accepting::Any,
    };
    let mut name = arguments.accept.flatten();
    // In `test --accept SUITE`, the suite has been read as the name of a case.
    if let Some(path) = name.take_if(|name| is_suite(Path::new(name), files)) {
        arguments.suites.insert(0, path.into());
    }
    let filter = match (name, arguments.filter) {
        (Some(name), None) if !arguments.coverage => Filter::Named(name),
        (Some(_), _) => {
            let message = "--accept with a name cannot be used with --filter or --coverage";
            return Err(Error::new(message));
        }
        (None, text) => text.map_or(Filter::All, Filter::Holding),
    };
    if arguments.suites.is_empty() {
        arguments.suites.push(".".into());
    }

    let settings = arguments.reading.settings(files)?;
    let access = &settings.access;
    let fallback = || {
        let configuration = settings.configuration.as_deref();
        let profiles = ProfileMap::new(
            &arguments.profiles.profiles,
            &Default::default(),
            configuration,
            access,
        )?;
        let profiles = profiles.usual();
        super::warnings::show_of_profiles(&profiles);
        Ok(profiles)
    };
    let mut loader = Loader::new(access, &fallback, !arguments.profiles.profiles.is_empty());
    let suites: Vec<_> = (suite::find(&arguments.suites, files)?.into_iter())
        .map(|path| (path.clone(), loader.load(&path)))
        .collect();
    suite::note_dependencies(&suites);
    let mut outputs = Outputs::new(files, &[]);
    arguments.reporting.reserve(&mut outputs)?;
    let runner = Runner {
        access,
        jobs: settings.jobs,
        filter,
        accepting,
        measures_coverage: arguments.coverage,
    };
    let report = runner.run(&suites, &mut outputs, |tasks| {
        let progress = Progress::new(tasks);
        move || progress.step()
    });
    Ok(arguments.reporting.deliver(&report, "case"))
}

fn is_suite(path: &Path, files: &Files) -> bool {
    if files.is_folder(path) {
        return suite::find(&[path.to_owned()], files).is_ok();
    }
    let has_ending = path
        .extension()
        .is_some_and(|it| it == "yaml" || it == "yml");
    has_ending && files.is_file(path)
}

impl SuiteReporting {
    /// Only the reports that this has reserved are written.
    pub fn reserve(&mut self, outputs: &mut Outputs<'_>) -> Result<(), Error> {
        self.reserved = reserve_reports(&self.report, outputs)?;
        Ok(())
    }

    /// Writes every report that can be written, whatever becomes of the others.
    pub fn deliver(&self, report: &SuiteReport, noun: &'static str) -> Outcome {
        let style = TextOptions {
            noun,
            lists_passes: self.verbose,
        };
        let written = self.reserved.iter().map(|(format, output)| {
            let text = match format.render(report, style) {
                text if *format == Format::Text => terminal::without_colour(&text),
                text => text,
            };
            output.write(text.as_bytes())
        });
        let printed = std::iter::once_with(|| match self.format.render(report, style) {
            text if self.format == Format::Text => output::print(&text),
            text => output::print_bytes(text.as_bytes()),
        });
        let mut errors: Vec<_> = written.chain(printed).filter_map(Result::err).collect();
        if report.summary.cases == 0 {
            errors.push(Error::new(format!(
                "nothing was tested: no {noun} was found that can be run"
            )));
        }
        // The report has the rest, with excerpts.
        let obstacle = report.obstacles().next().map(drawing::error);
        errors.extend(obstacle.map(|it| Error::new(it.to_string())));
        (errors.iter().map(output::show_error)).fold(report.outcome(), Outcome::max)
    }
}

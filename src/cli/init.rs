//! `teiproof init`.

use std::fmt::Write;
use std::path::Path;
use std::sync::Arc;

use super::options::Profiles;
use super::output::{self, Progress};
use crate::diagnostic::Error;
use crate::report::terminal::plain;
use crate::setup::{BASELINE_FILE, Service, Starter, start_baseline};
use crate::source::path_text;
use crate::text::counted;
use crate::workspace::configuration::Configuration;
use crate::workspace::files::Files;
use crate::workspace::files::{CONFIGURATION_FILE, OutputKind, Outputs};
use crate::workspace::{AccessOptions, Options, Outcome, Settings, Workspace};

/// The arguments of `init`.
#[derive(clap::Args)]
#[command(mut_arg("profiles", |it| it.help("The profile to apply [default: tei, and the schemas that the files name]")))]
pub struct Arguments {
    #[command(flatten)]
    profiles: Profiles,
    /// Also write a profile of this name, as a start for your own rules
    #[arg(long, value_name = "NAME")]
    new_profile: Option<String>,
    /// Also write a suite with two cases
    #[arg(long)]
    suite: bool,
    /// Also write a job for this CI service
    #[arg(long, value_enum, value_name = "SERVICE")]
    ci: Option<Service>,
    /// Also record today's findings as known, so that only new ones fail a check
    #[arg(long)]
    baseline: bool,
}

pub fn run(arguments: Arguments, files: &Files) -> Result<Outcome, Error> {
    let is_new = files.file_type(Path::new(CONFIGURATION_FILE)).is_err();
    let wants_more = arguments.new_profile.is_some() || arguments.suite || arguments.ci.is_some();
    if arguments.baseline && !is_new && !wants_more {
        return write_baseline(files);
    } else if !wants_more {
        Outputs::new(files, &[]).reserve(Path::new(CONFIGURATION_FILE), OutputKind::Starter)?;
    }
    let access = AccessOptions::default().access(files, None)?;
    let workspace = Workspace::new(Settings::new(access, Vec::new()));
    let mut starter = match (
        arguments.profiles.named(workspace.access())?.is_empty(),
        is_new,
    ) {
        (false, _) => Starter::under(&arguments.profiles.profiles, &workspace),
        (true, false) => Starter::under(&["tei".to_owned()], &workspace),
        (true, true) => Starter::learning_from(&workspace)?,
    };
    let house = (arguments.new_profile.map(|name| starter.add_profile(&name))).transpose()?;
    if is_new {
        starter.add_configuration();
    } else {
        (starter.remarks).push(format!("Left {CONFIGURATION_FILE} as it is."));
        let advice = house.map(|path| format!("To apply {path}, name it there under `profile`."));
        starter.remarks.extend(advice);
    }
    if arguments.suite {
        starter.add_suite();
    }
    if let Some(service) = arguments.ci {
        starter.add_job(service);
    }

    let mut outputs = Outputs::new(files, &[]);
    let reserved =
        (starter.files.iter()).map(|(path, _)| outputs.reserve(path, OutputKind::Starter));
    let reserved: Vec<_> = reserved.collect::<Result<_, _>>()?;
    for (output, (path, text)) in reserved.iter().zip(&starter.files) {
        output.write(text.as_bytes())?;
        output::print(&format!("Wrote {}.\n", plain(&path_text(path))))?;
    }
    let mut text = String::new();
    for remark in &starter.remarks {
        let _ = writeln!(text, "{}", plain(remark));
    }
    if arguments.baseline {
        output::print(&text)?;
        return write_baseline(files);
    }
    output::print(&(text + &starter.next_steps(is_new)))?;
    Ok(Outcome::Passed)
}

fn write_baseline(files: &Files) -> Result<Outcome, Error> {
    let configuration = Arc::new(Configuration::load(Path::new(CONFIGURATION_FILE), files)?);
    let access = AccessOptions::default().access(files, Some(&configuration))?;
    let settings = Settings {
        configuration: Some(configuration.clone()),
        ..Settings::new(access, Vec::new())
    };
    let workspace = Workspace::new(settings.configured(Options::default())?);
    let report = start_baseline(&workspace, &configuration, |count| {
        let progress = Progress::new(count);
        move || progress.step()
    })?;
    let known = counted(
        report.baseline.as_ref().map_or(0, |it| it.findings),
        "known finding",
    );
    output::print(&format!(
        "Wrote {BASELINE_FILE}, with {known}, and named it in {CONFIGURATION_FILE}.\n"
    ))?;
    if report.outcome() == Outcome::Incomplete {
        return Err(Error::new("the project could not be checked in full")
            .help("Run `teiproof check` to see why."));
    }
    output::print("From now on, `teiproof check` fails only on new findings.\n")?;
    Ok(Outcome::Passed)
}

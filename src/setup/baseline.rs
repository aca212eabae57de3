//! `init --baseline`: records today's findings as known, and names that file in the configuration.

use std::path::Path;

use super::schemas::lacking_copies;
use crate::diagnostic::Error;
use crate::gate::{BaselineOptions, Job, Recording, Report};
use crate::source::{Input, path_text};
use crate::workspace::Workspace;
use crate::workspace::configuration::{Configuration, RawConfiguration};
use crate::workspace::files::{Files, OutputKind, Outputs, cannot_read};
use crate::yaml;

pub const BASELINE_FILE: &str = "teiproof-baseline.json";

/// Checks the project, and writes both files. `workspace` is under the `configuration`.
/// `progress` is told the number of files, and gives what is to be called for each.
pub fn start_baseline<P: Fn() + Sync>(
    workspace: &Workspace,
    configuration: &Configuration,
    progress: impl FnOnce(usize) -> P,
) -> Result<Report, Error> {
    let files = workspace.files();
    if let Some(baseline) = &configuration.raw.baseline {
        let path = path_text(&configuration.path);
        return Err(
            Error::new(format!("{path} names a baseline already")).help(format!(
                "To add to it, run `teiproof check --write-baseline {baseline} --only-failing`."
            )),
        );
    }
    if let Some(need) = lacking_copies(workspace)?.first() {
        let message = format!(
            "no baseline was written, since {} has no local copy",
            need.address
        );
        return Err(Error::new(message)
            .help("Run `teiproof vendor`, and then `teiproof init --baseline` again."));
    }
    let text = with_baseline(&configuration.path, files)?;
    let mut job = Job {
        workspace,
        paths: &[],
        skips_non_tei: false,
        warnings: Vec::new(),
        baseline: None,
        narrowing: None,
    };
    let inputs = job.discover()?;
    let path = configuration.anchor.path(BASELINE_FILE);
    Outputs::new(files, &[]).reserve(&path, OutputKind::Starter)?;
    let mut outputs = Outputs::new(files, &inputs.entries);
    let options = BaselineOptions {
        read: None,
        write: Some(path),
        prune: false,
        recording: Recording::OnlyFailing,
    };
    job.baseline = options.open(&mut outputs)?;
    let output = outputs.reserve(&configuration.path, OutputKind::Repaired)?;
    let plan = job.plan(inputs)?;
    let progress = progress(plan.files());
    let (report, error) = plan.run(&progress);
    error.map_or(Ok(()), Err)?;
    output.write(&text)?;
    Ok(report)
}

/// The configuration with one more line, if it then reads as it should.
fn with_baseline(path: &Path, files: &Files) -> Result<Vec<u8>, Error> {
    let mut bytes = (files.read(path)).map_err(|why| cannot_read("configuration", path, why))?;
    let has_returns = bytes.windows(2).any(|it| it == b"\r\n");
    let end = if has_returns { "\r\n" } else { "\n" };
    bytes.extend(format!("{end}baseline: {BASELINE_FILE}{end}").bytes());
    match yaml::load::<RawConfiguration>(&Input::from_bytes(path, bytes.clone())) {
        Ok((raw, _)) if raw.baseline.as_deref() == Some(BASELINE_FILE) => Ok(bytes),
        _ => Err(Error::new(format!("a line cannot be added to {}", path_text(path))).help(format!(
            "Run `teiproof check --write-baseline {BASELINE_FILE}`, and name that file there under `baseline`."
        ))),
    }
}

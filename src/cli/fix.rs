//! `teiproof fix`.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use super::options::{Profiles, ReadingOptions, Schemas, Selecting, XmlModelOptions};
use super::output::{self, Progress};
use crate::batch::extract::Destination;
use crate::diagnostic::{Error, Safety};
use crate::fix::{self, Copies, FixOptions, PlannedFixes, Revision, Target, ValueMap};
use crate::gate::{Baseline, Job, Report};
use crate::report::fix::{self as account, FixMode};
use crate::report::patch;
use crate::workspace::files::{Files, Inputs};
use crate::workspace::{FailOn, Options, Outcome, Status, Workspace};

/// The arguments of `fix`.
#[derive(clap::Args)]
pub struct Arguments {
    /// Files or folders; with --out-dir, archives too
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    profiles: Profiles,
    #[command(flatten)]
    schemas: Schemas,
    #[command(flatten)]
    xml_model: XmlModelOptions,
    /// Print the repairs as a patch, and write nothing
    #[arg(long)]
    diff: bool,
    /// Write repaired copies in this folder, and change no original
    #[arg(long, value_name = "DIR", conflicts_with = "diff")]
    out_dir: Option<PathBuf>,
    /// Change values as this CSV table says (path, from, to), and make no other repair
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    /// Also make the repairs that a person should look at
    #[arg(long = "unsafe")]
    takes_risks: bool,
    #[command(flatten)]
    selecting: Selecting,
    /// The mildest finding that fails the run, if it is left [default: error]
    #[arg(long, value_enum, value_name = "SEVERITY")]
    fail_on: Option<FailOn>,
    /// Skip named files that are not TEI, and pass if none is left, as a commit hook should
    #[arg(long)]
    skip_non_tei: bool,
    #[command(flatten)]
    reading: ReadingOptions,
}

pub fn run(arguments: Arguments, files: &Files) -> Result<Outcome, Error> {
    let workspace = Workspace::new(arguments.reading.settings(files)?.configured(Options {
        profiles: arguments.profiles.profiles,
        schemas: arguments.xml_model.beside(&arguments.schemas),
        selection: arguments.selecting.into(),
        extent: None,
        fail_on: arguments.fail_on,
    })?);
    let configuration = workspace.settings().configuration.as_ref();
    let baseline = configuration.and_then(|it| it.baseline());
    let baseline = baseline.map(|it| Baseline::read(&it, files)).transpose()?;
    let map = arguments
        .map
        .map(|it| ValueMap::read(&it, files))
        .transpose()?;
    let options = FixOptions {
        safety: match arguments.takes_risks {
            true => Safety::Unsafe,
            false => Safety::Safe,
        },
        map: map.as_ref(),
        target: (arguments.out_dir.as_ref()).map_or(Target::Originals, |_| Target::Copies),
    };

    let mut inputs = workspace.discover(&arguments.paths);
    if let Some(folder) = &arguments.out_dir {
        Destination::Folder(folder).leave_out_earlier_output(
            &arguments.paths,
            &mut inputs.entries,
            files,
        );
    }
    let mut wanted = Inputs {
        entries: inputs.entries.clone(),
        ..Inputs::default()
    };
    workspace.exclude(&mut wanted);
    let mut errors = fix::refuse_uneditable(&mut wanted.entries, options.target, files);
    fix::refuse_uneditable(&mut inputs.entries, options.target, files);
    let has_only_refusals = inputs.entries.is_empty() && !errors.is_empty();
    if let Some(map) = &map {
        map.verify_encoding(&workspace, &wanted.entries)?;
    }
    let mut plan = Progress::during(wanted.entries.len(), |progress| {
        fix::plan(&workspace, &wanted.entries, options, progress)
    });

    // The copies are checked in the places of their originals, to which the configuration refers.
    let revised = (options.target == Target::Copies).then(|| plan.revised(&workspace));
    let job = Job {
        workspace: revised.as_ref().unwrap_or(&workspace),
        paths: &arguments.paths,
        skips_non_tei: arguments.skip_non_tei,
        warnings: arguments.reading.config.take_warnings(),
        baseline: baseline.map(|it| (it, None)),
        narrowing: None,
    };
    // Planned first, so that a bad setting ends the run before anything is written.
    let check = job.plan(inputs)?;
    let mode = match &arguments.out_dir {
        Some(folder) => {
            let copies = Copies::reserve(&plan, &wanted.entries, folder, workspace.access())?;
            let count = copies.write(&mut plan);
            FixMode::Copied { folder, count }
        }
        None if arguments.diff => carry_out(&mut plan, FixMode::Shown, files),
        None => carry_out(&mut plan, FixMode::Written, files),
    };
    errors.append(&mut plan.errors);

    let mut outcome = Outcome::Passed;
    if !has_only_refusals {
        let (report, _) = Progress::during(check.files(), |progress| check.run(progress));
        let text = account::dropped(&plan.dropped)
            + &map.as_ref().map(account::unused_rows).unwrap_or_default()
            + &account::summary(&plan.revisions, mode, options, &report);
        match mode {
            FixMode::Shown => output::remark(text.trim_end()),
            _ => output::print(&(account::made(&plan.revisions) + &text))?,
        }
        errors.extend(gaps(&report));
        outcome = report.outcome();
    }
    if mode == FixMode::Shown && !plan.revisions.is_empty() {
        outcome = outcome.max(Outcome::Failed);
    }
    Ok((errors.iter().map(output::show_error)).fold(outcome, Outcome::max))
}

/// Shows or writes each revision, and leaves in the plan those for which that went well.
fn carry_out<'a>(plan: &mut PlannedFixes, mode: FixMode<'a>, files: &Files) -> FixMode<'a> {
    plan.revisions.retain(|revision| {
        let links = files.other_hard_links(&revision.real_path);
        let done = match mode {
            FixMode::Shown => print_patch(revision, files),
            _ => revision.write(files),
        };
        let is_done = done.map_err(|it| plan.errors.push(it)).is_ok();
        if is_done && links > 0 {
            output::remark(&account::parted_links(revision, links, mode));
        }
        is_done
    });
    mode
}

/// Why the check could not be done in full.
fn gaps(report: &Report) -> Vec<Error> {
    let unreadable = report.files.iter().filter(|it| it.status == Status::Error);
    let mut gaps = Vec::from_iter(
        unreadable.map(|file| fix::cannot_repair(Path::new(&file.path), &file.why_unchecked())),
    );
    if gaps.is_empty() && report.checked_nothing() && !report.may_be_empty {
        let why = "nothing was checked: each file is excluded, or has no TEI header";
        gaps.push(Error::new(why));
    }
    gaps
}

fn print_patch(revision: &Revision, files: &Files) -> Result<(), Error> {
    let original = revision.original_start(patch::CONTEXT, files)?;
    // git takes neither `..` nor a path through a link.
    let real = &revision.real_path;
    let root = real.ancestors().last().map(Path::to_owned);
    let bases = [files.canonicalize(Path::new(".")).ok(), root];
    let path = (bases.iter().flatten()).find_map(|base| real.strip_prefix(base).ok());
    let patch = patch::write(path.unwrap_or(real), &original, revision.changes());
    match std::io::stdout().is_terminal() {
        true => output::print(&account::patch_for_terminal(&patch)),
        false => output::print_bytes(&patch),
    }
}

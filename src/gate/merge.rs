//! Joins the reports of shards into that of a single run.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::conclusion::Conclusion;
use super::run_file::RunFile;
use super::shard::{Shard, ShardRecord, WholeRun};
use super::{Baseline, Report, Update};
use crate::diagnostic::Error;
use crate::source::path_text;
use crate::workspace::FailOn;
use crate::workspace::files::{Files, stored};

/// This release can merge its own shards, and those of the first.
const MERGEABLE_RELEASES: [&str; 2] = ["0.1.0", env!("CARGO_PKG_VERSION")];

const SAME_CHECKOUT: &str =
    "run every shard on the same commit, checked out with the same line ends";

const MAX_NAMED: usize = 10;

/// What `merge` may do otherwise than the shards did.
#[derive(Default)]
pub struct Merging {
    pub fail_on: Option<FailOn>,
    /// Stands in for `never`: that lets a shard's job go on, and must not open the gate.
    pub usual_fail_on: FailOn,
    pub baseline: Option<(Baseline, Option<Update>)>,
}

impl Merging {
    /// Shards are often run under `never`, so that all of them finish: that is not taken over.
    fn fail_on_after(&self, report: &Report) -> FailOn {
        let inherited = Some(report.fail_on).filter(|it| *it != FailOn::Never);
        self.fail_on.or(inherited).unwrap_or(self.usual_fail_on)
    }

    /// The second error is that the baseline could not be updated.
    pub fn merge(self, paths: &[PathBuf], files: &Files) -> Result<(Report, Option<Error>), Error> {
        let mut shards = Vec::new();
        for path in paths {
            let mut report: Report = stored::read(path, files, "JSON report", Report::VERSION)?;
            match report.shard.take() {
                Some(record) => shards.push((&**path, report, *record)),
                None if paths.len() == 1 && self.baseline.is_none() => {
                    report.fail_on = self.fail_on_after(&report);
                    report.summarise();
                    return Ok((report, None));
                }
                None => {
                    let message = format!("{} is not the report of a shard", path_text(path));
                    let help = "make each with `teiproof check --shard I/N --format json`";
                    return Err(Error::new(message).help(help));
                }
            }
        }
        shards.sort_by_key(|(_, _, record)| record.shard.index);
        verify(&shards)?;
        verify_parts(&shards)?;
        self.join(shards, &files.working_folder())
    }

    fn join(
        self,
        shards: Vec<ShardReport<'_>>,
        working_folder: &Path,
    ) -> Result<(Report, Option<Error>), Error> {
        let (mut first, mut files) = (None::<(Report, WholeRun)>, Vec::new());
        for (_, mut report, record) in shards {
            let own = record
                .files
                .into_iter()
                .zip(std::mem::take(&mut report.files));
            files.extend(own.map(|(file, settled)| {
                let examined = RunFile::of(file.alone.unwrap_or(settled), file.facts);
                (file.position, examined)
            }));
            let waivers = record.whole.gate.waivers.list.clone();
            // The shards may have run on either side of midnight.
            let (_, whole) = first.get_or_insert((report, record.whole));
            for (waiver, same) in whole.gate.waivers.list.iter_mut().zip(waivers) {
                waiver.expired |= same.expired;
            }
        }
        files.sort_by_key(|(position, _)| *position);
        let positions = files.iter().map(|(position, _)| *position);
        let Some((report, mut whole)) = first.filter(|(_, it)| positions.eq(0..it.inputs)) else {
            return Err(
                Error::new("the reports do not hold each file of the run once")
                    .help("run the shards again, and leave their reports as they are written"),
            );
        };
        let files: Vec<_> = files.into_iter().map(|(_, file)| file).collect();
        let mut update = None;
        let fail_on = self.fail_on_after(&report);
        if let Some((mut baseline, wanted)) = self.baseline {
            baseline.note_gone(files.iter().map(|file| Path::new(&file.report.path)));
            (whole.gate.baseline, update) = (Some(baseline), wanted);
        }
        let frame = Report {
            fail_on,
            not_checked: whole.not_checked,
            remarks: whole.remarks,
            files: whole.unread,
            may_be_empty: whole.may_be_empty,
            waivers: Vec::new(),
            baseline: None,
            ..report
        };
        let conclusion = Conclusion {
            gate: whole.gate,
            update,
            max_listed: whole.max_listed,
            own_rules: whole.own_rules,
            across: whole.across,
            ..Conclusion::of(frame)
        };
        let concluded = conclusion.reach(files, working_folder);
        Ok((concluded.report, concluded.error))
    }
}

/// A shard's file, its report and its record.
type ShardReport<'p> = (&'p Path, Report, ShardRecord);

/// `shards` are in order.
fn verify(shards: &[ShardReport<'_>]) -> Result<(), Error> {
    let Some((first_path, first_report, first)) = shards.first() else {
        return Ok(());
    };
    for (path, report, record) in shards {
        let (own, theirs) = (&record.digests, &first.digests);
        if !MERGEABLE_RELEASES.contains(&&*report.teiproof) {
            let (path, release) = (path_text(path), &report.teiproof);
            return Err(
                Error::new(format!("{path} is a shard of teiproof {release}"))
                    .help("merge with the release that ran the shards"),
            );
        }
        let differences = [
            (
                report.teiproof != first_report.teiproof
                    || record.parts.is_some() != first.parts.is_some(),
                "by another release",
            ),
            (
                record.shard.count != first.shard.count,
                "with another number of shards",
            ),
            (own.inputs != theirs.inputs, "from other input paths"),
            (
                own.profiles != theirs.profiles,
                "under other profiles or rules",
            ),
            (
                own.settings != theirs.settings || report.fail_on != first_report.fail_on,
                "with other options, waivers or baseline",
            ),
        ];
        if let Some((_, how)) = differences.into_iter().find(|(differs, _)| *differs) {
            let (path, first_path) = (path_text(path), path_text(first_path));
            return Err(
                Error::new(format!("{path} was made {how} than {first_path}"))
                    .help("run every shard with the same command, but for the I of --shard I/N"),
            );
        }
        if own.contents != theirs.contents {
            let (path, first_path) = (path_text(path), path_text(first_path));
            return Err(Error::new(format!(
                "{path} was made from other contents than {first_path}"
            ))
            .help(SAME_CHECKOUT));
        }
    }
    let pairs = shards.iter().zip(shards.iter().skip(1));
    if let Some((a, b)) = pairs.into_iter().find(|(a, b)| a.2.shard == b.2.shard) {
        let (shard, a, b) = (a.2.shard, path_text(a.0), path_text(b.0));
        return Err(Error::new(format!(
            "shard {shard} is given twice: {a} and {b}"
        )));
    }
    let count = first.shard.count;
    let is_missing =
        |index: &u32| (shards.binary_search_by_key(index, |it| it.2.shard.index)).is_err();
    let missing: Vec<_> = ((1..=count)
        .filter(is_missing)
        .take(MAX_NAMED + 1)
        .enumerate())
    .map(|(nth, index)| match nth {
        MAX_NAMED => "…".to_owned(),
        _ => Shard { index, count }.to_string(),
    })
    .collect();
    match &missing[..] {
        [] => Ok(()),
        [one] => Err(Error::new(format!("shard {one} is missing"))),
        _ => Err(Error::new(format!(
            "shards {} are missing",
            missing.join(", ")
        ))),
    }
}

/// Shards that include one file must have seen the same in it.
fn verify_parts(shards: &[ShardReport<'_>]) -> Result<(), Error> {
    let mut seen = BTreeMap::new();
    for (path, _, record) in shards {
        for (part, digest) in record.parts.iter().flatten() {
            let (first_path, first) = *seen.entry(part).or_insert((path, digest));
            if digest != first {
                let (path, first_path) = (path_text(path), path_text(first_path));
                let message = format!(
                    "{path} was made from other contents than {first_path}: {part} differs"
                );
                return Err(Error::new(message).help(SAME_CHECKOUT));
            }
        }
    }
    Ok(())
}

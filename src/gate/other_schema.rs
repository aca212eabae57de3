//! Says once, for a whole run, that its files seem to be written for another schema than the
//! built-in P5: for another release, or for an extension of it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::{Remark, Report};
use crate::diagnostic::{Departure, RuleId};
use crate::grammar::Release;
use crate::text::{counted, series};
use crate::workspace::FileReport;

/// A name outside any namespace of its own is a mistake, unless this many files have it.
const MIN_FILES_OF_AN_ADDITION: usize = 3;
const MAX_NAMES: usize = 4;

/// For each grammar finding of one file, how it departs from P5; `None` for a plain mistake.
type Departures<'r> = Vec<Option<&'r Departure>>;

/// A note is due only where it accounts for at least half of the files that fail the grammar.
pub fn notes(report: &Report) -> Vec<Remark> {
    let findings = report.files.iter().flat_map(|file| &file.findings);
    let rules =
        BTreeSet::from_iter(findings.filter_map(|it| it.departure.as_deref().and(Some(&it.rule))));
    let of_files = report.files.iter().map(|file| departures(file, &rules));
    let failing = Vec::from_iter(of_files.filter(|it| !it.is_empty()));
    let notes = [other_release(&failing), extensions(&failing)];
    notes.into_iter().flatten().map(Remark::note).collect()
}

/// Nothing is known of the findings that a report only counts.
fn departures<'r>(file: &'r FileReport, rules: &BTreeSet<&RuleId>) -> Departures<'r> {
    let listed = (file.findings.iter()).filter(|it| it.counts() && rules.contains(&it.rule));
    let omitted = file.omitted.iter().filter(|it| rules.contains(&it.rule));
    let listed = listed.map(|it| it.departure.as_deref());
    listed.chain(omitted.map(|_| None)).collect()
}

/// Such as `12 of the 14 files that fail the TEI's grammar`, if `count` is enough to speak of.
fn share(count: usize, failing: usize) -> Option<String> {
    (count > 0 && count * 2 >= failing).then(|| match failing {
        1 => "the file that fails the TEI's grammar".to_owned(),
        _ if count == failing => format!("the {count} files that fail the TEI's grammar"),
        _ => format!(
            "{count} of the {} that fail the TEI's grammar",
            counted(failing, "file")
        ),
    })
}

fn other_release(failing: &[Departures<'_>]) -> Option<String> {
    let files_fitting = |release: &str| {
        let fits = |departure: &Option<&Departure>| matches!(departure, Some(Departure::OtherRelease(all)) if all.iter().any(|it| it == release));
        failing.iter().filter(|file| file.iter().all(fits)).count()
    };
    let releases = Release::all().map(|it| (it.number(), files_fitting(it.number())));
    // Of equals this takes the first, which is the newest.
    let (release, count) = releases.min_by_key(|&(_, count)| Reverse(count))?;
    Some(format!(
        "{} would pass that of release {release}: to check against it, use the profile \
         tei@{release}, or extend that in your own",
        share(count, failing.len())?
    ))
}

fn extension_names<'r>(file: &Departures<'r>) -> BTreeSet<&'r str> {
    let name = |departure: &&'r Departure| match departure {
        Departure::Foreign(name) | Departure::Addition(name) => Some(name.as_str()),
        Departure::OtherRelease(_) => None,
    };
    file.iter().flatten().filter_map(name).collect()
}

/// How many of the files have each name.
fn spread<'r: 'f, 'f>(files: impl Iterator<Item = &'f Departures<'r>>) -> BTreeMap<&'r str, usize> {
    let mut counts = BTreeMap::new();
    for name in files.flat_map(extension_names) {
        *counts.entry(name).or_default() += 1;
    }
    counts
}

fn extensions(failing: &[Departures<'_>]) -> Option<String> {
    let in_all = spread(failing.iter());
    let is_meant = |departure: &Option<&Departure>| match departure {
        Some(Departure::Addition(name)) => in_all[name.as_str()] >= MIN_FILES_OF_AN_ADDITION,
        other => other.is_some(),
    };
    let extended = Vec::from_iter(
        (failing.iter())
            .filter(|file| file.iter().all(is_meant) && !extension_names(file).is_empty()),
    );
    let files = share(extended.len(), failing.len())?;

    let mut names = Vec::from_iter(spread(extended.iter().copied()));
    names.sort_by_key(|&(_, files)| Reverse(files));
    let mut names = Vec::from_iter(names.into_iter().map(|(name, _)| name));
    if names.len() > MAX_NAMES {
        names.splice(MAX_NAMES - 1.., ["others"]);
    }
    let mut departures = extended.iter().flat_map(|file| file.iter().flatten());
    let releases = match departures.any(|it| matches!(it, Departure::OtherRelease(_))) {
        true => " and for what other releases allow",
        false => "",
    };
    let verb = if extended.len() == 1 { "does" } else { "do" };
    Some(format!(
        "{files} {verb} so only for additions to TEI ({}){releases}: if these are meant, apply your \
         project's schema with --xml-model or --schema, or list them under `schema.allow`",
        series(names, "and")
    ))
}

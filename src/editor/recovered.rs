//! Checks an ill-formed document through healed copies, and tells which findings can be trusted.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::open_files::OpenFiles;
use super::problem::Problem;
use super::project::Project;
use super::recovery::{HealedFiles, Recovery};
use crate::diagnostic::{Finding, ReadingRule};
use crate::source::Location;
use crate::tei::Document;
use crate::workspace::CheckedFile;
use crate::workspace::files::Files;

/// The check of an ill-formed document, made on healed copies of its files.
pub struct Recovered {
    pub checked: CheckedFile,
    pub healed: HealedFiles,
    /// The headers that needed no healing, by number: the file and the range of each.
    whole_headers: BTreeMap<usize, (PathBuf, Range<usize>)>,
}

impl Recovered {
    /// Any other finding may be due to the healing.
    pub fn is_reliable(&self, finding: &Finding, problem: &Problem) -> bool {
        let place = &problem.place;
        // What stands before the first header, such as the root's tag, counts to that header.
        let number = finding.header.unwrap_or(1);
        let header = self.whole_headers.get(&number);
        header.is_some_and(|(path, range)| match place.path == *path {
            true if number == 1 => place.range.start < range.end,
            true => range.contains(&place.range.start),
            false => !self.healed.contains_key(&place.path),
        })
    }
}

/// Where the parser stopped, if the file is ill-formed.
pub fn ill_formed_at(checked: &CheckedFile) -> Option<&Location> {
    let mut findings = checked.report.findings.iter();
    let fault = findings.find(|it| it.rule == ReadingRule::WellFormed)?;
    (checked.report.headers == 0).then_some(&fault.location)
}

/// `None` if the file is well-formed, or if no healing makes it so.
pub fn recover(
    project: &mut Project,
    name: &Path,
    checked: &CheckedFile,
    open: &OpenFiles,
) -> Option<Recovered> {
    let workspace = &mut project.loaded.as_mut().ok()?.workspace;
    let mut fault = ill_formed_at(checked)?.clone();
    let mut recovery = Recovery::new(&project.healing);
    while recovery.heal(&fault, open) {
        let healed = recovery.healed.clone();
        let (checked, whole_headers) =
            workspace.check_afresh(name, |it| whole_headers(it, &healed, &project.files));
        match ill_formed_at(&checked) {
            Some(next) => fault = next.clone(),
            None => {
                return Some(Recovered {
                    checked,
                    healed,
                    whole_headers: whole_headers?,
                });
            }
        }
    }
    None
}

fn whole_headers(
    document: &Document,
    healed: &HealedFiles,
    files: &Files,
) -> BTreeMap<usize, (PathBuf, Range<usize>)> {
    let sources = document.sources().iter();
    let paths: BTreeMap<_, _> =
        (sources.map(|(id, it)| (id, files.real_path(&it.input.path)))).collect();
    let whole = document.headers().filter_map(|header| {
        let extent = header.node().extent();
        let mut sources = header.node().subtree().map(|node| node.span().source);
        let has_healed_part =
            sources.any(|it| it != extent.source && healed.contains_key(&paths[&it]));
        let path = &paths[&extent.source];
        let range = match healed.get(path) {
            Some(copy) if copy.has_changed(&extent.range()) => return None,
            Some(copy) => copy.range_in_original(extent.range()),
            None => extent.range(),
        };
        (!has_healed_part).then(|| (header.number(), (path.clone(), range)))
    });
    whole.collect()
}

//! Checks the open documents of a project, each where the gate would: alone, or in the documents
//! that include it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::markup::Vocabulary;
use super::open_files::OpenFiles;
use super::problem::{Locator, Problem};
use super::project::Project;
use super::recovered::{Recovered, ill_formed_at, recover};
use super::recovery::HealedFiles;
use crate::diagnostic::{Finding, ReadingRule, RuleId, RuleInfo, Severity};
use crate::profile::Profile;
use crate::source::FileSystem;
use crate::source::file_system::{Stamp, Stamps};
use crate::text::counted;
use crate::workspace::files::{Entry, is_input};
use crate::workspace::{CheckedFile, FileReport, Status};

/// A part that very many documents share is checked in this many of those that are not open.
const MAX_INCLUDERS: usize = 20;
/// A check may show that a file is a part, or no longer one, so that others must be checked.
const MAX_PASSES: usize = 3;

/// One document, as it was last checked.
struct CheckedDocument {
    checked: Rc<CheckedFile>,
    recovered: Option<Recovered>,
    /// The files that the result depends on.
    read: Stamps,
    /// Those that count, and the generation of the index that they were worked out under.
    problems: Option<(u64, Vec<Rc<Problem>>)>,
}

/// The documents that are checked for the open files of one project, by their real paths.
#[derive(Default)]
pub struct Documents(BTreeMap<PathBuf, CheckedDocument>);

impl Documents {
    pub fn invalidate(&mut self, path: &Path) {
        (self.0).retain(|own, document| own != path && !document.read.contains_key(path));
    }

    /// The files that are not as they were when a document was read from them.
    pub fn changed_files(&self, system: &dyn FileSystem) -> BTreeSet<PathBuf> {
        let stamps = self.0.values().flat_map(|document| &document.read);
        let changed = stamps.filter(|(path, stamp)| Stamp::of(path, system) != **stamp);
        changed.map(|(path, _)| path.clone()).collect()
    }

    /// The documents in which a file is checked: itself first, if it is one.
    pub fn holding(&self, path: &Path) -> Vec<&Path> {
        let own = self.0.get_key_value(path);
        let others = (self.0.iter()).filter(|(other, it)| *other != path && it.includes(path));
        own.into_iter().chain(others).map(|it| &**it.0).collect()
    }

    /// The problems of the open files in `paths`. Only what has changed is checked again.
    pub fn problems(
        &mut self,
        project: &mut Project,
        paths: &[&Path],
        open: &OpenFiles,
    ) -> Vec<Rc<Problem>> {
        let mut needed = BTreeSet::new();
        for _ in 0..MAX_PASSES {
            let generation = project.index.generation;
            needed.clear();
            for path in paths {
                needed.extend(self.check_around(project, path, open));
            }
            if project.index.generation == generation {
                break;
            }
        }
        for (path, _) in self.0.extract_if(.., |path, _| !needed.contains(path)) {
            if let Ok(loaded) = &mut project.loaded {
                loaded.workspace.forget(&path);
            }
        }
        let mut problems = Vec::new();
        for (path, document) in &mut self.0 {
            let is_open = open.get(path).is_some();
            if !is_open && !paths.iter().any(|it| document.includes(it)) {
                continue;
            }
            // The other members of a corpus that is not open are none of the editor's business.
            let is_shown = |problem: &&Rc<Problem>| {
                is_open || problem.place.path == *path || open.get(&problem.place.path).is_some()
            };
            let all = document.problems(project, path, open);
            problems.extend(all.iter().filter(is_shown).cloned());
        }
        problems
    }

    /// Checks the documents that an open file needs, and gives their paths.
    fn check_around(
        &mut self,
        project: &mut Project,
        path: &Path,
        open: &OpenFiles,
    ) -> Vec<PathBuf> {
        let index = &project.index;
        let mut readers: Vec<_> = index.readers(path).collect();
        readers.sort_by_key(|it| open.get(it).is_none());
        let outermost = readers.into_iter().filter(|it| !index.is_part(it));
        let mut needed: Vec<_> = outermost.take(MAX_INCLUDERS).map(Path::to_owned).collect();
        needed.iter().for_each(|it| self.check(project, it, open));
        let is_excluded = (project.loaded.as_ref()).is_ok_and(|it| it.excludes(project.name(path)));
        let is_part = !needed.is_empty() && project.index.is_part(path);
        if is_input(path) && !is_excluded && !is_part {
            self.check(project, path, open);
            needed.push(path.to_owned());
        }
        needed
    }

    fn check(&mut self, project: &mut Project, path: &Path, open: &OpenFiles) {
        if self.0.contains_key(path) {
            return;
        }
        let name = project.name(path);
        let (result, read) = project.watching(|project| {
            let workspace = &mut project.loaded.as_mut().ok()?.workspace;
            // What a kept result has read would not be noted.
            workspace.forget(path);
            let checked = workspace.check(name);
            let recovered = recover(project, name, &checked, open);
            Some((checked, recovered))
        });
        let Some((checked, recovered)) = result else {
            return;
        };
        let fullest = recovered.as_ref().map_or(&*checked, |it| &it.checked);
        project.note_reading(path, fullest, read.clone());
        project.index.note(path, fullest, &project.files);
        let document = CheckedDocument {
            checked,
            recovered,
            read,
            problems: None,
        };
        self.0.insert(path.to_owned(), document);
    }
}

impl CheckedDocument {
    /// Whether the file is one of its entities or includes.
    fn includes(&self, path: &Path) -> bool {
        self.read.get(path).is_some_and(|it| *it != Stamp::Missing)
    }

    fn problems(&mut self, project: &mut Project, path: &Path, open: &OpenFiles) -> &[Rc<Problem>] {
        let generation = project.index.generation;
        let has_claims = !self.checked.facts.claims.is_empty() || self.recovered.is_some();
        self.problems
            .take_if(|(then, _)| has_claims && *then != generation);
        if self.problems.is_none() {
            let problems = self.gated(project, path, open).unwrap_or_default();
            self.problems = Some((generation, problems.into_iter().map(Rc::new).collect()));
        }
        self.problems.as_ref().map_or(&[], |(_, problems)| problems)
    }

    /// The findings that pass the waivers and the baseline.
    fn gated(&self, project: &mut Project, path: &Path, open: &OpenFiles) -> Option<Vec<Problem>> {
        let is_not_tei = open
            .vocabulary(path)
            .is_some_and(|it| it != Vocabulary::Tei);
        if is_not_tei && ill_formed_at(&self.checked).is_some() {
            return Some(Vec::new());
        }
        let name = project.name(path);
        let loaded = project.loaded.as_mut().ok()?;
        let profiles = loaded.profiles(name);
        let access = loaded.workspace.access();
        let report_of = |checked: &CheckedFile| {
            let has_claims = !checked.facts.claims.is_empty();
            let competing = has_claims.then(|| project.index.competing_claims(path));
            (loaded.gate).report_of(
                checked,
                competing.unwrap_or_default(),
                access.limits.findings,
            )
        };
        let mut rules = BTreeMap::new();
        let mut problem_of = |finding: &Finding, locator: &mut Locator<'_>| {
            let rule = (rules.entry(finding.rule.clone()))
                .or_insert_with(|| rule_info(&finding.rule, &profiles));
            locator.finding(finding, rule.clone(), path)
        };

        let report = report_of(&self.checked);
        let mut locator = Locator::new(&project.files, open, HealedFiles::new());
        let mut problems = remarks(&report, path, &mut locator);
        for finding in report.findings.iter().filter(|it| it.counts()) {
            let fix = locator.fix(finding).filter(|fix| {
                open.get(&fix.path).is_some()
                    || Entry::named(name).may_edit(&fix.path, access).is_ok()
            });
            problems.extend(problem_of(finding, &mut locator).map(|it| Problem { fix, ..it }));
        }
        if let Some(recovered) = &self.recovered {
            let mut locator = Locator::new(&project.files, open, recovered.healed.clone());
            for finding in report_of(&recovered.checked)
                .findings
                .iter()
                .filter(|it| it.counts())
            {
                let problem = problem_of(finding, &mut locator);
                problems.extend(problem.filter(|it| recovered.is_reliable(finding, it)));
            }
        }
        Some(problems)
    }
}

fn rule_info(id: &RuleId, profiles: &[Profile]) -> Option<RuleInfo> {
    let of_reading = ReadingRule::ALL.into_iter().find(|rule| id == rule);
    let of_profiles = || profiles.iter().find_map(|it| it.rule(id.as_str())?.info());
    of_reading.map(ReadingRule::info).or_else(of_profiles)
}

/// What there is to say of a file besides its listed findings.
fn remarks(report: &FileReport, path: &Path, locator: &mut Locator<'_>) -> Vec<Problem> {
    let mut remarks = Vec::new();
    if report.status == Status::Error && report.findings.is_empty() {
        let message = format!("the file is not checked: {}", report.why_unchecked());
        remarks.push((Severity::Error, None, message));
    }
    remarks.extend(report.omitted.iter().map(|omitted| {
        let findings = counted(omitted.count, "more finding");
        let message = format!("{findings} of this rule, counted but not listed");
        (omitted.severity, Some(omitted.rule.to_string()), message)
    }));
    let problems = remarks.into_iter().filter_map(|(severity, code, message)| {
        let problem = Problem::new(locator.top(path)?, severity, message);
        Some(Problem { code, ..problem })
    });
    problems.collect()
}

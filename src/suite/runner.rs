//! Runs the tasks of all suites side by side, and settles their results in order.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use super::case::Case;
use super::coverage::Coverage;
use super::execution::Execution;
use super::golden::{Accepting, GoldenWriter, is_of_golden};
use super::load::Suite;
use super::result::{CaseResult, CaseStatus, ProblemKind, SuiteReport, SuiteResult};
use super::task::{Filter, Task};
use crate::diagnostic::Error;
use crate::diff;
use crate::profile::Profile;
use crate::source::path_text;
use crate::workspace::files::{Access, Files, Outputs};
use crate::workspace::{Extent, threads};

/// How suites are to be run.
pub struct Runner<'a> {
    pub access: &'a Access,
    pub jobs: NonZeroUsize,
    pub filter: Filter,
    pub accepting: Accepting,
    pub measures_coverage: bool,
}

/// The results of one case as it is written.
struct CaseGroup<'s> {
    suite: &'s Suite,
    case: &'s Case,
    results: Vec<CaseResult>,
    has_open_outputs: bool,
}

/// Keeps the run's outputs from replacing the files that cases test.
pub fn note_dependencies(suites: &[(PathBuf, Result<Suite, Error>)]) {
    for suite in suites.iter().filter_map(|(_, suite)| suite.as_ref().ok()) {
        for task in suite.cases.iter().flat_map(|case| Task::of(suite, case)) {
            task.sources()
                .iter()
                .for_each(|path| suite.files.note_dependency(path));
        }
    }
}

impl Runner<'_> {
    /// `progress` is told how many tasks there are, and gives what is called after each.
    pub fn run<P: Fn() + Sync>(
        mut self,
        suites: &[(PathBuf, Result<Suite, Error>)],
        outputs: &mut Outputs<'_>,
        progress: impl FnOnce(usize) -> P,
    ) -> SuiteReport {
        let files = &self.access.files;
        let loaded = suites.iter().filter_map(|(_, suite)| suite.as_ref().ok());
        let mut tasks: Vec<_> = loaded
            .flat_map(|suite| suite.cases.iter().flat_map(|case| Task::of(suite, case)))
            .collect();
        let sources = (tasks.iter().flat_map(Task::sources))
            .map(|it| files.real_path(&it))
            .collect();
        if let Filter::Named(name) = &self.filter
            && !tasks.iter().any(|task| task.is_taken(&self.filter))
        {
            self.filter = Filter::Holding(name.clone());
        }
        tasks.retain(|task| task.is_taken(&self.filter));

        let mut groups = self.carry_out(&tasks, progress(tasks.len()));
        let is_whole = matches!(self.filter, Filter::All);
        self.settle_goldens(&mut groups, &sources, outputs);
        let mut unused_goldens = Vec::new();
        if is_whole && suites.iter().all(|(_, suite)| suite.is_ok()) {
            unused_goldens = left_over_goldens(&mut groups, &tasks, sources, files);
        }
        groups.iter_mut().for_each(|group| group.settle(is_whole));

        let coverage = self.measures_coverage.then(|| coverage(&groups));
        let not_checked = self.not_checked(&groups);
        let results = suites.iter().map(|(path, suite)| match suite {
            Ok(suite) => suite_result(suite, &mut groups, is_whole),
            Err(error) => unreadable(path, error),
        });
        SuiteReport {
            not_checked,
            unused_goldens,
            coverage,
            ..SuiteReport::new(results.filter(|it| !it.cases.is_empty()).collect())
        }
    }

    fn carry_out<'s>(&self, tasks: &[Task<'s>], step: impl Fn() + Sync) -> Vec<CaseGroup<'s>> {
        let jobs = if tasks.len() == 1 {
            self.jobs
        } else {
            NonZeroUsize::MIN
        };
        let work = |(): &mut (), task: &Task<'s>| {
            let access = self.access;
            let mut results = Execution { task, access, jobs }.results();
            // What befalls a whole batch befalls each of its files.
            let is_taken =
                |name: &str| name == task.case.name || self.filter.takes_result(task.case, name);
            results.retain(|result| is_taken(&result.name));
            for result in &mut results {
                result.known_failure.clone_from(&task.case.known_failure);
            }
            step();
            results
        };
        let mut groups: Vec<CaseGroup<'s>> = Vec::new();
        for (task, results) in
            tasks
                .iter()
                .zip(threads::map_in_order(tasks, self.jobs, || (), work))
        {
            match groups.last_mut() {
                Some(group) if std::ptr::eq(group.case, task.case) => group.results.extend(results),
                _ => groups.push(CaseGroup {
                    suite: task.suite,
                    case: task.case,
                    results,
                    has_open_outputs: task.has_open_outputs(),
                }),
            }
        }
        groups
    }

    fn settle_goldens(
        &self,
        groups: &mut [CaseGroup<'_>],
        sources: &BTreeSet<PathBuf>,
        outputs: &mut Outputs<'_>,
    ) {
        let mut writer = GoldenWriter::new(self.accepting, sources, &self.access.files);
        if self.accepting != Accepting::Nothing {
            (groups.iter().flat_map(|it| &it.results)).for_each(|it| writer.respect(it));
        }
        (groups.iter_mut().flat_map(|it| &mut it.results))
            .for_each(|it| writer.settle(it, outputs));
    }

    fn not_checked(&self, groups: &[CaseGroup<'_>]) -> Vec<String> {
        let mut lines = Vec::new();
        if let Filter::Holding(text) | Filter::Named(text) = &self.filter {
            lines.push(format!("the cases that \"{text}\" does not name"));
        }
        if groups.iter().any(|it| it.case.extent == Extent::Headers) {
            lines.push("the validity of the text (see `whole-document`)".to_owned());
        }
        let skips_rules = |case: &Case| {
            case.extent == Extent::Headers && case.profiles.iter().any(Profile::runs_schematron)
        };
        if groups.iter().any(|it| skips_rules(it.case)) {
            lines.push(
                "Schematron rules whose context is in the text (see `whole-document`)".to_owned(),
            );
        }
        let mut goldens = groups.iter().flat_map(|it| &it.case.golden);
        if goldens.any(|it| it.comparer.extent() == diff::Extent::Headers) {
            lines.push(
                "the text, which was not compared with the goldens (see `compare`)".to_owned(),
            );
        }
        let profiles = groups.iter().flat_map(|group| &group.case.profiles);
        let across = profiles.clone().flat_map(Profile::rules_across_headers);
        let across =
            Vec::from_iter(BTreeSet::from_iter(across.map(|it| it.id.as_str()))).join(", ");
        if !across.is_empty() {
            lines.push(format!(
                "counts across all headers, in cases with one header ({across})"
            ));
        }
        lines.extend(
            profiles
                .flat_map(Profile::unchecked)
                .collect::<BTreeSet<_>>(),
        );
        lines
    }
}

impl CaseGroup<'_> {
    fn settle(&mut self, is_whole: bool) {
        // Where a file went unjudged, a rule may be idle for that reason alone.
        let is_judged = |result: &CaseResult| result.problems.iter().all(is_of_golden);
        if is_whole && self.results.iter().all(is_judged) {
            for rule in self.case.assertions.iter().flat_map(|it| it.idle()) {
                let problem = ProblemKind::NothingTested
                    .problem(format!("the rule {rule} found nothing to judge"))
                    .help("Its `given` or `when` holds of no header of this case.");
                if let Some(first) = self.results.first_mut() {
                    first.problems.push(problem);
                }
            }
        }
        for result in &mut self.results {
            result.line = Some(self.case.line);
            result.description.clone_from(&self.case.description);
            result.settle();
        }
    }
}

/// Where only a golden tells that an output is due, one that is left over fails its case.
fn left_over_goldens(
    groups: &mut [CaseGroup<'_>],
    tasks: &[Task<'_>],
    mut used: BTreeSet<PathBuf>,
    files: &Files,
) -> Vec<String> {
    let compared = groups.iter().flat_map(|it| &it.results);
    used.extend(compared.filter_map(|it| Some(files.real_path(Path::new(it.golden.as_ref()?)))));
    for task in tasks {
        // These are in use even if their program has failed.
        let inputs = task.files.iter().flatten().map(Some).chain([None]);
        let golden = task
            .case
            .golden
            .as_ref()
            .filter(|_| !task.finds_its_outputs());
        let paths = inputs.filter_map(|input| Some(golden?.path.path_for(input)));
        used.extend(paths.map(|path| files.real_path(&task.suite.folder().join(path))));
    }
    let mut unused = Vec::new();
    for group in groups {
        let Some(golden) = &group.case.golden else {
            continue;
        };
        let mut kin = golden.kin(group.suite.folder(), files);
        kin.retain(|path| used.insert(files.real_path(path)));
        let paths = kin.iter().map(path_text);
        // A program that has failed as a whole says nothing of any one file.
        if group.results.iter().all(|it| it.golden.is_none()) && group.has_open_outputs {
            continue;
        }
        if !group.has_open_outputs || !golden.is_named_after_files() {
            unused.extend(paths);
            continue;
        }
        group.results.extend(paths.map(|path| {
            let problem = ProblemKind::NoOutput
                .problem(format!("there is no output for the golden {path}"))
                .help("If none is due, remove the golden.");
            CaseResult::new(format!("{}: {path}", group.case.name), [problem])
        }));
    }
    unused
}

fn coverage(groups: &[CaseGroup<'_>]) -> Coverage {
    let passes =
        |result: &CaseResult| matches!(result.status, CaseStatus::Pass | CaseStatus::Accepted);
    let expected = (groups.iter().filter(|it| it.results.iter().any(passes)))
        .flat_map(|group| group.case.expectation.list.iter().flatten())
        .map(|entry| entry.rule.as_str());
    let profiles = groups.iter().flat_map(|group| &group.case.profiles);
    Coverage::new(profiles, &expected.collect())
}

fn suite_result(suite: &Suite, groups: &mut Vec<CaseGroup<'_>>, is_whole: bool) -> SuiteResult {
    let (mut cases, mut remarks) = (Vec::new(), Vec::new());
    let mut warnings = BTreeSet::new();
    for group in groups.extract_if(.., |group| std::ptr::eq(group.suite, suite)) {
        let of_profiles = group.case.profiles.iter().flat_map(Profile::warnings);
        warnings.extend(of_profiles.map(ToString::to_string));
        warnings.extend(group.case.assertions.iter().flat_map(|it| it.warnings()));
        let is_complete = is_whole
            && !group
                .results
                .iter()
                .any(|it| it.status == CaseStatus::Error);
        let golden = group.case.golden.iter().filter(|_| is_complete);
        let idle = golden.flat_map(|golden| golden.comparer.unused_options());
        let of_runs = group.results.iter().flat_map(|it| it.remarks.clone());
        remarks.extend(
            of_runs
                .chain(idle)
                .map(|remark| format!("{}: {remark}", group.case.name)),
        );
        cases.extend(group.results);
    }
    remarks.extend(warnings);
    SuiteResult {
        name: suite.name.clone(),
        path: path_text(&suite.path),
        description: suite.description.clone(),
        cases,
        remarks,
    }
}

fn unreadable(path: &Path, error: &Error) -> SuiteResult {
    let mut case = CaseResult::new("the suite can be read", [ProblemKind::Unusable.of(error)]);
    case.settle();
    SuiteResult {
        name: path_text(path),
        path: path_text(path),
        description: None,
        cases: vec![case],
        remarks: Vec::new(),
    }
}

//! Carries out one task: gets the headers, checks them, and compares them with what is expected.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use super::case::Subject;
use super::exporter::{Exporter, ProgramRun};
use super::paths::Matched;
use super::process::Scratch;
use super::result::{CaseResult, Problem, ProblemKind};
use super::task::Task;
use super::template::Slot;
use crate::diagnostic::{Finding, ReadingRule};
use crate::gate::{Run, RunExtent};
use crate::profile::{Profile, Rule};
use crate::source::{Content, Input, path_text, tidy};
use crate::workspace::files::{self, Access, Entry, Ignoring, Inputs};
use crate::workspace::{FileReport, ReasonKind, Settings, Status, Workspace};

/// What reports call the temporary folder, so that they are the same from run to run.
const SCRATCH: &str = "<output>";

/// One task, and what it is carried out with.
pub(super) struct Execution<'a> {
    pub task: &'a Task<'a>,
    pub access: &'a Access,
    pub jobs: NonZeroUsize,
}

/// One file that an exporter has written, or should have.
struct CaseOutput {
    name: String,
    entry: Entry,
    input: Option<Matched>,
    /// What its golden is named after.
    namesake: Matched,
}

impl Execution<'_> {
    pub fn results(&self) -> Vec<CaseResult> {
        let (case, folder) = (self.task.case, self.task.suite.folder());
        let files = match &self.task.files {
            Ok(files) => files,
            Err(problem) => return vec![CaseResult::new(&case.name, [problem.clone()])],
        };
        match &case.subject {
            Subject::Headers(headers) => vec![self.headers(headers)],
            Subject::Outputs(_) => self.outputs(files.iter().map(|file| CaseOutput {
                input: None,
                ..self.output(Some(file), Entry::named(&folder.join(&file.path)))
            })),
            Subject::OutputOfEach(path) => self.outputs(files.iter().map(|file| {
                self.output(
                    Some(file),
                    Entry::named(&folder.join(path.path_for(Some(file)))),
                )
            })),
            Subject::Run(exporter) => self.run(exporter, files),
        }
    }

    fn output(&self, input: Option<&Matched>, entry: Entry) -> CaseOutput {
        CaseOutput {
            name: self.task.name_for(input.map(|it| &*it.path)),
            namesake: input.cloned().unwrap_or_else(|| Matched::file(&entry.path)),
            input: input.cloned(),
            entry,
        }
    }

    /// In one run, so that rules across files apply. One report for each entry.
    fn check(&self, entries: Vec<Entry>) -> Vec<FileReport> {
        let case = self.task.case;
        let workspace = &Workspace::new(Settings {
            extent: case.extent,
            jobs: self.jobs,
            ..Settings::new(self.access.clone(), case.profiles.clone())
        });
        let inputs = &Inputs {
            entries,
            ..Inputs::default()
        };
        let progress = &|| ();
        let is_expected = |rule: &Rule| {
            case.expectation
                .list
                .iter()
                .flatten()
                .any(|it| it.rule == rule.id.as_str())
        };
        let extent = match case
            .profiles
            .iter()
            .flat_map(Profile::rules_across_headers)
            .any(is_expected)
        {
            true => RunExtent::Whole,
            false => RunExtent::WholeIfSeveral,
        };
        Run {
            workspace,
            inputs,
            progress,
        }
        .report(extent)
        .files
    }

    fn headers(&self, headers: &[String]) -> CaseResult {
        let folder = self.task.suite.folder();
        let paths: Vec<_> = headers.iter().map(|path| folder.join(path)).collect();
        let entries = files::discover(&paths, Ignoring::Nothing, self.access).entries;
        let reports = self.check(entries.clone());
        let mut result = CaseResult::new(&self.task.case.name, []);
        if reports
            .iter()
            .all(|report| report.status == Status::Skipped)
        {
            (result.problems)
                .push(ProblemKind::NothingTested.problem("there is no TEI file to check"));
        }
        for (entry, report) in entries.iter().zip(reports) {
            self.gather(Some((entry, None)), report, &mut result);
        }
        self.compare_findings(&mut result);
        result
    }

    fn run(&self, exporter: &Exporter, inputs: &[Matched]) -> Vec<CaseResult> {
        let (case, folder) = (self.task.case, self.task.suite.folder());
        let input = inputs.first().filter(|_| !exporter.is_batch());
        let alone = |problem| {
            vec![CaseResult::new(
                self.task.name_for(input.map(|it| &*it.path)),
                problem,
            )]
        };
        let scratch = match Scratch::new() {
            Ok(scratch) => scratch,
            Err(error) => {
                let message = format!("no temporary folder can be made: {error}");
                return alone(Some(ProblemKind::Unusable.problem(message)));
            }
        };
        let mut run = exporter.run(folder, inputs, &scratch);
        let in_scratch = |input| {
            self.output(
                input,
                Entry::named(&scratch.path().join(exporter.output_name(input))),
            )
        };
        let (mut of_stdout, mut remarks) = (None, Vec::new());
        let is_judged = run.problem.is_none() && case.asks_for_output();
        let mut results = if !is_judged {
            alone(run.problem.take())
        } else if self.task.finds_its_outputs() {
            let found = self.outputs_remarking(self.found_in(&scratch, input), &mut remarks);
            let nothing =
                ProblemKind::NoOutput.problem("the program wrote no TEI file in `{output-dir}`");
            if found.is_empty() {
                alone(Some(nothing))
            } else {
                found
            }
        } else if exporter.is_batch() && !inputs.is_empty() {
            self.outputs(inputs.iter().map(|input| in_scratch(Some(input))))
        } else if exporter.uses(&[Slot::Output, Slot::OutputDir]) {
            self.outputs([in_scratch(input)])
        } else {
            // What it refers to is looked for where the program ran.
            let name = exporter.output_name(input);
            let path = folder.join(name.file_name().unwrap_or_default());
            of_stdout = Some((path_text(&path), name));
            let entry = Entry::given(Input::from_bytes(path, std::mem::take(&mut run.stdout)));
            self.outputs([self.output(input, entry)])
        };
        if is_judged && exporter.uses(&[Slot::OutputDir]) && !self.task.finds_its_outputs() {
            let due = (inputs.iter().map(Some)).chain(inputs.is_empty().then_some(None));
            let due = due.map(|it| tidy(&scratch.path().join(exporter.output_name(it))));
            let found = self.found_in(&scratch, input);
            results.extend(self.strays(found, &due.collect(), &mut remarks));
        }
        if let Some(first) = results.first_mut() {
            first.remarks.extend(remarks);
        }
        for result in &mut results {
            describe_run(result, &run, scratch.path(), of_stdout.as_ref());
        }
        results
    }

    fn found_in(&self, scratch: &Scratch, input: Option<&Matched>) -> Vec<CaseOutput> {
        let found = files::discover(&[scratch.path().into()], Ignoring::Nothing, self.access);
        let output = |entry: Entry| {
            let below = entry.relative_path().to_owned();
            let label = input.map_or(below.clone(), |input| input.path.join(&below));
            CaseOutput {
                name: self.task.name_for(Some(&label)),
                input: input.cloned(),
                namesake: Matched {
                    path: below.clone(),
                    below,
                },
                entry,
            }
        };
        found.entries.into_iter().map(output).collect()
    }

    /// The files of a folder that are not `due`. Neither the golden nor the case's own rules are
    /// about them, so they need only be free of errors that the case does not expect.
    fn strays(
        &self,
        found: Vec<CaseOutput>,
        due: &BTreeSet<PathBuf>,
        remarks: &mut Vec<String>,
    ) -> Vec<CaseResult> {
        let is_stray = |output: &CaseOutput| !due.contains(&tidy(&output.entry.path));
        if !found.iter().any(is_stray) {
            return Vec::new();
        }
        // Together with the others, since it may be a part of one.
        let reports = self.check(found.iter().map(|it| it.entry.clone()).collect());
        let result_of = |(output, report): (CaseOutput, FileReport)| {
            let report = self.unless_passed_over(&output.entry, report, remarks)?;
            let path = path_text(output.entry.relative_path());
            remarks.push(format!(
                "the program also wrote {path}, which `output` does not name"
            ));
            let mut result = CaseResult::new(output.name, []);
            self.gather(None, report, &mut result);
            result.comparison = self.task.case.expectation.other_errors(&result.findings);
            let headline = result.comparison.as_ref().map(|it| it.headline());
            (result.problems).extend(headline.map(|it| ProblemKind::Findings.problem(it)));
            Some(result)
        };
        (found.into_iter().zip(reports))
            .filter(|it| is_stray(&it.0))
            .filter_map(result_of)
            .collect()
    }

    /// `None` for a part of another file, and for XML that is not TEI, such as a site map. A web
    /// page under the name of an XML file is an export that went wrong.
    fn unless_passed_over(
        &self,
        entry: &Entry,
        report: FileReport,
        remarks: &mut Vec<String>,
    ) -> Option<FileReport> {
        if report.status != Status::Skipped {
            return Some(report);
        } else if report.is_skipped_as(ReasonKind::PartOfAnother) {
            return None;
        } else if report.is_skipped_as(ReasonKind::WebPage) {
            let mut named = entry.clone();
            named.naming = files::Naming::Named;
            return self.check(vec![named]).pop();
        }
        let path = path_text(entry.relative_path());
        remarks.push(format!(
            "the program also wrote {path}, which is not TEI and was not checked"
        ));
        None
    }

    /// For outputs that are named, and so are never passed over for not being TEI.
    fn outputs(&self, outputs: impl IntoIterator<Item = CaseOutput>) -> Vec<CaseResult> {
        self.outputs_remarking(outputs, &mut Vec::new())
    }

    /// A file that is not TEI, or is part of another, gets no result unless an input calls for it.
    fn outputs_remarking(
        &self,
        outputs: impl IntoIterator<Item = CaseOutput>,
        remarks: &mut Vec<String>,
    ) -> Vec<CaseResult> {
        let outputs: Vec<_> = (outputs.into_iter())
            .map(|it| (self.lack_of(&it.entry), it))
            .collect();
        let present = outputs.iter().filter(|(lack, _)| lack.is_none());
        let mut reports = self
            .check(present.map(|(_, it)| it.entry.clone()).collect())
            .into_iter();
        let result_of = |(lack, output): (Option<Problem>, CaseOutput)| {
            let mut result = CaseResult::new(output.name, lack);
            let golden = self.task.case.golden.as_ref().map(|golden| {
                let path = golden.path.path_for(Some(&output.namesake));
                (golden, self.task.suite.folder().join(path))
            });
            result.golden = golden.as_ref().map(|it| path_text(&it.1));
            if !result.problems.is_empty() {
                return Some(result);
            }
            let report = reports.next()?;
            let is_due = output.input.is_some() && output.entry.naming == files::Naming::Named;
            let report = match is_due {
                true => report,
                false => self.unless_passed_over(&output.entry, report, remarks)?,
            };
            self.gather(
                Some((&output.entry, output.input.as_ref())),
                report,
                &mut result,
            );
            self.compare_findings(&mut result);
            if let Some((golden, path)) = golden {
                golden.compare(path, &output.entry, self.access, &mut result);
            }
            Some(result)
        };
        outputs.into_iter().filter_map(result_of).collect()
    }

    fn lack_of(&self, entry: &Entry) -> Option<Problem> {
        let path = path_text(&entry.path);
        let is_blank = |input: Input| match &input.content {
            Content::Held(bytes) => bytes.trim_ascii().is_empty(),
            Content::Streamed(_) => false,
        };
        let files = &self.access.files;
        if entry.is_own_file() && files.file_type(&entry.path).is_err() {
            Some(ProblemKind::NoOutput.problem(format!("there is no output at {path}")))
        } else if entry.is_own_file() && files.exists(&entry.path) && !files.is_file(&entry.path) {
            // Opening a pipe would wait for ever for a writer.
            Some(ProblemKind::NoOutput.problem(format!("the output {path} is not a regular file")))
        } else if !entry.input(self.access).is_ok_and(is_blank) {
            None
        } else if entry.is_own_file() {
            Some(ProblemKind::NoOutput.problem(format!("the output {path} is empty")))
        } else {
            let problem = ProblemKind::NoOutput.problem("the program's standard output is empty");
            Some(problem.help("If it writes a file, give it `{output}` as the file's path."))
        }
    }

    /// Adds one file's findings, and those of the case's own rules for a `subject` and its input.
    fn gather(
        &self,
        subject: Option<(&Entry, Option<&Matched>)>,
        report: FileReport,
        result: &mut CaseResult,
    ) {
        let case = self.task.case;
        let unusable = |why: &str| {
            ProblemKind::Unusable.problem(format!("{} cannot be checked: {why}", report.path))
        };
        if report.status == Status::Error {
            let limit = report
                .findings
                .iter()
                .find(|it| it.rule == ReadingRule::Limit);
            let mut expected = case.expectation.list.iter().flatten();
            if limit.is_none() || !expected.any(|it| it.rule == ReadingRule::Limit.as_str()) {
                let why = limit.map(|it| &*it.message).or(report.reason.as_deref());
                return result.problems.push(unusable(why.unwrap_or_default()));
            }
        }
        let omitted = report
            .omitted
            .iter()
            .find(|it| case.expectation.minds(it.severity));
        if let Some(omitted) = omitted.filter(|_| case.expectation.list.is_some()) {
            let why = format!("{} has more findings than are listed", omitted.rule);
            (result.problems)
                .push(unusable(&why).help("Raise the limit with --limit findings=NUMBER."));
        }
        result.findings.extend(report.findings);
        if let Some(assertions) = case.assertions.as_ref().filter(|_| report.headers > 0)
            && let Some((entry, input)) = subject
        {
            match assertions.apply(entry, self.task.suite.folder(), input, self.access) {
                Ok(findings) => result.findings.extend(findings),
                Err(problem) => result.problems.push(problem),
            }
        }
    }

    fn compare_findings(&self, result: &mut CaseResult) {
        if result
            .problems
            .iter()
            .any(|it| it.kind == ProblemKind::Unusable)
        {
            return;
        }
        result.comparison = self.task.case.expectation.compare(&result.findings);
        let headline = result.comparison.as_ref().map(|it| it.headline());
        (result.problems).extend(headline.map(|it| ProblemKind::Findings.problem(it)));
    }
}

/// Adds the command and what it said, and takes the temporary folder's name out of everything.
/// `of_stdout` is the path under which standard output was read, and the output's name.
fn describe_run(
    result: &mut CaseResult,
    run: &ProgramRun,
    scratch: &Path,
    of_stdout: Option<&(String, PathBuf)>,
) {
    let scratch = path_text(scratch);
    let hide = |text: &mut String| match of_stdout {
        Some((path, name)) if text == path => *text = format!("{SCRATCH}/{}", path_text(name)),
        _ => *text = text.replace(&scratch, SCRATCH),
    };
    let hide_in_finding = |finding: &mut Finding| {
        let related = finding.related.iter_mut().map(|it| &mut it.location.file);
        for shared in related.chain([&mut finding.location.file, &mut finding.message]) {
            let mut text = shared.to_string();
            hide(&mut text);
            *shared = text.into();
        }
    };
    let unexpected = result
        .comparison
        .iter_mut()
        .flat_map(|it| &mut it.unexpected);
    result
        .findings
        .iter_mut()
        .chain(unexpected)
        .for_each(hide_in_finding);
    let changes = result.difference.iter_mut().flat_map(|it| &mut it.changes);
    let files = changes.filter_map(|change| change.new.as_mut()?.file.as_mut());
    let messages = result.problems.iter_mut().map(|it| &mut it.message);
    files.chain(messages).for_each(hide);
    result.command = run
        .command
        .iter()
        .map(|it| it.replace(&scratch, SCRATCH))
        .collect();
    result.stderr = run.stderr_tail.replace(&scratch, SCRATCH);
}

//! The program of an exporter case: its command line, and what counts as its failing.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::path::{Component, Path, PathBuf, is_separator};
use std::process::{Command, Stdio};

use super::paths::{Matched, openable};
use super::process;
use super::process::{Bounds, FinishedProcess, ProcessEnding, Scratch};
use super::raw::Exit;
use super::result::{Problem, ProblemKind};
use super::template::{Filling, Slot, Template};
use crate::source::path_text;

const TAIL_LINES: usize = 20;
const TAIL_LINE_LENGTH: usize = 400;

/// A case's program, and what is expected of its run.
pub(super) struct Exporter {
    pub command: Vec<Template>,
    pub env: Vec<(String, Template)>,
    /// The name of the output, in the scratch folder.
    pub output: Option<Template>,
    pub bounds: Bounds,
    pub exit: Exit,
    pub stderr: Option<String>,
}

/// What one run has done.
#[derive(Default)]
pub(super) struct ProgramRun {
    pub command: Vec<String>,
    pub stdout: Vec<u8>,
    pub stderr_tail: String,
    pub problem: Option<Problem>,
}

impl Exporter {
    pub fn uses(&self, slots: &[Slot]) -> bool {
        let values = self.env.iter().map(|(_, value)| value);
        self.command.iter().chain(values).any(|it| it.has(slots))
    }

    /// Whether one run serves all inputs.
    pub fn is_batch(&self) -> bool {
        self.uses(&[Slot::OutputDir]) && !self.uses(&Slot::OF_ONE_INPUT)
    }

    /// Why it cannot be run as written, and the key that is at fault.
    pub fn misuse(
        &self,
        has_inputs: bool,
        reads_inputs: bool,
    ) -> Option<(&'static str, &'static str)> {
        let has_list = self.uses(&[Slot::Inputs]);
        let is_split = |it: &Template| it.has(&[Slot::Inputs]) && !it.is_only(Slot::Inputs);
        let name = self.output_name(Some(&Matched::file("input")));
        let is_name = |part| matches!(part, Component::Normal(_) | Component::CurDir);
        let errors = [
            (
                !has_inputs && (has_list || self.uses(&Slot::OF_ONE_INPUT)),
                (
                    "run",
                    "the command speaks of an input, but the case has no `inputs`",
                ),
            ),
            (
                self.uses(&[Slot::Output]) && self.uses(&[Slot::OutputDir]),
                ("run", "use either `{output}` or `{output-dir}`"),
            ),
            (
                has_list && !self.is_batch(),
                (
                    "run",
                    "`{inputs}` is for one run that fills `{output-dir}`; for a run on each input, write `{input}`",
                ),
            ),
            (
                self.command.iter().any(is_split),
                ("run", "`{inputs}` must be an argument of its own"),
            ),
            (
                !has_inputs && self.output.as_ref().is_some_and(|it| it.has(&Slot::NAMING)),
                (
                    "output",
                    "`output` is named after an input, but the case has no `inputs`",
                ),
            ),
            (
                !name.components().all(is_name),
                (
                    "output",
                    "beside `run`, `output` is a name inside a temporary folder",
                ),
            ),
            (
                reads_inputs && self.is_batch() && self.output.is_none(),
                (
                    "from-input",
                    "`from-input` needs `output`, to tell which file comes from which input",
                ),
            ),
        ];
        errors
            .into_iter()
            .find_map(|(is_there, error)| is_there.then_some(error))
    }

    pub fn output_name(&self, input: Option<&Matched>) -> PathBuf {
        match (&self.output, input.and_then(|it| it.path.file_stem())) {
            (Some(name), _) => name.path_for(input),
            (None, Some(stem)) => Path::new(stem).with_added_extension("xml"),
            (None, None) => "output.xml".into(),
        }
    }

    /// `inputs` are all of them for a batch, and otherwise one or none.
    pub fn run(&self, folder: &Path, inputs: &[Matched], scratch: &Scratch) -> ProgramRun {
        let command = match self.command(folder, inputs, scratch) {
            Ok(command) => command,
            Err(problem) => {
                return ProgramRun {
                    problem: Some(problem),
                    ..ProgramRun::default()
                };
            }
        };
        let words = std::iter::once(command.get_program()).chain(command.get_args());
        let mut run = ProgramRun {
            command: words.map(|it| it.to_string_lossy().into_owned()).collect(),
            ..ProgramRun::default()
        };
        // As written, for the system has been given a full path.
        if let Some(program) = self.command.first() {
            run.command[0] = path_text(program.path_for(inputs.first()));
        }
        match process::run(command, self.bounds, scratch) {
            Err(error) => run.problem = Some(not_started(&run.command[0], &error)),
            Ok(finished) => {
                run.problem = self.problem(&finished);
                run.stderr_tail = tail(&finished.stderr);
                run.stdout = finished.stdout;
            }
        }
        run
    }

    fn command(
        &self,
        folder: &Path,
        inputs: &[Matched],
        scratch: &Scratch,
    ) -> Result<Command, Problem> {
        let unusable = |why: String| ProblemKind::Unusable.problem(why);
        let input = inputs.first().filter(|_| !self.is_batch());
        let mut output = scratch.path().to_owned();
        if self.uses(&[Slot::Output]) {
            output.push(self.output_name(input));
            fs::create_dir_all(output.parent().unwrap_or(&output))
                .map_err(|error| unusable(format!("the output has no place: {error}")))?;
        }
        let filling = |file| Filling {
            file,
            output: Some(&output),
        };
        let mut words: Vec<OsString> = Vec::new();
        for word in &self.command {
            if word.is_only(Slot::Inputs) {
                words.extend(inputs.iter().map(|input| word.fill(filling(Some(input)))));
            } else {
                let word = word.argument(filling(input)).map_err(unusable);
                words.push(word.map_err(|it| it.help("Rename the file, or use `{input}`."))?);
            }
        }
        let (program, arguments) =
            (words.split_first()).ok_or_else(|| unusable("the command is empty".to_owned()))?;
        let env = (self.env.iter()).map(|(name, value)| (name, value.fill(filling(input))));
        let env = Vec::from_iter(env);
        // Systems differ on whether a relative program is found before or after the move.
        let is_path = (program.as_encoded_bytes().iter()).any(|it| is_separator(char::from(*it)));
        let full = std::path::absolute(folder.join(program));
        let full = full.ok().filter(|_| is_path);
        let search_path = env.iter().find(|it| it.0.eq_ignore_ascii_case("PATH"));
        let mut command = Command::new(process::find_program(
            full.as_ref().map_or(program, |it| it.as_os_str()),
            search_path.map(|it| &*it.1),
        ));
        command.args(arguments).current_dir(openable(folder));
        command.envs(env);
        command.stdin(match input.filter(|_| !self.uses(&[Slot::Input])) {
            None => Stdio::null(),
            Some(input) => {
                let path = folder.join(&input.path);
                let unreadable = |error| format!("{} cannot be read: {error}", path_text(&path));
                File::open(&path)
                    .map_err(unreadable)
                    .map_err(unusable)?
                    .into()
            }
        });
        Ok(command)
    }

    fn problem(&self, finished: &FinishedProcess) -> Option<Problem> {
        let status = match finished.ending {
            ProcessEnding::Exited(status) => status,
            ProcessEnding::TimedOut => {
                let message = format!("the program timed out after {:?}", self.bounds.time);
                let help = "If it needs longer, set `timeout` in the case.";
                return Some(ProblemKind::Timeout.problem(message).help(help));
            }
            ProcessEnding::Flooded => {
                let message = format!("the program wrote more than {} bytes", self.bounds.bytes);
                let help = "If that is sound, set `max-output` in the case.";
                return Some(ProblemKind::Flood.problem(message).help(help));
            }
        };
        if let Some(cause) = process::crash(status) {
            return Some(ProblemKind::Crash.problem(format!("the program was ended by {cause}")));
        }
        let code = status.code().unwrap_or(-1);
        let ended = format!("the program ended with exit code {code}");
        match self.exit {
            exit if exit.allows(code) => {
                let stderr = String::from_utf8_lossy(&finished.stderr);
                let lacking = self
                    .stderr
                    .as_ref()
                    .filter(|it| !stderr.contains(it.trim()))?;
                let message = format!("the program's standard error lacks \"{}\"", lacking.trim());
                Some(ProblemKind::Refusal.problem(message))
            }
            Exit::SUCCESS => Some(ProblemKind::Crash.problem(ended)),
            Exit::Code(wanted) => {
                Some(ProblemKind::Refusal.problem(format!("{ended}, not {wanted}")))
            }
            Exit::NonZero => {
                Some(ProblemKind::Refusal.problem(format!("{ended}, and should have failed")))
            }
        }
    }
}

fn not_started(program: &str, error: &io::Error) -> Problem {
    let (why, help) = match error.kind() {
        io::ErrorKind::NotFound if program.contains(' ') => (
            "was not found".to_owned(),
            "There is no shell: write `run` as a list, with one argument in each item.",
        ),
        io::ErrorKind::NotFound => (
            "was not found".to_owned(),
            "A bare name is looked for in PATH, and a path starts from the suite's folder.",
        ),
        _ if cfg!(windows) => (
            format!("cannot be started: {error}"),
            "A script that is no .cmd or .bat file must follow the name of its interpreter.",
        ),
        _ => (
            format!("cannot be started: {error}"),
            "A script must be executable and begin with #!, or follow the name of its interpreter.",
        ),
    };
    (ProblemKind::MissingProgram.problem(format!("the program `{program}` {why}"))).help(help)
}

fn tail(stderr: &[u8]) -> String {
    let text = String::from_utf8_lossy(stderr);
    let shorten = |line: &str| match line.char_indices().nth(TAIL_LINE_LENGTH) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line.to_owned(),
    };
    let lines = text.trim_end().lines().rev().take(TAIL_LINES);
    let plain = lines.map(|line| shorten(&anstream::adapter::strip_str(line).to_string()));
    let mut lines: Vec<_> = plain.collect();
    lines.reverse();
    lines.join("\n")
}

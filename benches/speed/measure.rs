//! Times whole processes, and takes their peak memory.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::time::{Duration, Instant};

/// Each program's first run warms the caches, and is not counted.
const FEWEST_ROUNDS: usize = 5;
const MAX_ROUNDS: usize = 31;
const ENOUGH_TIME: Duration = Duration::from_secs(10);

/// Which time is taken.
#[derive(Clone, Copy)]
pub enum Clock {
    Wall,
    /// That of all threads, in the program and in the system.
    Processor,
}

/// A program with its arguments and its working folder.
#[derive(Clone)]
pub struct Run {
    program: PathBuf,
    arguments: Vec<PathBuf>,
    folder: PathBuf,
}

impl Run {
    pub fn new(program: &str, folder: &Path) -> Self {
        Self {
            program: program.into(),
            arguments: Vec::new(),
            folder: folder.to_owned(),
        }
    }

    pub fn teiproof(folder: &Path) -> Self {
        Self::new(env!("CARGO_BIN_EXE_teiproof"), folder)
    }

    /// The same, run by another program.
    pub fn by(self, program: &Path) -> Self {
        Self {
            program: program.into(),
            ..self
        }
    }

    pub fn with(mut self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        (self.arguments).extend(arguments.into_iter().map(|it| it.as_ref().into()));
        self
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).current_dir(&self.folder);
        command
    }

    pub fn output(&self) -> io::Result<Output> {
        let named = |error| io::Error::other(format!("{}: {error}", self.program.display()));
        self.command().output().map_err(named)
    }

    fn time(&self, clock: Clock) -> io::Result<Duration> {
        match clock {
            Clock::Wall => self.wall_time(),
            Clock::Processor => self.processor_time(),
        }
    }

    /// By bash, which gives milliseconds where GNU time gives hundredths.
    fn processor_time(&self) -> io::Result<Duration> {
        let script = "TIMEFORMAT='%3U %3S'; time \"$@\" > /dev/null 2>&1";
        let timed = Self::new("bash", &self.folder)
            .with(["-c", script, "bash"])
            .with([&self.program])
            .with(&self.arguments);
        let output = timed.output()?;
        let report = String::from_utf8_lossy(&output.stderr).replace(',', ".");
        let seconds = report.split_whitespace().map(str::parse::<f64>).sum();
        match (output.status.code(), seconds) {
            (Some(0 | 1), Ok(seconds)) => Ok(Duration::from_secs_f64(seconds)),
            _ => Err(io::Error::other(format!(
                "{} ended with {}: {report}",
                self.program.display(),
                output.status
            ))),
        }
    }

    fn wall_time(&self) -> io::Result<Duration> {
        let mut command = self.command();
        command.stdout(Stdio::null()).stderr(Stdio::null());
        let start = Instant::now();
        let status = command.status()?;
        let time = start.elapsed();
        // All three programs give 1 for a faulty file. A run that gave up measures nothing.
        match status.code() {
            Some(0 | 1) => Ok(time),
            _ => Err(io::Error::other(format!(
                "{} ended with {status}",
                self.program.display()
            ))),
        }
    }

    /// The largest resident size, in megabytes, as GNU time reports it.
    pub fn peak_memory(&self) -> io::Result<f64> {
        let timed = Self::new("time", &self.folder)
            .with(["--format", "%M"])
            .with([&self.program])
            .with(&self.arguments);
        let report = timed.output()?.stderr;
        let report = String::from_utf8_lossy(&report);
        let kibibytes: f64 = (report.lines().last().unwrap_or_default().parse())
            .map_err(|_| io::Error::other(format!("GNU time said: {report}")))?;
        Ok(kibibytes * 1024.0 / 1e6)
    }
}

pub fn race<const N: usize>(runs: [&Run; N]) -> io::Result<[f64; N]> {
    race_by(Clock::Wall, runs)
}

/// The median time of each, in seconds. They take turns, so that a busy spell slows all alike.
pub fn race_by<const N: usize>(clock: Clock, runs: [&Run; N]) -> io::Result<[f64; N]> {
    let mut times = [const { Vec::new() }; N];
    for run in runs {
        run.time(clock)?;
    }
    let start = Instant::now();
    for round in 0..MAX_ROUNDS {
        if round >= FEWEST_ROUNDS && start.elapsed() > ENOUGH_TIME {
            break;
        }
        for (run, times) in runs.iter().zip(&mut times) {
            times.push(run.time(clock)?);
        }
    }
    Ok(times.map(|mut times| {
        times.sort();
        times[times.len() / 2].as_secs_f64()
    }))
}

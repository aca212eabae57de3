//! Runs a program in a process group of its own, within bounds of time and output.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{fs, thread};

use system::{Group, Program};
pub(super) use system::{crash, find_program};

/// How often the files that a program writes are measured.
const WATCH_INTERVAL: Duration = Duration::from_millis(100);
/// How long the children of a program that has ended may go on writing to its pipes.
const GRACE: Duration = Duration::from_secs(1);
const STDERR_KEPT: usize = 1 << 20;

/// What must not outlive this process.
struct Live {
    groups: Vec<Group>,
    folders: Vec<PathBuf>,
}

static LIVE: Mutex<Live> = Mutex::new(Live {
    groups: Vec::new(),
    folders: Vec::new(),
});

fn live() -> MutexGuard<'static, Live> {
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends the process group of every exporter that is running, removes their output, and lets no
/// other begin. For a process about to end.
pub fn end_exporters() {
    let live = live();
    live.groups.iter().for_each(Group::end);
    for folder in &live.folders {
        let _ = fs::remove_dir_all(folder);
    }
    std::mem::forget(live);
}

/// An empty folder for one run's output.
pub(super) struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> io::Result<Self> {
        let mut live = live();
        // The default prefix starts with a dot, and hidden folders are never read.
        let folder = tempfile::Builder::new().prefix("teiproof-").tempdir()?;
        live.folders.push(folder.path().to_owned());
        Ok(Self(folder))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    fn size(&self) -> u64 {
        let walk = ignore::WalkBuilder::new(self.path())
            .standard_filters(false)
            .build();
        let files = walk.flatten().filter_map(|entry| entry.metadata().ok());
        files.filter(fs::Metadata::is_file).map(|it| it.len()).sum()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        live().folders.retain(|folder| folder != self.0.path());
    }
}

/// How long a program may run, and how much it may write.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub time: Duration,
    /// Of both streams and all files together.
    pub bytes: u64,
}

/// How a program ended, and what it wrote.
pub(super) struct FinishedProcess {
    pub ending: ProcessEnding,
    pub stdout: Vec<u8>,
    /// The end of it, if there was much.
    pub stderr: Vec<u8>,
}

/// Why a program ended.
#[derive(Clone, Copy)]
pub(super) enum ProcessEnding {
    Exited(ExitStatus),
    TimedOut,
    Flooded,
}

/// What the threads that watch a program report.
enum Event {
    Stdout(Vec<u8>),
    Stderr(Vec<u8>),
    Exited,
}

pub(super) fn run(
    mut command: Command,
    bounds: Bounds,
    scratch: &Scratch,
) -> io::Result<FinishedProcess> {
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut program = {
        let mut live = live();
        let program = Program::start(command)?;
        live.groups.push(program.group());
        program
    };
    let watched = watch(&mut program, bounds, scratch);
    let group = program.group();
    group.end();
    live().groups.retain(|it| *it != group);
    let status = program.reap()?;
    let (cut_short, stdout, stderr) = watched?;
    Ok(FinishedProcess {
        ending: cut_short.unwrap_or(ProcessEnding::Exited(status)),
        stdout,
        stderr,
    })
}

/// Until the program has ended and its pipes are closed, or it has passed a bound.
fn watch(
    program: &mut Program,
    bounds: Bounds,
    scratch: &Scratch,
) -> io::Result<(Option<ProcessEnding>, Vec<u8>, Vec<u8>)> {
    let (sender, events) = sync_channel(16);
    let (stdout, stderr) = program.take_pipes();
    forward(stdout, Event::Stdout, sender.clone())?;
    forward(stderr, Event::Stderr, sender.clone())?;
    let group = program.group();
    thread::Builder::new().spawn(move || {
        group.wait_for_leader();
        let _ = sender.send(Event::Exited);
    })?;

    let (mut stdout, mut stderr) = (Vec::new(), Vec::new());
    let (start, mut measured, mut exited) = (Instant::now(), Instant::now(), None);
    let (mut streamed, mut in_files) = (0, 0);
    let cut_short = loop {
        let event = events.recv_timeout(WATCH_INTERVAL);
        match &event {
            Ok(Event::Stdout(bytes)) => {
                streamed += bytes.len() as u64;
                stdout.extend_from_slice(bytes);
            }
            Ok(Event::Stderr(bytes)) => {
                streamed += bytes.len() as u64;
                stderr.extend_from_slice(bytes);
                if stderr.len() > 2 * STDERR_KEPT {
                    stderr.drain(..stderr.len() - STDERR_KEPT);
                }
            }
            Ok(Event::Exited) => exited = Some(Instant::now()),
            Err(_) => {}
        }
        let is_over = matches!(event, Err(RecvTimeoutError::Disconnected))
            || (event.is_err() && exited.is_some_and(|exited| exited.elapsed() > GRACE));
        if is_over || measured.elapsed() > WATCH_INTERVAL {
            (in_files, measured) = (scratch.size(), Instant::now());
        }
        if streamed + in_files > bounds.bytes {
            break Some(ProcessEnding::Flooded);
        } else if is_over {
            break None;
        } else if start.elapsed() > bounds.time && exited.is_none_or(|it| it.elapsed() > 2 * GRACE)
        {
            break Some(ProcessEnding::TimedOut);
        }
    };
    Ok((cut_short, stdout, stderr))
}

/// The thread is not joined: a daemon that the program has started may hold the pipe for ever.
fn forward(
    pipe: Option<impl Read + Send + 'static>,
    event: fn(Vec<u8>) -> Event,
    sender: SyncSender<Event>,
) -> io::Result<()> {
    let Some(mut pipe) = pipe else { return Ok(()) };
    let read = move || {
        let mut buffer = vec![0; 64 << 10];
        loop {
            match pipe.read(&mut buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Ok(length @ 1..) if sender.send(event(buffer[..length].to_vec())).is_ok() => {}
                _ => return,
            }
        }
    };
    thread::Builder::new().spawn(read).map(drop)
}

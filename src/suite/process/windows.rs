//! A program and its children as a Windows job object.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::{ChildStderr, ChildStdout, Command, ExitStatus};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{env, io, thread};

use process_wrap::std::{ChildWrapper, CommandWrap, JobObject};

const POLL_INTERVAL: Duration = Duration::from_millis(5);

/// A program in a job of its own.
pub(super) struct Program(Group);

/// A program and all that it has started.
#[derive(Clone)]
pub(super) struct Group(Arc<Mutex<Box<dyn ChildWrapper>>>);

impl Program {
    pub fn start(command: Command) -> io::Result<Self> {
        let child = CommandWrap::from(command).wrap(JobObject).spawn()?;
        Ok(Self(Group(Arc::new(Mutex::new(child)))))
    }

    pub fn group(&self) -> Group {
        self.0.clone()
    }

    pub fn take_pipes(&mut self) -> (Option<ChildStdout>, Option<ChildStderr>) {
        let mut job = self.0.job();
        (job.stdout().take(), job.stderr().take())
    }

    pub fn reap(self) -> io::Result<ExitStatus> {
        self.0.job().inner_mut().wait()
    }
}

impl Group {
    /// It polls, so that the job can be ended meanwhile.
    pub fn wait_for_leader(&self) {
        let is_running = || matches!(self.job().inner_mut().try_wait(), Ok(None));
        while is_running() {
            thread::sleep(POLL_INTERVAL);
        }
    }

    pub fn end(&self) {
        // It fails only where the job has gone already.
        let _ = self.job().start_kill();
    }

    fn job(&self) -> MutexGuard<'_, Box<dyn ChildWrapper>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl PartialEq for Group {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// What to run for a name without its ending. Windows itself tries `.exe` alone, though `npx`,
/// `mvn` and their like are `.cmd` files.
pub fn find_program(name: &OsStr, search_path: Option<&OsStr>) -> PathBuf {
    let search_path = search_path.map(OsStr::to_owned).or(env::var_os("PATH"));
    which::which_in(name, search_path, ".").unwrap_or_else(|_| name.into())
}

/// What ended a program that did not end by itself. Windows gives that as a code from 0xC0000000 up.
pub fn crash(status: ExitStatus) -> Option<String> {
    let code = status.code()?.cast_unsigned();
    (code >> 28 == 0xC).then(|| format!("the exception {code:#X}"))
}

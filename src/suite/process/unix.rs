//! A program and its children as a Unix process group.

use std::ffi::OsStr;
use std::io;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::PathBuf;
use std::process::{Child, ChildStderr, ChildStdout, Command, ExitStatus};

use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group, waitid};

/// A program that leads a group of its own.
pub(super) struct Program(Child);

/// A program and all that it has started. Its id cannot pass to another until the leader is reaped.
#[derive(PartialEq)]
pub(super) struct Group(Pid);

impl Program {
    pub fn start(mut command: Command) -> io::Result<Self> {
        command.process_group(0).spawn().map(Self)
    }

    pub fn group(&self) -> Group {
        Group(Pid::from_child(&self.0))
    }

    pub fn take_pipes(&mut self) -> (Option<ChildStdout>, Option<ChildStderr>) {
        (self.0.stdout.take(), self.0.stderr.take())
    }

    pub fn reap(mut self) -> io::Result<ExitStatus> {
        // It may have left its group.
        let _ = self.0.kill();
        self.0.wait()
    }
}

impl Group {
    pub fn wait_for_leader(&self) {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOWAIT;
        let _ = rustix::io::retry_on_intr(|| waitid(WaitId::Pid(self.0), options));
    }

    pub fn end(&self) {
        // It fails only where the group has gone already.
        let _ = kill_process_group(self.0, Signal::KILL);
    }
}

/// What to run for a bare name. The system searches PATH itself.
pub fn find_program(name: &OsStr, _search_path: Option<&OsStr>) -> PathBuf {
    name.into()
}

/// What ended a program that did not end by itself.
pub fn crash(status: ExitStatus) -> Option<String> {
    status.signal().map(|signal| format!("signal {signal}"))
}

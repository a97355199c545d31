//! Starting, signalling and reaping the child.

use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{self, ExitStatus};
use std::time::Duration;

use parking_lot::{Condvar, Mutex};
use rustix::io::Errno;
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions};

use super::program::{Program, detach_from_launcher, restore_default_action};

/// A shell reports death by a signal as this plus the signal's number.
const SIGNAL_STATUS_BASE: i32 = 128;
const HANGUP_STATUS: u8 = (SIGNAL_STATUS_BASE + libc::SIGHUP) as u8;
/// This is reported when the system cannot tell how the child ended.
const UNKNOWN_STATUS: u8 = 1;

/// The process that runs on a pty. It owns the right to reap that process, and then its exit status.
pub struct Child {
    pid: Pid,
    state: Mutex<ChildState>,
    reaped: Condvar,
}

struct ChildState {
    process: process::Child,
    /// This is `None` until the process has been reaped.
    status: Option<u8>,
    fatal_signal: Option<i32>,
}

impl Child {
    /// portable-pty's own spawn closes the pipe that reports a failed exec, so that a script with a
    /// missing interpreter would abort instead of giving its error.
    pub fn spawn(program: &Program, term: &str, slave: &OwnedFd) -> io::Result<Self> {
        let mut command = program.command()?;
        command.stdin(slave.try_clone()?).stdout(slave.try_clone()?).stderr(slave.try_clone()?);
        let own = [
            ("TERM", term),
            ("COLORTERM", "truecolor"),
            ("TERM_PROGRAM", "keycap"),
            ("TERM_PROGRAM_VERSION", env!("CARGO_PKG_VERSION")),
        ];
        command.envs(own.into_iter().filter(|(name, _)| !program.variables.contains_key(*name)));
        // If the launcher left this ignored, the kernel would throw the exit status away.
        restore_default_action(libc::SIGCHLD);
        // SAFETY: `enter_session` makes only system calls that are safe between fork and exec.
        let process = unsafe { command.pre_exec(enter_session) }.spawn()?;
        let pid = Pid::from_child(&process);
        let state = Mutex::new(ChildState { process, status: None, fatal_signal: None });
        Ok(Self { pid, state, reaped: Condvar::new() })
    }

    pub fn id(&self) -> i32 {
        self.pid.as_raw_pid()
    }

    /// Blocks until the child exits, and reaps it.
    pub fn wait(&self) -> u8 {
        // Reaping only under the lock keeps `hang_up` from signalling a recycled process id.
        let unreaped = WaitIdOptions::EXITED | WaitIdOptions::NOWAIT;
        while matches!(rustix::process::waitid(WaitId::Pid(self.pid), unreaped), Err(Errno::INTR)) {}
        let mut state = self.state.lock();
        let exit = state.process.wait().ok();
        let status = exit.and_then(shell_status).unwrap_or(UNKNOWN_STATUS);
        state.fatal_signal = exit.and_then(|exit| exit.signal());
        state.status = Some(status);
        self.reaped.notify_all();
        status
    }

    pub fn fatal_signal(&self) -> Option<i32> {
        self.state.lock().fatal_signal
    }

    /// Sends SIGHUP to the child's process group and to the one in the foreground.
    pub fn hang_up(&self, foreground_group: Option<i32>) {
        let state = self.state.lock();
        if state.status.is_some() {
            return;
        }
        let foreground = foreground_group.and_then(Pid::from_raw).filter(|&group| group != self.pid);
        for group in [self.pid].into_iter().chain(foreground) {
            // A group that has just ended needs no signal.
            let _ = rustix::process::kill_process_group(group, Signal::HUP);
        }
    }

    /// Returns the exit status, or that of a hangup if the child is still running after `grace`.
    pub fn status_within(&self, grace: Duration) -> u8 {
        let mut state = self.state.lock();
        self.reaped.wait_while_for(&mut state, |state| state.status.is_none(), grace);
        state.status.unwrap_or(HANGUP_STATUS)
    }
}

/// Returns the number that a shell would put in `$?`.
fn shell_status(exit: ExitStatus) -> Option<u8> {
    let code = exit.code().or(exit.signal().map(|signal| SIGNAL_STATUS_BASE + signal))?;
    Some(code as u8)
}

/// Makes the pty the controlling terminal.
fn enter_session() -> io::Result<()> {
    detach_from_launcher()?;
    rustix::process::ioctl_tiocsctty(rustix::stdio::stdin())?;
    Ok(())
}

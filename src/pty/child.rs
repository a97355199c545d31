//! Starting, signalling and reaping the child.

use std::ffi::{OsStr, OsString};
use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::PathBuf;
use std::process::{self, ChildStdin, Command, Stdio};
use std::time::Duration;

use parking_lot::{Condvar, Mutex};
use rustix::io::Errno;
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions};

/// These describe the terminal or the launcher that started Keycap, and would mislead the child.
const STALE_VARIABLES: [&str; 10] = [
    "COLUMNS",
    "DESKTOP_STARTUP_ID",
    "LINES",
    "STY",
    "TERMCAP",
    "TMUX",
    "TMUX_PANE",
    "VTE_VERSION",
    "WINDOWID",
    "XDG_ACTIVATION_TOKEN",
];

#[derive(Clone, Debug)]
pub struct Program {
    pub name: OsString,
    pub args: Vec<OsString>,
    /// Keycap's own, if none.
    pub directory: Option<PathBuf>,
}

impl Program {
    /// `$SHELL` if it can be run, else the one in the password database.
    pub fn user_shell() -> OsString {
        portable_pty::CommandBuilder::new_default_prog().get_shell().into()
    }

    pub fn from_words(words: &[impl AsRef<OsStr>], directory: Option<PathBuf>) -> Self {
        let mut words = words.iter().map(|word| word.as_ref().to_owned());
        Self { name: words.next().unwrap_or_else(Self::user_shell), args: words.collect(), directory }
    }

    fn command(&self) -> io::Result<Command> {
        let mut command = Command::new(&self.name);
        command.args(&self.args);
        for name in STALE_VARIABLES {
            command.env_remove(name);
        }
        if let Some(directory) = &self.directory {
            command.current_dir(directory).env("PWD", std::path::absolute(directory)?);
        }
        Ok(command)
    }

    /// Starts it with no terminal, in a session of its own, so that it outlives Keycap.
    pub fn start_detached(&self) -> io::Result<()> {
        self.start_reading(Stdio::null()).map(drop)
    }

    /// The same, with a pipe to its standard input if `input` asks for one.
    pub fn start_reading(&self, input: Stdio) -> io::Result<Option<ChildStdin>> {
        let mut command = self.command()?;
        command.stdin(input).stdout(Stdio::null()).stderr(Stdio::null());
        // SAFETY: `start_afresh` makes only system calls that are safe between fork and exec.
        let mut child = unsafe { command.pre_exec(start_afresh) }.spawn()?;
        let pipe = child.stdin.take();
        std::thread::Builder::new().name("reaper".into()).spawn(move || child.wait()).map(|_| pipe)
    }
}

pub struct Child {
    pid: Pid,
    state: Mutex<(process::Child, Option<u8>)>,
    reaped: Condvar,
}

impl Child {
    /// portable-pty's own spawn closes the pipe that reports a failed exec, so that a script with a
    /// missing interpreter would abort instead of giving its error.
    pub fn spawn(program: &Program, term: &str, slave: &OwnedFd) -> io::Result<Self> {
        let mut command = program.command()?;
        command.stdin(slave.try_clone()?).stdout(slave.try_clone()?).stderr(slave.try_clone()?);
        command.env("TERM", term).env("COLORTERM", "truecolor");
        command.env("TERM_PROGRAM", "keycap").env("TERM_PROGRAM_VERSION", env!("CARGO_PKG_VERSION"));
        // If the launcher left this ignored, the kernel would throw the exit status away.
        restore_default_action(libc::SIGCHLD);
        // SAFETY: `enter_session` makes only system calls that are safe between fork and exec.
        let child = unsafe { command.pre_exec(enter_session) }.spawn()?;
        Ok(Self { pid: Pid::from_child(&child), state: Mutex::new((child, None)), reaped: Condvar::new() })
    }

    pub fn id(&self) -> i32 {
        self.pid.as_raw_pid()
    }

    /// Blocks until the child exits, and reaps it.
    pub fn wait(&self) -> u8 {
        // Reaping only under the lock keeps `hang_up` from signalling a recycled process id.
        let unreaped = WaitIdOptions::EXITED | WaitIdOptions::NOWAIT;
        while matches!(rustix::process::waitid(WaitId::Pid(self.pid), unreaped), Err(Errno::INTR)) {}
        let (child, status) = &mut *self.state.lock();
        let code =
            child.wait().ok().and_then(|exit| exit.code().or(exit.signal().map(|signal| 128 + signal)));
        self.reaped.notify_all();
        *status.insert(code.unwrap_or(1) as u8)
    }

    pub fn hang_up(&self, foreground_group: Option<i32>) {
        let state = self.state.lock();
        if state.1.is_none() {
            let foreground = foreground_group.and_then(Pid::from_raw).filter(|&group| group != self.pid);
            for group in [self.pid].into_iter().chain(foreground) {
                // A group that has just ended needs no signal.
                let _ = rustix::process::kill_process_group(group, Signal::HUP);
            }
        }
    }

    /// The exit status, or that of a hangup if the child goes on.
    pub fn status_within(&self, grace: Duration) -> u8 {
        let mut state = self.state.lock();
        self.reaped.wait_while_for(&mut state, |(_, status)| status.is_none(), grace);
        state.1.unwrap_or(128 + libc::SIGHUP as u8)
    }
}

/// Makes the pty the controlling terminal.
fn enter_session() -> io::Result<()> {
    start_afresh()?;
    Ok(rustix::process::ioctl_tiocsctty(rustix::stdio::stdin())?)
}

/// Starts a session, and undoes what the launcher did to signals.
fn start_afresh() -> io::Result<()> {
    for signal in 1..32 {
        restore_default_action(signal);
    }
    // SAFETY: all zeroes is the empty set, and the call keeps no pointer.
    unsafe { libc::sigprocmask(libc::SIG_SETMASK, &std::mem::zeroed(), std::ptr::null_mut()) };
    Ok(rustix::process::setsid().map(drop)?)
}

fn restore_default_action(signal: i32) {
    // SAFETY: the default action runs no code of ours. A signal that cannot be changed is refused.
    unsafe { libc::signal(signal, libc::SIG_DFL) };
}

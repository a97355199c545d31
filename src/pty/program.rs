//! What to run, and the clean state that it starts in.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::io;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{ChildStdin, Command, Stdio};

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

/// A command to run: it owns the name, the arguments, the directory to start in and the environment.
#[derive(Clone, Debug)]
pub struct Program {
    pub name: OsString,
    pub args: Vec<OsString>,
    /// With `None`, the program starts in Keycap's own directory.
    pub directory: Option<PathBuf>,
    /// The changes to Keycap's own environment. A variable with no value is removed.
    pub variables: BTreeMap<String, Option<OsString>>,
}

impl Program {
    /// Returns `$SHELL` if it can be run, or else the shell in the password database.
    pub fn user_shell() -> OsString {
        portable_pty::CommandBuilder::new_default_prog().get_shell().into()
    }

    /// The first word is the name. With no words, the program is the user's shell.
    pub fn from_words(words: &[impl AsRef<OsStr>], directory: Option<PathBuf>) -> Self {
        let mut words = words.iter().map(|word| word.as_ref().to_owned());
        let name = words.next().unwrap_or_else(Self::user_shell);
        Self { name, args: words.collect(), directory, variables: BTreeMap::new() }
    }

    pub(super) fn command(&self) -> io::Result<Command> {
        let mut command = Command::new(&self.name);
        command.args(&self.args);
        for name in STALE_VARIABLES {
            command.env_remove(name);
        }
        for (name, value) in &self.variables {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        if let Some(directory) = &self.directory {
            command.current_dir(directory).env("PWD", std::path::absolute(directory)?);
        }
        Ok(command)
    }

    /// Starts the program with no terminal, in a POSIX session of its own, so that it outlives Keycap.
    pub fn start_detached(&self) -> io::Result<()> {
        self.start_reading(Stdio::null())?;
        Ok(())
    }

    /// Starts the program detached. Returns a pipe to its standard input, if `input` asks for one.
    pub fn start_reading(&self, input: Stdio) -> io::Result<Option<ChildStdin>> {
        let mut command = self.command()?;
        command.stdin(input).stdout(Stdio::null()).stderr(Stdio::null());
        // SAFETY: `detach_from_launcher` makes only system calls that are safe between fork and exec.
        let mut child = unsafe { command.pre_exec(detach_from_launcher) }.spawn()?;
        let pipe = child.stdin.take();
        std::thread::Builder::new().name("reaper".into()).spawn(move || child.wait())?;
        Ok(pipe)
    }
}

/// Fails unless a program can start in the directory.
pub fn check_directory(directory: &Path) -> io::Result<()> {
    // Looking up "." in it checks at once that it exists, is a directory and may be entered.
    directory.join(".").metadata()?;
    Ok(())
}

/// Starts a POSIX session, and undoes what the launcher did to signals.
pub fn detach_from_launcher() -> io::Result<()> {
    for signal in 1..32 {
        restore_default_action(signal);
    }
    // SAFETY: all zeroes is the empty set, and the call keeps no pointer.
    unsafe { libc::sigprocmask(libc::SIG_SETMASK, &std::mem::zeroed(), std::ptr::null_mut()) };
    rustix::process::setsid()?;
    Ok(())
}

pub fn restore_default_action(signal: i32) {
    // SAFETY: the default action runs no code of ours. A signal that cannot be changed is refused.
    unsafe { libc::signal(signal, libc::SIG_DFL) };
}

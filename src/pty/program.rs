//! What to run, and the clean state that it starts in.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, Read};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{ChildStdin, Command, Stdio};

use rustix::fs::Access;

use super::environment::stale_variables;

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

    /// Whether the program's file is there and may be run, along with the interpreter if it is a script.
    pub fn seems_runnable(&self) -> bool {
        let directory = self.directory.as_deref();
        let Some(path) = locate(&self.name, directory) else { return false };
        let mut start = Vec::new();
        // A binary need not be readable.
        let _ = File::open(path).and_then(|file| file.take(256).read_to_end(&mut start));
        let Some(line) = start.strip_prefix(b"#!") else { return true };
        let interpreter = line.split(|byte| b" \t\n".contains(byte)).find(|word| !word.is_empty());
        interpreter.is_some_and(|name| locate(OsStr::from_bytes(name), directory).is_some())
    }

    pub(super) fn command(&self) -> io::Result<Command> {
        let mut command = Command::new(&self.name);
        command.args(&self.args);
        for name in stale_variables() {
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

/// The file that this process would run for a program's name. A name with a slash starts from `directory`.
pub fn locate(name: &OsStr, directory: Option<&Path>) -> Option<PathBuf> {
    let places: Vec<PathBuf> = if name.as_encoded_bytes().contains(&b'/') {
        vec![directory.map(Path::to_owned).unwrap_or_default()]
    } else {
        std::env::split_paths(&std::env::var_os("PATH")?).collect()
    };
    let is_runnable = |path: &PathBuf| path.is_file() && rustix::fs::access(path, Access::EXEC_OK).is_ok();
    std::path::absolute(places.iter().map(|place| place.join(name)).find(is_runnable)?).ok()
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

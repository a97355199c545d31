//! What a launch passes on to the windows that are opened from its own.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::Command;

use serde::{Deserialize, Serialize};

use crate::config::ConfigSource;
use crate::pty::{self, Program};

/// A launch's settings, environment and directory. Its window may be in a process that has others.
#[derive(Serialize, Deserialize)]
pub struct Origin {
    pub source: ConfigSource,
    variables: BTreeMap<OsString, OsString>,
    directory: Option<OsString>,
}

impl Origin {
    /// Call this before a window opens, which may set a variable for its drivers.
    pub fn of_this_process(source: ConfigSource) -> Self {
        let mut variables: BTreeMap<_, _> = std::env::vars_os().collect();
        // It names a descriptor, which the first window uses up.
        variables.remove(OsStr::new("WAYLAND_SOCKET"));
        Self { source, variables, directory: std::env::current_dir().ok().map(OsString::from) }
    }

    pub fn variable(&self, name: &str) -> Option<OsString> {
        self.variables.get(OsStr::new(name)).cloned()
    }

    /// The shell that a session of this launch runs by default.
    pub fn shell(&self) -> OsString {
        let named = self.variable("SHELL").filter(|shell| pty::locate(shell, None).is_some());
        named.unwrap_or_else(Program::user_shell)
    }

    /// Gives a command the environment, and the directory unless that has gone.
    pub fn apply_to(&self, command: &mut Command) {
        command.env_clear().envs(&self.variables);
        if let Some(directory) = &self.directory
            && pty::check_directory(Path::new(directory)).is_ok()
        {
            command.current_dir(directory);
        }
    }
}

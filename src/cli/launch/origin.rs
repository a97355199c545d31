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

    /// The variables to set or remove, to get from this process's environment to the launch's.
    pub fn changes(&self) -> impl Iterator<Item = (String, Option<OsString>)> {
        let names = std::env::vars_os().map(|(name, _)| name).chain(self.variables.keys().cloned());
        names.filter_map(|name| name.into_string().ok()).map(|name| {
            let value = self.variable(&name);
            (name, value)
        })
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::samples;

    #[test]
    fn changes_set_what_the_launch_has_and_remove_what_only_this_process_has() {
        let variables = [("ONLY_IN_THE_LAUNCH".into(), "1".into())].into();
        let origin = Origin { source: samples::plain_attach().source, variables, directory: None };
        let changes: BTreeMap<_, _> = origin.changes().collect();
        assert_eq!(changes["ONLY_IN_THE_LAUNCH"], Some("1".into()));
        assert_eq!(changes["PATH"], None);
    }
}

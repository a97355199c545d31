//! Starting a pane's child, and what the pane says once that has exited.

use std::io;
use std::path::PathBuf;

use super::{Pane, PaneId};
use crate::config::Config;
use crate::protocol::Variables;
use crate::pty::Program;

/// What to run in a pane, and how.
pub struct Launch {
    pub program: Program,
    /// Whether the user has named no program, so that this is their shell.
    pub is_users_shell: bool,
    /// Whether the pane stays after its child exits.
    pub hold: bool,
    /// Whether a window is opening for the pane. The child starts once that has a size, and its output waits
    /// until the window can show it.
    pub awaits_window: bool,
}

impl Launch {
    /// With no words, the program is the config's, or else the user's shell.
    pub fn new(words: &[std::ffi::OsString], directory: Option<PathBuf>, config: &Config) -> Self {
        let program = match words {
            [] => Program::from_words(&config.child.program, directory),
            _ => Program::from_words(words, directory),
        };
        Self { program, is_users_shell: words.is_empty(), hold: false, awaits_window: false }
    }
}

impl Pane {
    /// A program that is sure to fail is not kept for later, so that the error comes before any window does.
    pub(super) fn start_or_defer(&mut self, mut program: Program, awaits_window: bool) -> io::Result<()> {
        program.variables.insert(PaneId::VARIABLE.into(), Some(self.id.number().to_string().into()));
        if awaits_window && program.seems_runnable() {
            self.deferred = Some(program);
            return Ok(());
        }
        self.connection.start(&program, &self.config.child.term)
    }

    pub fn has_started(&self) -> bool {
        self.deferred.is_none()
    }

    /// Starts a child that has waited for its window, with the `variables` that name that window.
    pub fn start_deferred(&mut self, variables: Variables) {
        let Some(mut program) = self.deferred.take() else { return };
        for (name, value) in variables {
            program.variables.entry(name).or_insert(value);
        }
        if let Err(error) = self.connection.start(&program, &self.config.child.term) {
            self.start_error = Some(format!("cannot start {}: {error}", program.name.display()));
            self.hold = true;
        }
    }

    pub fn awaits_window(&self) -> bool {
        self.connection.awaits_window()
    }

    /// Lets through the output that has waited for the window's colours.
    pub fn stop_awaiting_window(&mut self) {
        self.connection.update(|gate, _| gate.set_awaits_window(false));
    }

    /// Whether the pane is to stay after its child has exited.
    pub fn is_held(&self) -> bool {
        self.hold
    }

    pub fn release_hold(&mut self) {
        self.hold = false;
    }

    /// How the child has ended, if it has and the pane is held.
    pub fn held_exit(&self) -> Option<String> {
        let status = self.connection.exit_status().filter(|_| self.hold)?;
        Some(match (&self.start_error, self.connection.pty().fatal_signal()) {
            (Some(error), _) => error.clone(),
            (None, Some(signal)) => format!("killed by {signal}"),
            (None, None) => format!("exited with status {status}"),
        })
    }
}

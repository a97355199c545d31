//! A pane's dealings with its source view: passing on what a debugger says, and typing to gdb.

use std::time::Instant;

use super::Pane;
use crate::emulator::{DebuggerLine, DebuggerLines, Events, Modes};
use crate::keys::Action;
use crate::session::source::{
    Companion, DebugCommand, PromptError, SearchPath, SourceView, Surroundings, may_be_first_prompt,
};
use crate::session::text::Location;

impl Pane {
    pub fn source(&self) -> &SourceView {
        &self.source
    }

    /// Where a file that the output names may be.
    pub fn search_path(&self) -> SearchPath<'_> {
        let directories = [self.directories(), self.source.directories()].concat();
        SearchPath { directories, path_map: &self.config.source.path_map }
    }

    fn show_wanted_source(&mut self) {
        if self.source.has_wanted() {
            let config = self.config.clone();
            let directories = self.search_path().directories;
            self.source.show_wanted(&SearchPath { directories, path_map: &config.source.path_map });
        }
    }

    /// Opens the source view at a place that the user has picked.
    pub fn show_source(&mut self, location: Location) {
        self.source.browse(location);
        self.show_wanted_source();
    }

    /// Opens the source view where the program is. Returns false if that is not known.
    pub fn show_stop(&mut self) -> bool {
        let is_known = self.source.return_to_stop();
        self.show_wanted_source();
        is_known
    }

    pub fn close_companion(&mut self, companion: Companion) {
        self.source.close_pane(companion);
    }

    /// A prompt can be seen as soon as it is read, while the lines before it wait for a tick. Call this before
    /// any input, which may be the answer to that prompt.
    pub fn catch_up_with_debugger(&mut self) {
        let mut lines = self.connection.emulator().take_debugger_lines();
        self.follow_debugger_lines(&mut lines);
    }

    fn follow_debugger_lines(&mut self, lines: &mut DebuggerLines) {
        if lines.is_empty() {
            return;
        }
        let jobs = self.jobs();
        while let Some(line) = lines.pop() {
            match line {
                DebuggerLine::Marker(mut marker) => {
                    if let Some(report) = marker.directory.take() {
                        self.report_directory(report);
                    }
                    self.source.take_marker(&marker, jobs);
                }
                DebuggerLine::Report(json) => {
                    self.source.take_report(&json, &mut self.connection.emulator(), jobs);
                }
            }
        }
        self.show_wanted_source();
    }

    /// Takes the debugger's lines and the directory out of the events.
    pub(super) fn follow_debugger(&mut self, events: &mut Events, has_output: bool, now: Instant) {
        self.follow_debugger_lines(&mut events.debugger);
        if let Some(report) = events.directory.take() {
            self.report_directory(report);
        }
        // Most panes never meet a debugger, and one with no output does not even take the emulator's lock.
        let reads_output = has_output && self.config.source.enabled;
        if self.source.is_active() || reads_output && may_be_first_prompt(&mut self.terminal()) {
            self.tick_source(events.prompted, now);
        }
    }

    fn tick_source(&mut self, has_prompted: bool, now: Instant) {
        let jobs = self.jobs();
        let around =
            Surroundings { jobs, edits_lines: self.connection.pty().edits_lines(), has_prompted, now };
        let mut emulator = self.connection.emulator();
        self.source.tick(&mut emulator, self.config.source.enabled, &around);
        self.has_silent_gdb = self.has_silent_gdb
            || self.config.source.enabled && self.source.has_silent_gdb(&mut emulator, jobs);
        drop(emulator);

        self.show_wanted_source();
        let keys = self.source.take_due_keys(&mut self.connection.emulator(), jobs, now);
        self.send_typed(&keys);
    }

    /// Whether gdb has run here without markers.
    pub fn has_had_silent_gdb(&self) -> bool {
        self.has_silent_gdb
    }

    /// Whether the debugging keys are on. A program that gdb lets run may have a use for them itself.
    pub fn takes_debugging_keys(&self) -> bool {
        if !self.source.is_debugging() {
            return false;
        }
        let terminal = self.terminal();
        let reads_keys = terminal.on_alternate_screen() || terminal.modes().contains(Modes::APP_CURSOR);
        !(reads_keys && self.source.is_running())
    }

    /// The command of an action that needs nothing from a seat.
    pub fn debug_command(&self, action: Action) -> Option<DebugCommand> {
        match action {
            Action::DebugContinue => Some(DebugCommand::Continue),
            Action::DebugNext => Some(DebugCommand::Next),
            Action::DebugStep => Some(DebugCommand::Step),
            Action::DebugFinish => Some(DebugCommand::Finish),
            Action::DebugSourceFrame => self.source.nearest_source_frame().map(DebugCommand::SelectFrame),
            _ => None,
        }
    }

    /// Types a command at gdb's prompt, now or as soon as that is back.
    pub fn debug(&mut self, command: DebugCommand, now: Instant) -> Result<(), PromptError> {
        if self.line.is_completing() {
            return Err(PromptError::HalfTyped);
        }
        let jobs = self.jobs();
        let keys = self.source.keys_for(command, &mut self.connection.emulator(), jobs, now)?;
        self.send_typed(&keys);
        Ok(())
    }
}

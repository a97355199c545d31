//! Deciding whether a command can be typed to gdb now, later or not at all.

use std::time::Instant;

use super::commands::DebugCommand;
use super::prompt::PromptError;
use super::transcript::{self, CursorLine};
use super::{SourceView, process};
use crate::emulator::Terminal;
use crate::pty::Jobs;

impl SourceView {
    /// Notes bytes that are sent to the child, whoever has typed them.
    pub fn note_input(&mut self, bytes: &[u8]) {
        let has_line = self.prompt.note_input(bytes);
        if let Some(debugger) = self.debugger.as_mut().filter(|_| has_line) {
            debugger.note_line();
        }
    }

    /// The line with the cursor, if gdb waits there. A report and a prompt can be forged, but the foreground
    /// cannot.
    fn prompt_line(&self, terminal: &mut Terminal, jobs: Jobs) -> Option<String> {
        let line = transcript::cursor_text(terminal);
        let is_shown = self.is_debugging()
            && self.prompt.is_shown(&line)
            && transcript::cursor_line(terminal) != CursorLine::Question;
        (is_shown && process::leads_to_gdb(jobs)).then_some(line)
    }

    /// Returns the keys that run the command, or none if it waits for the prompt.
    pub fn keys_for(
        &mut self,
        command: DebugCommand,
        terminal: &mut Terminal,
        jobs: Jobs,
        now: Instant,
    ) -> Result<String, PromptError> {
        if let Some(line) = self.prompt_line(terminal, jobs) {
            return self.keys_at(&command, &line);
        }
        let may_wait = self.prompt.is_on_its_way(&transcript::cursor_text(terminal), now)
            && !self.is_running()
            && transcript::cursor_line(terminal) != CursorLine::Question;
        if !may_wait {
            return Err(PromptError::NotAtPrompt);
        }
        self.prompt.wait(command);
        Ok(String::new())
    }

    fn keys_at(&mut self, command: &DebugCommand, line: &str) -> Result<String, PromptError> {
        let text = command.text(self.status().unwrap_or_default(), &self.script, self.shows_code());
        self.prompt.keys_for(&text, line)
    }

    /// The keys of a command that has waited for the prompt, or those that put the user's own text back.
    pub fn take_due_keys(&mut self, terminal: &mut Terminal, jobs: Jobs) -> Option<String> {
        if self.is_running() {
            self.prompt.drop_waiting();
        }
        if !self.prompt.has_work() {
            return None;
        }
        let line = self.prompt_line(terminal, jobs)?;
        match self.prompt.take_waiting() {
            Some(command) => self.keys_at(&command, &line).ok(),
            None => self.prompt.take_restoring_keys().map(String::from),
        }
    }
}

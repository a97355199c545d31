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

    /// Returns whether the user's keys have to wait. [`Self::take_due_keys`] gives them back.
    pub fn hold_input(&mut self, bytes: &[u8]) -> bool {
        !self.is_running() && self.prompt.hold(bytes)
    }

    /// Whether gdb waits on the `line` with the cursor. A report and a prompt can be forged, but the
    /// foreground cannot.
    fn is_at_prompt(&self, line: &str, jobs: Jobs) -> bool {
        self.is_debugging()
            && self.prompt.is_shown(line)
            && transcript::classify(line) != CursorLine::Question
            && process::leads_to_gdb(jobs)
    }

    /// Returns the keys that run the command, or none if it waits for the prompt.
    pub fn keys_for(
        &mut self,
        command: DebugCommand,
        terminal: &mut Terminal,
        jobs: Jobs,
        now: Instant,
    ) -> Result<Vec<u8>, PromptError> {
        self.prompt.tick(now);
        let line = transcript::cursor_text(terminal);
        if self.is_at_prompt(&line, jobs) {
            return self.keys_at(&command, &line);
        }
        let may_wait = self.prompt.is_on_its_way(&line)
            && !self.is_running()
            && transcript::classify(&line) != CursorLine::Question;
        if !may_wait {
            return Err(PromptError::NotAtPrompt);
        }
        self.prompt.wait(command, now);
        Ok(Vec::new())
    }

    fn keys_at(&mut self, command: &DebugCommand, line: &str) -> Result<Vec<u8>, PromptError> {
        let text = command.text(self.status().unwrap_or_default(), &self.script, self.shows_code());
        self.prompt.keys_for(&text, line)
    }

    /// The keys of a command that has waited for the prompt, or those that give the user their own text back.
    pub fn take_due_keys(&mut self, terminal: &mut Terminal, jobs: Jobs, now: Instant) -> Vec<u8> {
        if self.is_running() {
            self.prompt.drop_waiting();
        }
        if !self.prompt.has_work() && !self.prompt.has_held() {
            return Vec::new();
        }
        let line = transcript::cursor_text(terminal);
        if self.prompt.has_work() && self.is_at_prompt(&line, jobs) {
            return match self.prompt.take_waiting() {
                Some(command) => self.keys_at(&command, &line).unwrap_or_default(),
                None => self.prompt.take_restoring_keys(),
            };
        }
        // Keys that are held may be for the program, or the answer to a question.
        let must_go = self.prompt.is_overdue(now)
            || self.is_running()
            || transcript::classify(&line) == CursorLine::Question;
        if must_go { self.prompt.take_held() } else { Vec::new() }
    }
}

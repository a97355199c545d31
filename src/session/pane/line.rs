//! Line mode's dealings with the child: when it applies, sending the line, completion, signals and passwords.

use std::time::Instant;

use super::Pane;
use crate::keys::Action;
use crate::pty::Control;
use crate::session::modes::{Handover, LineMode};
use crate::session::text::{Point, password};

impl Pane {
    pub fn line(&self) -> &LineMode {
        &self.line
    }

    /// A full-screen program gets char mode for as long as it holds the alternate screen. So does a
    /// child that has answered a Tab with a question, until it has had its key.
    pub fn is_editing_line(&self) -> bool {
        if !self.line.is_enabled() || self.is_held() && self.has_exited() {
            return false;
        }
        let mut terminal = self.terminal();
        !terminal.on_alternate_screen() && !self.line.is_asked(&mut terminal)
    }

    /// Whether the tty's modes, the prompt or concealed text say that a password is wanted.
    pub fn is_reading_password(&self) -> bool {
        self.line.was_asked_password()
            || self.connection.pty().is_reading_password()
            || self.password_prompt().is_some()
            || self.terminal().conceals_text()
    }

    /// Where the cursor is, if that is after a prompt for a password.
    fn password_prompt(&self) -> Option<Point> {
        let mut terminal = self.terminal();
        if self.line.shows_own_text(&mut terminal) {
            return None;
        }
        let is_prompt = password::is_prompt(&mut terminal, &self.config.line_mode.password_words);
        is_prompt.then(|| Point::at_cursor(&terminal))
    }

    /// Whether the edited line is drawn. It is drawn under copy mode and hints too, but not under the pager.
    pub fn shows_line(&self) -> bool {
        self.is_editing_line() && self.paging().is_none()
    }

    /// Whether the line is drawn as stars. A prompt can have come since the last tick, so this looks again.
    pub fn masks_line(&self) -> bool {
        self.line.is_secret() || self.is_reading_password()
    }

    /// Takes in echoes and completions, and remembers a prompt for a password in case other output follows
    /// it. Call this at every tick.
    pub fn watch_output(&mut self, now: Instant) {
        self.line.tick(now);
        self.follow_output();
        self.line.tick(now);
        if self.shows_line() {
            self.note_password();
        }
    }

    fn follow_output(&mut self) {
        if self.line.awaits_output() {
            self.line.follow_output(&mut self.connection.emulator());
        }
    }

    /// Whether the tty itself echoes what it is sent.
    fn tty_echoes(&self) -> bool {
        let pty = self.connection.pty();
        pty.edits_lines() && !pty.is_reading_password()
    }

    /// A password can be typed ahead of its prompt, and a prompt can go before the password is sent. So this
    /// is done at every tick and before every edit.
    fn note_password(&mut self) {
        if let Some(at) = self.password_prompt() {
            self.line.note_password_prompt(at);
        }
        self.line.keep_secret(self.is_reading_password());
    }

    pub fn type_in_line(&mut self, text: &str) {
        self.follow_output();
        self.note_password();
        self.input_count += 1;
        self.line.type_text(text);
        self.take_back_changed_text();
    }

    pub fn add_kill(&mut self, text: &str) {
        self.line.add_kill(text);
    }

    /// Sends `text` as a line, and kills the line that was being edited.
    pub fn send_instead(&mut self, text: &str) {
        self.follow_output();
        self.note_password();
        self.line.replace(text);
        self.take_back_changed_text();
        self.send_line(true);
    }

    /// Erases what Tab has handed to the child, if an edit has changed it.
    fn take_back_changed_text(&mut self) {
        if let Some(keys) = self.line.take_back() {
            self.type_bytes(keys.as_bytes());
        }
    }

    /// Returns whether the action is line mode's.
    pub fn edit_line(&mut self, action: Action) -> bool {
        self.follow_output();
        self.note_password();
        let applies = self.apply_to_line(action);
        if applies {
            self.input_count += 1;
            self.take_back_changed_text();
        }
        applies
    }

    fn apply_to_line(&mut self, action: Action) -> bool {
        if self.line.recall(action) {
            return true;
        }
        match action {
            Action::SendLine => self.send_line(true),
            Action::Complete => self.complete(),
            Action::DeleteCharOrEof if !self.line.has_text() => self.type_control(Control::EndOfFile),
            _ => return self.line.edit(action),
        }
        true
    }

    /// A tty that edits lines itself passes no Tab on, so there the Tab is text.
    fn complete(&mut self) {
        let has_editor = !self.connection.pty().edits_lines();
        let handover = if has_editor { self.line.complete(&mut self.connection.emulator()) } else { None };
        match handover {
            Some(handover) => self.hand_over(&handover, "\t"),
            None => self.line.type_text("\t"),
        }
    }

    fn hand_over(&mut self, handover: &Handover, end: &str) {
        self.type_bytes(handover.keys.as_bytes());
        self.type_line(&handover.text, end);
    }

    /// Switching to char mode sends what has been typed, since the child's own editing takes over.
    pub(super) fn set_line_mode(&mut self, enabled: bool) {
        self.connection.update(|gate, _| gate.set_has_mode_line(enabled));
        if !enabled {
            self.send_line(false);
        }
        self.line.set_enabled(enabled);
    }

    /// Sends what was typed ahead if a program has taken the screen, since it was meant for that program.
    /// Returns whether it did.
    pub fn yield_to_full_screen(&mut self) -> bool {
        let yields = self.line.has_text() && !self.line.is_secret() && self.terminal().on_alternate_screen();
        if yields {
            self.send_line(false);
        }
        yields
    }

    /// A complete line is followed by a carriage return.
    fn send_line(&mut self, is_complete: bool) {
        self.note_password();
        let echoes = self.tty_echoes();
        let handover = self.line.take(is_complete, echoes, &mut self.connection.emulator());
        self.hand_over(&handover, if is_complete { "\r" } else { "" });
    }

    /// The tty throws its own input away at a signal, so the line goes too.
    pub fn signal(&mut self, control: Control) {
        if self.line.is_enabled() {
            self.note_password();
            let echoes = self.tty_echoes();
            let keys = self.line.discard(echoes, &mut self.connection.emulator());
            self.type_bytes(keys.unwrap_or_default().as_bytes());
        }
        self.type_control(control);
    }
}

//! Line mode: the line is edited here, and the child sees none of it until it is sent.

mod draw;
mod editor;
mod history;

pub use draw::Placement;
use editor::Editor;
use history::History;

use super::App;
use super::point::Point;
use crate::keys::{Action, Key, Mods};
use crate::pty::Control;

#[derive(Default)]
pub struct LineMode {
    pub enabled: bool,
    editor: Editor,
    history: History,
    /// Other output can follow a password's prompt, so that holds until it is answered.
    password_prompt: Option<Point>,
    answered_prompt: Option<Point>,
}

impl LineMode {
    pub fn has_text(&self) -> bool {
        !self.editor.text().is_empty()
    }

    pub fn was_asked_password(&self) -> bool {
        self.password_prompt.is_some()
    }

    fn finish(&mut self, sent: Option<&str>) {
        self.history.finish(sent);
        self.answered_prompt = self.password_prompt.take().or(self.answered_prompt);
    }

    /// What the mode line says during a search of the history.
    pub fn search_prompt(&self) -> Option<String> {
        self.history.search_prompt()
    }
}

impl App {
    /// A full-screen program gets char mode for as long as it holds the alternate screen.
    pub(super) fn is_editing_line(&self) -> bool {
        self.line.enabled && !self.pane.on_alternate_screen()
    }

    /// A password can be typed ahead of its prompt, and a prompt can go before the password is sent.
    pub(super) fn note_password(&mut self) {
        let prompt = self.password_prompt().filter(|&at| Some(at) != self.line.answered_prompt);
        self.line.password_prompt = prompt.or(self.line.password_prompt);
        let is_wanted = self.is_reading_password();
        self.line.editor.keep_secret(is_wanted);
    }

    pub(super) fn type_in_line(&mut self, text: &str) {
        self.note_password();
        self.pane.lock().1.scrolled_to = None;
        let LineMode { editor, history, .. } = &mut self.line;
        if !history.change_query(editor, |query| query.push_str(text)) {
            editor.insert(text);
        }
    }

    /// Switching to char mode sends what has been typed, since the child's own editing takes over.
    pub(super) fn set_line_mode(&mut self, enabled: bool) {
        self.line.enabled = enabled;
        self.pane.with_gate(|gate, _| gate.has_mode_line = enabled);
        if !enabled {
            self.send_line("");
        }
    }

    /// What was typed ahead was meant for the program that has now taken the screen.
    pub(super) fn yield_to_full_screen(&mut self) {
        if self.line.has_text() && !self.line.editor.is_secret() && !self.is_editing_line() {
            self.send_line("");
        }
    }

    fn send_line(&mut self, end: &str) {
        self.note_password();
        let is_secret = self.line.editor.is_secret();
        let text = self.line.editor.take();
        self.line.finish(Some(&text[..]).filter(|_| !is_secret && !end.is_empty()));
        self.pane.type_line(&text, end);
    }

    /// The tty throws its own input away at a signal, so the line goes too. It can be yanked back.
    pub(super) fn signal(&mut self, control: Control) {
        if self.line.enabled {
            self.note_password();
            self.line.editor.edit(Action::KillWholeLine);
            self.line.editor.take();
            self.line.finish(None);
        }
        self.pane.type_control(control);
    }

    /// Returns whether the key is a signal's usual one. A half-typed password must not outlast that.
    pub(super) fn signal_by(&mut self, key: Key) -> bool {
        let signals = [('c', Control::Interrupt), ('z', Control::Stop), ('\\', Control::Quit)];
        signals
            .into_iter()
            .find(|&(ch, _)| key == Key::new(ch, Mods::CTRL))
            .map(|(_, control)| self.signal(control))
            .is_some()
    }

    /// Returns whether the action is line mode's.
    pub(super) fn edit_line(&mut self, action: Action) -> bool {
        self.note_password();
        let LineMode { editor, history, .. } = &mut self.line;
        let applies = history.act(action, editor)
            || match action {
                Action::SendLine => {
                    self.send_line("\r");
                    true
                }
                Action::DeleteCharOrEof if editor.text().is_empty() => {
                    self.pane.type_control(Control::EndOfFile);
                    true
                }
                _ => editor.edit(action),
            };
        if applies {
            self.pane.lock().1.scrolled_to = None;
        }
        applies
    }
}

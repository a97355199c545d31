//! Line mode: the line is edited here, and the child sees none of it until it is sent.

mod editor;
mod history;
mod layout;

use editor::Editor;
use history::InputHistory;
pub use layout::LineLayout;

use crate::emulator::Size;
use crate::keys::Action;
use crate::session::text::Point;

/// A pane's line mode. It owns the line that is being edited, and the lines that have been sent.
#[derive(Default)]
pub struct LineMode {
    enabled: bool,
    editor: Editor,
    history: InputHistory,
    /// Where a password was asked for. Other output can follow the prompt, so it holds until it is answered.
    password_prompt: Option<Point>,
    /// The last such prompt that has been answered, which may still be on the screen.
    answered_prompt: Option<Point>,
}

impl LineMode {
    pub fn new(enabled: bool) -> Self {
        Self { enabled, ..Self::default() }
    }

    pub fn is_enabled(&self) -> bool {
        self.enabled
    }

    pub fn set_enabled(&mut self, enabled: bool) {
        self.enabled = enabled;
    }

    pub fn has_text(&self) -> bool {
        !self.editor.text().is_empty()
    }

    pub fn is_secret(&self) -> bool {
        self.editor.is_secret()
    }

    /// Masks the line while a password is wanted.
    pub fn keep_secret(&mut self, is_wanted: bool) {
        self.editor.keep_secret(is_wanted);
    }

    pub fn note_password_prompt(&mut self, at: Point) {
        if self.answered_prompt != Some(at) {
            self.password_prompt = Some(at);
        }
    }

    pub fn was_asked_password(&self) -> bool {
        self.password_prompt.is_some()
    }

    /// Whether the history is being searched.
    pub fn is_searching(&self) -> bool {
        self.history.is_searching()
    }

    /// What the mode line says during a search of the history.
    pub fn search_prompt(&self) -> Option<String> {
        self.history.search_prompt()
    }

    pub fn type_text(&mut self, text: &str) {
        if self.is_searching() {
            self.history.change_query(&mut self.editor, |query| query.push_str(text));
        } else {
            self.editor.insert(text);
        }
    }

    /// Returns whether the action was for the history. Any other action ends a search of it.
    pub fn recall(&mut self, action: Action) -> bool {
        self.history.act(action, &mut self.editor)
    }

    /// Returns whether the action is one of editing.
    pub fn edit(&mut self, action: Action) -> bool {
        self.editor.edit(action)
    }

    /// Empties the line, and returns its text. The history keeps a complete line, unless it is a secret.
    pub fn take(&mut self, is_complete: bool) -> String {
        let is_remembered = is_complete && !self.editor.is_secret();
        let text = self.editor.take();
        self.history.rewind();
        if is_remembered {
            self.history.add(&text);
        }
        if let Some(prompt) = self.password_prompt.take() {
            self.answered_prompt = Some(prompt);
        }
        text
    }

    /// Empties the line so that it can be yanked back.
    pub fn discard(&mut self) {
        self.editor.edit(Action::KillWholeLine);
        self.take(false);
    }

    /// Wraps the line from `start` on, in a terminal of this size.
    pub fn lay_out(&self, start: Point, size: Size, is_masked: bool) -> LineLayout {
        LineLayout::new(&self.editor, start, size, is_masked)
    }
}

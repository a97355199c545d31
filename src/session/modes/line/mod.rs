//! Line mode: the line is edited here, and the child sees none of it until it is sent or completed.

mod completion;
mod echo;
mod editor;
mod history;
mod layout;
mod old_lines;
mod prompts;

use std::time::Instant;

use completion::Completion;
pub use completion::Handover;
use echo::{Echoes, SentLine};
use editor::Editor;
use history::InputHistory;
pub use layout::LineLayout;
pub use old_lines::OldLines;
use prompts::{Prompt, Prompts};

use crate::emulator::{Emulator, RowNumber, Size, Terminal};
use crate::keys::Action;
use crate::session::text::Point;

/// A pane's line mode. It owns the line that is being edited, the lines that have been sent, and the prompts
/// that they were typed at.
#[derive(Default)]
pub struct LineMode {
    enabled: bool,
    editor: Editor,
    history: InputHistory,
    echoes: Echoes,
    prompts: Prompts,
    completion: Option<Completion>,
    /// Whether the last line that was sent had a Tab in it, whose question may yet come.
    has_sent_tab: bool,
    /// Whether a line has been begun in char mode, so that its prompt has been noted.
    is_mid_line: bool,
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

    /// Makes text from elsewhere the next to be yanked.
    pub fn add_kill(&mut self, text: &str) {
        self.editor.add_kill(text);
    }

    /// Puts `text` in place of the line, which can then be yanked back.
    pub fn replace(&mut self, text: &str) {
        self.editor.edit(Action::KillWholeLine);
        self.editor.settle_kills();
        self.editor.set_text(text);
    }

    /// Empties the line, and returns what to send for it. A complete line enters the history when it is
    /// echoed, which is at once if the tty `echoes`.
    pub fn take(&mut self, is_complete: bool, echoes: bool, emulator: &mut Emulator) -> Handover {
        let prompt = self.prompt(emulator);
        let completion = self.completion.take();
        self.has_sent_tab = completion.is_some();
        let after_tab = completion.as_ref().and_then(|it| it.rest(&self.editor)).map(str::to_owned);
        let shown_length = completion.as_ref().map_or(0, |it| it.shown_length(&self.editor));
        let echoes = echoes || completion.as_ref().is_some_and(Completion::is_settled);
        let is_remembered = is_complete && !self.is_secret() && !self.editor.text().trim().is_empty();
        let withholds_kills = is_remembered || self.may_be_secret(echoes, &prompt);
        let kills = if withholds_kills { self.editor.take_new_kills() } else { Vec::new() };
        let text = self.clear();
        if is_remembered {
            let line = SentLine { text: text.clone(), kills, prompt, after_tab, shown_length };
            if echoes {
                self.remember(line);
            } else {
                self.echoes.expect(line, emulator);
            }
        } else if !is_complete && !text.is_empty() {
            // The child keeps this text, which must not be taken for a part of its prompt later.
            self.prompts.learn(prompt, false);
        }
        match completion {
            Some(completion) => completion.hand_over_all(&text),
            None => Handover { text, ..Handover::default() },
        }
    }

    /// Empties the line. It can be yanked back, unless it may have been a password. Returns the keys that
    /// erase the child's part of it.
    pub fn discard(&mut self, echoes: bool, terminal: &mut Terminal) -> Option<String> {
        let prompt = self.prompt(terminal);
        self.editor.edit(Action::KillWholeLine);
        if self.may_be_secret(echoes, &prompt) {
            self.editor.take_new_kills();
        }
        self.clear();
        self.completion.take()?.take_back_unless_in("")
    }

    /// Whether a line that will never be seen to be echoed has to be treated as a password.
    fn may_be_secret(&self, echoes: bool, prompt: &Prompt) -> bool {
        self.is_secret() || !echoes && !self.prompts.is_familiar(&prompt.text)
    }

    fn clear(&mut self) -> String {
        self.history.rewind();
        if let Some(prompt) = self.password_prompt.take() {
            self.answered_prompt = Some(prompt);
        }
        self.editor.take()
    }

    fn remember(&mut self, line: SentLine) {
        self.history.add(&line.text);
        self.editor.restore_kills(line.kills);
        self.prompts.learn(line.prompt, true);
    }

    fn prompt(&self, terminal: &mut Terminal) -> Prompt {
        match &self.completion {
            Some(completion) => completion.prompt().clone(),
            None => Prompt::at_cursor(terminal),
        }
    }

    /// Whether Tab has handed a part of the line to the child.
    pub fn is_completing(&self) -> bool {
        self.completion.is_some()
    }

    /// Whether [`Self::follow_output`] has anything to look for.
    pub fn awaits_output(&self) -> bool {
        self.echoes.is_waiting() || self.completion.is_some()
    }

    /// Takes in the echoes and the completion that have come.
    pub fn follow_output(&mut self, terminal: &mut Emulator) {
        for line in self.echoes.collect(terminal, &self.prompts) {
            self.remember(line);
        }
        // Over a slow link, the line that has just been sent can be recalled before its echo.
        self.history.set_provisional(self.echoes.unanswered(terminal, &self.prompts));
        if let Some(completion) = &mut self.completion
            && !terminal.on_alternate_screen()
            && !self.editor.is_secret()
        {
            completion.follow(&mut self.editor, terminal);
        }
    }

    /// Tells a completion the time, before and after [`Self::follow_output`].
    pub fn tick(&mut self, now: Instant) {
        if let Some(completion) = &mut self.completion {
            completion.tick(now);
        }
    }

    /// The rows that a resize has to renumber.
    pub fn rows_mut(&mut self) -> impl Iterator<Item = &mut RowNumber> {
        self.echoes.rows_mut()
    }

    /// Takes note of what char mode sends. Returns whether that begins a line.
    pub fn note_keys(&mut self, bytes: &[u8]) -> bool {
        let begins_line = !self.is_mid_line && !self.enabled;
        self.is_mid_line = !matches!(bytes.last(), Some(b'\r' | b'\n' | 0x03 | 0x04 | 0x1a));
        begins_line
    }

    /// Remembers the prompt that a line has been begun at in char mode.
    pub fn learn_prompt(&mut self, terminal: &mut Terminal) {
        let prompt = Prompt::at_cursor(terminal);
        if prompt.text.ends_with(' ') && !terminal.on_alternate_screen() {
            self.prompts.learn(prompt, false);
        }
    }

    /// Returns what to send ahead of a Tab, unless the child cannot be asked. A newline would run the line,
    /// and an earlier tab would complete.
    pub fn complete(&mut self, terminal: &mut Terminal) -> Option<Handover> {
        if self.is_secret() || self.editor.text()[..self.editor.cursor()].contains(['\n', '\t']) {
            return None;
        }
        let completion = self.completion.get_or_insert_with(|| Completion::new(Prompt::at_cursor(terminal)));
        Some(completion.hand_over_start(&self.editor))
    }

    /// Whether the text before the cursor ends in what Tab has handed to the child.
    pub fn shows_own_text(&self, terminal: &mut Terminal) -> bool {
        self.completion.as_ref().is_some_and(|completion| completion.shows_own_text(terminal))
    }

    /// Whether the child has answered a Tab with a question, and waits for a key.
    pub fn is_asked(&self, terminal: &mut Terminal) -> bool {
        match &self.completion {
            Some(completion) => completion.is_asking(terminal),
            None => self.has_sent_tab && completion::is_asking_late(terminal),
        }
    }

    /// Returns the keys that erase the child's part of the line, if an edit has changed that part.
    pub fn take_back(&mut self) -> Option<String> {
        self.completion.as_mut()?.take_back_unless_in(self.editor.text())
    }

    /// Reads the output as prompts and commands.
    pub fn old_lines(&self, terminal: &mut Terminal) -> OldLines<'_> {
        OldLines::new(&self.prompts, self.prompt(terminal).text)
    }

    /// Wraps the line for a terminal of this size. It goes at the cursor, or over the child's own copy.
    pub fn lay_out(&self, terminal: &mut Terminal, size: Size, is_masked: bool) -> LineLayout {
        let cursor = Point::at_cursor(terminal);
        let covered = self.completion.as_ref().and_then(|completion| completion.cells(terminal));
        LineLayout::new(&self.editor, covered.unwrap_or(cursor..cursor), size, is_masked)
    }
}

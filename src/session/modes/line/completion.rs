//! Completing through the child.
//!
//! Tab hands the start of the line to the child, which keeps it. The editor's copy of that start then follows
//! what the child shows, and only the rest is sent later. So nothing waits for the child's answer, and keys
//! that come before it mean what they would in char mode. An edit within the start takes it back.

use std::ops::Range;

use super::editor::Editor;
use super::prompts::{Prompt, looks_like_prompt};
use crate::emulator::Terminal;
use crate::session::text::{LogicalLine, Point};

/// A letter and its deletion. They close the child's menu or question, and leave its line as it shows.
const SETTLE: &str = "x\x7f";
/// What erases the line in every line editor, and in a tty.
const ERASE: &str = "\x15";
/// What a child says when it wants a key before it lists more.
const QUESTIONS: [&str; 4] = ["(y or n)", "--More--", "[y/n]", "do you wish to see"];

/// What to send to the child for a line. `keys` go first, as they are.
#[derive(Default)]
pub struct Handover {
    pub keys: String,
    pub text: String,
}

/// The state of a line in which Tab has been pressed. It owns the record of what the child holds.
pub struct Completion {
    prompt: Prompt,
    /// This is `None` once the child's copy has been erased.
    held: Option<Held>,
    /// The copy that was last erased, for as long as the screen may still show it.
    erased: Option<String>,
}

/// The start of the line, which the child has too.
struct Held {
    text: String,
    /// Until the child has shown all that it was sent, a shorter line is only an echo on its way.
    is_echoed: bool,
    /// Whether the child has changed the text.
    is_completed: bool,
}

impl Completion {
    pub fn new(prompt: Prompt) -> Self {
        Self { prompt, held: None, erased: None }
    }

    pub fn prompt(&self) -> &Prompt {
        &self.prompt
    }

    /// The part of the editor's text that the child does not have, if the child has any.
    pub fn rest<'a>(&self, editor: &'a Editor) -> Option<&'a str> {
        editor.text().strip_prefix(&self.held.as_ref()?.text)
    }

    /// Gives the child the text before the cursor, for a Tab to follow.
    pub fn hand_over_start(&mut self, editor: &Editor) -> Handover {
        let start = &editor.text()[..editor.cursor()];
        let keys = self.take_back_unless_in(start).unwrap_or_default();
        let held_length = self.held.as_ref().map_or(0, |held| held.text.len());
        let text = start[held_length..].to_owned();
        if self.held.is_none() || !text.is_empty() {
            self.held = Some(Held { text: start.into(), is_echoed: false, is_completed: false });
        }
        Handover { keys, text }
    }

    /// Gives the child what it lacks of the whole line.
    pub fn hand_over_all(mut self, line: &str) -> Handover {
        let keys = self.take_back_unless_in(line).unwrap_or_default();
        let Some(held) = self.held else { return Handover { keys, text: line.into() } };
        let keys = if held.is_completed { SETTLE } else { "" };
        Handover { keys: keys.into(), text: line[held.text.len()..].into() }
    }

    /// Returns the keys that erase the child's copy, if `line` no longer starts with that.
    pub fn take_back_unless_in(&mut self, line: &str) -> Option<String> {
        let held = self.held.take_if(|held| !line.starts_with(&held.text))?;
        self.erased = Some(held.text);
        Some([SETTLE, ERASE].concat())
    }

    /// Whether the child is waiting for a key to go on with its list.
    pub fn is_asking(&self, terminal: &mut Terminal) -> bool {
        let Some(held) = &self.held else { return false };
        let shown = Prompt::at_cursor(terminal).text;
        QUESTIONS.iter().any(|question| {
            shown.contains(question) && !held.text.contains(question) && !self.prompt.text.contains(question)
        })
    }

    /// Makes the start of the editor's text what the child shows.
    pub fn follow(&mut self, editor: &mut Editor, terminal: &mut Terminal) {
        let is_asking = self.is_asking(terminal);
        let Some(held) = &mut self.held else { return };
        if is_asking {
            held.is_echoed = true;
            return;
        }
        let shown = Prompt::at_cursor(terminal);
        if let Some(prompt) = new_prompt(&shown.text, &self.prompt.text, &held.text) {
            self.prompt.text = prompt.into();
        }
        let Some(typed) = shown.text.strip_prefix(&self.prompt.text) else { return };
        self.prompt.row = shown.row;
        self.erased.take_if(|erased| erased != typed);
        let is_on_its_way = !held.is_echoed && (self.erased.is_some() || held.text.starts_with(typed));
        if is_on_its_way && !typed.starts_with(&held.text) {
            return;
        }
        held.is_echoed |= typed.starts_with(&held.text);
        if typed != held.text {
            editor.replace_start(held.text.len(), typed);
            held.text = typed.into();
            held.is_completed = true;
        }
    }

    /// The cells of the child's copy of the line, which the editor's is drawn over.
    pub fn cells(&self, terminal: &mut Terminal) -> Option<Range<Point>> {
        let cursor = Point::at_cursor(terminal);
        let line = LogicalLine::at(terminal, cursor.row);
        let has_copy =
            line.text.starts_with(&self.prompt.text) && line.offset(cursor) > self.prompt.text.len();
        // A shell's suggestion can follow the cursor.
        let end = Point { row: line.rows.end, col: 0 };
        has_copy.then(|| line.point(self.prompt.text.len())..end)
    }
}

/// The prompt before `held` in the line that is shown, if it has changed or has come only after the Tab.
fn new_prompt<'a>(shown: &'a str, old_prompt: &str, held: &str) -> Option<&'a str> {
    let start = if old_prompt.is_empty() { held } else { old_prompt };
    if shown.starts_with(start) || held.trim().is_empty() {
        return None;
    }
    shown.match_indices(held).map(|(start, _)| &shown[..start]).find(|before| looks_like_prompt(before))
}

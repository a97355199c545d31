//! Completing through the child.
//!
//! Tab hands the start of the line to the child, which keeps it. The editor's copy of that start then follows
//! what the child shows, and only the rest is sent later. So nothing waits for the child's answer, and keys
//! that come before it mean what they would in char mode. An edit within the start takes it back.

use std::ops::Range;
use std::time::{Duration, Instant};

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

/// Of those, the words that no command would print, for a line that has been sent meanwhile.
const LATE_QUESTIONS: [&str; 2] = [" possibilities", "--More--"];
/// A completion that has stood for this long is whole. What is printed after it is some program's output.
const SETTLING_TIME: Duration = Duration::from_millis(500);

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
    /// The greatest length that the text has had.
    longest: usize,
    answer: Answer,
}

/// How far the child's answer to the last Tab has come.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Answer {
    /// Nothing has been added yet, or the child is drawing the line again.
    Awaited,
    /// Text has been added since the last tick.
    Fresh,
    Since(Instant),
    /// Nothing more belongs to the line.
    Settled,
}

/// Whether the cursor is at a question that a Tab has caused, although Return has been sent after that Tab.
pub fn is_asking_late(terminal: &mut Terminal) -> bool {
    let shown = Prompt::at_cursor(terminal).text;
    let has_any = |words: &[&str]| words.iter().any(|word| shown.contains(word));
    has_any(&QUESTIONS) && has_any(&LATE_QUESTIONS)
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

    /// How much of the line the child has been seen to echo.
    pub fn shown_length(&self, editor: &Editor) -> usize {
        let shown = self.held.as_ref().filter(|held| held.is_echoed && editor.text().starts_with(&held.text));
        shown.map_or(0, |held| held.text.len())
    }

    /// Whether the child has completed the line and rested, so that the editor has all of it.
    pub fn is_settled(&self) -> bool {
        self.held.as_ref().is_some_and(|held| held.answer == Answer::Settled && held.is_completed)
    }

    /// Call this before and after the output of a tick is followed. It needs no timer, since the time only
    /// matters when more output comes.
    pub fn tick(&mut self, now: Instant) {
        let Some(held) = &mut self.held else { return };
        match held.answer {
            Answer::Fresh => held.answer = Answer::Since(now),
            Answer::Since(since) if since + SETTLING_TIME <= now => held.answer = Answer::Settled,
            _ => {}
        }
    }

    /// Whether all that lies between the prompt and the cursor is the user's own text.
    pub fn shows_own_text(&self, terminal: &mut Terminal) -> bool {
        let shown = Prompt::at_cursor(terminal).text;
        let typed = shown.strip_prefix(&self.prompt.text).filter(|typed| !typed.trim().is_empty());
        let copy = self.held.as_ref().map(|held| &held.text).or(self.erased.as_ref());
        typed.zip(copy).is_some_and(|(typed, copy)| copy.starts_with(typed))
    }

    /// Gives the child the text before the cursor, for a Tab to follow.
    pub fn hand_over_start(&mut self, editor: &Editor) -> Handover {
        let start = &editor.text()[..editor.cursor()];
        let keys = self.take_back_unless_in(start).unwrap_or_default();
        let held_length = self.held.as_ref().map_or(0, |held| held.text.len());
        let text = start[held_length..].to_owned();
        if self.held.is_none() || !text.is_empty() {
            self.held = Some(Held {
                text: start.into(),
                is_echoed: false,
                is_completed: false,
                longest: start.len(),
                answer: Answer::Awaited,
            });
        }
        if let Some(held) = &mut self.held {
            held.answer = Answer::Awaited;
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
        if let Some(prompt) = new_prompt(&shown.text, &self.prompt.text, held.text.trim_end_matches('\t')) {
            self.prompt.text = prompt.into();
            held.answer = Answer::Awaited;
        }
        let Some(typed) = shown.text.strip_prefix(&self.prompt.text) else { return };
        let added = typed.strip_prefix(&held.text);
        // With no prompt a command may still be running, and the line at the cursor may be its output.
        if self.prompt.text.is_empty()
            && (held.text.is_empty() || added.is_none_or(|added| added.starts_with(' ')))
        {
            return;
        }
        self.prompt.row = shown.row;
        self.erased.take_if(|erased| erased != typed);
        let is_on_its_way = !held.is_echoed && (self.erased.is_some() || held.text.starts_with(typed));
        if is_on_its_way && added.is_none() {
            return;
        }
        held.is_echoed |= added.is_some();
        if typed == held.text || held.answer == Answer::Settled {
            return;
        }
        // A far tty that edits lines itself echoes the Tab as blanks, and keeps it as text.
        let is_tab_echoed = !held.is_completed && added.is_some_and(|added| added.starts_with("  "));
        let text = if is_tab_echoed { format!("{}\t", held.text) } else { typed.to_owned() };
        // A line that is being drawn again is shorter at first, and then only grows back.
        held.answer = if is_tab_echoed {
            Answer::Settled
        } else if text.len() > held.longest {
            Answer::Fresh
        } else {
            Answer::Awaited
        };
        held.longest = held.longest.max(text.len());
        held.is_completed = !is_tab_echoed;
        editor.replace_start(held.text.len(), &text);
        held.text = text;
    }

    /// The cells of the child's copy of the line, which the editor's is drawn over.
    pub fn cells(&self, terminal: &mut Terminal) -> Option<Range<Point>> {
        if self.prompt.text.is_empty() && !self.shows_own_text(terminal) {
            return None;
        }
        let cursor = Point::at_cursor(terminal);
        let line = LogicalLine::at(terminal, cursor.row);
        let has_copy =
            line.text.starts_with(&self.prompt.text) && line.offset(cursor) > self.prompt.text.len();
        // A shell's suggestion can follow the cursor.
        let end = Point { row: line.rows.end, col: 0 };
        has_copy.then(|| line.point(self.prompt.text.len())..end)
    }
}

/// The prompt before `held` in the line that is shown, if it has changed or has come only after the Tab. In
/// that case the tty may have echoed `held` once already, ahead of the prompt.
fn new_prompt<'a>(shown: &'a str, old_prompt: &str, held: &str) -> Option<&'a str> {
    if held.trim().is_empty() {
        return None;
    }
    let mut candidates = shown.match_indices(held).map(|(start, _)| &shown[..start]);
    let Some(typed) = shown.strip_prefix(old_prompt).filter(|_| !old_prompt.is_empty()) else {
        return candidates.find(|before| looks_like_prompt(before));
    };
    let after_echo = shown.len() - typed.strip_prefix(held)?.strip_prefix("  ")?.len();
    candidates.find(|before| before.len() > after_echo && looks_like_prompt(before))
}

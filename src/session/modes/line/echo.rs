//! Watching for the echo of the lines that have been sent. One that never comes back may be a password.

use std::collections::VecDeque;

use super::prompts::{Prompt, Prompts, RIGHT_PROMPT_GAP, looks_like_prompt};
use crate::emulator::{Emulator, RowNumber, Terminal};
use crate::session::text::{LogicalLine, Point, existing_row};

const MAX_WAITING: usize = 100;
/// Of the rows that have come since the last look, only the newest are read. An echo that a flood has put
/// off comes after the flood.
const MAX_ROWS: RowNumber = 200;
/// An echo that goes on in a line of its own has filled its row to within this many columns.
const MARGIN: usize = 2;

/// A line that has been sent, and what is to be remembered of it once it has been echoed.
pub struct SentLine {
    pub text: String,
    /// What was killed while it was edited, with the newest first.
    pub kills: Vec<String>,
    pub prompt: Prompt,
    /// The end of the text that followed a Tab. The child may yet have completed what comes before it.
    pub after_tab: Option<String>,
    /// How many bytes at the start of the text the child had shown already, after a Tab.
    pub shown_length: usize,
}

struct Waiting {
    line: SentLine,
    /// How many lines of the text have been echoed, not counting blank ones.
    parts_seen: usize,
    /// Whether an earlier line has been sent at the same prompt, so that this one is for a later prompt.
    is_typed_ahead: bool,
    /// Whether the emulator's tap has the output that followed this line.
    is_tapped: bool,
}

/// The lines that have been sent and not yet echoed, with the oldest first.
#[derive(Default)]
pub struct Echoes {
    waiting: VecDeque<Waiting>,
    /// The first row that may have changed since the last look.
    next_row: RowNumber,
}

impl Echoes {
    pub fn is_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    pub fn expect(&mut self, line: SentLine, emulator: &mut Emulator) {
        let is_typed_ahead = self.waiting.back().is_some_and(|last| last.line.prompt == line.prompt);
        self.next_row = if self.is_waiting() { self.next_row.min(line.prompt.row) } else { line.prompt.row };
        if !is_typed_ahead {
            emulator.tap().open();
            for earlier in &mut self.waiting {
                earlier.is_tapped = false;
            }
        }
        self.waiting.push_back(Waiting { line, parts_seen: 0, is_typed_ahead, is_tapped: !is_typed_ahead });
        if self.waiting.len() > MAX_WAITING {
            self.waiting.pop_front();
        }
    }

    /// The rows that a resize has to renumber.
    pub fn rows_mut(&mut self) -> impl Iterator<Item = &mut RowNumber> {
        let next_row = self.is_waiting().then_some(&mut self.next_row);
        self.waiting.iter_mut().map(|waiting| &mut waiting.line.prompt.row).chain(next_row)
    }

    /// Returns the lines whose echo has come. Echoes keep their order, so the lines before those are dropped.
    pub fn collect(&mut self, terminal: &mut Emulator, prompts: &Prompts) -> Vec<SentLine> {
        let mut echoed = Vec::new();
        let Some(newest) = self.waiting.back().filter(|_| !terminal.on_alternate_screen()) else {
            return echoed;
        };
        let cursor = Point::at_cursor(terminal);
        let own_row = newest.line.prompt.row;
        let first_row = existing_row(terminal, self.next_row.clamp(cursor.row - MAX_ROWS, cursor.row));
        let mut lines = LogicalLine::covering(terminal, first_row..cursor.row + 1);
        if (self.next_row..first_row).contains(&own_row) {
            lines.insert(0, LogicalLine::at(terminal, own_row));
        }

        let cols = terminal.size().cols;
        for line in &lines {
            let shown = Shown { line, cols, is_finished: line.rows.end <= cursor.row };
            self.next_row = line.rows.start;
            let Some((index, echo)) = self.find(&shown, prompts) else { continue };
            self.waiting.drain(..index);
            self.waiting[0].note(echo, line);
            if self.waiting[0].next_part().is_none() {
                echoed.extend(self.waiting.pop_front().map(|waiting| waiting.line));
            }
        }
        if let Some(index) = self.waiting.iter().position(|waiting| waiting.was_wiped(terminal)) {
            self.waiting.drain(..index);
            echoed.extend(self.waiting.pop_front().map(|waiting| waiting.line));
        }
        echoed
    }

    /// The line that has been sent at a familiar prompt, for as long as the child has shown nothing but the
    /// start of its echo.
    pub fn unanswered(&self, terminal: &mut Terminal, prompts: &Prompts) -> Option<&str> {
        let line = &self.waiting.iter().rfind(|waiting| !waiting.is_typed_ahead)?.line;
        let shown = Prompt::at_cursor(terminal);
        let echoed = shown.text.strip_prefix(&line.prompt.text).filter(|_| shown.row == line.prompt.row)?;
        // A prompt for a secret says in words what it wants.
        let prompt = &line.prompt.text;
        let has_no_words = looks_like_prompt(prompt) && !prompt.contains(char::is_alphanumeric);
        (line.text.starts_with(echoed) && (has_no_words || prompts.is_familiar(prompt))).then_some(&line.text)
    }

    fn find<'a>(&self, shown: &Shown<'a>, prompts: &Prompts) -> Option<(usize, Echo<'a>)> {
        let mut waiting = self.waiting.iter().enumerate();
        waiting.find_map(|(index, waiting)| Some((index, waiting.echo_in(shown, prompts)?)))
    }
}

/// A line of output that may be an echo.
struct Shown<'a> {
    line: &'a LogicalLine,
    cols: usize,
    /// Whether the cursor has gone on to a later line.
    is_finished: bool,
}

impl Shown<'_> {
    /// What follows `typed` in the line from `start` on, if it is there. Blanks do not count, since a shell
    /// lays them out as it likes.
    fn after(&self, start: usize, typed: &str) -> Option<&str> {
        let is_full = self.line.chars.last().is_some_and(|last| last.at.col + MARGIN >= self.cols);
        let mut rest = &self.line.text[start..];
        for (index, ch) in typed.chars().filter(|ch| !ch.is_whitespace()).enumerate() {
            rest = rest.trim_start();
            match rest.strip_prefix(ch) {
                Some(after) => rest = after,
                None if is_full && index > 0 && matches!(rest, "" | "\\") => return Some(""),
                None => return None,
            }
        }
        Some(rest)
    }
}

/// The parts of a line of output that has turned out to be an echo.
struct Echo<'a> {
    prompt: &'a str,
    /// The line as the child has completed it, if that is not what was sent.
    completed: Option<&'a str>,
}

impl Waiting {
    fn next_part(&self) -> Option<&str> {
        self.line.text.lines().map(str::trim).filter(|part| !part.is_empty()).nth(self.parts_seen)
    }

    fn note(&mut self, echo: Echo, line: &LogicalLine) {
        if self.parts_seen == 0 {
            self.line.prompt = Prompt { row: line.rows.start, text: echo.prompt.into() };
        }
        if let Some(completed) = echo.completed {
            self.line.text = completed.into();
        }
        self.parts_seen += 1;
    }

    /// An echo is where the line was typed, or else alone after a prompt. Anywhere else, the text is a
    /// program's output.
    fn echo_in<'a>(&self, shown: &Shown<'a>, prompts: &Prompts) -> Option<Echo<'a>> {
        let part = self.next_part()?;
        let start = match &self.line.after_tab {
            // The line can grow until the child has ended it.
            Some(_) if !shown.is_finished => return None,
            Some(after_tab) if let Some(echo) = self.completed_in(shown, after_tab) => return Some(echo),
            _ => {
                self.start_in_place(shown, part).or_else(|| self.start_after_prompt(shown, part, prompts))?
            }
        };
        Some(Echo { prompt: &shown.line.text[..start], completed: None })
    }

    fn start_in_place(&self, shown: &Shown, part: &str) -> Option<usize> {
        let own = &self.line.prompt;
        if !shown.line.rows.contains(&own.row) || !shown.line.text.starts_with(&own.text) {
            return None;
        }
        let rest = shown.after(own.text.len(), part)?;
        is_alone(rest).then_some(own.text.len())
    }

    fn start_after_prompt(&self, shown: &Shown, part: &str, prompts: &Prompts) -> Option<usize> {
        let own = &self.line.prompt;
        let text = &shown.line.text;
        let is_redrawn = shown.line.rows.contains(&own.row) && !text.starts_with(&own.text);
        let can_be_prompt = |before: &str| {
            is_redrawn
                || before.trim_end() == own.text.trim_end()
                || self.is_typed_ahead && looks_like_prompt(before)
                || prompts.is_familiar(before)
                || self.parts_seen > 0 && before.trim().is_empty()
        };
        let mut starts = text.match_indices(part.chars().next()?).map(|(start, _)| start);
        starts.find(|&start| can_be_prompt(&text[..start]) && shown.after(start, part).is_some_and(is_alone))
    }

    /// Finds a line that was sent before the child's answer to a Tab had come. Completion has only added to it.
    fn completed_in<'a>(&self, shown: &Shown<'a>, after_tab: &str) -> Option<Echo<'a>> {
        let text = shown.line.text.as_str();
        let typed = text.strip_prefix(&self.line.prompt.text)?;
        let mut rest = typed;
        for ch in self.line.text.chars().filter(|ch| !ch.is_whitespace()) {
            rest = rest.split_once(ch)?.1;
        }
        // A prompt on the right can follow the line.
        let matched = typed.len() - rest.len();
        let completed = typed[..matched + rest.find(RIGHT_PROMPT_GAP).unwrap_or(rest.len())].trim_end();
        let prompt = &text[..self.line.prompt.text.len()];
        completed.ends_with(after_tab.trim_end()).then_some(Echo { prompt, completed: Some(completed) })
    }

    /// `clear` or a flood can remove an echo before it is seen. The first line of output then has to have it.
    fn was_wiped(&self, emulator: &mut Emulator) -> bool {
        let own = &self.line.prompt;
        if !self.is_tapped || self.line.text.contains('\n') {
            return false;
        }
        let row = LogicalLine::at(emulator, own.row);
        if row.text.starts_with(own.text.trim_end()) && !row.text.trim().is_empty() {
            return false;
        }
        let output = without_blanks(&emulator.tap().text());
        let output = output.strip_prefix(&without_blanks(&own.text)).unwrap_or(&output);
        let sent = without_blanks(&self.line.text[self.line.shown_length..]);
        let Some(first) = sent.chars().next() else { return true };
        // A shell may print the first letters again as it colours them.
        let is_whole =
            |(start, _): (usize, &str)| !output[start + sent.len()..].starts_with(char::is_alphanumeric);
        (self.line.shown_length > 0 || output.starts_with(first)) && output.match_indices(&sent).any(is_whole)
    }
}

/// Whether `rest`, which follows some text in its line, is nothing but a prompt at the right edge.
fn is_alone(rest: &str) -> bool {
    rest.trim().is_empty() || rest.starts_with(RIGHT_PROMPT_GAP)
}

fn without_blanks(text: &str) -> String {
    text.split_whitespace().collect()
}

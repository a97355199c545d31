//! Telling a line's prompt from what was typed after it.

use std::collections::VecDeque;

use crate::emulator::{RowNumber, Terminal};
use crate::session::text::{LogicalLine, Point};

const MAX_PROMPTS: usize = 200;
/// A longer text before the cursor is output that has not ended its line.
const MAX_PROMPT_BYTES: usize = 1000;
/// How the prompts of shells end.
const SHELL_ENDINGS: [&str; 4] = ["$ ", "# ", "% ", "❯ "];
/// How the prompts of other programs end, and some of shells too.
const OTHER_ENDINGS: [&str; 4] = ["> ", ") ", "» ", "λ "];
/// Two prompts that share this many bytes at the start may differ only in their directories.
const SHARED_START: usize = 3;
/// At least this lies between a command and a prompt at the right edge.
pub const RIGHT_PROMPT_GAP: &str = "  ";

/// The text before the cursor at a moment when the user typed.
#[derive(Clone, PartialEq, Eq)]
pub struct Prompt {
    /// The first row of its line.
    pub row: RowNumber,
    pub text: String,
}

impl Prompt {
    pub fn at_cursor(terminal: &mut Terminal) -> Self {
        let cursor = Point::at_cursor(terminal);
        let line = LogicalLine::at(terminal, cursor.row);
        Self { row: line.rows.start, text: line.text_before(cursor) }
    }
}

pub fn looks_like_prompt(text: &str) -> bool {
    SHELL_ENDINGS.iter().chain(&OTHER_ENDINGS).any(|ending| text.ends_with(ending))
}

/// The prompts that lines have been typed at.
#[derive(Default)]
pub struct Prompts {
    /// The newest comes first.
    known: VecDeque<Known>,
}

struct Known {
    prompt: Prompt,
    /// Whether a line has been seen to be echoed at it.
    has_echoed: bool,
}

impl Prompts {
    pub fn learn(&mut self, prompt: Prompt, has_echoed: bool) {
        // What follows a prompt in its own row is the start of a command.
        let is_mid_line = self.known.front().is_some_and(|Known { prompt: last, .. }| {
            last.row == prompt.row && prompt.text.starts_with(&last.text) && prompt.text != last.text
        });
        let is_output = prompt.text.ends_with(char::is_alphanumeric) || prompt.text.len() > MAX_PROMPT_BYTES;
        if is_mid_line || is_output || prompt.text.trim().is_empty() {
            return;
        }
        let has_echoed = has_echoed || self.has_echoed(&prompt.text);
        self.known.retain(|known| known.prompt.text != prompt.text);
        self.known.push_front(Known { prompt, has_echoed });
        self.known.truncate(MAX_PROMPTS);
    }

    /// Whether a line has been echoed at this prompt before, or it ends as a shell's prompt does.
    pub fn is_familiar(&self, text: &str) -> bool {
        self.has_echoed(text) || SHELL_ENDINGS.iter().any(|ending| text.ends_with(ending))
    }

    fn has_echoed(&self, text: &str) -> bool {
        self.known.iter().any(|known| known.has_echoed && known.prompt.text == text)
    }

    /// The length in bytes of the prompt that a line starts with. `current` is the prompt at the cursor.
    pub fn length_in(&self, line: &LogicalLine, current: &str) -> Option<usize> {
        let text = &line.text;
        let prompts = self.known.iter().map(|known| known.prompt.text.as_str()).chain([current]);
        // A line that has only its prompt may lack the prompt's last space.
        let is_start = |prompt: &&str| text.starts_with(prompt) || text == prompt.trim_end();
        let matching: Vec<&str> =
            prompts.filter(|prompt| !prompt.trim().is_empty()).filter(is_start).collect();
        // What goes on after a whole prompt is the start of a command, which the child held at the time.
        let shortest =
            matching.iter().filter(|prompt| prompt.ends_with(' ')).map(|prompt| prompt.len()).min();
        if let Some(length) = shortest.or(matching.iter().map(|prompt| prompt.len()).max()) {
            return Some(length.min(text.len()));
        }

        let after = |ending: &&str| text.find(ending).map(|start| start + ending.len());
        let shared = text.bytes().zip(current.bytes()).take_while(|(old, new)| old == new).count();
        let own_ending = SHELL_ENDINGS.iter().chain(&OTHER_ENDINGS).find(|ending| current.ends_with(*ending));
        let like_current = own_ending.filter(|_| shared >= SHARED_START).and_then(after);
        if like_current.is_some() || line.prompt_tag().is_none() {
            return like_current;
        }
        // A mark says that there is a prompt, but its tag takes in the command too. A bracket comes last,
        // since it is more often inside a prompt.
        let endings = SHELL_ENDINGS.iter().chain(&OTHER_ENDINGS).filter(|ending| **ending != ") ");
        endings.filter_map(after).min().or_else(|| after(&") "))
    }
}

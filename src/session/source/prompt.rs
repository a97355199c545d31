//! Typing at gdb's prompt for the user: knowing that gdb waits there, and keeping a half-typed command.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::commands::DebugCommand;

/// A key that comes while gdb is on its way back to the prompt waits for this long, so that quick steps all
/// count.
const MAX_WAIT: Duration = Duration::from_secs(1);
const MAX_WAITING: usize = 8;

/// End, a space and C-u. The text stays in readline's kill ring, so output never has a part in what is typed.
/// With the space there is always something to kill, or an older kill would come back.
const PUT_AWAY: &str = "\x1b[F \x15";
/// C-y and Backspace.
const BRING_BACK: &str = "\x19\x7f";

/// Why nothing has been typed.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum PromptError {
    #[error("gdb is not at its prompt")]
    NotAtPrompt,
    #[error("Finish or erase the command that you have begun")]
    HalfTyped,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Phase {
    /// A key may have left readline in a state in which letters are not text, or gdb has been away for long.
    #[default]
    Unknown,
    /// A line has been sent. The time is that of the tick after it.
    Away(Option<Instant>),
    Ready,
}

/// gdb's prompt, as its script has reported it, and the commands that wait for it.
#[derive(Default)]
pub struct Prompt {
    phase: Phase,
    /// This is empty if the script does not know it.
    text: String,
    has_readline: bool,
    has_typed_text: bool,
    has_put_away: bool,
    waiting: VecDeque<DebugCommand>,
}

impl Prompt {
    pub fn note_report(&mut self, text: String, has_readline: bool) {
        self.phase = Phase::Ready;
        self.text = text;
        self.has_readline = has_readline;
    }

    /// Notes bytes that are sent to the child, and returns whether they end a line.
    pub fn note_input(&mut self, bytes: &[u8]) -> bool {
        // Return, C-j, C-o and C-c all lead to a new prompt.
        let ends_line = |byte: &u8| matches!(byte, b'\r' | b'\n' | 0x0f | 0x03);
        self.has_typed_text = !bytes.last().is_some_and(ends_line);
        let has_line = bytes.iter().any(ends_line);
        if has_line {
            self.phase = Phase::Away(None);
        } else if matches!(bytes, [0x1b | 0x11 | 0x16 | 0x18 | 0x1d]) {
            // After Escape, C-q, C-v, C-x or C-], readline waits for a key, or is in vi's command mode.
            self.phase = Phase::Unknown;
        }
        has_line
    }

    pub fn tick(&mut self, now: Instant) {
        match self.phase {
            Phase::Away(None) => self.phase = Phase::Away(Some(now)),
            Phase::Away(Some(since)) if now - since >= MAX_WAIT => self.phase = Phase::Unknown,
            _ => {}
        }
        if self.phase == Phase::Unknown {
            self.waiting.clear();
        }
    }

    /// Whether something is to be typed as soon as the prompt is on the screen.
    pub fn has_work(&self) -> bool {
        self.phase == Phase::Ready && (self.has_put_away || !self.waiting.is_empty())
    }

    /// Whether the script has said that gdb waits, and the `line` with the cursor bears that out.
    pub fn is_shown(&self, line: &str) -> bool {
        self.phase == Phase::Ready && !line.trim().is_empty() && line.contains(&self.text)
    }

    pub fn is_on_its_way(&self, line: &str, now: Instant) -> bool {
        match self.phase {
            Phase::Away(since) => since.is_none_or(|since| now - since < MAX_WAIT),
            Phase::Ready => line.trim().is_empty(),
            Phase::Unknown => false,
        }
    }

    pub fn wait(&mut self, command: DebugCommand) {
        if self.waiting.len() < MAX_WAITING {
            self.waiting.push_back(command);
        }
    }

    pub fn drop_waiting(&mut self) {
        self.waiting.clear();
    }

    pub fn take_waiting(&mut self) -> Option<DebugCommand> {
        self.waiting.pop_front()
    }

    /// The keys that put the half-typed command back, if it is away.
    pub fn take_restoring_keys(&mut self) -> Option<&'static str> {
        std::mem::take(&mut self.has_put_away).then_some(BRING_BACK)
    }

    /// The keys that run `command` at the prompt, which is on `line`.
    pub fn keys_for(&mut self, command: &str, line: &str) -> Result<String, PromptError> {
        let has_text = self.has_typed_text || !line.trim_end().ends_with(&self.text);
        if !has_text {
            return Ok(format!("{command}\r"));
        }
        if !self.has_readline {
            return Err(PromptError::HalfTyped);
        }
        // Killing again would bury the earlier text.
        let earlier = self.take_restoring_keys().unwrap_or_default();
        self.has_put_away = true;
        Ok(format!("{earlier}{PUT_AWAY}{command}\r"))
    }
}

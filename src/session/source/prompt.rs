//! Typing at gdb's prompt for the user: knowing that gdb waits there, and keeping a half-typed command.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::commands::DebugCommand;

/// What comes while gdb is on its way back to the prompt waits for this long, so that quick steps all count.
const MAX_WAIT: Duration = Duration::from_secs(1);
const MAX_WAITING: usize = 8;

/// End, a space and C-u. The text stays in readline's kill ring, so output never has a part in what is typed.
/// With the space there is always something to kill, or an older kill would come back.
const PUT_AWAY: &str = "\x1b[F \x15";
/// C-y and Backspace.
const BRING_BACK: &str = "\x19\x7f";
/// From either of vi's modes, this starts inserting. Emacs's mode has no binding for it.
const START_INSERTING: &str = "\x1bA";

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
    /// gdb has been away for long.
    #[default]
    Unknown,
    /// A line has been sent. The time is that of the tick after it.
    Away(Option<Instant>),
    Ready,
    /// gdb waits, but a stop in the background has pushed its prompt up the screen.
    ReadyUnseen,
}

/// What has been sent since the last line end.
#[derive(Clone, Copy, Default)]
struct TypedLine {
    has_text: bool,
    /// An Escape may have put readline in vi's command mode, where letters are not text.
    has_escape: bool,
    /// The last key was Escape, C-q, C-v, C-x or C-], after which readline waits for another.
    is_mid_key: bool,
}

/// gdb's prompt, as its script has reported it, and what waits for it.
#[derive(Default)]
pub struct Prompt {
    phase: Phase,
    /// This is empty if the script does not know it.
    text: String,
    has_readline: bool,
    line: TypedLine,
    has_put_away: bool,
    /// Each command has the time after which it is no longer wanted.
    waiting: VecDeque<(DebugCommand, Instant)>,
    /// What the user has typed while the start of their command is away, and when it has to go regardless.
    held: Vec<u8>,
    held_until: Option<Instant>,
}

/// Return, C-j, C-o and C-c all lead to a new prompt.
fn ends_line(byte: &u8) -> bool {
    matches!(byte, b'\r' | b'\n' | 0x0f | 0x03)
}

impl Prompt {
    /// Starts again for another gdb. Keys that are held are still sent.
    pub fn reset(&mut self) {
        *self = Self { held: std::mem::take(&mut self.held), ..Self::default() };
    }

    pub fn note_report(&mut self, text: String, has_readline: bool) {
        self.phase = Phase::Ready;
        self.text = text;
        self.has_readline = has_readline;
    }

    pub fn note_background_stop(&mut self) {
        if self.phase == Phase::Ready {
            self.phase = Phase::ReadyUnseen;
        }
    }

    /// Notes bytes that are sent to the child, and returns whether they end a line.
    pub fn note_input(&mut self, bytes: &[u8]) -> bool {
        let last_end = bytes.iter().rposition(ends_line);
        if last_end.is_some() {
            self.phase = Phase::Away(None);
            self.line = TypedLine::default();
        }
        let rest = &bytes[last_end.map_or(0, |end| end + 1)..];
        let is_escape =
            |index: usize| rest[index] == 0x1b && !matches!(rest.get(index + 1), Some(b'[' | b'O'));
        self.line.has_text |= !rest.is_empty();
        self.line.has_escape |= (0..rest.len()).any(is_escape);
        self.line.is_mid_key = matches!(rest.last(), Some(0x1b | 0x11 | 0x16 | 0x18 | 0x1d));
        last_end.is_some()
    }

    /// Keeps the user's keys back if they would get ahead of the text that is away. Returns whether it has. A
    /// line of the user's own also makes the commands that wait out of date.
    pub fn hold(&mut self, bytes: &[u8]) -> bool {
        if bytes.iter().any(ends_line) {
            self.waiting.clear();
        }
        let must_wait = self.has_put_away && self.phase != Phase::Unknown && bytes != [0x03];
        if must_wait || !self.held.is_empty() {
            self.held.extend(bytes);
        }
        !self.held.is_empty()
    }

    pub fn has_held(&self) -> bool {
        !self.held.is_empty()
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.held_until
    }

    pub fn tick(&mut self, now: Instant) {
        match self.phase {
            Phase::Away(None) => self.phase = Phase::Away(Some(now)),
            Phase::Away(Some(since)) if now - since >= MAX_WAIT => self.phase = Phase::Unknown,
            _ => {}
        }
        self.waiting.retain(|(_, deadline)| now < *deadline);
        if !self.held.is_empty() {
            self.held_until.get_or_insert(now + MAX_WAIT);
        }
    }

    /// Whether something is to be typed as soon as the prompt is there.
    pub fn has_work(&self) -> bool {
        self.has_put_away || !self.waiting.is_empty()
    }

    pub fn may_be_on(&self, line: &str) -> bool {
        line.contains(&self.text)
    }

    /// Whether the script has said that gdb waits, and the `line` with the cursor bears that out.
    pub fn is_shown(&self, line: &str) -> bool {
        match self.phase {
            Phase::Ready => !line.trim().is_empty() && self.may_be_on(line),
            Phase::ReadyUnseen => true,
            Phase::Unknown | Phase::Away(_) => false,
        }
    }

    pub fn is_on_its_way(&self, line: &str) -> bool {
        matches!(self.phase, Phase::Away(_)) || self.phase == Phase::Ready && line.trim().is_empty()
    }

    pub fn wait(&mut self, command: DebugCommand, now: Instant) {
        if self.waiting.len() < MAX_WAITING {
            self.waiting.push_back((command, now + MAX_WAIT));
        }
    }

    pub fn drop_waiting(&mut self) {
        self.waiting.clear();
    }

    /// Held keys go first, so no command is due while there are any.
    pub fn take_waiting(&mut self) -> Option<DebugCommand> {
        let (command, _) = self.waiting.pop_front_if(|_| self.held.is_empty())?;
        Some(command)
    }

    /// The keys that put the half-typed command back, if it is away, and then those that were held.
    pub fn take_restoring_keys(&mut self) -> Vec<u8> {
        let restoring = if std::mem::take(&mut self.has_put_away) { BRING_BACK } else { "" };
        [restoring.as_bytes(), &self.take_held()].concat()
    }

    /// Whether held keys have to go although the prompt is not back.
    pub fn is_overdue(&self, now: Instant) -> bool {
        !self.has_put_away || self.held.contains(&0x03) || self.held_until.is_some_and(|until| until <= now)
    }

    pub fn take_held(&mut self) -> Vec<u8> {
        self.held_until = None;
        std::mem::take(&mut self.held)
    }

    /// The keys that run `command` at the prompt, which is on `line`.
    pub fn keys_for(&mut self, command: &str, line: &str) -> Result<Vec<u8>, PromptError> {
        let shows_text = self.phase != Phase::ReadyUnseen && !line.trim_end().ends_with(&self.text);
        if !self.line.has_text && !shows_text {
            return Ok(format!("{command}\r").into());
        }
        if !self.has_readline || self.line.is_mid_key {
            return Err(PromptError::HalfTyped);
        }
        let inserting = if self.line.has_escape { START_INSERTING } else { "" };
        // Killing again would bury the earlier text.
        let earlier = if self.has_put_away { BRING_BACK } else { "" };
        self.has_put_away = true;
        Ok(format!("{inserting}{earlier}{PUT_AWAY}{command}\r").into())
    }
}

//! What the terminal hands out, besides its rows.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::DebuggerLines;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum CursorShape {
    Block,
    Underline,
    Bar,
}

/// The cursor as it is to be shown. Where the program has not chosen, the user's setting holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CursorView {
    pub row: usize,
    pub col: usize,
    /// The next character starts a new row.
    pub wrap_pending: bool,
    pub visible: bool,
    pub shape: Option<CursorShape>,
    pub blink: Option<bool>,
}

/// What the output has asked for since it was last taken. Of most kinds only the latest matters, and
/// the others have a limit.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Events {
    pub bell: bool,
    pub title: Option<String>,
    pub clipboard: Option<String>,
    pub primary: Option<String>,
    pub clipboard_query: Option<ClipboardQuery>,
    pub notifications: Vec<Notification>,
    pub debugger: DebuggerLines,
    /// These two are from after the last marker.
    pub directory: Option<DirectoryReport>,
    pub prompted: bool,
    /// The text of a `C-z !` line.
    pub call: Option<Vec<u8>>,
    /// Every hook line, if the policy asks for them, up to a limit.
    pub hook_lines: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClipboardQuery {
    pub primary: bool,
    pub(super) target: &'static str,
    pub(super) end: &'static str,
}

#[derive(Debug, PartialEq, Eq)]
pub struct DirectoryReport {
    /// Empty if none was named.
    pub host: String,
    pub path: Vec<u8>,
}

/// When a program wants its notification shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Occasion {
    #[default]
    Always,
    /// Only if its pane does not have the keyboard.
    Unfocused,
    /// Only if its pane is out of sight.
    Unseen,
}

/// Both parts are one line of text, and one of them may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notification {
    pub title: String,
    pub body: String,
    pub occasion: Occasion,
}

impl Notification {
    /// Of each part.
    pub const MAX_BYTES: usize = 1024;
}

/// How far a program has come, in percent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Progress {
    Running(u8),
    Failed(u8),
    Paused(u8),
    Indeterminate,
}

impl Progress {
    pub fn percent(self) -> Option<u8> {
        match self {
            Self::Running(percent) | Self::Failed(percent) | Self::Paused(percent) => Some(percent),
            Self::Indeterminate => None,
        }
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Running(percent) => write!(formatter, "{percent}%"),
            Self::Failed(percent) => write!(formatter, "{percent}% failed"),
            Self::Paused(percent) => write!(formatter, "{percent}% paused"),
            Self::Indeterminate => formatter.write_str("busy"),
        }
    }
}

/// The latest command whose start the shell has marked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ShellCommand {
    /// How many there have been.
    pub number: u64,
    pub is_running: bool,
    /// The exit status of the last one to end, if the shell has told it.
    pub status: Option<i32>,
}

//! What the terminal hands out, besides its rows.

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

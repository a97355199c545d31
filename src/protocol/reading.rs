//! What a seat has for a screen reader.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::wire::{ProtocolError, require};
use crate::emulator::Size;

/// One row of text, in logical order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct TextRow {
    /// This ends in a newline, unless the row wraps or is the last.
    pub text: String,
    /// How many cells each character takes.
    #[serde(with = "serde_bytes")]
    pub widths: Vec<u8>,
}

impl TextRow {
    pub fn char_count(&self) -> usize {
        self.widths.len()
    }
}

/// A pane as text. Offsets count characters from the start of the first row.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct PaneText {
    pub rows: Vec<TextRow>,
    /// This many of the rows are above the pane. They have scrolled past since the last reading.
    pub rows_above: usize,
    /// A pane that has been scrolled back has none.
    pub caret: Option<usize>,
    /// A rectangle has one for each of its rows.
    pub selections: Vec<Range<usize>>,
}

impl PaneText {
    pub fn char_count(&self) -> usize {
        self.rows.iter().map(TextRow::char_count).sum()
    }

    fn is_valid(&self) -> bool {
        let count = self.char_count();
        self.rows.iter().all(|row| row.text.chars().count() == row.char_count())
            && self.rows_above <= self.rows.len()
            && self.caret.is_none_or(|caret| caret <= count)
            && self.selections.iter().all(|range| range.start < range.end && range.end <= count)
    }
}

/// A change to a pane's text. Its offset is in the text as the edits before it have left that.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edit {
    pub offset: usize,
    pub removed: String,
    pub inserted: String,
}

/// The highlighted entry of a menu or a list.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Choice {
    pub label: String,
    pub index: usize,
    pub count: usize,
}

/// What has the keyboard instead of the pane.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Dialog {
    Question(String),
    Menu(Option<Choice>),
    List { subject: String, advice: String, query: String, choice: Option<Choice> },
}

/// Something to be said once.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Announcement {
    /// A remark or a problem.
    Message(String),
    /// Where the user is now, such as the mode or the line that a cursor has reached.
    Status(String),
}

/// All that a screen reader can be told of a seat at one moment, and what is new since the last time.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reading {
    /// Whether the text is of another pane than the last reading's, so that the focus has moved.
    pub is_other_pane: bool,
    /// Which tab and pane this is. It is empty for a terminal that is alone.
    pub place: String,
    /// The column and the row of the pane's first cell. They are negative where the client crops the tab.
    pub corner: (i32, i32),
    pub size: Size,
    pub text: PaneText,
    /// The changes that are worth hearing. They need not add up to the new text.
    pub edits: Vec<Edit>,
    pub dialog: Option<Dialog>,
    pub announcements: Vec<Announcement>,
}

impl Reading {
    pub(super) fn check(&self) -> Result<(), ProtocolError> {
        require(self.size.is_valid() && self.text.is_valid(), "the text for a screen reader")
    }
}

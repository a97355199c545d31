//! What can have the keyboard instead of the child. A mode draws over the frame, and never writes to the
//! emulator.

mod action_list;
mod copy;
pub mod help;
mod hints;
mod line;
mod popup;
mod question;

pub use action_list::{ActionList, ListOutcome};
pub use copy::{CopyMode, CopyOutcome, Purpose, Search};
pub use hints::Hints;
pub use line::{Handover, LineLayout, LineMode};
pub use popup::{Popup, PopupKey};
pub use question::Question;

use crate::keys::Keymap;

/// Which mode has a seat's keyboard. Where several are on, the first of these has it.
///
/// A [`Popup`] is not a mode. It takes a few keys ahead of any mode, and leaves that mode's keymaps on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Question,
    ActionList,
    Hints,
    /// A pattern is being typed to search the output.
    CopySearch,
    Copy,
    /// Line mode's cursor is up in the output.
    LineOutput,
    Pager(Paging),
    /// A pattern is being typed to search the lines that line mode has sent.
    LineSearch,
    Line,
    /// Keys go straight to the child.
    Char,
}

/// Why the pager is waiting for a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paging {
    /// The screen is full, and there is more output.
    More,
    /// The child has exited, and its last page is showing.
    End,
}

impl Mode {
    /// The keymaps in force, from the weakest to the strongest. `base` is the line keymap or the char keymap.
    pub fn keymaps(self, base: Keymap) -> Vec<Keymap> {
        match self {
            // Every key is an answer.
            Self::Question => Vec::new(),
            // Letters are typed as text here, so no other mode's bindings may have them.
            Self::ActionList | Self::Hints | Self::CopySearch => vec![Keymap::Global, Keymap::Search],
            Self::Copy => vec![Keymap::Global, base, Keymap::Copy],
            Self::Pager(_) => vec![Keymap::Global, base, Keymap::Pager],
            Self::LineSearch => vec![Keymap::Global, base, Keymap::Search],
            Self::LineOutput | Self::Line | Self::Char => vec![Keymap::Global, base],
        }
    }
}

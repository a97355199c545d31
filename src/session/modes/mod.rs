//! What can have the keyboard instead of the child. A mode draws over the frame, and never writes to the
//! emulator.

mod action_list;
mod copy;
pub mod help;
mod hints;
mod line;
mod menu;
mod popup;
mod question;

pub use action_list::{ActionList, ListOutcome};
pub use copy::{CopyMode, CopyOutcome, Purpose, Search};
pub use hints::Hints;
pub use line::{Handover, LineLayout, LineMode};
pub use menu::{Menu, MenuChoice, MenuItem, MenuOutcome};
pub use popup::{Popup, PopupKey};
pub use question::Question;

use crate::keys::Keymap;

/// Which mode has a seat's keyboard. Where several are on, the first of these has it.
///
/// A [`Popup`] is not a mode. It takes a few keys ahead of any mode, and leaves that mode's keymaps on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Question,
    Menu,
    ActionList,
    /// A pattern is being typed to search the source view or a panel.
    ListingSearch,
    /// The source view or a panel has the focus.
    Listing,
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
    pub fn keymaps(self, base: Keymap, is_debugging: bool) -> Vec<Keymap> {
        let own: &[Keymap] = match self {
            // Every key is an answer.
            Self::Question | Self::Menu => return Vec::new(),
            // Letters are typed as text here, so no other mode's bindings may have them.
            Self::ActionList | Self::Hints | Self::CopySearch | Self::ListingSearch => {
                return vec![Keymap::Global, Keymap::Search];
            }
            Self::Listing => &[Keymap::Copy, Keymap::Source],
            Self::Copy => &[base, Keymap::Copy],
            Self::Pager(_) => &[base, Keymap::Pager],
            Self::LineSearch => &[base, Keymap::Search],
            Self::LineOutput | Self::Line | Self::Char => &[base],
        };
        let debug = is_debugging.then_some(Keymap::Debug);
        [Keymap::Global].into_iter().chain(debug).chain(own.iter().copied()).collect()
    }
}

//! X11's selections.
//!
//! The `x11-clipboard` crate would do this, but it can leave a request unanswered, which hangs the program
//! that is pasting, and it sleeps 50 ms for every piece of a large paste.

use x11rb::protocol::xproto::{Atom, AtomEnum};

use super::error::ClipboardError;
use super::x11_connection::X11Connection;
use super::x11_owner::SelectionOwner;
use super::x11_reader::read_selection;
use crate::protocol::ClipboardKind;

/// The clipboard on X11. It owns one connection for reading selections, and the owner that offers ours on
/// another, so that Keycap can paste what it has copied.
pub struct X11Clipboard {
    reader: X11Connection,
    owner: SelectionOwner,
}

impl X11Clipboard {
    pub fn new() -> Result<Self, ClipboardError> {
        let reader = X11Connection::new()?;
        let owner = SelectionOwner::start(X11Connection::new()?)?;
        Ok(Self { reader, owner })
    }

    /// This fails only if the display has gone.
    pub fn store(&self, kind: ClipboardKind, text: String) -> Result<(), ClipboardError> {
        self.owner.offer(self.selection(kind), text)
    }

    pub fn load(&self, kind: ClipboardKind) -> Result<String, ClipboardError> {
        read_selection(&self.reader, self.selection(kind))
    }

    fn selection(&self, kind: ClipboardKind) -> Atom {
        match kind {
            ClipboardKind::Clipboard => self.reader.atoms.CLIPBOARD,
            ClipboardKind::Primary => AtomEnum::PRIMARY.into(),
        }
    }
}

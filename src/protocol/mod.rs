//! What passes between a client and its session, besides frames.

mod mouse;

pub use mouse::{Mouse, MouseAction, Position};

use crate::emulator::{Rgb, Size};
use crate::keys::{Detail, Key, Mods, Press};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stroke {
    pub press: Press,
    pub detail: Detail,
    /// What a host terminal sent for it.
    pub host_bytes: Vec<u8>,
}

impl From<Key> for Stroke {
    fn from(key: Key) -> Self {
        Self { press: key.into(), detail: Detail::default(), host_bytes: Vec::new() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    Key(Stroke),
    /// The press of a modifier that no table has a use for.
    Modifier(Stroke),
    /// With the code that its press had, and the modifiers that are held now.
    Release(u32, Mods),
    /// From an input method or a Compose sequence.
    Text(String),
    /// What an input method is composing.
    #[cfg_attr(not(any(test, feature = "window")), expect(dead_code, reason = "a host composes by itself"))]
    Preedit(String),
    /// A host's own paste, or the answer to [`Request::Paste`], empty if there was nothing to paste.
    Paste(String),
    Mouse(Mouse),
    Focus(bool),
    /// The colours that a host gives to plain text.
    Foreground(Rgb),
    Background(Rgb),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClipboardKind {
    Clipboard,
    Primary,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    /// Empty for the title that the window started with.
    Title(String),
    Bell,
    Copy(ClipboardKind, String),
    Paste(ClipboardKind),
    /// In points.
    FontSize(f32),
    /// The config or the tables of keys have changed.
    Reconfigure,
    /// Draw everything again.
    Redraw,
    /// In cells.
    Resize(Size),
    Suspend,
    Close,
}

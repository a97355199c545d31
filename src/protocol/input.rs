//! What a client tells its seat.

use std::ffi::OsString;

use serde::{Deserialize, Serialize};

use super::wire::{ProtocolError, require};
use super::{Mouse, Position, Summary};
use crate::config::Scheme;
use crate::emulator::{Pixels, Rgb, Size};
use crate::keys::{Detail, Key, Mods, Press};

/// Text that is typed or shown at once, rather than pasted, is never longer.
const MAX_SHORT_TEXT: usize = 64 << 10;
const MAX_READINGS: usize = 256;
/// The largest font on the densest display has smaller cells.
const MAX_CELL_PIXELS: usize = 8192;
const MAX_DISPLAY_PIXELS: usize = 1 << 20;

/// How much room a client has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Geometry {
    /// The size that the client wants its tab to have.
    pub size: Size,
    pub pixels: Pixels,
    /// The largest frame that the client can take. A larger one is cropped.
    pub limit: Option<Size>,
}

impl Geometry {
    pub(super) fn check(&self) -> Result<(), ProtocolError> {
        let is_within = |(width, height): (usize, usize), limit| width <= limit && height <= limit;
        require(self.size.is_valid() && self.limit.is_none_or(Size::is_valid), "a size")?;
        require(is_within(self.pixels.cell, MAX_CELL_PIXELS), "the size of a cell")?;
        require(
            is_within(self.pixels.display.unwrap_or_default(), MAX_DISPLAY_PIXELS),
            "the size of a display",
        )
    }
}

/// One press of a key, with all that is known of it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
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

/// What the user has dragged from another window.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Dropped {
    /// The paths of local files, and the URLs of anything else.
    Files(Vec<OsString>),
    Text(String),
}

impl Dropped {
    /// About how much of a message it takes.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Files(names) => names.iter().map(|name| name.len() + 8).sum(),
            Self::Text(text) => text.len(),
        }
    }
}

/// What a client tells its seat.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Input {
    Key(Stroke),
    /// The press of a modifier that no table has a use for.
    Modifier(Stroke),
    /// The release of a key, with the code that its press had and the modifiers that are held now.
    Release(u32, Mods),
    /// Text from an input method or a Compose sequence.
    Text(String),
    /// What an input method is composing.
    Preedit(String),
    /// A host's own paste, or the answer to [`super::Request::Paste`], empty if there was nothing to paste.
    Paste(String),
    Mouse(Mouse),
    /// Something was dropped on a window, at this cell if that is known.
    Drop(Dropped, Option<Position>),
    /// The id of a window on X11. It comes ahead of the window's first geometry.
    WindowId(u32),
    Focus(bool),
    /// Whether `C-S-space` can be typed on a host. In a window it always can.
    SparePrefix(bool),
    /// Whether a host puts right-to-left text in order itself, and so wants frames in logical order.
    HostReorders(bool),
    /// The colours that a host gives to plain text.
    Foreground(Rgb),
    Background(Rgb),
    /// The scheme that a window's desktop prefers.
    Scheme(Scheme),
    /// The host is of this kind from now on. This answers [`super::Request::SetTerm`].
    Term(String),
    /// The answer to [`super::Request::ListSessions`].
    Sessions(Vec<Summary>),
    /// The client could not follow [`super::Request::Switch`], for this reason.
    SwitchFailed(String),
    /// A remark or a problem of the client's own, for the seat to show.
    Remark(String),
    Problem(String),
    /// Whether a screen reader is on. The seat answers a yes by starting its readings anew.
    ScreenReader(bool),
}

impl Input {
    pub fn is_typed(&self) -> bool {
        matches!(self, Self::Key(_) | Self::Text(_))
    }

    pub(super) fn check(&self) -> Result<(), ProtocolError> {
        match self {
            Self::Key(stroke) | Self::Modifier(stroke) => require(
                stroke.press.others.len() <= MAX_READINGS && stroke.host_bytes.len() <= MAX_SHORT_TEXT,
                "a key",
            ),
            Self::Text(text)
            | Self::Preedit(text)
            | Self::Term(text)
            | Self::SwitchFailed(text)
            | Self::Remark(text)
            | Self::Problem(text) => require(text.len() <= MAX_SHORT_TEXT, "the length of a text"),
            Self::Release(..)
            | Self::Paste(_)
            | Self::Mouse(_)
            | Self::Drop(..)
            | Self::WindowId(_)
            | Self::Focus(_)
            | Self::SparePrefix(_)
            | Self::HostReorders(_)
            | Self::Foreground(_)
            | Self::Background(_)
            | Self::Scheme(_)
            | Self::ScreenReader(_)
            | Self::Sessions(_) => Ok(()),
        }
    }
}

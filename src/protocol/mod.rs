//! What passes between a client and its session, besides frames.

mod mouse;

pub use mouse::{Mouse, MouseAction, Position};

use crate::emulator::{Pixels, Rgb, Size};
use crate::keys::{Detail, Key, Mods, Press};

/// The two kinds of client.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClientKind {
    /// Keycap draws every pixel.
    Window,
    /// Keycap runs in a host terminal, which has its own colours and does its own blinking.
    Tty,
}

/// How much room a client has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Geometry {
    /// The size that the client wants its tab to have.
    pub size: Size,
    pub pixels: Pixels,
    /// The largest frame that the client can take. A larger one is cropped.
    pub limit: Option<Size>,
}

/// One press of a key, with all that is known of it.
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

/// What a client tells its seat.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    Key(Stroke),
    /// The press of a modifier that no table has a use for.
    Modifier(Stroke),
    /// The release of a key, with the code that its press had and the modifiers that are held now.
    Release(u32, Mods),
    /// Text from an input method or a Compose sequence.
    Text(String),
    /// What an input method is composing.
    #[cfg_attr(not(any(test, feature = "window")), expect(dead_code, reason = "a host composes by itself"))]
    Preedit(String),
    /// A host's own paste, or the answer to [`Request::Paste`], empty if there was nothing to paste.
    Paste(String),
    Mouse(Mouse),
    Focus(bool),
    /// Whether `C-S-space` can be typed on a host. In a window it always can.
    SparePrefix(bool),
    /// The colours that a host gives to plain text.
    Foreground(Rgb),
    Background(Rgb),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClipboardKind {
    Clipboard,
    Primary,
}

/// What a seat asks its client to do.
#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    /// Show this title. An empty one stands for the title that the client started with.
    Title(String),
    Bell,
    Copy(ClipboardKind, String),
    Paste(ClipboardKind),
    /// Use this size of font, in points.
    FontSize(f32),
    /// The config or the tables of keys have changed.
    Reconfigure,
    /// Draw everything again.
    Redraw,
    /// Take this size, in cells.
    Resize(Size),
    /// Take the host for this kind of terminal. A window is never asked to.
    SetTerm(String),
    Suspend,
    Close,
}

//! Why a selection could not be read or set.

use wayland_client::DispatchError;
use wayland_client::backend::WaylandError;
use x11rb::errors::{ConnectError, ConnectionError, ReplyError, ReplyOrIdError};

/// A failure of the clipboard. It goes to the log, and never holds the text.
#[derive(Debug, thiserror::Error)]
pub enum ClipboardError {
    #[error(transparent)]
    X11Connect(#[from] ConnectError),
    #[error(transparent)]
    X11Request(#[from] ConnectionError),
    #[error(transparent)]
    X11Reply(#[from] ReplyError),
    #[error(transparent)]
    X11Id(#[from] ReplyOrIdError),
    #[error(transparent)]
    WaylandSocket(#[from] WaylandError),
    #[error(transparent)]
    WaylandEvent(#[from] DispatchError),
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error("the X server did not tell its time")]
    NoTimestamp,
    #[error("the display server refused")]
    Refused,
    #[error("no window has had a key or a click yet")]
    NoInput,
    #[error("the compositor does not have that selection")]
    Unsupported,
}

impl From<rustix::io::Errno> for ClipboardError {
    fn from(errno: rustix::io::Errno) -> Self {
        Self::Io(errno.into())
    }
}

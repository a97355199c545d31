//! Why a selection could not be read or set.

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
    #[error("the selection's owner does not answer")]
    Timeout,
    #[error(transparent)]
    Wayland(std::io::Error),
    #[error(transparent)]
    SpawnThread(std::io::Error),
}

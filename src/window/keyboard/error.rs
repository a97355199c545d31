//! Why the keyboard could not be listened to.

use x11rb::errors::{ConnectError, ConnectionError, ReplyError, ReplyOrIdError};

/// A failure to set up the listener that hears each press directly.
#[derive(Debug, thiserror::Error)]
pub enum KeyboardError {
    #[error(transparent)]
    X11Connect(#[from] ConnectError),
    #[error(transparent)]
    X11Request(#[from] ConnectionError),
    #[error(transparent)]
    X11Reply(#[from] ReplyError),
    #[error(transparent)]
    X11Id(#[from] ReplyOrIdError),
    #[error(transparent)]
    Wayland(#[from] wayland_client::DispatchError),
    #[error(transparent)]
    SpawnThread(#[from] std::io::Error),
}

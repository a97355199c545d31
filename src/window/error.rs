//! Why a window could not be opened, or had to close.

use std::error::Error;
use std::io;

use winit::error::{EventLoopError, OsError};

use super::keyboard::KeyboardError;
use super::panic::CaughtPanic;
use super::render::NoAdapter;

/// A failure that ends the window.
#[derive(Debug, thiserror::Error)]
pub enum WindowError {
    #[error(transparent)]
    SpawnThread(io::Error),
    #[error("cannot open the display: {}", without_source_location(.0))]
    OpenDisplay(#[source] EventLoopError),
    #[error("cannot open the display: {0}")]
    SecondConnection(String),
    #[error("lost the display: {}", without_source_location(.0))]
    LostDisplay(#[source] EventLoopError),
    #[error("no window: {}", without_source_location(.0))]
    CreateWindow(#[source] OsError),
    #[error("no window, since Keycap is exiting")]
    Exiting,
    #[error("no keyboard: {0}")]
    Keyboard(#[from] KeyboardError),
    #[error("cannot load a font")]
    FontPanic(#[source] CaughtPanic),
    /// A driver that panics while it opens needs the same remedy as a missing one.
    #[error("{}", NoAdapter)]
    DriverPanic(#[source] CaughtPanic),
    #[error(transparent)]
    NoAdapter(#[from] NoAdapter),
}

/// winit starts its messages with a place in its own source, which means nothing to a user.
fn without_source_location(error: &dyn Error) -> String {
    let message = error.to_string();
    match message.strip_prefix("os error at ").and_then(|rest| rest.split_once(": ")) {
        Some((_location, cause)) => cause.into(),
        None => message,
    }
}

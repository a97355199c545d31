//! The tty front end: a host terminal's bytes in, frames out through `paint`.

mod client;
mod console;
mod decode;
mod description;
mod host;
mod job;
mod line;
mod modes;
mod paint;
mod restore;
mod ttest;
mod wakeup;
mod writer;

pub use client::{Options, TtyClient};
pub use console::{Console, Event};
pub use decode::{Decoder, Reach};
pub use host::Host;
pub use line::{baud, is_serial, is_terminal};
pub use modes::Modes;
pub use ttest::screens as ttest_screens;
pub use wakeup::Wakeup;
#[cfg(any(test, fuzzing))]
pub use {description::parse_file as parse_description, paint::Painter};

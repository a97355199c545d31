//! The tty front end, which runs Keycap inside another terminal, called the host.
//!
//! `decode` turns the host's bytes into input, and `paint` turns frames into bytes for the host. Both go by
//! the host's `description`. `console` does the reading and writing, and `client` joins them to a session.

mod client;
mod console;
mod decode;
mod description;
mod device;
mod followed_modes;
mod host;
mod job;
mod modes;
mod notifications;
mod paint;
mod restore;
mod ttest;
mod wakeup;
mod writer;

pub use client::{TtyClient, TtyOptions};
pub use console::{Console, ConsoleEvent};
pub use decode::{Decoder, KeySupport};
pub use device::{is_terminal, number as device_number};
pub use host::Host;
pub use modes::HostModes;
pub use ttest::screens as ttest_screens;
pub use wakeup::Wakeup;
#[cfg(any(test, fuzzing))]
pub use {description::parse_file as parse_description, paint::Painter};

//! The tty front end: a host terminal's bytes in, frames out through `paint`.

mod console;
mod decode;
mod description;
mod host;
mod modes;
mod paint;
mod restore;
mod session;
mod ttest;
mod writer;

pub use console::{Console, Event, Wakeup, is_terminal};
pub use decode::{Decoder, Reach};
pub use host::Host;
pub use modes::Modes;
pub use session::{Options, Session};
pub use ttest::screens as ttest_screens;

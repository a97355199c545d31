//! Carrying a seat's readings to a screen reader, over AT-SPI.
//!
//! This speaks the protocol itself rather than through accesskit. That crate lacks `GetTextAtOffset`, which
//! is the only call that Orca 43 reads lines with. It also finds a change by the common start and end of two
//! texts, so that a scroll reads as a whole new screen, and it forwards no keys.
//!
//! The main thread keeps a tree of objects up to date, and queues events. Other threads write those, and
//! answer a reader's calls from the tree. None of that exists until the desktop says that a reader is on.

mod calls;
mod connection;
mod dialog;
mod edits;
mod events;
mod keys;
mod status;
#[cfg(test)]
mod tests;
mod text;
mod text_calls;
mod tree;
mod window;

pub use connection::ReaderBus;
pub use status::StatusWatch;
pub use tree::Placement;
pub use window::AccessibleWindow;

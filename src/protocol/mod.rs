//! What passes between a session and its clients, and the bytes that it passes as.
//!
//! A server opens each connection with a [`Greeting`], whose form is the same in every release. After that
//! both sides send messages, whose form depends on the [`version`]. Each side checks all that it reads.

mod control;
mod frames;
mod greeting;
mod input;
mod message;
mod mouse;
mod reading;
mod request;
#[cfg(any(test, fuzzing))]
pub mod samples;
#[cfg(test)]
mod tests;
mod wire;

pub use control::{Control, ControlCommand, NewPane};
pub use frames::{ChildModes, FrameDecoder, FrameEncoder, Screen};
pub use greeting::{Greeting, Summary, version};
pub use input::{Dropped, Geometry, Input, Stroke};
pub use message::{
    Attach, ClientKind, Departure, Ending, Question, SHARED_VARIABLES, ToClient, ToServer, Variables,
    WINDOW_VARIABLE,
};
pub use mouse::{Mouse, MouseAction, Position};
pub use reading::{Announcement, Choice, Dialog, Edit, PaneText, Reading, TextRow};
pub use request::{ClientSettings, ClipboardKind, Notification, Request};
pub use wire::{MAX_TEXT_BYTES, Message, MessageReader, ProtocolError, encode};

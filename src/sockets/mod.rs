//! Where sessions are found: a private folder with a socket for each.

mod folder;
mod identity;
mod listener;
mod stream;
mod survey;
#[cfg(test)]
mod tests;

pub use folder::{FolderError, SocketFolder};
pub use identity::{Identity, SESSION_VARIABLE};
pub use listener::{ClaimError, Listener};
pub use stream::{ServerStream, StreamError};

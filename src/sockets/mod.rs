//! Where sessions are found: a private folder with a socket for each.

mod folder;
mod identity;
#[cfg(feature = "window")]
mod instance;
mod listener;
mod stream;
mod survey;
#[cfg(test)]
mod tests;

pub use folder::{FolderError, SocketFolder};
pub use identity::{Identity, SESSION_VARIABLE};
#[cfg(feature = "window")]
pub use instance::{Instance, InstanceFile, InstanceListener, InstanceStream};
pub use listener::{ClaimError, Listener};
pub use stream::{ServerStream, StreamError};

//! `--single-instance`: one process, the *instance*, opens the windows of later launches, its *guests*.
//!
//! A guest finds or starts its session as any launch does, so the child inherits all that it otherwise would.
//! Then the two talk:
//!
//! 1. The guest sends a [`Request`].
//! 2. The instance says [`Reply::Ready`] once its event loop has promised to stay. Without that, the guest still
//!    has its session to itself, and opens its own window.
//! 3. The guest passes the session's socket, and the instance attaches and says how that went.
//! 4. The instance passes the guest's messages on to the server, and at last says how the window has ended.
//!
//! Both ends are the same binary, so these messages have no version.

mod guest;
mod serving;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::os::unix::fs::MetadataExt;

pub use guest::Guest;
use serde::{Deserialize, Serialize};
pub use serving::Serving;

use super::origin::Origin;
use crate::keys::SessionName;
use crate::protocol::{Attach, Ending, Message, ProtocolError};
use crate::sockets::{Instance, ServerStream, SocketFolder};
use crate::window::{self, WindowOptions};

/// The second attempt finds the place of an instance that did not answer free, or newly taken.
const MAX_ATTEMPTS: usize = 2;

/// What a guest wants opened.
#[derive(Serialize, Deserialize)]
pub struct Request {
    pub session: SessionName,
    pub attach: Attach,
    pub options: WindowOptions,
    pub origin: Origin,
}

impl Message for Request {
    /// The server checks `attach`.
    fn check(&self) -> Result<(), ProtocolError> {
        if self.options.is_valid() { Ok(()) } else { Err(ProtocolError::Invalid("an option of the window")) }
    }
}

/// What an instance tells a guest.
#[derive(Serialize, Deserialize)]
enum Reply {
    Ready,
    Attached,
    /// The session has ended before it could be attached.
    NotRunning,
    /// The session has this server, whose own binary has to be its client.
    OtherVersion(SessionName, u32),
    Ended(Ending),
}

impl Message for Reply {
    fn check(&self) -> Result<(), ProtocolError> {
        Ok(())
    }
}

/// Where a launch's window opens.
pub enum Role {
    /// The instance has the session's socket now.
    Guest(Guest),
    Instance(Serving),
    /// This process opens its own window, and no other launch's.
    Alone,
}

/// Passes `session` to the running instance, or else becomes the instance. This starts no thread.
pub fn join(request: &Request, session: &ServerStream) -> Role {
    let Some(key) = key() else { return Role::Alone };
    for _ in 0..MAX_ATTEMPTS {
        // The user has been told already if the folder cannot be used.
        let Ok(folder) = SocketFolder::create(&SocketFolder::location()) else { break };
        match Instance::find_or_claim(folder, key) {
            Ok(Instance::Claimed(listener, file)) => return Role::Instance(Serving::new(listener, file)),
            Ok(Instance::Running(stream, file)) => match Guest::hand_over(stream, request, session) {
                Ok(guest) => return Role::Guest(guest),
                Err(error) => {
                    log::info!("replacing the instance, which has not taken the window: {error:?}");
                    file.remove();
                }
            },
            Err(error) => {
                log::warn!("no instance can be reached or started: {error:?}");
                break;
            }
        }
    }
    Role::Alone
}

/// Launches share a process if they run the same binary, on the same display and the same graphics card.
fn key() -> Option<u64> {
    let binary = std::fs::metadata("/proc/self/exe").ok()?;
    let mut hasher = DefaultHasher::new();
    (binary.dev(), binary.ino(), binary.mtime(), binary.mtime_nsec()).hash(&mut hasher);
    window::display_name()?.hash(&mut hasher);
    window::adapter_preferences().hash(&mut hasher);
    Some(hasher.finish())
}

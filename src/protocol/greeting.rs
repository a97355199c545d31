//! The line with which a server opens each connection.
//!
//! It is JSON, so that any release can list a session of any other. Fields may be added, and never changed.

use serde::{Deserialize, Serialize};

use super::ProtocolError;
use crate::keys::SessionName;

/// The digits are the version of all that follows the greeting, and go up with any change to that. They stand
/// in the binary as text, so that `strings` shows them, and so that a test can make a second version.
const VERSION_MARK: &str = "keycap protocol version 0004";

pub fn version() -> u32 {
    let mark = std::hint::black_box(VERSION_MARK);
    mark.rsplit(' ').next().and_then(|digits| digits.parse().ok()).unwrap_or_default()
}

/// What a list of sessions says of one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Summary {
    pub name: SessionName,
    /// The server's process.
    pub pid: u32,
    pub panes: usize,
    pub clients: usize,
    /// Whether the session outlasts the closing of its last client.
    pub is_named: bool,
    /// When a client last came, typed or left, in milliseconds since 1970.
    pub last_used: u64,
    /// What the focused pane runs, or its title.
    pub title: String,
}

impl Summary {
    /// Who is using the session, in a few words.
    pub fn state(&self) -> String {
        match self.clients {
            // A session that answers has a pane.
            _ if self.panes == 0 => "no answer".into(),
            0 if self.is_named => "detached".into(),
            0 => "waiting".into(),
            1 => "1 client".into(),
            clients => format!("{clients} clients"),
        }
    }
}

/// A server's first words.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Greeting {
    pub version: u32,
    pub session: Summary,
}

impl Greeting {
    pub const MAX_BYTES: usize = 64 << 10;

    pub fn to_line(&self) -> Vec<u8> {
        // Strings and numbers always have a form in JSON.
        let mut line = serde_json::to_vec(self).unwrap_or_default();
        line.push(b'\n');
        line
    }

    pub fn from_line(line: &[u8]) -> Result<Self, ProtocolError> {
        serde_json::from_slice(line).map_err(|_| ProtocolError::Invalid("the greeting"))
    }
}

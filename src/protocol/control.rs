//! What `keycap ctl` asks of a session.

use std::ffi::OsString;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::keys::Direction;

/// One command of a script.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Control {
    /// With `None`, the command is for the focused pane.
    pub pane: Option<u64>,
    pub command: ControlCommand,
}

/// Keys, patterns and actions travel as they were written, and the server reads them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ControlCommand {
    List,
    Text {
        history: bool,
    },
    SendText(#[serde(with = "serde_bytes")] Vec<u8>),
    SendKeys(String),
    WaitFor {
        pattern: String,
        timeout: Option<Duration>,
    },
    Action {
        name: String,
        args: Vec<String>,
    },
    /// A split, or with no direction a tab. With no words, the pane runs the user's shell.
    Open {
        split: Option<Direction>,
        directory: Option<OsString>,
        words: Vec<OsString>,
    },
    KillSession,
}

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
    Text { history: bool },
    SendText(#[serde(with = "serde_bytes")] Vec<u8>),
    SendKeys(String),
    WaitFor { pattern: String, timeout: Option<Duration> },
    Action { name: String, args: Vec<String> },
    Open(NewPane),
    KillSession,
}

/// A pane to open from another. The default is a tab with the user's shell, in the other's directory.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct NewPane {
    /// The side of the other pane to open on, instead of in a tab.
    pub split: Option<Direction>,
    pub words: Vec<OsString>,
    pub directory: Option<OsString>,
    /// Whether the pane stays after its child exits.
    pub hold: bool,
    pub keeps_focus: bool,
}

//! The messages that follow the greeting.

use std::collections::BTreeMap;
use std::ffi::OsString;

use serde::{Deserialize, Serialize};

use super::frames::FramePart;
use super::wire::{Message, ProtocolError, require};
use super::{ClientSettings, Control, Geometry, Input, Reading, Request};
use crate::config::{Config, ConfigSource};
use crate::keys::{LoneKey, SessionName, Switch};

/// The variables that say where the user is. Programs in a session get them from the client that is in use.
pub const SHARED_VARIABLES: [&str; 8] = [
    "DISPLAY",
    "WAYLAND_DISPLAY",
    "XAUTHORITY",
    "SSH_AUTH_SOCK",
    "SSH_AGENT_PID",
    "SSH_CONNECTION",
    "SSH_CLIENT",
    "SSH_TTY",
];

/// The X11 window of the client that is in use. It is shared like those, but a client tells it later.
pub const WINDOW_VARIABLE: &str = "WINDOWID";

/// Each one builds the tables anew.
const MAX_SWITCHES: usize = 1024;

/// Changes to an environment. A variable with no value is removed.
pub type Variables = BTreeMap<String, Option<OsString>>;

/// The two kinds of client.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ClientKind {
    /// Keycap draws every pixel.
    Window,
    /// Keycap runs in a host terminal, which has its own colours and does its own blinking.
    Tty,
}

/// What a client brings to a session.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Attach {
    pub kind: ClientKind,
    /// Where the seat's config comes from, with the name of the host if there is one.
    pub source: ConfigSource,
    /// The client's values of the [`SHARED_VARIABLES`].
    pub variables: Variables,
    /// The command that opens a window with a tty's settings, if it has a display.
    pub window_command: Option<Vec<OsString>>,
    /// What `--title` has said.
    pub title: Option<String>,
    /// The device number of the host's tty, by which a session knows its own panes.
    pub host_device: Option<u64>,
    /// Whether the client keeps a dribble file.
    pub dribbles: bool,
    /// The size of font that the client had zoomed to in its last session.
    pub font_size: Option<f32>,
    /// What actions had done to its key tables there.
    pub switches: Vec<Switch>,
}

impl Attach {
    fn check(&self) -> Result<(), ProtocolError> {
        for (name, value) in &self.variables {
            let has_nul = value.as_ref().is_some_and(|value| value.as_encoded_bytes().contains(&0));
            require(SHARED_VARIABLES.contains(&name.as_str()) && !has_nul, "a variable")?;
        }
        require(self.switches.len() <= MAX_SWITCHES, "the number of changes to the keys")?;
        require(self.window_command.as_ref().is_none_or(|words| !words.is_empty()), "a command")?;
        require(
            self.font_size.is_none_or(|points| Config::FONT_SIZES.contains(&points)),
            "the size of a font",
        )
    }
}

/// Why a client leaves. One that goes without saying has crashed, or has lost its display.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Departure {
    /// Its window was closed, or it was told to end.
    Close,
    /// It has attached to another session.
    Switch,
}

/// What a client has to know before it can read the next key.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Question {
    /// Whether the pipeline would take this as a key.
    Takes(LoneKey),
    /// Whether all input so far has been handled. The answer is always yes.
    CaughtUp,
    /// Whether a screen reader may be told what is typed next, since that is no password.
    MayTellKeys,
}

/// What a client sends. Its first message is `Attach` or `Control`, and the rest may only follow `Attach`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ToServer {
    Attach(Box<Attach>),
    Control(Control),
    Input(Input),
    Resize(Geometry),
    /// The client can take one more frame.
    Ready,
    /// The answer has the same number, and comes after the requests that earlier input has led to.
    Ask(u64, Question),
    /// Whether the client is stopped as a job. It cannot catch a signal then, so its end counts as closing.
    Stopped(bool),
    /// The user has told the window to close.
    MayClose,
    Leave(Departure),
}

impl Message for ToServer {
    fn check(&self) -> Result<(), ProtocolError> {
        match self {
            Self::Attach(attach) => attach.check(),
            Self::Input(input) => input.check(),
            Self::Resize(geometry) => geometry.check(),
            Self::Control(_)
            | Self::Ready
            | Self::Ask(..)
            | Self::Stopped(_)
            | Self::MayClose
            | Self::Leave(_) => Ok(()),
        }
    }
}

/// Why a server has no more for a client.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ending {
    /// The session has ended, and its child had this status.
    Exited(u8),
    /// The session was told to end, and its child had this status.
    Killed(SessionName, u8),
    /// The session goes on under this name.
    Detached(SessionName),
    /// The command of `keycap ctl` has been carried out.
    Done,
    /// The server could not do what it was asked to, for this reason.
    Failed(String),
}

/// What a server sends. Its last message is `End`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ToClient {
    Attached(Box<ClientSettings>),
    Frame(FramePart),
    Request(Request),
    Answer(u64, bool),
    /// Some of what `keycap ctl` prints.
    Output(String),
    /// The session has this name from now on.
    Renamed(SessionName),
    /// What a client that leaves for another session has typed since it was asked to.
    TypedAhead(Vec<Input>),
    End(Ending),
    /// This comes only while the client has a screen reader.
    Reading(Box<Reading>),
}

impl Message for ToClient {
    fn check(&self) -> Result<(), ProtocolError> {
        match self {
            Self::Attached(settings) => settings.check(),
            Self::Request(request) => request.check(),
            Self::Reading(reading) => reading.check(),
            Self::TypedAhead(inputs) => inputs.iter().try_for_each(Input::check),
            // The frame's decoder checks each part against those before it.
            Self::Frame(_) => Ok(()),
            Self::Answer(..) | Self::Output(_) | Self::Renamed(_) | Self::End(_) => Ok(()),
        }
    }
}

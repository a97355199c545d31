//! What a seat asks of its client.

use std::ffi::OsString;

use cursor_icon::CursorIcon;
use serde::{Deserialize, Serialize};

use super::wire::{ProtocolError, require};
use crate::config::{Config, FontSection, Padding, Tty, WindowState};
use crate::emulator::Size;
use crate::keys::{ClientTables, SessionName};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ClipboardKind {
    Clipboard,
    Primary,
}

/// A message for the user's desktop. Both parts are plain text with no control characters.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Notification {
    pub title: String,
    pub body: String,
}

impl Notification {
    pub const MAX_BYTES: usize = 4096;

    fn is_valid(&self) -> bool {
        let is_plain = |text: &str| text.len() <= Self::MAX_BYTES && !text.contains(char::is_control);
        is_plain(&self.title) && is_plain(&self.body)
    }
}

/// What a seat asks its client to do.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Request {
    /// Show this title. An empty one stands for the title that the client started with.
    Title(String),
    Bell,
    Copy(ClipboardKind, String),
    Paste(ClipboardKind),
    /// Use this size of font, in points.
    FontSize(f32),
    /// The config or the tables of keys have changed.
    Configure(Box<ClientSettings>),
    /// Draw everything again.
    Redraw,
    /// Take this size, in cells.
    Resize(Size),
    /// Take the host for this kind of terminal. A window is never asked to.
    SetTerm(String),
    Suspend,
    /// Add these lines to the dribble file.
    Dribble(String),
    ListSessions,
    /// Attach to this session instead.
    Switch(SessionName),
    /// Open another window, on a new session in this directory. A tty is never asked to.
    NewWindow(Option<OsString>),
    /// Give the mouse pointer this shape.
    Pointer(CursorIcon),
    ToggleFullscreen,
    Notify(Notification),
    /// These two answer [`super::ToServer::MayClose`]. `Close` also comes later, if the user has agreed.
    Close,
    StayOpen,
}

impl Request {
    pub(super) fn check(&self) -> Result<(), ProtocolError> {
        match self {
            Self::Title(title) => {
                require(title.len() <= 1 << 16 && !title.contains(char::is_control), "a title")
            }
            Self::FontSize(points) => require(Config::FONT_SIZES.contains(points), "the size of a font"),
            Self::Configure(settings) => settings.check(),
            Self::Resize(size) => require(size.is_valid(), "a size"),
            Self::Notify(notification) => require(notification.is_valid(), "a notification"),
            Self::Bell
            | Self::ToggleFullscreen
            | Self::Copy(..)
            | Self::Paste(_)
            | Self::Redraw
            | Self::SetTerm(_)
            | Self::Suspend
            | Self::Dribble(_)
            | Self::ListSessions
            | Self::Switch(_)
            | Self::NewWindow(_)
            | Self::Pointer(_)
            | Self::Close
            | Self::StayOpen => Ok(()),
        }
    }
}

/// The settings that a client applies by itself. The seat reads the config, so that the two never disagree.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClientSettings {
    pub font: FontSection,
    /// The size in points, with any zoom.
    pub font_size: f32,
    pub padding: Padding,
    pub even_padding: bool,
    pub decorations: bool,
    pub resize_increments: bool,
    /// This matters only while the window opens.
    pub window_state: WindowState,
    pub opacity: f32,
    pub wheel_lines: usize,
    pub bell_is_audible: bool,
    pub bell_is_urgent: bool,
    pub tty: Tty,
    /// The host whose profile these settings have.
    pub term: Option<String>,
    pub tables: ClientTables,
    /// Whether a host has to tell its keypad from the other keys.
    pub wants_keypad: bool,
}

impl ClientSettings {
    /// The settings of `config`, with no host and no key tables.
    pub fn new(config: &Config) -> Self {
        Self {
            font: config.font.clone(),
            font_size: config.font.size,
            padding: config.window.padding,
            even_padding: config.window.even_padding,
            decorations: config.window.decorations,
            resize_increments: config.window.resize_increments,
            window_state: config.window.state,
            opacity: config.window.opacity,
            wheel_lines: config.scrollback.wheel_lines,
            bell_is_audible: config.bell.audible,
            bell_is_urgent: config.bell.urgent,
            tty: config.tty.clone(),
            term: None,
            tables: ClientTables::default(),
            wants_keypad: false,
        }
    }

    pub(super) fn check(&self) -> Result<(), ProtocolError> {
        require(Config::FONT_SIZES.contains(&self.font_size), "the size of a font")?;
        let cell_scales = [self.font.line_height, self.font.cell_width];
        require(cell_scales.iter().all(|scale| Config::CELL_SCALES.contains(scale)), "the size of a cell")?;
        require(self.padding.sides().iter().all(|side| Config::PADDINGS.contains(side)), "the padding")?;
        require((0.0..=1.0).contains(&self.opacity), "the opacity")?;
        require(Config::WHEEL_LINES.contains(&self.wheel_lines), "the lines of a wheel's notch")?;
        require(Config::ESCAPE_TIMEOUTS.contains(&self.tty.escape_timeout), "the escape timeout")?;
        require(self.tables.is_valid(), "a key table")
    }
}

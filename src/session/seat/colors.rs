//! What a client has said of its colours.

use crate::config::{Config, Scheme, Theme};
use crate::emulator::{Palette, Rgb};
use crate::protocol::ClientKind;
use crate::session::draw::contrast::KnownColors;
use crate::session::pane;

/// The scheme that a client's desktop or host prefers, and the colours that a host gives to plain text.
pub struct ClientColors {
    scheme: Scheme,
    host_foreground: Option<Rgb>,
    host_background: Option<Rgb>,
}

impl Default for ClientColors {
    fn default() -> Self {
        Self { scheme: Scheme::Dark, host_foreground: None, host_background: None }
    }
}

impl ClientColors {
    pub fn set_scheme(&mut self, scheme: Scheme) {
        self.scheme = scheme;
    }

    pub fn set_host_foreground(&mut self, color: Rgb) {
        self.host_foreground = Some(color);
    }

    /// A host's background also tells its scheme.
    pub fn set_host_background(&mut self, color: Rgb) {
        self.host_background = Some(color);
        self.scheme = Scheme::of_background(color);
    }

    pub fn known(&self, client_kind: ClientKind) -> KnownColors {
        match client_kind {
            ClientKind::Window => KnownColors::All,
            ClientKind::Tty if self.host_foreground.and(self.host_background).is_some() => {
                KnownColors::FixedAndDefault
            }
            ClientKind::Tty => KnownColors::Fixed,
        }
    }

    pub fn theme(&self, config: &Config) -> Theme {
        config.theme(self.scheme)
    }

    /// The theme's colours, with the host's own for plain text.
    pub fn palette(&self, config: &Config) -> Palette {
        let mut palette = pane::palette(&self.theme(config));
        palette.foreground = self.host_foreground.unwrap_or(palette.foreground);
        palette.background = self.host_background.unwrap_or(palette.background);
        palette
    }
}

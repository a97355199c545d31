//! A seat's own config, and the part of it that its client applies.

use super::Seat;
use crate::config::{Config, ConfigSource};
use crate::keys::ClientTables;
use crate::protocol::{ClientKind, ClientSettings, Request};

impl Seat {
    pub fn client_settings(&self) -> ClientSettings {
        ClientSettings {
            font_size: self.font_size,
            term: self.config_source.term.clone(),
            tables: ClientTables::new(self.pipeline()),
            wants_keypad: self.client_kind == ClientKind::Tty && self.pipeline().uses_keypad(),
            ..ClientSettings::new(&self.config)
        }
    }

    pub(super) fn reconfigure_client(&mut self) {
        self.legend.take();
        self.request(Request::Configure(Box::new(self.client_settings())));
    }

    pub(in crate::session) fn config_source(&self) -> &ConfigSource {
        &self.config_source
    }

    /// Reads the config's files again. Returns false if one has a mistake, and the old config stays.
    pub(in crate::session) fn reload_config(&mut self) -> bool {
        let loaded = self.config_source.load();
        self.overlays.clear_notices();
        for problem in loaded.errors().iter().chain(&loaded.warnings) {
            self.notify(problem);
        }
        if !loaded.file_errors.is_empty() {
            self.notify("the last good config stays in force");
            return false;
        }
        self.set_config(loaded.config);
        true
    }

    pub(in crate::session) fn set_config(&mut self, config: Config) {
        self.keys.configure(&config);
        // A zoom outlasts every change to the config but one of the font's size.
        if config.font.size != self.config.font.size && self.client_kind == ClientKind::Window {
            self.zoom(config.font.size);
        }
        self.config = config;
        self.reconfigure_client();
    }

    /// Goes by another kind of host from now on, unless its profile has a mistake.
    pub(super) fn set_term(&mut self, name: String) {
        let remark = format!("The terminal is now {name}");
        let source = ConfigSource { term: Some(name), ..self.config_source.clone() };
        let loaded = source.load();
        if let Some(error) = loaded.file_errors.first() {
            self.notify(error);
            return;
        }
        for warning in &loaded.warnings {
            self.notify(warning);
        }
        self.say(&remark);
        self.config_source = source;
        self.set_config(loaded.config);
    }

    pub(super) fn zoom(&mut self, points: f32) {
        if self.client_kind == ClientKind::Tty {
            self.say("The font is the host terminal's");
            return;
        }
        self.font_size = points.clamp(*Config::FONT_SIZES.start(), *Config::FONT_SIZES.end());
        self.request(Request::FontSize(self.font_size));
    }
}

//! Taking up a config that has been saved.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::{App, Seat, Surface};
use crate::config::{ConfigSource, Watch};
use crate::protocol::Request;

pub struct Reloader {
    source: ConfigSource,
    saved: Arc<AtomicBool>,
    had_file: bool,
    _watch: Watch,
}

fn has_file(source: &ConfigSource) -> bool {
    source.file().is_some_and(|path| path.is_file())
}

impl App {
    pub fn follow_config(&mut self, source: ConfigSource) {
        // A pipe, as in `--config <(...)`, can be read only once.
        if source.file().is_some_and(|path| path.exists() && !path.is_file()) {
            self.settings_args = ConfigSource { path: Some("/dev/null".into()), ..source }.args();
            return;
        }
        self.settings_args = source.args();
        let saved = Arc::new(AtomicBool::new(false));
        let (flag, waker, watched) = (saved.clone(), self.waker.clone(), source.clone());
        let tell = move || {
            flag.store(true, Ordering::Release);
            waker();
        };
        match Watch::start(move || watched.targets(), tell) {
            Ok(watch) => {
                self.reloader = Some(Reloader { had_file: has_file(&source), source, saved, _watch: watch })
            }
            Err(error) => self.notify(&format!("the config will not reload, since inotify failed: {error}")),
        }
    }

    pub(super) fn reload_if_saved(&mut self, seat: &mut Seat, now: Instant) {
        let Some(Reloader { source, saved, had_file, .. }) = &mut self.reloader else { return };
        // A file that is gone may be on its way back, and the defaults could cost history.
        if !saved.swap(false, Ordering::AcqRel) || *had_file && !has_file(source) {
            return;
        }
        *had_file = has_file(source);
        let loaded = source.load();
        self.notices.clear();
        loaded.errors().iter().for_each(|error| self.notify(&error.to_string()));
        if !loaded.file_errors.is_empty() {
            return self.notify("the last good config stays in force");
        }
        let old = std::mem::replace(&mut self.config, loaded.config);
        self.pane.configure(&self.config, self.default_palette());
        if old.pager.enabled != self.config.pager.enabled {
            self.pane.set_paging(self.config.pager.enabled);
        }
        self.lay_out();
        seat.pipeline.set_setup(self.config.key_setup());
        if old.font.size != self.config.font.size && seat.surface == Surface::Window {
            seat.zoom(self.config.font.size, now);
        }
        seat.request(Request::Reconfigure, now);
        self.advance_keys(seat, now);
    }
}

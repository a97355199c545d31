//! Reading configs again when they are saved: the session's, and that of each seat.

use std::rc::Rc;
use std::time::Instant;

use super::config_watch::ConfigWatch;
use super::{SeatId, Session};
use crate::config::{Config, ConfigSource};

impl Session {
    /// The config that panes go by.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// From now on, the session's config is read again whenever it is saved.
    pub fn watch_config(&mut self) {
        self.config_watch = self.start_watch(&self.config_source.clone());
    }

    /// The session's own watch serves each seat that reads the same files.
    pub(super) fn watch_config_of(&mut self, id: SeatId) {
        if self.shares_config(id) {
            return;
        }
        if let Some(watch) = self.start_watch(&self.seat(id).config_source().clone()) {
            self.seat_watches.insert(id, watch);
        }
    }

    fn shares_config(&self, id: SeatId) -> bool {
        self.seat(id).config_source().has_same_files(&self.config_source)
    }

    fn start_watch(&mut self, source: &ConfigSource) -> Option<ConfigWatch> {
        if !source.can_change() {
            return None;
        }
        match ConfigWatch::start(source, self.waker.clone()) {
            Ok(watch) => Some(watch),
            Err(error) => {
                log::warn!("cannot watch the config: {error}");
                self.notify(&format!("the config will not reload, since inotify failed: {error}"));
                None
            }
        }
    }

    pub(super) fn reload_saved_configs(&mut self, now: Instant) {
        for id in self.seat_ids() {
            let was_saved = self.seat_watches.get_mut(&id).is_some_and(ConfigWatch::take_change);
            if was_saved {
                self.seat_mut(id).reload_config();
                self.share_colors();
                self.handle_keys(id, now);
            }
        }
        let was_saved = self.config_watch.as_mut().is_some_and(ConfigWatch::take_change);
        if was_saved {
            self.reload_own_config(now);
        }
    }

    /// Each seat that shares the files reads them with its own profile. The panes follow unless every one of
    /// those found a mistake.
    fn reload_own_config(&mut self, now: Instant) {
        log::debug!("the config has been saved, and is read again");
        let mut sharers = self.seat_ids();
        sharers.retain(|&id| self.shares_config(id));
        let mut is_accepted = sharers.is_empty();
        for id in sharers {
            is_accepted |= self.seat_mut(id).reload_config();
        }
        let base = self.config_source.load();
        if !is_accepted || !base.file_errors.is_empty() {
            log::warn!("the config has a mistake, so the last good one stays in force");
            return;
        }
        self.set_config(base.config);
        self.handle_all_keys(now);
    }

    pub(super) fn set_config(&mut self, config: Config) {
        let switches_pager = config.pager.enabled != self.config.pager.enabled;
        self.config = Rc::new(config);
        for id in self.pane_ids() {
            self.panes.of_mut(id).configure(self.config.clone());
            if switches_pager {
                self.scroll_views_to_bottom(id);
            }
        }
        self.share_colors();
        self.apply_changes();
    }
}

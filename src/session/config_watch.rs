//! Noticing that the config has been saved.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::waker::Waker;
use crate::config::{ConfigSource, Watch};

/// The watch on a session's config, its includes, its themes and its profiles. It owns the thread that watches them.
pub struct ConfigWatch {
    source: ConfigSource,
    was_saved: Arc<AtomicBool>,
    had_file: bool,
    _watch: Watch,
}

fn has_file(source: &ConfigSource) -> bool {
    source.file().is_some_and(|path| path.is_file())
}

impl ConfigWatch {
    pub fn start(source: &ConfigSource, waker: Waker) -> io::Result<Self> {
        let was_saved = Arc::new(AtomicBool::new(false));
        let flag = was_saved.clone();
        let on_save = move || {
            flag.store(true, Ordering::Release);
            waker();
        };
        let watched = source.clone();
        let watch = Watch::start(move || watched.targets(), on_save)?;
        Ok(Self { source: source.clone(), was_saved, had_file: has_file(source), _watch: watch })
    }

    /// Returns whether a file has changed since the last call, so that the config is to be read again.
    pub fn take_change(&mut self) -> bool {
        let was_saved = self.was_saved.swap(false, Ordering::AcqRel);
        if !was_saved {
            return false;
        }
        let has_file = has_file(&self.source);
        // A file that is gone may be on its way back, and the defaults could cost history.
        if self.had_file && !has_file {
            log::info!("the config file is gone, so the last config stays in force");
            return false;
        }
        self.had_file = has_file;
        true
    }
}

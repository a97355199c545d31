//! The record of typed keys: the latest in memory, and all in a dribble file if there is one.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

use crate::keys::Key;

const RECENT_KEYS: usize = 300;

/// One seat's record of keys. It owns the latest keys and the dribble file.
#[derive(Default)]
pub struct Recorder {
    recent: VecDeque<Key>,
    dribble: Option<File>,
}

impl Recorder {
    /// A new file is for its owner's eyes only.
    pub fn dribbling_to(path: &Path) -> io::Result<Self> {
        let file = File::options().append(true).create(true).mode(0o600).open(path)?;
        Ok(Self { recent: VecDeque::new(), dribble: Some(file) })
    }

    /// After an error the file is left alone.
    pub(super) fn record(&mut self, key: Key) -> io::Result<()> {
        if self.recent.len() == RECENT_KEYS {
            self.recent.pop_front();
        }
        self.recent.push_back(key);
        let Some(file) = &mut self.dribble else { return Ok(()) };
        let written = file.write_all(format!("{key}\n").as_bytes());
        if written.is_err() {
            self.dribble = None;
        }
        written
    }

    pub(super) fn recent(&mut self) -> &[Key] {
        self.recent.make_contiguous()
    }
}

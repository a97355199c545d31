//! Which directory a pane is in.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};

/// What a program has reported holds until the job in the foreground is seen to be somewhere else.
#[derive(Default)]
pub struct Directory {
    reported: Vec<PathBuf>,
    actual_then: Option<PathBuf>,
}

impl Directory {
    /// The likeliest first. They need not exist, since finding that out can block.
    pub fn candidates(&self, actual: Option<PathBuf>) -> Vec<PathBuf> {
        let holds = actual.is_none() || actual == self.actual_then;
        self.reported.iter().filter(|_| holds).cloned().chain(actual).collect()
    }

    /// In Emacs `C-z /tmp` is relative, and people who write it mean `/tmp`. So both are kept.
    pub fn report(&mut self, name: Vec<u8>, actual: Option<PathBuf>) {
        let name = expand_home(OsString::from_vec(name).as_ref());
        let current = self
            .candidates(actual.clone())
            .into_iter()
            .next()
            .filter(|it| it.as_os_str().len() < libc::PATH_MAX as usize);
        self.reported = [current.unwrap_or_default(), "/".into()].map(|base| base.join(&name)).into();
        self.reported.dedup();
        self.actual_then = actual;
    }
}

pub fn expand_home(path: &Path) -> PathBuf {
    path.strip_prefix("~").ok().zip(std::env::home_dir()).map_or(path.into(), |(rest, home)| home.join(rest))
}

//! Which directory a pane is in.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};

use crate::emulator::DirectoryReport;

/// What a program has reported holds until the job in the foreground is seen to be somewhere else.
#[derive(Default)]
pub struct Directory {
    reported: Vec<PathBuf>,
    actual_then: Option<PathBuf>,
    /// A directory on another machine holds only while the job that leads there has the foreground.
    remote_job: Option<i32>,
}

impl Directory {
    /// The likeliest first. They need not exist, since finding that out can block.
    pub fn candidates(&self, actual: Option<PathBuf>, job: Option<i32>) -> Vec<PathBuf> {
        let holds = (actual.is_none() || actual == self.actual_then)
            && (self.remote_job.is_none() || self.remote_job == job);
        self.reported.iter().filter(|_| holds).cloned().chain(actual).collect()
    }

    /// In Emacs `C-z /tmp` is relative, and people who write it mean `/tmp`. So both are kept.
    pub fn report(&mut self, report: DirectoryReport, actual: Option<PathBuf>, job: Option<i32>) {
        let name = expand_home(OsString::from_vec(report.path).as_ref());
        let current = self
            .candidates(actual.clone(), job)
            .into_iter()
            .next()
            .filter(|it| it.as_os_str().len() < libc::PATH_MAX as usize);
        self.reported = [current.unwrap_or_default(), "/".into()].map(|base| base.join(&name)).into();
        self.reported.dedup();
        let short = |name: &str| name.split('.').next().unwrap_or_default().to_lowercase();
        let this_machine = short(&rustix::system::uname().nodename().to_string_lossy());
        let is_local = ["", "localhost", &this_machine].contains(&&*short(&report.host));
        (self.actual_then, self.remote_job) = (actual, job.filter(|_| !is_local));
    }
}

pub fn expand_home(path: &Path) -> PathBuf {
    path.strip_prefix("~").ok().zip(std::env::home_dir()).map_or(path.into(), |(rest, home)| home.join(rest))
}

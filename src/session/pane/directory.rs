//! Which directory a pane is in.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;

use crate::emulator::DirectoryReport;
use crate::session::text::expand_home;

/// The directory that a program has reported. It holds until the foreground job is seen to be elsewhere.
#[derive(Default)]
pub struct Directory {
    reported: Vec<PathBuf>,
    /// Where the foreground job was when the report came.
    actual_then: Option<PathBuf>,
    /// A directory on another machine holds only while the job that leads there has the foreground.
    remote_job: Option<i32>,
}

impl Directory {
    /// Where the pane may be, the likeliest first. They need not exist, since finding that out can block.
    /// `job` has the foreground, and `actual` is its directory.
    pub fn candidates(&self, actual: Option<PathBuf>, job: Option<i32>) -> Vec<PathBuf> {
        let has_moved = actual.is_some() && actual != self.actual_then;
        let has_left_remote = self.remote_job.is_some() && self.remote_job != job;
        let mut candidates = if has_moved || has_left_remote { Vec::new() } else { self.reported.clone() };
        candidates.extend(actual);
        candidates
    }

    /// In Emacs `C-z /tmp` is relative, and people who write it mean `/tmp`. So both readings are kept.
    pub fn report(&mut self, report: DirectoryReport, actual: Option<PathBuf>, job: Option<i32>) {
        let name = expand_home(OsString::from_vec(report.path).as_ref());
        let likeliest = self.candidates(actual.clone(), job).into_iter().next();
        let current = likeliest.filter(|path| path.as_os_str().len() < libc::PATH_MAX as usize);
        self.reported = [current.unwrap_or_default(), "/".into()].map(|base| base.join(&name)).into();
        self.reported.dedup();
        self.actual_then = actual;
        self.remote_job = if is_this_machine(&report.host) { None } else { job };
    }
}

pub fn is_this_machine(host: &str) -> bool {
    let short = |name: &str| name.split('.').next().unwrap_or_default().to_lowercase();
    let own_name = short(&rustix::system::uname().nodename().to_string_lossy());
    ["", "localhost", &own_name].contains(&&*short(host))
}

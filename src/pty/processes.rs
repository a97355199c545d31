//! Other processes on the child's terminal.

use std::io;
use std::os::fd::OwnedFd;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::process::{Pid, PidfdFlags};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Process {
    pub id: i32,
    pub name: String,
    pub parent: i32,
    pub group: i32,
    session: i32,
}

impl Process {
    /// `None` once it has ended.
    pub fn with_id(id: i32) -> Option<Self> {
        let stat = String::from_utf8_lossy(&std::fs::read(format!("/proc/{id}/stat")).ok()?).into_owned();
        let (name, rest) = stat.split_once('(')?.1.rsplit_once(") ")?;
        let mut fields = rest.split(' ');
        fields.next().filter(|state| *state != "Z")?;
        let mut number = || fields.next()?.parse().ok();
        Some(Self { id, name: name.into(), parent: number()?, group: number()?, session: number()? })
    }

    pub fn in_session(leader: i32) -> Vec<Self> {
        let ids = std::fs::read_dir("/proc")
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(|entry| entry.file_name().to_str()?.parse().ok());
        ids.filter_map(Self::with_id).filter(|process| process.session == leader).collect()
    }

    /// Returns whether it ended within the time.
    pub fn wait(&self, timeout: Option<Duration>) -> io::Result<bool> {
        let pid = Pid::from_raw(self.id).ok_or(io::ErrorKind::InvalidInput)?;
        let handle: OwnedFd = match rustix::process::pidfd_open(pid, PidfdFlags::empty()) {
            Err(rustix::io::Errno::SRCH) => return Ok(true),
            handle => handle?,
        };
        let timeout = timeout.and_then(|timeout| Timespec::try_from(timeout).ok());
        let poll = || rustix::event::poll(&mut [PollFd::new(&handle, PollFlags::IN)], timeout.as_ref());
        Ok(rustix::io::retry_on_intr(poll)? > 0)
    }
}

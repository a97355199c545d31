//! Other processes on the child's terminal.

use std::io;
use std::os::fd::OwnedFd;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::process::{Pid, PidfdFlags};

/// The process ids of the two jobs that matter on a pty.
#[derive(Clone, Copy, Debug)]
pub struct Jobs {
    /// The child, which leads the POSIX session.
    pub child: i32,
    pub foreground: Option<i32>,
}

/// What `/proc` said of a process at one moment. It holds no handle on the process.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Process {
    pub id: i32,
    pub name: String,
    pub parent: i32,
    pub group: i32,
    session: i32,
}

impl Process {
    /// Returns `None` once the process has ended.
    pub fn with_id(id: i32) -> Option<Self> {
        let stat = std::fs::read(format!("/proc/{id}/stat")).ok()?;
        let stat = String::from_utf8_lossy(&stat);
        // The name is in parentheses, and may hold parentheses and spaces itself.
        let (_, from_name) = stat.split_once('(')?;
        let (name, after_name) = from_name.rsplit_once(") ")?;
        let mut fields = after_name.split(' ');
        let state = fields.next()?;
        if state == "Z" {
            return None;
        }
        let parent = fields.next()?.parse().ok()?;
        let group = fields.next()?.parse().ok()?;
        let session = fields.next()?.parse().ok()?;
        Some(Self { id, name: name.into(), parent, group, session })
    }

    /// Returns the processes in the POSIX session that `leader` leads.
    pub fn in_session(leader: i32) -> Vec<Self> {
        let Ok(entries) = std::fs::read_dir("/proc") else {
            return Vec::new();
        };
        let ids = entries.flatten().filter_map(|entry| entry.file_name().to_str()?.parse().ok());
        ids.filter_map(Self::with_id).filter(|process| process.session == leader).collect()
    }

    /// Returns whether the process ended within the time.
    pub fn wait(&self, timeout: Option<Duration>) -> io::Result<bool> {
        let pid = Pid::from_raw(self.id).ok_or(io::ErrorKind::InvalidInput)?;
        let handle: OwnedFd = match rustix::process::pidfd_open(pid, PidfdFlags::empty()) {
            Err(rustix::io::Errno::SRCH) => return Ok(true),
            handle => handle?,
        };
        let timeout = timeout.and_then(|timeout| Timespec::try_from(timeout).ok());
        let poll = || rustix::event::poll(&mut [PollFd::new(&handle, PollFlags::IN)], timeout.as_ref());
        let ready = rustix::io::retry_on_intr(poll)?;
        Ok(ready > 0)
    }
}

//! Finding out which sessions are running.

use std::io::ErrorKind;
use std::time::{Duration, Instant};

use rustix::io::Errno;
use rustix::process::Pid;

use super::folder::{SOCKET_SUFFIX, WAITING_SUFFIX};
use super::identity::ENVIRONMENT_SUFFIX;
use super::listener::NamesLock;
use super::{ServerStream, SocketFolder, StreamError};
use crate::keys::SessionName;
use crate::protocol::Summary;

/// All the servers together get this long to greet, so that a stopped one does not hide the rest.
const SURVEY_TIMEOUT: Duration = Duration::from_secs(3);

impl SocketFolder {
    /// Every running session, of whatever release, by name. What dead servers have left is removed on the way.
    pub fn sessions(&self) -> Vec<Summary> {
        let connect = |name: SessionName| (ServerStream::connect(self, &name), name);
        let streams: Vec<_> = self.names(SOCKET_SUFFIX).into_iter().map(connect).collect();
        let deadline = Instant::now() + SURVEY_TIMEOUT;

        let mut sessions = Vec::new();
        for (stream, name) in streams {
            let pid = stream.as_ref().map_or(0, ServerStream::pid);
            let remaining = deadline.saturating_duration_since(Instant::now());
            match stream.and_then(|mut stream| stream.greeting(remaining)) {
                Ok(greeting) => sessions.push(Summary { name, ..greeting.session }),
                Err(StreamError::NotRunning) => self.sweep(&name),
                Err(StreamError::Io(error)) if error.kind() != ErrorKind::WouldBlock => {
                    log::warn!("a session cannot be reached: {error}")
                }
                Err(_) => sessions.push(silent(name, pid)),
            }
        }
        sessions
    }

    /// The sessions that have lost their last client, and will end unless another comes. This waits for none.
    pub fn waiting_sessions(&self) -> Vec<SessionName> {
        let mut names = self.names(WAITING_SUFFIX);
        names.retain(|name| self.is_running(name));
        names
    }

    fn sweep(&self, name: &SessionName) {
        if let Ok(lock) = NamesLock::take(self) {
            lock.free(name);
        }
    }

    pub(super) fn remove_environments_of_the_dead(&self) {
        for stem in self.names(ENVIRONMENT_SUFFIX) {
            let pid = stem.as_str().parse().ok().and_then(Pid::from_raw);
            if pid.is_some_and(|pid| rustix::process::test_kill_process(pid) == Err(Errno::SRCH)) {
                self.remove(&format!("{stem}{ENVIRONMENT_SUFFIX}"));
            }
        }
    }
}

fn silent(name: SessionName, pid: u32) -> Summary {
    Summary { name, pid, panes: 0, clients: 0, is_named: true, last_used: 0, title: String::new() }
}

//! Finding out which sessions are running.

use std::io::ErrorKind;
use std::time::{Duration, Instant};

use rustix::io::Errno;
use rustix::process::Pid;

use super::folder::{SOCKET_SUFFIX, WAITING_SUFFIX};
use super::identity::{ENVIRONMENT_SUFFIX, FILES_SUFFIX};
use super::listener::NamesLock;
use super::{Identity, ServerStream, SocketFolder, StreamError};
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

    pub(super) fn remove_files_of_the_dead(&self) {
        for name in [self.names(ENVIRONMENT_SUFFIX), self.names(FILES_SUFFIX)].concat() {
            let Ok(pid) = name.as_str().parse::<u32>() else { continue };
            let process = i32::try_from(pid).ok().and_then(Pid::from_raw);
            if process.is_some_and(|process| rustix::process::test_kill_process(process) == Err(Errno::SRCH))
            {
                self.remove_files_of(&Identity { name, pid });
            }
        }
    }

    /// Removes what a server has written for its programs.
    pub fn remove_files_of(&self, server: &Identity) {
        self.remove(&server.environment_file());
        // Most sessions have no such folder.
        let _ =
            std::fs::remove_dir_all(format!("/proc/self/fd/{}/{}", self.descriptor(), server.files_folder()));
    }
}

fn silent(name: SessionName, pid: u32) -> Summary {
    Summary { name, pid, panes: 0, clients: 0, is_named: true, last_used: 0, title: String::new() }
}

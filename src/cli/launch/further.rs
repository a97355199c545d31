//! Starting the session of each window that `new-window` opens.

use std::error::Error;
use std::ffi::OsString;
use std::io::Read;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use super::front::{FrontOptions, introduction};
use super::origin::Origin;
use super::serve::SERVER_NAME;
use crate::cli::{handover, size_or_default};
use crate::client::{Connection, Outcome, SignalFarewell, Waker};
use crate::diagnostics::warn;
use crate::protocol::ClientKind;
use crate::sockets::ServerStream;
use crate::window::{Sessions, WindowOptions};

/// Starts sessions with the settings and the environment of one launch.
pub struct FurtherSessions {
    origin: Origin,
    /// A guest has none. A signal to this process is not meant for its sessions, which wait for another client.
    farewell: Option<SignalFarewell>,
}

impl FurtherSessions {
    pub fn new(origin: Origin, farewell: Option<SignalFarewell>) -> Self {
        Self { origin, farewell }
    }

    /// Returns the way to the new server, and its process id.
    fn start_server(&self, directory: Option<OsString>) -> Result<(UnixStream, u32), Box<dyn Error>> {
        let (near_end, far_end) = UnixStream::pair()?;
        // This path leads to the running release, even after an upgrade has replaced its file.
        let mut command = Command::new("/proc/self/exe");
        command.arg0(SERVER_NAME).args(self.origin.source.args());
        command
            .args(directory.map(|directory| OsString::from_iter(["--working-directory=".into(), directory])));
        command.stdin(OwnedFd::from(far_end)).stdout(Stdio::piped());
        self.origin.apply_to(&mut command);
        let mut server = command.spawn()?;
        drop(command);

        let pid = server.id();
        let report = server.stdout.take();
        std::thread::Builder::new().name("reaper".into()).spawn(move || server.wait())?;
        let mut reason = String::new();
        if let Some(mut report) = report {
            report.read_to_string(&mut reason)?;
        }
        if reason.is_empty() {
            Ok((near_end, pid))
        } else {
            let program = self.origin.source.load().config.child.program.into_iter().next();
            let name = program.map_or_else(|| self.origin.shell(), OsString::from);
            Err(format!("cannot start {}: {reason}", name.display()).into())
        }
    }
}

impl Sessions for FurtherSessions {
    fn start(
        &self,
        directory: Option<OsString>,
        waker: Waker,
    ) -> Result<(Connection, WindowOptions), Box<dyn Error>> {
        let (socket, pid) = self.start_server(directory)?;
        let attach = introduction(ClientKind::Window, &self.origin.source, |name| self.origin.variable(name));
        let connection = Connection::attach(ServerStream::new(socket)?, attach, waker)
            .map_err(|error| error.about(&pid.into()))?;
        if let Some(farewell) = &self.farewell {
            farewell.add(&connection);
        }
        let size = size_or_default(None, &self.origin.source.load().config);
        Ok((connection, WindowOptions::new(size, true)))
    }

    fn report(&self, outcome: Outcome) {
        let front = FrontOptions { args: Default::default(), source: self.origin.source.clone() };
        let ended = match outcome {
            // Replacing this process would close the other windows.
            Outcome::OtherVersion(name, pid) => {
                handover::start_as(&name, pid, &front.attach_args(&name), self.origin.changes())
            }
            outcome => super::exit_status(outcome, &front).map(drop),
        };
        if let Err(failure) = ended {
            warn(&failure.message);
        }
    }
}

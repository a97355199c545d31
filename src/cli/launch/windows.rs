//! Running the windows of this process, and starting the session of each further one.

use std::error::Error;
use std::ffi::OsString;
use std::io::Read;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::sync::Arc;

use super::front::{FrontOptions, introduction};
use super::serve::SERVER_NAME;
use crate::cli::geometry::Margin;
use crate::cli::{Failure, handover, size_or_default};
use crate::client::{Connection, Outcome, SignalBlock, SignalFarewell, Waker};
use crate::diagnostics::warn;
use crate::emulator::Size;
use crate::protocol::ClientKind;
use crate::pty::Program;
use crate::sockets::ServerStream;
use crate::window::{Offset, Sessions, WindowLauncher, WindowOptions};

/// Runs until every window has closed, and returns the outcome of the first. Only the client that has started
/// its session has a `block`.
pub fn run(
    launcher: WindowLauncher,
    front: FrontOptions,
    size: Size,
    connection: Connection,
    block: Option<SignalBlock>,
) -> Result<Outcome, Failure> {
    let farewell = SignalFarewell::start(&connection).map_err(Failure::general)?;
    let mut options = WindowOptions::new(size, block.is_some());
    drop(block);
    options.title = front.args.title.clone().unwrap_or(options.title);
    let (class, instance) = front.args.class_and_instance();
    options.class = class.map_or(options.class, str::to_owned);
    options.instance = instance.map(str::to_owned);
    let position = front.args.geometry.and_then(|geometry| geometry.position);
    options.position = position.map(|(across, down)| (offset(across), offset(down)));
    let sessions = FurtherSessions { front: front.with_default_args(), farewell };
    launcher.run(connection, options, Arc::new(sessions)).map_err(Failure::general)
}

fn offset(Margin { pixels, is_from_end }: Margin) -> Offset {
    if is_from_end { Offset::FromEnd(pixels.into()) } else { Offset::FromStart(pixels.into()) }
}

/// Starts sessions with the settings of the first window.
struct FurtherSessions {
    front: FrontOptions,
    farewell: SignalFarewell,
}

impl FurtherSessions {
    /// Returns the way to the new server, and its process id.
    fn start_server(&self, directory: Option<OsString>) -> Result<(UnixStream, u32), Box<dyn Error>> {
        let (near_end, far_end) = UnixStream::pair()?;
        // This path leads to the running release, even after an upgrade has replaced its file.
        let mut command = Command::new("/proc/self/exe");
        command.arg0(SERVER_NAME).args(self.front.source.args());
        command
            .args(directory.map(|directory| OsString::from_iter(["--working-directory=".into(), directory])));
        command.stdin(OwnedFd::from(far_end)).stdout(Stdio::piped());
        if let Some(name) = crate::window::driver_variable() {
            command.env_remove(name);
        }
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
            let program = self.front.source.load().config.child.program.into_iter().next();
            let name = program.map_or_else(Program::user_shell, OsString::from);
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
        let attach = introduction(ClientKind::Window, &self.front.source);
        let connection = Connection::attach(ServerStream::new(socket)?, attach, waker)
            .map_err(|error| error.about(&pid.into()))?;
        self.farewell.add(&connection);
        let size = size_or_default(None, &self.front.source.load().config);
        Ok((connection, WindowOptions::new(size, true)))
    }

    fn report(&self, outcome: Outcome) {
        let ended = match outcome {
            // Replacing this process would close the other windows.
            Outcome::OtherVersion(name, pid) => {
                handover::start_as(&name, pid, &self.front.attach_args(&name))
            }
            outcome => super::exit_status(outcome, &self.front).map(drop),
        };
        if let Err(failure) = ended {
            warn(&failure.message);
        }
    }
}

//! `keycap` with no subcommand, and `keycap attach`: find or start a session, and show it in a window or a
//! tty.

pub mod command_line;
mod front;
#[cfg(feature = "window")]
mod further;
#[cfg(feature = "window")]
mod instance;
#[cfg(feature = "window")]
mod origin;
mod serve;
mod start;
#[cfg(feature = "window")]
mod windows;

use std::path::Path;
use std::time::Duration;

use front::{Attached, Front, FrontOptions};
pub use serve::{is_run_as_server, serve};
use start::{Found, find_or_start};

use super::args::{ClientArgs, LaunchArgs};
use super::{Failure, handover, sessions};
use crate::client::{AttachError, Outcome, SignalBlock};
use crate::config::ConfigSource;
use crate::diagnostics::warn;
use crate::keys::SessionName;
use crate::protocol::Ending;
use crate::pty;
use crate::server::ServerProcess;
use crate::sockets::{ServerStream, SocketFolder, StreamError};

/// A session can end between being found and being attached to, and then it is started anew.
const MAX_ATTEMPTS: usize = 20;
/// A server that is on its way out gets this long, so that it is not left for init to collect. In a container
/// nothing would.
const SERVER_EXIT_TIMEOUT: Duration = Duration::from_millis(100);

pub fn run(source: ConfigSource, args: &LaunchArgs) -> Result<u8, Failure> {
    if let Some(directory) = &args.working_directory {
        check_directory(directory, Failure::USAGE)?;
    }
    let source = source.pin();
    if args.detached {
        return start_detached(&source, args);
    }
    let mut front = Front::prepare(source, &args.client)?;
    for _ in 0..MAX_ATTEMPTS {
        let block = SignalBlock::begin();
        let Some(found) = find_or_start(args, front.first_client())? else { continue };
        // Only a session of this client's own making is left behind if a signal comes too early.
        let block = found.process.is_some().then_some(block);
        let Found { name, stream, process } = found;
        match front.attach(&name, stream, process.is_some()) {
            Ok(attached) => return show(front, attached, process, block),
            Err(AttachError::Stream(StreamError::NotRunning)) if process.is_none() => {}
            Err(error) => return refused(&front, &name, error),
        }
    }
    Err(start::keeps_ending())
}

/// Fails with `status` unless a child can start in the directory.
pub fn check_directory(directory: &Path, status: u8) -> Result<(), Failure> {
    let unusable =
        |error| Failure::new(status, format!("--working-directory {}: {error}", directory.display()));
    pty::check_directory(directory).map_err(unusable)
}

fn start_detached(source: &ConfigSource, args: &LaunchArgs) -> Result<u8, Failure> {
    let loaded = source.load();
    start::warn_of_problems(&loaded);
    let size = super::size_or_default(args.client.cells(), &loaded.config);
    for _ in 0..MAX_ATTEMPTS {
        let client = start::FirstClient { source, config: &loaded.config, size, kind: None };
        let Some(Found { name, mut stream, process }) = find_or_start(args, client)? else { continue };
        match stream.greeting(ServerStream::TIMEOUT) {
            Ok(_) => return Ok(0),
            Err(StreamError::NotRunning) if process.is_none() => {}
            Err(error) => return Err(Failure::general(AttachError::from(error).about(&name))),
        }
    }
    Err(start::keeps_ending())
}

pub fn attach(source: ConfigSource, name: Option<SessionName>, args: &ClientArgs) -> Result<u8, Failure> {
    let folder = sessions::folder()?;
    let name = match name {
        Some(name) => name,
        None => sessions::last_used(folder.as_ref())?,
    };
    let stream = sessions::connect(folder.as_ref(), &name)?;
    let mut front = Front::prepare(source.pin(), args)?;
    match front.attach(&name, stream, false) {
        Ok(attached) => show(front, attached, None, None),
        Err(error) => refused(&front, &name, error),
    }
}

fn refused(front: &Front, name: &SessionName, error: AttachError) -> Result<u8, Failure> {
    match error {
        AttachError::OtherVersion { pid } => {
            Err(handover::run_as(name, pid, front.options().attach_args(name)))
        }
        _ => Err(Failure::general(error.about(name))),
    }
}

/// Runs the front end, and returns the status to exit with. `process` is the server, if this client started
/// it.
fn show(
    front: Front,
    mut attached: Attached,
    process: Option<ServerProcess>,
    block: Option<SignalBlock>,
) -> Result<u8, Failure> {
    if let Ok(folder) = SocketFolder::open(&SocketFolder::location()) {
        for name in folder.waiting_sessions() {
            let advice =
                format!("a session has lost its window; `keycap attach {}` gets it back", name.quoted());
            warn(&advice);
            attached.notify(advice);
        }
    }
    let options = front.options().clone();
    let server_exit = process.map(ServerProcess::collect);
    let outcome = front.run(attached, block)?;
    if let Some(server_exit) = server_exit
        && !matches!(outcome, Outcome::Ended(Ending::Detached(_)))
    {
        let _ = server_exit.recv_timeout(SERVER_EXIT_TIMEOUT);
    }
    exit_status(outcome, &options)
}

/// Says how a client has ended, where that needs saying.
fn exit_status(outcome: Outcome, options: &FrontOptions) -> Result<u8, Failure> {
    if let Some(problem) = outcome.problem() {
        return Err(Failure::general(problem));
    }
    match outcome {
        Outcome::Ended(Ending::Exited(status)) | Outcome::Interrupted(status) => Ok(status),
        Outcome::Ended(Ending::Killed(name, status)) => {
            Err(Failure::new(status, format!("session {name} was killed")))
        }
        Outcome::Ended(Ending::Detached(name)) => {
            warn(&format!("detached; `keycap attach {}` returns to the session", name.quoted()));
            Ok(0)
        }
        Outcome::OtherVersion(name, pid) => Err(handover::run_as(&name, pid, options.attach_args(&name))),
        Outcome::Ended(Ending::Done | Ending::Failed(_)) | Outcome::Lost(..) => Ok(Failure::GENERAL),
    }
}

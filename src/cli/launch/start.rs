//! Finding the session that a launch is for, and starting it if it is not running.

use super::command_line;
use crate::cli::Failure;
use crate::cli::args::LaunchArgs;
use crate::client::{self, AttachError};
use crate::config::{Config, ConfigSource, Loaded};
use crate::diagnostics::warn;
use crate::emulator::Size;
use crate::keys::SessionName;
use crate::protocol::ClientKind;
use crate::server::{self, ServerOptions, ServerProcess, StartError};
use crate::session::Launch;
use crate::sockets::{ClaimError, Listener, ServerStream, SocketFolder, StreamError};

/// What a new session starts from.
pub struct FirstClient<'a> {
    /// `config` is what `source` has given. It has the host's profile, which sets nothing that a pane goes by.
    pub source: &'a ConfigSource,
    pub config: &'a Config,
    pub size: Size,
    /// This is `None` for `--detached`.
    pub kind: Option<ClientKind>,
}

/// A session whose greeting has yet to be read.
pub struct Found {
    pub name: SessionName,
    pub stream: ServerStream,
    /// The server, if it has just been started.
    pub process: Option<ServerProcess>,
}

pub fn warn_of_problems(loaded: &Loaded) {
    for problem in loaded.errors().iter().chain(&loaded.warnings) {
        warn(problem);
    }
}

pub fn keeps_ending() -> Failure {
    Failure::general("the session ends each time before it can be attached")
}

/// What a launch has to do about its session.
pub enum Plan {
    Find(SessionName),
    Start(Box<ServerOptions>),
}

/// Returns `None` if the session was running and has just ended.
pub fn find_or_start(args: &LaunchArgs, client: FirstClient) -> Result<Option<Found>, Failure> {
    let options = match plan(args, client)? {
        Plan::Find(name) => return find(name),
        Plan::Start(options) => *options,
    };
    let name = options.name.clone();
    let (socket, process) = server::start(options).map_err(|error| match error {
        StartError::Server(_) => Failure::general(error),
        StartError::Child { .. } => Failure::new(Failure::CANNOT_START, error),
    })?;
    let stream =
        ServerStream::new(socket).map_err(|error| Failure::general(AttachError::from(error).about(&name)))?;
    Ok(Some(Found { name, stream, process: Some(process) }))
}

/// Claims the session's name, unless a running session has it.
pub fn plan(args: &LaunchArgs, client: FirstClient) -> Result<Plan, Failure> {
    let words = command_line::words(&args.program, args.working_directory.as_deref())
        .map_err(|error| Failure::new(Failure::CANNOT_START, error))?;
    let folder = SocketFolder::location();
    let (name, listener) = match &args.session {
        Some(name) => (name.clone(), Listener::claim(&folder, name)),
        None => claim_number(&folder),
    };
    match &listener {
        Ok(_) => {
            log::debug!("starting session {name}, whose server logs to {name}.log in {}", folder.display())
        }
        Err(ClaimError::Taken(_)) => return Ok(Plan::Find(name)),
        Err(error) if client.kind.is_none() => {
            return Err(Failure::general(format!("no session can be started: {error}")));
        }
        Err(error) => warn(&format!("this session cannot be attached: {error}")),
    }

    let launch = Launch {
        hold: args.hold,
        awaits_window: client.kind == Some(ClientKind::Window),
        ..Launch::new(&words, args.working_directory.clone(), client.config)
    };
    Ok(Plan::Start(Box::new(ServerOptions {
        name,
        is_named: args.session.is_some(),
        folder,
        listener,
        config: client.config.clone(),
        source: ConfigSource { term: None, ..client.source.clone() },
        launch,
        size: client.size,
    })))
}

/// A session that has no name goes by this process's id, which no user would pick for another.
fn claim_number(folder: &std::path::Path) -> (SessionName, Result<Listener, ClaimError>) {
    let mut number = std::process::id();
    loop {
        let name = SessionName::from(number);
        match Listener::claim(folder, &name) {
            Err(ClaimError::Taken(_)) if number - std::process::id() < 1000 => number += 1,
            Err(ClaimError::Taken(_)) => return (name, Err(std::io::Error::other("no name is free").into())),
            outcome => return (name, outcome),
        }
    }
}

fn find(name: SessionName) -> Result<Option<Found>, Failure> {
    match client::connect(&name) {
        Ok(stream) => Ok(Some(Found { name, stream, process: None })),
        Err(AttachError::Stream(StreamError::NotRunning)) => Ok(None),
        Err(error) => Err(Failure::general(error.about(&name))),
    }
}

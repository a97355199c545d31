//! `keycap ctl`: one command for a running session.
//!
//! clap prints the doc comments on the arguments as the help, so the notes on those types are plain comments.

use std::ffi::OsString;
use std::io::{self, Write};
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, CommandFactory, Subcommand, ValueEnum, ValueHint};

use super::args::{Cli, ConfigArgs};
use super::launch::command_line;
use super::{Failure, handover, launch, sessions};
use crate::client::AttachError;
use crate::keys::{Command, Direction, SessionName};
use crate::protocol::{
    self, Control, ControlCommand, Ending, Greeting, NewPane, ProtocolError, ToClient, ToServer,
};
use crate::session::PaneId;
use crate::sockets::{Identity, SESSION_VARIABLE, ServerStream, SocketFolder, StreamError};

/// `wait-for` gives a server this much longer than its timeout to say how the wait has ended.
const ANSWER_MARGIN: Duration = Duration::from_secs(3);

#[derive(Args)]
#[command(disable_help_subcommand = true, arg_required_else_help = false)]
pub struct CtlArgs {
    /// The session; by default $KEYCAP_SESSION, or else the only one that is running
    #[arg(long, value_name = "NAME", global = true)]
    session: Option<SessionName>,
    /// The pane; by default $KEYCAP_PANE, or else the one that has the focus
    #[arg(long, value_name = "ID", global = true)]
    pane: Option<u64>,
    #[command(flatten)]
    settings: ConfigArgs,
    #[command(subcommand)]
    command: CtlCommand,
}

#[derive(Subcommand)]
enum CtlCommand {
    /// Print each pane's place, size, title, directory and process, as JSON
    List,
    /// Print the pane's screen
    Text {
        /// Print the history before the screen
        #[arg(long)]
        history: bool,
    },
    /// Send text to the pane's program, as it stands
    SendText {
        /// The text; no escape in it is read, and no Return is added. Put -- before text such as -h
        #[arg(allow_hyphen_values = true)]
        text: OsString,
    },
    /// Send keys to the pane's program, past every binding
    SendKeys {
        /// Keys by name, such as "C-c up return"
        #[arg(required = true)]
        keys: Vec<String>,
    },
    /// Wait until the pane's screen matches a regular expression
    WaitFor {
        /// The expression; ^ and $ match at the ends of each line
        regex: String,
        /// Give up after this long, and exit with 1
        #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
        timeout: Option<Duration>,
    },
    /// Run an action, as a key that is bound to it would
    Action {
        /// The action; inside Keycap, C-] x lists them
        #[arg(value_parser = ActionName, hide_possible_values = true)]
        name: String,
        /// Its arguments
        #[arg(value_name = "ARG")]
        args: Vec<String>,
    },
    /// Open a tab, and print the id of its pane
    NewTab(PaneArgs),
    /// Split the pane, and print the id of the new one
    Split {
        /// The side on which the new pane opens
        side: Side,
        #[command(flatten)]
        pane: PaneArgs,
    },
    /// Hang up on the session's programs, and end it
    KillSession,
}

#[derive(Clone, Copy, ValueEnum)]
enum Side {
    Right,
    Down,
}

// What a new pane runs.
#[derive(Args)]
struct PaneArgs {
    /// Start here instead of in the pane's directory
    #[arg(long, value_name = "DIR")]
    working_directory: Option<PathBuf>,
    /// Keep the pane open after its program exits
    #[arg(long)]
    hold: bool,
    /// Leave the keyboard where it is
    #[arg(long)]
    keep_focus: bool,
    /// Run this instead of your shell; every later argument is the program's
    #[arg(short = 'e', value_name = "PROGRAM [ARG...]", num_args = 1.., allow_hyphen_values = true, value_hint = ValueHint::CommandName)]
    program: Vec<OsString>,
}

impl PaneArgs {
    fn open(self, split: Option<Direction>) -> Result<ControlCommand, Failure> {
        let mut directory = None;
        if let Some(given) = &self.working_directory {
            launch::check_directory(given, Failure::GENERAL)?;
            // The server is in a directory of its own.
            directory = Some(std::path::absolute(given).map_err(Failure::general)?);
        }
        let mut words = command_line::words(&self.program, directory.as_deref()).map_err(Failure::general)?;
        // The server has a PATH of its own too.
        if let Some(name) = words.first_mut()
            && let Some(path) = crate::pty::locate(name, directory.as_deref())
        {
            *name = path.into();
        }
        let directory = directory.map(Into::into);
        Ok(ControlCommand::Open(NewPane {
            split,
            words,
            directory,
            hold: self.hold,
            keeps_focus: self.keep_focus,
        }))
    }
}

/// Offers the actions to a shell's completion, and takes any word, since the server may know others.
#[derive(Clone)]
struct ActionName;

impl clap::builder::TypedValueParser for ActionName {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<String, clap::Error> {
        clap::builder::StringValueParser::new().parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = clap::builder::PossibleValue> + '_>> {
        Some(Box::new(Command::names().map(clap::builder::PossibleValue::new)))
    }
}

#[derive(Debug, thiserror::Error)]
#[error("expected a number of seconds, such as 2.5")]
struct BadSeconds;

fn parse_seconds(text: &str) -> Result<Duration, BadSeconds> {
    text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).ok_or(BadSeconds)
}

impl TryFrom<CtlCommand> for ControlCommand {
    type Error = Failure;

    fn try_from(command: CtlCommand) -> Result<Self, Failure> {
        Ok(match command {
            CtlCommand::List => Self::List,
            CtlCommand::Text { history } => Self::Text { history },
            CtlCommand::SendText { text } => Self::SendText(text.into_vec()),
            CtlCommand::SendKeys { keys } => Self::SendKeys(keys.join(" ")),
            CtlCommand::WaitFor { regex, timeout } => Self::WaitFor { pattern: regex, timeout },
            CtlCommand::Action { name, args } => Self::Action { name, args },
            CtlCommand::NewTab(pane) => pane.open(None)?,
            CtlCommand::Split { side: Side::Right, pane } => pane.open(Some(Direction::Right))?,
            CtlCommand::Split { side: Side::Down, pane } => pane.open(Some(Direction::Down))?,
            CtlCommand::KillSession => Self::KillSession,
        })
    }
}

/// Scripts count on status 1 and one line for every mistake, which is not how clap reports its own. Returns
/// `None` if the error is not about `ctl`.
pub fn usage_failure(error: &clap::Error) -> Option<Failure> {
    let matches = Cli::command().ignore_errors(true).try_get_matches().ok()?;
    if !error.use_stderr() || matches.subcommand_name() != Some("ctl") {
        return None;
    }
    let message = error.to_string();
    let paragraph = message.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
    Some(Failure::general(paragraph.lines().map(str::trim).collect::<Vec<_>>().join(" ")))
}

/// `earlier_session` is a `--session` that came before `ctl`.
pub fn run(args: CtlArgs, earlier_session: Option<SessionName>) -> Result<u8, Failure> {
    let folder = sessions::folder()?;
    let name = match args.session.or(earlier_session) {
        Some(name) => name,
        None => default_session(folder.as_ref())?,
    };
    let failed = |error: StreamError| Failure::general(AttachError::from(error).about(&name));
    let mut stream = sessions::connect(folder.as_ref(), &name)?;
    let timeout = match args.command {
        CtlCommand::WaitFor { timeout, .. } => timeout.map(|timeout| timeout.saturating_add(ANSWER_MARGIN)),
        _ => Some(ServerStream::TIMEOUT),
    };
    let greeting = stream.greeting(timeout.unwrap_or(ServerStream::TIMEOUT)).map_err(failed)?;
    if greeting.version != protocol::version() {
        return Err(handover::run_as(&name, stream.pid(), std::env::args_os().skip(1).collect()));
    }

    let pane = match args.pane {
        Some(pane) => Some(pane),
        // These work for a script that has outlived its pane.
        None if matches!(args.command, CtlCommand::List | CtlCommand::KillSession) => None,
        None => own_pane(&greeting)?,
    };
    let ends_session = matches!(args.command, CtlCommand::KillSession);
    stream.send(&ToServer::Control(Control { pane, command: args.command.try_into()? })).map_err(failed)?;
    // All is read before any is printed, so that a slow reader cannot make the text miss rows.
    let mut output = String::new();
    loop {
        match stream.receive(timeout).map_err(failed)? {
            ToClient::Output(text) => output.push_str(&text),
            ToClient::End(Ending::Done) => break,
            ToClient::End(Ending::Failed(reason)) => return Err(Failure::general(reason.replace('\n', " "))),
            ToClient::End(_) => return Err(failed(StreamError::NotRunning)),
            _ => return Err(failed(ProtocolError::OutOfTurn.into())),
        }
    }
    if ends_session {
        // The socket closes when the server has exited.
        let _ = stream.receive(timeout);
    }
    print(&output)?;
    Ok(0)
}

fn print(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes()).and_then(|()| out.flush()).map_err(super::cannot_print)
}

fn variable(name: &str) -> Option<String> {
    std::env::var_os(name).filter(|value| !value.is_empty()).map(|value| value.to_string_lossy().into_owned())
}

fn default_session(folder: Option<&SocketFolder>) -> Result<SessionName, Failure> {
    let Some(name) = variable(SESSION_VARIABLE) else {
        let running = sessions::running(folder);
        return match &running[..] {
            [only] => Ok(only.name.clone()),
            [] => Err(Failure::general(format!("no session is running; {}", sessions::advice(&running)))),
            _ => Err(Failure::general(format!(
                "choose a session with --session; {}",
                sessions::advice(&running)
            ))),
        };
    };
    let name: SessionName =
        name.parse().map_err(|error| Failure::general(format!("{SESSION_VARIABLE}: {error}")))?;
    match (Identity::of_this_process(), folder) {
        (Some(own), Some(folder)) if own.name == name => present_name(folder, own),
        _ => Ok(name),
    }
}

/// The session that this process was started in may have been renamed or ended, and another may have its name.
fn present_name(folder: &SocketFolder, own: Identity) -> Result<SessionName, Failure> {
    if ServerStream::connect(folder, &own.name).is_ok_and(|stream| stream.pid() == own.pid) {
        return Ok(own.name);
    }
    match folder.sessions().into_iter().find(|session| session.pid == own.pid) {
        Some(session) => Ok(session.name),
        None => {
            Err(Failure::general(format!("session {}, in which this was started, cannot be found", own.name)))
        }
    }
}

/// `KEYCAP_PANE` names a pane of this process's own session, and of no other.
fn own_pane(Greeting { session, .. }: &Greeting) -> Result<Option<u64>, Failure> {
    let is_own = match Identity::of_this_process() {
        Some(own) => own.pid == session.pid,
        None => variable(SESSION_VARIABLE).is_none_or(|name| name == session.name.as_str()),
    };
    let Some(text) = variable(PaneId::VARIABLE).filter(|_| is_own) else { return Ok(None) };
    text.parse()
        .map(Some)
        .map_err(|_| Failure::general(format!("{} is not the number of a pane", PaneId::VARIABLE)))
}

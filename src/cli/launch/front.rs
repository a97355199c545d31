//! Choosing a front end, getting it ready before there is a session, and running it.

use std::ffi::OsString;
use std::sync::Arc;

#[cfg(feature = "window")]
use super::instance::Guest;
use super::start::{self, FirstClient};
#[cfg(feature = "window")]
use super::windows::WindowFront;
use crate::cli::args::ClientArgs;
use crate::cli::{Failure, host};
use crate::client::{AttachError, Connection, Dribble, Outcome, SignalBlock};
use crate::config::{Config, ConfigSource};
use crate::emulator::Size;
use crate::keys::SessionName;
use crate::protocol::{Attach, ClientKind, SHARED_VARIABLES};
use crate::sockets::ServerStream;
use crate::tty::{self, Host, TtyClient, TtyOptions, Wakeup};

/// What the command line says about a client.
#[derive(Clone)]
pub struct FrontOptions {
    pub args: ClientArgs,
    pub source: ConfigSource,
}

impl FrontOptions {
    /// The arguments with which a Keycap of any release attaches the same client. They leave out what the
    /// first release lacks: the window's position, its state and its instance name.
    pub fn attach_args(&self, name: &SessionName) -> Vec<OsString> {
        let ClientArgs { tty, title, dribble, .. } = self.args.clone();
        let size = self.args.cells();
        let (class, _) = self.args.class_and_instance();
        let mut words = self.source.args();
        words.extend(["attach".into(), name.as_str().into()]);
        words.extend(tty.then(|| "--tty".into()));
        let values = [
            ("--size=", size.map(|size| format!("{}x{}", size.cols, size.rows).into())),
            ("--title=", title.map(OsString::from)),
            ("--class=", class.map(OsString::from)),
            ("--dribble=", dribble.map(OsString::from)),
        ];
        for (flag, value) in values {
            words.extend(value.map(|value| OsString::from_iter([flag.into(), value])));
        }
        words
    }
}

enum Kind {
    #[cfg(feature = "window")]
    Window(Box<WindowFront>),
    Tty(Box<Host>, Arc<Wakeup>),
}

/// A launch's seat in its session.
pub enum Attached {
    Here(Box<Connection>),
    /// Another process has the connection.
    #[cfg(feature = "window")]
    Guest(Guest),
}

impl Attached {
    /// Has the seat show a problem.
    pub fn notify(&mut self, problem: String) {
        match self {
            Self::Here(connection) => connection.notify(problem),
            #[cfg(feature = "window")]
            Self::Guest(guest) => guest.notify(problem),
        }
    }
}

/// A front end that has all it needs but a session. Making one starts no thread, so a server can still be
/// forked.
pub struct Front {
    kind: Kind,
    options: FrontOptions,
    config: Config,
    size: Size,
    dribble: Option<Dribble>,
}

impl Front {
    pub fn prepare(mut source: ConfigSource, args: &ClientArgs) -> Result<Self, Failure> {
        let mut dribble = None;
        if let Some(path) = &args.dribble {
            let unusable =
                |error| Failure::new(Failure::USAGE, format!("--dribble {}: {error}", path.display()));
            dribble = Some(Dribble::open(path).map_err(unusable)?);
        }
        let is_window = !args.tty && can_open_window();
        if !is_window {
            require_terminal(args)?;
            source.term = Some(host::name(None)?);
        }
        let loaded = source.load();
        let (kind, size) = match is_window {
            #[cfg(feature = "window")]
            true => {
                let size = crate::cli::size_or_default(args.cells(), &loaded.config);
                (Kind::Window(Box::new(WindowFront::new(args, size))), size)
            }
            _ => {
                let host = host::for_painting(&source, &loaded)?;
                let size = args.cells().unwrap_or(host.size());
                (Kind::Tty(Box::new(host), Wakeup::new().map_err(Failure::general)?), size)
            }
        };
        start::warn_of_problems(&loaded);
        Ok(Self {
            kind,
            options: FrontOptions { args: args.clone(), source },
            config: loaded.config,
            size,
            dribble,
        })
    }

    pub fn options(&self) -> &FrontOptions {
        &self.options
    }

    fn client_kind(&self) -> ClientKind {
        if matches!(self.kind, Kind::Tty(..)) { ClientKind::Tty } else { ClientKind::Window }
    }

    pub fn first_client(&self) -> FirstClient<'_> {
        FirstClient {
            source: &self.options.source,
            config: &self.config,
            size: self.size,
            kind: Some(self.client_kind()),
        }
    }

    /// `is_founder` says whether this launch has started the session.
    #[cfg_attr(not(feature = "window"), expect(unused_variables, reason = "only a window needs them all"))]
    pub fn attach(
        &mut self,
        name: &SessionName,
        stream: ServerStream,
        is_founder: bool,
    ) -> Result<Attached, AttachError> {
        let kind = self.client_kind();
        let mut attach = Attach {
            title: self.options.args.title.clone(),
            host_device: if kind == ClientKind::Tty { tty::device_number() } else { None },
            dribbles: self.dribble.is_some(),
            ..introduction(kind, &self.options.source, |name| std::env::var_os(name))
        };
        // The state is for this window alone, so it stays out of the source that further windows share.
        attach.source.overrides.extend(self.options.args.window_state());
        match &mut self.kind {
            #[cfg(feature = "window")]
            Kind::Window(window) => window.attach(&self.options, name, stream, attach, is_founder),
            Kind::Tty(_, wakeup) => {
                let connection = Connection::attach(stream, attach, wakeup.waker())?;
                Ok(Attached::Here(Box::new(connection)))
            }
        }
    }

    /// Only the client that has started its session has a `block`, which is lifted once signals are handled.
    pub fn run(self, attached: Attached, block: Option<SignalBlock>) -> Result<Outcome, Failure> {
        match attached {
            Attached::Here(connection) => self.run_here(*connection, block),
            #[cfg(feature = "window")]
            Attached::Guest(guest) => guest.wait(block),
        }
    }

    fn run_here(self, mut connection: Connection, block: Option<SignalBlock>) -> Result<Outcome, Failure> {
        connection.set_dribble(self.dribble);
        match self.kind {
            #[cfg(feature = "window")]
            Kind::Window(window) => window.run(self.options, connection, block),
            Kind::Tty(host, wakeup) => {
                let args = self.options.args;
                let options = TtyOptions { size: args.cells(), title: args.title, signal_block: block };
                let unusable = |error| Failure::general(format!("cannot use the terminal: {error}"));
                TtyClient::run(connection, *host, wakeup, options).map_err(unusable)
            }
        }
    }
}

/// What any client tells a session. `variable` reads the environment of its launch.
pub fn introduction(
    kind: ClientKind,
    source: &ConfigSource,
    variable: impl Fn(&str) -> Option<OsString>,
) -> Attach {
    Attach {
        kind,
        source: source.clone(),
        variables: SHARED_VARIABLES.into_iter().map(|name| (name.into(), variable(name))).collect(),
        window_command: if kind == ClientKind::Tty { window_command(source) } else { None },
        title: None,
        host_device: None,
        dribbles: false,
        font_size: None,
        switches: Vec::new(),
    }
}

fn can_open_window() -> bool {
    #[cfg(feature = "window")]
    return crate::window::has_display();
    #[cfg(not(feature = "window"))]
    false
}

fn require_terminal(args: &ClientArgs) -> Result<(), Failure> {
    if tty::is_terminal() {
        return Ok(());
    }
    let wanted_window = !args.tty && cfg!(feature = "window");
    Err(Failure::general(if wanted_window {
        "no display, since neither WAYLAND_DISPLAY nor DISPLAY is set, and no terminal to run in"
    } else {
        "standard input and output must be a terminal to run in"
    }))
}

/// The command for a tty's `new-window`. `WAYLAND_SOCKET` is no help to that, since it serves one process.
fn window_command(source: &ConfigSource) -> Option<Vec<OsString>> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if !cfg!(feature = "window") || !is_set("WAYLAND_DISPLAY") && !is_set("DISPLAY") {
        return None;
    }
    let mut words = vec![std::env::current_exe().map_or("keycap".into(), Into::into)];
    words.extend(source.args());
    Some(words)
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;
    use crate::cli::args::Cli;

    #[test]
    fn handover_has_only_arguments_of_the_first_release() {
        let line = "keycap --geometry 90x30+1+2 --app-id Pad,one --name two --fullscreen -t Logs";
        let options =
            FrontOptions { args: Cli::parse_from(line.split(' ')).launch.client, source: Default::default() };
        let words = options.attach_args(&SessionName::from(7));
        assert_eq!(words, ["attach", "7", "--size=90x30", "--title=Logs", "--class=Pad"]);
    }
}

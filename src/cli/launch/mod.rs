//! `keycap` with no subcommand: start a session, and attach a window or a tty to it.

mod command_line;

use std::time::Instant;

use super::args::LaunchArgs;
use super::{Failure, host};
use crate::config::{ConfigSource, Loaded};
use crate::diagnostics::warn;
use crate::emulator::Size;
use crate::protocol::ClientKind;
use crate::pty::Program;
use crate::session::{Launch, Recorder, SeatId, SeatOptions, Session, Waker};
use crate::tty::{self, TtyClient, TtyOptions, Wakeup};

/// What is known of the first client before it starts.
struct FirstClient {
    kind: ClientKind,
    size: Size,
    recorder: Recorder,
    waker: Waker,
}

pub fn run(source: ConfigSource, args: &LaunchArgs) -> Result<u8, Failure> {
    if let Some(directory) = &args.working_directory {
        // Looking up "." in it checks at once that it exists, is a directory and may be entered.
        let unusable = |error| format!("--working-directory {}: {error}", directory.display());
        directory.join(".").metadata().map_err(|error| Failure::new(Failure::USAGE, unusable(error)))?;
    }
    let recorder = match &args.dribble {
        Some(path) => Recorder::dribbling_to(path).map_err(|error| {
            Failure::new(Failure::USAGE, format!("--dribble {}: {error}", path.display()))
        })?,
        None => Recorder::default(),
    };
    #[cfg(feature = "window")]
    if !args.tty && crate::window::has_display() {
        return in_window(source, args, recorder);
    }
    in_tty(source, args, recorder)
}

/// `loaded` is what `source` has given. The files are not read again without the host's profile, since they
/// may be pipes, and since a profile sets nothing that a pane goes by.
fn start(
    source: ConfigSource,
    loaded: Loaded,
    args: &LaunchArgs,
    client: FirstClient,
) -> Result<(Session, SeatId), Failure> {
    let problems = [loaded.errors(), loaded.warnings].concat();
    for problem in &problems {
        warn(problem);
    }
    let words = command_line::words(&args.program, args.working_directory.as_deref())
        .map_err(|error| Failure::new(Failure::CANNOT_START, error))?;
    let launch = Launch {
        program: Program::from_words(&words, args.working_directory.clone()),
        hold: args.hold,
        awaits_size: client.kind == ClientKind::Window,
    };

    let term = source.term.clone();
    let base = ConfigSource { term: None, ..source };
    let cannot_start = |error| format!("cannot start {}: {error}", launch.program.name.display());
    let mut session = Session::start(loaded.config.clone(), base, &launch, client.size, client.waker)
        .map_err(|error| Failure::new(Failure::CANNOT_START, cannot_start(error)))?;
    for problem in &problems {
        session.notify(problem);
    }
    session.watch_config();

    let options =
        SeatOptions { client_kind: client.kind, config: loaded.config, term, recorder: client.recorder };
    let seat = session.attach(options, Instant::now());
    Ok((session, seat))
}

#[cfg(feature = "window")]
fn in_window(source: ConfigSource, args: &LaunchArgs, recorder: Recorder) -> Result<u8, Failure> {
    use crate::window::{WindowLauncher, WindowOptions};

    let loaded = source.load();
    let launcher = WindowLauncher::default();
    let size = super::size_or_default(args.size, &loaded.config);
    let client = FirstClient { kind: ClientKind::Window, size, recorder, waker: launcher.waker() };
    let (session, seat) = start(source, loaded, args, client)?;

    let title = args.title.clone().unwrap_or("Keycap".into());
    let options = WindowOptions { title, class: args.class.clone(), size, seat };
    launcher.run(session, options).map_err(Failure::general)
}

fn in_tty(source: ConfigSource, args: &LaunchArgs, recorder: Recorder) -> Result<u8, Failure> {
    if !tty::is_terminal() {
        let wanted_window = !args.tty && cfg!(feature = "window");
        return Err(Failure::general(if wanted_window {
            "no display, since neither WAYLAND_DISPLAY nor DISPLAY is set, and no terminal to run in"
        } else {
            "standard input and output must be a terminal to run in"
        }));
    }
    let source = ConfigSource { term: Some(host::name(None)?), ..source };
    let loaded = source.load();
    let host = host::for_painting(&source, &loaded)?;
    let wakeup = Wakeup::new().map_err(Failure::general)?;
    let size = args.size.unwrap_or(host.size());
    let client = FirstClient { kind: ClientKind::Tty, size, recorder, waker: wakeup.waker() };
    let (session, seat) = start(source, loaded, args, client)?;

    let options = TtyOptions { title: args.title.clone(), size: args.size, seat };
    TtyClient::run(session, host, wakeup, options)
        .map_err(|error| Failure::general(format!("cannot use the terminal: {error}")))
}

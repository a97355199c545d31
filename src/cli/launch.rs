//! `keycap` with no subcommand: start the child and show it.

use std::ffi::OsString;
use std::time::Instant;

use super::args::LaunchArgs;
use super::{Failure, host, warn};
use crate::config::{ConfigSource, Loaded};
use crate::emulator::Size;
use crate::pty::Program;
use crate::session::{App, Launch, Recorder, Surface, Waker};
use crate::tty::{self, TtyClient, Wakeup};

pub fn run(source: ConfigSource, args: &LaunchArgs) -> Result<u8, Failure> {
    if let Some(directory) = &args.working_directory {
        // Looking up "." in it checks at once that it exists, is a directory and may be entered.
        let unusable = |error| format!("--working-directory {}: {error}", directory.display());
        directory.join(".").metadata().map_err(|error| Failure::new(Failure::USAGE, unusable(error)))?;
    }
    let recorder = args.dribble.as_ref().map_or(Ok(Recorder::default()), |path| {
        Recorder::dribbling_to(path)
            .map_err(|error| Failure::new(Failure::USAGE, format!("--dribble {}: {error}", path.display())))
    })?;
    #[cfg(feature = "window")]
    if !args.tty && crate::window::has_display() {
        return in_window(source, args, recorder);
    }
    in_tty(source, args, recorder)
}

/// Some launchers pass a whole command line as one argument. It is split at blanks and quotes, and no more.
fn words(args: &LaunchArgs) -> Result<Vec<OsString>, Failure> {
    let is_program = |name: &str| {
        let path = std::env::var_os("PATH").unwrap_or_default();
        let mut places =
            std::env::split_paths(&path).chain([args.working_directory.clone().unwrap_or_default()]);
        places.any(|place| place.join(name).exists())
    };
    let line = args
        .program
        .first()
        .and_then(|first| first.to_str())
        .filter(|line| args.program.len() == 1 && line.contains(' ') && !is_program(line));
    if let Some(line) = line.filter(|line| needs_shell(line)) {
        let advice = "no shell reads it; for ; & | < and >, write -e sh -c 'COMMAND'";
        return Err(Failure::new(Failure::CANNOT_START, format!("cannot start {line}: {advice}")));
    }
    let split = line.and_then(|line| shell_words::split(line).ok());
    Ok(match split.filter(|words| words.first().is_some_and(|first| is_program(first))) {
        Some(words) => words.into_iter().map(OsString::from).collect(),
        None => args.program.clone(),
    })
}

/// Whether it has an operator outside quotes. Passed on as arguments, `rm a && b` would remove `b`.
fn needs_shell(line: &str) -> bool {
    let (mut chars, mut quote) = (line.chars(), None);
    while let Some(ch) = chars.next() {
        match (quote, ch) {
            (None | Some('"'), '\\') => _ = chars.next(),
            (None, '\'' | '"') => quote = Some(ch),
            (None, ';' | '&' | '|' | '<' | '>') => return true,
            _ => _ = quote.take_if(|open| *open == ch),
        }
    }
    false
}

fn start(
    source: ConfigSource,
    loaded: Loaded,
    args: &LaunchArgs,
    (surface, size): (Surface, Size),
    waker: Waker,
) -> Result<App, Failure> {
    let errors = loaded.errors();
    errors.iter().for_each(|error| warn(error));
    let launch = Launch {
        program: Program::from_words(&words(args)?, args.working_directory.clone()),
        size,
        hold: args.hold,
        awaits_window: surface == Surface::Window,
        time: Instant::now(),
    };
    let cannot_start = |error| format!("cannot start {}: {error}", launch.program.name.display());
    let mut app = App::start(loaded.config, &launch, waker)
        .map_err(|error| Failure::new(Failure::CANNOT_START, cannot_start(error)))?;
    errors.iter().for_each(|error| app.notify(error));
    app.follow_config(source);
    Ok(app)
}

#[cfg(feature = "window")]
fn in_window(source: ConfigSource, args: &LaunchArgs, recorder: Recorder) -> Result<u8, Failure> {
    use crate::window::{WindowLauncher, WindowOptions};

    let (loaded, window) = (source.load(), WindowLauncher::default());
    let size = super::size_or_default(args.size, &loaded.config);
    let app = start(source, loaded, args, (Surface::Window, size), window.waker())?;
    let title = args.title.clone().unwrap_or("Keycap".into());
    window
        .run(app, WindowOptions { title, class: args.class.clone(), size, recorder })
        .map_err(Failure::general)
}

fn in_tty(source: ConfigSource, args: &LaunchArgs, recorder: Recorder) -> Result<u8, Failure> {
    if !tty::is_terminal() {
        return Err(Failure::general(match (args.tty, cfg!(feature = "window")) {
            (false, true) => {
                "no display, since neither WAYLAND_DISPLAY nor DISPLAY is set, and no terminal to run in"
            }
            _ => "standard input and output must be a terminal to run in",
        }));
    }
    let source = ConfigSource { term: Some(host::name(None)?), ..source };
    let loaded = source.load();
    let host = host::for_painting(&source, &loaded)?;
    let wakeup = Wakeup::new().map_err(Failure::general)?;
    let size = args.size.unwrap_or(TtyClient::host_size(&host));
    let app = start(source, loaded, args, (Surface::Host, size), wakeup.waker())?;
    let options = tty::Options { title: args.title.clone(), size: args.size, recorder };
    TtyClient::run(app, host, wakeup, options)
        .map_err(|error| Failure::general(format!("cannot use the terminal: {error}")))
}

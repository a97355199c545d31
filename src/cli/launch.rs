//! `keycap` with no subcommand: start the child and show it.

use super::args::{Settings, WindowArgs};
use super::{Failure, size_or_default, warn};
use crate::app::{App, Launch, Waker};
use crate::config;
use crate::pty::Program;

pub fn run(settings: &Settings, args: WindowArgs) -> Result<u8, Failure> {
    if let Some(directory) = &args.working_directory {
        // Looking up "." in it checks at once that it exists, is a directory and may be entered.
        let unusable = |error| format!("--working-directory {}: {error}", directory.display());
        directory.join(".").metadata().map_err(|error| Failure::new(Failure::USAGE, unusable(error)))?;
    }
    let (config, errors) = config::load(settings.config.as_deref(), &settings.overrides);
    errors.iter().for_each(|error| warn(error));

    let mut words = args.program.iter().cloned();
    let name = words.next().unwrap_or_else(Program::user_shell);
    let program = Program { name, args: words.collect(), directory: args.working_directory.clone() };
    let launch = Launch { program, size: size_or_default(args.size, &config), hold: args.hold };
    let start = |waker| {
        let cannot_start = |error| format!("cannot start {}: {error}", launch.program.name.display());
        let mut app = App::start(config, &launch, waker)
            .map_err(|error| Failure::new(Failure::CANNOT_START, cannot_start(error)))?;
        errors.iter().for_each(|error| app.notify(error));
        Ok(app)
    };
    show(&args, launch.size, start)
}

#[cfg(feature = "window")]
fn show(
    args: &WindowArgs,
    size: crate::emulator::Size,
    start: impl FnOnce(Waker) -> Result<App, Failure>,
) -> Result<u8, Failure> {
    use crate::window::{Options, Pending};

    let general = |error| Failure::new(Failure::GENERAL, error);
    let window = Pending::new().map_err(general)?;
    let app = start(window.waker())?;
    window.run(app, Options { title: args.title.clone(), class: args.class.clone(), size }).map_err(general)
}

#[cfg(not(feature = "window"))]
fn show(
    _: &WindowArgs,
    _: crate::emulator::Size,
    _: impl FnOnce(Waker) -> Result<App, Failure>,
) -> Result<u8, Failure> {
    Err(Failure::new(Failure::GENERAL, "this build has no window; build with the `window` feature"))
}

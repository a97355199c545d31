//! Arguments and subcommands.

mod args;
mod launch;
mod replay;

use std::fmt::Display;
use std::process::ExitCode;

use clap::Parser;

use crate::app::warn;
use crate::config::{self, Config};
use crate::emulator::Size;
use args::{Cli, Command, Settings};

struct Failure {
    status: u8,
    message: String,
}

impl Failure {
    const GENERAL: u8 = 1;
    const USAGE: u8 = 2;
    const CANNOT_START: u8 = 127;

    fn new(status: u8, message: impl Display) -> Self {
        Self { status, message: message.to_string() }
    }
}

pub fn run() -> ExitCode {
    let Cli { settings, window, command } = Cli::parse();
    let outcome = match command {
        None => launch::run(&settings, window),
        Some(Command::Check(later)) => valid_config(&settings.followed_by(later)).map(|_| 0),
        Some(Command::Replay(mut args)) => {
            valid_config(&settings.followed_by(std::mem::take(&mut args.settings)))
                .and_then(|config| {
                    replay::run(&args, &config, size_or_default(args.size.or(window.size), &config))
                })
                .map(|()| 0)
        }
    };
    ExitCode::from(outcome.unwrap_or_else(|failure| {
        failure.message.lines().for_each(warn);
        failure.status
    }))
}

fn valid_config(settings: &Settings) -> Result<Config, Failure> {
    match config::load(settings.config.as_deref(), &settings.overrides) {
        (config, errors) if errors.is_empty() => Ok(config),
        (_, errors) => Err(Failure::new(Failure::GENERAL, errors.join("\n"))),
    }
}

fn size_or_default(given: Option<Size>, config: &Config) -> Size {
    given.unwrap_or(Size::new(config.window.columns, config.window.rows))
}

//! Arguments and subcommands.

mod args;
mod check;
mod host;
mod keys;
mod launch;
mod print;
mod replay;
mod ttest;

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;

use clap::Parser;

use crate::config::{Config, ConfigSource, Loaded};
use crate::diagnostics::warn;
use crate::emulator::Size;
use args::{Cli, Command};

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

    fn general(message: impl Display) -> Self {
        Self::new(Self::GENERAL, message)
    }
}

pub fn run() -> ExitCode {
    let Cli { settings, launch, command } = Cli::parse();
    let outcome = match command {
        None => launch::run(settings.source(&Default::default()), &launch),
        Some(Command::Check(args)) => {
            check::run(&ConfigSource { term: args.term, ..settings.source(&args.settings) }).map(|()| 0)
        }
        Some(Command::Ttest(args)) => ttest::run(settings.source(&args.settings), args.term),
        Some(Command::Config { format, .. }) => print::config(format),
        Some(Command::ShellIntegration(args)) => print::shell_integration(args.shell),
        Some(Command::Completions(args)) => print::completions(args.shell),
        Some(Command::Man(_)) => print::man_page(),
        Some(Command::Keys(args)) => keys::run(settings.source(&args.settings), args),
        Some(Command::Replay(args)) => valid(settings.source(&args.settings).load())
            .and_then(|Loaded { config, .. }| {
                replay::run(&args, &config, size_or_default(args.size.or(launch.size), &config))
            })
            .map(|()| 0),
    };
    ExitCode::from(outcome.unwrap_or_else(|failure| {
        failure.message.lines().for_each(warn);
        failure.status
    }))
}

fn valid(loaded: Loaded) -> Result<Loaded, Failure> {
    match loaded.errors() {
        errors if errors.is_empty() => Ok(loaded),
        errors => Err(Failure::general(errors.join("\n"))),
    }
}

/// A reader that has had enough, as `head` has, ends the command quietly.
fn print_lines(lines: impl IntoIterator<Item = String>) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    let printed = lines.into_iter().try_for_each(|line| writeln!(out, "{line}")).and_then(|()| out.flush());
    printed.map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Failure::new(0, ""),
        _ => Failure::general(format!("cannot print: {error}")),
    })
}

fn size_or_default(given: Option<Size>, config: &Config) -> Size {
    given.unwrap_or(Size::new(config.window.columns, config.window.rows))
}

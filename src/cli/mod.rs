//! Arguments and subcommands.

mod args;
mod check;
mod ctl;
mod explain;
mod gdb;
mod geometry;
mod handover;
mod host;
mod import;
mod keys;
mod launch;
mod print;
mod replay;
mod sessions;
mod spellings;
mod ttest;

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::config::{Config, ConfigSource, Loaded};
use crate::diagnostics::warn;
use crate::emulator::Size;
use args::{Cli, CliCommand, ConfigArgs};

/// How a command ends early: the message for standard error, and the status to exit with.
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
    handover::mend_process_name();
    match parse_arguments().and_then(run_command) {
        Ok(status) => ExitCode::from(status),
        Err(failure) => {
            for line in failure.message.lines() {
                warn(line);
            }
            ExitCode::from(failure.status)
        }
    }
}

/// The process ends here if the help is asked for, and for most mistakes.
fn parse_arguments() -> Result<Cli, Failure> {
    let words = spellings::respell(&Cli::command(), std::env::args_os().collect())
        .map_err(|error| Failure::new(Failure::USAGE, error))?;
    Cli::try_parse_from(&words).map_err(|error| {
        if !error.use_stderr()
            && let Some(unknown) = spellings::mistaken_for_help(&words)
        {
            return Failure::new(Failure::USAGE, unknown);
        }
        ctl::usage_failure(&error).unwrap_or_else(|| error.exit())
    })
}

/// Returns the status to exit with.
fn run_command(Cli { settings, launch, command }: Cli) -> Result<u8, Failure> {
    let Some(command) = command else {
        let source = settings.source(&ConfigArgs::default());
        return if launch::is_run_as_server() {
            launch::serve(source, &launch)
        } else {
            launch::run(source, &launch)
        };
    };
    match command {
        CliCommand::Attach(args) => launch::attach(
            settings.source(&args.settings),
            args.name.or(launch.session),
            &launch.client.and(args.client),
        ),
        CliCommand::Sessions { json, .. } => sessions::print(json),
        CliCommand::Ctl(args) => ctl::run(args, launch.session),
        CliCommand::Check(args) => {
            check::run(&ConfigSource { term: args.term, ..settings.source(&args.settings) })?;
            Ok(0)
        }
        CliCommand::Ttest(args) => ttest::run(settings.source(&args.settings), args.term),
        CliCommand::Config { format, .. } => print::config(format),
        CliCommand::Import(args) => import::run(args),
        CliCommand::Gdb { args } => Err(gdb::run(&args)),
        CliCommand::ShellIntegration(args) => print::shell_integration(args.shell),
        CliCommand::Completions(args) => print::completions(args.shell),
        CliCommand::Man(_) => print::man_page(),
        CliCommand::Keys(args) => keys::run(settings.source(&args.settings), args),
        CliCommand::Replay(args) => {
            let config = valid(settings.source(&args.settings).load())?.config;
            let size = size_or_default(args.size.or(launch.client.cells()), &config);
            replay::run(&args, &config, size)?;
            Ok(0)
        }
    }
}

/// Fails with every mistake in the config, if it has any.
fn valid(loaded: Loaded) -> Result<Loaded, Failure> {
    let errors = loaded.errors();
    if errors.is_empty() { Ok(loaded) } else { Err(Failure::general(errors.join("\n"))) }
}

/// If the reader has closed the pipe, as `head` does, the command ends quietly.
fn cannot_print(error: io::Error) -> Failure {
    match error.kind() {
        ErrorKind::BrokenPipe => Failure::new(0, ""),
        _ => Failure::general(format!("cannot print: {error}")),
    }
}

fn print_lines(lines: impl IntoIterator<Item = String>) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    for line in lines {
        writeln!(out, "{line}").map_err(cannot_print)?;
    }
    out.flush().map_err(cannot_print)
}

fn size_or_default(given: Option<Size>, config: &Config) -> Size {
    given.unwrap_or(Size::new(config.window.columns, config.window.rows))
}

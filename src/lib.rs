//! Keycap, a GPU-rendered terminal for Linux. docs/architecture.md is the map of the modules.

#[doc(hidden)]
pub mod bench;
mod cli;
mod config;
mod diagnostics;
mod emulator;
mod frame;
#[cfg(any(test, fuzzing))]
mod fuzz;
mod keys;
mod protocol;
mod pty;
mod session;
mod tty;
#[cfg(feature = "window")]
mod window;

/// Runs Keycap with this process's arguments, and returns the status to exit with.
pub fn run() -> std::process::ExitCode {
    diagnostics::start_log();
    cli::run()
}

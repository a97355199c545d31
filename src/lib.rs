//! Keycap, a GPU-rendered terminal for Linux. docs/architecture.md is the map of the modules.

mod app;
#[doc(hidden)]
pub mod bench;
mod cli;
mod config;
mod emulator;
#[cfg(any(test, fuzzing))]
mod fuzz;
mod keys;
mod pty;
mod tty;
#[cfg(feature = "window")]
mod window;

/// Runs Keycap with this process's arguments, and returns the status to exit with.
pub fn run() -> std::process::ExitCode {
    cli::run()
}

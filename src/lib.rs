//! Keycap, a GPU-rendered terminal for Linux. docs/architecture.md is the map of the modules.

#[doc(hidden)]
pub mod bench;
mod cli;
mod client;
mod config;
mod diagnostics;
mod emulator;
#[cfg(test)]
mod fixtures;
mod frame;
#[cfg(any(test, fuzzing))]
mod fuzz;
mod keys;
mod protocol;
mod pty;
mod server;
mod session;
mod sockets;
mod tty;
#[cfg(feature = "window")]
mod window;

/// Runs Keycap with this process's arguments, and returns the status to exit with.
///
/// A session's server is a fork of the calling process, so call this before starting any thread.
pub fn run() -> std::process::ExitCode {
    diagnostics::start_log();
    cli::run()
}

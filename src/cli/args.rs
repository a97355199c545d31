//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::config::Override;
use crate::emulator::Size;

/// A GPU-rendered terminal for Linux. With no subcommand, opens a window with your shell in it.
#[derive(Parser)]
#[command(name = "keycap", version)]
pub struct Cli {
    #[command(flatten)]
    pub settings: Settings,
    #[command(flatten)]
    pub window: WindowArgs,
    #[command(subcommand)]
    pub command: Option<Command>,
}

// Not clap's global arguments: of those, the ones after a subcommand replace the ones before it.
#[derive(Args, Default)]
pub struct Settings {
    /// Read this file instead of $XDG_CONFIG_HOME/keycap/keycap.toml
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Override one setting; VALUE is TOML, or a bare word
    #[arg(short = 'o', value_name = "KEY=VALUE")]
    pub overrides: Vec<Override>,
}

impl Settings {
    pub fn followed_by(mut self, later: Self) -> Self {
        self.overrides.extend(later.overrides);
        Self { config: later.config.or(self.config), overrides: self.overrides }
    }
}

#[derive(Args)]
pub struct WindowArgs {
    /// The size that the child sees
    #[arg(long, value_name = "COLSxROWS", value_parser = parse_size)]
    pub size: Option<Size>,
    /// The window's title, until a program sets one
    #[arg(long, default_value = "Keycap", allow_hyphen_values = true)]
    pub title: String,
    /// The window's class on X11, and its app id on Wayland
    #[arg(long, default_value = "keycap")]
    pub class: String,
    /// Start the child here instead of in the current directory
    #[arg(long, value_name = "DIR")]
    pub working_directory: Option<PathBuf>,
    /// Keep the window open after the child exits
    #[arg(long)]
    pub hold: bool,
    /// Run this instead of your shell; every later argument is the program's
    #[arg(short = 'e', value_name = "PROGRAM [ARG...]", num_args = 1.., allow_hyphen_values = true)]
    pub program: Vec<OsString>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Feed bytes to the emulator, with no pty or display, and print the screen
    Replay(ReplayArgs),
    /// Validate the config
    Check(Settings),
}

#[derive(Args)]
pub struct ReplayArgs {
    /// The bytes to feed, or - for standard input
    pub file: PathBuf,
    /// The size of the screen
    #[arg(long, value_name = "COLSxROWS", value_parser = parse_size)]
    pub size: Option<Size>,
    /// Print the history before the screen
    #[arg(long)]
    pub history: bool,
    /// Also draw the screen to this file, with the window's renderer
    #[arg(long, value_name = "FILE")]
    pub png: Option<PathBuf>,
    #[command(flatten)]
    pub settings: Settings,
}

fn parse_size(text: &str) -> Result<Size, String> {
    let side = |digits: &str| digits.parse().ok().filter(|side| (1..=Size::MAX_SIDE).contains(side));
    text.split_once(['x', 'X'])
        .and_then(|(cols, rows)| Some(Size::new(side(cols)?, side(rows)?)))
        .ok_or(format!("expected COLSxROWS such as 80x24, each from 1 to {}", Size::MAX_SIDE))
}

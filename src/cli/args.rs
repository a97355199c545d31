//! The command line.
//!
//! clap prints the doc comments here as the help, so the notes on these types are plain comments.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use super::ctl::CtlArgs;
use crate::config::{ConfigSource, Override};
use crate::emulator::Size;
use crate::keys::{Keymap, SessionName};

const AFTER_HELP: &str =
    "Inside Keycap, C-] x lists the actions and C-] ? the keys. keycap.toml(5) has the settings.";

/// A GPU-rendered terminal for Linux
///
/// With no subcommand, runs your shell in a window, or in the current terminal if there is no display.
#[derive(Parser)]
#[command(name = "keycap", version, after_help = AFTER_HELP)]
pub struct Cli {
    #[command(flatten)]
    pub settings: ConfigArgs,
    #[command(flatten)]
    pub launch: LaunchArgs,
    #[command(subcommand)]
    pub command: Option<CliCommand>,
}

// The arguments that say where the config comes from. They may come both before and after a subcommand.
// They are not clap's global arguments, since with those the later ones would replace the earlier.
#[derive(Args, Default)]
pub struct ConfigArgs {
    /// Read this file instead of $XDG_CONFIG_HOME/keycap/keycap.toml
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Override one setting; VALUE is TOML, or a bare word
    #[arg(short = 'o', value_name = "KEY=VALUE")]
    pub overrides: Vec<Override>,
}

impl ConfigArgs {
    /// Combines these arguments with the `later` ones, which came after the subcommand and win.
    pub fn source(&self, later: &Self) -> ConfigSource {
        let overrides = [&self.overrides[..], &later.overrides].concat();
        ConfigSource {
            path: later.config.clone().or(self.config.clone()),
            overrides,
            ..ConfigSource::default()
        }
    }
}

// The arguments for showing a session. Like the config's, they may come both before and after `attach`.
#[derive(Args, Clone, Default)]
pub struct ClientArgs {
    /// Run inside the current terminal
    #[arg(long)]
    pub tty: bool,
    /// The size that the child sees
    #[arg(long, value_name = "COLSxROWS", value_parser = parse_size)]
    pub size: Option<Size>,
    /// The window's title, until a program sets one
    #[arg(short = 'T', long, allow_hyphen_values = true)]
    pub title: Option<String>,
    /// The window's class on X11, and its app id on Wayland [default: keycap]
    #[arg(long)]
    pub class: Option<String>,
    /// Append each key's name to this file, one a line, after [keys.translate]
    #[arg(long, value_name = "FILE")]
    pub dribble: Option<PathBuf>,
}

impl ClientArgs {
    /// Combines these arguments with the `later` ones, which came after the subcommand and win.
    pub fn and(self, later: Self) -> Self {
        Self {
            tty: self.tty || later.tty,
            size: later.size.or(self.size),
            title: later.title.or(self.title),
            class: later.class.or(self.class),
            dribble: later.dribble.or(self.dribble),
        }
    }
}

// The arguments for running a child, which is what `keycap` does with no subcommand.
#[derive(Args)]
pub struct LaunchArgs {
    #[command(flatten)]
    pub client: ClientArgs,
    /// Attach to this session, starting it if need be; it outlives its window
    #[arg(long, value_name = "NAME")]
    pub session: Option<SessionName>,
    /// Start the session with no window, and return when it is ready
    #[arg(long, requires = "session")]
    pub detached: bool,
    /// Start the child here instead of in the current directory
    #[arg(long, value_name = "DIR")]
    pub working_directory: Option<PathBuf>,
    /// Keep the window open after the child exits
    #[arg(long)]
    pub hold: bool,
    /// Run this instead of your shell; every later argument is the program's
    #[arg(short = 'e', value_name = "PROGRAM [ARG...]", num_args = 1.., allow_hyphen_values = true, value_hint = ValueHint::CommandName)]
    pub program: Vec<OsString>,
}

#[derive(Subcommand)]
pub enum CliCommand {
    /// Show a running session, in a window or in the current terminal
    Attach(AttachArgs),
    /// List the running sessions
    Sessions {
        /// Print the list as JSON
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        settings: ConfigArgs,
    },
    /// Type into a session, wait for its output and read it, from a script
    Ctl(CtlArgs),
    /// Feed bytes to the emulator, with no pty or display, and print the screen
    Replay(ReplayArgs),
    /// Press keys, and see each stage and the result
    Keys(KeysArgs),
    /// Validate the config
    Check(CheckArgs),
    /// Exercise a terminal description, saying what should appear
    Ttest(TtestArgs),
    /// Print the default config with comments, or the options in another form
    Config {
        #[arg(long, value_enum, default_value_t = ConfigFormat::Toml)]
        format: ConfigFormat,
        #[command(flatten)]
        settings: ConfigArgs,
    },
    /// Run gdb with its source, breakpoints, stack and variables in view
    #[command(disable_help_flag = true)]
    Gdb {
        /// Every argument is gdb's
        #[arg(value_name = "GDB-ARG", allow_hyphen_values = true, trailing_var_arg = true)]
        args: Vec<OsString>,
    },
    /// Print the script with which a shell reports its directory and its prompts, or gdb its state
    ShellIntegration(IntegrationArgs),
    /// Print the completions of this command for a shell
    Completions(ShellArgs),
    /// Print the man page
    Man(ConfigArgs),
}

#[derive(Args)]
pub struct AttachArgs {
    /// The session; by default, the one that was last used
    pub name: Option<SessionName>,
    #[command(flatten)]
    pub client: ClientArgs,
    #[command(flatten)]
    pub settings: ConfigArgs,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ConfigFormat {
    /// A config file
    Toml,
    /// A JSON schema, for editors
    Schema,
    /// The reference page
    Markdown,
    /// The man page
    Man,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ShellName {
    Bash,
    Zsh,
    Fish,
}

#[derive(Args)]
pub struct ShellArgs {
    pub shell: ShellName,
    #[command(flatten)]
    pub settings: ConfigArgs,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum IntegratedProgram {
    Bash,
    Zsh,
    Fish,
    Gdb,
}

#[derive(Args)]
pub struct IntegrationArgs {
    pub shell: IntegratedProgram,
    #[command(flatten)]
    pub settings: ConfigArgs,
}

#[derive(Args)]
pub struct KeysArgs {
    /// Do the same for a written sequence, such as "C-x kp-1"
    #[arg(long, value_name = "KEYS", allow_hyphen_values = true)]
    pub explain: Option<String>,
    /// Turn bytes on standard input into key names, one a line, before any user table
    #[arg(long, conflicts_with = "explain")]
    pub decode: bool,
    /// The kind of terminal, instead of $TERM
    #[arg(long, value_name = "NAME")]
    pub term: Option<String>,
    /// The keymap to put over the global one, instead of char
    #[arg(long, value_name = "NAME", value_parser = parse_keymap)]
    pub keymap: Option<Keymap>,
    /// Take this program to be in the foreground
    #[arg(long, value_name = "NAME")]
    pub program: Option<String>,
    #[command(flatten)]
    pub settings: ConfigArgs,
}

#[derive(Args)]
pub struct TtestArgs {
    /// The kind of terminal, or a description file, instead of $TERM
    #[arg(long, value_name = "NAME|PATH")]
    pub term: Option<String>,
    #[command(flatten)]
    pub settings: ConfigArgs,
}

#[derive(Args)]
pub struct CheckArgs {
    /// Also list the bindings that this kind of terminal cannot send, or cannot tell apart
    #[arg(long, value_name = "NAME")]
    pub term: Option<String>,
    #[command(flatten)]
    pub settings: ConfigArgs,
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
    pub settings: ConfigArgs,
}

/// Why the value of an argument was refused. clap adds the argument's name and the value.
#[derive(Debug, thiserror::Error)]
enum ArgumentError {
    #[error("expected one of {}", Keymap::ALL.map(Keymap::name).join(", "))]
    UnknownKeymap,
    #[error("expected COLSxROWS such as 80x24, each from 1 to {}", Size::MAX_SIDE)]
    BadSize,
}

fn parse_keymap(text: &str) -> Result<Keymap, ArgumentError> {
    Keymap::ALL.into_iter().find(|keymap| keymap.name() == text).ok_or(ArgumentError::UnknownKeymap)
}

fn parse_size(text: &str) -> Result<Size, ArgumentError> {
    let side = |digits: &str| match digits.parse() {
        Ok(side @ 1..=Size::MAX_SIDE) => Ok(side),
        _ => Err(ArgumentError::BadSize),
    };
    let (cols, rows) = text.split_once(['x', 'X']).ok_or(ArgumentError::BadSize)?;
    Ok(Size::new(side(cols)?, side(rows)?))
}

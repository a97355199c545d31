//! The command line.
//!
//! clap prints the doc comments here as the help, so the notes on these types are plain comments.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use super::ctl::CtlArgs;
use super::geometry::{Geometry, parse_size};
use crate::config::{ConfigSource, Override};
use crate::emulator::Size;
use crate::keys::{Keymap, SessionName};

const AFTER_HELP: &str = "\
As in xterm, these also work with one dash: -title, -class, -name, -geometry, -hold, -maximized and -fullscreen.

Inside Keycap, C-] x lists the actions and C-] ? the keys. keycap.toml(5) has the settings.";

/// A GPU-rendered terminal for Linux
///
/// With no subcommand, runs your shell in a window, or in the current terminal if there is no display.
#[derive(Parser)]
#[command(name = "keycap", version, after_help = AFTER_HELP, args_override_self = true)]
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
    /// Open the window in a running Keycap, if one was started with this flag
    #[arg(long)]
    pub single_instance: bool,
    /// The size that the child sees
    #[arg(long, value_name = "COLSxROWS", value_parser = parse_size)]
    pub size: Option<Size>,
    /// The size, and on X11 the position in pixels; -X and -Y count from the right and the bottom
    #[arg(short = 'g', long, value_name = "COLSxROWS+X+Y", allow_hyphen_values = true)]
    pub geometry: Option<Geometry>,
    /// Open the window maximized
    #[arg(long, alias = "maximize")]
    pub maximized: bool,
    /// Open the window in full screen
    #[arg(long, alias = "full-screen")]
    pub fullscreen: bool,
    /// The window's title, until a program sets one
    #[arg(short = 'T', visible_short_alias = 't', long, allow_hyphen_values = true)]
    pub title: Option<String>,
    /// The window's class on X11, and its app id on Wayland; --app-id is the same [default: keycap]
    #[arg(long, visible_alias = "app-id", value_name = "CLASS[,INSTANCE]")]
    pub class: Option<String>,
    /// The window's instance name on X11 [default: the class]
    #[arg(long = "name", value_name = "INSTANCE")]
    pub instance: Option<String>,
    /// Append each key's name to this file, one a line, after [keys.translate]
    #[arg(long, value_name = "FILE")]
    pub dribble: Option<PathBuf>,
}

impl ClientArgs {
    /// Combines these arguments with the `later` ones, which came after the subcommand and win.
    pub fn and(self, later: Self) -> Self {
        Self {
            tty: self.tty || later.tty,
            single_instance: self.single_instance || later.single_instance,
            size: later.cells().or(self.cells()),
            geometry: later.geometry.or(self.geometry),
            maximized: self.maximized || later.maximized,
            fullscreen: self.fullscreen || later.fullscreen,
            title: later.title.or(self.title),
            class: later.class.or(self.class),
            instance: later.instance.or(self.instance),
            dribble: later.dribble.or(self.dribble),
        }
    }

    /// The size that `--size` or `--geometry` asks for.
    pub fn cells(&self) -> Option<Size> {
        self.size.or(self.geometry.and_then(|geometry| geometry.size))
    }

    /// The window's class and its instance name. Alacritty's `--class` has both.
    pub fn class_and_instance(&self) -> (Option<&str>, Option<&str>) {
        match self.class.as_deref().and_then(|both| both.split_once(',')) {
            Some((class, instance)) => (Some(class), self.instance.as_deref().or(Some(instance))),
            None => (self.class.as_deref(), self.instance.as_deref()),
        }
    }

    /// The setting that `--maximized` or `--fullscreen` stands for.
    pub fn window_state(&self) -> Option<Override> {
        let state = match (self.fullscreen, self.maximized) {
            (true, _) => "fullscreen",
            (false, true) => "maximized",
            (false, false) => return None,
        };
        format!("window.state={state}").parse().ok()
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
    #[arg(long, aliases = ["directory", "workdir", "cwd"], value_name = "DIR")]
    pub working_directory: Option<PathBuf>,
    /// Keep the window open after the child exits
    #[arg(long, alias = "noclose")]
    pub hold: bool,
    // These ask other terminals for what Keycap always does.
    #[arg(long = "wait", aliases = ["window", "disable-factory", "disable-server", "hide-menubar", "nofork"], hide = true)]
    _as_always: bool,
    /// Run this instead of your shell, as -x, --command and -- also do; every later argument is the program's
    #[arg(short = 'e', visible_short_alias = 'x', long = "command", value_name = "PROGRAM [ARG...]", num_args = 1.., allow_hyphen_values = true, value_hint = ValueHint::CommandName)]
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
    /// Print another terminal's config as Keycap's, and name what could not be carried over
    Import(ImportArgs),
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
pub struct ImportArgs {
    /// alacritty, kitty, ghostty, foot or xresources; by default, the one that FILE looks like
    #[arg(value_hint = ValueHint::FilePath)]
    pub terminal: Option<OsString>,
    /// The config; by default, the one that the terminal reads
    pub file: Option<PathBuf>,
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
}

fn parse_keymap(text: &str) -> Result<Keymap, ArgumentError> {
    Keymap::ALL.into_iter().find(|keymap| keymap.name() == text).ok_or(ArgumentError::UnknownKeymap)
}

//! The variables that describe the terminal or the launcher that started Keycap. A child that had them would
//! take itself to be there, and send escapes or commands that are meant for another program.

use std::ffi::{OsStr, OsString};

/// A name that ends in `*` stands for all that start alike. What users set to configure another terminal, such
/// as `KITTY_CONFIG_DIRECTORY` or `TMUX_TMPDIR`, is not among these.
#[rustfmt::skip]
const STALE: &[&str] = &[
    "COLUMNS", "LINES", "TERMCAP", "COLORFGBG", "WINDOWID", "TERM_SESSION_ID", "TERMINAL_NAME", "TERMINAL_VERSION_*",
    "DESKTOP_STARTUP_ID", "XDG_ACTIVATION_TOKEN",
    "TMUX", "TMUX_PANE", "STY", "WINDOW", "ZELLIJ", "ZELLIJ_PANE_ID", "ZELLIJ_SESSION_NAME",
    "ALACRITTY_LOG", "ALACRITTY_SOCKET", "ALACRITTY_WINDOW_ID",
    "KITTY_INSTALLATION_DIR", "KITTY_LISTEN_ON", "KITTY_PID", "KITTY_PUBLIC_KEY", "KITTY_SHELL_INTEGRATION",
    "KITTY_WINDOW_ID",
    "GHOSTTY_BIN_DIR", "GHOSTTY_RESOURCES_DIR", "GHOSTTY_SHELL_*",
    "WEZTERM_EXECUTABLE*", "WEZTERM_PANE", "WEZTERM_UNIX_SOCKET",
    "VTE_VERSION", "GNOME_TERMINAL_*", "PTYXIS_*", "TILIX_ID", "TERMINATOR_*", "GUAKE_TAB_UUID",
    "KONSOLE_*", "SHELL_SESSION_ID", "XTERM_*", "TERMINOLOGY", "MLTERM",
    "ITERM_*", "LC_TERMINAL", "LC_TERMINAL_VERSION", "WT_SESSION", "WT_PROFILE_ID",
    "INSIDE_EMACS", "EMACS_VTERM_PATH", "NVIM", "VIM_TERMINAL", "TERMINAL_EMULATOR", "VSCODE_INJECTION",
    "VSCODE_SHELL_INTEGRATION",
];

fn is_stale(name: &OsStr) -> bool {
    let matches = |pattern: &&str| match pattern.strip_suffix('*') {
        Some(start) => name.as_encoded_bytes().starts_with(start.as_bytes()),
        None => name == *pattern,
    };
    STALE.iter().any(matches)
}

/// The names of those that this process has.
pub fn stale_variables() -> Vec<OsString> {
    let is_kittys = std::env::var_os("KITTY_PID").is_some();
    let mut names = Vec::new();
    for (name, value) in std::env::vars_os() {
        // kitty points this at a folder that holds only its own entry.
        let is_kittys_terminfo = is_kittys && name == "TERMINFO" && value.to_string_lossy().contains("kitty");
        if is_stale(&name) || is_kittys_terminfo {
            names.push(name);
        }
    }
    names
}

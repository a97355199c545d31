//! The terminals that are compared, and their command lines.

use std::path::PathBuf;

use crate::loads::{COLS, ROWS};

const FONT: &str = "DejaVu Sans Mono";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terminal {
    Keycap,
    /// With ten times the cells.
    LargeKeycap,
    /// These two are so small that it costs little to present the whole window.
    SmallKeycap,
    SmallFoot,
    /// A window on a session that has a million lines of history, and one on a session that has none.
    FullSession,
    EmptySession,
    /// The program is in the left half, and the right half has a flood or is full of text.
    BesideFlood,
    BesideText,
    /// The program is in a tab, and another that is hidden has a flood or nothing.
    HiddenFlood,
    HiddenIdle,
    /// The program is in the top left of twenty by five panes.
    HundredPanes,
    /// Its windows share one process.
    SingleInstance,
    /// The build that `KEYCAP_BEFORE` names.
    Before,
    Alacritty,
    Foot,
    Xterm,
    /// These four are on a pty whose output is thrown away.
    BeforeTty,
    KeycapTty,
    Tmux,
    BarePty,
}

const FLOOD: &str = "sh -c 'while :; do cat text.load; done'";
const HUNDRED_PANES: &str = r#"
    open() { ctl --pane $1 split $2 --keep-focus -e sleep 999; ctl --pane 0 action balance-panes; }
    for column in $(seq 19); do open 0 right; done
    for column in $(seq 0 19); do for row in $(seq 4); do open $column down; done; done"#;

impl Terminal {
    /// The commands that open the other panes, before the program starts.
    fn other_panes(self) -> Option<String> {
        Some(match self {
            Self::BesideFlood => format!("ctl split right --keep-focus -e {FLOOD}"),
            Self::BesideText => {
                "ctl split right --keep-focus -e sh -c 'head -n 99 text.load; exec cat'".into()
            }
            Self::HiddenFlood => format!("ctl new-tab --keep-focus -e {FLOOD}"),
            Self::HiddenIdle => "ctl new-tab --keep-focus -e cat".into(),
            Self::HundredPanes => HUNDRED_PANES.into(),
            _ => return None,
        })
    }

    pub fn has_tab_bar(self) -> bool {
        matches!(self, Self::HiddenFlood | Self::HiddenIdle)
    }

    /// The terminal's executable, or what to do about its absence.
    pub fn binary(self) -> Result<String, String> {
        let (variable, default) = match self {
            Self::Before | Self::BeforeTty => ("KEYCAP_BEFORE", None),
            Self::Alacritty => ("ALACRITTY", Some("alacritty")),
            Self::Foot | Self::SmallFoot => ("FOOT", Some("foot")),
            Self::Xterm => ("XTERM", Some("xterm")),
            Self::Tmux => return find_program("tmux"),
            Self::BarePty => return find_program("env"),
            _ => ("KEYCAP", Some(env!("CARGO_BIN_EXE_keycap"))),
        };
        let chosen = std::env::var(variable).ok();
        let name = chosen.as_deref().or(default).ok_or(format!("{variable} names no build"))?;
        find_program(name).map_err(|error| format!("{error}; set {variable} to its path"))
    }

    fn grid(self) -> String {
        match self {
            Self::LargeKeycap => "400x120".into(),
            Self::SmallKeycap | Self::SmallFoot => "20x5".into(),
            _ => format!("{COLS}x{ROWS}"),
        }
    }

    /// What goes before the program.
    pub fn words(self, history: usize) -> Vec<String> {
        let binary = self.binary().unwrap();
        let keycap =
            format!("{binary}|--config|/dev/null|-o|font.family=\"{FONT}\"|-o|scrollback.lines={history}");
        let grid = self.grid();
        let line = match self {
            Self::Keycap | Self::LargeKeycap | Self::SmallKeycap | Self::Before => {
                format!("{keycap}|--size|{grid}|-e")
            }
            Self::BesideFlood
            | Self::BesideText
            | Self::HiddenFlood
            | Self::HiddenIdle
            | Self::HundredPanes => {
                let others = self.other_panes().unwrap_or_default();
                let script =
                    format!("set -e; ctl() {{ \"$0\" ctl \"$@\" >/dev/null; }}; {others}; exec \"$@\"");
                format!("{keycap}|--size|{grid}|-e|sh|-c|{script}|{binary}")
            }
            Self::FullSession | Self::EmptySession => {
                format!("{keycap}|-o|window.columns={COLS}|-o|window.rows={ROWS}|--session|bench")
            }
            Self::SingleInstance => format!("{keycap}|--single-instance|--size|{grid}|-e"),
            Self::KeycapTty | Self::BeforeTty => format!("{keycap}|--tty|-e"),
            Self::Alacritty => format!(
                "{binary}|--config-file|/dev/null|-o|font.normal.family=\"{FONT}\"|-o|font.size=11|\
                 -o|scrolling.history={history}|-o|window.dimensions.columns={COLS}|\
                 -o|window.dimensions.lines={ROWS}|-e"
            ),
            // With `dpi-aware` off, foot sizes its font for 96 dots an inch, as the others do.
            Self::Foot | Self::SmallFoot => format!(
                "{binary}|--config=/dev/null|--font={FONT}:size=11|-o|dpi-aware=no|\
                 -o|scrollback.lines={history}|--window-size-chars={grid}|--term=xterm-256color"
            ),
            Self::Xterm => format!("{binary}|-fa|{FONT}|-fs|11|-sl|{history}|-geometry|{grid}|-e"),
            Self::Tmux => format!("{binary}|-u|-S|tmux|-f|/dev/null|new-session"),
            Self::BarePty => binary,
        };
        line.split('|').map(str::to_owned).collect()
    }
}

/// Looks for a program as a shell does. The path is absolute, since the terminals start in another folder.
pub fn find_program(name: &str) -> Result<String, String> {
    let candidates: Vec<PathBuf> = if name.contains('/') {
        vec![name.into()]
    } else {
        let folders = std::env::var_os("PATH").unwrap_or_default();
        std::env::split_paths(&folders).map(|folder| folder.join(name)).collect()
    };
    let path = candidates.iter().find(|path| path.is_file()).ok_or(format!("cannot find {name}"))?;
    Ok(std::path::absolute(path).unwrap().display().to_string())
}

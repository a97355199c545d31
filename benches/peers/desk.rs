//! A private X server, and the terminals on it.

use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use portable_pty::{CommandBuilder, PtySize};
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{self, ConfigureWindowAux, ConnectionExt, ImageFormat, InputFocus, MapState};
use x11rb::protocol::xtest::ConnectionExt as _;

use crate::child::QUERY;
use crate::loads::{COLS, ROWS};
use crate::waiting::{Process, XConnection, connect_to_xvfb, end_servers, servers_under, wait_for};

const KEYCAP: &str = env!("CARGO_BIN_EXE_keycap");
const FONT: &str = "\"DejaVu Sans Mono\"";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terminal {
    Keycap,
    /// With ten times the cells.
    LargeKeycap,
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
    /// The build that `KEYCAP_BEFORE` names.
    Before,
    Alacritty,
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

    /// What goes before the program.
    fn words(self, history: usize) -> Vec<String> {
        let binary = match self {
            Self::Before | Self::BeforeTty => {
                std::env::var("KEYCAP_BEFORE").expect("KEYCAP_BEFORE names no build")
            }
            _ => KEYCAP.into(),
        };
        let keycap =
            format!("{binary}|--config|/dev/null|-o|font.family={FONT}|-o|scrollback.lines={history}");
        let line = match self {
            Self::Keycap | Self::Before => format!("{keycap}|--size|{COLS}x{ROWS}|-e"),
            Self::BesideFlood
            | Self::BesideText
            | Self::HiddenFlood
            | Self::HiddenIdle
            | Self::HundredPanes => {
                let others = self.other_panes().unwrap_or_default();
                let script =
                    format!("set -e; ctl() {{ \"$0\" ctl \"$@\" >/dev/null; }}; {others}; exec \"$@\"");
                format!("{keycap}|--size|{COLS}x{ROWS}|-e|sh|-c|{script}|{binary}")
            }
            Self::FullSession | Self::EmptySession => {
                format!("{keycap}|-o|window.columns={COLS}|-o|window.rows={ROWS}|--session|bench")
            }
            Self::LargeKeycap => format!("{keycap}|--size|400x120|-e"),
            Self::KeycapTty | Self::BeforeTty => format!("{keycap}|--tty|-e"),
            Self::Alacritty => format!(
                "{}|--config-file|/dev/null|-o|font.normal.family={FONT}|-o|font.size=11|-o|scrolling.history={history}|\
                 -o|window.dimensions.columns={COLS}|-o|window.dimensions.lines={ROWS}|-e",
                std::env::var("ALACRITTY").unwrap_or("alacritty".into())
            ),
            Self::Tmux => "tmux|-u|-S|tmux|-f|/dev/null|new-session".into(),
            Self::BarePty => "env".into(),
        };
        line.split('|').map(str::to_owned).collect()
    }
}

pub struct Desk {
    x: XConnection,
    display: String,
    folder: tempfile::TempDir,
    _server: Process,
}

/// Returns the milliseconds from `began`.
#[track_caller]
pub fn until(began: Instant, mut condition: impl FnMut() -> bool) -> f64 {
    while !condition() {
        assert!(began.elapsed() < Duration::from_secs(120), "the terminal does not answer");
        std::thread::sleep(Duration::from_micros(200).max(began.elapsed() / 200));
    }
    began.elapsed().as_secs_f64() * 1e3
}

impl Desk {
    pub fn new() -> Self {
        let args = "-displayfd 1 -screen 0 3700x2200x24 -dpi 96 -nolisten tcp -noreset".split(' ');
        let mut server = Process::spawn(Command::new("Xvfb").args(args).stdout(Stdio::piped()));
        let (x, display) = connect_to_xvfb(&mut server);
        Self { x, display, folder: tempfile::tempdir().unwrap(), _server: server }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn open(&self, terminal: Terminal, history: usize, program: &[&str]) -> Process {
        until(Instant::now(), || self.window().is_none() && self.servers_have_ended(terminal));
        let _ = std::fs::remove_file(self.path("done"));
        let words = terminal.words(history);
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).args(program).current_dir(self.path("")).env_remove("WAYLAND_DISPLAY");
        command
            .envs([("DISPLAY", &*self.display), ("WINIT_X11_SCALE_FACTOR", "1")])
            .env("XDG_RUNTIME_DIR", self.path(""));
        Process::spawn(command.env("KEYCAP_SOCKET_DIR", self.path("sockets")).stderr(Stdio::null()))
    }

    /// A server outlives its window by a moment, and would count towards the next. One of the measures
    /// attaches.
    fn servers_have_ended(&self, next: Terminal) -> bool {
        matches!(next, Terminal::FullSession | Terminal::EmptySession)
            || servers_under(&self.path("")).is_empty()
    }

    /// A terminal's own process, and its server if it has one.
    pub fn processes(&self, terminal: &Process) -> Vec<u32> {
        [vec![terminal.id()], servers_under(&self.path(""))].concat()
    }

    pub fn end_sessions(&self) {
        end_servers(&self.path(""));
    }

    /// Until the program ends.
    pub fn run_on_pty(&self, terminal: Terminal, program: &[&str]) {
        let size = PtySize { cols: COLS as u16, rows: ROWS as u16, ..PtySize::default() };
        let pty = portable_pty::native_pty_system().openpty(size).unwrap();
        let mut command =
            CommandBuilder::from_argv(terminal.words(10_000).into_iter().map(Into::into).collect());
        command.args(program);
        command.cwd(self.path(""));
        command.env_remove("TMUX");
        command.env("KEYCAP_SOCKET_DIR", self.path("sockets"));
        [("TERM", "xterm-256color"), ("LANG", "C.UTF-8")]
            .into_iter()
            .for_each(|(name, value)| command.env(name, value));
        let mut child = pty.slave.spawn_command(command).unwrap();
        drop(pty.slave);
        let mut reader = pty.master.try_clone_reader().unwrap();
        let mut writer = pty.master.take_writer().unwrap();
        wait_for(&format!("the program in {terminal:?} to end"), move || {
            let mut buffer = vec![0; 64 << 10];
            let mut tail = Vec::<u8>::new();
            while let Ok(length @ 1..) = reader.read(&mut buffer) {
                tail.extend(&buffer[length.saturating_sub(QUERY.len())..length]);
                tail.drain(..tail.len().saturating_sub(QUERY.len()));
                if tail == QUERY {
                    writer.write_all(b"\x1b[1;1R").unwrap();
                }
            }
            child.wait().unwrap();
        });
    }

    fn window(&self) -> Option<u32> {
        let is_shown = |&id: &u32| {
            self.x
                .get_window_attributes(id)
                .unwrap()
                .reply()
                .is_ok_and(|it| it.map_state == MapState::VIEWABLE)
        };
        self.x.query_tree(self.root()).unwrap().reply().unwrap().children.into_iter().find(is_shown)
    }

    fn root(&self) -> u32 {
        self.x.setup().roots[0].root
    }

    pub fn focus(&self) {
        self.x
            .set_input_focus(InputFocus::NONE, self.window().unwrap(), x11rb::CURRENT_TIME)
            .unwrap()
            .check()
            .unwrap();
        std::thread::sleep(Duration::from_millis(300));
    }

    pub fn set_width(&self, pixels: u32) {
        self.x
            .configure_window(self.window().unwrap(), &ConfigureWindowAux::new().width(pixels))
            .unwrap()
            .check()
            .unwrap();
    }

    /// Blue, green, red and a spare byte for each.
    pub fn pixels(&self, (x, y): (i16, i16), (width, height): (u16, u16)) -> Vec<u8> {
        self.x
            .get_image(ImageFormat::Z_PIXMAP, self.root(), x, y, width, height, !0)
            .unwrap()
            .reply()
            .unwrap()
            .data
    }

    /// Presses the keys with these codes together, and releases them.
    pub fn press(&self, chord: &[u8]) {
        let presses = chord.iter().map(|code| (xproto::KEY_PRESS_EVENT, *code));
        for (kind, code) in presses.chain(chord.iter().rev().map(|code| (xproto::KEY_RELEASE_EVENT, *code))) {
            self.x.xtest_fake_input(kind, code, x11rb::CURRENT_TIME, self.root(), 0, 0, 0).unwrap();
        }
        self.x.flush().unwrap();
    }
}

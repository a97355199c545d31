//! A private display, and the terminals on it.

use std::fs::File;
use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use portable_pty::{CommandBuilder, PtySize};
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{self, ConfigureWindowAux, ConnectionExt, ImageFormat, InputFocus, MapState};
use x11rb::protocol::xtest::ConnectionExt as _;

use crate::child::QUERY;
use crate::loads::{self, COLS, ROWS};
use crate::sway::Sway;
use crate::terminal::Terminal;
use crate::waiting::{Process, XConnection, connect_to_xvfb, end_servers, servers_under, wait_for};

/// The width and height of a part of the screen that has room for one window.
const SLOT: (i16, i16) = (1200, 800);
const SLOTS_ACROSS: i16 = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Display {
    X11,
    /// sway is shown on the X server, so keys and pixels are reached in the same way.
    Wayland,
}

#[derive(Clone, Copy)]
pub struct Window {
    /// The X server's id, or sway's.
    id: u32,
    /// The top left corner on the screen.
    pub origin: (i16, i16),
}

pub struct Desk {
    x: XConnection,
    display: String,
    sway: Option<Sway>,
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
    pub fn new(kind: Display) -> Self {
        let args = "-displayfd 1 -screen 0 3700x2200x24 -dpi 96 -nolisten tcp -noreset".split(' ');
        let mut server = Process::spawn(Command::new("Xvfb").args(args).stdout(Stdio::piped()));
        let (x, display) = connect_to_xvfb(&mut server);
        let sway = (kind == Display::Wayland).then(|| Sway::start(&display, (2 * SLOT.0, SLOT.1)));
        let desk = Self { x, display, sway, folder: tempfile::tempdir().unwrap(), _server: server };
        if desk.sway.is_some() {
            until(Instant::now(), || !desk.x_windows().is_empty());
            desk.focus_x_window(desk.x_windows()[0]);
        }
        for (name, load) in loads::all() {
            std::fs::write(desk.path(&format!("{name}.load")), load).unwrap();
        }
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Starts a terminal that has the desk to itself.
    pub fn open(&self, terminal: Terminal, history: usize, program: &[&str]) -> Process {
        self.wait_until_empty();
        self.launch(terminal, history, program)
    }

    /// A server outlives its window by a moment, and would count towards the next.
    pub fn wait_until_empty(&self) {
        self.wait_for_windows_to_close();
        until(Instant::now(), || servers_under(&self.path("")).is_empty());
    }

    pub fn wait_for_windows_to_close(&self) {
        until(Instant::now(), || self.window_ids().is_empty());
    }

    /// Starts a terminal at once. Its window opens at the top left of the screen.
    pub fn launch(&self, terminal: Terminal, history: usize, program: &[&str]) -> Process {
        let _ = std::fs::remove_file(self.path("done"));
        let words = terminal.words(history);
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).args(program).current_dir(self.path(""));
        match &self.sway {
            Some(sway) => command.env_remove("DISPLAY").env("WAYLAND_DISPLAY", sway.display()),
            None => command.env_remove("WAYLAND_DISPLAY").env("DISPLAY", &self.display),
        };
        command.envs([("LC_ALL", "C.UTF-8"), ("WINIT_X11_SCALE_FACTOR", "1")]);
        command.env("XDG_RUNTIME_DIR", self.path("")).env("KEYCAP_SOCKET_DIR", self.path("sockets"));
        Process::spawn(command.stderr(File::create(self.path("stderr")).unwrap()))
    }

    /// As [`until`], but it fails with the terminal's own message if the terminal ends first.
    #[track_caller]
    pub fn watch(&self, terminal: &mut Process, began: Instant, condition: impl Fn() -> bool) -> f64 {
        until(began, || {
            let has_ended = terminal.child.try_wait().unwrap().is_some();
            let is_met = condition();
            if has_ended && !is_met {
                panic!("the terminal has ended: {}", std::fs::read_to_string(self.path("stderr")).unwrap());
            }
            is_met
        })
    }

    /// The terminals' own processes, and their servers if they have any.
    pub fn processes<'a>(&self, terminals: impl IntoIterator<Item = &'a Process>) -> Vec<u32> {
        terminals.into_iter().map(Process::id).chain(servers_under(&self.path(""))).collect()
    }

    pub fn end_sessions(&self) {
        end_servers(&self.path(""));
    }

    /// Until the program ends.
    pub fn run_on_pty(&self, terminal: Terminal, program: &[&str]) {
        let _ = std::fs::remove_file(self.path("done"));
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

    fn x_windows(&self) -> Vec<u32> {
        let is_shown = |&id: &u32| {
            self.x
                .get_window_attributes(id)
                .unwrap()
                .reply()
                .is_ok_and(|it| it.map_state == MapState::VIEWABLE)
        };
        self.x
            .query_tree(self.root())
            .unwrap()
            .reply()
            .unwrap()
            .children
            .into_iter()
            .filter(is_shown)
            .collect()
    }

    fn root(&self) -> u32 {
        self.x.setup().roots[0].root
    }

    /// From the lowest to the highest.
    fn window_ids(&self) -> Vec<u32> {
        self.sway.as_ref().map_or_else(|| self.x_windows(), Sway::windows)
    }

    /// The window that has just opened.
    pub fn newest_window(&self) -> Window {
        Window { id: *self.window_ids().last().expect("no window is open"), origin: (0, 0) }
    }

    /// Moves the window that has just opened. The next one opens in slot 0, and sway shows only two slots.
    pub fn move_to_slot(&self, slot: i16) -> Window {
        let id = self.newest_window().id;
        let (x, y) = (slot % SLOTS_ACROSS * SLOT.0, slot / SLOTS_ACROSS * SLOT.1);
        match &self.sway {
            Some(sway) => sway.command(id, &format!("move position {x} {y}")),
            None => self.configure(id, ConfigureWindowAux::new().x(i32::from(x)).y(i32::from(y))),
        }
        Window { id, origin: (x, y) }
    }

    pub fn focus(&self, window: Window) {
        match &self.sway {
            Some(sway) => sway.command(window.id, "focus"),
            None => self.focus_x_window(window.id),
        }
    }

    fn focus_x_window(&self, id: u32) {
        self.x.set_input_focus(InputFocus::NONE, id, x11rb::CURRENT_TIME).unwrap().check().unwrap();
    }

    /// This works only on X11.
    pub fn set_width(&self, window: Window, pixels: u32) {
        self.configure(window.id, ConfigureWindowAux::new().width(pixels));
    }

    fn configure(&self, id: u32, change: ConfigureWindowAux) {
        self.x.configure_window(id, &change).unwrap().check().unwrap();
    }

    /// The number of pixels in the window. This works only on X11.
    pub fn area(&self, window: Window) -> u32 {
        let geometry = self.x.get_geometry(window.id).unwrap().reply().unwrap();
        u32::from(geometry.width) * u32::from(geometry.height)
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

//! Either front end behind one interface, so that a test runs in both.

use super::{Desk, Host, Sandbox, Window, eventually};

pub enum Front<'a> {
    Window(Window<'a>),
    Tty(Host<'a>),
}

impl Front<'_> {
    /// Runs the test with `script` in a window and then in a tty, each of 80 by 24 in a new home.
    pub fn each(
        args: &[&str],
        prepare: impl Fn(&Sandbox),
        script: &str,
        test: impl Fn(&mut Front, &Sandbox),
    ) {
        let desk = Desk::new();
        prepare(&desk);
        test(&mut Front::Window(desk.open(args, script)), &desk);
        let sandbox = Sandbox::new();
        prepare(&sandbox);
        test(&mut Front::Tty(Host::open(&sandbox, "xterm-256color", args, script)), &sandbox);
    }

    /// Control characters are chords, and ESC makes the next key one with Alt.
    pub fn press(&self, text: &str) {
        let window = match self {
            Self::Window(window) => window,
            Self::Tty(host) => return host.send(text),
        };
        let key = |ch: char| match ch {
            '\x1b' => "alt+".into(),
            '\r' => "Return ".into(),
            '\x7f' => "BackSpace ".into(),
            ..' ' => format!("ctrl+{:#x} ", (ch as u8 + b'@').to_ascii_lowercase()),
            _ => format!("{:#x} ", ch as u32),
        };
        window.desk.press(&format!("--delay 2 {}", text.chars().map(key).collect::<String>()));
    }

    /// A window gets the keysym, and a tty the bytes.
    pub fn press_key(&self, keysym: &str, bytes: &str) {
        match self {
            Self::Window(window) => window.desk.press(keysym),
            Self::Tty(host) => host.send(bytes),
        }
    }

    /// Presses one of F2 to F9.
    pub fn press_function_key(&self, number: usize) {
        let ends = ["OQ", "OR", "OS", "[15~", "[17~", "[18~", "[19~", "[20~"];
        self.press_key(&format!("F{number}"), &format!("\x1b{}", ends[number - 2]));
    }

    pub fn click(&self, col: u32, row: u32) {
        self.drag(1, (col, row), (col, row));
    }

    pub fn screen(&self) -> String {
        match self {
            Self::Window(window) => window.read_text(),
            Self::Tty(host) => host.screen(),
        }
    }

    #[track_caller]
    pub fn see(&self, text: &str) -> String {
        super::see(|| self.screen(), text)
    }

    #[track_caller]
    pub fn see_no(&self, text: &str) -> String {
        eventually(|| match self.screen() {
            screen if screen.contains(text) => Err(format!("{text:?} is still in\n{screen}")),
            screen => Ok(screen),
        })
    }

    #[track_caller]
    pub fn expect_clipboard(&self, text: &str) {
        use base64::Engine;
        match self {
            Self::Window(window) => super::eventually_eq(|| window.desk.selection("clipboard"), text),
            Self::Tty(host) => host.expect_output(&format!(
                "]52;c;{}\x07",
                base64::engine::general_purpose::STANDARD.encode(text)
            )),
        }
    }

    pub fn control_click(&self, col: u32, row: u32) {
        match self {
            Self::Window(window) => window.point(col, row, "keydown ctrl click 1 keyup ctrl"),
            Self::Tty(host) => host.send(format!("\x1b[<16;{0};{1}M\x1b[<16;{0};{1}m", col + 1, row + 1)),
        }
    }

    /// Presses a button, which X numbers from 1, at one cell and releases it at another.
    pub fn drag(&self, button: u32, from: (u32, u32), to: (u32, u32)) {
        match self {
            Self::Window(window) => {
                window.point(from.0, from.1, &format!("mousedown {button}"));
                window.point(to.0, to.1, &format!("mouseup {button}"));
            }
            Self::Tty(host) => {
                let report = |code: u32, (col, row): (u32, u32), end| {
                    format!("\x1b[<{code};{};{}{end}", col + 1, row + 1)
                };
                let code = button - 1;
                host.send(
                    [report(code, from, 'M'), report(code + 32, to, 'M'), report(code, to, 'm')].concat(),
                );
            }
        }
    }

    pub fn process(&mut self) -> &mut super::Process {
        match self {
            Self::Window(window) => &mut window.process,
            Self::Tty(host) => &mut host.process,
        }
    }
}

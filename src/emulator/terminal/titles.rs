//! The window's title and its icon's name, which is kept and not shown.

use super::Terminal;
use crate::emulator::Permissions;
use crate::emulator::encoding::{from_hex, to_hex};

const MAX_TITLE_CHARS: usize = 1024;
/// As deep as xterm's.
const MAX_TITLE_STACK: usize = 10;

#[derive(Clone, Default)]
struct TitlePair {
    icon: String,
    window: String,
}

#[derive(Default)]
pub struct Titles {
    names: TitlePair,
    stack: Vec<TitlePair>,
    set_in_hex: bool,
    reported_in_hex: bool,
}

impl Titles {
    /// Numbered as in XTSMTITLE. Its other two choose UTF-8, which is always used.
    pub fn set_mode(&mut self, mode: u16, on: bool) {
        match mode {
            0 => self.set_in_hex = on,
            1 => self.reported_in_hex = on,
            _ => {}
        }
    }
}

impl Terminal {
    /// `which` is 0 for both, 1 for the icon and 2 for the window.
    pub(super) fn set_title(&mut self, which: usize, text: &str) {
        let decoded = self.titles.set_in_hex.then(|| from_hex(text.as_bytes())).flatten();
        let text = decoded.as_ref().map_or(text.into(), |bytes| String::from_utf8_lossy(bytes));
        let name: String = text.chars().filter(|ch| !ch.is_control()).take(MAX_TITLE_CHARS).collect();
        self.set_names(which, TitlePair { icon: name.clone(), window: name });
    }

    fn set_names(&mut self, which: usize, names: TitlePair) {
        if which != 2 {
            self.titles.names.icon = names.icon;
        }
        if which != 1 {
            self.titles.names.window.clone_from(&names.window);
            self.events.title = Some(names.window);
        }
    }

    pub(super) fn push_title(&mut self) {
        if self.titles.stack.len() == MAX_TITLE_STACK {
            self.titles.stack.remove(0);
        }
        self.titles.stack.push(self.titles.names.clone());
    }

    pub(super) fn pop_title(&mut self, which: usize) {
        if let Some(names) = self.titles.stack.pop() {
            self.set_names(which, names);
        }
    }

    pub(super) fn report_title(&mut self, of_icon: bool) {
        if self.settings.permissions.contains(Permissions::TITLE_REPORT) {
            let TitlePair { icon, window } = &self.titles.names;
            let (letter, name) = if of_icon { ('L', icon) } else { ('l', window) };
            let name = if self.titles.reported_in_hex { to_hex(name) } else { name.clone() };
            self.reply(format!("\x1b]{letter}{name}\x1b\\"));
        }
    }
}

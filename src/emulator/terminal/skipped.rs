//! What is left of output that is skipped: it switches modes and asks questions, but draws nothing.

use super::Terminal;
use crate::emulator::charset::Charsets;
use crate::emulator::hook::Hook;
use crate::emulator::params::Params;
use crate::emulator::{Line, Modes, Style};

impl Terminal {
    pub(in crate::emulator) fn skip_esc(&mut self, intermediates: &[u8], action: u8) {
        if let ([], b'=' | b'>' | b'Z') = (intermediates, action) {
            self.esc(intermediates, action);
        }
    }

    pub(in crate::emulator) fn skip_csi(&mut self, params: &Params, intermediates: &[u8], action: u8) {
        let cursor = self.cursor;
        match (intermediates, action) {
            (b"?", b'h' | b'l') => {
                // VT52 mode would garble the prompt, and a change of columns clears the screen.
                for &mode in params.all().iter().filter(|mode| !matches!(mode, 2 | 3)) {
                    self.set_private_mode(mode, action == b'h');
                }
            }
            (b"", b't') if !matches!(params.get(0), 11..=23) => {}
            (b"", b'h' | b'l' | b'r' | b'c' | b'n' | b't' | b'x')
            | (b"?" | b"<" | b"=" | b">", b'c' | b'm' | b'n' | b'q' | b'r' | b's' | b'u' | b'S')
            | (b"!" | b"$" | b"?$", b'p')
            | (b" ", b'q') => self.csi(params, intermediates, action),
            _ => {}
        }
        // Some of those move the cursor, and the prompt would then land on text that was kept.
        self.cursor = cursor;
    }

    pub(in crate::emulator) fn skip_osc(&mut self, body: &[u8], ends_in_bell: bool) {
        // A link or a prompt would have no text, and the user has declined an image, a copy or a notification.
        let dropped: [&[u8]; 9] =
            [b"8;", b"9;", b"52;", b"99;", b"777;", b"1337;", b"133;A", b"133;B", b"133;P"];
        if !dropped.iter().any(|start| body.starts_with(start)) {
            self.osc(body, ends_in_bell);
        }
    }

    pub(in crate::emulator) fn skip_dcs(&mut self, body: &[u8]) {
        if let [b'$' | b'+', b'q', ..] = body {
            self.dcs(body);
        }
    }

    /// Where the debugger has stopped is still news, and so is the directory.
    pub(in crate::emulator) fn skip_hook_line(&mut self, text: &[u8]) {
        if let Some(Hook::Source { .. } | Hook::Report { .. } | Hook::Directory(_)) = Hook::read(text) {
            // No text is shown, so a marker has no line to end.
            let cursor = self.cursor;
            self.cursor.col = 0;
            self.cursor.wrap_pending = false;
            self.hook_line(text);
            self.cursor = cursor;
        }
    }

    /// Moves to the start of an empty row, and undoes what the skipped output would have undone itself,
    /// such as a colour or a hidden cursor. The alternate screen is left to its program.
    pub fn start_clean_line(&mut self) {
        if self.on_alternate {
            return;
        }
        self.end_update();
        self.end_link_and_prompt();
        self.set_pen(Style::DEFAULT);
        self.charsets = Charsets::default();
        self.modes.insert(Modes::CURSOR_VISIBLE);
        self.kitty_upload = None;
        self.iterm_upload = None;

        let mut line = Line::default();
        self.screen.grid[self.cursor.row].read(self.size.cols, &self.tables, &mut line);
        self.control(b'\r');
        if line.text_end() > 0 {
            self.control(b'\n');
        }
    }
}

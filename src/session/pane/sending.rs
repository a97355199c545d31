//! What is sent to the child.

use super::Pane;
use crate::emulator::Modes;
use crate::keys::{self, KeyModes, KittyFlags, MetaEncoding};
use crate::pty::Control;

/// A tty that edits lines itself cuts them at 4,095 bytes, so a line is handed over in parts of this size.
const LINE_PART: usize = 4000;

impl Pane {
    /// Grows with each input that was typed, whether it was sent or went to the line editor. A seat compares
    /// it to know that it has typed, and then returns to the newest output.
    pub fn input_count(&self) -> u64 {
        self.input_count
    }

    /// Sends bytes that the user did not type, such as a mouse report.
    pub fn report(&self, bytes: &[u8]) {
        self.connection.pty().write(bytes);
    }

    /// Tells the child that it has gained or lost the focus, if it has asked to be told.
    pub fn report_focus(&mut self, has_focus: bool) {
        if self.modes().contains(Modes::FOCUS_REPORTS) {
            self.news.disturb(&self.connection.emulator());
            self.report(if has_focus { b"\x1b[I" } else { b"\x1b[O" });
        }
    }

    /// Answers a query. Unlike a report, the answer is dropped if too many are unread.
    pub fn reply(&self, bytes: &[u8]) {
        self.connection.pty().reply(bytes);
    }

    pub fn type_bytes(&mut self, bytes: &[u8]) {
        let is_held = self.source.hold_input(bytes);
        if is_held {
            // There is no echo to bring the tick that lets them go.
            (self.waker)();
        } else {
            self.send_typed(bytes);
        }
    }

    pub(super) fn send_typed(&mut self, bytes: &[u8]) {
        if bytes.is_empty() {
            return;
        }
        self.input_count += 1;
        self.terminal().note_input_at_prompt();
        self.connection.finish_resize();
        let begins_line = self.line.note_keys(bytes);
        if begins_line {
            self.line.learn_prompt(&mut self.connection.emulator());
        }
        self.source.note_input(bytes);
        self.restart_pager();
        self.connection.pty().write(bytes);
    }

    pub(super) fn type_control(&mut self, control: Control) {
        let byte = self.connection.pty().control(control);
        self.type_bytes(&[byte]);
    }

    pub(super) fn type_line(&mut self, text: &str, end: &str) {
        let is_pasted = text.contains(['\t', '\n']) && self.modes().contains(Modes::BRACKETED_PASTE);
        let text = keys::encode_paste(text, is_pasted);
        let pty = self.connection.pty();
        let part_length = if pty.edits_lines() { LINE_PART } else { usize::MAX };
        let end_of_file = pty.control(Control::EndOfFile);
        let mut bytes = Vec::new();
        for part in text.as_bytes().chunks(part_length) {
            // The end-of-file character hands over a part of a line. At the start of one it would end the
            // input.
            if bytes.last().is_some_and(|&last| last != b'\r') {
                bytes.push(end_of_file);
            }
            bytes.extend(part);
        }
        bytes.extend(end.as_bytes());
        self.type_bytes(&bytes);
    }

    pub fn paste(&mut self, text: &str) {
        let is_bracketed = self.modes().contains(Modes::BRACKETED_PASTE);
        self.type_bytes(keys::encode_paste(text, is_bracketed).as_bytes());
    }

    /// As in xterm, Num Lock overrides the application keypad, so that digits work in any program.
    pub fn key_modes(&self, num_lock: bool) -> KeyModes {
        let terminal = self.terminal();
        let modes = terminal.modes();
        let high_bit = modes.contains(Modes::META_SETS_HIGH_BIT) && !modes.contains(Modes::META_SENDS_ESCAPE);
        KeyModes {
            app_cursor: modes.contains(Modes::APP_CURSOR),
            app_keypad: modes.contains(Modes::APP_KEYPAD) && !num_lock,
            return_sends_newline: modes.contains(Modes::NEWLINE),
            backspace_sends_bs: modes.contains(Modes::BACKSPACE_SENDS_BS),
            meta: if high_bit { MetaEncoding::HighBit } else { MetaEncoding::EscapePrefix },
            vt52: modes.contains(Modes::VT52),
            other_keys: terminal.modify_other_keys(),
            kitty: KittyFlags::from_bits_truncate(terminal.key_flags()),
        }
    }
}

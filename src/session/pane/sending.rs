//! What is sent to the child.

use super::Pane;
use crate::emulator::Modes;
use crate::keys::{self, KeyModes, KittyFlags, MetaEncoding};
use crate::pty::Control;

impl Pane {
    /// Sends bytes that the user did not type, such as a mouse report.
    pub fn report(&self, bytes: &[u8]) {
        self.pty.write(bytes);
    }

    /// Unlike a report, it is dropped if too many are unread.
    pub fn reply(&self, bytes: &[u8]) {
        self.pty.reply(bytes);
    }

    pub fn type_control(&mut self, control: Control) {
        self.type_bytes(&[self.pty.control(control)]);
    }

    pub fn type_bytes(&mut self, bytes: &[u8]) {
        if bytes.is_empty() {
            return;
        }
        (self.pager.reading, self.view.scrolled_to) = (false, None);
        if self.is_paging {
            self.with_gate(|gate, emulator| gate.restart(emulator));
        }
        self.pty.write(bytes);
    }

    /// A tty that edits lines itself cuts them at 4,095 bytes. Its end-of-file character hands over a part.
    pub fn type_line(&mut self, text: &str, end: &str) {
        let is_pasted = text.contains(['\t', '\n']) && self.modes().contains(Modes::BRACKETED_PASTE);
        let text = keys::encode_paste(text, is_pasted);
        let parts: Vec<&[u8]> =
            text.as_bytes().chunks(if self.pty.edits_lines() { 4000 } else { usize::MAX }).collect();
        let (mut bytes, end_of_file) = (Vec::new(), self.pty.control(Control::EndOfFile));
        for part in parts {
            // At the start of a line it would mean what it says.
            bytes.extend(bytes.last().is_some_and(|&last| last != b'\r').then_some(end_of_file));
            bytes.extend(part);
        }
        self.type_bytes(&[&bytes, end.as_bytes()].concat());
    }

    /// As in xterm, Num Lock overrides the application keypad, so that digits work in any program.
    pub fn key_modes(&self, num_lock: bool) -> KeyModes {
        let emulator = self.shared.emulator.lock();
        let modes = emulator.modes();
        let high_bit = modes.contains(Modes::META_SETS_HIGH_BIT) && !modes.contains(Modes::META_SENDS_ESCAPE);
        KeyModes {
            app_cursor: modes.contains(Modes::APP_CURSOR),
            app_keypad: modes.contains(Modes::APP_KEYPAD) && !num_lock,
            return_sends_newline: modes.contains(Modes::NEWLINE),
            backspace_sends_bs: modes.contains(Modes::BACKSPACE_SENDS_BS),
            meta: if high_bit { MetaEncoding::HighBit } else { MetaEncoding::EscapePrefix },
            vt52: modes.contains(Modes::VT52),
            other_keys: emulator.modify_other_keys(),
            kitty: KittyFlags::from_bits_truncate(emulator.key_flags()),
        }
    }

    pub fn paste(&mut self, text: &str) {
        if !text.is_empty() {
            self.type_bytes(
                keys::encode_paste(text, self.modes().contains(Modes::BRACKETED_PASTE)).as_bytes(),
            );
        }
    }
}

//! The escapes of VT52 mode, whose syntax is not the one that vte reads.

use super::{CAN, ESC, Parser, SUB, State};
use crate::emulator::Terminal;

impl Parser {
    pub(super) fn vt52(&mut self, terminal: &mut Terminal, byte: u8) -> usize {
        match (&self.partial[..], byte) {
            (_, CAN | SUB) => self.state = State::Ground,
            (_, ESC) => self.partial.clear(),
            (_, ..b' ') => terminal.control(byte),
            ([], b'Y') | ([b'Y'], _) => self.partial.push(byte),
            _ => {
                self.partial.push(byte);
                terminal.vt52(&self.partial);
                self.state = State::Ground;
            }
        }
        1
    }
}

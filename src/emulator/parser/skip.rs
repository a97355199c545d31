//! Going through output that is not to be drawn.

use super::{CAN, ESC, Parser, SUB, State};
use crate::emulator::Terminal;
use crate::emulator::params::Params;

impl Parser {
    /// Like [`Self::step`], but passes over text, and over the escapes that draw.
    pub fn skip_step(&mut self, terminal: &mut Terminal, bytes: &[u8]) -> usize {
        self.is_skipping = true;
        let taken = match self.state {
            State::Ground => self.skip_text(terminal, bytes),
            State::Character | State::Vt52 => {
                self.state = State::Ground;
                0
            }
            _ => self.step(terminal, bytes),
        };
        self.is_skipping = false;
        taken
    }

    fn skip_text(&mut self, terminal: &mut Terminal, bytes: &[u8]) -> usize {
        let Some(end) = memchr::memchr2(ESC, SUB, bytes) else { return bytes.len() };
        if bytes[end] == ESC {
            self.begin_escape(terminal);
        } else {
            self.partial.clear();
            self.state = State::Hook;
        }
        end + 1
    }

    /// Forgets the escape, the character or the hook line that has begun.
    pub fn cancel(&mut self, terminal: &mut Terminal) {
        self.advance_vte(terminal, CAN);
        self.partial = Vec::new();
        self.state = State::Ground;
    }
}

/// What vte calls while output is skipped.
pub(super) struct SkippedEscapes<'a> {
    pub terminal: &'a mut Terminal,
    pub params: &'a mut Params,
}

impl vte::Perform for SkippedEscapes<'_> {
    fn csi_dispatch(&mut self, params: &vte::Params, intermediates: &[u8], ignore: bool, action: char) {
        if !ignore {
            self.params.copy_from(params);
            self.terminal.skip_csi(self.params, intermediates, action as u8);
        }
    }

    fn esc_dispatch(&mut self, intermediates: &[u8], ignore: bool, byte: u8) {
        if !ignore {
            self.terminal.skip_esc(intermediates, byte);
        }
    }
}

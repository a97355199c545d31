//! Collecting what follows a C-z.

use super::{Parser, SUB, State};
use crate::emulator::Terminal;
use crate::emulator::hook::MAX_HOOK_BYTES;

impl Parser {
    /// No text is eaten: what turns out to be no hook line is shown after all.
    pub(super) fn hook(&mut self, terminal: &mut Terminal, byte: u8) -> usize {
        let policy = terminal.hook_policy();
        let belongs = match (&self.partial[..], byte) {
            ([], _) if !policy.may_take(byte) => false,
            (text, b'\n') => {
                let length = text.iter().rposition(|&byte| byte != b'\r').map_or(0, |last| last + 1);
                if self.is_skipping {
                    terminal.skip_hook_line(&text[..length]);
                } else if terminal.hook_line(&text[..length]) {
                    self.state = State::Ground;
                    return 1;
                }
                false
            }
            // Of several C-z in a row, the last two count.
            ([SUB], SUB) => return 1,
            (text, _) if text.len() == MAX_HOOK_BYTES => false,
            ([], _) | (_, b'\r') => true,
            (text, _) => policy.all_lines || !text.ends_with(b"\r") && (byte >= b' ' || byte == b'\t'),
        };
        match belongs {
            true => self.partial.push(byte),
            false => self.give_up_hook(terminal),
        }
        belongs.into()
    }

    pub fn partial_hook(&self) -> Option<usize> {
        (self.state == State::Hook).then_some(self.partial.len())
    }

    pub fn give_up_hook(&mut self, terminal: &mut Terminal) {
        if self.is_skipping {
            self.state = State::Ground;
        } else if self.state == State::Hook {
            let mut text = std::mem::take(&mut self.partial);
            text.retain(|&byte| byte != SUB);
            self.state = State::Ground;
            let mut rest = &text[..];
            while !rest.is_empty() {
                rest = &rest[self.step(terminal, rest)..];
            }
        }
    }
}

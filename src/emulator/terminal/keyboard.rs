//! How the child wants keys reported: the kitty protocol's flags, and xterm's modifyOtherKeys.

use super::Terminal;
use crate::emulator::params::Params;

const ALL_FLAGS: u16 = 0b11111;
const MAX_FLAG_STACK: usize = 16;
/// Its number among xterm's key modifier options.
const OTHER_KEYS: u16 = 4;

impl Terminal {
    /// Each screen has its own.
    pub fn key_flags(&self) -> u8 {
        self.screen.key_flags.last().copied().unwrap_or(0)
    }

    pub fn modify_other_keys(&self) -> u8 {
        self.modify_other_keys
    }

    /// A command that was killed leaves its protocols on, and then the shell would not even get C-c.
    pub(super) fn follow_command(&mut self, starts: bool) {
        if starts {
            self.keys_before_command = Some((self.modify_other_keys, self.screen.key_flags.clone()));
        } else if let Some((level, flags)) = self.keys_before_command.take() {
            self.modify_other_keys = level;
            self.screen.key_flags = flags;
            self.kitty_upload = None;
        }
    }

    /// `CSI marker ... u`.
    pub(super) fn key_flags_command(&mut self, marker: u8, params: &Params) {
        let (old, flags) = (self.key_flags(), (params.get(0) & ALL_FLAGS) as u8);
        let stack = &mut self.screen.key_flags;
        match marker {
            b'>' => {
                stack.drain(..stack.len().saturating_sub(MAX_FLAG_STACK - 1));
                stack.push(flags);
            }
            b'<' => stack.truncate(stack.len().saturating_sub(params.count(0))),
            b'=' => {
                stack.pop();
                stack.push(match params.get(1) {
                    2 => old | flags,
                    3 => old & !flags,
                    _ => flags,
                });
            }
            _ => self.reply(format!("\x1b[?{old}u")),
        }
    }

    /// `CSI > ... m`, `CSI > ... n` and `CSI ? ... m`.
    pub(super) fn key_modifier_command(&mut self, marker: u8, action: u8, params: &Params) {
        match (marker, action, params.get(0)) {
            (b'>', b'm', OTHER_KEYS) => self.modify_other_keys = params.get(1).min(2) as u8,
            (b'>', b'm', 0) if params.given(0).is_none() => self.modify_other_keys = 0,
            (b'>', b'n', OTHER_KEYS) => self.modify_other_keys = 0,
            (b'?', b'm', OTHER_KEYS) => self.reply(format!("\x1b[>4;{}m", self.modify_other_keys)),
            _ => {}
        }
    }
}

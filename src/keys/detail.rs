//! What is known of a press besides its key. Bindings never see it, and some programs ask for it.

use serde::{Deserialize, Serialize};

use super::{Key, Mods, Symbol};

/// Whether a key went down, repeated or came up. The numbers are the kitty protocol's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Phase {
    #[default]
    Press = 1,
    Repeat = 2,
    Release = 3,
}

/// Which key a character was typed on, and whether Shift was held.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Legend {
    /// What the key types without Shift and Caps Lock.
    pub unshifted: char,
    /// What it types on a US keyboard.
    pub base: Option<char>,
    pub shift: bool,
}

impl Legend {
    /// Assumes that `ch` was typed on a US keyboard.
    pub fn guess(ch: char) -> Self {
        let unshifted = match Key::plain(ch).as_us_chord().map(Key::symbol) {
            Some(Symbol::Char(plain)) => plain,
            _ => Symbol::Char(ch).cases().map_or(ch, |(small, _)| small),
        };
        Self { unshifted, base: None, shift: unshifted != ch }
    }
}

/// What is known of a press besides its key. Only the encoding for the child uses it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Detail {
    /// A number for the physical key, if its release will be reported under the same number.
    pub code: Option<u32>,
    pub phase: Phase,
    pub legend: Option<Legend>,
    pub caps_lock: bool,
    pub num_lock: bool,
    /// Whether its Meta arrived as an ESC from a host terminal. That ESC may have been a key of its own, so
    /// the child gets an ESC too, and decides.
    pub after_escape: bool,
}

impl Detail {
    /// Whether Shift was down for a key of `ch` and `mods`. A capital may be from Caps Lock instead.
    pub fn has_shift(&self, ch: char, mods: Mods) -> bool {
        self.legend.map_or(mods.contains(Mods::SHIFT) || Legend::guess(ch).shift, |legend| legend.shift)
    }
}

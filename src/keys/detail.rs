//! What is known of a press besides its key. Bindings never see it, and some programs ask for it.

use super::{Key, Mods, Symbol};

/// With the kitty protocol's numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Phase {
    #[default]
    Press = 1,
    Repeat = 2,
    Release = 3,
}

/// How a character was typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Legend {
    /// What the key types without Shift and Caps Lock.
    pub unshifted: char,
    /// What it types on a US keyboard.
    pub base: Option<char>,
    pub shift: bool,
}

impl Legend {
    /// As on a US keyboard.
    pub fn guess(ch: char) -> Self {
        let unshifted = match Key::plain(ch).as_us_chord().map(Key::symbol) {
            Some(Symbol::Char(plain)) => plain,
            _ => Symbol::Char(ch).cases().map_or(ch, |(small, _)| small),
        };
        Self { unshifted, base: None, shift: unshifted != ch }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Detail {
    /// Names the physical key, if its release will be reported under that number.
    pub code: Option<u32>,
    pub phase: Phase,
    pub legend: Option<Legend>,
    pub caps_lock: bool,
    pub num_lock: bool,
    /// Its Meta was an ESC from a host, and may as well have been a key. Passing that on leaves it open.
    pub after_escape: bool,
}

impl Detail {
    /// Whether Shift was down for a key of `ch` and `mods`. A capital may be from Caps Lock instead.
    pub fn has_shift(&self, ch: char, mods: Mods) -> bool {
        self.legend.map_or(mods.contains(Mods::SHIFT) || Legend::guess(ch).shift, |legend| legend.shift)
    }
}

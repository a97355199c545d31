//! Looking a key press up in an xkb keymap.

use xkbcommon::xkb::{self, Keycode};

use crate::keys::{Key, Keysym, Mods, Symbol};

/// X's eight real modifiers come first in every keymap, in this order.
const SHIFT: u32 = 1;
const CONTROL: u32 = 1 << 2;
const MOD1: u32 = 1 << 3;
const MOD2: u32 = 1 << 4;
const MOD4: u32 = 1 << 6;

const CHORD_MODIFIERS: [(u32, Mods); 4] =
    [(SHIFT, Mods::SHIFT), (CONTROL, Mods::CTRL), (MOD1, Mods::META), (MOD4, Mods::SUPER)];

/// What the keys in the three letter rows type on a US keyboard, with each row's first keycode.
const US_ROWS: [(u32, &str); 3] = [(24, "qwertyuiop[]"), (38, "asdfghjkl;'`"), (51, "\\zxcvbnm,./")];

/// A key press, looked up with the keymap and the modifiers of its own moment.
#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    pub keycode: u32,
    pub keysym: Keysym,
    /// All that were down, whether or not they chose the keysym.
    pub held: Mods,
    pub key: Key,
    pub num_lock: bool,
}

pub struct Translator {
    keymap: xkb::Keymap,
    state: xkb::State,
}

pub fn context() -> xkb::Context {
    // Keymaps come whole from the server, so the system's xkb files are not needed.
    xkb::Context::new(xkb::CONTEXT_NO_DEFAULT_INCLUDES)
}

impl Translator {
    /// xkbcommon's wrapper passes a failure on as a null keymap.
    pub fn new(keymap: xkb::Keymap) -> Option<Self> {
        (!keymap.get_raw_ptr().is_null()).then(|| Self { state: xkb::State::new(&keymap), keymap })
    }

    fn keysym(&mut self, keycode: u32, mask: u32, group: u32) -> Keysym {
        self.state.update_mask(mask, 0, 0, 0, 0, group);
        self.state.key_get_one_sym(Keycode::new(keycode))
    }

    /// `mask` has the real modifiers that are in effect.
    pub fn stroke(&mut self, keycode: u32, mask: u32, group: u32) -> Stroke {
        let keysym = self.keysym(keycode, mask, group);
        let (mut held, mut mods) = (Mods::empty(), Mods::empty());
        for (bit, modifier) in CHORD_MODIFIERS.into_iter().filter(|(bit, _)| mask & bit != 0) {
            held |= modifier;
            // A modifier that chose the keysym is used up. xkb's own idea of that takes Shift from F1.
            mods.set(modifier, self.keysym(keycode, mask & !bit, group) == keysym);
        }
        let mut symbol = Symbol::from(keysym);
        if mods.intersects(Mods::CTRL | Mods::SUPER) {
            if matches!(symbol, Symbol::Char('\u{370}'..'\u{1e00}')) {
                symbol = self.latin(keycode, mask).map_or(symbol, Symbol::Char);
            }
            // Caps Lock must not turn C-c into C-S-c.
            if let Some((small, _)) = symbol.cases() {
                symbol = small.into();
                mods.set(Mods::SHIFT, held.contains(Mods::SHIFT));
            }
        }
        Stroke { keycode, keysym, held, key: Key::new(symbol, mods), num_lock: mask & MOD2 != 0 }
    }

    /// What the key types in a Latin layout, so that chords work in Cyrillic, Greek and the like.
    fn latin(&mut self, keycode: u32, mask: u32) -> Option<char> {
        let in_layouts = (0..self.keymap.num_layouts())
            .find_map(|group| self.keysym(keycode, mask, group).key_char().filter(char::is_ascii_graphic));
        let in_row = |(first, row): (u32, &str)| row.chars().nth(keycode.checked_sub(first)? as usize);
        in_layouts.or_else(|| US_ROWS.into_iter().find_map(in_row))
    }
}

//! Looking a key press up in an xkb keymap.

use xkbcommon::xkb::{self, Keycode};

use crate::keys::{Detail, Key, Keysym, Legend, Mods, Press, Symbol};

/// X's eight real modifiers come first in every keymap, in this order.
const SHIFT: u32 = 1;
const LOCK: u32 = 1 << 1;
const CONTROL: u32 = 1 << 2;
const MOD1: u32 = 1 << 3;
const MOD2: u32 = 1 << 4;
const MOD4: u32 = 1 << 6;

/// The keycodes of the keys labelled F13 to F24, to which the stock keymap gives other keysyms or none.
const HIGH_FUNCTION_KEYS: std::ops::RangeInclusive<u32> = 191..=202;
const STOCK_F13_TO_F18: [Keysym; 6] = [
    Keysym::XF86_Tools,
    Keysym::XF86_Launch5,
    Keysym::XF86_Launch6,
    Keysym::XF86_Launch7,
    Keysym::XF86_Launch8,
    Keysym::XF86_Launch9,
];

const CHORD_MODIFIERS: [(u32, Mods); 4] =
    [(SHIFT, Mods::SHIFT), (CONTROL, Mods::CTRL), (MOD1, Mods::META), (MOD4, Mods::SUPER)];

/// What the keys in the four main rows type on a US keyboard, with each row's first keycode.
const US_ROWS: [(u32, &str); 4] =
    [(10, "1234567890-="), (24, "qwertyuiop[]"), (38, "asdfghjkl;'`"), (51, "\\zxcvbnm,./")];

/// A key press, looked up with the keymap and the modifiers of its own moment.
#[derive(Clone, Debug)]
pub struct Stroke {
    pub keycode: u32,
    pub keysym: Keysym,
    /// All that were down, whether or not they chose the keysym.
    pub held: Mods,
    pub press: Press,
    pub detail: Detail,
}

pub struct Translator {
    keymap: xkb::Keymap,
    state: xkb::State,
    /// The modifier bits that a Hyper key was the last to set. The stock keymap gives it Super's.
    hyper: u32,
}

pub fn context() -> xkb::Context {
    // Keymaps come whole from the server, so the system's xkb files are not needed.
    xkb::Context::new(xkb::CONTEXT_NO_DEFAULT_INCLUDES)
}

impl Translator {
    /// xkbcommon's wrapper passes a failure on as a null keymap.
    pub fn new(keymap: xkb::Keymap, earlier: Option<&Self>) -> Option<Self> {
        let hyper = earlier.map_or(0, |earlier| earlier.hyper);
        (!keymap.get_raw_ptr().is_null()).then(|| Self { state: xkb::State::new(&keymap), keymap, hyper })
    }

    fn keysym(&mut self, keycode: u32, mask: u32, group: u32) -> Keysym {
        self.state.update_mask(mask, 0, 0, 0, 0, group);
        self.state.key_get_one_sym(Keycode::new(keycode))
    }

    /// `mask` has the real modifiers that are in effect.
    pub fn stroke(&mut self, keycode: u32, mask: u32, group: u32) -> Stroke {
        let keysym = self.keysym(keycode, mask, group);
        let held = CHORD_MODIFIERS
            .iter()
            .filter(|(bit, _)| mask & bit != 0)
            .map(|(_, modifier)| *modifier)
            .collect();
        let ordinary = CHORD_MODIFIERS.map(|(bits, modifier)| (bits & !self.hyper, modifier));
        let mut mods = Mods::empty();
        for (bits, modifier) in ordinary.into_iter().chain([(self.hyper, Mods::HYPER)]) {
            // A modifier that chose the keysym is used up. xkb's own idea of that takes Shift from F1.
            mods.set(modifier, mask & bits != 0 && self.keysym(keycode, mask & !bits, group) == keysym);
        }
        let mut symbol = Symbol::from(keysym);
        let mut others = Vec::new();
        if mods.intersects(Mods::CTRL | Mods::SUPER | Mods::HYPER) {
            if matches!(symbol, Symbol::Char('\u{370}'..'\u{1e00}')) {
                others.push(Key::new(symbol, mods));
                symbol = self.latin(keycode, mask).map_or(symbol, Symbol::Char);
            }
            // Caps Lock must not turn C-c into C-S-c.
            if let Some((small, _)) = symbol.cases() {
                symbol = small.into();
                mods.set(Mods::SHIFT, mask & SHIFT != 0);
            }
        }
        // `C-!` is also `C-S-1`.
        if mask & SHIFT != 0 && !mods.contains(Mods::SHIFT) && symbol.cases().is_none() {
            others.push(Key::new(self.keysym(keycode, mask & !SHIFT, group), mods | Mods::SHIFT));
        }
        if keysym.is_modifier_key() {
            self.note_modifier(keycode, keysym, mask, group);
        }
        let press =
            as_function_key(keycode, keysym, mods).unwrap_or(Key::new(symbol, mods).into()).or(others);
        let unshifted = self.keysym(keycode, mask & !(SHIFT | LOCK), group).key_char();
        let legend = unshifted.map(|unshifted| Legend {
            unshifted,
            base: on_us_keyboard(keycode),
            shift: mask & SHIFT != 0,
        });
        let (caps_lock, num_lock) = (mask & LOCK != 0, mask & MOD2 != 0);
        let legend = legend.filter(|_| matches!(symbol, Symbol::Char(_)));
        let detail = Detail { code: Some(keycode), legend, caps_lock, num_lock, ..Detail::default() };
        Stroke { keycode, keysym, held, press, detail }
    }

    fn note_modifier(&mut self, keycode: u32, keysym: Keysym, mask: u32, group: u32) {
        let mut state = xkb::State::new(&self.keymap);
        state.update_mask(0, 0, mask, 0, 0, group);
        state.update_key(Keycode::new(keycode), xkb::KeyDirection::Down);
        let bits = state.serialize_mods(xkb::STATE_MODS_DEPRESSED) & 0xff;
        self.hyper = if matches!(keysym, Keysym::Hyper_L | Keysym::Hyper_R) {
            self.hyper | bits
        } else {
            self.hyper & !bits
        };
    }

    /// What the key types in a Latin layout, so that chords work in Cyrillic, Greek and the like.
    fn latin(&mut self, keycode: u32, mask: u32) -> Option<char> {
        let in_layouts = (0..self.keymap.num_layouts())
            .find_map(|group| self.keysym(keycode, mask, group).key_char().filter(char::is_ascii_graphic));
        in_layouts.or_else(|| on_us_keyboard(keycode))
    }
}

fn on_us_keyboard(keycode: u32) -> Option<char> {
    US_ROWS.into_iter().find_map(|(first, row)| row.chars().nth(keycode.checked_sub(first)? as usize))
}

/// People with the keys F13 to F24 expect those names. Laptops use F20 to F23 for the microphone and the
/// touchpad, and a real Tools key has another keycode, so those are function keys only where bound.
fn as_function_key(keycode: u32, keysym: Keysym, mods: Mods) -> Option<Press> {
    let stock = STOCK_F13_TO_F18.iter().position(|&stock| stock == keysym).map(|index| index as u32);
    let labelled = HIGH_FUNCTION_KEYS.contains(&keycode).then(|| keycode - HIGH_FUNCTION_KEYS.start());
    let is_unclaimed = keysym == Keysym::NoSymbol || keysym.raw() >> 8 == Keysym::XF86_Tools.raw() >> 8;
    let index = stock.or(labelled.filter(|_| is_unclaimed))?;
    let (function, own) = (Key::new(Keysym::new(Keysym::F13.raw() + index), mods), Key::new(keysym, mods));
    Some(match keysym == Keysym::NoSymbol || stock == labelled {
        true => Press::from(function).or([own]),
        false => Press::from(own).or([function]),
    })
}

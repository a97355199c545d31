//! Looking a key press up in an xkb keymap.

use xkbcommon::xkb::{self, Keycode};

use super::modifiers::{CHORD_MODIFIERS, Effect, LOCK, MOD2, REAL_MODIFIERS, SHIFT, mask_of, modifiers_in};
use crate::keys::{Detail, Key, Keysym, Legend, Mods, Press, Symbol};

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

/// Greek, Cyrillic, Hebrew, Arabic and the other scripts between Unicode's Latin blocks.
const NON_LATIN_ALPHABETS: std::ops::Range<char> = '\u{370}'..'\u{1e00}';

/// What the keys in the four main rows type on a US keyboard, with each row's first keycode.
const US_ROWS: [(u32, &str); 4] =
    [(10, "1234567890-="), (24, "qwertyuiop[]"), (38, "asdfghjkl;'`"), (51, "\\zxcvbnm,./")];

/// A key press, looked up with the keymap and the modifiers of its own moment.
#[derive(Clone, Debug)]
pub struct TranslatedKey {
    pub keysym: Keysym,
    pub press: Press,
    pub detail: Detail,
}

/// Looks presses up. It owns one keymap, and is replaced when that changes.
pub struct Translator {
    keymap: xkb::Keymap,
    state: xkb::State,
    /// The modifier bits that a Hyper key was the last to set. The stock keymap gives it Super's.
    hyper: u32,
}

pub fn xkb_context() -> xkb::Context {
    // Keymaps come whole from the server, so the system's xkb files are not needed.
    xkb::Context::new(xkb::CONTEXT_NO_DEFAULT_INCLUDES)
}

impl Translator {
    pub fn new(keymap: xkb::Keymap, previous: Option<&Self>) -> Self {
        let hyper = previous.map_or(0, |previous| previous.hyper);
        Self { state: xkb::State::new(&keymap), keymap, hyper }
    }

    pub fn keysym(&mut self, keycode: u32, mask: u32, group: u32) -> Keysym {
        self.state.update_mask(mask & REAL_MODIFIERS, 0, 0, 0, 0, group);
        self.state.key_get_one_sym(Keycode::new(keycode))
    }

    /// Every modifier in `mask`, whether or not it would choose a keysym.
    pub fn modifiers(&self, mask: u32) -> Mods {
        let mut mods = modifiers_in(mask & !self.hyper);
        if mask & self.hyper != 0 {
            mods.insert(Mods::HYPER);
        }
        mods
    }

    /// What the physical key may be called: by what it types now, and by what it types with no modifier.
    pub fn names(&mut self, keycode: u32, mask: u32, group: u32) -> Vec<Symbol> {
        let mut names = Vec::new();
        for level in [mask & !mask_of(Mods::all() - Mods::SHIFT), 0] {
            names.extend(self.translate(keycode, level, group).press.readings().map(Key::symbol));
        }
        names
    }

    pub fn repeats(&self, keycode: u32) -> bool {
        self.keymap.key_repeats(Keycode::new(keycode))
    }

    /// What the keymap says that the key does to the modifiers.
    pub fn effect(&self, keycode: u32, mask: u32, group: u32) -> Effect {
        let mut state = xkb::State::new(&self.keymap);
        // As latches, the modifiers choose the key's level and stay out of the answer.
        state.update_mask(0, mask, 0, 0, 0, group);
        state.update_key(Keycode::new(keycode), xkb::KeyDirection::Down);
        Effect {
            holds: state.serialize_mods(xkb::STATE_MODS_DEPRESSED) & REAL_MODIFIERS,
            toggles: state.serialize_mods(xkb::STATE_MODS_LOCKED) & REAL_MODIFIERS,
        }
    }

    /// `mask` has the modifiers that are in effect, and `group` is the layout.
    pub fn translate(&mut self, keycode: u32, mask: u32, group: u32) -> TranslatedKey {
        let keysym = self.keysym(keycode, mask, group);
        let shift = mask & SHIFT != 0;
        let mut mods = self.unconsumed_modifiers(keycode, keysym, mask, group);
        let mut symbol = Symbol::from(keysym);
        let mut aliases = Vec::new();
        if mods.intersects(Mods::CTRL | Mods::SUPER | Mods::HYPER) {
            if matches!(symbol, Symbol::Char(ch) if NON_LATIN_ALPHABETS.contains(&ch)) {
                aliases.push(Key::new(symbol, mods));
                symbol = self.latin(keycode, mask).map_or(symbol, Symbol::Char);
            }
            // Caps Lock must not turn C-c into C-S-c.
            if let Some((small, _)) = symbol.cases() {
                symbol = small.into();
                mods.set(Mods::SHIFT, shift);
            }
        }
        // `C-!` is also `C-S-1`.
        if shift && !mods.contains(Mods::SHIFT) && symbol.cases().is_none() {
            let unshifted = self.keysym(keycode, mask & !SHIFT, group);
            aliases.push(Key::new(unshifted, mods | Mods::SHIFT));
        }
        let press =
            as_function_key(keycode, keysym, mods).unwrap_or(Key::new(symbol, mods).into()).or(aliases);
        let detail = Detail {
            code: Some(keycode),
            legend: if matches!(symbol, Symbol::Char(_)) { self.legend(keycode, mask, group) } else { None },
            caps_lock: mask & LOCK != 0,
            num_lock: mask & MOD2 != 0,
            ..Detail::default()
        };
        TranslatedKey { keysym, press, detail }
    }

    /// The modifiers that did not choose `keysym`. xkb's own idea of that would take Shift from F1.
    fn unconsumed_modifiers(&mut self, keycode: u32, keysym: Keysym, mask: u32, group: u32) -> Mods {
        let ordinary = CHORD_MODIFIERS.map(|(bits, modifier)| (bits & !self.hyper, modifier));
        let mut mods = Mods::empty();
        for (bits, modifier) in ordinary.into_iter().chain([(self.hyper, Mods::HYPER)]) {
            if mask & bits != 0 && self.keysym(keycode, mask & !bits, group) == keysym {
                mods.insert(modifier);
            }
        }
        mods
    }

    fn legend(&mut self, keycode: u32, mask: u32, group: u32) -> Option<Legend> {
        let unshifted = self.keysym(keycode, mask & !(SHIFT | LOCK), group).key_char()?;
        Some(Legend { unshifted, base: on_us_keyboard(keycode), shift: mask & SHIFT != 0 })
    }

    /// Notes whether the `bits` that a key with this keysym sets now stand for Hyper.
    pub fn track_hyper(&mut self, keysym: Keysym, bits: u32) {
        if matches!(keysym, Keysym::Hyper_L | Keysym::Hyper_R) {
            self.hyper |= bits;
        } else {
            self.hyper &= !bits;
        }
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
    let function = Key::new(Keysym::new(Keysym::F13.raw() + index), mods);
    let own = Key::new(keysym, mods);
    if keysym == Keysym::NoSymbol || stock == labelled {
        Some(Press::from(function).or([own]))
    } else {
        Some(Press::from(own).or([function]))
    }
}

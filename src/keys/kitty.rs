//! Sending keys in the kitty keyboard protocol: `CSI key:shifted:base ; modifiers:phase ; text u`.

use xkeysym::{Keysym, key as xk};

use super::{Detail, Key, Legend, Mods, Phase, Symbol, numbered_keys};

bitflags::bitflags! {
    /// The parts of the protocol that the child has switched on.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct KittyFlags: u8 {
        const DISAMBIGUATE = 1;
        const PHASES = 1 << 1;
        const ALTERNATES = 1 << 2;
        const EVERY_KEY = 1 << 3;
        const TEXT = 1 << 4;
    }
}

/// The keysyms for the codes from 57409 on.
const AFTER_KEYPAD_DIGITS: [u32; 46] = [
    xk::KP_Decimal,
    xk::KP_Divide,
    xk::KP_Multiply,
    xk::KP_Subtract,
    xk::KP_Add,
    xk::KP_Enter,
    xk::KP_Equal,
    xk::KP_Separator,
    xk::KP_Left,
    xk::KP_Right,
    xk::KP_Up,
    xk::KP_Down,
    xk::KP_Prior,
    xk::KP_Next,
    xk::KP_Home,
    xk::KP_End,
    xk::KP_Insert,
    xk::KP_Delete,
    xk::KP_Begin,
    xk::XF86_AudioPlay,
    xk::XF86_AudioPause,
    xk::XF86_AudioPlay,
    xk::XF86_AudioRewind,
    xk::XF86_AudioStop,
    xk::XF86_AudioForward,
    xk::XF86_AudioRewind,
    xk::XF86_AudioNext,
    xk::XF86_AudioPrev,
    xk::XF86_AudioRecord,
    xk::XF86_AudioLowerVolume,
    xk::XF86_AudioRaiseVolume,
    xk::XF86_AudioMute,
    xk::Shift_L,
    xk::Control_L,
    xk::Alt_L,
    xk::Super_L,
    xk::Hyper_L,
    xk::Meta_L,
    xk::Shift_R,
    xk::Control_R,
    xk::Alt_R,
    xk::Super_R,
    xk::Hyper_R,
    xk::Meta_R,
    xk::ISO_Level3_Shift,
    xk::ISO_Level5_Shift,
];

/// The key that has this code in Unicode's private use area.
pub fn functional_key(code: u32) -> Option<Keysym> {
    Some(Keysym::new(match code {
        57358 => xk::Caps_Lock,
        57359 => xk::Scroll_Lock,
        57360 => xk::Num_Lock,
        57361 => xk::Print,
        57362 => xk::Pause,
        57363 => xk::Menu,
        57376..=57398 => xk::F13 + code - 57376,
        57399..=57408 => xk::KP_0 + code - 57399,
        _ => *AFTER_KEYPAD_DIGITS.get(code.checked_sub(57409)? as usize)?,
    }))
}

/// The code for a keysym. Where X has one keysym for two codes, the later code is the commoner key.
pub fn functional_code(keysym: Keysym) -> Option<u32> {
    (57358..57409 + AFTER_KEYPAD_DIGITS.len() as u32).rfind(|&code| functional_key(code) == Some(keysym))
}

/// The two parts of a control sequence that say which key it is for.
#[derive(Clone, Copy, Debug)]
struct KittyCode {
    number: u32,
    final_byte: char,
}

impl KittyCode {
    /// The code for a key that is not a character.
    fn of_keysym(keysym: Keysym) -> Option<Self> {
        let code = |number, final_byte| Some(Self { number, final_byte });
        match keysym.raw() {
            xk::Escape => code(27, 'u'),
            xk::Return => code(13, 'u'),
            xk::Tab | xk::ISO_Left_Tab => code(9, 'u'),
            xk::BackSpace => code(127, 'u'),
            xk::Up => code(1, 'A'),
            xk::Down => code(1, 'B'),
            xk::Right => code(1, 'C'),
            xk::Left => code(1, 'D'),
            xk::Begin => code(1, 'E'),
            xk::End => code(1, 'F'),
            xk::Home => code(1, 'H'),
            xk::F1 => code(1, 'P'),
            xk::F2 => code(1, 'Q'),
            xk::F3 => code(13, '~'),
            xk::F4 => code(1, 'S'),
            xk::KP_Begin => code(57427, '~'),
            _ if let Some(number) = functional_code(keysym) => code(number, 'u'),
            _ => {
                let (number, _) = numbered_keys().find(|(_, numbered)| *numbered == keysym)?;
                code(number, '~')
            }
        }
    }
}

/// One press in the protocol's terms. It is kept while the key is held, so that the release names the same
/// key.
#[derive(Clone, Copy, Debug)]
pub struct KittyKey {
    symbol: Symbol,
    code: KittyCode,
    shifted: Option<char>,
    text: Option<char>,
    mods: Mods,
    detail: Detail,
}

impl KittyKey {
    /// Returns `None` for a key that the protocol cannot name.
    pub fn new(key: Key, detail: Detail) -> Option<Self> {
        let key = key.as_us_character().filter(|_| detail.legend.is_none()).unwrap_or(key);
        let symbol = key.symbol();
        let mut mods = key.mods();
        let mut shifted = None;
        let code = match symbol {
            Symbol::Char(ch) => {
                let legend = detail.legend.unwrap_or_else(|| Legend::guess(ch));
                mods.set(Mods::SHIFT, detail.has_shift(ch, mods));
                let (unshifted, with_shift) = symbol.cases().unwrap_or((legend.unshifted, ch));
                shifted = (mods.contains(Mods::SHIFT) && with_shift != unshifted).then_some(with_shift);
                KittyCode { number: unshifted.into(), final_byte: 'u' }
            }
            Symbol::Named(keysym) if let Some(code) = KittyCode::of_keysym(keysym) => code,
            _ => return Self::new(key.fallback()?, detail),
        };
        if symbol == Keysym::ISO_Left_Tab.into() {
            mods |= Mods::SHIFT;
        }
        Some(Self { symbol, code, shifted, text: key.text().filter(|ch| !ch.is_control()), mods, detail })
    }

    /// The release of this key. `mods` are the modifiers that are held now.
    pub fn released(self, mods: Mods) -> Self {
        let shifted = self.shifted.filter(|_| mods.contains(Mods::SHIFT));
        Self { mods, shifted, text: None, detail: Detail { phase: Phase::Release, ..self.detail }, ..self }
    }

    /// Returns `None` if, under these flags, the key is sent as it is without the protocol.
    pub fn encode(self, flags: KittyFlags) -> Option<String> {
        let KittyCode { number, final_byte } = self.code;
        let is_release = self.detail.phase == Phase::Release;
        if is_release && !flags.contains(KittyFlags::PHASES) {
            return Some(String::new());
        }
        let phase = if flags.contains(KittyFlags::PHASES) { self.detail.phase } else { Phase::Press };
        if !flags.contains(KittyFlags::EVERY_KEY) {
            // Tab, Return and Backspace stay usable, so that `reset` can be typed after a program has died.
            let is_basic = final_byte == 'u' && matches!(number, 9 | 13 | 127) && self.mods.is_empty();
            let is_modifier = matches!(self.symbol, Symbol::Named(keysym) if keysym.is_modifier_key());
            if is_modifier || is_release && is_basic {
                return Some(String::new());
            }
            let may_be_ambiguous = !flags.contains(KittyFlags::DISAMBIGUATE) && phase == Phase::Press;
            if is_basic || self.text.is_some() || may_be_ambiguous {
                return None;
            }
        }
        Some(self.control_sequence(flags, phase))
    }

    /// Writes the fields that the flags ask for, and leaves out the empty ones at the end.
    fn control_sequence(self, flags: KittyFlags, phase: Phase) -> String {
        let KittyCode { number, final_byte } = self.code;
        let decimal = |ch: Option<char>| ch.map_or(String::new(), |ch| u32::from(ch).to_string());
        let key = if flags.contains(KittyFlags::ALTERNATES) {
            let base =
                self.detail.legend.and_then(|legend| legend.base).filter(|&base| u32::from(base) != number);
            format!("{number}:{}:{}", decimal(self.shifted), decimal(base))
        } else {
            number.to_string()
        };
        let modifiers = match (1 + self.modifier_bits(flags.contains(KittyFlags::EVERY_KEY)), phase) {
            (1, Phase::Press) => String::new(),
            (bits, Phase::Press) => bits.to_string(),
            (bits, phase) => format!("{bits}:{}", phase as u8),
        };
        let text = decimal(self.text.filter(|_| flags.contains(KittyFlags::TEXT)));
        let fields = format!("{};{modifiers};{text}", key.trim_end_matches(':'));
        match fields.trim_end_matches(';') {
            "1" if final_byte != '~' => format!("\x1b[{final_byte}"),
            fields => format!("\x1b[{fields}{final_byte}"),
        }
    }

    /// A modifier counts as held at its own press, and not at its release.
    fn modifier_bits(self, with_locks: bool) -> u32 {
        let own = match self.symbol {
            Symbol::Named(Keysym::Shift_L | Keysym::Shift_R) => Mods::SHIFT,
            Symbol::Named(Keysym::Control_L | Keysym::Control_R) => Mods::CTRL,
            Symbol::Named(Keysym::Alt_L | Keysym::Alt_R | Keysym::Meta_L | Keysym::Meta_R) => Mods::META,
            Symbol::Named(Keysym::Super_L | Keysym::Super_R) => Mods::SUPER,
            Symbol::Named(Keysym::Hyper_L | Keysym::Hyper_R) => Mods::HYPER,
            _ => Mods::empty(),
        };
        let mods = if self.detail.phase == Phase::Release { self.mods - own } else { self.mods | own };
        let held = [Mods::SHIFT, Mods::META, Mods::CTRL, Mods::SUPER, Mods::HYPER]
            .map(|modifier| mods.contains(modifier));
        let locks = [false, self.detail.caps_lock, self.detail.num_lock].map(|on| on && with_locks);
        held.into_iter().chain(locks).enumerate().map(|(bit, on)| u32::from(on) << bit).sum()
    }
}

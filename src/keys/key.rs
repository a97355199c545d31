//! A key press, in the one form that both front ends agree on.

use serde::{Deserialize, Serialize};
use xkeysym::{Keysym, key as xk};

use super::{Click, HostBytes};

bitflags::bitflags! {
    /// The modifiers that are held with a key.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "u8", into = "u8")]
    pub struct Mods: u8 {
        const CTRL = 1;
        const META = 1 << 1;
        const SHIFT = 1 << 2;
        const SUPER = 1 << 3;
        const HYPER = 1 << 4;
        /// Caps Lock, as an extra modifier. No [`Key`] has it, since it only turns a letter into a capital.
        const LOCK = 1 << 5;
    }
}

impl From<u8> for Mods {
    fn from(bits: u8) -> Self {
        Self::from_bits_truncate(bits)
    }
}

impl From<Mods> for u8 {
    fn from(mods: Mods) -> Self {
        mods.bits()
    }
}

/// A name that X does not have, such as `pf1`. It is held in place, so that a key stays `Copy`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct CustomName([u8; Self::MAX_LENGTH]);

impl CustomName {
    pub const MAX_LENGTH: usize = 31;

    /// A letter, then small letters, digits and hyphens.
    pub fn new(name: &str) -> Option<Self> {
        let mut bytes = [0; Self::MAX_LENGTH];
        bytes.get_mut(..name.len())?.copy_from_slice(name.as_bytes());
        let valid = name.starts_with(|ch: char| ch.is_ascii_lowercase())
            && name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'));
        valid.then_some(Self(bytes))
    }

    pub fn as_str(&self) -> &str {
        str::from_utf8(&self.0).unwrap_or_default().trim_end_matches('\0')
    }
}

impl TryFrom<String> for CustomName {
    type Error = &'static str;

    fn try_from(name: String) -> Result<Self, Self::Error> {
        Self::new(&name).ok_or("not the name of a key")
    }
}

impl From<CustomName> for String {
    fn from(name: CustomName) -> Self {
        name.as_str().into()
    }
}

impl std::fmt::Debug for CustomName {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(self.as_str())
    }
}

/// What a key is called, without its modifiers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Symbol {
    Char(char),
    /// A keysym that is not a character. The keypad's keysyms are all of this kind, even those that type one.
    Named(Keysym),
    Custom(CustomName),
    Mouse(Click),
    /// Whichever key a host terminal sends these bytes for.
    Bytes(HostBytes),
}

impl From<Keysym> for Symbol {
    fn from(keysym: Keysym) -> Self {
        match keysym.key_char() {
            Some(ch) if !ch.is_control() && !keysym.is_keypad_key() => Self::Char(ch),
            _ if keysym == Keysym::BackTab => Self::Named(Keysym::ISO_Left_Tab),
            _ => Self::Named(keysym),
        }
    }
}

impl From<char> for Symbol {
    fn from(ch: char) -> Self {
        Self::Char(ch)
    }
}

/// A symbol with its modifiers, such as `C-S-c`. Each key has one spelling, so keys can be compared.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "(Symbol, Mods)")]
pub struct Key {
    symbol: Symbol,
    mods: Mods,
}

impl From<(Symbol, Mods)> for Key {
    fn from((symbol, mods): (Symbol, Mods)) -> Self {
        Self::new(symbol, mods)
    }
}

impl Key {
    /// Gives each key one spelling: a capital letter alone is itself, and in a chord it is the small
    /// letter with Shift. Shift and Tab are `backtab`.
    pub fn new(symbol: impl Into<Symbol>, mods: Mods) -> Self {
        let symbol = symbol.into();
        // As with the real lock, C-c must not become C-S-c.
        let is_locked = mods.contains(Mods::LOCK) && !mods.intersects(Mods::CTRL | Mods::SUPER | Mods::HYPER);
        let mods = mods - Mods::LOCK;
        if mods.contains(Mods::SHIFT) && matches!(symbol, Symbol::Named(Keysym::Tab | Keysym::ISO_Left_Tab)) {
            return Self { symbol: Keysym::ISO_Left_Tab.into(), mods: mods - Mods::SHIFT };
        }
        let Some((small, capital)) = symbol.cases() else { return Self { symbol, mods } };
        let shifted = symbol == Symbol::Char(capital) || mods.contains(Mods::SHIFT) || is_locked;
        if !shifted {
            Self { symbol, mods }
        } else if mods.difference(Mods::SHIFT).is_empty() {
            Self { symbol: capital.into(), mods: Mods::empty() }
        } else {
            Self { symbol: small.into(), mods: mods | Mods::SHIFT }
        }
    }

    pub fn symbol(self) -> Symbol {
        self.symbol
    }

    pub fn mods(self) -> Mods {
        self.mods
    }

    pub fn plain(symbol: impl Into<Symbol>) -> Self {
        Self::new(symbol, Mods::empty())
    }

    /// The key that types `ch`, which may be an ASCII control.
    pub fn typing(ch: char) -> Self {
        match ch {
            '\t' => Self::plain(Keysym::Tab),
            '\r' => Self::plain(Keysym::Return),
            '\x1b' => Self::plain(Keysym::Escape),
            '\x7f' => Self::plain(Keysym::BackSpace),
            '\0' => Self::new(' ', Mods::CTRL),
            ..' ' => Self::new(char::from(ch as u8 + b'@').to_ascii_lowercase(), Mods::CTRL),
            _ => Self::plain(ch),
        }
    }

    pub fn with(self, mods: Mods) -> Self {
        Self::new(self.symbol, self.mods | mods)
    }

    /// Rewrites a shifted character as its key on a US keyboard, so `C-!` becomes `C-S-1`.
    pub fn as_us_chord(self) -> Option<Self> {
        let (plain, _) = us_pairs().find(|&(_, shifted)| self.symbol == shifted.into())?;
        Some(Self::new(plain, self.mods | Mods::SHIFT))
    }

    /// Rewrites a key with Shift as what it types on a US keyboard, so `C-S-1` becomes `C-!`.
    pub fn as_us_character(self) -> Option<Self> {
        let (_, shifted) =
            us_pairs().find(|&(plain, _)| self.mods.contains(Mods::SHIFT) && self.symbol == plain.into())?;
        Some(Self::new(shifted, self.mods - Mods::SHIFT))
    }

    /// The character that the key types, unless it has a modifier other than Shift.
    pub fn text(self) -> Option<char> {
        if !(self.mods - Mods::SHIFT).is_empty() {
            return None;
        }
        match self.fallback().unwrap_or(self).symbol {
            Symbol::Char(ch) => Some(ch),
            Symbol::Named(Keysym::Tab) => Some('\t'),
            _ => None,
        }
    }

    pub fn custom_name(self) -> Option<CustomName> {
        match self.symbol {
            Symbol::Custom(name) => Some(name),
            _ => None,
        }
    }

    pub fn click(self) -> Option<Click> {
        match self.symbol {
            Symbol::Mouse(click) => Some(click),
            _ => None,
        }
    }

    pub fn host_bytes(self) -> Option<HostBytes> {
        match self.symbol {
            Symbol::Bytes(bytes) => Some(bytes),
            _ => None,
        }
    }

    /// Whether this is a key such as Shift or Caps Lock.
    pub fn is_modifier(self) -> bool {
        matches!(self.symbol, Symbol::Named(keysym) if keysym.is_modifier_key())
    }

    pub fn is_on_keypad(self) -> bool {
        matches!(self.symbol, Symbol::Named(keysym) if keysym.is_keypad_key() || keysym == Keysym::KP_BackTab)
    }

    /// The commoner key that this one acts as where it has no binding of its own.
    pub fn fallback(self) -> Option<Self> {
        let keysym = match self.symbol {
            Symbol::Named(keysym) => keysym,
            Symbol::Custom(name) if name.as_str() == "previous" => {
                return Some(Self::new(Keysym::Prior, self.mods));
            }
            _ => return None,
        };
        let commoner = match keysym.raw() {
            xk::KP_Space => xk::space,
            xk::KP_Tab => xk::Tab,
            xk::KP_BackTab => xk::ISO_Left_Tab,
            xk::KP_Enter => xk::Return,
            xk::KP_Insert | xk::InsertChar => xk::Insert,
            xk::KP_Delete | xk::DeleteChar => xk::Delete,
            raw @ xk::KP_F1..=xk::KP_F4 => raw - xk::KP_F1 + xk::F1,
            raw @ xk::KP_Home..=xk::KP_Begin => raw - xk::KP_Home + xk::Home,
            // These are laid out like the ASCII that they type.
            raw @ xk::KP_Multiply..=xk::KP_Equal => raw - xk::KP_Space,
            _ => return None,
        };
        Some(Self::new(Keysym::new(commoner), self.mods))
    }
}

/// What keys type without and with Shift in a US layout, for where the real layout is unknown.
fn us_pairs() -> impl Iterator<Item = (char, char)> {
    "`1234567890-=[]\\;',./".chars().zip("~!@#$%^&*()_+{}|:\"<>?".chars())
}

impl Symbol {
    /// The small and capital forms of a letter, if each is the other's only counterpart.
    pub fn cases(self) -> Option<(char, char)> {
        let Self::Char(ch) = self else { return None };
        let small = ch.to_lowercase().next()?;
        let capital = small.to_uppercase().next()?;
        let paired = small != capital && capital.to_lowercase().eq([small]) && [small, capital].contains(&ch);
        paired.then_some((small, capital))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shifted_letter_has_one_spelling() {
        assert_eq!(Key::new('C', Mods::CTRL), Key::new('c', Mods::CTRL | Mods::SHIFT));
        assert_eq!(Key::new('é', Mods::SHIFT), Key::new('É', Mods::empty()));
        assert_ne!(Key::new('c', Mods::CTRL), Key::new('C', Mods::CTRL));
    }

    #[test]
    fn letters_without_a_pair_stay_as_they_are() {
        for ch in ['ß', 'ẞ', 'İ', 'ı', 'ς', 'µ', '\u{212a}'] {
            assert_eq!(Key::new(ch, Mods::META).symbol(), Symbol::Char(ch));
            assert_eq!(Key::new(ch, Mods::empty()).symbol(), Symbol::Char(ch));
        }
    }

    #[test]
    fn keypad_and_control_keysyms_keep_their_names() {
        for keysym in [Keysym::KP_1, Keysym::KP_Space, Keysym::Return, Keysym::Delete] {
            assert_eq!(Symbol::from(keysym), Symbol::Named(keysym));
        }
        assert_eq!(Symbol::from(Keysym::Cyrillic_ef), Symbol::Char('ф'));
    }
}

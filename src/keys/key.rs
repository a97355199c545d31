//! A key press, in the one form that both front ends agree on.

use xkeysym::Keysym;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Mods: u8 {
        const CTRL = 1;
        const META = 1 << 1;
        const SHIFT = 1 << 2;
        const SUPER = 1 << 3;
        const HYPER = 1 << 4;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Char(char),
    /// A keysym that is not a character. Those of the keypad are not, even where they type one.
    Named(Keysym),
}

impl From<Keysym> for Symbol {
    fn from(keysym: Keysym) -> Self {
        match keysym.key_char() {
            Some(ch) if !ch.is_control() && !keysym.is_keypad_key() => Self::Char(ch),
            _ => Self::Named(keysym),
        }
    }
}

impl From<char> for Symbol {
    fn from(ch: char) -> Self {
        Self::Char(ch)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    symbol: Symbol,
    mods: Mods,
}

impl Key {
    /// Gives each key one spelling: a capital letter alone is itself, and in a chord it is the small
    /// letter with Shift.
    pub fn new(symbol: impl Into<Symbol>, mods: Mods) -> Self {
        let symbol = symbol.into();
        let Some((small, capital)) = symbol.cases() else { return Self { symbol, mods } };
        let shifted = symbol == Symbol::Char(capital) || mods.contains(Mods::SHIFT);
        match (shifted, mods.difference(Mods::SHIFT).is_empty()) {
            (false, _) => Self { symbol, mods },
            (true, true) => Self { symbol: capital.into(), mods: Mods::empty() },
            (true, false) => Self { symbol: small.into(), mods: mods | Mods::SHIFT },
        }
    }

    pub fn symbol(self) -> Symbol {
        self.symbol
    }

    pub fn mods(self) -> Mods {
        self.mods
    }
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

//! Whether a host can send a key.

use super::{Decoder, ESC, kitty};
use crate::keys::{Key, KeyModes, Keysym, Mods, Press, Symbol, encode_key};

#[derive(Debug, PartialEq, Eq)]
pub struct Reach {
    /// What pressing the key gives, if anything. It need not be that key.
    pub arrives_as: Option<Press>,
    /// Whether modifyOtherKeys or the kitty protocol would name it, where the host has one.
    pub has_extended_form: bool,
}

impl Decoder {
    pub fn reach(&self, key: Key) -> Reach {
        let bare = Key::plain(key.symbol());
        let is_typed = matches!(
            key.symbol(),
            Symbol::Char(_)
                | Symbol::Named(Keysym::Return | Keysym::Tab | Keysym::Escape | Keysym::BackSpace)
        );
        let takes_modifiers = self.has_modifiers && self.listed(bare).is_some_and(|bytes| bytes.len() > 2);
        let with_meta = || {
            let bytes = self.listed(Key::new(key.symbol(), key.mods() - Mods::META))?;
            Some([&[ESC], &bytes[..]].concat())
                .filter(|_| key.mods().contains(Mods::META) && !self.has_modifiers)
        };
        let modes = KeyModes { app_keypad: true, ..KeyModes::default() };
        let bytes = (self.listed(key))
            .or_else(with_meta)
            .or_else(|| (is_typed || takes_modifiers).then(|| encode_key(key, modes).into_bytes()))
            .or_else(|| self.listed(bare));
        let commoner = || self.reach(key.fallback()?).arrives_as;
        Reach {
            arrives_as: bytes.and_then(|bytes| self.press_for(&bytes)).or_else(commoner),
            has_extended_form: self.features.extended_keys
                && (is_typed || takes_modifiers || kitty::names(key.symbol())),
        }
    }

    /// The bytes that the table has for a key, at best as their likeliest reading.
    fn listed(&self, key: Key) -> Option<Vec<u8>> {
        let entries = self
            .table
            .iter()
            .filter_map(|(bytes, press)| Some((press.readings().position(|it| it == key)?, bytes)));
        entries.min().map(|(_, bytes)| bytes.clone())
    }
}

//! Whether a host can send a key.

use super::{Decoder, ESC, kitty};
use crate::keys::{Key, KeyModes, Keysym, Mods, Press, Symbol, encode_key};

/// How well a host can send one key.
#[derive(Debug, PartialEq, Eq)]
pub struct KeySupport {
    /// What the host sends for the key.
    pub bytes: Vec<u8>,
    /// What pressing the key gives, if anything. It need not be that key.
    pub arrives_as: Option<Press>,
    /// Whether modifyOtherKeys or the kitty protocol would name it, where the host has one.
    pub has_extended_form: bool,
}

impl Decoder {
    /// Works out what the host would send for a key, and decodes that.
    pub fn key_support(&self, key: Key) -> KeySupport {
        let unmodified = Key::plain(key.symbol());
        let is_typed = matches!(
            key.symbol(),
            Symbol::Char(_)
                | Symbol::Named(Keysym::Return | Keysym::Tab | Keysym::Escape | Keysym::BackSpace)
        );
        let takes_modifiers =
            self.has_modifiers && self.bytes_for(unmodified).is_some_and(|bytes| bytes.len() > 2);
        let is_encoded_as_in_xterm = is_typed || takes_modifiers;

        let bytes = match self.bytes_for(key).or_else(|| self.bytes_with_meta_prefix(key)) {
            Some(bytes) => Some(bytes),
            None if is_encoded_as_in_xterm => {
                let modes = KeyModes { app_keypad: true, ..KeyModes::default() };
                Some(encode_key(key, modes).into_bytes())
            }
            None => self.bytes_for(unmodified),
        };
        let bytes = bytes.unwrap_or_default();
        let arrives_as = self.press_for(&bytes);
        let has_extended_form =
            self.features.extended_keys && (is_encoded_as_in_xterm || kitty::has_code(key.symbol()));
        match key.fallback() {
            Some(commoner) if arrives_as.is_none() => {
                KeySupport { has_extended_form, ..self.key_support(commoner) }
            }
            _ => KeySupport { bytes, arrives_as, has_extended_form },
        }
    }

    /// The bytes that the table has for a key. It prefers those for which the key is the likeliest reading.
    fn bytes_for(&self, key: Key) -> Option<Vec<u8>> {
        let rank = |press: &Press| press.readings().position(|reading| reading == key);
        let ranked = self.table.iter().filter_map(|(bytes, press)| Some((rank(press)?, bytes)));
        ranked.min().map(|(_, bytes)| bytes.clone())
    }

    /// The bytes for a key with Meta, on a host that sends Meta as an ESC before the key.
    fn bytes_with_meta_prefix(&self, key: Key) -> Option<Vec<u8>> {
        if self.has_modifiers || !key.mods().contains(Mods::META) {
            return None;
        }
        let bytes = self.bytes_for(Key::new(key.symbol(), key.mods() - Mods::META))?;
        Some([&[ESC], &bytes[..]].concat())
    }
}

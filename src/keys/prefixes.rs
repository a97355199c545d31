//! The keys that the word `prefix` stands for.

use super::{Key, Mods, PREFIX};

/// These programs tell their users to press `C-]`.
pub const NEED_USUAL_PREFIX: [&str; 3] = ["vim", "nvim", "telnet"];

/// The default prefix that every terminal can send.
pub fn usual() -> Key {
    Key::new(']', Mods::CTRL)
}

/// The default prefix that no program needs, but that only a window or a host with extended keys can send.
pub fn spare() -> Key {
    Key::new(' ', Mods::CTRL | Mods::SHIFT)
}

pub fn is_placeholder(key: Key) -> bool {
    key.custom_name().is_some_and(|name| name.as_str() == PREFIX)
}

/// Puts `prefix` in the place of the word. Returns `None` if the word is there and there is no prefix.
pub fn with_prefix(keys: &[Key], prefix: Option<Key>) -> Option<Vec<Key>> {
    keys.iter()
        .map(|&key| if is_placeholder(key) { Some(prefix?.with(key.mods())) } else { Some(key) })
        .collect()
}

/// The sequences that `keys` stand for: one for each prefix if the word is among them, and else themselves.
pub fn expand(keys: &[Key], prefixes: &[Key]) -> Vec<Vec<Key>> {
    if !keys.iter().copied().any(is_placeholder) {
        return vec![keys.into()];
    }
    prefixes.iter().filter_map(|&prefix| with_prefix(keys, Some(prefix))).collect()
}

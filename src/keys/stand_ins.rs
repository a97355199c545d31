//! The keys whose entries a key matches when no table has one for the key itself.

use super::{Click, Key, KeyModes, MetaEncoding, Mods, Symbol, encode_key};

/// Returns `key` if it has a use, else the first of its stand-ins that has one, else `key` again. `modes`
/// say which keys the child can tell apart.
pub fn or_stand_in(key: Key, modes: KeyModes, has_use: impl Fn(Key) -> bool) -> Key {
    let stand_ins = stand_ins(key, modes);
    if stand_ins.is_empty() || has_use(key) {
        return key;
    }
    stand_ins.into_iter().find(|&other| has_use(other)).unwrap_or(key)
}

fn stand_ins(key: Key, modes: KeyModes) -> Vec<Key> {
    if let Symbol::Mouse(click) = key.symbol() {
        return plainer_clicks(click, key.mods());
    }
    if modes.app_keypad && key.is_on_keypad() {
        return Vec::new();
    }
    match key.fallback() {
        Some(commoner) => vec![commoner],
        None => with_same_bytes(key, modes),
    }
}

/// Shift goes first, since it is also the way to take the mouse from a program. Then the other modifiers
/// go, and last the repeats.
fn plainer_clicks(click: Click, mods: Mods) -> Vec<Key> {
    let mut keys = Vec::new();
    for repeats in (0..=click.repeats()).rev() {
        let symbol = Symbol::Mouse(Click::new(click.button(), repeats));
        keys.extend([mods, mods - Mods::SHIFT, Mods::empty()].map(|mods| Key::new(symbol, mods)));
    }
    keys
}

/// The keys that a tty would take a chord for, such as `C-^` for `C-6`. The child would get their byte, so
/// the chord must not slip past their entries.
fn with_same_bytes(chord: Key, modes: KeyModes) -> Vec<Key> {
    if chord.mods().is_empty() {
        return Vec::new();
    }
    let plain_modes = KeyModes { kitty: modes.kitty, other_keys: modes.other_keys, ..KeyModes::default() };
    let bytes = encode_key(chord, KeyModes { meta: MetaEncoding::EscapePrefix, ..plain_modes });
    let meta = chord.mods() & Mods::META;
    let mut chars = bytes.chars().skip(usize::from(!meta.is_empty()));
    let (Some(ch), None) = (chars.next(), chars.next()) else { return Vec::new() };
    let other_spelling = match ch {
        '\0' => Some('@'),
        '\x1f' => Some('/'),
        _ => None,
    };
    let keys = [Key::typing(ch)].into_iter().chain(other_spelling.map(|ch| Key::new(ch, Mods::CTRL)));
    keys.map(|key| key.with(meta)).filter(|&key| key != chord).collect()
}

//! The entries of `keys.translate` that make a key a modifier, or a modifier something else.

use super::modifiers::{Effect, mask_of};
use crate::keys::{Key, Keysym, Mods, Stage, Symbol, Tables};

/// An entry of `keys.translate` that is about a physical key. Its source has no modifiers, and its source or
/// its result is a modifier key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Remap {
    pub from: Symbol,
    pub to: Key,
}

impl Remap {
    /// The entry for the key called `from`, which holds whatever `mods` are down. An entry for that very chord
    /// chooses the result, so that Shift and Caps Lock can still lock.
    pub fn find(tables: &Tables, from: Symbol, mods: Mods) -> Option<Self> {
        let key = Key::plain(from);
        let to = tables.translation(key).filter(|to| key.is_modifier() || to.is_modifier())?;
        let for_chord = tables.map(Stage::Translate).get(&[key.with(mods)]).and_then(|keys| keys.first());
        Some(Self { from, to: for_chord.copied().unwrap_or(to) })
    }

    pub fn makes_modifier(self) -> bool {
        self.to.is_modifier()
    }

    pub fn keysym(self) -> Keysym {
        match self.to.symbol() {
            Symbol::Named(keysym) => keysym,
            Symbol::Char(ch) => Keysym::from_char(ch),
            Symbol::Custom(_) | Symbol::Mouse(_) | Symbol::Bytes(_) => Keysym::NoSymbol,
        }
    }

    /// What the key now does to the modifiers. A result such as `C-alt-l` holds both of its modifiers.
    pub fn effect(self) -> Effect {
        let mut effect = Effect::of_keysym(self.keysym());
        if self.makes_modifier() {
            effect.holds |= mask_of(self.to.mods());
        }
        effect
    }
}

/// Whether the Caps Lock key has become something else, and no other has taken its place.
pub fn lacks_caps_lock(tables: &Tables) -> bool {
    let caps_lock = Key::plain(Keysym::Caps_Lock);
    tables.translation(caps_lock).is_some()
        && tables.map(Stage::Translate).iter().all(|(_, to)| to[..] != [caps_lock])
}

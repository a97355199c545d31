//! The keys whose presses the child was told of, and whose releases it is owed. A key that fired a binding
//! is not among them.

use crate::keys::{self, Detail, Key, KeyModes, KittyFlags, KittyKey, Mods, Phase};

/// One press can send several keys. More than this get their releases at once.
const MAX_HELD: usize = 64;

#[derive(Default)]
pub struct HeldKeys {
    latest: Option<Key>,
    detail: Detail,
    /// With the code of the press that sent each.
    sent: Vec<(u32, Key, KittyKey)>,
}

impl HeldKeys {
    pub fn note_press(&mut self, key: Key, detail: Detail) {
        (self.latest, self.detail) = (Some(key), detail);
    }

    pub fn num_lock(&self) -> bool {
        self.detail.num_lock
    }

    /// The bytes for a key that has come out of the pipeline, where a table may have changed it.
    pub fn press(&mut self, key: Key, modes: KeyModes) -> String {
        let mut detail = self.detail;
        if self.latest != Some(key) {
            (detail.legend, detail.after_escape) = (None, false);
        }
        let is_held = self
            .sent
            .iter()
            .any(|&(code, held, _)| Some(code) == detail.code && held.symbol() == key.symbol());
        if !is_held {
            detail.phase = Phase::Press;
        }
        let mut bytes = keys::encode_press(key, detail, modes);
        if let Some(kitty) = KittyKey::new(key, detail)
            .filter(|_| modes.kitty.contains(KittyFlags::PHASES) && !is_held && !detail.after_escape)
        {
            match detail.code.filter(|_| self.sent.len() < MAX_HELD) {
                Some(code) => self.sent.push((code, key, kitty)),
                None => bytes.extend(kitty.released(key.mods()).encode(modes.kitty)),
            }
        }
        bytes
    }

    /// The bytes for the release of the key with `code`, or of all.
    pub fn release(&mut self, code: Option<u32>, mods: Mods, flags: KittyFlags) -> String {
        // Its press may yet be waiting in the pipeline.
        self.detail.code.take_if(|latest| code.is_none_or(|code| code == *latest));
        let released = self.sent.extract_if(.., |(sent, ..)| code.is_none_or(|code| code == *sent));
        released.filter_map(|(.., kitty)| kitty.released(mods).encode(flags)).collect()
    }
}

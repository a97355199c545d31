//! The keys whose presses the child was told of, and whose releases it is owed.

use crate::keys::{self, Detail, Key, KeyModes, KittyFlags, KittyKey, Mods, Phase};

/// One press can send several keys. More than this get their releases at once.
const MAX_HELD: usize = 64;

/// The keys that are down as far as the child knows. A key that fired a binding is not among them.
#[derive(Default)]
pub struct HeldKeys {
    /// The latest press, and what else is known of it.
    latest: Option<Key>,
    detail: Detail,
    sent: Vec<SentKey>,
}

struct SentKey {
    /// The code of the press that sent the key.
    code: u32,
    key: Key,
    kitty: KittyKey,
}

impl HeldKeys {
    pub fn note_press(&mut self, key: Key, detail: Detail) {
        self.latest = Some(key);
        self.detail = detail;
    }

    pub fn num_lock(&self) -> bool {
        self.detail.num_lock
    }

    /// Returns the bytes for a key that has come out of the pipeline, where a table may have changed it.
    pub fn press(&mut self, key: Key, modes: KeyModes) -> String {
        let mut detail = self.detail;
        if self.latest != Some(key) {
            detail.legend = None;
            detail.after_escape = false;
        }
        let is_held =
            self.sent.iter().any(|sent| Some(sent.code) == detail.code && sent.key.symbol() == key.symbol());
        if !is_held {
            detail.phase = Phase::Press;
        }
        let mut bytes = keys::encode_press(key, detail, modes);

        let owes_release = modes.kitty.contains(KittyFlags::PHASES) && !is_held && !detail.after_escape;
        if owes_release && let Some(kitty) = KittyKey::new(key, detail) {
            match detail.code {
                Some(code) if self.sent.len() < MAX_HELD => self.sent.push(SentKey { code, key, kitty }),
                _ => bytes.extend(kitty.released(key.mods()).encode(modes.kitty)),
            }
        }
        bytes
    }

    /// Drops the releases that were owed to a child that has gone.
    pub fn forget(&mut self) {
        self.sent.clear();
    }

    /// Returns the bytes for the release of the key with `code`, or with `None` of every key.
    pub fn release(&mut self, code: Option<u32>, mods: Mods, flags: KittyFlags) -> String {
        // The key's press may yet be waiting in the pipeline.
        if code.is_none() || code == self.detail.code {
            self.detail.code = None;
        }
        let mut bytes = String::new();
        for sent in self.sent.extract_if(.., |sent| code.is_none_or(|code| code == sent.code)) {
            bytes.extend(sent.kitty.released(mods).encode(flags));
        }
        bytes
    }
}

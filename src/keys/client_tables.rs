//! The part of the key tables that a client needs, since it reads the keyboard before the pipeline does.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{Command, HostBytes, Key, Keymap, Mods, Pipeline, Press, Rule, Stage, Switch, Symbol, Tables};

/// A copy of those entries that change how a keyboard or a host's bytes are read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ClientTables {
    pub(super) decode: Vec<(Vec<u8>, Vec<Key>)>,
    pub(super) spelled: Vec<HostBytes>,
    pub(super) translate: Vec<(Key, Key)>,
    /// Every symbol that the user's entries wait for. No default waits for a modifier or a dead key.
    awaited: BTreeSet<Symbol>,
    /// Whether some key is bound to an action that changes the tables.
    pub can_switch: bool,
    /// What such actions have done so far, for the client to take along to another session.
    pub switches: Vec<Switch>,
}

/// A modifier or a dead key. It counts as a key only where some table has a use for it, and that depends on
/// the keys before it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum LoneKey {
    Pressed(Press),
    /// What `keys.translate` has made of the key that was pressed.
    Remapped(Key),
}

impl ClientTables {
    pub fn new(pipeline: &Pipeline) -> Self {
        let tables = pipeline.tables();
        let mut translate = Vec::new();
        for (from, to) in tables.map(Stage::Translate).iter() {
            if let (&[from], Some(&to)) = (from, to.first()) {
                translate.push((from, to));
            }
        }
        let mut awaited: BTreeSet<Symbol> =
            pipeline.layers().prefixes().into_iter().map(Key::symbol).collect();
        let mut can_switch = false;
        for rule in pipeline.layers().rules() {
            can_switch |= matches!(rule, Rule::Bind(_, _, Some(Command::Switch(_) | Command::SetTerm(_))));
            if let Rule::Map(_, keys, Some(_)) | Rule::Bind(_, keys, Some(_)) = rule {
                awaited.extend(keys.iter().map(|key| key.symbol()));
            }
        }
        Self {
            decode: tables.decode.clone(),
            spelled: tables.spelled.clone(),
            translate,
            awaited,
            can_switch,
            switches: pipeline.layers().switches(),
        }
    }

    pub fn tables(&self) -> Tables {
        Tables::of_client(self)
    }

    /// Whether no entry is for an empty run of bytes, which a decoder would find everywhere.
    pub fn is_valid(&self) -> bool {
        self.decode.iter().all(|(bytes, _)| !bytes.is_empty())
    }

    /// If this is false, the pipeline need not be asked whether it takes the key.
    #[cfg(feature = "window")]
    pub fn may_take(&self, lone: &LoneKey) -> bool {
        match lone {
            LoneKey::Pressed(press) => press.readings().any(|key| self.awaited.contains(&key.symbol())),
            LoneKey::Remapped(key) => self.awaited.contains(&key.symbol()),
        }
    }
}

impl Pipeline {
    /// Whether a binding or a table has a keypad key. The modes that tell a host's keypad apart change what it
    /// types for other programs, so they are switched on only then.
    pub fn uses_keypad(&self) -> bool {
        let is_on_keypad = |key: &Key| match key.host_bytes() {
            Some(bytes) => matches!(bytes.as_slice(), [0x1b, b'O' | b'?', b'M' | b'X' | b'j'..=b'y']),
            None => key.is_on_keypad() && !key.mods().contains(Mods::CTRL),
        };
        let needs_mode = |keys: &[Key]| keys.iter().any(is_on_keypad);
        let in_bindings = Keymap::ALL
            .into_iter()
            .any(|keymap| self.layers().tables(&[keymap]).bindings.iter().any(|(keys, _)| needs_mode(keys)));
        let in_tables = Stage::TABLES
            .into_iter()
            .any(|stage| self.tables().map(stage).iter().any(|(keys, _)| needs_mode(keys)));
        in_bindings || in_tables
    }
}

//! What a config says about keys, before it is laid over the defaults.

use std::collections::BTreeMap;

use super::{Command, Key, Mods, defaults};

/// The steps that a key goes through before the keymaps, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Typed,
    ExtraModifiers,
    Translate,
    FunctionKeys,
    KeyTranslation,
}

impl Stage {
    pub const ALL: [Self; 5] =
        [Self::Typed, Self::ExtraModifiers, Self::Translate, Self::FunctionKeys, Self::KeyTranslation];
    pub const TABLES: [Self; 3] = [Self::Translate, Self::FunctionKeys, Self::KeyTranslation];

    pub fn name(self) -> &'static str {
        ["typed", "extra-modifiers", "translate", "function-keys", "key-translation"][self as usize]
    }
}

/// The name of a table of bindings. The global one always applies, and each mode adds its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keymap {
    Global,
    Char,
    Line,
    Pager,
    Copy,
    /// This one applies while a search pattern or the label of a hint is typed.
    Search,
    /// This one applies in the source view and its panels, over copy mode's.
    Source,
    /// This one applies while gdb runs with Keycap's script.
    Debug,
}

impl Keymap {
    pub const ALL: [Self; 8] = [
        Self::Global,
        Self::Char,
        Self::Line,
        Self::Pager,
        Self::Copy,
        Self::Search,
        Self::Source,
        Self::Debug,
    ];

    pub fn name(self) -> &'static str {
        ["global", "char", "line", "pager", "copy", "search", "source", "debug"][self as usize]
    }
}

/// One entry of a table. It replaces the earlier entries that it conflicts with. With `None`, it only removes
/// them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rule {
    /// A host terminal's bytes, and each key that they may be.
    Decode(Vec<u8>, Vec<Key>),
    /// An entry of a translation table: the keys that it takes, and the keys that it gives.
    Map(Stage, Vec<Key>, Option<Vec<Key>>),
    Bind(Keymap, Vec<Key>, Option<Command>),
}

/// All that a config says about keys. A pipeline is built from it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setup {
    /// The user's own prefixes. With `None`, the default ones apply.
    pub prefixes: Option<Vec<Key>>,
    pub extra_modifiers: Mods,
    /// The entries that are outside every set. A later one wins.
    pub rules: Vec<Rule>,
    /// The entries of each set, whether it is on or off.
    pub sets: BTreeMap<String, Vec<Rule>>,
    /// The programs that switch a set on while they have the foreground, by the name of the set.
    pub programs: BTreeMap<String, Vec<String>>,
    /// The sets that start switched on. A later one wins.
    pub enabled: Vec<String>,
}

impl Default for Setup {
    fn default() -> Self {
        Self {
            prefixes: None,
            extra_modifiers: Mods::empty(),
            rules: Vec::new(),
            sets: defaults::sets(),
            programs: BTreeMap::new(),
            enabled: Vec::new(),
        }
    }
}

//! What a config says about keys, before it is laid over the defaults.

use std::collections::BTreeMap;

use super::{Command, Key, Mods, defaults};

/// The steps before the keymaps, in order.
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keymap {
    Global,
    Char,
    Line,
    Pager,
    Copy,
    /// While a pattern or a label is typed.
    Search,
}

impl Keymap {
    pub const ALL: [Self; 6] = [Self::Global, Self::Char, Self::Line, Self::Pager, Self::Copy, Self::Search];

    pub fn name(self) -> &'static str {
        ["global", "char", "line", "pager", "copy", "search"][self as usize]
    }
}

/// One entry of a table. It replaces earlier ones that it conflicts with, and `None` only removes them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rule {
    /// A host terminal's bytes, and each key that they may be.
    Decode(Vec<u8>, Vec<Key>),
    Map(Stage, Vec<Key>, Option<Vec<Key>>),
    Bind(Keymap, Vec<Key>, Option<Command>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setup {
    pub prefix: Key,
    pub extra_modifiers: Mods,
    pub rules: Vec<Rule>,
    pub sets: BTreeMap<String, Vec<Rule>>,
    /// The sets that start switched on. A later one wins.
    pub enabled: Vec<String>,
}

impl Default for Setup {
    fn default() -> Self {
        Self {
            prefix: Key::new(']', Mods::CTRL),
            extra_modifiers: Mods::empty(),
            rules: Vec::new(),
            sets: defaults::sets(),
            enabled: Vec::new(),
        }
    }
}

//! What a binding can do.

use std::fmt;

use super::name::modifier_words;
use super::{Action, Key, Mods, canonical, nearest, parse_modifier, quote, spell};

/// An action that changes the pipeline itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Switch {
    Translate(Key, Key),
    ExtraModifiers(Mods),
    ToggleModifiers(Mods),
    EnableSet(String),
    DisableSet(String),
    ToggleSet(String),
}

/// The actions that take arguments, each with what follows it and what it does.
const USAGE: [(&str, &str, &str); 7] = [
    ("source-open", "FILE [LINE]", "Show a file in the source view"),
    ("translate", "FROM TO", "Make one key count as another"),
    ("extra-modifiers", "[MODIFIER...]", "Add these modifiers to every key"),
    ("toggle-modifiers", "MODIFIER...", "Switch extra modifiers on or off"),
    ("enable-set", "NAME", "Switch a set of key tables on"),
    ("disable-set", "NAME", "Switch a set of key tables off"),
    ("toggle-set", "NAME", "Switch a set of key tables on or off"),
];

impl Switch {
    pub fn set_name(&self) -> Option<&str> {
        match self {
            Self::EnableSet(name) | Self::DisableSet(name) | Self::ToggleSet(name) => Some(name),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    Action(Action),
    Switch(Switch),
    Send(Vec<u8>),
    /// Straight to the child, past every table.
    Keys(Vec<Key>),
    /// A program and its arguments.
    Run(Vec<String>),
    /// A file and a line for the source view.
    SourceOpen(String, usize),
}

fn line_number(args: &[&str]) -> Option<usize> {
    match args {
        [] => Some(1),
        [digits] => digits.parse().ok(),
        _ => None,
    }
}

impl Command {
    pub fn names() -> impl Iterator<Item = &'static str> {
        Action::ALL.iter().map(|action| action.name()).chain(USAGE.map(|(name, ..)| name))
    }

    /// How each action that takes arguments is written, and what it does.
    pub fn usages() -> impl Iterator<Item = (String, &'static str)> {
        USAGE.into_iter().map(|(name, arguments, summary)| (format!("{name} {arguments}"), summary))
    }

    /// An action's name, then its arguments, with spaces between.
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut words = text.split_whitespace();
        Self::named(words.next().unwrap_or_default(), &words.collect::<Vec<_>>())
    }

    pub fn named(written: &str, args: &[&str]) -> Result<Self, String> {
        let name = canonical(written);
        let mods = || args.iter().map(|word| parse_modifier(word)).collect::<Result<Mods, String>>();
        if let Some(&action) = Action::ALL.iter().find(|action| action.name() == name) {
            return args
                .is_empty()
                .then_some(Self::Action(action))
                .ok_or(format!("`{name}` takes no arguments"));
        }
        Ok(Self::Switch(match (name.as_str(), args) {
            ("translate", [from, to]) => Switch::Translate(from.parse()?, to.parse()?),
            ("source-open", [file, line @ ..]) if let Some(line) = line_number(line) => {
                return Ok(Self::SourceOpen((*file).into(), line));
            }
            ("extra-modifiers", _) => Switch::ExtraModifiers(mods()?),
            ("toggle-modifiers", [_, ..]) => Switch::ToggleModifiers(mods()?),
            ("enable-set", [set]) => Switch::EnableSet(canonical(set)),
            ("disable-set", [set]) => Switch::DisableSet(canonical(set)),
            ("toggle-set", [set]) => Switch::ToggleSet(canonical(set)),
            _ => {
                return Err(match USAGE.iter().find(|(known, ..)| *known == name) {
                    Some((_, usage, _)) => format!("`{name}` is written `{name} {usage}`"),
                    None if ["", "none", "nil", "off"].contains(&name.as_str()) => {
                        "to remove a binding write \"unbind\", and to make a key do nothing write \"ignore\""
                            .into()
                    }
                    None => {
                        let nearest = nearest(&name, Self::names().chain(["unbind"]));
                        format!("unknown action `{written}`; the nearest is `{nearest}`")
                    }
                });
            }
        }))
    }
}

impl fmt::Display for Command {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let with_mods =
            |name, mods| [name].into_iter().chain(modifier_words(mods)).collect::<Vec<_>>().join(" ");
        formatter.pad(&match self {
            Self::Action(action) => action.name().into(),
            Self::Switch(Switch::Translate(from, to)) => format!("translate {from} {to}"),
            Self::Switch(Switch::ExtraModifiers(mods)) => with_mods("extra-modifiers", *mods),
            Self::Switch(Switch::ToggleModifiers(mods)) => with_mods("toggle-modifiers", *mods),
            Self::Switch(Switch::EnableSet(name)) => format!("enable-set {name}"),
            Self::Switch(Switch::DisableSet(name)) => format!("disable-set {name}"),
            Self::Switch(Switch::ToggleSet(name)) => format!("toggle-set {name}"),
            Self::Send(bytes) => format!("send {}", quote(bytes)),
            Self::Keys(keys) => format!("keys {}", spell(keys)),
            Self::SourceOpen(file, line) => format!("source-open {file} {line}"),
            Self::Run(words) => format!("run {words:?}"),
        })
    }
}

//! What a binding can do.

use std::fmt;

use super::name::modifier_words;
use super::{Key, Mods, nearest, parse_modifier, quote, spell};

macro_rules! actions {
    ($($name:literal $Variant:ident,)*) => {
        /// docs/keys.md says what each does.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Action {
            $($Variant,)*
        }

        impl Action {
            pub const ALL: &[Self] = &[$(Self::$Variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$Variant => $name,)*
                }
            }
        }
    };
}

actions! {
    "copy" Copy,
    "paste" Paste,
    "paste-primary" PastePrimary,
    "scroll-page-up" ScrollPageUp,
    "scroll-page-down" ScrollPageDown,
    "scroll-to-top" ScrollToTop,
    "scroll-to-bottom" ScrollToBottom,
    "zoom-in" ZoomIn,
    "zoom-out" ZoomOut,
    "zoom-reset" ZoomReset,
    "help" Help,
    "describe-key" DescribeKey,
    "recent-keys" RecentKeys,
    "send-prefix" SendPrefix,
    "redraw" Redraw,
    "suspend" Suspend,
    "ignore" Ignore,
}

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

impl Switch {
    /// Each with what follows it.
    pub const USAGE: [(&str, &str); 6] = [
        ("translate", "FROM TO"),
        ("extra-modifiers", "[MODIFIER...]"),
        ("toggle-modifiers", "MODIFIER..."),
        ("enable-set", "NAME"),
        ("disable-set", "NAME"),
        ("toggle-set", "NAME"),
    ];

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
}

fn canonical(name: &str) -> String {
    name.to_lowercase().replace('_', "-")
}

impl Command {
    pub fn names() -> impl Iterator<Item = &'static str> {
        Action::ALL.iter().map(|action| action.name()).chain(Switch::USAGE.map(|(name, _)| name))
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
            ("extra-modifiers", _) => Switch::ExtraModifiers(mods()?),
            ("toggle-modifiers", [_, ..]) => Switch::ToggleModifiers(mods()?),
            ("enable-set", [set]) => Switch::EnableSet(canonical(set)),
            ("disable-set", [set]) => Switch::DisableSet(canonical(set)),
            ("toggle-set", [set]) => Switch::ToggleSet(canonical(set)),
            _ => {
                return Err(match Switch::USAGE.iter().find(|(known, _)| *known == name) {
                    Some((_, usage)) => format!("`{name}` is written `{name} {usage}`"),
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
            Self::Run(words) => format!("run {words:?}"),
        })
    }
}

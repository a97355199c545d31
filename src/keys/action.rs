//! What a binding can do.

use std::fmt;

use super::name::modifier_words;
use super::{Key, Mods, nearest, parse_modifier, quote, spell};

macro_rules! actions {
    ($($name:literal $Variant:ident,)*) => {
        /// The manual says what each does.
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
    "list-actions" ListActions,
    "reset" Reset,
    "describe-key" DescribeKey,
    "recent-keys" RecentKeys,
    "send-prefix" SendPrefix,
    "redraw" Redraw,
    "suspend" Suspend,
    "ignore" Ignore,
    "scroll-half-page-up" ScrollHalfPageUp,
    "scroll-half-page-down" ScrollHalfPageDown,
    "new-window" NewWindow,
    "line-mode" LineMode,
    "char-mode" CharMode,
    "send-termcap" SendTermcap,
    "interrupt" Interrupt,
    "stop" Stop,
    "quit" Quit,
    "pager-enable" PagerEnable,
    "pager-disable" PagerDisable,
    "pager-toggle" PagerToggle,
    "source-close" SourceClose,
    "source-up" SourceUp,
    "source-down" SourceDown,
    "source-left" SourceLeft,
    "source-right" SourceRight,
    "copy-mode" CopyMode,
    "search" Search,
    "hint-url" HintUrl,
    "hint-file" HintFile,
    "previous-prompt" PreviousPrompt,
    "next-prompt" NextPrompt,
    "copy-output" CopyOutput,
    "send-line" SendLine,
    "backward-char" BackwardChar,
    "forward-char" ForwardChar,
    "backward-word" BackwardWord,
    "forward-word" ForwardWord,
    "beginning-of-line" BeginningOfLine,
    "end-of-line" EndOfLine,
    "backward-delete-char" BackwardDeleteChar,
    "delete-char" DeleteChar,
    "delete-char-or-eof" DeleteCharOrEof,
    "kill-line" KillLine,
    "backward-kill-line" BackwardKillLine,
    "kill-whole-line" KillWholeLine,
    "kill-word" KillWord,
    "backward-kill-word" BackwardKillWord,
    "kill-region" KillRegion,
    "copy-region" CopyRegion,
    "set-mark" SetMark,
    "yank" Yank,
    "yank-pop" YankPop,
    "undo" Undo,
    "transpose-chars" TransposeChars,
    "upcase-word" UpcaseWord,
    "downcase-word" DowncaseWord,
    "capitalize-word" CapitalizeWord,
    "previous-input" PreviousInput,
    "next-input" NextInput,
    "pager-page" PagerPage,
    "pager-line" PagerLine,
    "pager-back-page" PagerBackPage,
    "pager-back-line" PagerBackLine,
    "pager-start" PagerStart,
    "pager-end" PagerEnd,
    "pager-discard" PagerDiscard,
    "previous-line" PreviousLine,
    "next-line" NextLine,
    "next-word" NextWord,
    "end-of-word" EndOfWord,
    "back-to-indentation" BackToIndentation,
    "count-or-beginning-of-line" CountOrBeginningOfLine,
    "select-chars" SelectChars,
    "select-lines" SelectLines,
    "select-block" SelectBlock,
    "exchange-point-and-mark" ExchangePointAndMark,
    "copy-mode-exit" CopyModeExit,
    "search-backward" SearchBackward,
    "search-forward" SearchForward,
    "search-again" SearchAgain,
    "search-reverse" SearchReverse,
    "accept" Accept,
    "cancel" Cancel,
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

/// The actions that take arguments, each with what follows it.
const USAGE: [(&str, &str); 7] = [
    ("source-open", "FILE [LINE]"),
    ("translate", "FROM TO"),
    ("extra-modifiers", "[MODIFIER...]"),
    ("toggle-modifiers", "MODIFIER..."),
    ("enable-set", "NAME"),
    ("disable-set", "NAME"),
    ("toggle-set", "NAME"),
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

fn canonical(name: &str) -> String {
    name.to_lowercase().replace('_', "-")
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
        Action::ALL.iter().map(|action| action.name()).chain(USAGE.map(|(name, _)| name))
    }

    /// How each action that takes arguments is written.
    pub fn usages() -> impl Iterator<Item = String> {
        USAGE.into_iter().map(|(name, arguments)| format!("{name} {arguments}"))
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
                return Err(match USAGE.iter().find(|(known, _)| *known == name) {
                    Some((_, usage)) => format!("`{name}` is written `{name} {usage}`"),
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

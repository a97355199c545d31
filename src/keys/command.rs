//! What a binding can do.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::name::modifier_words;
use super::{
    Action, Gesture, Key, KeyNameError, Mods, SessionName, SessionNameError, TabCommand, UnknownModifier,
    canonical, nearest, nearest_or, parse_modifier, quote, spell,
};

/// An action that changes the pipeline itself.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Switch {
    Translate(Key, Key),
    ExtraModifiers(Mods),
    ToggleModifiers(Mods),
    EnableSet(String),
    DisableSet(String),
    ToggleSet(String),
}

/// The actions that take arguments, each with what follows it and what it does.
const USAGE: [(&str, &str, &str); 17] = [
    ("split", "right|down", "Open a pane beside or below this one"),
    ("focus", "left|down|up|right", "Give the keyboard to the pane on that side"),
    ("resize-pane", "left|down|up|right [CELLS]", "Move a divider of this pane that way"),
    ("select-tab", "N", "Show the tab with this number, counting from 1"),
    ("move-tab", "left|right", "Move this tab along the bar"),
    ("rename-tab", "[NAME]", "Name this tab"),
    ("rename-session", "NAME", "Name the session, which then outlives its clients"),
    ("switch-session", "NAME", "Show another session here"),
    ("set-term", "NAME", "Take the host for another kind of terminal"),
    ("source-open", "FILE [LINE]", "Show a file in the source view"),
    ("source-line", "[LINE]", "Go to a line in the source view"),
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

/// What a binding does when its keys are pressed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    Action(Action),
    Gesture(Gesture),
    Switch(Switch),
    /// Bytes for the child.
    Send(Vec<u8>),
    /// Keys that go straight to the child, past every table.
    Keys(Vec<Key>),
    /// A program and its arguments.
    Run(Vec<String>),
    /// A file and a line for the source view.
    SourceOpen(String, usize),
    /// A line to go to in the source view. With none, the user is asked.
    SourceLine(Option<usize>),
    /// A new value of `TERM` for the host terminal.
    SetTerm(String),
    RenameSession(SessionName),
    SwitchSession(SessionName),
    Tab(TabCommand),
}

/// Why some words are not a command.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum CommandError {
    #[error("unknown action `{written}`; {}", nearest_or(.nearest, Command::WHERE_LISTED))]
    UnknownAction { written: String, nearest: Option<String> },
    /// The name is empty, or a word such as "none" with which other programs remove a binding.
    #[error("to remove a binding write \"unbind\", and to make a key do nothing write \"ignore\"")]
    NoAction,
    #[error("`{name}` takes no arguments")]
    UnexpectedArguments { name: &'static str },
    #[error("`{name}` is written `{name} {usage}`")]
    WrongArguments { name: &'static str, usage: &'static str },
    #[error(transparent)]
    Key(#[from] KeyNameError),
    #[error(transparent)]
    Modifier(#[from] UnknownModifier),
    #[error(transparent)]
    SessionName(#[from] SessionNameError),
}

/// Finds the mistake in a command that matches no action's usage.
fn not_a_command(written: &str) -> CommandError {
    let name = canonical(written);
    if let Some(&(name, usage, _)) = USAGE.iter().find(|(known, ..)| *known == name) {
        return CommandError::WrongArguments { name, usage };
    }
    if ["", "none", "nil", "off", "noop", "undefined", "self-insert-command"].contains(&name.as_str()) {
        return CommandError::NoAction;
    }
    let nearest = Command::nearest(&name).or_else(|| nearest(&name, ["unbind"]));
    CommandError::UnknownAction { written: written.into(), nearest }
}

fn line_number(args: &[&str]) -> Option<usize> {
    match args {
        [] => Some(1),
        [digits] => digits.parse().ok(),
        _ => None,
    }
}

impl Command {
    /// The advice for a name that is near no action's.
    pub const WHERE_LISTED: &str = "`prefix x` lists the actions";

    /// The action that `name` was meant to be. Emacs has many of them under longer names.
    pub fn nearest(name: &str) -> Option<String> {
        let name = canonical(name);
        let name =
            ["term-", "comint-", "shell-"].iter().find_map(|start| name.strip_prefix(start)).unwrap_or(&name);
        let name = if name == "keyboard-translate" { "translate" } else { name };
        nearest(name.strip_suffix("-subjob").unwrap_or(name), Self::names())
    }

    /// The name of every action, with or without arguments.
    pub fn names() -> impl Iterator<Item = &'static str> {
        let actions = Action::ALL.iter().map(|action| action.name());
        actions.chain(Gesture::ALL.map(Gesture::name)).chain(USAGE.map(|(name, ..)| name))
    }

    /// How each action that takes arguments is written, and what it does.
    pub fn usages() -> impl Iterator<Item = (String, &'static str)> {
        USAGE.into_iter().map(|(name, arguments, summary)| (format!("{name} {arguments}"), summary))
    }

    /// What the command does, or nothing if it is no action.
    pub fn summary(&self) -> &'static str {
        match self {
            Self::Action(action) => action.summary(),
            Self::Gesture(gesture) => gesture.summary(),
            _ => {
                let written = self.to_string();
                let usage = USAGE.iter().find(|(name, ..)| written.split(' ').next() == Some(name));
                usage.map_or("", |&(_, _, summary)| summary)
            }
        }
    }

    /// Reads an action's name and then its arguments, with spaces between them.
    pub fn parse(text: &str) -> Result<Self, CommandError> {
        let mut words = text.split_whitespace();
        let name = words.next().unwrap_or_default();
        let args: Vec<&str> = words.collect();
        Self::named(name, &args)
    }

    /// Looks up the action that is called `written`, and reads its arguments.
    pub fn named(written: &str, args: &[&str]) -> Result<Self, CommandError> {
        let name = canonical(written);
        let actions = Action::ALL.iter().map(|&action| (Self::Action(action), action.name()));
        let gestures = Gesture::ALL.map(|gesture| (Self::Gesture(gesture), gesture.name()));
        if let Some((command, name)) = actions.chain(gestures).find(|(_, known)| *known == name) {
            return if args.is_empty() {
                Ok(command)
            } else {
                Err(CommandError::UnexpectedArguments { name })
            };
        }
        if let Some(command) = TabCommand::named(&name, args) {
            return Ok(Self::Tab(command));
        }
        let mods = || args.iter().map(|word| parse_modifier(word)).collect::<Result<Mods, _>>();
        Ok(match (name.as_str(), args) {
            ("source-open", [file, line @ ..]) if let Some(line) = line_number(line) => {
                Self::SourceOpen((*file).into(), line)
            }
            ("source-line", []) => Self::SourceLine(None),
            ("source-line", [digits]) if let Ok(line) = digits.parse() => Self::SourceLine(Some(line)),
            // The name can be the path of a description file, with spaces in it.
            ("set-term", [_, ..]) => Self::SetTerm(args.join(" ")),
            ("rename-session", [_, ..]) => Self::RenameSession(args.join(" ").parse()?),
            ("switch-session", [_, ..]) => Self::SwitchSession(args.join(" ").parse()?),
            ("translate", [from, to]) => Self::Switch(Switch::Translate(from.parse()?, to.parse()?)),
            ("extra-modifiers", _) => Self::Switch(Switch::ExtraModifiers(mods()?)),
            ("toggle-modifiers", [_, ..]) => Self::Switch(Switch::ToggleModifiers(mods()?)),
            ("enable-set", [set]) => Self::Switch(Switch::EnableSet(canonical(set))),
            ("disable-set", [set]) => Self::Switch(Switch::DisableSet(canonical(set))),
            ("toggle-set", [set]) => Self::Switch(Switch::ToggleSet(canonical(set))),
            _ => return Err(not_a_command(written)),
        })
    }
}

impl fmt::Display for Command {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let with_mods =
            |name, mods| [name].into_iter().chain(modifier_words(mods)).collect::<Vec<_>>().join(" ");
        formatter.pad(&match self {
            Self::Action(action) => action.name().into(),
            Self::Gesture(gesture) => gesture.name().into(),
            Self::Tab(command) => command.to_string(),
            Self::SetTerm(name) => format!("set-term {name}"),
            Self::RenameSession(name) => format!("rename-session {name}"),
            Self::SwitchSession(name) => format!("switch-session {name}"),
            Self::Switch(Switch::Translate(from, to)) => format!("translate {from} {to}"),
            Self::Switch(Switch::ExtraModifiers(mods)) => with_mods("extra-modifiers", *mods),
            Self::Switch(Switch::ToggleModifiers(mods)) => with_mods("toggle-modifiers", *mods),
            Self::Switch(Switch::EnableSet(name)) => format!("enable-set {name}"),
            Self::Switch(Switch::DisableSet(name)) => format!("disable-set {name}"),
            Self::Switch(Switch::ToggleSet(name)) => format!("toggle-set {name}"),
            Self::Send(bytes) => format!("send {}", quote(bytes)),
            Self::Keys(keys) => format!("keys {}", spell(keys)),
            Self::SourceOpen(file, line) => format!("source-open {file} {line}"),
            Self::SourceLine(None) => "source-line".into(),
            Self::SourceLine(Some(line)) => format!("source-line {line}"),
            Self::Run(words) => format!("run {words:?}"),
        })
    }
}

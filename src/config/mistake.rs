//! What can be wrong in a config, and the message for each case.

use std::io;
use std::path::PathBuf;

use super::meaning::{SuggestedBinding, SuggestedEntry};
use super::names::UnknownName;
use super::paths::FileError;
use super::value::ValueError;
use crate::keys::{CommandError, KeyNameError, nearest_or};

/// Reading stops at this many. A file with more is not a config, and finding each nearest name takes a
/// millisecond.
pub const MAX_MISTAKES: usize = 100;

/// One thing that is wrong in a file or an override. The document adds the file's name and the line.
#[derive(Debug, thiserror::Error)]
pub enum Mistake {
    #[error(transparent)]
    Unreadable(io::Error),
    #[error("cannot include {}: {source}", .path.display())]
    Include { path: PathBuf, source: FileError },
    #[error("{}{advice}", .source.message())]
    Syntax { source: toml::de::Error, advice: String },
    #[error("`{name}` {source}")]
    Value { name: String, source: ValueError },
    #[error(transparent)]
    KeyEntry(KeyEntryError),
    #[error(transparent)]
    UnknownName(UnknownName),
    #[error("`{name}` is set twice")]
    SetTwice { name: String },
    #[error("`{name}` is a section; set an option in it, such as `{example}`")]
    SectionAsOption { name: String, example: String },
    #[error("unknown section `{name}`; {advice}")]
    UnknownSection { name: String, advice: NameAdvice },
    #[error("unknown option `{name}`; {advice}")]
    UnknownOption { name: String, advice: NameAdvice },
    #[error("unknown section `{name}`; a terminal's name that has a dot needs quotes")]
    UnquotedTerminalName { name: String },
    #[error("`{name}` is in no table of keys; put it under `[{table}]`")]
    OutsideTable { name: String, table: String },
    #[error("`{name}` belongs to one terminal; write `[init.NAME.{name}]`")]
    MisplacedInMain { name: String },
    #[error("`{name}` does not belong in a profile; put it in the main config")]
    MisplacedInProfile { name: String },
    #[error("`{name}` does not belong in an init, which sets keys and the tty")]
    MisplacedInInit { name: String },
    #[error("`{name}` does not belong in a set, which holds only tables of keys and `programs`")]
    MisplacedInSet { name: String },
}

/// What to do about an unknown section or option.
#[derive(Debug, thiserror::Error)]
pub enum NameAdvice {
    #[error("the nearest is `{0}`")]
    Nearest(String),
    #[error("Keycap calls it `{0}`")]
    OurName(String),
    #[error("Keycap calls it `init.NAME.decode`, where NAME is the terminal's TERM")]
    DecodeInInit,
    #[error("write `{entry}` under `[{section}]`")]
    Entry { entry: String, section: String },
    #[error("start each entry's keys with `prefix`, and put it under `[{0}]`")]
    AfterPrefix(String),
    #[error("put `include` at the top of the config, before the first section")]
    BeforeSections,
    #[error("the names here are {}", .0.join(", "))]
    Valid(Vec<String>),
}

const BINDING_FORMS: &str = "a binding is an action's name, or a table with one of `send`, `keys` and `run`";

/// What is wrong with one entry of a key table.
#[derive(Debug, thiserror::Error)]
pub enum KeyEntryError {
    #[error(transparent)]
    KeyName(#[from] KeyNameError),
    #[error("`{name}` {source}")]
    Value { name: String, source: ValueError },
    #[error("a sequence has at most {max} keys")]
    TooManyKeys { max: usize },
    #[error("`{written}` and `{other}` are the same keys")]
    SameKeys { written: String, other: String },
    #[error("`{longer}` can never be typed, since `{shorter}` has an entry")]
    Shadowed { longer: String, shorter: String },
    #[error("`keys.translate` takes one key to one key; use `keys.key-translation` for sequences")]
    SequenceInTranslate,
    #[error("`{written}` does not start with ESC; write `{meant}`")]
    SpelledOutEscape { written: String, meant: String },
    #[error("{written:?} must be 1 to {max} bytes, each written as a character up to U+00FF")]
    NotBytes { written: String, max: usize },
    #[error("the action {0}")]
    ActionValue(#[source] ValueError),
    #[error(transparent)]
    Command(CommandError),
    /// The value is no command, and looks like keys or text that the key was meant to send.
    #[error("{source}; {instead}")]
    NotACommand { source: CommandError, instead: SuggestedBinding },
    /// The result of a translation looks like text or a command.
    #[error("a translation gives keys, and {text:?} is not keys; {instead}")]
    NotKeys { text: String, instead: SuggestedEntry },
    #[error("a translation gives keys; put the binding of `{written}` under `[{keymap}]`")]
    BindingAsTranslation { written: String, keymap: String },
    #[error("`{modifier}` is a modifier and no action; put this entry under `[{table}]`")]
    ModifierAsAction { modifier: String, table: String },
    #[error("a key cannot be one thing when tapped and another when held; give it one of the two")]
    TapAndHold,
    #[error("{BINDING_FORMS}")]
    NotABinding,
    #[error("unknown form `{form}`; {}", nearest_or(.nearest, BINDING_FORMS))]
    UnknownForm { form: String, nearest: Option<String> },
}

//! What can be wrong in a config, and the message for each case.

use std::io;

use super::names::UnknownName;
use super::value::ValueError;
use crate::keys::{CommandError, KeyNameError};

/// Reading stops at this many. A file with more is not a config, and finding each nearest name takes a
/// millisecond.
pub const MAX_MISTAKES: usize = 100;

/// One thing that is wrong in a file or an override. The document adds the file's name and the line.
#[derive(Debug, thiserror::Error)]
pub enum Mistake {
    #[error(transparent)]
    Unreadable(io::Error),
    #[error("{}{hint}", .source.message())]
    Syntax { source: toml::de::Error, hint: &'static str },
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
    #[error("unknown section `{name}`; the nearest is `{nearest}`")]
    UnknownSection { name: String, nearest: String },
    #[error("unknown option `{name}`; the nearest is `{nearest}`")]
    UnknownOption { name: String, nearest: String },
    #[error("unknown section `{name}`; a terminal's name that has a dot needs quotes")]
    UnquotedTerminalName { name: String },
    #[error("`{name}` is in no keymap; put it under `[{keymap}]`")]
    OutsideKeymap { name: String, keymap: String },
    #[error("`{name}` belongs to one terminal; write `[init.NAME.{name}]`")]
    MisplacedInMain { name: String },
    #[error("`{name}` does not belong in a profile; put it in the main config")]
    MisplacedInProfile { name: String },
    #[error("`{name}` does not belong in an init, which sets keys and the tty")]
    MisplacedInInit { name: String },
    #[error("`{name}` does not belong in a set, which holds only tables of keys and `programs`")]
    MisplacedInSet { name: String },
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
    #[error("`{written}` does not start with ESC; write \"\\u001b\" in double quotes")]
    SpelledOutEscape { written: String },
    #[error("{written:?} must be 1 to {max} bytes, each written as a character up to U+00FF")]
    NotBytes { written: String, max: usize },
    #[error("the action {0}")]
    ActionValue(#[source] ValueError),
    #[error(transparent)]
    Command(CommandError),
    /// The value is no command, and looks like text that the key was meant to type.
    #[error("{source}; to type text, write {{ send = {text:?} }}")]
    TextAsCommand { text: String, source: CommandError },
    #[error("{BINDING_FORMS}")]
    NotABinding,
    #[error("{BINDING_FORMS}; the nearest to `{form}` is `{nearest}`")]
    UnknownForm { form: String, nearest: String },
}

//! What another terminal's file says, whatever its syntax.

use std::fmt;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::config::paths::FileError;

/// The most bytes in a setting's name. Each setting has a copy of its section's name.
pub const MAX_NAME: usize = 128;

/// A line of a file.
#[derive(Clone, Debug)]
pub struct Place {
    pub file: Rc<Path>,
    pub line: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}:{}", self.file.display(), self.line)
    }
}

/// Numbers and truth values are kept as text. Only Alacritty has lists and tables.
#[derive(Clone, Debug)]
pub enum Value {
    Text(String),
    List(Vec<Value>),
    Table(Vec<(String, Value)>),
}

impl Value {
    /// This is empty for a list or a table.
    pub fn text(&self) -> &str {
        if let Self::Text(text) = self { text } else { "" }
    }

    pub fn field(&self, name: &str) -> Option<&Self> {
        let Self::Table(fields) = self else { return None };
        fields.iter().rfind(|(known, _)| known == name).map(|(_, value)| value)
    }

    /// The texts of a list. One text by itself is a list of one.
    pub fn words(&self) -> Vec<String> {
        match self {
            Self::Text(text) => vec![text.clone()],
            Self::List(items) => items.iter().map(|item| item.text().to_owned()).collect(),
            Self::Table(_) => Vec::new(),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text(text) => formatter.write_str(text),
            Self::List(items) => {
                let items: Vec<String> = items.iter().map(Self::to_string).collect();
                write!(formatter, "[{}]", items.join(", "))
            }
            Self::Table(fields) => {
                let fields: Vec<String> = fields.iter().map(|(name, it)| format!("{name} = {it}")).collect();
                write!(formatter, "{{ {} }}", fields.join(", "))
            }
        }
    }
}

/// One setting. Its name starts with its sections, as in `colors.primary.background`.
#[derive(Clone, Debug)]
pub struct Setting {
    pub name: String,
    pub value: Value,
    pub place: Place,
}

impl Setting {
    pub fn new(name: impl Into<String>, text: impl Into<String>, place: Place) -> Self {
        Self { name: name.into(), value: Value::Text(text.into()), place }
    }

    pub fn text(&self) -> &str {
        self.value.text()
    }
}

/// Something wrong at one line of another terminal's file.
#[derive(Debug, thiserror::Error)]
#[error("{place}: {fault}")]
pub struct Problem {
    pub place: Place,
    pub fault: Fault,
}

#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("{0}")]
    Syntax(String),
    #[error("a name with its sections is longer than {MAX_NAME} bytes")]
    LongName,
    #[error("cannot include {}: {source}", .path.display())]
    Include { path: PathBuf, source: FileError },
    #[error("Ghostty's theme `{0}` is not installed")]
    NoTheme(String),
    #[error("`{name}` must be a colour, not {value:?}")]
    NotAColor { name: String, value: String },
    #[error("`{name}` must have a number from 0 to 255 and a colour, not {value:?}")]
    NotAnEntry { name: String, value: String },
}

/// Removes the double quotes around a whole value.
pub fn unquoted(text: &str) -> &str {
    text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text)
}

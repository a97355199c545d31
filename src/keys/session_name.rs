//! The name of a session, as actions and the command line take it.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// A session's name. It is safe as a file's name, as an argument, and on a screen.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct SessionName(String);

/// Why some text cannot name a session.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SessionNameError {
    #[error("a session's name cannot be empty")]
    Empty,
    #[error("a session's name has at most {} bytes", SessionName::MAX_LENGTH)]
    TooLong,
    #[error("a session's name cannot start with {0:?}")]
    BadStart(char),
    #[error("a session's name cannot end with a space")]
    BadEnd,
    #[error("a session's name cannot contain {0:?}")]
    BadCharacter(char),
}

impl SessionName {
    const MAX_LENGTH: usize = 64;

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The name as one word of a shell's command.
    pub fn quoted(&self) -> String {
        if self.0.chars().all(|ch| ch.is_alphanumeric() || "-_.+@:".contains(ch)) {
            return self.0.clone();
        }
        format!("'{}'", self.0.replace('\'', r"'\''"))
    }
}

impl From<u32> for SessionName {
    fn from(number: u32) -> Self {
        Self(number.to_string())
    }
}

impl FromStr for SessionName {
    type Err = SessionNameError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let first = name.chars().next().ok_or(SessionNameError::Empty)?;
        if name.len() > Self::MAX_LENGTH {
            return Err(SessionNameError::TooLong);
        }
        if let Some(ch) =
            name.chars().find(|&ch| ch == '/' || ch.is_control() || ch.is_whitespace() && ch != ' ')
        {
            return Err(SessionNameError::BadCharacter(ch));
        }
        if matches!(first, '.' | '-' | ' ') {
            return Err(SessionNameError::BadStart(first));
        }
        if name.ends_with(' ') {
            return Err(SessionNameError::BadEnd);
        }
        Ok(Self(name.into()))
    }
}

impl TryFrom<String> for SessionName {
    type Error = SessionNameError;

    fn try_from(name: String) -> Result<Self, Self::Error> {
        name.parse()
    }
}

impl fmt::Display for SessionName {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(&self.0)
    }
}

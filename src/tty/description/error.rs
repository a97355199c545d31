//! Why a description cannot be used, and what is wrong in a description file.

use std::io;
use std::path::PathBuf;

use thiserror::Error;

use super::printf::ConversionError;

/// Why a description that exists cannot be used.
#[derive(Debug, Error)]
pub enum DescriptionError {
    #[error("{}: {source}", .path.display())]
    UnreadableFile { path: PathBuf, source: io::Error },
    /// The message has a line for each problem. The errors come before the warnings.
    #[error("{}", messages(.label, .problems).join("\n"))]
    InvalidFile { label: String, problems: Vec<LineProblem> },
    #[error("{}: not a terminfo entry: {source}", .path.display())]
    UnreadableTerminfo { path: PathBuf, source: io::Error },
    #[error("{}: not a terminfo entry: {source}", .path.display())]
    InvalidTerminfo { path: PathBuf, source: terminfo_lean::parse::Error },
}

/// A problem in a description file, with the number of its line.
#[derive(Debug)]
pub struct LineProblem {
    pub line: usize,
    pub problem: FileProblem,
}

/// An error or a warning about a description file.
#[derive(Debug, Error)]
pub enum FileProblem {
    #[error("a line must be `parameter=value`, or start with #")]
    NoEqualsSign,
    #[error("`{name}` must be a number from 0 to {max}")]
    BadNumber { name: &'static str, max: usize },
    #[error("`{name}` must be a string; put a backslash before a digit that starts one")]
    NotAString { name: &'static str },
    #[error("`{name}` {source}")]
    BadConversion { name: &'static str, source: ConversionError },
    #[error("the file ends without `cl`; a terminal must be able to clear its screen")]
    CannotClear,
    #[error(
        "the file ends with no way to move the cursor; give `cm`, or `ru`, `rd`, `rl` and `rr`, or `up`, \
         `do` and `bc` or `cr`"
    )]
    CannotMove,
    #[error("{rule}; missing: `{}`", .missing.join("`, `"))]
    MissingParameters { rule: &'static str, missing: Vec<&'static str> },

    #[error("warning: unknown parameter `{written}`; the nearest is `{nearest}`")]
    UnknownParameter { written: String, nearest: String },
    #[error("warning: this replaces `{name}` of line {earlier_line}")]
    Repeated { name: &'static str, earlier_line: usize },
    #[error("warning: `{name}` does not start with ESC, which has to be the byte itself")]
    SpelledEscape { name: &'static str },
}

/// Each problem as `label:line: message`.
pub fn messages(label: &str, problems: &[LineProblem]) -> Vec<String> {
    problems.iter().map(|LineProblem { line, problem }| format!("{label}:{line}: {problem}")).collect()
}

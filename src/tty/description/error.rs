//! Why a description cannot be used, and what is wrong in a description file.

use std::path::PathBuf;
use std::{fmt, io};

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
    #[error(
        "{}: the terminfo entry is cut short or damaged; install it again, or compile it again with `tic`",
        .path.display()
    )]
    DamagedTerminfo { path: PathBuf },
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
    #[error("a line must be `parameter=value`; write `{instead}`")]
    TermcapNumber { instead: String },
    #[error("`{name}` must be a number from 0 to {max}")]
    BadNumber { name: &'static str, max: usize },
    #[error(
        "`{name}` must be a string; put a backslash before a digit that starts one, or list bytes as `0x1b 0x45`"
    )]
    NotAString { name: &'static str },
    #[error("`pc` must be a character; write `{instead}` for the one with that number")]
    PadCharacterAsNumber { instead: String },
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

    #[error("warning: unknown parameter `{written}`; the line is skipped")]
    UnknownParameter { written: String },
    #[error(
        "warning: unknown parameter `{written}`; the line is skipped, so write `{meant}` if you mean that"
    )]
    MisnamedParameter { written: String, meant: &'static str },
    #[error("warning: this replaces `{name}` of line {earlier_line}")]
    Repeated { name: &'static str, earlier_line: usize },
    #[error("warning: `{spelling}` has no special meaning here; {rewrite}")]
    ForeignSpelling { spelling: String, rewrite: Rewrite },
    #[error("warning: the blank at the start or end of `{name}` is sent to the terminal; {rewrite}")]
    StrayBlank { name: &'static str, rewrite: Rewrite },
    #[error(
        "warning: the CR at the end of this line is taken for a line end; write `{instead}` to send it, or \
         end all lines alike"
    )]
    DoubtfulCr { instead: String },
}

/// What to write in place of a line.
#[derive(Debug)]
pub struct Rewrite {
    /// The lines that do what was probably meant.
    pub lines: Vec<String>,
    /// The line that does what the written one does, and gets no warning. A line with an error has none.
    pub literal: Option<String>,
}

impl fmt::Display for Rewrite {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "write `{}`", self.lines.join("` and `"))?;
        match &self.literal {
            Some(literal) => write!(formatter, ", or `{literal}` to keep what is sent now"),
            None => Ok(()),
        }
    }
}

/// Each problem as `label:line: message`.
pub fn messages(label: &str, problems: &[LineProblem]) -> Vec<String> {
    problems.iter().map(|LineProblem { line, problem }| format!("{label}:{line}: {problem}")).collect()
}

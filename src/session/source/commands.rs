//! The commands that Keycap types to gdb.
//!
//! Output can forge gdb's prompt, so any of these may reach a shell. Each is made of our own words, of
//! numbers, and of text that is quoted so that no shell and no gdb finds a command in it.

use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::sync::LazyLock;

use percent_encoding::{AsciiSet, CONTROLS, percent_encode};
use regex::Regex;

use super::debugger::Status;
use super::script::{Breakpoint, Script};

/// What some shell, readline or gdb would act on between single quotes. The script decodes it.
const UNSAFE: &AsciiSet = &CONTROLS.add(b'\'').add(b'"').add(b'\\').add(b'%').add(b'!').add(b'`').add(b'$');
const MAX_EXPRESSION_BYTES: usize = 500;

/// A call, an assignment, an increment, or one of gdb's own variables and functions.
static SIDE_EFFECT: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"[\w\]]\s*\(|(?:^|[^=!<>]|<<|>>)=(?:[^=]|$)|===|\+\+|--|\$").expect("a valid pattern")
});

/// A line of source or an instruction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Spot {
    /// A file has several names when it is mapped from another machine. The first is gdb's.
    Line {
        names: Vec<PathBuf>,
        line: usize,
    },
    Address(u64),
}

impl Spot {
    pub(super) fn has(&self, breakpoint: &Breakpoint) -> bool {
        match self {
            Self::Line { names, line } => breakpoint
                .place
                .as_ref()
                .is_some_and(|place| place.line == *line && names.contains(&place.file)),
            Self::Address(address) => breakpoint.address == Some(*address),
        }
    }

    fn command(&self, verb: &str) -> String {
        match self {
            Self::Line { names, line } => {
                format!("view-{verb} {} {line}", quote(names[0].as_os_str().as_bytes()))
            }
            Self::Address(address) => format!("{verb} *{address:#x}"),
        }
    }
}

/// What the user wants of gdb. It becomes text only when it is typed, since it may have to wait for a prompt.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DebugCommand {
    Continue,
    Next,
    Step,
    Finish,
    RunTo(Spot),
    ToggleBreakpoint(Spot),
    SelectFrame(usize),
    Print(Expression),
}

/// Text that is safe to have gdb print.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expression(String);

/// Why a selection is not printed.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum ExpressionError {
    #[error("Select something to print")]
    Empty,
    #[error("The selection is too long to print")]
    TooLong,
    #[error("The selection could run code or change a value, so print it yourself")]
    SideEffect,
}

impl Expression {
    pub fn new(selection: &str) -> Result<Self, ExpressionError> {
        let words: Vec<&str> = selection.split_whitespace().collect();
        let text = words.join(" ");
        let text = text.trim_end_matches([';', ',']);
        if text.is_empty() {
            Err(ExpressionError::Empty)
        } else if text.len() > MAX_EXPRESSION_BYTES {
            Err(ExpressionError::TooLong)
        } else if SIDE_EFFECT.is_match(&without_sizeof(text)) {
            Err(ExpressionError::SideEffect)
        } else {
            Ok(Self(text.into()))
        }
    }
}

fn without_sizeof(text: &str) -> String {
    static SIZEOF: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"\bsizeof\b").expect("a valid pattern"));
    SIZEOF.replace_all(text, "~").into()
}

fn quote(text: &[u8]) -> String {
    format!("'{}'", percent_encode(text, UNSAFE))
}

impl DebugCommand {
    /// While the view `shows_code`, a step is one instruction.
    pub(super) fn text(&self, status: Status, script: &Script, shows_code: bool) -> String {
        match self {
            Self::Continue if matches!(status, Status::NotStarted | Status::Exited) => "run".into(),
            Self::Continue => "continue".into(),
            Self::Next => if shows_code { "nexti" } else { "next" }.into(),
            Self::Step => if shows_code { "stepi" } else { "step" }.into(),
            Self::Finish => "finish".into(),
            Self::RunTo(spot) => spot.command("advance"),
            Self::ToggleBreakpoint(spot) => toggle(spot, script),
            Self::SelectFrame(level) => format!("frame {level}"),
            Self::Print(Expression(text)) => format!("view-print {}", quote(text.as_bytes())),
        }
    }
}

/// A disabled breakpoint is enabled rather than deleted, so that its condition and its commands are not lost.
fn toggle(spot: &Spot, script: &Script) -> String {
    let here: Vec<&Breakpoint> =
        script.breakpoints.iter().filter(|breakpoint| spot.has(breakpoint)).collect();
    if here.is_empty() {
        return spot.command("break");
    }
    let is_enabled = here.iter().any(|breakpoint| breakpoint.enabled);
    let mut numbers: Vec<String> = here.iter().map(|breakpoint| breakpoint.number.to_string()).collect();
    numbers.dedup();
    format!("{} {}", if is_enabled { "delete" } else { "enable" }, numbers.join(" "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn selection_that_could_run_code_or_change_a_value_is_refused() {
        for text in ["p->x", "a[i + 1]", "*(char *)p", "a == b", "a <= b && c != d", "sizeof (a)", "n::v.0;"]
        {
            assert!(Expression::new(text).is_ok(), "{text}");
        }
        let refused =
            ["f(1)", "f\n(1)", "all[0](1)", "a = 1", "a=", "a += 1", "a <<= 1", "a++", "--a", "$_shell"];
        for text in refused {
            assert_eq!(Expression::new(text), Err(ExpressionError::SideEffect), "{text}");
        }
        assert_eq!(Expression::new(" \n"), Err(ExpressionError::Empty));
    }

    #[test]
    fn any_name_reaches_every_shell_as_one_word_and_decodes_to_itself() {
        let name: Vec<u8> = (1..=255).chain(*b"$(x) !! \\").collect();
        let quoted = quote(&name);
        assert!(quoted.bytes().all(|byte| (b' '..=b'~').contains(&byte)));
        for shell in ["bash", "zsh", "fish"] {
            let script = format!("printf '%s\\n' {quoted}");
            let word = std::process::Command::new(shell).args(["-c", &script]).output().unwrap().stdout;
            let decoded: Vec<u8> = percent_encoding::percent_decode(&word).collect();
            assert_eq!(decoded, [&name[..], b"\n"].concat(), "{shell}");
        }
    }
}

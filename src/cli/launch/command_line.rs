//! The words after `-e`.

use std::ffi::OsString;
use std::path::Path;

/// A command line that only a shell could run.
#[derive(Debug, thiserror::Error)]
#[error("cannot start {line}: no shell reads it; for ; & | < and >, write -e sh -c 'COMMAND'")]
pub struct NeedsShell {
    line: String,
}

/// The program and its arguments. Some launchers pass a whole command line as one argument, which is split
/// at blanks and quotes, and no more. `directory` is where the program will start.
pub fn words(given: &[OsString], directory: Option<&Path>) -> Result<Vec<OsString>, NeedsShell> {
    let line = match given {
        [only] => only.to_str().filter(|line| line.contains(' ') && !is_program(line, directory)),
        _ => None,
    };
    let Some(line) = line else { return Ok(given.into()) };
    if has_operator(line) {
        return Err(NeedsShell { line: line.into() });
    }
    match shell_words::split(line) {
        Ok(words) if words.first().is_some_and(|first| is_program(first, directory)) => {
            Ok(words.into_iter().map(OsString::from).collect())
        }
        _ => Ok(given.into()),
    }
}

fn is_program(name: &str, directory: Option<&Path>) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let mut places = std::env::split_paths(&path).chain([directory.map(Path::to_owned).unwrap_or_default()]);
    places.any(|place| place.join(name).exists())
}

/// Whether the line has an operator outside quotes. Passed on as arguments, `rm a && b` would remove `b`.
fn has_operator(line: &str) -> bool {
    let mut chars = line.chars();
    let mut quote = None;
    while let Some(ch) = chars.next() {
        match (quote, ch) {
            (None | Some('"'), '\\') => {
                chars.next();
            }
            (None, '\'' | '"') => quote = Some(ch),
            (None, ';' | '&' | '|' | '<' | '>') => return true,
            (Some(open), _) if open == ch => quote = None,
            _ => {}
        }
    }
    false
}

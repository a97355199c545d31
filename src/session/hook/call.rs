//! Reading the call in a `C-z !` line.

use crate::keys::Command;

/// The action that `(name "arg" ...)` names, if `allowed` lists it. Nothing is evaluated, so anything
/// but a name and strings or numbers is refused.
pub fn allowed_call(expression: &[u8], allowed: &[String]) -> Option<Command> {
    let inside = str::from_utf8(expression).ok()?.trim().strip_prefix('(')?.strip_suffix(')')?.trim();
    let (name, mut rest) = inside.split_at(inside.find([' ', '\t', '"']).unwrap_or(inside.len()));
    if !allowed.iter().any(|listed| listed == name) {
        return None;
    }
    let mut args = Vec::new();
    while !rest.is_empty() {
        let (arg, after) = argument(rest.trim_start())?;
        args.push(arg);
        rest = after;
    }
    let args: Vec<&str> = args.iter().map(String::as_str).collect();
    Command::named(name, &args).ok()
}

/// Returns the number or the string that the text starts with, and the text after it.
fn argument(text: &str) -> Option<(String, &str)> {
    let Some(quoted) = text.strip_prefix('"') else {
        let (digits, rest) = text.split_at(text.find(|ch: char| !ch.is_ascii_digit()).unwrap_or(text.len()));
        return (!digits.is_empty()).then(|| (digits.into(), rest));
    };
    let mut string = String::new();
    let mut chars = quoted.chars();
    loop {
        match chars.next()? {
            '"' => return Some((string, chars.as_str())),
            '\\' => string.push(chars.next()?),
            ch => string.push(ch),
        }
    }
}

//! The syntaxes that have one setting to a line: kitty's, Ghostty's and foot's.

use std::path::Path;
use std::rc::Rc;

use super::format::section_name;
use super::setting::{Fault, MAX_NAME, Place, Problem, Setting, unquoted};

/// Each line that is neither blank nor a comment, with its place.
fn significant<'a>(text: &'a str, file: &'a Rc<Path>) -> impl Iterator<Item = (&'a str, Place)> {
    let lines = text.lines().map(str::trim).zip(1..);
    lines
        .filter(|(text, _)| !text.is_empty() && !text.starts_with('#'))
        .map(|(text, line)| (text, Place { file: file.clone(), line }))
}

/// `name value`. A line that starts with a backslash goes on from the one before.
pub fn kitty(text: &str, file: &Rc<Path>) -> Vec<Setting> {
    let mut joined: Vec<(String, Place)> = Vec::new();
    for (line, place) in significant(text, file) {
        match (line.strip_prefix('\\'), joined.last_mut()) {
            (Some(rest), Some((last, _))) => last.push_str(rest),
            _ => joined.push((line.into(), place)),
        }
    }
    let mut settings = Vec::new();
    for (line, place) in joined {
        let (name, value) = line.split_once(char::is_whitespace).unwrap_or((&line, ""));
        settings.push(Setting::new(name, value.trim(), place));
    }
    settings
}

/// `name = value`.
pub fn ghostty(text: &str, file: &Rc<Path>) -> Vec<Setting> {
    let mut settings = Vec::new();
    for (line, place) in significant(text, file) {
        let (name, value) = line.split_once('=').unwrap_or((line, "true"));
        settings.push(Setting::new(name.trim(), unquoted(value.trim()), place));
    }
    settings
}

/// `name=value` under `[section]`. A `#` after a space starts a comment.
pub fn foot(text: &str, file: &Rc<Path>) -> Result<Vec<Setting>, Problem> {
    let mut settings = Vec::new();
    let mut section = "main";
    for (line, place) in significant(text, file) {
        if let Some(name) = section_name(line) {
            if name.len() > MAX_NAME {
                return Err(Problem { place, fault: Fault::LongName });
            }
            section = name;
            continue;
        }
        let (name, value) = line.split_once('=').unwrap_or((line, ""));
        let value = value.trim();
        let comment = value.match_indices('#').find(|(index, _)| value[..*index].ends_with([' ', '\t']));
        let value = comment.map_or(value, |(index, _)| value[..index].trim_end());
        settings.push(Setting::new(format!("{section}.{}", name.trim()), unquoted(value), place));
    }
    Ok(settings)
}

//! Advice for a line that is not TOML.

use toml::de::{DeTable, DeValue};

use super::{emacs, quoting, text};
use crate::keys;

/// No line that anybody types is longer.
const MAX_LINE: usize = 400;

/// What to add to the message of a syntax error at `offset`. It is empty, or starts with a semicolon.
pub fn advice(text: &str, offset: usize) -> String {
    let lines: Vec<&str> = text.lines().take(text::line_number(text, offset)).map(str::trim_ascii).collect();
    let Some((&line, earlier)) = lines.split_last() else { return String::new() };
    if let Some(cause) = line.chars().find_map(hidden_cause) {
        return format!("; {cause}");
    }
    if line.len() > MAX_LINE {
        return String::new();
    }
    if line.starts_with(';') {
        return "; a comment starts with `#`".into();
    }
    if line.starts_with("```") {
        return "; remove this line, which is Markdown".into();
    }
    if line.starts_with('(') && line[1..].starts_with(char::is_alphabetic) {
        return match emacs::lisp_as_toml(line) {
            Some(toml) => format!("; the config is TOML, not Lisp, so write {toml}"),
            None => "; the config is TOML, not Lisp, and `keycap config` prints an example".into(),
        };
    }
    let section = earlier.iter().rfind(|line| line.starts_with('[')).copied().unwrap_or_default();
    let is_decode = section.contains("decode]") || line.contains("decode.");
    match repaired_entry(line, is_decode) {
        Some(repaired) if DeTable::parse(line).is_err() && DeTable::parse(&repaired).is_ok() => {
            format!("; write `{repaired}`")
        }
        _ => String::new(),
    }
}

/// Names a character that looks right and is not.
fn hidden_cause(ch: char) -> Option<&'static str> {
    match ch {
        char::REPLACEMENT_CHARACTER => Some("the line is not UTF-8"),
        '\u{a0}' => Some("the line has a no-break space"),
        '“' | '”' | '‘' | '’' => Some("the line has curly quotes"),
        _ => None,
    }
}

/// Puts right the quotes on both sides of an `=`. In `decode`, the left side is bytes and not keys.
fn repaired_entry(entry: &str, is_decode: bool) -> Option<String> {
    let (name, value) = entry.split_once(" = ").or_else(|| entry.split_once('='))?;
    let name = repaired_name(name.trim(), is_decode)?;
    let value = value.trim();
    let uncommented = value.split(" #").next().unwrap_or(value).trim_end();
    let value =
        if DeValue::parse(value).is_ok() { value.into() } else { repaired_value(&name, uncommented)? };
    Some(format!("{name} = {value}"))
}

fn repaired_name(name: &str, is_decode: bool) -> Option<String> {
    if DeTable::parse(&format!("{name} = 0")).is_ok() {
        return Some(name.into());
    }
    match name.split_once('"') {
        Some((path, quoted)) => Some(format!("{path}{}", requoted(quoted.strip_suffix('"')?, is_decode))),
        None if name.contains(['\'', '.']) || name.is_empty() => None,
        None => Some(requoted(name, is_decode)),
    }
}

fn repaired_value(name: &str, value: &str) -> Option<String> {
    if DeValue::parse(value).is_ok() {
        return Some(value.into());
    }
    if let Some(entry) = value.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) {
        return Some(format!("{{ {} }}", repaired_entry(entry, false)?));
    }
    let is_text = name.ends_with("send");
    if let Some(inside) = value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        return Some(requoted(inside, is_text));
    }
    match value.to_lowercase().as_str() {
        "true" | "yes" | "on" => return Some("true".into()),
        "false" | "no" | "off" => return Some("false".into()),
        "nil" => return None,
        _ => {}
    }
    let is_bare = value.starts_with(char::is_alphabetic) || keys::emacs_keys(value).is_some();
    (is_bare && !value.contains(['"', '\'', ',', '='])).then(|| requoted(value, is_text))
}

/// Quotes what was written. `is_text` says that it stands for characters rather than for keys.
fn requoted(written: &str, is_text: bool) -> String {
    if is_text {
        return quoting::string(&quoting::unescape(written));
    }
    quoting::string(&keys::respell(written).unwrap_or(written.into()))
}

//! Writing text as TOML, for advice that can be pasted into a config.

use crate::keys::{KeyModes, emacs_keys, encode_key, leading_escape};

/// A string. It has single quotes where that saves doubling a backslash.
pub fn string(text: &str) -> String {
    if text.contains('\\') && !text.contains(|ch: char| ch == '\'' || ch.is_control()) {
        return format!("'{text}'");
    }
    double_quoted(text)
}

pub fn double_quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for ch in text.chars() {
        match ch {
            '\t' | '\r' | '\n' | '"' | '\\' => quoted.extend(ch.escape_default()),
            _ if ch.is_control() => quoted.push_str(&format!("\\u{:04x}", u32::from(ch))),
            _ => quoted.push(ch),
        }
    }
    quoted + "\""
}

/// The name to the left of an `=`.
pub fn name(text: &str) -> String {
    let is_bare = !text.is_empty() && text.chars().all(|ch| ch.is_ascii_alphanumeric());
    if is_bare { text.into() } else { string(text) }
}

/// Replaces each escape such as `\r` with its character. One inside quotes is for the program that will read
/// the text, as in `printf "a\n"`, and stays.
pub fn unescape(mut text: &str) -> String {
    if is_emacs_chord(text)
        && let Some(keys) = emacs_keys(text)
    {
        return keys.into_iter().map(|key| encode_key(key, KeyModes::default())).collect();
    }
    let mut result = String::new();
    let mut quote = None;
    while let Some(ch) = text.chars().next() {
        if quote.is_none()
            && let Some((meant, rest)) = leading_escape(text)
        {
            result.push(meant);
            text = rest;
            continue;
        }
        text = &text[ch.len_utf8()..];
        if quote == Some(ch) {
            quote = None;
        } else if quote.is_none() && matches!(ch, '"' | '\'') && text.contains(ch) {
            quote = Some(ch);
        }
        result.push(ch);
    }
    result
}

fn is_emacs_chord(text: &str) -> bool {
    ["\\C-", "\\M-", "\\^"].iter().any(|start| text.starts_with(start))
}

/// What `text` was meant to be, if it starts or ends with an escape that nothing has read. Elsewhere a
/// backslash is too often meant, as in `C:\new`.
pub fn with_meant_escapes(text: &str) -> Option<String> {
    let meant = unescape(text);
    let ends_in_escape = meant.ends_with(char::is_control) && !text.ends_with(char::is_control);
    // `\textbf` and `\emph` start with no escape.
    let is_word = text.chars().skip(1).take(2).all(|ch| ch.is_ascii_lowercase());
    let starts_with_escape = text.starts_with('\\') && meant.starts_with(char::is_control) && !is_word;
    (starts_with_escape || ends_in_escape).then_some(meant)
}

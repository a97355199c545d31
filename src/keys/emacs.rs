//! Emacs Lisp's spellings of keys. Keycap does not accept them, and reads them only to say what to write.

use super::name::read_key;
use super::{Key, Mods, spell};

/// The modifiers of `extra-keyboard-modifiers`, from the lowest bit up.
const MASK_WORDS: [&str; 4] = ["shift", "lock", "ctrl", "meta"];

/// Reads a vector such as `[?\C-c pf1]`, a character such as `?\034`, or the inside of a string such as
/// `\C-x\C-s`.
pub fn emacs_keys(text: &str) -> Option<Vec<Key>> {
    let text = text.trim_matches(' ');
    let keys: Vec<Key> = if let Some(vector) = text.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
        vector.split_whitespace().map(event).collect::<Option<_>>()?
    } else if text.starts_with('?') {
        text.split_whitespace().map(character).collect::<Option<_>>()?
    } else if text.starts_with(['\\', '\x1b']) || text.starts_with("^[") {
        string(&text.replacen("^[", "\x1b", 1))?
    } else {
        return None;
    };
    (!keys.is_empty()).then_some(keys)
}

/// The keys of [`emacs_keys`] as Keycap writes them. An Escape that starts a sequence is a host's byte.
pub fn respell(text: &str) -> Option<String> {
    Some(match &emacs_keys(text)?[..] {
        [first, rest @ ..] if *first == Key::typing('\x1b') && !rest.is_empty() => {
            format!("ESC {}", spell(rest))
        }
        keys => spell(keys),
    })
}

/// The modifiers in a bit mask, as Keycap writes them.
pub fn mask_words(mask: usize) -> Option<Vec<&'static str>> {
    let set = MASK_WORDS.into_iter().enumerate().filter(|(bit, _)| mask & (1 << bit) != 0);
    (mask < 1 << MASK_WORDS.len()).then(|| set.map(|(_, word)| word).collect())
}

/// Reads one element of a vector.
fn event(word: &str) -> Option<Key> {
    if word.starts_with('?') {
        return character(word);
    }
    if let Ok(code) = word.parse::<u8>() {
        return Some(Key::typing(code.into()));
    }
    read_key(word).ok()
}

fn character(word: &str) -> Option<Key> {
    let (key, rest) = first_character(word.strip_prefix('?')?)?;
    rest.is_empty().then_some(key)
}

fn string(mut text: &str) -> Option<Vec<Key>> {
    let mut keys = Vec::new();
    while !text.is_empty() {
        let (key, rest) = first_character(text)?;
        keys.push(key);
        text = rest;
    }
    Some(keys)
}

/// Splits one character, with its modifiers, from the start of `text`.
fn first_character(mut text: &str) -> Option<(Key, &str)> {
    let escapes = [("\\C-", Mods::CTRL), ("\\^", Mods::CTRL), ("\\M-", Mods::META), ("\\S-", Mods::SHIFT)];
    let mut mods = Mods::empty();
    while let Some((escape, modifier)) = escapes.iter().find(|(escape, _)| text.starts_with(escape)) {
        mods |= *modifier;
        text = &text[escape.len()..];
    }
    let (ch, rest) = match leading_escape(text) {
        Some(escaped) => escaped,
        None => {
            let quoted =
                text.strip_prefix('\\').filter(|it| it.starts_with(|ch: char| ch.is_ascii_punctuation()));
            let mut chars = quoted.unwrap_or(text).chars();
            let ch = chars.next()?;
            if ch == '\\' && quoted.is_none() && mods.is_empty() {
                return None;
            }
            (ch, chars.as_str())
        }
    };
    // Ctrl makes the same character of a capital and of a small letter.
    let key = match ch {
        '?' if mods.contains(Mods::CTRL) => Key::typing('\x7f').with(mods - Mods::CTRL),
        _ if mods.contains(Mods::CTRL) => Key::typing(ch.to_ascii_lowercase()).with(mods),
        _ => Key::typing(ch).with(mods),
    };
    Some((key, rest))
}

/// Splits an escape such as `\r`, `\033`, `\x1b` or `\u001b` from the start of `text`. Lisp, C and the shell
/// have these in common.
pub fn leading_escape(text: &str) -> Option<(char, &str)> {
    let escape = text.strip_prefix('\\')?;
    let mut chars = escape.chars();
    let letter = chars.next()?;
    let rest = chars.as_str();
    match letter {
        'r' => Some(('\r', rest)),
        'n' => Some(('\n', rest)),
        't' => Some(('\t', rest)),
        'e' | 'E' => Some(('\x1b', rest)),
        'x' => leading_code(rest, 16, 2),
        'u' => leading_code(rest, 16, 4),
        _ => leading_code(escape, 8, 3),
    }
}

/// Splits a character's number of `length` digits from the start of `text`.
fn leading_code(text: &str, radix: u32, length: usize) -> Option<(char, &str)> {
    let (digits, rest) = text.split_at_checked(length)?;
    Some((char::from_u32(u32::from_str_radix(digits, radix).ok()?)?, rest))
}

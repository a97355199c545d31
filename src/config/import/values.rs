//! Values that the terminals write alike.

use super::draft::Draft;
use super::skip::{Carried, Skip};

/// X and the fonts' libraries take a screen to have 96 pixels to the inch, at a scale of 1.
pub const PIXELS_PER_POINT: f64 = 96.0 / 72.0;

pub fn truth(text: &str) -> Result<bool, Skip> {
    match text.to_lowercase().as_str() {
        "true" | "yes" | "y" | "on" | "1" => Ok(true),
        "false" | "no" | "n" | "off" | "0" => Ok(false),
        _ => Err(Skip::Value),
    }
}

pub fn number(text: &str) -> Result<f64, Skip> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite()).ok_or(Skip::Value)
}

/// Keycap's word for one of another terminal's, in any case.
pub fn translated(word: &str, words: &[(&str, &'static str)]) -> Option<&'static str> {
    words.iter().find(|(theirs, _)| theirs.eq_ignore_ascii_case(word)).map(|(_, ours)| *ours)
}

/// A setting that Keycap lacks is still met if it asks for what Keycap does anyway.
pub fn already(is_so: bool) -> Carried {
    if is_so { Ok(()) } else { Err(Skip::Setting) }
}

pub fn command_line(text: &str) -> Result<Vec<String>, Skip> {
    shell_words::split(text).map_err(|_| Skip::Value)
}

pub fn set_cursor_shape(word: &str, draft: &mut Draft) -> Carried {
    let shapes = [("block", "block"), ("underline", "underline"), ("beam", "bar"), ("bar", "bar")];
    draft.set_text("cursor.shape", translated(word, &shapes).ok_or(Skip::Value)?)
}

pub fn set_window_state(word: &str, draft: &mut Draft) -> Carried {
    let states = [
        ("windowed", "normal"),
        ("maximized", "maximized"),
        ("fullscreen", "fullscreen"),
        ("simplefullscreen", "fullscreen"),
    ];
    draft.set_text("window.state", translated(word, &states).ok_or(Skip::Value)?)
}

/// Sets the size from `COLSxROWS`.
pub fn set_size(text: &str, draft: &mut Draft) -> Carried {
    let (columns, rows) = text.split_once(['x', 'X']).ok_or(Skip::Value)?;
    draft.set("window.columns", number(columns)?)?;
    draft.set("window.rows", number(rows)?)
}

pub fn set_wheel_lines(text: &str, draft: &mut Draft) -> Carried {
    draft.set("scrollback.wheel-lines", number(text)?.round())
}

/// Reads the escapes of C, Python and Zig. The result is bytes, since `\xc3\xa9` is one character.
pub fn unescaped(text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut rest = text;
    while let Some((before, escape)) = rest.split_once('\\') {
        bytes.extend(before.bytes());
        match leading_escape(escape) {
            Some((meant, after)) => {
                bytes.extend(meant);
                rest = after;
            }
            None => {
                bytes.push(b'\\');
                rest = escape;
            }
        }
    }
    bytes.extend(rest.bytes());
    bytes
}

/// `text` is what follows a backslash.
fn leading_escape(text: &str) -> Option<(Vec<u8>, &str)> {
    let (letter, rest) = text.split_at_checked(1)?;
    let character =
        |digits| Some(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?.to_string().into_bytes());
    let byte = match letter {
        "a" => 0x07,
        "b" => 0x08,
        "e" | "E" => 0x1b,
        "f" => 0x0c,
        "n" => b'\n',
        "r" => b'\r',
        "t" => b'\t',
        "\\" | "'" | "\"" | " " => text.as_bytes()[0],
        "x" => {
            let (digits, rest) = rest.split_at_checked(2)?;
            return Some((vec![u8::from_str_radix(digits, 16).ok()?], rest));
        }
        "u" | "U" => {
            let braced = rest.strip_prefix('{').and_then(|rest| rest.split_once('}'));
            let (digits, rest) = braced.or(rest.split_at_checked(if letter == "u" { 4 } else { 8 }))?;
            return Some((character(digits)?, rest));
        }
        _ => {
            let length = text.bytes().take(3).take_while(|digit| (b'0'..=b'7').contains(digit)).count();
            let (digits, rest) = text.split_at(length);
            return Some((vec![u8::from_str_radix(digits, 8).ok()?], rest));
        }
    };
    Some((vec![byte], rest))
}

//! Strings in plain ASCII: `%E`, `%^W` and `%x9b` among the conversions, or a list such as `0x1b 0x45`.
//!
//! Each of these forms would otherwise be an error, so none changes what a file of raw bytes means.

use super::schema::StringKind;
use super::{printf, syntax};

pub const ESC: u8 = 0x1b;
pub const DEL: u8 = 0x7f;

/// The string that a value stands for. In a template, the conversions that take arguments or pad remain.
pub fn read(value: &[u8], kind: StringKind) -> Vec<u8> {
    let mut string = Vec::new();
    if let Some(bytes) = hex_list(value) {
        for byte in bytes {
            push_literal(&mut string, byte, kind);
        }
        return string;
    }
    let text = syntax::unescape(value);
    if kind != StringKind::Template {
        return text;
    }
    let mut rest = &text[..];
    while !rest.is_empty() {
        if let Some((byte, length)) = byte_conversion(rest) {
            push_literal(&mut string, byte, kind);
            rest = &rest[length..];
        } else {
            let (part, after) = rest.split_at(printf::part_length(rest));
            string.extend(part);
            rest = after;
        }
    }
    string
}

/// Pushes a byte so that it starts no conversion.
pub fn push_literal(string: &mut Vec<u8>, byte: u8, kind: StringKind) {
    if byte == b'%' && kind == StringKind::Template {
        string.push(b'%');
    }
    string.push(byte);
}

/// The bytes of a value such as `0x1b 0x45`.
pub fn hex_list(value: &[u8]) -> Option<Vec<u8>> {
    if !value.starts_with(b"0x") {
        return None;
    }
    let words = value.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    words.map(|word| hex_byte(word.strip_prefix(b"0x")?)).collect()
}

/// The byte that exactly two hexadecimal digits give.
pub fn hex_byte(digits: &[u8]) -> Option<u8> {
    let &[high, low] = digits else { return None };
    u8::try_from(char::from(high).to_digit(16)? * 16 + char::from(low).to_digit(16)?).ok()
}

/// The control character that is written as a caret and `letter`.
pub fn control(letter: u8) -> Option<u8> {
    match letter {
        b'?' => Some(DEL),
        b'@'..=b'_' | b'a'..=b'z' => Some(letter & 0x1f),
        _ => None,
    }
}

/// If `text` starts with a conversion that stands for one byte, returns that byte and the conversion's length.
pub fn byte_conversion(text: &[u8]) -> Option<(u8, usize)> {
    match *text {
        [b'%', b'E', ..] => Some((ESC, 2)),
        [b'%', b'^', letter, ..] => Some((control(letter)?, 3)),
        [b'%', b'x', high, low, ..] => Some((hex_byte(&[high, low])?, 4)),
        _ => None,
    }
}

/// A value in printable ASCII that [`read`] takes for this string, and that looks like no other format's.
pub fn write(string: &[u8], kind: StringKind) -> String {
    match kind {
        StringKind::Template => write_template(string),
        StringKind::Table
            if string.iter().all(|&byte| byte.is_ascii_graphic() && !b"%\\".contains(&byte)) =>
        {
            let start = if string.first().is_some_and(u8::is_ascii_digit) { "\\" } else { "" };
            let text: String = string.iter().map(|&byte| write_printable(byte)).collect();
            format!("{start}{text}")
        }
        _ => string.iter().map(|byte| format!("{byte:#04x}")).collect::<Vec<_>>().join(" "),
    }
}

fn write_template(template: &[u8]) -> String {
    let mut value = String::new();
    let mut rest = template;
    while !rest.is_empty() {
        let (part, after) = rest.split_at(printf::part_length(rest));
        let is_first = value.is_empty();
        let starts_word = rest.starts_with(b"ESC") || rest.starts_with(b"NULL");
        value += &match *part {
            [byte @ b' '] if is_first || after.is_empty() => format!("%x{byte:02x}"),
            [byte] if starts_word || is_first && byte.is_ascii_digit() => format!("%x{byte:02x}"),
            [byte] => write_byte(byte),
            // These would look like terminfo's `%p1` and termcap's `%2`.
            [b'%', b'p'] if after.first().is_some_and(u8::is_ascii_digit) => "%0p".into(),
            [b'%', .., letter @ (b'c' | b'%')] => format!("%{}", char::from(letter)),
            _ => String::from_utf8_lossy(part).into(),
        };
        rest = after;
    }
    value
}

fn write_byte(byte: u8) -> String {
    match byte {
        ESC => "%E".into(),
        b'\n' => "\\n".into(),
        // The letter of 0x1c is a backslash, which would have to be doubled.
        0x1c | 0x80.. => format!("%x{byte:02x}"),
        ..0x20 | DEL => format!("%^{}", char::from(byte ^ 0x40)),
        _ => write_printable(byte),
    }
}

fn write_printable(byte: u8) -> String {
    let backslash = if b"\\^<$".contains(&byte) { "\\" } else { "" };
    format!("{backslash}{}", char::from(byte))
}

//! The text of a description file: its encoding, its lines and its backslashes.

/// Undoes what an editor may have done: UTF-16, a byte-order mark, and line ends other than LF.
pub fn normalize(bytes: &[u8]) -> Vec<u8> {
    let bytes: Vec<u8> = match crate::config::decode_utf16(bytes) {
        Some(text) => text.chars().map(|ch| ch as u8).collect(),
        None => bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).into(),
    };
    let line_end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    let mut lines: Vec<&[u8]> = bytes.split(|&byte| byte == line_end).collect();
    if line_end == b'\r' || has_crlf_ends(&lines) {
        for line in &mut lines {
            *line = match line.strip_suffix(b"\r").unwrap_or(line) {
                // This CR was the value as well as the line's end.
                b"cr=" => b"cr=\r",
                stripped => stripped,
            };
        }
    }
    lines.join(&b'\n')
}

/// A CR can be data, as in `cr`'s own value. So a file counts as having CR LF line ends only if half its
/// lines end in CR, or if one does where a CR cannot be data.
fn has_crlf_ends(lines: &[&[u8]]) -> bool {
    let with_cr: Vec<&[u8]> =
        lines.iter().copied().filter(|line| line.ends_with(b"\r") && *line != b"cr=\r").collect();
    // A value starts at index 3, after a name of two letters and the equals sign.
    let holds_no_string = |line: &[u8]| line.starts_with(b"#") || line.get(3).is_none_or(u8::is_ascii_digit);
    !with_cr.is_empty() && (2 * with_cr.len() >= lines.len() - 1 || with_cr.into_iter().any(holds_no_string))
}

/// Each line with its number. Outside a comment, a backslash before a line's end makes that end part of the
/// value.
pub fn numbered_lines(bytes: &[u8]) -> Vec<(usize, &[u8])> {
    let mut lines = Vec::new();
    let mut number = 1;
    let mut rest = bytes;
    while !rest.is_empty() {
        let is_comment = rest[0] == b'#';
        let mut end = 0;
        while end < rest.len() && rest[end] != b'\n' {
            end += if rest[end] == b'\\' && !is_comment { 2 } else { 1 };
        }
        let line = &rest[..end.min(rest.len())];
        lines.push((number, line));
        number += 1 + memchr::memchr_iter(b'\n', line).count();
        rest = rest.get(end + 1..).unwrap_or_default();
    }
    lines
}

/// `\n` gives a newline, and a backslash before any other byte gives that byte.
pub fn unescape(value: &[u8]) -> Vec<u8> {
    let mut unescaped = Vec::new();
    let mut bytes = value.iter().copied();
    while let Some(byte) = bytes.next() {
        if byte != b'\\' {
            unescaped.push(byte);
            continue;
        }
        match bytes.next() {
            Some(b'n') => unescaped.push(b'\n'),
            Some(escaped) => unescaped.push(escaped),
            None => unescaped.push(b'\\'),
        }
    }
    unescaped
}

/// A decimal number with no sign, which may have blanks around it.
pub fn number(value: &[u8]) -> Option<usize> {
    let digits = str::from_utf8(value.trim_ascii()).ok()?;
    if digits.starts_with('+') { None } else { digits.parse().ok() }
}

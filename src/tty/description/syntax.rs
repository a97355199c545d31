//! The text of a description file: its encoding, its lines and its backslashes.

use super::line_ends::{self, FinalCr};

/// A file's text with LF line ends.
pub struct NormalizedText {
    pub bytes: Vec<u8>,
    /// The numbers of the lines that lost a CR which may have been part of the value.
    pub doubtful_lines: Vec<usize>,
}

/// Undoes what an editor may have done: UTF-16, a byte-order mark, and line ends other than LF.
pub fn normalize(bytes: &[u8]) -> NormalizedText {
    let bytes: Vec<u8> = match crate::config::decode_utf16(bytes) {
        Some(text) => text.chars().map(|ch| ch as u8).collect(),
        None => bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).into(),
    };
    let line_end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    let mut lines: Vec<&[u8]> = bytes.split(|&byte| byte == line_end).collect();
    let final_cr = if line_end == b'\r' { FinalCr::LineEnd } else { line_ends::classify(&lines) };
    let mut doubtful_lines = Vec::new();
    if final_cr != FinalCr::Data {
        for (number, line) in (1..).zip(&mut lines) {
            if final_cr == FinalCr::DoubtfulLineEnd
                && line.ends_with(b"\r")
                && line_ends::may_be_command(line)
            {
                doubtful_lines.push(number);
            }
            *line = match line.strip_suffix(b"\r").unwrap_or(line) {
                // This CR was the value as well as the line's end.
                b"cr=" => b"cr=\r",
                stripped => stripped,
            };
        }
    }
    NormalizedText { bytes: lines.join(&b'\n'), doubtful_lines }
}

/// What stands before a line's first equals sign, and what stands after it.
pub fn split_line(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let equals = memchr::memchr(b'=', line)?;
    Some((&line[..equals], &line[equals + 1..]))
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

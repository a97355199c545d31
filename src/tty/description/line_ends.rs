//! Whether the CR that ends a line of a description file is part of the line's end, or of its value.

use super::ascii::{self, ESC};
use super::{schema, syntax};

/// What the CRs before a file's LFs are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FinalCr {
    Data,
    LineEnd,
    /// They are taken for line ends, though other lines end in LF alone and the strings look like commands
    /// that end in CR.
    DoubtfulLineEnd,
}

/// `lines` are the file's text, split at each LF.
pub fn classify(lines: &[&[u8]]) -> FinalCr {
    // `cr`'s own value says nothing about the file.
    let with_cr: Vec<&[u8]> =
        lines.iter().copied().filter(|line| line.ends_with(b"\r") && *line != b"cr=\r").collect();
    // A value starts at index 3, after a name of two letters and the equals sign.
    let holds_no_string = |line: &&[u8]| line.starts_with(b"#") || line.get(3).is_none_or(u8::is_ascii_digit);
    if with_cr.iter().any(holds_no_string) {
        return FinalCr::LineEnd;
    }
    // What follows the last LF has no end of its own.
    let ended = &lines[..lines.len().saturating_sub(1)];
    if with_cr.is_empty() || 2 * with_cr.len() < ended.len() {
        return FinalCr::Data;
    }

    // Most lines end in CR. That is so in a file from Windows, to which a line may have been added on Unix,
    // and in a file for a terminal such as the Tektronix 4025.
    let commands = with_cr.iter().filter(|line| may_be_command(line)).count();
    if 2 * commands <= with_cr.len() || with_cr.iter().any(|line| sets_number(line)) {
        return FinalCr::LineEnd;
    }
    let with_lf_alone: Vec<&[u8]> = ended.iter().copied().filter(|line| !line.ends_with(b"\r")).collect();
    if with_lf_alone.iter().any(|line| sets_number(line)) {
        FinalCr::Data
    } else if with_lf_alone.is_empty() {
        FinalCr::LineEnd
    } else {
        FinalCr::DoubtfulLineEnd
    }
}

fn sets_number(line: &[u8]) -> bool {
    let Some((name, _)) = syntax::split_line(line) else { return false };
    schema::max_value(&String::from_utf8_lossy(name.trim_ascii())).is_some()
}

/// Whether the line's value may be a command that needs a CR to end it. A single character needs none, and
/// neither does an escape sequence, unless its ESC comes before a word.
pub fn may_be_command(line: &[u8]) -> bool {
    let Some((_, value)) = syntax::split_line(line) else { return false };
    let string = ascii::read(value.strip_suffix(b"\r").unwrap_or(value), schema::StringKind::Template);
    match string[..] {
        [ESC, first, second, ..] => first.is_ascii_alphabetic() && second.is_ascii_alphabetic(),
        [ESC, ..] | [] | [_] | [_, b'%', ..] => false,
        _ => true,
    }
}

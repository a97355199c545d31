//! How termcap, terminfo, C and manuals write control bytes, delays and arguments. A description file takes
//! those spellings as text, or refuses them, so this finds the value that their writer meant.

use super::ascii::{self, DEL, ESC};
use super::printf;
use super::schema::StringKind;

/// ASCII's names for the bytes from 0 to 32.
const CONTROL_NAMES: &str = "nul soh stx etx eot enq ack bel bs ht lf vt ff cr so si dle dc1 dc2 dc3 dc4 nak \
    syn etb can em sub esc fs gs rs us sp";
const OTHER_NAMES: [(&str, u8); 9] = [
    ("backspace", 0x08),
    ("tab", b'\t'),
    ("nl", b'\n'),
    ("ret", b'\r'),
    ("return", b'\r'),
    ("escape", ESC),
    ("space", b' '),
    ("del", DEL),
    ("csi", 0x9b),
];
/// No name or delay between angle brackets is longer.
const MAX_BRACKETED: usize = 12;

/// What the writer of a value in another format's spelling meant.
pub struct Translation {
    /// The first such spelling in the value, up to any blank or control byte.
    pub spelling: String,
    pub string: Vec<u8>,
    /// The lines that do what the value's offsets and order of arguments were to do.
    pub other_lines: Vec<String>,
}

/// What one spelling stands for.
enum Meaning {
    Byte(u8),
    Padding(String),
    /// A conversion of the next argument, and what is added to that argument first.
    Argument(String, usize),
    /// This is added to the next argument.
    Offset(usize),
    CountFromOne,
    ColumnFirst,
    Nothing,
}

/// A meaning, and the length of its spelling.
type Found = Option<(Meaning, usize)>;

/// Returns `None` if the value has no foreign spelling, or one that a description file cannot express.
pub fn translate(name: &str, value: &[u8], kind: StringKind) -> Option<Translation> {
    let mut translator = Translator::new(value, kind);
    let text = if kind == StringKind::Table { value } else { without_quotes(value) };
    let (delay, text) = if kind == StringKind::Template { split_delay(text) } else { (&[][..], text) };
    translator.translate(text);
    if let Some(padding) = padding(delay) {
        translator.spelling = Some(delay);
        translator.value.extend(padding.bytes());
    }
    let shown = translator.spelling?.iter().take_while(|byte| byte.is_ascii_graphic());
    let spelling = shown.map(|&byte| char::from(byte)).collect();
    let string = ascii::read(&translator.value, kind);
    if kind == StringKind::Template && !printf::is_well_formed(&string) {
        return None;
    }
    Some(Translation { spelling, string, other_lines: translator.other_lines(name)? })
}

/// Quotes and parentheses around a spelled string, as in `"\e[H"` and `(^M)`, belong to the spelling.
fn without_quotes(value: &[u8]) -> &[u8] {
    match value {
        [b'"', inside @ .., b'"'] | [b'\'', inside @ .., b'\''] | [b'(', inside @ .., b')'] => inside,
        _ => value,
    }
}

/// Splits off the delay that termcap writes before a string, as in `50\E[J`.
fn split_delay(value: &[u8]) -> (&[u8], &[u8]) {
    let length = value.iter().take_while(|byte| byte.is_ascii_digit() || b".*".contains(byte)).count();
    let is_delay = value.first().is_some_and(u8::is_ascii_digit)
        && (value.get(length) == Some(&ESC) || spelled_byte(&value[length..]).is_some())
        && padding(&value[..length]).is_some();
    value.split_at(if is_delay { length } else { 0 })
}

/// Rewrites one value. It owns the new value, and what it has learnt about the arguments.
struct Translator<'a> {
    kind: StringKind,
    /// Whether the value is a table that has carets among its characters.
    has_plain_carets: bool,
    /// Whether a backslash and three digits at the start can be octal. The format itself puts a backslash
    /// before a first digit, and most tables start with one.
    may_start_in_octal: bool,
    value: Vec<u8>,
    spelling: Option<&'a [u8]>,
    arguments: usize,
    offsets: [usize; 2],
    column_first: bool,
}

impl<'a> Translator<'a> {
    fn new(value: &[u8], kind: StringKind) -> Self {
        let is_table = kind == StringKind::Table;
        let carets = memchr::memchr_iter(b'^', value).count();
        let has_plain_carets = carets == 1 && !value.starts_with(b"^")
            || value.windows(3).any(|run| run == b"]^_" || run == b"_^]")
            || value.iter().any(u8::is_ascii_control);
        let has_later_octal = (1..value.len()).any(|start| octal(&value[start..]).is_some());
        Self {
            kind,
            has_plain_carets: is_table && has_plain_carets,
            may_start_in_octal: !is_table || has_later_octal,
            value: Vec::new(),
            spelling: None,
            arguments: 0,
            offsets: [0, 0],
            column_first: false,
        }
    }

    fn translate(&mut self, text: &'a [u8]) {
        // A manual puts blanks between the characters, as in `ESC [ H`.
        let is_spaced = self.kind == StringKind::Template && text.starts_with(b"ESC ");
        let mut start = 0;
        while start < text.len() {
            let (before, rest) = text.split_at(start);
            if let Some((meaning, length)) = self.find(before, rest) {
                self.spelling.get_or_insert(&rest[..length]);
                self.apply(meaning);
                start += length;
            } else if is_spaced && rest[0] == b' ' {
                start += 1;
            } else {
                let part = &rest[..self.part_length(rest)];
                if matches!(part, [b'%', ..]) && printf::argument_count(part) > 0 {
                    self.arguments += 1;
                }
                self.value.extend(part);
                start += part.len();
            }
        }
    }

    /// The length of the character or conversion that starts `rest`, in the file's own spelling.
    fn part_length(&self, rest: &[u8]) -> usize {
        match rest {
            [b'\\', _, ..] => 2,
            _ if self.kind != StringKind::Template => 1,
            [b'%', b'^', b'\\', b'\\', ..] => 4,
            _ => ascii::byte_conversion(rest).map_or_else(|| printf::part_length(rest), |(_, length)| length),
        }
    }

    /// The foreign spelling that starts `rest`.
    fn find(&self, before: &[u8], rest: &[u8]) -> Found {
        let is_template = self.kind == StringKind::Template;
        let as_byte = |(byte, length)| (Meaning::Byte(byte), length);
        match rest {
            // Whoever could type the ESC could have typed a control character after it.
            [b'^', ..] if self.has_plain_carets || before.ends_with(&[ESC]) => None,
            [b'\\', b'0'..=b'9', ..] if before.is_empty() => self.first_digit(rest).map(as_byte),
            // termcap and terminfo write NUL in this way.
            [b'\\', b'2', b'0', b'0', ..] if is_template => Some((Meaning::Byte(0), 4)),
            [b'E', b'S', b'C', ..] if is_template && (before.is_empty() || before.starts_with(b"ESC")) => {
                Some((Meaning::Byte(ESC), 3))
            }
            b"NULL" if is_template && before.is_empty() => Some((Meaning::Nothing, 4)),
            [b'$', b'<', ..] if is_template => {
                let delay = bracketed(&rest[1..])?;
                Some((Meaning::Padding(padding(delay)?), delay.len() + 3))
            }
            [b'%', ..] if is_template => self.conversion(rest),
            // A table may well have a percent sign before an E.
            [b'%', b'E', ..] if self.kind == StringKind::Table => None,
            [b'%', ..] => ascii::byte_conversion(rest).map(as_byte),
            _ => spelled_byte(rest).map(as_byte),
        }
    }

    /// A backslash before the first digit is the format's own, unless it looks like a control byte's.
    fn first_digit(&self, value: &[u8]) -> Option<(u8, usize)> {
        let (byte, length) = spelled_byte(value)?;
        let is_plain = !self.may_start_in_octal
            || self.kind == StringKind::Template && (length == 2 || byte.is_ascii_graphic());
        if is_plain { None } else { Some((byte, length)) }
    }

    /// The conversion of termcap or terminfo that starts `rest`.
    fn conversion(&self, rest: &[u8]) -> Found {
        let argument = |conversion: &str, offset| Meaning::Argument(conversion.into(), offset);
        match rest[1..] {
            [b'.', ..] => Some((argument("%c", 0), 2)),
            [b'i', ..] => Some((Meaning::CountFromOne, 2)),
            [b'r', ..] => Some((Meaning::ColumnFirst, 2)),
            [b'p', b'2', b'%', ..] if self.arguments == 0 => Some((Meaning::ColumnFirst, 3)),
            [b'p', b'1' | b'2', b'%', ..] => Some((Meaning::Nothing, 3)),
            [b'+', first, ..] => {
                let (offset, length) = spelled_byte(&rest[2..]).unwrap_or((first, 1));
                Some((argument("%c", offset.into()), 2 + length))
            }
            [b'\'', first, ..] => {
                let (offset, length) = spelled_byte(&rest[2..]).unwrap_or((first, 1));
                rest[2 + length..].starts_with(b"'%+").then_some((Meaning::Offset(offset.into()), length + 5))
            }
            [b'{', ..] => {
                let length = rest[2..].iter().take_while(|byte| byte.is_ascii_digit()).count();
                let (digits, after) = rest[2..].split_at(length);
                let offset: u8 = str::from_utf8(digits).ok()?.parse().ok()?;
                after.starts_with(b"}%+").then_some((Meaning::Offset(offset.into()), length + 5))
            }
            // In termcap, a width alone is a decimal number. A width means nothing to `%c`.
            [width @ (b'2' | b'3'), ref after @ ..]
                if !after.first().is_some_and(|next| next.is_ascii_digit() || b"odpPmM".contains(next)) =>
            {
                Some((argument(&format!("%{}d", char::from(width)), 0), 2))
            }
            _ => None,
        }
    }

    fn apply(&mut self, meaning: Meaning) {
        match meaning {
            Meaning::Byte(b'\\') => self.value.extend(b"\\\\"),
            Meaning::Byte(byte) => ascii::push_literal(&mut self.value, byte, self.kind),
            Meaning::Padding(conversion) => self.value.extend(conversion.bytes()),
            Meaning::Argument(conversion, offset) => {
                self.add_offset(offset);
                self.arguments += 1;
                self.value.extend(conversion.bytes());
            }
            Meaning::Offset(offset) => self.add_offset(offset),
            Meaning::CountFromOne => self.offsets = self.offsets.map(|offset| offset + 1),
            Meaning::ColumnFirst => self.column_first = true,
            Meaning::Nothing => {}
        }
    }

    fn add_offset(&mut self, offset: usize) {
        if let Some(total) = self.offsets.get_mut(self.arguments) {
            *total += offset;
        }
    }

    /// Returns `None` if the parameter has no way to take the offsets or the order.
    fn other_lines(&self, name: &str) -> Option<Vec<String>> {
        let [first, second] = self.offsets;
        let mut lines = Vec::new();
        if self.offsets != [0, 0] {
            match name {
                "cm" => lines.extend([format!("bx={first}"), format!("by={second}")]),
                "cs" if first == second => lines.push(format!("bx={first}")),
                _ => return None,
            }
        }
        if self.column_first {
            if name != "cm" {
                return None;
            }
            lines.push("rc=0".into());
        }
        Some(lines)
    }
}

/// The byte that is spelled at the start of `text`, and the length of its spelling.
fn spelled_byte(text: &[u8]) -> Option<(u8, usize)> {
    match *text {
        [b'^', b'\\', b'\\', ..] => Some((0x1c, 3)),
        // The backslash has joined the next line to this one, which its writer did not mean.
        [b'^', b'\\'] | [b'^', b'\\', b'\n', ..] => Some((0x1c, text.len())),
        [b'^', b'\\', ..] => None,
        [b'^', letter, ..] => Some((ascii::control(letter)?, 2)),
        [b'\\', b'0'..=b'7', ..] => octal(text),
        [b'\\', b'x', high, low, ..] => Some((ascii::hex_byte(&[high, low])?, 4)),
        [b'\\', b'u', b'0', b'0', high, low, ..] => Some((ascii::hex_byte(&[high, low])?, 6)),
        [b'\\', letter, ..] => Some((escaped_letter(letter)?, 2)),
        [b'<', ..] => {
            let name = bracketed(text)?;
            Some((named_byte(&str::from_utf8(name).ok()?.to_lowercase())?, name.len() + 2))
        }
        _ => None,
    }
}

fn octal(text: &[u8]) -> Option<(u8, usize)> {
    match *text {
        [b'\\', high @ b'0'..=b'3', middle @ b'0'..=b'7', low @ b'0'..=b'7', ..] => {
            Some(((high - b'0') * 64 + (middle - b'0') * 8 + (low - b'0'), 4))
        }
        [b'\\', b'3', b'3', ..] => Some((ESC, 3)),
        [b'\\', b'0', ..] => Some((0, 2)),
        _ => None,
    }
}

fn escaped_letter(letter: u8) -> Option<u8> {
    match letter {
        b'a' => Some(0x07),
        b'b' => Some(0x08),
        b't' => Some(b'\t'),
        b'l' => Some(b'\n'),
        b'v' => Some(0x0b),
        b'f' => Some(0x0c),
        b'r' => Some(b'\r'),
        b'e' | b'E' => Some(ESC),
        b's' => Some(b' '),
        _ => None,
    }
}

/// What stands between the `<` that starts `text` and its `>`.
fn bracketed(text: &[u8]) -> Option<&[u8]> {
    let end = text.iter().take(MAX_BRACKETED).position(|&byte| byte == b'>')?;
    text.get(1..end)
}

fn named_byte(name: &str) -> Option<u8> {
    if let Some(letter) = ["c-", "ctrl-", "ctrl+", "^"].iter().find_map(|start| name.strip_prefix(start)) {
        let &[letter] = letter.as_bytes() else { return None };
        return ascii::control(letter);
    }
    let mut names = CONTROL_NAMES.split_whitespace().zip(0..).chain(OTHER_NAMES);
    names.find(|(known, _)| *known == name).map(|(_, byte)| byte)
}

/// The conversion for a delay such as `5`, `2.5*` or `50/`. A star makes it a delay for each line, and `%P`
/// counts characters, each of which takes about a millisecond at 9600 baud.
fn padding(delay: &[u8]) -> Option<String> {
    let delay = str::from_utf8(delay).ok()?;
    let number = delay.trim_end_matches(['*', '/']);
    if !number.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
        return None;
    }
    let milliseconds: f64 = number.parse().ok()?;
    let letter = if delay.contains('*') { 'P' } else { 'p' };
    Some(format!("%{}{letter}", milliseconds.ceil()))
}

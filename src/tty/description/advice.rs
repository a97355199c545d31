//! Lines that do not do what their writer meant, and what to write instead.

use super::ascii::{self, ESC};
use super::error::{FileProblem, Rewrite};
use super::schema::{self, StringKind};
use super::{foreign, printf, syntax};

/// termcap's names for the parameters that have another name here.
const TERMCAP_NAMES: [(&str, &str); 8] = [
    ("le", "bc"),
    ("us", "ul"),
    ("UP", "ru"),
    ("DO", "rd"),
    ("LE", "rl"),
    ("RI", "rr"),
    ("ti", "vs"),
    ("te", "ve"),
];

/// The warning about a string's value, if it needs one. `is_spaced` says that a blank comes before the
/// equals sign.
pub fn check_string(name: &'static str, value: &[u8], is_spaced: bool) -> Option<FileProblem> {
    if ascii::hex_list(value).is_some() {
        return None;
    }
    let kind = schema::string_kind(name);
    let trimmed =
        if kind == StringKind::Template { without_stray_blanks(name, value, is_spaced) } else { value };
    let translation = foreign::translate(name, trimmed, kind);
    let as_written = ascii::read(value, kind);
    let is_valid =
        !value[0].is_ascii_digit() && (kind != StringKind::Template || printf::is_well_formed(&as_written));
    let literal = is_valid.then(|| line(name, &as_written));
    match translation {
        Some(foreign::Translation { spelling, string, other_lines }) => {
            let lines = [vec![line(name, &string)], other_lines].concat();
            Some(FileProblem::ForeignSpelling { spelling, rewrite: Rewrite { lines, literal } })
        }
        None if trimmed != value && is_valid => {
            let lines = vec![line(name, &ascii::read(trimmed, kind))];
            Some(FileProblem::StrayBlank { name, rewrite: Rewrite { lines, literal } })
        }
        None => None,
    }
}

/// Drops the blanks at either end of a template, where they are unlikely to be part of a terminal's code.
fn without_stray_blanks<'a>(name: &str, value: &'a [u8], is_spaced: bool) -> &'a [u8] {
    let Some(start) = value.iter().position(|&byte| byte != b' ') else {
        // Some terminals do move right with a space.
        return if name == "nd" { value } else { &[] };
    };
    let starts_later = start > 0 && (is_spaced || meant(name, &value[start..]).starts_with(&[ESC]));
    let value = if starts_later { &value[start..] } else { value };

    let blanks = value.iter().rev().take_while(|&&byte| byte == b' ').count();
    let text = &value[..value.len() - blanks];
    let string = meant(name, text);
    let awaits_blank = string.ends_with(&[ESC]) || text.ends_with(b"\\") || text.ends_with(b"%+");
    if string.iter().any(u8::is_ascii_control) && !awaits_blank { text } else { value }
}

/// The string that a value was meant to be.
fn meant(name: &str, value: &[u8]) -> Vec<u8> {
    let kind = schema::string_kind(name);
    foreign::translate(name, value, kind).map_or_else(|| ascii::read(value, kind), |found| found.string)
}

/// The line, in plain ASCII, that gives a parameter this string.
pub fn line(name: &str, string: &[u8]) -> String {
    format!("{name}={}", ascii::write(string, schema::string_kind(name)))
}

/// The error for a string that starts with a digit.
pub fn not_a_string(name: &'static str, value: &[u8]) -> FileProblem {
    match syntax::number(value).and_then(|number| u8::try_from(number).ok()) {
        Some(byte) if name == "pc" => FileProblem::PadCharacterAsNumber { instead: line(name, &[byte]) },
        _ => FileProblem::NotAString { name },
    }
}

/// What to write for termcap's `co#80` or `am`.
pub fn line_with_equals_sign(text: &[u8]) -> Option<String> {
    let text = str::from_utf8(text).ok()?.trim_ascii().trim_end_matches([',', ':']);
    let (written, digits) = text.split_once('#').unwrap_or((text, "1"));
    let name = schema::parameter_for(written);
    let max = schema::max_value(name)?;
    let number = syntax::number(digits.as_bytes())?;
    (text.contains('#') || max == 1).then(|| format!("{name}={number}"))
}

/// The parameter that an unknown name was meant to be. Any name of two letters is one letter from some
/// parameter, so only a longer one is taken for a slip.
pub fn parameter(written: &str) -> Option<&'static str> {
    let from_termcap = TERMCAP_NAMES.iter().find(|(termcap, _)| *termcap == written).map(|(_, name)| *name);
    let from_terminfo = || schema::names().find(|name| *name == schema::parameter_for(written));
    let in_other_case = || schema::names().find(|name| name.eq_ignore_ascii_case(written));
    let with_slip = || schema::names().find(|name| written.len() == 3 && written.starts_with(name));
    from_termcap.or_else(from_terminfo).or_else(in_other_case).or_else(with_slip)
}

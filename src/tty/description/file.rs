//! Description files: a `parameter=value` on each line. docs/descriptions.md is the manual.

use std::collections::BTreeMap;

use super::Description;
use super::printf::{self, Printf};
use crate::keys::nearest;

/// Each string parameter, the capability that it becomes, and how many arguments it is given.
pub const STRINGS: [(&str, &str, usize); 33] = [
    ("up", "cuu1", 0),
    ("do", "cud1", 0),
    ("bc", "cub1", 0),
    ("nd", "cuf1", 0),
    ("cr", "cr", 0),
    ("ho", "home", 0),
    ("cm", "cup", 2),
    ("ru", "cuu", 1),
    ("rd", "cud", 1),
    ("rl", "cub", 1),
    ("rr", "cuf", 1),
    ("cl", "clear", 0),
    ("cd", "ed", 0),
    ("ce", "el", 0),
    ("bl", "bel", 0),
    ("al", "il1", 0),
    ("dl", "dl1", 0),
    ("AL", "il", 1),
    ("DL", "dl", 1),
    ("im", "smir", 0),
    ("ic", "ich1", 0),
    ("ip", "ip", 0),
    ("ei", "rmir", 0),
    ("dc", "dch1", 0),
    ("sf", "ind", 0),
    ("SF", "indn", 1),
    ("sr", "ri", 0),
    ("SR", "rin", 1),
    ("cs", "csr", 2),
    ("vs", "enter", 0),
    ("ve", "leave", 0),
    ("ul", "smul", 1),
    ("ue", "rmul", 0),
];
/// These are taken byte for byte, with no conversions.
const RAW_STRINGS: [&str; 3] = ["tm", "tM", "pc"];
/// Each with the largest value that it takes.
const NUMBERS: [(&str, usize); 12] = [
    ("bx", 255),
    ("by", 255),
    ("rc", 1),
    ("co", 4096),
    ("li", 4096),
    ("am", 1),
    ("vc", 60_000),
    ("dm", 2),
    ("in", 1),
    ("eo", 1),
    ("mi", 1),
    ("CM", usize::MAX),
];
const RELATIVE: [&str; 4] = ["ru", "rd", "rl", "rr"];

#[derive(Default)]
struct Reader {
    /// With the number of its line.
    values: BTreeMap<&'static str, (usize, Vec<u8>)>,
    numbers: BTreeMap<&'static str, usize>,
    errors: Vec<(usize, String)>,
    warnings: Vec<(usize, String)>,
    last_line: usize,
}

/// The description and its warnings, or else its mistakes. Each message starts with `label` and a line.
pub fn parse(bytes: &[u8], label: &str) -> Result<(Description, Vec<String>), String> {
    let mut reader = Reader { last_line: 1, ..Reader::default() };
    for (number, line) in lines(&clean(bytes)) {
        reader.line(number, line);
    }
    reader.check_rules();
    let located = |messages: &mut Vec<(usize, String)>| {
        messages.sort();
        messages
            .iter()
            .take(50)
            .map(|(line, message)| format!("{label}:{line}: {message}"))
            .collect::<Vec<_>>()
    };
    match (located(&mut reader.errors), located(&mut reader.warnings)) {
        (errors, warnings) if errors.is_empty() => Ok((reader.finish(), warnings)),
        (errors, warnings) => Err([errors, warnings].concat().join("\n")),
    }
}

/// Undoes what an editor may have done. A CR can be data, as in `cr`'s own value, so it counts as part of a
/// line's end only if the file as a whole has such ends.
fn clean(bytes: &[u8]) -> Vec<u8> {
    let narrowed = crate::config::decode_utf16(bytes).map(|text| text.chars().map(|ch| ch as u8).collect());
    let bytes: Vec<u8> =
        narrowed.unwrap_or_else(|| bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).into());
    let end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    let lines: Vec<&[u8]> = bytes.split(|&byte| byte == end).collect();
    let has_no_use_for_cr =
        |line: &&&[u8]| line.starts_with(b"#") || line.get(3).is_none_or(u8::is_ascii_digit);
    let with_cr: Vec<&&[u8]> =
        lines.iter().filter(|line| line.ends_with(b"\r") && **line != b"cr=\r").collect();
    let has_cr_ends = end == b'\r'
        || 2 * with_cr.len() >= lines.len() - 1 && !with_cr.is_empty()
        || with_cr.iter().any(has_no_use_for_cr);
    let cleaned = lines.iter().map(|&line| match line.strip_suffix(b"\r").unwrap_or(line) {
        _ if !has_cr_ends => line,
        b"cr=" => b"cr=\r",
        line => line,
    });
    cleaned.collect::<Vec<_>>().join(&b'\n')
}

/// With their numbers. A backslash before a line's end makes that end part of the value.
fn lines(bytes: &[u8]) -> Vec<(usize, &[u8])> {
    let (mut found, mut number, mut rest) = (Vec::new(), 1, bytes);
    while !rest.is_empty() {
        let mut end = 0;
        while rest.get(end).is_some_and(|&byte| byte != b'\n') {
            end += 1 + usize::from(rest[end] == b'\\' && rest[0] != b'#');
        }
        let line = &rest[..end.min(rest.len())];
        found.push((number, line));
        number += 1 + memchr::memchr_iter(b'\n', line).count();
        rest = rest.get(end + 1..).unwrap_or_default();
    }
    found
}

fn unescape(mut value: &[u8]) -> Vec<u8> {
    std::iter::from_fn(|| match (*value.split_off_first()?, value.first()) {
        (b'\\', Some(_)) => value.split_off_first().map(|&byte| if byte == b'n' { b'\n' } else { byte }),
        (byte, _) => Some(byte),
    })
    .collect()
}

fn names() -> impl Iterator<Item = &'static str> {
    STRINGS.into_iter().map(|(name, ..)| name).chain(RAW_STRINGS).chain(NUMBERS.map(|(name, _)| name))
}

impl Reader {
    fn line(&mut self, number: usize, line: &[u8]) {
        if line.starts_with(b"#") || line.trim_ascii().is_empty() {
            return;
        }
        self.last_line = number;
        let Some(equals) = memchr::memchr(b'=', line) else {
            return self.errors.push((number, "a line must be `parameter=value`, or start with #".into()));
        };
        let (written, value) = (String::from_utf8_lossy(line[..equals].trim_ascii()), &line[equals + 1..]);
        let Some(name) = names().find(|name| *name == written) else {
            let written: String = written.chars().take(40).collect();
            let message = format!(
                "warning: unknown parameter `{written}`; the nearest is `{}`",
                nearest(&written, names())
            );
            return self.warnings.push((number, message));
        };
        // The format has unused parameters left blank.
        if value.is_empty() {
            return;
        }
        if let Some((earlier, _)) = self.values.insert(name, (number, unescape(value))) {
            self.warnings.push((number, format!("warning: this replaces `{name}` of line {earlier}")));
        }
        if [&b"\\E"[..], b"\\e", b"\\033", b"^["].iter().any(|escape| value.starts_with(escape)) {
            self.warnings.push((
                number,
                format!("warning: `{name}` does not start with ESC, which has to be the byte itself"),
            ));
        }
        let outcome = match NUMBERS.iter().find(|(known, _)| *known == name) {
            Some(&(_, most)) => {
                let read = str::from_utf8(value.trim_ascii())
                    .ok()
                    .filter(|digits| !digits.starts_with('+'))
                    .and_then(|digits| digits.parse().ok());
                let kept = read.filter(|&read| read <= most).map(|read| _ = self.numbers.insert(name, read));
                kept.ok_or(format!("must be a number from 0 to {most}"))
            }
            None if value[0].is_ascii_digit() => {
                Err("must be a string; put a backslash before a digit that starts one".into())
            }
            None => Ok(()),
        };
        self.errors.extend(outcome.err().map(|why| (number, format!("`{name}` {why}"))));
    }

    fn has(&self, name: &str) -> bool {
        self.values.contains_key(name)
    }

    fn number(&self, name: &str) -> usize {
        self.numbers.get(name).copied().unwrap_or(0)
    }

    /// If any of `given` is there, all of `needed` must be.
    fn require(&mut self, given: &[&str], needed: &[&str], rule: &str) {
        let missing: Vec<String> =
            needed.iter().filter(|name| !self.has(name)).map(|name| format!("`{name}`")).collect();
        let line = given
            .iter()
            .filter_map(|name| Some(self.values.get(name)?.0))
            .min()
            .filter(|_| !missing.is_empty());
        self.errors.extend(line.map(|line| (line, format!("{rule}; missing: {}", missing.join(", ")))));
    }

    fn check_rules(&mut self) {
        if !self.has("cl") {
            self.errors.push((
                self.last_line,
                "the file ends without `cl`; a terminal must be able to clear its screen".into(),
            ));
        }
        let has_steps = self.has("up") && self.has("do") && (self.has("bc") || self.has("cr"));
        if !self.has("cm") && !has_steps && !RELATIVE.iter().any(|name| self.has(name)) {
            let rule = "the file ends with no way to move the cursor; give `cm`, or `ru`, `rd`, `rl` and `rr`, or `up`, `do` and `bc` or `cr`";
            self.errors.push((self.last_line, rule.into()));
        }
        self.require(&RELATIVE, &RELATIVE, "relative addressing needs all of `ru`, `rd`, `rl` and `rr`");
        self.require(&["cs"], &["sr", "sf", "cm"], "`cs` needs `sr`, `sf` and `cm`");
        self.require(&["im"], &["ei"], "`im` needs `ei` to end insert mode");
        let printf = self.printf();
        for (name, cap, most) in STRINGS {
            let Some((line, template)) = self.values.get(name) else { continue };
            let least = if name == "ul" { 0 } else { most };
            let fault =
                printf.check(cap, template, least..=most, [self.number("li"), self.number("co")]).err();
            self.errors.extend(fault.map(|why| (*line, format!("`{name}` {why}"))));
        }
        if !self.underlines_each_character() {
            self.require(&["ul"], &["ue"], "a `ul` with no %c is a mode, and needs `ue` to end it");
        }
    }

    fn underlines_each_character(&self) -> bool {
        self.values.get("ul").is_some_and(|(_, template)| printf::argument_count(template) > 0)
    }

    fn printf(&self) -> Printf {
        Printf {
            maps: ["tm", "tM"]
                .map(|name| self.values.get(name).map(|(_, map)| map.clone()).unwrap_or_default()),
            bases: [self.number("bx"), self.number("by")],
            column_first: self.numbers.get("rc") == Some(&0),
        }
    }

    fn finish(self) -> Description {
        let mut description = Description { printf: Some(self.printf()), ..Description::default() };
        for (name, cap, _) in STRINGS.into_iter().chain([("pc", "pad", 0)]) {
            let cap = if name == "ul" && self.underlines_each_character() { "underlined" } else { cap };
            let value = self.values.get(name).filter(|_| !(RELATIVE.contains(&name) && self.has("cm")));
            description.strings.extend(value.map(|(_, value)| (cap.into(), value.clone())));
        }
        let numbers = [("co", "cols"), ("li", "lines"), ("vc", "vc"), ("dm", "dm")]
            .map(|(name, cap)| (cap.to_owned(), self.number(name)));
        description.numbers.extend(numbers.into_iter().filter(|(_, number)| *number > 0));
        let flags = [("am", "am"), ("mi", "mir"), ("in", "in"), ("eo", "eo")]
            .into_iter()
            .filter(|(name, _)| self.number(name) == 1);
        description.flags.extend(flags.map(|(_, cap)| cap.into()));
        description
    }
}

//! Description files: a `parameter=value` on each line. docs/descriptions.md is the manual.

use std::collections::BTreeMap;

use super::error::{self, DescriptionError, FileProblem, LineProblem};
use super::printf::{self, Printf};
use super::schema::{self, FLAG_CAPS, NUMBER_CAPS, RELATIVE_MOVES, STRINGS, StringParameter};
use super::{Description, advice, ascii, syntax};

/// A file that is no description at all has a problem on every line. Only so many errors, and so many
/// warnings, are reported.
const MAX_REPORTED: usize = 50;
/// An unknown name is cut to this many characters in its warning.
const MAX_QUOTED_NAME: usize = 40;

/// Returns the description and its warnings. Each message starts with `label` and a line number.
pub fn parse(bytes: &[u8], label: &str) -> Result<(Description, Vec<String>), DescriptionError> {
    let mut parser = DescriptionParser { last_line: 1, ..DescriptionParser::default() };
    let text = syntax::normalize(bytes);
    for (line, text) in syntax::numbered_lines(&text.bytes) {
        parser.read_line(line, text);
    }
    parser.warn_of_lost_crs(&text.doubtful_lines);
    parser.check_rules();
    sort_and_limit(&mut parser.errors);
    sort_and_limit(&mut parser.warnings);
    if !parser.errors.is_empty() {
        let mut problems = parser.errors;
        problems.extend(parser.warnings);
        return Err(DescriptionError::InvalidFile { label: label.into(), problems });
    }
    Ok((parser.description(), error::messages(label, &parser.warnings)))
}

fn sort_and_limit(problems: &mut Vec<LineProblem>) {
    problems.sort_by_cached_key(|LineProblem { line, problem }| (*line, problem.to_string()));
    problems.truncate(MAX_REPORTED);
}

/// Reads one description file. It owns the values and the problems that it has found so far.
#[derive(Default)]
struct DescriptionParser {
    /// Every parameter that has a value, whether a string or a number.
    values: BTreeMap<&'static str, ParameterValue>,
    numbers: BTreeMap<&'static str, usize>,
    errors: Vec<LineProblem>,
    warnings: Vec<LineProblem>,
    /// The last line that is neither blank nor a comment. What the file lacks is reported there.
    last_line: usize,
}

struct ParameterValue {
    line: usize,
    bytes: Vec<u8>,
}

impl DescriptionParser {
    fn read_line(&mut self, line: usize, text: &[u8]) {
        if text.starts_with(b"#") || text.trim_ascii().is_empty() {
            return;
        }
        self.last_line = line;
        let Some((before_equals, value)) = syntax::split_line(text) else {
            match advice::line_with_equals_sign(text) {
                Some(instead) => self.error(line, FileProblem::TermcapNumber { instead }),
                None => self.error(line, FileProblem::NoEqualsSign),
            }
            return;
        };
        let written = String::from_utf8_lossy(before_equals.trim_ascii());
        let Some(name) = schema::names().find(|name| *name == written) else {
            let written: String = written.chars().take(MAX_QUOTED_NAME).collect();
            match advice::parameter(&written) {
                Some(meant) => self.warn(line, FileProblem::MisnamedParameter { written, meant }),
                None => self.warn(line, FileProblem::UnknownParameter { written }),
            }
            return;
        };
        // The format allows an unused parameter to be left blank.
        match schema::max_value(name) {
            Some(max) if !value.trim_ascii().is_empty() => self.read_number(line, name, value, max),
            None if !value.is_empty() => self.read_string(line, name, value, before_equals.ends_with(b" ")),
            _ => {}
        }
    }

    fn read_number(&mut self, line: usize, name: &'static str, value: &[u8], max: usize) {
        self.store(line, name, value.into());
        match syntax::number(value) {
            Some(number) if number <= max => {
                self.numbers.insert(name, number);
            }
            _ => self.error(line, FileProblem::BadNumber { name, max }),
        }
    }

    /// `is_spaced` says that a blank comes before the equals sign.
    fn read_string(&mut self, line: usize, name: &'static str, value: &[u8], is_spaced: bool) {
        self.store(line, name, ascii::read(value, schema::string_kind(name)));
        if value[0].is_ascii_digit() && ascii::hex_list(value).is_none() {
            self.error(line, advice::not_a_string(name, value));
        }
        if let Some(problem) = advice::check_string(name, value, is_spaced) {
            self.warn(line, problem);
        }
    }

    fn store(&mut self, line: usize, name: &'static str, bytes: Vec<u8>) {
        let earlier = self.values.insert(name, ParameterValue { line, bytes });
        if let Some(earlier) = earlier {
            self.warn(line, FileProblem::Repeated { name, earlier_line: earlier.line });
        }
    }

    fn warn_of_lost_crs(&mut self, doubtful_lines: &[usize]) {
        for (name, value) in &self.values {
            if doubtful_lines.contains(&value.line) {
                let instead = advice::line(name, &[&value.bytes[..], b"\r"].concat());
                self.warnings
                    .push(LineProblem { line: value.line, problem: FileProblem::DoubtfulCr { instead } });
            }
        }
    }

    fn error(&mut self, line: usize, problem: FileProblem) {
        self.errors.push(LineProblem { line, problem });
    }

    fn warn(&mut self, line: usize, problem: FileProblem) {
        self.warnings.push(LineProblem { line, problem });
    }

    fn has(&self, name: &str) -> bool {
        self.values.contains_key(name)
    }

    fn string(&self, name: &str) -> Option<&[u8]> {
        self.values.get(name).map(|value| &value.bytes[..])
    }

    fn number(&self, name: &str) -> usize {
        self.numbers.get(name).copied().unwrap_or(0)
    }

    /// Checks what can be judged only once the whole file has been read.
    fn check_rules(&mut self) {
        if !self.has("cl") {
            self.error(self.last_line, FileProblem::CannotClear);
        }
        let has_steps = self.has("up") && self.has("do") && (self.has("bc") || self.has("cr"));
        if !self.has("cm") && !has_steps && !RELATIVE_MOVES.iter().any(|name| self.has(name)) {
            self.error(self.last_line, FileProblem::CannotMove);
        }
        let rule = "relative addressing needs all of `ru`, `rd`, `rl` and `rr`";
        self.require(&RELATIVE_MOVES, &RELATIVE_MOVES, rule);
        self.require(&["cs"], &["sr", "sf", "cm"], "`cs` needs `sr`, `sf` and `cm`");
        self.require(&["im"], &["ei"], "`im` needs `ei` to end insert mode");
        if !self.underlines_each_character() {
            self.require(&["ul"], &["ue"], "a `ul` with no %c is a mode, and needs `ue` to end it");
        }
        self.check_conversions();
    }

    /// If the file has any of `given`, it must have all of `needed`.
    fn require(&mut self, given: &[&str], needed: &[&'static str], rule: &'static str) {
        let first_line = given.iter().filter_map(|name| self.values.get(name)).map(|value| value.line).min();
        let Some(line) = first_line else { return };
        let missing: Vec<&str> = needed.iter().copied().filter(|name| !self.has(name)).collect();
        if !missing.is_empty() {
            self.error(line, FileProblem::MissingParameters { rule, missing });
        }
    }

    fn check_conversions(&mut self) {
        let printf = self.printf();
        let rows = self.number("li");
        let cols = self.number("co");
        for StringParameter { name, cap, arguments } in STRINGS {
            let Some(value) = self.values.get(name) else { continue };
            // A `ul` that starts a mode takes no character.
            let fewest = if name == "ul" { 0 } else { arguments };
            if let Err(source) = printf.check(cap, &value.bytes, fewest..=arguments, rows, cols) {
                self.error(value.line, FileProblem::BadConversion { name, source });
            }
        }
    }

    fn underlines_each_character(&self) -> bool {
        self.string("ul").is_some_and(|template| printf::argument_count(template) > 0)
    }

    fn printf(&self) -> Printf {
        Printf {
            maps: ["tm", "tM"].map(|name| self.string(name).unwrap_or_default().to_vec()),
            bases: [self.number("bx"), self.number("by")],
            column_first: self.numbers.get("rc") == Some(&0),
        }
    }

    fn description(&self) -> Description {
        let mut description = Description { printf: Some(self.printf()), ..Description::default() };
        for StringParameter { name, cap, .. } in STRINGS {
            let Some(string) = self.string(name) else { continue };
            // Absolute addressing wins over relative.
            if RELATIVE_MOVES.contains(&name) && self.has("cm") {
                continue;
            }
            let cap = if name == "ul" && self.underlines_each_character() { "underlined" } else { cap };
            description.strings.insert(cap.into(), string.into());
        }
        if let Some(pad) = self.string("pc") {
            description.strings.insert("pad".into(), pad.into());
        }
        for (name, cap) in NUMBER_CAPS {
            if self.number(name) > 0 {
                description.numbers.insert(cap.into(), self.number(name));
            }
        }
        for (name, cap) in FLAG_CAPS {
            if self.number(name) == 1 {
                description.flags.insert(cap.into());
            }
        }
        description
    }
}

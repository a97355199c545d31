//! Unicode's own test files, from Debian's `unicode-data`. Each case is printed to an emulator with a colour for
//! each character, and the order is read from the colours in the frame.
//!
//! A seeded sample runs by default. `BIDI_CASES=all` runs every case, and `--nocapture` shows the counts.

use std::collections::BTreeMap;
use std::process::Command;

use fastrand::Rng;
use unicode_bidi::{BidiClass, bidi_class};

use super::*;
use crate::emulator::{ColorKind, char_width};

const SAMPLE: usize = 4000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Base {
    Ltr,
    Rtl,
    Auto,
}

struct Case<'a> {
    text: Vec<char>,
    base: Base,
    /// The indices of the characters from left to right.
    order: &'a str,
}

fn read(name: &str) -> String {
    let path = format!("/usr/share/unicode/{name}");
    std::fs::read_to_string(&path).unwrap_or_else(|error| {
        let unpacked = Command::new("bzcat").arg(format!("{path}.bz2")).output();
        let unpacked = unpacked.ok().filter(|output| output.status.success());
        let Some(output) = unpacked else { panic!("{path}: {error}; install unicode-data") };
        String::from_utf8(output.stdout).unwrap()
    })
}

fn data_lines(file: &str) -> Vec<&str> {
    file.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).collect()
}

/// Whether to run one of `total` lines.
fn is_sampled(rng: &mut Rng, total: usize) -> bool {
    static RUNS_ALL: std::sync::LazyLock<bool> =
        std::sync::LazyLock::new(|| std::env::var("BIDI_CASES").is_ok_and(|cases| cases == "all"));
    *RUNS_ALL || rng.usize(..total) < SAMPLE
}

fn takes_cell(ch: char) -> bool {
    ch != '\t' && char_width(ch) > 0
}

impl Case<'_> {
    /// Why a terminal whose paragraphs run from the left cannot be given this case, if it cannot.
    fn exclusion(&self) -> Option<&'static str> {
        let has = |class| self.text.iter().any(|&ch| bidi_class(ch) == class);
        // A cell holds 64 bytes, of which its character and the isolate's control may take 7.
        let mark_bytes = |marks: &[char]| marks.iter().map(|mark| mark.len_utf8()).sum::<usize>();
        if self.text.split(|&ch| char_width(ch) > 0).any(|marks| mark_bytes(marks) > 57) {
            Some("more marks than a cell holds")
        } else if self.text.windows(2).any(|pair| pair[0] == '\t' && char_width(pair[1]) == 0) {
            Some("a mark on a tab, which makes a space of it")
        } else if self.ends_in_embedded_blanks() {
            Some("only blanks in an embedding at the end, which are the same as the rest of the row")
        } else if self.base == Base::Ltr {
            None
        } else if has(BidiClass::S) || has(BidiClass::B) {
            Some("a separator in an isolate, which is not as in a paragraph")
        } else if self.closes_unopened_isolate() {
            Some("a stray PDI, which would end the isolate")
        } else {
            None
        }
    }

    fn ends_in_embedded_blanks(&self) -> bool {
        let last = self.text.iter().rposition(|ch| !matches!(ch, ' ' | '\t'));
        last.is_some_and(|last| {
            let embeds = matches!(self.text[last], '\u{202a}' | '\u{202b}' | '\u{202d}' | '\u{202e}');
            embeds && last + 1 < self.text.len()
        })
    }

    fn closes_unopened_isolate(&self) -> bool {
        let mut depth = 0;
        for &ch in &self.text {
            match bidi_class(ch) {
                BidiClass::LRI | BidiClass::RLI | BidiClass::FSI => depth += 1,
                BidiClass::PDI if depth == 0 => return true,
                BidiClass::PDI => depth -= 1,
                _ => {}
            }
        }
        false
    }

    /// A Latin letter comes first, since a mark needs a cell before it. It is what the start of a left-to-right
    /// paragraph counts as anyway. An isolate stands in for a paragraph of another direction.
    fn output(&self) -> String {
        let mut output = String::from(match self.base {
            Base::Ltr => "a",
            Base::Rtl => "a\u{2067}",
            Base::Auto => "a\u{2068}",
        });
        for (index, ch) in self.text.iter().enumerate() {
            output += &format!("\x1b[38;5;{index}m{ch}");
        }
        output
    }

    /// Whether a character has a place to compare. The blanks at the end of an isolate go to the end of the
    /// row, and not to the side where its own paragraph would end.
    fn is_compared(&self, index: usize) -> bool {
        let is_text = |&ch: &char| {
            bidi_class(ch) == BidiClass::NSM
                || !ch.is_whitespace()
                    && (takes_cell(ch) || matches!(ch, '\u{200e}' | '\u{200f}' | '\u{61c}'))
        };
        takes_cell(self.text[index]) && (self.base == Base::Ltr || self.text[index..].iter().any(is_text))
    }

    fn passes(&self, config: &Config) -> bool {
        let cols = 2 + self.text.iter().map(|&ch| if ch == '\t' { 8 } else { char_width(ch) }).sum::<usize>();
        let frame = still_frame(&mut fed(size(cols, 1), self.output()), config);
        let cells = frame.lines[0].cells.iter().filter(|cell| cell.ch != '\0');
        let shown = cells.filter_map(|cell| match cell.style.fg.kind() {
            ColorKind::Indexed(index) => Some(usize::from(index)),
            _ => None,
        });
        let expected = self.order.split_whitespace().map(|index| index.parse::<usize>().unwrap());
        shown.filter(|&index| self.is_compared(index)).eq(expected.filter(|&index| self.is_compared(index)))
    }
}

fn run(cases: &[Case]) {
    let config = Config::default();
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    let mut failures = Vec::new();
    let mut passed = 0;
    for case in cases {
        let outcome = match case.exclusion() {
            Some(reason) => reason,
            None if case.passes(&config) => {
                passed += 1;
                "passed"
            }
            None => {
                failures.push(format!("{:?} {:?} should be {}", case.base, case.text, case.order));
                "failed"
            }
        };
        *counts.entry(format!("{:?}: {outcome}", case.base)).or_default() += 1;
    }
    println!("{} cases: {counts:#?}", cases.len());
    assert!(
        failures.is_empty(),
        "{} failed:\n{}",
        failures.len(),
        failures[..failures.len().min(20)].join("\n")
    );
    assert!(passed > SAMPLE / 2, "only {passed} cases ran");
}

#[test]
fn frames_agree_with_bidi_character_test() {
    let file = read("BidiCharacterTest.txt");
    let lines = data_lines(&file);
    let rng = &mut Rng::with_seed(1);
    let mut cases = Vec::new();
    for (number, line) in lines.iter().enumerate() {
        // The file starts with the few cases that were written one by one, and those always run.
        if number >= 200 && !is_sampled(rng, lines.len()) {
            continue;
        }
        let fields: Vec<&str> = line.split(';').collect();
        let code = |hex| char::from_u32(u32::from_str_radix(hex, 16).unwrap()).unwrap();
        let base = [Base::Ltr, Base::Rtl, Base::Auto][fields[1].parse::<usize>().unwrap()];
        cases.push(Case { text: fields[0].split(' ').map(code).collect(), base, order: fields[4] });
    }
    run(&cases);
}

/// This file gives only classes.
fn char_of_class(name: &str) -> char {
    const CHARS: &str = "L a,R א,AL ب,EN 1,ES +,ET #,AN \u{661},CS :,NSM \u{301},BN \u{200b},B \u{2029},S \t,WS  ,ON !,\
        LRE \u{202a},RLE \u{202b},PDF \u{202c},LRO \u{202d},RLO \u{202e},LRI \u{2066},RLI \u{2067},FSI \u{2068},PDI \u{2069}";
    let ch = CHARS.split(',').find_map(|entry| entry.strip_prefix(name)?.strip_prefix(' '));
    ch.unwrap().chars().next().unwrap()
}

#[test]
fn frames_agree_with_bidi_test() {
    let file = read("BidiTest.txt");
    let lines = data_lines(&file);
    let rng = &mut Rng::with_seed(1);
    let mut order = "";
    let mut cases = Vec::new();
    for line in &lines {
        if let Some(indices) = line.strip_prefix("@Reorder:") {
            order = indices;
        } else if !line.starts_with('@') && is_sampled(rng, lines.len()) {
            let (classes, bases) = line.split_once(';').unwrap();
            let bases: u8 = bases.trim().parse().unwrap();
            for (bit, base) in [(1, Base::Auto), (2, Base::Ltr), (4, Base::Rtl)] {
                if bases & bit != 0 {
                    cases.push(Case {
                        text: classes.split_whitespace().map(char_of_class).collect(),
                        base,
                        order,
                    });
                }
            }
        }
    }
    run(&cases);
}

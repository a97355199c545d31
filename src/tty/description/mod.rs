//! What a host terminal can do, and the bytes that make it do so.

mod file;
mod lookup;
mod parameters;
mod printf;
mod terminfo;
#[cfg(test)]
pub mod tests;

use std::collections::{BTreeMap, BTreeSet};

#[cfg(any(test, fuzzing))]
pub use file::parse as parse_file;
pub use lookup::find;
use printf::{Padding, Printf};

/// Capabilities go by terminfo's names. Those that only a file has are `vc`, `dm`, `enter` and `leave` for
/// `vs` and `ve`, and `underlined` for a `ul` that takes a character.
#[derive(Clone, Debug, Default)]
pub struct Description {
    flags: BTreeSet<String>,
    numbers: BTreeMap<String, usize>,
    strings: BTreeMap<String, Vec<u8>>,
    /// The line's speed, which turns delays into pad characters. Zero for none.
    pub baud: u32,
    /// Whether a terminal that would ask for time with XOFF needs its delays all the same.
    pub ignores_xoff: bool,
    /// Only a description from a file has it.
    printf: Option<Printf>,
}

/// A description file's name for a capability.
pub fn parameter_for(cap: &str) -> &str {
    let others = [("co", "cols"), ("li", "lines"), ("mi", "mir"), ("ul", "underlined")];
    let mut names = file::STRINGS.into_iter().map(|(name, cap, _)| (name, cap)).chain(others);
    names.find(|(_, known)| *known == cap).map_or(cap, |(name, _)| name)
}

impl Description {
    pub fn is_file(&self) -> bool {
        self.printf.is_some()
    }

    /// With no strings but these.
    pub fn only(&self, caps: &[&str]) -> Self {
        let mut fewer = self.clone();
        fewer.strings.retain(|cap, _| cap == "pad" || caps.contains(&cap.as_str()));
        fewer
    }

    /// In terminfo, writing over a character takes its attributes away.
    pub fn underline_stays(&self) -> bool {
        self.is_file() && !self.flag("eo")
    }

    pub fn flag(&self, name: &str) -> bool {
        self.flags.contains(name)
    }

    pub fn number(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    /// As it is written, which for a key is what the terminal sends.
    pub fn string(&self, name: &str) -> Option<&[u8]> {
        self.strings.get(name).map(Vec::as_slice).filter(|string| !string.is_empty())
    }

    pub fn has(&self, name: &str) -> bool {
        self.string(name).is_some()
    }

    pub fn expand(&self, name: &str, args: &[usize]) -> Option<Vec<u8>> {
        self.expand_affecting(name, args, 1)
    }

    /// The bytes of a capability that takes no arguments, or none if the host lacks it.
    pub fn expand_or_empty(&self, name: &str) -> Vec<u8> {
        self.expand(name, &[]).unwrap_or_default()
    }

    /// Some delays grow with the number of lines or characters that are `affected`.
    pub fn expand_affecting(&self, name: &str, args: &[usize], affected: usize) -> Option<Vec<u8>> {
        let template = self.string(name)?;
        if let Some(printf) = &self.printf {
            return printf.expand(name, template, args, affected, |padding| match padding {
                Padding::Milliseconds(ms) => self.padding(self.characters_in(10 * ms)),
                Padding::Characters(count) => self.padding(count),
            });
        }
        let is_needed =
            (!self.flag("xon") || self.ignores_xoff) && self.baud as usize >= self.number("pb").unwrap_or(0);
        Some(parameters::pad(parameters::expand(template, args), affected, |delay| {
            let is_sent = (is_needed || delay.mandatory) && !self.flag("npc");
            self.padding(if is_sent { self.characters_in(delay.tenths_of_ms) } else { 0 })
        }))
    }

    /// How many the line carries in that time. Each is ten bits.
    pub fn characters_in(&self, tenths_of_ms: usize) -> usize {
        tenths_of_ms.saturating_mul(self.baud as usize).div_ceil(100_000)
    }

    fn padding(&self, count: usize) -> Vec<u8> {
        vec![self.string("pad").map_or(0, |pad| pad[0]); count.min(MAX_PADDING)]
    }

    /// Whether `smkx` puts a DEC keypad into application mode.
    pub fn switches_keypad(&self) -> bool {
        let has = |name, escape: &[u8]| {
            self.string(name).is_some_and(|it| it.windows(2).any(|pair| pair == escape))
        };
        has("smkx", b"\x1b=") && has("rmkx", b"\x1b>")
    }

    /// What is missing for a screen to be painted, if anything.
    pub fn fault(&self) -> Option<&'static str> {
        let has = |name| self.has(name);
        let steps = (has("cuu1") || has("cuu"))
            && (has("cud1") || has("cud"))
            && (has("cub1") || has("cub") || has("cr"));
        match () {
            () if !has("clear") => Some("cannot clear its screen"),
            () if !has("cup") && !steps => Some("cannot move its cursor"),
            () => None,
        }
    }
}

/// Two seconds at 38,400 baud.
const MAX_PADDING: usize = 8192;

#[cfg(test)]
impl Description {
    /// An empty string removes the capability.
    pub fn set(&mut self, name: &str, string: &str) {
        self.flags.remove(name);
        self.strings.insert(name.into(), string.into());
    }
}

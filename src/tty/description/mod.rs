//! What a host terminal can do, and the bytes that make it do so.

mod parameters;
mod terminfo;

use std::collections::{BTreeMap, BTreeSet};

/// Capabilities go by terminfo's names.
#[derive(Clone, Debug, Default)]
pub struct Description {
    flags: BTreeSet<String>,
    numbers: BTreeMap<String, usize>,
    strings: BTreeMap<String, Vec<u8>>,
    /// The line's speed, which turns delays into pad characters. Zero for none.
    pub baud: u32,
}

impl Description {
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

    pub fn bytes(&self, name: &str, args: &[usize]) -> Option<Vec<u8>> {
        self.bytes_affecting(name, args, 1)
    }

    /// Some delays grow with the number of lines or characters that are `affected`.
    pub fn bytes_affecting(&self, name: &str, args: &[usize], affected: usize) -> Option<Vec<u8>> {
        let expanded = parameters::expand(self.string(name)?, args);
        // A terminal with flow control asks for time when it needs it.
        let is_needed = !self.flag("xon") && self.baud as usize >= self.number("pb").unwrap_or(0);
        Some(parameters::pad(expanded, affected, |delay| {
            self.padding(delay.tenths_of_ms * usize::from(is_needed || delay.mandatory))
        }))
    }

    fn padding(&self, tenths_of_ms: usize) -> Vec<u8> {
        // A character is ten bits on the line.
        let count = if self.flag("npc") { 0 } else { (tenths_of_ms * self.baud as usize).div_ceil(100_000) };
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

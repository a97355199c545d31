//! What a host terminal can do, and the bytes that make it do so.

mod advice;
mod ascii;
mod error;
mod file;
mod foreign;
mod line_ends;
mod lookup;
mod printf;
mod schema;
mod syntax;
mod terminfo;
#[cfg(test)]
pub mod tests;
mod tparm;

use std::collections::{BTreeMap, BTreeSet};

pub use error::DescriptionError;
#[cfg(any(test, fuzzing))]
pub use file::parse as parse_file;
pub use lookup::find;
use printf::{Padding, Printf};
pub use schema::parameter_for;

/// No delay gets more pad characters than this, which is two seconds at 38,400 baud.
const MAX_PADDING: usize = 8192;

/// A terminal's capabilities, from a terminfo entry or a description file. It owns their values, and what it
/// takes to expand a string into bytes for the host.
///
/// A capability, or "cap", goes by its terminfo name. Some exist only in files: `vc` and `dm` keep their
/// names, `vs` and `ve` are `enter` and `leave`, and a `ul` that takes a character is `underlined`.
#[derive(Clone, Debug, Default)]
pub struct Description {
    flags: BTreeSet<String>,
    numbers: BTreeMap<String, usize>,
    strings: BTreeMap<String, Vec<u8>>,
    /// The speed that turns delays into pad characters. At zero they give none.
    pub baud: u32,
    /// Whether a terminal that would ask for time with XOFF needs its delays all the same.
    pub ignores_xoff: bool,
    /// Only a description from a file has this.
    printf: Option<Printf>,
}

impl Description {
    pub fn is_file(&self) -> bool {
        self.printf.is_some()
    }

    /// A copy that has no strings but these and the pad character.
    pub fn with_only(&self, caps: &[&str]) -> Self {
        let mut fewer = self.clone();
        fewer.strings.retain(|cap, _| cap == "pad" || caps.contains(&cap.as_str()));
        fewer
    }

    /// Whether an underline stays when its character is written over. In terminfo it never does.
    pub fn underline_stays(&self) -> bool {
        self.is_file() && !self.flag("eo")
    }

    pub fn flag(&self, name: &str) -> bool {
        self.flags.contains(name)
    }

    pub fn number(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    /// A string before expansion. For a key, that is what the terminal sends.
    pub fn string(&self, name: &str) -> Option<&[u8]> {
        self.strings.get(name).map(Vec::as_slice).filter(|string| !string.is_empty())
    }

    /// Whether the terminal has this string capability.
    pub fn has(&self, name: &str) -> bool {
        self.string(name).is_some()
    }

    /// The bytes to send for a capability, with its padding, or `None` if the terminal cannot do it.
    pub fn expand(&self, name: &str, args: &[usize]) -> Option<Vec<u8>> {
        self.expand_affecting(name, args, 1)
    }

    /// The bytes of a capability that takes no arguments, or none if the host lacks it.
    pub fn expand_or_empty(&self, name: &str) -> Vec<u8> {
        self.expand(name, &[]).unwrap_or_default()
    }

    /// As [`Self::expand`], for the delays that grow with the number of lines or characters that are
    /// `affected`.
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
        Some(tparm::pad(tparm::expand(template, args), affected, |delay| {
            let is_sent = (is_needed || delay.mandatory) && !self.flag("npc");
            self.padding(if is_sent { self.characters_in(delay.tenths_of_ms) } else { 0 })
        }))
    }

    /// How many characters are transmitted in that time, at ten bits each.
    pub fn characters_in(&self, tenths_of_ms: usize) -> usize {
        tenths_of_ms.saturating_mul(self.baud as usize).div_ceil(100_000)
    }

    fn padding(&self, count: usize) -> Vec<u8> {
        vec![self.string("pad").map_or(0, |pad| pad[0]); count.min(MAX_PADDING)]
    }

    /// Whether `smkx` puts a DEC keypad into application mode.
    pub fn switches_keypad(&self) -> bool {
        let has = |name, escape: &[u8]| {
            self.string(name).is_some_and(|string| string.windows(2).any(|pair| pair == escape))
        };
        has("smkx", b"\x1b=") && has("rmkx", b"\x1b>")
    }

    /// Why no screen can be painted on this terminal, in words that follow its name.
    pub fn why_unpaintable(&self) -> Option<&'static str> {
        let has_any = |caps: &[&str]| caps.iter().any(|cap| self.has(cap));
        let has_steps =
            has_any(&["cuu1", "cuu"]) && has_any(&["cud1", "cud"]) && has_any(&["cub1", "cub", "cr"]);
        if !self.has("clear") {
            Some("cannot clear its screen")
        } else if !self.has("cup") && !has_steps {
            Some("cannot move its cursor")
        } else {
            None
        }
    }
}

#[cfg(test)]
impl Description {
    /// An empty string removes the capability.
    pub fn set(&mut self, name: &str, string: &str) {
        self.flags.remove(name);
        self.strings.insert(name.into(), string.into());
    }
}

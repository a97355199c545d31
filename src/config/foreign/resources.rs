//! X resources, with as much of the C preprocessor as people use in them. `xrdb` would need a compiler's `cpp`,
//! and would lose the lines.

use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;

use super::condition::{self, is_in_name};
use super::setting::{Place, Setting};

/// The name of the setting that an `#include` gives.
pub const INCLUDE: &str = "#include";
/// The terminals whose own resources count, in lower case.
const TERMINALS: [&str; 7] = ["xterm", "uxterm", "koi8rxterm", "urxvt", "rxvt", "st", "vt100"];
/// A macro may name another, to this depth.
const MAX_EXPANSIONS: usize = 8;
/// Macros that name each other can grow without end.
const MAX_VALUE: usize = 4096;
/// A long macro that is used on many lines multiplies a file's size. No more are expanded after this many bytes.
const MAX_EXPANDED_SIZE: usize = 1 << 20;

/// The macros, and the conditions that are open. It lasts from a file into those that it includes.
pub struct Preprocessor {
    macros: HashMap<String, String>,
    conditions: Vec<Branch>,
    expanded_size: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Taken,
    NotYet,
    Past,
}

impl Default for Preprocessor {
    /// `xrdb` defines `COLOR` on any colour display.
    fn default() -> Self {
        Self {
            macros: HashMap::from([("COLOR".into(), "1".into())]),
            conditions: Vec::new(),
            expanded_size: 0,
        }
    }
}

/// The lines of a file, joined where one ends in a backslash, and without comments.
pub fn lines(text: &str, file: &Rc<Path>) -> Vec<(String, Place)> {
    let mut lines = Vec::new();
    let mut is_in_comment = false;
    let mut numbered = text.lines().zip(1..);
    while let Some((first, line)) = numbered.next() {
        if !is_in_comment && first.trim_start().starts_with('!') {
            continue;
        }
        let mut joined = first.to_owned();
        while joined.ends_with('\\')
            && let Some((next, _)) = numbered.next()
        {
            joined.pop();
            joined += next;
        }
        let code = without_comments(&joined, &mut is_in_comment);
        lines.push((code.trim().to_owned(), Place { file: file.clone(), line }));
    }
    lines
}

fn without_comments(mut rest: &str, is_in_comment: &mut bool) -> String {
    let mut code = String::new();
    loop {
        let split = rest.split_once(if *is_in_comment { "*/" } else { "/*" });
        if !*is_in_comment {
            code += split.map_or(rest, |(before, _)| before);
        }
        let Some((_, after)) = split else { return code };
        *is_in_comment = !*is_in_comment;
        rest = after;
    }
}

impl Preprocessor {
    /// The setting that a line gives, under the resource's whole name.
    pub fn read(&mut self, line: &str, place: Place) -> Option<Setting> {
        let is_active = self.is_active();
        let Some(directive) = line.strip_prefix('#') else {
            let (name, value) = line.split_once(':').filter(|_| is_active)?;
            return Some(Setting::new(name.trim(), self.expand(value.trim()), place));
        };
        let directive = directive.trim_start();
        let (word, rest) =
            directive.split_at(directive.find(|ch| !is_in_name(ch)).unwrap_or(directive.len()));
        let rest = rest.trim();
        match word {
            "ifdef" => self.open(self.macros.contains_key(rest)),
            "ifndef" => self.open(!self.macros.contains_key(rest)),
            "if" => {
                let holds = self.holds(rest);
                self.open(holds);
            }
            "elif" => {
                let holds = self.holds(rest);
                self.switch(holds);
            }
            "else" => self.switch(true),
            "endif" => {
                self.conditions.pop();
            }
            "define" if is_active => {
                let (name, value) = first_word(rest);
                self.macros.insert(name.into(), value.into());
            }
            "undef" if is_active => {
                self.macros.remove(rest);
            }
            "include" if is_active => {
                return Some(Setting::new(INCLUDE, self.expand_path(rest), place));
            }
            _ => {}
        }
        None
    }

    fn is_active(&self) -> bool {
        self.conditions.last().is_none_or(|&branch| branch == Branch::Taken)
    }

    fn open(&mut self, holds: bool) {
        self.conditions.push(match (self.is_active(), holds) {
            (true, true) => Branch::Taken,
            (true, false) => Branch::NotYet,
            (false, _) => Branch::Past,
        });
    }

    fn switch(&mut self, holds: bool) {
        if let Some(branch) = self.conditions.last_mut() {
            *branch = match (*branch, holds) {
                (Branch::NotYet, true) => Branch::Taken,
                (Branch::NotYet, false) => Branch::NotYet,
                _ => Branch::Past,
            };
        }
    }

    fn holds(&mut self, written: &str) -> bool {
        let resolved = condition::resolve_defined(written, |name| self.macros.contains_key(name));
        condition::holds(&self.expand(&resolved))
    }

    fn expand_path(&mut self, written: &str) -> String {
        let path = if written.starts_with(['"', '<']) { written.to_owned() } else { self.expand(written) };
        path.trim_matches(['"', '<', '>']).to_owned()
    }

    fn expand(&mut self, text: &str) -> String {
        let mut text = text.to_owned();
        for _ in 0..MAX_EXPANSIONS {
            let mut expanded = String::new();
            for piece in text.split_inclusive(|ch| !is_in_name(ch)) {
                let name = piece.trim_end_matches(|ch| !is_in_name(ch));
                let value = self.macros.get(name);
                self.expanded_size = self.expanded_size.saturating_add(value.map_or(0, String::len));
                if self.expanded_size > MAX_EXPANDED_SIZE {
                    return text;
                }
                expanded += value.map_or(name, String::as_str);
                expanded += &piece[name.len()..];
                if expanded.len() > MAX_VALUE {
                    return text;
                }
            }
            if expanded == text {
                break;
            }
            text = expanded;
        }
        text
    }
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim()))
}

/// Keeps the resources that apply to a terminal, each under its name there, such as `color4`. Those that name
/// a terminal go last, since they win over those for every program.
pub fn for_terminals(settings: Vec<Setting>) -> Vec<Setting> {
    let mut general = Vec::new();
    let mut specific = Vec::new();
    for setting in settings {
        let is_binding = |ch| matches!(ch, '.' | '*' | '?');
        let mut parts: Vec<&str> = setting.name.split(is_binding).filter(|part| !part.is_empty()).collect();
        let terminals = parts.iter().take_while(|part| TERMINALS.contains(&&*part.to_lowercase())).count();
        parts.drain(..terminals);
        let name = parts.join(".");
        if terminals > 0 {
            specific.push(Setting { name, ..setting });
        } else if parts.len() == 1 {
            general.push(Setting { name, ..setting });
        } else if let ["Xft", name @ ("antialias" | "hinting" | "hintstyle" | "rgba")] = parts[..] {
            general.push(Setting { name: name.into(), ..setting });
        }
    }
    general.extend(specific);
    general
}

//! What Keycap's script for gdb reports. Any output can forge a report, so all of this is only ever text.
//!
//! The script may be of another release, so a report that cannot be read is dropped, and so is an unknown
//! field.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;

use super::debugger::Status;
use super::document::Document;
use super::paths;
use crate::emulator::Color;
use crate::session::text::Location;

/// The script remembers as many.
const MAX_FILES: usize = 32;
/// Of the breakpoints, frames, variables or instructions in one report.
const MAX_ENTRIES: usize = 1000;

const PLAIN: Color = Color::DEFAULT;
const FAINT: Color = Color::indexed(8);
const CHANGED: Color = Color::indexed(3);
const FUNCTION: Color = Color::indexed(12);
const MNEMONIC: Color = Color::indexed(5);
const NAME: Color = Color::indexed(6);

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Report {
    Start,
    Quit,
    Running,
    State(State),
    /// gdb is about to show its prompt, which has this text.
    Prompt {
        text: String,
        editing: bool,
    },
    /// `list` has shown this place.
    List {
        place: Place,
    },
    /// `frame` has gone back from such a place.
    Return,
    Breakpoints {
        list: Vec<Breakpoint>,
    },
    Stack {
        list: Vec<StackFrame>,
        cut: bool,
        thread: String,
    },
    Variables {
        list: Vec<Variable>,
        cut: bool,
    },
    Code {
        list: Vec<Instruction>,
    },
    /// The text of a file on gdb's machine.
    File {
        name: PathBuf,
        text: String,
    },
}

#[derive(Deserialize)]
pub struct State {
    pub status: Status,
    pub frame: Option<StackFrame>,
    pub moved: bool,
    pub tui: bool,
    /// Whether the program has stopped while gdb was at its prompt already.
    #[serde(default)]
    pub background: bool,
}

#[derive(Clone, Deserialize)]
pub struct Place {
    pub file: PathBuf,
    pub line: usize,
}

impl Place {
    pub fn location(&self) -> Location {
        Location::new(&self.file, self.line)
    }
}

/// One location of a breakpoint.
#[derive(Deserialize)]
pub struct Breakpoint {
    pub number: u32,
    pub place: Option<Place>,
    pub address: Option<u64>,
    pub enabled: bool,
}

#[derive(Clone, Deserialize)]
pub struct StackFrame {
    pub level: usize,
    pub function: String,
    pub address: u64,
    pub place: Option<Place>,
    /// Whether gdb can read the file.
    pub has_source: bool,
}

impl StackFrame {
    pub fn short_place(&self) -> String {
        match &self.place {
            Some(Place { file, line }) => {
                format!("{}:{line}", file.file_name().unwrap_or_default().display())
            }
            None => format!("{:#x}", self.address),
        }
    }
}

#[derive(Deserialize)]
pub struct Variable {
    name: String,
    value: String,
    pub changed: bool,
}

#[derive(Deserialize)]
pub struct Instruction {
    pub address: u64,
    text: String,
}

/// Entries, and a document with a line for each.
pub struct Table<T> {
    pub entries: Vec<T>,
    pub document: Arc<Document>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), document: Arc::default() }
    }
}

impl<T> Table<T> {
    /// With `advice`, a last line says how to see the entries that have been cut.
    fn new(mut entries: Vec<T>, advice: Option<&str>, pieces: fn(&T) -> Vec<(String, Color)>) -> Self {
        entries.truncate(MAX_ENTRIES);
        let last = advice.map(|advice| vec![(advice.into(), FAINT)]);
        let document = Arc::new(Document::of_pieces(entries.iter().map(pieces).chain(last)));
        Self { entries, document }
    }
}

/// All that the script has reported. It sends each thing only when that has changed.
#[derive(Default)]
pub struct Script {
    /// The frame that was selected at the last stop.
    pub frame: Option<StackFrame>,
    pub breakpoints: Vec<Breakpoint>,
    pub stack: Table<StackFrame>,
    /// This is empty while the program has only one.
    pub thread: String,
    pub variables: Table<Variable>,
    pub code: Table<Instruction>,
    /// This grows whenever the selected frame may have another line in the stack or in the code.
    pub version: u64,
    files: VecDeque<Arc<Document>>,
}

impl Script {
    pub fn set_frame(&mut self, frame: StackFrame, has_moved: bool) {
        self.frame = Some(frame);
        self.version += u64::from(has_moved);
    }

    pub fn set_breakpoints(&mut self, mut breakpoints: Vec<Breakpoint>) {
        breakpoints.truncate(MAX_ENTRIES);
        for place in breakpoints.iter_mut().filter_map(|breakpoint| breakpoint.place.as_mut()) {
            place.file = paths::tidy(&place.file);
        }
        self.breakpoints = breakpoints;
    }

    pub fn set_stack(&mut self, frames: Vec<StackFrame>, is_cut: bool, thread: String) {
        self.stack = Table::new(frames, is_cut.then_some("`backtrace` has more"), |frame| {
            let color = if frame.has_source { FUNCTION } else { FAINT };
            vec![
                (format!("#{} ", frame.level), FAINT),
                (short_name(&frame.function), color),
                (format!(" {}", frame.short_place()), if frame.has_source { PLAIN } else { FAINT }),
            ]
        });
        self.thread = thread;
        self.version += 1;
    }

    pub fn set_variables(&mut self, variables: Vec<Variable>, is_cut: bool) {
        self.variables = Table::new(variables, is_cut.then_some("`info locals` has more"), |variable| {
            let color = if variable.changed { CHANGED } else { PLAIN };
            vec![(variable.name.clone(), NAME), (" = ".into(), PLAIN), (variable.value.clone(), color)]
        });
    }

    pub fn set_code(&mut self, instructions: Vec<Instruction>) {
        self.code = Table::new(instructions, None, |Instruction { address, text }| {
            let (mnemonic, operands) = text.split_at(text.find([' ', '\t']).unwrap_or(text.len()));
            vec![(format!("{address:#x}  "), FAINT), (mnemonic.into(), MNEMONIC), (operands.into(), PLAIN)]
        });
        self.version += 1;
    }

    pub fn add_file(&mut self, name: PathBuf, text: String) {
        self.files.retain(|file| file.path != name);
        self.files.push_front(Arc::new(Document::new(name, text)));
        self.files.truncate(MAX_FILES);
    }

    /// The text that gdb has sent for a file. A backtrace may give only the end of its name.
    pub fn file(&self, name: &Path) -> Option<&Arc<Document>> {
        self.files.iter().find(|file| file.path.ends_with(name))
    }

    /// The frame with source that is nearest to the selected one. A caller is the likelier to be wanted.
    pub fn nearest_with_source(&self) -> Option<&StackFrame> {
        let level = self.frame.as_ref()?.level;
        let others = self.stack.entries.iter().filter(|frame| frame.has_source && frame.level != level);
        others.min_by_key(|frame| (frame.level.abs_diff(level), frame.level < level))
    }
}

/// A function's name without the arguments of its templates, which would crowd out the rest.
pub fn short_name(function: &str) -> String {
    if function.contains("operator") {
        return function.into();
    }
    let mut name = String::new();
    let mut depth = 0_usize;
    let mut previous = ' ';
    for ch in function.chars() {
        match ch {
            '<' if depth > 0 || !name.is_empty() => depth += 1,
            '>' if depth > 0 && previous != '-' => depth -= 1,
            _ if depth == 0 => name.push(ch),
            _ => {}
        }
        previous = ch;
    }
    name
}

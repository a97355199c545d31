//! The bytes for the host, and the state that they leave it in.

use rustc_hash::FxHashMap;

use super::stand_ins;
use crate::emulator::{Attrs, Line, Part, Size, Style};
use crate::tty::Host;
use crate::tty::description::Description;

pub struct Output {
    pub description: Description,
    pub size: Size,
    bytes: Vec<u8>,
    /// The cursor's row and column, if they are certain.
    pub at: Option<(usize, usize)>,
    pub pen: Option<Style>,
    /// The characters of the host's alternate set, and whether that set is selected.
    graphics: FxHashMap<char, u8>,
    in_graphics: bool,
    pub inserting: bool,
    /// Where the last of the bytes is an SGR sequence, their length.
    sgr_end: Option<usize>,
}

impl Output {
    pub fn new(host: &Host, size: Size) -> Self {
        Self {
            description: host.description.clone(),
            size,
            bytes: Vec::new(),
            at: None,
            pen: None,
            graphics: stand_ins::graphics(host),
            in_graphics: false,
            inserting: false,
            sgr_end: None,
        }
    }

    pub fn take(&mut self) -> Vec<u8> {
        self.sgr_end = None;
        std::mem::take(&mut self.bytes)
    }

    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    /// The state that clearing and scrolling need.
    pub fn be_plain(&mut self) {
        self.set_inserting(false);
        self.set_pen(Style::DEFAULT);
    }

    /// On a terminal with ANSI colours, one SGR sequence after another is joined to it.
    pub fn push_pen(&mut self, bytes: &[u8]) {
        let numbers = bytes.strip_prefix(b"\x1b[").and_then(|rest| rest.strip_suffix(b"m"));
        let numbers = numbers.filter(|numbers| {
            self.description.has("setaf") && numbers.iter().all(|byte| (b'0'..=b';').contains(byte))
        });
        // The Linux console takes 16 numbers, and three colours have more.
        match numbers.filter(|numbers| self.sgr_end == Some(self.bytes.len()) && numbers.len() < 10) {
            Some(numbers) => {
                self.bytes.pop();
                let separator: &[u8] = if self.bytes.ends_with(b"[") { b"0;" } else { b";" };
                self.bytes.extend([separator, numbers, b"m"].concat());
            }
            None => self.push(bytes),
        }
        self.sgr_end = numbers.filter(|numbers| numbers.len() < 10).map(|_| self.bytes.len());
    }

    pub fn forget(&mut self) {
        (self.at, self.pen) = (self.at.filter(|_| !self.description.has("cup")), None);
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.bytes.extend(bytes);
    }

    /// Returns whether the host has the capability.
    pub fn cap(&mut self, name: &str, args: &[usize]) -> bool {
        self.cap_affecting(name, args, 1)
    }

    pub fn cap_affecting(&mut self, name: &str, args: &[usize], affected: usize) -> bool {
        self.description.expand_affecting(name, args, affected).map(|bytes| self.push(&bytes)).is_some()
    }

    /// The shorter of `single` repeated and `multiple` with a count.
    pub fn repeated(&self, single: &str, multiple: &str, count: usize, affected: usize) -> Option<Vec<u8>> {
        if count == 0 {
            return Some(Vec::new());
        }
        let counted = self.description.expand_affecting(multiple, &[count], affected);
        let single = self.description.expand_affecting(single, &[], affected);
        let is_shorter =
            |single: &Vec<u8>| counted.as_ref().is_none_or(|counted| single.len() * count <= counted.len());
        single.filter(is_shorter).map(|single| single.repeat(count)).or(counted)
    }

    pub fn set_graphics(&mut self, on: bool) {
        if std::mem::replace(&mut self.in_graphics, on) != on {
            self.cap(if on { "smacs" } else { "rmacs" }, &[]);
        }
    }

    /// Whether the cell is one byte with the pen as it is, so that writing it again is a way to move.
    pub fn is_at_hand(&self, line: &Line, col: usize) -> bool {
        let cell = line.cells[col];
        cell.part == Part::Whole
            && cell.ch.is_ascii()
            && line.marks_at(col).is_empty()
            && !self.in_graphics
            && !self.inserting
            && !(self.description.is_file() && cell.style.attrs.contains(Attrs::UNDERLINE))
            && self.pen_suits(cell)
    }

    /// Writes the character that starts at `col`, where the cursor is. Returns the column after it.
    pub fn put(&mut self, line: &Line, col: usize) -> usize {
        self.set_inserting(false);
        self.put_in_any_mode(line, col)
    }

    pub fn put_in_any_mode(&mut self, line: &Line, col: usize) -> usize {
        let (cell, marks) = (line.cells[col], line.marks_at(col));
        if !self.pen_suits(cell) || !marks.is_empty() {
            self.set_pen(cell.style);
        }
        let graphic = self.graphics.get(&cell.ch).copied();
        self.set_graphics(graphic.is_some());
        match graphic {
            Some(byte) => self.push(&[byte]),
            None if cell.ch.is_ascii()
                && cell.style.attrs.contains(Attrs::UNDERLINE)
                && self.cap("underlined", &[cell.ch as usize]) => {}
            None => self.push(cell.ch.encode_utf8(&mut [0; 4]).as_bytes()),
        }
        self.push(marks.as_bytes());
        let end = line.char_cols(col).end;
        self.advance(end - col, !marks.is_empty() || is_width_disputed(cell.ch));
        end
    }

    pub fn advance(&mut self, cols: usize, in_doubt: bool) {
        let description = &self.description;
        self.at = self.at.and_then(|(row, col)| match col + cols {
            col if col < self.size.cols && !in_doubt => Some((row, col)),
            // Terminals differ most at the margin.
            _ if description.has("cup") => None,
            col if col < self.size.cols => Some((row, col)),
            _ if description.flag("am") => Some((row + 1, 0)),
            _ => Some((row, self.size.cols - 1)),
        });
    }
}

/// Terminals disagree on symbols and emoji, and agree on letters, line drawing and ideographs.
fn is_width_disputed(ch: char) -> bool {
    !matches!(ch, ' '..='\u{ac}' | '\u{ae}'..'\u{530}' | '\u{2500}'..'\u{25a0}' | '\u{3041}'..'\u{3100}' | '\u{4e00}'..'\u{a000}' | '\u{ac00}'..'\u{d7a4}')
}

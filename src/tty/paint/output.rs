//! The bytes for the host, and the state that they leave it in.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::substitutes;
use crate::emulator::{Attrs, Line, LineCell, Part, Size, Style, Tag};
use crate::tty::Host;
use crate::tty::description::Description;

/// An SGR sequence is joined to another only if its numbers take fewer bytes than this. The Linux console
/// takes 16 numbers, and three direct colours have more.
const JOINABLE_SGR_LENGTH: usize = 10;

/// The painter's buffer. It owns the bytes that are not sent yet, and tracks the cursor, the pen and the
/// modes that the host will have after them.
pub struct HostOutput {
    pub description: Description,
    pub size: Size,
    bytes: Vec<u8>,
    /// The cursor's row and column, if they are certain.
    pub cursor: Option<(usize, usize)>,
    /// The colours and attributes that text is written with, if they are certain.
    pub pen: Option<Style>,
    /// The link that text is written in.
    pub link: Tag,
    pub urls: BTreeMap<Tag, String>,
    /// The byte for each character that the host has in its alternate character set.
    graphics: FxHashMap<char, u8>,
    /// Whether the alternate character set is selected.
    in_graphics: bool,
    pub inserting: bool,
    /// Where the last SGR sequence that can be joined to ends in `bytes`.
    sgr_end: Option<usize>,
}

impl HostOutput {
    pub fn new(host: &Host, size: Size) -> Self {
        Self {
            description: host.description.clone(),
            size,
            bytes: Vec::new(),
            cursor: None,
            pen: None,
            link: Tag::NONE,
            urls: BTreeMap::new(),
            graphics: substitutes::graphics(host),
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

    /// Leaves insert mode and takes the default pen, as clearing and scrolling need.
    pub fn reset_modes(&mut self) {
        self.set_inserting(false);
        self.set_pen(Style::DEFAULT);
    }

    /// Pushes bytes that change the pen. On a terminal with ANSI colours, an SGR sequence that directly
    /// follows another is joined to it.
    pub fn push_pen(&mut self, bytes: &[u8]) {
        let Some(numbers) = self.joinable_sgr_numbers(bytes) else {
            self.push(bytes);
            self.sgr_end = None;
            return;
        };
        if self.sgr_end == Some(self.bytes.len()) {
            self.bytes.pop();
            // `CSI m` has no number, and means 0.
            let separator: &[u8] = if self.bytes.ends_with(b"[") { b"0;" } else { b";" };
            self.push(separator);
            self.push(numbers);
            self.push(b"m");
        } else {
            self.push(bytes);
        }
        self.sgr_end = Some(self.bytes.len());
    }

    fn joinable_sgr_numbers<'a>(&self, bytes: &'a [u8]) -> Option<&'a [u8]> {
        let numbers = bytes.strip_prefix(b"\x1b[")?.strip_suffix(b"m")?;
        let is_joinable = numbers.len() < JOINABLE_SGR_LENGTH
            && numbers.iter().all(|byte| (b'0'..=b';').contains(byte))
            && self.description.has("setaf");
        is_joinable.then_some(numbers)
    }

    pub fn invalidate_cursor_and_pen(&mut self) {
        // Without `cup` the cursor may never be found again, so its last place is the best guess.
        if self.description.has("cup") {
            self.cursor = None;
        }
        self.pen = None;
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.bytes.extend(bytes);
    }

    /// Pushes nothing if the host lacks the capability.
    pub fn push_cap(&mut self, name: &str, args: &[usize]) {
        self.push_cap_affecting(name, args, 1);
    }

    pub fn push_cap_affecting(&mut self, name: &str, args: &[usize], affected: usize) {
        if let Some(bytes) = self.description.expand_affecting(name, args, affected) {
            self.push(&bytes);
        }
    }

    /// The shorter of the capability `single` repeated and the capability `multiple` with a count.
    pub fn repeated(&self, single: &str, multiple: &str, count: usize, affected: usize) -> Option<Vec<u8>> {
        if count == 0 {
            return Some(Vec::new());
        }
        let once = self.description.expand_affecting(single, &[], affected);
        let counted = self.description.expand_affecting(multiple, &[count], affected);
        match (once, counted) {
            (Some(once), Some(counted)) if counted.len() < once.len() * count => Some(counted),
            (Some(once), _) => Some(once.repeat(count)),
            (None, counted) => counted,
        }
    }

    pub fn set_graphics(&mut self, on: bool) {
        if self.in_graphics != on {
            self.in_graphics = on;
            self.push_cap(if on { "smacs" } else { "rmacs" }, &[]);
        }
    }

    /// Whether the cell is one byte with the pen as it is, so that writing it again is a way to move.
    pub fn can_rewrite(&self, line: &Line, col: usize) -> bool {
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

    /// As [`Self::put`], but insert mode stays as it is.
    pub fn put_in_any_mode(&mut self, line: &Line, col: usize) -> usize {
        let cell = line.cells[col];
        let marks = line.marks_at(col);
        if !self.pen_suits(cell) || !marks.is_empty() {
            self.set_pen(cell.style);
        }
        let graphic = self.graphics.get(&cell.ch).copied();
        self.set_graphics(graphic.is_some());
        if let Some(byte) = graphic {
            self.push(&[byte]);
        } else if let Some(bytes) = self.underlined_character(cell) {
            self.push(&bytes);
        } else {
            self.push(cell.ch.encode_utf8(&mut [0; 4]).as_bytes());
        }
        self.push(marks.as_bytes());
        let end = line.char_cols(col).end;
        self.advance(end - col, !marks.is_empty() || is_width_disputed(cell.ch));
        end
    }

    /// The bytes for an underlined cell, on a host that underlines one character at a time.
    fn underlined_character(&self, cell: LineCell) -> Option<Vec<u8>> {
        if cell.ch.is_ascii() && cell.style.attrs.contains(Attrs::UNDERLINE) {
            self.description.expand("underlined", &[cell.ch as usize])
        } else {
            None
        }
    }

    /// Moves the tracked cursor past a character that has been written.
    fn advance(&mut self, width: usize, is_width_uncertain: bool) {
        let Some((row, start)) = self.cursor else { return };
        let col = start + width;
        let is_inside = col < self.size.cols;
        self.cursor = if is_inside && !is_width_uncertain {
            Some((row, col))
        } else if self.description.has("cup") {
            // Terminals differ at the margin and on some widths, so the next move will be an absolute one.
            None
        } else if is_inside {
            Some((row, col))
        } else if self.description.flag("am") {
            Some((row + 1, 0))
        } else {
            Some((row, self.size.cols - 1))
        };
    }
}

/// Terminals disagree on symbols and emoji, and agree on letters, line drawing and ideographs.
fn is_width_disputed(ch: char) -> bool {
    !matches!(ch, ' '..='\u{ac}' | '\u{ae}'..'\u{530}' | '\u{2500}'..'\u{25a0}' | '\u{3041}'..'\u{3100}' | '\u{4e00}'..'\u{a000}' | '\u{ac00}'..'\u{d7a4}')
}

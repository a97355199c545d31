//! A row as text with runs of styles.

use serde::{Deserialize, Serialize};

use super::images::{ReceivedImages, SentImages, TileReference};
use crate::emulator::{Line, LineCell, Part, Scale, Style};
use crate::protocol::wire::{ProtocolError, require};

/// No cell holds a control character, so these two stand for the cells that hold no character of their own.
const WIDE_TAIL: char = '\u{1}';
const GAP: char = '\u{2}';
/// The emulator keeps far fewer marks on one character.
const MAX_MARK_BYTES: usize = 1024;

/// One line of a frame, without the blank cells at its end.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Row {
    /// There is one character for each cell.
    text: String,
    /// Each style, and how many cells in a row have it.
    runs: Vec<(Style, usize)>,
    marks: Vec<(usize, String)>,
    tiles: Vec<(usize, TileReference)>,
    wrapped: bool,
    scale: Scale,
}

impl Row {
    pub fn new(line: &Line, images: &SentImages) -> Self {
        let used =
            line.cells.iter().rposition(|cell| *cell != LineCell::default()).map_or(0, |last| last + 1);
        let mut text = String::with_capacity(used);
        let mut runs: Vec<(Style, usize)> = Vec::new();
        let mut follows_head = false;
        for cell in &line.cells[..used] {
            text.push(match cell.part {
                Part::WideTail if follows_head => WIDE_TAIL,
                Part::Gap => GAP,
                _ => inert(cell.ch),
            });
            follows_head = cell.part == Part::WideHead;
            match runs.last_mut() {
                Some((style, length)) if *style == cell.style => *length += 1,
                _ => runs.push((cell.style, 1)),
            }
        }
        let tiles =
            line.tiles.iter().filter_map(|(col, tile)| Some((*col, images.reference(tile)?))).collect();
        let marks = line.marks.iter().map(|(col, marks)| (*col, cut_short(marks))).collect();
        Self { text, runs, marks, tiles, wrapped: line.wrapped, scale: line.scale }
    }

    /// Replaces all of `line` but its width.
    pub fn read_into(self, line: &mut Line, images: &ReceivedImages) -> Result<(), ProtocolError> {
        let cols = line.cells.len();
        line.clear(cols);
        line.wrapped = self.wrapped;
        line.scale = self.scale;
        read_text(&self.text, &mut line.cells)?;

        let mut unstyled = &mut line.cells[..];
        for (style, length) in self.runs {
            for cell in unstyled.split_off_mut(..length).ok_or(ProtocolError::Invalid("a run of a style"))? {
                cell.style = style;
            }
        }

        require(self.marks.is_sorted_by(|(left, _), (right, _)| left < right), "the order of marks")?;
        for (col, marks) in self.marks {
            require(col < cols && marks.len() <= MAX_MARK_BYTES, "a mark")?;
            line.marks.push((col, marks.chars().map(|mark| inert(mark).max(' ')).collect()));
        }

        require(self.tiles.is_sorted_by_key(|(col, _)| col), "the order of tiles")?;
        for (col, reference) in self.tiles {
            require(col < cols, "the column of a tile")?;
            line.tiles.push((col, images.tile(reference)?));
        }
        Ok(())
    }
}

fn read_text(text: &str, cells: &mut [LineCell]) -> Result<(), ProtocolError> {
    for (col, ch) in text.chars().enumerate() {
        require(col < cells.len(), "the length of a row")?;
        match ch {
            WIDE_TAIL => {
                require(col > 0 && cells[col - 1].part == Part::Whole, "a wide character")?;
                cells[col - 1].part = Part::WideHead;
                cells[col].part = Part::WideTail;
            }
            GAP => cells[col].part = Part::Gap,
            _ => cells[col].ch = inert(ch),
        }
    }
    Ok(())
}

/// A tty writes a cell's character to its host, where a control would act. NUL stands for a blank.
fn inert(ch: char) -> char {
    if ch.is_control() && ch != '\0' { char::REPLACEMENT_CHARACTER } else { ch }
}

/// Keycap's own rows can show typed text, which may have any number of marks.
fn cut_short(marks: &str) -> String {
    marks[..marks.floor_char_boundary(MAX_MARK_BYTES)].into()
}

//! A row that stands alone, with no index into the emulator's tables: what everything outside reads.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::cell::TAB_END;
use super::{Style, Tile, char_width};

/// How a cell relates to the character on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Part {
    #[default]
    Whole = 0,
    WideHead = 1,
    WideTail = 2,
    /// Left over at the end of a row because the next character did not fit. It is not text.
    Gap = 3,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LineCell {
    /// NUL where nothing was written, and in a wide character's tail.
    pub ch: char,
    pub part: Part,
    pub style: Style,
}

/// The size of a row's characters. All but the first are twice as wide, so half of the columns show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Scale {
    #[default]
    Single,
    Wide,
    TopHalf,
    BottomHalf,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Line {
    /// One for every column.
    pub cells: Vec<LineCell>,
    /// Combining marks and the columns that they follow, in column order.
    pub marks: Vec<(usize, String)>,
    /// Whether the text goes on in the next row.
    pub wrapped: bool,
    pub scale: Scale,
    /// The parts of images and their columns, in column order and then from the back to the front.
    pub tiles: Vec<(usize, Tile)>,
    /// The blank cells that tabs have passed, in column order, each with the part of a tab that it has.
    pub tabs: Vec<(usize, char)>,
}

impl Line {
    pub fn clear(&mut self, cols: usize) {
        self.cells.clear();
        self.cells.resize(cols, LineCell::default());
        self.marks.clear();
        self.tiles.clear();
        self.tabs.clear();
        self.wrapped = false;
        self.scale = Scale::Single;
    }

    pub fn truncate(&mut self, cols: usize) {
        if cols < self.cells.len() {
            self.blank_char_at(cols);
            self.cells.truncate(cols);
            self.marks.retain(|(col, _)| *col < cols);
            self.tiles.retain(|(col, _)| *col < cols);
        }
    }

    /// Removes the first `cols` cells, which must be fewer than there are.
    pub fn remove_start(&mut self, cols: usize) {
        if self.cells[cols].part == Part::WideTail {
            self.blank_char_at(cols);
        }
        self.cells.drain(..cols);
        self.marks.retain(|(col, _)| *col >= cols);
        self.tiles.retain(|(col, _)| *col >= cols);
        let mark_cols = self.marks.iter_mut().map(|(col, _)| col);
        for col in mark_cols.chain(self.tiles.iter_mut().map(|(col, _)| col)) {
            *col -= cols;
        }
    }

    pub fn append(&mut self, other: &Self) {
        self.marks.extend(other.marks.iter().map(|(col, marks)| (col + self.cells.len(), marks.clone())));
        self.cells.extend_from_slice(&other.cells);
    }

    pub fn marks_at(&self, col: usize) -> &str {
        self.marks.binary_search_by_key(&col, |(at, _)| *at).map_or("", |index| &self.marks[index].1)
    }

    pub fn tiles_at(&self, col: usize) -> &[(usize, Tile)] {
        let start = self.tiles.partition_point(|(at, _)| *at < col);
        &self.tiles[start..self.tiles.partition_point(|(at, _)| *at <= col)]
    }

    /// Puts `ch` at `col`, or on the character before if it is a mark. Returns the next column.
    pub fn put(&mut self, col: usize, ch: char, style: Style) -> usize {
        match char_width(ch) {
            0 if col > 0 => self.add_mark(self.char_start(col - 1), ch),
            0 => {}
            width => return self.put_cluster(col, ch, "", width, style),
        }
        col
    }

    /// Puts `ch` and its marks in one or two cells. Returns the next column.
    pub fn put_cluster(&mut self, col: usize, ch: char, marks: &str, width: usize, style: Style) -> usize {
        // A line of one column squeezes a wide character in, since it has nowhere else to go.
        let width = width.min(self.cells.len());
        if width > 0 && col + width <= self.cells.len() {
            self.blank_char_at(col);
            self.blank_char_at(col + width - 1);
            let part = if width == 2 { Part::WideHead } else { Part::Whole };
            self.cells[col] = LineCell { ch, part, style };
            if width == 2 {
                self.cells[col + 1] = LineCell { ch: '\0', part: Part::WideTail, style };
            }
            for mark in marks.chars() {
                self.add_mark(col, mark);
            }
        }
        col + width
    }

    fn add_mark(&mut self, col: usize, mark: char) {
        if col < self.cells.len() {
            match self.marks.binary_search_by_key(&col, |(at, _)| *at) {
                Ok(index) => self.marks[index].1.push(mark),
                Err(index) => self.marks.insert(index, (col, mark.into())),
            }
        }
    }

    pub(super) fn blank_char_at(&mut self, col: usize) {
        let cols = self.char_cols(col);
        if let Ok(index) = self.marks.binary_search_by_key(&cols.start, |(at, _)| *at) {
            self.marks.remove(index);
        }
        for cell in &mut self.cells[cols] {
            cell.ch = '\0';
            cell.part = Part::Whole;
        }
    }

    fn char_start(&self, col: usize) -> usize {
        col - usize::from(self.cells.get(col).is_some_and(|cell| cell.part == Part::WideTail))
    }

    /// The one or two columns of the character that covers `col`.
    pub fn char_cols(&self, col: usize) -> Range<usize> {
        let start = self.char_start(col);
        let wide = self.cells.get(start).is_some_and(|cell| cell.part == Part::WideHead);
        start..start + 1 + usize::from(wide)
    }

    /// The column after the text. Blanks count as text only where the line wraps.
    pub fn text_end(&self) -> usize {
        let is_text = |cell: &LineCell| match self.wrapped {
            true => cell.part != Part::Gap,
            false => cell.ch != '\0' || cell.part == Part::WideTail,
        };
        self.cells.iter().rposition(is_text).map_or(0, |last| last + 1)
    }

    /// The columns at which the characters of the text start.
    pub fn char_starts(&self) -> impl Iterator<Item = usize> {
        (0..self.text_end()).filter(|&col| self.cells[col].part != Part::WideTail)
    }

    /// Appends the characters that start in `cols`.
    pub fn push_text(&self, cols: Range<usize>, text: &mut String) {
        for col in self.char_starts().filter(|col| cols.contains(col)) {
            text.push(self.cells[col].ch.max(' '));
            text.push_str(self.marks_at(col));
        }
    }

    /// Does as [`Self::push_text`], with a tab for each one that ends in `cols`.
    pub fn push_text_with_tabs(&self, cols: Range<usize>, text: &mut String) {
        let end = cols.end.min(self.text_end());
        let mut next = cols.start;
        for tab in self.tabs.chunk_by(|(left, part), (right, _)| left + 1 == *right && *part != TAB_END) {
            let (first, _) = tab[0];
            let (last, part) = tab[tab.len() - 1];
            // A resize can wrap a tab, and then the next row has its end.
            let goes_on = self.wrapped && last + 1 == self.cells.len();
            if (next..end).contains(&last) && (part == TAB_END || goes_on) {
                self.push_text(next..first, text);
                text.extend((part == TAB_END).then_some('\t'));
                next = last + 1;
            }
        }
        self.push_text(next..end, text);
    }

    /// The line's text with trailing blanks cut.
    pub fn text(&self) -> String {
        let mut text = String::new();
        self.push_text(0..self.cells.len(), &mut text);
        text.truncate(text.trim_end_matches(' ').len());
        text
    }
}

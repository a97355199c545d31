//! Painting frames on a host terminal, by their difference from what it shows.

mod colors;
mod motion;
mod output;
mod pen;
mod reduce;
mod rows;
mod scroll;
mod shift;
mod stand_ins;
#[cfg(test)]
mod tests;

use output::Output;
use reduce::Reducer;

use super::Host;
use crate::emulator::{CursorShape, Line, Palette, Size};
use crate::frame::{Cursor, Frame};

const FLICKERING_ROWS: usize = 4;

pub struct Painter {
    output: Output,
    reducer: Reducer,
    /// What the host shows. It has no lines while that is unknown.
    shown: Frame,
    wanted: Frame,
    /// The row to go on from, after a frame that there was no time to finish.
    unfinished: Option<usize>,
    cursor_visible: Option<bool>,
    /// DECSCUSR's number, or `None` for the host's own shape.
    cursor_shape: Option<usize>,
}

impl Painter {
    pub fn new(host: &Host, size: Size) -> Self {
        Self {
            output: Output::new(host, size),
            reducer: Reducer::new(host),
            shown: Frame::default(),
            wanted: Frame::default(),
            unfinished: None,
            cursor_visible: None,
            cursor_shape: None,
        }
    }

    /// The next frame is painted whole.
    pub fn reset(&mut self, host: &Host, size: Size) {
        *self = Self { cursor_shape: self.cursor_shape, ..Self::new(host, size) };
    }

    /// For after bytes that some hosts mistake for others.
    pub fn invalidate_cursor_and_pen(&mut self) {
        self.output.forget();
    }

    /// Colours that are as in `defaults` are left to the host. No new row is begun after `budget` bytes.
    pub fn paint(&mut self, frame: &Frame, defaults: &Palette, budget: usize) -> Vec<u8> {
        self.reducer.reduce(frame, defaults, self.output.size, &mut self.wanted);
        self.give_up_corner();
        let first_row = self.unfinished.take().unwrap_or(0);
        if self.shown.lines != self.wanted.lines {
            self.paint_lines(first_row, budget);
        }
        self.place_cursor(self.wanted.cursor.clone());
        self.output.take()
    }

    pub fn has_unpainted_rows(&self) -> bool {
        self.unfinished.is_some()
    }

    fn paint_lines(&mut self, first_row: usize, budget: usize) {
        if !self.shown.lines.is_empty() {
            self.scroll_or_clear();
        }
        let rows = self.output.size.rows;
        if self.shown.lines.is_empty() || !(0..rows).all(|row| self.can_paint(row)) {
            self.clear();
        }
        self.erase_below();
        let changed = (first_row..rows)
            .chain(0..first_row)
            .filter(|&row| self.shown.lines[row] != self.wanted.lines[row]);
        let mut changed: Vec<usize> = changed.collect();
        // A cursor that is seen crossing the screen flickers. For a few rows it is not worth the bytes.
        if changed.len() > FLICKERING_ROWS {
            self.show_cursor(false);
        }
        // When time is short, what is being typed comes first, and then at least one other row.
        let typed_in = self.wanted.cursor.as_ref().map(|cursor| cursor.row).filter(|_| budget < usize::MAX);
        changed.sort_by_key(|&row| Some(row) != typed_in);
        for (index, row) in changed.into_iter().enumerate() {
            if index > 1 && self.output.len() >= budget {
                self.unfinished = Some(row);
                break;
            }
            self.shift_row(row);
            self.paint_row(row);
        }
    }

    fn clear(&mut self) {
        self.output.be_plain();
        self.output.cap_affecting("clear", &[], self.output.size.rows);
        self.output.at = Some((0, 0));
        self.shown.size = self.output.size;
        self.shown.lines = vec![blank_line(self.output.size.cols); self.output.size.rows];
    }

    fn place_cursor(&mut self, cursor: Option<Cursor>) {
        let Some(cursor) = cursor else { return self.show_cursor(false) };
        // Where it cannot be hidden, it is least in the way at its own place.
        if cursor.visible || !self.output.description.has("civis") {
            self.move_to(cursor.row, cursor.cols.start);
        }
        let steady = match cursor.shape {
            CursorShape::Block => 2,
            CursorShape::Underline => 4,
            CursorShape::Bar => 6,
        };
        self.shape_cursor(Some(steady - usize::from(cursor.blinks)).filter(|&shape| shape != 2));
        self.show_cursor(cursor.visible);
    }

    fn shape_cursor(&mut self, shape: Option<usize>) {
        if std::mem::replace(&mut self.cursor_shape, shape) != shape
            && !(shape.is_none() && self.output.cap("Se", &[]))
        {
            self.output.cap("Ss", &[shape.unwrap_or(0)]);
        }
    }

    fn show_cursor(&mut self, visible: bool) {
        if self.output.description.has("civis") && self.cursor_visible.replace(visible) != Some(visible) {
            self.output.cap(if visible { "cnorm" } else { "civis" }, &[]);
        }
    }

    /// Leaves the host fit for a shell. Without a second screen, the prompt goes under the text. GNU Screen
    /// claims one that it may not use.
    pub fn finish(&mut self) -> Vec<u8> {
        let Size { cols, rows } = self.output.size;
        if !self.shown.lines.is_empty() {
            let used = self
                .shown
                .lines
                .iter()
                .rposition(|line| *line != blank_line(cols))
                .map_or(0, |last| last + 1);
            self.move_to(used.min(rows - 1), 0);
            self.output.be_plain();
            if used == rows && !self.output.description.has("rmcup") {
                self.output.cap("ind", &[]);
            }
        }
        self.output.be_plain();
        self.output.set_graphics(false);
        self.shape_cursor(None);
        self.output.take()
    }
}

fn blank_line(cols: usize) -> Line {
    Line { cells: vec![reduce::BLANK; cols], ..Line::default() }
}

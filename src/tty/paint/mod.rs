//! Painting frames on a host terminal, by their difference from what it shows.

mod colors;
mod motion;
mod output;
mod pen;
mod reduce;
mod rows;
mod scroll;
mod stand_ins;
#[cfg(test)]
mod tests;

use output::Output;
use reduce::Reducer;

use super::Host;
use crate::app::{Cursor, Frame};
use crate::emulator::{CursorShape, Line, Palette, Size, Style};

pub struct Painter {
    output: Output,
    reducer: Reducer,
    /// What the host shows. It has no lines while that is unknown.
    shown: Frame,
    wanted: Frame,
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
            cursor_visible: None,
            cursor_shape: None,
        }
    }

    /// The next frame is painted whole.
    pub fn reset(&mut self, host: &Host, size: Size) {
        *self = Self { cursor_shape: self.cursor_shape, ..Self::new(host, size) };
    }

    /// For after bytes that some hosts mistake for others.
    pub fn forget_cursor_and_pen(&mut self) {
        self.output.forget();
    }

    /// Colours that are as in `defaults` are left to the host.
    pub fn paint(&mut self, frame: &Frame, defaults: &Palette) -> Vec<u8> {
        self.reducer.reduce(frame, defaults, self.output.size, &mut self.wanted);
        if self.shown.lines != self.wanted.lines {
            self.paint_lines();
        }
        self.place_cursor(self.wanted.cursor.clone());
        self.output.take()
    }

    fn paint_lines(&mut self) {
        if self.shown.lines.is_empty() {
            self.clear();
        } else {
            self.scroll_or_clear();
        }
        // A cursor that is seen crossing the screen flickers. Within two rows it is not worth the bytes.
        if self.shown.lines.iter().zip(&self.wanted.lines).filter(|(old, new)| old != new).count() > 2 {
            self.show_cursor(false);
        }
        for row in 0..self.output.size.rows {
            if self.shown.lines[row] != self.wanted.lines[row] {
                self.paint_row(row);
            }
        }
    }

    fn clear(&mut self) {
        self.output.set_pen(Style::DEFAULT);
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
            self.output.set_pen(Style::DEFAULT);
            if used == rows && !self.output.description.has("rmcup") {
                self.output.cap("ind", &[]);
            }
        }
        self.output.set_pen(Style::DEFAULT);
        self.output.set_graphics(false);
        self.shape_cursor(None);
        self.output.take()
    }
}

fn blank_line(cols: usize) -> Line {
    Line { cells: vec![reduce::BLANK; cols], ..Line::default() }
}

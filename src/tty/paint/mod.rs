//! Painting frames on a host terminal, by their difference from what it shows.

mod colors;
mod motion;
mod output;
mod pen;
mod reduce;
mod rows;
mod scroll;
mod shift;
mod substitutes;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use output::HostOutput;
use reduce::Reducer;

use super::Host;
use crate::emulator::{CursorShape, Line, Palette, Size, Tag};
use crate::frame::{Cursor, Frame};

/// The cursor is hidden while more rows than this are painted, since it would flicker across the screen. For
/// fewer rows, hiding it is not worth the bytes.
const MAX_ROWS_WITH_CURSOR: usize = 4;

/// Turns frames into the fewest bytes that it can find for a host. It owns a copy of what the host shows, and
/// the state of the host's cursor and pen.
pub struct Painter {
    output: HostOutput,
    reducer: Reducer,
    /// What the host shows. It has no lines while that is unknown.
    shown: Frame,
    /// The latest frame, reduced to what the host can show.
    wanted: Frame,
    /// The row to go on from, after a frame that there was no time to finish.
    resume_row: Option<usize>,
    /// This is `None` while it is unknown.
    cursor_visible: Option<bool>,
    /// DECSCUSR's number, or `None` for the host's own shape.
    cursor_shape: Option<usize>,
}

impl Painter {
    pub fn new(host: &Host, size: Size) -> Self {
        Self {
            output: HostOutput::new(host, size),
            reducer: Reducer::new(host),
            shown: Frame::default(),
            wanted: Frame::default(),
            resume_row: None,
            cursor_visible: None,
            cursor_shape: None,
        }
    }

    /// The next frame is painted whole.
    pub fn reset(&mut self, host: &Host, size: Size) {
        *self = Self { cursor_shape: self.cursor_shape, ..Self::new(host, size) };
    }

    /// Stops relying on the host's cursor and pen. A host that does not know a query may take it for
    /// something that changes them.
    pub fn invalidate_cursor_and_pen(&mut self) {
        self.output.invalidate_cursor_and_pen();
    }

    /// Says where the tagged cells of the next frame lead.
    pub fn set_links(&mut self, links: &BTreeMap<Tag, String>) {
        self.output.urls.clone_from(links);
    }

    /// Returns the bytes that make the host show `frame`. Colours that are as in `defaults` are left to the
    /// host. No new row is begun after `budget` bytes.
    pub fn paint(&mut self, frame: &Frame, defaults: &Palette, budget: usize) -> Vec<u8> {
        self.reducer.reduce(frame, defaults, self.output.size, &mut self.wanted);
        self.drop_unwritable_corner();
        let first_row = self.resume_row.take().unwrap_or(0);
        if self.shown.lines != self.wanted.lines {
            self.paint_lines(first_row, budget);
        }
        self.place_cursor(self.wanted.cursor.clone());
        self.output.end_link();
        self.output.take()
    }

    /// Whether the budget ran out before the last frame was painted whole.
    pub fn has_unpainted_rows(&self) -> bool {
        self.resume_row.is_some()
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
        let mut changed: Vec<usize> = (first_row..rows)
            .chain(0..first_row)
            .filter(|&row| self.shown.lines[row] != self.wanted.lines[row])
            .collect();
        if changed.len() > MAX_ROWS_WITH_CURSOR {
            self.show_cursor(false);
        }
        // When time is short, what is being typed comes first, and then at least one other row.
        if budget < usize::MAX
            && let Some(cursor) = &self.wanted.cursor
        {
            changed.sort_by_key(|&row| row != cursor.row);
        }
        for (index, row) in changed.into_iter().enumerate() {
            if index > 1 && self.output.len() >= budget {
                self.resume_row = Some(row);
                break;
            }
            self.shift_row(row);
            self.paint_row(row);
        }
    }

    fn clear(&mut self) {
        self.output.reset_modes();
        self.output.push_cap_affecting("clear", &[], self.output.size.rows);
        self.output.cursor = Some((0, 0));
        self.shown.size = self.output.size;
        self.shown.lines = vec![blank_line(self.output.size.cols); self.output.size.rows];
    }

    fn place_cursor(&mut self, cursor: Option<Cursor>) {
        let Some(cursor) = cursor else {
            self.show_cursor(false);
            return;
        };
        // A cursor that cannot be hidden is least in the way at its own place.
        if cursor.visible || !self.output.description.has("civis") {
            self.move_to(cursor.row, cursor.cols.start);
        }
        // The default cursor is a steady block, and the host's own shape is used for that.
        let shape = match (cursor.shape, cursor.blinks) {
            (CursorShape::Block, true) => Some(1),
            (CursorShape::Block, false) => None,
            (CursorShape::Underline, true) => Some(3),
            (CursorShape::Underline, false) => Some(4),
            (CursorShape::Bar, true) => Some(5),
            (CursorShape::Bar, false) => Some(6),
        };
        self.shape_cursor(shape);
        self.show_cursor(cursor.visible);
    }

    fn shape_cursor(&mut self, shape: Option<usize>) {
        if self.cursor_shape == shape {
            return;
        }
        self.cursor_shape = shape;
        if shape.is_none() && self.output.description.has("Se") {
            self.output.push_cap("Se", &[]);
        } else {
            self.output.push_cap("Ss", &[shape.unwrap_or(0)]);
        }
    }

    fn show_cursor(&mut self, visible: bool) {
        if self.output.description.has("civis") && self.cursor_visible != Some(visible) {
            self.cursor_visible = Some(visible);
            self.output.push_cap(if visible { "cnorm" } else { "civis" }, &[]);
        }
    }

    /// Returns the bytes that leave the host fit for a shell. The cursor goes under the text even if the host
    /// has an alternate screen, since GNU Screen claims one that it may not use.
    pub fn finish(&mut self) -> Vec<u8> {
        let Size { cols, rows } = self.output.size;
        if !self.shown.lines.is_empty() {
            let blank = blank_line(cols);
            let used_rows =
                self.shown.lines.iter().rposition(|line| *line != blank).map_or(0, |last| last + 1);
            self.move_to(used_rows.min(rows - 1), 0);
            self.output.reset_modes();
            if used_rows == rows && !self.output.description.has("rmcup") {
                self.output.push_cap("ind", &[]);
            }
        }
        self.output.reset_modes();
        self.output.set_graphics(false);
        self.shape_cursor(None);
        self.output.take()
    }
}

fn blank_line(cols: usize) -> Line {
    Line { cells: vec![reduce::BLANK; cols], ..Line::default() }
}

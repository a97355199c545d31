//! Moving a frame's cells from logical into visual order.

use std::ops::Range;

use crate::emulator::{Attrs, RowNumber, Scale, char_width};
use crate::frame::Frame;
use crate::session::text::bidi::{self, RowOrder, ScreenOrder};

/// Puts a frame of a terminal in order. Its double-size rows must have been spread.
pub fn apply(order: &ScreenOrder, frame: &mut Frame) {
    apply_to_rows(order, 0..frame.lines.len(), frame);
}

pub fn apply_to_rows(order: &ScreenOrder, rows: Range<usize>, frame: &mut Frame) {
    for row in rows {
        if let Some(order) = order.of(order.top() + row as RowNumber) {
            apply_to_row(order, row, frame);
        }
    }
}

pub fn apply_to_row(order: &RowOrder, row: usize, frame: &mut Frame) {
    let cells_per_col = if frame.lines[row].scale == Scale::Single { 1 } else { 2 };
    move_cells(order, cells_per_col, row, frame);
}

/// Puts rows of Keycap's own text in order.
pub fn own_rows(rows: Range<usize>, frame: &mut Frame) {
    for row in rows {
        let line = &frame.lines[row];
        if bidi::has_rtl(line)
            && let Some(order) = bidi::order_fields(line)
        {
            move_cells(&order, 1, row, frame);
        }
    }
}

/// Lets `draw` put Keycap's own text over a frame that is in visual order. If the seat `reorders`, just that
/// text is then put in order.
pub fn overlay(reorders: bool, frame: &mut Frame, draw: impl FnOnce(&mut Frame)) {
    if !reorders {
        return draw(frame);
    }
    set_ordered(frame, true);
    draw(frame);
    own_rows(0..frame.lines.len(), frame);
    set_ordered(frame, false);
}

fn set_ordered(frame: &mut Frame, is_ordered: bool) {
    for cell in frame.lines.iter_mut().flat_map(|line| &mut line.cells) {
        cell.style.attrs.set(Attrs::ORDERED, is_ordered);
    }
}

/// The marks and the cursor go with their cells. The tiles of images stay.
fn move_cells(order: &RowOrder, cells_per_col: usize, row: usize, frame: &mut Frame) {
    let line = &mut frame.lines[row];
    let moved = |col: usize| order.visual(col / cells_per_col) * cells_per_col + col % cells_per_col;
    let cols = order.cols().start * cells_per_col..order.cols().end * cells_per_col;
    for (col, mut cell) in cols.clone().zip(line.cells[cols].to_vec()) {
        let visual = moved(col);
        if order.is_rtl(visual / cells_per_col) {
            cell.ch = mirrored(cell.ch);
        }
        line.cells[visual] = cell;
    }
    for (col, _) in &mut line.marks {
        *col = moved(*col);
    }
    line.marks.sort_by_key(|(col, _)| *col);
    if let Some(cursor) = &mut frame.cursor
        && cursor.row == row
    {
        cursor.cols = line.char_cols(moved(cursor.cols.start));
    }
}

/// A pair that has another width would not fit the cells.
fn mirrored(ch: char) -> char {
    unicode_bidi_mirroring::get_mirrored(ch).filter(|&pair| char_width(pair) == char_width(ch)).unwrap_or(ch)
}

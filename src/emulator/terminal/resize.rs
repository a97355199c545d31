//! Changing the size. The primary screen reflows by passing through the history, so that text is
//! wrapped in one place only.

use std::collections::VecDeque;

use super::{GridCursor, Screen, Terminal};
use crate::emulator::grid::Grid;
use crate::emulator::row::Row;
use crate::emulator::{Line, RowNumber, Size};

/// A cursor's place in the text, which no wrapping changes.
struct TextPosition {
    /// How many characters and line ends lie from here to the end of the screen's text.
    from_end: usize,
    /// How many columns past the end of its line the cursor is.
    overshoot: usize,
}

impl Terminal {
    /// Each of `watched` becomes the row that now holds the text that started it.
    pub fn resize(&mut self, size: Size, watched: &mut [RowNumber]) {
        if size == self.size {
            return;
        }
        self.limit_unread_row();
        let depth_in_prompt = self.begin_prompt_resize();
        let placed = self.images.placements.iter().filter_map(|placement| placement.anchor);
        let own_rows = placed.filter(|it| !it.alternate).map(|it| it.row).chain(self.debugger.unread_row);
        let prompt_row = self.open_prompt.map(|prompt| prompt.row);
        let mut rows: Vec<RowNumber> = watched.iter().copied().chain(own_rows).chain(prompt_row).collect();
        let mut shown = std::mem::take(&mut self.screen);
        let mut hidden = std::mem::take(&mut self.hidden_screen);
        if self.on_alternate {
            self.cursor = crop(&mut shown, self.cursor, size);
            let saved = hidden.saved.cursor;
            hidden.saved.cursor = self.reflow(&mut hidden, saved, size, &mut rows);
        } else {
            self.cursor = self.reflow(&mut shown, self.cursor, size, &mut rows);
            crop(&mut hidden, GridCursor::default(), size);
        }
        let placed = self.images.placements.iter_mut().filter_map(|placement| placement.anchor.as_mut());
        let placed_rows = placed.filter(|it| !it.alternate).map(|it| &mut it.row);
        let prompt_row = self.open_prompt.as_mut().map(|prompt| &mut prompt.row);
        let own_rows = placed_rows.chain(&mut self.debugger.unread_row).chain(prompt_row);
        for (old, new) in watched.iter_mut().chain(own_rows).zip(rows) {
            *old = new;
        }
        self.screen = shown;
        self.hidden_screen = hidden;
        self.size = size;
        self.cleared_at = RowNumber::MIN;
        self.reset_margins();
        self.end_update();
        self.rebuild_tables();
        if let Some(depth) = depth_in_prompt {
            self.end_prompt_resize(depth);
        }
    }

    fn reflow(
        &mut self,
        screen: &mut Screen,
        cursor: GridCursor,
        size: Size,
        watched: &mut [RowNumber],
    ) -> GridCursor {
        let in_use = |&row: &usize| row == cursor.row || screen.grid[row].has_text();
        let last = (0..self.size.rows).rfind(in_use).unwrap_or(0);
        screen.grid[last].wrapped = false;
        let first_row = self.history.end_row();
        for row in 0..=last {
            self.history.push_past_limit(&screen.grid[row], &self.tables);
        }

        // Measured as the history stores them, since that is what comes back.
        let mut old = vec![Line::default(); last + 1];
        for (row, line) in (first_row..).zip(&mut old) {
            self.history.read(row, line);
        }
        let position = TextPosition::new(&old, cursor);
        let saved = TextPosition::new(&old, screen.saved.cursor);

        // A screen that was full to the bottom stays so. One that was cleared takes back only its own.
        let mut wanted = if last + 1 == self.size.rows { usize::MAX } else { old.iter().map(length).sum() };
        let mut lines = VecDeque::new();
        let mut line = Line::default();
        let end = self.history.end_row();
        let places: Vec<_> = watched.iter().map(|&row| self.history.byte_of(row)).collect();
        self.history.set_cols(size.cols);
        for (row, place) in watched.iter_mut().zip(places) {
            // A row with no text is below all that has some, or has left the history.
            let unplaced = if *row < end { RowNumber::MIN / 2 } else { *row };
            *row = place.and_then(|byte| self.history.row_of(byte)).unwrap_or(unplaced);
        }
        while wanted > 0 && lines.len() < size.rows && self.history.pop(&mut line) {
            wanted = wanted.saturating_sub(length(&line));
            lines.push_front(std::mem::take(&mut line));
        }

        let lines = lines.make_contiguous();
        let text = lines.iter().map(|line| Row::from_line(line, &mut self.tables));
        // The rows below hold no text, but may have a background.
        let below = screen.grid.iter_mut().skip(last + 1).map(|row| row.take_cropped(size.cols));
        screen.grid = Grid::new(text.chain(below), size.rows);
        screen.saved.cursor = match saved {
            Some(saved) => saved.find(lines, size.cols),
            None => clamp(screen.saved.cursor, size),
        };
        position.map_or(GridCursor::default(), |position| position.find(lines, size.cols))
    }
}

/// The number of characters, and one for the end of the line.
fn length(line: &Line) -> usize {
    line.char_starts().count() + usize::from(!line.wrapped)
}

impl TextPosition {
    fn new(lines: &[Line], cursor: GridCursor) -> Option<Self> {
        let line = lines.get(cursor.row)?;
        let col = if cursor.wrap_pending { cursor.col + 1 } else { line.char_cols(cursor.col).start };
        let before = line.char_starts().take_while(|&start| start < col).count();
        Some(Self {
            from_end: lines[cursor.row..].iter().map(length).sum::<usize>() - before,
            overshoot: if line.wrapped { 0 } else { col.saturating_sub(line.text_end()) },
        })
    }

    /// If more than a screenful follows the cursor, the text is kept and the cursor stops at the top.
    fn find(mut self, lines: &[Line], cols: usize) -> GridCursor {
        for (row, line) in lines.iter().enumerate().rev() {
            if let Some(index) = length(line).checked_sub(self.from_end) {
                let col = line.char_starts().nth(index).unwrap_or(line.text_end()) + self.overshoot;
                return GridCursor {
                    row,
                    col: col.min(cols - 1),
                    wrap_pending: col == cols && self.overshoot == 0,
                };
            }
            self.from_end -= length(line);
        }
        GridCursor::default()
    }
}

/// The alternate screen is not reflowed: its program draws it again.
fn crop(screen: &mut Screen, cursor: GridCursor, size: Size) -> GridCursor {
    let above = (cursor.row + 1).saturating_sub(size.rows);
    screen.grid =
        Grid::new(screen.grid.iter_mut().skip(above).map(|row| row.take_cropped(size.cols)), size.rows);
    screen.saved.cursor = clamp(screen.saved.cursor, size);
    clamp(cursor, size)
}

fn clamp(cursor: GridCursor, size: Size) -> GridCursor {
    GridCursor { row: cursor.row.min(size.rows - 1), col: cursor.col.min(size.cols - 1), wrap_pending: false }
}

//! Keeping a shell's prompt whole through a resize.
//!
//! After a resize, a shell moves the cursor up by as many rows as its prompt had at the old width, and draws the
//! prompt again from there. Once the text has reflowed, that is the wrong row: the shell erases output above
//! the prompt, or leaves a part of the old prompt behind. So the cursor keeps its distance from the prompt's start
//! instead of its place in the text.

use super::{GridCursor, Terminal};
use crate::emulator::RowNumber;

/// How much of its prompt a shell says that it draws again.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Redraw {
    Unsaid,
    All,
    /// Readline starts after the prompt's last line end.
    LastLine,
}

/// The prompt at which a shell is waiting.
#[derive(Clone, Copy)]
pub struct OpenPrompt {
    /// The row from which the shell draws again.
    pub(super) row: RowNumber,
    redraw: Redraw,
    /// How many rows below that the cursor was at the last resize.
    depth: usize,
    /// Where that resize has moved the cursor from, and where to.
    displaced: Option<(Place, Place)>,
}

/// A cursor's place, which scrolling does not change.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Place {
    row: RowNumber,
    col: usize,
    wrap_pending: bool,
}

impl Terminal {
    fn cursor_row_number(&self) -> RowNumber {
        self.history.end_row() + self.cursor.row as RowNumber
    }

    /// `mark` is the text of the OSC 133 that starts a prompt.
    pub(super) fn open_prompt(&mut self, mark: &str) {
        let has_field = |wanted| mark.split(';').any(|field| field == wanted);
        if has_field("k=r") || self.on_alternate {
            return;
        }
        if has_field("redraw=0") {
            self.open_prompt = None;
            return;
        }
        let redraw = if has_field("redraw=last") {
            Redraw::LastLine
        } else if has_field("redraw=1") {
            Redraw::All
        } else {
            Redraw::Unsaid
        };
        self.return_to_start_of_prompt();
        self.open_prompt =
            Some(OpenPrompt { row: self.cursor_row_number(), redraw, depth: 0, displaced: None });
    }

    /// After a resize, a prompt that starts in the middle of the one before was meant to replace it. That one
    /// was drawn for another width, and so took more rows than the shell knows.
    fn return_to_start_of_prompt(&mut self) {
        let Some(prompt) = self.open_prompt else { return };
        let depth = usize::try_from(self.cursor_row_number().saturating_sub(prompt.row)).unwrap_or(0);
        if self.cursor.col == 0 && (1..=prompt.depth.min(self.cursor.row)).contains(&depth) {
            self.move_up(depth);
            self.erase_rows(self.cursor.row..self.size.rows);
        }
    }

    pub(super) fn note_end_of_prompt(&mut self) {
        let mut first = self.cursor.row;
        while first > 0 && self.screen.grid[first - 1].wrapped {
            first -= 1;
        }
        let Some(prompt) = self.open_prompt.as_mut().filter(|_| !self.on_alternate) else { return };
        if prompt.redraw == Redraw::LastLine {
            prompt.row = prompt.row.max(self.history.end_row() + first as RowNumber);
        }
    }

    /// After Ctrl-L, not every shell marks its prompt anew.
    pub(super) fn move_prompt_to_top(&mut self) {
        if let Some(prompt) = &mut self.open_prompt {
            prompt.row = self.history.end_row();
        }
    }

    /// Whether a shell is waiting at a prompt that it will draw again after a resize.
    pub fn is_at_prompt(&self) -> bool {
        // A shell that never marks the start of a command may be running one.
        let marks_commands = self.shell_command().number > 0;
        let is_waiting =
            |prompt: OpenPrompt| prompt.redraw != Redraw::Unsaid || marks_commands || self.is_in_prompt();
        !self.on_alternate && self.open_prompt.is_some_and(is_waiting)
    }

    /// The user is typing, so any redraw is over, and the cursor is about to leave where output has put it.
    pub fn note_input_at_prompt(&mut self) {
        let is_displaced = self
            .open_prompt
            .is_some_and(|prompt| prompt.displaced.is_some_and(|(_, to)| to == self.cursor_place()));
        if self.is_at_prompt() && !is_displaced && self.depth_in_prompt().is_none() {
            self.open_prompt = None;
        }
        if let Some(prompt) = &mut self.open_prompt {
            prompt.depth = 0;
        }
    }

    /// How many rows the cursor is below the start of the prompt, if the shell is going to count on that.
    fn depth_in_prompt(&self) -> Option<usize> {
        let prompt = self.open_prompt.filter(|_| self.is_at_prompt())?;
        let depth = usize::try_from(self.cursor_row_number().saturating_sub(prompt.row)).ok()?;
        let GridCursor { row, col, .. } = self.cursor;
        if depth > row {
            return None;
        }
        // A job in the background leaves the cursor on a new line, and its output must not be drawn over.
        let is_under_output =
            depth > 0 && col == 0 && !self.screen.grid[row].has_text() && !self.screen.grid[row - 1].wrapped;
        (!is_under_output).then_some(depth)
    }

    /// Gets ready for a resize, and returns the depth to restore afterwards. If the shell has not answered the
    /// last one, the cursor first goes back to its character, so that it is right if the width comes back.
    pub(super) fn begin_prompt_resize(&mut self) -> Option<usize> {
        // Following an old row through a resize would rewrap the history back to it.
        self.open_prompt.take_if(|prompt| prompt.row < self.history.end_row());
        let now = self.cursor_place();
        let prompt = self.open_prompt.as_mut()?;
        let Some((from, _)) = prompt.displaced.take().filter(|&(_, to)| to == now && !self.on_alternate)
        else {
            return self.depth_in_prompt();
        };
        let depth = usize::try_from(now.row - prompt.row).ok();
        if let Some(row) =
            usize::try_from(from.row - self.history.end_row()).ok().filter(|&row| row < self.size.rows)
        {
            self.cursor = GridCursor { row, col: from.col, wrap_pending: from.wrap_pending };
        }
        depth
    }

    /// Puts the cursor back at that depth, once the text has reflowed.
    pub(super) fn end_prompt_resize(&mut self, depth: usize) {
        let Some(prompt) = self.open_prompt else { return };
        let from = self.cursor_place();
        let wanted = prompt.row + depth.min(self.size.rows - 1) as RowNumber;
        let rows_down = wanted.saturating_sub(from.row);
        if rows_down < 0 {
            self.move_up(rows_down.unsigned_abs().min(self.size.rows as u64) as usize);
        }
        for _ in 0..rows_down {
            self.index();
        }
        let displaced = (rows_down != 0).then(|| (from, self.cursor_place()));
        self.open_prompt = Some(OpenPrompt { depth, displaced, ..prompt });
    }

    fn cursor_place(&self) -> Place {
        Place { row: self.cursor_row_number(), col: self.cursor.col, wrap_pending: self.cursor.wrap_pending }
    }
}

//! Lines that arrive together with enough others to push them off the screen. Nobody can see them there, so
//! they go straight into the history.

use super::Terminal;
use crate::emulator::Scale;
use crate::emulator::cell::Cell;

impl Terminal {
    /// `lines` are the lines of printable ASCII that come next, each of which is followed by CR LF. This
    /// takes those that would leave the screen, and returns how many bytes they have with their ends. The
    /// caller must print the others before anything reads the screen, which is then as if all had been
    /// printed.
    #[inline(never)]
    pub(in crate::emulator) fn scroll_past<'a>(
        &mut self,
        lines: impl Iterator<Item = &'a [u8]> + Clone,
    ) -> usize {
        if !self.scrolls_plain_lines() {
            return 0;
        }
        let cols = self.size.cols;
        let fitting = lines.clone().take_while(|line| line.len() <= cols).count();
        let rows_above = self.cursor.row;
        if fitting <= rows_above {
            return 0;
        }
        for index in 0..rows_above {
            let row = &mut self.screen.grid[index];
            self.history.push(row, &self.tables);
            row.clear(cols, Cell::EMPTY);
        }
        self.cursor.row = 0;
        let mut taken = 0;
        for line in lines.take(fitting - rows_above) {
            self.history.push_ascii_line(line);
            taken += line.len() + b"\r\n".len();
        }
        taken
    }

    /// Whether the next line would fill an empty row in the default style, and its end would do nothing but
    /// scroll a row into the history.
    fn scrolls_plain_lines(&self) -> bool {
        let row = &self.screen.grid[self.cursor.row];
        let is_row_new = row.used().is_empty() && !row.wrapped && row.scale == Scale::Single;
        let is_at_start = self.cursor.col == 0 && !self.cursor.wrap_pending;
        let is_text_plain = self.pen_id == 0 && self.overwrites_untranslated();
        let is_kept = self.is_on_last_row() && !self.on_alternate && self.margins.len() == self.size.cols;
        let is_watched = self.semantics.ends_with_line || !self.images.placements.is_empty();
        is_row_new && is_at_start && is_text_plain && is_kept && !is_watched
    }
}

//! Rows of text that can be scrolled, selected and searched: a terminal's, or those of the source view.

use std::borrow::Cow;
use std::ops::{DerefMut, Range};

use super::Point;
use crate::emulator::{Line, RowNumber, Size, Terminal};

/// Numbered rows, of which the last few are the screen. The methods mean what [`Terminal`]'s do.
pub trait Rows {
    /// The width of the widest row, and the height of the screen. A row may have fewer cells.
    fn size(&self) -> Size;

    fn screen_rows(&self) -> Range<RowNumber>;

    fn reach(&mut self, row: RowNumber) -> RowNumber;

    fn read_row(&mut self, row: RowNumber, line: &mut Line);

    /// Where the next character goes, unless it wraps.
    fn end_point(&self) -> Point;

    /// Appends the text of some columns of `line`, which is the row numbered `row`.
    fn push_text(&self, row: RowNumber, line: &Line, cols: Range<usize>, text: &mut String);

    fn on_alternate_screen(&self) -> bool;

    fn has_prompts(&self) -> bool;

    fn history_stretch(&mut self, row: RowNumber) -> Option<(Range<RowNumber>, Option<Cow<'_, str>>)>;
}

/// A terminal, or what leads to one, such as the guard of a lock.
pub trait AsTerminal {
    fn terminal(&self) -> &Terminal;

    fn terminal_mut(&mut self) -> &mut Terminal;
}

impl AsTerminal for Terminal {
    fn terminal(&self) -> &Terminal {
        self
    }

    fn terminal_mut(&mut self) -> &mut Terminal {
        self
    }
}

impl<T: DerefMut<Target: AsTerminal>> AsTerminal for T {
    fn terminal(&self) -> &Terminal {
        (**self).terminal()
    }

    fn terminal_mut(&mut self) -> &mut Terminal {
        (**self).terminal_mut()
    }
}

impl<T: AsTerminal> Rows for T {
    fn size(&self) -> Size {
        self.terminal().size()
    }

    fn screen_rows(&self) -> Range<RowNumber> {
        self.terminal().screen_rows()
    }

    fn reach(&mut self, row: RowNumber) -> RowNumber {
        self.terminal_mut().reach(row)
    }

    fn read_row(&mut self, row: RowNumber, line: &mut Line) {
        self.terminal_mut().read_row(row, line);
    }

    fn end_point(&self) -> Point {
        Point::at_cursor(self.terminal())
    }

    fn push_text(&self, _: RowNumber, line: &Line, cols: Range<usize>, text: &mut String) {
        line.push_text_with_tabs(cols, text);
    }

    fn on_alternate_screen(&self) -> bool {
        self.terminal().on_alternate_screen()
    }

    fn has_prompts(&self) -> bool {
        self.terminal().has_prompts()
    }

    fn history_stretch(&mut self, row: RowNumber) -> Option<(Range<RowNumber>, Option<Cow<'_, str>>)> {
        self.terminal_mut().history_stretch(row)
    }
}

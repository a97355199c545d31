//! Which rows of a terminal are on show, and what is selected in them.

use std::ops::Range;

use super::bidi::ScreenOrder;
use super::{Endpoint, Rows, Selection, Unit};
use crate::emulator::RowNumber;

/// A scroll position in a terminal's output. It owns the selection, and each seat has one for each pane.
#[derive(Default)]
pub struct Viewport {
    /// The top row while scrolled back. It stays put as more output comes.
    scrolled_to: Option<RowNumber>,
    selection: Option<Selection>,
    /// How many of the last rows the mode line hides.
    covered: usize,
    /// How many rows the viewport reaches past the screen when it is not scrolled back.
    overhang: RowNumber,
    /// Whether the viewport stays put under output even at the bottom.
    pinned: bool,
    /// How the last frame showed the rows, which is what the mouse goes by.
    order: ScreenOrder,
}

impl Viewport {
    /// Makes room for what Keycap draws at the bottom. The arguments become the fields of the same names.
    pub fn fit(&mut self, content: &mut dyn Rows, covered: usize, overhang: RowNumber, pinned: bool) {
        let top = self.top(content);
        if pinned && !self.pinned {
            // The mode line must not hide the row that the cursor is on.
            let uncovered = content.size().rows as RowNumber - covered as RowNumber;
            let lowest_top = content.end_point().row + 1 - uncovered;
            self.scrolled_to.get_or_insert(top.max(lowest_top));
        }
        self.covered = covered;
        self.overhang = overhang;
        self.pinned = pinned;
    }

    /// The first row on show. A position that the history no longer reaches is corrected here.
    pub fn top(&mut self, content: &mut dyn Rows) -> RowNumber {
        let screen_top = content.screen_rows().start;
        let bottom = screen_top + self.overhang;
        let Some(wanted) = self.scrolled_to else { return bottom };

        let on_alternate = content.on_alternate_screen();
        let reached = if on_alternate { wanted.max(screen_top) } else { content.reach(wanted) };
        let top = reached.min(bottom);
        if self.pinned || top < bottom && !on_alternate {
            self.scrolled_to = Some(top);
            top
        } else {
            self.scrolled_to = None;
            bottom
        }
    }

    /// The rows on show that the mode line does not hide.
    pub fn uncovered_rows(&mut self, content: &mut dyn Rows) -> Range<RowNumber> {
        let top = self.top(content);
        let height = (content.size().rows - self.covered).max(1);
        top..top + height as RowNumber
    }

    pub fn covered(&self) -> usize {
        self.covered
    }

    /// The top row, or `None` while the viewport follows the output.
    pub fn scrolled_to(&self) -> Option<RowNumber> {
        self.scrolled_to
    }

    /// The row that a resize has to renumber.
    pub fn row_mut(&mut self) -> Option<&mut RowNumber> {
        self.scrolled_to.as_mut()
    }

    /// A positive number of rows scrolls towards the newest output.
    pub fn scroll(&mut self, content: &mut dyn Rows, rows: RowNumber) {
        self.scrolled_to = Some(self.top(content).saturating_add(rows));
        self.top(content);
    }

    pub fn scroll_to(&mut self, top: RowNumber) {
        self.scrolled_to = Some(top);
    }

    /// Puts `top` at the top of a viewport that follows the output. If it is there already, the viewport goes
    /// on following, as it must when another seat turns the pager's page.
    pub fn stop_at(&mut self, content: &dyn Rows, top: RowNumber) {
        if self.scrolled_to.is_none() && (self.pinned || top < content.screen_rows().start) {
            self.scrolled_to = Some(top);
        }
    }

    /// Returns to a position that [`Self::scrolled_to`] gave.
    pub fn restore(&mut self, scrolled_to: Option<RowNumber>) {
        self.scrolled_to = scrolled_to;
    }

    pub fn scroll_to_bottom(&mut self) {
        self.scrolled_to = None;
    }

    pub fn selection(&self) -> Option<&Selection> {
        self.selection.as_ref()
    }

    pub fn order(&self) -> &ScreenOrder {
        &self.order
    }

    pub fn set_order(&mut self, order: ScreenOrder) {
        self.order = order;
    }

    /// Starts a selection where the pointer is seen to be.
    pub fn select_at(&mut self, content: &mut dyn Rows, unit: Unit, at: Endpoint, separators: &str) {
        self.selection = Some(Selection::new(content, unit, at, separators));
        self.drag_selection(content, at, separators);
    }

    /// Moves the selection's head to where the pointer is seen to be.
    pub fn drag_selection(&mut self, content: &mut dyn Rows, to: Endpoint, separators: &str) {
        if let Some(selection) = &mut self.selection {
            selection.note_order(&self.order, content.size().rows);
            selection.drag_to(content, to, separators);
        }
    }

    /// Moves the selection's nearer end to where the pointer is seen to be.
    pub fn extend_selection(&mut self, content: &mut dyn Rows, to: Endpoint, separators: &str) {
        if let Some(selection) = &mut self.selection {
            selection.note_order(&self.order, content.size().rows);
            selection.extend_to(content, to, separators);
        }
    }

    pub fn select(&mut self, selection: Selection) {
        self.selection = Some(selection);
    }

    pub fn clear_selection(&mut self) {
        self.selection = None;
    }

    /// The selected text, unless there is none.
    pub fn selected_text(&self, content: &mut dyn Rows) -> Option<String> {
        let text = self.selection.as_ref()?.text(content);
        if text.is_empty() { None } else { Some(text) }
    }

    /// Returns to the newest output, with nothing selected.
    pub fn reset(&mut self) {
        self.clear_selection();
        self.scroll_to_bottom();
    }
}

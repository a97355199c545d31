//! Where one seat has scrolled the source view to.

use super::{OpenSource, SourceView};

/// A seat's scroll position in a source view. It starts again at each location that the view is given.
#[derive(Default)]
pub struct SourceScroll {
    /// The first line and the first column that are shown, counted from zero.
    pub(super) top: usize,
    pub(super) left: usize,
    /// Whether the location is yet to be brought into sight.
    pub(super) must_reveal: bool,
    /// The last of the view's visits that this position has followed.
    visit: u64,
}

impl SourceScroll {
    /// Returns whether the view is open.
    pub fn scroll(&mut self, source: &SourceView, rows: isize, cols: isize) -> bool {
        let Some(open) = &source.open else { return false };
        self.follow(open);
        self.top = self.top.saturating_add_signed(rows);
        self.left = self.left.saturating_add_signed(cols);
        true
    }

    pub(super) fn follow(&mut self, open: &OpenSource) {
        if self.visit == open.visit {
            return;
        }
        // In another file no line is in sight yet, so the location will be centred.
        if self.visit < open.first_visit {
            self.top = usize::MAX;
        }
        self.left = 0;
        self.must_reveal = true;
        self.visit = open.visit;
    }
}

//! What a view shows, as rows in logical order with nothing drawn over them. A screen reader is told this.

use std::ops::Range;

use super::{ListingView, PaneView};
use crate::config::Config;
use crate::emulator::{Line, RowNumber, Size};
use crate::frame::Frame;
use crate::session::modes::CopyMode;
use crate::session::pane::Pane;
use crate::session::source::Page;
use crate::session::text::Point;

/// Output that scrolls further than this between two readings is a flood, and only its last screen is read.
const MAX_ROWS_ABOVE: RowNumber = 500;

/// What decides which rows a view shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vantage {
    /// The view follows the output on the primary screen.
    Primary,
    Alternate,
    ScrolledBack,
    /// The view follows a cursor of Keycap's own, as in copy mode and the source view.
    OwnCursor,
}

/// Some consecutive rows of a view.
pub struct Excerpt {
    pub vantage: Vantage,
    /// The number of the first line.
    pub first: RowNumber,
    pub lines: Vec<Line>,
    /// This many of the lines have scrolled out of sight.
    pub rows_above: usize,
    pub cursor: Option<Point>,
    /// The selected columns of each line. It is empty if nothing is selected.
    pub selected: Vec<Vec<Range<usize>>>,
}

impl PaneView {
    /// A view that follows the primary screen also gives the rows that have scrolled past since `unread`.
    pub fn excerpt(&mut self, pane: &Pane, unread: Option<RowNumber>) -> Excerpt {
        let edited = self.fit(pane, pane.layout());
        let mut terminal = pane.terminal();
        let shown = self.viewport.uncovered_rows(&mut terminal);
        let vantage = if self.copy.is_some() {
            Vantage::OwnCursor
        } else if self.viewport.scrolled_to().is_some() && self.hints.is_none() {
            Vantage::ScrolledBack
        } else if terminal.on_alternate_screen() {
            Vantage::Alternate
        } else {
            Vantage::Primary
        };
        let reachable = shown.start - MAX_ROWS_ABOVE..shown.start;
        let first = match unread {
            Some(row) if vantage == Vantage::Primary && reachable.contains(&row) => {
                terminal.reach(row).min(shown.start)
            }
            _ => shown.start,
        };

        let mut frame = Frame::default();
        let mut selected = Vec::new();
        for row in first..shown.end {
            let mut line = Line::default();
            terminal.read_row(row, &mut line);
            selected.extend(self.viewport.selection().map(|selection| selection.ranges(row, &line)));
            frame.lines.push(line);
        }
        let mut cursor = Point::at_cursor(&terminal);
        if let Some(line) = edited {
            line.draw(&mut frame, first);
            cursor = line.cursor;
        }
        let cursor = self.copy.as_ref().map_or(cursor, CopyMode::cursor);
        Excerpt {
            vantage,
            first,
            lines: frame.lines,
            rows_above: (shown.start - first) as usize,
            cursor: Some(cursor).filter(|cursor| shown.contains(&cursor.row)),
            selected,
        }
    }

    /// The labels that can still be typed, each with the cells of its target.
    pub fn hint_labels(&self) -> Vec<(&str, Range<Point>)> {
        self.hints.as_ref().map(|hints| hints.labels()).unwrap_or_default()
    }
}

impl ListingView {
    /// `frame` is the page as this view has just drawn it, which starts with the heading.
    pub fn excerpt(&mut self, page: Page, frame: Frame, size: Size, config: &Config) -> Excerpt {
        let mut shown = self.show(page, size, config);
        let top = shown.top();
        let gutter = shown.gutter_width();
        let left = shown.view.left;
        let in_frame = |col: usize| gutter + col.saturating_sub(left);
        let cursor = shown.cursor();

        let mut selected = Vec::new();
        let height = shown.height() as RowNumber;
        let (rows, viewport) = shown.parts();
        if let Some(selection) = viewport.selection() {
            selected.push(Vec::new());
            let mut line = Line::default();
            for row in top..top + height {
                rows.read_row(row, &mut line);
                let ranges = selection.ranges(row, &line);
                selected.push(ranges.iter().map(|cols| in_frame(cols.start)..in_frame(cols.end)).collect());
            }
        }
        Excerpt {
            vantage: Vantage::OwnCursor,
            first: top - 1,
            lines: frame.lines,
            rows_above: 0,
            cursor: Some(Point { row: cursor.row, col: in_frame(cursor.col).min(size.cols) }),
            selected,
        }
    }
}

//! The state of the terminal, and what the rest of Keycap may read of it.

mod dispatch;
mod edit;
mod motion;
mod osc;
mod outward;
mod print;
mod resize;
mod semantic;
mod sgr;
mod switches;

use std::ops::Range;

pub use outward::{CursorShape, CursorView, DirectoryReport, Events, Marker};
use semantic::Semantics;

use super::cell::{Cell, StyleId};
use super::charset::Charsets;
use super::grid::Grid;
use super::history::History;
use super::tables::Tables;
use super::tabs::TabStops;
use super::{Line, Modes, MouseTracking, Palette, RowNumber, Size, Style, Tag};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Cursor {
    row: usize,
    col: usize,
    /// The last column has been written, and the next character starts a new row.
    wrap_pending: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct SavedCursor {
    cursor: Cursor,
    pen: Style,
    charsets: Charsets,
    origin: bool,
}

#[derive(Default)]
struct Screen {
    grid: Grid,
    saved: SavedCursor,
}

/// The screen as it was when a synchronized update began.
struct Held {
    lines: Vec<Line>,
    cursor: CursorView,
}

pub struct Terminal {
    size: Size,
    screen: Screen,
    hidden_screen: Screen,
    on_alternate: bool,
    history: History,
    tables: Tables,
    cursor: Cursor,
    pen: Style,
    /// For the pen with the tag.
    pen_id: StyleId,
    tag: Tag,
    semantics: Semantics,
    charsets: Charsets,
    /// The rows that scroll.
    region: Range<usize>,
    /// The columns between the side margins.
    margins: Range<usize>,
    tabs: TabStops,
    /// What REP repeats.
    last_printed: Option<char>,
    modes: Modes,
    mouse_tracking: MouseTracking,
    cursor_shape: Option<CursorShape>,
    cursor_blink: Option<bool>,
    held: Option<Held>,
    updates_begun: u64,
    printer_started: bool,
    palette: Palette,
    default_palette: Palette,
    title: String,
    title_stack: Vec<String>,
    replies: Vec<u8>,
    events: Events,
}

impl Terminal {
    pub(super) fn new(size: Size, history_lines: usize, palette: Palette) -> Self {
        let screen = || Screen { grid: Grid::new([], size.rows), saved: SavedCursor::default() };
        Self {
            size,
            screen: screen(),
            hidden_screen: screen(),
            on_alternate: false,
            history: History::new(size.cols, history_lines),
            tables: Tables::default(),
            cursor: Cursor::default(),
            pen: Style::DEFAULT,
            pen_id: 0,
            tag: Tag::NONE,
            semantics: Semantics::default(),
            charsets: Charsets::default(),
            region: 0..size.rows,
            margins: 0..size.cols,
            tabs: TabStops::default(),
            last_printed: None,
            modes: Modes::default(),
            mouse_tracking: MouseTracking::Off,
            cursor_shape: None,
            cursor_blink: None,
            held: None,
            updates_begun: 0,
            printer_started: false,
            default_palette: palette.clone(),
            palette,
            title: String::new(),
            title_stack: Vec::new(),
            replies: Vec::new(),
            events: Events::default(),
        }
    }

    pub fn size(&self) -> Size {
        self.size
    }

    pub fn modes(&self) -> Modes {
        self.modes
    }

    pub fn mouse_tracking(&self) -> MouseTracking {
        self.mouse_tracking
    }

    pub fn on_alternate_screen(&self) -> bool {
        self.on_alternate
    }

    pub fn palette(&self) -> &Palette {
        &self.palette
    }

    /// Colours that a program has changed stay as they are.
    pub fn set_defaults(&mut self, history_lines: usize, palette: Palette) {
        let (mut old, mut new) = (std::mem::replace(&mut self.default_palette, palette.clone()), palette);
        for ((color, old), new) in self.palette.colors_mut().zip(old.colors_mut()).zip(new.colors_mut()) {
            if color == old {
                *color = *new;
            }
        }
        self.history.set_limit(history_lines);
    }

    pub fn cursor(&self) -> CursorView {
        self.held.as_ref().map_or(
            CursorView {
                row: self.cursor.row,
                col: self.cursor.col,
                wrap_pending: self.cursor.wrap_pending,
                visible: self.modes.contains(Modes::CURSOR_VISIBLE),
                shape: self.cursor_shape,
                blink: self.cursor_blink,
            },
            |held| held.cursor,
        )
    }

    /// The numbers of the screen's rows. Those before them are history.
    pub fn screen_rows(&self) -> Range<RowNumber> {
        let top = self.history.end_row();
        top..top + self.size.rows as RowNumber
    }

    /// `row` if the history goes back that far, else its oldest row.
    pub fn reach(&mut self, row: RowNumber) -> RowNumber {
        self.history.reach(row)
    }

    /// Reads a row of the screen or the history. Any other row reads as empty.
    pub fn read_row(&mut self, row: RowNumber, line: &mut Line) {
        match (usize::try_from(row - self.history.end_row()), &self.held) {
            (Err(_), _) => self.history.read(row, line),
            (Ok(index), _) if index >= self.size.rows => line.clear(self.size.cols),
            (Ok(index), Some(held)) => line.clone_from(&held.lines[index]),
            (Ok(index), None) => self.screen.grid[index].read(self.size.cols, &self.tables, line),
        }
    }

    /// Identifies the synchronized update in progress. Until it ends, reads give the screen as it
    /// was before.
    pub fn update_in_progress(&self) -> Option<u64> {
        self.held.is_some().then_some(self.updates_begun)
    }

    pub fn end_update(&mut self) {
        self.held = None;
    }

    fn begin_update(&mut self) {
        if self.held.is_none() {
            let mut lines = vec![Line::default(); self.size.rows];
            for (row, line) in lines.iter_mut().enumerate() {
                self.screen.grid[row].read(self.size.cols, &self.tables, line);
            }
            self.held = Some(Held { lines, cursor: self.cursor() });
            self.updates_begun += 1;
        }
    }

    /// The bytes to send to the child.
    pub fn take_replies(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.replies)
    }

    pub fn take_events(&mut self) -> Events {
        std::mem::take(&mut self.events)
    }

    pub(super) fn is_on_last_row(&self) -> bool {
        self.region.start == 0 && self.cursor.row + 1 == self.region.end
    }

    pub(super) fn take_printer_start(&mut self) -> bool {
        std::mem::take(&mut self.printer_started)
    }

    pub(super) fn trim_history(&mut self) {
        self.history.trim();
    }

    fn reply(&mut self, text: impl AsRef<str>) {
        self.replies.extend_from_slice(text.as_ref().as_bytes());
    }

    #[inline]
    fn set_pen(&mut self, pen: Style) {
        self.reclaim_tables();
        self.pen = pen;
        self.pen_id = self.tables.intern(pen.with_tag(self.tag));
    }

    /// What erasing leaves: nothing but the pen's background.
    #[inline]
    fn blank(&mut self) -> Cell {
        Cell::blank(self.tables.intern(Style { bg: self.pen.bg, ..Style::DEFAULT }))
    }

    /// Two screens hold at most a style and a cluster in each cell, so at least a third of the
    /// entries are garbage by now, and the copy costs a constant for each entry made.
    #[inline]
    fn reclaim_tables(&mut self) {
        if self.tables.entries() > 6 * self.size.cols * self.size.rows + 4096 {
            self.rebuild_tables();
        }
    }

    #[cold]
    fn rebuild_tables(&mut self) {
        let old = std::mem::take(&mut self.tables);
        for row in self.screen.grid.iter_mut().chain(self.hidden_screen.grid.iter_mut()) {
            for cell in row.used_mut() {
                *cell = self.tables.adopt(*cell, &old);
            }
        }
        self.pen_id = self.tables.intern(self.pen.with_tag(self.tag));
    }

    #[cfg(test)]
    pub(super) fn table_entries(&self) -> usize {
        self.tables.entries()
    }
}

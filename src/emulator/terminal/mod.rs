//! The state of the terminal, and what the rest of Keycap may read of it.

mod animations;
mod colors;
mod debugger;
mod dispatch;
mod edit;
mod flood;
mod inline_images;
mod keyboard;
mod kitty_images;
mod motion;
mod notifications;
mod outward;
mod placements;
mod pointer;
mod print;
mod prompt;
mod reading;
mod rectangles;
mod reports;
mod resize;
mod semantic;
mod sgr;
mod skipped;
mod strings;
mod switches;
mod titles;
mod window;

use std::ops::Range;

use colors::AttributeColors;
use cursor_icon::CursorIcon;
use debugger::DebuggerState;
pub use debugger::{DebuggerLine, DebuggerLines, Lead, Marker};
use edit::Protection;
pub use outward::{
    ClipboardQuery, CursorShape, CursorView, DirectoryReport, Events, Notification, Occasion, Progress,
    ShellCommand,
};
use prompt::OpenPrompt;
use reading::Held;
use rustc_hash::FxHashMap;
use semantic::Semantics;
use titles::Titles;

use super::cell::{Cell, StyleId};
use super::charset::Charsets;
use super::grid::Grid;
use super::history::History;
use super::images::Images;
use super::images::kitty::Keys;
use super::row::Row;
use super::tables::CellTables;
use super::tabs::TabStops;
use super::{Attrs, Color, Modes, MouseTracking, Palette, Pixels, RowNumber, Settings, Size, Style, Tag};

/// Of replies that have not been taken.
const MAX_REPLY_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct GridCursor {
    row: usize,
    col: usize,
    /// The last column has been written, and the next character starts a new row.
    wrap_pending: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct SavedCursor {
    cursor: GridCursor,
    pen: Style,
    charsets: Charsets,
    origin: bool,
}

#[derive(Default)]
struct Screen {
    grid: Grid,
    saved: SavedCursor,
    /// The stack of the kitty keyboard protocol's flags.
    key_flags: Vec<u8>,
    pointer_shapes: Vec<CursorIcon>,
}

pub struct Terminal {
    size: Size,
    wanted_size: Option<Size>,
    /// From before a program maximised the window.
    restored_size: Option<Size>,
    pixels: Pixels,
    settings: Settings,
    screen: Screen,
    hidden_screen: Screen,
    on_alternate: bool,
    screen_switches: u64,
    history: History,
    cleared_at: RowNumber,
    tables: CellTables,
    images: Images,
    /// The keys and the data of a kitty image whose last chunk is yet to come.
    kitty_upload: Option<(Keys, Result<Vec<u8>, &'static str>)>,
    /// The arguments and the base64 of an iTerm2 image that comes in parts.
    iterm_upload: Option<(String, Vec<u8>)>,
    cursor: GridCursor,
    pen: Style,
    /// The id of [`Self::printed_style`].
    pen_id: StyleId,
    tag: Tag,
    semantics: Semantics,
    open_prompt: Option<OpenPrompt>,
    draft_notification: Option<notifications::Draft>,
    progress: Option<Progress>,
    debugger: DebuggerState,
    charsets: Charsets,
    /// The rows that scroll.
    region: Range<usize>,
    /// The columns between the side margins.
    margins: Range<usize>,
    tabs: TabStops,
    /// What REP repeats.
    last_printed: Option<char>,
    modes: Modes,
    saved_modes: FxHashMap<u16, bool>,
    /// 1 for a VT100, up to 4 for a VT420.
    level: u8,
    protection: Protection,
    /// Whether attributes change in a rectangle, rather than in all the text between its corners.
    exact_extent: bool,
    /// Whether any row may have a scale, which spares other output from looking.
    has_scaled_rows: bool,
    modify_other_keys: u8,
    /// The level of modifyOtherKeys and the stack of kitty flags, as they were at OSC 133 C.
    keys_before_command: Option<(u8, Vec<u8>)>,
    mouse_tracking: MouseTracking,
    cursor_shape: Option<CursorShape>,
    cursor_blink: Option<bool>,
    held: Option<Held>,
    spare_rows: Vec<Row>,
    updates_begun: u64,
    printer_started: bool,
    palette: Palette,
    default_palette: Palette,
    attribute_colors: AttributeColors,
    titles: Titles,
    replies: Vec<u8>,
    events: Events,
}

impl Terminal {
    pub(super) fn new(size: Size, history_lines: usize, palette: Palette) -> Self {
        let screen = || Screen { grid: Grid::new([], size.rows), ..Screen::default() };
        Self {
            size,
            wanted_size: None,
            restored_size: None,
            pixels: Pixels::default(),
            settings: Settings::default(),
            screen: screen(),
            hidden_screen: screen(),
            on_alternate: false,
            screen_switches: 0,
            history: History::new(size.cols, history_lines),
            cleared_at: RowNumber::MIN,
            tables: CellTables::default(),
            images: Images::default(),
            kitty_upload: None,
            iterm_upload: None,
            cursor: GridCursor::default(),
            pen: Style::DEFAULT,
            pen_id: 0,
            tag: Tag::NONE,
            semantics: Semantics::default(),
            open_prompt: None,
            draft_notification: None,
            progress: None,
            debugger: DebuggerState::default(),
            charsets: Charsets::default(),
            region: 0..size.rows,
            margins: 0..size.cols,
            tabs: TabStops::default(),
            last_printed: None,
            modes: Modes::default(),
            saved_modes: FxHashMap::default(),
            level: 4,
            protection: Protection::Off,
            exact_extent: false,
            has_scaled_rows: false,
            modify_other_keys: 0,
            keys_before_command: None,
            mouse_tracking: MouseTracking::Off,
            cursor_shape: None,
            cursor_blink: None,
            held: None,
            spare_rows: Vec::new(),
            updates_begun: 0,
            printer_started: false,
            default_palette: palette.clone(),
            palette,
            attribute_colors: AttributeColors::default(),
            titles: Titles::default(),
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

    /// How often the screens have changed places, which is a sign that a program has started or ended.
    pub fn screen_switches(&self) -> u64 {
        self.screen_switches
    }

    pub fn configure(&mut self, settings: Settings, history_lines: usize) {
        if std::mem::replace(&mut self.settings, settings).graphemes != settings.graphemes {
            self.modes.set(Modes::GRAPHEMES, settings.graphemes);
        }
        self.history.set_limit(history_lines);
        self.images.shrink_to(settings.image_bytes);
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
        if self.replies.len() < MAX_REPLY_BYTES {
            self.replies.extend_from_slice(text.as_ref().as_bytes());
        }
    }

    #[inline(always)]
    fn set_pen(&mut self, pen: Style) {
        self.reclaim_tables();
        self.pen = pen;
        self.pen_id = self.tables.intern(self.printed_style());
    }

    /// The pen, with what text carries besides. That is kept apart so that neither SGR nor DECRC changes it.
    #[inline]
    fn printed_style(&self) -> Style {
        let mut style = self.pen.with_tag(self.tag);
        style.attrs.set(Attrs::ORDERED, !self.modes.contains(Modes::IMPLICIT_BIDI));
        style
    }

    /// What erasing leaves: nothing but the pen's background.
    #[inline]
    fn blank(&mut self) -> Cell {
        if self.pen.bg == Color::DEFAULT {
            return Cell::EMPTY;
        }
        Cell::blank(self.tables.intern(Style { bg: self.pen.bg, ..Style::DEFAULT }))
    }

    /// Two screens and a held one have at most a style and a cluster in each cell, so at least a quarter
    /// of the entries are garbage by now, and the copy costs a constant for each entry made.
    #[inline]
    fn reclaim_tables(&mut self) {
        if self.tables.entries() > 8 * self.size.cols * self.size.rows + 4096 {
            self.rebuild_tables();
        }
    }

    #[cold]
    fn rebuild_tables(&mut self) {
        let old = std::mem::take(&mut self.tables);
        let held = self.held.iter_mut().flat_map(|held| &mut held.rows);
        for row in self.screen.grid.iter_mut().chain(self.hidden_screen.grid.iter_mut()).chain(held) {
            for cell in row.used_mut() {
                *cell = self.tables.adopt(*cell, &old);
            }
        }
        self.pen_id = self.tables.intern(self.printed_style());
    }

    #[cfg(test)]
    pub(super) fn table_entries(&self) -> usize {
        self.tables.entries()
    }
}

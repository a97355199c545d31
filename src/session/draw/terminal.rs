//! A terminal's rows and cursor as a frame.

use super::contrast::{self, KnownColors};
use super::{UiStyles, reorder};
use crate::config::{self, Config, Scheme};
use crate::emulator::{
    Attrs, Color, ColorKind, CursorShape, Line, LineCell, Modes, Palette, Part, Rgb, RowNumber, Scale, Tag,
    Terminal,
};
use crate::frame::{Cursor, Frame};
use crate::protocol::ClientKind;
use crate::session::text::bidi::{self, LogicalRows};
use crate::session::text::{Point, Viewport};

/// What makes the same terminal look different from one seat to the next.
pub struct DrawSettings<'a> {
    pub config: &'a Config,
    pub client_kind: ClientKind,
    pub styles: UiStyles,
    /// The colours that show where a program has not changed them.
    pub palette: Palette,
    pub known_colors: KnownColors,
    /// Whether right-to-left text is put in reading order.
    pub reorders: bool,
}

impl<'a> DrawSettings<'a> {
    /// The settings of a window in the dark scheme, for drawing with no seat.
    pub fn without_seat(config: &'a Config, palette: Palette) -> Self {
        let styles = UiStyles::new(&config.theme(Scheme::Dark), ClientKind::Window);
        Self {
            config,
            client_kind: ClientKind::Window,
            styles,
            palette,
            known_colors: KnownColors::All,
            reorders: config.unicode.bidi,
        }
    }
}

/// A terminal's screen as a window would show it, with no session around it.
pub fn still_frame(terminal: &mut Terminal, config: &Config) -> Frame {
    let settings = DrawSettings::without_seat(config, terminal.default_palette().clone());
    let mut frame = Frame::default();
    draw_rows(terminal, &mut Viewport::default(), &settings, &mut frame);
    spread_large_rows(&mut frame);
    if settings.reorders && frame.lines.iter().any(bidi::has_rtl) {
        let top = terminal.screen_rows().start;
        reorder::apply(&LogicalRows::read(terminal, top).order(), &mut frame);
    }
    frame
}

/// Replaces all of the frame with what the viewport shows, in logical order. For a tty, the cells of links keep
/// their tags.
pub fn draw_rows(
    terminal: &mut Terminal,
    viewport: &mut Viewport,
    settings: &DrawSettings,
    frame: &mut Frame,
) {
    let top = viewport.top(terminal);
    frame.size = terminal.size();
    frame.palette = terminal.palette_over(&settings.palette);
    if terminal.modes().contains(Modes::REVERSE_VIDEO) {
        std::mem::swap(&mut frame.palette.foreground, &mut frame.palette.background);
    }

    // A program that chooses the cursor's colour cannot choose that of the text under it.
    let under_cursor = frame.palette.cursor_text.unwrap_or(frame.palette.background);
    let is_theirs = frame.palette.cursor != settings.palette.cursor
        || frame.palette.background != settings.palette.background;
    if is_theirs {
        frame.palette.cursor_text = Some(contrast::readable(under_cursor, frame.palette.cursor));
    }

    let attribute_colors = terminal.attribute_colors();
    frame.lines.resize_with(frame.size.rows, Line::default);
    for (row, line) in (top..).zip(&mut frame.lines) {
        terminal.read_row(row, line);
        line.tabs.clear();
        for cell in &mut line.cells {
            cell.style.attrs.remove(Attrs::ORDERED);
            if settings.client_kind == ClientKind::Window || !cell.style.tag().is_link() {
                cell.style = cell.style.with_tag(Tag::NONE);
            }
        }
        for &(attrs, color) in &attribute_colors {
            color_attribute(line, attrs, color);
        }
        if settings.config.colors.bold_is_bright {
            brighten_bold(line);
        }
        if let Some(selection) = viewport.selection() {
            for selected in selection.ranges(row, line) {
                highlight(&mut line.cells[selected], &frame.palette, settings.client_kind);
            }
        }
        let minimum = settings.config.colors.minimum_contrast;
        if minimum > 1.0 {
            contrast::raise_to_minimum(line, &frame.palette, minimum, settings.known_colors);
        }
    }

    let cursor = terminal.cursor();
    let at = Point { row: terminal.screen_rows().start + cursor.row as RowNumber, col: cursor.col };
    frame.cursor = cursor_at(terminal, settings.config, frame, top, at);
}

/// The terminal's kind of cursor at a point, if a frame that starts at the row `top` shows that point.
pub fn cursor_at(
    terminal: &Terminal,
    config: &Config,
    frame: &Frame,
    top: RowNumber,
    at: Point,
) -> Option<Cursor> {
    let row = usize::try_from(at.row - top).ok()?;
    let cols = frame.lines.get(row)?.char_cols(at.col.min(frame.size.cols - 1));
    let configured_shape = match config.cursor.shape {
        config::CursorShape::Block => CursorShape::Block,
        config::CursorShape::Underline => CursorShape::Underline,
        config::CursorShape::Bar => CursorShape::Bar,
    };
    let cursor = terminal.cursor();
    Some(Cursor {
        row,
        cols,
        shape: cursor.shape.unwrap_or(configured_shape),
        blinks: cursor.blink.unwrap_or(config.cursor.blink),
        active: true,
        visible: cursor.visible,
    })
}

/// Gives each character of a double-size row two cells, so that columns are the frame's from here on.
pub fn spread_large_rows(frame: &mut Frame) {
    for (row, line) in frame.lines.iter_mut().enumerate() {
        if line.scale == Scale::Single {
            continue;
        }
        let narrow = line.clone();
        let cols = line.cells.len();
        line.clear(cols);
        line.scale = narrow.scale;
        for (col, &LineCell { ch, style, part }) in narrow.cells.iter().enumerate().take(cols.div_ceil(2)) {
            let ch = if part == Part::WideTail { ' ' } else { ch.max(' ') };
            line.put_cluster(2 * col, ch, narrow.marks_at(col), 2, style);
        }
        if let Some(cursor) = &mut frame.cursor
            && cursor.row == row
        {
            cursor.cols = line.char_cols((2 * cursor.cols.start).min(cols - 1));
        }
    }
}

/// Makes cells look selected. A host reverses them, since no colour of ours is sure to go with its colours.
pub fn highlight(cells: &mut [LineCell], palette: &Palette, client_kind: ClientKind) {
    for run in cells.chunk_by_mut(|left, right| left.style == right.style) {
        let mut style = run[0].style;
        match client_kind {
            ClientKind::Window => contrast::select(&mut style, palette),
            ClientKind::Tty => style.attrs.toggle(Attrs::REVERSE),
        }
        for cell in run {
            cell.style = style;
        }
    }
}

/// A program can give a colour to text that has an attribute and no colour of its own.
fn color_attribute(line: &mut Line, attrs: Attrs, color: Rgb) {
    for cell in &mut line.cells {
        if cell.style.fg == Color::DEFAULT && cell.style.attrs.intersects(attrs) {
            cell.style.fg = Color::rgb(color);
        }
    }
}

/// Programs such as htop count on this: bold black is their grey.
fn brighten_bold(line: &mut Line) {
    for cell in &mut line.cells {
        if cell.style.attrs.contains(Attrs::BOLD)
            && let ColorKind::Indexed(index @ 0..8) = cell.style.fg.kind()
        {
            cell.style.fg = Color::indexed(index + 8);
        }
    }
}

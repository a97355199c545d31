//! A terminal's rows and cursor as a frame.

use super::UiStyles;
use crate::config::{self, Config, Scheme};
use crate::emulator::{
    Attrs, Color, ColorKind, CursorShape, Line, LineCell, Modes, Palette, Part, Rgb, RowNumber, Scale, Style,
    Tag, Terminal,
};
use crate::frame::{Cursor, Frame};
use crate::protocol::ClientKind;
use crate::session::text::{Point, Viewport};

/// What makes the same terminal look different from one seat to the next.
pub struct DrawSettings<'a> {
    pub config: &'a Config,
    pub client_kind: ClientKind,
    pub styles: UiStyles,
    /// The colours that show where a program has not changed them.
    pub palette: Palette,
}

impl<'a> DrawSettings<'a> {
    /// The settings of a window in the dark scheme, for drawing with no seat.
    pub fn without_seat(config: &'a Config, palette: Palette) -> Self {
        let styles = UiStyles::new(&config.theme(Scheme::Dark), ClientKind::Window);
        Self { config, client_kind: ClientKind::Window, styles, palette }
    }
}

/// A terminal's screen as a window would show it, with no session around it.
pub fn still_frame(terminal: &mut Terminal, config: &Config) -> Frame {
    let settings = DrawSettings::without_seat(config, terminal.default_palette().clone());
    let mut frame = Frame::default();
    draw_rows(terminal, &mut Viewport::default(), &settings, &mut frame);
    spread_large_rows(&mut frame);
    frame
}

/// Replaces all of the frame with what the viewport shows.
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

    let attribute_colors = terminal.attribute_colors();
    frame.lines.resize_with(frame.size.rows, Line::default);
    for (row, line) in (top..).zip(&mut frame.lines) {
        terminal.read_row(row, line);
        for cell in &mut line.cells {
            cell.style = cell.style.with_tag(Tag::NONE);
        }
        for &(attrs, color) in &attribute_colors {
            color_attribute(line, attrs, color);
        }
        if settings.config.colors.bold_is_bright {
            brighten_bold(line);
        }
        if let Some(selection) = viewport.selection() {
            let selected = selection.cols(row, line);
            for cell in &mut line.cells[selected] {
                highlight(&mut cell.style, &settings.styles);
            }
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

/// Draws a scroll bar in the last column while scrolled back. It colours the text there, and hides none.
pub fn draw_indicator(terminal: &mut Terminal, top: RowNumber, frame: &mut Frame, style: Style) {
    let rows_back = terminal.screen_rows().start - top;
    if rows_back <= 0 {
        return;
    }
    let rows_back = rows_back as usize;
    let rows = frame.lines.len();
    let history = terminal.history_rows().max(rows_back);
    let length = (rows * rows / (history + rows)).max(1);
    let start = ((history - rows_back) * (rows - length) + history / 2) / history;
    for line in &mut frame.lines[start..start + length] {
        let cols = line.char_cols(line.cells.len() - 1);
        for cell in &mut line.cells[cols] {
            cell.style = style;
        }
    }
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

/// Makes a cell look selected.
pub fn highlight(style: &mut Style, styles: &UiStyles) {
    let Some(selection) = styles.selection else {
        style.attrs.toggle(Attrs::REVERSE);
        return;
    };
    // Text that had its own background was coloured to be read on that background.
    if style.attrs.contains(Attrs::REVERSE) || style.bg != Color::DEFAULT {
        style.fg = Color::DEFAULT;
    }
    style.attrs.remove(Attrs::REVERSE);
    style.bg = Color::rgb(selection);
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

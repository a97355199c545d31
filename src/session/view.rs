//! Which part of a terminal's output is shown, and what is selected in it.

use super::overlay::Theme;
use super::point::Point;
use super::selection::Selection;
use crate::config::{self, Config};
use crate::emulator::{
    Attrs, Color, ColorKind, CursorShape, Line, LineCell, Modes, Part, RowNumber, Scale, Style, Tag, Terminal,
};
use crate::frame::{Cursor, Frame};

#[derive(Default)]
pub struct View {
    /// The top row while scrolled back. It stays put as more output comes.
    pub scrolled_to: Option<RowNumber>,
    pub selection: Option<Selection>,
    /// How many of the last rows the mode line hides.
    pub covered: usize,
    /// How many rows the view goes past the screen when it is not scrolled back.
    overhang: RowNumber,
    /// Whether it stays put under output even at the bottom.
    pinned: bool,
}

impl View {
    pub fn fit(&mut self, terminal: &mut Terminal, covered: usize, overhang: RowNumber, pinned: bool) {
        let top = self.top(terminal);
        let was_pinned = std::mem::replace(&mut self.pinned, pinned);
        (self.covered, self.overhang) = (covered, overhang);
        if pinned && !was_pinned {
            // The mode line must not hide the row that the cursor is on.
            let cursor =
                Point::at_cursor(terminal).row + 1 + covered as RowNumber - terminal.size().rows as RowNumber;
            self.scrolled_to = self.scrolled_to.or(Some(top.max(cursor)));
        }
    }

    pub fn top(&mut self, terminal: &mut Terminal) -> RowNumber {
        let (screen_top, on_alternate) = (terminal.screen_rows().start, terminal.on_alternate_screen());
        let bottom = screen_top + self.overhang;
        let reached =
            self.scrolled_to.map(|row| if on_alternate { row.max(screen_top) } else { terminal.reach(row) });
        self.scrolled_to =
            reached.map(|row| row.min(bottom)).filter(|&row| self.pinned || row < bottom && !on_alternate);
        self.scrolled_to.unwrap_or(bottom)
    }

    /// Positive is towards the newest output.
    pub fn scroll(&mut self, terminal: &mut Terminal, rows: RowNumber) {
        self.scrolled_to = Some(self.top(terminal).saturating_add(rows));
        self.top(terminal);
    }

    pub fn draw(&mut self, terminal: &mut Terminal, config: &Config, theme: &Theme, frame: &mut Frame) {
        let top = self.top(terminal);
        frame.size = terminal.size();
        frame.palette.clone_from(terminal.palette());
        if terminal.modes().contains(Modes::REVERSE_VIDEO) {
            std::mem::swap(&mut frame.palette.foreground, &mut frame.palette.background);
        }
        let attribute_colors = terminal.attribute_colors();
        frame.lines.resize_with(frame.size.rows, Line::default);
        for (row, line) in (top..).zip(&mut frame.lines) {
            terminal.read_row(row, line);
            line.cells.iter_mut().for_each(|cell| cell.style = cell.style.with_tag(Tag::NONE));
            for &(attr, color) in &attribute_colors {
                let plain = line.cells.iter_mut().filter(|cell| cell.style.fg == Color::DEFAULT);
                plain
                    .filter(|cell| cell.style.attrs.intersects(attr))
                    .for_each(|cell| cell.style.fg = Color::rgb(color));
            }
            if config.colors.bold_is_bright {
                brighten_bold(line);
            }
            let selected = self.selection.as_ref().map_or(0..0, |selection| selection.cols(row, line));
            line.cells[selected].iter_mut().for_each(|cell| highlight(&mut cell.style, theme));
        }

        let at = terminal.cursor();
        frame.cursor =
            cursor(terminal, config, frame, terminal.screen_rows().start - top + at.row as RowNumber, at.col);
    }
}

/// A bar in the last column, for a view that starts at `top`. It colours the text there, and hides none.
pub fn draw_indicator(terminal: &mut Terminal, top: RowNumber, frame: &mut Frame, style: Style) {
    let (rows, back) = (frame.lines.len(), terminal.screen_rows().start - top);
    if back <= 0 {
        return;
    }
    let total = terminal.history_rows().max(back as usize);
    let length = (rows * rows / (total + rows)).max(1);
    let start = ((total - back as usize) * (rows - length) + total / 2) / total;
    for line in &mut frame.lines[start..start + length] {
        let cols = line.char_cols(line.cells.len() - 1);
        line.cells[cols].iter_mut().for_each(|cell| cell.style = style);
    }
}

/// The terminal's kind of cursor at a place in the frame, if the frame has that place.
pub fn cursor(
    terminal: &Terminal,
    config: &Config,
    frame: &Frame,
    row: RowNumber,
    col: usize,
) -> Option<Cursor> {
    let (cursor, row) = (terminal.cursor(), usize::try_from(row).ok()?);
    Some(Cursor {
        row,
        cols: frame.lines.get(row)?.char_cols(col.min(frame.size.cols - 1)),
        shape: cursor.shape.unwrap_or(match config.cursor.shape {
            config::CursorShape::Block => CursorShape::Block,
            config::CursorShape::Underline => CursorShape::Underline,
            config::CursorShape::Bar => CursorShape::Bar,
        }),
        blinks: cursor.blink.unwrap_or(config.cursor.blink),
        active: true,
        visible: cursor.visible,
    })
}

/// Gives each character of a row of large ones two cells, so that columns are the frame's from here on.
pub fn spread_large_rows(frame: &mut Frame) {
    for (row, line) in frame.lines.iter_mut().enumerate().filter(|(_, line)| line.scale != Scale::Single) {
        let (narrow, cols) = (line.clone(), line.cells.len());
        line.clear(cols);
        line.scale = narrow.scale;
        for (col, &LineCell { ch, style, part }) in narrow.cells.iter().enumerate().take(cols.div_ceil(2)) {
            let ch = if part == Part::WideTail { ' ' } else { ch.max(' ') };
            line.put_cluster(2 * col, ch, narrow.marks_at(col), 2, style);
        }
        if let Some(cursor) = frame.cursor.as_mut().filter(|cursor| cursor.row == row) {
            cursor.cols = line.char_cols((2 * cursor.cols.start).min(cols - 1));
        }
    }
}

fn highlight(style: &mut Style, theme: &Theme) {
    let Some(selection) = theme.selection else { return style.attrs.toggle(Attrs::REVERSE) };
    // Text that had its own background was coloured to be read on that.
    if style.attrs.contains(Attrs::REVERSE) || style.bg != Color::DEFAULT {
        style.fg = Color::DEFAULT;
    }
    style.attrs.remove(Attrs::REVERSE);
    style.bg = Color::rgb(selection);
}

/// Programs such as htop count on this: bold black is their grey.
fn brighten_bold(line: &mut Line) {
    for cell in line.cells.iter_mut().filter(|cell| cell.style.attrs.contains(Attrs::BOLD)) {
        if let ColorKind::Indexed(index @ 0..8) = cell.style.fg.kind() {
            cell.style.fg = Color::indexed(index + 8);
        }
    }
}

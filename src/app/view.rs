//! Which part of a terminal's output is shown, and what is selected in it.

use super::selection::Selection;
use super::{Cursor, Frame, Surface};
use crate::config::{self, Config};
use crate::emulator::{Attrs, Color, ColorKind, CursorShape, Line, Modes, RowNumber, Style, Terminal};

#[derive(Default)]
pub struct View {
    /// The top row while scrolled back. It stays put as more output comes.
    pub scrolled_to: Option<RowNumber>,
    pub selection: Option<Selection>,
}

impl View {
    pub fn top(&mut self, terminal: &mut Terminal) -> RowNumber {
        let screen_top = terminal.screen_rows().start;
        let reached = self.scrolled_to.map(|row| terminal.reach(row));
        self.scrolled_to = reached.filter(|&row| row < screen_top && !terminal.on_alternate_screen());
        self.scrolled_to.unwrap_or(screen_top)
    }

    /// Positive is towards the newest output.
    pub fn scroll(&mut self, terminal: &mut Terminal, rows: RowNumber) {
        self.scrolled_to = Some(self.top(terminal).saturating_add(rows));
        self.top(terminal);
    }

    pub fn draw(&mut self, terminal: &mut Terminal, config: &Config, surface: Surface, frame: &mut Frame) {
        let top = self.top(terminal);
        frame.size = terminal.size();
        frame.palette.clone_from(terminal.palette());
        if terminal.modes().contains(Modes::REVERSE_VIDEO) {
            std::mem::swap(&mut frame.palette.foreground, &mut frame.palette.background);
        }
        frame.lines.resize_with(frame.size.rows, Line::default);
        for (row, line) in (top..).zip(&mut frame.lines) {
            terminal.read_row(row, line);
            if config.colors.bold_is_bright {
                brighten_bold(line);
            }
            let selected = self.selection.as_ref().map_or(0..0, |selection| selection.cols(row, line));
            line.cells[selected].iter_mut().for_each(|cell| highlight(&mut cell.style, config, surface));
        }

        let cursor = terminal.cursor();
        let row = (terminal.screen_rows().start - top) as usize + cursor.row;
        frame.cursor = frame.lines.get(row).map(|line| Cursor {
            row,
            cols: line.char_cols(cursor.col),
            shape: cursor.shape.unwrap_or(match config.cursor.shape {
                config::CursorShape::Block => CursorShape::Block,
                config::CursorShape::Underline => CursorShape::Underline,
                config::CursorShape::Bar => CursorShape::Bar,
            }),
            blinks: cursor.blink.unwrap_or(config.cursor.blink),
            active: true,
            visible: cursor.visible,
        });
    }
}

fn highlight(style: &mut Style, config: &Config, surface: Surface) {
    // No colour of ours is sure to go with a host's.
    if surface == Surface::Host {
        return style.attrs.toggle(Attrs::REVERSE);
    }
    // Text that had its own background was coloured to be read on that.
    if style.attrs.contains(Attrs::REVERSE) || style.bg != Color::DEFAULT {
        style.fg = Color::DEFAULT;
    }
    style.attrs.remove(Attrs::REVERSE);
    style.bg = Color::rgb(config.colors.selection);
}

/// Programs such as htop count on this: bold black is their grey.
fn brighten_bold(line: &mut Line) {
    for cell in line.cells.iter_mut().filter(|cell| cell.style.attrs.contains(Attrs::BOLD)) {
        if let ColorKind::Indexed(index @ 0..8) = cell.style.fg.kind() {
            cell.style.fg = Color::indexed(index + 8);
        }
    }
}

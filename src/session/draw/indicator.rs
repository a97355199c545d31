//! The scroll bar in a terminal's last column.

use std::ops::Range;

use crate::emulator::{RowNumber, Style, Terminal};
use crate::frame::Frame;
use crate::session::text::Point;
use crate::session::text::bidi::ScreenOrder;

/// Where the bar's thumb is for one scroll position.
pub struct Indicator {
    rows: usize,
    history: usize,
    pub thumb: Range<usize>,
}

impl Indicator {
    /// There is one only while `top` is in the history.
    pub fn at(terminal: &Terminal, top: RowNumber) -> Option<Self> {
        let rows_back = usize::try_from(terminal.screen_rows().start - top).ok().filter(|&rows| rows > 0)?;
        let rows = terminal.size().rows;
        let history = terminal.history_rows().max(rows_back);
        let length = (rows * rows / (history + rows)).max(1);
        let start = ((history - rows_back) * (rows - length) + history / 2) / history;
        Some(Self { rows, history, thumb: start..start + length })
    }

    /// How many rows of history one row of the bar stands for.
    pub fn scale(&self) -> f64 {
        self.history as f64 / (self.rows - self.thumb.len()).max(1) as f64
    }

    /// It colours the text that `order` will put in its column, and hides none.
    pub fn draw(&self, frame: &mut Frame, order: &ScreenOrder, style: Style) {
        for (index, line) in self.thumb.clone().zip(&mut frame.lines[self.thumb.clone()]) {
            let last = Point { row: order.top() + index as RowNumber, col: line.cells.len() - 1 };
            let cols = line.char_cols(order.logical(last).col);
            for cell in &mut line.cells[cols] {
                cell.style = style;
            }
        }
    }
}

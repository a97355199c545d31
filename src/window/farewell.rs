//! What a window shows when its session is gone. Launched from a desktop, it has no other place to say why.

use std::time::Duration;

use crate::emulator::{Attrs, Style, char_width};
use crate::frame::{Composite, Frame};

/// How long the window stays.
pub const DURATION: Duration = Duration::from_secs(3);

const STYLE: Style = Style { attrs: Attrs::REVERSE, ..Style::DEFAULT };

/// The `last` frame with `problem` over its first rows.
pub fn frame(last: &Composite, problem: &str) -> Composite {
    let Some(first) = last.regions.first() else { return last.clone() };
    let mut frame = Frame { cursor: None, ..last.clone().flatten(&first.frame.palette) };
    let message = format!("keycap: {problem}");
    let mut chars = message.chars().filter(|ch| !ch.is_control()).peekable();
    for line in &mut frame.lines {
        if chars.peek().is_none() {
            break;
        }
        let cols = last.size.cols;
        line.clear(cols);
        for cell in &mut line.cells {
            cell.style = STYLE;
        }
        let mut col = 0;
        while let Some(ch) = chars.next_if(|&ch| col + char_width(ch) <= cols) {
            col = line.put(col, ch, STYLE);
        }
    }
    frame.into()
}

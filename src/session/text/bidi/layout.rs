//! What a program's layout keeps in place: the lines between its windows, its images, and the windows that it
//! has filled from the right.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{fix, is_blank, is_fixed};
use crate::emulator::{Attrs, Line, LineCell};

/// Line numbers and signs leave a margin of up to this many columns.
const MAX_GUTTER: usize = 8;

/// Marks the cells that text is never moved across, so that windows and a table's columns do not swap.
pub fn fix_separators(lines: &mut [Line]) {
    for row in 0..lines.len() {
        for col in 0..lines[row].cells.len() {
            if is_separator(lines, row, col) {
                fix(&mut lines[row], col..col + 1);
            }
        }
    }
}

fn is_separator(lines: &[Line], row: usize, col: usize) -> bool {
    let has_bar = |row: usize| lines.get(row)?.cells.get(col).filter(|cell| cell.ch == '|');
    let line = &lines[row];
    match line.cells[col].ch {
        // These are box drawing, and the paragraph separator.
        '\u{2500}'..='\u{257f}' | '\u{2029}' => true,
        // A bar by itself may be a shell's pipe.
        '|' => row.checked_sub(1).and_then(has_bar).or(has_bar(row + 1)).is_some(),
        // An image that lies behind the text is no obstacle to it.
        _ => line.tiles_at(col).iter().any(|(_, tile)| tile.picture.z >= 0),
    }
}

/// How many rows keep to each side.
#[derive(Clone, Copy, Default)]
struct Alignment {
    left: usize,
    right: usize,
}

impl Alignment {
    /// A row counts only if it is near one side and far from the other. A full row tells nothing.
    fn count(&mut self, cells: &[LineCell]) {
        let left = cells.iter().take_while(|cell| is_blank(cell)).count();
        let right = cells.iter().rev().take_while(|cell| is_blank(cell)).count();
        let is_far = |margin: usize| margin > MAX_GUTTER.max(cells.len() / 4);
        self.left += usize::from(left <= MAX_GUTTER && is_far(right));
        self.right += usize::from(right <= MAX_GUTTER && is_far(left));
    }

    /// Returns `None` where there is too little to go by.
    fn is_from_right(self) -> Option<bool> {
        if self.left > self.right {
            Some(false)
        } else if self.right > self.left.max(1) {
            Some(true)
        } else {
            None
        }
    }
}

/// Marks the windows whose rows mostly keep to the right. vim with `rightleft` fills a window so, in visual
/// order, and gives no other sign. Call [`fix_separators`] first, since those set the windows apart.
pub fn fix_mirrored_windows(lines: &mut [Line]) {
    let mut screen = Alignment::default();
    let mut windows: Vec<Alignment> = Vec::new();
    let mut strips = Vec::new();
    let mut above: BTreeMap<(usize, usize), usize> = BTreeMap::new();
    // The last row is for commands and a ruler, which are not mirrored.
    let rows = lines.len().saturating_sub(1);
    for (row, line) in lines[..rows].iter().enumerate() {
        screen.count(&line.cells);
        let mut here = BTreeMap::new();
        for cols in between_separators(line).filter(|cols| !is_status_line(&line.cells[cols.clone()])) {
            let window = above.get(&(cols.start, cols.end)).copied().unwrap_or(windows.len());
            if window == windows.len() {
                windows.push(Alignment::default());
            }
            windows[window].count(&line.cells[cols.clone()]);
            here.insert((cols.start, cols.end), window);
            strips.push((row, cols, window));
        }
        above = here;
    }
    for (row, cols, window) in strips {
        if windows[window].is_from_right().or(screen.is_from_right()) == Some(true) {
            fix(&mut lines[row], cols);
        }
    }
}

fn between_separators(line: &Line) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    line.cells.split(is_fixed).filter_map(move |cells| {
        let cols = start..start + cells.len();
        start = cols.end + 1;
        Some(cols).filter(|cols| !cols.is_empty())
    })
}

/// A status line ends the window above it, and is in logical order itself.
fn is_status_line(cells: &[LineCell]) -> bool {
    cells.len() > MAX_GUTTER && cells.iter().all(|cell| cell.style.attrs.contains(Attrs::REVERSE))
}

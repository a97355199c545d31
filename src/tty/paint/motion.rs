//! The cheapest way to move the host's cursor.

use super::Painter;
use super::output::HostOutput;
use crate::emulator::Style;

/// Further than this, writing the text again never beats an escape.
const MAX_REWRITE: usize = 12;

/// Bytes that move the cursor, and the column from which the text is then written again up to the goal.
pub struct Route {
    bytes: Vec<u8>,
    rewrite_from: usize,
}

impl Route {
    /// The bytes of a route to the first column, where no text is written again.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// The number of bytes in all, for a route to `col`.
    fn cost(&self, col: usize) -> usize {
        self.bytes.len() + col - self.rewrite_from
    }
}

impl HostOutput {
    fn vertical(&self, from: usize, to: usize) -> Option<Vec<u8>> {
        let (single, multiple) = if to < from { ("cuu1", "cuu") } else { ("cud1", "cud") };
        shortest([
            self.repeated(single, multiple, from.abs_diff(to), 1),
            self.description.expand("vpa", &[to]),
        ])
    }

    fn horizontal(&self, from: usize, to: usize) -> Option<Vec<u8>> {
        let (single, multiple) = if to < from { ("cub1", "cub") } else { ("cuf1", "cuf") };
        // Some entries move right with a space, which is no move over text.
        let single = if self.description.string(single) == Some(b" ") { "" } else { single };
        shortest([
            self.repeated(single, multiple, from.abs_diff(to), 1),
            self.description.expand("hpa", &[to]),
        ])
    }
}

fn shortest<const N: usize>(choices: [Option<Vec<u8>>; N]) -> Option<Vec<u8>> {
    choices.into_iter().flatten().min_by_key(Vec::len)
}

impl Painter {
    /// The cheapest route to a cell. `from` is the cursor's row and column, if they are certain.
    pub(super) fn route(&self, from: Option<(usize, usize)>, row: usize, col: usize) -> Option<Route> {
        let output = &self.output;
        let line = &self.shown.lines[row];
        let mut routes = Vec::new();
        if let Some(bytes) = output.description.expand("cup", &[row, col]) {
            routes.push(Route { bytes, rewrite_from: col });
        }
        let has_absolute = !routes.is_empty();

        // A relative move starts from where the cursor is, from the start of its row, or from the corner.
        let cap = |name| output.description.expand(name, &[]);
        let starts = [
            from.map(|from| (Vec::new(), from)),
            from.zip(cap("cr")).map(|((row, _), bytes)| (bytes, (row, 0))),
            cap("home").map(|bytes| (bytes, (0, 0))),
        ];
        for (to_start, (from_row, from_col)) in starts.into_iter().flatten() {
            let Some(vertical) = output.vertical(from_row, row) else { continue };
            let to_row = [to_start, vertical].concat();
            let horizontal = output.horizontal(from_col, col);
            let is_cheap =
                || col - from_col <= MAX_REWRITE && (from_col..col).all(|col| output.can_rewrite(line, col));
            let is_only_way = horizontal.is_none() && !has_absolute;
            if from_col < col && (is_only_way || is_cheap()) && line.char_cols(from_col).start == from_col {
                routes.push(Route { bytes: to_row.clone(), rewrite_from: from_col });
            }
            if let Some(horizontal) = horizontal {
                routes.push(Route { bytes: [to_row, horizontal].concat(), rewrite_from: col });
            }
        }
        routes.into_iter().min_by_key(|route| route.cost(col))
    }

    /// The bytes for a move over plain ASCII. The painter does not count the move as made.
    pub fn route_bytes(&self, from: (usize, usize), row: usize, col: usize) -> Vec<u8> {
        let Some(line) = self.shown.lines.get(row).filter(|line| col < line.cells.len()) else {
            return Vec::new();
        };
        let Some(Route { mut bytes, rewrite_from }) = self.route(Some(from), row, col) else {
            return Vec::new();
        };
        bytes.extend(line.cells[rewrite_from..col].iter().map(|cell| cell.ch as u8));
        bytes
    }

    pub(super) fn move_to(&mut self, row: usize, col: usize) {
        if self.output.cursor == Some((row, col)) {
            return;
        }
        if !self.output.description.flag("mir") {
            self.output.set_inserting(false);
        }
        if !self.output.description.flag("msgr") && self.output.pen.is_none_or(|pen| !pen.attrs.is_empty()) {
            self.output.set_pen(Style::DEFAULT);
        }
        let Some(Route { bytes, mut rewrite_from }) = self.route(self.output.cursor, row, col) else {
            return;
        };
        self.output.push(&bytes);
        self.output.cursor = Some((row, rewrite_from));
        while rewrite_from < col {
            rewrite_from = self.output.put(&self.shown.lines[row], rewrite_from);
        }
    }
}

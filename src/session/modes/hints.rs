//! Labels on what can be opened, to choose one with the keyboard.

use std::ops::Range;

use crate::emulator::{RowNumber, Style, Terminal};
use crate::frame::Frame;
use crate::session::draw::cells;
use crate::session::text::bidi::ScreenOrder;
use crate::session::text::{LogicalLine, Point, Target, targets};

const LETTERS: &[u8] = b"asdfghjklqwertyuiopzxcvbnm";

/// The labelled targets on the screen, and the part of a label that has been typed.
pub struct Hints {
    /// The newest output comes first, so that it gets the easiest labels.
    hints: Vec<Hint>,
    typed: String,
}

struct Hint {
    label: String,
    points: Range<Point>,
    target: Target,
}

impl Hints {
    /// Returns `None` if the rows have no target that is `wanted`.
    pub fn new(
        terminal: &mut Terminal,
        rows: Range<RowNumber>,
        is_file: targets::FileTest,
        wanted: impl Fn(&Target) -> bool,
    ) -> Option<Self> {
        let lines = LogicalLine::covering(terminal, rows.clone());
        let mut found: Vec<_> =
            lines.iter().flat_map(|line| targets::find(terminal, line, is_file)).collect();
        found.retain(|(points, target)| rows.contains(&points.start.row) && wanted(target));
        found.sort_by_key(|(points, _)| std::cmp::Reverse(points.start));
        found.dedup_by_key(|(points, _)| points.start);
        if found.is_empty() {
            return None;
        }

        let length = (1..).find(|&length| LETTERS.len().pow(length) >= found.len())?;
        let mut hints = Vec::new();
        for (index, (points, target)) in found.into_iter().enumerate() {
            hints.push(Hint { label: label(index, length), points, target });
        }
        Some(Self { hints, typed: String::new() })
    }

    /// Returns the target once its label is whole. A letter that fits no label is ignored.
    pub fn type_char(&mut self, ch: char) -> Option<Target> {
        let typed = format!("{}{}", self.typed, ch.to_ascii_lowercase());
        let hint = self.hints.iter().find(|hint| hint.label.starts_with(&typed))?;
        self.typed = typed;
        (hint.label == self.typed).then(|| hint.target.clone())
    }

    /// The labels that can still be typed, each with the cells of its target.
    pub fn labels(&self) -> Vec<(&str, Range<Point>)> {
        let possible = self.hints.iter().filter(|hint| hint.label.starts_with(&self.typed));
        possible.map(|hint| (hint.label.as_str(), hint.points.clone())).collect()
    }

    /// The frame is yet to be put in `order`.
    pub fn draw(&self, frame: &mut Frame, order: &ScreenOrder, label_style: Style) {
        let top = order.top();
        let cols = frame.size.cols;
        for Hint { label, points, .. } in &self.hints {
            let Some(untyped) = label.strip_prefix(&self.typed) else { continue };
            cells::underline(frame, top, points);
            if let Some(line) = cells::line_at(frame, top, points.start.row) {
                let start = points.start.col.min(cols.saturating_sub(label.len()));
                // The letters have to read from the left, wherever their cells end up.
                let mut places: Vec<usize> = (start..start + untyped.len()).collect();
                places.sort_by_key(|&col| order.visual(Point { col, ..points.start }));
                for (col, letter) in places.into_iter().zip(untyped.chars()) {
                    line.put(col, letter, label_style);
                }
            }
        }
    }
}

/// Writes `index` with [`LETTERS`] as the digits.
fn label(index: usize, length: u32) -> String {
    let digit = |place| LETTERS[index / LETTERS.len().pow(place) % LETTERS.len()];
    (0..length).rev().map(digit).map(char::from).collect()
}

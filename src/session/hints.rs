//! Labels on what can be opened, to choose one with the keyboard.

use std::ops::Range;

use super::overlay;
use super::paragraph::{self, Paragraph};
use super::point::Point;
use super::targets::{self, Target};
use crate::emulator::{Attrs, RowNumber, Style, Terminal};
use crate::frame::Frame;

const LETTERS: &[u8] = b"asdfghjklqwertyuiopzxcvbnm";

pub struct Hints {
    /// The newest output first, so that it gets the easiest labels.
    labelled: Vec<(String, Range<Point>, Target)>,
    typed: String,
}

impl Hints {
    /// `None` if the rows have nothing that is `wanted`.
    pub fn new(
        terminal: &mut Terminal,
        rows: Range<RowNumber>,
        wanted: impl Fn(&Target) -> bool,
    ) -> Option<Self> {
        let paragraphs = Paragraph::covering(terminal, rows.clone());
        let mut found: Vec<_> =
            paragraphs.iter().flat_map(|paragraph| targets::find(terminal, paragraph)).collect();
        found.retain(|(points, target)| rows.contains(&points.start.row) && wanted(target));
        found.sort_by_key(|(points, _)| std::cmp::Reverse(points.start));
        found.dedup_by_key(|(points, _)| points.start);
        let length = (1..).find(|&length| LETTERS.len().pow(length) >= found.len())?;
        let label = |index: usize| {
            (0..length)
                .rev()
                .map(|place| char::from(LETTERS[index / LETTERS.len().pow(place) % LETTERS.len()]))
                .collect()
        };
        let labelled: Vec<_> = found
            .into_iter()
            .enumerate()
            .map(|(index, (points, target))| (label(index), points, target))
            .collect();
        (!labelled.is_empty()).then_some(Self { labelled, typed: String::new() })
    }

    /// Returns the target once its label is whole. A letter that fits no label is left out.
    pub fn type_char(&mut self, ch: char) -> Option<Target> {
        let typed = format!("{}{}", self.typed, ch.to_ascii_lowercase());
        let (label, _, target) = self.labelled.iter().find(|(label, ..)| label.starts_with(&typed))?;
        self.typed = typed;
        (*label == self.typed).then(|| target.clone())
    }

    pub fn draw(&self, frame: &mut Frame, top: RowNumber, style: Style) {
        for (label, points, _) in self.labelled.iter().filter(|(label, ..)| label.starts_with(&self.typed)) {
            paragraph::restyle(&mut frame.lines, top, points, |style| {
                style.attrs = (style.attrs - Attrs::ANY_UNDERLINE) | Attrs::UNDERLINE
            });
            if let Some(line) =
                usize::try_from(points.start.row - top).ok().and_then(|row| frame.lines.get_mut(row))
            {
                let start = points.start.col.min(frame.size.cols.saturating_sub(label.len()));
                overlay::put(line, start..frame.size.cols, &label[self.typed.len()..], style);
            }
        }
    }
}

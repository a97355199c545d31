//! The source view as cells.

use super::file::{SourceFile, Spans};
use super::{Source, SourceView};
use crate::emulator::{Attrs, Color, Line, Size, Style, char_width};
use crate::session::overlay::{self, Theme};

/// Colours are made for this many lines past the view, so that a step seldom waits for them.
const COLOR_AHEAD: usize = 100;
/// How far a long line can be followed to the right.
const MAX_LEFT: usize = 1 << 14;
const NUMBERS: Style = Style { attrs: Attrs::DIM, ..Style::DEFAULT };

impl Source {
    /// The heading, and the rows of text.
    pub fn draw(
        &mut self,
        cols: usize,
        rows: usize,
        tab_width: usize,
        theme: &Theme,
    ) -> Option<(Line, Vec<Line>)> {
        let view = self.view.as_mut()?;
        let (mut note, mut name) = ("", view.location.to_string());
        let mut lines = match view.content.clone() {
            None => Vec::new(),
            Some(Err(why)) => overlay::wrap(&format!("Cannot show {name}: {why}"), cols, Style::DEFAULT),
            Some(Ok(file)) => {
                view.settle(&file, Size::new(cols, rows), tab_width);
                if file.colors.lock().len() < file.line_count().min(view.top + rows) {
                    self.loader.color(&file, file.line_count().min(view.top + rows + COLOR_AHEAD));
                }
                note = if view.location.line > file.line_count() { " is past the end" } else { "" };
                name = super::Location { names: vec![file.path.clone()], ..view.location }.to_string();
                let colors = file.colors.lock();
                (view.top..view.top + rows)
                    .filter_map(|index| view.row(&file, index, colors.get(index), cols, tab_width, theme))
                    .collect()
            }
        };
        lines.resize(rows, overlay::row("", cols, Style::DEFAULT));
        Some((
            overlay::row(
                &format!(" {}", overlay::tail(&(name + note), cols.saturating_sub(2))),
                cols,
                theme.heading,
            ),
            lines,
        ))
    }
}

fn gutter_width(file: &SourceFile) -> usize {
    file.line_count().max(100).ilog10() as usize + 5
}

/// Each character as it is shown, with its offset in the line and its column.
fn cells(line: &str, tab_width: usize) -> impl Iterator<Item = (usize, usize, char)> {
    let mut col = 0;
    line.char_indices().map(move |(offset, ch)| {
        let (shown, width) = match overlay::inert(ch) {
            _ if ch == '\t' => (' ', tab_width - col % tab_width),
            // A form feed is the page break of GNU sources.
            _ if ch == '\x0c' => (' ', 0),
            shown => (shown, char_width(shown)),
        };
        col += width;
        (offset, col - width, shown)
    })
}

impl SourceView {
    /// The view moves only if the location is out of it.
    fn settle(&mut self, file: &SourceFile, size: Size, tab_width: usize) {
        let (index, width) =
            (self.location.line.saturating_sub(1), size.cols.saturating_sub(gutter_width(file)));
        if std::mem::take(&mut self.has_moved) {
            if !(self.top..self.top.saturating_add(size.rows)).contains(&index) {
                self.top = index.saturating_sub(size.rows / 2);
            }
            let target = self
                .location
                .col
                .zip(file.line(index))
                .and_then(|(col, line)| cells(line, tab_width).nth(col.saturating_sub(1)));
            self.left = target.filter(|&(_, col, _)| col >= width).map_or(0, |(_, col, _)| col - width / 2);
        }
        self.top = self.top.min(file.line_count().saturating_sub(size.rows));
    }

    fn row(
        &self,
        file: &SourceFile,
        index: usize,
        spans: Option<&Spans>,
        cols: usize,
        tab_width: usize,
        theme: &Theme,
    ) -> Option<Line> {
        let (text, gutter, is_current) =
            (file.line(index)?, gutter_width(file), index + 1 == self.location.line);
        let base = if is_current { theme.current_line } else { Style::DEFAULT };
        let mut line = overlay::row("", cols, base);
        let number =
            format!("{:2} {:>digits$}", if is_current { "=>" } else { "" }, index + 1, digits = gutter - 4);
        overlay::put(&mut line, 0..cols, &number, if is_current { theme.mark } else { NUMBERS });
        // Marks take no room, so a line of nothing else would never reach the edge.
        let most = 4 * (self.left.min(MAX_LEFT) + cols);
        let spans = spans.map_or(&[][..], Vec::as_slice);
        for (nth, (offset, col, ch)) in
            cells(text, tab_width).take(most).enumerate().skip_while(|(_, (_, col, _))| *col < self.left)
        {
            let at = gutter + col - self.left;
            if at + char_width(ch) > cols {
                line.put(cols - 1, '…', NUMBERS);
                break;
            }
            let fg = spans[..spans.partition_point(|(start, _)| *start <= offset)]
                .last()
                .map_or(Color::DEFAULT, |span| span.1);
            line.put(
                at,
                ch,
                if is_current && self.location.col == Some(nth + 1) {
                    theme.mark
                } else {
                    Style { fg, ..base }
                },
            );
        }
        Some(line)
    }
}

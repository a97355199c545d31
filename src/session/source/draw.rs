//! The source view as cells.

use std::sync::Arc;

use super::file::{SourceFile, Spans};
use super::{SourceScroll, SourceView};
use crate::emulator::{Attrs, Color, Line, Size, Style, char_width};
use crate::session::draw::terminal::DrawSettings;
use crate::session::draw::{UiStyles, cells};
use crate::session::text::Location;

/// Colours are made for this many lines past the view, so that a step seldom waits for them.
const COLOR_AHEAD: usize = 100;
/// How far a long line can be followed to the right.
const MAX_LEFT: usize = 1 << 14;
const LINE_NUMBERS: Style = Style { attrs: Attrs::DIM, ..Style::DEFAULT };

/// The source view, ready to be put into a frame.
pub struct SourceRows {
    pub heading: Line,
    pub body: Vec<Line>,
}

impl SourceView {
    /// Draws a body of `size` and its heading. Returns `None` if the view is closed.
    pub fn draw(&self, scroll: &mut SourceScroll, size: Size, settings: &DrawSettings) -> Option<SourceRows> {
        let open = self.open.as_ref()?;
        scroll.follow(open);
        let mut title = open.location.to_string();
        let mut body = match &open.content {
            None => Vec::new(),
            Some(Err(error)) => {
                cells::wrap(&format!("Cannot show {title}: {error}"), size.cols, Style::DEFAULT)
            }
            Some(Ok(file)) => {
                title = title_of(file, &open.location);
                let listing = Listing {
                    file,
                    location: &open.location,
                    size,
                    tab_width: settings.config.source.tab_width,
                    styles: &settings.styles,
                };
                listing.fit(scroll);
                self.request_colors(file, scroll.top + size.rows);
                listing.rows(scroll)
            }
        };
        body.resize(size.rows, cells::row("", size.cols, Style::DEFAULT));
        let title = cells::tail(&title, size.cols.saturating_sub(2));
        let heading = cells::row(&format!(" {title}"), size.cols, settings.styles.heading);
        Some(SourceRows { heading, body })
    }

    fn request_colors(&self, file: &Arc<SourceFile>, lines: usize) {
        let colored = file.colors.lock().len();
        if colored < lines.min(file.line_count()) {
            self.colors.request(file, (lines + COLOR_AHEAD).min(file.line_count()));
        }
    }
}

fn title_of(file: &SourceFile, location: &Location) -> String {
    let found = Location { names: vec![file.path.clone()], ..*location };
    let note = if location.line > file.line_count() { " is past the end" } else { "" };
    format!("{found}{note}")
}

/// A file's numbered lines, with one of them marked.
struct Listing<'a> {
    file: &'a SourceFile,
    location: &'a Location,
    size: Size,
    tab_width: usize,
    styles: &'a UiStyles,
}

/// A character of a line as it is shown.
struct ShownChar {
    ch: char,
    /// Where it starts in the line, in bytes.
    offset: usize,
    col: usize,
}

impl Listing<'_> {
    fn gutter_width(&self) -> usize {
        self.file.line_count().max(100).ilog10() as usize + 5
    }

    fn shown_chars(&self, line: &str) -> impl Iterator<Item = ShownChar> {
        let mut col = 0;
        line.char_indices().map(move |(offset, ch)| {
            let (ch, width) = match ch {
                '\t' => (' ', self.tab_width - col % self.tab_width),
                // A form feed is the page break of GNU sources.
                '\x0c' => (' ', 0),
                _ => (cells::inert(ch), char_width(cells::inert(ch))),
            };
            let shown = ShownChar { ch, offset, col };
            col += width;
            shown
        })
    }

    /// Keeps the position inside the file. A new location moves it only if that is out of sight.
    fn fit(&self, scroll: &mut SourceScroll) {
        let rows = self.size.rows;
        if scroll.must_reveal {
            scroll.must_reveal = false;
            let index = self.location.line.saturating_sub(1);
            if !(scroll.top..scroll.top.saturating_add(rows)).contains(&index) {
                scroll.top = index.saturating_sub(rows / 2);
            }
            let width = self.size.cols.saturating_sub(self.gutter_width());
            scroll.left = match self.marked_col(index) {
                Some(col) if col >= width => col - width / 2,
                _ => 0,
            };
        }
        scroll.top = scroll.top.min(self.file.line_count().saturating_sub(rows));
    }

    /// The column of cells that the location's column of characters is in.
    fn marked_col(&self, index: usize) -> Option<usize> {
        let nth = self.location.col?.saturating_sub(1);
        Some(self.shown_chars(self.file.line(index)?).nth(nth)?.col)
    }

    fn rows(&self, scroll: &SourceScroll) -> Vec<Line> {
        let colors = self.file.colors.lock();
        let indices = scroll.top..scroll.top + self.size.rows;
        indices.filter_map(|index| self.row(index, colors.get(index), scroll.left)).collect()
    }

    fn row(&self, index: usize, spans: Option<&Spans>, left: usize) -> Option<Line> {
        let text = self.file.line(index)?;
        let cols = self.size.cols;
        let gutter = self.gutter_width();
        let is_current = index + 1 == self.location.line;
        let base = if is_current { self.styles.current_line } else { Style::DEFAULT };
        let mut line = cells::row("", cols, base);

        let arrow = if is_current { "=>" } else { "" };
        let number = format!("{arrow:2} {:>digits$}", index + 1, digits = gutter - 4);
        cells::put(&mut line, 0..cols, &number, if is_current { self.styles.mark } else { LINE_NUMBERS });

        // Marks take no room, so a line of nothing else would never reach the edge.
        let max_chars = 4 * (left.min(MAX_LEFT) + cols);
        for (nth, shown) in self.shown_chars(text).take(max_chars).enumerate() {
            if shown.col < left {
                continue;
            }
            let col = gutter + shown.col - left;
            if col + char_width(shown.ch) > cols {
                line.put(cols - 1, '…', LINE_NUMBERS);
                break;
            }
            let style = if is_current && self.location.col == Some(nth + 1) {
                self.styles.mark
            } else {
                Style { fg: color_at(spans, shown.offset), ..base }
            };
            line.put(col, shown.ch, style);
        }
        Some(line)
    }
}

fn color_at(spans: Option<&Spans>, offset: usize) -> Color {
    let Some(spans) = spans else { return Color::DEFAULT };
    let begun = spans.partition_point(|(start, _)| *start <= offset);
    spans[..begun].last().map_or(Color::DEFAULT, |(_, color)| *color)
}

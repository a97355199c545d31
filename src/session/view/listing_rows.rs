//! Drawing a companion: its heading, its lines with their gutter, and the keys under them.

use super::{ListingView, ShownListing};
use crate::config::{Config, Scheme};
use crate::emulator::{Attrs, Color, CursorShape, Line, LineCell, RowNumber, Size, Style};
use crate::frame::{Cursor, Frame};
use crate::session::draw::terminal::{DrawSettings, highlight};
use crate::session::draw::{UiStyles, cells, reorder};
use crate::session::pane::{Pane, palette};
use crate::session::source::{Companion, Mark, Page, Subject};
use crate::session::text::bidi::{self, ScreenOrder};

const FAINT: Style = Style { attrs: Attrs::DIM, ..Style::DEFAULT };
const BOLD: Style = Style { attrs: Attrs::BOLD, ..Style::DEFAULT };
const KEY: Style = Style { fg: Color::indexed(12), ..BOLD };
const BREAKPOINT: Color = Color::indexed(1);
const CHANGED: Style = Style { fg: Color::indexed(3), ..BOLD };
/// The keys are listed only if this many lines are left above them.
const MIN_LINES: usize = 4;

/// The keys that the source view lists.
#[derive(Default)]
pub struct Legend {
    /// Each key as it is written, and a word for what it does.
    pub keys: Vec<(String, &'static str)>,
    /// The key that takes up the offer of a frame.
    pub offer_key: Option<String>,
}

impl Legend {
    /// A key and its word stay on one row.
    fn rows(&self, cols: usize) -> Vec<Line> {
        let mut rows = Vec::new();
        let mut col = cols;
        for (key, word) in &self.keys {
            if col + cells::width(key) + 1 + word.len() > cols {
                rows.push(cells::row("", cols, Style::DEFAULT));
                col = 1;
            }
            let Some(row) = rows.last_mut() else { break };
            col = cells::put(row, col..cols, key, KEY);
            col = cells::put(row, col + 1..cols, word, FAINT) + 2;
        }
        rows
    }
}

fn footer(page: &Page, legend: Option<&Legend>, size: Size, styles: &UiStyles) -> Vec<Line> {
    let mut rows = Vec::new();
    if let Some((_, frame)) = page.offer.as_ref().filter(|_| size.rows > 2) {
        let key = legend.and_then(|legend| legend.offer_key.as_deref()).unwrap_or("click");
        rows.push(cells::row(&format!(" {key} goes to {frame}"), size.cols, styles.mark));
    }
    let keys = legend.map(|legend| legend.rows(size.cols)).unwrap_or_default();
    if size.rows > rows.len() + keys.len() + MIN_LINES {
        rows.extend(keys);
    }
    rows
}

impl ListingView {
    /// Draws all of a companion's pane, in logical order until [`Self::finish_frame`]. The cursor shows if the
    /// pane `is_focused`.
    pub fn draw(
        &mut self,
        pane: &Pane,
        companion: Companion,
        size: Size,
        legend: Option<&Legend>,
        is_focused: bool,
        settings: &DrawSettings,
    ) -> Frame {
        let page = pane.source().page(companion, settings.config);
        let footer = footer(&page, legend, size, &settings.styles);
        self.footer_rows = footer.len();
        let mut shown = self.show(page, size, settings.config);
        let top = shown.top().max(0) as usize;
        pane.source().request_colors(&shown.page.document, top..top + shown.height());

        let mut frame = Frame { size, lines: Vec::new(), cursor: None, palette: settings.palette.clone() };
        frame.lines.push(shown.heading(is_focused, &settings.styles));
        frame.lines.extend(shown.body(settings));
        frame.lines.extend(footer);
        frame.lines.truncate(size.rows);
        if is_focused {
            frame.cursor = shown.cursor_in(&frame);
        }
        shown.note_order(&frame, settings);
        frame
    }

    /// Puts the frame that was drawn last in visual order.
    pub fn finish_frame(&self, settings: &DrawSettings, frame: &mut Frame) {
        if !settings.reorders {
            return;
        }
        let order = self.viewport.order();
        for row in 0..frame.lines.len() {
            match (self.text_start, row.checked_sub(1)) {
                (Some(start), Some(index)) if index + 1 + self.footer_rows < frame.lines.len() => {
                    if let Some(order) = order.of(order.top() + index as RowNumber) {
                        reorder::apply_to_row(&order.starting_at(start), row, frame);
                    }
                }
                _ => reorder::own_rows(row..row + 1, frame),
            }
        }
    }

    /// A companion as a new window would show it.
    pub fn still_frame(pane: &Pane, companion: Companion, size: Size, config: &Config) -> Frame {
        let settings = DrawSettings::without_seat(config, palette(&config.theme(Scheme::Dark)));
        Self::default().draw(pane, companion, size, None, false, &settings)
    }
}

impl ShownListing<'_> {
    /// A search takes the place of the title, so that no line has to make way for it.
    fn heading(&self, is_focused: bool, styles: &UiStyles) -> Line {
        let cols = self.size.cols;
        let style = if is_focused { styles.mark } else { styles.panel };
        let mut line = cells::row("", cols, style);
        let mut col = 1;
        if let Some(status) = self.page.status {
            let bold = Style { attrs: style.attrs | Attrs::BOLD, ..style };
            col = cells::put(&mut line, col..cols, status, bold) + 2;
        }
        let room = cols.saturating_sub(col + 1);
        let title = match (self.view.search().filter(|_| is_focused), &self.page.subject) {
            (Some(search), _) => cells::tail(&search.prompt(), room),
            (None, Subject::Stack(_)) => cells::head(&self.page.title, room),
            (None, _) => cells::tail(&self.page.title, room),
        };
        cells::put(&mut line, col..cols, &title, style);
        line
    }

    fn body(&mut self, settings: &DrawSettings) -> Vec<Line> {
        let cols = self.size.cols;
        let mut rows = match &self.page.problem {
            Some(problem) => cells::wrap(problem, cols, Style::DEFAULT),
            None => {
                let top = self.top().max(0) as usize;
                let texts = self.texts(settings);
                (top..).zip(texts).map(|(index, text)| self.row(index, text, &settings.styles)).collect()
            }
        };
        rows.resize(self.height(), cells::row("", cols, Style::DEFAULT));
        rows
    }

    /// Works out the order of the text that is in view. The gutter takes no part in it.
    fn note_order(&mut self, frame: &Frame, settings: &DrawSettings) {
        let gutter = self.gutter_width();
        let has_text = self.page.problem.is_none() && gutter < self.size.cols;
        let body = frame.lines.iter().skip(1).take(self.height());
        let mut rows = Vec::new();
        if has_text && settings.reorders && body.clone().any(bidi::has_rtl) {
            for line in body {
                let mut text = line.clone();
                text.remove_start(gutter);
                rows.push(bidi::order_line(text).map(|order| order.starting_at(self.view.left)));
            }
        }
        let top = self.top();
        self.view.viewport.set_order(ScreenOrder::new(top, rows));
        self.view.text_start = has_text.then_some(gutter);
    }

    fn base_style(&self, index: usize, styles: &UiStyles) -> Style {
        if self.page.mark(index) == Some(Mark::Arrow) { styles.current_line } else { Style::DEFAULT }
    }

    /// The lines in view at their whole width, with the selection and the matches.
    fn texts(&mut self, settings: &DrawSettings) -> Vec<Line> {
        let styles = &settings.styles;
        let top = self.top();
        let end = (top + self.height() as RowNumber).min(self.page.document.line_count() as RowNumber);
        let mut frame = Frame { size: Size { rows: self.height(), ..self.size }, ..Frame::default() };
        frame.lines.clear();
        for row in top..end {
            let mut line = self.listing.styled_row(row, self.base_style(row as usize, styles));
            for selected in self.view.viewport.selection().map_or(Vec::new(), |it| it.ranges(row, &line)) {
                let selected = selected.start..selected.end.min(line.cells.len());
                let cells = line.cells.get_mut(selected).unwrap_or_default();
                highlight(cells, &settings.palette, settings.client_kind);
            }
            if let Some((index, Some(nth))) = self.page.target
                && index as RowNumber == row
                && let Some(col) = self.listing.col_of(row, nth)
            {
                let cols = line.char_cols(col);
                for cell in &mut line.cells[cols] {
                    cell.style = styles.mark;
                }
            }
            frame.lines.push(line);
        }
        let mut listing = self.listing.clone();
        if let Some(copy) = self.copy() {
            copy.draw_matches(&mut listing, &mut frame, top, styles);
        }
        frame.lines
    }

    /// Puts the gutter before the part of a line that is in view.
    fn row(&self, index: usize, mut text: Line, styles: &UiStyles) -> Line {
        let cols = self.size.cols;
        let mut line = self.gutter(index, styles);
        if self.view.left < text.cells.len() {
            text.remove_start(self.view.left);
            line.append(&text);
        }
        let is_cut = line.text_end() > cols;
        line.truncate(cols);
        line.cells.resize(cols, LineCell { style: self.base_style(index, styles), ..LineCell::default() });
        if is_cut {
            line.put(cols - 1, '…', FAINT);
        }
        line
    }

    fn gutter(&self, index: usize, styles: &UiStyles) -> Line {
        let width = self.gutter_width();
        let mark = self.page.mark(index);
        let base = self.base_style(index, styles);
        let (sign, style) = match mark {
            Some(Mark::Arrow) => ("=>", styles.mark),
            Some(Mark::Chosen) if width > 2 => (" >", BOLD),
            Some(Mark::Chosen) => (">", BOLD),
            Some(Mark::Changed) => ("*", CHANGED),
            None => ("", base),
        };
        let mut line = cells::row("", width, base);
        cells::put(&mut line, 0..width, sign, style);
        if let Subject::File(_) = self.page.subject {
            let attrs = if mark.is_some() || index == self.cursor_line() { Attrs::BOLD } else { Attrs::DIM };
            let number = format!("{:>digits$}", index + 1, digits = width - 4);
            cells::put(&mut line, 3..width, &number, Style { attrs, ..base });
        }
        if let Some(is_enabled) = self.page.breakpoint(index) {
            line.put(2, if is_enabled { '●' } else { '○' }, Style { fg: BREAKPOINT, ..base });
        }
        line
    }

    fn cursor_in(&mut self, frame: &Frame) -> Option<Cursor> {
        let at = self.cursor();
        let row = usize::try_from(at.row - self.top()).ok().filter(|&row| row < self.height())? + 1;
        let col = self.gutter_width() + at.col.checked_sub(self.view.left)?;
        let cols = frame.lines.get(row).filter(|_| col < frame.size.cols)?.char_cols(col);
        Some(Cursor { row, cols, shape: CursorShape::Block, blinks: false, active: true, visible: true })
    }
}

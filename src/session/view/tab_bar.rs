//! The row that shows the tabs.

use std::ops::Range;

use crate::config::Theme;
use crate::emulator::{Attrs, Color, Line, Progress, Rgb, Style};
use crate::protocol::ClientKind;
use crate::session::draw::{cells, mix, on_cursor_color};
use crate::session::tab::Mark;

/// Tabs that would be narrower than this scroll instead.
const MIN_WIDTH: usize = 12;
const MAX_WIDTH: usize = 28;
/// The cells at each end of a bar that scrolls, which count the tabs out of sight.
const COUNTER_WIDTH: usize = 6;

/// What the bar says of one tab.
pub struct TabLabel<'a> {
    pub title: &'a str,
    pub mark: Mark,
    pub is_zoomed: bool,
    pub progress: Option<Progress>,
}

/// What is at a column of the bar. Each has the index of the nearest tab.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BarSpot {
    Tab(usize),
    Counter(usize),
    Empty(usize),
}

/// One seat's tab bar. It owns how far that has scrolled. The tabs are equally wide, so that none moves under
/// the pointer when a title changes or a tab is dragged.
#[derive(Default)]
pub struct TabBar {
    shown: Range<usize>,
    count: usize,
    /// The column of the first tab that shows.
    start: usize,
    width: usize,
}

struct Colors {
    bar: Rgb,
    text: Rgb,
    faint: Rgb,
    theme: Theme,
}

impl Colors {
    fn plain(&self, text: Rgb) -> Style {
        Style { fg: Color::rgb(text), bg: Color::rgb(self.bar), ..Style::DEFAULT }
    }

    /// The current tab is in reverse video, so that it stands out on a host without colours.
    fn current(&self) -> Style {
        let style = on_cursor_color(&self.theme);
        Style { attrs: style.attrs | Attrs::BOLD, ..style }
    }

    fn progress(&self, progress: Progress) -> Style {
        self.plain(match progress {
            Progress::Running(_) | Progress::Indeterminate => self.theme.palette[2],
            Progress::Failed(_) => self.theme.palette[1],
            Progress::Paused(_) => self.theme.palette[3],
        })
    }

    fn mark(&self, mark: Mark) -> Option<(&'static str, Style)> {
        match mark {
            Mark::None => None,
            Mark::Output => Some(("●", self.plain(self.theme.palette[12]))),
            Mark::Bell => Some(("!", Style { attrs: Attrs::BOLD, ..self.plain(self.theme.palette[1]) })),
        }
    }
}

impl TabBar {
    /// Shares the columns out, and scrolls no further than it takes to show the current tab.
    pub fn fit(&mut self, cols: usize, count: usize, current: usize) {
        let scrolls = count * MIN_WIDTH > cols;
        self.start = if scrolls && cols >= 2 * COUNTER_WIDTH + MIN_WIDTH { COUNTER_WIDTH } else { 0 };
        let room = cols - 2 * self.start;
        let shown = (room / MIN_WIDTH).clamp(1, count);
        let first = self.shown.start.clamp((current + 1).saturating_sub(shown), current).min(count - shown);
        self.shown = first..first + shown;
        self.count = count;
        self.width = (room / shown).min(MAX_WIDTH);
    }

    /// Call [`Self::fit`] first.
    pub fn spot(&self, col: usize) -> BarSpot {
        let Some(offset) = col.checked_sub(self.start) else {
            return self.shown.start.checked_sub(1).map_or(BarSpot::Empty(0), BarSpot::Counter);
        };
        let index = self.shown.start + offset / self.width;
        if self.shown.contains(&index) {
            BarSpot::Tab(index)
        } else if self.shown.end < self.count {
            BarSpot::Counter(self.shown.end)
        } else {
            BarSpot::Empty(self.count - 1)
        }
    }

    pub fn draw(
        &mut self,
        labels: &[TabLabel],
        current: usize,
        cols: usize,
        theme: Theme,
        client_kind: ClientKind,
    ) -> Line {
        self.fit(cols, labels.len(), current);
        let shade = |share| mix(theme.background, theme.foreground, share);
        // A host with few colours would round a softer text to a grey that is hard to read.
        let text = if client_kind == ClientKind::Window { shade(0.8) } else { theme.foreground };
        let colors = Colors { bar: shade(0.1), text, faint: shade(0.5), theme: theme.clone() };
        let mut line = cells::row("", cols, colors.plain(colors.text));
        for (place, index) in self.shown.clone().enumerate() {
            let start = self.start + place * self.width;
            draw_tab(&mut line, start..start + self.width, index, &labels[index], index == current, &colors);
            let last = start + self.width - 1;
            if index == current && client_kind == ClientKind::Window {
                // A window draws these half circles itself, and a host's font may lack them.
                line.put(start, '\u{e0b6}', colors.plain(theme.cursor));
                line.put(last, '\u{e0b4}', colors.plain(theme.cursor));
            } else if index != current && index + 1 != current && index + 1 < self.count {
                line.put(last, '│', colors.plain(shade(0.25)));
            }
        }
        if self.start > 0 {
            let before = &labels[..self.shown.start];
            let after = &labels[self.shown.end..];
            draw_counter(&mut line, 0, &format!("‹{}", before.len()), before, &colors);
            draw_counter(&mut line, cols - COUNTER_WIDTH, &format!("{}›", after.len()), after, &colors);
        }
        line
    }
}

/// A tab is its number, its title, and any mark, with a blank at each end. An underline shows its progress.
fn draw_tab(
    line: &mut Line,
    cols: Range<usize>,
    index: usize,
    label: &TabLabel,
    is_current: bool,
    colors: &Colors,
) {
    let style = if is_current { colors.current() } else { colors.plain(colors.text) };
    let number_style = if is_current { style } else { colors.plain(colors.faint) };
    cells::put(line, cols.clone(), &" ".repeat(cols.len()), style);
    let end = cols.end - 1;
    let mut col = cells::put(line, cols.start..end, &format!(" {} ", index + 1), number_style);
    if let Some((mark, style)) = colors.mark(label.mark) {
        col = cells::put(line, col..end, &format!("{mark} "), style);
    }
    if label.is_zoomed {
        col = cells::put(line, col..end, "[Z] ", number_style);
    }
    if let Some(progress) = label.progress {
        let style = if is_current { style } else { colors.progress(progress) };
        col = cells::put(line, col..end, &format!("{progress} "), style);
    }
    let room = end.saturating_sub(col);
    // A shell's title ends in its directory, which is what tells one from another.
    let is_path = label.title.rsplit(' ').next().is_some_and(|word| word.starts_with(['/', '~']));
    let title = if is_path { cells::tail(label.title, room) } else { cells::head(label.title, room) };
    cells::put(line, col..end, &title, style);

    let percent = label.progress.and_then(Progress::percent).unwrap_or(0);
    let inside = &mut line.cells[(cols.start + 1).min(end)..end];
    let done = inside.len() * usize::from(percent) / 100;
    for cell in &mut inside[..done] {
        cell.style.attrs.insert(Attrs::UNDERLINE);
    }
}

/// Says how many tabs are out of sight at one end, with the strongest of their marks.
fn draw_counter(line: &mut Line, start: usize, text: &str, hidden: &[TabLabel], colors: &Colors) {
    let Some(mark) = hidden.iter().map(|label| label.mark).max() else { return };
    let end = start + COUNTER_WIDTH;
    let col = cells::put(line, start + 1..end, text, colors.plain(colors.text));
    if let Some((mark, style)) = colors.mark(mark) {
        cells::put(line, col..end, mark, style);
    }
}

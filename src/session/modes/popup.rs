//! A page of Keycap's own text over the terminal, such as the help.

use crate::emulator::{Line, Size, Style};
use crate::frame::Frame;
use crate::keys::{Action, Key, Keysym, Symbol};
use crate::session::draw::{UiStyles, cells, panels};

/// Text to read over the terminal. It owns its lines and its scroll position.
pub struct Popup {
    title: &'static str,
    lines: Vec<String>,
    top: usize,
    /// How many rows of the wrapped text fit on the screen.
    page: usize,
    /// How many rows do not fit.
    hidden: usize,
}

/// What a popup has made of a key.
pub enum PopupKey {
    Scrolled,
    Close,
    Ignored,
}

impl Popup {
    pub fn new(title: &'static str, lines: Vec<String>, size: Size) -> Self {
        let mut popup = Self { title, lines, top: 0, page: 1, hidden: 0 };
        popup.lay_out(size, Style::DEFAULT);
        popup
    }

    pub fn at_end(self) -> Self {
        Self { top: self.hidden, ..self }
    }

    pub fn key(&mut self, key: Key) -> PopupKey {
        if !key.mods().is_empty() {
            return PopupKey::Ignored;
        }
        let page = self.page as isize;
        let rows = match key.fallback().unwrap_or(key).symbol() {
            Symbol::Char('q') | Symbol::Named(Keysym::Escape) => return PopupKey::Close,
            Symbol::Char(' ') | Symbol::Named(Keysym::Next) => page,
            Symbol::Char('b') | Symbol::Named(Keysym::Prior) => -page,
            Symbol::Named(Keysym::Down) => 1,
            Symbol::Named(Keysym::Up) => -1,
            _ => return PopupKey::Ignored,
        };
        if self.scroll(rows) { PopupKey::Scrolled } else { PopupKey::Ignored }
    }

    /// Returns whether the action was for the popup.
    pub fn act(&mut self, action: Action) -> bool {
        match action {
            Action::ScrollPageUp => self.scroll(-(self.page as isize)),
            Action::ScrollPageDown => self.scroll(self.page as isize),
            Action::ScrollToTop => self.scroll(isize::MIN),
            Action::ScrollToBottom => self.scroll(isize::MAX),
            _ => false,
        }
    }

    /// Returns whether there is anything to scroll.
    pub fn scroll(&mut self, rows: isize) -> bool {
        self.top = self.top.saturating_add_signed(rows).min(self.hidden);
        self.hidden > 0
    }

    /// Returns all of the text, wrapped.
    fn lay_out(&mut self, size: Size, style: Style) -> Vec<Line> {
        let body: Vec<Line> =
            self.lines.iter().flat_map(|text| cells::wrap(text, size.cols, style)).collect();
        self.page = body.len().min(size.rows - 1).max(1);
        self.hidden = body.len().saturating_sub(self.page);
        self.top = self.top.min(self.hidden);
        body
    }

    /// The heading, and the rows that show under it.
    fn lines(&mut self, size: Size, heading: Style, panel: Style) -> Vec<Line> {
        let body = self.lay_out(size, panel);
        let keys = if self.hidden > 0 { "space and b scroll, q closes" } else { "q closes" };
        let mut lines = vec![cells::row(&format!("{}: {keys}", self.title), size.cols, heading)];
        lines.extend(body.into_iter().skip(self.top).take(size.rows - 1));
        lines
    }

    /// What shows, for a screen reader.
    pub fn page(&mut self, size: Size) -> Vec<Line> {
        self.lines(size, Style::DEFAULT, Style::DEFAULT)
    }

    pub fn draw(&mut self, frame: &mut Frame, styles: &UiStyles) {
        let lines = self.lines(frame.size, styles.heading, styles.panel);
        panels::cover(frame, frame.size.rows, lines);
    }
}

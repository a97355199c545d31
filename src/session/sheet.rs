//! A page of Keycap's own text over the terminal, such as the help.

use super::overlay::{self, Theme};
use crate::emulator::{Line, Size, Style};
use crate::frame::Frame;
use crate::keys::{Action, Key, Keysym, Symbol};

pub struct Sheet {
    title: &'static str,
    lines: Vec<String>,
    top: usize,
    /// How many rows are shown, and how many are not.
    page: usize,
    hidden: usize,
    closed: bool,
}

impl Sheet {
    pub fn new(title: &'static str, lines: Vec<String>, size: Size) -> Self {
        let mut sheet = Self { title, lines, top: 0, page: 1, hidden: 0, closed: false };
        sheet.lay_out(size, Style::DEFAULT);
        sheet
    }

    pub fn at_end(self) -> Self {
        Self { top: self.hidden, ..self }
    }

    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// Returns whether the key was for the sheet. Any other is for the child.
    pub fn key(&mut self, key: Key) -> bool {
        let page = self.page as isize;
        match key.fallback().unwrap_or(key).symbol() {
            _ if !key.mods().is_empty() => false,
            Symbol::Char('q') | Symbol::Named(Keysym::Escape) => !std::mem::replace(&mut self.closed, true),
            Symbol::Char(' ') | Symbol::Named(Keysym::Next) => self.scroll(page),
            Symbol::Char('b') | Symbol::Named(Keysym::Prior) => self.scroll(-page),
            Symbol::Named(Keysym::Down) => self.scroll(1),
            Symbol::Named(Keysym::Up) => self.scroll(-1),
            _ => false,
        }
    }

    /// Returns whether the action was for the sheet.
    pub fn action(&mut self, action: Action) -> bool {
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

    fn lay_out(&mut self, size: Size, style: Style) -> Vec<Line> {
        let body: Vec<Line> =
            self.lines.iter().flat_map(|text| overlay::wrap(text, size.cols, style)).collect();
        self.page = body.len().min(size.rows - 1).max(1);
        self.hidden = body.len().saturating_sub(self.page);
        self.top = self.top.min(self.hidden);
        body
    }

    pub fn draw(&mut self, frame: &mut Frame, theme: &Theme) {
        let (Size { cols, rows }, body) = (frame.size, self.lay_out(frame.size, theme.panel));
        let keys = if self.hidden > 0 { "space and b scroll, q closes" } else { "q closes" };
        let title = overlay::row(&format!("{}: {keys}", self.title), cols, theme.heading);
        overlay::cover(
            frame,
            [title].into_iter().chain(body.into_iter().skip(self.top)).take(rows).collect(),
        );
    }
}

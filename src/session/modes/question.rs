//! The question before something that cannot be undone: closing what still runs, or a paste that would run.

use crate::emulator::{Attrs, Size, Style};
use crate::frame::{Area, Frame};
use crate::keys::{Key, Keysym, Symbol};
use crate::protocol::Dialog;
use crate::session::draw::{UiStyles, cells};

const NO: &str = " Cancel (n) ";
const MAX_WIDTH: usize = 56;
/// More programs than this are counted rather than named.
const MAX_NAMED: usize = 4;

/// A box in the middle of a client, with a text and two buttons.
pub struct Question {
    text: String,
    yes: &'static str,
    /// Where the button that agrees was last drawn.
    yes_button: Option<Area>,
}

impl Question {
    /// `subject` is what would close, such as "tab".
    pub fn before_closing(subject: &str, mut programs: Vec<String>) -> Self {
        programs.sort();
        programs.dedup();
        let verb = if programs.len() == 1 { "is" } else { "are" };
        if programs.len() > MAX_NAMED {
            let others = programs.split_off(MAX_NAMED - 1).len();
            programs.push(format!("{others} others"));
        }
        let mut names = programs.pop().unwrap_or_default();
        if !programs.is_empty() {
            names = format!("{} and {names}", programs.join(", "));
        }
        Self {
            text: format!("Close this {subject}? {names} {verb} still running."),
            yes: " Close (y) ",
            yes_button: None,
        }
    }

    pub fn before_pasting(text: &str) -> Self {
        let count = text.trim_end().lines().count();
        let first = text.lines().map(str::trim).find(|line| !line.is_empty()).unwrap_or_default();
        let first =
            cells::head(&first[..first.floor_char_boundary(4 * MAX_WIDTH)].replace('\t', " "), MAX_WIDTH / 2);
        let text = format!(
            "Paste {count} lines? This program takes each as if you had typed it. The first is: {first}"
        );
        Self { text, yes: " Paste (y) ", yes_button: None }
    }

    /// Any other key declines.
    pub fn is_yes(key: Key) -> bool {
        let key = key.fallback().unwrap_or(key);
        matches!(key.text(), Some('y' | 'Y')) || key.symbol() == Symbol::Named(Keysym::Return)
    }

    pub fn is_on_yes(&self, col: usize, row: usize) -> bool {
        self.yes_button.is_some_and(|button| button.contains(col, row))
    }

    pub fn dialog(&self) -> Dialog {
        Dialog::Question(format!("{}\n{}, {}", self.text, self.yes.trim(), NO.trim()))
    }

    pub fn draw(&mut self, frame: &mut Frame, styles: &UiStyles) {
        let Size { cols, rows } = frame.size;
        let buttons_width = self.yes.len() + 2 + NO.len();
        let width = (cells::width(&self.text).clamp(buttons_width, MAX_WIDTH) + 4).min(cols);
        let margin = if width > 8 { 2 } else { 0 };
        let mut texts: Vec<String> = cells::wrap(&self.text, width - 2 * margin, styles.panel)
            .iter()
            .map(|line| line.text())
            .collect();
        // The blank rows go first where there is little room.
        let spacing = usize::from(rows >= texts.len() + 4);
        texts.truncate(rows.max(2) - 1);
        let height = (texts.len() + 1 + 3 * spacing).min(rows);

        let left = (cols - width) / 2;
        let top = (rows - height) / 2;
        let inside = left + margin..left + width - margin;
        for line in &mut frame.lines[top..top + height] {
            cells::put(line, left..left + width, &" ".repeat(width), styles.panel);
            line.tiles.retain(|(col, _)| !(left..left + width).contains(col));
        }
        for (line, text) in frame.lines[top + spacing..].iter_mut().zip(&texts) {
            cells::put(line, inside.clone(), text, styles.panel);
        }
        frame.cursor = None;

        let row = top + texts.len() + 2 * spacing;
        self.yes_button = None;
        let Some(line) = frame.lines.get_mut(row) else { return };
        let col = inside.start + inside.len().saturating_sub(buttons_width) / 2;
        let bold = Style { attrs: styles.mark.attrs | Attrs::BOLD, ..styles.mark };
        let after_yes = cells::put(line, col..inside.end, self.yes, bold);
        cells::put(line, after_yes + 2..inside.end, NO, styles.heading);
        self.yes_button = Some(Area { col, row, size: Size::new(after_yes - col, 1) });
    }
}

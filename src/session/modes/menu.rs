//! A menu of actions at the pointer.

use crate::emulator::Size;
use crate::frame::{Area, Frame};
use crate::keys::{Command, Key, Keysym, Mods, Symbol};
use crate::protocol::{Choice, Dialog};
use crate::session::draw::{UiStyles, cells};

/// What choosing an item does.
#[derive(Clone)]
pub enum MenuChoice {
    Run(Command),
    OpenLink(String),
    CopyLink(String),
}

pub struct MenuItem {
    pub label: &'static str,
    /// The keys that do the same, if any do.
    pub keys: String,
    pub choice: MenuChoice,
}

/// What a key or a button has done to the menu.
pub enum MenuOutcome {
    StillOpen,
    Cancelled,
    Chosen(MenuChoice),
}

/// An open menu. It owns its items, and which of them is highlighted.
pub struct Menu {
    /// This is not empty.
    items: Vec<MenuItem>,
    /// The column and the row of the pointer that has opened it. With `None`, it is in the middle.
    origin: Option<(usize, usize)>,
    /// Whether the pointer has left that cell. Until it has, the button's release chooses nothing.
    has_moved: bool,
    highlighted: Option<usize>,
    /// Where it was last drawn, and the index of the item in its first row.
    drawn: Option<(Area, usize)>,
}

impl Menu {
    pub fn new(items: Vec<MenuItem>, origin: Option<(usize, usize)>) -> Self {
        Self { items, origin, has_moved: false, highlighted: origin.is_none().then_some(0), drawn: None }
    }

    pub fn key(&mut self, key: Key) -> MenuOutcome {
        let count = self.items.len();
        let is_any = |keysym, ch, chord| {
            key.symbol() == Symbol::Named(keysym)
                || key.text() == Some(ch)
                || key == Key::new(chord, Mods::CTRL)
        };
        if is_any(Keysym::Down, 'j', 'n') {
            self.highlighted = Some(self.highlighted.map_or(0, |index| (index + 1) % count));
        } else if is_any(Keysym::Up, 'k', 'p') {
            self.highlighted = Some((self.highlighted.unwrap_or(0) + count - 1) % count);
        } else if is_any(Keysym::Return, ' ', 'm') {
            return self.choose();
        } else {
            return MenuOutcome::Cancelled;
        }
        MenuOutcome::StillOpen
    }

    /// Highlights the item at a cell, and returns whether there is one. `None` is outside the frame.
    pub fn point_at(&mut self, cell: Option<(usize, usize)>) -> bool {
        self.has_moved |= cell != self.origin;
        let hit = cell
            .zip(self.drawn)
            .filter(|((col, row), (area, _))| area.contains(*col, *row) && self.has_moved);
        self.highlighted = hit.map(|((_, row), (area, first))| first + row - area.row);
        self.highlighted.is_some()
    }

    pub fn choose(&self) -> MenuOutcome {
        self.highlighted
            .map_or(MenuOutcome::Cancelled, |index| MenuOutcome::Chosen(self.items[index].choice.clone()))
    }

    pub fn dialog(&self) -> Dialog {
        let choice = self.highlighted.map(|index| {
            let MenuItem { label, keys, .. } = &self.items[index];
            let label = if keys.is_empty() { label.to_string() } else { format!("{label}, {keys}") };
            Choice { label, index, count: self.items.len() }
        });
        Dialog::Menu(choice)
    }

    pub fn draw(&mut self, frame: &mut Frame, styles: &UiStyles) {
        let Size { cols, rows } = frame.size;
        let label_width = self.items.iter().map(|item| item.label.len()).max().unwrap_or(0);
        let keys_width = self.items.iter().map(|item| cells::width(&item.keys)).max().unwrap_or(0);
        let size = Size::new((label_width + keys_width + 5).min(cols), self.items.len().min(rows));
        let (col, row) = match self.origin {
            Some((col, row)) => (beside(col, size.cols, cols), (row + 1).min(rows - size.rows)),
            None => ((cols - size.cols) / 2, (rows - size.rows) / 2),
        };
        // In a low frame, the menu scrolls no further than it takes to show the highlighted item.
        let mut first = self.drawn.map_or(0, |(_, first)| first).min(self.items.len() - size.rows);
        if let Some(index) = self.highlighted {
            first = first.clamp((index + 1).saturating_sub(size.rows), index);
        }
        for (index, item) in self.items.iter().enumerate().skip(first).take(size.rows) {
            let style = if self.highlighted == Some(index) { styles.mark } else { styles.panel };
            let text = format!(" {:label_width$}   {}", item.label, item.keys);
            cells::overwrite(frame, row + index - first, col..col + size.cols, &text, style);
        }
        self.drawn = Some((Area { col, row, size }, first));
    }
}

/// Where something of this `length` starts, so that it is after the cell `at`, or else before it.
fn beside(at: usize, length: usize, room: usize) -> usize {
    if at + 1 + length <= room { at + 1 } else { at.min(room).saturating_sub(length) }
}

//! What the mouse does: report to the child, select, or scroll.

use std::time::{Duration, Instant};

use super::pane::Pane;
use super::point::Point;
use super::selection::{Selection, Spot, Unit};

use crate::config::Config;
use crate::emulator::{Line, Modes, MouseTracking, RowNumber, Scale, Terminal};
use crate::keys::{self, Button, Key, Keysym, Mods, MouseKind};
use crate::protocol::{Mouse, MouseAction, Position};

const MULTI_CLICK: Duration = Duration::from_millis(400);
/// While a drag is held past the top or bottom, the view scrolls this often.
const EDGE_SCROLL: Duration = Duration::from_millis(30);

/// What a gesture asks of the app.
pub enum Wish {
    Select(String),
    Paste,
    Open(Point),
}

#[derive(Default)]
pub struct Pointer {
    at: Position,
    /// The buttons whose presses the child was told of, and whose releases it is owed.
    reported: Vec<Button>,
    selecting_with: Option<Button>,
    /// When and where the last click was, and how many came just before it.
    last_click: Option<(Instant, Position, usize)>,
    next_edge_scroll: Option<Instant>,
}

impl Pointer {
    pub fn handle(&mut self, mouse: Mouse, pane: &mut Pane, config: &Config, now: Instant) -> Option<Wish> {
        let mouse = Mouse { at: among_characters(mouse.at, pane), ..mouse };
        let Mouse { action, at, mods } = mouse;
        let before = std::mem::replace(&mut self.at, at);
        // Shift keeps the mouse for Keycap, as does looking at history, which the child cannot see.
        let tracking = match pane.lock() {
            (_, view) if mods.contains(Mods::SHIFT) || view.scrolled_to.is_some() => MouseTracking::Off,
            (terminal, _) => terminal.mouse_tracking(),
        };
        match action {
            MouseAction::Move if self.selecting_with.is_some() => self.drag(pane, config, now),
            MouseAction::Move
                if before == at || same_cell(before, at) && !pane.modes().contains(Modes::PIXEL_MOUSE) => {}
            MouseAction::Move if tracking > MouseTracking::Off || !self.reported.is_empty() => {
                report(MouseKind::Motion(self.reported.first().copied()), mouse, pane);
            }
            MouseAction::Release(button) if self.selecting_with == Some(button) => {
                return self.finish(mods, pane);
            }
            MouseAction::Release(button) if self.reported.contains(&button) => {
                self.reported.retain(|&held| held != button);
                report(MouseKind::Release(button), mouse, pane);
            }
            MouseAction::Press(button) if tracking > MouseTracking::Off && self.selecting_with.is_none() => {
                if !button.is_wheel() && !self.reported.contains(&button) {
                    self.reported.push(button);
                    pane.lock().1.selection = None;
                }
                report(MouseKind::Press(button), mouse, pane);
            }
            MouseAction::Press(Button::Middle) => return Some(Wish::Paste),
            MouseAction::Press(button @ (Button::Left | Button::Right)) => {
                self.press(button, mods, pane, config, now)
            }
            MouseAction::Press(button @ (Button::WheelUp | Button::WheelDown)) => {
                wheel(button == Button::WheelUp, pane, config);
                if self.selecting_with.is_some() {
                    self.drag(pane, config, now);
                }
            }
            MouseAction::Press(_) | MouseAction::Release(_) | MouseAction::Move => {}
        }
        None
    }

    pub fn is_selecting(&self) -> bool {
        self.selecting_with.is_some()
    }

    /// Whether a button is down, so that a drag can leave the terminal.
    pub fn is_held(&self) -> bool {
        self.is_selecting() || !self.reported.is_empty()
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.next_edge_scroll
    }

    pub fn poll(&mut self, pane: &mut Pane, config: &Config, now: Instant) {
        if self.next_edge_scroll.take_if(|due| *due <= now).is_some() {
            let (mut terminal, view) = pane.lock();
            let rows = self.rows_outside(&terminal);
            view.scroll(&mut terminal, rows);
            drop(terminal);
            self.drag(pane, config, now);
        }
    }

    fn press(&mut self, button: Button, mods: Mods, pane: &mut Pane, config: &Config, now: Instant) {
        let repeats = match self.last_click {
            Some((then, at, repeats)) if now - then < MULTI_CLICK && same_cell(at, self.at) => repeats + 1,
            _ => 0,
        };
        self.last_click = (button == Button::Left).then_some((now, self.at, repeats));
        let separators = &config.selection.word_separators;
        let (mut terminal, view) = pane.lock();
        let top = view.top(&mut terminal);
        let spot = self.spot(&terminal, top);
        // While the child has the mouse, Shift is needed to select at all, so it cannot mean "extend".
        let shift_extends = mods.contains(Mods::SHIFT) && terminal.mouse_tracking() == MouseTracking::Off;
        match &mut view.selection {
            Some(selection) if button == Button::Right || shift_extends && repeats == 0 => {
                selection.extend_to(&mut terminal, spot, separators);
            }
            None if button == Button::Right => return,
            selection => {
                let single = if mods.intersects(Mods::CTRL | Mods::META) { Unit::Block } else { Unit::Char };
                let unit = [single, Unit::Word, Unit::Line][repeats % 3];
                *selection = Some(Selection::new(&mut terminal, unit, spot, separators));
            }
        }
        self.selecting_with = Some(button);
    }

    fn drag(&mut self, pane: &mut Pane, config: &Config, now: Instant) {
        let (mut terminal, view) = pane.lock();
        let top = view.top(&mut terminal);
        let spot = self.spot(&terminal, top);
        if let Some(selection) = &mut view.selection {
            selection.drag_to(&mut terminal, spot, &config.selection.word_separators);
        }
        let outside = self.rows_outside(&terminal) != 0;
        self.next_edge_scroll = outside.then(|| self.next_edge_scroll.unwrap_or(now + EDGE_SCROLL));
    }

    fn finish(&mut self, mods: Mods, pane: &mut Pane) -> Option<Wish> {
        (self.selecting_with, self.next_edge_scroll) = (None, None);
        let (mut terminal, view) = pane.lock();
        let is_click = self.last_click.is_some_and(|(_, at, repeats)| repeats == 0 && same_cell(at, self.at));
        if is_click && mods.contains(Mods::CTRL) {
            let top = view.top(&mut terminal);
            view.selection = None;
            return Some(Wish::Open(self.spot(&terminal, top).cell));
        }
        let text = view.selection.as_ref()?.text(&mut terminal);
        (!text.is_empty()).then_some(Wish::Select(text))
    }

    fn rows_outside(&self, terminal: &Terminal) -> RowNumber {
        RowNumber::from(self.at.row) - cell_inside(self.at, terminal).1 as RowNumber
    }

    fn spot(&self, terminal: &Terminal, top: RowNumber) -> Spot {
        let (col, row) = cell_inside(self.at, terminal);
        let right_half = self.at.col > col as i32 || self.at.col >= 0 && self.at.right_half;
        Spot { cell: Point { row: top + row as RowNumber, col }, right_half }
    }
}

fn same_cell(a: Position, b: Position) -> bool {
    (a.col, a.row) == (b.col, b.row)
}

/// The column and row of the nearest cell that exists.
fn cell_inside(at: Position, terminal: &Terminal) -> (usize, usize) {
    let size = terminal.size();
    ((at.col.max(0) as usize).min(size.cols - 1), (at.row.max(0) as usize).min(size.rows - 1))
}

fn pixel_inside(at: Position, terminal: &Terminal) -> (usize, usize) {
    let (cell, screen) = (terminal.pixels().cell, terminal.screen_pixels());
    let along = |cells: i32, within: i32, cell: usize, screen: usize| {
        (i64::from(cells) * cell as i64 + i64::from(within)).clamp(0, screen as i64 - 1) as usize
    };
    (along(at.col, at.within.0, cell.0, screen.0), along(at.row, at.within.1, cell.1, screen.1))
}

/// In a row of large characters, each takes two of the frame's columns.
fn among_characters(at: Position, pane: &mut Pane) -> Position {
    let (mut terminal, view) = pane.lock();
    let (row, mut line) = (view.top(&mut terminal) + RowNumber::from(at.row), Line::default());
    terminal.read_row(row, &mut line);
    match line.scale == Scale::Single || terminal.modes().contains(Modes::PIXEL_MOUSE) {
        true => at,
        false => Position { col: at.col.div_euclid(2), right_half: at.col % 2 == 1, ..at },
    }
}

/// Tells the child, if it asked for this kind of event.
fn report(kind: MouseKind, mouse: Mouse, pane: &mut Pane) {
    let (terminal, _) = pane.lock();
    let (tracking, sgr) =
        (terminal.mouse_tracking(), terminal.modes().intersects(Modes::SGR_MOUSE | Modes::PIXEL_MOUSE));
    let (col, row) = match terminal.modes().contains(Modes::PIXEL_MOUSE) {
        true => pixel_inside(mouse.at, &terminal),
        false => cell_inside(mouse.at, &terminal),
    };
    drop(terminal);
    let needed = match kind {
        MouseKind::Press(_) => MouseTracking::Presses,
        MouseKind::Release(_) => MouseTracking::Clicks,
        MouseKind::Motion(Some(_)) => MouseTracking::Drags,
        MouseKind::Motion(None) => MouseTracking::Motion,
    };
    if tracking >= needed {
        let mods = if tracking == MouseTracking::Presses { Mods::empty() } else { mouse.mods };
        pane.report(&keys::encode_mouse(kind, mods, col, row, sgr));
    }
}

/// The alternate screen has no history, so there the wheel presses the arrow keys.
fn wheel(up: bool, pane: &mut Pane, config: &Config) {
    let lines = config.scrollback.wheel_lines as RowNumber;
    let (mut terminal, view) = pane.lock();
    view.scroll(&mut terminal, if up { -lines } else { lines });
    let sends_arrows = terminal.on_alternate_screen() && terminal.modes().contains(Modes::WHEEL_SENDS_ARROWS);
    drop(terminal);
    if sends_arrows {
        let arrow = Key::new(if up { Keysym::Up } else { Keysym::Down }, Mods::empty());
        pane.type_bytes(keys::encode_key(arrow, pane.key_modes(false)).repeat(lines as usize).as_bytes());
    }
}

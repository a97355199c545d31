//! What the mouse does in a terminal: report to the child, select, or scroll.

use std::time::{Duration, Instant};

use super::mouse_reports::{cell_inside, report};
use crate::config::Config;
use crate::emulator::{Line, Modes, MouseTracking, RowNumber, Scale, Terminal};
use crate::keys::{self, Button, Key, Keysym, Mods, MouseKind};
use crate::protocol::{Mouse, MouseAction, Position};
use crate::session::pane::Pane;
use crate::session::text::{Endpoint, Point, Selection, Unit, Viewport};

const MULTI_CLICK: Duration = Duration::from_millis(400);
/// While a drag is held past the top or bottom, the viewport scrolls this often.
const EDGE_SCROLL: Duration = Duration::from_millis(30);

/// A gesture that is complete, and that the seat has to act on.
pub enum Gesture {
    Selected(String),
    Paste,
    Open(Point),
}

#[derive(Clone, Copy)]
struct Click {
    time: Instant,
    at: Position,
    /// How many clicks came just before this one.
    repeats: usize,
}

/// One seat's mouse. It owns the buttons that are down, the count of clicks, and the timer of a drag.
#[derive(Default)]
pub struct Pointer {
    at: Position,
    /// The buttons whose presses the child was told of, and whose releases it is owed.
    reported: Vec<Button>,
    selecting_with: Option<Button>,
    last_click: Option<Click>,
    next_edge_scroll: Option<Instant>,
}

impl Pointer {
    pub fn handle(
        &mut self,
        mut mouse: Mouse,
        pane: &mut Pane,
        viewport: &mut Viewport,
        config: &Config,
        now: Instant,
    ) -> Option<Gesture> {
        mouse.at = among_characters(mouse.at, &mut pane.terminal(), viewport);
        let before = self.at;
        self.at = mouse.at;
        // Shift keeps the mouse for Keycap, as does looking at history, which the child cannot see.
        let is_childs = !mouse.mods.contains(Mods::SHIFT)
            && viewport.scrolled_to().is_none()
            && pane.terminal().mouse_tracking() != MouseTracking::Off;

        match mouse.action {
            MouseAction::Move if self.is_selecting() => {
                self.drag(&mut pane.terminal(), viewport, config, now)
            }
            MouseAction::Move => {
                let has_moved = !same_cell(before, self.at)
                    || before != self.at && pane.modes().contains(Modes::PIXEL_MOUSE);
                if has_moved && (is_childs || !self.reported.is_empty()) {
                    report(MouseKind::Motion(self.reported.first().copied()), mouse, pane);
                }
            }
            MouseAction::Release(button) if self.selecting_with == Some(button) => {
                return self.finish_selecting(mouse.mods, &mut pane.terminal(), viewport);
            }
            MouseAction::Release(button) if self.reported.contains(&button) => {
                self.reported.retain(|&held| held != button);
                report(MouseKind::Release(button), mouse, pane);
            }
            MouseAction::Press(button) if is_childs && !self.is_selecting() => {
                if !button.is_wheel() && !self.reported.contains(&button) {
                    self.reported.push(button);
                    viewport.clear_selection();
                }
                report(MouseKind::Press(button), mouse, pane);
            }
            MouseAction::Press(Button::Middle) => return Some(Gesture::Paste),
            MouseAction::Press(button @ (Button::Left | Button::Right)) => {
                self.start_selecting(button, mouse.mods, &mut pane.terminal(), viewport, config, now);
            }
            MouseAction::Press(button @ (Button::WheelUp | Button::WheelDown)) => {
                wheel(button == Button::WheelUp, pane, viewport, config);
                if self.is_selecting() {
                    self.drag(&mut pane.terminal(), viewport, config, now);
                }
            }
            MouseAction::Press(_) | MouseAction::Release(_) => {}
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

    /// Scrolls under a drag that is held outside the terminal.
    pub fn tick(&mut self, pane: &Pane, viewport: &mut Viewport, config: &Config, now: Instant) {
        if self.next_edge_scroll.is_none_or(|due| due > now) {
            return;
        }
        self.next_edge_scroll = None;
        let mut terminal = pane.terminal();
        let rows = self.rows_outside(&terminal);
        viewport.scroll(&mut terminal, rows);
        self.drag(&mut terminal, viewport, config, now);
    }

    fn start_selecting(
        &mut self,
        button: Button,
        mods: Mods,
        terminal: &mut Terminal,
        viewport: &mut Viewport,
        config: &Config,
        now: Instant,
    ) {
        let repeats = match self.last_click {
            Some(last) if now - last.time < MULTI_CLICK && same_cell(last.at, self.at) => last.repeats + 1,
            _ => 0,
        };
        self.last_click = (button == Button::Left).then_some(Click { time: now, at: self.at, repeats });

        let separators = &config.selection.word_separators;
        let endpoint = self.endpoint(terminal, viewport);
        // While the child has the mouse, Shift is needed to select at all, so it cannot mean "extend".
        let shift_extends = mods.contains(Mods::SHIFT) && terminal.mouse_tracking() == MouseTracking::Off;
        match viewport.selection_mut() {
            Some(selection) if button == Button::Right || shift_extends && repeats == 0 => {
                selection.extend_to(terminal, endpoint, separators);
            }
            None if button == Button::Right => return,
            _ => {
                let single = if mods.intersects(Mods::CTRL | Mods::META) { Unit::Block } else { Unit::Char };
                let unit = [single, Unit::Word, Unit::Line][repeats % 3];
                viewport.select(Selection::new(terminal, unit, endpoint, separators));
            }
        }
        self.selecting_with = Some(button);
    }

    fn drag(&mut self, terminal: &mut Terminal, viewport: &mut Viewport, config: &Config, now: Instant) {
        let endpoint = self.endpoint(terminal, viewport);
        if let Some(selection) = viewport.selection_mut() {
            selection.drag_to(terminal, endpoint, &config.selection.word_separators);
        }
        if self.rows_outside(terminal) == 0 {
            self.next_edge_scroll = None;
        } else if self.next_edge_scroll.is_none() {
            self.next_edge_scroll = Some(now + EDGE_SCROLL);
        }
    }

    fn finish_selecting(
        &mut self,
        mods: Mods,
        terminal: &mut Terminal,
        viewport: &mut Viewport,
    ) -> Option<Gesture> {
        self.selecting_with = None;
        self.next_edge_scroll = None;
        let is_click =
            self.last_click.is_some_and(|click| click.repeats == 0 && same_cell(click.at, self.at));
        if is_click && mods.contains(Mods::CTRL) {
            viewport.clear_selection();
            return Some(Gesture::Open(self.endpoint(terminal, viewport).cell));
        }
        viewport.selected_text(terminal).map(Gesture::Selected)
    }

    /// How far the pointer is below the terminal. It is negative above it.
    fn rows_outside(&self, terminal: &Terminal) -> RowNumber {
        let (_, nearest_row) = cell_inside(self.at, terminal);
        RowNumber::from(self.at.row) - nearest_row as RowNumber
    }

    fn endpoint(&self, terminal: &mut Terminal, viewport: &mut Viewport) -> Endpoint {
        let (col, row) = cell_inside(self.at, terminal);
        let right_half = self.at.col > col as i32 || self.at.col >= 0 && self.at.right_half;
        Endpoint { cell: Point { row: viewport.top(terminal) + row as RowNumber, col }, right_half }
    }
}

fn same_cell(a: Position, b: Position) -> bool {
    a.col == b.col && a.row == b.row
}

/// In a double-size row, each character takes two of the frame's columns.
fn among_characters(at: Position, terminal: &mut Terminal, viewport: &mut Viewport) -> Position {
    let row = viewport.top(terminal) + RowNumber::from(at.row);
    let mut line = Line::default();
    terminal.read_row(row, &mut line);
    if line.scale == Scale::Single || terminal.modes().contains(Modes::PIXEL_MOUSE) {
        return at;
    }
    Position { col: at.col.div_euclid(2), right_half: at.col % 2 == 1, ..at }
}

/// The alternate screen has no history, so there the wheel presses the arrow keys.
fn wheel(up: bool, pane: &mut Pane, viewport: &mut Viewport, config: &Config) {
    let lines = config.scrollback.wheel_lines;
    let mut terminal = pane.terminal();
    viewport.scroll(&mut terminal, if up { -(lines as RowNumber) } else { lines as RowNumber });
    let sends_arrows = terminal.on_alternate_screen() && terminal.modes().contains(Modes::WHEEL_SENDS_ARROWS);
    drop(terminal);
    if sends_arrows {
        let arrow = Key::new(if up { Keysym::Up } else { Keysym::Down }, Mods::empty());
        let bytes = keys::encode_key(arrow, pane.key_modes(false)).repeat(lines);
        pane.type_bytes(bytes.as_bytes());
        viewport.scroll_to_bottom();
    }
}

//! What the mouse does in a terminal: report to the child, select, or scroll. The key tables decide which.

use std::time::{Duration, Instant};

use super::mouse_reports::{cell_inside, report};
use crate::config::Config;
use crate::emulator::{Line, Modes, MouseTracking, RowNumber, Scale, Terminal};
use crate::keys::{self, Button, Click, Gesture, Key, Keysym, Mods, MouseKind};
use crate::protocol::{Mouse, Position};
use crate::session::pane::{Pane, PaneId};
use crate::session::text::{Endpoint, Point, Rows, Unit, Viewport};

const MULTI_CLICK: Duration = Duration::from_millis(400);
/// While a drag is held past the top or bottom, the viewport scrolls this often.
const EDGE_SCROLL: Duration = Duration::from_millis(30);

/// What has come of a gesture at its button's release, for the seat to act on.
pub enum Finished {
    Selected(String),
    Open(Point),
}

#[derive(Clone, Copy)]
struct LastClick {
    click: Click,
    time: Instant,
    at: Position,
}

/// A selection that is being made.
#[derive(Clone, Copy)]
struct Drag {
    button: Button,
    gesture: Gesture,
    from: Position,
}

/// A press that the child was told of. A translation can have made it into one of another button.
#[derive(Clone, Copy)]
struct Reported {
    held: Button,
    told: Button,
}

/// One seat's mouse. It owns the place of the pointer, the buttons that are down, the count of clicks, and
/// the timer of a drag.
#[derive(Default)]
pub struct Pointer {
    /// The pane of the latest event, within which the places are counted.
    pane: Option<PaneId>,
    at: Position,
    /// The same place as the child counts it, which is another in right-to-left text.
    logical: Position,
    mods: Mods,
    /// The button of the latest press, while it is down. A key or the wheel has none to drag with.
    down: Option<Button>,
    /// The presses whose releases the child is owed.
    reported: Vec<Reported>,
    drag: Option<Drag>,
    last_click: Option<LastClick>,
    next_edge_scroll: Option<Instant>,
}

impl Pointer {
    /// Notes where an event happened. Returns whether the child would see that as a move.
    pub fn move_to(&mut self, mouse: Mouse, pane: &Pane, viewport: &mut Viewport) -> bool {
        let before = self.at;
        let is_new_pane = self.pane != Some(pane.id());
        self.pane = Some(pane.id());
        self.at = among_characters(mouse.at, &mut pane.terminal(), viewport);
        self.logical = for_child(self.at, &mut pane.terminal(), viewport);
        self.mods = mouse.mods;
        is_new_pane
            || !same_cell(before, self.at)
            || before != self.at && pane.modes().contains(Modes::PIXEL_MOUSE)
    }

    /// Notes where an event happened among the lines of a companion.
    pub fn move_in_companion(&mut self, mouse: Mouse, id: PaneId) {
        self.pane = Some(id);
        self.at = mouse.at;
        self.logical = mouse.at;
        self.mods = mouse.mods;
    }

    pub fn pane(&self) -> Option<PaneId> {
        self.pane
    }

    /// Whether a button is down that its pane has a use for. The mouse stays that pane's until it is up.
    pub fn is_captured(&self) -> bool {
        self.drag.is_some() || !self.reported.is_empty()
    }

    /// Shift keeps the mouse for Keycap, as does looking at history, which the child cannot see.
    pub fn is_childs(&self, pane: &Pane, viewport: &Viewport) -> bool {
        !self.mods.contains(Mods::SHIFT)
            && !self.is_selecting()
            && self.pane.is_none_or(|id| id.companion().is_none())
            && viewport.scrolled_to().is_none()
            && pane.terminal().mouse_tracking() != MouseTracking::Off
    }

    pub fn is_selecting(&self) -> bool {
        self.drag.is_some()
    }

    /// Counts a press as a single, double or triple click.
    pub fn press(&mut self, button: Button, now: Instant) -> Click {
        let is_repeat = |last: &LastClick| {
            last.click.button() == button && now - last.time < MULTI_CLICK && same_cell(last.at, self.at)
        };
        let click =
            Click::new(button, self.last_click.filter(is_repeat).map_or(0, |last| last.click.repeats() + 1));
        self.last_click = Some(LastClick { click, time: now, at: self.at });
        self.down = Some(button).filter(|button| !button.is_wheel());
        click
    }

    /// Tells the child of a press of `button`, which is what the tables have made of the latest press.
    pub fn report_press(&mut self, button: Button, pane: &Pane, viewport: &mut Viewport) {
        report(MouseKind::Press(button), self.logical, self.mods, pane);
        // A program's clicks are no part of a double click that selects.
        self.last_click = None;
        if button.is_wheel() {
            return;
        }
        viewport.clear_selection();
        match self.down.take() {
            Some(held) => {
                self.reported.retain(|reported| reported.held != held);
                self.reported.push(Reported { held, told: button });
            }
            None => report(MouseKind::Release(button), self.logical, self.mods, pane),
        }
    }

    pub fn follow_motion(
        &mut self,
        has_moved: bool,
        pane: &Pane,
        viewport: &mut Viewport,
        config: &Config,
        now: Instant,
    ) {
        if self.is_selecting() {
            self.drag(&mut pane.terminal(), viewport, config, now);
        } else if has_moved && (self.is_childs(pane, viewport) || !self.reported.is_empty()) {
            let held = self.reported.first().map(|reported| reported.told);
            report(MouseKind::Motion(held), self.logical, self.mods, pane);
        }
    }

    /// Call [`Self::end_drag`] afterwards.
    pub fn release(&mut self, button: Button, pane: &Pane) {
        if self.down == Some(button) {
            self.down = None;
        }
        if let Some(index) = self.reported.iter().position(|reported| reported.held == button) {
            let Reported { told, .. } = self.reported.remove(index);
            report(MouseKind::Release(told), self.logical, self.mods, pane);
        }
    }

    pub fn end_drag(
        &mut self,
        button: Button,
        content: &mut dyn Rows,
        viewport: &mut Viewport,
    ) -> Option<Finished> {
        let drag = self.drag.filter(|drag| drag.button == button)?;
        self.drag = None;
        self.next_edge_scroll = None;
        if drag.gesture == Gesture::Open && same_cell(drag.from, self.at) {
            viewport.clear_selection();
            return Some(Finished::Open(self.cell(content, viewport)));
        }
        viewport.selected_text(content).map(Finished::Selected)
    }

    pub fn release_all(&mut self, pane: &Pane) {
        for Reported { told, .. } in self.reported.drain(..) {
            report(MouseKind::Release(told), self.logical, self.mods, pane);
        }
    }

    /// The alternate screen has no history, so there this presses the arrow keys.
    pub fn scroll(
        &mut self,
        rows: isize,
        pane: &mut Pane,
        viewport: &mut Viewport,
        config: &Config,
        now: Instant,
    ) {
        let mut terminal = pane.terminal();
        viewport.scroll(&mut terminal, rows as RowNumber);
        let sends_arrows =
            terminal.on_alternate_screen() && terminal.modes().contains(Modes::WHEEL_SENDS_ARROWS);
        drop(terminal);
        if sends_arrows {
            let arrow = Key::plain(if rows < 0 { Keysym::Up } else { Keysym::Down });
            let bytes = keys::encode_key(arrow, pane.key_modes(false)).repeat(rows.unsigned_abs());
            pane.type_bytes(bytes.as_bytes());
            viewport.scroll_to_bottom();
        }
        if self.is_selecting() {
            self.drag(&mut pane.terminal(), viewport, config, now);
        }
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.next_edge_scroll
    }

    pub fn is_due(&self, now: Instant) -> bool {
        self.next_edge_scroll.is_some_and(|due| due <= now)
    }

    /// Scrolls under a drag that is held outside the rows.
    pub fn tick(&mut self, content: &mut dyn Rows, viewport: &mut Viewport, config: &Config, now: Instant) {
        self.next_edge_scroll = None;
        let rows = self.rows_outside(content);
        viewport.scroll(content, rows);
        self.drag(content, viewport, config, now);
    }

    /// Starts a gesture that selects. It goes on until the button that is down is released.
    pub fn start_selecting(
        &mut self,
        gesture: Gesture,
        child_has_mouse: bool,
        content: &mut dyn Rows,
        viewport: &mut Viewport,
        config: &Config,
    ) {
        let extends = match gesture {
            Gesture::Extend => true,
            // While the child has the mouse, Shift is needed to select at all, so it cannot mean "extend".
            Gesture::ExtendOrSelect => !child_has_mouse,
            _ => false,
        };
        let unit = match gesture {
            Gesture::Select | Gesture::ExtendOrSelect => Some(Unit::Char),
            Gesture::SelectWords => Some(Unit::Word),
            Gesture::SelectLines => Some(Unit::Line),
            Gesture::SelectBlock | Gesture::Open => Some(Unit::Block),
            _ => None,
        };
        let separators = &config.selection.word_separators;
        let endpoint = self.endpoint(content, viewport);
        match (viewport.selection(), unit) {
            (Some(_), _) if extends => viewport.extend_selection(content, endpoint, separators),
            (_, Some(unit)) => viewport.select_at(content, unit, endpoint, separators),
            (_, None) => return,
        }
        self.drag = self.down.map(|button| Drag { button, gesture, from: self.at });
    }

    pub fn drag(&mut self, content: &mut dyn Rows, viewport: &mut Viewport, config: &Config, now: Instant) {
        let endpoint = self.endpoint(content, viewport);
        viewport.drag_selection(content, endpoint, &config.selection.word_separators);
        if self.rows_outside(content) == 0 {
            self.next_edge_scroll = None;
        } else if self.next_edge_scroll.is_none() {
            self.next_edge_scroll = Some(now + EDGE_SCROLL);
        }
    }

    /// How far the pointer is below the rows. It is negative above them.
    fn rows_outside(&self, content: &dyn Rows) -> RowNumber {
        let (_, nearest_row) = cell_inside(self.at, content.size());
        RowNumber::from(self.at.row) - nearest_row as RowNumber
    }

    /// The logical place of the character under the pointer.
    pub fn cell(&self, content: &mut dyn Rows, viewport: &mut Viewport) -> Point {
        let seen = self.endpoint(content, viewport).cell;
        viewport.order().logical(seen)
    }

    /// Where the pointer is seen to be.
    fn endpoint(&self, content: &mut dyn Rows, viewport: &mut Viewport) -> Endpoint {
        let (col, row) = cell_inside(self.at, content.size());
        let right_half = self.at.col > col as i32 || self.at.col >= 0 && self.at.right_half;
        Endpoint { cell: Point { row: viewport.top(content) + row as RowNumber, col }, right_half }
    }
}

fn same_cell(a: Position, b: Position) -> bool {
    a.col == b.col && a.row == b.row
}

/// A child knows its cells by their logical columns. Pixels are where they are seen.
fn for_child(at: Position, terminal: &mut Terminal, viewport: &mut Viewport) -> Position {
    if terminal.modes().contains(Modes::PIXEL_MOUSE) {
        return at;
    }
    let (col, row) = cell_inside(at, terminal.size());
    let seen = Point { row: viewport.top(terminal) + row as RowNumber, col };
    Position { col: viewport.order().logical(seen).col as i32, ..at }
}

/// In a double-size row, each character takes two of the frame's columns.
pub fn among_characters(at: Position, terminal: &mut Terminal, viewport: &mut Viewport) -> Position {
    let row = viewport.top(terminal) + RowNumber::from(at.row);
    let mut line = Line::default();
    terminal.read_row(row, &mut line);
    if line.scale == Scale::Single || terminal.modes().contains(Modes::PIXEL_MOUSE) {
        return at;
    }
    Position { col: at.col.div_euclid(2), right_half: at.col % 2 == 1, ..at }
}

//! Finding what the mouse is on: a pane, a divider or the tab bar. The last two are handled here.

use super::scrolling::IndicatorDrag;
use super::{Context, Seat, Task};
use crate::keys::{Action, Button, Command};
use crate::protocol::{Mouse, MouseAction, Position};
use crate::session::pane::PaneId;
use crate::session::tab::{Axis, Closing, Tab, Tabs};
use crate::session::view::BarSpot;

/// What the left button has taken hold of, other than a pane's text.
#[derive(Clone, Copy)]
pub enum Grab {
    /// The current tab is being moved along the bar.
    Tab,
    Divider {
        next: PaneId,
        axis: Axis,
    },
    Indicator(IndicatorDrag),
}

/// What is at a cell of a client.
pub enum Spot {
    Bar,
    Divider { next: PaneId, axis: Axis },
    Pane(PaneId),
}

/// A place outside the tab counts as the nearest cell.
pub fn spot_at(tab: &Tab, at: Position) -> Option<Spot> {
    let size = tab.size_with_bar();
    let col = (at.col.max(0) as usize).min(size.cols - 1);
    let row = (at.row.max(0) as usize).min(size.rows - 1);
    let Some(row) = row.checked_sub(tab.bar_rows()) else { return Some(Spot::Bar) };
    if let Some(divider) = tab.shown_dividers().iter().find(|divider| divider.area.contains(col, row)) {
        return Some(Spot::Divider { next: divider.next, axis: divider.axis });
    }
    tab.shown_panes().find(|(_, area)| area.contains(col, row)).map(|(pane, _)| Spot::Pane(pane))
}

pub fn in_pane(tab: &Tab, pane: PaneId, at: Position) -> Position {
    let area = tab.area_of(pane);
    let top = tab.bar_rows() + area.row;
    Position { col: at.col.saturating_sub(area.col as i32), row: at.row.saturating_sub(top as i32), ..at }
}

impl Seat {
    /// Handles the mouse on the bar and on the dividers. Otherwise returns the pane that the event is for,
    /// and the place in that pane.
    pub(super) fn route_mouse(&mut self, mouse: Mouse, context: &mut Context) -> Option<(PaneId, Position)> {
        if let Some(grab) = self.grab {
            match mouse.action {
                MouseAction::Move if let Grab::Indicator(drag) = grab => {
                    let tab = context.tabs.of(self.pane());
                    return tab.contains(drag.pane).then(|| (drag.pane, in_pane(tab, drag.pane, mouse.at)));
                }
                MouseAction::Move => self.drag(grab, mouse.at, context.tabs),
                // A release can be lost, so the next press ends the drag too.
                MouseAction::Press(Button::Left) | MouseAction::Release(Button::Left) => self.grab = None,
                MouseAction::Press(_) | MouseAction::Release(_) | MouseAction::Scroll(_) => {}
            }
            if mouse.action != MouseAction::Press(Button::Left) {
                return None;
            }
        }
        let tab = context.tabs.of(self.pane());
        // A press gives its pane the focus, so that is the pane to which a drag and a release belong.
        let is_captured = self.pointer.is_captured() && mouse.action != MouseAction::Press(Button::Left);
        if is_captured || matches!(mouse.action, MouseAction::Release(_)) {
            return Some((self.pane(), in_pane(tab, self.pane(), mouse.at)));
        }
        let spot = spot_at(tab, mouse.at)?;
        match (spot, mouse.action) {
            (Spot::Pane(pane), _) => return Some((pane, in_pane(tab, pane, mouse.at))),
            (Spot::Bar, MouseAction::Press(button)) => self.press_on_bar(button, mouse.at, context),
            (Spot::Bar, MouseAction::Scroll(direction)) => {
                if self.notches.add_row(direction, self.config.scrollback.wheel_lines) {
                    self.press_on_bar(direction, mouse.at, context);
                }
            }
            (Spot::Divider { next, axis }, MouseAction::Press(Button::Left)) => {
                self.grab = Some(Grab::Divider { next, axis });
            }
            (Spot::Bar | Spot::Divider { .. }, _) => {}
        }
        None
    }

    fn bar_spot(&mut self, at: Position, tabs: &Tabs) -> BarSpot {
        let current = tabs.index_of(self.pane());
        self.tab_bar.fit(tabs[current].size().cols, tabs.len(), current);
        self.tab_bar.spot(at.col.max(0) as usize)
    }

    fn press_on_bar(&mut self, button: Button, at: Position, context: &mut Context) {
        match (button, self.bar_spot(at, context.tabs)) {
            (Button::Left, BarSpot::Tab(index)) => {
                self.focus.enter(&context.tabs[index]);
                self.grab = Some(Grab::Tab);
            }
            (Button::Left, BarSpot::Counter(index)) => self.focus.enter(&context.tabs[index]),
            (Button::Middle, BarSpot::Tab(index)) => {
                self.tasks.push(Task::AskToClose(Closing::Tab(self.focus.pane_in(&context.tabs[index]))));
            }
            (Button::WheelUp | Button::WheelLeft, _) => {
                self.arrange(&Command::Action(Action::PreviousTab), context);
            }
            (Button::WheelDown | Button::WheelRight, _) => {
                self.arrange(&Command::Action(Action::NextTab), context);
            }
            _ => {}
        }
    }

    fn drag(&mut self, grab: Grab, at: Position, tabs: &mut Tabs) {
        match grab {
            Grab::Tab => {
                let (BarSpot::Tab(index) | BarSpot::Counter(index) | BarSpot::Empty(index)) =
                    self.bar_spot(at, tabs);
                tabs.move_to(self.pane(), index);
            }
            Grab::Indicator(_) => {}
            Grab::Divider { next, axis } => {
                let tab = tabs.of_mut(self.pane());
                let to = match axis {
                    Axis::Horizontal => at.col as isize,
                    Axis::Vertical => at.row as isize - tab.bar_rows() as isize,
                };
                tab.drag_divider(next, axis, to);
            }
        }
    }
}

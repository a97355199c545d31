//! A seat's dealings with tabs and splits, by keys and with the mouse.

use super::pointer::Pointer;
use super::{Context, Seat};
use crate::keys::{Action, Button, Command, Direction, Key, Mods, TabCommand};
use crate::protocol::{ClientKind, Mouse, MouseAction, PointerShape, Position, Request};
use crate::session::modes::{ActionList, Question};
use crate::session::pane::{Pane, PaneId, Panes};
use crate::session::tab::{Axis, Closing, Outcome, Tab, Tabs};
use crate::session::view::BarSpot;

/// What a seat needs more than one pane for. The session does it as soon as the seat has given its pane back.
pub enum Task {
    Open {
        origin: PaneId,
        split: Option<Direction>,
    },
    /// Close this, unless the user has to be asked first.
    AskToClose(Closing),
    Close(Closing),
    ListActions,
    /// A click has come out of the key tables, and is for the pane under the pointer.
    Click {
        pane: PaneId,
        key: Key,
        command: Option<Command>,
    },
}

/// What the left button has taken hold of outside the panes.
#[derive(Clone, Copy)]
pub enum Grab {
    /// The current tab is being moved along the bar.
    Tab,
    Divider {
        next: PaneId,
        axis: Axis,
    },
}

/// What is at a cell of a client.
enum Spot {
    Bar,
    Divider { next: PaneId, axis: Axis },
    Pane(PaneId),
}

/// A place outside the tab counts as the nearest cell.
fn spot_at(tab: &Tab, at: Position) -> Option<Spot> {
    let size = tab.size_with_bar();
    let col = (at.col.max(0) as usize).min(size.cols - 1);
    let row = (at.row.max(0) as usize).min(size.rows - 1);
    let Some(row) = row.checked_sub(tab.bar_rows()) else { return Some(Spot::Bar) };
    if let Some(divider) = tab.shown_dividers().iter().find(|divider| divider.area.contains(col, row)) {
        return Some(Spot::Divider { next: divider.next, axis: divider.axis });
    }
    tab.shown_panes().find(|(_, area)| area.contains(col, row)).map(|(pane, _)| Spot::Pane(pane))
}

fn in_pane(tab: &Tab, pane: PaneId, at: Position) -> Position {
    let area = tab.area_of(pane);
    let top = tab.bar_rows() + area.row;
    Position { col: at.col.saturating_sub(area.col as i32), row: at.row.saturating_sub(top as i32), ..at }
}

impl Seat {
    /// Returns whether a command about tabs or splits applies here, or `None` for any other command.
    pub(super) fn arrange(&mut self, command: &Command, context: &mut Context) -> Option<bool> {
        let origin = context.pane.id();
        if *command == Command::Tab(TabCommand::RenameTab(None)) {
            self.overlays.open_action_list(ActionList::for_tab_name(&context.tabs.of(origin).name));
            return Some(true);
        }
        match context.tabs.run(command, origin, &mut self.focus)? {
            Outcome::Done => {}
            Outcome::NothingToDo => return Some(false),
            Outcome::Open(split) => self.tasks.push(Task::Open { origin, split }),
            Outcome::Close(closing) => self.tasks.push(Task::AskToClose(closing)),
        }
        Some(true)
    }

    pub(in crate::session) fn take_tasks(&mut self) -> Vec<Task> {
        std::mem::take(&mut self.tasks)
    }

    pub(in crate::session) fn confirms_closing(&self) -> bool {
        self.config.window.confirm_close
    }

    pub(in crate::session) fn ask(&mut self, closing: Closing, programs: Vec<String>) {
        let subject = match closing {
            Closing::Pane(_) => "pane",
            Closing::Tab(_) => "tab",
            Closing::Window => "window",
        };
        self.keys.stop_describing();
        self.overlays.ask(Question::before_closing(subject, programs), closing);
    }

    pub(super) fn answer(&mut self, is_yes: bool) {
        let closing = self.overlays.close_question();
        self.tasks.extend(closing.filter(|_| is_yes).map(Task::Close));
    }

    /// The user's name for a tab, or else the label of the pane that this seat would type into there.
    pub(super) fn title_of<'a>(&self, tab: &'a Tab, panes: &'a Panes) -> &'a str {
        if tab.name.is_empty() { panes[&self.focus.pane_in(tab)].label() } else { &tab.name }
    }

    pub(in crate::session) fn list_actions(&mut self, tabs: &Tabs, panes: &Panes) {
        let listed = if tabs.len() > 1 { &tabs[..] } else { &[] };
        let titles: Vec<&str> = listed.iter().map(|tab| self.title_of(tab, panes)).collect();
        self.overlays.open_action_list(ActionList::new(self.pipeline(), &titles));
    }

    /// Drops all that refers to a pane that has left `tabs`. See [`crate::session::tab::Focus::forget`].
    pub(in crate::session) fn forget_pane(&mut self, pane: PaneId, sibling: Option<PaneId>, tabs: &Tabs) {
        self.focus.forget(pane, sibling, tabs);
        self.forget_view(pane);
        if matches!(self.overlays.question(), Some((_, Closing::Pane(id) | Closing::Tab(id))) if *id == pane)
        {
            self.overlays.close_question();
        }
    }

    /// Catches up with a change of focus or of zoom. The pane that loses the keyboard hears that the keys and
    /// the buttons are up, so that no other child gets a release without its press.
    pub(in crate::session) fn follow_focus(&mut self, tabs: &Tabs, panes: &Panes) {
        self.focus.enter(tabs.of(self.pane()));
        if self.entered == self.pane() {
            return;
        }
        match panes.get(&self.entered) {
            Some(left) => self.release_all(left),
            None => self.keys.held().forget(),
        }
        self.pointer = Pointer::default();
        self.overlays.close_prompts();
        self.entered = self.pane();
        self.request(Request::Title(panes[&self.entered].title().into()));
    }

    /// Tells the child that the keys and the buttons which it believes to be down are up.
    pub(in crate::session) fn release_all(&mut self, pane: &Pane) {
        self.send_release(None, Mods::empty(), pane);
        self.pointer.release_all(pane);
    }

    /// Handles the mouse on the bar and on the dividers. Otherwise returns the pane that the event is for, and
    /// the place in that pane.
    pub(super) fn route_mouse(&mut self, mouse: Mouse, context: &mut Context) -> Option<(PaneId, Position)> {
        if let Some(grab) = self.grab {
            match mouse.action {
                MouseAction::Move => self.drag(grab, mouse.at, context.tabs),
                // A release can be lost, so the next press ends the drag too.
                MouseAction::Press(Button::Left) | MouseAction::Release(Button::Left) => self.grab = None,
                MouseAction::Press(_) | MouseAction::Release(_) => {}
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
        self.shape_pointer(&spot);
        match (spot, mouse.action) {
            (Spot::Pane(pane), _) => return Some((pane, in_pane(tab, pane, mouse.at))),
            (Spot::Bar, MouseAction::Press(button)) => self.press_on_bar(button, mouse.at, context),
            (Spot::Divider { next, axis }, MouseAction::Press(Button::Left)) => {
                self.grab = Some(Grab::Divider { next, axis });
            }
            (Spot::Bar | Spot::Divider { .. }, _) => {}
        }
        None
    }

    fn shape_pointer(&mut self, spot: &Spot) {
        let shape = match spot {
            Spot::Bar => PointerShape::Arrow,
            Spot::Divider { axis: Axis::Horizontal, .. } => PointerShape::ResizeColumns,
            Spot::Divider { axis: Axis::Vertical, .. } => PointerShape::ResizeRows,
            Spot::Pane(_) => PointerShape::Text,
        };
        if self.pointer_shape != shape && self.client_kind == ClientKind::Window {
            self.pointer_shape = shape;
            self.request(Request::Pointer(shape));
        }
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

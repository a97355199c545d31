//! The actions on tabs and splits. They are the same for a key and for a script.

use super::{Axis, Focus, Tab, Tabs};
use crate::emulator::Size;
use crate::keys::{Action, Command, Direction, TabCommand};
use crate::session::pane::PaneId;

/// What is to be closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closing {
    Pane(PaneId),
    /// The tab that has this pane.
    Tab(PaneId),
    Window,
}

/// What has come of a command. Only the session can open and close panes.
pub enum Outcome {
    Done,
    NothingToDo,
    /// A pane is to open on this side, or with none in a new tab.
    Open(Option<Direction>),
    Close(Closing),
}

impl Tabs {
    /// Runs a command from `pane`. Returns `None` if the command is not about tabs or splits.
    pub fn run(&mut self, command: &Command, pane: PaneId, focus: &mut Focus) -> Option<Outcome> {
        let applies = match command {
            Command::Action(Action::NewTab) => return Some(Outcome::Open(None)),
            Command::Action(Action::ClosePane) => return Some(Outcome::Close(Closing::Pane(pane))),
            Command::Action(Action::CloseTab) => return Some(Outcome::Close(Closing::Tab(pane))),
            Command::Action(Action::NextTab) => self.select(self.index_beside(pane, true), focus),
            Command::Action(Action::PreviousTab) => self.select(self.index_beside(pane, false), focus),
            Command::Action(Action::NextPane) => self.of_mut(pane).focus_next(pane, focus),
            Command::Action(Action::ZoomPane) => self.of_mut(pane).toggle_zoom(pane),
            Command::Action(Action::BalancePanes) => self.of_mut(pane).balance(),
            Command::Tab(command) => match *command {
                TabCommand::Split(direction) => {
                    return Some(Outcome::Open(Some(direction)));
                }
                TabCommand::SelectTab(number) => self.select(number - 1, focus),
                TabCommand::MoveTab(direction) => {
                    self.move_to(pane, self.index_beside(pane, direction.is_forward()));
                    self.len() > 1
                }
                TabCommand::RenameTab(ref name) => {
                    self.of_mut(pane).name = name.as_deref().unwrap_or_default().trim().into();
                    true
                }
                TabCommand::Focus(direction) => self.of_mut(pane).focus_towards(pane, direction, focus),
                TabCommand::ResizePane(direction, cells) => {
                    self.of_mut(pane).resize_pane(pane, direction, cells)
                }
            },
            _ => return None,
        };
        Some(if applies { Outcome::Done } else { Outcome::NothingToDo })
    }

    /// The bar wraps around.
    fn index_beside(&self, pane: PaneId, is_forward: bool) -> usize {
        let step = if is_forward { 1 } else { self.len() - 1 };
        (self.index_of(pane) + step) % self.len()
    }

    fn select(&self, index: usize, focus: &mut Focus) -> bool {
        let Some(tab) = self.get(index).filter(|_| self.len() > 1) else { return false };
        focus.enter(tab);
        true
    }
}

// Each of these returns whether it had anything to do. Those that concern other panes end the zoom.
impl Tab {
    fn focus_towards(&mut self, pane: PaneId, direction: Direction, focus: &mut Focus) -> bool {
        let Some(neighbour) = focus.neighbour(self, pane, direction) else { return false };
        self.zoomed = None;
        focus.move_to(neighbour);
        true
    }

    fn focus_next(&mut self, pane: PaneId, focus: &mut Focus) -> bool {
        let next = self.panes().map(|(id, _)| id).skip_while(|&id| id != pane).nth(1);
        self.zoomed = None;
        focus.move_to(next.unwrap_or(self.tree.first_pane()));
        self.pane_count() > 1
    }

    fn toggle_zoom(&mut self, pane: PaneId) -> bool {
        let is_split = self.pane_count() > 1;
        self.zoomed = (is_split && self.zoomed != Some(pane)).then_some(pane);
        is_split
    }

    fn balance(&mut self) -> bool {
        self.zoomed = None;
        self.tree.balance();
        self.tile();
        self.pane_count() > 1
    }

    /// The divider after the pane moves, or the one before it if the pane is at the tab's edge.
    fn resize_pane(&mut self, pane: PaneId, direction: Direction, cells: usize) -> bool {
        let axis = Axis::of(direction);
        let distance = cells.min(Size::MAX_SIDE) as isize;
        let cells = if direction.is_forward() { distance } else { -distance };
        let has_divider = self.edit(|tree| {
            tree.move_divider(pane, axis, true, cells) || tree.move_divider(pane, axis, false, cells)
        });
        if has_divider {
            self.zoomed = None;
        }
        has_divider
    }
}

//! A session's tabs, in the order of the bar.

use std::ops::Deref;

use super::Tab;
use crate::emulator::Size;
use crate::keys::Direction;
use crate::session::pane::PaneId;

/// One or more tabs. Each pane of the session is in exactly one, and a tab goes by any of its panes.
#[derive(Clone)]
pub struct Tabs(Vec<Tab>);

impl Deref for Tabs {
    type Target = [Tab];

    fn deref(&self) -> &[Tab] {
        &self.0
    }
}

impl Tabs {
    pub fn new(pane: PaneId, size: Size) -> Self {
        Self(vec![Tab::new(pane, size, None)])
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Tab> {
        self.0.iter_mut()
    }

    pub fn has_pane(&self, pane: PaneId) -> bool {
        self.iter().any(|tab| tab.contains(pane))
    }

    pub fn index_of(&self, pane: PaneId) -> usize {
        self.iter().position(|tab| tab.contains(pane)).expect("every pane is in a tab")
    }

    pub fn of(&self, pane: PaneId) -> &Tab {
        &self[self.index_of(pane)]
    }

    pub fn of_mut(&mut self, pane: PaneId) -> &mut Tab {
        let index = self.index_of(pane);
        &mut self.0[index]
    }

    /// Puts the `new` pane after `origin`, or with no `split` in a tab at the end. Returns whether there is
    /// room.
    pub fn insert(&mut self, origin: PaneId, new: PaneId, split: Option<Direction>) -> bool {
        match split {
            Some(side) => self.of_mut(origin).split(origin, new, side),
            None => {
                let Tab { offered, pixels, .. } = *self.of(origin);
                self.0.push(Tab::new(new, offered, pixels));
                self.update_bar();
                true
            }
        }
    }

    /// A tab goes with its last pane. The last pane of all must stay.
    pub fn remove(&mut self, pane: PaneId) {
        let index = self.index_of(pane);
        if self[index].pane_count() > 1 {
            self.0[index].remove(pane);
        } else {
            self.0.remove(index);
            self.update_bar();
        }
    }

    /// Moves the tab of `pane` to another place in the bar.
    pub fn move_to(&mut self, pane: PaneId, index: usize) {
        let tab = self.0.remove(self.index_of(pane));
        self.0.insert(index, tab);
    }

    fn update_bar(&mut self) {
        let wants_bar = self.len() > 1;
        for tab in self.iter_mut().filter(|tab| tab.wants_bar != wants_bar) {
            tab.wants_bar = wants_bar;
            tab.tile();
        }
    }
}

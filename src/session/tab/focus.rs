//! Which pane has a seat's keyboard, and which had it before.

use super::{Axis, Tab, Tabs};
use crate::frame::{Area, overlap};
use crate::keys::Direction;
use crate::session::pane::PaneId;

/// The panes that have had the keyboard, with the latest last. The current tab, the pane that each tab
/// returns to, and the tab last used all follow from this one list.
#[derive(Clone)]
pub struct Focus {
    recent: Vec<PaneId>,
}

impl Focus {
    pub fn new(pane: PaneId) -> Self {
        Self { recent: vec![pane] }
    }

    pub fn pane(&self) -> PaneId {
        *self.recent.last().expect("some pane has the focus")
    }

    pub fn move_to(&mut self, pane: PaneId) {
        if self.recent.last() != Some(&pane) {
            self.recent.retain(|&other| other != pane);
            self.recent.push(pane);
        }
    }

    /// The pane that has the keyboard while this tab shows.
    pub fn pane_in(&self, tab: &Tab) -> PaneId {
        let latest = || self.recent.iter().rev().copied().find(|&pane| tab.contains(pane));
        tab.zoomed.or_else(latest).unwrap_or_else(|| tab.tree.first_pane())
    }

    pub fn enter(&mut self, tab: &Tab) {
        self.move_to(self.pane_in(tab));
    }

    /// Drops a pane that has left `tabs`. `sibling` is a pane of the tab that it was in, if that tab remains.
    /// A companion leaves the keyboard to its terminal.
    pub fn forget(&mut self, pane: PaneId, sibling: Option<PaneId>, tabs: &Tabs) {
        let had_keyboard = self.pane() == pane;
        self.recent.retain(|&other| other != pane);
        if had_keyboard && pane.companion().is_some() {
            self.move_to(pane.terminal());
        } else if had_keyboard {
            let heir = sibling.or(self.recent.last().copied());
            self.enter(heir.map_or(&tabs[0], |heir| tabs.of(heir)));
        }
    }

    /// The pane on one side of `pane`. Among those that face it, the one last used wins. One that only
    /// touches it at a corner is the last resort.
    pub(super) fn neighbour(&self, tab: &Tab, pane: PaneId, direction: Direction) -> Option<PaneId> {
        let from = tab.tiled_area(pane)?;
        let axis = Axis::of(direction);
        let is_adjacent = |area: Area| match direction.is_forward() {
            true => axis.extent(from).end + 1 == axis.extent(area).start,
            false => axis.extent(area).end + 1 == axis.extent(from).start,
        };
        // Each pane counts with its divider, or one that faces only a divider would have no neighbour.
        let side = |area: Area| {
            let extent = axis.other().extent(area);
            extent.start..extent.end + 1
        };
        let shared = |area: Area| overlap(side(from), side(area));
        let rank = |&&(id, area): &&(PaneId, Area)| {
            let faces = 2 * shared(area) > side(from).len().min(side(area).len());
            let recency = self.recent.iter().position(|&recent| recent == id).filter(|_| faces);
            (faces, recency, shared(area))
        };
        let candidates = tab.tiling.panes.iter().filter(|(_, area)| is_adjacent(*area) && shared(*area) > 0);
        // The last of equal ranks wins, and that should be the topmost or the leftmost.
        candidates.rev().max_by_key(rank).map(|(id, _)| *id)
    }
}

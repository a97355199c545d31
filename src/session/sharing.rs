//! What seats have to agree on. A child has one size, one set of default colours and one environment, and
//! either has the focus or has not.

use std::collections::BTreeSet;

use super::pane::{Allotment, PaneId};
use super::tab::{Mark, Tab};
use super::{Seat, SeatId, Session};

impl Session {
    pub(super) fn note_typist(&mut self, id: SeatId) {
        self.share_variables(id);
        self.typists.retain(|&typist| typist != id);
        self.typists.push(id);
        self.choose_leader();
    }

    /// Has programs use a seat's display and ssh agent from now on.
    pub(super) fn share_variables(&mut self, id: SeatId) {
        for (name, value) in self.seats[&id].variables() {
            if !self.own_variables.contains_key(name) && self.shared_variables.get(name) != Some(value) {
                self.shared_variables.insert(name.clone(), value.clone());
            }
        }
    }

    pub(super) fn choose_leader(&mut self) {
        let leader = self.typists.last().or(self.seats.keys().last()).copied();
        if self.leader == leader {
            return;
        }
        self.leader = leader;
        self.share_colors();
        self.apply_changes();
    }

    /// Gives the panes the leader's colours, to answer their children's questions with.
    pub(super) fn share_colors(&mut self) {
        let Some(leader) = self.leader else { return };
        let palette = self.seat(leader).palette();
        for pane in self.panes.values_mut() {
            pane.set_default_palette(palette.clone());
        }
    }

    /// Brings the seats and the children in line with a change to the tabs, to a focus or to a size. This
    /// costs little when nothing has changed.
    pub(super) fn apply_changes(&mut self) {
        self.share_sizes();
        for id in self.pane_ids() {
            self.place_companions(id);
        }
        self.focus.enter(self.tabs.of(self.focus.pane()));
        for seat in self.seats.values_mut() {
            seat.follow_focus(&self.tabs, &self.panes);
            self.tabs.of_mut(seat.pane()).mark = Mark::None;
        }
        self.report_focus();
        let mut allotments = Vec::new();
        for tab in self.tabs.iter() {
            for (id, area) in tab.panes().filter(|(id, _)| id.companion().is_none()) {
                allotments.push((id, tab.allotment(area, self.has_source_pane(id))));
            }
        }
        for (id, allotment) in allotments {
            self.fit_pane(id, allotment);
        }
    }

    /// A child has the focus while any client that has it types into that child's pane.
    pub(super) fn panes_with_focus(&self) -> BTreeSet<PaneId> {
        let focused = self.seats.values().filter(|seat| seat.has_focus()).map(Seat::pane);
        focused.filter(|pane| pane.companion().is_none()).collect()
    }

    fn report_focus(&mut self) {
        let focused = self.panes_with_focus();
        for id in self.focused_panes.symmetric_difference(&focused) {
            if let Some(pane) = self.panes.get_mut(id) {
                pane.report_focus(focused.contains(id));
            }
        }
        self.focused_panes = focused;
    }

    /// The seat whose size a tab has: of those that show it, the one that typed last. A hidden tab has the
    /// leader's.
    pub(super) fn sizer_of(&self, tab: &Tab) -> Option<SeatId> {
        let mut by_rank = self.typists.iter().rev().chain(self.seats.keys().rev()).copied();
        by_rank.find(|&id| tab.contains(self.seat(id).pane())).or(self.leader)
    }

    fn share_sizes(&mut self) {
        let geometries: Vec<_> =
            self.tabs.iter().map(|tab| self.sizer_of(tab).and_then(|id| self.seat(id).geometry())).collect();
        for (tab, geometry) in self.tabs.iter_mut().zip(geometries) {
            if let Some(geometry) = geometry {
                tab.resize(geometry.size, geometry.pixels);
            }
        }
    }

    /// Gives one terminal its companions, and the size that its tab has for it.
    pub(super) fn lay_out_pane(&mut self, id: PaneId) {
        let has_changed = self.place_companions(id);
        if has_changed {
            self.apply_changes();
        }
        let tab = self.tabs.of(id);
        self.fit_pane(id, tab.allotment(tab.area_of(id), self.has_source_pane(id)));
    }

    /// A reflow renumbers rows, so every seat's view of the pane has to go through it too.
    fn fit_pane(&mut self, id: PaneId, allotment: Allotment) {
        let pane = self.panes.of_mut(id);
        if pane.fits(allotment) {
            return;
        }
        let mut views: Vec<_> = self.seats.values_mut().map(|seat| seat.view(pane)).collect();
        let rows = views.iter_mut().flat_map(|view| view.rows_mut()).collect();
        let has_changed = pane.resize(allotment, rows);
        if has_changed {
            for view in views {
                view.resized(pane);
            }
        }
    }
}

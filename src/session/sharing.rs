//! What seats have to agree on. A child has one size, one set of default colours and one environment.

use super::tab::PaneResize;
use super::{SeatId, Session, entry};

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
        self.share_size();
    }

    /// Gives the panes the leader's colours, to answer their children's questions with.
    pub(super) fn share_colors(&mut self) {
        let Some(leader) = self.leader else { return };
        let palette = self.seat(leader).palette();
        for pane in self.panes.values_mut() {
            pane.set_default_palette(palette.clone());
        }
    }

    /// Gives the leader's tab the leader's size, once its client has told that.
    pub(super) fn share_size(&mut self) {
        let Some(leader) = self.leader else { return };
        let seat = self.seat(leader);
        let Some(geometry) = seat.geometry() else { return };
        let index = self.tab_index(seat.pane());
        self.tabs[index].resize(geometry.size, geometry.pixels);
        self.lay_out();
    }

    /// Gives each pane the size that its tab has for it. A reflow renumbers rows, so every seat's view of the
    /// pane has to go through it too. This costs little when nothing has changed.
    pub(super) fn lay_out(&mut self) {
        for tab in &mut self.tabs {
            let pane = entry(&mut self.panes, &tab.pane());
            let Some(PaneResize { size, pixels, keeps_unseen }) =
                tab.lay_out(pane.source().is_open(), &self.config)
            else {
                continue;
            };
            let mut views: Vec<_> = self.seats.values_mut().map(|seat| seat.view(pane)).collect();
            let rows = views.iter_mut().flat_map(|view| view.rows_mut()).collect();
            let has_changed = pane.resize(size, pixels, rows, keeps_unseen);
            if has_changed {
                for view in views {
                    view.resized(pane);
                }
            }
        }
    }
}

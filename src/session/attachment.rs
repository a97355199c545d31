//! Seats coming and going.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use super::pane::Pane;
use super::{Seat, SeatId, Session, entry};
use crate::protocol::Attach;

impl Session {
    pub fn attach(&mut self, attach: Attach, now: Instant) -> SeatId {
        let mut seat = Seat::new(attach, self.current_focus().clone(), self.focused_pane(), now);
        seat.add_variables(&self.own_variables);
        for notice in self.unseen_notices.drain(..) {
            seat.notify(&notice);
        }

        let id = self.next_seat;
        self.next_seat = SeatId(id.0 + 1);
        self.seats.insert(id, seat);
        // A child starts with the focus, and is told of it only after it has lost it.
        if id == SeatId(0) {
            self.focused_panes = self.panes_with_focus();
        }
        self.update_attendance();
        self.watch_config_of(id);
        self.share_variables(id);
        self.choose_leader();
        self.apply_changes();
        id
    }

    /// Removes a seat, even one that has panicked.
    pub fn detach(&mut self, id: SeatId) {
        if !self.has_seat(id) {
            return;
        }
        // A second panic costs the child no more than the release of a key.
        let seat = entry(&mut self.seats, &id);
        let pane = &self.panes[&seat.pane()];
        let _ = catch_unwind(AssertUnwindSafe(|| seat.release_all(pane)));
        self.focus = seat.focus().clone();
        self.seats.remove(&id);
        self.seat_watches.remove(&id);
        self.typists.retain(|&typist| typist != id);
        self.choose_leader();
        self.apply_changes();
        match self.leader {
            Some(leader) => self.share_variables(leader),
            None => self.update_attendance(),
        }
    }

    /// Lets output flow without waiting for a seat, if there is none.
    pub fn update_attendance(&mut self) {
        for pane in self.panes.values_mut() {
            pane.set_attended(!self.seats.is_empty());
        }
    }

    pub fn has_seat(&self, id: SeatId) -> bool {
        self.seats.contains_key(&id)
    }

    pub fn seat_count(&self) -> usize {
        self.seats.len()
    }

    /// Whether the terminal with this device number is one of the session's panes.
    pub fn has_device(&self, device: u64) -> bool {
        self.panes.values().any(|pane| pane.device() == device)
    }

    /// Whether the session is more than a shell that nobody has typed to.
    pub fn is_worth_keeping(&self) -> bool {
        let is_used = |pane: &Pane| !pane.is_users_shell() || pane.input_count() > 0;
        self.panes.len() > 1 || self.panes.values().any(is_used)
    }
}

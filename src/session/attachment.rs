//! Seats coming and going.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use super::{Seat, SeatId, Session};
use crate::protocol::Attach;

impl Session {
    pub fn attach(&mut self, attach: Attach, now: Instant) -> SeatId {
        let pane = self.focused_pane();
        let mut seat = Seat::new(attach, pane, now);
        // A child starts with the focus, and is told of it only after it has lost it.
        let is_return = self.next_seat != SeatId(0) && !self.has_focus();
        if is_return && seat.has_focus() {
            pane.report_focus(true);
        }
        seat.add_variables(&self.own_variables);
        for notice in self.unseen_notices.drain(..) {
            seat.notify(&notice);
        }

        let id = self.next_seat;
        self.next_seat = SeatId(id.0 + 1);
        self.seats.insert(id, seat);
        for pane in self.panes.values_mut() {
            pane.set_attended(true);
        }
        self.watch_config_of(id);
        self.share_variables(id);
        self.choose_leader();
        id
    }

    /// Removes a seat, even one that has panicked.
    pub fn detach(&mut self, id: SeatId, now: Instant) {
        if !self.has_seat(id) {
            return;
        }
        // A second panic costs the child no more than the release of a key.
        let _ = catch_unwind(AssertUnwindSafe(|| self.with_seat(id, now, Seat::release_all)));
        let had_focus = self.has_focus();
        self.seats.remove(&id);
        self.seat_watches.remove(&id);
        self.typists.retain(|&typist| typist != id);
        self.choose_leader();

        self.report_change_of_focus(had_focus);
        match self.leader {
            Some(leader) => self.share_variables(leader),
            None => self.run_unattended(),
        }
    }

    /// Lets output flow without waiting for a seat, if there is none.
    pub fn run_unattended(&mut self) {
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

    /// Whether a child has ever been sent anything that was typed.
    pub fn has_had_input(&self) -> bool {
        self.panes.values().any(|pane| pane.input_count() > 0)
    }

    pub(super) fn report_change_of_focus(&self, had_focus: bool) {
        if self.has_focus() != had_focus {
            self.focused_pane().report_focus(!had_focus);
        }
    }

    /// A child has the focus while any client has.
    pub(super) fn has_focus(&self) -> bool {
        self.seats.values().any(Seat::has_focus)
    }
}

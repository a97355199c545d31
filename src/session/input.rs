//! Taking a client's input, in the order that it was given.

use std::time::Instant;

use super::pane::PaneId;
use super::seat::FollowUp;
use super::{Seat, SeatId, Session};
use crate::protocol::Input;

impl Session {
    pub fn input(&mut self, id: SeatId, input: Input, now: Instant) {
        let Some(input) = self.seat_mut(id).hold_while_switching(input) else { return };
        let is_hosts_paste = self.seat(id).must_flush_before(&input);
        if input.is_typed() || is_hosts_paste {
            self.seat_mut(id).hide_hover();
            self.note_typist(id);
        }
        if is_hosts_paste {
            self.flush_keys(id, now);
        }
        self.input_on(id, self.seat(id).pane(), input, now);
    }

    fn input_on(&mut self, id: SeatId, pane: PaneId, input: Input, now: Instant) {
        self.panes.of_mut(pane).catch_up_with_debugger();
        match self.with_seat_on(id, pane, now, |seat, context| seat.input(input, context)) {
            FollowUp::Nothing => {}
            FollowUp::HandleKeys => self.handle_keys(id, now),
            FollowUp::Replay(inputs) => {
                self.handle_keys(id, now);
                for input in inputs {
                    self.input(id, input, now);
                }
            }
            FollowUp::Redirect { pane, .. } if !self.tabs.has_pane(pane) => {}
            FollowUp::Redirect { pane, input, focuses: false } => self.input_on(id, pane, input, now),
            FollowUp::Redirect { pane, input, focuses: true } => {
                // What has been typed so far was meant for the pane that is being left.
                self.seat_mut(id).stop_awaiting_paste();
                self.flush_keys(id, now);
                if self.tabs.of(self.seat(id).pane()).shown_panes().any(|(shown, _)| shown == pane) {
                    self.seat_mut(id).focus_mut().move_to(pane);
                    self.apply_changes();
                    self.input_on(id, pane, input, now);
                }
            }
            FollowUp::ShareColors => self.share_colors(),
            FollowUp::ShareVariables => self.share_variables(id),
            FollowUp::Press { key, flushes } => {
                if flushes {
                    self.flush_keys(id, now);
                }
                self.seat_mut(id).push_click(key);
                self.handle_keys(id, now);
            }
        }
    }

    /// Does as [`Self::input`], and returns whether the input has gone straight to a child, which may echo it.
    pub fn type_input(&mut self, id: SeatId, input: Input, now: Instant) -> bool {
        let pane = self.seat(id).pane();
        let inputs_before = self.panes[&pane].input_count();
        self.input(id, input, now);
        self.panes
            .get(&pane)
            .is_some_and(|pane| pane.input_count() != inputs_before && !pane.is_editing_line())
    }

    /// Handles all that a seat's keys allow so far. The seat is lent its pane anew for each key or sequence,
    /// so that each one finds the panes as the one before has left them.
    pub(super) fn handle_keys(&mut self, id: SeatId, now: Instant) {
        loop {
            let has_handled = self.with_seat(id, now, Seat::handle_next_keys);
            if !has_handled {
                break;
            }
        }
    }

    /// Handles even the keys that wait for the rest of a sequence.
    fn flush_keys(&mut self, id: SeatId, now: Instant) {
        self.seat_mut(id).begin_flush();
        self.handle_keys(id, now);
        self.seat_mut(id).end_flush();
    }
}

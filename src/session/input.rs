//! Taking a client's input, in the order that it was given.

use std::time::Instant;

use super::seat::FollowUp;
use super::{Seat, SeatId, Session};
use crate::protocol::Input;

impl Session {
    pub fn input(&mut self, id: SeatId, input: Input, now: Instant) {
        let Some(input) = self.seat_mut(id).hold_while_switching(input) else { return };
        let is_hosts_paste = self.seat(id).must_flush_before(&input);
        if input.is_typed() || is_hosts_paste {
            self.note_typist(id);
        }
        if is_hosts_paste {
            self.flush_keys(id, now);
        }
        let had_focus = self.has_focus();
        let follow_up = self.with_seat(id, now, |seat, context| seat.input(input, context));
        self.report_change_of_focus(had_focus);
        match follow_up {
            FollowUp::Nothing => {}
            FollowUp::HandleKeys => self.handle_keys(id, now),
            FollowUp::Replay(inputs) => {
                self.handle_keys(id, now);
                for input in inputs {
                    self.input(id, input, now);
                }
            }
            FollowUp::ShareColors => self.share_colors(),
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
        self.panes[&pane].input_count() != inputs_before && !self.panes[&pane].is_editing_line()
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

//! The session's tick: catching up with the children, the config and the clock.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use super::hook::{HookProgram, allowed_call};
use super::pane::{Pane, PaneId};
use super::tab::{Closing, Mark, Tab};
use super::{Seat, SeatId, Session};
use crate::protocol::Request;

const GDB_ADVICE: &str = "To see the source as you debug, run `keycap gdb` or `gdb --fullname`";
const PANE_FAULT: &str = "a pane was cleared after an internal error; its program runs on";

impl Session {
    /// Call this after the waker has been called, and at [`Self::deadline`]. It needs no seat, and waits
    /// for none. A pane that panics is cleared, and a seat that panics is detached.
    pub fn tick(&mut self, now: Instant) {
        self.tick_panes(&self.pane_ids(), now);
    }

    /// Does as [`Self::tick`] for the pane that a seat types into. Any other that has output stays quiet
    /// until the next whole tick, so a flood there does not get in the way of an echo.
    pub fn tick_focused(&mut self, id: SeatId, now: Instant) {
        self.tick_panes(&[self.seat(id).pane().terminal()], now);
    }

    fn tick_panes(&mut self, ids: &[PaneId], now: Instant) {
        self.has_hidden_output = false;
        for &id in ids {
            self.contain_pane(id, |session| session.tick_pane(id, now));
        }
        let reloaded = catch_unwind(AssertUnwindSafe(|| self.reload_saved_configs(now)));
        if reloaded.is_err() {
            self.notify("the config was not reloaded, because of an internal error");
        }
        for id in self.seat_ids() {
            let ticked = catch_unwind(AssertUnwindSafe(|| self.tick_seat(id, now)));
            if ticked.is_err() {
                self.detach(id);
            }
        }
        // This comes last, since any step before it can let a prompt through.
        let shows_labels = self.tabs.len() > 1 && !self.seats.is_empty();
        for &id in ids {
            self.contain_pane(id, |session| {
                let types_here = |seat: &Seat| seat.pane().terminal() == id;
                let is_title =
                    session.seats.values().any(|seat| types_here(seat) && seat.titles_by_program());
                let pane = session.panes.of_mut(id);
                pane.watch_output(now);
                pane.follow_program(shows_labels || is_title, now);
                for seat in session.seats.values_mut().filter(|seat| types_here(seat)) {
                    seat.follow_title(pane);
                }
            });
        }
    }

    /// Does a pane's work, unless it has closed. The pane gets a new emulator if that or the pty's thread has
    /// panicked.
    fn contain_pane(&mut self, id: PaneId, work: impl FnOnce(&mut Self)) {
        let Some(pane) = self.panes.get(&id) else { return };
        let is_sound = !pane.has_panicked() && catch_unwind(AssertUnwindSafe(|| work(self))).is_ok();
        let Some(pane) = self.panes.get_mut(&id).filter(|_| !is_sound) else { return };
        pane.recover();
        for seat in self.seats.values_mut() {
            seat.forget_view(id);
        }
        self.notify(PANE_FAULT);
    }

    fn tick_seat(&mut self, id: SeatId, now: Instant) {
        let keys_can_go_on = self.seat_mut(id).end_paste_wait_if_due(now);
        if keys_can_go_on {
            self.handle_keys(id, now);
        }
        self.with_seat(id, now, Seat::tick);
        let seat = super::entry(&mut self.seats, &id);
        seat.follow_hover(&self.tabs, &self.panes);
        seat.play_animations(&self.panes, now);
    }

    /// Whether the last tick has found output in a tab that no seat shows.
    pub fn has_hidden_output(&self) -> bool {
        self.has_hidden_output
    }

    /// How much output has come since the last tick in the panes that the seats type into.
    pub fn new_bytes_in_focus(&self) -> usize {
        self.new_bytes_in(self.seats.values().map(|seat| seat.pane().terminal()))
    }

    /// How much output has come since the last tick in the panes that the seats show.
    pub fn new_bytes_in_sight(&self) -> usize {
        let tabs = self.tabs.iter().filter(|tab| self.is_shown(tab));
        self.new_bytes_in(tabs.flat_map(Tab::shown_panes).map(|(id, _)| id))
    }

    fn new_bytes_in(&self, ids: impl Iterator<Item = PaneId>) -> usize {
        ids.filter_map(|id| self.panes.get(&id)).map(Pane::new_bytes).sum()
    }

    fn is_shown(&self, tab: &Tab) -> bool {
        self.seats.values().any(|seat| tab.contains(seat.pane()))
    }

    /// When the clock alone will next change something.
    pub fn deadline(&self, now: Instant) -> Option<Instant> {
        let panes = self.panes.values().filter_map(Pane::deadline);
        let tabs = self.tabs.iter().filter_map(Tab::deadline);
        let seats = self.seats.values().filter_map(|seat| seat.deadline(now));
        panes.chain(tabs).chain(seats).min()
    }

    pub(super) fn pane_ids(&self) -> Vec<PaneId> {
        self.panes.keys().copied().collect()
    }

    pub(super) fn seat_ids(&self) -> Vec<SeatId> {
        self.seats.keys().copied().collect()
    }

    pub(super) fn handle_all_keys(&mut self, now: Instant) {
        for id in self.seat_ids() {
            self.handle_keys(id, now);
        }
    }

    fn request_of_all(&mut self, request: &Request) {
        for seat in self.seats.values_mut() {
            seat.request(request.clone());
        }
    }

    pub(super) fn scroll_views_to_bottom(&mut self, id: PaneId) {
        for seat in self.seats.values_mut() {
            seat.view(&self.panes[&id]).viewport_mut().scroll_to_bottom();
        }
    }

    fn tick_pane(&mut self, id: PaneId, now: Instant) {
        let pane = self.panes.of_mut(id);
        // The exit is looked at first, so that nothing that came before it is missed.
        let has_exited = pane.has_exited();
        let (mut events, has_news) = pane.tick(now);
        for seat in self.seats.values_mut() {
            seat.view(pane).follow_pager(pane);
            seat.view(pane).follow_line_mode(pane);
        }
        self.lay_out_pane(id);
        self.advise_on_gdb(id);
        if events.bell || has_news {
            self.mark_if_hidden(id, if events.bell { Mark::Bell } else { Mark::Output });
        }

        self.feed_hook_program(std::mem::take(&mut events.hook_lines));
        if let Some(call) = &events.call {
            self.run_call(id, call, now);
            // The action may have been to close the pane.
            if !self.panes.contains_key(&id) {
                return;
            }
        }
        self.follow_wanted_size(id, now);
        let has_sent_line = self.panes.of_mut(id).yield_to_full_screen();
        if has_sent_line {
            self.scroll_views_to_bottom(id);
        }

        for seat in self.seats.values_mut() {
            seat.handle_events(&events, now);
        }
        for notification in std::mem::take(&mut events.notifications) {
            self.pass_on_notification(id, notification, now);
        }
        // The child expects one answer, so only one seat is asked.
        match (events.clipboard_query, self.leader) {
            (Some(query), Some(leader)) if !self.seat(leader).is_reading_clipboard() => {
                self.seat_mut(leader).answer_from_clipboard(id, query, now);
            }
            (Some(query), _) => self.panes[&id].reply(query.answer("").as_bytes()),
            (None, _) => {}
        }
        let keys_can_go_on = self.panes.of_mut(id).tick_pager(now);
        if has_exited && !self.is_still_wanted(id) {
            self.close_panes(Closing::Pane(id));
        }
        if keys_can_go_on {
            self.handle_all_keys(now);
        }
    }

    fn advise_on_gdb(&mut self, id: PaneId) {
        if self.has_advised_on_gdb || !self.panes[&id].has_had_silent_gdb() {
            return;
        }
        for seat in self.seats.values_mut().filter(|seat| seat.pane() == id) {
            seat.say(GDB_ADVICE);
            self.has_advised_on_gdb = true;
        }
    }

    fn mark_if_hidden(&mut self, id: PaneId, mark: Mark) {
        if !self.is_shown(self.tabs.of(id)) {
            let tab = self.tabs.of_mut(id);
            tab.mark = tab.mark.max(mark);
            self.has_hidden_output = true;
        }
    }

    /// Whether a pane is held, or somebody is still reading it, so that it outlasts its child.
    fn is_still_wanted(&mut self, id: PaneId) -> bool {
        let pane = &self.panes[&id];
        pane.is_held()
            || pane.paging().is_some()
            || self.seats.values_mut().any(|seat| seat.view(pane).is_copying())
    }

    fn feed_hook_program(&mut self, lines: Vec<u8>) {
        let words = &self.config.hook.program;
        if !lines.is_empty() && !words.is_empty() {
            if self.hook_program.as_ref().is_none_or(|program| program.words() != words) {
                self.hook_program = None;
                match HookProgram::new(words, self.owned_variables(), self.waker.clone()) {
                    Ok(program) => self.hook_program = Some(program),
                    Err(error) => log::warn!("no thread for the hook program: {error}"),
                }
            }
            if let Some(program) = &self.hook_program {
                program.send(lines);
            }
        }
        if let Some(error) = self.hook_program.as_ref().and_then(HookProgram::take_error) {
            self.notify(&error.to_string());
        }
    }

    fn run_call(&mut self, id: PaneId, call: &[u8], now: Instant) {
        if let Some(command) = allowed_call(call, &self.config.hook.allow) {
            // The output is owed no word of an action that has failed.
            let _ = self.run_command(id, &command, now);
        } else if self.config.hook.program.is_empty() && call.trim_ascii().starts_with(b"(") {
            // The text is the program's, and so is not repeated as Keycap's own.
            self.notify("a hook line was not run; it can only call an action that hook.allow lists");
        }
        if let Some(pane) = self.panes.get_mut(&id) {
            pane.finish_call();
        }
    }

    /// The tab takes the size that the output asks for at once, and the clients are asked to follow. Among
    /// other panes, the output has no say.
    fn follow_wanted_size(&mut self, id: PaneId, now: Instant) {
        let pane = &self.panes[&id];
        let wanted = pane.wanted_size();
        let tab = self.tabs.of_mut(id);
        match wanted.filter(|_| self.panes.len() == 1 && tab.pane_count() == 1) {
            Some(wanted) => {
                let size = tab.request_size(pane.layout(), wanted, now);
                self.request_of_all(&Request::Resize(size));
            }
            None => tab.tick(now),
        }
        self.lay_out_pane(id);
        if wanted.is_some() {
            self.panes.of_mut(id).finish_wanted_resize();
        }
    }
}

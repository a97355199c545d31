//! The session's tick: catching up with the children, the config and the clock.

use std::rc::Rc;
use std::time::Instant;

use super::config_watch::ConfigWatch;
use super::hook::{HookProgram, allowed_call};
use super::pane::{Pane, PaneId};
use super::tab::Tab;
use super::{Seat, SeatId, Session, entry};
use crate::config::Config;
use crate::protocol::Request;

impl Session {
    /// Call this after the waker has been called, and at [`Self::deadline`]. It needs no seat, and waits
    /// for none.
    pub fn tick(&mut self, now: Instant) {
        for id in self.pane_ids() {
            self.tick_pane(id, now);
        }
        self.reload_config_if_saved(now);
        for id in self.seat_ids() {
            let keys_can_go_on = self.seat_mut(id).end_paste_wait_if_due(now);
            if keys_can_go_on {
                self.handle_keys(id, now);
            }
            self.with_seat(id, now, Seat::tick);
        }
        // This comes last, since any step before it can let a prompt through.
        for pane in self.panes.values_mut() {
            pane.watch_output(now);
        }
    }

    /// When the clock alone will next change something.
    pub fn deadline(&self, now: Instant) -> Option<Instant> {
        let panes = self.panes.values().filter_map(Pane::deadline);
        let tabs = self.tabs.iter().filter_map(Tab::deadline);
        let seats = self.seats.values().filter_map(|seat| seat.deadline(now));
        panes.chain(tabs).chain(seats).min()
    }

    fn pane_ids(&self) -> Vec<PaneId> {
        self.panes.keys().copied().collect()
    }

    fn seat_ids(&self) -> Vec<SeatId> {
        self.seats.keys().copied().collect()
    }

    fn handle_all_keys(&mut self, now: Instant) {
        for id in self.seat_ids() {
            self.handle_keys(id, now);
        }
    }

    fn request_of_all(&mut self, request: &Request) {
        for seat in self.seats.values_mut() {
            seat.request(request.clone());
        }
    }

    fn scroll_views_to_bottom(&mut self, id: PaneId) {
        for seat in self.seats.values_mut() {
            seat.view(&self.panes[&id]).viewport_mut().scroll_to_bottom();
        }
    }

    fn tick_pane(&mut self, id: PaneId, now: Instant) {
        let pane = entry(&mut self.panes, &id);
        // The exit is looked at first, so that nothing that came before it is missed.
        let has_exited = pane.has_exited();
        let mut events = pane.tick(now);
        for seat in self.seats.values_mut() {
            seat.view(pane).follow_pager(pane);
            seat.view(pane).follow_line_mode(pane);
        }
        self.lay_out();

        self.feed_hook_program(std::mem::take(&mut events.hook_lines));
        if let Some(call) = &events.call {
            self.run_call(id, call, now);
        }
        self.follow_wanted_size(id, now);
        let has_sent_line = entry(&mut self.panes, &id).yield_to_full_screen();
        if has_sent_line {
            self.scroll_views_to_bottom(id);
        }

        for seat in self.seats.values_mut() {
            seat.handle_events(&events, now);
        }
        if has_exited && !self.is_still_wanted(id) {
            self.request_of_all(&Request::Close);
        }
        // The child expects one answer, so only one seat is asked.
        if let (Some(query), Some(leader)) = (events.clipboard_query, self.leader) {
            self.seat_mut(leader).answer_from_clipboard(query, now);
        }
        let keys_can_go_on = entry(&mut self.panes, &id).tick_pager(now);
        if keys_can_go_on {
            self.handle_all_keys(now);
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
                match HookProgram::new(words, self.waker.clone()) {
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

    /// A call runs once: on the leader's seat, or with no seat on the pane alone.
    fn run_call(&mut self, id: PaneId, call: &[u8], now: Instant) {
        if let Some(command) = allowed_call(call, &self.config.hook.allow) {
            match self.leader {
                Some(leader) if self.seat(leader).pane() == id => {
                    self.with_seat(leader, now, |seat, context| seat.run_call(&command, context));
                }
                _ => {
                    entry(&mut self.panes, &id).run(&command);
                    self.lay_out();
                }
            }
        } else if self.config.hook.program.is_empty() && call.trim_ascii().starts_with(b"(") {
            // The text is the program's, and so is not repeated as Keycap's own.
            self.notify("a hook line was not run; it can only call an action that hook.allow lists");
        }
        entry(&mut self.panes, &id).finish_call();
    }

    /// The tab takes the size that the output asks for at once, and the clients are asked to follow.
    fn follow_wanted_size(&mut self, id: PaneId, now: Instant) {
        let index = self.tab_index(id);
        let Some(wanted) = self.panes[&id].wanted_size() else {
            self.tabs[index].tick(now);
            self.lay_out();
            return;
        };
        let size = self.tabs[index].request_size(wanted, now);
        self.lay_out();
        self.request_of_all(&Request::Resize(size));
        entry(&mut self.panes, &id).finish_wanted_resize();
    }

    /// Each seat reads the files with its own profile. The panes follow unless every seat found a mistake.
    fn reload_config_if_saved(&mut self, now: Instant) {
        let was_saved = self.config_watch.as_mut().is_some_and(ConfigWatch::take_change);
        if !was_saved {
            return;
        }
        log::debug!("the config has been saved, and is read again");
        let mut is_accepted = self.seats.is_empty();
        for seat in self.seats.values_mut() {
            is_accepted |= seat.reload_config();
        }
        let base = self.config_source.load();
        if !is_accepted || !base.file_errors.is_empty() {
            log::warn!("the config has a mistake, so the last good one stays in force");
            return;
        }
        self.set_config(base.config);
        self.handle_all_keys(now);
    }

    pub(super) fn set_config(&mut self, config: Config) {
        let switches_pager = config.pager.enabled != self.config.pager.enabled;
        self.config = Rc::new(config);
        for id in self.pane_ids() {
            entry(&mut self.panes, &id).configure(self.config.clone());
            if switches_pager {
                self.scroll_views_to_bottom(id);
            }
        }
        self.share_colors();
        self.lay_out();
    }
}

//! Opening and closing panes, and the other tasks that a seat cannot do with the one pane that it is lent.

use std::io;
use std::time::Instant;

use super::pane::{Launch, Pane, PaneId};
use super::seat::Task;
use super::tab::Closing;
use super::{Files, SeatId, Session, shell_integration};
use crate::config::Config;
use crate::protocol::{NewPane, Request};
use crate::pty::Program;

/// Each pane takes a pty, four descriptors and two threads.
const MAX_PANES: usize = 1000;

/// Why there is no new pane.
#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error("there is no room to split this pane")]
    NoRoom,
    #[error("a session can have no more than {MAX_PANES} panes")]
    TooMany,
    #[error("cannot start {}: {source}", program.display())]
    Child { program: std::ffi::OsString, source: io::Error },
}

/// Gives a program what the config has for every child.
pub(super) fn prepare_child(program: &mut Program, config: &Config, files: &Files) {
    for (name, value) in &config.child.env {
        program.variables.insert(name.clone(), Some(value.into()));
    }
    if config.child.shell_integration
        && let Err(error) = shell_integration::inject(program, files)
    {
        log::warn!("the shell starts without its integration: {error}");
    }
}

impl Session {
    /// Opens a pane from `origin`, and gives it the focus of a seat, or with `None` that of the session.
    /// After an error, nothing has changed.
    pub fn open_pane(
        &mut self,
        origin: PaneId,
        new: NewPane,
        seat: Option<SeatId>,
    ) -> Result<PaneId, OpenError> {
        if self.panes.len() >= MAX_PANES {
            return Err(OpenError::TooMany);
        }
        let id = self.next_pane;
        let mut tabs = self.tabs.clone();
        let has_room = tabs.insert(origin, id, new.split);
        if !has_room {
            return Err(OpenError::NoRoom);
        }
        let directory = new.directory.map(Into::into).or_else(|| self.panes[&origin].usable_directory());
        let mut launch = Launch { hold: new.hold, ..Launch::new(&new.words, directory, &self.config) };
        launch.program.variables = self.owned_variables();
        prepare_child(&mut launch.program, &self.config, &self.files);
        let program = launch.program.name.clone();
        let allotment = tabs.of(id).allotment(tabs.of(id).area_of(id), false);
        let palette = self.panes[&origin].terminal().default_palette().clone();
        let mut pane = Pane::spawn(id, launch, allotment, Some(palette), self.config.clone(), &self.waker)
            .map_err(|source| OpenError::Child { program, source })?;
        pane.set_attended(!self.seats.is_empty());

        self.next_pane = id.next();
        self.tabs = tabs;
        self.panes.insert(id, pane);
        if !new.keeps_focus {
            let (_, focus) = self.tabs_and_focus(seat);
            focus.move_to(id);
        }
        self.apply_changes();
        Ok(id)
    }

    /// Whether the first window has yet to tell its colours, and to ask for a frame.
    pub fn awaits_window(&self) -> bool {
        self.awaits_window && self.panes.get(&PaneId::FIRST).is_some_and(Pane::awaits_window)
    }

    pub fn stop_awaiting_window(&mut self) {
        if self.awaits_window() {
            self.panes.of_mut(PaneId::FIRST).stop_awaiting_window();
        }
        self.awaits_window = false;
    }

    /// Whether the first child has started. It may be waiting for its window's size.
    pub fn has_started(&self) -> bool {
        self.panes.get(&PaneId::FIRST).is_none_or(Pane::has_started)
    }

    fn panes_of(&self, closing: Closing) -> Vec<PaneId> {
        match closing {
            Closing::Pane(pane) | Closing::Tab(pane) if !self.tabs.has_pane(pane) => Vec::new(),
            Closing::Pane(pane) => vec![pane],
            Closing::Tab(pane) => {
                self.tabs.of(pane).panes().map(|(id, _)| id).filter(|id| id.companion().is_none()).collect()
            }
            Closing::Window => self.pane_ids(),
        }
    }

    pub(super) fn close_panes(&mut self, closing: Closing) {
        for pane in self.panes_of(closing) {
            self.close_pane(pane);
        }
        self.apply_changes();
    }

    /// The last pane stays until the session is closed, so that there is always one to show.
    fn close_pane(&mut self, id: PaneId) {
        if let Some(companion) = id.companion() {
            self.panes.of_mut(id).close_companion(companion);
            return;
        }
        if self.panes.len() == 1 {
            self.is_over = true;
            return;
        }
        self.remove_companions(id);
        let sibling = self.tabs.of(id).panes().map(|(pane, _)| pane).find(|&pane| pane != id);
        self.tabs.remove(id);
        self.forget_pane(id, sibling);
        self.closed.extend(self.panes.remove_entry(&id));
    }

    /// Takes a pane that has left its tab out of every focus and every seat.
    pub(super) fn forget_pane(&mut self, id: PaneId, sibling: Option<PaneId>) {
        self.focus.forget(id, sibling, &self.tabs);
        for seat in self.seats.values_mut() {
            seat.forget_pane(id, sibling, &self.tabs);
        }
    }

    pub fn has_closed_panes(&self) -> bool {
        !self.closed.is_empty()
    }

    /// Hangs up on the panes that have closed, without waiting for any. Until then, scripts can read them.
    pub fn hang_up_closed_panes(&mut self) {
        for pane in std::mem::take(&mut self.closed).into_values() {
            pane.close();
        }
    }

    /// Tells a seat's window whether it may close. If that `ends_session`, the user may be asked first.
    pub fn may_close_window(&mut self, id: SeatId, ends_session: bool) {
        let is_asked = ends_session && self.ask_if_at_risk(id, Closing::Window);
        self.seat_mut(id).request(if is_asked { Request::StayOpen } else { Request::Close });
    }

    /// Returns whether the seat has been asked.
    fn ask_if_at_risk(&mut self, id: SeatId, closing: Closing) -> bool {
        if !self.seat(id).confirms_closing() {
            return false;
        }
        let terminals = self.panes_of(closing).into_iter().filter(|pane| pane.companion().is_none());
        let programs: Vec<String> = terminals.flat_map(|pane| self.panes[&pane].programs_at_risk()).collect();
        if programs.is_empty() {
            return false;
        }
        self.seat_mut(id).ask(closing, programs);
        true
    }

    pub(super) fn do_task(&mut self, id: SeatId, task: Task, now: Instant) {
        match task {
            Task::Open { origin, new } => {
                if let Err(error) = self.open_pane(origin, new, Some(id)) {
                    self.seat_mut(id).notify(&error.to_string());
                }
            }
            Task::AskToClose(closing) => {
                let is_asked = self.ask_if_at_risk(id, closing);
                if !is_asked {
                    self.close_panes(closing);
                }
            }
            Task::Close(Closing::Window) => self.seat_mut(id).request(Request::Close),
            Task::Close(closing) => self.close_panes(closing),
            Task::ListActions => super::entry(&mut self.seats, &id).list_actions(&self.tabs, &self.panes),
            Task::Paste { pane, .. } | Task::Click { pane, .. } if !self.tabs.has_pane(pane) => {}
            Task::Paste { pane, text } => {
                self.with_seat_on(id, pane, now, |seat, context| seat.send_paste(&text, context))
            }
            // The file outlasts its pane, since an editor with a window of its own reads it later.
            Task::ShowHistory { origin, history } => {
                match self.files.write(&format!("history-{}.txt", origin.number()), history.text()) {
                    Ok(file) => self.do_task(id, Task::Open { origin, new: history.pane(file) }, now),
                    Err(error) => {
                        self.seat_mut(id).notify(&format!("cannot write the history to a file: {error}"))
                    }
                }
            }
            Task::Click { pane, key, command } => {
                self.with_seat_on(id, pane, now, |seat, context| {
                    seat.dispatch_click(key, command.as_ref(), context)
                });
            }
        }
    }
}

//! Every feature, written once for both kinds of client.
//!
//! A [`Session`] owns panes, tabs and seats. The server attaches a seat for each client, gives it that
//! client's input, and passes on its requests and frames. docs/architecture.md says which folder here does
//! what.

mod attachment;
mod companions;
mod config_watch;
mod control;
mod draw;
#[cfg(test)]
mod faults;
mod files;
mod hook;
mod input;
mod modes;
mod notifications;
mod pane;
mod panes;
mod reload;
mod seat;
mod sharing;
mod shell_integration;
mod source;
mod tab;
#[cfg(test)]
pub mod tests;
mod text;
mod tick;
mod view;
mod waker;

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::io;
use std::rc::Rc;
use std::time::Instant;

use companions::Placement;
use config_watch::ConfigWatch;
pub use control::{ControlError, TextCursor};
pub use draw::terminal::still_frame;
pub use files::Files;
use hook::HookProgram;
pub use pane::{Launch, PaneId, new_emulator};
use pane::{Pane, Panes};
pub use panes::OpenError;
use seat::Context;
pub use seat::{Seat, ServerRequest};
use tab::{Focus, Tabs};
pub use text::{plain_rows, rows_to_print};
pub use waker::Waker;

use crate::config::{Config, ConfigSource};
use crate::emulator::Size;
use crate::keys::SessionName;
use crate::protocol::{ChildModes, Geometry, Reading, Screen, Variables};
use crate::pty::Hangup;

/// Names a seat within its session.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SeatId(u64);

/// Programs in terminals, and the clients that look at them.
///
/// A session owns the panes, the tabs, the seats, the base config with its reloading, and the hook program.
/// It runs with any number of seats or with none, and is told the time rather than reading a clock.
pub struct Session {
    name: SessionName,
    /// Panes and tabs go by this config. Each seat has its own, with its host's profile.
    config: Rc<Config>,
    config_source: ConfigSource,
    config_watch: Option<ConfigWatch>,
    /// The watches of the seats whose config is another file than the session's.
    seat_watches: BTreeMap<SeatId, ConfigWatch>,
    hook_program: Option<HookProgram>,
    /// The variables by which a program finds this session.
    own_variables: Variables,
    /// The display and the ssh agent of the seat that attached or typed last.
    shared_variables: Variables,
    files: Files,
    /// This spares a look at the first pane's gate, once that is known to be open.
    awaits_window: bool,
    waker: Waker,
    panes: Panes,
    next_pane: PaneId,
    /// The companions of each terminal that has had any.
    placements: BTreeMap<PaneId, Placement>,
    /// The panes that have left their tabs, and have yet to be hung up on.
    closed: Panes,
    tabs: Tabs,
    /// The focus while there is no seat. The last seat leaves its own here, for the next to start from.
    focus: Focus,
    /// The panes whose children were last told that they have the focus.
    focused_panes: BTreeSet<PaneId>,
    seats: BTreeMap<SeatId, Seat>,
    next_seat: SeatId,
    /// The seats that have typed, with the latest last.
    typists: Vec<SeatId>,
    /// The seat that typed last, or the newest if none has. Where the child needs one value for all seats, the
    /// leader's counts: its size, its default colours and its clipboard.
    leader: Option<SeatId>,
    /// Notices that came while there was no seat to show them.
    unseen_notices: Vec<String>,
    /// Whether the user has been told how to get the source view.
    has_advised_on_gdb: bool,
    has_hidden_output: bool,
    is_over: bool,
}

impl Session {
    /// Starts a session with one tab of `size`, and no seat. `config` is what `source` has given. Output
    /// may wait for the first seat, unless [`Self::update_attendance`] says that none is coming.
    pub fn start(
        name: SessionName,
        config: Config,
        source: ConfigSource,
        mut launch: Launch,
        size: Size,
        files: Files,
        waker: Waker,
    ) -> io::Result<Self> {
        let config = Rc::new(config);
        let id = PaneId::FIRST;
        let tabs = Tabs::new(id, size);
        let allotment = tabs[0].allotment(tabs[0].area_of(id), false);
        let own_variables = launch.program.variables.clone();
        let awaits_window = launch.awaits_window;
        panes::prepare_child(&mut launch.program, &config, &files);
        let pane = Pane::spawn(id, launch, allotment, None, config.clone(), &waker)?;
        let mut panes = Panes::default();
        panes.insert(id, pane);
        Ok(Self {
            name,
            config,
            config_source: source,
            config_watch: None,
            seat_watches: BTreeMap::new(),
            hook_program: None,
            own_variables,
            files,
            awaits_window,
            shared_variables: Variables::new(),
            waker,
            panes,
            next_pane: id.next(),
            placements: BTreeMap::new(),
            closed: Panes::default(),
            tabs,
            focus: Focus::new(id),
            focused_panes: BTreeSet::new(),
            seats: BTreeMap::new(),
            next_seat: SeatId(0),
            typists: Vec::new(),
            leader: None,
            unseen_notices: Vec::new(),
            has_advised_on_gdb: false,
            has_hidden_output: false,
            is_over: false,
        })
    }

    pub fn name(&self) -> &SessionName {
        &self.name
    }

    /// `variables` are those by which programs find the session under its new name.
    pub fn rename(&mut self, name: SessionName, variables: Variables) {
        self.name = name;
        for seat in self.seats.values_mut() {
            seat.add_variables(&variables);
        }
        self.own_variables = variables;
    }

    /// What the programs in the session should have in their environment by now.
    pub fn variables(&self) -> impl Iterator<Item = (&String, &Option<OsString>)> {
        self.own_variables.iter().chain(&self.shared_variables)
    }

    fn owned_variables(&self) -> Variables {
        self.variables().map(|(name, value)| (name.clone(), value.clone())).collect()
    }

    /// Whether every pane has ended, so that the session is to be closed.
    pub fn is_over(&self) -> bool {
        self.is_over
    }

    pub fn seat(&self, id: SeatId) -> &Seat {
        &self.seats[&id]
    }

    pub fn seat_mut(&mut self, id: SeatId) -> &mut Seat {
        entry(&mut self.seats, &id)
    }

    /// Shows a problem on every seat, or on the next one to attach if there is none.
    pub fn notify(&mut self, problem: &str) {
        for seat in self.seats.values_mut() {
            seat.notify(problem);
        }
        if self.seats.is_empty() && !self.unseen_notices.iter().any(|notice| notice == problem) {
            self.unseen_notices.push(problem.into());
        }
    }

    /// Takes a client's size, for the tabs that go by its seat.
    pub fn resize(&mut self, id: SeatId, geometry: Geometry) {
        self.seat_mut(id).set_geometry(geometry);
        self.apply_changes();
        if !self.has_started() {
            let variables = self.owned_variables();
            self.panes.of_mut(PaneId::FIRST).start_deferred(variables);
        }
    }

    /// Replaces all of `screen` with what a seat shows, and returns the index of the region that has the
    /// keyboard. Nothing changes but that seat.
    pub fn compose(&mut self, id: SeatId, screen: &mut Screen, now: Instant) -> usize {
        let pane = &self.panes[&self.seat(id).pane()];
        let is_follower = self.sizer_of(self.tabs.of(pane.id())) != Some(id);
        let seat = entry(&mut self.seats, &id);
        let focused = seat.compose(&self.tabs, &self.panes, is_follower, &mut screen.composite, now);

        let keys = pane.key_modes(false);
        let mouse = pane.terminal().mouse_tracking();
        screen.modes = ChildModes {
            mouse,
            app_keypad: keys.app_keypad,
            kitty_flags: keys.kitty.bits(),
            progress: pane.progress(),
        };
        screen.links = seat.links();
        screen.default_palette = seat.palette();
        focused
    }

    /// What is new for a seat's screen reader, if it has one. Call this after a tick.
    pub fn read(&mut self, id: SeatId, now: Instant) -> Option<Reading> {
        entry(&mut self.seats, &id).read(&self.tabs, &self.panes, now)
    }

    /// Whether a seat's next key may be part of a password.
    pub fn is_typing_secret(&self, id: SeatId) -> bool {
        self.panes[&self.seat(id).pane()].masks_line()
    }

    /// Hangs up on each child that still runs, and returns the exit status of the oldest pane that is left.
    pub fn close(mut self) -> u8 {
        self.hang_up_closed_panes();
        if let Some(program) = self.hook_program {
            program.close();
        }
        let hangups: Vec<Hangup> = self.panes.into_values().map(Pane::close).collect();
        hangups.into_iter().next().map_or(0, Hangup::status)
    }

    /// The leader's focus, or the session's own if there is no seat.
    fn current_focus(&self) -> &Focus {
        self.leader.map_or(&self.focus, |leader| self.seat(leader).focus())
    }

    /// The tabs with the focus of a seat, or with `None` that of the session.
    fn tabs_and_focus(&mut self, seat: Option<SeatId>) -> (&mut Tabs, &mut Focus) {
        match seat {
            Some(id) => (&mut self.tabs, entry(&mut self.seats, &id).focus_mut()),
            None => (&mut self.tabs, &mut self.focus),
        }
    }

    /// Lends a seat the pane that has its keyboard.
    fn with_seat<T>(
        &mut self,
        id: SeatId,
        now: Instant,
        work: impl FnOnce(&mut Seat, &mut Context) -> T,
    ) -> T {
        self.with_seat_on(id, self.seat(id).pane(), now, work)
    }

    /// Lends a seat a pane, and then scrolls, opens, closes and lays out as its work requires.
    fn with_seat_on<T>(
        &mut self,
        id: SeatId,
        target: PaneId,
        now: Instant,
        work: impl FnOnce(&mut Seat, &mut Context) -> T,
    ) -> T {
        let seat = entry(&mut self.seats, &id);
        let pane = self.panes.of_mut(target);
        let layout = pane.layout();

        let inputs_before = pane.input_count();
        let outcome =
            work(seat, &mut Context { target, pane, layout, tabs: &mut self.tabs, session: &self.name, now });
        if pane.input_count() != inputs_before {
            seat.view(pane).viewport_mut().scroll_to_bottom();
        }
        for task in seat.take_tasks() {
            self.do_task(id, task, now);
        }
        self.apply_changes();
        outcome
    }
}

/// Only the session makes ids, and whatever keeps one drops it when its seat goes.
fn entry<'a>(seats: &'a mut BTreeMap<SeatId, Seat>, id: &SeatId) -> &'a mut Seat {
    seats.get_mut(id).expect("the id is this session's")
}

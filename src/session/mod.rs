//! Every feature, written once for both kinds of client.
//!
//! A [`Session`] owns panes, tabs and seats. A client attaches to get a seat, sends it input, carries out
//! its requests and draws its frames. docs/architecture.md says which folder here does what.

mod config_watch;
mod draw;
mod hook;
mod input;
mod modes;
mod pane;
mod seat;
mod sharing;
mod source;
mod tab;
#[cfg(test)]
mod tests;
mod text;
mod tick;
mod view;
mod waker;

use std::collections::BTreeMap;
use std::io;
use std::rc::Rc;
use std::time::Instant;

use config_watch::ConfigWatch;
pub use draw::terminal::still_frame;
use hook::HookProgram;
pub use pane::{Launch, new_emulator};
use pane::{Pane, PaneId};
use seat::Context;
pub use seat::{Recorder, Seat, SeatOptions};
use tab::{Layout, Tab};
pub use waker::Waker;

use crate::config::{Config, ConfigSource};
use crate::emulator::{MouseTracking, Size};
use crate::frame::Frame;
use crate::keys::KeyModes;
use crate::protocol::Geometry;

/// Names a seat within its session.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SeatId(u64);

/// Programs in terminals, and the clients that look at them.
///
/// A session owns the panes, the tabs, the seats, the base config with its reloading, and the hook program.
/// It runs with any number of seats or with none, and is told the time rather than reading a clock.
pub struct Session {
    /// Panes and tabs go by this config. Each seat has its own, with its host's profile.
    config: Rc<Config>,
    config_source: ConfigSource,
    config_watch: Option<ConfigWatch>,
    hook_program: Option<HookProgram>,
    waker: Waker,
    panes: BTreeMap<PaneId, Pane>,
    tabs: Vec<Tab>,
    seats: BTreeMap<SeatId, Seat>,
    next_seat: SeatId,
    /// The seat that attached or typed last. Where the child needs one value for all seats, the leader's
    /// counts: its size, its default colours and its clipboard.
    leader: Option<SeatId>,
    /// Notices that came while there was no seat to show them.
    unseen_notices: Vec<String>,
}

impl Session {
    /// Starts a session with one tab of `size`, and no seat. `config` is what `source` has given.
    pub fn start(
        config: Config,
        source: ConfigSource,
        launch: &Launch,
        size: Size,
        waker: Waker,
    ) -> io::Result<Self> {
        let config = Rc::new(config);
        let tab = Tab::new(PaneId::FIRST, size, &config);
        let pane = Pane::spawn(tab.pane(), launch, tab.layout().terminal, config.clone(), &waker)?;
        Ok(Self {
            config,
            config_source: source,
            config_watch: None,
            hook_program: None,
            waker,
            panes: BTreeMap::from([(pane.id(), pane)]),
            tabs: vec![tab],
            seats: BTreeMap::new(),
            next_seat: SeatId(0),
            leader: None,
            unseen_notices: Vec::new(),
        })
    }

    /// From now on, the config is read again whenever it is saved. Call this before any seat attaches.
    pub fn watch_config(&mut self) {
        // A pipe, as in `--config <(...)`, can be read only once, so a new window must not be given it
        // either.
        if self.config_source.file().is_some_and(|path| path.exists() && !path.is_file()) {
            self.config_source.path = Some("/dev/null".into());
            return;
        }
        match ConfigWatch::start(&self.config_source, self.waker.clone()) {
            Ok(watch) => self.config_watch = Some(watch),
            Err(error) => {
                log::warn!("cannot watch the config: {error}");
                self.notify(&format!("the config will not reload, since inotify failed: {error}"));
            }
        }
    }

    pub fn attach(&mut self, options: SeatOptions, now: Instant) -> SeatId {
        let id = self.next_seat;
        self.next_seat = SeatId(id.0 + 1);

        let mut seat = Seat::new(options, &self.config_source, &self.panes[&self.tabs[0].pane()], now);
        for notice in self.unseen_notices.drain(..) {
            seat.notify(&notice);
        }
        self.seats.insert(id, seat);
        self.set_leader(id);
        id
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

    /// Takes a client's size. The tab follows only if that client's seat is the leader.
    pub fn resize(&mut self, id: SeatId, geometry: Geometry) {
        self.seat_mut(id).set_geometry(geometry);
        if self.leader == Some(id) {
            self.share_size();
        }
    }

    /// Takes the scheme that a client's desktop prefers.
    #[cfg(feature = "window")]
    pub fn set_scheme(&mut self, id: SeatId, scheme: crate::config::Scheme) {
        self.seat_mut(id).set_scheme(scheme);
        self.share_colors();
    }

    /// How the child that has a seat's keyboard wants its keys.
    pub fn key_modes(&self, id: SeatId) -> KeyModes {
        self.focused_pane(id).key_modes(false)
    }

    /// Which events of the mouse that child has asked for.
    pub fn mouse_tracking(&self, id: SeatId) -> MouseTracking {
        self.focused_pane(id).terminal().mouse_tracking()
    }

    /// Replaces all of the frame with what a seat shows. Nothing changes but that seat.
    pub fn compose(&mut self, id: SeatId, frame: &mut Frame, now: Instant) {
        let pane = self.seat(id).pane();
        let layout = self.layout_of(pane);
        entry(&mut self.seats, &id).compose(&self.panes[&pane], layout, frame, now);
    }

    /// Hangs up on each child that still runs, and returns the exit status of the first.
    pub fn close(self) -> u8 {
        if let Some(program) = self.hook_program {
            program.close();
        }
        let mut first_status = None;
        for pane in self.panes.into_values() {
            let status = pane.close();
            first_status.get_or_insert(status);
        }
        first_status.unwrap_or_default()
    }

    fn focused_pane(&self, id: SeatId) -> &Pane {
        &self.panes[&self.seat(id).pane()]
    }

    fn layout_of(&self, pane: PaneId) -> Layout {
        self.tabs[self.tab_index(pane)].layout()
    }

    fn tab_index(&self, pane: PaneId) -> usize {
        self.tabs.iter().position(|tab| tab.pane() == pane).expect("every pane is in a tab")
    }

    /// Lends a seat the pane that has its keyboard, and then scrolls and lays out as its work requires.
    fn with_seat<T>(
        &mut self,
        id: SeatId,
        now: Instant,
        work: impl FnOnce(&mut Seat, &mut Context) -> T,
    ) -> T {
        let pane_id = self.seat(id).pane();
        let layout = self.layout_of(pane_id);
        let seat = entry(&mut self.seats, &id);
        let pane = entry(&mut self.panes, &pane_id);

        let inputs_before = pane.input_count();
        let outcome = work(seat, &mut Context { pane, layout, now });
        if pane.input_count() != inputs_before {
            seat.view(pane).viewport_mut().scroll_to_bottom();
        }
        self.lay_out();
        outcome
    }
}

/// Only the session makes ids, and it removes nothing that one names.
fn entry<'a, Id: Ord, T>(map: &'a mut BTreeMap<Id, T>, id: &Id) -> &'a mut T {
    map.get_mut(id).expect("the id is this session's")
}

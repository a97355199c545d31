//! One client's place in a session: its keys, its settings, its views, and the frames made for it.

mod actions;
mod animations;
mod arranging;
mod bell;
mod blink;
mod choices_panel;
mod clicks;
mod colors;
mod compose;
mod crop;
mod debugging;
mod editing;
mod file_links;
mod held_keys;
mod hover;
mod input;
mod key_state;
mod line_keys;
mod links;
mod listings;
mod menu;
mod mode_keys;
mod mouse_reports;
mod opening;
mod outbox;
mod overlays;
mod pasting;
mod pointer;
mod rate_limit;
mod reading;
mod recorder;
mod routing;
mod scrolling;
mod settings;
mod switching;
mod title;
mod typing;

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::time::Instant;

use animations::Animations;
pub use arranging::Task;
use bell::Bell;
use blink::Blink;
use colors::ClientColors;
use crop::Crop;
use hover::Hover;
pub use input::FollowUp;
use key_state::KeyState;
use links::LinkNumbers;
use outbox::Outbox;
pub use outbox::ServerRequest;
use overlays::Overlays;
use pointer::Pointer;
use rate_limit::RateLimit;
use reading::Reader;
use routing::Grab;
use scrolling::Notches;
use switching::Switching;
use title::Title;

use super::modes::Mode;
use super::pane::{Layout, Pane, PaneId};
use super::tab::{Focus, Tabs};
use super::view::{Legend, ListingView, PaneView, TabBar};
use crate::config::{Config, ConfigSource};
use crate::emulator::{ClipboardQuery, Events, Palette, Tag};
use crate::keys::{Pipeline, SessionName};
use crate::protocol::{
    Attach, ClientKind, ClipboardKind, Geometry, Notification, Request, Variables, WINDOW_VARIABLE,
};

/// What a seat is lent while it handles one input, one key or one tick.
pub struct Context<'a> {
    /// The pane that the work is for. If that is a companion, `pane` is its terminal.
    pub target: PaneId,
    pub pane: &'a mut Pane,
    /// The layout within the pane.
    pub layout: Layout,
    pub tabs: &'a mut Tabs,
    pub session: &'a SessionName,
    pub now: Instant,
}

/// One client's place in a session. A seat owns that client's config, colours, key pipeline, pointer, focus
/// and messages, its view of each pane, and the requests that wait for it. It knows of no other seat.
pub struct Seat {
    client_kind: ClientKind,
    config: Config,
    config_source: ConfigSource,
    /// The command that opens a window with the same settings, if the client is a tty that has a display.
    window_command: Option<Vec<OsString>>,
    /// The client's display and ssh agent, and the session's name. The programs that the seat starts get them.
    variables: Variables,
    colors: ClientColors,
    font_size: f32,
    /// This is `None` until the client has told its size.
    geometry: Option<Geometry>,
    crop: Crop,
    /// Whether the client has the desktop's or the host's focus.
    has_focus: bool,
    /// Whether the client's host puts right-to-left text in order itself.
    host_reorders: bool,
    focus: Focus,
    /// The pane that is owed the releases of keys and buttons. It catches up with the focus after each step.
    entered: PaneId,
    tasks: Vec<Task>,
    title: Title,
    tab_bar: TabBar,
    grab: Option<Grab>,
    hover: Hover,
    notches: Notches,
    animations: Animations,
    links: LinkNumbers,
    notifications: RateLimit,
    views: Views,
    /// This is made from the key tables when it is needed, and dropped when they change.
    legend: OnceCell<Legend>,
    keys: KeyState,
    pointer: Pointer,
    overlays: Overlays,
    outbox: Outbox,
    switching: Option<Switching>,
    bell: Bell,
    blink: Blink,
    /// This is `None` unless the client has a screen reader.
    reader: Option<Box<Reader>>,
}

/// A seat's view of each pane that it has looked at.
#[derive(Default)]
struct Views {
    terminals: BTreeMap<PaneId, PaneView>,
    companions: BTreeMap<PaneId, ListingView>,
}

impl Views {
    /// A view begins at the newest output when it is first needed.
    fn of(&mut self, pane: &Pane) -> &mut PaneView {
        self.terminals.entry(pane.id()).or_default()
    }

    fn of_companion(&mut self, id: PaneId) -> &mut ListingView {
        self.companions.entry(id).or_default()
    }
}

impl Seat {
    /// The seat reads its own config, and shows what is wrong with that. `pane` has the focus.
    pub(super) fn new(attach: Attach, focus: Focus, pane: &Pane, now: Instant) -> Self {
        let loaded = attach.source.load();
        let problems = [loaded.errors(), loaded.warnings].concat();
        let config = loaded.config;
        let mut seat = Self {
            client_kind: attach.kind,
            config_source: attach.source,
            window_command: attach.window_command,
            variables: attach.variables,
            colors: ClientColors::default(),
            font_size: attach.font_size.unwrap_or(config.font.size),
            geometry: None,
            crop: Crop::default(),
            // A host reports only changes of focus, if that.
            has_focus: attach.kind == ClientKind::Tty,
            host_reorders: false,
            entered: focus.pane(),
            focus,
            tasks: Vec::new(),
            title: Title::new(attach.title),
            tab_bar: TabBar::default(),
            grab: None,
            hover: Hover::default(),
            notches: Notches::default(),
            animations: Animations::default(),
            links: LinkNumbers::default(),
            notifications: RateLimit::default(),
            views: Views::default(),
            legend: OnceCell::new(),
            keys: KeyState::new(&config, attach.kind),
            pointer: Pointer::default(),
            overlays: Overlays::default(),
            outbox: Outbox::new(attach.dribbles),
            switching: None,
            bell: Bell::default(),
            blink: Blink::new(now),
            reader: None,
            config,
        };
        seat.variables.insert(WINDOW_VARIABLE.into(), None);
        for switch in &attach.switches {
            // A set may have left the config since it was switched.
            let _ = seat.keys.pipeline_mut().switch(switch);
        }
        for problem in &problems {
            seat.notify(problem);
        }
        seat.follow_title(pane);
        seat
    }

    pub fn pipeline(&self) -> &Pipeline {
        self.keys.pipeline()
    }

    /// The colours that this seat shows until a program changes them.
    pub fn palette(&self) -> Palette {
        self.colors.palette(&self.config)
    }

    /// Shows a remark until the next key.
    pub fn say(&mut self, message: &str) {
        self.overlays.say(message);
    }

    /// Shows a problem until the next key.
    pub fn notify(&mut self, problem: &str) {
        self.overlays.notify(problem);
    }

    pub fn take_requests(&mut self) -> Vec<Request> {
        self.outbox.take()
    }

    pub fn take_server_requests(&mut self) -> Vec<ServerRequest> {
        self.outbox.take_for_server()
    }

    pub(super) fn variables(&self) -> &Variables {
        &self.variables
    }

    pub(super) fn add_variables(&mut self, variables: &Variables) {
        self.variables.extend(variables.clone());
    }

    pub(super) fn has_focus(&self) -> bool {
        self.has_focus
    }

    /// Drops all that refers to the rows of a pane that has closed, or whose emulator has been replaced.
    pub(super) fn forget_view(&mut self, pane: PaneId) {
        self.views.terminals.remove(&pane);
        self.views.companions.remove(&pane);
        if self.pointer.pane() == Some(pane) {
            self.pointer = Pointer::default();
        }
    }

    pub(super) fn request(&mut self, request: Request) {
        self.outbox.push(request);
    }

    /// The pane that the keys go to.
    pub(super) fn pane(&self) -> PaneId {
        self.focus.pane()
    }

    pub(super) fn focus(&self) -> &Focus {
        &self.focus
    }

    pub(super) fn focus_mut(&mut self) -> &mut Focus {
        &mut self.focus
    }

    pub(super) fn view(&mut self, pane: &Pane) -> &mut PaneView {
        self.views.of(pane)
    }

    /// Which mode has the keyboard.
    pub(super) fn mode(&mut self, context: &Context) -> Mode {
        if self.overlays.question().is_some() {
            Mode::Question
        } else if self.overlays.menu().is_some() {
            Mode::Menu
        } else if self.overlays.action_list().is_some() {
            Mode::ActionList
        } else if context.target.companion().is_none() {
            self.view(context.pane).mode(context.pane)
        } else if self.views.of_companion(context.target).is_typing_pattern() {
            Mode::ListingSearch
        } else {
            Mode::Listing
        }
    }

    pub(super) fn geometry(&self) -> Option<Geometry> {
        self.geometry
    }

    pub(super) fn set_geometry(&mut self, geometry: Geometry) {
        self.geometry = Some(geometry);
    }

    /// Passes on to the client what the output of a pane has asked for.
    pub(super) fn handle_events(&mut self, events: &Events, now: Instant) {
        if events.bell && self.bell.can_ring(now) {
            self.bell.ring(self.config.bell.visual, now);
            self.request(Request::Bell);
        }
        if self.config.clipboard.program_write {
            if let Some(text) = &events.clipboard {
                self.request(Request::Copy(ClipboardKind::Clipboard, text.clone()));
            }
            if let Some(text) = &events.primary {
                self.request(Request::Copy(ClipboardKind::Primary, text.clone()));
            }
        }
    }

    pub(super) fn can_notify(&self, now: Instant) -> bool {
        self.notifications.allows(now)
    }

    pub(super) fn notify_desktop(&mut self, notification: Notification, now: Instant) {
        self.notifications.spend(now);
        self.request(Request::Notify(notification));
    }

    /// Where the links of the last frame lead.
    pub(super) fn links(&self) -> BTreeMap<Tag, String> {
        self.links.urls()
    }

    /// Output gets no text while another is due, so that it cannot pile up queries.
    pub(super) fn is_reading_clipboard(&self) -> bool {
        self.outbox.reader().is_some()
    }

    /// Asks the client for its clipboard, to answer the output with.
    pub(super) fn answer_from_clipboard(&mut self, pane: PaneId, query: ClipboardQuery, now: Instant) {
        self.outbox.request_answer(pane, query, now);
    }

    /// Returns whether keys have waited for a paste that is now overdue, and so can go on.
    pub(super) fn end_paste_wait_if_due(&mut self, now: Instant) -> bool {
        self.outbox.end_paste_wait_if_due(now)
    }

    /// Catches up with the clock.
    pub(super) fn tick(&mut self, context: &mut Context) {
        #[cfg(test)]
        super::faults::panic_at(self.overlays.message().unwrap_or_default(), "tick");
        if context.target.companion().is_some() {
            self.tick_listing(context);
        } else {
            let view = self.views.of(context.pane);
            view.advance_search(context.pane);
            if self.pointer.is_due(context.now) {
                self.pointer.tick(
                    &mut context.pane.terminal(),
                    view.viewport_mut(),
                    &self.config,
                    context.now,
                );
            }
        }
        self.keys.choices_panel().tick(context.now);
        // A client reads some of a set's entries before the seat sees the key, as those of `decode`.
        if self.pipeline().layers().has_program_sets() {
            self.follow_foreground(context.pane);
        }
        self.end_switching_if_due(context.now);
        self.bell.tick(context.now);
        self.blink.tick(context.now);
        if let Some(reader) = &mut self.reader {
            reader.tick(context.now);
        }
    }

    /// When the clock alone will next change something. A search that is under way is due `now`.
    pub(super) fn deadline(&self, now: Instant) -> Option<Instant> {
        let is_searching = self.views.terminals.get(&self.pane()).is_some_and(PaneView::is_searching)
            || self.views.companions.get(&self.pane()).is_some_and(ListingView::is_searching);
        let search = is_searching.then_some(now);
        let timers = [
            self.bell.deadline(),
            self.pointer.deadline(),
            self.blink.deadline(),
            self.animations.deadline(),
            self.outbox.deadline(),
            self.keys.deadline(),
            self.switching.as_ref().map(Switching::deadline),
            self.reader.as_deref().and_then(Reader::deadline),
        ];
        timers.into_iter().flatten().chain(search).min()
    }
}

//! One client's place in a session: its keys, its settings, its views, and the frames made for it.

mod actions;
mod bell;
mod blink;
mod choices_panel;
mod clicks;
mod colors;
mod compose;
mod held_keys;
mod input;
mod key_state;
mod line_keys;
mod mode_keys;
mod mouse_reports;
mod opening;
mod outbox;
mod overlays;
mod pointer;
mod recorder;
mod typing;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::time::Instant;

use bell::Bell;
use blink::Blink;
use colors::ClientColors;
pub use input::FollowUp;
use key_state::KeyState;
use outbox::Outbox;
use overlays::Overlays;
use pointer::Pointer;
pub use recorder::Recorder;

use super::modes::Mode;
use super::pane::{Pane, PaneId};
use super::tab::Layout;
use super::view::PaneView;
use crate::config::{Config, ConfigSource};
use crate::emulator::{ClipboardQuery, Events, Palette};
use crate::keys::Pipeline;
use crate::protocol::{ClientKind, ClipboardKind, Geometry, Request};

/// What a client brings to a session.
pub struct SeatOptions {
    pub client_kind: ClientKind,
    /// The config with the profile and the init for `term` in it.
    pub config: Config,
    /// The name of the host terminal, if the client runs in one.
    pub term: Option<String>,
    pub recorder: Recorder,
}

/// What a seat is lent while it handles one input, one key or one tick.
pub struct Context<'a> {
    pub pane: &'a mut Pane,
    /// The layout of the pane's tab.
    pub layout: Layout,
    pub now: Instant,
}

/// One client's place in a session. A seat owns that client's config, colours, key pipeline, pointer and
/// messages, its view of each pane, and the requests that wait for it. It knows of no other seat.
pub struct Seat {
    client_kind: ClientKind,
    config: Config,
    config_source: ConfigSource,
    /// The arguments that give a new window the same settings. They are worked out at the start, since a
    /// relative path needs a directory that may be removed later.
    settings_args: Vec<OsString>,
    colors: ClientColors,
    font_size: f32,
    /// This is `None` until the client has told its size.
    geometry: Option<Geometry>,
    /// Whether the client has the desktop's or the host's focus.
    has_focus: bool,
    /// The pane that the keys go to.
    pane: PaneId,
    views: Views,
    keys: KeyState,
    pointer: Pointer,
    overlays: Overlays,
    outbox: Outbox,
    bell: Bell,
    blink: Blink,
}

/// A seat's view of each pane that it has looked at.
#[derive(Default)]
struct Views(BTreeMap<PaneId, PaneView>);

impl Views {
    /// A view begins at the newest output when it is first needed.
    fn of(&mut self, pane: &Pane) -> &mut PaneView {
        self.0.entry(pane.id()).or_default()
    }
}

impl Seat {
    /// `base` is where the session's own config comes from.
    pub(super) fn new(options: SeatOptions, base: &ConfigSource, pane: &Pane, now: Instant) -> Self {
        let SeatOptions { client_kind, config, term, recorder } = options;
        let mut outbox = Outbox::default();
        if !pane.title().is_empty() {
            outbox.push(Request::Title(pane.title().into()));
        }
        Self {
            client_kind,
            config_source: ConfigSource { term, ..base.clone() },
            settings_args: base.args(),
            colors: ClientColors::default(),
            font_size: config.font.size,
            geometry: None,
            // A host reports only changes of focus, if that.
            has_focus: client_kind == ClientKind::Tty,
            pane: pane.id(),
            views: Views::default(),
            keys: KeyState::new(&config, client_kind, recorder),
            pointer: Pointer::default(),
            overlays: Overlays::default(),
            outbox,
            bell: Bell::default(),
            blink: Blink::new(now),
            config,
        }
    }

    pub fn config(&self) -> &Config {
        &self.config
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

    pub(super) fn request(&mut self, request: Request) {
        self.outbox.push(request);
    }

    pub(super) fn pane(&self) -> PaneId {
        self.pane
    }

    pub(super) fn view(&mut self, pane: &Pane) -> &mut PaneView {
        self.views.of(pane)
    }

    /// Which mode has the keyboard.
    pub(super) fn mode(&mut self, pane: &Pane) -> Mode {
        if self.overlays.action_list().is_some() { Mode::ActionList } else { self.view(pane).mode(pane) }
    }

    pub(super) fn geometry(&self) -> Option<Geometry> {
        self.geometry
    }

    pub(super) fn set_geometry(&mut self, geometry: Geometry) {
        self.geometry = Some(geometry);
    }

    #[cfg(feature = "window")]
    pub(super) fn set_scheme(&mut self, scheme: crate::config::Scheme) {
        self.colors.set_scheme(scheme);
    }

    /// Passes on to the client what the output has asked for.
    pub(super) fn handle_events(&mut self, events: &Events, now: Instant) {
        if let Some(title) = &events.title {
            self.request(Request::Title(title.clone()));
        }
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

    /// Asks the client for its clipboard, to answer the output with.
    pub(super) fn answer_from_clipboard(&mut self, query: ClipboardQuery, now: Instant) {
        self.outbox.request_answer(query, now);
    }

    /// Returns whether keys have waited for a paste that is now overdue, and so can go on.
    pub(super) fn end_paste_wait_if_due(&mut self, now: Instant) -> bool {
        self.outbox.end_paste_wait_if_due(now)
    }

    /// Catches up with the clock.
    pub(super) fn tick(&mut self, context: &mut Context) {
        let view = self.views.of(context.pane);
        view.advance_search(context.pane);
        self.pointer.tick(context.pane, view.viewport_mut(), &self.config, context.now);
        self.keys.choices_panel().tick(context.now);
        // A client reads some of a set's entries before the seat sees the key, as those of `decode`.
        if self.pipeline().layers().has_program_sets() {
            self.follow_foreground(context.pane);
        }
        self.bell.tick(context.now);
        self.blink.tick(context.now);
    }

    /// When the clock alone will next change something. A search that is under way is due `now`.
    pub(super) fn deadline(&self, now: Instant) -> Option<Instant> {
        let Views(views) = &self.views;
        let search = views.get(&self.pane).is_some_and(PaneView::is_searching).then_some(now);
        let timers = [
            self.bell.deadline(),
            self.pointer.deadline(),
            self.blink.deadline(),
            self.outbox.deadline(),
            self.keys.deadline(),
        ];
        timers.into_iter().flatten().chain(search).min()
    }

    /// Reads the config's files again. Returns false if one has a mistake, and the old config stays.
    pub(super) fn reload_config(&mut self) -> bool {
        let loaded = self.config_source.load();
        self.overlays.clear_notices();
        for problem in loaded.errors().iter().chain(&loaded.warnings) {
            self.notify(problem);
        }
        if !loaded.file_errors.is_empty() {
            self.notify("the last good config stays in force");
            return false;
        }
        self.set_config(loaded.config);
        true
    }

    pub(super) fn set_config(&mut self, config: Config) {
        self.keys.configure(&config);
        // A zoom outlasts every change to the config but one of the font's size.
        if config.font.size != self.config.font.size && self.client_kind == ClientKind::Window {
            self.zoom(config.font.size);
        }
        self.config = config;
        self.request(Request::Reconfigure);
    }

    /// Where this seat's config would come from on another kind of host.
    pub fn config_source_for(&self, term: &str) -> ConfigSource {
        ConfigSource { term: Some(term.into()), ..self.config_source.clone() }
    }

    /// Goes by another kind of host from now on. `config` is what `source` has given.
    pub fn set_host(&mut self, source: ConfigSource, config: Config) {
        self.config_source = source;
        self.set_config(config);
    }

    fn zoom(&mut self, points: f32) {
        self.font_size = points.clamp(*Config::FONT_SIZES.start(), *Config::FONT_SIZES.end());
        self.request(Request::FontSize(self.font_size));
    }
}

//! Every feature, written once. A front end turns what the user does into [`Input`], carries out
//! [`Request`]s and draws [`Frame`]s.

mod actions;
mod bell;
mod blink;
mod compose;
mod copy;
mod directory;
mod gate;
mod half_blocks;
mod held_keys;
mod help;
mod hints;
mod hook;
mod input;
mod layout;
mod line;
mod menu;
mod opening;
mod overlay;
mod pager;
mod pane;
mod paragraph;
mod password;
mod point;
mod pointer;
mod prompts;
mod record;
mod reload;
mod seat;
mod selection;
mod sheet;
mod sizing;
mod source;
mod still;
mod targets;
mod termcap;
#[cfg(test)]
mod tests;
mod typing;
mod view;

use std::ffi::OsString;
use std::io;
use std::time::Instant;

use bell::Bell;
use copy::CopyMode;
use hints::Hints;
use hook::HookProgram;
use layout::Layout;
use line::LineMode;
use pane::Pane;
pub use pane::{Waker, new_emulator};
pub use record::Recorder;
use reload::Reloader;
pub use seat::{Seat, Surface};
use sizing::Room;
pub use still::still_frame;

use crate::config::{Config, Scheme};
use crate::emulator::{MouseTracking, Palette, Rgb, Size};
use crate::keys::KeyModes;
use crate::protocol::{ClipboardKind, Request};
use crate::pty::Program;

pub struct Launch {
    pub program: Program,
    pub size: Size,
    /// Whether to stay open after the child exits.
    pub hold: bool,
    /// Whether the output waits for the first [`App::resize`].
    pub awaits_window: bool,
    pub time: Instant,
}

pub struct App {
    config: Config,
    reloader: Option<Reloader>,
    /// The arguments that give a new window the same settings.
    settings_args: Vec<OsString>,
    waker: Waker,
    layout: Layout,
    room: Room,
    pane: Pane,
    source: source::Source,
    line: LineMode,
    copy: Option<CopyMode>,
    /// Copy mode's, from when it last ended.
    last_search: Option<copy::Search>,
    hints: Option<Hints>,
    /// The number that has been typed before a command of the pager or of copy mode.
    count: Option<usize>,
    hook_program: Option<HookProgram>,
    hold: bool,
    /// Shown until the next key.
    notices: Vec<String>,
    bell: Bell,
    /// What the desktop or the host prefers.
    scheme: Scheme,
    host_foreground: Option<Rgb>,
    host_background: Option<Rgb>,
}

impl App {
    pub fn start(config: Config, launch: &Launch, waker: Waker) -> io::Result<Self> {
        let layout = Layout::new(launch.size, false, &config);
        let mut app = Self {
            pane: Pane::spawn(launch, &config, layout.terminal, waker.clone())?,
            source: source::Source::new(&waker),
            config,
            reloader: None,
            settings_args: Vec::new(),
            waker,
            layout,
            room: Room::new(launch.size),
            line: LineMode::default(),
            copy: None,
            last_search: None,
            hints: None,
            count: None,
            hook_program: None,
            hold: launch.hold,
            notices: Vec::new(),
            bell: Bell::default(),
            scheme: Scheme::Dark,
            host_foreground: None,
            host_background: None,
        };
        app.line.enabled = app.config.line_mode.enabled;
        Ok(app)
    }

    /// The colours until a program changes them.
    pub fn default_palette(&self) -> Palette {
        let mut palette = pane::palette(&self.config, self.scheme);
        palette.foreground = self.host_foreground.unwrap_or(palette.foreground);
        palette.background = self.host_background.unwrap_or(palette.background);
        palette
    }

    pub fn key_modes(&self) -> KeyModes {
        self.pane.key_modes(false)
    }

    pub fn mouse_tracking(&mut self) -> MouseTracking {
        self.pane.lock().0.mouse_tracking()
    }

    pub fn config(&self) -> &Config {
        &self.config
    }

    pub fn notify(&mut self, message: &str) {
        let notice = format!("keycap: {message}");
        if !self.notices.contains(&notice) {
            self.notices.push(notice);
        }
    }

    /// Catches up with the child and the clock. Due after a wake, and at [`Self::deadline`].
    pub fn poll(&mut self, seat: &mut Seat, now: Instant) {
        // The exit is looked at first, so that nothing that came before it is missed.
        let has_exited = self.pane.status().is_some();
        let mut events = self.pane.poll(now);
        self.follow_hooks(&mut events, seat, now);
        self.follow_wanted_size(seat, now);
        self.yield_to_full_screen();
        let mut requests: Vec<Request> = events.title.map(Request::Title).into_iter().collect();
        if self.bell.poll(events.bell, self.config.bell.visual, now) {
            requests.push(Request::Bell);
        }
        if self.config.clipboard.program_write {
            requests.extend(events.clipboard.map(|text| Request::Copy(ClipboardKind::Clipboard, text)));
            requests.extend(events.primary.map(|text| Request::Copy(ClipboardKind::Primary, text)));
        }
        if has_exited && !self.hold && self.paging().is_none() && self.copy.is_none() {
            requests.push(Request::Close);
        }
        requests.into_iter().for_each(|request| seat.request(request, now));
        events.clipboard_query.into_iter().for_each(|query| seat.ask_clipboard(query, now));
        let has_settled = has_exited || self.paging().is_some();
        let refilled = self.pane.pager.refilling_until.take_if(|deadline| has_settled || *deadline <= now);
        if seat.awaiting_paste.take_if(|deadline| *deadline <= now).or(refilled).is_some() {
            self.advance_keys(seat, now);
        }
        if let Some(copy) = &mut self.copy {
            let (mut terminal, view) = self.pane.lock();
            copy.advance_search(&mut terminal, view);
        }
        self.reload_if_saved(seat, now);
        seat.pointer.poll(&mut self.pane, &self.config, now);
        seat.blink.poll(now);
    }

    /// When the clock alone will next change something.
    pub fn deadline(&self, seat: &Seat) -> Option<Instant> {
        let searching = self
            .copy
            .as_ref()
            .and_then(|copy| copy.search.as_ref())
            .is_some_and(|search| search.is_running());
        let deadlines = [
            self.pane.deadline(),
            self.room.deadline(),
            self.bell.deadline(),
            seat.pointer.deadline(),
            seat.blink.deadline(),
            seat.awaiting_paste,
            searching.then_some(self.pane.last_poll),
        ];
        deadlines.into_iter().flatten().min()
    }

    /// Hangs up on the child if it still runs, and returns its exit status.
    pub fn close(self) -> u8 {
        self.hook_program.into_iter().for_each(HookProgram::finish);
        self.pane.close()
    }
}

//! Every feature, written once. A front end turns what the user does into [`Input`], carries out
//! [`Request`]s and draws [`Frame`]s.

mod blink;
mod damage;
mod frame;
mod overlay;
mod pane;
mod pointer;
mod selection;
#[cfg(test)]
mod tests;
mod view;
mod warn;

use std::collections::VecDeque;
use std::io;
use std::time::{Duration, Instant};

use blink::Blink;
pub use damage::{Damage, Scroll, Span};
pub use frame::{Cursor, Frame};
use pane::Pane;
pub use pane::{Waker, new_emulator};
use pointer::Pointer;
pub use pointer::{Mouse, MouseAction, Position};
use view::View;
pub use warn::warn;

use crate::config::Config;
use crate::emulator::{Modes, RowNumber, Size, Terminal};
use crate::keys::{Action, Key, Keymap};
use crate::pty::Program;

/// How long typing waits for a paste whose text has not come.
const PASTE_PATIENCE: Duration = Duration::from_secs(2);
/// Bells closer together than this ring once.
const BELL_GAP: Duration = Duration::from_millis(200);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    Key {
        key: Key,
        num_lock: bool,
    },
    /// From an input method or a Compose sequence.
    Text(String),
    /// What an input method is composing.
    Preedit(String),
    /// The answer to [`Request::Paste`], empty if there was nothing to paste.
    Paste(String),
    Mouse(Mouse),
    Focus(bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClipboardKind {
    Clipboard,
    Primary,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    /// Empty for the title that the window started with.
    Title(String),
    Bell,
    Copy(ClipboardKind, String),
    Paste(ClipboardKind),
    /// In points.
    FontSize(f32),
    Close,
}

pub struct Launch {
    pub program: Program,
    pub size: Size,
    /// Whether to stay open after the child exits.
    pub hold: bool,
}

/// What belongs to one front end rather than to the app that it is attached to.
pub struct Seat {
    focused: bool,
    preedit: String,
    pointer: Pointer,
    blink: Blink,
    font_size: f32,
    /// Until when typing is held back, so that it cannot overtake a paste.
    awaiting_paste: Option<Instant>,
    held_back: VecDeque<Input>,
    requests: Vec<Request>,
}

impl Seat {
    pub fn new(config: &Config, now: Instant) -> Self {
        Self {
            focused: false,
            preedit: String::new(),
            pointer: Pointer::default(),
            blink: Blink::new(now),
            font_size: config.font.size,
            awaiting_paste: None,
            held_back: VecDeque::new(),
            requests: Vec::new(),
        }
    }

    pub fn take_requests(&mut self) -> Vec<Request> {
        std::mem::take(&mut self.requests)
    }

    fn zoom(&mut self, size: f32) -> Request {
        self.font_size = size.clamp(*Config::FONT_SIZES.start(), *Config::FONT_SIZES.end());
        Request::FontSize(self.font_size)
    }

    fn request(&mut self, request: Request, now: Instant) {
        if matches!(request, Request::Paste(_)) {
            self.awaiting_paste = Some(now + PASTE_PATIENCE);
        }
        self.requests.push(request);
    }
}

pub struct App {
    config: Config,
    keymap: Keymap,
    /// The layout: one pane, which fills the frame.
    pane: Pane,
    hold: bool,
    /// Shown until the next key.
    notices: Vec<String>,
    last_bell: Option<Instant>,
}

impl App {
    pub fn start(config: Config, launch: &Launch, waker: Waker) -> io::Result<Self> {
        let pane = Pane::spawn(&launch.program, &config, launch.size, waker)?;
        Ok(Self {
            config,
            keymap: Keymap::default(),
            pane,
            hold: launch.hold,
            notices: Vec::new(),
            last_bell: None,
        })
    }

    pub fn config(&self) -> &Config {
        &self.config
    }

    pub fn notify(&mut self, message: &str) {
        self.notices.push(format!("keycap: {message}"));
    }

    pub fn resize(&mut self, size: Size, cell_pixels: (u32, u32)) {
        self.pane.resize(size, cell_pixels);
    }

    pub fn input(&mut self, seat: &mut Seat, input: Input, now: Instant) {
        if !matches!(input, Input::Mouse(_)) {
            seat.blink.restart(now);
        }
        match input {
            Input::Key { .. } | Input::Text(_) if seat.awaiting_paste.is_some() => {
                seat.held_back.push_back(input)
            }
            Input::Key { key, num_lock } => {
                self.notices.clear();
                if !self.keymap.action(key).is_some_and(|action| self.run(action, seat, now)) {
                    self.pane.type_key(key, num_lock);
                }
            }
            Input::Text(text) => self.pane.type_text(&text),
            Input::Preedit(text) => seat.preedit = text,
            Input::Paste(text) => {
                self.pane.paste(&text);
                self.resume_typing(seat, now);
            }
            Input::Mouse(mouse) => {
                if let Some(request) = seat.pointer.handle(mouse, &mut self.pane, &self.config, now) {
                    seat.request(request, now);
                }
            }
            Input::Focus(focused) => {
                let changed = std::mem::replace(&mut seat.focused, focused) != focused;
                if changed && self.pane.modes().contains(Modes::FOCUS_REPORTS) {
                    self.pane.report(if focused { b"\x1b[I" } else { b"\x1b[O" });
                }
            }
        }
    }

    fn resume_typing(&mut self, seat: &mut Seat, now: Instant) {
        seat.awaiting_paste = None;
        for input in std::mem::take(&mut seat.held_back) {
            self.input(seat, input, now);
        }
    }

    /// Returns whether the action applies here. If not, its key goes to the child.
    fn run(&mut self, action: Action, seat: &mut Seat, now: Instant) -> bool {
        let (mut terminal, view) = self.pane.lock();
        // One row stays in sight, so that the eye keeps its place.
        let page = (terminal.size().rows as RowNumber - 1).max(1);
        let mut scroll = |rows| {
            view.scroll(&mut terminal, rows);
            !terminal.on_alternate_screen()
        };
        let request = match action {
            Action::ScrollPageUp => return scroll(-page),
            Action::ScrollPageDown => return scroll(page),
            Action::ScrollToTop => return scroll(RowNumber::MIN),
            Action::ScrollToBottom => return scroll(RowNumber::MAX),
            Action::Copy => match view.selection.as_ref().map(|selection| selection.text(&mut terminal)) {
                Some(text) if !text.is_empty() => Request::Copy(ClipboardKind::Clipboard, text),
                _ => return true,
            },
            Action::Paste => Request::Paste(ClipboardKind::Clipboard),
            Action::PastePrimary => Request::Paste(ClipboardKind::Primary),
            Action::ZoomIn => seat.zoom(seat.font_size + 1.0),
            Action::ZoomOut => seat.zoom(seat.font_size - 1.0),
            Action::ZoomReset => seat.zoom(self.config.font.size),
        };
        seat.request(request, now);
        true
    }

    /// Catches up with the child and the clock. Due after a wake, and at [`Self::deadline`].
    pub fn poll(&mut self, seat: &mut Seat, now: Instant) {
        let events = self.pane.poll(now);
        seat.requests.extend(events.title.map(Request::Title));
        if events.bell && self.last_bell.is_none_or(|last| now - last >= BELL_GAP) {
            self.last_bell = Some(now);
            seat.requests.push(Request::Bell);
        }
        if self.config.clipboard.program_write {
            seat.requests.extend(events.clipboard.map(|text| Request::Copy(ClipboardKind::Clipboard, text)));
            seat.requests.extend(events.primary.map(|text| Request::Copy(ClipboardKind::Primary, text)));
        }
        if self.pane.status().is_some() && !self.hold {
            seat.requests.push(Request::Close);
        }
        if seat.awaiting_paste.is_some_and(|deadline| deadline <= now) {
            self.resume_typing(seat, now);
        }
        seat.pointer.poll(&mut self.pane, &self.config, now);
        seat.blink.poll(now);
    }

    /// When the clock alone will next change something.
    pub fn deadline(&self, seat: &Seat) -> Option<Instant> {
        let deadlines =
            [self.pane.deadline(), seat.pointer.deadline(), seat.blink.deadline(), seat.awaiting_paste];
        deadlines.into_iter().flatten().min()
    }

    pub fn compose(&mut self, seat: &mut Seat, frame: &mut Frame, now: Instant) {
        let running = self.pane.status().is_none();
        let (mut terminal, view) = self.pane.lock();
        if !seat.pointer.is_selecting() {
            view.selection.take_if(|selection| selection.is_outdated(&mut terminal));
        }
        view.draw(&mut terminal, &self.config, frame);
        let cursor_blinks = terminal.cursor().blink.unwrap_or(self.config.cursor.blink);
        drop(terminal);

        if let Some(cursor) = &mut frame.cursor {
            cursor.active = seat.focused && running;
        }
        overlay::draw_preedit(frame, &seat.preedit);
        overlay::draw_notices(frame, &self.notices);
        seat.blink.apply(frame, cursor_blinks, now);
    }

    /// Hangs up on the child if it still runs, and returns its exit status.
    pub fn close(self) -> u8 {
        self.pane.close()
    }
}

/// A terminal's screen as a frame, with no app around it.
pub fn still_frame(terminal: &mut Terminal, config: &Config) -> Frame {
    let mut frame = Frame::default();
    View::default().draw(terminal, config, &mut frame);
    frame
}

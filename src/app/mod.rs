//! Every feature, written once. A front end turns what the user does into [`Input`], carries out
//! [`Request`]s and draws [`Frame`]s.

mod actions;
mod blink;
mod damage;
mod events;
mod frame;
mod help;
mod overlay;
mod pacing;
mod pane;
mod pointer;
mod record;
mod reload;
mod seat;
mod selection;
mod sheet;
#[cfg(test)]
mod tests;
mod typing;
mod view;
mod warn;

use std::io;
use std::time::{Duration, Instant};

pub use damage::{Damage, Scroll, Span};
pub use events::{ClipboardKind, Input, Request, Stroke};
pub use frame::{Cursor, Frame};
use overlay::Theme;
pub use pacing::Pacer;
use pane::Pane;
pub use pane::{Waker, new_emulator};
pub use pointer::{Mouse, MouseAction, Position};
pub use record::Recorder;
use reload::Reloader;
pub use seat::{Seat, Surface};
use view::View;
pub use warn::warn;

use crate::config::Config;
use crate::emulator::{Modes, MouseTracking, Palette, Rgb, Size, Terminal};
use crate::keys::{self, Button, Key};
use crate::pty::Program;

/// Bells closer together than this ring once.
const BELL_GAP: Duration = Duration::from_millis(200);

pub struct Launch {
    pub program: Program,
    pub size: Size,
    /// Whether to stay open after the child exits.
    pub hold: bool,
}

pub struct App {
    config: Config,
    reloader: Option<Reloader>,
    /// The layout: one pane, which fills the frame.
    pane: Pane,
    hold: bool,
    /// Shown until the next key.
    notices: Vec<String>,
    last_bell: Option<Instant>,
    host_foreground: Option<Rgb>,
    host_background: Option<Rgb>,
}

impl App {
    pub fn start(config: Config, launch: &Launch, waker: Waker) -> io::Result<Self> {
        Ok(Self {
            pane: Pane::spawn(&launch.program, &config, launch.size, waker)?,
            config,
            reloader: None,
            hold: launch.hold,
            notices: Vec::new(),
            last_bell: None,
            host_foreground: None,
            host_background: None,
        })
    }

    /// The colours until a program changes them.
    pub fn default_palette(&self) -> Palette {
        let mut palette = pane::palette(&self.config);
        palette.foreground = self.host_foreground.unwrap_or(palette.foreground);
        palette.background = self.host_background.unwrap_or(palette.background);
        palette
    }

    pub fn mouse_tracking(&mut self) -> MouseTracking {
        self.pane.lock().0.mouse_tracking()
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
            Input::Key(stroke) => self.type_keys([stroke], seat, now),
            Input::Text(text) => self.type_keys(text.chars().map(|ch| Key::typing(ch).into()), seat, now),
            Input::Preedit(text) => seat.preedit = text,
            Input::Paste(text) => self.paste(&text, seat, now),
            Input::Mouse(mouse) => self.mouse(mouse, seat, now),
            Input::Focus(focused) => {
                let changed = std::mem::replace(&mut seat.focused, focused) != focused;
                if changed && self.pane.modes().contains(Modes::FOCUS_REPORTS) {
                    self.pane.report(if focused { b"\x1b[I" } else { b"\x1b[O" });
                }
            }
            Input::Foreground(color) => {
                self.host_foreground = Some(color);
                self.pane.configure(&self.config, self.default_palette());
            }
            Input::Background(color) => {
                self.host_background = Some(color);
                self.pane.configure(&self.config, self.default_palette());
            }
        }
    }

    fn type_keys(&mut self, strokes: impl IntoIterator<Item = Stroke>, seat: &mut Seat, now: Instant) {
        self.notices.clear();
        strokes.into_iter().for_each(|stroke| seat.push(stroke));
        self.advance_keys(seat, now);
    }

    /// Keys typed before a paste go first, and those typed since it was asked for follow it.
    fn paste(&mut self, text: &str, seat: &mut Seat, now: Instant) {
        if seat.awaiting_paste.take().is_none() {
            self.flush_keys(seat, now);
        }
        self.pane.paste(text);
        self.advance_keys(seat, now);
    }

    fn flush_keys(&mut self, seat: &mut Seat, now: Instant) {
        seat.pipeline.flush();
        self.advance_keys(seat, now);
        (seat.sheet, seat.describing) = (None, None);
    }

    fn mouse(&mut self, mouse: Mouse, seat: &mut Seat, now: Instant) {
        let lines = self.config.scrollback.wheel_lines as isize;
        match (&mut seat.sheet, mouse.action) {
            (Some(sheet), MouseAction::Press(Button::WheelUp)) => _ = sheet.scroll(-lines),
            (Some(sheet), MouseAction::Press(Button::WheelDown)) => _ = sheet.scroll(lines),
            (Some(_), MouseAction::Press(_)) => seat.sheet = None,
            _ => {
                if let Some(request) = seat.pointer.handle(mouse, &mut self.pane, &self.config, now) {
                    if matches!(request, Request::Paste(_)) {
                        self.flush_keys(seat, now);
                    }
                    seat.request(request, now);
                }
            }
        }
    }

    /// Catches up with the child and the clock. Due after a wake, and at [`Self::deadline`].
    pub fn poll(&mut self, seat: &mut Seat, now: Instant) {
        let events = self.pane.poll(now);
        let mut requests: Vec<Request> = events.title.map(Request::Title).into_iter().collect();
        if events.bell && self.last_bell.is_none_or(|last| now - last >= BELL_GAP) {
            self.last_bell = Some(now);
            requests.push(Request::Bell);
        }
        if self.config.clipboard.program_write {
            requests.extend(events.clipboard.map(|text| Request::Copy(ClipboardKind::Clipboard, text)));
            requests.extend(events.primary.map(|text| Request::Copy(ClipboardKind::Primary, text)));
        }
        if self.pane.status().is_some() && !self.hold {
            requests.push(Request::Close);
        }
        requests.into_iter().for_each(|request| seat.request(request, now));
        if seat.awaiting_paste.take_if(|deadline| *deadline <= now).is_some() {
            self.advance_keys(seat, now);
        }
        self.reload_if_saved(seat, now);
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
        view.draw(&mut terminal, &self.config, seat.surface, frame);
        drop(terminal);

        if let Some(cursor) = &mut frame.cursor {
            cursor.active = seat.focused && running;
        }
        overlay::draw_preedit(frame, &seat.preedit);
        self.draw_overlays(seat, frame);
        if seat.surface == Surface::Window {
            seat.blink.apply(frame, now);
        }
    }

    fn draw_overlays(&self, seat: &mut Seat, frame: &mut Frame) {
        let theme = Theme::new(&self.config);
        let pending = seat.pipeline.pending();
        if let Some(sheet) = &mut seat.sheet {
            sheet.draw(frame, &theme);
        }
        if !pending.is_empty() {
            // Keys that a table holds can be part of a password.
            let typed = if self.pane.is_reading_password() { "Then".into() } else { keys::spell(&pending) };
            overlay::draw_choices(frame, &typed, &seat.pipeline.choices(), &theme);
        } else if seat.describing.is_some() {
            overlay::draw_messages(frame, &["Press the keys to describe".into()], theme.heading);
        }
        overlay::draw_messages(frame, seat.message.as_slice(), theme.heading);
        overlay::draw_messages(frame, &self.notices, overlay::NOTICE);
    }

    /// Hangs up on the child if it still runs, and returns its exit status.
    pub fn close(self) -> u8 {
        self.pane.close()
    }
}

/// A terminal's screen as a frame, with no app around it.
pub fn still_frame(terminal: &mut Terminal, config: &Config) -> Frame {
    let mut frame = Frame::default();
    View::default().draw(terminal, config, Surface::Window, &mut frame);
    frame
}

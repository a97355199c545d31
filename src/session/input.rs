//! Handing each kind of input to what it is for.

use std::time::{Duration, Instant};

use super::actions::SOURCE_COLS;
use super::pointer::Wish;
use super::{App, Seat};
use crate::config::Scheme;
use crate::emulator::{Modes, MouseTracking};
use crate::keys::{self, Button, Key, Mods};
use crate::protocol::{ClipboardKind, Input, Mouse, MouseAction, Request, Stroke};

/// A paste whose owner took longer than this to answer would land in some later command.
const STALE_PASTE: Duration = Duration::from_secs(30);

impl App {
    pub fn input(&mut self, seat: &mut Seat, input: Input, now: Instant) {
        if !matches!(input, Input::Mouse(_) | Input::Modifier(_) | Input::Release(..)) {
            seat.blink.restart(now);
        }
        match input {
            Input::Key(stroke) => self.type_keys([stroke], seat, now),
            Input::Modifier(stroke) => self.send_modifier(&stroke, seat),
            Input::Release(code, mods) => self.send_release(Some(code), mods, seat),
            Input::Text(text) => self.type_keys(text.chars().map(|ch| Key::typing(ch).into()), seat, now),
            Input::Preedit(text) => seat.preedit = text,
            Input::Paste(text) => self.paste(&text, seat, now),
            Input::Mouse(mouse) => self.mouse(mouse, seat, now),
            Input::Focus(focused) => {
                if !focused {
                    self.send_release(None, Mods::empty(), seat);
                }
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
                self.set_scheme(Scheme::of_background(color));
            }
        }
    }

    pub fn set_scheme(&mut self, scheme: Scheme) {
        self.scheme = scheme;
        self.pane.configure(&self.config, self.default_palette());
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
        let (asked, query) = seat.pastes_due.pop_front().unwrap_or((now, None));
        if let Some(query) = query {
            self.pane.reply(query.answer(text).as_bytes());
        } else if now > asked + STALE_PASTE {
            seat.say("The clipboard's owner answered too late, so nothing was pasted");
        // As text, with its line ends, it can be looked over before it is sent.
        } else if !text.is_empty()
            && !self.take_text(&keys::encode_paste(text, false).replace('\r', "\n"), seat, now)
        {
            (self.copy, self.count) = (None, None);
            self.pane.paste(text);
        }
        self.advance_keys(seat, now);
    }

    fn flush_keys(&mut self, seat: &mut Seat, now: Instant) {
        seat.pipeline.flush();
        self.advance_keys(seat, now);
        (seat.sheet, seat.describing) = (None, None);
    }

    fn mouse(&mut self, mouse: Mouse, seat: &mut Seat, now: Instant) {
        let lines = self.config.scrollback.wheel_lines as isize;
        let (rows, cols) = match mouse.action {
            MouseAction::Press(Button::WheelUp) => (-lines, 0),
            MouseAction::Press(Button::WheelDown) => (lines, 0),
            MouseAction::Press(Button::WheelLeft) => (0, -SOURCE_COLS),
            MouseAction::Press(Button::WheelRight) => (0, SOURCE_COLS),
            _ => (0, 0),
        };
        // A click that the child hears of must not overtake keys that wait for the rest of a sequence.
        if matches!(mouse.action, MouseAction::Press(_))
            && !seat.pipeline.pending().is_empty()
            && self.mouse_tracking() != MouseTracking::Off
        {
            self.flush_keys(seat, now);
        }
        if rows == 0 && matches!(mouse.action, MouseAction::Press(_)) {
            seat.menu = None;
        }
        match (&mut seat.sheet, mouse.action) {
            _ if let Some(menu) = seat.menu.as_mut().filter(|_| rows != 0) => menu.step(rows.signum()),
            (Some(sheet), _) if rows != 0 => _ = sheet.scroll(rows),
            (Some(_), MouseAction::Press(_)) => seat.sheet = None,
            _ if self.layout.is_on_source(mouse.at) && !seat.pointer.is_held() => {
                _ = self.scroll_source(rows, cols)
            }
            _ => match seat.pointer.handle(
                Mouse { at: self.layout.in_terminal(mouse.at), ..mouse },
                &mut self.pane,
                &self.config,
                now,
            ) {
                Some(Wish::Select(text)) => seat.request(Request::Copy(ClipboardKind::Primary, text), now),
                Some(Wish::Paste) => {
                    self.flush_keys(seat, now);
                    seat.request(Request::Paste(ClipboardKind::Primary), now);
                }
                Some(Wish::Open(point)) => self.open_at(point, seat),
                None => {}
            },
        }
    }
}

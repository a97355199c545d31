//! Following keys through the pipeline, to a binding, to a mode or to the child.

use std::time::Instant;

use super::point::Point;
use super::sheet::Sheet;
use super::{App, Seat, Surface, password};
use crate::keys::{self, Action, Command, Key, KeyModes, Keymap, KittyFlags, Mods, Stage, Step, Symbol};
use crate::protocol::Stroke;

pub const MAX_COUNT: usize = 999_999;

impl App {
    /// From the weakest to the strongest.
    fn keymaps(&self, seat: &Seat) -> Vec<Keymap> {
        let mode = if self.is_editing_line() { Keymap::Line } else { Keymap::Char };
        match &self.copy {
            // Letters are typed here, so no mode's bindings may have them.
            _ if self.hints.is_some() || seat.menu.is_some() => vec![Keymap::Global, Keymap::Search],
            Some(copy) if copy.is_typing() => vec![Keymap::Global, Keymap::Search],
            Some(_) => vec![Keymap::Global, mode, Keymap::Copy],
            None if self.paging().is_some() => vec![Keymap::Global, mode, Keymap::Pager],
            None if mode == Keymap::Line && self.line.search_prompt().is_some() => {
                vec![Keymap::Global, mode, Keymap::Search]
            }
            None => vec![Keymap::Global, mode],
        }
    }

    pub(super) fn is_reading_password(&mut self) -> bool {
        self.line.was_asked_password() || self.pane.is_reading_password() || self.password_prompt().is_some()
    }

    /// Where the cursor stands after a prompt for a password.
    pub(super) fn password_prompt(&mut self) -> Option<Point> {
        let (mut terminal, _) = self.pane.lock();
        password::is_prompt(&mut terminal, &self.config.line_mode.password_words)
            .then(|| Point::at_cursor(&terminal))
    }

    /// Takes every step that the keys typed so far allow.
    pub(super) fn advance_keys(&mut self, seat: &mut Seat, now: Instant) {
        let mut modes = self.prepare_keys(seat);
        while seat.awaiting_paste.is_none()
            && self.pane.pager.refilling_until.is_none()
            && let Some(step) = seat.pipeline.next(modes.app_keypad)
        {
            if let Step::Passed(Stage::Translate, key) = step
                && !self.is_reading_password()
                && let Err(error) = seat.recorder.record(key)
            {
                self.notify(&format!("the dribble file has stopped: {error}"));
            }
            if let Some(trace) = &mut seat.describing {
                trace.add(&step, modes);
                continue;
            }
            match step {
                Step::Passed(..) => {}
                Step::Unbound(keys) | Step::Bound(keys, _) if sheet_takes(&keys, seat) => {}
                Step::Unbound(keys) => {
                    self.unbound(&keys, modes, seat, now);
                    modes = self.prepare_keys(seat);
                }
                Step::Bound(keys, binding) => {
                    // A chord that has nothing to do here is the program's. A sequence was meant for Keycap.
                    if !self.run(&binding.command, seat, now) && keys.len() == 1 {
                        self.unbound(&keys, modes, seat, now);
                    }
                    modes = self.prepare_keys(seat);
                }
            }
        }
        if let Some(trace) =
            seat.describing.take_if(|trace| trace.has_result() && seat.pipeline.pending().is_empty())
        {
            seat.sheet = Some(Sheet::new("What the keys do", trace.lines(&[]), self.layout.whole));
        }
    }

    fn prepare_keys(&mut self, seat: &mut Seat) -> KeyModes {
        self.yield_to_full_screen();
        let keymaps = self.keymaps(seat);
        seat.pipeline.set_keymaps(&keymaps);
        let modes = self.pane.key_modes(seat.held.num_lock());
        KeyModes { app_keypad: modes.app_keypad && keymaps[1..] == [Keymap::Char], ..modes }
    }

    fn unbound(&mut self, keys: &[Key], modes: KeyModes, seat: &mut Seat, now: Instant) {
        seat.sheet = None;
        let is_local = self.hints.is_some() || self.copy.is_some() || self.paging().is_some();
        let is_editing = !is_local && seat.menu.is_none() && self.is_editing_line();
        // In line mode, C-c with a slip after it must not interrupt.
        let is_slip = keys.len() > 1 && keys[0] == Key::new('c', Mods::CTRL) && is_editing;
        for &key in keys {
            match key.text() {
                Some(ch) if !is_slip && self.take_text(ch.encode_utf8(&mut [0; 4]), seat, now) => {}
                _ if let Some(menu) = &mut seat.menu => menu.key(key),
                Some(digit @ '0'..='9') if is_local => {
                    self.count =
                        Some((self.count.unwrap_or(0) * 10 + (digit as usize - '0' as usize)).min(MAX_COUNT));
                }
                _ if self.end_search_with(key, seat, now) => {}
                _ if is_editing && !is_slip && self.signal_by(key) => {}
                // It would reach the child ahead of the line, and change what the child makes of that.
                _ if is_local
                    || is_slip
                    || is_editing && self.line.has_text() && key != Key::new('l', Mods::CTRL) =>
                {
                    self.count = None;
                    return seat.say(&format!(
                        "{} does nothing here; {} ? lists the keys",
                        keys::spell(keys),
                        seat.pipeline.prefix()
                    ));
                }
                // A window that is held has its close button.
                _ if seat.surface == Surface::Host && self.hold && self.pane.status().is_some() => {
                    self.hold = !['c', 'd'].map(|ch| Key::new(ch, Mods::CTRL)).contains(&key);
                    seat.say("The program has exited; C-c leaves");
                }
                _ => self.send_key(key, modes, seat),
            }
        }
    }

    /// As in Emacs, a chord of copy mode ends the typing of a pattern, and then runs.
    fn end_search_with(&mut self, key: Key, seat: &mut Seat, now: Instant) -> bool {
        let tables = self
            .copy
            .as_ref()
            .filter(|copy| copy.is_typing())
            .map(|_| seat.pipeline.layers().tables(&[Keymap::Copy]));
        let Some(binding) = tables.as_ref().and_then(|tables| tables.bindings.get(&[key])) else {
            return false;
        };
        self.run(&Command::Action(Action::Accept), seat, now) && self.run(&binding.command, seat, now)
    }

    /// Returns whether a mode has a place for text.
    pub(super) fn take_text(&mut self, text: &str, seat: &mut Seat, now: Instant) -> bool {
        if let Some(menu) = &mut seat.menu {
            menu.edit(|query| query.push_str(text));
        } else if self.hints.is_some() {
            text.chars().for_each(|ch| self.type_hint(ch, seat, now));
        } else if let Some(copy) = self.copy.as_mut().filter(|copy| copy.is_typing()) {
            let (mut terminal, view) = self.pane.lock();
            copy.type_text(text, &mut terminal, view);
        } else if self.copy.is_none() && self.paging().is_none() && self.is_editing_line() {
            self.type_in_line(text);
        } else {
            return false;
        }
        true
    }

    /// Only a program that has asked for every key hears of it.
    pub(super) fn send_modifier(&mut self, stroke: &Stroke, seat: &mut Seat) {
        let modes = self.pane.key_modes(false);
        if modes.kitty.contains(KittyFlags::EVERY_KEY) && self.keymaps(seat)[1..] == [Keymap::Char] {
            seat.held.note_press(stroke.press.key, stroke.detail);
            self.pane.report(seat.held.press(stroke.press.key, modes).as_bytes());
        }
    }

    /// `None` releases every key.
    pub(super) fn send_release(&mut self, code: Option<u32>, mods: Mods, seat: &mut Seat) {
        let bytes = seat.held.release(code, mods, self.pane.key_modes(false).kitty);
        if !bytes.is_empty() {
            self.pane.report(bytes.as_bytes());
        }
    }

    pub(super) fn send_key(&mut self, key: Key, modes: KeyModes, seat: &mut Seat) {
        match (seat.held.press(key, modes), key.symbol()) {
            (bytes, Symbol::Custom(_)) if bytes.is_empty() => match seat.host_bytes.get(&key) {
                Some(bytes) => self.pane.type_bytes(bytes),
                None => seat.say(&format!("{key} is unbound, and has no bytes of its own")),
            },
            (bytes, _) => self.pane.type_bytes(bytes.as_bytes()),
        }
    }
}

/// An open sheet has its keys before any keymap: q must close the pager's help, not interrupt.
fn sheet_takes(keys: &[Key], seat: &mut Seat) -> bool {
    let taken = keys.len() == 1 && seat.sheet.as_mut().is_some_and(|sheet| sheet.key(keys[0]));
    seat.sheet.take_if(|sheet| sheet.is_closed());
    taken
}

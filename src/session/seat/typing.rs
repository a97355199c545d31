//! Following keys out of the pipeline: to a binding, to a mode or to the child.

use super::{Context, Seat};
use crate::keys::{self, Action, Command, Key, KeyModes, Keymap, KittyFlags, Mods, Stage, Step, Symbol};
use crate::protocol::{ClientKind, Stroke};
use crate::pty::Control;
use crate::session::modes::{Mode, Popup, PopupKey};
use crate::session::pane::Pane;

fn ctrl(ch: char) -> Key {
    Key::new(ch, Mods::CTRL)
}

/// The signal that a key usually sends. Line mode has to know, so that it drops a half-typed password.
fn usual_signal(key: Key) -> Option<Control> {
    let signals = [('c', Control::Interrupt), ('z', Control::Stop), ('\\', Control::Quit)];
    signals.into_iter().find(|&(ch, _)| key == ctrl(ch)).map(|(_, control)| control)
}

impl Seat {
    /// Handles the next key or sequence that is complete. Returns false if there is none, or if it has to
    /// wait.
    pub(in crate::session) fn handle_next_keys(&mut self, context: &mut Context) -> bool {
        let encoding = self.prepare_keys(context.pane);
        while !self.outbox.is_awaiting_paste() && !context.pane.is_refilling() {
            let Some(step) = self.keys.pipeline_mut().next(encoding.app_keypad) else { break };
            if let Step::Passed(Stage::Translate, key) = step {
                self.record(key, context.pane);
            }
            if self.keys.is_describing() {
                self.keys.describe(&step, encoding);
                continue;
            }
            match step {
                Step::Passed(..) => continue,
                Step::Unbound(keys) => self.dispatch(&keys, None, encoding, context),
                Step::Bound(keys, binding) => self.dispatch(&keys, Some(&binding.command), encoding, context),
            }
            return true;
        }
        if let Some(lines) = self.keys.take_description() {
            self.overlays.open_popup(Popup::new("What the keys do", lines, context.layout.whole));
        }
        false
    }

    /// Gives the pipeline the keymaps of the current mode, and returns how the child wants its keys.
    fn prepare_keys(&mut self, pane: &mut Pane) -> KeyModes {
        pane.yield_to_full_screen();
        let mode = self.mode(pane);
        let base = if pane.is_editing_line() { Keymap::Line } else { Keymap::Char };
        self.keys.pipeline_mut().set_keymaps(&mode.keymaps(base));

        let mut encoding = pane.key_modes(self.keys.held().num_lock());
        encoding.app_keypad &= mode == Mode::Char;
        encoding
    }

    fn record(&mut self, key: Key, pane: &Pane) {
        if pane.is_reading_password() {
            return;
        }
        if let Err(error) = self.keys.record(key) {
            log::warn!("the dribble file has stopped: {error}");
            self.notify(&format!("the dribble file has stopped: {error}"));
        }
    }

    fn dispatch(
        &mut self,
        keys: &[Key],
        command: Option<&Command>,
        encoding: KeyModes,
        context: &mut Context,
    ) {
        let was_taken = self.offer_to_popup(keys);
        if was_taken {
            return;
        }
        if let Some(command) = command {
            let applied = self.run(command, context);
            // A chord that has nothing to do here is the program's. A sequence was meant for Keycap.
            if applied || keys.len() != 1 {
                return;
            }
        }
        self.type_unbound(keys, encoding, context);
    }

    /// A popup has its keys before any keymap: q must close the pager's help, not interrupt the child.
    /// Returns whether the popup took the keys.
    fn offer_to_popup(&mut self, keys: &[Key]) -> bool {
        let (&[key], Some(popup)) = (keys, self.overlays.popup()) else { return false };
        match popup.key(key) {
            PopupKey::Ignored => return false,
            PopupKey::Close => self.overlays.close_popup(),
            PopupKey::Scrolled => {}
        }
        true
    }

    fn type_unbound(&mut self, keys: &[Key], encoding: KeyModes, context: &mut Context) {
        self.overlays.close_popup();
        let mode = self.mode(context.pane);
        // In line mode, C-c with a slip after it must not interrupt.
        let is_slip = matches!(mode, Mode::Line | Mode::LineSearch) && keys.len() > 1 && keys[0] == ctrl('c');
        if is_slip {
            self.refuse(keys);
            return;
        }
        for &key in keys {
            let has_use = self.type_key(key, mode, encoding, context);
            if !has_use {
                self.refuse(keys);
                return;
            }
        }
    }

    /// Returns whether the mode has a use for the key.
    fn type_key(&mut self, key: Key, mode: Mode, encoding: KeyModes, context: &mut Context) -> bool {
        if let Some(ch) = key.text() {
            let was_taken = self.type_text(ch.encode_utf8(&mut [0; 4]), context);
            if was_taken {
                return true;
            }
        }
        match mode {
            Mode::ActionList => {
                if let Some(list) = self.overlays.action_list() {
                    list.key(key);
                }
            }
            // Hints can lie over a search, and an earlier key of the same sequence can have ended one.
            Mode::Hints | Mode::CopySearch if self.view(context.pane).is_typing_pattern() => {
                return self.end_search_with(key, context);
            }
            Mode::Hints | Mode::CopySearch | Mode::Copy | Mode::Pager(_) => {
                let Some(digit) = key.text().and_then(|ch| ch.to_digit(10)) else { return false };
                self.keys.add_count_digit(digit);
            }
            Mode::Line | Mode::LineSearch => match usual_signal(key) {
                Some(control) => context.pane.signal(control),
                // The key would reach the child ahead of the line, and change what the child makes of that.
                None if context.pane.line().has_text() && key != ctrl('l') => return false,
                None => self.pass_to_child(key, encoding, context.pane),
            },
            Mode::Char => self.pass_to_child(key, encoding, context.pane),
        }
        true
    }

    fn refuse(&mut self, keys: &[Key]) {
        self.keys.clear_count();
        let prefix = self.pipeline().prefix();
        self.say(&format!("{} does nothing here; {prefix} ? lists the keys", keys::spell(keys)));
    }

    /// As in Emacs, a chord of copy mode ends the typing of a pattern, and then runs. Returns whether it ran.
    fn end_search_with(&mut self, key: Key, context: &mut Context) -> bool {
        let tables = self.pipeline().layers().tables(&[Keymap::Copy]);
        let Some(binding) = tables.bindings.get(&[key]) else { return false };
        self.run(&Command::Action(Action::Accept), context);
        self.run(&binding.command, context)
    }

    /// Returns whether the mode has a place for text.
    pub(super) fn type_text(&mut self, text: &str, context: &mut Context) -> bool {
        match self.mode(context.pane) {
            Mode::ActionList => {
                if let Some(list) = self.overlays.action_list() {
                    list.type_text(text);
                }
            }
            Mode::Hints => {
                for ch in text.chars() {
                    self.type_hint(ch, context.pane);
                }
            }
            Mode::CopySearch => self.view(context.pane).type_in_search(text, context.pane),
            Mode::Line | Mode::LineSearch => context.pane.type_in_line(text),
            Mode::Copy | Mode::Pager(_) | Mode::Char => return false,
        }
        true
    }

    /// A host has no close button, so there a key is the way to leave a pane that is held.
    fn pass_to_child(&mut self, key: Key, encoding: KeyModes, pane: &mut Pane) {
        if self.client_kind != ClientKind::Tty || !pane.is_held() || !pane.has_exited() {
            self.send_key(key, encoding, pane);
            return;
        }
        if key == ctrl('c') || key == ctrl('d') {
            pane.release_hold();
        }
        self.say("The program has exited; C-c leaves");
    }

    pub(super) fn send_key(&mut self, key: Key, encoding: KeyModes, pane: &mut Pane) {
        let bytes = self.keys.held().press(key, encoding);
        if !bytes.is_empty() || !matches!(key.symbol(), Symbol::Custom(_)) {
            pane.type_bytes(bytes.as_bytes());
            return;
        }
        match self.keys.host_bytes(key) {
            Some(host_bytes) => pane.type_bytes(host_bytes),
            None => self.say(&format!("{key} is unbound, and has no bytes of its own")),
        }
    }

    /// Only a program that has asked for every key hears of a modifier's own press.
    pub(super) fn send_modifier(&mut self, stroke: &Stroke, pane: &Pane) {
        let encoding = pane.key_modes(false);
        if encoding.kitty.contains(KittyFlags::EVERY_KEY) && self.mode(pane) == Mode::Char {
            let held = self.keys.held();
            held.note_press(stroke.press.key, stroke.detail);
            let bytes = held.press(stroke.press.key, encoding);
            pane.report(bytes.as_bytes());
        }
    }

    /// A `code` of `None` releases every key.
    pub(super) fn send_release(&mut self, code: Option<u32>, mods: Mods, pane: &Pane) {
        let bytes = self.keys.held().release(code, mods, pane.key_modes(false).kitty);
        if !bytes.is_empty() {
            pane.report(bytes.as_bytes());
        }
    }
}

//! Following keys out of the pipeline: to a binding, to a mode or to the child.

use super::{Context, Seat};
use crate::keys::{self, Command, Key, KeyModes, Keymap, KittyFlags, Mods, Stage, Step, Symbol};
use crate::protocol::{ClientKind, Stroke};
use crate::session::modes::{Mode, Popup, PopupKey};
use crate::session::pane::Pane;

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

    pub(super) fn refuse(&mut self, keys: &[Key]) {
        self.keys.clear_count();
        let prefix = self.pipeline().prefix();
        self.say(&format!("{} does nothing here; {prefix} ? lists the keys", keys::spell(keys)));
    }

    /// A host has no close button, so there a key is the way to leave a pane that is held.
    pub(super) fn pass_to_child(&mut self, key: Key, encoding: KeyModes, pane: &mut Pane) {
        if self.client_kind != ClientKind::Tty || !pane.is_held() || !pane.has_exited() {
            self.send_key(key, encoding, pane);
            return;
        }
        if ['c', 'd'].map(|ch| Key::new(ch, Mods::CTRL)).contains(&key) {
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

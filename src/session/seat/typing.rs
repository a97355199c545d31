//! Following keys out of the pipeline: to a binding, to a mode or to the child.

use super::{Context, Seat};
use crate::keys::{self, Action, Command, Key, KeyModes, Keymap, KittyFlags, Mods, Press, Stage, Step};
use crate::protocol::Stroke;
use crate::session::modes::{Mode, Popup, PopupKey};
use crate::session::pane::Pane;

impl Seat {
    /// Handles the next key or sequence that is complete. Returns false if there is none, or if it has to
    /// wait.
    pub(in crate::session) fn handle_next_keys(&mut self, context: &mut Context) -> bool {
        let encoding = self.prepare_keys(context);
        // Only a child that gets the keys can tell them apart.
        let modes = if self.mode(context) == Mode::Char { encoding } else { KeyModes::default() };
        while !self.outbox.is_awaiting_paste() && self.switching.is_none() && !context.pane.is_refilling() {
            let Some(step) = self.keys.pipeline_mut().next(modes) else { break };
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
            self.keys.choices_panel().follow_keys(false, context.now);
            return true;
        }
        let is_unfinished = !self.pipeline().pending().is_empty();
        self.keys.choices_panel().follow_keys(is_unfinished, context.now);
        if let Some(lines) = self.keys.take_description() {
            let size = context.tabs.of(context.pane.id()).size_with_bar();
            self.overlays.open_popup(Popup::new("What the keys do", lines, size));
        }
        false
    }

    /// Gives the pipeline the keymaps of the current mode, and returns how the child wants its keys.
    pub(super) fn prepare_keys(&mut self, context: &mut Context) -> KeyModes {
        context.pane.yield_to_full_screen();
        let mode = self.mode(context);
        let pane = &*context.pane;
        let base = if pane.is_editing_line() { Keymap::Line } else { Keymap::Char };
        self.keys.pipeline_mut().set_keymaps(&mode.keymaps(base, pane.takes_debugging_keys()));

        let mut encoding = pane.key_modes(self.keys.held().num_lock());
        encoding.app_keypad &= mode == Mode::Char;
        encoding
    }

    /// The foreground is looked up when a key needs it, so that no timer has to watch it.
    pub(super) fn follow_foreground_for(&mut self, press: &Press, pane: &Pane) {
        if self.pipeline().depends_on_foreground(press) {
            self.follow_foreground(pane);
        }
    }

    pub(super) fn follow_foreground(&mut self, pane: &Pane) {
        let programs = pane.jobs().foreground_programs();
        let has_changed = self.keys.pipeline_mut().follow_foreground(|name| programs.include(name));
        if has_changed && self.pipeline().layers().has_program_sets() {
            self.reconfigure_client();
        }
    }

    fn record(&mut self, key: Key, pane: &Pane) {
        if key.click().is_some() || pane.is_reading_password() {
            return;
        }
        self.keys.record(key);
        self.outbox.dribble(key);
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
        if let [key] = *keys
            && key.click().is_some()
        {
            self.dispatch_click(key, command, context);
            return;
        }
        if let (Some(Command::Action(Action::SendPrefix)), Some(&last)) = (command, keys.last())
            && self.pipeline().tables().prefixes.contains(&last)
        {
            self.overlays.close_popup();
            self.send_key(last, encoding, context.pane);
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
        let help = self.pipeline().tables().keys_for(&Command::Action(Action::Help));
        let advice = help.map_or(String::new(), |help| format!("; {} lists the keys", keys::spell(help)));
        self.say(&format!("{} does nothing here{advice}", keys::spell(keys)));
    }

    pub(super) fn send_key(&mut self, key: Key, encoding: KeyModes, pane: &mut Pane) {
        let bytes = self.keys.held().press(key, encoding);
        if !bytes.is_empty() || key.custom_name().is_none() {
            pane.type_bytes(bytes.as_bytes());
            return;
        }
        match self.pipeline().host_bytes(key) {
            Some(host_bytes) => pane.type_bytes(host_bytes),
            None => self.say(&format!("{key} is unbound, and has no bytes of its own")),
        }
    }

    /// Only a program that has asked for every key hears of a modifier's own press.
    pub(super) fn send_modifier(&mut self, stroke: &Stroke, context: &Context) {
        let pane = &*context.pane;
        let encoding = pane.key_modes(false);
        if encoding.kitty.contains(KittyFlags::EVERY_KEY) && self.mode(context) == Mode::Char {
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

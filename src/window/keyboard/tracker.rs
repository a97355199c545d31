//! The keyboard's state as it would be if the display server obeyed `keys.translate`.

use super::event::{KeyboardEvent, ServerState};
use super::locks::{LockState, Locks};
use super::modifiers::{Effect, LOCK, MOD5, mask_of, modifiers_in};
use super::remap::{Remap, lacks_caps_lock};
use super::translator::{TranslatedKey, Translator};
use crate::keys::{Key, Keysym, Mods, Tables};

/// A press, looked up with the keymap, the modifiers and the tables of its own moment.
#[derive(Clone, Debug)]
pub struct TrackedPress {
    pub keycode: u32,
    /// A remapped key has its own name here, with every modifier that was down.
    pub key: TranslatedKey,
    pub remap: Option<Remap>,
    /// Whether the key was down already.
    pub is_repeat: bool,
    /// The keysym and the modifiers as the server has them, and so winit.
    pub server_keysym: Keysym,
    pub server_modifiers: Mods,
    /// Whether the keymap had just changed, in which case winit may have used another.
    pub has_new_keymap: bool,
}

/// A key that went down, or one that came up while some modifiers were in effect.
pub enum TrackedKey {
    Press(TrackedPress),
    Release(u32, Mods),
}

/// A key that is down. It stays what it was at its press, even if the tables change meanwhile.
#[derive(Clone, Copy)]
struct HeldKey {
    keycode: u32,
    in_server: Effect,
    remap: Option<Remap>,
}

impl HeldKey {
    fn in_window(self) -> Effect {
        self.remap.map_or(self.in_server, Remap::effect)
    }
}

/// Follows a listener's events, and looks each press up. It owns the keymap, the keys that are down and the
/// locks.
pub struct Tracker {
    translator: Option<Translator>,
    has_new_keymap: bool,
    server: ServerState,
    held: Vec<HeldKey>,
    locks: Locks,
    /// The last key to go down that is no modifier in the window, for as long as it stays down.
    latest_typed: Option<u32>,
}

impl Tracker {
    pub fn new(can_set_locks: bool) -> Self {
        Self {
            translator: None,
            has_new_keymap: false,
            server: ServerState::default(),
            held: Vec::new(),
            locks: Locks::new(can_set_locks),
            latest_typed: None,
        }
    }

    pub fn handle(&mut self, event: KeyboardEvent, tables: &Tables) -> Option<TrackedKey> {
        match event {
            KeyboardEvent::Press(keycode) => return self.press(keycode, tables).map(TrackedKey::Press),
            KeyboardEvent::Release(keycode) => return Some(self.release(keycode)),
            KeyboardEvent::Keymap(keymap) => {
                self.has_new_keymap = self.translator.is_some();
                self.translator = Some(Translator::new(keymap.into_inner(), self.translator.as_ref()));
            }
            KeyboardEvent::State(state) => {
                self.server = state;
                self.locks.server_changed(state.locked);
            }
            KeyboardEvent::Enter(keycodes) => {
                // These were pressed for another window, so they hold their modifiers but toggle no lock.
                let held = keycodes.into_iter().filter_map(|keycode| self.identify(keycode, 0, 0, tables));
                self.held = held.collect();
            }
            KeyboardEvent::Leave => {
                self.held.clear();
                self.latest_typed = None;
                self.locks.focus_lost();
            }
        }
        None
    }

    fn press(&mut self, keycode: u32, tables: &Tables) -> Option<TrackedPress> {
        let press = self.look_up(keycode, tables)?;
        if press.is_repeat {
            return Some(press);
        }
        let translator = self.translator.as_mut()?;
        let in_server = translator.effect(keycode, self.server.mask, self.server.group);
        let key = HeldKey { keycode, in_server, remap: press.remap };
        let keysym = press.remap.map_or(press.key.keysym, Remap::keysym);
        if keysym.is_modifier_key() {
            let holds = if key.remap.is_some() { Effect::of_keysym(keysym).holds } else { in_server.holds };
            translator.track_hyper(keysym, holds);
        } else {
            self.latest_typed = Some(keycode);
        }
        // A keymap is changed for the next key that types, and modifiers may come before that.
        if !press.server_keysym.is_modifier_key() {
            self.has_new_keymap = false;
        }
        self.locks.key_pressed(in_server.toggles, key.in_window().toggles);
        self.held.push(key);
        Some(press)
    }

    fn release(&mut self, keycode: u32) -> TrackedKey {
        let mods = self.modifiers_for(self.server.mask);
        if let Some(key) = self.held_key(keycode) {
            self.locks.key_released(key.in_server.toggles);
        }
        self.held.retain(|key| key.keycode != keycode);
        if self.latest_typed == Some(keycode) {
            self.latest_typed = None;
        }
        TrackedKey::Release(keycode, mods)
    }

    /// What a press of the key would be now. This is also how a key repeats.
    pub fn look_up(&mut self, keycode: u32, tables: &Tables) -> Option<TrackedPress> {
        self.look_up_with(keycode, self.server.mask, tables)
    }

    /// The ways to read a press that never came from the server, the likeliest first. winit does not say
    /// whether it has a lock, or AltGr, which is Mod5.
    pub fn look_up_made_up(&mut self, keycode: u32, mods: Mods, tables: &Tables) -> Vec<TrackedPress> {
        let locked = self.server.locked;
        let masks = [locked, 0, locked | MOD5, MOD5].map(|unreported| mask_of(mods) | unreported);
        let readings = masks.into_iter().filter_map(|mask| self.look_up_with(keycode, mask, tables));
        // The real key may be down, and this is no repeat of it.
        readings.map(|press| TrackedPress { is_repeat: false, ..press }).collect()
    }

    fn look_up_with(&mut self, keycode: u32, server_mask: u32, tables: &Tables) -> Option<TrackedPress> {
        let group = self.server.group;
        let mut mask = self.window_mask(server_mask);
        // With no key to switch it off, a lock from another window would leave this one in capitals.
        if lacks_caps_lock(tables) {
            mask &= !LOCK;
        }
        let held = self.held_key(keycode);
        let remap = held.or_else(|| self.identify(keycode, server_mask, mask, tables))?.remap;
        let translator = self.translator.as_mut()?;
        let mut key = translator.translate(keycode, mask, group);
        if let Some(remap) = remap {
            key.press = Key::new(remap.from, translator.modifiers(mask)).into();
            key.detail.legend = None;
        }
        Some(TrackedPress {
            keycode,
            key,
            remap,
            is_repeat: held.is_some(),
            server_keysym: translator.keysym(keycode, server_mask, group),
            server_modifiers: modifiers_in(server_mask),
            has_new_keymap: self.has_new_keymap,
        })
    }

    /// What a key is to the server and to the window, each of which has its own mask.
    fn identify(&mut self, keycode: u32, server_mask: u32, mask: u32, tables: &Tables) -> Option<HeldKey> {
        let translator = self.translator.as_mut()?;
        let group = self.server.group;
        let mods = translator.modifiers(mask);
        let names = translator.names(keycode, mask, group);
        let remap = names.into_iter().find_map(|name| Remap::find(tables, name, mods));
        Some(HeldKey { keycode, in_server: translator.effect(keycode, server_mask, group), remap })
    }

    /// Takes out of the server's mask what remapped keys have put there, and puts in what they have become.
    fn window_mask(&self, server_mask: u32) -> u32 {
        let locks = self.locks.own();
        let mut removed = locks.mask;
        let mut added = locks.locked;
        for key in &self.held {
            match key.remap {
                Some(remap) => {
                    removed |= key.in_server.holds;
                    added |= remap.effect().holds;
                }
                // The right Ctrl still counts while a remapped left one is down.
                None => added |= key.in_server.holds & server_mask,
            }
        }
        (server_mask & !removed) | added
    }

    /// The window's modifiers while the server has these.
    pub fn modifiers(&self, server_modifiers: Mods) -> Mods {
        self.modifiers_for(mask_of(server_modifiers))
    }

    fn modifiers_for(&self, server_mask: u32) -> Mods {
        let mask = self.window_mask(server_mask);
        self.translator.as_ref().map_or(modifiers_in(mask), |translator| translator.modifiers(mask))
    }

    fn held_key(&self, keycode: u32) -> Option<HeldKey> {
        self.held.iter().copied().find(|key| key.keycode == keycode)
    }

    pub fn is_held(&self, keycode: u32) -> bool {
        self.held_key(keycode).is_some()
    }

    /// Whether Keycap has to repeat this key, since it is a modifier to the server and types in the window.
    pub fn owes_repeats(&self, keycode: u32, tables: &Tables) -> bool {
        let Some(HeldKey { remap: Some(remap), .. }) = self.held_key(keycode) else { return false };
        self.latest_typed == Some(keycode)
            && self.translator.as_ref().is_some_and(|translator| !translator.repeats(keycode))
            && Remap::find(tables, remap.from, Mods::empty()).is_some()
    }

    pub fn take_lock_correction(&mut self) -> Option<LockState> {
        self.locks.take_correction()
    }
}

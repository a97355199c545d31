//! A display server's keyboard, run by xkbcommon with the system's real keymaps.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use xkbcommon::xkb::{self, KeyDirection, Keycode};

use super::super::event::{KeyboardEvent, SendableKeymap, ServerState};
use super::super::listener::{Listener, RepeatRate};
use super::super::locks::LockState;
use super::super::modifiers::REAL_MODIFIERS;

pub const REPEAT_RATE: RepeatRate =
    RepeatRate { delay: Duration::from_millis(500), interval: Duration::from_millis(30) };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    X11,
    Wayland,
}

fn keymap(layout: &str) -> xkb::Keymap {
    let context = xkb::Context::new(xkb::CONTEXT_NO_ENVIRONMENT_NAMES);
    xkb::Keymap::new_from_names(&context, "evdev", "pc105", layout, "", None, xkb::COMPILE_NO_FLAGS).unwrap()
}

pub fn keymap_text(layout: &str) -> String {
    keymap(layout).get_as_string(xkb::KEYMAP_FORMAT_TEXT_V1)
}

/// The server's side of a keyboard. It owns the true state, and the events that the window has yet to take.
pub struct Server {
    protocol: Protocol,
    xkb: xkb::State,
    down: Vec<u32>,
    has_focus: bool,
    events: Vec<KeyboardEvent>,
}

impl Server {
    pub fn new(protocol: Protocol, layout: &str) -> Self {
        let events = vec![KeyboardEvent::Keymap(SendableKeymap::from_text(keymap_text(layout)).unwrap())];
        Self { protocol, xkb: xkb::State::new(&keymap(layout)), down: Vec::new(), has_focus: true, events }
    }

    /// `name` is xkb's for the key's position, such as `CAPS`.
    pub fn keycode(&self, name: &str) -> u32 {
        self.xkb.get_keymap().key_by_name(name).unwrap().raw()
    }

    pub fn has_focus(&self) -> bool {
        self.has_focus
    }

    pub fn state(&self) -> ServerState {
        ServerState {
            mask: self.xkb.serialize_mods(xkb::STATE_MODS_EFFECTIVE) & REAL_MODIFIERS,
            locked: self.xkb.serialize_mods(xkb::STATE_MODS_LOCKED) & REAL_MODIFIERS,
            group: 0,
        }
    }

    /// A press of a key that is down already is a repeat.
    pub fn press(&mut self, keycode: u32) {
        if !self.down.contains(&keycode) {
            self.down.push(keycode);
            self.xkb.update_key(Keycode::new(keycode), KeyDirection::Down);
        }
        self.report_key(KeyboardEvent::Press(keycode));
    }

    pub fn release(&mut self, keycode: u32) {
        self.down.retain(|&down| down != keycode);
        self.xkb.update_key(Keycode::new(keycode), KeyDirection::Up);
        self.report_key(KeyboardEvent::Release(keycode));
    }

    pub fn set_focus(&mut self, has_focus: bool) {
        self.has_focus = has_focus;
        self.events.push(if has_focus {
            KeyboardEvent::Enter(self.down.clone())
        } else {
            KeyboardEvent::Leave
        });
        self.report_state();
    }

    fn report_key(&mut self, event: KeyboardEvent) {
        if self.has_focus {
            self.events.push(event);
        }
        self.report_state();
    }

    fn report_state(&mut self) {
        if self.has_focus || self.protocol == Protocol::X11 {
            self.events.push(KeyboardEvent::State(self.state()));
        }
    }
}

impl Listener for Rc<RefCell<Server>> {
    fn take_events(&mut self) -> Vec<KeyboardEvent> {
        std::mem::take(&mut self.borrow_mut().events)
    }

    fn wait_for_events(&mut self) -> Vec<KeyboardEvent> {
        self.take_events()
    }

    fn hears_every_press(&self) -> bool {
        self.borrow().protocol == Protocol::X11
    }

    fn repeat_rate(&self) -> Option<RepeatRate> {
        Some(REPEAT_RATE)
    }

    fn can_set_locks(&self) -> bool {
        self.borrow().protocol == Protocol::X11
    }

    fn set_locks(&self, locks: LockState) {
        let mut server = self.borrow_mut();
        let depressed = server.xkb.serialize_mods(xkb::STATE_MODS_DEPRESSED);
        let locked = (server.state().locked & !locks.mask) | locks.locked;
        server.xkb.update_mask(depressed, 0, locked, 0, 0, 0);
        server.report_state();
    }
}

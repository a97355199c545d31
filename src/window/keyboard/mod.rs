//! From winit's key events to keysyms.
//!
//! winit folds keysyms together (Break into Pause, KP_F1 into F1), and a scancode means nothing without
//! the keymap of its moment. So each press is also heard directly, in order with keymap changes, and
//! looked up with xkbcommon. winit's event says that no input method took it, and when it repeats.

mod compose;
mod error;
mod translator;
mod wayland;
mod x11;

use winit::event::KeyEvent;
use winit::event_loop::OwnedDisplayHandle;
use winit::keyboard::{Key as WinitKey, ModifiersState, NamedKey};
use winit::platform::scancode::PhysicalKeyExtScancode;
use winit::window::Window;

use super::display::{wayland_display, x11_window};
use crate::keys::{Keysym, Mods, Phase, Press};
use crate::protocol::{Input, Stroke};
use compose::{ComposeResult, Composer};
pub use error::KeyboardError;
use translator::TranslatedKey;
use wayland::WaylandKeys;
use x11::X11Keys;

/// xkb's keycodes are the kernel's plus this.
const KEYCODE_OFFSET: u32 = 8;

/// What hears each press directly from the display server.
enum KeyListener {
    X11(X11Keys),
    Wayland(Box<WaylandKeys>),
}

/// Turns a window's key events into input. It owns the second listener, the state of a compose sequence,
/// and the modifiers that are down.
pub struct Keyboard {
    listener: KeyListener,
    composer: Composer,
    modifiers: Mods,
}

impl Keyboard {
    pub fn new(window: &Window, display: OwnedDisplayHandle) -> Result<Self, KeyboardError> {
        let listener = if let Some(pointer) = wayland_display(&display) {
            KeyListener::Wayland(Box::new(WaylandKeys::new(pointer, display)?))
        } else {
            let window = x11_window(window).ok_or(KeyboardError::UnknownDisplay)?;
            KeyListener::X11(X11Keys::new(window)?)
        };
        Ok(Self { listener, composer: Composer::new(), modifiers: Mods::empty() })
    }

    pub fn modifiers(&self) -> Mods {
        self.modifiers
    }

    pub fn set_modifiers(&mut self, state: ModifiersState) {
        self.modifiers = Mods::empty();
        self.modifiers.set(Mods::CTRL, state.control_key());
        self.modifiers.set(Mods::META, state.alt_key());
        self.modifiers.set(Mods::SHIFT, state.shift_key());
        self.modifiers.set(Mods::SUPER, state.super_key());
    }

    /// Handles the listener's queued events. On X11 its thread does that.
    pub fn dispatch_pending(&mut self) {
        if let KeyListener::Wayland(keys) = &mut self.listener {
            keys.dispatch_pending();
        }
    }

    pub fn focus_lost(&mut self) {
        self.composer.cancel();
    }

    /// Wayland has no bell.
    pub fn beep(&self) {
        if let KeyListener::X11(keys) = &self.listener {
            keys.beep();
        }
    }

    /// Gives winit an X event, after which it passes on what it has queued for the input method.
    pub fn flush_ime_requests(&self) {
        if let KeyListener::X11(keys) = &self.listener {
            keys.wake_window();
        }
    }

    /// The input that a press makes, if any. A modifier or dead key is a key by itself only if some table
    /// `has_use` for it.
    pub fn translate_press(&mut self, event: &KeyEvent, has_use: impl Fn(&Press) -> bool) -> Option<Input> {
        // An input method can make up a press that no other listener hears.
        let Some(TranslatedKey { keysym, press, mut detail, .. }) = self.take_press(event) else {
            return event.text.as_ref().map(|text| Input::Text(text.to_string()));
        };
        let is_bound = (keysym.is_modifier_key() || compose::starts_sequence(keysym)) && has_use(&press);
        if press.key.symbol() == Keysym::NoSymbol.into() {
            return None;
        }
        if event.repeat {
            detail.phase = Phase::Repeat;
        }
        let stroke = Stroke { press, detail, host_bytes: Vec::new() };
        if is_bound {
            return Some(Input::Key(stroke));
        }
        if keysym.is_modifier_key() {
            return Some(Input::Modifier(stroke));
        }
        match self.composer.feed(keysym) {
            ComposeResult::Unused => Some(Input::Key(stroke)),
            ComposeResult::Consumed => None,
            ComposeResult::Text(text) => Some(Input::Text(text)),
        }
    }

    /// The listener's copy of the press that winit reports in `event`.
    fn take_press(&mut self, event: &KeyEvent) -> Option<TranslatedKey> {
        let keycode = keycode(event)?;
        match &mut self.listener {
            KeyListener::X11(keys) => {
                keys.take_press(keycode, |key| key.modifiers == self.modifiers && matches_event(key, event))
            }
            KeyListener::Wayland(keys) => keys.take_press(keycode, event.repeat),
        }
    }
}

pub fn keycode(event: &KeyEvent) -> Option<u32> {
    event.physical_key.to_scancode().map(|scancode| scancode + KEYCODE_OFFSET)
}

/// Whether winit's view of a press, coarse as it is, fits `key`.
fn matches_event(key: &TranslatedKey, event: &KeyEvent) -> bool {
    let typed = key.keysym.key_char().filter(|ch| !ch.is_control() && *ch != ' ');
    match &event.logical_key {
        WinitKey::Character(text) => text.chars().eq(typed),
        WinitKey::Dead(_) | WinitKey::Named(NamedKey::Compose) => compose::starts_sequence(key.keysym),
        WinitKey::Named(_) | WinitKey::Unidentified(_) => typed.is_none(),
    }
}

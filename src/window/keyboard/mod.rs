//! From winit's key events to keysyms.
//!
//! winit folds keysyms together (Break into Pause, KP_F1 into F1), and a scancode means nothing without
//! the keymap of its moment. So each press is also heard directly, in order with keymap changes, and
//! looked up with xkbcommon. winit's event says that no input method took it, and when it repeats.

mod compose;
mod error;
mod stroke;
mod wayland;
mod x11;

use winit::event::KeyEvent;
use winit::event_loop::OwnedDisplayHandle;
use winit::keyboard::{Key as WinitKey, ModifiersState, NamedKey};
use winit::platform::scancode::PhysicalKeyExtScancode;
use winit::window::Window;

use super::display::{wayland_display, x11_window};
use crate::keys::{Keysym, Mods, Phase, Press};
use crate::protocol::{self, Input};
use compose::{Composer, Outcome};
pub use error::KeyboardError;
use stroke::Stroke;
use wayland::WaylandKeys;
use x11::X11Keys;

/// xkb's keycodes are the kernel's plus this.
const KEYCODE_OFFSET: u32 = 8;

enum Source {
    X11(X11Keys),
    Wayland(Box<WaylandKeys>),
}

pub struct Keyboard {
    source: Source,
    composer: Composer,
    held: Mods,
}

impl Keyboard {
    pub fn new(window: &Window, display: OwnedDisplayHandle) -> Result<Self, KeyboardError> {
        let source = match wayland_display(&display) {
            Some(pointer) => Source::Wayland(Box::new(WaylandKeys::new(pointer, display)?)),
            None => Source::X11(X11Keys::new(x11_window(window).ok_or(KeyboardError::UnknownDisplay)?)?),
        };
        Ok(Self { source, composer: Composer::new(), held: Mods::empty() })
    }

    pub fn modifiers(&self) -> Mods {
        self.held
    }

    pub fn set_modifiers(&mut self, state: ModifiersState) {
        self.held = Mods::empty();
        self.held.set(Mods::CTRL, state.control_key());
        self.held.set(Mods::META, state.alt_key());
        self.held.set(Mods::SHIFT, state.shift_key());
        self.held.set(Mods::SUPER, state.super_key());
    }

    pub fn dispatch_pending(&mut self) {
        if let Source::Wayland(keys) = &mut self.source {
            keys.dispatch_pending();
        }
    }

    pub fn focus_lost(&mut self) {
        self.composer.cancel();
    }

    /// Wayland has no bell.
    pub fn beep(&self) {
        if let Source::X11(keys) = &self.source {
            keys.beep();
        }
    }

    /// Gives winit an X event, after which it passes on what it has queued for the input method.
    pub fn flush_ime_requests(&self) {
        if let Source::X11(keys) = &self.source {
            keys.nudge();
        }
    }

    /// A modifier or dead key is a key by itself only if some table `has_use` for it.
    pub fn translate_press(&mut self, event: &KeyEvent, has_use: impl Fn(&Press) -> bool) -> Option<Input> {
        let stroke = keycode(event).and_then(|keycode| match &mut self.source {
            Source::X11(keys) => {
                keys.claim(keycode, |stroke| stroke.held == self.held && agrees(stroke, event))
            }
            Source::Wayland(keys) => keys.claim(keycode, event.repeat),
        });
        // An input method can make up a press that no other listener hears.
        let Some(Stroke { keysym, press, mut detail, .. }) = stroke else {
            return event.text.as_ref().map(|text| Input::Text(text.to_string()));
        };
        let is_wanted = (keysym.is_modifier_key() || compose::starts_sequence(keysym)) && has_use(&press);
        if press.key.symbol() == Keysym::NoSymbol.into() {
            return None;
        }
        if event.repeat {
            detail.phase = Phase::Repeat;
        }
        let stroke = protocol::Stroke { press, detail, host_bytes: Vec::new() };
        if keysym.is_modifier_key() && !is_wanted {
            return Some(Input::Modifier(stroke));
        }
        match if is_wanted { Outcome::Unused } else { self.composer.feed(keysym) } {
            Outcome::Unused => Some(Input::Key(stroke)),
            Outcome::Swallowed => None,
            Outcome::Text(text) => Some(Input::Text(text)),
        }
    }
}

pub fn keycode(event: &KeyEvent) -> Option<u32> {
    event.physical_key.to_scancode().map(|scancode| scancode + KEYCODE_OFFSET)
}

/// Whether winit's view of a press, coarse as it is, fits `stroke`.
fn agrees(stroke: &Stroke, event: &KeyEvent) -> bool {
    let typed = stroke.keysym.key_char().filter(|ch| !ch.is_control() && *ch != ' ');
    match &event.logical_key {
        WinitKey::Character(text) => text.chars().eq(typed),
        WinitKey::Dead(_) | WinitKey::Named(NamedKey::Compose) => compose::starts_sequence(stroke.keysym),
        WinitKey::Named(_) | WinitKey::Unidentified(_) => typed.is_none(),
    }
}

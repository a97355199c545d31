//! From winit's key events to keysyms.
//!
//! winit folds keysyms together (Break into Pause, KP_F1 into F1), and a scancode means nothing without
//! the keymap of its moment. So each key is also heard directly, in order with keymap changes, and
//! looked up with xkbcommon. winit's event says that no input method took it, and when it repeats. A key that
//! an input method makes up on X11 reaches only winit, and is looked up with the modifiers that winit reports.
//!
//! The modifiers for that lookup are the server's, corrected for the keys that `keys.translate` makes into
//! modifiers or out of them.

mod compose;
mod error;
mod event;
mod listener;
mod locks;
mod modifiers;
mod queue;
mod raw;
mod remap;
#[cfg(test)]
mod tests;
mod tracker;
mod translator;
mod wayland;
mod x11;

use std::time::{Duration, Instant};

use winit::event::KeyEvent;
use winit::event_loop::OwnedDisplayHandle;
use winit::keyboard::{Key as WinitKey, ModifiersState, NamedKey};
use winit::platform::scancode::PhysicalKeyExtScancode;
use winit::window::Window;

use super::display::{wayland_display, x11_window};
use crate::keys::{Keysym, LoneKey, Mods, Phase, Tables};
use crate::protocol::{Input, Stroke};
use compose::{ComposeResult, Composer};
pub use error::KeyboardError;
use listener::Listener;
use queue::KeyQueue;
pub use raw::RawPress;
use remap::Remap;
use tracker::TrackedPress;
use translator::TranslatedKey;
use wayland::WaylandKeys;
use x11::X11Keys;

/// xkb's keycodes are the kernel's plus this.
const KEYCODE_OFFSET: u32 = 8;

/// What a keyboard has to know of the pipeline that its keys go to.
pub trait PipelineView {
    fn tables(&self) -> &Tables;
    /// Whether a modifier or a dead key is to enter the pipeline as a key.
    fn takes(&self, key: LoneKey) -> bool;
}

/// The repeating of a modifier that became a key, which no display server does.
#[derive(Clone, Copy)]
struct Repeat {
    keycode: u32,
    next_at: Instant,
    interval: Duration,
}

/// Turns the key events of all windows into input. It owns the second listener's queue, the state of a
/// compose sequence, and the timer for a key that Keycap repeats itself.
pub struct Keyboard {
    queue: KeyQueue,
    composer: Composer,
    /// The modifiers that are down according to winit.
    server_modifiers: Mods,
    repeat: Option<Repeat>,
}

impl Keyboard {
    pub fn new(display: OwnedDisplayHandle) -> Result<Self, KeyboardError> {
        let listener: Box<dyn Listener> = if let Some(pointer) = wayland_display(&display) {
            Box::new(WaylandKeys::new(pointer, display)?)
        } else {
            Box::new(X11Keys::new()?)
        };
        Ok(Self::with_listener(listener))
    }

    fn with_listener(listener: Box<dyn Listener>) -> Self {
        Self {
            queue: KeyQueue::new(listener),
            composer: Composer::new(),
            server_modifiers: Mods::empty(),
            repeat: None,
        }
    }

    /// On Wayland a keyboard hears the keys of every window without being asked.
    pub fn listen_to(&self, window: &Window) -> Result<(), KeyboardError> {
        match x11_window(window) {
            Some(id) => self.queue.listener().listen_to(id),
            None => Ok(()),
        }
    }

    pub fn modifiers(&self) -> Mods {
        self.queue.tracker().modifiers(self.server_modifiers)
    }

    pub fn set_modifiers(&mut self, state: ModifiersState) {
        self.server_modifiers = Mods::empty();
        self.server_modifiers.set(Mods::CTRL, state.control_key());
        self.server_modifiers.set(Mods::META, state.alt_key());
        self.server_modifiers.set(Mods::SHIFT, state.shift_key());
        self.server_modifiers.set(Mods::SUPER, state.super_key());
    }

    pub fn focus_changed(&mut self, pipeline: &impl PipelineView) {
        self.composer.cancel();
        self.repeat = None;
        self.queue.advance_to_focus(pipeline.tables());
    }

    /// winit reports no keys while an input method composes, and yet they hold modifiers and switch locks.
    pub fn follow_input_method(&mut self, pipeline: &impl PipelineView) {
        self.queue.catch_up(pipeline.tables());
    }

    pub fn beep(&self) {
        self.queue.listener().beep();
    }

    /// Gives winit an X event, after which it passes on what it has queued for the input method.
    pub fn flush_ime_requests(&self, window: &Window) {
        if let Some(id) = x11_window(window) {
            self.queue.listener().wake_window(id);
        }
    }

    /// When [`Self::poll`] has to be called, for a key to repeat.
    pub fn repeat_at(&self) -> Option<Instant> {
        self.repeat.map(|repeat| repeat.next_at)
    }

    /// Handles the events that winit has no part in, and returns the input of a repeat that is due.
    pub fn poll(&mut self, pipeline: &impl PipelineView, now: Instant) -> Option<Input> {
        let tables = pipeline.tables();
        self.queue.advance_to_key(tables);
        let repeat = self.repeat.take_if(|repeat| repeat.next_at <= now)?;
        // An input method may have kept the release from winit.
        self.queue.catch_up(tables);
        if !self.queue.tracker().owes_repeats(repeat.keycode, tables) {
            return None;
        }
        self.repeat = Some(Repeat { next_at: now + repeat.interval, ..repeat });
        let press = self.queue.look_up(repeat.keycode, tables)?;
        self.input_for(press, Phase::Repeat, pipeline)
    }

    /// The input that a press makes, if any. It makes none if it `is_taken`, as by a screen reader.
    pub fn translate_press(
        &mut self,
        event: &KeyEvent,
        pipeline: &impl PipelineView,
        is_taken: impl FnOnce(RawPress) -> bool,
        now: Instant,
    ) -> Option<Input> {
        let Some(press) = self.find_press(event, pipeline) else {
            return event.text.as_ref().map(|text| Input::Text(text.to_string()));
        };
        if is_taken(RawPress::of(&press)) {
            return None;
        }
        // A press that is made up often has no release, and then winit takes the next for a repeat.
        if event.repeat && (press.is_repeat || !self.queue.listener().hears_every_press()) {
            return self.input_for(press, Phase::Repeat, pipeline);
        }
        self.key_down(press, pipeline, now)
    }

    /// A release is synthetic when the key is still down, and the focus has gone.
    pub fn translate_release(
        &mut self,
        event: &KeyEvent,
        is_synthetic: bool,
        pipeline: &impl PipelineView,
    ) -> Option<Input> {
        let keycode = keycode(event)?;
        Some(if is_synthetic {
            Input::Release(keycode, Mods::empty())
        } else {
            self.key_up(keycode, pipeline)
        })
    }

    /// The press that winit reports in `event`: the listener's copy if it has one.
    fn find_press(&mut self, event: &KeyEvent, pipeline: &impl PipelineView) -> Option<TrackedPress> {
        let keycode = keycode(event)?;
        let tables = pipeline.tables();
        if self.queue.listener().hears_every_press() {
            let mods = self.server_modifiers;
            let is_copy = |press: &TrackedPress| {
                let may_differ = press.has_new_keymap && !compose::starts_sequence(press.server_keysym);
                press.server_modifiers == mods && (may_differ || matches_event(press.server_keysym, event))
            };
            if let Some(heard) = self.queue.claim_press(keycode, is_copy, tables) {
                return Some(heard);
            }
            let readings = self.queue.look_up_made_up(keycode, mods, tables);
            let made_up = readings.into_iter().find(|press| matches_event(press.server_keysym, event));
            // If nothing fits, winit has used another keymap, and the listener's copy is right.
            return made_up.or_else(|| self.queue.claim_press(keycode, |_| true, tables));
        }
        let heard = if event.repeat { None } else { self.queue.claim_press(keycode, |_| true, tables) };
        heard.or_else(|| self.queue.look_up(keycode, tables))
    }

    fn key_down(&mut self, press: TrackedPress, pipeline: &impl PipelineView, now: Instant) -> Option<Input> {
        let keycode = press.keycode;
        let input = self.input_for(press, Phase::Press, pipeline)?;
        if self.queue.tracker().owes_repeats(keycode, pipeline.tables()) {
            let rate = self.queue.listener().repeat_rate();
            self.repeat =
                rate.map(|rate| Repeat { keycode, next_at: now + rate.delay, interval: rate.interval });
        }
        Some(input)
    }

    fn key_up(&mut self, keycode: u32, pipeline: &impl PipelineView) -> Input {
        if self.repeat.is_some_and(|repeat| repeat.keycode == keycode) {
            self.repeat = None;
        }
        let mods = self.queue.claim_release(keycode, pipeline.tables());
        Input::Release(keycode, mods.unwrap_or_else(|| self.modifiers()))
    }

    /// A modifier or dead key is a key by itself only if some table has a use for it. A remapped key enters
    /// the pipeline under its own name, so that it is translated once.
    fn input_for(
        &mut self,
        tracked: TrackedPress,
        phase: Phase,
        pipeline: &impl PipelineView,
    ) -> Option<Input> {
        let TranslatedKey { keysym, press, mut detail } = tracked.key;
        let is_repeated_modifier = tracked.is_repeat && tracked.remap.is_some_and(Remap::makes_modifier);
        if is_repeated_modifier || press.key.symbol() == Keysym::NoSymbol.into() {
            return None;
        }
        detail.phase = phase;
        let keysym = tracked.remap.map_or(keysym, Remap::keysym);
        let result = tracked.remap.map(|remap| remap.to.with(press.key.mods()));
        let is_bound = (keysym.is_modifier_key() || compose::starts_sequence(keysym))
            && pipeline.takes(result.map_or_else(|| LoneKey::Pressed(press.clone()), LoneKey::Remapped));
        let mut stroke = Stroke { press, detail, host_bytes: Vec::new() };
        if is_bound {
            return Some(Input::Key(stroke));
        }
        if keysym.is_modifier_key() {
            if let Some(result) = result {
                stroke.press = result.into();
            }
            return Some(Input::Modifier(stroke));
        }
        match self.composer.feed(keysym) {
            ComposeResult::Unused => Some(Input::Key(stroke)),
            ComposeResult::Consumed => None,
            ComposeResult::Text(text) => Some(Input::Text(text)),
        }
    }
}

fn keycode(event: &KeyEvent) -> Option<u32> {
    event.physical_key.to_scancode().map(|scancode| scancode + KEYCODE_OFFSET)
}

/// Whether winit's view of a press, coarse as it is, fits `keysym`.
fn matches_event(keysym: Keysym, event: &KeyEvent) -> bool {
    let typed = keysym.key_char().filter(|ch| !ch.is_control() && *ch != ' ');
    match &event.logical_key {
        WinitKey::Character(text) => text.chars().eq(typed),
        WinitKey::Dead(_) | WinitKey::Named(NamedKey::Compose) => compose::starts_sequence(keysym),
        WinitKey::Named(_) | WinitKey::Unidentified(_) => typed.is_none(),
    }
}

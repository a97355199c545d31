//! The keyboard on Wayland, from a second keyboard object on winit's connection.

use std::ffi::c_void;
use std::fs::File;
use std::os::unix::fs::FileExt;
use std::ptr::NonNull;
use std::time::Duration;

use wayland_client::backend::Backend;
use wayland_client::protocol::wl_keyboard::{self, KeyState, KeymapFormat, WlKeyboard};
use wayland_client::protocol::wl_registry::{self, WlRegistry};
use wayland_client::protocol::wl_seat::{self, Capability, WlSeat};
use wayland_client::{Connection, Dispatch, EventQueue, Proxy, QueueHandle, WEnum};
use winit::event_loop::OwnedDisplayHandle;

use super::event::{KeyboardEvent, SendableKeymap, ServerState};
use super::listener::{Listener, RepeatRate};
use super::modifiers::REAL_MODIFIERS;
use super::{KEYCODE_OFFSET, KeyboardError};

/// The listener on Wayland. It owns an event queue of its own, and the keyboards that report to it.
pub struct WaylandKeys {
    queue: EventQueue<WaylandState>,
    state: WaylandState,
    /// This comes last, so that the connection outlives the objects on it.
    _display: OwnedDisplayHandle,
}

/// What the events on the queue have told so far.
#[derive(Default)]
struct WaylandState {
    keyboards: Vec<(WlSeat, WlKeyboard)>,
    repeat_rate: Option<RepeatRate>,
    events: Vec<KeyboardEvent>,
}

impl WaylandKeys {
    pub fn new(pointer: NonNull<c_void>, display: OwnedDisplayHandle) -> Result<Self, KeyboardError> {
        // SAFETY: the pointer is the `wl_display` behind `display`, which this keeps until it is dropped.
        let backend = unsafe { Backend::from_foreign_display(pointer.as_ptr().cast()) };
        let connection = Connection::from_backend(backend);
        let mut queue = connection.new_event_queue();
        let mut state = WaylandState::default();
        connection.display().get_registry(&queue.handle(), ());
        // The first round trip finds the seats, and the second their keyboards.
        queue.roundtrip(&mut state)?;
        queue.roundtrip(&mut state)?;
        Ok(Self { queue, state, _display: display })
    }
}

impl Listener for WaylandKeys {
    /// winit's reading of the socket fills the queue.
    fn take_events(&mut self) -> Vec<KeyboardEvent> {
        // If the connection is broken, winit's loop ends with that error.
        let _ = self.queue.dispatch_pending(&mut self.state);
        std::mem::take(&mut self.state.events)
    }

    fn wait_for_events(&mut self) -> Vec<KeyboardEvent> {
        let events = self.take_events();
        if !events.is_empty() {
            return events;
        }
        let _ = self.queue.roundtrip(&mut self.state);
        self.take_events()
    }

    fn hears_every_press(&self) -> bool {
        false
    }

    fn repeat_rate(&self) -> Option<RepeatRate> {
        self.state.repeat_rate
    }
}

impl WaylandState {
    fn handle(&mut self, event: wl_keyboard::Event) {
        let keycode = |key: u32| key.saturating_add(KEYCODE_OFFSET);
        match event {
            wl_keyboard::Event::Keymap { format: WEnum::Value(KeymapFormat::XkbV1), fd, size } => {
                match read_keymap(&fd.into(), size) {
                    Some(keymap) => self.events.push(KeyboardEvent::Keymap(keymap)),
                    None => log::warn!("the compositor's keymap cannot be read, so the last one stays"),
                }
            }
            wl_keyboard::Event::Modifiers { mods_depressed, mods_latched, mods_locked, group, .. } => {
                let mask = (mods_depressed | mods_latched | mods_locked) & REAL_MODIFIERS;
                let locked = mods_locked & REAL_MODIFIERS;
                self.events.push(KeyboardEvent::State(ServerState { mask, locked, group }));
            }
            wl_keyboard::Event::Enter { keys, .. } => {
                let (keys, _) = keys.as_chunks();
                let keycodes = keys.iter().map(|&bytes| keycode(u32::from_ne_bytes(bytes)));
                self.events.push(KeyboardEvent::Enter(keycodes.collect()));
            }
            wl_keyboard::Event::Leave { .. } => self.events.push(KeyboardEvent::Leave),
            wl_keyboard::Event::Key { key, state: WEnum::Value(KeyState::Pressed), .. } => {
                self.events.push(KeyboardEvent::Press(keycode(key)));
            }
            wl_keyboard::Event::Key { key, state: WEnum::Value(KeyState::Released), .. } => {
                self.events.push(KeyboardEvent::Release(keycode(key)));
            }
            wl_keyboard::Event::RepeatInfo { rate, delay } => {
                let interval = Duration::from_secs(1).checked_div(rate.unsigned_abs());
                let delay = Duration::from_millis(delay.unsigned_abs().into());
                self.repeat_rate = interval.map(|interval| RepeatRate { delay, interval });
            }
            _ => {}
        }
    }
}

impl Dispatch<WlRegistry, ()> for WaylandState {
    fn event(
        _: &mut Self,
        registry: &WlRegistry,
        event: wl_registry::Event,
        (): &(),
        _: &Connection,
        queue: &QueueHandle<Self>,
    ) {
        if let wl_registry::Event::Global { name, interface, version } = event
            && interface == WlSeat::interface().name
        {
            registry.bind::<WlSeat, _, _>(name, version.min(7), queue, ());
        }
    }
}

impl Dispatch<WlSeat, ()> for WaylandState {
    fn event(
        this: &mut Self,
        seat: &WlSeat,
        event: wl_seat::Event,
        (): &(),
        _: &Connection,
        queue: &QueueHandle<Self>,
    ) {
        let wl_seat::Event::Capabilities { capabilities: WEnum::Value(capabilities) } = event else { return };
        let known = this.keyboards.iter().position(|(owner, _)| owner == seat);
        match (known, capabilities.contains(Capability::Keyboard)) {
            (None, true) => this.keyboards.push((seat.clone(), seat.get_keyboard(queue, ()))),
            (Some(index), false) => {
                let (_, keyboard) = this.keyboards.swap_remove(index);
                if keyboard.version() >= wl_keyboard::REQ_RELEASE_SINCE {
                    keyboard.release();
                }
                // The keys that were down on it will have no release.
                this.events.push(KeyboardEvent::Leave);
            }
            _ => {}
        }
    }
}

impl Dispatch<WlKeyboard, ()> for WaylandState {
    fn event(
        this: &mut Self,
        _: &WlKeyboard,
        event: wl_keyboard::Event,
        (): &(),
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        this.handle(event);
    }
}

/// Compositors differ in whether `size` counts a final NUL, so the text ends at the first, if any.
fn read_keymap(file: &File, size: u32) -> Option<SendableKeymap> {
    let mut bytes = vec![0; size as usize];
    file.read_exact_at(&mut bytes, 0).ok()?;
    let text = String::from_utf8_lossy(bytes.split(|&byte| byte == 0).next()?).into_owned();
    SendableKeymap::from_text(text)
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::super::tests::keymap_text;
    use super::super::tracker::Tracker;
    use super::*;
    use crate::keys::{Key, Tables};

    fn keymap_event(text: &str, size: usize) -> wl_keyboard::Event {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(text.as_bytes()).unwrap();
        let format = WEnum::Value(KeymapFormat::XkbV1);
        wl_keyboard::Event::Keymap { format, fd: file.into(), size: size as u32 }
    }

    #[test]
    fn unreadable_keymap_leaves_the_working_one() {
        let german = keymap_text("de");
        let mut state = WaylandState::default();
        state.handle(keymap_event(&german, german.len()));
        state.handle(keymap_event("short", 100));
        state.handle(keymap_event("nonsense", 8));
        let mut tracker = Tracker::new(false);
        for event in state.events {
            tracker.handle(event, &Tables::default());
        }
        assert_eq!(tracker.look_up(29, &Tables::default()).unwrap().key.press.key, Key::plain('z'));
    }
}

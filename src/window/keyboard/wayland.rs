//! Key presses on Wayland, from a second keyboard object on winit's connection.

use std::collections::VecDeque;
use std::ffi::c_void;
use std::fs::File;
use std::os::unix::fs::FileExt;
use std::ptr::NonNull;

use wayland_client::backend::Backend;
use wayland_client::protocol::wl_keyboard::{self, KeyState, KeymapFormat, WlKeyboard};
use wayland_client::protocol::wl_registry::{self, WlRegistry};
use wayland_client::protocol::wl_seat::{self, Capability, WlSeat};
use wayland_client::{Connection, Dispatch, EventQueue, Proxy, QueueHandle, WEnum};
use winit::event_loop::OwnedDisplayHandle;
use xkbcommon::xkb;

use super::translator::{REAL_MODIFIERS, TranslatedKey, Translator, xkb_context};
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
    translator: Option<Translator>,
    mask: u32,
    group: u32,
    /// The presses that winit has not reported yet, or never will because an input method took them.
    presses: VecDeque<TranslatedKey>,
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

    /// Handles what winit's reading of the socket has queued, such as a keyboard being plugged in.
    pub fn dispatch_pending(&mut self) {
        // If the connection is broken, winit's loop ends with that error.
        let _ = self.queue.dispatch_pending(&mut self.state);
    }

    /// Returns the press that winit has just reported, and discards those before it. Repeats are winit's
    /// own, so they are looked up afresh.
    pub fn take_press(&mut self, keycode: u32, repeat: bool) -> Option<TranslatedKey> {
        self.dispatch_pending();
        if repeat {
            return self.state.translate(keycode);
        }
        if self.state.find_press(keycode).is_none() {
            let _ = self.queue.roundtrip(&mut self.state);
        }
        let Some(index) = self.state.find_press(keycode) else { return self.state.translate(keycode) };
        self.state.presses.drain(..index);
        self.state.presses.pop_front()
    }
}

impl WaylandState {
    fn find_press(&self, keycode: u32) -> Option<usize> {
        self.presses.iter().position(|key| key.keycode == keycode)
    }

    fn translate(&mut self, keycode: u32) -> Option<TranslatedKey> {
        Some(self.translator.as_mut()?.translate(keycode, self.mask & REAL_MODIFIERS, self.group))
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
        match event {
            wl_keyboard::Event::Keymap { format: WEnum::Value(KeymapFormat::XkbV1), fd, size } => {
                if let Some(keymap) = read_keymap(&fd.into(), size) {
                    this.translator = Translator::new(keymap, this.translator.as_ref());
                } else {
                    log::warn!("the compositor's keymap cannot be read");
                    this.translator = None;
                }
            }
            wl_keyboard::Event::Modifiers { mods_depressed, mods_latched, mods_locked, group, .. } => {
                this.mask = mods_depressed | mods_latched | mods_locked;
                this.group = group;
            }
            wl_keyboard::Event::Key { key, state: WEnum::Value(KeyState::Pressed), .. } => {
                if let Some(key) = this.translate(key.saturating_add(KEYCODE_OFFSET)) {
                    this.presses.push_back(key);
                }
            }
            _ => {}
        }
    }
}

/// Compositors differ in whether `size` counts a final NUL, so the text ends at the first, if any.
fn read_keymap(file: &File, size: u32) -> Option<xkb::Keymap> {
    let mut bytes = vec![0; size as usize];
    file.read_exact_at(&mut bytes, 0).ok()?;
    let text = String::from_utf8_lossy(bytes.split(|&byte| byte == 0).next()?).into_owned();
    xkb::Keymap::new_from_string(&xkb_context(), text, xkb::KEYMAP_FORMAT_TEXT_V1, xkb::COMPILE_NO_FLAGS)
}

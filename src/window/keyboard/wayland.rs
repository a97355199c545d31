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

use super::stroke::{self, Stroke, Translator};
use super::{KEYCODE_OFFSET, KeyboardError};

pub struct WaylandKeys {
    queue: EventQueue<Listener>,
    listener: Listener,
    /// Last, so that the connection outlives the objects on it.
    _display: OwnedDisplayHandle,
}

#[derive(Default)]
struct Listener {
    keyboards: Vec<(WlSeat, WlKeyboard)>,
    translator: Option<Translator>,
    mask: u32,
    group: u32,
    unclaimed: VecDeque<Stroke>,
}

impl WaylandKeys {
    pub fn new(pointer: NonNull<c_void>, display: OwnedDisplayHandle) -> Result<Self, KeyboardError> {
        // SAFETY: the pointer is the `wl_display` behind `display`, which this keeps until it is dropped.
        let connection =
            Connection::from_backend(unsafe { Backend::from_foreign_display(pointer.as_ptr().cast()) });
        let (mut queue, mut listener) = (connection.new_event_queue(), Listener::default());
        connection.display().get_registry(&queue.handle(), ());
        // One for the seats, one for their keyboards.
        queue.roundtrip(&mut listener)?;
        queue.roundtrip(&mut listener)?;
        Ok(Self { queue, listener, _display: display })
    }

    /// Handles what winit's reading of the socket has queued, such as a keyboard being plugged in.
    pub fn dispatch_pending(&mut self) {
        // If the connection is broken, winit's loop ends with that error.
        let _ = self.queue.dispatch_pending(&mut self.listener);
    }

    /// The press that winit has just reported. Repeats are winit's own, so they are looked up afresh.
    pub fn claim(&mut self, keycode: u32, repeat: bool) -> Option<Stroke> {
        let find =
            |listener: &Listener| listener.unclaimed.iter().position(|stroke| stroke.keycode == keycode);
        self.dispatch_pending();
        if !repeat && find(&self.listener).is_none() {
            let _ = self.queue.roundtrip(&mut self.listener);
        }
        match find(&self.listener).filter(|_| !repeat) {
            Some(index) => self.listener.unclaimed.drain(..=index).next_back(),
            None => self.listener.look_up(keycode),
        }
    }
}

impl Listener {
    fn look_up(&mut self, keycode: u32) -> Option<Stroke> {
        Some(self.translator.as_mut()?.stroke(keycode, self.mask & 0xff, self.group))
    }
}

impl Dispatch<WlRegistry, ()> for Listener {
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

impl Dispatch<WlSeat, ()> for Listener {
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

impl Dispatch<WlKeyboard, ()> for Listener {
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
                this.translator = read_keymap(&fd.into(), size)
                    .and_then(|keymap| Translator::new(keymap, this.translator.as_ref()));
            }
            wl_keyboard::Event::Modifiers { mods_depressed, mods_latched, mods_locked, group, .. } => {
                (this.mask, this.group) = (mods_depressed | mods_latched | mods_locked, group);
            }
            wl_keyboard::Event::Key { key, state: WEnum::Value(KeyState::Pressed), .. } => {
                let stroke = this.look_up(key.saturating_add(KEYCODE_OFFSET));
                this.unclaimed.extend(stroke);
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
    xkb::Keymap::new_from_string(&stroke::context(), text, xkb::KEYMAP_FORMAT_TEXT_V1, xkb::COMPILE_NO_FLAGS)
}

//! Key presses on X11, from a second connection that listens to the same window.
//!
//! A thread of its own reads it, so that a keymap is fetched the moment it changes. Tools such as
//! xdotool remap a key for only a few milliseconds.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xkb::{self as xkb_extension, ConnectionExt as _, EventType, MapPart};
use x11rb::protocol::xproto::{
    AtomEnum, ChangeWindowAttributesAux, ClientMessageEvent, ConnectionExt as _, EventMask,
};
use x11rb::xcb_ffi::XCBConnection;
use xkbcommon::xkb;

use super::KeyboardError;
use super::compose::starts_sequence;
use super::translator::{REAL_MODIFIERS, TranslatedKey, Translator, xkb_context};

/// How long to wait for the other connection's copy of a press, which may have a keymap to fetch.
const PRESS_TIMEOUT: Duration = Duration::from_millis(250);
/// How long to wait for a better match, when one for the same key is at hand.
const BETTER_MATCH_TIMEOUT: Duration = Duration::from_millis(10);
/// winit never reports the presses that an input method took, so old ones have to go.
const MAX_QUEUED: usize = 4096;

/// A press that the thread has heard.
struct QueuedKey {
    key: TranslatedKey,
    /// Whether the keymap had just changed, in which case winit may have used another.
    remapped: bool,
}

/// The listener on X11. It shares the connection with the thread that reads it, and owns the presses that
/// winit has not reported yet.
pub struct X11Keys {
    connection: Arc<XCBConnection>,
    window: u32,
    incoming: Receiver<QueuedKey>,
    queue: VecDeque<QueuedKey>,
}

impl X11Keys {
    pub fn new(window: u32) -> Result<Self, KeyboardError> {
        let (connection, _screen) = XCBConnection::connect(None)?;
        let connection = Arc::new(connection);
        connection.xkb_use_extension(1, 0)?.reply()?;
        let changes = EventType::NEW_KEYBOARD_NOTIFY | EventType::MAP_NOTIFY;
        let parts = MapPart::from(0xffu16);
        let keyboard = xkb_extension::ID::USE_CORE_KBD.into();
        connection.xkb_select_events(keyboard, 0u16.into(), changes, parts, parts, &Default::default())?;
        let listen = ChangeWindowAttributesAux::new().event_mask(EventMask::KEY_PRESS);
        connection.change_window_attributes(window, &listen)?.check()?;

        let (sender, incoming) = mpsc::channel();
        let listening = connection.clone();
        std::thread::Builder::new()
            .name("keyboard".into())
            .spawn(move || listen_for_keys(&listening, &sender))?;
        Ok(Self { connection, window, incoming, queue: VecDeque::new() })
    }

    /// Returns the press that winit has just reported, and discards those before it. `matches_event` tells
    /// it from earlier presses of the same key that an input method took.
    pub fn take_press(
        &mut self,
        keycode: u32,
        matches_event: impl Fn(&TranslatedKey) -> bool,
    ) -> Option<TranslatedKey> {
        let is_same_key = |queued: &QueuedKey| queued.key.keycode == keycode;
        let is_match = |queued: &QueuedKey| {
            is_same_key(queued)
                && (matches_event(&queued.key) || (queued.remapped && !starts_sequence(queued.key.keysym)))
        };
        let excess = self.queue.len().saturating_sub(MAX_QUEUED);
        self.queue.drain(..excess);
        let index = loop {
            if let Some(index) = self.queue.iter().position(is_match) {
                break index;
            }
            let second_best = self.queue.iter().position(is_same_key);
            let timeout = if second_best.is_some() { BETTER_MATCH_TIMEOUT } else { PRESS_TIMEOUT };
            match self.incoming.recv_timeout(timeout) {
                Ok(queued) => self.queue.push_back(queued),
                Err(_) => break second_best?,
            }
        };
        self.queue.drain(..index);
        Some(self.queue.pop_front()?.key)
    }

    /// Sends the window an event that means nothing.
    pub fn wake_window(&self) {
        let message = ClientMessageEvent::new(32, self.window, AtomEnum::NOTICE, [0u32; 5]);
        // If the display has gone, winit's loop ends with that error.
        let _ = self.connection.send_event(false, self.window, EventMask::NO_EVENT, message);
        let _ = self.connection.flush();
    }

    pub fn beep(&self) {
        let _ = self.connection.bell(0);
        let _ = self.connection.flush();
    }
}

/// The keyboard's thread. It translates each press with the keymap of its moment.
fn listen_for_keys(connection: &XCBConnection, presses: &Sender<QueuedKey>) {
    let context = xkb_context();
    let device = xkb::x11::get_core_keyboard_device_id(connection);
    let fetch_keymap =
        || xkb::x11::keymap_new_from_device(&context, connection, device, xkb::COMPILE_NO_FLAGS);
    let mut translator = Translator::new(fetch_keymap(), None);
    let mut remapped = false;
    loop {
        match connection.wait_for_event() {
            Ok(Event::XkbMapNotify(_) | Event::XkbNewKeyboardNotify(_)) => {
                if let Some(updated) = Translator::new(fetch_keymap(), translator.as_ref()) {
                    translator = Some(updated);
                }
                remapped = true;
            }
            Ok(Event::KeyPress(press)) => {
                let Some(translator) = &mut translator else { continue };
                let state = u32::from(u16::from(press.state));
                let group = (state >> 13) & 3;
                let key = translator.translate(press.detail.into(), state & REAL_MODIFIERS, group);
                let is_modifier = key.keysym.is_modifier_key();
                let sent = presses.send(QueuedKey { key, remapped });
                if sent.is_err() {
                    return;
                }
                // A keymap is changed for the next key that types, and modifiers may come before that.
                if !is_modifier {
                    remapped = false;
                }
            }
            Ok(_) => {}
            Err(error) => {
                log::warn!("the keyboard's connection to X11 has ended: {error}");
                return;
            }
        }
    }
}

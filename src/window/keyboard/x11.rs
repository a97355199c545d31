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
use super::stroke::{self, Stroke, Translator};

/// How long to wait for the other connection's copy of a press, which may have a keymap to fetch.
const PATIENCE: Duration = Duration::from_millis(250);
/// How long to wait for a better match, when one for the same key is at hand.
const GLANCE: Duration = Duration::from_millis(10);
/// Presses that an input method took are never claimed, so old ones have to go.
const MAX_UNCLAIMED: usize = 4096;

struct Press {
    stroke: Stroke,
    /// Whether the keymap had just changed, in which case winit may have used another.
    remapped: bool,
}

pub struct X11Keys {
    connection: Arc<XCBConnection>,
    window: u32,
    presses: Receiver<Press>,
    unclaimed: VecDeque<Press>,
}

impl X11Keys {
    pub fn new(window: u32) -> Result<Self, KeyboardError> {
        let connection = Arc::new(XCBConnection::connect(None)?.0);
        connection.xkb_use_extension(1, 0)?.reply()?;
        let (changes, parts) =
            (EventType::NEW_KEYBOARD_NOTIFY | EventType::MAP_NOTIFY, MapPart::from(0xffu16));
        let keyboard = xkb_extension::ID::USE_CORE_KBD.into();
        connection.xkb_select_events(keyboard, 0u16.into(), changes, parts, parts, &Default::default())?;
        let listen = ChangeWindowAttributesAux::new().event_mask(EventMask::KEY_PRESS);
        connection.change_window_attributes(window, &listen)?.check()?;

        let (sender, presses) = mpsc::channel();
        let listening = connection.clone();
        std::thread::Builder::new()
            .name("keyboard".into())
            .spawn(move || listen_for_keys(&listening, &sender))?;
        Ok(Self { connection, window, presses, unclaimed: VecDeque::new() })
    }

    /// The press that winit has just reported. `agrees` tells it from earlier presses of the same key
    /// that an input method took.
    pub fn claim(&mut self, keycode: u32, agrees: impl Fn(&Stroke) -> bool) -> Option<Stroke> {
        let same_key = |press: &Press| press.stroke.keycode == keycode;
        let is_it = |press: &Press| {
            same_key(press)
                && (agrees(&press.stroke) || press.remapped && !starts_sequence(press.stroke.keysym))
        };
        self.unclaimed.drain(..self.unclaimed.len().saturating_sub(MAX_UNCLAIMED));
        let index = loop {
            if let Some(index) = self.unclaimed.iter().position(is_it) {
                break index;
            }
            let second_best = self.unclaimed.iter().position(same_key);
            match self.presses.recv_timeout(if second_best.is_some() { GLANCE } else { PATIENCE }) {
                Ok(press) => self.unclaimed.push_back(press),
                Err(_) => break second_best?,
            }
        };
        self.unclaimed.drain(..=index).next_back().map(|press| press.stroke)
    }

    pub fn nudge(&self) {
        let message = ClientMessageEvent::new(32, self.window, AtomEnum::NOTICE, [0u32; 5]);
        if self.connection.send_event(false, self.window, EventMask::NO_EVENT, message).is_ok() {
            let _ = self.connection.flush();
        }
    }

    pub fn beep(&self) {
        if self.connection.bell(0).is_ok() {
            let _ = self.connection.flush();
        }
    }
}

fn listen_for_keys(connection: &XCBConnection, presses: &Sender<Press>) {
    let context = stroke::context();
    let device = xkb::x11::get_core_keyboard_device_id(connection);
    let fetch = || xkb::x11::keymap_new_from_device(&context, connection, device, xkb::COMPILE_NO_FLAGS);
    let (mut translator, mut remapped) = (Translator::new(fetch(), None), false);
    while let Ok(event) = connection.wait_for_event() {
        match (event, &mut translator) {
            (Event::XkbMapNotify(_) | Event::XkbNewKeyboardNotify(_), _) => {
                (translator, remapped) = (Translator::new(fetch(), translator.as_ref()).or(translator), true);
            }
            (Event::KeyPress(press), Some(translator)) => {
                let state = u32::from(u16::from(press.state));
                let stroke = translator.stroke(press.detail.into(), state & 0xff, state >> 13 & 3);
                let remapped = remapped && (stroke.keysym.is_modifier_key() || std::mem::take(&mut remapped));
                if presses.send(Press { stroke, remapped }).is_err() {
                    return;
                }
            }
            _ => {}
        }
    }
}

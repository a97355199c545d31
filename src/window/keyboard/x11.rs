//! The keyboard on X11, from a second connection that listens to the same windows.
//!
//! A thread of its own reads it, so that a keymap is fetched the moment it changes. Tools such as
//! xdotool remap a key for only a few milliseconds.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xkb::{
    BoolCtrl, ConnectionExt as _, EventType, Group, ID, MapPart, PerClientFlag, SelectEventsAux,
    SelectEventsAuxStateNotify, StatePart,
};
use x11rb::protocol::xproto::{
    AtomEnum, ChangeWindowAttributesAux, ClientMessageEvent, ConnectionExt as _, CreateWindowAux, EventMask,
    KeyButMask, ModMask, WindowClass,
};
use x11rb::xcb_ffi::XCBConnection;
use xkbcommon::xkb;

use super::KeyboardError;
use super::event::{KeyboardEvent, SendableKeymap, ServerState};
use super::listener::{Listener, RepeatRate};
use super::locks::LockState;
use super::modifiers::REAL_MODIFIERS;

/// How long to wait for a server that does not answer, as while another client has grabbed it.
const SERVER_TIMEOUT: Duration = Duration::from_millis(250);

/// What the keyboard's thread passes on.
enum Heard {
    Event(KeyboardEvent),
    /// A numbered message to ourselves has come back, and so has every event that the server sent before it.
    Marker(u32),
}

/// The listener on X11. It shares the connection with the thread that reads it.
pub struct X11Keys {
    connection: Arc<XCBConnection>,
    incoming: Receiver<Heard>,
    /// A window that is never shown, to which the markers are sent.
    marker_window: u32,
    last_marker: u32,
}

impl X11Keys {
    pub fn new() -> Result<Self, KeyboardError> {
        let (connection, screen) = XCBConnection::connect(None)?;
        let connection = Arc::new(connection);
        connection.xkb_use_extension(1, 0)?.reply()?;
        select_events(&connection)?;
        let marker_window = connection.generate_id()?;
        let root = connection.setup().roots[screen].root;
        let attributes = CreateWindowAux::new();
        connection.create_window(
            0,
            marker_window,
            root,
            0,
            0,
            1,
            1,
            0,
            WindowClass::INPUT_ONLY,
            0,
            &attributes,
        )?;

        let (sender, incoming) = mpsc::channel();
        let listening = connection.clone();
        std::thread::Builder::new()
            .name("keyboard".into())
            .spawn(move || listen_for_keys(&listening, &sender))?;
        Ok(Self { connection, incoming, marker_window, last_marker: 0 })
    }

    /// The message goes to the client that has made the window.
    fn send_message(&self, window: u32, number: u32) {
        let message = ClientMessageEvent::new(32, window, AtomEnum::NOTICE, [number, 0, 0, 0, 0]);
        let _ = self.connection.send_event(false, window, EventMask::NO_EVENT, message);
        let _ = self.connection.flush();
    }
}

fn select_events(connection: &XCBConnection) -> Result<(), KeyboardError> {
    let keyboard = ID::USE_CORE_KBD.into();
    let changes = EventType::NEW_KEYBOARD_NOTIFY | EventType::MAP_NOTIFY;
    let parts = MapPart::from(0xffu16);
    let state = StatePart::MODIFIER_STATE | StatePart::MODIFIER_LOCK | StatePart::GROUP_STATE;
    let details = SelectEventsAux::new()
        .state_notify(SelectEventsAuxStateNotify { affect_state: state, state_details: state });
    connection.xkb_select_events(keyboard, 0u16.into(), changes, parts, parts, &details)?;

    // Without this, each repeat of a key would come with a release.
    let flag = PerClientFlag::DETECTABLE_AUTO_REPEAT;
    let no_controls = BoolCtrl::default();
    connection.xkb_per_client_flags(keyboard, flag, flag, no_controls, no_controls, no_controls)?;
    Ok(())
}

// If the display has gone, winit's loop ends with that error. So these requests ignore theirs.
impl Listener for X11Keys {
    fn take_events(&mut self) -> Vec<KeyboardEvent> {
        let mut events = Vec::new();
        for heard in self.incoming.try_iter() {
            if let Heard::Event(event) = heard {
                events.push(event);
            }
        }
        events
    }

    /// The server sends a key to all its listeners at once. So one that winit has had comes before the marker,
    /// unless an input method has made it up.
    fn wait_for_events(&mut self) -> Vec<KeyboardEvent> {
        let events = self.take_events();
        if !events.is_empty() {
            return events;
        }
        self.last_marker = self.last_marker.wrapping_add(1);
        self.send_message(self.marker_window, self.last_marker);
        loop {
            match self.incoming.recv_timeout(SERVER_TIMEOUT) {
                Ok(Heard::Event(event)) => return vec![event],
                Ok(Heard::Marker(number)) if number != self.last_marker => {}
                Ok(Heard::Marker(_)) | Err(_) => return Vec::new(),
            }
        }
    }

    fn hears_every_press(&self) -> bool {
        true
    }

    fn repeat_rate(&self) -> Option<RepeatRate> {
        let controls = self.connection.xkb_get_controls(ID::USE_CORE_KBD.into()).ok()?.reply().ok()?;
        controls.enabled_controls.contains(BoolCtrl::REPEAT_KEYS).then(|| RepeatRate {
            delay: Duration::from_millis(controls.repeat_delay.into()),
            interval: Duration::from_millis(controls.repeat_interval.into()),
        })
    }

    fn can_set_locks(&self) -> bool {
        true
    }

    fn set_locks(&self, locks: LockState) {
        let keyboard = ID::USE_CORE_KBD.into();
        let affected = ModMask::from(locks.mask as u8);
        let locked = ModMask::from(locks.locked as u8);
        let no_latches = ModMask::default();
        let _ = self.connection.xkb_latch_lock_state(
            keyboard,
            affected,
            locked,
            false,
            Group::M1,
            no_latches,
            false,
            0,
        );
        let _ = self.connection.flush();
    }

    fn beep(&self) {
        let _ = self.connection.bell(0);
        let _ = self.connection.flush();
    }

    fn listen_to(&self, window: u32) -> Result<(), KeyboardError> {
        let events =
            EventMask::KEY_PRESS | EventMask::KEY_RELEASE | EventMask::FOCUS_CHANGE | EventMask::KEYMAP_STATE;
        let listen = ChangeWindowAttributesAux::new().event_mask(events);
        self.connection.change_window_attributes(window, &listen)?.check()?;
        Ok(())
    }

    fn wake_window(&self, window: u32) {
        self.send_message(window, 0);
    }
}

/// The keyboard's thread.
fn listen_for_keys(connection: &XCBConnection, sender: &Sender<Heard>) {
    let mut reader = EventReader::new(connection);
    let mut news: Vec<_> = reader.first_events().into_iter().map(Heard::Event).collect();
    loop {
        for heard in news {
            let sent = sender.send(heard);
            if sent.is_err() {
                return;
            }
        }
        news = match connection.wait_for_event() {
            Ok(Event::ClientMessage(message)) if message.type_ == u32::from(AtomEnum::NOTICE) => {
                vec![Heard::Marker(message.data.as_data32()[0])]
            }
            Ok(event) => reader.read(event).into_iter().map(Heard::Event).collect(),
            Err(error) => {
                log::warn!("the keyboard's connection to X11 has ended: {error}");
                return;
            }
        };
    }
}

/// Turns X's events into the keyboard's. It owns what one event needs to know of those before it.
struct EventReader<'a> {
    connection: &'a XCBConnection,
    device: i32,
    /// A key's event has the modifiers, but does not say which are locked.
    locked: u32,
    /// The keys that are down are listed after the focus comes, but also after the pointer does.
    is_entering: bool,
}

impl<'a> EventReader<'a> {
    fn new(connection: &'a XCBConnection) -> Self {
        let device = xkb::x11::get_core_keyboard_device_id(connection);
        Self { connection, device, locked: 0, is_entering: false }
    }

    fn first_events(&mut self) -> Vec<KeyboardEvent> {
        let request = self.connection.xkb_get_state(ID::USE_CORE_KBD.into());
        let state = request.ok().and_then(|request| request.reply().ok());
        let state = state.map(|state| self.state_changed(state.mods, state.locked_mods, state.group));
        state.into_iter().chain(self.fetch_keymap()).collect()
    }

    fn read(&mut self, event: Event) -> Vec<KeyboardEvent> {
        match event {
            Event::XkbMapNotify(_) | Event::XkbNewKeyboardNotify(_) => {
                self.fetch_keymap().into_iter().collect()
            }
            Event::XkbStateNotify(state) => {
                vec![self.state_changed(state.mods, state.locked_mods, state.group)]
            }
            Event::KeyPress(key) => {
                vec![self.state_at_key(key.state), KeyboardEvent::Press(key.detail.into())]
            }
            Event::KeyRelease(key) => {
                vec![self.state_at_key(key.state), KeyboardEvent::Release(key.detail.into())]
            }
            Event::FocusIn(_) => {
                self.is_entering = true;
                Vec::new()
            }
            Event::KeymapNotify(keymap) if self.is_entering => {
                self.is_entering = false;
                vec![KeyboardEvent::Enter(keys_down(&keymap.keys))]
            }
            // This includes another client's grab, during which the releases go to that client.
            Event::FocusOut(_) => vec![KeyboardEvent::Leave],
            _ => Vec::new(),
        }
    }

    fn fetch_keymap(&self) -> Option<KeyboardEvent> {
        let keymap = SendableKeymap::from_x11(self.connection, self.device);
        if keymap.is_none() {
            log::warn!("the display's keymap cannot be compiled");
        }
        keymap.map(KeyboardEvent::Keymap)
    }

    fn state_changed(&mut self, mods: ModMask, locked: ModMask, group: Group) -> KeyboardEvent {
        self.locked = u32::from(locked) & REAL_MODIFIERS;
        let mask = u32::from(mods) & REAL_MODIFIERS;
        KeyboardEvent::State(ServerState { mask, locked: self.locked, group: group.into() })
    }

    fn state_at_key(&self, state: KeyButMask) -> KeyboardEvent {
        let state = u32::from(state);
        let group = (state >> 13) & 3;
        KeyboardEvent::State(ServerState { mask: state & REAL_MODIFIERS, locked: self.locked, group })
    }
}

/// The list has a bit for each keycode from 8 on.
fn keys_down(bits: &[u8; 31]) -> Vec<u32> {
    (8..256).filter(|&keycode| bits[keycode as usize / 8 - 1] & (1 << (keycode % 8)) != 0).collect()
}

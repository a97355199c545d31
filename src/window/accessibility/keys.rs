//! Showing keys to a screen reader before the program gets them. It echoes them, stops speaking at each, and
//! takes its own commands from among them.

use std::time::{Duration, Instant};

use xkbcommon::xkb;
use zbus::Message;

use super::ReaderBus;
use super::connection::REGISTRY;
use crate::keys::Keysym;
use crate::window::keyboard::RawPress;

const CONTROLLER_PATH: &str = "/org/a11y/atspi/registry/deviceeventcontroller";
const CONTROLLER: &str = "org.a11y.atspi.DeviceEventController";

const PRESSED: u32 = 0;
const RELEASED: u32 = 1;

/// Orca echoes a character at its key's release, and only if the text has it by then. So a release waits this
/// long for a reading.
const ECHO_TIMEOUT: Duration = Duration::from_millis(300);

/// While a reader holds one of these, letters are its commands.
const READER_MODIFIERS: [Keysym; 4] =
    [Keysym::Insert, Keysym::KP_Insert, Keysym::Caps_Lock, Keysym::Shift_Lock];
/// These type nothing, and yet tell something of the character that follows.
const SHIFTS: [Keysym; 6] = [
    Keysym::Shift_L,
    Keysym::Shift_R,
    Keysym::ISO_Level3_Shift,
    Keysym::ISO_Level5_Shift,
    Keysym::Mode_switch,
    Keysym::Multi_key,
];

/// A key that is down, and that the reader has been told of.
struct HeldKey {
    press: RawPress,
    is_taken: bool,
}

/// One window's keys, as the reader knows them.
pub struct KeyForwarder {
    held: Vec<HeldKey>,
    /// The code of the last character's key, until a reading has followed it.
    unechoed: Option<u32>,
    /// That key's release, and when it has to be sent.
    late_release: Option<(RawPress, Instant)>,
    began: Instant,
    last_time: i32,
    follows_return: bool,
}

fn typed_char(keysym: Keysym) -> Option<char> {
    keysym.key_char().filter(|ch| !ch.is_control())
}

/// Whether a press gives away any part of a text that is being typed.
pub fn reveals_text(press: RawPress) -> bool {
    // Orca's commands are on these. Kept from it, they would silently become part of the password.
    if matches!(press.keysym, Keysym::KP_Add | Keysym::KP_Subtract | Keysym::KP_Multiply | Keysym::KP_Divide)
    {
        return false;
    }
    let is_text =
        typed_char(press.keysym).is_some() || xkb::keysym_get_name(press.keysym).starts_with("dead_");
    SHIFTS.contains(&press.keysym) || is_text && !press.has_control()
}

/// Readers know keys by GTK's names, which differ from xkbcommon's for the keys that turn pages.
fn name(keysym: Keysym) -> String {
    match keysym {
        Keysym::Prior => "Page_Up".into(),
        Keysym::Next => "Page_Down".into(),
        Keysym::KP_Prior => "KP_Page_Up".into(),
        Keysym::KP_Next => "KP_Page_Down".into(),
        _ => xkb::keysym_get_name(keysym),
    }
}

impl KeyForwarder {
    pub fn new() -> Self {
        Self {
            held: Vec::new(),
            unechoed: None,
            late_release: None,
            began: Instant::now(),
            last_time: 0,
            follows_return: false,
        }
    }

    /// Whether the last key that the reader knows of was Return.
    pub fn follows_return(&self) -> bool {
        self.follows_return
    }

    /// Returns whether the reader has taken the key. `may_tell` says whether no password is being typed.
    pub fn press(&mut self, bus: &ReaderBus, press: RawPress, may_tell: impl FnOnce() -> bool) -> bool {
        self.end_echo(bus);
        self.held.retain(|held| held.press.keycode != press.keycode);
        let is_command =
            self.held.iter().any(|held| held.is_taken && READER_MODIFIERS.contains(&held.press.keysym));
        if press.keysym == Keysym::NoSymbol || reveals_text(press) && !is_command && !may_tell() {
            return false;
        }
        if !press.keysym.is_modifier_key() {
            self.follows_return = press.keysym == Keysym::Return;
        }
        let is_taken = self.call(PRESSED, press).is_some_and(|call| bus.ask(call));
        if !is_taken && typed_char(press.keysym).is_some() {
            self.unechoed = Some(press.keycode);
        }
        self.held.push(HeldKey { press, is_taken });
        is_taken
    }

    /// The reader hears of a release only if it has heard of the press.
    pub fn release(&mut self, bus: &ReaderBus, keycode: u32) {
        let Some(index) = self.held.iter().position(|held| held.press.keycode == keycode) else { return };
        let press = self.held.remove(index).press;
        if self.unechoed == Some(keycode) {
            self.late_release = Some((press, Instant::now() + ECHO_TIMEOUT));
        } else {
            self.send_release(bus, press);
        }
    }

    /// Stops waiting for the last character to show.
    pub fn end_echo(&mut self, bus: &ReaderBus) {
        self.unechoed = None;
        if let Some((press, _)) = self.late_release.take() {
            self.send_release(bus, press);
        }
    }

    /// When [`Self::end_echo`] has to be called.
    pub fn deadline(&self) -> Option<Instant> {
        self.late_release.map(|(_, deadline)| deadline)
    }

    fn send_release(&mut self, bus: &ReaderBus, press: RawPress) {
        if let Some(call) = self.call(RELEASED, press) {
            bus.send(call);
        }
    }

    /// The releases of keys that are down go to the window that has the focus next.
    pub fn release_all(&mut self, bus: &ReaderBus) {
        self.end_echo(bus);
        while let Some(keycode) = self.held.last().map(|held| held.press.keycode) {
            self.release(bus, keycode);
        }
    }

    fn call(&mut self, kind: u32, press: RawPress) -> Option<Message> {
        // Orca ignores an event whose time is zero, or the same as the last one's.
        let elapsed = self.began.elapsed().as_millis() as i32;
        self.last_time = elapsed.max(self.last_time.wrapping_add(1));
        let typed = typed_char(press.keysym).filter(|&ch| ch != ' ');
        let text = typed.map_or_else(|| name(press.keysym), String::from);
        // The registry's description has wider numbers for the code and the mask, and it reads these.
        let event = (
            kind,
            press.keysym.raw() as i32,
            press.keycode as i16,
            press.mask as i16,
            self.last_time,
            text,
            typed.is_some(),
        );
        let build = || {
            let call = Message::method_call(CONTROLLER_PATH, "NotifyListenersSync")?;
            call.destination(REGISTRY)?.interface(CONTROLLER)?.build(&(event,))
        };
        build().inspect_err(|_| log::warn!("a key could not be written for the screen reader")).ok()
    }
}

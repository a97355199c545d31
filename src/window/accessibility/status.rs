//! Hearing from the session bus whether a screen reader is on, and where its own bus is.

use std::collections::HashMap;
use std::num::NonZeroU32;

use zbus::Message;
use zbus::blocking::Connection;
use zbus::message::{Builder, Flags, Type};
use zbus::zvariant::OwnedValue;

use super::ReaderBus;
use crate::window::bus;

/// The launcher of the accessibility bus has this name, and so has one of its interfaces.
const LAUNCHER: &str = "org.a11y.Bus";
const LAUNCHER_PATH: &str = "/org/a11y/bus";
const STATUS: &str = "org.a11y.Status";
const PROPERTIES: &str = "org.freedesktop.DBus.Properties";
/// Orca sets the first when it starts, and a desktop's switch sets the second.
const SWITCHES: [&str; 2] = ["IsEnabled", "ScreenReaderEnabled"];
/// A sandbox names the bus in this variable, since the launcher's address is of no use inside it.
const ADDRESS_VARIABLE: &str = "AT_SPI_BUS_ADDRESS";

/// Follows the launcher's switches, and connects to the accessibility bus when one is on.
pub struct StatusWatch {
    on_change: Box<dyn Fn(Option<ReaderBus>) + Send>,
    is_on: bool,
    status_call: Option<NonZeroU32>,
    address_call: Option<NonZeroU32>,
}

/// Asking must not start the launcher on a desktop that has no use for one.
fn call_launcher(interface: &'static str, method: &'static str) -> zbus::Result<Builder<'static>> {
    let call = Message::method_call(LAUNCHER_PATH, method)?.destination(LAUNCHER)?.interface(interface)?;
    call.with_flags(Flags::NoAutoStart)
}

fn says_on(answer: &Message) -> bool {
    let properties: HashMap<String, OwnedValue> = answer.body().deserialize().unwrap_or_default();
    SWITCHES.iter().filter_map(|&name| properties.get(name)).any(|value| value.downcast_ref() == Ok(true))
}

impl StatusWatch {
    pub fn new(on_change: Box<dyn Fn(Option<ReaderBus>) + Send>) -> Self {
        Self { on_change, is_on: false, status_call: None, address_call: None }
    }

    pub fn start(&mut self, session: &Connection) -> zbus::Result<()> {
        bus::subscribe(session, &format!("member='NameOwnerChanged',arg0='{LAUNCHER}'"))?;
        bus::subscribe(session, &format!("sender='{LAUNCHER}',member='PropertiesChanged',arg0='{STATUS}'"))?;
        self.ask_status(session)
    }

    fn ask_status(&mut self, session: &Connection) -> zbus::Result<()> {
        let call = call_launcher(PROPERTIES, "GetAll")?.build(&(STATUS,))?;
        self.status_call = Some(bus::send_call(session, &call)?);
        Ok(())
    }

    pub fn handle(&mut self, message: &Message, session: &Connection) -> zbus::Result<()> {
        if bus::is_signal(message, "NameOwnerChanged") {
            // Another launcher has another bus.
            self.switch_off();
            self.ask_status(session)?;
        } else if bus::is_signal(message, "PropertiesChanged") {
            self.ask_status(session)?;
        } else if bus::answers(message, self.status_call) {
            if !says_on(message) {
                self.switch_off();
            } else if !self.is_on {
                let call = call_launcher(LAUNCHER, "GetAddress")?.build(&())?;
                self.address_call = Some(bus::send_call(session, &call)?);
            }
        } else if bus::answers(message, self.address_call) {
            self.switch_on(message);
        }
        Ok(())
    }

    fn switch_on(&mut self, answer: &Message) {
        let address = match std::env::var(ADDRESS_VARIABLE) {
            Ok(address) if !address.is_empty() => Ok(address),
            _ if answer.message_type() == Type::Error => Err(zbus::Error::from(answer.clone())),
            _ => answer.body().deserialize::<String>(),
        };
        match address.and_then(|address| ReaderBus::connect(&address)) {
            Ok(bus) => {
                log::info!("a screen reader is on");
                self.is_on = true;
                (self.on_change)(Some(bus));
            }
            Err(error) => log::warn!("a screen reader is on, and its bus cannot be reached: {error}"),
        }
    }

    fn switch_off(&mut self) {
        self.address_call = None;
        if self.is_on {
            log::info!("the screen reader is off");
            self.is_on = false;
            (self.on_change)(None);
        }
    }
}

//! Whether the desktop prefers light or dark, from its settings portal.

use std::num::NonZeroU32;
use std::sync::mpsc::Sender;

use zbus::Message;
use zbus::blocking::Connection;
use zbus::message::Type;
use zbus::zvariant::{OwnedValue, Value};

use super::bus;
use crate::config::Scheme;

const PORTAL_SERVICE: &str = "org.freedesktop.portal.Desktop";
const PORTAL_PATH: &str = "/org/freedesktop/portal/desktop";
const SETTINGS_INTERFACE: &str = "org.freedesktop.portal.Settings";
const NAMESPACE: &str = "org.freedesktop.appearance";
const KEY: &str = "color-scheme";

/// Follows the portal's scheme. It owns the channel that startup waits on, until the first answer.
pub struct SchemeWatch {
    first: Option<Sender<Scheme>>,
    on_change: Box<dyn Fn(Scheme) + Send>,
    read_call: Option<NonZeroU32>,
}

impl SchemeWatch {
    pub fn new(first: Sender<Scheme>, on_change: Box<dyn Fn(Scheme) + Send>) -> Self {
        Self { first: Some(first), on_change, read_call: None }
    }

    pub fn start(&mut self, connection: &Connection) -> zbus::Result<()> {
        let source =
            format!("sender='{PORTAL_SERVICE}',path='{PORTAL_PATH}',interface='{SETTINGS_INTERFACE}'");
        bus::subscribe(
            connection,
            &format!("{source},member='SettingChanged',arg0='{NAMESPACE}',arg1='{KEY}'"),
        )?;
        let call = Message::method_call(PORTAL_PATH, "Read")?
            .destination(PORTAL_SERVICE)?
            .interface(SETTINGS_INTERFACE)?
            .build(&(NAMESPACE, KEY))?;
        self.read_call = Some(bus::send_call(connection, &call)?);
        Ok(())
    }

    pub fn handle(&mut self, message: &Message) {
        if bus::answers(message, self.read_call) {
            self.take_first(message);
        } else if bus::is_signal(message, "SettingChanged")
            && let Ok((namespace, key, value)) = message.body().deserialize::<(String, String, OwnedValue)>()
            && (namespace.as_str(), key.as_str()) == (NAMESPACE, KEY)
        {
            (self.on_change)(parse_scheme(&value));
        }
    }

    fn take_first(&mut self, answer: &Message) {
        let first = self.first.take();
        let value = match answer.message_type() {
            Type::Error => Err(zbus::Error::from(answer.clone())),
            _ => answer.body().deserialize::<OwnedValue>(),
        };
        match value {
            Ok(value) => {
                let scheme = parse_scheme(&value);
                log::debug!("the desktop's colour scheme is {scheme:?}");
                if let Some(first) = first {
                    // Startup may have stopped waiting.
                    let _ = first.send(scheme);
                }
                (self.on_change)(scheme);
            }
            // The portal may yet start, and then it sends a change.
            Err(error) => log::info!("no portal tells the desktop's colour scheme: {error}"),
        }
    }
}

/// 1 is dark and 2 is light. 0 is no preference, and is what GNOME's light style says.
fn parse_scheme(value: &Value) -> Scheme {
    match value {
        Value::Value(inner) => parse_scheme(inner),
        Value::U32(1) => Scheme::Dark,
        _ => Scheme::Light,
    }
}

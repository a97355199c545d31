//! Whether the desktop prefers light or dark, from its settings portal.

use std::sync::mpsc::{self, Receiver, Sender};

use zbus::blocking::Proxy;
use zbus::zvariant::{OwnedValue, Value};

use super::bus;
use crate::config::Scheme;

const PORTAL_SERVICE: &str = "org.freedesktop.portal.Desktop";
const PORTAL_PATH: &str = "/org/freedesktop/portal/desktop";
const SETTINGS_INTERFACE: &str = "org.freedesktop.portal.Settings";
const NAMESPACE: &str = "org.freedesktop.appearance";
const KEY: &str = "color-scheme";

/// Calls `on_change` with the scheme and with each change, from a thread. The receiver gets the first
/// answer, or closes if there is none.
pub fn watch(on_change: impl Fn(Scheme) + Send + 'static) -> Receiver<Scheme> {
    let (first, receiver) = mpsc::channel();
    let spawned = std::thread::Builder::new().name("scheme".into()).spawn(move || {
        if let Err(error) = listen(first, on_change) {
            log::info!("cannot reach the settings portal on the session bus: {error}");
        }
    });
    if let Err(error) = spawned {
        log::warn!("cannot start the thread that follows the desktop's colour scheme: {error}");
    }
    receiver
}

fn listen(first: Sender<Scheme>, on_change: impl Fn(Scheme)) -> zbus::Result<()> {
    let portal = Proxy::new(&bus::session()?.build()?, PORTAL_SERVICE, PORTAL_PATH, SETTINGS_INTERFACE)?;
    let changes = portal.receive_signal_with_args("SettingChanged", &[(0, NAMESPACE), (1, KEY)])?;
    match portal.call::<_, _, OwnedValue>("Read", &(NAMESPACE, KEY)) {
        Ok(value) => {
            let scheme = parse_scheme(&value);
            log::debug!("the desktop's colour scheme is {scheme:?}");
            // Startup may have stopped waiting.
            let _ = first.send(scheme);
            on_change(scheme);
        }
        // The portal may yet start, and then it sends a change.
        Err(error) => log::info!("no portal tells the desktop's colour scheme: {error}"),
    }
    drop(first);
    for change in changes {
        let (_namespace, _key, value): (String, String, OwnedValue) = change.body().deserialize()?;
        on_change(parse_scheme(&value));
    }
    Ok(())
}

/// 1 is dark and 2 is light. 0 is no preference, and is what GNOME's light style says.
fn parse_scheme(value: &Value) -> Scheme {
    match value {
        Value::Value(inner) => parse_scheme(inner),
        Value::U32(1) => Scheme::Dark,
        _ => Scheme::Light,
    }
}

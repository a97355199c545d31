//! Whether the desktop prefers light or dark, from its settings portal.

use std::os::linux::net::SocketAddrExt;
use std::os::unix::net::{SocketAddr, UnixStream};
use std::sync::mpsc::{self, Receiver, Sender};

use zbus::address::transport::UnixSocket;
use zbus::address::{Address, Transport};
use zbus::blocking::connection::Builder;
use zbus::blocking::{Connection, Proxy};
use zbus::zvariant::{OwnedValue, Value};

use crate::config::Scheme;

const SETTING: (&str, &str) = ("org.freedesktop.appearance", "color-scheme");

/// Tells each change, from a thread. The receiver gets the first answer, or closes if there is none.
pub fn watch(tell: impl Fn(Scheme) + Send + 'static) -> Receiver<Scheme> {
    let (first, receiver) = mpsc::channel();
    let _ = std::thread::Builder::new().name("scheme".into()).spawn(move || drop(listen(first, tell)));
    receiver
}

/// zbus would connect on a thread of a pool, which then wakes twice a second for ever.
fn connect() -> zbus::Result<Connection> {
    let address = Address::session()?;
    let Transport::Unix(unix) = address.transport() else { return Err(zbus::Error::Unsupported) };
    let socket = match unix.path() {
        UnixSocket::File(path) => SocketAddr::from_pathname(path)?,
        UnixSocket::Abstract(name) => SocketAddr::from_abstract_name(name.as_encoded_bytes())?,
        _ => return Err(zbus::Error::Unsupported),
    };
    Builder::async_io_unix_stream(UnixStream::connect_addr(&socket)?).build()
}

fn listen(first: Sender<Scheme>, tell: impl Fn(Scheme)) -> zbus::Result<()> {
    let (service, path) = ("org.freedesktop.portal.Desktop", "/org/freedesktop/portal/desktop");
    let portal = Proxy::new(&connect()?, service, path, "org.freedesktop.portal.Settings")?;
    let changes = portal.receive_signal_with_args("SettingChanged", &[(0, SETTING.0), (1, SETTING.1)])?;
    // The portal may yet start, and then it has news.
    if let Ok(value) = portal.call::<_, _, OwnedValue>("Read", &SETTING) {
        let _ = first.send(scheme(&value));
        tell(scheme(&value));
    }
    drop(first);
    for change in changes {
        let (_, _, value): (String, String, OwnedValue) = change.body().deserialize()?;
        tell(scheme(&value));
    }
    Ok(())
}

/// 1 is dark and 2 is light. 0 is no preference, and is what GNOME's light style says.
fn scheme(value: &Value) -> Scheme {
    match value {
        Value::Value(inner) => scheme(inner),
        Value::U32(1) => Scheme::Dark,
        _ => Scheme::Light,
    }
}

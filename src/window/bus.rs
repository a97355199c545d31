//! The desktop's buses.

use std::num::NonZeroU32;
use std::os::linux::net::SocketAddrExt;
use std::os::unix::net::{SocketAddr, UnixStream};

use zbus::Message;
use zbus::address::transport::UnixSocket;
use zbus::address::{Address, Transport};
use zbus::blocking::Connection;
use zbus::blocking::connection::Builder;
use zbus::message::Type;

/// The bus itself has this name, and so has its interface.
const DAEMON: &str = "org.freedesktop.DBus";
const DAEMON_PATH: &str = "/org/freedesktop/DBus";

/// Opens the socket. zbus would do that on a thread of a pool, which then wakes twice a second for ever.
pub fn open(address: &Address) -> zbus::Result<UnixStream> {
    let Transport::Unix(unix) = address.transport() else { return Err(zbus::Error::Unsupported) };
    let socket = match unix.path() {
        UnixSocket::File(path) => SocketAddr::from_pathname(path)?,
        UnixSocket::Abstract(name) => SocketAddr::from_abstract_name(name.as_encoded_bytes())?,
        _ => return Err(zbus::Error::Unsupported),
    };
    Ok(UnixStream::connect_addr(&socket)?)
}

pub fn session() -> zbus::Result<Builder<'static>> {
    Ok(Builder::async_io_unix_stream(open(&Address::session()?)?))
}

/// Sends a call without waiting, and returns the number that its answer will name.
pub fn send_call(connection: &Connection, call: &Message) -> zbus::Result<NonZeroU32> {
    connection.send(call)?;
    Ok(call.primary_header().serial_num())
}

/// Whether a message answers the call with this number, if only with an error.
pub fn answers(message: &Message, call: Option<NonZeroU32>) -> bool {
    call.is_some() && message.header().reply_serial() == call
}

pub fn is_signal(message: &Message, name: &str) -> bool {
    message.message_type() == Type::Signal && message.header().member().is_some_and(|member| member == name)
}

/// Has the bus pass on the signals that fit a rule.
pub fn subscribe(connection: &Connection, rule: &str) -> zbus::Result<()> {
    let call = Message::method_call(DAEMON_PATH, "AddMatch")?.destination(DAEMON)?.interface(DAEMON)?;
    connection.send(&call.build(&(format!("type='signal',{rule}"),))?)
}

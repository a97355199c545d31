//! The desktop's session bus.

use std::os::linux::net::SocketAddrExt;
use std::os::unix::net::{SocketAddr, UnixStream};

use zbus::address::transport::UnixSocket;
use zbus::address::{Address, Transport};
use zbus::blocking::connection::Builder;

/// Opens the socket. zbus would do that on a thread of a pool, which then wakes twice a second for ever.
pub fn session() -> zbus::Result<Builder<'static>> {
    let address = Address::session()?;
    let Transport::Unix(unix) = address.transport() else { return Err(zbus::Error::Unsupported) };
    let socket = match unix.path() {
        UnixSocket::File(path) => SocketAddr::from_pathname(path)?,
        UnixSocket::Abstract(name) => SocketAddr::from_abstract_name(name.as_encoded_bytes())?,
        _ => return Err(zbus::Error::Unsupported),
    };
    Ok(Builder::async_io_unix_stream(UnixStream::connect_addr(&socket)?))
}

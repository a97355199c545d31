//! What a client needs before it can read or own one of X11's selections.

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{ConnectionExt, CreateWindowAux, EventMask, Window, WindowClass};
use x11rb::rust_connection::RustConnection;

use super::error::ClipboardError;

x11rb::atom_manager! {
    pub Atoms: AtomsCookie { CLIPBOARD, INCR, KEYCAP_SELECTION, STRING, TARGETS, TEXT, UTF8_STRING, }
}

/// A connection to the X server. It owns a window that is never shown, which selections are addressed to.
pub struct X11Connection {
    pub connection: RustConnection,
    pub window: Window,
    pub atoms: Atoms,
}

impl X11Connection {
    pub fn new() -> Result<Self, ClipboardError> {
        let (connection, screen) = RustConnection::connect(None)?;
        let window = connection.generate_id()?;
        let root = connection.setup().roots[screen].root;
        let events = CreateWindowAux::new().event_mask(EventMask::PROPERTY_CHANGE);
        connection.create_window(0, window, root, 0, 0, 1, 1, 0, WindowClass::INPUT_ONLY, 0, &events)?;
        let atoms = Atoms::new(&connection)?.reply()?;
        Ok(Self { connection, window, atoms })
    }
}

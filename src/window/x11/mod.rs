//! What winit cannot ask of an X server, through a connection of Keycap's own.

mod manager;
mod pointer;

use std::error::Error;

use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::dri3::ConnectionExt as _;
use x11rb::protocol::xproto::Screen;
use x11rb::rust_connection::RustConnection;

use super::render::DisplayDevice;
pub use manager::SizeHints;

x11rb::atom_manager! {
    Atoms: AtomsCookie {
        _NET_ACTIVE_WINDOW,
        _NET_WM_STATE,
        _NET_WM_STATE_FULLSCREEN,
        _NET_WM_STATE_MAXIMIZED_HORZ,
        _NET_WM_STATE_MAXIMIZED_VERT,
        XdndSelection,
        LIBINPUT_TAPPING: b"libinput Tapping Enabled",
        SYNAPTICS_OFF: b"Synaptics Off",
    }
}

/// A second connection to the X server. It selects no events, so nothing has to read it.
pub struct X11 {
    connection: RustConnection,
    screen: Screen,
    atoms: Atoms,
}

impl X11 {
    pub fn connect() -> Result<Self, Box<dyn Error>> {
        let (connection, screen) = RustConnection::connect(None)?;
        let screen = connection.setup().roots.get(screen).ok_or("it has no such screen")?.clone();
        let atoms = Atoms::new(&connection)?.reply()?;
        Ok(Self { connection, screen, atoms })
    }

    /// The card that the server draws with. NVIDIA's extension is also there when its card only assists, so
    /// it counts only if DRI3 names no other.
    pub fn display_device(&self) -> Option<DisplayDevice> {
        if let Some(node) = self.dri3_node() {
            return Some(DisplayDevice::Node(node));
        }
        self.connection.extension_information("NV-GLX").ok()?.map(|_| DisplayDevice::Nvidia)
    }

    fn dri3_node(&self) -> Option<u64> {
        self.connection.dri3_query_version(1, 0).ok()?.reply().ok()?;
        let opened = self.connection.dri3_open(self.screen.root, x11rb::NONE).ok()?.reply().ok()?;
        Some(rustix::fs::fstat(&opened.device_fd).ok()?.st_rdev)
    }
}

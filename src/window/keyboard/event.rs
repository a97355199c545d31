//! What the listeners hear, in one form for X11 and Wayland.

use x11rb::xcb_ffi::XCBConnection;
use xkbcommon::xkb;

use super::translator::xkb_context;

/// One thing that the display server says about the keyboard. Keys are named by xkb's keycodes.
pub enum KeyboardEvent {
    Keymap(SendableKeymap),
    /// The state for the keys that follow.
    State(ServerState),
    /// The window has gained the focus, with these keys down.
    Enter(Vec<u32>),
    Leave,
    Press(u32),
    Release(u32),
}

/// The modifiers and the layout as the display server has them, which is without Keycap's tables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ServerState {
    /// The real modifiers that are in effect.
    pub mask: u32,
    /// Those of them that are locked.
    pub locked: u32,
    pub group: u32,
}

/// A keymap that can go to another thread. It owns the only references to the keymap and to its context.
pub struct SendableKeymap(xkb::Keymap);

// SAFETY: xkbcommon's objects belong to no thread, but their reference counts are not atomic. Each constructor
// makes a context for this keymap alone, and nothing can clone either until `into_inner`.
unsafe impl Send for SendableKeymap {}

impl SendableKeymap {
    pub fn from_text(text: String) -> Option<Self> {
        let format = xkb::KEYMAP_FORMAT_TEXT_V1;
        xkb::Keymap::new_from_string(&xkb_context(), text, format, xkb::COMPILE_NO_FLAGS).map(Self)
    }

    pub fn from_x11(connection: &XCBConnection, device: i32) -> Option<Self> {
        let keymap =
            xkb::x11::keymap_new_from_device(&xkb_context(), connection, device, xkb::COMPILE_NO_FLAGS);
        // A null keymap is how xkbcommon's wrapper passes a failure on.
        (!keymap.get_raw_ptr().is_null()).then_some(Self(keymap))
    }

    pub fn into_inner(self) -> xkb::Keymap {
        self.0
    }
}

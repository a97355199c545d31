//! Which display server there is, and the native handles behind winit's.

use std::error::Error;
use std::ffi::c_void;
use std::path::PathBuf;
use std::ptr::NonNull;
use std::rc::Rc;

use winit::event_loop::OwnedDisplayHandle;
use winit::raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use winit::window::Window;

use super::render::DisplayDevice;
use super::wayland::{self, Wayland};
use super::x11::X11;

/// The way to the display server, for what winit does not offer. Clones share it.
#[derive(Clone)]
pub enum DisplayServer {
    X11(Rc<X11>),
    Wayland(Rc<Wayland>),
}

impl DisplayServer {
    pub fn connect(display: OwnedDisplayHandle) -> Result<Self, Box<dyn Error>> {
        Ok(match wayland_display(&display) {
            Some(_) => Self::Wayland(Rc::new(Wayland::new(display)?)),
            None => Self::X11(Rc::new(X11::connect()?)),
        })
    }
}

/// Asks the display server that winit is going to use which card it draws with.
pub fn device() -> Option<DisplayDevice> {
    let names_wayland = variable("WAYLAND_DISPLAY").or(variable("WAYLAND_SOCKET")).is_some();
    if names_wayland && !wayland_is_gone() {
        wayland::display_device()
    } else {
        X11::connect().ok()?.display_device()
    }
}

/// An empty variable counts as unset.
fn variable(name: &str) -> Option<PathBuf> {
    std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// Whether the environment names a display server.
pub fn is_set() -> bool {
    ["WAYLAND_DISPLAY", "WAYLAND_SOCKET", "DISPLAY"].into_iter().any(|name| variable(name).is_some())
}

/// Whether only X11 is left to try, as in a tmux session that has outlived its compositor.
pub fn wayland_is_gone() -> bool {
    let socket =
        variable("WAYLAND_DISPLAY").map(|name| variable("XDG_RUNTIME_DIR").unwrap_or_default().join(name));
    variable("DISPLAY").is_some()
        && variable("WAYLAND_SOCKET").is_none()
        && socket.is_some_and(|path| !path.exists())
}

pub fn wayland_display(display: &OwnedDisplayHandle) -> Option<NonNull<c_void>> {
    match display.display_handle().ok()?.as_raw() {
        RawDisplayHandle::Wayland(handle) => Some(handle.display),
        _ => None,
    }
}

pub fn x11_window(window: &Window) -> Option<u32> {
    match window.window_handle().ok()?.as_raw() {
        RawWindowHandle::Xlib(handle) => handle.window.try_into().ok(),
        _ => None,
    }
}

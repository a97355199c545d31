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
    if is_wayland() { wayland::display_device() } else { X11::connect().ok()?.display_device() }
}

/// Whether winit is going to use Wayland.
fn is_wayland() -> bool {
    variable("WAYLAND_DISPLAY").or(variable("WAYLAND_SOCKET")).is_some() && !wayland_is_gone()
}

/// What tells the display from any other. One that is reached through an inherited socket has no name.
pub fn name() -> Option<PathBuf> {
    if variable("WAYLAND_SOCKET").is_some() {
        None
    } else if is_wayland() {
        wayland_socket()
    } else {
        variable("DISPLAY")
    }
}

/// What the desktop's launcher has given this process, so that its window may take the focus.
pub fn activation_token() -> Option<String> {
    std::env::var(if is_wayland() { "XDG_ACTIVATION_TOKEN" } else { "DESKTOP_STARTUP_ID" }).ok()
}

fn wayland_socket() -> Option<PathBuf> {
    Some(variable("XDG_RUNTIME_DIR").unwrap_or_default().join(variable("WAYLAND_DISPLAY")?))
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
    variable("DISPLAY").is_some()
        && variable("WAYLAND_SOCKET").is_none()
        && wayland_socket().is_some_and(|path| !path.exists())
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

//! What winit cannot ask of a Wayland compositor.

mod device;
mod title;

use std::cell::RefCell;
use std::error::Error;

use smithay_client_toolkit::delegate_shm;
use smithay_client_toolkit::reexports::protocols::xdg::activation::v1::client::xdg_activation_v1::XdgActivationV1;
use smithay_client_toolkit::shm::{Shm, ShmHandler};
use wayland_client::backend::{Backend, ObjectId};
use wayland_client::globals::{GlobalListContents, registry_queue_init};
use wayland_client::protocol::wl_compositor::WlCompositor;
use wayland_client::protocol::wl_region::WlRegion;
use wayland_client::protocol::wl_registry::{self, WlRegistry};
use wayland_client::protocol::wl_subcompositor::WlSubcompositor;
use wayland_client::protocol::wl_subsurface::WlSubsurface;
use wayland_client::protocol::wl_surface::WlSurface;
use wayland_client::{Connection, Dispatch, EventQueue, Proxy, QueueHandle, delegate_noop};
use winit::event_loop::OwnedDisplayHandle;
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::Window;

use super::display::wayland_display;
pub use device::display_device;
pub use title::TitleSurface;

/// Objects of Keycap's own on winit's connection. It owns their event queue.
pub struct Wayland {
    connection: Connection,
    queue: RefCell<EventQueue<State>>,
    handle: QueueHandle<State>,
    state: RefCell<State>,
    compositor: WlCompositor,
    subcompositor: Option<WlSubcompositor>,
    activation: Option<XdgActivationV1>,
    /// This comes last, so that the connection outlives the objects on it.
    _display: OwnedDisplayHandle,
}

struct State {
    shm: Shm,
}

impl Wayland {
    pub fn new(display: OwnedDisplayHandle) -> Result<Self, Box<dyn Error>> {
        let pointer = wayland_display(&display).ok_or("the display is not Wayland's")?;
        // SAFETY: the pointer is the `wl_display` behind `display`, which this keeps until it is dropped.
        let backend = unsafe { Backend::from_foreign_display(pointer.as_ptr().cast()) };
        let connection = Connection::from_backend(backend);
        let (globals, queue) = registry_queue_init(&connection)?;
        let handle = queue.handle();
        Ok(Self {
            state: RefCell::new(State { shm: Shm::bind(&globals, &handle)? }),
            compositor: globals.bind(&handle, 3..=4, ())?,
            subcompositor: globals.bind(&handle, 1..=1, ()).ok(),
            activation: globals.bind(&handle, 1..=1, ()).ok(),
            queue: RefCell::new(queue),
            handle,
            connection,
            _display: display,
        })
    }

    /// Asks for the window to be raised. Returns whether the compositor takes such requests.
    pub fn activate(&self, window: &Window, token: String) -> bool {
        let (Some(activation), Some(surface)) = (&self.activation, self.surface_of(window)) else {
            return false;
        };
        activation.activate(token, &surface);
        true
    }

    /// The result must not outlive the window.
    fn surface_of(&self, window: &Window) -> Option<WlSurface> {
        let RawWindowHandle::Wayland(handle) = window.window_handle().ok()?.as_raw() else { return None };
        // SAFETY: the pointer is the window's `wl_surface`, and callers use the proxy only while they borrow
        // the window.
        let id =
            unsafe { ObjectId::from_ptr(WlSurface::interface(), handle.surface.as_ptr().cast()) }.ok()?;
        WlSurface::from_id(&self.connection, id).ok()
    }

    /// Takes the events that winit's reading of the socket has queued, such as the release of a buffer.
    fn dispatch(&self) {
        // If the connection is broken, winit's loop ends with that error.
        let _ = self.queue.borrow_mut().dispatch_pending(&mut self.state.borrow_mut());
    }
}

impl ShmHandler for State {
    fn shm_state(&mut self) -> &mut Shm {
        &mut self.shm
    }
}

impl Dispatch<WlRegistry, GlobalListContents> for State {
    fn event(
        _: &mut Self,
        _: &WlRegistry,
        _: wl_registry::Event,
        _: &GlobalListContents,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
    }
}

delegate_shm!(State);
delegate_noop!(State: WlCompositor);
delegate_noop!(State: WlRegion);
delegate_noop!(State: WlSubcompositor);
delegate_noop!(State: WlSubsurface);
delegate_noop!(State: XdgActivationV1);
delegate_noop!(State: ignore WlSurface);

//! The window front end: winit's events and keysyms in, frames out through `render`.

mod appearance;
mod client;
mod clipboard;
mod display;
mod error;
mod farewell;
mod keyboard;
mod mouse;
mod panic;
mod pipeline;
mod presenter;
mod render;
mod scheme;
mod startup;
mod surface;

use std::sync::{Arc, OnceLock};
use std::thread;

use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoop, EventLoopProxy};
use winit::platform::x11::EventLoopBuilderExtX11;
use winit::window::WindowId;

use crate::client::{Connection, Waker};
use crate::config::Scheme;
use crate::emulator::Size;
use appearance::Appearance;
use client::WindowClient;
pub use display::is_set as has_display;
pub use error::WindowError;
pub use render::{Offscreen, font_problem};
use startup::Startup;

/// What the command line says about the window.
pub struct WindowOptions {
    pub title: String,
    pub class: String,
    pub size: Size,
}

/// What other threads send to the event loop.
enum UserEvent {
    Wake,
    Pasted(String),
    Scheme(Scheme),
}

impl UserEvent {
    fn send(self, proxy: &EventLoopProxy<Self>) {
        // Sending fails only when the loop has ended, and then the event no longer matters.
        let _ = proxy.send_event(self);
    }
}

/// Opens a window and runs its event loop. It exists before the loop does, so that the child can start
/// first, and owns the slot through which wakers reach the loop once there is one.
#[derive(Default)]
pub struct WindowLauncher {
    proxy: Arc<OnceLock<EventLoopProxy<UserEvent>>>,
}

impl WindowLauncher {
    /// Wakes before the window opens are dropped, since the window starts by catching up.
    pub fn waker(&self) -> Waker {
        let proxy = self.proxy.clone();
        Arc::new(move || {
            if let Some(proxy) = proxy.get() {
                UserEvent::Wake.send(proxy);
            }
        })
    }

    /// Runs until the window is closed, or the session has no more for it.
    pub fn run(self, connection: &mut Connection, options: WindowOptions) -> Result<(), WindowError> {
        let settings = connection.settings().clone();
        let font_thread = thread::Builder::new()
            .name("font".into())
            .spawn(move || Appearance::new(&settings))
            .map_err(WindowError::SpawnThread)?;
        let event_loop = connect_to_display()?;
        let proxy = self.proxy.get_or_init(|| event_loop.create_proxy()).clone();
        let scheme_proxy = proxy.clone();
        let first_scheme = scheme::watch(move |scheme| UserEvent::Scheme(scheme).send(&scheme_proxy));

        let startup = Startup { options, font_thread, first_scheme, proxy };
        let mut handler = EventHandler { connection, startup: Some(startup), client: None, error: None };
        event_loop.run_app(&mut handler).map_err(WindowError::LostDisplay)?;
        match handler.error {
            Some(error) => Err(error),
            None => Ok(()),
        }
    }
}

fn connect_to_display() -> Result<EventLoop<UserEvent>, WindowError> {
    let mut builder = EventLoop::with_user_event();
    if display::wayland_is_gone() {
        log::warn!("the socket that WAYLAND_DISPLAY names is gone; trying X11");
        builder.with_x11();
    }
    builder.build().map_err(WindowError::OpenDisplay)
}

/// Receives winit's callbacks and passes them to the window. It owns the [`Startup`] until winit allows a
/// window to be made, and the [`WindowClient`] from then on.
struct EventHandler<'a> {
    connection: &'a mut Connection,
    startup: Option<Startup>,
    client: Option<WindowClient>,
    /// Why the window could not be opened. winit's callbacks cannot return an error.
    error: Option<WindowError>,
}

impl ApplicationHandler<UserEvent> for EventHandler<'_> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let Some(startup) = self.startup.take() else { return };
        match startup.open_window(self.connection, event_loop) {
            Ok(client) => self.client = Some(client),
            Err(error) => {
                self.error = Some(error);
                event_loop.exit();
            }
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, event: UserEvent) {
        if let Some(client) = &mut self.client {
            client.user_event(self.connection, event);
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        // The event may be for a translucent window that startup replaced with an opaque one.
        if let Some(client) = &mut self.client
            && client.window_id() == id
        {
            client.window_event(self.connection, event_loop, event);
        }
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        if let Some(client) = &mut self.client {
            client.device_event(&event);
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        if let Some(client) = &mut self.client {
            client.about_to_wait(self.connection, event_loop);
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.client = None;
    }
}

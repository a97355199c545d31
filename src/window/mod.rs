//! The window front end: winit's events and keysyms in, frames out through `render`.

mod accessibility;
mod appearance;
mod bus;
mod client;
mod clipboard;
mod desktop;
mod display;
mod error;
mod farewell;
mod geometry;
mod input_method;
mod keyboard;
mod mouse;
mod notifier;
mod opener;
mod panic;
mod pipeline;
mod presenter;
mod render;
mod scheme;
mod startup;
mod surface;
mod toplevel;
mod wayland;
mod windows;
mod x11;

use std::error::Error;
use std::ffi::OsString;
use std::sync::{Arc, mpsc};
use std::thread;

use serde::{Deserialize, Serialize};
use winit::event_loop::{EventLoop, EventLoopProxy};
use winit::platform::x11::EventLoopBuilderExtX11;
use winit::window::WindowId;

use crate::client::{Connection, Outcome, Waker};
use crate::config::Scheme;
use crate::emulator::Size;
pub use display::{activation_token, is_set as has_display, name as display_name};
pub use error::WindowError;
pub use opener::{GuestWindow, WindowOpener};
use render::{Adapters, Glyphs};
pub use render::{Offscreen, adapter_preferences, driver_variable, font_problems};
use startup::Startup;
use windows::Windows;

/// The pixels between an edge of the screen and the same edge of a window, as in X's geometries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Offset {
    /// From the left or the top.
    FromStart(i32),
    FromEnd(i32),
}

/// What the command line says about a window.
#[derive(Clone, Serialize, Deserialize)]
pub struct WindowOptions {
    pub title: String,
    pub class: String,
    /// The first part of `WM_CLASS` on X11, if it is not the class.
    pub instance: Option<String>,
    /// Where the window opens on X11, across and then down.
    pub position: Option<(Offset, Offset)>,
    /// With this, the desktop gives the window the focus and stops showing that it is starting.
    pub activation_token: Option<String>,
    size: Size,
    /// Whether the session was started for this window, and so is to end if the window cannot open.
    pub is_founder: bool,
}

impl WindowOptions {
    pub fn new(size: Size, is_founder: bool) -> Self {
        Self {
            title: "Keycap".into(),
            class: "keycap".into(),
            instance: None,
            position: None,
            activation_token: None,
            size,
            is_founder,
        }
    }

    /// Whether a command line could have given these options. winit panics at a NUL in a name.
    pub fn is_valid(&self) -> bool {
        let mut names =
            [&self.title, &self.class].into_iter().chain(&self.instance).chain(&self.activation_token);
        names.all(|name| !name.contains('\0')) && self.size.is_valid()
    }
}

/// Where further windows get their sessions. Both calls may block, and are made on threads of their own.
pub trait Sessions: Send + Sync {
    fn start(
        &self,
        directory: Option<OsString>,
        waker: Waker,
    ) -> Result<(Connection, WindowOptions), Box<dyn Error>>;

    /// Takes the outcome of a window whose closing does not decide how the process ends.
    fn report(&self, outcome: Outcome);
}

/// What other threads send to the event loop.
enum UserEvent {
    Wake,
    Delivered(WindowId, clipboard::Delivery),
    Scheme(Scheme),
    /// A screen reader is on and has this bus, or is off.
    Reader(Option<accessibility::ReaderBus>),
    Notified(WindowId, notifier::NotificationEvent),
    /// A session has been started for a further window.
    Started {
        asker: WindowId,
        connection: Box<Connection>,
        options: WindowOptions,
        sessions: Arc<dyn Sessions>,
    },
    NotStarted {
        asker: WindowId,
        problem: String,
    },
    /// Another launch wants a window. It gets no answer from a loop that is ending.
    Reserve(mpsc::Sender<opener::Reservation>),
    Guest(Box<GuestWindow>),
    /// A reservation has been used, or given up.
    Released,
}

impl UserEvent {
    fn send(self, proxy: &EventLoopProxy<Self>) {
        // Sending fails only when the loop has ended, and then the event no longer matters.
        let _ = proxy.send_event(self);
    }
}

/// Opens the first window and runs the event loop. It exists before the loop does, so that the child can
/// start first, and owns the slot through which other threads reach the loop once there is one.
#[derive(Default)]
pub struct WindowLauncher {
    opener: WindowOpener,
}

impl WindowLauncher {
    pub fn opener(&self) -> WindowOpener {
        self.opener.clone()
    }

    /// Runs until every window has closed, and returns the outcome of the first.
    pub fn run(
        self,
        connection: Connection,
        options: WindowOptions,
        sessions: Arc<dyn Sessions>,
    ) -> Result<Outcome, WindowError> {
        let (event_loop, startup) = match self.prepare(&connection) {
            Ok(prepared) => prepared,
            Err(error) => {
                windows::give_up(connection, &options);
                return Err(error);
            }
        };
        let mut windows = Windows::new(startup, connection, options, sessions, self.opener.waker());
        let ran = event_loop.run_app(&mut windows).map_err(WindowError::LostDisplay);
        let outcome = windows.finish();
        ran.and(outcome)
    }

    fn prepare(&self, connection: &Connection) -> Result<(EventLoop<UserEvent>, Startup), WindowError> {
        let adapters = Adapters::find(display::device);
        // SAFETY: the threads so far read sockets, and wait for signals, the server or this loop.
        // None calls a library that reads the environment, as fontconfig and the drivers will from here on.
        unsafe { adapters.hide_other_drivers() };
        let font = appearance::font_of(connection.settings(), 1.0);
        let font_thread = thread::Builder::new()
            .name("font".into())
            .spawn(move || Glyphs::new(&font))
            .map_err(WindowError::SpawnThread)?;
        let event_loop = connect_to_display()?;
        let proxy = self.opener.proxy.get_or_init(|| event_loop.create_proxy()).clone();
        let scheme_proxy = proxy.clone();
        let reader_proxy = proxy.clone();
        let first_scheme = desktop::watch(
            move |scheme| UserEvent::Scheme(scheme).send(&scheme_proxy),
            move |bus| UserEvent::Reader(bus).send(&reader_proxy),
        );
        let adapters = adapters.on_display(event_loop.owned_display_handle());
        Ok((event_loop, Startup { font_thread, first_scheme, adapters, proxy }))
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

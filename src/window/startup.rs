//! Making a window. The first one, its font and its graphics device are made side by side.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Receiver;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use winit::event_loop::{ActiveEventLoop, EventLoopProxy, OwnedDisplayHandle};
use winit::platform::startup_notify::{EventLoopExtStartupNotify, WindowAttributesExtStartupNotify};
use winit::platform::x11::{ActiveEventLoopExtX11, WindowAttributesExtX11};
use winit::window::{CursorIcon, Icon, ImePurpose, Window};

use super::appearance::Appearance;
use super::clipboard::Clipboard;
use super::display::x11_window;
use super::error::WindowError;
use super::keyboard::Keyboard;
use super::panic::{CaughtPanic, catch_panic};
use super::presenter::Presenter;
use super::render::{Glyphs, Gpu};
use super::surface::{self, Renderers, WindowSurface};
use super::{UserEvent, WindowOptions, geometry};
use crate::client::Connection;
use crate::config::Scheme;
use crate::protocol::Input;

/// How long startup may wait to hear whether the desktop is light or dark. A running portal needs far less.
const SCHEME_TIMEOUT: Duration = Duration::from_millis(200);

const OPAQUE_NOTICE: &str = "no driver here can draw a translucent window; install libegl1 for that";

/// The work that is under way before winit allows a window to be made. It owns the thread that loads the
/// font, and the channel on which the desktop's colour scheme first arrives.
pub struct Startup {
    /// The thread also returns a notice if the configured font cannot be used.
    pub font_thread: JoinHandle<(Glyphs, Option<String>)>,
    pub first_scheme: Receiver<Scheme>,
    pub proxy: EventLoopProxy<UserEvent>,
}

/// What all the windows of a process have in common.
pub struct Shared {
    renderers: Renderers,
    glyphs: Rc<RefCell<Glyphs>>,
    pub keyboard: Rc<RefCell<Keyboard>>,
    /// There is one, so that what has been copied outlasts its window.
    pub clipboard: Rc<Clipboard>,
    /// The scheme that the desktop prefers, once it has said.
    pub scheme: Option<Scheme>,
}

impl Startup {
    pub fn open_first_window(
        self,
        event_loop: &ActiveEventLoop,
        connection: &mut Connection,
        options: &WindowOptions,
    ) -> Result<(Shared, Presenter), WindowError> {
        let Self { font_thread, first_scheme, proxy } = self;
        let began = Instant::now();
        log::debug!("the display is {}", if event_loop.is_x11() { "X11" } else { "Wayland" });
        let display = event_loop.owned_display_handle();
        let gpu_thread = spawn_gpu_thread(display.clone())?;

        let (glyphs, notice) =
            font_thread.join().map_err(|payload| WindowError::FontPanic(CaughtPanic::new(payload)))?;
        let deliver = move |window, delivery| UserEvent::Delivered(window, delivery).send(&proxy);
        let mut shared = Shared {
            renderers: Renderers::default(),
            glyphs: Rc::new(RefCell::new(glyphs)),
            clipboard: Rc::new(Clipboard::new(display.clone(), deliver).map_err(WindowError::SpawnThread)?),
            keyboard: Rc::new(RefCell::new(Keyboard::new(display)?)),
            scheme: None,
        };
        let devices =
            || gpu_thread.join().map_err(|payload| WindowError::DriverPanic(CaughtPanic::new(payload)));
        let presenter = shared.open_window_on(event_loop, connection, options, devices)?;
        if let Some(notice) = notice {
            report(notice, connection);
        }
        shared.scheme = first_scheme.recv_timeout(SCHEME_TIMEOUT.saturating_sub(began.elapsed())).ok();
        if shared.scheme.is_none() {
            log::debug!("starting without the desktop's colour scheme");
        }
        Ok((shared, presenter))
    }
}

fn report(notice: String, connection: &mut Connection) {
    crate::diagnostics::warn(&notice);
    connection.notify(notice);
}

impl Shared {
    /// Opens a further window. A driver that panics costs only that one.
    pub fn open_window(
        &self,
        event_loop: &ActiveEventLoop,
        connection: &mut Connection,
        options: &WindowOptions,
    ) -> Result<Presenter, WindowError> {
        let devices = || Ok(surface::devices(event_loop.owned_display_handle()));
        catch_panic(|| self.open_window_on(event_loop, connection, options, devices))
            .map_err(WindowError::DriverPanic)?
    }

    /// `devices` is called once the window is on the screen.
    fn open_window_on<Devices: Iterator<Item = Gpu>>(
        &self,
        event_loop: &ActiveEventLoop,
        connection: &mut Connection,
        options: &WindowOptions,
        devices: impl FnOnce() -> Result<Devices, WindowError>,
    ) -> Result<Presenter, WindowError> {
        let display = event_loop.owned_display_handle();
        let mut appearance = Appearance::new(connection.settings(), self.glyphs.clone());
        let mut window = self.show_window(event_loop, connection, options, &mut appearance)?;
        let mut surface =
            WindowSurface::new(&window, appearance.is_translucent(), &self.renderers, devices()?);
        if surface.is_err() && appearance.is_translucent() {
            log::warn!("no adapter can draw a translucent window; trying an opaque one");
            appearance.make_opaque();
            window = self.show_window(event_loop, connection, options, &mut appearance)?;
            surface = WindowSurface::new(&window, false, &self.renderers, surface::devices(display.clone()));
            if surface.is_ok() {
                report(OPAQUE_NOTICE.into(), connection);
            }
        }
        Ok(Presenter::new(window, display, self.renderers.clone(), surface?, appearance))
    }

    /// A new session's child starts with the geometry that this sends, while the device is still opening.
    fn show_window(
        &self,
        event_loop: &ActiveEventLoop,
        connection: &mut Connection,
        options: &WindowOptions,
        appearance: &mut Appearance,
    ) -> Result<Arc<Window>, WindowError> {
        let window = create_window(event_loop, options, appearance)?;
        if let Some(id) = x11_window(&window) {
            connection.input(Input::WindowId(id));
        }
        connection.resize(geometry::of(&window, appearance, &appearance.metrics_for(window.inner_size())));
        self.keyboard.borrow().listen_to(&window)?;
        window.set_visible(true);
        Ok(Arc::new(window))
    }
}

/// The thread opens the first device, which is slow. The others are opened only if that one will not do.
fn spawn_gpu_thread(
    display: OwnedDisplayHandle,
) -> Result<JoinHandle<impl Iterator<Item = Gpu>>, WindowError> {
    let open_first = move || {
        let mut devices = surface::devices(display);
        let first = devices.next();
        first.into_iter().chain(devices)
    };
    thread::Builder::new().name("gpu".into()).spawn(open_first).map_err(WindowError::SpawnThread)
}

fn create_window(
    event_loop: &ActiveEventLoop,
    options: &WindowOptions,
    appearance: &mut Appearance,
) -> Result<Window, WindowError> {
    let guessed_scale = guess_scale(event_loop);
    appearance.set_scale(guessed_scale);
    let mut attributes = Window::default_attributes()
        .with_title(&options.title)
        // X11's name is also Wayland's app id.
        .with_name(&options.class, &options.class)
        .with_cursor(CursorIcon::Text)
        // Wayland takes the icon from the desktop entry instead.
        .with_window_icon(if event_loop.is_x11() { icon() } else { None })
        .with_transparent(appearance.is_translucent())
        .with_inner_size(appearance.window_size_for(options.size))
        // The window is hidden until the keyboard listens, so that no early key is missed.
        .with_visible(false);
    // A launcher's token is good for one window.
    static HAS_USED_TOKEN: AtomicBool = AtomicBool::new(false);
    let has_used_token = HAS_USED_TOKEN.swap(true, Ordering::Relaxed);
    if let Some(token) = event_loop.read_token_from_env().filter(|_| !has_used_token) {
        attributes = attributes.with_activation_token(token);
    }
    let window = event_loop.create_window(attributes).map_err(WindowError::CreateWindow)?;
    let scale = window.scale_factor();
    log::debug!("the window opens at scale {scale}");
    if scale != guessed_scale {
        appearance.set_scale(scale);
        let _ = window.request_inner_size(appearance.window_size_for(options.size));
    }
    window.set_ime_allowed(true);
    window.set_ime_purpose(ImePurpose::Terminal);
    Ok(window)
}

/// On X11 the scale can be guessed, which spares the child a wrong size. On Wayland it comes later.
fn guess_scale(event_loop: &ActiveEventLoop) -> f64 {
    if !event_loop.is_x11() {
        return 1.0;
    }
    let monitor = event_loop.primary_monitor().or(event_loop.available_monitors().next());
    monitor.map_or(1.0, |monitor| monitor.scale_factor())
}

fn icon() -> Option<Icon> {
    let image = image::load_from_memory(include_bytes!("../../assets/desktop/keycap.png")).ok()?.into_rgba8();
    Icon::from_rgba(image.to_vec(), image.width(), image.height()).ok()
}

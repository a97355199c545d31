//! Making a window. The first one, its font and its graphics device are made side by side.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::mpsc::Receiver;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use winit::event_loop::{ActiveEventLoop, EventLoopProxy};
use winit::platform::startup_notify::WindowAttributesExtStartupNotify;
use winit::platform::x11::{ActiveEventLoopExtX11, WindowAttributesExtX11};
use winit::window::{ActivationToken, CursorIcon, Fullscreen, Icon, ImePurpose, Window};

use super::accessibility::ReaderBus;
use super::appearance::{self, Appearance};
use super::clipboard::Clipboard;
use super::display::{DisplayServer, x11_window};
use super::error::WindowError;
use super::keyboard::Keyboard;
use super::notifier::Notifier;
use super::panic::{CaughtPanic, catch_panic};
use super::presenter::Presenter;
use super::render::{Adapters, Failures, Glyphs, Gpu};
use super::surface::{self, Renderers, WindowSurface};
use super::toplevel::{self, Toplevel};
use super::{UserEvent, WindowOptions, geometry};
use crate::client::Connection;
use crate::config::{Scheme, WindowState};
use crate::protocol::{ClientSettings, Input};

/// How long startup may wait to hear whether the desktop is light or dark. A running portal needs far less.
const SCHEME_TIMEOUT: Duration = Duration::from_millis(200);

const OPAQUE_NOTICE: &str = "no driver here can draw a translucent window; install libegl1 for that";
const NO_BLENDING_NOTICE: &str = "this driver cannot draw a translucent window; try WGPU_BACKEND=gl";

/// The work that is under way before winit allows a window to be made. It owns the thread that loads the
/// font, and the channel on which the desktop's colour scheme first arrives.
pub struct Startup {
    /// The thread also returns a notice if the configured font cannot be used.
    pub font_thread: JoinHandle<(Glyphs, Option<String>)>,
    pub first_scheme: Receiver<Scheme>,
    pub adapters: Adapters,
    pub proxy: EventLoopProxy<UserEvent>,
}

/// What all the windows of a process have in common.
pub struct Shared {
    server: DisplayServer,
    adapters: Adapters,
    renderers: Renderers,
    glyphs: Rc<RefCell<Glyphs>>,
    pub keyboard: Rc<RefCell<Keyboard>>,
    /// There is one, so that what has been copied outlasts its window.
    pub clipboard: Rc<Clipboard>,
    pub notifier: Rc<Notifier>,
    /// The scheme that the desktop prefers, once it has said.
    pub scheme: Option<Scheme>,
    /// The bus of a screen reader, while one is on.
    pub reader: Option<Rc<ReaderBus>>,
}

/// A window that is ready for its first frame.
pub struct OpenWindow {
    pub toplevel: Toplevel,
    pub presenter: Presenter,
}

impl Startup {
    pub fn open_first_window(
        self,
        event_loop: &ActiveEventLoop,
        connection: &mut Connection,
        options: &WindowOptions,
    ) -> Result<(Shared, OpenWindow), WindowError> {
        let Self { font_thread, first_scheme, adapters, proxy } = self;
        let began = Instant::now();
        log::debug!("the display is {}", if event_loop.is_x11() { "X11" } else { "Wayland" });
        let display = event_loop.owned_display_handle();
        let gpu_thread = spawn_gpu_thread(adapters.clone())?;
        let server = DisplayServer::connect(display.clone())
            .map_err(|error| WindowError::SecondConnection(error.to_string()))?;

        let (glyphs, notice) =
            font_thread.join().map_err(|payload| WindowError::FontPanic(CaughtPanic::new(payload)))?;
        let notifier_proxy = proxy.clone();
        let notified = move |window, event| UserEvent::Notified(window, event).send(&notifier_proxy);
        let deliver = move |window, delivery| UserEvent::Delivered(window, delivery).send(&proxy);
        let mut shared = Shared {
            server,
            adapters,
            notifier: Rc::new(Notifier::new(notified)),
            renderers: Renderers::default(),
            glyphs: Rc::new(RefCell::new(glyphs)),
            clipboard: Rc::new(Clipboard::new(display.clone(), deliver).map_err(WindowError::SpawnThread)?),
            keyboard: Rc::new(RefCell::new(Keyboard::new(display)?)),
            scheme: None,
            reader: None,
        };
        shared.scheme = first_scheme.recv_timeout(SCHEME_TIMEOUT.saturating_sub(began.elapsed())).ok();
        if shared.scheme.is_none() {
            log::debug!("starting without the desktop's colour scheme");
        }
        let devices =
            || gpu_thread.join().map_err(|payload| WindowError::DriverPanic(CaughtPanic::new(payload)));
        let window = shared.open_window_on(event_loop, connection, options, devices)?;
        if let Some(notice) = notice {
            report(notice, connection);
        }
        Ok((shared, window))
    }
}

fn report(notice: String, connection: &mut Connection) {
    crate::diagnostics::warn(&notice);
    connection.notify(notice);
}

impl Shared {
    /// Loads the font of another launch, and tells its session if that font is new here and cannot be used.
    pub fn load_font(&self, event_loop: &ActiveEventLoop, connection: &mut Connection) {
        let font = appearance::font_of(connection.settings(), guess_scale(event_loop));
        match catch_panic(|| self.glyphs.borrow_mut().select(&font)) {
            Ok(Some(notice)) => connection.notify(notice),
            Ok(None) => {}
            Err(_) => log::warn!("loading a font has panicked"),
        }
    }

    /// Opens a further window. A driver that panics costs only that one.
    pub fn open_window(
        &self,
        event_loop: &ActiveEventLoop,
        connection: &mut Connection,
        options: &WindowOptions,
    ) -> Result<OpenWindow, WindowError> {
        let devices = || Ok(surface::devices(&self.adapters));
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
    ) -> Result<OpenWindow, WindowError> {
        let mut appearance = Appearance::new(connection.settings(), self.glyphs.clone());
        let mut toplevel = self.show_window(event_loop, connection, options, &mut appearance)?;
        let is_translucent = appearance.is_translucent();
        // The child keeps the id that it starts with, so it waits while the window may yet be replaced.
        let may_change_id = is_translucent && event_loop.is_x11();
        if !may_change_id {
            self.announce(&toplevel.window, connection, &appearance);
        }
        let failures = Failures::default();
        let surface = match WindowSurface::new(
            &toplevel.window,
            is_translucent,
            &self.renderers,
            &failures,
            devices()?,
        ) {
            Ok(surface) => surface,
            // An X11 window's depth is fixed, so this takes another window.
            Err(_) if is_translucent => {
                log::warn!("no adapter can draw a translucent window; trying an opaque one");
                appearance.make_opaque();
                toplevel = self.show_window(event_loop, connection, options, &mut appearance)?;
                let devices = surface::devices(&self.adapters);
                let surface =
                    WindowSurface::new(&toplevel.window, false, &self.renderers, &failures, devices)?;
                report(OPAQUE_NOTICE.into(), connection);
                surface
            }
            Err(error) => return Err(error.into()),
        };
        if may_change_id || is_translucent != appearance.is_translucent() {
            self.announce(&toplevel.window, connection, &appearance);
        }
        if appearance.is_translucent() && !surface.blends() {
            report(NO_BLENDING_NOTICE.into(), connection);
        }
        if let Some(notice) = self.adapters.notice_about(&surface.adapter()) {
            report(notice, connection);
        }
        let window = toplevel.window.clone();
        let presenter =
            Presenter::new(window, self.adapters.clone(), self.renderers.clone(), surface, appearance);
        Ok(OpenWindow { toplevel, presenter })
    }

    fn show_window(
        &self,
        event_loop: &ActiveEventLoop,
        connection: &Connection,
        options: &WindowOptions,
        appearance: &mut Appearance,
    ) -> Result<Toplevel, WindowError> {
        let settings = connection.settings();
        let window = create_window(event_loop, options, settings, appearance)?;
        self.keyboard.borrow().listen_to(&window)?;
        let mut toplevel = Toplevel::new(window, self.server.clone(), options, settings.decorations);
        toplevel.update_size_hints(appearance);
        toplevel.show(options, settings.window_state);
        Ok(toplevel)
    }

    /// A new session's child starts with the geometry that this sends, even if the device is still opening.
    fn announce(&self, window: &Window, connection: &mut Connection, appearance: &Appearance) {
        // A child may ask for the colours as soon as it starts.
        if let Some(scheme) = self.scheme {
            connection.input(Input::Scheme(scheme));
        }
        if let Some(id) = x11_window(window) {
            connection.input(Input::WindowId(id));
        }
        connection.resize(geometry::of(window, appearance, &appearance.metrics_for(window.inner_size())));
    }
}

/// The thread opens the first device, which is slow. The others are opened only if that one will not do.
fn spawn_gpu_thread(adapters: Adapters) -> Result<JoinHandle<impl Iterator<Item = Gpu>>, WindowError> {
    let open_first = move || {
        let mut devices = surface::devices(&adapters);
        let first = devices.next();
        first.into_iter().chain(devices)
    };
    thread::Builder::new().name("gpu".into()).spawn(open_first).map_err(WindowError::SpawnThread)
}

fn create_window(
    event_loop: &ActiveEventLoop,
    options: &WindowOptions,
    settings: &ClientSettings,
    appearance: &mut Appearance,
) -> Result<Window, WindowError> {
    let guessed_scale = guess_scale(event_loop);
    appearance.set_scale(guessed_scale);
    let mut attributes = Window::default_attributes()
        .with_title(&options.title)
        // X11's name is also Wayland's app id.
        .with_name(&options.class, options.instance.as_ref().unwrap_or(&options.class))
        .with_decorations(settings.decorations)
        .with_theme(Some(toplevel::theme_of(toplevel::FIRST_SCHEME)))
        .with_cursor(CursorIcon::Text)
        // Wayland takes the icon from the desktop entry instead.
        .with_window_icon(if event_loop.is_x11() { icon() } else { None })
        .with_transparent(appearance.is_translucent())
        .with_inner_size(appearance.window_size_for(options.size))
        // The window is hidden until the keyboard listens, so that no early key is missed.
        .with_visible(false);
    if !event_loop.is_x11() {
        attributes = match settings.window_state {
            WindowState::Normal => attributes,
            WindowState::Maximized => attributes.with_maximized(true),
            WindowState::Fullscreen => attributes.with_fullscreen(Some(Fullscreen::Borderless(None))),
        };
    }
    if let Some(token) = &options.activation_token {
        attributes = attributes.with_activation_token(ActivationToken::from_raw(token.clone()));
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

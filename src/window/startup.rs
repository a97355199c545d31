//! Making the window, its font and its graphics device, side by side.

use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use winit::event_loop::{ActiveEventLoop, EventLoopProxy, OwnedDisplayHandle};
use winit::platform::startup_notify::{EventLoopExtStartupNotify, WindowAttributesExtStartupNotify};
use winit::platform::x11::{ActiveEventLoopExtX11, WindowAttributesExtX11};
use winit::window::{CursorIcon, Icon, ImePurpose, Window};

use super::appearance::Appearance;
use super::client::WindowClient;
use super::clipboard::Clipboard;
use super::error::WindowError;
use super::keyboard::Keyboard;
use super::panic::CaughtPanic;
use super::presenter::Presenter;
use super::render::Gpu;
use super::surface::{self, WindowSurface};
use super::{UserEvent, WindowOptions};
use crate::client::Connection;
use crate::config::Scheme;
use crate::protocol::Input;

/// How long startup may wait to hear whether the desktop is light or dark. A running portal needs far less.
const SCHEME_TIMEOUT: Duration = Duration::from_millis(200);

const OPAQUE_NOTICE: &str = "no driver here can draw a translucent window; install libegl1 for that";

/// The work that is under way before winit allows a window to be made. It owns the thread that loads the
/// font, and the channel on which the desktop's colour scheme first arrives.
pub struct Startup {
    pub options: WindowOptions,
    /// The thread also returns a notice if the configured font cannot be used.
    pub font_thread: JoinHandle<(Appearance, Option<String>)>,
    pub first_scheme: Receiver<Scheme>,
    pub proxy: EventLoopProxy<UserEvent>,
}

/// A window that is on the screen, and the keyboard that listens to it.
struct VisibleWindow {
    window: Arc<Window>,
    keyboard: Keyboard,
}

impl Startup {
    pub fn open_window(
        self,
        connection: &mut Connection,
        event_loop: &ActiveEventLoop,
    ) -> Result<WindowClient, WindowError> {
        let Self { options, font_thread, first_scheme, proxy } = self;
        let began = Instant::now();
        log::debug!("the display is {}", if event_loop.is_x11() { "X11" } else { "Wayland" });
        let display = event_loop.owned_display_handle();
        let gpu_thread = spawn_gpu_thread(display.clone())?;

        let (mut appearance, mut notice) =
            font_thread.join().map_err(|payload| WindowError::FontPanic(CaughtPanic::new(payload)))?;
        let clipboard = Clipboard::new(display.clone(), move |text| UserEvent::Pasted(text).send(&proxy))
            .map_err(WindowError::SpawnThread)?;
        let mut visible = show_window(event_loop, &options, &mut appearance)?;
        let devices =
            gpu_thread.join().map_err(|payload| WindowError::DriverPanic(CaughtPanic::new(payload)))?;
        let mut surface = WindowSurface::new(&visible.window, appearance.is_translucent(), devices);
        if surface.is_err() && appearance.is_translucent() {
            log::warn!("no adapter can draw a translucent window; trying an opaque one");
            appearance.make_opaque();
            visible = show_window(event_loop, &options, &mut appearance)?;
            surface = WindowSurface::new(&visible.window, false, surface::devices(display.clone()));
            if notice.is_none() {
                notice = Some(OPAQUE_NOTICE.into());
            }
        }
        let presenter = Presenter::new(visible.window, display, surface?, appearance);
        if let Some(notice) = notice {
            crate::diagnostics::warn(&notice);
            connection.notify(notice);
        }
        match first_scheme.recv_timeout(SCHEME_TIMEOUT.saturating_sub(began.elapsed())) {
            Ok(scheme) => connection.input(Input::Scheme(scheme)),
            Err(_) => log::debug!("starting without the desktop's colour scheme"),
        }
        Ok(WindowClient::new(connection, presenter, visible.keyboard, clipboard, options))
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

fn show_window(
    event_loop: &ActiveEventLoop,
    options: &WindowOptions,
    appearance: &mut Appearance,
) -> Result<VisibleWindow, WindowError> {
    let window = Arc::new(create_window(event_loop, options, appearance)?);
    let keyboard = Keyboard::new(&window, event_loop.owned_display_handle())?;
    window.set_visible(true);
    Ok(VisibleWindow { window, keyboard })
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
    if let Some(token) = event_loop.read_token_from_env() {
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

//! Making the window, its font and its graphics device, side by side.

use std::error::Error;
use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use winit::event_loop::{ActiveEventLoop, EventLoopProxy};
use winit::platform::startup_notify::{EventLoopExtStartupNotify, WindowAttributesExtStartupNotify};
use winit::platform::x11::{ActiveEventLoopExtX11, WindowAttributesExtX11};
use winit::window::{CursorIcon, Icon, ImePurpose, Window};

use super::client::WindowClient;
use super::clipboard::Clipboard;
use super::keyboard::Keyboard;
use super::picture::Picture;
use super::render::NO_ADAPTER;
use super::screen::{self, Screen};
use super::typesetting::Typesetting;
use super::{Message, Options, cause};
use crate::config::Scheme;
use crate::session::App;

/// How long opening may wait to hear whether the desktop is light or dark. A running portal needs far less.
const SCHEME_PATIENCE: Duration = Duration::from_millis(200);

pub struct Opening {
    pub options: Options,
    pub font: JoinHandle<(Typesetting, Option<String>)>,
    pub scheme: Receiver<Scheme>,
    pub proxy: EventLoopProxy<Message>,
}

impl Opening {
    pub fn finish(self, app: &mut App, event_loop: &ActiveEventLoop) -> Result<WindowClient, Box<dyn Error>> {
        let (Self { options, font, scheme, proxy }, began) = (self, Instant::now());
        let display = event_loop.owned_display_handle();
        let for_gpu = display.clone();
        let gpu = thread::Builder::new().name("gpu".into()).spawn(move || {
            let mut devices = screen::devices(for_gpu);
            devices.next().into_iter().chain(devices)
        })?;

        let (mut typesetting, mut notice) = font.join().map_err(|_| "cannot load a font")?;
        let clipboard =
            Clipboard::new(display.clone(), move |text| drop(proxy.send_event(Message::Pasted(text))))?;
        let (mut window, mut keyboard) = show_window(event_loop, &options, &mut typesetting)?;
        let mut screen =
            Screen::new(&window, typesetting.is_translucent(), gpu.join().map_err(|_| NO_ADAPTER)?);
        if screen.is_err() && typesetting.is_translucent() {
            typesetting.make_opaque();
            (window, keyboard) = show_window(event_loop, &options, &mut typesetting)?;
            screen = Screen::new(&window, false, screen::devices(display.clone()));
            notice.get_or_insert(
                "no driver here can draw a translucent window; install libegl1 for that".into(),
            );
        }
        let picture = Picture::new(window, display, screen?, typesetting);
        if let Some(notice) = notice {
            crate::diagnostics::warn(&notice);
            app.notify(&notice);
        }
        if let Ok(scheme) = scheme.recv_timeout(SCHEME_PATIENCE.saturating_sub(began.elapsed())) {
            app.set_scheme(scheme);
        }
        Ok(WindowClient::new(app, picture, keyboard, clipboard, options))
    }
}

fn show_window(
    event_loop: &ActiveEventLoop,
    options: &Options,
    typesetting: &mut Typesetting,
) -> Result<(Arc<Window>, Keyboard), Box<dyn Error>> {
    let window = Arc::new(create_window(event_loop, options, typesetting)?);
    let keyboard = Keyboard::new(&window, event_loop.owned_display_handle())
        .map_err(|error| format!("no keyboard: {error}"))?;
    window.set_visible(true);
    Ok((window, keyboard))
}

fn create_window(
    event_loop: &ActiveEventLoop,
    options: &Options,
    typesetting: &mut Typesetting,
) -> Result<Window, Box<dyn Error>> {
    // On X11 the scale can be guessed, which spares the child a wrong size. On Wayland it comes later.
    let monitor =
        event_loop.is_x11().then(|| event_loop.primary_monitor().or(event_loop.available_monitors().next()));
    let guess = monitor.flatten().map_or(1.0, |monitor| monitor.scale_factor());
    typesetting.set_scale(guess);
    // Hidden until the keyboard listens, so that no early key is missed. The name serves Wayland too.
    let mut attributes = Window::default_attributes()
        .with_title(&options.title)
        .with_name(&options.class, &options.class)
        .with_cursor(CursorIcon::Text)
        .with_window_icon(event_loop.is_x11().then(icon).flatten())
        .with_transparent(typesetting.is_translucent())
        .with_inner_size(typesetting.pixels_for(options.size))
        .with_visible(false);
    if let Some(token) = event_loop.read_token_from_env() {
        attributes = attributes.with_activation_token(token);
    }
    let window =
        event_loop.create_window(attributes).map_err(|error| format!("no window: {}", cause(&error)))?;
    if window.scale_factor() != guess {
        typesetting.set_scale(window.scale_factor());
        let _ = window.request_inner_size(typesetting.pixels_for(options.size));
    }
    window.set_ime_allowed(true);
    window.set_ime_purpose(ImePurpose::Terminal);
    Ok(window)
}

/// Wayland takes it from the desktop entry instead.
fn icon() -> Option<Icon> {
    let image = image::load_from_memory(include_bytes!("../../assets/desktop/keycap.png")).ok()?.into_rgba8();
    Icon::from_rgba(image.to_vec(), image.width(), image.height()).ok()
}

//! The window front end: winit's events and keysyms in, frames out through `render`.

mod clipboard;
mod display;
mod keyboard;
mod mouse;
mod picture;
mod render;
mod scheme;
mod screen;
mod session;

use std::error::Error;
use std::sync::{Arc, OnceLock};
use std::thread::{self, JoinHandle};

use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoop, EventLoopProxy};
use winit::platform::startup_notify::{EventLoopExtStartupNotify, WindowAttributesExtStartupNotify};
use winit::platform::x11::{ActiveEventLoopExtX11, EventLoopBuilderExtX11, WindowAttributesExtX11};
use winit::window::{CursorIcon, Icon, ImePurpose, Window, WindowId};

use crate::app::{App, Recorder, Waker};
use crate::config::Scheme;
use crate::emulator::Size;
use clipboard::Clipboard;
pub use display::is_set as has_display;
use keyboard::Keyboard;
use picture::{Picture, Typesetting};
pub use render::Offscreen;
use screen::Screen;
use session::Session;

pub struct Options {
    pub title: String,
    pub class: String,
    pub size: Size,
    pub recorder: Recorder,
}

enum Message {
    Wake,
    Pasted(String),
    Scheme(Scheme),
}

/// A window that is yet to open, so that the child can start first.
#[derive(Default)]
pub struct Pending(Arc<OnceLock<EventLoopProxy<Message>>>);

impl Pending {
    /// Wakes before the window opens are dropped, since it starts by catching up.
    pub fn waker(&self) -> Waker {
        let proxy = self.0.clone();
        Arc::new(move || drop(proxy.get().map(|proxy| proxy.send_event(Message::Wake))))
    }

    /// Runs until the window closes, and returns the child's exit status.
    pub fn run(self, mut app: App, options: Options) -> Result<u8, String> {
        let outcome = self.run_loop(&mut app, options);
        let status = app.close();
        outcome.map(|()| status).map_err(|error| error.to_string())
    }

    fn run_loop(self, app: &mut App, options: Options) -> Result<(), Box<dyn Error>> {
        let config = app.config().clone();
        let font = thread::Builder::new().name("font".into()).spawn(move || Typesetting::new(&config))?;
        let mut builder = EventLoop::with_user_event();
        if display::wayland_is_gone() {
            builder.with_x11();
        }
        let event_loop =
            builder.build().map_err(|error| format!("cannot open the display: {}", cause(&error)))?;
        let proxy = self.0.get_or_init(|| event_loop.create_proxy()).clone();
        let for_scheme = proxy.clone();
        scheme::follow(move |scheme| drop(for_scheme.send_event(Message::Scheme(scheme))));
        let mut handler =
            Handler { app, opening: Some(Opening { options, font, proxy }), session: None, failure: None };
        event_loop.run_app(&mut handler).map_err(|error| format!("lost the display: {}", cause(&error)))?;
        handler.failure.map_or(Ok(()), Err)
    }
}

/// winit starts its messages with a place in its own source.
fn cause(error: &dyn Error) -> String {
    let message = error.to_string();
    message
        .strip_prefix("os error at ")
        .and_then(|rest| rest.split_once(": "))
        .map_or(&*message, |(_, it)| it)
        .into()
}

struct Opening {
    options: Options,
    font: JoinHandle<(Typesetting, Option<String>)>,
    proxy: EventLoopProxy<Message>,
}

impl Opening {
    /// The font, the graphics device and the window are made side by side.
    fn finish(self, app: &mut App, event_loop: &ActiveEventLoop) -> Result<Session, Box<dyn Error>> {
        let Self { options, font, proxy } = self;
        let display = event_loop.owned_display_handle();
        let for_gpu = display.clone();
        let gpu = thread::Builder::new().name("gpu".into()).spawn(move || {
            let mut devices = screen::devices(for_gpu);
            devices.next().into_iter().chain(devices)
        })?;

        let (mut typesetting, notice) = font.join().map_err(|_| "cannot load a font")?;
        if let Some(notice) = notice {
            crate::app::warn(&notice);
            app.notify(&notice);
        }
        let window = Arc::new(create_window(event_loop, &options, &mut typesetting)?);
        let keyboard =
            Keyboard::new(&window, display.clone()).map_err(|error| format!("no keyboard: {error}"))?;
        let clipboard =
            Clipboard::new(display.clone(), move |text| drop(proxy.send_event(Message::Pasted(text))))?;
        window.set_visible(true);
        let screen =
            Screen::new(&window, typesetting.is_translucent(), gpu.join().map_err(|_| render::NO_ADAPTER)?)?;
        Ok(Session::new(
            app,
            Picture::new(window, display, screen, typesetting),
            keyboard,
            clipboard,
            options,
        ))
    }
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

struct Handler<'a> {
    app: &'a mut App,
    opening: Option<Opening>,
    session: Option<Session>,
    failure: Option<Box<dyn Error>>,
}

impl ApplicationHandler<Message> for Handler<'_> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        match self.opening.take().map(|opening| opening.finish(self.app, event_loop)) {
            Some(Ok(session)) => self.session = Some(session),
            Some(Err(failure)) => {
                self.failure = Some(failure);
                event_loop.exit();
            }
            None => {}
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, message: Message) {
        if let Some(session) = &mut self.session {
            session.message(self.app, message);
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if let Some(session) = &mut self.session {
            session.event(self.app, event_loop, event);
        }
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        if let Some(session) = &mut self.session {
            session.mouse.device_event(&event);
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        if let Some(session) = &mut self.session {
            session.settle(self.app, event_loop);
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.session = None;
    }
}

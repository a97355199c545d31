//! The window front end: winit's events and keysyms in, frames out through `render`.

mod client;
mod clipboard;
mod display;
mod keyboard;
mod mouse;
mod opening;
mod picture;
mod render;
mod scheme;
mod screen;
mod typesetting;

use std::error::Error;
use std::sync::{Arc, OnceLock};
use std::thread;

use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoop, EventLoopProxy};
use winit::platform::x11::EventLoopBuilderExtX11;
use winit::window::WindowId;

use crate::config::Scheme;
use crate::emulator::Size;
use crate::session::{App, Recorder, Waker};
use client::WindowClient;
pub use display::is_set as has_display;
use opening::Opening;
pub use render::Offscreen;
use typesetting::Typesetting;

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
        let scheme = scheme::follow(move |scheme| drop(for_scheme.send_event(Message::Scheme(scheme))));
        let mut handler = Handler {
            app,
            opening: Some(Opening { options, font, scheme, proxy }),
            client: None,
            failure: None,
        };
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

struct Handler<'a> {
    app: &'a mut App,
    opening: Option<Opening>,
    client: Option<WindowClient>,
    failure: Option<Box<dyn Error>>,
}

impl ApplicationHandler<Message> for Handler<'_> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        match self.opening.take().map(|opening| opening.finish(self.app, event_loop)) {
            Some(Ok(client)) => self.client = Some(client),
            Some(Err(failure)) => {
                self.failure = Some(failure);
                event_loop.exit();
            }
            None => {}
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, message: Message) {
        if let Some(client) = &mut self.client {
            client.message(self.app, message);
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        // Opening may have given up on an earlier window.
        if let Some(client) = self.client.as_mut().filter(|client| client.window_id() == id) {
            client.event(self.app, event_loop, event);
        }
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        if let Some(client) = &mut self.client {
            client.mouse.device_event(&event);
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        if let Some(client) = &mut self.client {
            client.settle(self.app, event_loop);
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.client = None;
    }
}

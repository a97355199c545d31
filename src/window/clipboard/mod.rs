//! The clipboard, the primary selection, and what is dropped on a Wayland window.
//!
//! The program at the other end of a transfer can take any time, or stop for good. So one thread runs all
//! transfers side by side, and never blocks on anything but the display server.

mod encoding;
mod error;
mod inbox;
mod uri_list;
mod wayland;
mod worker;
mod x11;

use std::os::fd::OwnedFd;
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::thread::JoinHandle;

use rustix::event::{EventfdFlags, eventfd};
use winit::dpi::LogicalPosition;
use winit::event_loop::OwnedDisplayHandle;
use winit::window::WindowId;

use super::display::wayland_display;
use crate::protocol::{ClipboardKind, Dropped};
use wayland::WaylandClipboard;
use worker::{ClipboardRequest, Worker};
use x11::X11Clipboard;

/// What another program has handed to a window.
#[derive(Debug, PartialEq)]
pub enum Delivery {
    Pasted(String),
    Dropped(Dropped, LogicalPosition<f64>),
    /// A paste or a drop has been given up. A paste still gets its empty text.
    TimedOut,
}

/// The windows' handle to both selections. It owns their thread, and the queue to it.
pub struct Clipboard {
    requests: Sender<ClipboardRequest>,
    /// An eventfd that tells the thread of a request.
    waker: Arc<OwnedFd>,
    thread: Option<JoinHandle<()>>,
}

impl Clipboard {
    /// `deliver` gets each drop, and one text for each call to [`Self::load`], in the order of that window's
    /// calls. The text is empty if there is none.
    pub fn new(
        display: OwnedDisplayHandle,
        deliver: impl Fn(WindowId, Delivery) + Send + 'static,
    ) -> std::io::Result<Self> {
        let waker = Arc::new(eventfd(0, EventfdFlags::CLOEXEC | EventfdFlags::NONBLOCK)?);
        let (requests, receiver) = mpsc::channel();
        let mut worker = Worker::new(receiver, waker.clone(), Box::new(deliver));
        if let Some(pointer) = wayland_display(&display) {
            // This has to be there before any window, to see the input that entitles it to a selection.
            let clipboard = WaylandClipboard::new(pointer, display).map_err(std::io::Error::other)?;
            worker.use_backend(Box::new(clipboard));
        } else {
            worker.connect_on_demand(|| Ok(Box::new(X11Clipboard::new()?)));
        }
        let thread = std::thread::Builder::new().name("clipboard".into()).spawn(move || worker.run())?;
        Ok(Self { requests, waker, thread: Some(thread) })
    }

    pub fn store(&self, kind: ClipboardKind, text: String) {
        self.send(ClipboardRequest::Store(kind, text));
    }

    pub fn load(&self, kind: ClipboardKind, window: WindowId) {
        self.send(ClipboardRequest::Load(kind, window));
    }

    fn send(&self, request: ClipboardRequest) {
        if self.requests.send(request).is_err() {
            log::warn!("the clipboard's thread has ended");
        }
        // This fails only if the counter is full, and then the thread wakes anyway.
        let _ = rustix::io::write(&*self.waker, &1u64.to_ne_bytes());
    }
}

impl Drop for Clipboard {
    /// What was copied ends with the process, so this waits a little for other programs to take it.
    fn drop(&mut self) {
        self.send(ClipboardRequest::Exit);
        if let Some(thread) = self.thread.take() {
            // A thread that has panicked has said so already.
            let _ = thread.join();
        }
    }
}

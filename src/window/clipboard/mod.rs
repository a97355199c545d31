//! The clipboard and the primary selection. They are reached from a thread of their own, since the
//! program that owns one can take any time to answer.

mod error;
mod x11;
mod x11_connection;
mod x11_owner;
mod x11_reader;

use std::sync::mpsc::{self, Receiver, Sender};

use winit::dpi::LogicalPosition;
use winit::event_loop::OwnedDisplayHandle;
use winit::window::WindowId;

use super::display::wayland_display;
use crate::protocol::{ClipboardKind, Dropped};
use error::ClipboardError;
use x11::X11Clipboard;

/// What another program has handed to a window.
pub enum Delivery {
    Pasted(String),
    Dropped(Dropped, LogicalPosition<f64>),
}

/// What a window asks of the clipboard's thread.
enum ClipboardRequest {
    Store(ClipboardKind, String),
    Load(ClipboardKind, WindowId),
}

/// The windows' handle to both selections. It owns the queue to their thread, which ends when it is dropped.
pub struct Clipboard {
    requests: Sender<ClipboardRequest>,
}

impl Clipboard {
    /// `deliver` gets the window and the text for each call to [`Self::load`]. The text is empty if there is
    /// none.
    pub fn new(
        display: OwnedDisplayHandle,
        deliver: impl Fn(WindowId, Delivery) + Send + 'static,
    ) -> std::io::Result<Self> {
        // Wayland's has to be there from the start, to see the input that entitles it to the selection.
        let backend = Backend::wayland(display);
        let (requests, receiver) = mpsc::channel();
        std::thread::Builder::new()
            .name("clipboard".into())
            .spawn(move || serve(receiver, backend, deliver))?;
        Ok(Self { requests })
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
    }
}

/// The clipboard's thread. Without a backend it connects to X11, and tries that again at each request.
fn serve(
    requests: Receiver<ClipboardRequest>,
    mut backend: Option<Backend>,
    deliver: impl Fn(WindowId, Delivery),
) {
    for request in requests {
        if backend.is_none() {
            match X11Clipboard::new() {
                Ok(clipboard) => backend = Some(Backend::X11(Box::new(clipboard))),
                Err(error) => log::warn!("cannot reach X11's selections: {error}"),
            }
        }
        match (request, &backend) {
            (ClipboardRequest::Store(kind, text), Some(backend)) => {
                if let Err(error) = backend.store(kind, text) {
                    log::warn!("cannot copy to the {kind:?} selection: {error}");
                }
            }
            (ClipboardRequest::Load(kind, window), Some(backend)) => match backend.load(kind) {
                Ok(text) => deliver(window, Delivery::Pasted(text)),
                Err(error) => {
                    log::warn!("cannot paste from the {kind:?} selection: {error}");
                    deliver(window, Delivery::Pasted(String::new()));
                }
            },
            (ClipboardRequest::Store(..), None) => {}
            (ClipboardRequest::Load(_, window), None) => deliver(window, Delivery::Pasted(String::new())),
        }
    }
}

/// The selections of one display server.
enum Backend {
    X11(Box<X11Clipboard>),
    /// The handle keeps the connection open for as long as the clipboard uses it.
    Wayland {
        clipboard: smithay_clipboard::Clipboard,
        _display: OwnedDisplayHandle,
    },
}

impl Backend {
    /// Returns `None` if `display` is not Wayland's.
    fn wayland(display: OwnedDisplayHandle) -> Option<Self> {
        let pointer = wayland_display(&display)?;
        // SAFETY: the pointer is winit's live display, and `Backend` holds it open past the clipboard.
        let clipboard = unsafe { smithay_clipboard::Clipboard::new(pointer.as_ptr()) };
        Some(Self::Wayland { clipboard, _display: display })
    }

    fn store(&self, kind: ClipboardKind, text: String) -> Result<(), ClipboardError> {
        match (self, kind) {
            (Self::X11(clipboard), _) => clipboard.store(kind, text)?,
            (Self::Wayland { clipboard, .. }, ClipboardKind::Clipboard) => clipboard.store(text),
            (Self::Wayland { clipboard, .. }, ClipboardKind::Primary) => clipboard.store_primary(text),
        }
        Ok(())
    }

    fn load(&self, kind: ClipboardKind) -> Result<String, ClipboardError> {
        match self {
            Self::X11(clipboard) => clipboard.load(kind),
            Self::Wayland { clipboard, .. } => {
                let loaded = match kind {
                    ClipboardKind::Clipboard => clipboard.load(),
                    ClipboardKind::Primary => clipboard.load_primary(),
                };
                loaded.map_err(ClipboardError::Wayland)
            }
        }
    }
}

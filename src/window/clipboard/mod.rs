//! The clipboard and the primary selection. They are reached from a thread of their own, since the
//! program that owns one can take any time to answer.

mod x11;
mod x11_owner;

use std::sync::mpsc::{self, Sender};

use winit::event_loop::OwnedDisplayHandle;

use super::display::wayland_display;
use crate::protocol::ClipboardKind;
use x11::X11Clipboard;

enum Job {
    Store(ClipboardKind, String),
    Load(ClipboardKind),
}

enum Backend {
    X11(Box<X11Clipboard>),
    /// The handle keeps the connection open for as long as the clipboard uses it.
    Wayland {
        clipboard: smithay_clipboard::Clipboard,
        _display: OwnedDisplayHandle,
    },
}

pub struct Clipboard(Sender<Job>);

impl Clipboard {
    /// `deliver` gets the text for each call to [`Self::load`], empty if there is none.
    pub fn new(
        display: OwnedDisplayHandle,
        deliver: impl Fn(String) + Send + 'static,
    ) -> std::io::Result<Self> {
        // Wayland's has to be there from the start, to see the input that entitles it to the selection.
        let mut backend = wayland_display(&display).map(|pointer| {
            // SAFETY: the pointer is winit's live display, and `Backend` holds it open past the clipboard.
            let clipboard = unsafe { smithay_clipboard::Clipboard::new(pointer.as_ptr()) };
            Backend::Wayland { clipboard, _display: display.clone() }
        });
        let (sender, jobs) = mpsc::channel();
        std::thread::Builder::new().name("clipboard".into()).spawn(move || {
            for job in jobs {
                backend = backend.or_else(|| X11Clipboard::new().map(Box::new).map(Backend::X11));
                match (job, &mut backend) {
                    (Job::Store(kind, text), Some(backend)) => backend.store(kind, text),
                    (Job::Store(..), None) => {}
                    (Job::Load(kind), backend) => {
                        deliver(backend.as_mut().and_then(|it| it.load(kind)).unwrap_or_default())
                    }
                }
            }
        })?;
        Ok(Self(sender))
    }

    pub fn store(&self, kind: ClipboardKind, text: String) {
        let _ = self.0.send(Job::Store(kind, text));
    }

    pub fn load(&self, kind: ClipboardKind) {
        let _ = self.0.send(Job::Load(kind));
    }
}

impl Backend {
    fn store(&mut self, kind: ClipboardKind, text: String) {
        match (self, kind) {
            (Self::X11(clipboard), _) => clipboard.store(kind, text),
            (Self::Wayland { clipboard, .. }, ClipboardKind::Clipboard) => clipboard.store(text),
            (Self::Wayland { clipboard, .. }, ClipboardKind::Primary) => clipboard.store_primary(text),
        }
    }

    fn load(&mut self, kind: ClipboardKind) -> Option<String> {
        match (self, kind) {
            (Self::X11(clipboard), _) => clipboard.load(kind),
            (Self::Wayland { clipboard, .. }, ClipboardKind::Clipboard) => clipboard.load().ok(),
            (Self::Wayland { clipboard, .. }, ClipboardKind::Primary) => clipboard.load_primary().ok(),
        }
    }
}

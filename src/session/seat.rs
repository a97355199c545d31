//! What belongs to one front end rather than to the app that it is attached to.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::blink::Blink;
use super::held_keys::HeldKeys;
use super::menu::Menu;
use super::pointer::Pointer;
use super::record::Recorder;
use super::sheet::Sheet;
use crate::config::Config;
use crate::emulator::{ClipboardQuery, Size};
use crate::keys::{Key, Pipeline, Trace};
use crate::protocol::{ClipboardKind, Request, Stroke};

/// How long typing waits for a paste whose text has not come.
const PASTE_PATIENCE: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Surface {
    /// Keycap draws every pixel.
    Window,
    /// Another terminal, which has its own colours and does its own blinking.
    Host,
}

pub struct Seat {
    pub(super) surface: Surface,
    /// How much of a frame can be seen, if not all.
    pub(super) viewport: Option<Size>,
    pub(super) focused: bool,
    pub(super) preedit: String,
    pub(super) pointer: Pointer,
    pub(super) blink: Blink,
    pub(super) font_size: f32,
    pub(super) pipeline: Pipeline,
    pub(super) held: HeldKeys,
    /// What the host sent for keys that X has no name for, which is what the child gets.
    pub(super) host_bytes: FxHashMap<Key, Vec<u8>>,
    pub(super) recorder: Recorder,
    /// While keys are described instead of obeyed.
    pub(super) describing: Option<Trace>,
    pub(super) sheet: Option<Sheet>,
    pub(super) menu: Option<Menu>,
    /// Shown until the next key.
    pub(super) message: Option<String>,
    /// Until when typing is held back, so that it cannot overtake a paste.
    pub(super) awaiting_paste: Option<Instant>,
    /// When each text that is yet to come was asked for, and the output's query that it answers, if it is
    /// not to be pasted. They come in order.
    pub(super) pastes_due: VecDeque<(Instant, Option<ClipboardQuery>)>,
    requests: Vec<Request>,
}

impl Seat {
    pub fn new(surface: Surface, config: &Config, recorder: Recorder, now: Instant) -> Self {
        Self {
            surface,
            viewport: None,
            // A host reports only changes of focus, if that.
            focused: surface == Surface::Host,
            preedit: String::new(),
            pointer: Pointer::default(),
            blink: Blink::new(now),
            font_size: config.font.size,
            pipeline: Pipeline::new(config.key_setup()),
            held: HeldKeys::default(),
            host_bytes: FxHashMap::default(),
            recorder,
            describing: None,
            sheet: None,
            menu: None,
            message: None,
            awaiting_paste: None,
            pastes_due: VecDeque::new(),
            requests: Vec::new(),
        }
    }

    pub fn set_viewport(&mut self, size: Size) {
        self.viewport = Some(size);
    }

    pub fn pipeline(&self) -> &Pipeline {
        &self.pipeline
    }

    #[cfg(feature = "window")]
    pub fn has_use_for(&self, press: &crate::keys::Press) -> bool {
        self.pipeline.has_use_for(press)
    }

    /// Shows a message until the next key.
    pub fn say(&mut self, message: &str) {
        self.message = Some(message.into());
    }

    pub fn take_requests(&mut self) -> Vec<Request> {
        std::mem::take(&mut self.requests)
    }

    pub(super) fn request(&mut self, request: Request, now: Instant) {
        if matches!(request, Request::Paste(_)) {
            self.awaiting_paste = Some(now + PASTE_PATIENCE);
            self.pastes_due.push_back((now, None));
        }
        self.requests.push(request);
    }

    /// It is dropped while another text is due, so that output cannot pile them up.
    pub(super) fn ask_clipboard(&mut self, query: ClipboardQuery, now: Instant) {
        if self.pastes_due.is_empty() {
            let kind = if query.primary { ClipboardKind::Primary } else { ClipboardKind::Clipboard };
            self.request(Request::Paste(kind), now);
            self.pastes_due = [(now, Some(query))].into();
        }
    }

    pub(super) fn push(&mut self, Stroke { press, detail, host_bytes }: Stroke) {
        if press.key.custom_name().is_some() {
            self.host_bytes.insert(press.key, host_bytes);
        }
        self.held.note_press(press.key, detail);
        self.message = None;
        self.pipeline.push(press);
    }

    pub(super) fn zoom(&mut self, size: f32, now: Instant) {
        self.font_size = size.clamp(*Config::FONT_SIZES.start(), *Config::FONT_SIZES.end());
        self.request(Request::FontSize(self.font_size), now);
    }
}

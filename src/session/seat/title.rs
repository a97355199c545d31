//! The title that a client shows for the pane that has its keyboard.

use super::Seat;
use crate::protocol::{ClientKind, Request};
use crate::session::pane::Pane;

const MAX_CHARS: usize = 1024;

/// A seat's title.
pub struct Title {
    /// The user's own, for as long as no program has set one.
    default: Option<String>,
    /// What the client was last asked to show. An empty one stands for what it started with.
    shown: String,
}

impl Title {
    pub fn new(default: Option<String>) -> Self {
        Self { default, shown: String::new() }
    }
}

impl Seat {
    /// Whether the title names the program until one is set. A host keeps its own title instead.
    pub(in crate::session) fn titles_by_program(&self) -> bool {
        self.client_kind == ClientKind::Window && self.title.default.is_none()
    }

    /// A window's title has the progress too, since one tab alone has no bar.
    pub(in crate::session) fn follow_title(&mut self, pane: &Pane) {
        let text = if self.titles_by_program() { pane.label() } else { pane.title() };
        let progress = pane.progress().filter(|_| self.client_kind == ClientKind::Window);
        if progress.is_none() && text == self.title.shown {
            return;
        }
        let title = match progress {
            Some(progress) if text.is_empty() => {
                format!("[{progress}] {}", self.title.default.as_deref().unwrap_or(""))
            }
            Some(progress) => format!("[{progress}] {text}"),
            None => text.into(),
        };
        // A program's name and the user's title may hold anything.
        let title: String = title.chars().filter(|ch| !ch.is_control()).take(MAX_CHARS).collect();
        if self.title.shown != title {
            self.title.shown.clone_from(&title);
            self.request(Request::Title(title));
        }
    }
}

//! One window as a screen reader sees it: a frame, with the pane that has the keyboard and what lies over it.

use std::collections::VecDeque;
use std::rc::Rc;
use std::time::Instant;

use super::dialog::ShownDialog;
use super::keys::KeyForwarder;
use super::text::Text;
use super::tree::{Cells, Node, NodeId, Placement, Role, States};
use super::{ReaderBus, edits};
use crate::emulator::Size;
use crate::protocol::{Announcement, Dialog, Edit, Reading};
use crate::window::keyboard::RawPress;

const ACTIVE: (States, &str) = (States::ACTIVE, "active");
const FOCUSED: (States, &str) = (States::FOCUSED, "focused");
const SHOWING: (States, &str) = (States::SHOWING, "showing");

/// A message has no place of its own, so that reviewing the window does not come upon old ones.
const NO_CELLS: Cells = Cells { corner: (0, 0), size: Size { cols: 0, rows: 0 } };
/// A reader asks for a message's text only when it gets to its event.
const MAX_MESSAGES: usize = 8;

/// A terminal, in a panel that names its tab and its pane.
#[derive(Clone, Copy)]
struct ShownPane {
    panel: NodeId,
    terminal: NodeId,
}

/// A window's objects. It owns them, and they leave the tree with it.
pub struct AccessibleWindow {
    bus: Rc<ReaderBus>,
    frame: NodeId,
    pane: Option<ShownPane>,
    dialog: Option<ShownDialog>,
    messages: VecDeque<NodeId>,
    is_active: bool,
    /// The object that the reader has been told has the focus.
    focused: Option<NodeId>,
    keys: KeyForwarder,
}

impl AccessibleWindow {
    pub fn new(bus: Rc<ReaderBus>, title: &str, placement: Placement) -> Self {
        let frame =
            bus.add(NodeId::ROOT, Node { placement: Some(placement), ..Node::new(Role::Frame, title) });
        bus.tell_of_window(frame, "Create");
        Self {
            bus,
            frame,
            pane: None,
            dialog: None,
            messages: VecDeque::new(),
            is_active: false,
            focused: None,
            keys: KeyForwarder::new(),
        }
    }

    pub fn set_title(&self, title: &str) {
        self.bus.rename(self.frame, title);
    }

    pub fn set_placement(&self, placement: Placement) {
        self.bus.change(self.frame, |frame| frame.placement = Some(placement));
    }

    pub fn set_active(&mut self, is_active: bool) {
        if self.is_active == is_active {
            return;
        }
        self.is_active = is_active;
        self.keys.release_all(&self.bus);
        self.bus.set_state(self.frame, ACTIVE, is_active);
        self.bus.tell_of_window(self.frame, if is_active { "Activate" } else { "Deactivate" });
        self.follow_focus();
    }

    /// Returns whether the reader has taken the key. `may_tell` says whether no password is being typed.
    pub fn key_pressed(&mut self, press: RawPress, may_tell: impl FnOnce() -> bool) -> bool {
        self.keys.press(&self.bus, press, may_tell)
    }

    pub fn key_released(&mut self, keycode: u32) {
        self.keys.release(&self.bus, keycode);
    }

    /// Returns when it has to be called again.
    pub fn tick(&mut self, now: Instant) -> Option<Instant> {
        if self.keys.deadline().is_some_and(|deadline| deadline <= now) {
            self.keys.end_echo(&self.bus);
        }
        self.keys.deadline()
    }

    pub fn show(&mut self, reading: Reading) {
        let Reading { is_other_pane, place, corner, size, text, edits, dialog, announcements } = reading;
        let cells = Some(Cells { corner, size });
        let text = Text::new(text);
        // What the focus leaves is removed only after that, or a reader would look for the focus by itself.
        let mut left = Vec::new();
        match self.pane {
            Some(pane) if !is_other_pane => {
                self.bus.rename(pane.panel, &place);
                self.bus.change(pane.panel, |panel| panel.cells = cells);
                self.bus.change(pane.terminal, |terminal| terminal.cells = cells);
                // The focus has to be back first, or the output of a menu's action would go unheard.
                left.extend(self.show_dialog(dialog));
                self.show_text(pane.terminal, text, edits);
            }
            old => {
                left.extend(old.map(|old| old.panel));
                let panel = self.bus.add(self.frame, Node { cells, ..Node::new(Role::Panel, &place) });
                // A reader takes two objects with the same name and the same extents for one.
                let name = format!("Terminal {}", panel.number());
                let terminal = Node { cells, text: Some(text), ..Node::new(Role::Terminal, &name) };
                self.pane = Some(ShownPane { panel, terminal: self.bus.add(panel, terminal) });
                left.extend(self.show_dialog(dialog));
            }
        }
        for node in left {
            self.bus.remove(node);
        }
        self.keys.end_echo(&self.bus);
        for announcement in announcements {
            self.announce(announcement);
        }
    }

    fn show_text(&self, terminal: NodeId, text: Text, edits: Vec<Edit>) {
        let follows_return = self.keys.follows_return();
        let pieces: Vec<Edit> =
            edits.into_iter().flat_map(|edit| edits::pieces(edit, &text, follows_return)).collect();
        let caret = text.caret;
        let selections = text.selections.clone();
        let old = self.bus.change(terminal, |node| node.text.replace(text)).flatten().unwrap_or_default();
        for Edit { offset, removed, inserted } in pieces {
            self.bus.tell_of_text(terminal, "delete", offset, &removed);
            self.bus.tell_of_text(terminal, "insert", offset, &inserted);
        }
        if let Some(caret) = caret.filter(|_| caret != old.caret) {
            self.bus.tell_of_caret(terminal, caret);
        }
        if selections != old.selections {
            self.bus.tell_of_selection(terminal);
        }
    }

    /// Moves the focus, and returns the object that has gone.
    fn show_dialog(&mut self, dialog: Option<Dialog>) -> Option<NodeId> {
        let left = match (&mut self.dialog, dialog) {
            (Some(shown), Some(dialog)) if shown.can_become(&dialog) => shown.update(&self.bus, dialog),
            (_, dialog) => {
                let opened = dialog.map(|dialog| ShownDialog::open(&self.bus, self.frame, dialog));
                std::mem::replace(&mut self.dialog, opened).map(|closed| closed.node)
            }
        };
        self.follow_focus();
        left
    }

    fn follow_focus(&mut self) {
        let inner = self.dialog.as_ref().map(ShownDialog::focus).or(self.pane.map(|pane| pane.terminal));
        let focus = inner.filter(|_| self.is_active);
        if focus == self.focused {
            return;
        }
        if let Some(old) = self.focused {
            self.bus.set_state(old, FOCUSED, false);
        }
        if let Some(new) = focus {
            self.bus.set_state(new, FOCUSED, true);
        }
        self.focused = focus;
    }

    fn announce(&mut self, announcement: Announcement) {
        match (announcement, self.focused) {
            (Announcement::Status(text), Some(focus)) => self.bus.say(focus, &text),
            (Announcement::Status(_), None) => {}
            (Announcement::Message(text), _) => {
                let message = Node { cells: Some(NO_CELLS), ..Node::new(Role::Notification, &text) };
                let message = self.bus.add(self.frame, message);
                self.bus.set_state(message, SHOWING, true);
                self.messages.push_back(message);
                if self.messages.len() > MAX_MESSAGES
                    && let Some(oldest) = self.messages.pop_front()
                {
                    self.bus.remove(oldest);
                }
            }
        }
    }
}

impl Drop for AccessibleWindow {
    fn drop(&mut self) {
        self.set_active(false);
        self.bus.tell_of_window(self.frame, "Destroy");
        self.bus.remove(self.frame);
    }
}

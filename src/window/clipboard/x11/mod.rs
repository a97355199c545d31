//! X11's selections, by chapter 2 of the ICCCM and freedesktop.org's Clipboard Manager Specification.
//!
//! The `x11-clipboard` crate would do this, but it can leave a request unanswered, which hangs the program
//! that is pasting, and it sleeps 50 ms for every piece of a large paste.

mod connection;
mod owner;
mod requestor;
mod sender;

use std::time::Instant;

use rustix::event::{PollFd, PollFlags};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{Atom, AtomEnum, Property};

use super::Delivery;
use super::error::ClipboardError;
use super::inbox::{Inbox, ReadId};
use super::worker::{Backend, Wait};
use crate::protocol::ClipboardKind;
use connection::X11Connection;
use owner::Owner;
use requestor::Requestor;
use sender::Destination;

/// A busy peer cannot keep the thread from the windows' requests for more events than this.
const MAX_EVENTS_IN_TURN: usize = 64;

/// The clipboard on X11. It owns a connection of its own, and both of the roles that a client has there.
pub struct X11Clipboard {
    x11: X11Connection,
    owner: Owner,
    requestor: Requestor,
}

impl X11Clipboard {
    pub fn new() -> Result<Self, ClipboardError> {
        Ok(Self { x11: X11Connection::new()?, owner: Owner::default(), requestor: Requestor::default() })
    }

    fn selection(&self, kind: ClipboardKind) -> Atom {
        match kind {
            ClipboardKind::Clipboard => self.x11.atoms.CLIPBOARD,
            ClipboardKind::Primary => AtomEnum::PRIMARY.into(),
        }
    }

    fn handle(&mut self, event: Event, inbox: &mut Inbox) -> Result<(), ClipboardError> {
        let x11 = &mut self.x11;
        match event {
            Event::SelectionRequest(request) => self.owner.answer(x11, &request)?,
            Event::SelectionClear(clear) => self.owner.forget_if_lost(x11, clear.selection)?,
            Event::SelectionNotify(answer) if answer.selection == x11.atoms.CLIPBOARD_MANAGER => {
                self.owner.manager_answered();
            }
            Event::SelectionNotify(answer) => self.requestor.answered(x11, &answer, inbox)?,
            Event::PropertyNotify(change) if change.state == Property::NEW_VALUE => {
                self.requestor.property_written(x11, &change, inbox)?;
            }
            Event::PropertyNotify(change) => {
                let destination = Destination { window: change.window, property: change.atom };
                self.owner.sender.property_deleted(x11, destination)?;
            }
            Event::DestroyNotify(destroyed) => self.owner.sender.window_destroyed(destroyed.window),
            // The errors are those of requests about a peer's window that has gone.
            _ => {}
        }
        Ok(())
    }
}

impl Backend for X11Clipboard {
    fn store(&mut self, kind: ClipboardKind, text: String) -> Result<(), ClipboardError> {
        let selection = self.selection(kind);
        self.owner.acquire(&mut self.x11, selection, text)
    }

    fn load(&mut self, kind: ClipboardKind, id: ReadId, inbox: &mut Inbox) -> Result<(), ClipboardError> {
        let selection = self.selection(kind);
        self.owner.forget_if_lost(&self.x11, selection)?;
        match self.owner.text(selection) {
            Some(text) => inbox.finish(id, Delivery::Pasted(text.into())),
            None => self.requestor.begin(&mut self.x11, selection, id)?,
        }
        Ok(())
    }

    fn turn(&mut self, mut wait: Wait, inbox: &mut Inbox) -> Result<(), ClipboardError> {
        self.requestor.discard_unwanted(inbox);
        self.x11.connection.flush()?;
        // Events that came with a reply have left the socket already.
        if self.x11.has_event()? {
            wait.deadline = Some(Instant::now());
        }
        wait.poll(vec![PollFd::new(self.x11.connection.stream(), PollFlags::IN)])?;
        for _ in 0..MAX_EVENTS_IN_TURN {
            let Some(event) = self.x11.next_event()? else { break };
            if let Err(error) = self.handle(event, inbox) {
                log::warn!("a transfer of a selection has failed: {error}");
            }
        }
        // The thread may end after this turn, and the last piece of a transfer has to go out first.
        self.x11.connection.flush()?;
        Ok(())
    }

    fn hand_over(&mut self) -> Result<(), ClipboardError> {
        self.owner.ask_manager_to_save(&mut self.x11)
    }

    fn is_sending(&self) -> bool {
        self.owner.is_sending()
    }
}

//! Owning X11's selections, and answering every request for them.

use std::sync::Arc;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ChangeWindowAttributesAux, ConnectionExt, EventMask, PropMode, Property,
    SELECTION_NOTIFY_EVENT, SelectionNotifyEvent, SelectionRequestEvent, Window,
};
use x11rb::wrapper::ConnectionExt as _;

use super::error::ClipboardError;
use super::x11_connection::X11Connection;

/// Every server takes a request of this size. Longer text goes in pieces.
const PIECE_BYTES: usize = 128 << 10;
/// A requestor that dies leaves its transfer unfinished, so the oldest has to go.
const MAX_TRANSFERS: usize = 8;

/// The text on offer in each selection.
type SelectionTexts = Arc<Mutex<FxHashMap<Atom, Arc<str>>>>;

/// Offers text in X11's selections. It shares the texts and the connection with the thread that answers
/// requests for them.
pub struct SelectionOwner {
    x11: Arc<X11Connection>,
    texts: SelectionTexts,
}

impl SelectionOwner {
    pub fn start(x11: X11Connection) -> Result<Self, ClipboardError> {
        let owner = Self { x11: x11.into(), texts: Arc::default() };
        let mut responder =
            Responder { x11: owner.x11.clone(), texts: owner.texts.clone(), transfers: Vec::new() };
        let respond = move || {
            if let Err(error) = responder.run() {
                log::warn!("other programs can no longer paste what is copied here: {error}");
            }
        };
        std::thread::Builder::new()
            .name("selections".into())
            .spawn(respond)
            .map_err(ClipboardError::SpawnThread)?;
        Ok(owner)
    }

    pub fn offer(&self, selection: Atom, text: String) -> Result<(), ClipboardError> {
        self.texts.lock().insert(selection, text.into());
        self.x11.connection.set_selection_owner(self.x11.window, selection, x11rb::CURRENT_TIME)?.check()?;
        Ok(())
    }
}

/// The property of a requestor's window that an answer is written to.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Destination {
    window: Window,
    property: Atom,
}

/// A text that is being sent in pieces.
struct Transfer {
    destination: Destination,
    encoding: Atom,
    bytes: Arc<[u8]>,
    sent: usize,
}

/// The thread that answers other programs. It owns the transfers that are under way.
struct Responder {
    x11: Arc<X11Connection>,
    texts: SelectionTexts,
    transfers: Vec<Transfer>,
}

impl Responder {
    /// Runs until the connection fails.
    fn run(&mut self) -> Result<(), ClipboardError> {
        loop {
            match self.x11.connection.wait_for_event()? {
                Event::SelectionRequest(request) => self.answer(&request)?,
                // Taking each piece asks for the next, until an empty one.
                Event::PropertyNotify(change) if change.state == Property::DELETE => {
                    self.send_next_piece(Destination { window: change.window, property: change.atom })?;
                }
                _ => {}
            }
            self.x11.connection.flush()?;
        }
    }

    fn answer(&mut self, request: &SelectionRequestEvent) -> Result<(), ClipboardError> {
        let property = self.convert(request)?;
        let answer = SelectionNotifyEvent {
            response_type: SELECTION_NOTIFY_EVENT,
            sequence: 0,
            time: request.time,
            requestor: request.requestor,
            selection: request.selection,
            target: request.target,
            property: property.unwrap_or(x11rb::NONE),
        };
        self.x11.connection.send_event(false, request.requestor, EventMask::NO_EVENT, answer)?;
        Ok(())
    }

    /// Writes what was asked for. Returns the property that it is in, or `None` to refuse.
    fn convert(&mut self, request: &SelectionRequestEvent) -> Result<Option<Atom>, ClipboardError> {
        let Some(text) = self.texts.lock().get(&request.selection).cloned() else { return Ok(None) };
        let atoms = self.x11.atoms;
        let window = request.requestor;
        // The oldest programs name no property.
        let property = if request.property == x11rb::NONE { request.target } else { request.property };
        let destination = Destination { window, property };

        if request.target == atoms.TARGETS {
            let targets = [atoms.TARGETS, atoms.UTF8_STRING, atoms.TEXT, atoms.STRING];
            self.x11.connection.change_property32(
                PropMode::REPLACE,
                window,
                property,
                AtomEnum::ATOM,
                &targets,
            )?;
        } else if request.target == atoms.STRING {
            let latin1 = text.chars().map(|ch| u8::try_from(ch).unwrap_or(b'?')).collect();
            self.send_text(destination, atoms.STRING, latin1)?;
        } else if request.target == atoms.UTF8_STRING || request.target == atoms.TEXT {
            self.send_text(destination, atoms.UTF8_STRING, text.into())?;
        } else {
            return Ok(None);
        }
        Ok(Some(property))
    }

    /// Writes a short text at once, and starts a transfer for a long one.
    fn send_text(
        &mut self,
        destination: Destination,
        encoding: Atom,
        bytes: Arc<[u8]>,
    ) -> Result<(), ClipboardError> {
        let X11Connection { connection, atoms, .. } = &*self.x11;
        let Destination { window, property } = destination;
        self.transfers.retain(|transfer| transfer.destination != destination);
        if bytes.len() <= PIECE_BYTES {
            connection.change_property8(PropMode::REPLACE, window, property, encoding, &bytes)?;
            return Ok(());
        }
        let events = ChangeWindowAttributesAux::new().event_mask(EventMask::PROPERTY_CHANGE);
        connection.change_window_attributes(window, &events)?;
        connection.change_property32(
            PropMode::REPLACE,
            window,
            property,
            atoms.INCR,
            &[bytes.len() as u32],
        )?;
        if self.transfers.len() == MAX_TRANSFERS {
            log::info!("giving up on a paste that another program never finished");
            self.transfers.remove(0);
        }
        self.transfers.push(Transfer { destination, encoding, bytes, sent: 0 });
        Ok(())
    }

    fn send_next_piece(&mut self, destination: Destination) -> Result<(), ClipboardError> {
        let Some(index) = self.transfers.iter().position(|transfer| transfer.destination == destination)
        else {
            return Ok(());
        };
        let Destination { window, property } = destination;
        let Transfer { encoding, bytes, sent, .. } = &mut self.transfers[index];
        let piece = &bytes[*sent..bytes.len().min(*sent + PIECE_BYTES)];
        self.x11.connection.change_property8(PropMode::REPLACE, window, property, *encoding, piece)?;
        *sent += piece.len();
        if piece.is_empty() {
            self.transfers.remove(index);
        }
        Ok(())
    }
}

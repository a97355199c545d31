//! Writing answers to a requestor's window: short ones at once, and long ones in pieces, as type INCR.

use std::sync::Arc;

use x11rb::connection::RequestConnection;
use x11rb::protocol::xproto::{Atom, ChangeWindowAttributesAux, ConnectionExt, EventMask, PropMode, Window};
use x11rb::wrapper::ConnectionExt as _;

use super::super::error::ClipboardError;
use super::super::worker::MAX_SENDS;
use super::connection::{X11Connection, unless_refused};

/// A longer request would keep the server from its other clients.
const MAX_PIECE_BYTES: usize = 128 << 10;
const REQUEST_HEADER_BYTES: usize = 32;

/// The property of a requestor's window that an answer is written to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Destination {
    pub window: Window,
    pub property: Atom,
}

/// A text that is being sent in pieces.
struct Transfer {
    destination: Destination,
    type_: Atom,
    bytes: Arc<[u8]>,
    sent: usize,
}

/// Sends text to any number of requestors. It owns the transfers that are under way, the longest idle first.
#[derive(Default)]
pub struct Sender {
    transfers: Vec<Transfer>,
}

impl Sender {
    pub fn is_busy(&self) -> bool {
        !self.transfers.is_empty()
    }

    /// Returns whether the server has stored the text, or the announcement of its pieces.
    pub fn send(
        &mut self,
        x11: &X11Connection,
        destination: Destination,
        type_: Atom,
        bytes: Arc<[u8]>,
    ) -> Result<bool, ClipboardError> {
        if bytes.len() <= piece_bytes(x11) {
            return write_bytes(x11, PropMode::REPLACE, destination, type_, &bytes);
        }
        if self.transfers.len() == MAX_SENDS {
            log::info!("giving up on a paste that another program never finished");
            self.cancel(x11, self.transfers[0].destination)?;
        }
        listen(x11, destination.window, EventMask::PROPERTY_CHANGE | EventMask::STRUCTURE_NOTIFY)?;
        let length = u32::try_from(bytes.len()).unwrap_or(u32::MAX);
        let is_stored = write_words(x11, destination, x11.atoms.INCR, &[length])?;
        if is_stored {
            self.transfers.push(Transfer { destination, type_, bytes, sent: 0 });
        } else {
            self.stop_listening_if_idle(x11, destination.window)?;
        }
        Ok(is_stored)
    }

    /// A requestor asks for each piece by deleting the one before. An empty piece is the last.
    pub fn property_deleted(
        &mut self,
        x11: &X11Connection,
        destination: Destination,
    ) -> Result<(), ClipboardError> {
        let Some(mut transfer) = self.take(destination) else { return Ok(()) };
        let rest = &transfer.bytes[transfer.sent..];
        let piece = &rest[..rest.len().min(piece_bytes(x11))];
        let is_stored = write_bytes(x11, PropMode::APPEND, destination, transfer.type_, piece)?;
        if !is_stored || piece.is_empty() {
            return self.stop_listening_if_idle(x11, destination.window);
        }
        transfer.sent += piece.len();
        self.transfers.push(transfer);
        Ok(())
    }

    pub fn window_destroyed(&mut self, window: Window) {
        self.transfers.retain(|transfer| transfer.destination.window != window);
    }

    /// Ends the transfer to `destination`, if there is one.
    pub fn cancel(&mut self, x11: &X11Connection, destination: Destination) -> Result<(), ClipboardError> {
        match self.take(destination) {
            Some(_) => self.stop_listening_if_idle(x11, destination.window),
            None => Ok(()),
        }
    }

    fn take(&mut self, destination: Destination) -> Option<Transfer> {
        let index = self.transfers.iter().position(|transfer| transfer.destination == destination)?;
        Some(self.transfers.remove(index))
    }

    fn stop_listening_if_idle(&self, x11: &X11Connection, window: Window) -> Result<(), ClipboardError> {
        if self.transfers.iter().all(|transfer| transfer.destination.window != window) {
            listen(x11, window, EventMask::NO_EVENT)?;
        }
        Ok(())
    }
}

fn piece_bytes(x11: &X11Connection) -> usize {
    MAX_PIECE_BYTES.min(x11.connection.maximum_request_bytes() - REQUEST_HEADER_BYTES)
}

fn listen(x11: &X11Connection, window: Window, events: EventMask) -> Result<(), ClipboardError> {
    x11.connection.change_window_attributes(window, &ChangeWindowAttributesAux::new().event_mask(events))?;
    Ok(())
}

/// Returns whether the server has stored them.
fn write_bytes(
    x11: &X11Connection,
    mode: PropMode,
    Destination { window, property }: Destination,
    type_: Atom,
    bytes: &[u8],
) -> Result<bool, ClipboardError> {
    let request = x11.connection.change_property8(mode, window, property, type_, bytes)?;
    Ok(unless_refused(request.check())?.is_some())
}

/// Returns whether the server has stored them.
pub fn write_words(
    x11: &X11Connection,
    Destination { window, property }: Destination,
    type_: Atom,
    words: &[u32],
) -> Result<bool, ClipboardError> {
    let request = x11.connection.change_property32(PropMode::REPLACE, window, property, type_, words)?;
    Ok(unless_refused(request.check())?.is_some())
}

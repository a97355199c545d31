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

use super::x11::{Context, Fallible};

/// Every server takes a request of this size. Longer text goes in pieces.
const PIECE_BYTES: usize = 128 << 10;
/// A requestor that dies leaves its transfer unfinished, so the oldest has to go.
const MAX_TRANSFERS: usize = 8;

#[derive(Clone)]
pub struct Owner {
    context: Arc<Context>,
    texts: Arc<Mutex<FxHashMap<Atom, Arc<str>>>>,
}

struct Transfer {
    /// The requestor's window and property.
    to: (Window, Atom),
    kind: Atom,
    bytes: Arc<[u8]>,
    sent: usize,
}

impl Owner {
    pub fn start(context: Context) -> Fallible<Self> {
        let owner = Self { context: context.into(), texts: Arc::default() };
        let serving = owner.clone();
        std::thread::Builder::new().name("selections".into()).spawn(move || drop(serving.serve()))?;
        Ok(owner)
    }

    pub fn offer(&self, selection: Atom, text: String) -> Fallible<()> {
        let Context { connection, window, .. } = &*self.context;
        self.texts.lock().insert(selection, text.into());
        Ok(connection.set_selection_owner(*window, selection, x11rb::CURRENT_TIME)?.check()?)
    }

    fn serve(&self) -> Fallible<()> {
        let (connection, mut transfers) = (&self.context.connection, Vec::<Transfer>::new());
        loop {
            match connection.wait_for_event()? {
                Event::SelectionRequest(request) => {
                    let SelectionRequestEvent { time, requestor, selection, target, .. } = request;
                    let property = self.convert(&request, &mut transfers)?.unwrap_or(x11rb::NONE);
                    let response_type = SELECTION_NOTIFY_EVENT;
                    let answer = SelectionNotifyEvent {
                        response_type,
                        sequence: 0,
                        time,
                        requestor,
                        selection,
                        target,
                        property,
                    };
                    connection.send_event(false, requestor, EventMask::NO_EVENT, answer)?;
                }
                // Taking each piece asks for the next, until an empty one.
                Event::PropertyNotify(change) if change.state == Property::DELETE => {
                    let Some(index) = transfers.iter().position(|it| it.to == (change.window, change.atom))
                    else {
                        continue;
                    };
                    let Transfer { kind, bytes, sent, .. } = &mut transfers[index];
                    let piece = &bytes[*sent..bytes.len().min(*sent + PIECE_BYTES)];
                    connection.change_property8(
                        PropMode::REPLACE,
                        change.window,
                        change.atom,
                        *kind,
                        piece,
                    )?;
                    *sent += piece.len();
                    if piece.is_empty() {
                        transfers.remove(index);
                    }
                }
                _ => {}
            }
            connection.flush()?;
        }
    }

    /// Returns the property that the answer is in, or `None` to refuse.
    fn convert(
        &self,
        request: &SelectionRequestEvent,
        transfers: &mut Vec<Transfer>,
    ) -> Fallible<Option<Atom>> {
        let Context { connection, atoms, .. } = &*self.context;
        let Some(text) = self.texts.lock().get(&request.selection).cloned() else { return Ok(None) };
        // The oldest programs name no property.
        let to @ (window, property) = (
            request.requestor,
            if request.property == x11rb::NONE { request.target } else { request.property },
        );
        let targets = [atoms.TARGETS, atoms.UTF8_STRING, atoms.TEXT, atoms.STRING];
        let (kind, bytes): (Atom, Arc<[u8]>) = match request.target {
            target if target == atoms.TARGETS => {
                connection.change_property32(
                    PropMode::REPLACE,
                    window,
                    property,
                    AtomEnum::ATOM,
                    &targets,
                )?;
                return Ok(Some(property));
            }
            target if target == atoms.STRING => {
                (target, text.chars().map(|ch| u8::try_from(ch).unwrap_or(b'?')).collect())
            }
            target if targets.contains(&target) => (atoms.UTF8_STRING, text.into()),
            _ => return Ok(None),
        };
        transfers.retain(|transfer| transfer.to != to);
        if bytes.len() <= PIECE_BYTES {
            connection.change_property8(PropMode::REPLACE, window, property, kind, &bytes)?;
        } else {
            connection.change_window_attributes(
                window,
                &ChangeWindowAttributesAux::new().event_mask(EventMask::PROPERTY_CHANGE),
            )?;
            connection.change_property32(
                PropMode::REPLACE,
                window,
                property,
                atoms.INCR,
                &[bytes.len() as u32],
            )?;
            transfers.drain(..transfers.len().saturating_sub(MAX_TRANSFERS - 1));
            transfers.push(Transfer { to, kind, bytes, sent: 0 });
        }
        Ok(Some(property))
    }
}

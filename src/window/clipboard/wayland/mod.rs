//! Wayland's selections and drops, through devices of our own on winit's connection.
//!
//! The `smithay-clipboard` crate waits for ever for an owner that has stopped, and takes no drops. It cannot
//! run beside this either, since mutter serves only one data device of each client.

mod drag;
mod objects;
mod pipes;
mod seat;
mod state;

use std::ffi::c_void;
use std::io::ErrorKind;
use std::ptr::NonNull;
use std::time::Instant;

use rustix::event::{PollFd, PollFlags};
use wayland_client::backend::{Backend as WaylandBackend, WaylandError};
use wayland_client::{Connection, EventQueue};
use winit::event_loop::OwnedDisplayHandle;

use super::Delivery;
use super::encoding::CopiedText;
use super::error::ClipboardError;
use super::inbox::{Inbox, ReadId};
use super::worker::{Backend, Wait};
use crate::protocol::ClipboardKind;
use pipes::{Incoming, Purpose};
use seat::{Seat, SeatName};
use state::State;

const KINDS: [ClipboardKind; 2] = [ClipboardKind::Clipboard, ClipboardKind::Primary];

/// The clipboard on Wayland. It owns an event queue of its own, and the pipes that are being read.
pub struct WaylandClipboard {
    incoming: Vec<Incoming>,
    state: State,
    queue: EventQueue<State>,
    /// This comes last, so that the connection outlives the objects on it.
    _display: OwnedDisplayHandle,
}

impl WaylandClipboard {
    pub fn new(pointer: NonNull<c_void>, display: OwnedDisplayHandle) -> Result<Self, ClipboardError> {
        // SAFETY: the pointer is the `wl_display` behind `display`, which this keeps until it is dropped.
        let backend = unsafe { WaylandBackend::from_foreign_display(pointer.as_ptr().cast()) };
        let connection = Connection::from_backend(backend);
        let mut queue = connection.new_event_queue();
        let mut state = State::default();
        connection.display().get_registry(&queue.handle(), ());
        queue.roundtrip(&mut state)?;
        Ok(Self { queue, state, incoming: Vec::new(), _display: display })
    }

    /// Makes the seat's text its selection. A compositor takes it only with the serial of an input event that
    /// is newer than the present selection, and a copy by OSC 52 may have no such event behind it.
    fn publish(&mut self, name: SeatName, kind: ClipboardKind) -> Result<(), ClipboardError> {
        if self.set_selection(name, kind)? {
            return Ok(());
        }
        // A new keyboard object is told of the focus, and wlroots gives that event a new serial.
        let handle = self.queue.handle();
        let seat = self.seat(name)?;
        let refused_serial = seat.serial;
        seat.renew_keyboard(&handle);
        self.queue.roundtrip(&mut self.state)?;
        let seat = self.seat(name)?;
        // The text has gone if another program has copied meanwhile.
        if seat.serial != refused_serial
            && seat.selection(kind).text.is_some()
            && self.set_selection(name, kind)?
        {
            return Ok(());
        }
        let seat = self.seat(name)?;
        let serial = seat.serial;
        let selection = seat.selection(kind);
        if !selection.is_ours() {
            return Err(ClipboardError::Refused);
        }
        // Our earlier source gives out the new text. Clipboard managers hear of it after the next input.
        selection.refused_serial = serial;
        Ok(())
    }

    /// Returns `false` if the compositor is known to have refused.
    fn set_selection(&mut self, name: SeatName, kind: ClipboardKind) -> Result<bool, ClipboardError> {
        let source = self.state.offer_source(name, kind, &self.queue.handle())?;
        let selection = self.seat(name)?.selection(kind);
        let was_ours = selection.is_ours();
        selection.has_changed = false;
        selection.refused_serial = None;
        selection.candidate = Some(source);
        self.queue.roundtrip(&mut self.state)?;

        let seat = self.seat(name)?;
        let has_focus = seat.has_focus;
        let selection = seat.selection(kind);
        // Most refusals are silent. Success shows in a new offer, or in the end of our earlier source.
        let is_accepted = selection.has_changed || (was_ours && !selection.is_ours());
        let candidate = selection.candidate.take();
        if candidate.is_none() || (!is_accepted && (has_focus || was_ours)) {
            return Ok(false);
        }
        selection.source = candidate;
        selection.is_confirmed = is_accepted;
        Ok(true)
    }

    /// Tells the compositor of the copies that it has refused, once there is a newer serial.
    fn publish_overdue(&mut self) {
        let mut overdue = Vec::new();
        for seat in self.state.seats.iter_mut().filter(|seat| seat.has_focus) {
            let serial = seat.serial;
            for kind in KINDS {
                let selection = seat.selection(kind);
                if selection.refused_serial.take_if(|refused| Some(*refused) != serial).is_some()
                    && selection.is_ours()
                {
                    overdue.push((seat.name, kind));
                }
            }
        }
        for (name, kind) in overdue {
            if let Err(error) = self.publish(name, kind) {
                log::warn!("cannot copy to the {kind:?} selection: {error}");
            }
        }
    }

    /// A seat can go during any round trip.
    fn seat(&mut self, name: SeatName) -> Result<&mut Seat, ClipboardError> {
        self.state.seat(name).ok_or(ClipboardError::NoInput)
    }

    /// The seat that a request comes from. The input behind it may still be in the queue.
    fn active_seat(&mut self) -> Result<&mut Seat, ClipboardError> {
        self.queue.dispatch_pending(&mut self.state)?;
        let seats = self.state.seats.iter_mut();
        seats.max_by_key(|seat| (seat.has_focus, seat.used_at)).ok_or(ClipboardError::NoInput)
    }

    fn begin_drops(&mut self, inbox: &mut Inbox) {
        for drag in std::mem::take(&mut self.state.dropped) {
            let id = inbox.begin_drop(drag.window, Instant::now());
            match drag.offer.receive(&drag.mime_type) {
                Ok(pipe) => self.incoming.push(Incoming::new(id, pipe, Purpose::Drop(drag))),
                Err(error) => {
                    log::warn!("cannot take a drop: {error}");
                    inbox.give_up(id);
                }
            }
        }
    }

    /// Waits, and reads the socket. Returns which pipes are ready: the incoming ones, and then the outgoing.
    fn wait(&mut self, wait: Wait) -> Result<Vec<bool>, ClipboardError> {
        let mut interest = PollFlags::IN;
        if would_block(self.queue.flush())? {
            interest |= PollFlags::OUT;
        }
        // With no guard, another thread has read events for us. While there is one, winit's reads wait for
        // ours, so nothing but the poll may happen meanwhile.
        let Some(guard) = self.queue.prepare_read() else { return Ok(Vec::new()) };
        let socket = guard.connection_fd();
        let mut fds: Vec<_> = self.incoming.iter().map(Incoming::poll_fd).collect();
        fds.extend(self.state.outgoing.poll_fds());
        fds.push(PollFd::new(&socket, interest));
        let mut ready = wait.poll(fds)?;
        if ready.pop() == Some(true) {
            would_block(guard.read())?;
        }
        Ok(ready)
    }
}

impl Backend for WaylandClipboard {
    fn store(&mut self, kind: ClipboardKind, text: String) -> Result<(), ClipboardError> {
        let seat = self.active_seat()?;
        seat.selection(kind).text = Some(CopiedText::new(text));
        let name = seat.name;
        self.publish(name, kind)
    }

    fn load(&mut self, kind: ClipboardKind, id: ReadId, inbox: &mut Inbox) -> Result<(), ClipboardError> {
        let seat = self.active_seat()?;
        let has_focus = seat.has_focus;
        let selection = seat.selection(kind);
        // A window without the focus gets no offers, not even of its own text.
        if !has_focus && let Some(text) = selection.own_text() {
            inbox.finish(id, Delivery::Pasted(text.into()));
        } else if let Some(offer) = &selection.offer
            && let Some((mime_type, encoding)) = offer.text_type()
        {
            let pipe = offer.receive(&mime_type)?;
            self.incoming.push(Incoming::new(id, pipe, Purpose::Paste(encoding)));
        } else {
            inbox.give_up(id);
        }
        Ok(())
    }

    fn turn(&mut self, wait: Wait, inbox: &mut Inbox) -> Result<(), ClipboardError> {
        self.incoming.retain(|incoming| inbox.awaits(incoming.id));
        // The round trips of a copy can have brought a drop.
        let has_work = !self.state.dropped.is_empty();
        let mut ready = if has_work { Vec::new() } else { self.wait(wait)? }.into_iter();
        self.incoming.retain_mut(|incoming| ready.next() != Some(true) || incoming.read(inbox));
        self.state.outgoing.write(ready);
        self.queue.dispatch_pending(&mut self.state)?;
        self.publish_overdue();
        self.begin_drops(inbox);
        Ok(())
    }

    /// A clipboard manager asks as soon as it hears of a copy, so this only collects the latest requests.
    fn hand_over(&mut self) -> Result<(), ClipboardError> {
        self.queue.roundtrip(&mut self.state)?;
        Ok(())
    }

    fn is_sending(&self) -> bool {
        !self.state.outgoing.is_empty()
    }
}

/// Passes on every error but that the socket is not ready.
fn would_block<T>(result: Result<T, WaylandError>) -> Result<bool, WaylandError> {
    match result {
        Ok(_) => Ok(false),
        Err(WaylandError::Io(error)) if error.kind() == ErrorKind::WouldBlock => Ok(true),
        Err(error) => Err(error),
    }
}

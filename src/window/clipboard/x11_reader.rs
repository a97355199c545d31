//! Reading one of X11's selections from the program that owns it.

use rustix::event::{PollFd, PollFlags, Timespec};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{Atom, AtomEnum, ConnectionExt, GetPropertyReply, Property};

use super::error::ClipboardError;
use super::x11_connection::X11Connection;

/// How long the owner may stay silent.
const OWNER_TIMEOUT: Timespec = Timespec { tv_sec: 5, tv_nsec: 0 };

/// The text is empty if the selection has no owner, or does not hold text.
pub fn read_selection(x11: &X11Connection, selection: Atom) -> Result<String, ClipboardError> {
    let text_types = [x11.atoms.UTF8_STRING, x11.atoms.STRING];
    for target in text_types {
        let Some(reply) = convert(x11, selection, target)? else { continue };
        // STRING is Latin-1 by the standard, and UTF-8 from some programs.
        if reply.type_ == x11.atoms.STRING && str::from_utf8(&reply.value).is_err() {
            return Ok(reply.value.into_iter().map(char::from).collect());
        }
        if text_types.contains(&reply.type_) {
            return Ok(String::from_utf8_lossy(&reply.value).into_owned());
        }
    }
    Ok(String::new())
}

/// Asks for the selection as `target`. Returns `None` if there is no owner, or it does not offer that.
fn convert(
    x11: &X11Connection,
    selection: Atom,
    target: Atom,
) -> Result<Option<GetPropertyReply>, ClipboardError> {
    let X11Connection { connection, window, atoms } = x11;
    // An owner that was given up on may have answered since, and that answer is thrown away.
    while let Some(_stale) = connection.poll_for_event()? {}
    connection.convert_selection(*window, selection, target, atoms.KEYCAP_SELECTION, x11rb::CURRENT_TIME)?;
    let property = loop {
        if let Event::SelectionNotify(answer) = next_event(x11)?
            && answer.selection == selection
        {
            break answer.property;
        }
    };
    if property == x11rb::NONE {
        return Ok(None);
    }
    let reply = take_property(x11, property)?;
    if reply.type_ == atoms.INCR {
        return read_incrementally(x11, property).map(Some);
    }
    Ok(Some(reply))
}

/// A large selection comes in pieces. Taking each piece asks for the next, until an empty one.
fn read_incrementally(x11: &X11Connection, property: Atom) -> Result<GetPropertyReply, ClipboardError> {
    let mut value = Vec::new();
    loop {
        let event = next_event(x11)?;
        if !matches!(event, Event::PropertyNotify(change) if change.state == Property::NEW_VALUE) {
            continue;
        }
        let piece = take_property(x11, property)?;
        if piece.value.is_empty() {
            return Ok(GetPropertyReply { value, ..piece });
        }
        value.extend(piece.value);
    }
}

/// Reads a property of our window, and deletes it.
fn take_property(x11: &X11Connection, property: Atom) -> Result<GetPropertyReply, ClipboardError> {
    Ok(x11.connection.get_property(true, x11.window, property, AtomEnum::ANY, 0, u32::MAX / 4)?.reply()?)
}

fn next_event(x11: &X11Connection) -> Result<Event, ClipboardError> {
    x11.connection.flush()?;
    loop {
        if let Some(event) = x11.connection.poll_for_event()? {
            return Ok(event);
        }
        let mut socket = [PollFd::new(x11.connection.stream(), PollFlags::IN)];
        let ready = rustix::event::poll(&mut socket, Some(&OWNER_TIMEOUT));
        if ready == Ok(0) {
            return Err(ClipboardError::Timeout);
        }
    }
}

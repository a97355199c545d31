//! X11's selections, and reading them.
//!
//! The `x11-clipboard` crate would do this, but it can leave a request unanswered, which hangs the program
//! that is pasting, and it sleeps 50 ms for every piece of a large paste.

use std::error::Error;

use rustix::event::{PollFd, PollFlags, Timespec};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ConnectionExt, CreateWindowAux, EventMask, GetPropertyReply, Property, Window,
    WindowClass,
};
use x11rb::rust_connection::RustConnection;

use super::x11_owner::Owner;
use crate::protocol::ClipboardKind;

/// How long the owner may stay silent.
const PATIENCE: Timespec = Timespec { tv_sec: 5, tv_nsec: 0 };

pub type Fallible<T> = Result<T, Box<dyn Error>>;

x11rb::atom_manager! {
    pub Atoms: AtomsCookie { CLIPBOARD, INCR, KEYCAP_SELECTION, STRING, TARGETS, TEXT, UTF8_STRING, }
}

/// A connection, and a window on it that is never shown.
pub struct Context {
    pub connection: RustConnection,
    pub window: Window,
    pub atoms: Atoms,
}

impl Context {
    fn new() -> Fallible<Self> {
        let (connection, screen) = RustConnection::connect(None)?;
        let (window, root) = (connection.generate_id()?, connection.setup().roots[screen].root);
        let events = CreateWindowAux::new().event_mask(EventMask::PROPERTY_CHANGE);
        connection.create_window(0, window, root, 0, 0, 1, 1, 0, WindowClass::INPUT_ONLY, 0, &events)?;
        let atoms = Atoms::new(&connection)?.reply()?;
        Ok(Self { connection, window, atoms })
    }
}

pub struct X11Clipboard {
    reader: Context,
    owner: Owner,
}

impl X11Clipboard {
    pub fn new() -> Option<Self> {
        Some(Self { reader: Context::new().ok()?, owner: Context::new().and_then(Owner::start).ok()? })
    }

    fn selection(&self, kind: ClipboardKind) -> Atom {
        match kind {
            ClipboardKind::Clipboard => self.reader.atoms.CLIPBOARD,
            ClipboardKind::Primary => AtomEnum::PRIMARY.into(),
        }
    }

    pub fn store(&self, kind: ClipboardKind, text: String) {
        // It fails only if the display has gone.
        let _ = self.owner.offer(self.selection(kind), text);
    }

    pub fn load(&self, kind: ClipboardKind) -> Option<String> {
        let (context, selection) = (&self.reader, self.selection(kind));
        for target in [context.atoms.UTF8_STRING, context.atoms.STRING] {
            match convert(context, selection, target).ok()? {
                // STRING is Latin-1 by the standard, and UTF-8 from some programs.
                Some(reply)
                    if reply.type_ == context.atoms.STRING && str::from_utf8(&reply.value).is_err() =>
                {
                    return Some(reply.value.into_iter().map(char::from).collect());
                }
                Some(reply) if [context.atoms.UTF8_STRING, context.atoms.STRING].contains(&reply.type_) => {
                    return Some(String::from_utf8_lossy(&reply.value).into_owned());
                }
                _ => {}
            }
        }
        None
    }
}

/// `None` if there is no owner, or it does not offer `target`.
fn convert(context: &Context, selection: Atom, target: Atom) -> Fallible<Option<GetPropertyReply>> {
    let Context { connection, window, atoms, .. } = context;
    // An owner that was given up on may have answered since.
    while connection.poll_for_event()?.is_some() {}
    connection.convert_selection(*window, selection, target, atoms.KEYCAP_SELECTION, x11rb::CURRENT_TIME)?;
    let answer = wait_for(context, |event| match event {
        Event::SelectionNotify(answer) if answer.selection == selection => Some(answer.property),
        _ => None,
    })?;
    if answer == x11rb::NONE {
        return Ok(None);
    }
    let take = || {
        Fallible::Ok(connection.get_property(true, *window, answer, AtomEnum::ANY, 0, u32::MAX / 4)?.reply()?)
    };
    let first = take()?;
    if first.type_ != atoms.INCR {
        return Ok(Some(first));
    }
    // Taking each piece asks for the next, until an empty one.
    let mut value = Vec::new();
    loop {
        wait_for(context, |event| {
            matches!(event, Event::PropertyNotify(change) if change.state == Property::NEW_VALUE)
                .then_some(())
        })?;
        let piece = take()?;
        if piece.value.is_empty() {
            return Ok(Some(GetPropertyReply { value, ..piece }));
        }
        value.extend(piece.value);
    }
}

fn wait_for<T>(context: &Context, pick: impl Fn(Event) -> Option<T>) -> Fallible<T> {
    context.connection.flush()?;
    loop {
        match context.connection.poll_for_event()?.map(&pick) {
            Some(Some(found)) => return Ok(found),
            Some(None) => {}
            None => {
                let mut socket = [PollFd::new(context.connection.stream(), PollFlags::IN)];
                if rustix::event::poll(&mut socket, Some(&PATIENCE)) == Ok(0) {
                    return Err("the selection's owner does not answer".into());
                }
            }
        }
    }
}

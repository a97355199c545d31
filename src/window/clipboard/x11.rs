//! X11's selections. `x11_clipboard` owns them for us. Its reader sleeps 50 ms for every piece of a
//! transfer, which makes a large paste take minutes, so the reading is done here.

use std::error::Error;

use rustix::event::{PollFd, PollFlags, Timespec};
use x11_clipboard::Context;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{Atom, AtomEnum, ConnectionExt, GetPropertyReply, Property};

use crate::app::ClipboardKind;

/// How long the owner may stay silent.
const PATIENCE: Timespec = Timespec { tv_sec: 5, tv_nsec: 0 };

type Fallible<T> = Result<T, Box<dyn Error>>;

pub struct X11Clipboard(x11_clipboard::Clipboard);

impl X11Clipboard {
    pub fn new() -> Option<Self> {
        x11_clipboard::Clipboard::new().ok().map(Self)
    }

    fn selection(&self, kind: ClipboardKind) -> Atom {
        match kind {
            ClipboardKind::Clipboard => self.0.getter.atoms.clipboard,
            ClipboardKind::Primary => self.0.getter.atoms.primary,
        }
    }

    pub fn store(&self, kind: ClipboardKind, text: String) {
        // It fails only if another program took the selection at the same moment.
        let _ = self.0.store(self.selection(kind), self.0.setter.atoms.utf8_string, text);
    }

    pub fn load(&self, kind: ClipboardKind) -> Option<String> {
        let (context, selection) = (&self.0.getter, self.selection(kind));
        for target in [context.atoms.utf8_string, context.atoms.string] {
            match convert(context, selection, target).ok()? {
                // STRING is Latin-1 by the standard, and UTF-8 from some programs.
                Some(reply)
                    if reply.type_ == context.atoms.string && str::from_utf8(&reply.value).is_err() =>
                {
                    return Some(reply.value.into_iter().map(char::from).collect());
                }
                Some(reply) if [context.atoms.utf8_string, context.atoms.string].contains(&reply.type_) => {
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
    connection.convert_selection(*window, selection, target, atoms.property, x11rb::CURRENT_TIME)?;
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
    if first.type_ != atoms.incr {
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

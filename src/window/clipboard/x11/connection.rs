//! What a client needs before it can read or own one of X11's selections.

use std::collections::VecDeque;

use x11rb::connection::Connection;
use x11rb::errors::ReplyError;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ConnectionExt, CreateWindowAux, EventMask, PropMode, Timestamp, Window, WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

use super::super::encoding::Encoding;
use super::super::error::ClipboardError;

x11rb::atom_manager! {
    pub Atoms: AtomsCookie {
        CLIPBOARD,
        CLIPBOARD_MANAGER,
        COMPOUND_TEXT,
        INCR,
        KEYCAP_SELECTION,
        KEYCAP_TIME,
        MULTIPLE,
        NULL,
        PLAIN: b"text/plain",
        PLAIN_UTF8: b"text/plain;charset=utf-8",
        SAVE_TARGETS,
        STRING,
        TARGETS,
        TEXT,
        TIMESTAMP,
        UTF8_STRING,
    }
}

impl Atoms {
    /// The targets that text is offered as and asked for as, the best first.
    pub fn text_targets(&self) -> [Atom; 5] {
        [self.UTF8_STRING, self.PLAIN_UTF8, self.COMPOUND_TEXT, self.STRING, self.TEXT]
    }

    /// Returns `None` if a property of this type does not hold text.
    pub fn encoding(&self, type_: Atom) -> Option<Encoding> {
        if type_ == self.UTF8_STRING || type_ == self.PLAIN_UTF8 {
            Some(Encoding::Utf8)
        } else if type_ == self.COMPOUND_TEXT {
            Some(Encoding::CompoundText)
        } else {
            [self.STRING, self.TEXT, self.PLAIN].contains(&type_).then_some(Encoding::Latin1)
        }
    }
}

/// A connection to the X server. It owns a window that is never shown, which holds our selections.
pub struct X11Connection {
    pub connection: RustConnection,
    pub window: Window,
    pub atoms: Atoms,
    /// The events that have been read and not yet handled.
    backlog: VecDeque<Event>,
}

impl X11Connection {
    pub fn new() -> Result<Self, ClipboardError> {
        let (connection, screen) = RustConnection::connect(None)?;
        let window = create_window(&connection, connection.setup().roots[screen].root)?;
        let atoms = Atoms::new(&connection)?.reply()?;
        Ok(Self { connection, window, atoms, backlog: VecDeque::new() })
    }

    pub fn create_child_window(&self) -> Result<Window, ClipboardError> {
        create_window(&self.connection, self.window)
    }

    pub fn has_created(&self, window: Window) -> bool {
        let setup = self.connection.setup();
        window & !setup.resource_id_mask == setup.resource_id_base
    }

    pub fn owner_of(&self, selection: Atom) -> Result<Window, ClipboardError> {
        Ok(self.connection.get_selection_owner(selection)?.reply()?.owner)
    }

    pub fn has_event(&mut self) -> Result<bool, ClipboardError> {
        if self.backlog.is_empty() {
            self.backlog.extend(self.connection.poll_for_event()?);
        }
        Ok(!self.backlog.is_empty())
    }

    pub fn next_event(&mut self) -> Result<Option<Event>, ClipboardError> {
        match self.backlog.pop_front() {
            Some(event) => Ok(Some(event)),
            None => Ok(self.connection.poll_for_event()?),
        }
    }

    /// The server's time. A copy or a paste comes from the session and not from an X event, so this takes the
    /// ICCCM's other way: appending nothing to a property brings an event with a timestamp.
    pub fn now(&mut self) -> Result<Timestamp, ClipboardError> {
        let property = self.atoms.KEYCAP_TIME;
        self.connection
            .change_property8(PropMode::APPEND, self.window, property, AtomEnum::STRING, &[])?
            .check()?;
        while let Some(event) = self.connection.poll_for_event()? {
            match event {
                Event::PropertyNotify(change) if change.window == self.window && change.atom == property => {
                    return Ok(change.time);
                }
                other => self.backlog.push_back(other),
            }
        }
        Err(ClipboardError::NoTimestamp)
    }
}

fn create_window(connection: &RustConnection, parent: Window) -> Result<Window, ClipboardError> {
    let window = connection.generate_id()?;
    let events = CreateWindowAux::new().event_mask(EventMask::PROPERTY_CHANGE);
    connection.create_window(0, window, parent, 0, 0, 1, 1, 0, WindowClass::INPUT_ONLY, 0, &events)?;
    Ok(window)
}

/// Returns `None` if the server has refused a request, as it does when a peer's window has gone or when it has
/// no memory for a property.
pub fn unless_refused<T>(result: Result<T, ReplyError>) -> Result<Option<T>, ClipboardError> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(ReplyError::X11Error(_)) => Ok(None),
        Err(ReplyError::ConnectionError(error)) => Err(error.into()),
    }
}

//! Reading X11's selections from the programs that own them.

use std::collections::VecDeque;
use std::time::Instant;

use x11rb::protocol::xproto::{
    Atom, AtomEnum, ConnectionExt, PropertyNotifyEvent, SelectionNotifyEvent, Timestamp, Window,
};

use super::super::Delivery;
use super::super::error::ClipboardError;
use super::super::inbox::{Inbox, ReadId};
use super::connection::X11Connection;
use crate::protocol::MAX_TEXT_BYTES;

/// So many reads keep their windows. An owner such as xclip dies if it answers to a window that has gone.
const MAX_READS: usize = 64;
/// A property is fetched in parts of this many 32-bit words, so that the server is not held up.
const PART_WORDS: u32 = 256 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Asked,
    /// The text comes in pieces, in this property.
    Incremental(Atom),
    Ended,
}

/// One paste. It has a window of its own, so that no late answer can be taken for another's.
struct Read {
    id: ReadId,
    window: Window,
    selection: Atom,
    time: Timestamp,
    /// How many of the text targets have been asked for.
    asked: usize,
    stage: Stage,
    type_: Atom,
    bytes: Vec<u8>,
    /// How many bytes have come, including those that were discarded.
    length: usize,
}

/// Reads from any number of owners at once. It owns the latest reads. One that has been given up on still
/// takes what comes, since some owners serve nobody else until a transfer has ended.
#[derive(Default)]
pub struct Requestor {
    reads: VecDeque<Read>,
}

impl Requestor {
    pub fn begin(
        &mut self,
        x11: &mut X11Connection,
        selection: Atom,
        id: ReadId,
    ) -> Result<(), ClipboardError> {
        if self.reads.len() == MAX_READS
            && let Some(oldest) = self.reads.pop_front()
        {
            x11.connection.destroy_window(oldest.window)?;
        }
        let mut read = Read {
            id,
            time: x11.now()?,
            window: x11.create_child_window()?,
            selection,
            asked: 0,
            stage: Stage::Ended,
            type_: x11rb::NONE,
            bytes: Vec::new(),
            length: 0,
        };
        read.ask_for_next_target(x11)?;
        self.reads.push_back(read);
        Ok(())
    }

    pub fn answered(
        &mut self,
        x11: &X11Connection,
        answer: &SelectionNotifyEvent,
        inbox: &mut Inbox,
    ) -> Result<(), ClipboardError> {
        let Some(read) = self.find(answer.requestor, Stage::Asked) else { return Ok(()) };
        inbox.heard(read.id, Instant::now());
        if answer.property == x11rb::NONE {
            return read.try_another_target(x11, inbox);
        }
        match read.take_property(x11, answer.property)? {
            None => read.try_another_target(x11, inbox),
            // Deleting the announcement has asked for the first piece.
            Some(_) if read.type_ == x11.atoms.INCR && !read.is_too_long() => {
                read.restart(Stage::Incremental(answer.property));
                Ok(())
            }
            Some(_) => read.finish(x11, inbox),
        }
    }

    pub fn property_written(
        &mut self,
        x11: &X11Connection,
        change: &PropertyNotifyEvent,
        inbox: &mut Inbox,
    ) -> Result<(), ClipboardError> {
        let Some(read) = self.find(change.window, Stage::Incremental(change.atom)) else { return Ok(()) };
        inbox.heard(read.id, Instant::now());
        // An owner may write a piece in several requests, and then the first event has taken all of it.
        let Some(length) = read.take_property(x11, change.atom)? else { return Ok(()) };
        if length == 0 || read.is_too_long() {
            read.finish(x11, inbox)?;
        }
        Ok(())
    }

    /// Frees the text of the reads that have been given up on.
    pub fn discard_unwanted(&mut self, inbox: &Inbox) {
        for read in &mut self.reads {
            if !inbox.awaits(read.id) {
                read.bytes = Vec::new();
            }
        }
    }

    fn find(&mut self, window: Window, stage: Stage) -> Option<&mut Read> {
        self.reads.iter_mut().find(|read| read.window == window && read.stage == stage)
    }
}

impl Read {
    fn restart(&mut self, stage: Stage) {
        self.stage = stage;
        self.type_ = x11rb::NONE;
        self.bytes = Vec::new();
        self.length = 0;
    }

    fn is_too_long(&self) -> bool {
        self.length > MAX_TEXT_BYTES
    }

    /// Returns whether there was one.
    fn ask_for_next_target(&mut self, x11: &X11Connection) -> Result<bool, ClipboardError> {
        let Some(&target) = x11.atoms.text_targets().get(self.asked) else { return Ok(false) };
        self.asked += 1;
        self.restart(Stage::Asked);
        let property = x11.atoms.KEYCAP_SELECTION;
        x11.connection.convert_selection(self.window, self.selection, target, property, self.time)?;
        Ok(true)
    }

    fn try_another_target(&mut self, x11: &X11Connection, inbox: &mut Inbox) -> Result<(), ClipboardError> {
        if !inbox.awaits(self.id) || !self.ask_for_next_target(x11)? {
            self.stage = Stage::Ended;
            inbox.give_up(self.id);
        }
        Ok(())
    }

    /// Adds a property to the text, and deletes it. Returns its length, or `None` if it does not exist.
    fn take_property(
        &mut self,
        x11: &X11Connection,
        property: Atom,
    ) -> Result<Option<usize>, ClipboardError> {
        let before = self.length;
        let mut offset = 0;
        loop {
            // The server deletes the property only with its last part.
            let request = x11.connection.get_property(
                true,
                self.window,
                property,
                AtomEnum::ANY,
                offset,
                PART_WORDS,
            )?;
            let part = request.reply()?;
            if part.type_ == x11rb::NONE {
                return Ok(None);
            }
            // The first piece has the type of the whole.
            if self.type_ == x11rb::NONE {
                self.type_ = part.type_;
            }
            self.length += part.value.len();
            self.bytes.extend_from_slice(&part.value);
            if part.bytes_after == 0 || self.is_too_long() {
                return Ok(Some(self.length - before));
            }
            offset += PART_WORDS;
        }
    }

    fn finish(&mut self, x11: &X11Connection, inbox: &mut Inbox) -> Result<(), ClipboardError> {
        self.stage = Stage::Ended;
        let bytes = std::mem::take(&mut self.bytes);
        if self.is_too_long() {
            // This frees the server's memory, and lets the owner know.
            x11.connection.destroy_window(self.window)?;
        }
        match x11.atoms.encoding(self.type_) {
            Some(_) if !inbox.awaits(self.id) => {}
            Some(_) if self.is_too_long() => inbox.finish_too_long(self.id, bytes),
            Some(encoding) => match encoding.decode(bytes) {
                Some(text) => inbox.finish(self.id, Delivery::Pasted(text)),
                None => self.try_another_target(x11, inbox)?,
            },
            // An owner that answers a request for text with a picture would do so for every target.
            None => inbox.give_up(self.id),
        }
        Ok(())
    }
}

//! The pipes through which text goes between Wayland's clients. Each step does what it can without blocking.

use std::fs::File;
use std::io::{ErrorKind, PipeReader, Read, Write};
use std::os::fd::OwnedFd;
use std::sync::Arc;
use std::time::Instant;

use rustix::event::{PollFd, PollFlags};

use super::super::Delivery;
use super::super::encoding::Encoding;
use super::super::inbox::{Inbox, ReadId};
use super::super::worker::MAX_SENDS;
use super::drag::Drag;
use crate::protocol::MAX_TEXT_BYTES;

/// A fast peer gets no more than this in one turn, so that the others have theirs.
const STEP_BYTES: usize = 1 << 20;

pub enum Purpose {
    Paste(Encoding),
    Drop(Drag),
}

/// A pipe that another program writes to. It owns what has come so far.
pub struct Incoming {
    pub id: ReadId,
    pipe: PipeReader,
    purpose: Purpose,
    bytes: Vec<u8>,
}

impl Incoming {
    pub fn new(id: ReadId, pipe: PipeReader, purpose: Purpose) -> Self {
        Self { id, pipe, purpose, bytes: Vec::new() }
    }

    pub fn poll_fd(&self) -> PollFd<'_> {
        PollFd::new(&self.pipe, PollFlags::IN)
    }

    /// Returns whether there is more to come.
    pub fn read(&mut self, inbox: &mut Inbox) -> bool {
        inbox.heard(self.id, Instant::now());
        let has_ended = match (&self.pipe).take(STEP_BYTES as u64).read_to_end(&mut self.bytes) {
            Ok(length) => length < STEP_BYTES,
            Err(error) if error.kind() == ErrorKind::WouldBlock => false,
            Err(error) => {
                log::warn!("cannot read a paste or a drop: {error}");
                inbox.give_up(self.id);
                return false;
            }
        };
        match &self.purpose {
            Purpose::Paste(_) if self.bytes.len() > MAX_TEXT_BYTES => {
                inbox.finish_too_long(self.id, std::mem::take(&mut self.bytes));
            }
            Purpose::Drop(drag) if self.bytes.len() > drag.max_bytes() => {
                log::warn!("a drop of more than {} MiB is refused", drag.max_bytes() >> 20);
                inbox.give_up(self.id);
            }
            _ if has_ended => self.finish(inbox),
            _ => return true,
        }
        false
    }

    fn finish(&mut self, inbox: &mut Inbox) {
        let bytes = std::mem::take(&mut self.bytes);
        let delivery = match &self.purpose {
            Purpose::Paste(encoding) => encoding.decode(bytes).map(Delivery::Pasted),
            Purpose::Drop(drag) => drag.finish(bytes),
        };
        match delivery {
            Some(delivery) => inbox.finish(self.id, delivery),
            None => inbox.give_up(self.id),
        }
    }
}

struct Transfer {
    pipe: File,
    bytes: Arc<[u8]>,
    sent: usize,
}

impl Transfer {
    /// Returns whether there is more to write.
    fn write(&mut self) -> bool {
        let rest = &self.bytes[self.sent..];
        match self.pipe.write(&rest[..rest.len().min(STEP_BYTES)]) {
            Ok(length) => {
                self.sent += length;
                length > 0 && self.sent < self.bytes.len()
            }
            // A reader that has closed its end causes an error and no signal, since Rust ignores SIGPIPE.
            Err(error) => matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted),
        }
    }
}

/// The pipes that other programs read our text from. It owns them, the longest idle first.
#[derive(Default)]
pub struct Outgoing {
    transfers: Vec<Transfer>,
}

impl Outgoing {
    pub fn begin(&mut self, pipe: OwnedFd, bytes: Arc<[u8]>) {
        if let Err(error) = rustix::io::ioctl_fionbio(&pipe, true) {
            log::warn!("cannot hand the selection to another program: {error}");
            return;
        }
        let mut transfer = Transfer { pipe: pipe.into(), bytes, sent: 0 };
        if !transfer.write() {
            return;
        }
        if self.transfers.len() == MAX_SENDS {
            log::info!("giving up on a paste that another program never finished");
            self.transfers.remove(0);
        }
        self.transfers.push(transfer);
    }

    pub fn is_empty(&self) -> bool {
        self.transfers.is_empty()
    }

    pub fn poll_fds(&self) -> impl Iterator<Item = PollFd<'_>> {
        self.transfers.iter().map(|transfer| PollFd::new(&transfer.pipe, PollFlags::OUT))
    }

    /// `ready` says which of [`Self::poll_fds`] have room.
    pub fn write(&mut self, mut ready: impl Iterator<Item = bool>) {
        let mut active: Vec<_> = self.transfers.extract_if(.., |_| ready.next() == Some(true)).collect();
        active.retain_mut(Transfer::write);
        self.transfers.extend(active);
    }
}

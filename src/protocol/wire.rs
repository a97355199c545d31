//! Messages as bytes: four that give a length, with the lowest first, and then so many of postcard.

use std::io::{self, Read};

use postcard::de_flavors::{Flavor, Slice};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Greeting;

const HEADER_BYTES: usize = 4;
/// The longest paste or copy. The largest image is smaller.
pub const MAX_TEXT_BYTES: usize = 256 << 20;
const MAX_MESSAGE_BYTES: usize = MAX_TEXT_BYTES + 1024;
/// A byte of a list can become many in memory, so all that is not plain text or pixels has this lower limit.
const MAX_STRUCTURE_BYTES: usize = 2 << 20;
const READ_BYTES: usize = 32 << 10;

/// Why the other side's bytes were refused. Nothing more is read from it after that.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ProtocolError {
    #[error("a message is too long")]
    TooLong,
    #[error("a message cannot be read")]
    Malformed,
    #[error("{0} is not valid")]
    Invalid(&'static str),
    #[error("a message came out of turn")]
    OutOfTurn,
}

pub(super) fn require(holds: bool, subject: &'static str) -> Result<(), ProtocolError> {
    if holds { Ok(()) } else { Err(ProtocolError::Invalid(subject)) }
}

/// What one side sends to the other.
pub trait Message: Serialize + DeserializeOwned {
    /// Refuses values that the message's types allow and its reader could not handle.
    fn check(&self) -> Result<(), ProtocolError>;
}

/// Appends a message to `bytes`.
pub fn encode(message: &impl Message, bytes: &mut Vec<u8>) {
    let start = bytes.len();
    bytes.extend([0; HEADER_BYTES]);
    // Only a list of unknown length fails, and no message has one.
    if let Err(error) = postcard::to_io(message, &mut *bytes) {
        log::error!("a message could not be written: {error}");
    }
    let length = u32::try_from(bytes.len() - start - HEADER_BYTES).unwrap_or(u32::MAX);
    bytes[start..start + HEADER_BYTES].copy_from_slice(&length.to_le_bytes());
}

/// Cuts a stream into messages. It owns the bytes that have been read and not yet taken.
#[derive(Default)]
pub struct MessageReader {
    buffer: Vec<u8>,
    taken: usize,
    /// This is kept, since clearing one for each read would cost more than the read of a key.
    chunk: Vec<u8>,
}

impl MessageReader {
    /// Reads once, and returns how many bytes came. Memory grows with those, and not with a length that the
    /// other side claims.
    pub fn fill(&mut self, mut source: impl Read) -> io::Result<usize> {
        self.chunk.resize(READ_BYTES, 0);
        let length = source.read(&mut self.chunk)?;
        self.buffer.drain(..self.taken);
        self.taken = 0;
        self.buffer.extend(&self.chunk[..length]);
        Ok(length)
    }

    /// Returns the greeting once all of it has been read.
    pub fn greeting(&mut self) -> Result<Option<Greeting>, ProtocolError> {
        let unread = &self.buffer[self.taken..];
        let Some(end) = memchr::memchr(b'\n', unread) else {
            return if unread.len() > Greeting::MAX_BYTES { Err(ProtocolError::TooLong) } else { Ok(None) };
        };
        let greeting = Greeting::from_line(&unread[..end])?;
        self.take(end + 1);
        Ok(Some(greeting))
    }

    /// Returns the next message once all of it has been read.
    pub fn message<M: Message>(&mut self) -> Result<Option<M>, ProtocolError> {
        let Some((header, rest)) = self.buffer[self.taken..].split_first_chunk::<HEADER_BYTES>() else {
            return Ok(None);
        };
        let length = u32::from_le_bytes(*header) as usize;
        if length > MAX_MESSAGE_BYTES {
            return Err(ProtocolError::TooLong);
        }
        let Some(body) = rest.get(..length) else { return Ok(None) };
        let message: M = decode(body)?;
        message.check()?;
        self.take(HEADER_BYTES + length);
        Ok(Some(message))
    }

    /// The memory of a long message is given back at once.
    fn take(&mut self, length: usize) {
        self.taken += length;
        if self.taken == self.buffer.len() || length > 4 * READ_BYTES {
            self.buffer.drain(..self.taken);
            self.buffer.shrink_to(2 * READ_BYTES);
            self.taken = 0;
        }
    }
}

fn decode<M: Message>(body: &[u8]) -> Result<M, ProtocolError> {
    let source = Budgeted { bytes: Slice::new(body), budget: MAX_STRUCTURE_BYTES };
    let mut deserializer = postcard::Deserializer::from_flavor(source);
    let message = M::deserialize(&mut deserializer).map_err(|_| ProtocolError::Malformed)?;
    match deserializer.finalize() {
        Ok([]) => Ok(message),
        _ => Err(ProtocolError::Malformed),
    }
}

/// postcard takes text and pixels as slices, and all else a byte at a time. This counts the latter.
struct Budgeted<'de> {
    bytes: Slice<'de>,
    budget: usize,
}

impl<'de> Flavor<'de> for Budgeted<'de> {
    type Remainder = &'de [u8];
    type Source = &'de [u8];

    fn pop(&mut self) -> postcard::Result<u8> {
        self.budget = self.budget.checked_sub(1).ok_or(postcard::Error::DeserializeUnexpectedEnd)?;
        self.bytes.pop()
    }

    fn try_take_n(&mut self, count: usize) -> postcard::Result<&'de [u8]> {
        self.bytes.try_take_n(count)
    }

    fn finalize(self) -> postcard::Result<Self::Remainder> {
        self.bytes.finalize()
    }
}

//! One connection to the server, which is read and written without ever blocking.

use std::io::ErrorKind;
use std::os::unix::net::UnixStream;
use std::time::Instant;

use rustix::event::{PollFd, PollFlags};
use rustix::io::Errno;
use rustix::net::SendFlags;

use super::reading::Waiter;
use crate::protocol::{
    self, Control, Ending, FrameEncoder, Greeting, MessageReader, ProtocolError, Question, Screen, ToClient,
    ToServer,
};
use crate::session::{SeatId, TextCursor};

/// An empty queue keeps no more memory than this, however large the last image was.
const IDLE_OUTPUT_CAPACITY: usize = 64 << 10;

/// What a peer is to the server.
pub enum Role {
    /// It has started the server, and has said nothing yet.
    Founder,
    Unknown,
    Client(Box<Client>),
    /// Its command opens a pane, and waits until the first window has told its size.
    Deferred(Box<Control>),
    Waiter(Waiter),
    /// It is being sent a pane's text.
    Printer(TextCursor),
    /// It has asked for the session to end, and is answered after that.
    Killer,
    /// It has been told all, and is closed once that has been written.
    Finished,
}

/// A peer that has a seat.
pub struct Client {
    pub seat: SeatId,
    pub encoder: FrameEncoder,
    /// The screen to compose into.
    pub screen: Screen,
    /// Whether it has asked for a frame. It gets one for each time that it asks, so a slow client skips
    /// frames.
    pub is_ready: bool,
    /// Whether the session has ticked since its last frame was composed.
    pub is_stale: bool,
    /// Whether it has ticked or composed since the seat was last asked what is new for a screen reader.
    pub is_unread: bool,
    /// When a frame was last composed for it with no pane held back.
    pub whole_frame_at: Instant,
    pub is_stopped: bool,
    /// Its latest question, while that has no answer. A client waits for one answer at a time.
    pub question: Option<(u64, Question)>,
}

impl Client {
    pub fn new(seat: SeatId, now: Instant) -> Self {
        Self {
            seat,
            encoder: FrameEncoder::default(),
            screen: Screen::default(),
            is_ready: false,
            is_stale: false,
            is_unread: false,
            whole_frame_at: now,
            is_stopped: false,
            question: None,
        }
    }
}

/// A connection. It owns the socket, the bytes that have been read, and those that wait to be written.
pub struct Peer {
    pub role: Role,
    stream: UnixStream,
    reader: MessageReader,
    output: Vec<u8>,
    written: usize,
    /// Whether the socket has been too full for the output since [`Self::take_drained`] last said so.
    was_full: bool,
}

impl Peer {
    pub fn new(stream: UnixStream, role: Role, greeting: &Greeting) -> Self {
        if let Err(error) = stream.set_nonblocking(true) {
            log::warn!("a connection may block: {error}");
        }
        Self {
            role,
            stream,
            reader: MessageReader::default(),
            output: greeting.to_line(),
            written: 0,
            was_full: false,
        }
    }

    pub fn client(&mut self) -> Option<&mut Client> {
        match &mut self.role {
            Role::Client(client) => Some(client),
            _ => None,
        }
    }

    pub fn seat(&self) -> Option<SeatId> {
        match &self.role {
            Role::Client(client) => Some(client.seat),
            _ => None,
        }
    }

    /// Whether the next change would be shown at once.
    pub fn wants_frame(&self) -> bool {
        matches!(&self.role, Role::Client(client) if client.is_ready) && !self.is_backed_up()
    }

    pub fn deadline(&self, now: Instant) -> Option<Instant> {
        match &self.role {
            Role::Waiter(waiter) => waiter.deadline,
            Role::Printer(_) if !self.is_backed_up() => Some(now),
            _ => None,
        }
    }

    pub fn poll_fd(&self) -> PollFd<'_> {
        let mut interest = PollFlags::empty();
        interest.set(PollFlags::IN, !matches!(self.role, Role::Finished));
        interest.set(PollFlags::OUT, self.has_output());
        PollFd::new(&self.stream, interest)
    }

    /// Reads what has come, and returns whether more can.
    pub fn fill(&mut self) -> bool {
        match self.reader.fill(&self.stream) {
            Ok(length) => length > 0,
            Err(error) => matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted),
        }
    }

    pub fn next_message(&mut self) -> Result<Option<ToServer>, ProtocolError> {
        if matches!(self.role, Role::Finished) { Ok(None) } else { self.reader.message() }
    }

    pub fn send(&mut self, message: &ToClient) {
        protocol::encode(message, &mut self.output);
    }

    /// Queues what has changed in a client's screen, and returns whether anything has.
    pub fn send_frame(&mut self) -> bool {
        let Role::Client(client) = &mut self.role else { return false };
        let has_changed = client
            .encoder
            .encode(&mut client.screen, |part| protocol::encode(&ToClient::Frame(part), &mut self.output));
        client.is_ready &= !has_changed;
        client.is_stale = false;
        has_changed
    }

    /// Queues the last message, and returns what the peer was until now.
    pub fn finish(&mut self, ending: Ending) -> Role {
        if !matches!(self.role, Role::Finished) {
            self.send(&ToClient::End(ending));
        }
        std::mem::replace(&mut self.role, Role::Finished)
    }

    pub fn has_output(&self) -> bool {
        !self.output.is_empty()
    }

    /// Whether the peer has fallen behind. Nothing is queued for it then that can wait or be skipped.
    pub fn is_backed_up(&self) -> bool {
        self.was_full
    }

    /// Returns true once when a peer that was backed up has taken everything.
    pub fn take_drained(&mut self) -> bool {
        let has_drained = self.was_full && !self.has_output();
        self.was_full &= !has_drained;
        has_drained
    }

    pub fn flush(&mut self) {
        while self.written < self.output.len() {
            match rustix::net::send(&self.stream, &self.output[self.written..], SendFlags::NOSIGNAL) {
                Ok(length) => self.written += length,
                Err(Errno::INTR) => {}
                Err(Errno::AGAIN) => {
                    self.was_full = true;
                    return;
                }
                // The peer has gone. Its last messages may still be unread, so it is a read that ends it.
                Err(_) => break,
            }
        }
        self.output.clear();
        self.output.shrink_to(IDLE_OUTPUT_CAPACITY);
        self.written = 0;
    }

    pub fn is_done(&self) -> bool {
        matches!(self.role, Role::Finished) && !self.has_output()
    }
}

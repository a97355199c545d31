//! A seat in one session, and the thread that reads what its server sends.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::{Duration, Instant};

use super::Outcome;
use super::sender::Sender;
use crate::keys::SessionName;
use crate::protocol::{
    self, Attach, ClientSettings, Ending, FrameDecoder, Input, ProtocolError, Question, Reading, Request,
    Screen, ToClient, ToServer,
};
use crate::sockets::{FolderError, ServerStream, SocketFolder, StreamError};

/// The thread stops reading while this many messages wait, and the server then holds the rest back.
const MAX_WAITING: usize = 32;
const ANSWER_TIMEOUT: Duration = Duration::from_secs(1);
const LATE_ANSWER_TIMEOUT: Duration = Duration::from_millis(1);
/// A server needs up to a second to hang up on its child and on the hook program.
const CLOSE_TIMEOUT: Duration = Duration::from_secs(5);

/// Tells a front end that its connection has an event. It can be called from any thread.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

/// Why a client has no seat.
#[derive(Debug, thiserror::Error)]
pub enum AttachError {
    #[error(transparent)]
    Folder(#[from] FolderError),
    #[error(transparent)]
    Stream(#[from] StreamError),
    #[error("{0}")]
    Refused(String),
    #[error("speaks another version of the protocol")]
    OtherVersion { pid: u32 },
}

impl AttachError {
    /// The whole message, for the session of this name.
    pub fn about(&self, name: &SessionName) -> String {
        match self {
            Self::Stream(_) | Self::OtherVersion { .. } => format!("session {name} {self}"),
            Self::Folder(_) | Self::Refused(_) => self.to_string(),
        }
    }
}

impl From<io::Error> for AttachError {
    fn from(error: io::Error) -> Self {
        Self::Stream(error.into())
    }
}

/// What the thread hands on. A frame's parts have become a whole screen.
pub enum Received {
    Screen(Box<Screen>),
    Request(Request),
    Reading(Box<Reading>),
    Answer(u64, bool),
    Renamed(SessionName),
    TypedAhead(Vec<Input>),
    End(Result<Ending, StreamError>),
}

/// The connection to one server. It owns the thread that reads from that server.
pub struct Link {
    pub name: SessionName,
    pid: u32,
    pub sender: Arc<Sender>,
    received: Receiver<Received>,
    /// These came while an answer was awaited, and are before the rest.
    set_aside: RefCell<VecDeque<Received>>,
    last_question: Cell<u64>,
    last_answer: Cell<u64>,
}

pub fn connect(name: &SessionName) -> Result<ServerStream, AttachError> {
    let folder = SocketFolder::open(&SocketFolder::location())?;
    Ok(ServerStream::connect(&folder, name)?)
}

impl Link {
    /// Returns once the server has given the client a seat.
    pub fn open(
        mut stream: ServerStream,
        attach: &Attach,
        waker: Waker,
    ) -> Result<(Self, ClientSettings), AttachError> {
        let greeting = stream.greeting(ServerStream::TIMEOUT)?;
        if greeting.version != protocol::version() {
            return Err(AttachError::OtherVersion { pid: stream.pid() });
        }
        let sent = stream.send(&ToServer::Attach(Box::new(attach.clone())));
        let settings = match sent.and_then(|()| stream.receive(Some(ServerStream::TIMEOUT))) {
            Ok(ToClient::Attached(settings)) => *settings,
            Ok(ToClient::End(Ending::Failed(reason))) => return Err(AttachError::Refused(reason)),
            Ok(ToClient::End(_)) | Err(StreamError::Closed) => return Err(StreamError::NotRunning.into()),
            Ok(_) => return Err(StreamError::from(ProtocolError::OutOfTurn).into()),
            Err(error) => return Err(error.into()),
        };

        let sender = Arc::new(Sender::new(stream.writer()?));
        let (for_client, received) = mpsc::sync_channel(MAX_WAITING);
        let reader = Reader { stream, decoder: FrameDecoder::default(), for_client, waker };
        std::thread::Builder::new().name("session".into()).spawn(move || reader.run())?;
        let name = greeting.session.name;
        let link = Self {
            name,
            pid: greeting.session.pid,
            sender,
            received,
            set_aside: RefCell::default(),
            last_question: 0.into(),
            last_answer: 0.into(),
        };
        Ok((link, settings))
    }

    pub fn try_receive(&self) -> Option<Received> {
        let set_aside = self.set_aside.borrow_mut().pop_front();
        set_aside.or_else(|| self.take_within(Duration::ZERO))
    }

    pub fn receive(&self) -> Received {
        let received = self.try_receive().or_else(|| self.take_within(CLOSE_TIMEOUT));
        received.unwrap_or(Received::End(Err(StreamError::TimedOut(self.pid))))
    }

    fn take_within(&self, timeout: Duration) -> Option<Received> {
        let received = self.received.recv_timeout(timeout).ok()?;
        if let Received::Answer(question, _) = received {
            self.last_answer.set(question);
        }
        Some(received)
    }

    pub fn outcome(&self, end: Result<Ending, StreamError>) -> Outcome {
        match end {
            Ok(ending) => Outcome::Ended(ending),
            Err(error) => Outcome::Lost(self.name.clone(), error),
        }
    }

    /// Asks the server, and takes its silence for a no. One that still owes an answer is hardly waited for.
    pub fn ask(&self, question: Question) -> bool {
        let is_behind = self.last_answer.get() != self.last_question.get();
        let number = self.last_question.get() + 1;
        self.last_question.set(number);
        self.sender.send(&ToServer::Ask(number, question));

        let deadline = Instant::now() + if is_behind { LATE_ANSWER_TIMEOUT } else { ANSWER_TIMEOUT };
        while self.set_aside.borrow().len() < MAX_WAITING
            && let Some(received) = self.take_within(deadline.saturating_duration_since(Instant::now()))
        {
            match received {
                Received::Answer(answered, answer) if answered == number => return answer,
                other => self.set_aside.borrow_mut().push_back(other),
            }
        }
        false
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        self.sender.shut_down();
    }
}

/// The thread's own state.
struct Reader {
    stream: ServerStream,
    decoder: FrameDecoder,
    for_client: SyncSender<Received>,
    waker: Waker,
}

impl Reader {
    fn run(mut self) {
        loop {
            let received = self.next().unwrap_or_else(|error| Received::End(Err(error)));
            let is_last = matches!(received, Received::End(_));
            let is_wanted = self.for_client.send(received).is_ok();
            (self.waker)();
            if is_last || !is_wanted {
                return;
            }
        }
    }

    fn next(&mut self) -> Result<Received, StreamError> {
        loop {
            match self.stream.receive(None)? {
                ToClient::Frame(part) => {
                    if let Some(screen) = self.decoder.decode(part)? {
                        return Ok(Received::Screen(Box::new(screen.clone())));
                    }
                }
                ToClient::Answer(question, answer) => return Ok(Received::Answer(question, answer)),
                ToClient::Request(request) => return Ok(Received::Request(request)),
                ToClient::Reading(reading) => return Ok(Received::Reading(reading)),
                ToClient::Renamed(name) => return Ok(Received::Renamed(name)),
                ToClient::TypedAhead(inputs) => return Ok(Received::TypedAhead(inputs)),
                ToClient::End(ending) => return Ok(Received::End(Ok(ending))),
                ToClient::Attached(_) | ToClient::Output(_) => return Err(ProtocolError::OutOfTurn.into()),
            }
        }
    }
}

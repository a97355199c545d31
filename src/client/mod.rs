//! What the window and the tty share: the connection to a session, and moving that to another session.

mod dribble;
#[cfg(feature = "window")]
mod farewell;
mod link;
#[cfg(feature = "window")]
mod relay;
mod sender;
mod signals;
mod switching;

use std::collections::VecDeque;
use std::mem::discriminant;
use std::sync::Arc;

pub use dribble::Dribble;
#[cfg(feature = "window")]
pub use farewell::SignalFarewell;
use link::Link;
pub use link::{AttachError, Waker, connect};
use parking_lot::Mutex;
#[cfg(feature = "window")]
pub use relay::Relay;
use sender::Sender;
#[cfg(feature = "window")]
pub use signals::before_terminating;
pub use signals::{SignalBlock, TERMINATING_SIGNALS};
use switching::Switch;

use crate::keys::SessionName;
use crate::protocol::{
    Attach, ClientSettings, Departure, Ending, Geometry, Input, MAX_TEXT_BYTES, Question, Reading, Request,
    Screen, ToServer,
};
use crate::sockets::{ServerStream, StreamError};

/// Something that a front end has to act on.
pub enum Event {
    Screen(Box<Screen>),
    Request(Request),
    /// The session has nothing more for this client. [`Connection::close`] says why.
    Ended,
}

/// How a client's time in a session has ended.
#[derive(Debug)]
pub enum Outcome {
    Ended(Ending),
    Lost(SessionName, StreamError),
    /// The user has picked a session that speaks another version of the protocol, and has this server.
    OtherVersion(SessionName, u32),
    /// A signal, a panic or the loss of its host has ended the client, which has to exit with this status.
    Interrupted(u8),
}

impl Outcome {
    /// What has gone wrong, unless the end is an ordinary one.
    pub fn problem(&self) -> Option<String> {
        match self {
            Self::Ended(Ending::Failed(reason)) => Some(reason.clone()),
            Self::Lost(name, error) => Some(format!("session {name} {error}")),
            Self::Ended(_) | Self::OtherVersion(..) | Self::Interrupted(_) => None,
        }
    }
}

/// A client's connection to its session. It owns the link to the server, the dribble file, and all that
/// another session would have to be told if the client switched to it.
pub struct Connection {
    link: Link,
    /// The current link's sender, for other threads.
    current_sender: Arc<Mutex<Arc<Sender>>>,
    attach: Attach,
    geometry: Option<Geometry>,
    /// The latest of each input that states something lasting about the client, such as its focus.
    state: Vec<Input>,
    settings: ClientSettings,
    dribble: Option<Dribble>,
    waker: Waker,
    switch: Option<Switch>,
    has_asked_for_frame: bool,
    /// These come before the link's own events.
    pending: VecDeque<Event>,
    /// Only a window that has a screen reader gets any.
    readings: VecDeque<Reading>,
    outcome: Option<Outcome>,
}

impl Connection {
    /// Takes a seat. `waker` is called from another thread whenever there is an event.
    pub fn attach(stream: ServerStream, attach: Attach, waker: Waker) -> Result<Self, AttachError> {
        let (link, settings) = Link::open(stream, &attach, waker.clone())?;
        Ok(Self {
            current_sender: Arc::new(Mutex::new(link.sender.clone())),
            link,
            attach,
            geometry: None,
            state: Vec::new(),
            settings,
            dribble: None,
            waker,
            switch: None,
            has_asked_for_frame: false,
            pending: VecDeque::new(),
            readings: VecDeque::new(),
            outcome: None,
        })
    }

    /// Gives the connection the file that [`Attach::dribbles`] has announced.
    pub fn set_dribble(&mut self, dribble: Option<Dribble>) {
        self.dribble = dribble;
    }

    /// The settings as of the last [`Request::Configure`].
    pub fn settings(&self) -> &ClientSettings {
        &self.settings
    }

    /// Where this client's config comes from.
    pub fn source(&self) -> &crate::config::ConfigSource {
        &self.attach.source
    }

    pub fn input(&mut self, mut input: Input) {
        if matches!(&input, Input::Paste(text) if text.len() > MAX_TEXT_BYTES) {
            self.notify(format!("nothing was pasted, since that is more than {} MiB", MAX_TEXT_BYTES >> 20));
            input = Input::Paste(String::new());
        }
        if matches!(&input, Input::Drop(dropped, _) if dropped.bytes() > MAX_TEXT_BYTES) {
            return self
                .notify(format!("nothing was typed, since that is more than {} MiB", MAX_TEXT_BYTES >> 20));
        }
        let is_lasting = matches!(
            input,
            Input::Focus(_)
                | Input::SparePrefix(_)
                | Input::HostReorders(_)
                | Input::Foreground(_)
                | Input::Background(_)
                | Input::Scheme(_)
                | Input::ScreenReader(_)
                | Input::WindowId(_)
        );
        if is_lasting {
            self.state.retain(|known| discriminant(known) != discriminant(&input));
            self.state.push(input.clone());
        }
        self.link.sender.send(&ToServer::Input(input));
    }

    /// Has the seat show a problem.
    pub fn notify(&mut self, problem: String) {
        self.input(Input::Problem(problem));
    }

    pub fn resize(&mut self, geometry: Geometry) {
        self.geometry = Some(geometry);
        self.link.sender.send(&ToServer::Resize(geometry));
    }

    /// Lets the server send one more screen, as soon as there is a change.
    pub fn ask_for_frame(&mut self) {
        if !self.has_asked_for_frame {
            self.has_asked_for_frame = true;
            self.link.sender.send(&ToServer::Ready);
        }
    }

    /// Says whether this process is about to be stopped as a job. It returns once the server can know that.
    pub fn set_stopped(&mut self, is_stopped: bool) {
        self.link.sender.send(&ToServer::Stopped(is_stopped));
        self.link.sender.wait_until_sent();
    }

    /// Whether the seat's pipeline takes a modifier or a dead key as a key. This waits for the server, but
    /// only for a key that the user's tables name.
    #[cfg(feature = "window")]
    pub fn takes(&self, key: crate::keys::LoneKey) -> bool {
        self.settings.tables.may_take(&key) && self.link.ask(Question::Takes(key))
    }

    /// Call this after sending a key. If a key can change how the next is read, it waits until the new
    /// settings would be among the events, and returns true.
    pub fn catch_up(&self) -> bool {
        self.settings.tables.can_switch && self.link.ask(Question::CaughtUp)
    }

    /// Whether a screen reader may be told the next key. This waits for the server, since a program can ask
    /// for a password without any output. A server that does not answer has said no.
    #[cfg(feature = "window")]
    pub fn may_tell_keys(&self) -> bool {
        self.link.ask(Question::MayTellKeys)
    }

    /// Returns a reading that has come among the events so far.
    #[cfg(feature = "window")]
    pub fn next_reading(&mut self) -> Option<Reading> {
        self.readings.pop_front()
    }

    /// Asks whether the window may close. The seat answers with [`Request::Close`] or [`Request::StayOpen`].
    #[cfg(feature = "window")]
    pub fn ask_to_close(&self) {
        self.link.sender.send(&ToServer::MayClose);
    }

    /// Returns an event that has come already, without waiting.
    pub fn next_event(&mut self) -> Option<Event> {
        if self.outcome.is_none() {
            self.finish_switch_if_ready();
        }
        while self.pending.is_empty() && self.outcome.is_none() {
            let message = self.link.try_receive()?;
            self.handle(message);
        }
        self.pending.pop_front()
    }

    fn handle(&mut self, message: link::Received) {
        match message {
            link::Received::Screen(screen) => {
                self.has_asked_for_frame = false;
                self.pending.push_back(Event::Screen(screen));
            }
            link::Received::Request(request) => self.handle_request(request),
            link::Received::Reading(reading) => self.readings.push_back(*reading),
            // Whoever waited for these has given up.
            link::Received::Answer(..) | link::Received::TypedAhead(_) => {}
            link::Received::Renamed(name) => self.link.name = name,
            link::Received::End(end) => self.end(self.link.outcome(end)),
        }
    }

    fn end(&mut self, outcome: Outcome) {
        self.outcome = Some(outcome);
        self.pending.push_back(Event::Ended);
    }

    /// Carries out the requests that are the same in every front end, and passes the others on.
    fn handle_request(&mut self, request: Request) {
        match &request {
            Request::Dribble(lines) => return self.dribble(lines),
            Request::ListSessions => return self.list_sessions(),
            Request::Switch(name) => return self.begin_switch(name),
            Request::FontSize(points) => {
                self.attach.font_size = Some(*points);
                self.settings.font_size = *points;
            }
            Request::Configure(settings) => {
                self.attach.source.term.clone_from(&settings.term);
                self.attach.switches.clone_from(&settings.tables.switches);
                self.settings.clone_from(settings);
            }
            _ => {}
        }
        self.pending.push_back(Event::Request(request));
    }

    /// After an error the file is left alone.
    fn dribble(&mut self, lines: &str) {
        let Some(dribble) = &mut self.dribble else { return };
        if let Err(error) = dribble.write(lines) {
            log::warn!("the dribble file has stopped: {error}");
            self.dribble = None;
            self.notify(format!("the dribble file has stopped: {error}"));
        }
    }

    /// How the session has ended for this client, if it has.
    #[cfg(feature = "window")]
    pub fn outcome(&self) -> Option<&Outcome> {
        self.outcome.as_ref()
    }

    /// Leaves the session, as closing a window does, unless it has ended already. A connection that is dropped
    /// instead counts as a crash.
    pub fn close(mut self) -> Outcome {
        if let Some(outcome) = self.outcome.take() {
            return outcome;
        }
        self.link.sender.send(&ToServer::Leave(Departure::Close));
        loop {
            match self.link.receive() {
                link::Received::End(end) => return self.link.outcome(end),
                link::Received::Request(Request::Dribble(lines)) => self.dribble(&lines),
                _ => {}
            }
        }
    }
}

//! Listing the sessions, and moving a client to another. Other servers may be slow, so a thread talks to them.

use std::sync::mpsc::{self, Receiver};

use super::link::{Link, Received, connect};
use super::{AttachError, Connection, Outcome};
use crate::keys::SessionName;
use crate::protocol::{ClientSettings, Departure, Input, Request, ToServer};
use crate::sockets::SocketFolder;

/// An attempt to attach to another session, which is under way.
pub struct Switch {
    name: SessionName,
    opened: Receiver<Result<(Link, ClientSettings), AttachError>>,
}

impl Connection {
    pub(super) fn list_sessions(&mut self) {
        let sender = self.link.sender.clone();
        self.in_background(move || {
            let answer = match SocketFolder::open(&SocketFolder::location()) {
                Ok(folder) => Input::Sessions(folder.sessions()),
                Err(error) => Input::SwitchFailed(format!("no session can be reached: {error}")),
            };
            sender.send(&ToServer::Input(answer));
        });
    }

    pub(super) fn begin_switch(&mut self, name: &SessionName) {
        let (result, opened) = mpsc::channel();
        self.switch = Some(Switch { name: name.clone(), opened });
        let name = name.clone();
        let attach = self.attach.clone();
        let waker = self.waker.clone();
        self.in_background(move || {
            let link = connect(&name).and_then(|stream| Link::open(stream, &attach, waker.clone()));
            // If the client has closed meanwhile, the new link is dropped with the message.
            let _ = result.send(link);
            waker();
        });
    }

    fn in_background(&mut self, work: impl FnOnce() + Send + 'static) {
        if let Err(error) = std::thread::Builder::new().name("switch".into()).spawn(work) {
            self.input(Input::SwitchFailed(format!("no thread to reach other sessions with: {error}")));
        }
    }

    /// The old session is left only once the new one has given the client a seat.
    pub(super) fn finish_switch_if_ready(&mut self) {
        let Some(switch) = &self.switch else { return };
        let Ok(opened) = switch.opened.try_recv() else { return };
        let name = switch.name.clone();
        self.switch = None;
        match opened {
            Ok((link, settings)) => {
                let typed_ahead = self.leave_for_another();
                self.take_up(link, settings, typed_ahead);
            }
            Err(AttachError::OtherVersion { pid }) => {
                self.leave_for_another();
                self.end(Outcome::OtherVersion(name, pid));
            }
            Err(error) => self.input(Input::SwitchFailed(error.about(&name))),
        }
    }

    /// Returns what has been typed since the switch was asked for.
    fn leave_for_another(&mut self) -> Vec<Input> {
        self.link.sender.send(&ToServer::Leave(Departure::Switch));
        let mut typed_ahead = Vec::new();
        loop {
            match self.link.receive() {
                Received::TypedAhead(inputs) => typed_ahead = inputs,
                Received::Request(Request::Dribble(lines)) => self.dribble(&lines),
                Received::End(_) => return typed_ahead,
                _ => {}
            }
        }
    }

    fn take_up(&mut self, link: Link, settings: ClientSettings, typed_ahead: Vec<Input>) {
        *self.current_sender.lock() = link.sender.clone();
        self.link = link;
        self.has_asked_for_frame = false;
        for input in self.state.clone() {
            self.input(input);
        }
        if let Some(geometry) = self.geometry {
            self.resize(geometry);
        }
        for input in typed_ahead {
            self.input(input);
        }
        self.ask_for_frame();
        self.handle_request(Request::Title(String::new()));
        self.handle_request(Request::Configure(Box::new(settings)));
    }
}

//! Serving the peers that have a seat: their input in, and their requests and frames out.

use std::time::{Duration, Instant, SystemTime};

use super::Server;
use super::peer::{Client, Role};
use crate::protocol::{
    Attach, Departure, Ending, Input, MAX_TEXT_BYTES, ProtocolError, Question, Request, ToClient, ToServer,
};
use crate::session::{SeatId, ServerRequest};

/// After a key, the tick waits this long for the child's echo. A frame that was composed before the echo would
/// show nothing new, and would hold up the one that does.
const ECHO_DELAY: Duration = Duration::from_millis(1);

impl Server {
    pub(super) fn attach(&mut self, index: usize, attach: Attach, now: Instant) {
        if attach.host_device.is_some_and(|device| self.session.has_device(device)) {
            let problem =
                format!("this terminal is inside session {}, which cannot show itself", self.session.name());
            self.dismiss(index, Ending::Failed(problem), None, now);
            return;
        }
        log::info!("a client attaches: {:?}", attach.kind);
        let seat = self.session.attach(attach, now);
        let peer = &mut self.peers[index];
        self.awaits_founder &= !matches!(peer.role, Role::Founder);
        peer.role = Role::Client(Box::new(Client::new(seat, now)));
        peer.send(&ToClient::Attached(Box::new(self.session.seat(seat).client_settings())));
        self.last_used = SystemTime::now();
        self.stop_waiting();
        self.pacer.want();
    }

    pub(super) fn handle_client_message(
        &mut self,
        index: usize,
        message: ToServer,
        now: Instant,
    ) -> Result<(), ProtocolError> {
        let Some(client) = self.peers[index].client() else { return Ok(()) };
        let seat = client.seat;
        match message {
            ToServer::Input(input) => self.handle_input(index, seat, input, now),
            ToServer::Resize(geometry) => {
                self.session.resize(seat, geometry);
                self.pacer.want();
            }
            // The client has done the pacing, so a tick that is wanted need wait no longer.
            ToServer::Ready => {
                client.is_ready = true;
                self.session.stop_awaiting_window();
                self.pacer.allow(now);
            }
            ToServer::Ask(number, question) => client.question = Some((number, question)),
            ToServer::Stopped(is_stopped) => client.is_stopped = is_stopped,
            ToServer::MayClose => {
                self.session.may_close_window(seat, self.ends_with_its_client());
                self.pacer.want();
            }
            ToServer::Leave(departure) => self.leave(index, departure, now),
            ToServer::Attach(_) | ToServer::Control(_) => return Err(ProtocolError::OutOfTurn),
        }
        Ok(())
    }

    /// A client that is backed up is answered later, since one that never reads could ask without end.
    fn answer(&mut self, index: usize, seat: SeatId) {
        if self.peers[index].is_backed_up() {
            return;
        }
        let Some((number, question)) = self.peers[index].client().and_then(|client| client.question.take())
        else {
            return;
        };
        let answer = match question {
            Question::Takes(key) => self.session.seat(seat).pipeline().takes(&key),
            Question::CaughtUp => true,
            Question::MayTellKeys => !self.session.is_typing_secret(seat),
        };
        self.peers[index].send(&ToClient::Answer(number, answer));
    }

    fn handle_input(&mut self, index: usize, seat: SeatId, input: Input, now: Instant) {
        if input.is_typed() {
            self.last_used = SystemTime::now();
            self.pacer.expect_echo(now);
            let may_be_echoed = self.session.type_input(seat, input, now);
            if may_be_echoed {
                self.await_echo(index, now);
            } else {
                self.end_echo();
            }
            let delay = if may_be_echoed { ECHO_DELAY } else { Duration::ZERO };
            self.key_tick_at.get_or_insert(now + delay);
        } else {
            if !matches!(input, Input::Modifier(_) | Input::Release(..)) {
                self.end_echo();
                self.pacer.want();
            }
            self.session.input(seat, input, now);
        }
        // The keys that follow a detach are not the session's.
        self.handle_server_requests(index, seat, now);
    }

    fn handle_server_requests(&mut self, index: usize, seat: SeatId, now: Instant) {
        for request in self.session.seat_mut(seat).take_server_requests() {
            let outcome = match request {
                ServerRequest::Detach => self.detach(Some(index), now),
                ServerRequest::Rename(name) => self.rename(name),
            };
            if !self.session.has_seat(seat) {
                return;
            }
            if let Err(error) = outcome {
                self.session.seat_mut(seat).notify(&error.to_string());
                self.pacer.want();
            }
        }
    }

    /// Sends each client what it is due. Returns whether any has got a frame.
    pub(super) fn serve_clients(&mut self, now: Instant) -> bool {
        let mut has_sent = false;
        for index in 0..self.peers.len() {
            self.contain(index, now, |server| has_sent |= server.serve_client(index, now));
        }
        has_sent
    }

    fn serve_client(&mut self, index: usize, now: Instant) -> bool {
        let Some(seat) = self.peers[index].seat() else { return false };
        if !self.session.has_seat(seat) {
            self.dismiss(index, self.internal_error(), None, now);
            return false;
        }
        self.handle_server_requests(index, seat, now);
        // The client may just have been detached.
        if !self.session.has_seat(seat) {
            return false;
        }
        self.send_requests(index);
        self.answer(index, seat);
        let is_due = self.peers[index].client().is_some_and(|client| client.is_ready && client.is_stale);
        // A frame is composed from the emulator as it is now, however old the tick.
        let has_sent = is_due && !self.redraw_wait.is_waiting() && self.send_frame(index, now);
        self.send_reading(index, now);
        has_sent
    }

    /// A reading does not wait until the client asks for a frame, since speech must not lag behind slow drawing.
    fn send_reading(&mut self, index: usize, now: Instant) {
        let peer = &mut self.peers[index];
        if peer.is_backed_up() {
            return;
        }
        let Some(client) = peer.client().filter(|client| client.is_unread) else { return };
        client.is_unread = false;
        if let Some(reading) = self.session.read(client.seat, now) {
            peer.send(&ToClient::Reading(Box::new(reading)));
        }
    }

    /// The requests of a client that is backed up stay with its seat, where newer ones replace older.
    pub(super) fn send_requests(&mut self, index: usize) {
        let peer = &mut self.peers[index];
        let Some(seat) = peer.seat().filter(|&seat| self.session.has_seat(seat) && !peer.is_backed_up())
        else {
            return;
        };
        let seat = self.session.seat_mut(seat);
        for request in seat.take_requests() {
            if matches!(&request, Request::Copy(_, text) if text.len() > MAX_TEXT_BYTES) {
                seat.notify(&format!(
                    "nothing was copied, since that is more than {} MiB",
                    MAX_TEXT_BYTES >> 20
                ));
            } else {
                peer.send(&ToClient::Request(request));
            }
        }
    }

    /// Returns whether anything had changed, and the client could be told.
    pub(super) fn send_frame(&mut self, index: usize, now: Instant) -> bool {
        let peer = &mut self.peers[index];
        if peer.is_backed_up() {
            return false;
        }
        let Some(client) = peer.client() else { return false };
        let focused = self.session.compose(client.seat, &mut client.screen, now);
        let awaits_echo = self.echo.is_some_and(|echo| echo.seat == client.seat);
        let is_partial = awaits_echo && client.encoder.hold_back_all_but(focused, &mut client.screen);
        if !is_partial {
            client.whole_frame_at = now;
        }
        // Composing can move copy mode's cursor, and drop a selection.
        client.is_unread = true;
        let has_sent = peer.send_frame();
        if awaits_echo && has_sent {
            self.end_echo();
        }
        has_sent
    }

    /// Ends a connection whose other end has gone without a word.
    pub(super) fn lose(&mut self, index: usize, now: Instant) {
        let is_stopped = self.peers[index].client().is_some_and(|client| client.is_stopped);
        self.dismiss(index, Ending::Done, is_stopped.then_some(Departure::Close), now);
    }
}

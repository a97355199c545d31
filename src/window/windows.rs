//! The windows of one process: passing winit's events to the right one, opening more, and closing them.

use std::collections::HashMap;
use std::ffi::OsString;
use std::rc::Rc;
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Instant;

use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoopProxy};
use winit::window::WindowId;

use super::client::WindowClient;
use super::opener::{GuestWindow, OnClose, Reservation};
use super::startup::{Shared, Startup};
use super::{Sessions, UserEvent, WindowError, WindowOptions};
use crate::client::{Connection, Outcome, Waker};
use crate::protocol::{Ending, Input};

/// The first window, until winit allows it to be made.
struct FirstWindow {
    startup: Startup,
    connection: Connection,
    options: WindowOptions,
    sessions: Arc<dyn Sessions>,
}

/// The launch that a window stems from.
struct Owner {
    sessions: Arc<dyn Sessions>,
    on_close: OnClose,
}

impl Owner {
    /// For a window that no other process waits for.
    fn reporting_to(sessions: Arc<dyn Sessions>) -> Self {
        let reporter = sessions.clone();
        Self { sessions, on_close: Box::new(move |outcome| reporter.report(outcome)) }
    }
}

/// Receives winit's callbacks. It owns the open windows, what they share, and the threads that close their
/// connections.
pub struct Windows {
    unopened: Option<FirstWindow>,
    clients: Vec<WindowClient>,
    /// Each open window has one.
    owners: HashMap<WindowId, Owner>,
    shared: Option<Shared>,
    first: Option<WindowId>,
    /// The window that has had the keyboard last. Its tables apply to the keys that winit does not report.
    typed_in: Option<WindowId>,
    waker: Waker,
    proxy: EventLoopProxy<UserEvent>,
    /// How many windows are still to come: their sessions are being started, or they have been reserved.
    starting: usize,
    first_closing: Option<JoinHandle<Outcome>>,
    others_closing: Vec<JoinHandle<()>>,
    /// Why the first window could not be opened. winit's callbacks cannot return an error.
    error: Option<WindowError>,
}

/// Nobody has seen a new session's child. An older session has to wait for a client that works.
pub fn give_up(connection: Connection, options: &WindowOptions) {
    if options.is_founder {
        connection.close();
    }
}

fn spawn<T: Send + 'static>(name: &str, work: impl FnOnce() -> T + Send + 'static) -> Option<JoinHandle<T>> {
    let spawned = thread::Builder::new().name(name.into()).spawn(work);
    spawned.inspect_err(|error| log::warn!("no thread for {name} a window: {error}")).ok()
}

impl Windows {
    pub fn new(
        startup: Startup,
        connection: Connection,
        options: WindowOptions,
        sessions: Arc<dyn Sessions>,
        waker: Waker,
    ) -> Self {
        Self {
            proxy: startup.proxy.clone(),
            unopened: Some(FirstWindow { startup, connection, options, sessions }),
            owners: HashMap::new(),
            clients: Vec::new(),
            shared: None,
            first: None,
            typed_in: None,
            waker,
            starting: 0,
            first_closing: None,
            others_closing: Vec::new(),
            error: None,
        }
    }

    /// Waits until the connections have closed, and returns the outcome of the first window.
    pub fn finish(self) -> Result<Outcome, WindowError> {
        for thread in self.others_closing {
            // A thread that has panicked has said so already.
            let _ = thread.join();
        }
        if let Some(error) = self.error {
            return Err(error);
        }
        let outcome = self.first_closing.and_then(|thread| thread.join().ok());
        Ok(outcome.unwrap_or(Outcome::Ended(Ending::Exited(0))))
    }

    fn client(&mut self, id: WindowId) -> Option<&mut WindowClient> {
        self.clients.iter_mut().find(|client| client.window_id() == id)
    }

    fn notify(&mut self, id: WindowId, problem: &str) {
        log::warn!("no new window: {problem}");
        if let Some(client) = self.client(id) {
            client.input(Input::Problem(format!("no new window: {problem}")));
        }
    }

    fn start_session(&mut self, asker: WindowId, directory: Option<OsString>) {
        let Some(owner) = self.owners.get(&asker) else { return };
        let sessions = owner.sessions.clone();
        let waker = self.waker.clone();
        let proxy = self.proxy.clone();
        let start = move || {
            let event = match sessions.start(directory, waker) {
                Ok((connection, options)) => {
                    UserEvent::Started { asker, connection: Box::new(connection), options, sessions }
                }
                Err(error) => UserEvent::NotStarted { asker, problem: error.to_string() },
            };
            event.send(&proxy);
        };
        match spawn("opening", start) {
            Some(_) => self.starting += 1,
            None => self.notify(asker, "there is no thread to start its session with"),
        }
    }

    /// Returns the window's id.
    fn open_further(
        &mut self,
        event_loop: &ActiveEventLoop,
        mut connection: Connection,
        options: WindowOptions,
    ) -> Result<WindowId, WindowError> {
        let Some(shared) = &self.shared else { return Err(WindowError::Exiting) };
        match shared.open_window(event_loop, &mut connection, &options) {
            Ok(window) => {
                let id = window.toplevel.window.id();
                self.clients.push(WindowClient::new(connection, window, shared));
                Ok(id)
            }
            Err(error) => {
                self.others_closing.extend(spawn("closing", move || give_up(connection, &options)));
                Err(error)
            }
        }
    }

    fn open_for_guest(&mut self, event_loop: &ActiveEventLoop, guest: GuestWindow) {
        let GuestWindow { mut connection, options, sessions, on_close } = guest;
        if let Some(shared) = &self.shared {
            shared.load_font(event_loop, &mut connection);
        }
        match self.open_further(event_loop, connection, options) {
            Ok(id) => {
                self.owners.insert(id, Owner { sessions, on_close });
            }
            Err(error) => {
                let outcome = Outcome::Ended(Ending::Failed(error.to_string()));
                self.others_closing.extend(spawn("closing", move || on_close(outcome)));
            }
        }
    }

    /// A server takes a while to hang up on its children, and the other windows must not wait for that.
    fn close(&mut self, client: WindowClient) {
        let is_first = self.first.take_if(|first| *first == client.window_id()).is_some();
        let owner = self.owners.remove(&client.window_id());
        let connection = client.into_connection();
        let hands_over = matches!(connection.outcome(), Some(Outcome::OtherVersion(..)));
        let is_last = self.clients.is_empty() && self.starting == 0;
        if is_first && (is_last || !hands_over) {
            self.first_closing = spawn("closing", move || connection.close());
            return;
        }
        let close = move || {
            let outcome = connection.close();
            if let Some(owner) = owner {
                (owner.on_close)(outcome);
            }
        };
        self.others_closing.retain(|thread| !thread.is_finished());
        self.others_closing.extend(spawn("closing", close));
    }
}

impl ApplicationHandler<UserEvent> for Windows {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let Some(FirstWindow { startup, mut connection, options, sessions }) = self.unopened.take() else {
            return;
        };
        match startup.open_first_window(event_loop, &mut connection, &options) {
            Ok((shared, window)) => {
                let id = window.toplevel.window.id();
                self.first = Some(id);
                self.owners.insert(id, Owner::reporting_to(sessions));
                self.clients.push(WindowClient::new(connection, window, &shared));
                self.shared = Some(shared);
            }
            Err(error) => {
                give_up(connection, &options);
                self.error = Some(error);
                event_loop.exit();
            }
        }
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, event: UserEvent) {
        match event {
            // The connections' events are taken before the loop waits again.
            UserEvent::Wake => {}
            UserEvent::Delivered(id, delivery) => {
                if let Some(client) = self.client(id) {
                    client.deliver(delivery);
                }
            }
            UserEvent::Notified(id, event) => {
                if let Some(client) = self.client(id) {
                    client.notified(event);
                }
            }
            UserEvent::Scheme(scheme) => {
                if let Some(shared) = &mut self.shared {
                    shared.scheme = Some(scheme);
                }
                for client in &mut self.clients {
                    client.input(Input::Scheme(scheme));
                }
            }
            UserEvent::Reader(bus) => {
                let bus = bus.map(Rc::new);
                for client in &mut self.clients {
                    client.set_reader(bus.clone());
                }
                if let Some(shared) = &mut self.shared {
                    shared.reader = bus;
                }
            }
            UserEvent::Started { asker, connection, options, sessions } => {
                self.starting -= 1;
                match self.open_further(event_loop, *connection, options) {
                    Ok(id) => {
                        self.owners.insert(id, Owner::reporting_to(sessions));
                    }
                    Err(error) => self.notify(asker, &error.to_string()),
                }
            }
            UserEvent::NotStarted { asker, problem } => {
                self.starting -= 1;
                self.notify(asker, &problem);
            }
            UserEvent::Reserve(_) if event_loop.exiting() => {}
            UserEvent::Reserve(reply) => {
                self.starting += 1;
                // A reservation that nobody takes is dropped, and so released.
                let _ = reply.send(Reservation { proxy: self.proxy.clone() });
            }
            UserEvent::Guest(guest) => self.open_for_guest(event_loop, *guest),
            UserEvent::Released => self.starting -= 1,
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        if matches!(
            event,
            WindowEvent::Focused(true) | WindowEvent::KeyboardInput { is_synthetic: false, .. }
        ) {
            self.typed_in = Some(id);
        }
        // The event may be for a window that has closed, or for a translucent one that an opaque one
        // replaced.
        if let Some(client) = self.client(id) {
            client.window_event(event);
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let typed_in = self.clients.iter().position(|client| Some(client.window_id()) == self.typed_in);
        let mut timers = Vec::new();
        if let Some(client) = self.clients.get_mut(typed_in.unwrap_or(0)) {
            timers.extend(client.poll_keyboard(Instant::now()));
        }
        let mut wanted = Vec::new();
        for client in &mut self.clients {
            timers.extend(client.tick());
            timers.extend(client.tick_reader(Instant::now()));
            wanted.extend(client.take_wanted_window().map(|directory| (client.window_id(), directory)));
        }
        for (asker, directory) in wanted {
            self.start_session(asker, directory);
        }
        while let Some(index) = self.clients.iter().position(WindowClient::is_closed) {
            let client = self.clients.remove(index);
            self.close(client);
            // The display hears that the window has gone only when the loop turns again.
            timers.push(Instant::now());
        }
        if self.clients.is_empty() && self.starting == 0 {
            event_loop.exit();
        }
        event_loop
            .set_control_flow(timers.into_iter().min().map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    /// Any window that is left has lost its display. Its connection is only dropped, so that its session
    /// waits.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.clients.clear();
        self.shared = None;
    }
}

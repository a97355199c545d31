//! The connection to the accessibility bus, and its two threads.

use std::net::Shutdown;
use std::num::NonZeroU32;
use std::os::unix::net::UnixStream;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use parking_lot::{Condvar, Mutex, MutexGuard};
use zbus::Message;
use zbus::blocking::connection::Builder;
use zbus::blocking::{Connection, MessageIterator};
use zbus::message::Type;

use super::calls;
use super::tree::{NodeId, ROOT_PATH, Reference, Tree};
use crate::window::bus;

pub const REGISTRY: &str = "org.a11y.atspi.Registry";
const SOCKET: &str = "org.a11y.atspi.Socket";

/// Messages are dropped while this much waits for a bus that has stalled.
const MAX_QUEUED_BYTES: usize = 4 << 20;
/// A key that a reader takes longer over goes to the program. Orca can be busy with a long output for a good
/// part of this, and its commands must not be typed into a shell meanwhile.
const VERDICT_TIMEOUT: Duration = Duration::from_secs(1);

/// The call that asks whether a reader takes a key for itself.
#[derive(Default)]
struct Verdict {
    /// This is the call's number, until it has been answered.
    awaited: Option<NonZeroU32>,
    is_taken: bool,
}

/// What the main thread and the connection's threads have in common.
struct Shared {
    tree: Mutex<Tree>,
    queued_bytes: AtomicUsize,
    verdict: Mutex<Verdict>,
    verdict_came: Condvar,
}

/// A process's place on the accessibility bus. It owns the tree of objects, and its threads end with it.
pub struct ReaderBus {
    shared: Arc<Shared>,
    queue: Sender<Message>,
    socket: UnixStream,
}

impl ReaderBus {
    pub(super) fn connect(address: &str) -> zbus::Result<Self> {
        let socket = bus::open(&address.parse()?)?;
        let connection = Builder::async_io_unix_stream(socket.try_clone()?).build()?;
        let messages = MessageIterator::from(&connection);
        let name = connection.unique_name().map(|name| name.to_string()).unwrap_or_default();
        let shared = Arc::new(Shared {
            tree: Mutex::new(Tree::new(name)),
            queued_bytes: AtomicUsize::new(0),
            verdict: Mutex::default(),
            verdict_came: Condvar::new(),
        });
        let (queue, queued) = mpsc::channel();
        let bus = Self { shared: shared.clone(), queue, socket };

        let server = Server { connection: connection.clone(), shared: shared.clone(), embed_call: None };
        thread::Builder::new().name("reader-calls".into()).spawn(move || {
            if let Err(error) = server.run(messages) {
                log::debug!("the accessibility bus has closed: {error}");
            }
        })?;
        thread::Builder::new()
            .name("reader-events".into())
            .spawn(move || write(&connection, queued, &shared))?;
        Ok(bus)
    }

    pub(super) fn tree(&self) -> MutexGuard<'_, Tree> {
        self.shared.tree.lock()
    }

    /// Queues a message, and returns whether there was room for it.
    pub(super) fn send(&self, message: Message) -> bool {
        if self.shared.queued_bytes.load(Ordering::Relaxed) > MAX_QUEUED_BYTES {
            return false;
        }
        self.shared.queued_bytes.fetch_add(message.data().len(), Ordering::Relaxed);
        self.queue.send(message).is_ok()
    }

    /// Sends a call, and waits for its yes or no. A reader that still owes an answer is not waited for, so
    /// one that has stalled holds up a single key.
    pub(super) fn ask(&self, call: Message) -> bool {
        let mut verdict = self.shared.verdict.lock();
        let number = call.primary_header().serial_num();
        if !self.send(call) || verdict.awaited.is_some() {
            return false;
        }
        *verdict = Verdict { awaited: Some(number), is_taken: false };
        let is_unanswered = |verdict: &mut Verdict| verdict.awaited.is_some();
        self.shared.verdict_came.wait_while_for(&mut verdict, is_unanswered, VERDICT_TIMEOUT);
        if verdict.awaited.is_some() {
            log::info!("the screen reader has not answered, so keys go on without it");
        }
        verdict.is_taken
    }
}

impl Drop for ReaderBus {
    fn drop(&mut self) {
        // This fails only if the bus has closed the socket already.
        let _ = self.socket.shutdown(Shutdown::Both);
    }
}

fn write(connection: &Connection, queued: Receiver<Message>, shared: &Shared) {
    for message in queued {
        if connection.send(&message).is_err() {
            return;
        }
        shared.queued_bytes.fetch_sub(message.data().len(), Ordering::Relaxed);
    }
}

/// The state of the thread that reads from the bus.
struct Server {
    connection: Connection,
    shared: Arc<Shared>,
    embed_call: Option<NonZeroU32>,
}

impl Server {
    fn run(mut self, messages: MessageIterator) -> zbus::Result<()> {
        bus::subscribe(&self.connection, &format!("interface='{SOCKET}',member='Available'"))?;
        self.embed()?;
        for message in messages {
            let message = message?;
            match message.message_type() {
                Type::MethodCall => self.answer(&message)?,
                Type::MethodReturn | Type::Error => self.take_answer(&message),
                Type::Signal if self.is_from_new_registry(&message) => self.embed()?,
                Type::Signal => {}
            }
        }
        Ok(())
    }

    /// Puts Keycap among the desktop's applications.
    fn embed(&mut self) -> zbus::Result<()> {
        let root = self.shared.tree.lock().reference(NodeId::ROOT);
        let call = Message::method_call(ROOT_PATH, "Embed")?.destination(REGISTRY)?.interface(SOCKET)?;
        self.embed_call = Some(bus::send_call(&self.connection, &call.build(&(root,))?)?);
        Ok(())
    }

    /// A registry that has been restarted knows of no application.
    fn is_from_new_registry(&self, signal: &Message) -> bool {
        let known = self.shared.tree.lock().desktop.0.clone();
        let is_known = signal.header().sender().is_some_and(|sender| sender.as_str() == known);
        bus::is_signal(signal, "Available") && self.embed_call.is_none() && !is_known
    }

    fn answer(&self, call: &Message) -> zbus::Result<()> {
        let answer = calls::answer(&mut self.shared.tree.lock(), call);
        match answer {
            Ok(answer) => self.connection.send(&answer),
            Err(error) => {
                log::debug!("a call from the accessibility bus could not be answered: {error}");
                Ok(())
            }
        }
    }

    fn take_answer(&mut self, answer: &Message) {
        if bus::answers(answer, self.embed_call) {
            self.embed_call = None;
            match answer.body().deserialize::<Reference>() {
                Ok(desktop) => self.shared.tree.lock().desktop = desktop,
                Err(_) => log::warn!("the accessibility bus has no registry, so no reader can find Keycap"),
            }
            return;
        }
        let mut verdict = self.shared.verdict.lock();
        if bus::answers(answer, verdict.awaited) {
            *verdict = Verdict { awaited: None, is_taken: answer.body().deserialize().unwrap_or(false) };
            self.shared.verdict_came.notify_one();
        }
    }
}

//! The one thread that follows the desktop's settings on the session bus.

use std::sync::mpsc::{self, Receiver};

use zbus::blocking::MessageIterator;

use super::accessibility::{ReaderBus, StatusWatch};
use super::bus;
use super::scheme::SchemeWatch;
use crate::config::Scheme;

/// Reports the colour scheme, and the bus of a screen reader as that comes and goes. The receiver gets the
/// first scheme, or closes if there is none.
pub fn watch(
    on_scheme: impl Fn(Scheme) + Send + 'static,
    on_reader: impl Fn(Option<ReaderBus>) + Send + 'static,
) -> Receiver<Scheme> {
    let (first, receiver) = mpsc::channel();
    let scheme = SchemeWatch::new(first, Box::new(on_scheme));
    let status = StatusWatch::new(Box::new(on_reader));
    let spawned = std::thread::Builder::new().name("desktop".into()).spawn(move || {
        if let Err(error) = listen(scheme, status) {
            log::info!("cannot follow the desktop's settings on the session bus: {error}");
        }
    });
    if let Err(error) = spawned {
        log::warn!("cannot start the thread that follows the desktop's settings: {error}");
    }
    receiver
}

/// No call waits for its answer, so a service that is slow to start does not hold the other up.
fn listen(mut scheme: SchemeWatch, mut status: StatusWatch) -> zbus::Result<()> {
    let connection = bus::session()?.build()?;
    let messages = MessageIterator::from(&connection);
    scheme.start(&connection)?;
    status.start(&connection)?;
    for message in messages {
        let message = message?;
        scheme.handle(&message);
        status.handle(&message, &connection)?;
    }
    Ok(())
}

//! Getting a launch its window, in this process or in the running instance.

use std::sync::Arc;

use super::front::{Attached, FrontOptions};
use super::further::FurtherSessions;
use super::instance::{self, Request, Role, Serving};
use super::origin::Origin;
use crate::cli::Failure;
use crate::cli::args::ClientArgs;
use crate::cli::geometry::Margin;
use crate::client::{AttachError, Connection, Outcome, SignalBlock, SignalFarewell};
use crate::emulator::Size;
use crate::keys::SessionName;
use crate::protocol::Attach;
use crate::sockets::ServerStream;
use crate::window::{self, Offset, WindowLauncher, WindowOptions};

/// A window that has yet to open.
pub struct WindowFront {
    launcher: WindowLauncher,
    options: WindowOptions,
    wants_instance: bool,
    /// This is set once this process has become the instance.
    serving: Option<Serving>,
}

impl WindowFront {
    pub fn new(args: &ClientArgs, size: Size) -> Self {
        let mut options = WindowOptions::new(size, false);
        options.title = args.title.clone().unwrap_or(options.title);
        let (class, instance) = args.class_and_instance();
        options.class = class.map_or(options.class, str::to_owned);
        options.instance = instance.map(str::to_owned);
        let position = args.geometry.and_then(|geometry| geometry.position);
        options.position = position.map(|(across, down)| (offset(across), offset(down)));
        options.activation_token = window::activation_token();
        // A dribble file may be a pipe that blocks, which would stop the windows of every launch.
        let wants_instance = args.single_instance && args.dribble.is_none();
        Self { launcher: WindowLauncher::default(), options, wants_instance, serving: None }
    }

    pub fn attach(
        &mut self,
        front: &FrontOptions,
        name: &SessionName,
        stream: ServerStream,
        attach: Attach,
        is_founder: bool,
    ) -> Result<Attached, AttachError> {
        self.options.is_founder = is_founder;
        if self.wants_instance && self.serving.is_none() {
            let request = Request {
                session: name.clone(),
                attach: attach.clone(),
                options: self.options.clone(),
                origin: Origin::of_this_process(front.source.clone()),
            };
            match instance::join(&request, &stream) {
                Role::Guest(guest) => return Ok(Attached::Guest(guest.attached()?)),
                Role::Instance(serving) => self.serving = Some(serving),
                Role::Alone => {}
            }
        }
        let connection = Connection::attach(stream, attach, self.launcher.opener().waker())?;
        Ok(Attached::Here(Box::new(connection)))
    }

    /// Runs until every window has closed, and returns the outcome of the first. Only the client that has
    /// started its session has a `block`.
    pub fn run(
        self,
        front: FrontOptions,
        connection: Connection,
        block: Option<SignalBlock>,
    ) -> Result<Outcome, Failure> {
        let farewell = SignalFarewell::start(&connection).map_err(Failure::general)?;
        drop(block);
        if let Some(serving) = &self.serving {
            serving.start(self.launcher.opener()).map_err(Failure::general)?;
        }
        let sessions = FurtherSessions::new(Origin::of_this_process(front.source), Some(farewell));
        self.launcher.run(connection, self.options, Arc::new(sessions)).map_err(Failure::general)
    }
}

fn offset(Margin { pixels, is_from_end }: Margin) -> Offset {
    if is_from_end { Offset::FromEnd(pixels.into()) } else { Offset::FromStart(pixels.into()) }
}

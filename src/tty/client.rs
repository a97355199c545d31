//! Running the session inside a host terminal: the console's events go in, and frames and requests come out.

use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::modes::{self, HostModes};
use super::paint::Painter;
use super::{Console, ConsoleEvent, Decoder, Host, Wakeup};
use crate::emulator::{MouseTracking, Pixels, Size};
use crate::frame::{Frame, Pacer};
use crate::keys::{self, KittyFlags, Tables};
use crate::protocol::{ClipboardKind, Geometry, Input, Request};
use crate::session::{SeatId, Session};

/// Exiting has to wait for the replies to queries. Queries are put off this long, so a brief run sends none.
const QUERY_DELAY: Duration = Duration::from_millis(100);

/// A slow host is painted for about this long before Keycap looks for newer output, such as an echo.
const SLOW_PAINT_TENTHS_OF_MS: usize = 500;

/// What the command line says about running in a host terminal, and the seat that the client is for.
pub struct TtyOptions {
    pub title: Option<String>,
    /// The child gets this size, whatever the host's is.
    pub size: Option<Size>,
    pub seat: SeatId,
}

/// The front end that shows a session in a host terminal. It owns the console, the painter, and what it has
/// asked of the host on the child's behalf.
pub struct TtyClient {
    console: Console,
    host: Host,
    painter: Painter,
    seat: SeatId,
    pacer: Pacer,
    frame: Frame,
    fixed_size: Option<Size>,
    /// The title to show while the child has set none.
    default_title: String,
    title: String,
    // The host has these three modes at present. They follow the child's.
    mouse: MouseTracking,
    application_keypad: bool,
    extra_kitty_flags: KittyFlags,
    /// Whether `C-S-space` has ever arrived from the host.
    has_seen_spare_prefix: bool,
    /// What the seat was last told of that key.
    has_spare_prefix: bool,
    queries_due: Option<Instant>,
    /// A host's clipboard cannot be read, so pasting gives what was last copied through Keycap. The index is
    /// a [`ClipboardKind`].
    copied: [String; 2],
    closing: bool,
}

impl TtyClient {
    /// Runs until the child or the host ends, and returns the status to exit with.
    pub fn run(mut session: Session, host: Host, wakeup: Arc<Wakeup>, options: TtyOptions) -> io::Result<u8> {
        // The client is dropped before the session is closed, so the host is restored without waiting for that.
        let outcome = match Self::new(host, wakeup, options) {
            Ok(mut client) => client.event_loop(&mut session),
            Err(error) => Err(error),
        };
        let child_status = session.close();
        Ok(outcome?.unwrap_or(child_status))
    }

    fn new(host: Host, wakeup: Arc<Wakeup>, options: TtyOptions) -> io::Result<Self> {
        let now = Instant::now();
        let title = options.title.unwrap_or_default();
        Ok(Self {
            console: Console::new(Decoder::new(&host, &Tables::default()), wakeup)?,
            painter: Painter::new(&host, host.size()),
            host,
            seat: options.seat,
            pacer: Pacer::new(now),
            frame: Frame::default(),
            fixed_size: options.size,
            default_title: title.clone(),
            title,
            mouse: MouseTracking::Off,
            application_keypad: false,
            extra_kitty_flags: KittyFlags::empty(),
            has_seen_spare_prefix: false,
            has_spare_prefix: false,
            queries_due: None,
            copied: Default::default(),
            closing: false,
        })
    }

    /// Returns a status if something other than the child has ended the session.
    fn event_loop(&mut self, session: &mut Session) -> io::Result<Option<u8>> {
        if self.host.is_slow {
            self.console.throttle(self.host.description.baud);
        }
        self.configure(session)?;
        while !self.closing {
            while let Some(event) = self.console.next_event() {
                match event {
                    ConsoleEvent::Input(input) => self.handle_input(session, input)?,
                    ConsoleEvent::Woken => self.pacer.want(),
                    ConsoleEvent::Resized => self.resize_and_repaint(session),
                    ConsoleEvent::Stopping => self.suspend(false)?,
                    ConsoleEvent::Resumed => self.reinitialize_host(session),
                    ConsoleEvent::Ended(status) => {
                        self.console.send(self.painter.finish());
                        return Ok(Some(status));
                    }
                }
            }
            // A slow host skips the frames that come while one is being sent.
            let deadline = if self.console.is_idle() { self.tick(session)? } else { None };
            if !self.closing {
                self.console.wait(deadline);
            }
        }
        self.console.send(self.painter.finish());
        Ok(None)
    }

    fn handle_input(&mut self, session: &mut Session, input: Input) -> io::Result<()> {
        let now = Instant::now();
        match input {
            Input::Key(_) => self.pacer.key_pressed(now),
            Input::Modifier(_) | Input::Release(..) => {}
            _ => self.pacer.want(),
        }
        self.sync_spare_prefix(session, &input, now);
        session.input(self.seat, input, now);
        self.handle_requests(session)
    }

    /// Tells the seat whether the spare prefix can be typed, before it gets `input`.
    fn sync_spare_prefix(&mut self, session: &mut Session, input: &Input, now: Instant) {
        if matches!(input, Input::Key(stroke) if stroke.press.key == keys::spare_prefix()) {
            self.has_seen_spare_prefix = true;
        }
        let should_arrive = self.console.decoder.has_extended_keys() && !self.host.keeps_spare_prefix();
        let has_spare_prefix = self.has_seen_spare_prefix || should_arrive;
        if self.has_spare_prefix != has_spare_prefix {
            self.has_spare_prefix = has_spare_prefix;
            session.input(self.seat, Input::SparePrefix(has_spare_prefix), now);
        }
    }

    /// Does whatever is due, and returns when something next will be.
    fn tick(&mut self, session: &mut Session) -> io::Result<Option<Instant>> {
        let now = Instant::now();
        if self.queries_due.is_some_and(|due| due <= now) {
            self.queries_due = None;
            self.console.send_queries(modes::QUERIES);
            self.painter.invalidate_cursor_and_pen();
            self.pacer.want();
        }
        if session.deadline(now).is_some_and(|deadline| deadline <= now) {
            self.pacer.want();
        }
        if self.pacer.due(now).is_some_and(|due| due <= now) {
            self.pacer.looked(now);
            session.tick(now);
            self.handle_requests(session)?;
            self.sync_key_modes(session);
            self.sync_mouse_tracking(session);
            session.compose(self.seat, &mut self.frame, now);
            self.paint(session, now);
        }
        let frame_due = self.pacer.due(now).or(session.deadline(now));
        Ok([frame_due, self.queries_due].into_iter().flatten().min())
    }

    /// Sends the composed frame, or as much of it as a slow host has time for.
    fn paint(&mut self, session: &mut Session, started: Instant) {
        let budget = if self.host.is_slow && !self.closing {
            self.host.description.characters_in(SLOW_PAINT_TENTHS_OF_MS)
        } else {
            usize::MAX
        };
        let bytes = self.painter.paint(&self.frame, &session.seat(self.seat).palette(), budget);
        if self.painter.has_unpainted_rows() {
            self.pacer.want();
        }
        if bytes.is_empty() {
            self.pacer.skipped(started, Instant::now());
        } else {
            self.pacer.drew(started, Instant::now());
        }
        self.console.send(bytes);
    }

    fn handle_requests(&mut self, session: &mut Session) -> io::Result<()> {
        for request in session.seat_mut(self.seat).take_requests() {
            match request {
                Request::Title(title) => {
                    self.title = if title.is_empty() { self.default_title.clone() } else { title };
                    self.send_title();
                }
                Request::Bell => {
                    if session.seat(self.seat).config().bell.audible {
                        self.console.send(self.host.description.expand_or_empty("bel"));
                    }
                }
                Request::Copy(kind, text) => self.copy(kind, text),
                Request::Paste(kind) => {
                    let text = self.copied[kind as usize].clone();
                    if text.is_empty() {
                        session
                            .seat_mut(self.seat)
                            .say("Nothing has been copied here; use the host terminal's own paste");
                    }
                    self.handle_input(session, Input::Paste(text))?;
                }
                Request::FontSize(_) => session.seat_mut(self.seat).say("The font is the host terminal's"),
                Request::Reconfigure => self.configure(session)?,
                Request::SetTerm(name) => self.set_term(session, &name)?,
                Request::Redraw => self.resize_and_repaint(session),
                Request::Resize(size) => self.request_size(session, size),
                Request::Suspend => self.suspend(true)?,
                Request::Close => self.closing = true,
            }
        }
        Ok(())
    }

    fn copy(&mut self, kind: ClipboardKind, text: String) {
        if self.host.features.clipboard {
            let selection = if kind == ClipboardKind::Primary { 'p' } else { 'c' };
            self.console.send(format!("\x1b]52;{selection};{}\x07", STANDARD.encode(&text)).into());
        }
        self.copied[kind as usize] = text;
    }

    fn request_size(&mut self, session: &mut Session, size: Size) {
        if self.fixed_size.is_some() {
            self.fixed_size = Some(size);
            self.resize_and_repaint(session);
        } else if self.host.features.title {
            // A host with a title has a window, which it may agree to resize.
            self.console.send(format!("\x1b[8;{};{}t", size.rows, size.cols).into());
        }
    }

    /// Nothing changes unless the new kind of terminal can show a screen.
    fn set_term(&mut self, session: &mut Session, name: &str) -> io::Result<()> {
        let seat = session.seat_mut(self.seat);
        let source = seat.config_source_for(name);
        let loaded = source.load();
        let found = Host::find_for_painting(&source, &loaded);
        let (host, warnings) = match (found, loaded.file_errors.first()) {
            (Ok(found), None) => found,
            (Err(error), _) => {
                seat.notify(&error.to_string());
                return Ok(());
            }
            (_, Some(error)) => {
                seat.notify(error);
                return Ok(());
            }
        };
        for warning in warnings.iter().chain(&loaded.warnings) {
            seat.notify(warning);
        }
        seat.say(&format!("The terminal is now {name}"));
        seat.set_host(source, loaded.config);

        // The host is left in the old kind's escapes, and entered in the new kind's.
        self.console.send(self.painter.finish());
        self.console.leave();
        self.console.throttle(if host.is_slow { host.description.baud } else { 0 });
        self.console.decoder.forget_replies();
        self.has_seen_spare_prefix = false;
        self.painter = Painter::new(&host, host.size());
        self.host = host;
        self.configure(session)
    }

    /// Applies the config, at the start and after each reload.
    fn configure(&mut self, session: &mut Session) -> io::Result<()> {
        let seat = session.seat(self.seat);
        let tty = &seat.config().tty;
        let old_features = self.host.features;
        self.host.configure(tty);
        self.console.decoder.configure(&self.host, seat.pipeline().tables());
        let modes = HostModes::for_screen(&self.host, seat.pipeline());
        let lost_screen = self.console.configure(modes, tty)?;
        if lost_screen || old_features != self.host.features {
            self.reinitialize_host(session);
        }
        Ok(())
    }

    /// Sets up a host that has just been entered, and so has none of the child's modes or text.
    fn reinitialize_host(&mut self, session: &mut Session) {
        self.mouse = MouseTracking::Off;
        self.application_keypad = false;
        self.extra_kitty_flags = KittyFlags::empty();
        self.queries_due = self.host.features.queries.then(|| Instant::now() + QUERY_DELAY);
        if !self.title.is_empty() {
            self.send_title();
        }
        self.resize_and_repaint(session);
    }

    /// Reads the host's size again, and has the next frame painted whole.
    fn resize_and_repaint(&mut self, session: &mut Session) {
        let size = self.host.size();
        self.painter.reset(&self.host, size);
        let geometry =
            Geometry { size: self.fixed_size.unwrap_or(size), pixels: Pixels::default(), limit: Some(size) };
        session.resize(self.seat, geometry);
        self.pacer.want();
    }

    fn suspend(&mut self, whole_job: bool) -> io::Result<()> {
        self.console.send(self.painter.finish());
        self.console.suspend(whole_job)
    }

    fn send_title(&self) {
        let features = self.host.features;
        if !features.title {
            return;
        }
        let title: String =
            self.title.chars().filter(|ch| !ch.is_control() && (features.utf8 || ch.is_ascii())).collect();
        self.console.send(format!("\x1b]2;{title}\x07").into());
    }

    /// Asks the host for the keyboard modes that the child needs now.
    fn sync_key_modes(&mut self, session: &mut Session) {
        let host_modes = self.console.modes();
        let child_modes = session.key_modes(self.seat);

        let extra_flags = host_modes.extra_kitty_flags(child_modes.kitty);
        if self.extra_kitty_flags != extra_flags {
            self.extra_kitty_flags = extra_flags;
            self.console.send(format!("\x1b[={}u", (host_modes.kitty | extra_flags).bits()).into());
        }

        let application_keypad = host_modes.keypad_follows_child && child_modes.app_keypad;
        if self.application_keypad != application_keypad {
            self.application_keypad = application_keypad;
            self.console.send(modes::keypad(application_keypad).into());
        }
    }

    /// Asks the host for the mouse reports that the child or Keycap needs now.
    fn sync_mouse_tracking(&mut self, session: &mut Session) {
        let wanted = match session.mouse_tracking(self.seat) {
            _ if !self.host.features.mouse => MouseTracking::Off,
            MouseTracking::Off if !session.seat(self.seat).config().tty.grab_mouse => MouseTracking::Off,
            tracking => tracking.max(MouseTracking::Drags),
        };
        if self.mouse != wanted {
            self.mouse = wanted;
            self.console.send(modes::mouse(wanted).into());
        }
    }
}

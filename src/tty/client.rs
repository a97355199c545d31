//! Showing a session inside a host terminal: the console's events go out, and frames and requests come in.

use std::collections::BTreeMap;
use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::console::{HANGUP_STATUS, PANIC_STATUS};
use super::followed_modes::FollowedModes;
use super::modes::{self, HostModes};
use super::paint::Painter;
use super::{Console, ConsoleEvent, Decoder, Host, Wakeup, device, notifications};
use crate::client::{Connection, Event, Outcome, SignalBlock};
use crate::config::ConfigSource;
use crate::emulator::{Palette, Pixels, Size, Tag};
use crate::frame::{Frame, Pacer};
use crate::keys::{self, Tables};
use crate::protocol::{ChildModes, ClipboardKind, Geometry, Input, Notification, Request, Screen};

/// Exiting has to wait for the replies to queries. Queries are put off this long, so a brief run sends none.
const QUERY_DELAY: Duration = Duration::from_millis(100);

/// A slow host is painted for about this long before Keycap looks for newer output, such as an echo.
const SLOW_PAINT_TENTHS_OF_MS: usize = 500;
/// It waits this long for that output, since the server sends nothing if there is none.
const FRESH_FRAME_TIMEOUT: Duration = Duration::from_millis(3);

/// What the command line says about running in a host terminal.
pub struct TtyOptions {
    pub title: Option<String>,
    /// The child gets this size, whatever the host's is.
    pub size: Option<Size>,
    /// Only the client that has started its session has this. It is lifted once the console handles signals.
    pub signal_block: Option<SignalBlock>,
}

/// A host has one grid and one palette, so the regions of a screen are joined for it.
struct FlatScreen {
    frame: Frame,
    default_palette: Palette,
    modes: ChildModes,
    links: BTreeMap<Tag, String>,
}

impl FlatScreen {
    fn new(Screen { composite, default_palette, modes, links }: Screen) -> Self {
        Self { frame: composite.flatten(&default_palette), default_palette, modes, links }
    }
}

/// The front end that shows a session in a host terminal. It owns the console, the painter, and what it has
/// asked of the host on the child's behalf.
pub struct TtyClient {
    console: Console,
    host: Host,
    painter: Painter,
    /// The kind of host that `set-term` has chosen, until the seat has sent the settings for it.
    next_host: Option<Host>,
    pacer: Pacer,
    /// This is `None` until the first frame has come.
    screen: Option<FlatScreen>,
    needs_paint: bool,
    has_painted_slowly: bool,
    awaits_frame_until: Option<Instant>,
    fixed_size: Option<Size>,
    /// The title to show while the child has set none.
    default_title: String,
    title: String,
    followed_modes: FollowedModes,
    /// Whether `C-S-space` has ever arrived from the host.
    has_seen_spare_prefix: bool,
    /// What the seat was last told of that key.
    has_spare_prefix: bool,
    /// What the seat was last told of the host's way with right-to-left text.
    host_reorders: bool,
    queries_due: Option<Instant>,
    /// A host's clipboard cannot be read, so pasting gives what was last copied through Keycap. The index is
    /// a [`ClipboardKind`].
    copied: [String; 2],
    closing: bool,
}

impl TtyClient {
    /// Runs until the session has no more for this client, or the host ends.
    pub fn run(
        mut connection: Connection,
        host: Host,
        wakeup: Arc<Wakeup>,
        options: TtyOptions,
    ) -> io::Result<Outcome> {
        let is_founder = options.signal_block.is_some();
        // The client is dropped before the connection is closed, so the host is restored without waiting for
        // that.
        let interrupted = match Self::new(host, wakeup, options) {
            Ok(mut client) => client.event_loop(&mut connection),
            Err(error) => Err(error),
        };
        match interrupted {
            Ok(None) => Ok(connection.close()),
            // The connection is only dropped, so that the session waits for another client.
            Ok(Some(PANIC_STATUS)) => Ok(Outcome::Interrupted(PANIC_STATUS)),
            // A link that drops must not cost the user a session that they have just got back.
            Ok(Some(HANGUP_STATUS)) if !is_founder => Ok(Outcome::Interrupted(HANGUP_STATUS)),
            Ok(Some(status)) => {
                connection.close();
                Ok(Outcome::Interrupted(status))
            }
            Err(error) => {
                connection.close();
                Err(error)
            }
        }
    }

    fn new(host: Host, wakeup: Arc<Wakeup>, options: TtyOptions) -> io::Result<Self> {
        let now = Instant::now();
        let title = options.title.unwrap_or_default();
        let console = Console::new(Decoder::new(&host, &Tables::default()), wakeup)?;
        drop(options.signal_block);
        Ok(Self {
            console,
            painter: Painter::new(&host, host.size()),
            host,
            next_host: None,
            pacer: Pacer::new(now),
            screen: None,
            needs_paint: false,
            has_painted_slowly: false,
            awaits_frame_until: None,
            fixed_size: options.size,
            default_title: title.clone(),
            title,
            followed_modes: FollowedModes::default(),
            has_seen_spare_prefix: false,
            has_spare_prefix: false,
            host_reorders: false,
            queries_due: None,
            copied: Default::default(),
            closing: false,
        })
    }

    /// Returns a status if something other than the session has ended the client.
    fn event_loop(&mut self, connection: &mut Connection) -> io::Result<Option<u8>> {
        if self.host.is_slow {
            self.console.throttle(self.host.description.baud);
        }
        self.configure(connection)?;
        while !self.closing {
            while let Some(event) = self.console.next_event() {
                match event {
                    ConsoleEvent::Input(input) => self.handle_input(connection, input)?,
                    ConsoleEvent::Woken => {}
                    ConsoleEvent::Resized => self.resize_and_repaint(connection),
                    ConsoleEvent::Stopping => self.suspend(connection, false)?,
                    ConsoleEvent::Resumed => self.reinitialize_host(connection),
                    ConsoleEvent::Ended(status) => {
                        self.console.send(self.painter.finish());
                        return Ok(Some(status));
                    }
                }
            }
            // A slow host skips the frames that come while one is being sent.
            let deadline = if self.console.is_idle() { self.tick(connection)? } else { None };
            if !self.closing && !self.console.has_events() {
                self.console.wait(deadline);
            }
        }
        if self.needs_paint {
            self.paint(Instant::now());
        }
        self.console.send(self.painter.finish());
        Ok(None)
    }

    fn handle_input(&mut self, connection: &mut Connection, input: Input) -> io::Result<()> {
        let is_key = matches!(input, Input::Key(_));
        if is_key {
            self.pacer.key_pressed(Instant::now());
        }
        self.sync_spare_prefix(connection, &input);
        connection.input(input);
        if is_key && connection.catch_up() {
            self.handle_events(connection)?;
        }
        Ok(())
    }

    /// Tells the seat whether the spare prefix can be typed, before it gets `input`.
    fn sync_spare_prefix(&mut self, connection: &mut Connection, input: &Input) {
        if matches!(input, Input::Key(stroke) if stroke.press.key == keys::spare_prefix()) {
            self.has_seen_spare_prefix = true;
        }
        let should_arrive = self.console.decoder.has_extended_keys() && !self.host.keeps_spare_prefix();
        let has_spare_prefix = self.has_seen_spare_prefix || should_arrive;
        if self.has_spare_prefix != has_spare_prefix {
            self.has_spare_prefix = has_spare_prefix;
            connection.input(Input::SparePrefix(has_spare_prefix));
        }
    }

    fn handle_events(&mut self, connection: &mut Connection) -> io::Result<()> {
        while let Some(event) = connection.next_event() {
            match event {
                Event::Screen(screen) => {
                    self.screen = Some(FlatScreen::new(*screen));
                    self.needs_paint = true;
                    self.awaits_frame_until = None;
                }
                Event::Request(request) => self.handle_request(connection, request)?,
                Event::Ended => self.closing = true,
            }
        }
        Ok(())
    }

    /// Does whatever is due, and returns when something next will be.
    fn tick(&mut self, connection: &mut Connection) -> io::Result<Option<Instant>> {
        self.handle_events(connection)?;
        let now = Instant::now();
        // What came while a slow host was busy is old by now.
        if self.has_painted_slowly {
            self.has_painted_slowly = false;
            connection.ask_for_frame();
            self.awaits_frame_until = Some(now + FRESH_FRAME_TIMEOUT);
        }
        self.awaits_frame_until.take_if(|until| *until <= now);
        if self.awaits_frame_until.is_some() && !self.closing {
            return Ok(self.awaits_frame_until);
        }
        if !self.closing && self.queries_due.is_some_and(|due| due <= now) {
            self.queries_due = None;
            self.console.send_queries(modes::QUERIES);
            self.painter.invalidate_cursor_and_pen();
            self.needs_paint = true;
        }
        // After a suspend, the host has to be set up again before anything is painted.
        if self.needs_paint && !self.console.has_events() {
            let child = self.screen.as_ref().map(|screen| screen.modes).unwrap_or_default();
            self.followed_modes.sync_keys(&self.console, child);
            self.followed_modes.sync_progress(&self.console, child, self.host.features.progress);
            let grabs_mouse = connection.settings().tty.grab_mouse;
            self.followed_modes.sync_mouse(&self.console, child, self.host.features.mouse, grabs_mouse);
            self.paint(now);
        }
        if !self.console.is_idle() {
            return Ok(None);
        }
        if self.pacer.due(now).is_some_and(|due| due <= now) {
            self.pacer.looked(now);
            connection.ask_for_frame();
        }
        let paint_due = self.needs_paint.then_some(now);
        Ok([self.pacer.due(now), self.queries_due, paint_due].into_iter().flatten().min())
    }

    /// Sends the latest frame, or as much of it as a slow host has time for.
    fn paint(&mut self, started: Instant) {
        self.needs_paint = false;
        let Some(screen) = &self.screen else { return };
        let budget = if self.host.is_slow && !self.closing {
            self.host.description.characters_in(SLOW_PAINT_TENTHS_OF_MS)
        } else {
            usize::MAX
        };
        self.painter.set_links(&screen.links);
        let bytes = self.painter.paint(&screen.frame, &screen.default_palette, budget);
        self.needs_paint = self.painter.has_unpainted_rows();
        if bytes.is_empty() {
            self.pacer.skipped(started, Instant::now());
        } else {
            self.pacer.drew(started, Instant::now());
            self.has_painted_slowly = self.host.is_slow;
        }
        self.pacer.want();
        self.console.send(bytes);
    }

    fn handle_request(&mut self, connection: &mut Connection, request: Request) -> io::Result<()> {
        match request {
            Request::Title(title) => {
                self.title = if title.is_empty() { self.default_title.clone() } else { title };
                self.send_title();
            }
            Request::Bell => {
                if connection.settings().bell_is_audible {
                    self.console.send(self.host.description.expand_or_empty("bel"));
                }
            }
            Request::Notify(notification) => self.notify(connection, &notification),
            Request::Copy(kind, text) => self.copy(kind, text),
            Request::Paste(kind) => {
                let text = self.copied[kind as usize].clone();
                if text.is_empty() {
                    connection.input(Input::Remark(
                        "Nothing has been copied here; use the host terminal's own paste".into(),
                    ));
                }
                connection.input(Input::Paste(text));
            }
            Request::Configure(_) => self.configure(connection)?,
            Request::SetTerm(name) => self.find_next_host(connection, name),
            Request::Redraw => self.resize_and_repaint(connection),
            Request::Resize(size) => self.request_size(connection, size),
            Request::Suspend => self.suspend(connection, true)?,
            // These are for a window.
            Request::ToggleFullscreen
            | Request::NewWindow(_)
            | Request::Pointer(_)
            | Request::Close
            | Request::StayOpen => {}
            // A tty has no font, and the connection carries out the rest.
            Request::FontSize(_) | Request::Dribble(_) | Request::ListSessions | Request::Switch(_) => {}
        }
        Ok(())
    }

    /// A host that shows no notifications leaves that to the seat.
    fn notify(&self, connection: &mut Connection, notification: &Notification) {
        let features = self.host.features;
        match features.notifications.and_then(|escape| notifications::notification(notification, escape)) {
            Some(text) => {
                self.console.send(text.replace(|ch: char| !features.utf8 && !ch.is_ascii(), "?").into())
            }
            None if notification.body.is_empty() => {
                connection.input(Input::Remark(notification.title.clone()))
            }
            None => connection.input(Input::Remark(format!("{}: {}", notification.title, notification.body))),
        }
    }

    fn copy(&mut self, kind: ClipboardKind, text: String) {
        if self.host.features.clipboard {
            let selection = if kind == ClipboardKind::Primary { 'p' } else { 'c' };
            self.console.send(format!("\x1b]52;{selection};{}\x07", STANDARD.encode(&text)).into());
        }
        self.copied[kind as usize] = text;
    }

    fn request_size(&mut self, connection: &mut Connection, size: Size) {
        if self.fixed_size.is_some() {
            self.fixed_size = Some(size);
            self.resize_and_repaint(connection);
        } else if self.host.features.title {
            // A host with a title has a window, which it may agree to resize.
            self.console.send(format!("\x1b[8;{};{}t", size.rows, size.cols).into());
        }
    }

    /// Nothing changes unless the new kind of terminal can show a screen, and the seat can load its profile.
    fn find_next_host(&mut self, connection: &mut Connection, name: String) {
        let source = ConfigSource { term: Some(name.clone()), ..connection.source().clone() };
        match Host::find_for_painting(&source, &source.load()) {
            Ok((host, warnings)) => {
                for warning in warnings {
                    connection.notify(warning);
                }
                self.next_host = Some(host);
                connection.input(Input::Term(name));
                connection.catch_up();
            }
            Err(error) => connection.notify(error.to_string()),
        }
    }

    /// The host is left in the old kind's escapes, and will be entered in the new kind's.
    fn change_host(&mut self, host: Host) {
        self.console.send(self.painter.finish());
        self.console.leave();
        self.console.throttle(if host.is_slow { host.description.baud } else { 0 });
        self.console.decoder.forget_replies();
        self.has_seen_spare_prefix = false;
        self.painter = Painter::new(&host, host.size());
        self.host = host;
    }

    /// Applies the settings, at the start and whenever they change.
    fn configure(&mut self, connection: &mut Connection) -> io::Result<()> {
        let settings = connection.settings();
        if let Some(host) = self.next_host.take_if(|host| settings.term.as_ref() == Some(&host.name)) {
            self.change_host(host);
        }
        let tty = settings.tty.clone();
        let old_features = self.host.features;
        self.host.configure(&tty);
        self.console.decoder.configure(&self.host, &settings.tables.tables());
        let modes = HostModes::for_screen(&self.host, settings.wants_keypad);
        if self.host_reorders != self.host.features.reorders {
            self.host_reorders = self.host.features.reorders;
            connection.input(Input::HostReorders(self.host_reorders));
        }

        // Entering the host stops a job that is in the background.
        let may_stop = device::is_in_background();
        if may_stop {
            connection.set_stopped(true);
        }
        let lost_screen = self.console.configure(modes, &tty)?;
        if may_stop {
            connection.set_stopped(false);
        }
        if lost_screen || old_features != self.host.features {
            self.reinitialize_host(connection);
        }
        // A change of `tty.grab_mouse` shows in no frame.
        self.needs_paint = true;
        Ok(())
    }

    /// Sets up a host that has just been entered, and so has none of the child's modes or text.
    fn reinitialize_host(&mut self, connection: &mut Connection) {
        self.followed_modes = FollowedModes::default();
        self.queries_due = self.host.features.queries.then(|| Instant::now() + QUERY_DELAY);
        if !self.title.is_empty() {
            self.send_title();
        }
        self.resize_and_repaint(connection);
    }

    /// Reads the host's size again, and has the next frame painted whole.
    fn resize_and_repaint(&mut self, connection: &mut Connection) {
        let size = self.host.size();
        self.painter.reset(&self.host, size);
        let geometry =
            Geometry { size: self.fixed_size.unwrap_or(size), pixels: Pixels::default(), limit: Some(size) };
        connection.resize(geometry);
        connection.ask_for_frame();
        self.needs_paint = true;
    }

    fn suspend(&mut self, connection: &mut Connection, whole_job: bool) -> io::Result<()> {
        self.console.send(self.painter.finish());
        connection.set_stopped(true);
        self.console.suspend(whole_job)?;
        connection.set_stopped(false);
        Ok(())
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
}

//! The app inside a host terminal: the console's events in, the app's requests out.

use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::modes::{self, Modes};
use super::paint::Painter;
use super::{Console, Decoder, Event, Host, Wakeup};
use crate::emulator::{MouseTracking, Pixels, Size};
use crate::frame::{Frame, Pacer};
use crate::keys::KittyFlags;
use crate::protocol::{ClipboardKind, Input, Request};
use crate::session::{App, Recorder, Seat, Surface};

/// Leaving waits a moment for the answers to queries, so a brief run sends none.
const QUERY_DELAY: Duration = Duration::from_millis(100);

/// On a slow line, about this much is painted before looking for newer output, such as an echo.
const SLOW_TURN_TENTHS_OF_MS: usize = 500;

pub struct Options {
    pub title: Option<String>,
    /// For the child, whatever the host's size.
    pub size: Option<Size>,
    pub recorder: Recorder,
}

pub struct TtyClient {
    console: Console,
    host: Host,
    painter: Painter,
    seat: Seat,
    pacer: Pacer,
    frame: Frame,
    fixed_size: Option<Size>,
    first_title: String,
    title: String,
    mouse: MouseTracking,
    application_keypad: bool,
    extra_kitty_flags: KittyFlags,
    query_at: Option<Instant>,
    /// A host's clipboard cannot be read, so pasting gives what was last copied through Keycap.
    copied: [String; 2],
    closing: bool,
}

impl TtyClient {
    /// The host's size: the line's, else the environment's, else its description's. A description file
    /// can address no more than it says.
    pub fn host_size(host: &Host) -> Size {
        let side = |told, variable, cap, usual| {
            let sizes = [
                Some(told),
                std::env::var(variable).ok().and_then(|it| it.parse().ok()),
                host.description.number(cap),
            ];
            let most = host.description.number(cap).filter(|_| host.description.is_file());
            sizes
                .into_iter()
                .flatten()
                .find(|&side| side > 0)
                .unwrap_or(usual)
                .min(most.unwrap_or(usize::MAX))
        };
        let (cols, rows) = super::line::size();
        Size::new(side(cols, "COLUMNS", "cols", 80), side(rows, "LINES", "lines", 24))
    }

    /// Runs until the child or the host ends, and returns the status to exit with.
    pub fn run(mut app: App, host: Host, wakeup: Arc<Wakeup>, options: Options) -> io::Result<u8> {
        let now = Instant::now();

        let title = options.title.unwrap_or_default();
        let client = Console::new(Decoder::new(&host, &[]), wakeup).map(|console| Self {
            console,
            painter: Painter::new(&host, Self::host_size(&host)),
            host,
            seat: Seat::new(Surface::Host, app.config(), options.recorder, now),
            pacer: Pacer::new(now),
            frame: Frame::default(),
            fixed_size: options.size,
            first_title: title.clone(),
            title,
            mouse: MouseTracking::Off,
            application_keypad: false,
            extra_kitty_flags: KittyFlags::empty(),
            query_at: None,
            copied: Default::default(),
            closing: false,
        });
        let outcome = client.and_then(|mut client| client.serve(&mut app));
        let status = app.close();
        outcome.map(|ended| ended.unwrap_or(status))
    }

    /// Returns a status if something other than the child has ended the session.
    fn serve(&mut self, app: &mut App) -> io::Result<Option<u8>> {
        self.console.pace(if self.host.is_slow { self.host.description.baud } else { 0 });
        self.configure(app)?;
        while !self.closing {
            while let Some(event) = self.console.next_event() {
                match event {
                    Event::Input(input) => self.input(app, input)?,
                    Event::Woken => self.pacer.want(),
                    Event::Resized => self.lay_out(app),
                    Event::Stopping => self.suspend(false)?,
                    Event::Resumed => self.start_afresh(app),
                    Event::Ended(status) => {
                        self.console.send(self.painter.finish());
                        return Ok(Some(status));
                    }
                }
            }
            // On a slow line, frames that come while one is being sent are skipped.
            let next = if self.console.is_idle() { self.settle(app)? } else { None };
            if !self.closing {
                self.console.wait(next);
            }
        }
        self.console.send(self.painter.finish());
        Ok(None)
    }

    fn input(&mut self, app: &mut App, input: Input) -> io::Result<()> {
        let now = Instant::now();
        match input {
            Input::Key(_) => self.pacer.key_pressed(now),
            Input::Modifier(_) | Input::Release(..) => {}
            _ => self.pacer.want(),
        }
        app.input(&mut self.seat, input, now);
        self.carry_out_requests(app)
    }

    /// Paints if that is due, and says when to wake next.
    fn settle(&mut self, app: &mut App) -> io::Result<Option<Instant>> {
        let now = Instant::now();
        if self.query_at.take_if(|due| *due <= now).is_some() {
            self.console.ask(modes::QUERIES);
            self.painter.forget_cursor_and_pen();
            self.pacer.want();
        }
        if app.deadline(&self.seat).is_some_and(|deadline| deadline <= now) {
            self.pacer.want();
        }
        if self.pacer.due(now).is_some_and(|due| due <= now) {
            self.pacer.looked(now);
            app.poll(&mut self.seat, now);
            self.carry_out_requests(app)?;
            self.follow_modes(app);
            app.compose(&mut self.seat, &mut self.frame, now);
            let is_rationed = self.host.is_slow && !self.closing;
            let budget = if is_rationed {
                self.host.description.characters_in(SLOW_TURN_TENTHS_OF_MS)
            } else {
                usize::MAX
            };
            let bytes = self.painter.paint(&self.frame, &app.default_palette(), budget);
            if self.painter.is_behind() {
                self.pacer.want();
            }
            match bytes.is_empty() {
                true => self.pacer.skipped(now, Instant::now()),
                false => self.pacer.drew(now, Instant::now()),
            }
            self.console.send(bytes);
        }
        Ok([self.pacer.due(now).or(app.deadline(&self.seat)), self.query_at].into_iter().flatten().min())
    }

    fn carry_out_requests(&mut self, app: &mut App) -> io::Result<()> {
        for request in self.seat.take_requests() {
            match request {
                Request::Title(title) => {
                    self.title = if title.is_empty() { self.first_title.clone() } else { title };
                    self.send_title();
                }
                Request::Bell if !app.config().bell.audible => {}
                Request::Bell => {
                    self.console.send(self.host.description.bytes("bel", &[]).unwrap_or_default())
                }
                Request::Copy(kind, text) => {
                    if self.host.features.clipboard {
                        let target = if kind == ClipboardKind::Primary { 'p' } else { 'c' };
                        self.console.send(format!("\x1b]52;{target};{}\x07", STANDARD.encode(&text)).into());
                    }
                    self.copied[kind as usize] = text;
                }
                Request::Paste(kind) => {
                    let text = self.copied[kind as usize].clone();
                    if text.is_empty() {
                        self.seat.say("Nothing has been copied here; use the host terminal's own paste");
                    }
                    self.input(app, Input::Paste(text))?;
                }
                Request::FontSize(_) => self.seat.say("The font is the host terminal's"),
                Request::Reconfigure => self.configure(app)?,
                Request::Redraw => self.lay_out(app),
                Request::Resize(size) if self.fixed_size.is_some() => {
                    self.fixed_size = Some(size);
                    self.lay_out(app);
                }
                Request::Resize(Size { cols, rows }) if self.host.features.title => {
                    self.console.send(format!("\x1b[8;{rows};{cols}t").into())
                }
                Request::Resize(_) => {}
                Request::Suspend => self.suspend(true)?,
                Request::Close => self.closing = true,
            }
        }
        Ok(())
    }

    fn configure(&mut self, app: &mut App) -> io::Result<()> {
        let (tty, features) = (&app.config().tty, self.host.features);
        self.host.configure(tty);
        self.console.decoder.configure(&self.host, &self.seat.pipeline().tables().decode);
        if self.console.configure(Modes::for_screen(&self.host, self.seat.pipeline()), tty)?
            || features != self.host.features
        {
            self.start_afresh(app);
        }
        Ok(())
    }

    fn start_afresh(&mut self, app: &mut App) {
        (self.mouse, self.application_keypad, self.extra_kitty_flags) =
            (MouseTracking::Off, false, KittyFlags::empty());
        self.query_at = self.host.features.queries.then(|| Instant::now() + QUERY_DELAY);
        if !self.title.is_empty() {
            self.send_title();
        }
        self.lay_out(app);
    }

    fn lay_out(&mut self, app: &mut App) {
        let size = Self::host_size(&self.host);
        self.painter.reset(&self.host, size);
        self.seat.set_viewport(size);
        app.resize(self.fixed_size.unwrap_or(size), Pixels::default());
        self.pacer.want();
    }

    fn suspend(&mut self, whole_job: bool) -> io::Result<()> {
        self.console.send(self.painter.finish());
        self.console.suspend(whole_job)
    }

    fn send_title(&self) {
        let features = self.host.features;
        let title: String =
            self.title.chars().filter(|ch| !ch.is_control() && (features.utf8 || ch.is_ascii())).collect();
        if features.title {
            self.console.send(format!("\x1b]2;{title}\x07").into());
        }
    }

    fn follow_modes(&mut self, app: &mut App) {
        let (own, child) = (self.console.modes(), app.key_modes());
        let (keypad, extra) =
            (own.keypad_follows_child && child.app_keypad, own.extra_kitty_flags(child.kitty));
        if std::mem::replace(&mut self.extra_kitty_flags, extra) != extra {
            self.console.send(format!("\x1b[={}u", (own.kitty | extra).bits()).into());
        }
        if std::mem::replace(&mut self.application_keypad, keypad) != keypad {
            self.console.send(modes::keypad(keypad).into());
        }
        let wanted = match app.mouse_tracking() {
            _ if !self.host.features.mouse => MouseTracking::Off,
            MouseTracking::Off if !app.config().tty.grab_mouse => MouseTracking::Off,
            tracking => tracking.max(MouseTracking::Drags),
        };
        if std::mem::replace(&mut self.mouse, wanted) != wanted {
            self.console.send(modes::mouse(wanted).into());
        }
    }
}

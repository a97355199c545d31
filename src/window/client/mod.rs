//! An open window: winit's events go to the session, and its frames and requests come back.

mod input;
mod reader;

use std::cell::RefCell;
use std::ffi::OsString;
use std::rc::Rc;
use std::time::{Duration, Instant};

use winit::dpi::PhysicalSize;
use winit::event::{InnerSizeWriter, WindowEvent};
use winit::monitor::MonitorHandle;
use winit::window::WindowId;

use super::accessibility::AccessibleWindow;
use super::clipboard::Clipboard;
use super::input_method::InputMethod;
use super::keyboard::Keyboard;
use super::mouse::{self, MouseState, Scroller};
use super::notifier::{NotificationEvent, Notifier};
use super::presenter::Presenter;
use super::startup::{OpenWindow, Shared};
use super::toplevel::Toplevel;
use super::{farewell, geometry};
use crate::client::{Connection, Event};
use crate::config::Scheme;
use crate::frame::Pacer;
use crate::keys::Tables;
use crate::protocol::{Input, MouseAction, Request};

/// After a change of the grid, the window waits this long for a frame of the new size before it shows the old
/// one.
const RESIZE_TIMEOUT: Duration = Duration::from_millis(50);
/// How long a focused window waits for a Wayland compositor to ask for a frame, before it draws anyway.
const FRAME_CALLBACK_TIMEOUT: Duration = Duration::from_secs(1);
/// A window that the compositor has not asked for a frame in this long is out of sight.
const HIDDEN_AFTER: Duration = Duration::from_millis(250);
/// A window that is told to close does so after this long, if its server has not answered.
const CLOSE_TIMEOUT: Duration = Duration::from_secs(3);

/// The front end in an open window. It turns winit's events into input, does what the session requests, and
/// decides when to draw. It owns the connection, the toplevel, the presenter and the mouse.
pub struct WindowClient {
    connection: Connection,
    toplevel: Toplevel,
    presenter: Presenter,
    keyboard: Rc<RefCell<Keyboard>>,
    clipboard: Rc<Clipboard>,
    notifier: Rc<Notifier>,
    /// This is `None` unless a screen reader is on.
    accessible: Option<AccessibleWindow>,
    mouse: MouseState,
    scroller: Scroller,
    input_method: InputMethod,
    /// winit tells of each file of a drop by itself.
    dropped_files: Vec<OsString>,
    /// The seat's tables, as far as the keyboard needs them.
    tables: Tables,
    /// This says when to ask for a frame.
    pacer: Pacer,
    /// When to draw next, if there is anything to draw.
    draw_at: Option<Instant>,
    has_drawn: bool,
    /// When to close. A window that says why its session is gone stays for a while.
    close_at: Option<Instant>,
    /// The directory of a further window that the seat has asked for.
    wanted_window: Option<Option<OsString>>,
    /// When the waiting frame was requested. On Wayland the compositor says when to draw it.
    redraw_requested_at: Option<Instant>,
    on_x11: bool,
    /// The monitor that the session was last told of.
    monitor: Option<MonitorHandle>,
    pointer_hidden: bool,
    /// The window system need not follow a new scale with a new size, so this forces a resize.
    scale_changed: bool,
}

impl WindowClient {
    pub fn new(connection: Connection, window: OpenWindow, shared: &Shared) -> Self {
        let OpenWindow { toplevel, presenter } = window;
        let now = Instant::now();
        let mut client = Self {
            on_x11: toplevel.is_on_x11(),
            toplevel,
            presenter,
            keyboard: shared.keyboard.clone(),
            clipboard: shared.clipboard.clone(),
            notifier: shared.notifier.clone(),
            accessible: None,
            mouse: MouseState::default(),
            scroller: Scroller::default(),
            input_method: InputMethod::default(),
            dropped_files: Vec::new(),
            tables: connection.settings().tables.tables(),
            connection,
            pacer: Pacer::new(now),
            draw_at: None,
            has_drawn: false,
            close_at: None,
            wanted_window: None,
            redraw_requested_at: None,
            monitor: None,
            pointer_hidden: false,
            scale_changed: false,
        };
        client.fit_to_window();
        if shared.reader.is_some() {
            client.set_reader(shared.reader.clone());
        }
        client
    }

    pub fn window_id(&self) -> WindowId {
        self.presenter.window.id()
    }

    pub fn input(&mut self, input: Input) {
        self.connection.input(input);
    }

    pub fn notified(&self, event: NotificationEvent) {
        match event {
            NotificationEvent::NotShown => self.toplevel.ask_for_attention(),
            NotificationEvent::Clicked { token } => self.toplevel.raise(token),
        }
    }

    pub fn take_wanted_window(&mut self) -> Option<Option<OsString>> {
        self.wanted_window.take()
    }

    pub fn is_closed(&self) -> bool {
        self.close_at.is_some_and(|close_at| close_at <= Instant::now())
    }

    /// Takes the window off the screen.
    pub fn into_connection(self) -> Connection {
        self.connection
    }

    pub fn window_event(&mut self, event: WindowEvent) {
        match event {
            WindowEvent::CloseRequested if self.connection.outcome().is_none() => {
                self.connection.ask_to_close();
                self.close_at.get_or_insert(Instant::now() + CLOSE_TIMEOUT);
            }
            WindowEvent::CloseRequested | WindowEvent::Destroyed => self.close_at = Some(Instant::now()),
            WindowEvent::RedrawRequested if self.redraw_requested_at.is_some() => self.redraw(),
            WindowEvent::RedrawRequested => self.force_redraw(),
            WindowEvent::Resized(size) => self.resize(self.toplevel.snap(size, &self.presenter.appearance)),
            WindowEvent::ScaleFactorChanged { scale_factor, inner_size_writer } => {
                self.scale_factor_changed(scale_factor, inner_size_writer);
            }
            WindowEvent::Moved(_) => self.tell_reader_of_placement(),
            WindowEvent::Focused(focused) => self.focus_changed(focused),
            WindowEvent::ModifiersChanged(modifiers) => {
                self.keyboard.borrow_mut().set_modifiers(modifiers.state())
            }
            // Keys that were held when the focus came are reported as synthetic presses.
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } if event.state.is_pressed() => {
                self.key_pressed(&event);
            }
            WindowEvent::KeyboardInput { event, is_synthetic, .. } if !event.state.is_pressed() => {
                self.key_released(&event, is_synthetic);
            }
            WindowEvent::Ime(event) => self.ime_event(event),
            WindowEvent::CursorEntered { .. } => self.mouse.enter(),
            WindowEvent::CursorLeft { .. } => self.mouse.leave(self.on_x11),
            WindowEvent::CursorMoved { position, .. } => {
                self.mouse.move_to(position);
                self.send_mouse(MouseAction::Move);
            }
            WindowEvent::MouseInput { state, button, .. } => {
                if let Some(button) = mouse::button(button) {
                    let action = if state.is_pressed() { MouseAction::Press } else { MouseAction::Release };
                    self.mouse.set_held(button, state.is_pressed());
                    self.send_mouse(action(button));
                }
            }
            WindowEvent::MouseWheel { delta, phase, .. } => self.scroll(delta, phase),
            WindowEvent::DroppedFile(path) => self.dropped_files.push(path.into()),
            _ => {}
        }
    }

    fn scale_factor_changed(&mut self, scale: f64, mut size_writer: InnerSizeWriter) {
        log::debug!("the scale is now {scale}");
        // Rounding makes cells grow unevenly, so it is the grid that is kept, not the size.
        let grid = self.presenter.metrics().grid;
        self.presenter.appearance.set_scale(scale);
        let _ = size_writer.request_inner_size(self.presenter.appearance.window_size_for(grid));
        self.toplevel.forget_size_hints();
        self.scale_changed = true;
    }

    /// Runs when winit's events have been handled. It takes the session's, draws and asks for a frame if that
    /// is due, and returns when it next has something to do.
    pub fn tick(&mut self) -> Option<Instant> {
        self.finish_pointer_events();
        self.handle_events();
        // No event tells when a Wayland window has reached a monitor.
        let has_moved = self.presenter.window.current_monitor() != self.monitor;
        let has_other_bar = self.toplevel.update_decorations();
        if self.scale_changed || has_moved || has_other_bar {
            self.scale_changed = false;
            self.fit_to_window();
        }
        self.toplevel.draw_title();

        let now = Instant::now();
        if self.is_closed() {
            return None;
        }
        if self.draw_due().is_some_and(|due| due <= now) {
            self.draw_at = None;
            self.start_frame(now);
        }
        if self.pacer.due(now).is_some_and(|due| due <= now) {
            if self.is_out_of_sight(now) {
                return [self.draw_due(), self.close_at].into_iter().flatten().min();
            }
            self.pacer.looked(now);
            self.connection.ask_for_frame();
        }
        [self.pacer.due(now), self.draw_due(), self.close_at].into_iter().flatten().min()
    }

    /// Such a window asks for no frames, which also stops its animations. Showing it again brings an event.
    fn is_out_of_sight(&self, now: Instant) -> bool {
        let is_ignored =
            self.redraw_requested_at.is_some_and(|requested_at| requested_at + HIDDEN_AFTER <= now);
        !self.presenter.window.has_focus() && (is_ignored || self.toplevel.is_unmapped())
    }

    fn handle_events(&mut self) {
        while let Some(event) = self.connection.next_event() {
            self.handle_event(event);
        }
        self.pass_readings_on();
    }

    fn handle_event(&mut self, event: Event) {
        let now = Instant::now();
        match event {
            Event::Screen(screen) => {
                self.toplevel.set_scheme(Scheme::of_background(screen.composite.background));
                self.presenter.set_frame(screen.composite);
                self.draw_at = Some(now);
                self.pacer.want();
            }
            Event::Request(request) => self.handle_request(request),
            Event::Ended => match self.connection.outcome().and_then(|outcome| outcome.problem()) {
                Some(problem) => {
                    self.presenter.set_frame(farewell::frame(self.presenter.frame(), &problem));
                    self.draw_at = Some(now);
                    self.close_at = Some(now + farewell::DURATION);
                }
                None => self.close_at = Some(now),
            },
        }
    }

    /// Draws at once, or on Wayland asks the compositor when to.
    fn start_frame(&mut self, now: Instant) {
        // The compositor never answers a frame that was not presented, so a retry cannot wait for it.
        if self.retry_at().is_some_and(|retry| retry <= now) {
            if self.presenter.retry_at().is_none() {
                log::warn!("the compositor asked for no frame in {FRAME_CALLBACK_TIMEOUT:?}; drawing anyway");
            }
            self.force_redraw();
        } else if self.on_x11 {
            self.redraw();
        } else {
            self.redraw_requested_at.get_or_insert(now);
            self.presenter.window.request_redraw();
        }
    }

    fn draw_due(&self) -> Option<Instant> {
        self.draw_at.into_iter().chain(self.retry_at()).min()
    }

    fn retry_at(&self) -> Option<Instant> {
        self.presenter.retry_at().or(self.frame_callback_deadline())
    }

    /// wgpu does not report a surface that is lost while presenting. All that shows is a compositor that
    /// never asks for another frame, though the window has the focus.
    fn frame_callback_deadline(&self) -> Option<Instant> {
        let requested_at = self.redraw_requested_at?;
        let may_be_lost = self.presenter.window.has_focus() && self.presenter.presents_without_waiting();
        may_be_lost.then(|| requested_at + FRAME_CALLBACK_TIMEOUT)
    }

    fn handle_request(&mut self, request: Request) {
        let window = &self.presenter.window;
        match request {
            Request::Title(title) => {
                self.toplevel.set_title(title);
                if let Some(accessible) = &self.accessible {
                    accessible.set_title(self.toplevel.title());
                }
            }
            Request::Bell => {
                let settings = self.connection.settings();
                if settings.bell_is_audible {
                    self.keyboard.borrow().beep();
                }
                if settings.bell_is_urgent {
                    self.toplevel.ask_for_attention();
                }
            }
            Request::Copy(kind, text) => self.clipboard.store(kind, text),
            Request::Paste(kind) => self.clipboard.load(kind, window.id()),
            Request::FontSize(points) => {
                self.presenter.appearance.set_font_size(points);
                self.fit_to_window();
            }
            Request::Configure(settings) => {
                self.tables = settings.tables.tables();
                self.toplevel.set_decorations(settings.decorations);
                if let Some(notice) = self.presenter.appearance.configure(&settings) {
                    self.connection.notify(notice);
                }
                self.fit_to_window();
            }
            Request::Redraw => {
                self.presenter.rebuild();
                self.draw_at = Some(Instant::now());
            }
            Request::Resize(grid) => {
                let wanted = self.presenter.appearance.window_size_for(grid);
                // Wayland applies the size at once, and sends no event.
                if let Some(size) = window.request_inner_size(wanted) {
                    self.resize(size);
                }
            }
            Request::Suspend => window.set_minimized(true),
            Request::NewWindow(directory) => self.wanted_window = Some(directory),
            Request::Pointer(shape) => window.set_cursor(shape),
            Request::ToggleFullscreen => self.toplevel.toggle_fullscreen(),
            Request::Notify(notification) => self.notifier.show(window.id(), notification),
            Request::Close => self.close_at = Some(Instant::now()),
            Request::StayOpen => self.close_at = None,
            // A window has no host, and the connection carries out the rest.
            Request::SetTerm(_) | Request::Dribble(_) | Request::ListSessions | Request::Switch(_) => {}
        }
    }

    /// Works the grid out again for the size that the window has now.
    fn fit_to_window(&mut self) {
        self.resize(self.presenter.window.inner_size());
    }

    fn resize(&mut self, size: PhysicalSize<u32>) {
        self.presenter.resize(size);
        let metrics = self.presenter.metrics();
        self.connection.resize(geometry::of(&self.presenter.window, &self.presenter.appearance, metrics));
        self.connection.ask_for_frame();
        let delay = if metrics.grid == self.presenter.frame().size { Duration::ZERO } else { RESIZE_TIMEOUT };
        self.draw_at.get_or_insert(Instant::now() + delay);
        self.monitor = self.presenter.window.current_monitor();
        self.toplevel.update_size_hints(&self.presenter.appearance);
        self.tell_reader_of_placement();
    }

    /// A monitor's mode can change with no event, so this is asked at every frame.
    fn update_refresh_rate(&mut self) {
        let monitor = self.presenter.window.current_monitor();
        self.pacer.set_refresh_rate(monitor.and_then(|monitor| monitor.refresh_rate_millihertz()));
    }

    /// Presents a frame even if nothing has changed, as when the window is uncovered.
    fn force_redraw(&mut self) {
        self.presenter.invalidate();
        self.redraw();
    }

    fn redraw(&mut self) {
        self.redraw_requested_at = None;
        let began = Instant::now();
        self.update_refresh_rate();
        self.input_method.follow_cursor(&self.presenter, &self.keyboard.borrow());
        let drew = self.presenter.draw(began);
        if drew && !self.has_drawn {
            // The first frame's cost is that of making the surface, and must not hold the child's first output up.
            self.has_drawn = true;
            self.pacer.allow(began);
        } else if drew {
            self.pacer.drew(began, Instant::now());
        } else {
            self.pacer.skipped(began, Instant::now());
        }
    }
}

//! An open window: winit's events in, the session's requests out.

use std::time::{Duration, Instant};

use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event::{DeviceEvent, Ime, InnerSizeWriter, KeyEvent, MouseScrollDelta, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::window::{UserAttentionType, WindowId};

use super::clipboard::Clipboard;
use super::keyboard::Keyboard;
use super::mouse::{self, MouseState};
use super::presenter::Presenter;
use super::{UserEvent, WindowOptions};
use crate::emulator::Pixels;
use crate::frame::Pacer;
use crate::protocol::{Geometry, Input, Mouse, MouseAction, Request};
use crate::session::{SeatId, Session};

/// How long a focused window waits for a Wayland compositor to ask for a frame, before it draws anyway.
const FRAME_CALLBACK_TIMEOUT: Duration = Duration::from_secs(1);

/// The front end in an open window. It turns winit's events into input, does what the session requests, and
/// decides when to draw. It owns the presenter, the keyboard, the mouse and the clipboard.
pub struct WindowClient {
    presenter: Presenter,
    keyboard: Keyboard,
    clipboard: Clipboard,
    mouse: MouseState,
    seat: SeatId,
    pacer: Pacer,
    /// The title to show while the child has set none.
    default_title: String,
    /// When the waiting frame was requested. On Wayland the compositor says when to draw it.
    redraw_requested_at: Option<Instant>,
    on_x11: bool,
    /// Where the input method was last told that the cursor is.
    ime_position: Option<PhysicalPosition<u32>>,
    has_preedit: bool,
    pointer_hidden: bool,
    /// The window system need not follow a new scale with a new size, so this forces a resize.
    scale_changed: bool,
}

impl WindowClient {
    pub fn new(
        session: &mut Session,
        presenter: Presenter,
        keyboard: Keyboard,
        clipboard: Clipboard,
        options: WindowOptions,
    ) -> Self {
        let now = Instant::now();
        let mut client = Self {
            on_x11: super::display::x11_window(&presenter.window).is_some(),
            presenter,
            keyboard,
            clipboard,
            mouse: MouseState::default(),
            seat: options.seat,
            pacer: Pacer::new(now),
            default_title: options.title,
            redraw_requested_at: None,
            ime_position: None,
            has_preedit: false,
            pointer_hidden: false,
            scale_changed: false,
        };
        client.fit_to_window(session);
        client
    }

    pub fn window_id(&self) -> WindowId {
        self.presenter.window.id()
    }

    pub fn user_event(&mut self, session: &mut Session, event: UserEvent) {
        match event {
            UserEvent::Wake => self.pacer.want(),
            UserEvent::Scheme(scheme) => {
                session.set_scheme(self.seat, scheme);
                self.pacer.want();
            }
            UserEvent::Pasted(text) => self.send_input(session, Input::Paste(text)),
        }
    }

    pub fn device_event(&mut self, event: &DeviceEvent) {
        self.mouse.device_event(event);
    }

    pub fn window_event(&mut self, session: &mut Session, event_loop: &ActiveEventLoop, event: WindowEvent) {
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => event_loop.exit(),
            WindowEvent::RedrawRequested if self.redraw_requested_at.is_some() => self.redraw(session),
            WindowEvent::RedrawRequested => self.force_redraw(session),
            WindowEvent::Resized(size) => self.resize(session, size),
            WindowEvent::Moved(_) => self.update_refresh_rate(),
            WindowEvent::ScaleFactorChanged { scale_factor, inner_size_writer } => {
                self.scale_factor_changed(scale_factor, inner_size_writer);
            }
            WindowEvent::Focused(focused) => self.focus_changed(session, focused),
            WindowEvent::ModifiersChanged(modifiers) => self.keyboard.set_modifiers(modifiers.state()),
            // Keys that were held when the focus came are reported as synthetic presses.
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } if event.state.is_pressed() => {
                self.key_pressed(session, &event);
            }
            WindowEvent::KeyboardInput { event, is_synthetic, .. } if !event.state.is_pressed() => {
                self.key_released(session, &event, is_synthetic);
            }
            WindowEvent::Ime(event) => self.ime_event(session, event),
            WindowEvent::CursorMoved { position, .. } => {
                self.mouse.move_to(position);
                self.send_mouse(session, MouseAction::Move);
            }
            WindowEvent::MouseInput { state, button, .. } => {
                if let Some(button) = mouse::button(button) {
                    let action = if state.is_pressed() { MouseAction::Press } else { MouseAction::Release };
                    self.send_mouse(session, action(button));
                }
            }
            WindowEvent::MouseWheel { delta, .. } => self.wheel_turned(session, delta),
            _ => {}
        }
    }

    fn scale_factor_changed(&mut self, scale: f64, mut size_writer: InnerSizeWriter) {
        log::debug!("the scale is now {scale}");
        // Rounding makes cells grow unevenly, so it is the grid that is kept, not the size.
        let grid = self.presenter.metrics().grid;
        self.presenter.appearance.set_scale(scale);
        let _ = size_writer.request_inner_size(self.presenter.appearance.window_size_for(grid));
        self.scale_changed = true;
    }

    fn focus_changed(&mut self, session: &mut Session, focused: bool) {
        if focused {
            self.presenter.window.request_user_attention(None);
        }
        self.keyboard.focus_changed(session.seat(self.seat).pipeline());
        self.send_input(session, Input::Focus(focused));
    }

    fn key_pressed(&mut self, session: &mut Session, event: &KeyEvent) {
        let pipeline = session.seat(self.seat).pipeline();
        match self.keyboard.translate_press(event, pipeline, Instant::now()) {
            Some(input @ Input::Modifier(_)) => session.input(self.seat, input, Instant::now()),
            Some(input) => self.send_typed(session, input),
            None => {}
        }
    }

    fn key_released(&mut self, session: &mut Session, event: &KeyEvent, is_synthetic: bool) {
        let pipeline = session.seat(self.seat).pipeline();
        if let Some(input) = self.keyboard.translate_release(event, is_synthetic, pipeline) {
            session.input(self.seat, input, Instant::now());
        }
    }

    fn ime_event(&mut self, session: &mut Session, event: Ime) {
        self.keyboard.follow_input_method(session.seat(self.seat).pipeline());
        match event {
            Ime::Commit(text) => self.send_typed(session, Input::Text(text)),
            Ime::Preedit(text, _) => self.send_preedit(session, text),
            Ime::Disabled => self.send_preedit(session, String::new()),
            Ime::Enabled => {}
        }
    }

    /// Lets the keyboard hear what winit has not reported, and repeats a key if that is due.
    fn poll_keyboard(&mut self, session: &mut Session, now: Instant) {
        let pipeline = session.seat(self.seat).pipeline();
        if self.has_preedit {
            self.keyboard.follow_input_method(pipeline);
        }
        if let Some(input) = self.keyboard.poll(pipeline, now) {
            self.send_typed(session, input);
        }
    }

    fn wheel_turned(&mut self, session: &mut Session, delta: MouseScrollDelta) {
        let line_height = f64::from(self.presenter.metrics().cell.height);
        let notch_pixels = line_height * session.seat(self.seat).config().scrollback.wheel_lines as f64;
        for button in self.mouse.notches(delta, notch_pixels) {
            self.send_mouse(session, MouseAction::Press(button));
        }
    }

    /// Runs when the events at hand have been handled. It draws if a frame is due, handles the session's
    /// requests, and tells the event loop when to wake next.
    pub fn about_to_wait(&mut self, session: &mut Session, event_loop: &ActiveEventLoop) {
        let now = Instant::now();
        self.poll_keyboard(session, now);
        if self.scale_changed {
            self.scale_changed = false;
            self.fit_to_window(session);
        }
        if self.deadline(session, now).is_some_and(|deadline| deadline <= now) {
            self.pacer.want();
        }
        if self.pacer.due(now).is_some_and(|due| due <= now) {
            self.pacer.looked(now);
            session.tick(now);
            self.start_frame(session, now);
        }
        for request in session.seat_mut(self.seat).take_requests() {
            self.handle_request(session, event_loop, request);
        }
        let frame_at = self.pacer.due(now).or(self.deadline(session, now));
        let wake_at = frame_at.into_iter().chain(self.keyboard.repeat_at()).min();
        event_loop.set_control_flow(wake_at.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    /// Draws at once, or on Wayland asks the compositor when to.
    fn start_frame(&mut self, session: &mut Session, now: Instant) {
        // The compositor never answers a frame that was not presented, so a retry cannot wait for it.
        if self.retry_at().is_some_and(|retry| retry <= now) {
            if self.presenter.retry_at().is_none() {
                log::warn!("the compositor asked for no frame in {FRAME_CALLBACK_TIMEOUT:?}; drawing anyway");
            }
            self.force_redraw(session);
        } else if self.on_x11 {
            self.redraw(session);
        } else {
            self.redraw_requested_at.get_or_insert(now);
            self.presenter.window.request_redraw();
        }
    }

    fn deadline(&self, session: &Session, now: Instant) -> Option<Instant> {
        session.deadline(now).into_iter().chain(self.retry_at()).min()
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

    fn handle_request(&mut self, session: &mut Session, event_loop: &ActiveEventLoop, request: Request) {
        let window = &self.presenter.window;
        match request {
            Request::Title(title) => {
                window.set_title(if title.is_empty() { &self.default_title } else { &title });
            }
            Request::Bell => {
                let bell = &session.seat(self.seat).config().bell;
                if bell.audible {
                    self.keyboard.beep();
                }
                if bell.urgent && !window.has_focus() {
                    window.request_user_attention(Some(UserAttentionType::Informational));
                }
            }
            Request::Copy(kind, text) => self.clipboard.store(kind, text),
            Request::Paste(kind) => self.clipboard.load(kind),
            Request::FontSize(points) => {
                self.presenter.appearance.set_font_size(points);
                self.fit_to_window(session);
            }
            Request::Reconfigure => {
                let seat = session.seat_mut(self.seat);
                if let Some(notice) = self.presenter.appearance.configure(seat.config()) {
                    seat.notify(&notice);
                }
                self.fit_to_window(session);
            }
            Request::Redraw => self.presenter.invalidate(),
            Request::Resize(grid) => {
                let wanted = self.presenter.appearance.window_size_for(grid);
                // Wayland applies the size at once, and sends no event.
                if let Some(size) = window.request_inner_size(wanted) {
                    self.resize(session, size);
                }
            }
            Request::SetTerm(_) => {}
            Request::Suspend => window.set_minimized(true),
            Request::Close => event_loop.exit(),
        }
    }

    fn send_input(&mut self, session: &mut Session, input: Input) {
        session.input(self.seat, input, Instant::now());
        self.pacer.want();
    }

    fn send_typed(&mut self, session: &mut Session, input: Input) {
        self.send_input(session, input);
        self.pacer.key_pressed(Instant::now());
        self.set_pointer_hidden(true);
    }

    fn send_preedit(&mut self, session: &mut Session, text: String) {
        self.has_preedit = !text.is_empty();
        self.send_input(session, Input::Preedit(text));
    }

    fn send_mouse(&mut self, session: &mut Session, action: MouseAction) {
        let at = self.mouse.position(self.presenter.metrics());
        self.send_input(session, Input::Mouse(Mouse { action, at, mods: self.keyboard.modifiers() }));
        self.set_pointer_hidden(false);
    }

    fn set_pointer_hidden(&mut self, hidden: bool) {
        if self.pointer_hidden != hidden {
            self.pointer_hidden = hidden;
            self.presenter.window.set_cursor_visible(!hidden);
        }
    }

    /// Works the grid out again for the size that the window has now.
    fn fit_to_window(&mut self, session: &mut Session) {
        self.resize(session, self.presenter.window.inner_size());
    }

    fn resize(&mut self, session: &mut Session, size: PhysicalSize<u32>) {
        self.presenter.resize(size);
        let metrics = self.presenter.metrics();
        let cell = (metrics.cell.width as usize, metrics.cell.height as usize);
        let monitor_size = self.presenter.window.current_monitor().map(|monitor| monitor.size());
        let unpadded = |side: u32, padding: u32| side.saturating_sub(2 * padding) as usize;
        let display = monitor_size
            .map(|size| (unpadded(size.width, metrics.origin.x), unpadded(size.height, metrics.origin.y)));
        session.resize(
            self.seat,
            Geometry { size: metrics.grid, pixels: Pixels { cell, display }, limit: None },
        );
        self.update_refresh_rate();
        self.pacer.want();
    }

    fn update_refresh_rate(&mut self) {
        let monitor = self.presenter.window.current_monitor();
        self.pacer.set_refresh_rate(monitor.and_then(|monitor| monitor.refresh_rate_millihertz()));
    }

    /// Presents a frame even if nothing has changed, as when the window is uncovered.
    fn force_redraw(&mut self, session: &mut Session) {
        self.presenter.invalidate();
        self.redraw(session);
    }

    fn redraw(&mut self, session: &mut Session) {
        self.redraw_requested_at = None;
        let began = Instant::now();
        session.compose(self.seat, &mut self.presenter.next_frame, began);
        self.update_ime_position();
        let drew = self.presenter.draw(began);
        if drew {
            self.pacer.drew(began, Instant::now());
        } else {
            self.pacer.skipped(began, Instant::now());
        }
    }

    /// Xlib holds back any preedit that comes while it moves the input method, until there is another. So
    /// the position stays where the preedit began. It also changes at once, since winit would wait for an
    /// event, and that event may be a key.
    fn update_ime_position(&mut self) {
        if self.has_preedit {
            return;
        }
        let Some(cursor) = &self.presenter.next_frame.cursor else { return };
        let cell = self.presenter.metrics().rect(cursor.row, cursor.cols.clone());
        // X11 takes only the position, and puts the candidates right at it.
        let position = PhysicalPosition::new(cell.left, if self.on_x11 { cell.bottom } else { cell.top });
        if self.ime_position != Some(position) {
            self.ime_position = Some(position);
            let size = PhysicalSize::new(cell.right - cell.left, cell.bottom - cell.top);
            self.presenter.window.set_ime_cursor_area(position, size);
            self.keyboard.flush_ime_requests();
        }
    }
}

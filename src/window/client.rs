//! An open window: winit's events in, the app's requests out.

use std::time::{Duration, Instant};

use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event::{Ime, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::window::{UserAttentionType, WindowId};

use super::clipboard::Clipboard;
use super::keyboard::{self, Keyboard};
use super::mouse::{self, MouseState};
use super::picture::Picture;
use super::{Message, Options};
use crate::emulator::{Pixels, Size};
use crate::frame::Pacer;
use crate::protocol::{Input, Mouse, MouseAction, Request};
use crate::session::{App, Seat, Surface};

const COMPOSITOR_PATIENCE: Duration = Duration::from_secs(1);

pub struct WindowClient {
    picture: Picture,
    keyboard: Keyboard,
    clipboard: Clipboard,
    pub mouse: MouseState,
    seat: Seat,
    pacer: Pacer,
    first_title: String,
    /// On Wayland the compositor says when to draw. This is since when a frame has waited for that.
    asked_to_redraw: Option<Instant>,
    on_x11: bool,
    ime_area: Option<(u32, u32)>,
    composing: bool,
    pointer_hidden: bool,
    /// The window system need not follow a new scale with a new size.
    scale_changed: bool,
}

impl WindowClient {
    pub fn new(
        app: &mut App,
        picture: Picture,
        keyboard: Keyboard,
        clipboard: Clipboard,
        options: Options,
    ) -> Self {
        let now = Instant::now();
        let mut client = Self {
            on_x11: super::display::x11_window(&picture.window).is_some(),
            picture,
            keyboard,
            clipboard,
            mouse: MouseState::default(),
            seat: Seat::new(Surface::Window, app.config(), options.recorder, now),
            pacer: Pacer::new(now),
            first_title: options.title,
            asked_to_redraw: None,
            ime_area: None,
            composing: false,
            pointer_hidden: false,
            scale_changed: false,
        };
        client.lay_out(app, client.picture.window.inner_size());
        client
    }

    pub fn window_id(&self) -> WindowId {
        self.picture.window.id()
    }

    pub fn message(&mut self, app: &mut App, message: Message) {
        match message {
            Message::Wake => self.pacer.want(),
            Message::Scheme(scheme) => {
                app.set_scheme(scheme);
                self.pacer.want();
            }
            Message::Pasted(text) => self.input(app, Input::Paste(text)),
        }
    }

    pub fn event(&mut self, app: &mut App, event_loop: &ActiveEventLoop, event: WindowEvent) {
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => event_loop.exit(),
            WindowEvent::RedrawRequested if self.asked_to_redraw.is_some() => self.redraw(app),
            WindowEvent::RedrawRequested => self.expose(app),
            WindowEvent::Resized(size) => self.lay_out(app, size),
            WindowEvent::Moved(_) => self.follow_monitor(),
            WindowEvent::ScaleFactorChanged { scale_factor, mut inner_size_writer } => {
                // Rounding makes cells grow unevenly, so it is the grid that is kept, not the size.
                let grid: Size = self.picture.layout().grid;
                self.picture.typesetting.set_scale(scale_factor);
                let size = self.picture.typesetting.pixels_for(grid);
                let _ = inner_size_writer.request_inner_size(size);
                self.scale_changed = true;
            }
            WindowEvent::Focused(focused) => {
                if focused {
                    self.picture.window.request_user_attention(None);
                } else {
                    self.keyboard.focus_lost();
                }
                self.input(app, Input::Focus(focused));
            }
            WindowEvent::ModifiersChanged(modifiers) => self.keyboard.set_held(modifiers.state()),
            // Keys that were held when the focus came are reported as synthetic presses.
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } if event.state.is_pressed() => {
                match self.keyboard.press(&event, |press| self.seat.has_use_for(press)) {
                    Some(input @ Input::Modifier(_)) => app.input(&mut self.seat, input, Instant::now()),
                    Some(input) => self.typed(app, input),
                    None => {}
                }
            }
            WindowEvent::KeyboardInput { event, .. } if !event.state.is_pressed() => {
                if let Some(code) = keyboard::keycode(&event) {
                    app.input(&mut self.seat, Input::Release(code, self.keyboard.held()), Instant::now());
                }
            }
            WindowEvent::Ime(Ime::Commit(text)) => self.typed(app, Input::Text(text)),
            WindowEvent::Ime(Ime::Preedit(text, _)) => self.preedit(app, text),
            WindowEvent::Ime(Ime::Disabled) => self.preedit(app, String::new()),
            WindowEvent::CursorMoved { position, .. } => {
                self.mouse.pixel = position;
                self.pointed(app, MouseAction::Move);
            }
            WindowEvent::MouseInput { state, button, .. } => {
                if let Some(button) = mouse::button(button) {
                    let action = if state.is_pressed() { MouseAction::Press } else { MouseAction::Release };
                    self.pointed(app, action(button));
                }
            }
            WindowEvent::MouseWheel { delta, .. } => {
                let notch =
                    f64::from(self.picture.layout().cell.height) * app.config().scrollback.wheel_lines as f64;
                for button in self.mouse.notches(delta, notch) {
                    self.pointed(app, MouseAction::Press(button));
                }
            }
            _ => {}
        }
    }

    /// Runs when the events at hand have been handled, and says when to wake next.
    pub fn settle(&mut self, app: &mut App, event_loop: &ActiveEventLoop) {
        let now = Instant::now();
        self.keyboard.catch_up();
        if std::mem::take(&mut self.scale_changed) {
            self.lay_out(app, self.picture.window.inner_size());
        }
        if self.deadline(app).is_some_and(|deadline| deadline <= now) {
            self.pacer.want();
        }
        if self.pacer.due(now).is_some_and(|due| due <= now) {
            self.pacer.looked(now);
            app.poll(&mut self.seat, now);
            // The compositor never answers a frame that was not presented, so a retry cannot wait.
            if self.retry_at().is_some_and(|retry| retry <= now) {
                self.expose(app);
            } else if self.on_x11 {
                self.redraw(app);
            } else {
                self.asked_to_redraw.get_or_insert(now);
                self.picture.window.request_redraw();
            }
        }
        for request in self.seat.take_requests() {
            self.carry_out(app, event_loop, request);
        }
        let next = self.pacer.due(now).or(self.deadline(app));
        event_loop.set_control_flow(next.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn deadline(&self, app: &App) -> Option<Instant> {
        app.deadline(&self.seat).into_iter().chain(self.retry_at()).min()
    }

    /// wgpu does not report a surface that is lost while presenting. All that shows is a compositor that
    /// never asks for another frame, though the window has the focus.
    fn retry_at(&self) -> Option<Instant> {
        let may_be_lost =
            |_: &Instant| self.picture.window.has_focus() && self.picture.presents_without_waiting();
        self.picture
            .retry_at()
            .or(self.asked_to_redraw.filter(may_be_lost).map(|asked| asked + COMPOSITOR_PATIENCE))
    }

    fn carry_out(&mut self, app: &mut App, event_loop: &ActiveEventLoop, request: Request) {
        let window = &self.picture.window;
        match request {
            Request::Title(title) => {
                window.set_title(if title.is_empty() { &self.first_title } else { &title })
            }
            Request::Bell => {
                if app.config().bell.audible {
                    self.keyboard.beep();
                }
                if app.config().bell.urgent && !window.has_focus() {
                    window.request_user_attention(Some(UserAttentionType::Informational));
                }
            }
            Request::Copy(kind, text) => self.clipboard.store(kind, text),
            Request::Paste(kind) => self.clipboard.load(kind),
            Request::FontSize(points) => {
                self.picture.typesetting.set_points(points);
                self.lay_out(app, self.picture.window.inner_size());
            }
            Request::Reconfigure => {
                if let Some(notice) = self.picture.typesetting.configure(app.config()) {
                    app.notify(&notice);
                }
                self.lay_out(app, self.picture.window.inner_size());
            }
            Request::Redraw => self.picture.invalidate(),
            Request::Resize(grid) => {
                // Wayland applies it at once, and sends no event.
                if let Some(size) = window.request_inner_size(self.picture.typesetting.pixels_for(grid)) {
                    self.lay_out(app, size);
                }
            }
            Request::Suspend => window.set_minimized(true),
            Request::Close => event_loop.exit(),
        }
    }

    fn input(&mut self, app: &mut App, input: Input) {
        app.input(&mut self.seat, input, Instant::now());
        self.pacer.want();
    }

    fn typed(&mut self, app: &mut App, input: Input) {
        self.input(app, input);
        self.pacer.key_pressed(Instant::now());
        self.hide_pointer(true);
    }

    fn preedit(&mut self, app: &mut App, text: String) {
        self.composing = !text.is_empty();
        self.input(app, Input::Preedit(text));
    }

    fn pointed(&mut self, app: &mut App, action: MouseAction) {
        let at = self.mouse.position(self.picture.layout());
        self.input(app, Input::Mouse(Mouse { action, at, mods: self.keyboard.held() }));
        self.hide_pointer(false);
    }

    fn hide_pointer(&mut self, hidden: bool) {
        if std::mem::replace(&mut self.pointer_hidden, hidden) != hidden {
            self.picture.window.set_cursor_visible(!hidden);
        }
    }

    fn lay_out(&mut self, app: &mut App, size: PhysicalSize<u32>) {
        self.picture.lay_out(size);
        let layout = self.picture.layout();
        let monitor = self.picture.window.current_monitor().map(|monitor| monitor.size());
        let room = |side: u32, padding: u32| side.saturating_sub(2 * padding) as usize;
        let display =
            monitor.map(|size| (room(size.width, layout.origin.0), room(size.height, layout.origin.1)));
        app.resize(
            layout.grid,
            Pixels { cell: (layout.cell.width as usize, layout.cell.height as usize), display },
        );
        self.follow_monitor();
        self.pacer.want();
    }

    fn follow_monitor(&mut self) {
        let monitor = self.picture.window.current_monitor();
        self.pacer.set_refresh_rate(monitor.and_then(|monitor| monitor.refresh_rate_millihertz()));
    }

    fn expose(&mut self, app: &mut App) {
        self.picture.invalidate();
        self.redraw(app);
    }

    fn redraw(&mut self, app: &mut App) {
        self.asked_to_redraw = None;
        let began = Instant::now();
        app.compose(&mut self.seat, &mut self.picture.next, began);
        self.place_input_method();
        match self.picture.draw(began) {
            true => self.pacer.drew(began, Instant::now()),
            false => self.pacer.skipped(began, Instant::now()),
        }
    }

    /// Xlib holds back any preedit that comes while it moves the spot, until there is another. So the spot
    /// stays where composing began, and moves at once: winit would wait for an event, which may be a key.
    fn place_input_method(&mut self) {
        let Some(cursor) = self.picture.next.cursor.as_ref().filter(|_| !self.composing) else { return };
        let cell = self.picture.layout().cells(cursor.row, cursor.cols.clone());
        // X11 takes only the position, and puts the candidates right at it.
        let corner = (cell.left, if self.on_x11 { cell.bottom } else { cell.top });
        if self.ime_area.replace(corner) != Some(corner) {
            let size = PhysicalSize::new(cell.right - cell.left, cell.bottom - cell.top);
            self.picture.window.set_ime_cursor_area(PhysicalPosition::new(corner.0, corner.1), size);
            self.keyboard.nudge();
        }
    }
}

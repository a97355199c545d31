//! Keeping the window's picture up to date, through any loss of its device.

use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::dpi::PhysicalSize;
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

use super::render::Layout;
use super::screen::{self, Screen, Setback};
use super::typesetting::Typesetting;
use crate::frame::{Damage, Frame};

const FIRST_RETRY: Duration = Duration::from_millis(10);
const SLOWEST_RETRY: Duration = Duration::from_secs(2);

pub struct Picture {
    /// `None` while the device is lost.
    screen: Option<Screen>,
    pub window: Arc<Window>,
    display: OwnedDisplayHandle,
    pub typesetting: Typesetting,
    layout: Layout,
    max_side: u32,
    painted: Frame,
    /// The frame to compose into.
    pub next: Frame,
    /// Whether the window shows what was painted.
    current: bool,
    /// When to try again after a setback, and how long that was after it.
    retry: Option<(Instant, Duration)>,
}

impl Picture {
    pub fn new(
        window: Arc<Window>,
        display: OwnedDisplayHandle,
        screen: Screen,
        typesetting: Typesetting,
    ) -> Self {
        let (layout, max_side) = (typesetting.fit((1, 1)), screen.max_side());
        let (screen, painted, next) = (Some(screen), Frame::default(), Frame::default());
        Self {
            screen,
            window,
            display,
            typesetting,
            layout,
            max_side,
            painted,
            next,
            current: false,
            retry: None,
        }
    }

    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    pub fn lay_out(&mut self, size: PhysicalSize<u32>) {
        self.layout = self.typesetting.fit((size.width.min(self.max_side), size.height.min(self.max_side)));
        self.invalidate();
    }

    /// Makes the next draw reach the window even if the frame is the same.
    pub fn invalidate(&mut self) {
        self.current = false;
    }

    pub fn presents_without_waiting(&self) -> bool {
        self.screen.as_ref().is_some_and(Screen::presents_without_waiting)
    }

    pub fn retry_at(&self) -> Option<Instant> {
        self.retry.map(|(when, _)| when)
    }

    /// Shows [`Self::next`]. Returns whether there was anything to draw.
    pub fn draw(&mut self, now: Instant) -> bool {
        let damage = Damage::between(&self.painted, &self.next);
        if damage.is_empty() && self.current || self.screen.is_none() && !self.reconnect(now) {
            return false;
        }
        let Some(screen) = &mut self.screen else { return false };
        std::mem::swap(&mut self.painted, &mut self.next);
        let show =
            || screen.show(&self.window, &self.painted, &damage, self.layout, &mut self.typesetting.glyphs);
        let outcome = contain(show).unwrap_or_else(|| Err(Setback::Lost("it failed".into())));
        self.current = outcome.is_ok();
        match outcome {
            Ok(()) => self.retry = None,
            Err(Setback::Retry) => self.back_off(now),
            Err(Setback::Lost(why)) => {
                if self.retry.is_none() {
                    crate::diagnostics::warn(&format!("restarting the renderer: {why}"));
                }
                contain(|| drop(self.screen.take()));
                self.back_off(now);
            }
        }
        true
    }

    fn reconnect(&mut self, now: Instant) -> bool {
        if self.retry_at().is_none_or(|when| when <= now) {
            self.screen = contain(|| {
                Screen::new(
                    &self.window,
                    self.typesetting.is_translucent(),
                    screen::devices(self.display.clone()),
                )
                .ok()
            })
            .flatten();
            if self.screen.is_none() {
                self.back_off(now);
            }
        }
        self.screen.is_some()
    }

    fn back_off(&mut self, now: Instant) {
        let delay = self.retry.map_or(FIRST_RETRY, |(_, delay)| (2 * delay).min(SLOWEST_RETRY));
        self.retry = Some((now + delay, delay));
    }
}

/// wgpu and glyphon panic if a device is lost at some moments. The shell must outlive that.
fn contain<T>(work: impl FnOnce() -> T) -> Option<T> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).ok()
}

//! Keeping the window's picture up to date: its size, its font and its frames.

use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::dpi::PhysicalSize;
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

use super::render::{Glyphs, Layout, scaled};
use super::screen::{self, Screen, Setback};
use crate::app::{Damage, Frame};
use crate::config::Config;
use crate::emulator::Size;

/// X11 has 15 bits for a window's side.
const MAX_WINDOW_SIDE: u32 = i16::MAX as u32;
const FIRST_RETRY: Duration = Duration::from_millis(10);
const SLOWEST_RETRY: Duration = Duration::from_secs(2);

/// The font at its size, and the ground around it.
pub struct Typesetting {
    pub glyphs: Glyphs,
    family: String,
    points: f32,
    padding: usize,
    /// `None` for a window that opened opaque.
    opacity: Option<f32>,
    scale: f64,
}

impl Typesetting {
    /// Also returns a notice if the font cannot be used.
    pub fn new(config: &Config) -> (Self, Option<String>) {
        let (mut glyphs, notice) = Glyphs::new(&config.font.family, config.font.size, 1.0);
        glyphs.set_ligatures(config.font.ligatures);
        let family = config.font.family.clone();
        (
            Self {
                glyphs,
                family,
                points: config.font.size,
                padding: config.window.padding,
                opacity: Some(config.window.opacity).filter(|&opacity| opacity < 1.0),
                scale: 1.0,
            },
            notice,
        )
    }

    /// Returns a notice if a new font cannot be used.
    pub fn configure(&mut self, config: &Config) -> Option<String> {
        (self.padding, self.opacity) = (config.window.padding, self.opacity.map(|_| config.window.opacity));
        self.glyphs.set_ligatures(config.font.ligatures);
        let old = std::mem::replace(&mut self.family, config.font.family.clone());
        (old != self.family).then(|| self.glyphs.set_family(&self.family)).flatten()
    }

    pub fn is_translucent(&self) -> bool {
        self.opacity.is_some()
    }

    pub fn set_points(&mut self, points: f32) {
        self.points = points;
        self.glyphs.set_size(self.points, self.scale);
    }

    pub fn set_scale(&mut self, scale: f64) {
        self.scale = scale;
        self.glyphs.set_size(self.points, self.scale);
    }

    pub fn pixels_for(&self, grid: Size) -> PhysicalSize<u32> {
        let (width, height) = Layout::pixels_for(grid, self.glyphs.cell(), scaled(self.padding, self.scale));
        // Wayland's sizes are whole before scaling, and rounding down there would cost a column.
        let whole = |pixels| {
            (((f64::from(pixels) / self.scale).ceil() * self.scale).round() as u32).min(MAX_WINDOW_SIDE)
        };
        PhysicalSize::new(whole(width), whole(height))
    }

    fn fit(&self, pixels: (u32, u32)) -> Layout {
        let alpha = (self.opacity.unwrap_or(1.0) * 255.0).round() as u8;
        Layout { alpha, ..Layout::fit(pixels, self.glyphs.cell(), scaled(self.padding, self.scale)) }
    }
}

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
                    crate::app::warn(&format!("restarting the renderer: {why}"));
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

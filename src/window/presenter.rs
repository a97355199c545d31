//! Keeping the window up to date, through any loss of its graphics device.
//!
//! wgpu and glyphon panic if a device is lost at some moments. The window must outlive that, so every call
//! that reaches them from here is inside [`catch_panic`].

use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::dpi::PhysicalSize;
use winit::window::Window;

use super::appearance::Appearance;
use super::panic::catch_panic;
use super::render::{Adapters, Failures, GridMetrics};
use super::surface::{self, PresentError, Renderers, WindowSurface};
use crate::frame::{Composite, Damage};

const MIN_RETRY_DELAY: Duration = Duration::from_millis(10);
const MAX_RETRY_DELAY: Duration = Duration::from_secs(2);

/// Puts frames on the window, and starts the renderer again when it fails. It owns the window, its surface,
/// its appearance, and the last frame painted, against which damage is found.
pub struct Presenter {
    /// This is `None` while the device is lost.
    surface: Option<WindowSurface>,
    pub window: Arc<Window>,
    adapters: Adapters,
    failures: Failures,
    renderers: Renderers,
    pub appearance: Appearance,
    metrics: GridMetrics,
    /// The longest side of a texture, in pixels.
    max_side: u32,
    painted_frame: Composite,
    /// The latest frame from the session, until it has been painted.
    next_frame: Option<Composite>,
    /// Whether the window shows what was painted.
    up_to_date: bool,
    /// Whether the next draw makes everything on the device anew.
    wants_rebuild: bool,
    /// This is set from a failure until the next frame that is presented.
    retry: Option<Retry>,
}

/// The next attempt to present, after a failure.
#[derive(Clone, Copy)]
struct Retry {
    at: Instant,
    /// How long after the failure that is. Each failure in a row doubles it.
    delay: Duration,
}

impl Presenter {
    pub fn new(
        window: Arc<Window>,
        adapters: Adapters,
        renderers: Renderers,
        surface: WindowSurface,
        appearance: Appearance,
    ) -> Self {
        Self {
            metrics: appearance.metrics_for(PhysicalSize::new(1, 1)),
            max_side: surface.max_side(),
            surface: Some(surface),
            window,
            adapters,
            failures: Failures::default(),
            renderers,
            appearance,
            painted_frame: Composite::default(),
            next_frame: None,
            up_to_date: false,
            wants_rebuild: false,
            retry: None,
        }
    }

    pub fn metrics(&self) -> &GridMetrics {
        &self.metrics
    }

    pub fn resize(&mut self, size: PhysicalSize<u32>) {
        let drawable = PhysicalSize::new(size.width.min(self.max_side), size.height.min(self.max_side));
        self.metrics = self.appearance.metrics_for(drawable);
        self.invalidate();
    }

    pub fn set_frame(&mut self, frame: Composite) {
        self.next_frame = Some(frame);
    }

    /// The latest frame. It has no regions until the session has sent one.
    pub fn frame(&self) -> &Composite {
        self.next_frame.as_ref().unwrap_or(&self.painted_frame)
    }

    /// Makes the next draw reach the window even if the frame is the same.
    pub fn invalidate(&mut self) {
        self.up_to_date = false;
    }

    /// Makes the next draw trust nothing that the device has kept.
    pub fn rebuild(&mut self) {
        self.wants_rebuild = true;
        self.invalidate();
    }

    pub fn presents_without_waiting(&self) -> bool {
        self.surface.as_ref().is_some_and(WindowSurface::presents_without_waiting)
    }

    pub fn retry_at(&self) -> Option<Instant> {
        self.retry.map(|retry| retry.at)
    }

    /// Shows the latest frame. Returns whether there was anything to draw, and a device to draw with.
    pub fn draw(&mut self, now: Instant) -> bool {
        let damage = self.frame().damage_since(&self.painted_frame);
        if self.frame().regions.is_empty() || damage.iter().all(Damage::is_empty) && self.up_to_date {
            return false;
        }
        if self.surface.is_none() && !self.is_backing_off(now) {
            self.restart_renderer(now);
        }
        let Some(surface) = &mut self.surface else { return false };
        if let Some(frame) = self.next_frame.take() {
            self.painted_frame = frame;
        }
        let wants_rebuild = std::mem::take(&mut self.wants_rebuild);
        let draw = || {
            if wants_rebuild {
                surface.rebuild();
            }
            surface.draw(
                &self.window,
                &self.painted_frame,
                &damage,
                self.metrics,
                &mut self.appearance.glyphs(),
            )
        };
        let result = catch_panic(draw).unwrap_or_else(|panic| Err(PresentError::Panic(panic)));
        if matches!(result, Err(PresentError::Panic(_))) {
            surface.abandon_renderer();
        }
        self.up_to_date = result.is_ok();
        if let Err(error) = result {
            self.recover(&error, now);
        } else if self.retry.is_some() {
            log::info!("the retry worked, and frames reach the window again");
            self.retry = None;
        }
        true
    }

    fn recover(&mut self, error: &PresentError, now: Instant) {
        if error.is_transient() && !self.is_stuck(error) {
            // Other frames are tried while a retry waits, and a flood of them must not flood the log.
            if !self.is_backing_off(now) {
                log::info!("a frame was not presented: {error}; retrying in {:?}", self.next_retry_delay());
            }
        } else {
            if self.retry.is_none() {
                crate::diagnostics::warn(&format!("restarting the renderer: {error}"));
            }
            let delay = self.next_retry_delay();
            match error {
                PresentError::Panic(_) => log::warn!("the renderer panicked; restarting it in {delay:?}"),
                _ => log::warn!("the renderer failed: {error}; restarting it in {delay:?}"),
            }
            self.drop_surface();
        }
        self.back_off(now);
    }

    /// Whether an error that should pass has lasted for seconds, on a surface that has never worked.
    fn is_stuck(&self, error: &PresentError) -> bool {
        let is_proven = self.surface.as_ref().is_some_and(WindowSurface::is_proven);
        !is_proven && !matches!(error, PresentError::Occluded) && self.next_retry_delay() == MAX_RETRY_DELAY
    }

    fn drop_surface(&mut self) {
        let surface = self.surface.take();
        if let Some(surface) = &surface {
            surface.note_failure(&mut self.failures);
        }
        let dropped = catch_panic(move || {
            drop(surface);
        });
        if dropped.is_err() {
            log::warn!("the failed renderer panicked while it was dropped");
        }
    }

    fn restart_renderer(&mut self, now: Instant) {
        log::info!("restarting the renderer");
        let translucent = self.appearance.is_translucent();
        let create = || {
            let devices = surface::devices(&self.adapters);
            WindowSurface::new(&self.window, translucent, &self.renderers, &self.failures, devices)
        };
        let cause = match catch_panic(create) {
            Ok(Ok(surface)) => {
                // Another adapter may have smaller textures.
                self.max_side = surface.max_side();
                self.surface = Some(surface);
                self.resize(self.metrics.pixels);
                return;
            }
            Ok(Err(_)) => "no adapter is usable",
            Err(_) => "it panicked",
        };
        self.failures.add_absence();
        log::warn!("the renderer did not restart: {cause}; retrying in {:?}", self.next_retry_delay());
        self.back_off(now);
    }

    fn is_backing_off(&self, now: Instant) -> bool {
        self.retry.is_some_and(|retry| retry.at > now)
    }

    fn next_retry_delay(&self) -> Duration {
        self.retry.map_or(MIN_RETRY_DELAY, |retry| (2 * retry.delay).min(MAX_RETRY_DELAY))
    }

    fn back_off(&mut self, now: Instant) {
        let delay = self.next_retry_delay();
        self.retry = Some(Retry { at: now + delay, delay });
    }
}

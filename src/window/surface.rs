//! The window's wgpu surface: choosing a device that can draw on it, and presenting frames.

use std::cell::RefCell;
use std::rc::{Rc, Weak};
use std::sync::Arc;

use wgpu::{
    Backend, CompositeAlphaMode, CurrentSurfaceTexture, DeviceType, PresentMode, TextureFormat, TextureUsages,
};
use winit::dpi::PhysicalSize;
use winit::window::Window;

use super::display::x11_window;
use super::panic::{CaughtPanic, catch_panic};
use super::render::{
    Adapters, Canvas, DeviceError, FRAMES_AS_PROOF, Failures, Glyphs, Gpu, GridMetrics, NoAdapter, Renderer,
};
use crate::frame::{Composite, Damage};

/// A wider window is drawn in part. This also keeps every pixel position within 16 bits.
const MAX_SIDE: u32 = 1 << 15;

/// The formats that the renderer can draw in, best first. None is sRGB.
const FORMATS: [TextureFormat; 3] =
    [TextureFormat::Bgra8Unorm, TextureFormat::Rgba8Unorm, TextureFormat::Rgb10a2Unorm];

/// The alpha modes that let a translucent window show what is behind it, best first.
const BLENDING_MODES: [CompositeAlphaMode; 2] =
    [CompositeAlphaMode::PreMultiplied, CompositeAlphaMode::Inherit];

/// Why a frame did not reach the window.
#[derive(Debug, thiserror::Error)]
pub enum PresentError {
    #[error("the surface timed out")]
    Timeout,
    #[error("the window is hidden")]
    Occluded,
    #[error("the surface is out of date")]
    Outdated,
    #[error("surface lost")]
    SurfaceLost,
    #[error(transparent)]
    Device(#[from] DeviceError),
    #[error(transparent)]
    Panic(CaughtPanic),
}

impl PresentError {
    /// Whether the same surface may work next time. If not, a new [`WindowSurface`] is needed.
    pub fn is_transient(&self) -> bool {
        matches!(self, Self::Timeout | Self::Occluded | Self::Outdated)
    }
}

/// Why an adapter cannot draw on the window.
#[derive(Debug, thiserror::Error)]
enum AdapterError {
    #[error("software Vulkan cannot draw a translucent X11 window")]
    NoTranslucency,
    #[error("it cannot make a surface: {0}")]
    CreateSurface(#[from] wgpu::CreateSurfaceError),
    #[error("it has no usable surface format, and offers {0:?}")]
    NoFormat(Vec<TextureFormat>),
    #[error("it cannot present to this window")]
    CannotPresent,
    #[error("its device failed: {0}")]
    Device(#[from] DeviceError),
    #[error("it has failed this window too often")]
    RuledOut,
    #[error("the adapter that has worked may still come back")]
    OtherAwaited,
    #[error("it panicked")]
    Panic,
}

/// The renderers that windows are drawing with, for another window to share. Clones share the list.
#[derive(Clone, Default)]
pub struct Renderers(Rc<RefCell<Vec<Weak<RefCell<Renderer>>>>>);

impl Renderers {
    fn working(&self) -> Vec<Rc<RefCell<Renderer>>> {
        let mut renderers = self.0.borrow_mut();
        renderers.retain(|renderer| renderer.upgrade().is_some_and(|it| it.borrow().gpu.check().is_ok()));
        renderers.iter().filter_map(Weak::upgrade).collect()
    }

    /// The renderer for this device and format, which is made if no window has it yet.
    fn get(&self, gpu: Gpu, format: TextureFormat) -> Rc<RefCell<Renderer>> {
        let fits = |renderer: &Renderer| renderer.gpu.is_same_as(&gpu) && renderer.format == format;
        if let Some(renderer) = self.working().into_iter().find(|renderer| fits(&renderer.borrow())) {
            return renderer;
        }
        let renderer = Rc::new(RefCell::new(Renderer::new(gpu, format)));
        self.0.borrow_mut().push(Rc::downgrade(&renderer));
        renderer
    }
}

/// A window's surface and its canvas, with its share of a renderer. That is all that it has of one graphics
/// device, so replacing it recovers from any failure of that device.
pub struct WindowSurface {
    canvas: Option<Canvas>,
    renderer: Rc<RefCell<Renderer>>,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    configured: bool,
    /// Whether the compositor takes notice of alpha.
    blends: bool,
    /// How many frames the surface has taken.
    frames: u32,
}

/// A device for each adapter that gives one, in the order to try them. No driver is loaded before one is
/// taken.
pub fn devices(adapters: &Adapters) -> impl Iterator<Item = Gpu> + use<> {
    adapters.devices(MAX_SIDE)
}

/// The alpha mode to ask for, and whether what is behind a translucent window then shows.
fn choose_alpha(
    offered: &[CompositeAlphaMode],
    backend: Backend,
    on_x11: bool,
) -> (CompositeAlphaMode, bool) {
    match BLENDING_MODES.into_iter().find(|mode| offered.contains(mode)) {
        Some(mode) => (mode, true),
        // GL offers no choice, and its surfaces have alpha if the window does. So do those of any driver on
        // X11, where NVIDIA's and AMD's own offer only the opaque mode.
        None => (CompositeAlphaMode::Auto, backend == Backend::Gl || on_x11),
    }
}

impl WindowSurface {
    /// Uses the first device that can draw on `window`: that of another window, or else one of `devices`.
    pub fn new(
        window: &Arc<Window>,
        translucent: bool,
        renderers: &Renderers,
        failures: &Failures,
        devices: impl Iterator<Item = Gpu>,
    ) -> Result<Self, NoAdapter> {
        let in_use = renderers.working().into_iter().map(|renderer| renderer.borrow().gpu.clone());
        for gpu in in_use.chain(devices) {
            let info = gpu.adapter.get_info();
            let surface = if failures.rules_out(&info) {
                Err(AdapterError::RuledOut)
            } else if failures.awaits_other_than(&info) {
                Err(AdapterError::OtherAwaited)
            } else {
                catch_panic(|| Self::with_device(window, translucent, renderers, gpu))
                    .unwrap_or(Err(AdapterError::Panic))
            };
            let wgpu::AdapterInfo { name, backend, .. } = info;
            match surface {
                Ok(surface) => {
                    let wgpu::SurfaceConfiguration { format, present_mode, alpha_mode, .. } = surface.config;
                    log::debug!(
                        "chose adapter {name:?} on {backend:?}: format {format:?}, \
                        present mode {present_mode:?}, alpha mode {alpha_mode:?}"
                    );
                    return Ok(surface);
                }
                Err(error) => log::info!("passed over adapter {name:?} on {backend:?}: {error}"),
            }
        }
        Err(NoAdapter)
    }

    fn with_device(
        window: &Arc<Window>,
        translucent: bool,
        renderers: &Renderers,
        gpu: Gpu,
    ) -> Result<Self, AdapterError> {
        let info = gpu.adapter.get_info();
        // Mesa 22's software Vulkan draws nothing on an X11 window that has an alpha channel.
        let is_software_vulkan = info.backend == Backend::Vulkan && info.device_type == DeviceType::Cpu;
        let on_x11 = x11_window(window).is_some();
        if translucent && is_software_vulkan && on_x11 {
            return Err(AdapterError::NoTranslucency);
        }
        let surface = gpu.instance.create_surface(window.clone())?;
        let defaults = surface.get_default_config(&gpu.adapter, 1, 1).ok_or(AdapterError::CannotPresent)?;
        let offered = surface.get_capabilities(&gpu.adapter);
        let Some(format) = FORMATS.into_iter().find(|format| offered.formats.contains(format)) else {
            return Err(AdapterError::NoFormat(offered.formats));
        };
        // Frames are paced before they get here, so presenting should never wait.
        let has_mailbox = offered.present_modes.contains(&PresentMode::Mailbox);
        let (alpha_mode, blends) = if translucent {
            choose_alpha(&offered.alpha_modes, info.backend, on_x11)
        } else {
            (CompositeAlphaMode::Auto, false)
        };
        let config = wgpu::SurfaceConfiguration {
            alpha_mode,
            usage: TextureUsages::RENDER_ATTACHMENT | (offered.usages & TextureUsages::COPY_DST),
            format,
            present_mode: if has_mailbox { PresentMode::Mailbox } else { PresentMode::Fifo },
            desired_maximum_frame_latency: 1,
            ..defaults
        };
        let renderer = renderers.get(gpu, format);
        renderer.borrow().gpu.check()?;
        Ok(Self { canvas: None, renderer, surface, config, configured: false, blends, frames: 0 })
    }

    pub fn adapter(&self) -> wgpu::AdapterInfo {
        self.renderer.borrow().gpu.adapter.get_info()
    }

    pub fn blends(&self) -> bool {
        self.blends
    }

    /// Whether the surface has taken enough frames to show that its adapter can present.
    pub fn is_proven(&self) -> bool {
        self.frames >= FRAMES_AS_PROOF
    }

    pub fn note_failure(&self, failures: &mut Failures) {
        failures.add(&self.adapter(), self.frames);
    }

    /// Makes again all that is kept on the device, which a driver can lose over a suspend without an error.
    pub fn rebuild(&mut self) {
        self.canvas = None;
        self.configured = false;
        let mut renderer = self.renderer.borrow_mut();
        *renderer = Renderer::new(renderer.gpu.clone(), renderer.format);
    }

    pub fn presents_without_waiting(&self) -> bool {
        self.config.present_mode == PresentMode::Mailbox
    }

    pub fn max_side(&self) -> u32 {
        self.renderer.borrow().gpu.max_side()
    }

    /// Makes every window that shares the renderer start another.
    pub fn abandon_renderer(&self) {
        self.renderer.borrow().gpu.abandon();
    }

    /// Paints `composite` and presents it. `damage` is since the last call, whether or not that one
    /// presented.
    pub fn draw(
        &mut self,
        window: &Window,
        composite: &Composite,
        damage: &[Damage],
        mut metrics: GridMetrics,
        glyphs: &mut Glyphs,
    ) -> Result<(), PresentError> {
        if !self.blends {
            metrics.alpha = u8::MAX;
        }
        // Another window may have found the device lost.
        self.renderer.borrow().gpu.check()?;
        self.renderer.borrow_mut().paint(&mut self.canvas, composite, damage, metrics, glyphs);
        let presented = self.present(window, metrics.pixels);
        // A failed device is the cause of whatever else went wrong.
        self.renderer.borrow().gpu.check()?;
        presented
    }

    fn present(&mut self, window: &Window, size: PhysicalSize<u32>) -> Result<(), PresentError> {
        let mut renderer = self.renderer.borrow_mut();
        if !self.configured || self.config.width != size.width || self.config.height != size.height {
            self.config.width = size.width;
            self.config.height = size.height;
            self.surface.configure(&renderer.gpu.device, &self.config);
            self.configured = true;
        }
        renderer.gpu.check()?;
        let target = match self.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(target) | CurrentSurfaceTexture::Suboptimal(target) => target,
            CurrentSurfaceTexture::Timeout => return Err(PresentError::Timeout),
            CurrentSurfaceTexture::Occluded => return Err(PresentError::Occluded),
            CurrentSurfaceTexture::Outdated => {
                self.configured = false;
                return Err(PresentError::Outdated);
            }
            CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation => {
                return Err(PresentError::SurfaceLost);
            }
        };
        renderer.copy_to(self.canvas.as_ref(), &target.texture);
        // On Wayland this holds the next redraw until the compositor wants one, so a hidden window
        // never blocks in presenting.
        window.pre_present_notify();
        renderer.gpu.queue.present(target);
        self.frames = self.frames.saturating_add(1);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use CompositeAlphaMode::{Auto, Inherit, Opaque, PreMultiplied};

    use super::*;

    #[test]
    fn alpha_is_drawn_wherever_the_compositor_gets_it() {
        let (x11, wayland) = (true, false);
        for (driver, offered, backend, on_x11, expected) in [
            ("NVIDIA", &[Opaque][..], Backend::Vulkan, x11, (Auto, true)),
            ("NVIDIA 525", &[Opaque], Backend::Vulkan, wayland, (Auto, false)),
            ("Mesa", &[PreMultiplied, Inherit], Backend::Vulkan, x11, (PreMultiplied, true)),
            ("Mesa", &[Opaque, PreMultiplied], Backend::Vulkan, wayland, (PreMultiplied, true)),
            ("EGL", &[Opaque], Backend::Gl, wayland, (Auto, true)),
        ] {
            assert_eq!(choose_alpha(offered, backend, on_x11), expected, "{driver}");
        }
    }
}

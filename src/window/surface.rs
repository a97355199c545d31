//! The window's wgpu surface: choosing a device that can draw on it, and presenting frames.

use std::sync::Arc;

use wgpu::{
    Backend, CompositeAlphaMode, CurrentSurfaceTexture, DeviceType, PresentMode, TextureFormat, TextureUsages,
};
use winit::dpi::PhysicalSize;
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

use super::display::x11_window;
use super::panic::CaughtPanic;
use super::render::{DeviceError, Glyphs, Gpu, GridMetrics, NoAdapter, Renderer};
use crate::frame::{Damage, Frame};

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
}

/// A window's surface and the renderer that draws on it. It owns everything that depends on one graphics
/// device, so replacing it recovers from any failure of that device.
pub struct WindowSurface {
    renderer: Renderer,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    configured: bool,
    /// Whether the compositor takes notice of alpha.
    blends: bool,
}

/// A device for each adapter that gives one, in the order to try them.
pub fn devices(display: OwnedDisplayHandle) -> impl Iterator<Item = Gpu> {
    super::render::devices(Some(display), MAX_SIDE)
}

impl WindowSurface {
    /// Uses the first device that can draw on `window`.
    pub fn new(
        window: &Arc<Window>,
        translucent: bool,
        devices: impl Iterator<Item = Gpu>,
    ) -> Result<Self, NoAdapter> {
        for gpu in devices {
            let wgpu::AdapterInfo { name, backend, .. } = gpu.adapter.get_info();
            match Self::with_device(window, translucent, gpu) {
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

    fn with_device(window: &Arc<Window>, translucent: bool, gpu: Gpu) -> Result<Self, AdapterError> {
        let info = gpu.adapter.get_info();
        // Mesa 22's software Vulkan draws nothing on an X11 window that has an alpha channel.
        let is_software_vulkan = info.backend == Backend::Vulkan && info.device_type == DeviceType::Cpu;
        if translucent && is_software_vulkan && x11_window(window).is_some() {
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
        let alpha_mode =
            BLENDING_MODES.into_iter().find(|mode| translucent && offered.alpha_modes.contains(mode));
        let config = wgpu::SurfaceConfiguration {
            alpha_mode: alpha_mode.unwrap_or_default(),
            usage: TextureUsages::RENDER_ATTACHMENT | (offered.usages & TextureUsages::COPY_DST),
            format,
            present_mode: if has_mailbox { PresentMode::Mailbox } else { PresentMode::Fifo },
            desired_maximum_frame_latency: 1,
            ..defaults
        };
        // GL offers no choice, and its surfaces have alpha if the window does.
        let blends = alpha_mode.is_some() || info.backend == Backend::Gl;
        let renderer = Renderer::new(gpu, format);
        renderer.gpu.check()?;
        Ok(Self { renderer, surface, config, configured: false, blends })
    }

    pub fn presents_without_waiting(&self) -> bool {
        self.config.present_mode == PresentMode::Mailbox
    }

    pub fn max_side(&self) -> u32 {
        self.renderer.gpu.max_side()
    }

    /// Paints `frame` and presents it. `damage` is since the frame of the last call, whether or not that
    /// one was presented.
    pub fn draw(
        &mut self,
        window: &Window,
        frame: &Frame,
        damage: &Damage,
        mut metrics: GridMetrics,
        glyphs: &mut Glyphs,
    ) -> Result<(), PresentError> {
        if !self.blends {
            metrics.alpha = u8::MAX;
        }
        self.renderer.paint(frame, damage, metrics, glyphs);
        let presented = self.present(window, metrics.pixels);
        // A failed device is the cause of whatever else went wrong.
        self.renderer.gpu.check()?;
        presented
    }

    fn present(&mut self, window: &Window, size: PhysicalSize<u32>) -> Result<(), PresentError> {
        if !self.configured || self.config.width != size.width || self.config.height != size.height {
            self.config.width = size.width;
            self.config.height = size.height;
            self.surface.configure(&self.renderer.gpu.device, &self.config);
            self.configured = true;
        }
        self.renderer.gpu.check()?;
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
        self.renderer.copy_to(&target.texture);
        // On Wayland this holds the next redraw until the compositor wants one, so a hidden window
        // never blocks in presenting.
        window.pre_present_notify();
        self.renderer.gpu.queue.present(target);
        Ok(())
    }
}

//! The window's surface, and getting a picture onto it whatever happens to the device.

use std::sync::Arc;

use wgpu::{
    Backend, CompositeAlphaMode, CurrentSurfaceTexture, DeviceType, PresentMode, TextureFormat, TextureUsages,
};
use winit::window::Window;

use super::display::x11_window;
use super::render::{Glyphs, Gpu, Layout, NO_ADAPTER, Renderer};
use crate::frame::{Damage, Frame};

/// A wider window is drawn in part. This also keeps every pixel position within 16 bits.
const MAX_SIDE: u32 = 1 << 15;

/// Why a frame did not reach the screen.
pub enum Setback {
    /// The surface may work next time.
    Retry,
    /// The device or the surface is gone, and a new [`Screen`] is needed.
    Lost(String),
}

pub struct Screen {
    renderer: Renderer,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    configured: bool,
    /// Whether the compositor takes notice of alpha.
    blends: bool,
}

/// A device for each adapter that gives one, in the order to try them.
pub fn devices(display: winit::event_loop::OwnedDisplayHandle) -> impl Iterator<Item = Gpu> {
    super::render::adapters(Some(display))
        .filter_map(|(instance, adapter)| Gpu::open(instance, adapter, MAX_SIDE))
}

impl Screen {
    /// Uses the first device that can draw on `window`.
    pub fn new(
        window: &Arc<Window>,
        translucent: bool,
        mut devices: impl Iterator<Item = Gpu>,
    ) -> Result<Self, String> {
        devices.find_map(|gpu| Self::on(window, translucent, gpu)).ok_or_else(|| NO_ADAPTER.into())
    }

    fn on(window: &Arc<Window>, translucent: bool, gpu: Gpu) -> Option<Self> {
        let info = gpu.adapter.get_info();
        // Mesa 22's software Vulkan draws nothing on an X11 window that has an alpha channel.
        if translucent
            && (info.backend, info.device_type) == (Backend::Vulkan, DeviceType::Cpu)
            && x11_window(window).is_some()
        {
            return None;
        }
        let surface = gpu.instance.create_surface(window.clone()).ok()?;
        let offered = surface.get_capabilities(&gpu.adapter);
        let formats = [TextureFormat::Bgra8Unorm, TextureFormat::Rgba8Unorm, TextureFormat::Rgb10a2Unorm];
        let format = formats.into_iter().find(|format| offered.formats.contains(format))?;
        // Frames are paced before they get here, so presenting should never wait.
        let present_mode = Some(PresentMode::Mailbox).filter(|mode| offered.present_modes.contains(mode));
        let blending = [CompositeAlphaMode::PreMultiplied, CompositeAlphaMode::Inherit];
        let alpha_mode = blending.into_iter().find(|mode| translucent && offered.alpha_modes.contains(mode));
        let config = wgpu::SurfaceConfiguration {
            alpha_mode: alpha_mode.unwrap_or_default(),
            usage: TextureUsages::RENDER_ATTACHMENT | offered.usages & TextureUsages::COPY_DST,
            format,
            present_mode: present_mode.unwrap_or(PresentMode::Fifo),
            desired_maximum_frame_latency: 1,
            ..surface.get_default_config(&gpu.adapter, 1, 1)?
        };
        // GL offers no choice, and its surfaces have alpha if the window does.
        let blends = alpha_mode.is_some() || info.backend == Backend::Gl;
        let renderer = Renderer::new(gpu, format);
        renderer.gpu.failure().is_none().then_some(Self {
            renderer,
            surface,
            config,
            configured: false,
            blends,
        })
    }

    pub fn presents_without_waiting(&self) -> bool {
        self.config.present_mode == PresentMode::Mailbox
    }

    pub fn max_side(&self) -> u32 {
        self.renderer.gpu.max_side()
    }

    /// `damage` is since the frame of the last call, whether or not that one was shown.
    pub fn show(
        &mut self,
        window: &Window,
        frame: &Frame,
        damage: &Damage,
        layout: Layout,
        glyphs: &mut Glyphs,
    ) -> Result<(), Setback> {
        let layout = if self.blends { layout } else { Layout { alpha: u8::MAX, ..layout } };
        self.renderer.paint(frame, damage, layout, glyphs);
        let outcome = self.present(window, layout);
        self.renderer.gpu.failure().map_or(outcome, |failure| Err(Setback::Lost(failure.into())))
    }

    fn present(&mut self, window: &Window, layout: Layout) -> Result<(), Setback> {
        if !self.configured || (self.config.width, self.config.height) != layout.pixels {
            (self.config.width, self.config.height) = layout.pixels;
            self.surface.configure(&self.renderer.gpu.device, &self.config);
            self.configured = true;
        }
        if let Some(failure) = self.renderer.gpu.failure() {
            return Err(Setback::Lost(failure.into()));
        }
        let target = match self.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(target) | CurrentSurfaceTexture::Suboptimal(target) => target,
            CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Occluded => return Err(Setback::Retry),
            CurrentSurfaceTexture::Outdated => {
                self.configured = false;
                return Err(Setback::Retry);
            }
            CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation => {
                return Err(Setback::Lost("surface lost".into()));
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

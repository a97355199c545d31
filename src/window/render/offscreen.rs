//! Drawing a frame to an image instead of a window.

use std::path::{Path, PathBuf};
use std::time::Duration;

use image::RgbaImage;
use winit::dpi::PhysicalSize;

use super::{Adapters, Canvas, DeviceError, Font, Glyphs, Gpu, GridMetrics, Insets, NoAdapter, Renderer};
use crate::config::Config;
use crate::emulator::Size;
use crate::frame::Composite;

pub const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

/// Why an image could not be drawn or saved.
#[derive(Debug, thiserror::Error)]
pub enum OffscreenError {
    #[error(transparent)]
    NoAdapter(#[from] NoAdapter),
    #[error("a picture of {width}x{height} pixels is too large for this graphics adapter")]
    TooLarge { width: u32, height: u32 },
    #[error("cannot draw the picture: {0}")]
    ReadBack(#[from] ReadBackError),
    #[error("{}: {source}", path.display())]
    Save { path: PathBuf, source: image::ImageError },
}

/// Why a texture's pixels could not be fetched from the device.
#[derive(Debug, thiserror::Error)]
pub enum ReadBackError {
    #[error(transparent)]
    Poll(#[from] wgpu::PollError),
    #[error(transparent)]
    Device(#[from] DeviceError),
    #[error(transparent)]
    Map(#[from] wgpu::MapRangeError),
    #[error("its size is wrong")]
    WrongSize,
}

/// A renderer that needs no display. It owns a device, a glyph cache and the texture that it draws on.
pub struct Offscreen {
    renderer: Renderer,
    glyphs: Glyphs,
    metrics: GridMetrics,
    target: wgpu::Texture,
    canvas: Option<Canvas>,
    painted: Composite,
}

impl Offscreen {
    /// Also returns a notice if the font cannot be used.
    pub fn new(size: Size, config: &Config) -> Result<(Self, Option<String>), OffscreenError> {
        let gpu = Adapters::find(|| None).devices(u32::MAX).next().ok_or(NoAdapter)?;
        let font = Font::new(config.font.clone(), 1.0);
        let (glyphs, notice) = Glyphs::new(&font);
        let padding = Insets::new(config.window.padding, config.window.even_padding, 1.0);
        let pixels = GridMetrics::pixels_for(size, glyphs.cell(), padding);
        let PhysicalSize { width, height } = pixels;
        if width.max(height) > gpu.max_side()
            || u64::from(row_bytes(width)) * u64::from(height) > gpu.device.limits().max_buffer_size
        {
            return Err(OffscreenError::TooLarge { width, height });
        }
        let offscreen = Self {
            metrics: GridMetrics::fit(pixels, glyphs.cell(), padding),
            target: gpu.texture(pixels, FORMAT),
            renderer: Renderer::new(gpu, FORMAT),
            glyphs,
            canvas: None,
            painted: Composite::default(),
        };
        Ok((offscreen, notice))
    }

    /// The width and height of a cell, in pixels.
    pub fn cell(&self) -> (usize, usize) {
        (self.metrics.cell.width as usize, self.metrics.cell.height as usize)
    }

    /// Returns when the device has finished.
    pub fn draw(&mut self, composite: Composite) {
        let damage = composite.damage_since(&self.painted);
        self.renderer.paint(&mut self.canvas, &composite, &damage, self.metrics, &mut self.glyphs);
        self.renderer.copy_to(self.canvas.as_ref(), &self.target);
        self.painted = composite;
        // A failure shows when the image is read back.
        let _ = self.renderer.gpu.device.poll(wgpu::PollType::wait_indefinitely());
    }

    pub fn save_png(&self, path: &Path) -> Result<(), OffscreenError> {
        let image = read_back(&self.renderer.gpu, &self.target, None)?;
        image
            .save_with_format(path, image::ImageFormat::Png)
            .map_err(|source| OffscreenError::Save { path: path.into(), source })
    }
}

fn row_bytes(width: u32) -> u32 {
    (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
}

/// Fetches the pixels of `texture`, waiting for the device for at most `timeout` if there is one.
pub fn read_back(
    gpu: &Gpu,
    texture: &wgpu::Texture,
    timeout: Option<Duration>,
) -> Result<RgbaImage, ReadBackError> {
    let wgpu::Extent3d { width, height, .. } = texture.size();
    let buffer = gpu.device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: u64::from(row_bytes(width)) * u64::from(height),
        usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
        mapped_at_creation: false,
    });
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row_bytes(width)), ..Default::default() };
    let mut encoder = gpu.encoder();
    let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
    encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, texture.size());
    // A failure to map shows in `get_mapped_range`.
    encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., |_| {});
    gpu.queue.submit([encoder.finish()]);

    gpu.device.poll(wgpu::PollType::Wait { submission_index: None, timeout })?;
    gpu.check()?;
    let padded = buffer.get_mapped_range(..)?;
    let rows: Vec<&[u8]> =
        padded.chunks(row_bytes(width) as usize).map(|row| &row[..4 * width as usize]).collect();
    RgbaImage::from_raw(width, height, rows.concat()).ok_or(ReadBackError::WrongSize)
}

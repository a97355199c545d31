//! Drawing a frame to an image instead of a window.

use std::path::Path;

use image::RgbaImage;

use super::{Glyphs, Gpu, Layout, NO_ADAPTER, Renderer, adapters, scaled};
use crate::config::Config;
use crate::emulator::Size;
use crate::frame::{Damage, Frame};

pub const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

pub struct Offscreen {
    renderer: Renderer,
    glyphs: Glyphs,
    layout: Layout,
    target: wgpu::Texture,
    painted: Frame,
}

impl Offscreen {
    /// Also returns a notice if the font cannot be used.
    pub fn new(size: Size, config: &Config) -> Result<(Self, Option<String>), String> {
        let gpu = adapters(None)
            .find_map(|(instance, adapter)| Gpu::open(instance, adapter, u32::MAX))
            .ok_or(NO_ADAPTER)?;
        let (mut glyphs, notice) = Glyphs::new(&config.font.family, config.font.size, 1.0);
        glyphs.set_ligatures(config.font.ligatures);
        let padding = scaled(config.window.padding, 1.0);
        let (width, height) = Layout::pixels_for(size, glyphs.cell(), padding);
        if width.max(height) > gpu.max_side()
            || u64::from(row_bytes(width)) * u64::from(height) > gpu.device.limits().max_buffer_size
        {
            return Err(format!(
                "a picture of {width}x{height} pixels is too large for this graphics adapter"
            ));
        }
        let (layout, target) =
            (Layout::fit((width, height), glyphs.cell(), padding), gpu.texture((width, height), FORMAT));
        Ok((
            Self { renderer: Renderer::new(gpu, FORMAT), glyphs, layout, target, painted: Frame::default() },
            notice,
        ))
    }

    /// The width and height.
    pub fn cell(&self) -> (usize, usize) {
        (self.layout.cell.width as usize, self.layout.cell.height as usize)
    }

    /// Returns when the device has finished.
    pub fn draw(&mut self, frame: Frame) {
        self.renderer.paint(&frame, &Damage::between(&self.painted, &frame), self.layout, &mut self.glyphs);
        self.renderer.copy_to(&self.target);
        self.painted = frame;
        // A failure shows when the picture is read.
        let _ = self.renderer.gpu.device.poll(wgpu::PollType::wait_indefinitely());
    }

    pub fn save_png(&self, path: &Path) -> Result<(), String> {
        let image = read_back(&self.renderer.gpu, &self.target)?;
        image
            .save_with_format(path, image::ImageFormat::Png)
            .map_err(|error| format!("{}: {error}", path.display()))
    }
}

fn row_bytes(width: u32) -> u32 {
    (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
}

pub fn read_back(gpu: &Gpu, texture: &wgpu::Texture) -> Result<RgbaImage, String> {
    let (width, height) = (texture.width(), texture.height());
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
    encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., drop);
    gpu.queue.submit([encoder.finish()]);

    let failed = |why: &dyn std::fmt::Display| format!("cannot draw the picture: {why}");
    gpu.device.poll(wgpu::PollType::wait_indefinitely()).map_err(|error| failed(&error))?;
    if let Some(failure) = gpu.failure() {
        return Err(failed(&failure));
    }
    let padded = buffer.get_mapped_range(..).map_err(|error| failed(&error))?;
    let rows: Vec<&[u8]> =
        padded.chunks(row_bytes(width) as usize).map(|row| &row[..4 * width as usize]).collect();
    RgbaImage::from_raw(width, height, rows.concat()).ok_or_else(|| failed(&"its size is wrong"))
}

//! Drawing a frame to an image instead of a window.

use std::path::Path;

use image::RgbaImage;

use super::{Glyphs, Gpu, Layout, NO_ADAPTER, Renderer, adapters, scaled};
use crate::app::{Damage, Frame};
use crate::config::Config;

pub const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

/// The width and height of a cell in such a picture.
pub fn png_cell(config: &Config) -> (usize, usize) {
    let cell = Glyphs::new(&config.font.family, config.font.size, 1.0).0.cell();
    (cell.width as usize, cell.height as usize)
}

/// Returns notices for the user, such as a missing font.
pub fn save_png(frame: &Frame, config: &Config, path: &Path) -> Result<Vec<String>, String> {
    let gpu = adapters(None)
        .find_map(|(instance, adapter)| Gpu::open(instance, adapter, u32::MAX))
        .ok_or(NO_ADAPTER)?;
    let (mut glyphs, notice) = Glyphs::new(&config.font.family, config.font.size, 1.0);
    glyphs.set_ligatures(config.font.ligatures);
    let padding = scaled(config.window.padding, 1.0);
    let (width, height) = Layout::pixels_for(frame.size, glyphs.cell(), padding);
    let limits = gpu.device.limits();
    if width.max(height) > gpu.max_side()
        || u64::from(row_bytes(width)) * u64::from(height) > limits.max_buffer_size
    {
        return Err(format!("a picture of {width}x{height} pixels is too large for this graphics adapter"));
    }
    let mut renderer = Renderer::new(gpu, FORMAT);
    renderer.paint(frame, &Damage::Full, Layout::fit((width, height), glyphs.cell(), padding), &mut glyphs);
    let target = renderer.gpu.texture((width, height), FORMAT);
    renderer.copy_to(&target);
    let image = read_back(&renderer.gpu, &target)?;
    image
        .save_with_format(path, image::ImageFormat::Png)
        .map_err(|error| format!("{}: {error}", path.display()))?;
    Ok(notice.into_iter().collect())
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

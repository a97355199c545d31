//! The texture that is kept between frames.
//!
//! Its rows of cells are slots, in any order. Scrolling renumbers them and moves no pixels; the copy
//! to the window, which has to happen anyway, puts them in order.

use super::{Gpu, GridMetrics};
use crate::frame::Scroll;

/// Rows of pixels to copy from the canvas to a target, across the whole width.
pub struct Band {
    pub from: u32,
    pub to: u32,
    pub height: u32,
}

/// The last frame painted. It owns the texture, and the table that says where each row is in it.
pub struct Canvas {
    pub metrics: GridMetrics,
    pub texture: wgpu::Texture,
    pub view: wgpu::TextureView,
    /// The slot that holds each row of the frame.
    pub slots: Vec<usize>,
}

impl Canvas {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat, metrics: GridMetrics) -> Self {
        let texture = gpu.texture(metrics.pixels, format);
        let view = texture.create_view(&Default::default());
        Self { metrics, texture, view, slots: (0..metrics.grid.rows).collect() }
    }

    pub fn scroll(&mut self, scroll: &Scroll) {
        let slots = &mut self.slots[scroll.rows.clone()];
        slots.rotate_left(scroll.up.rem_euclid(slots.len() as isize) as usize);
    }

    /// The copies that put the rows in order. With the padding above and below, they cover the window.
    pub fn bands(&self) -> Vec<Band> {
        let top = self.metrics.origin.y;
        let row_height = self.metrics.cell.height;
        let total_height = self.metrics.pixels.height;
        let mut bands: Vec<Band> = Vec::new();
        let mut to = 0;
        let mut add = |from: u32, height: u32| {
            let height = height.min(total_height - to);
            if height == 0 {
                return;
            }
            match bands.last_mut() {
                Some(last) if last.from + last.height == from => last.height += height,
                _ => bands.push(Band { from, to, height }),
            }
            to += height;
        };
        add(0, top);
        for &slot in &self.slots {
            add(top + slot as u32 * row_height, row_height);
        }
        add(top + self.slots.len() as u32 * row_height, total_height);
        bands
    }

    pub fn copy_to(&self, encoder: &mut wgpu::CommandEncoder, target: &wgpu::Texture) {
        for Band { from, to, height } in self.bands() {
            let at = |texture, y| wgpu::TexelCopyTextureInfo {
                origin: wgpu::Origin3d { x: 0, y, z: 0 },
                ..wgpu::Texture::as_image_copy(texture)
            };
            let size = wgpu::Extent3d { width: self.metrics.pixels.width, height, depth_or_array_layers: 1 };
            encoder.copy_texture_to_texture(at(&self.texture, from), at(target, to), size);
        }
    }
}

//! The texture that is kept between frames.
//!
//! Its rows of cells are slots, in any order. Scrolling renumbers them and moves no pixels; the copy
//! to the screen, which has to happen anyway, puts them in order.

use super::{Gpu, GridMetrics};
use crate::frame::Scroll;

/// Rows of pixels to copy, across the whole width.
pub struct Band {
    pub from: u32,
    pub to: u32,
    pub height: u32,
}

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

    /// Together they cover the window.
    pub fn bands(&self) -> Vec<Band> {
        let (top, cell, total) =
            (self.metrics.origin.y, self.metrics.cell.height, self.metrics.pixels.height);
        let rows = self.slots.iter().map(|&slot| (top + slot as u32 * cell, cell));
        let below = (top + self.slots.len() as u32 * cell, total);
        let mut bands: Vec<Band> = Vec::new();
        let mut to = 0;
        for (from, height) in [(0, top)].into_iter().chain(rows).chain([below]) {
            let height = height.min(total - to);
            match bands.last_mut() {
                _ if height == 0 => {}
                Some(last) if last.from + last.height == from => last.height += height,
                _ => bands.push(Band { from, to, height }),
            }
            to += height;
        }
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

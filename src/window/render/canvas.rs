//! The texture that is kept between frames.
//!
//! Within each region, its rows of cells are slots in any order. Scrolling renumbers them and moves no
//! pixels; the copy to the window, which has to happen anyway, puts them in order.

use std::ops::Range;

use super::{Font, Gpu, GridMetrics};
use crate::frame::{Area, Composite, Scroll};

/// A rectangle of pixels to copy from the canvas to a target. It moves only up or down.
pub struct Band {
    pub across: Range<u32>,
    pub from: u32,
    pub to: u32,
    pub height: u32,
}

/// Where the rows of one region are.
struct RegionSlots {
    area: Area,
    /// The row of the canvas that holds each row of the region.
    slots: Vec<usize>,
}

/// What one window has last painted. It owns the texture, and the tables that say where each row is in it.
pub struct Canvas {
    pub metrics: GridMetrics,
    pub font: Font,
    pub texture: wgpu::Texture,
    pub view: wgpu::TextureView,
    regions: Vec<RegionSlots>,
}

impl Canvas {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat, metrics: GridMetrics, font: Font) -> Self {
        let texture = gpu.texture(metrics.pixels, format);
        let view = texture.create_view(&Default::default());
        Self { metrics, font, texture, view, regions: Vec::new() }
    }

    pub fn has_layout_of(&self, composite: &Composite) -> bool {
        composite.size == self.metrics.grid
            && self.regions.iter().map(|region| region.area).eq(composite.areas())
    }

    /// Puts every row in its own place. All has to be painted afterwards.
    pub fn lay_out(&mut self, composite: &Composite) {
        self.regions =
            composite.areas().map(|area| RegionSlots { area, slots: area.rows().collect() }).collect();
    }

    pub fn slot(&self, region: usize, row: usize) -> usize {
        self.regions[region].slots[row]
    }

    pub fn scroll(&mut self, region: usize, scroll: &Scroll) {
        let slots = &mut self.regions[region].slots[scroll.rows.clone()];
        slots.rotate_left(scroll.up.rem_euclid(slots.len() as isize) as usize);
    }

    /// The copies that put the rows in order. Together they cover the window, and no pixel twice.
    pub fn bands(&self) -> Vec<Band> {
        let GridMetrics { pixels, grid, .. } = self.metrics;
        let unmoved = |rows: Range<u32>| Band {
            across: 0..pixels.width,
            from: rows.start,
            to: rows.start,
            height: rows.end.saturating_sub(rows.start),
        };
        // Only a canvas that fits its window is ever scrolled, so the rest need not clip.
        if self.regions.iter().all(|region| region.slots.is_sorted()) {
            return vec![unmoved(0..pixels.height)];
        }
        let mut bands = vec![unmoved(0..self.top_of(0)), unmoved(self.top_of(grid.rows)..pixels.height)];
        for RegionSlots { area, slots } in &self.regions {
            let mut row = area.row;
            for run in slots.chunk_by(|&slot, &next| next == slot + 1) {
                let height = run.len() as u32 * self.metrics.cell.height;
                let across = self.with_padding(area.cols());
                bands.push(Band { across, from: self.top_of(run[0]), to: self.top_of(row), height });
                row += run.len();
            }
        }
        bands.retain(|band| band.height > 0);
        bands
    }

    fn top_of(&self, row: usize) -> u32 {
        self.metrics.rect(row, 0..0).top
    }

    /// The pixels of some columns, and of the padding that they touch.
    fn with_padding(&self, cols: Range<usize>) -> Range<u32> {
        let rect = self.metrics.rect(0, cols.clone());
        let left = if cols.start == 0 { 0 } else { rect.left };
        let right = if cols.end == self.metrics.grid.cols { self.metrics.pixels.width } else { rect.right };
        left..right
    }

    pub fn copy_to(&self, encoder: &mut wgpu::CommandEncoder, target: &wgpu::Texture) {
        for Band { across, from, to, height } in self.bands() {
            let at = |texture, y| wgpu::TexelCopyTextureInfo {
                origin: wgpu::Origin3d { x: across.start, y, z: 0 },
                ..wgpu::Texture::as_image_copy(texture)
            };
            let size = wgpu::Extent3d { width: across.end - across.start, height, depth_or_array_layers: 1 };
            encoder.copy_texture_to_texture(at(&self.texture, from), at(target, to), size);
        }
    }
}

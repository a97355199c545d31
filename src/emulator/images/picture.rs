//! An image laid over cells, and the part of it in each.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Bitmap;

/// When shrinking, at most this many pixels along each side are averaged into one.
const MAX_TAPS: usize = 6;

/// How an image lies along the width or the height. It is measured in cells, so it zooms with the text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    /// The pixels that show. It is not empty.
    source: Range<usize>,
    start: f64,
    length: f64,
    pub cells: usize,
}

impl Axis {
    /// `start` and `length` are in pixels, of which a cell has `cell`.
    pub fn new(source: Range<usize>, start: f64, length: f64, cell: usize) -> Self {
        let (start, length) = (start / cell as f64, length.max(1.0) / cell as f64);
        Self { source, start, length, cells: ((start + length - 1e-6).ceil() as usize).max(1) }
    }

    /// Unscaled, at the start of `cells`.
    pub fn natural(pixels: u32, cell: usize, cells: usize) -> Self {
        Self { cells, ..Self::new(0..pixels as usize, 0.0, pixels.into(), cell) }
    }

    /// Whether tiles can be drawn along this axis from a bitmap that has so many `pixels` along it.
    pub fn fits(&self, pixels: u32) -> bool {
        let is_inside = !self.source.is_empty() && self.source.end <= pixels as usize;
        is_inside && self.start.is_finite() && self.length.is_finite() && u32::try_from(self.cells).is_ok()
    }

    pub fn lies_as(&self, other: &Self) -> bool {
        (self.start, self.length) == (other.start, other.length)
    }

    /// For each of the `pixels` of a cell, the image's pixels that make it up, and their weights.
    fn taps(&self, cell: usize, pixels: usize) -> Vec<Vec<(usize, f32)>> {
        let size = self.source.len() as f64;
        let step = size / self.length / pixels as f64;
        let at = |place: f64| self.source.start + place.clamp(0.0, size - 1.0) as usize;
        let taps = |pixel: usize| {
            let centre = ((cell * pixels + pixel) as f64 + 0.5 - self.start * pixels as f64) * step;
            if !(0.0..size).contains(&centre) {
                return Vec::new();
            }
            if step > 1.001 {
                let count = (step.ceil() as usize).min(MAX_TAPS);
                let offset = |tap: usize| ((tap as f64 + 0.5) / count as f64 - 0.5) * step;
                return (0..count).map(|tap| (at(centre + offset(tap)), 1.0 / count as f32)).collect();
            }
            let before = (centre - 0.5).floor();
            let share = (centre - 0.5 - before) as f32;
            [(at(before), 1.0 - share), (at(before + 1.0), share)]
                .into_iter()
                .filter(|(_, weight)| *weight > 0.001)
                .collect()
        };
        (0..pixels).map(taps).collect()
    }
}

pub struct Picture {
    pub bitmap: Arc<Bitmap>,
    pub across: Axis,
    pub down: Axis,
    /// Below zero it is behind the text.
    pub z: i32,
}

impl Picture {
    /// Whether the two differ in nothing but their pixels.
    pub(super) fn lies_as(&self, other: &Self) -> bool {
        self.across == other.across && self.down == other.down && self.z == other.z
    }

    /// `bitmap` has the size of the one that it replaces.
    pub(super) fn with_bitmap(&self, bitmap: Arc<Bitmap>) -> Self {
        Self { bitmap, across: self.across.clone(), down: self.down.clone(), z: self.z }
    }
}

/// One cell of a picture. Tiles are equal only if they are of the very same picture.
#[derive(Clone)]
pub struct Tile {
    pub picture: Arc<Picture>,
    pub col: usize,
    pub row: usize,
}

impl Tile {
    /// `None` outside the picture.
    pub fn new(picture: &Arc<Picture>, col: usize, row: usize) -> Option<Self> {
        (col < picture.across.cells && row < picture.down.cells).then(|| Self {
            picture: picture.clone(),
            col,
            row,
        })
    }

    /// It tells tiles apart for as long as the picture has a strong or a weak reference.
    pub fn identity(&self) -> (usize, usize, usize) {
        (Arc::as_ptr(&self.picture).addr(), self.col, self.row)
    }

    /// Red, green, blue and alpha, for a cell of this size.
    pub fn pixels(&self, width: usize, height: usize) -> Vec<[u8; 4]> {
        let Picture { bitmap, across, down, .. } = &*self.picture;
        let (source, stride) = (bitmap.as_raw().as_chunks::<4>().0, bitmap.width() as usize);
        let mix = |xs: &[(usize, f32)], ys: &[(usize, f32)]| {
            if let ([(x, _)], [(y, _)]) = (xs, ys) {
                return source[y * stride + x];
            }
            // Colours count by their opacity, or those of clear pixels would make a fringe.
            let (mut sum, mut alpha) = ([0.0; 3], 0.0);
            for (y, down_weight) in ys {
                for (x, across_weight) in xs {
                    let pixel = source[y * stride + x];
                    let weight = down_weight * across_weight * f32::from(pixel[3]);
                    sum = std::array::from_fn(|channel| sum[channel] + weight * f32::from(pixel[channel]));
                    alpha += weight;
                }
            }
            let [red, green, blue] = sum.map(|channel: f32| (channel / alpha + 0.5) as u8);
            [red, green, blue, (alpha + 0.5) as u8]
        };
        let (columns, rows) = (across.taps(self.col, width), down.taps(self.row, height));
        rows.iter().flat_map(|ys| columns.iter().map(|xs| mix(xs, ys))).collect()
    }
}

impl PartialEq for Tile {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Tile {}

impl Hash for Tile {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl std::fmt::Debug for Tile {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "tile {},{}", self.col, self.row)
    }
}

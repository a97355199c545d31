//! A cell's worth of coverage, and the few ways of filling it.

use std::ops::Range;

use super::{CellMetrics, Sprite};
use crate::window::render::sprite::Content;

/// A place in pixels from the top left of the cell.
pub type Point = (f32, f32);

/// A glyph that is being drawn. It owns one byte of coverage for each pixel of the cell.
pub struct Mask {
    pub width: i32,
    pub height: i32,
    /// The thickness of a light line.
    pub thickness: i32,
    coverage: Vec<u8>,
}

impl Mask {
    pub fn new(cell: CellMetrics) -> Self {
        let coverage = vec![0; (cell.width * cell.height) as usize];
        Self {
            width: cell.width as i32,
            height: cell.height as i32,
            thickness: cell.thickness as i32,
            coverage,
        }
    }

    pub fn size(&self) -> (f32, f32) {
        (self.width as f32, self.height as f32)
    }

    pub fn fill(&mut self, xs: Range<i32>, ys: Range<i32>, coverage: u8) {
        for y in ys.start.max(0)..ys.end.min(self.height) {
            for x in xs.start.max(0)..xs.end.min(self.width) {
                self.coverage[(y * self.width + x) as usize] = coverage;
            }
        }
    }

    /// Adds a shape, given how many pixels inside its edge a point is: negative outside.
    pub fn add_shape(&mut self, depth: impl Fn(f32, f32) -> f32) {
        for (index, pixel) in (0..).zip(&mut self.coverage) {
            let x = (index % self.width) as f32 + 0.5;
            let y = (index / self.width) as f32 + 0.5;
            let coverage = ((depth(x, y) + 0.5).clamp(0.0, 1.0) * 255.0).round() as u8;
            *pixel = (*pixel).max(coverage);
        }
    }

    /// Adds a light line, given a point's distance from its middle.
    pub fn add_line(&mut self, distance: impl Fn(f32, f32) -> f32) {
        let half = self.thickness as f32 / 2.0;
        self.add_shape(|x, y| half - distance(x, y).abs());
    }

    /// Adds a light line through some points.
    pub fn add_path(&mut self, points: &[Point]) {
        self.add_line(|x, y| path_distance(points, x, y));
    }

    /// Swaps ink and blank, so that a shape and its inverse fill the cell exactly.
    pub fn invert(&mut self) {
        for pixel in &mut self.coverage {
            *pixel = 255 - *pixel;
        }
    }

    /// Turns what is solid into a medium shade.
    pub fn shade(&mut self) {
        for pixel in &mut self.coverage {
            *pixel = pixel.div_ceil(2);
        }
    }

    pub fn mirror(&mut self) {
        for row in self.coverage.chunks_mut(self.width as usize) {
            row.reverse();
        }
    }
}

/// The distance of a point from the line through `from` and `to`: positive on its right, going along
/// it with y pointing down.
pub fn signed_distance(from: (f32, f32), to: (f32, f32)) -> impl Fn(f32, f32) -> f32 {
    let (from_x, from_y) = from;
    let (to_x, to_y) = to;
    let dx = to_x - from_x;
    let dy = to_y - from_y;
    move |x, y| ((y - from_y) * dx - (x - from_x) * dy) / dx.hypot(dy)
}

/// The distance of a point from the nearest of the segments that join `points`.
pub fn path_distance(points: &[Point], x: f32, y: f32) -> f32 {
    let mut nearest = f32::INFINITY;
    for &[(from_x, from_y), (to_x, to_y)] in points.array_windows() {
        let dx = to_x - from_x;
        let dy = to_y - from_y;
        let along = ((x - from_x) * dx + (y - from_y) * dy) / (dx * dx + dy * dy).max(f32::EPSILON);
        let along = along.clamp(0.0, 1.0);
        nearest = nearest.min((x - from_x - along * dx).hypot(y - from_y - along * dy));
    }
    nearest
}

/// How far a point is inside a polygon: negative outside. The last of `corners` repeats the first.
pub fn polygon_depth(corners: &[Point], x: f32, y: f32) -> f32 {
    let mut is_inside = false;
    for &[(from_x, from_y), (to_x, to_y)] in corners.array_windows() {
        let spans_row = (from_y > y) != (to_y > y);
        if spans_row && x < from_x + (y - from_y) / (to_y - from_y) * (to_x - from_x) {
            is_inside = !is_inside;
        }
    }
    let distance = path_distance(corners, x, y);
    if is_inside { distance } else { -distance }
}

impl From<Mask> for Sprite {
    fn from(mask: Mask) -> Self {
        let width = mask.width as u32;
        let height = mask.height as u32;
        Self { left: 0, top: 0, width, height, content: Content::Mask, data: mask.coverage }
    }
}

//! Where the cells are, in pixels. Every cell starts on a whole pixel, at any scale.

use std::ops::Range;

use crate::emulator::{Rgb, Size};

/// Distances from the top of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellMetrics {
    pub width: u32,
    pub height: u32,
    pub baseline: u32,
    pub underline: u32,
    pub strike: u32,
    /// The thickness of a thin line.
    pub stroke: u32,
}

impl CellMetrics {
    pub fn doubled(self) -> Self {
        let Self { width, height, baseline, underline, strike, stroke } = self;
        Self {
            width: 2 * width,
            height: 2 * height,
            baseline: 2 * baseline,
            underline: 2 * underline,
            strike: 2 * strike,
            stroke: 2 * stroke,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rect {
    pub left: u32,
    pub top: u32,
    pub right: u32,
    pub bottom: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub pixels: (u32, u32),
    pub cell: CellMetrics,
    /// The top left of the first cell.
    pub origin: (u32, u32),
    pub grid: Size,
    /// The opacity of the default background.
    pub alpha: u8,
}

impl Layout {
    /// As many cells as fit, and at least one, for which the padding gives way.
    pub fn fit(pixels: (u32, u32), cell: CellMetrics, padding: u32) -> Self {
        let pixels = (pixels.0.max(1), pixels.1.max(1));
        let along = |length: u32, cell: u32| {
            let padding = padding.min(length.saturating_sub(cell) / 2);
            (padding, ((length - 2 * padding) / cell) as usize)
        };
        let ((left, cols), (top, rows)) = (along(pixels.0, cell.width), along(pixels.1, cell.height));
        Self { pixels, cell, origin: (left, top), grid: Size::new(cols, rows), alpha: u8::MAX }
    }

    /// The pixels that [`Self::fit`] needs to give `grid`.
    pub fn pixels_for(grid: Size, cell: CellMetrics, padding: u32) -> (u32, u32) {
        (grid.cols as u32 * cell.width + 2 * padding, grid.rows as u32 * cell.height + 2 * padding)
    }

    /// The default background with its opacity, premultiplied.
    pub fn ground(&self, color: Rgb) -> [u8; 4] {
        let [red, green, blue] = color.map(|level| (u16::from(level) * u16::from(self.alpha) / 255) as u8);
        [red, green, blue, self.alpha]
    }

    pub fn cells(&self, row: usize, cols: Range<usize>) -> Rect {
        let x = |col: usize| self.origin.0 + col as u32 * self.cell.width;
        let top = self.origin.1 + row as u32 * self.cell.height;
        Rect { left: x(cols.start), top, right: x(cols.end), bottom: top + self.cell.height }
    }
}

/// A length given at a scale of 1, in whole pixels.
pub fn scaled(length: usize, scale: f64) -> u32 {
    (length as f64 * scale).round() as u32
}

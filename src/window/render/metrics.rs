//! Where the cells are, in pixels. Every cell starts on a whole pixel, at any scale.

use std::ops::Range;

use winit::dpi::{PhysicalPosition, PhysicalSize};

use crate::emulator::{Rgb, Size};

/// The size of a cell, and the distances from its top to the lines that are drawn in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellMetrics {
    pub width: u32,
    pub height: u32,
    pub baseline: u32,
    pub underline: u32,
    pub strike: u32,
    /// The thickness of a thin line.
    pub thickness: u32,
}

impl CellMetrics {
    pub fn doubled(self) -> Self {
        let Self { width, height, baseline, underline, strike, thickness } = self;
        Self {
            width: 2 * width,
            height: 2 * height,
            baseline: 2 * baseline,
            underline: 2 * underline,
            strike: 2 * strike,
            thickness: 2 * thickness,
        }
    }
}

/// A rectangle of pixels. Its right and bottom edges are outside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rect {
    pub left: u32,
    pub top: u32,
    pub right: u32,
    pub bottom: u32,
}

/// How a grid of cells lies in a window or an image, in pixels. A change to any of it repaints everything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GridMetrics {
    /// The whole area, with its padding.
    pub pixels: PhysicalSize<u32>,
    pub cell: CellMetrics,
    /// The top left of the first cell.
    pub origin: PhysicalPosition<u32>,
    pub grid: Size,
    /// The opacity of the default background.
    pub alpha: u8,
}

impl GridMetrics {
    /// Takes as many cells as fit. The padding shrinks to make room for at least one.
    pub fn fit(pixels: PhysicalSize<u32>, cell: CellMetrics, padding: u32) -> Self {
        let width = pixels.width.max(1);
        let height = pixels.height.max(1);
        let left = padding.min(width.saturating_sub(cell.width) / 2);
        let top = padding.min(height.saturating_sub(cell.height) / 2);
        let cols = (width - 2 * left) / cell.width;
        let rows = (height - 2 * top) / cell.height;
        Self {
            pixels: PhysicalSize::new(width, height),
            cell,
            origin: PhysicalPosition::new(left, top),
            grid: Size::new(cols as usize, rows as usize),
            alpha: u8::MAX,
        }
    }

    /// The pixels that [`Self::fit`] needs to give `grid`.
    pub fn pixels_for(grid: Size, cell: CellMetrics, padding: u32) -> PhysicalSize<u32> {
        let width = grid.cols as u32 * cell.width + 2 * padding;
        let height = grid.rows as u32 * cell.height + 2 * padding;
        PhysicalSize::new(width, height)
    }

    /// `color` at the opacity of the default background, premultiplied.
    pub fn default_background(&self, color: Rgb) -> [u8; 4] {
        let [red, green, blue] = color.map(|level| (u16::from(level) * u16::from(self.alpha) / 255) as u8);
        [red, green, blue, self.alpha]
    }

    /// The pixels of some cells in one row.
    pub fn rect(&self, row: usize, cols: Range<usize>) -> Rect {
        let x = |col: usize| self.origin.x + col as u32 * self.cell.width;
        let top = self.origin.y + row as u32 * self.cell.height;
        Rect { left: x(cols.start), top, right: x(cols.end), bottom: top + self.cell.height }
    }
}

/// A length given at a scale of 1, in whole pixels.
pub fn scaled(length: usize, scale: f64) -> u32 {
    (length as f64 * scale).round() as u32
}

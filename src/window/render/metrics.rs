//! Where the cells are, in pixels. Every cell starts on a whole pixel, at any scale.

use std::ops::Range;

use winit::dpi::{PhysicalPosition, PhysicalSize};

use super::font::{Font, LineMetrics};
use crate::config::Padding;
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
    /// The cell for a face with these `metrics`. Its text stays in the middle of a cell that the settings resize.
    pub fn new(metrics: LineMetrics, font: &Font) -> Self {
        let pixels = font.pixels;
        // The bound keeps a font with nonsense in its tables from making an impossible cell. A bitmap font has
        // its own size however small a one is asked for.
        let whole = |length: f32| (length.round() as u32).min((4.0 * pixels.max(16.0)) as u32);
        let ascent = whole(metrics.ascent.ceil() + metrics.leading / 2.0).max(1);
        let natural_height = ascent + whole(metrics.descent.ceil() + metrics.leading / 2.0);
        let height = ((natural_height as f32 * font.settings.line_height).round() as u32).max(1);
        let added = height as i32 - natural_height as i32;
        let baseline =
            ascent.saturating_add_signed((added + added.max(0) % 2).div_euclid(2)).clamp(1, height);
        Self {
            width: whole(metrics.advance * font.settings.cell_width).max(1),
            height,
            baseline,
            underline: baseline + whole(metrics.underline).max(whole(pixels / 14.0)),
            strike: baseline.saturating_sub(whole(metrics.strike.max(pixels / 4.0) + 0.5)),
            thickness: whole(pixels / 14.0).max(1),
        }
    }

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

/// The padding of each side, in pixels of the display.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Insets {
    pub top: u32,
    pub right: u32,
    pub bottom: u32,
    pub left: u32,
    /// Whether opposite sides share the space that is too small for another cell.
    pub is_even: bool,
}

impl Insets {
    pub fn new(padding: Padding, is_even: bool, scale: f64) -> Self {
        let [top, right, bottom, left] = padding.sides().map(|side| (side as f64 * scale).round() as u32);
        Self { top, right, bottom, left, is_even }
    }

    /// The pixels that both sides take, across and down.
    pub fn size(self) -> PhysicalSize<u32> {
        PhysicalSize::new(self.left + self.right, self.top + self.bottom)
    }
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
    pub fn fit(pixels: PhysicalSize<u32>, cell: CellMetrics, insets: Insets) -> Self {
        let width = pixels.width.max(1);
        let height = pixels.height.max(1);
        let (left, cols) = fit_side(width, cell.width, [insets.left, insets.right], insets.is_even);
        let (top, rows) = fit_side(height, cell.height, [insets.top, insets.bottom], insets.is_even);
        Self {
            pixels: PhysicalSize::new(width, height),
            cell,
            origin: PhysicalPosition::new(left, top),
            grid: Size::new(cols as usize, rows as usize),
            alpha: u8::MAX,
        }
    }

    /// The pixels that [`Self::fit`] needs to give `grid`.
    pub fn pixels_for(grid: Size, cell: CellMetrics, insets: Insets) -> PhysicalSize<u32> {
        let width = grid.cols as u32 * cell.width + insets.size().width;
        let height = grid.rows as u32 * cell.height + insets.size().height;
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

/// Where the first cell starts along one side of a window, and how many cells there are.
fn fit_side(length: u32, cell: u32, mut padding: [u32; 2], is_even: bool) -> (u32, u32) {
    let spare = length.saturating_sub(cell);
    let wanted = padding[0] + padding[1];
    if wanted > spare {
        padding = padding.map(|side| side * spare / wanted);
    }
    let [before, after] = padding;
    let room = length - before - after;
    let left_over = if is_even && room > cell { room % cell } else { 0 };
    (before + left_over / 2, room / cell)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn padding_is_per_side_and_may_share_what_is_left_over() {
        assert_eq!(fit_side(109, 10, [20, 2], false), (20, 8));
        assert_eq!(fit_side(109, 10, [20, 2], true), (23, 8));
        assert_eq!(fit_side(102, 10, [20, 2], true), (20, 8));
    }

    #[test]
    fn padding_shrinks_in_proportion_to_keep_one_cell() {
        assert_eq!(fit_side(30, 10, [30, 10], true), (15, 1));
        assert_eq!(fit_side(10, 10, [0, 50], false), (0, 1));
        assert_eq!(fit_side(7, 10, [4, 4], true), (0, 0));
    }
}

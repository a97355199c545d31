//! Turning spans of cells into quads and glyphs.

use std::ops::Range;

use super::AtlasFull;
use super::glyphs::Glyphs;
use super::lettering::{self, ClippedGlyphs};
use super::metrics::{CellMetrics, GridMetrics, Rect};
use super::quads::{Pattern, Quad, opaque};
use crate::emulator::{Attrs, CursorShape, Rgb};
use crate::frame::{Cursor, Frame};

/// Everything that one render pass draws, layer by layer.
#[derive(Default)]
pub struct Scene {
    pub backgrounds: Vec<Quad>,
    pub text: Vec<ClippedGlyphs>,
    pub decorations: Vec<Quad>,
}

/// Cells of one row to be painted, and where.
pub struct Strip<'a> {
    pub frame: &'a Frame,
    pub metrics: &'a GridMetrics,
    pub row: usize,
    /// The row of the canvas that holds `row`, and the column of the canvas at which the frame starts.
    pub slot: usize,
    pub first_col: usize,
    pub cols: Range<usize>,
}

#[derive(PartialEq, Eq)]
pub struct CellColors {
    pub text: Rgb,
    pub background: Rgb,
}

impl Strip<'_> {
    pub fn cursor(&self) -> Option<&Cursor> {
        self.frame.visible_cursor().filter(|cursor| cursor.row == self.row)
    }

    pub fn colors(&self, col: usize) -> CellColors {
        let palette = &self.frame.palette;
        match self.cursor() {
            Some(Cursor { cols, shape: CursorShape::Block, active: true, .. }) if cols.contains(&col) => {
                CellColors {
                    text: palette.cursor_text.unwrap_or(palette.background),
                    background: palette.cursor,
                }
            }
            _ => {
                let (text, background) = palette.shown_colors(self.frame.lines[self.row].cells[col].style);
                CellColors { text, background }
            }
        }
    }

    pub fn rect(&self, cols: Range<usize>) -> Rect {
        self.metrics.rect(self.slot, self.first_col + cols.start..self.first_col + cols.end)
    }
}

impl Scene {
    /// `cleared_to` is the colour that the strip has already, if it has been wiped.
    pub fn add_backgrounds(&mut self, strip: &Strip, cleared_to: Option<[u8; 4]>) {
        for col in strip.cols.clone() {
            let rect = strip.rect(col..col + 1);
            let color = strip.colors(col).background;
            let is_default = color == strip.frame.palette.background;
            let color = if is_default { strip.metrics.default_background(color) } else { opaque(color) };
            let quad = Quad { rect, color, pattern: Pattern::Solid };
            match self.backgrounds.last_mut() {
                Some(last) if quad.continues(last) => last.rect.right = rect.right,
                _ if cleared_to == Some(color) => {}
                _ => self.backgrounds.push(quad),
            }
        }
    }

    pub fn add_text(&mut self, strip: &Strip, glyphs: &mut Glyphs) -> Result<(), AtlasFull> {
        self.text.push(lettering::place(strip, glyphs)?);
        Ok(())
    }

    pub fn add_decorations(&mut self, strip: &Strip) {
        const LINES: Attrs = Attrs::ANY_UNDERLINE.union(Attrs::STRIKE).union(Attrs::OVERLINE);
        let palette = &strip.frame.palette;
        for col in strip.cols.clone() {
            let style = strip.frame.lines[strip.row].cells[col].style;
            if style.attrs.intersects(LINES) && !style.attrs.contains(Attrs::INVISIBLE) {
                let text = strip.colors(col).text;
                let underline = palette.resolve(style.underline, text);
                self.add_lines(strip.rect(col..col + 1), strip.metrics.cell, style.attrs, text, underline);
            }
        }
        self.add_cursor(strip);
    }

    /// The cursor is opaque and on top, so it may be drawn again where it pokes out of the strip.
    fn add_cursor(&mut self, strip: &Strip) {
        let Some(cursor) = strip.cursor() else { return };
        let is_on_image = !strip.frame.lines[strip.row].tiles_at(cursor.cols.start).is_empty();
        let cell = strip.rect(cursor.cols.clone());
        let thickness = 2 * strip.metrics.cell.thickness;
        let (rect, pattern) = match cursor.shape {
            _ if !cursor.active => (cell, Pattern::Outline),
            CursorShape::Block if is_on_image => (cell, Pattern::Outline),
            // A solid block is drawn as the colours of its cell.
            CursorShape::Block => return,
            CursorShape::Bar => {
                (Rect { right: cell.right.min(cell.left + thickness), ..cell }, Pattern::Solid)
            }
            CursorShape::Underline => {
                (Rect { top: cell.top.max(cell.bottom.saturating_sub(thickness)), ..cell }, Pattern::Solid)
            }
        };
        self.decorations.push(Quad { rect, color: opaque(strip.frame.palette.cursor), pattern });
    }

    /// A solid line grows from cell to cell. The other patterns depend on the width of their quad.
    fn add_line(&mut self, line: Quad) {
        match self.decorations.last_mut() {
            Some(last) if line.pattern == Pattern::Solid && line.continues(last) => {
                last.rect.right = line.rect.right
            }
            _ => self.decorations.push(line),
        }
    }

    fn add_lines(&mut self, cell: Rect, metrics: CellMetrics, attrs: Attrs, text: Rgb, underline: Rgb) {
        let thickness = metrics.thickness;
        // A line that would cross the bottom of the cell moves up.
        let fitted = |top: u32, height: u32| top.min(metrics.height.saturating_sub(height));
        let mut add = |attr, top: u32, height: u32, color, pattern| {
            if attrs.contains(attr) {
                let top = cell.top + fitted(top, height);
                let rect = Rect { top, bottom: cell.bottom.min(top + height), ..cell };
                self.add_line(Quad { rect, color: opaque(color), pattern });
            }
        };
        let upper = fitted(metrics.underline, 3 * thickness);
        add(Attrs::UNDERLINE, metrics.underline, thickness, underline, Pattern::Solid);
        add(Attrs::DOUBLE_UNDERLINE, upper, thickness, underline, Pattern::Solid);
        add(Attrs::DOUBLE_UNDERLINE, upper + 2 * thickness, thickness, underline, Pattern::Solid);
        add(Attrs::CURLY_UNDERLINE, metrics.baseline, 4 * thickness, underline, Pattern::Curly);
        add(Attrs::DOTTED_UNDERLINE, metrics.underline, thickness, underline, Pattern::Dotted);
        add(Attrs::DASHED_UNDERLINE, metrics.underline, thickness, underline, Pattern::Dashed);
        add(Attrs::STRIKE, metrics.strike, thickness, text, Pattern::Solid);
        add(Attrs::OVERLINE, 0, thickness, text, Pattern::Solid);
    }
}

//! Turning spans of cells into quads and glyphs.

use std::ops::Range;

use glyphon::CustomGlyph;

use super::fonts::Variant;
use super::glyphs::Glyphs;
use super::metrics::{CellMetrics, GridMetrics, Rect};
use super::quads::{Pattern, Quad, opaque};
use super::shaping::Cluster;
use super::{AtlasFull, ligatures};
use crate::emulator::{Attrs, CursorShape, Part, Rgb, Scale, char_width};
use crate::frame::{Cursor, Frame};

/// Everything that one render pass draws, layer by layer.
#[derive(Default)]
pub struct Scene {
    pub backgrounds: Vec<Quad>,
    pub text: Vec<ClippedGlyphs>,
    pub decorations: Vec<Quad>,
}

/// The glyphs of one strip, and the rectangle that clips them.
pub struct ClippedGlyphs {
    pub clip: Rect,
    pub glyphs: Vec<CustomGlyph>,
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

struct CellColors {
    text: Rgb,
    background: Rgb,
}

impl Strip<'_> {
    fn cursor(&self) -> Option<&Cursor> {
        self.frame.visible_cursor().filter(|cursor| cursor.row == self.row)
    }

    fn colors(&self, col: usize) -> CellColors {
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

    fn rect(&self, cols: Range<usize>) -> Rect {
        self.metrics.rect(self.slot, self.first_col + cols.start..self.first_col + cols.end)
    }

    /// Adds the sprites `ids` to `placed`, at the cell `col` and in its colour.
    fn place(&self, col: usize, ids: Range<u16>, glyphs: &Glyphs, placed: &mut Vec<CustomGlyph>) {
        let rect = self.rect(col..col + 1);
        let [red, green, blue] = self.colors(col).text;
        placed.extend(ids.map(|id| {
            let sprite = glyphs.sprite(id);
            CustomGlyph {
                id,
                left: (rect.left as i32 + sprite.left) as f32,
                top: (rect.top as i32 + sprite.top) as f32,
                width: sprite.width as f32,
                height: sprite.height as f32,
                color: Some(glyphon::Color::rgb(red, green, blue)),
                snap_to_physical_pixel: true,
                metadata: 0,
            }
        }));
    }

    /// Places `cols`, which have one style, as a ligature or else one by one.
    fn place_run(
        &self,
        cols: Range<usize>,
        glyphs: &mut Glyphs,
        placed: &mut Vec<CustomGlyph>,
    ) -> Result<(), AtlasFull> {
        let line = &self.frame.lines[self.row];
        let attrs = line.cells[cols.start].style.attrs;
        if attrs.contains(Attrs::INVISIBLE) {
            return Ok(());
        }
        let variant = Variant { bold: attrs.contains(Attrs::BOLD), italic: attrs.contains(Attrs::ITALIC) };
        if cols.len() > 1 && glyphs.font().ligatures {
            let text: String = line.cells[cols.clone()].iter().map(|cell| cell.ch).collect();
            let ids = glyphs.ligature(&text, variant)?;
            if !ids.is_empty() {
                self.place(cols.start, ids, glyphs, placed);
                return Ok(());
            }
        }
        for col in cols.filter(|&col| line.cells[col].ch > ' ' || !line.marks_at(col).is_empty()) {
            let ch = line.cells[col].ch;
            let wide = line.cells[col].part == Part::WideHead;
            // What has been put beside a row of large characters has its own widths.
            let scale = if wide && char_width(ch) == 1 { line.scale } else { Scale::Single };
            let cluster = Cluster { ch, marks: line.marks_at(col).into(), variant, wide };
            let ids = glyphs.character(cluster, scale)?;
            self.place(col, ids, glyphs, placed);
        }
        Ok(())
    }

    fn place_tiles(
        &self,
        behind_text: bool,
        glyphs: &mut Glyphs,
        placed: &mut Vec<CustomGlyph>,
    ) -> Result<(), AtlasFull> {
        for (col, tile) in &self.frame.lines[self.row].tiles {
            if self.cols.contains(col) && (tile.picture.z < 0) == behind_text {
                let ids = glyphs.tile(tile)?;
                self.place(*col, ids, glyphs, placed);
            }
        }
        Ok(())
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
            match self.backgrounds.last_mut() {
                Some(last)
                    if last.color == color && last.rect.top == rect.top && last.rect.right == rect.left =>
                {
                    last.rect.right = rect.right;
                }
                _ if cleared_to == Some(color) => {}
                _ => self.backgrounds.push(Quad { rect, color, pattern: Pattern::Solid }),
            }
        }
    }

    pub fn add_text(&mut self, strip: &Strip, glyphs: &mut Glyphs) -> Result<(), AtlasFull> {
        let line = &strip.frame.lines[strip.row];
        let mut placed = Vec::new();
        strip.place_tiles(true, glyphs, &mut placed)?;
        // A glyph may lean one cell out of its own, which for a wide one is two from its start.
        let near = strip.cols.start.saturating_sub(2)..line.cells.len().min(strip.cols.end + 1);
        let mut col = ligatures::extend_to_runs(line, near.clone()).start;
        while col < near.end {
            let run = ligatures::run(line, col, strip.cursor().map(|cursor| cursor.cols.start));
            col = run.end;
            strip.place_run(run, glyphs, &mut placed)?;
        }
        strip.place_tiles(false, glyphs, &mut placed)?;
        self.text.push(ClippedGlyphs { clip: strip.rect(strip.cols.clone()), glyphs: placed });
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

    fn add_lines(&mut self, cell: Rect, metrics: CellMetrics, attrs: Attrs, text: Rgb, underline: Rgb) {
        let thickness = metrics.thickness;
        // A line that would cross the bottom of the cell moves up.
        let fitted = |top: u32, height: u32| top.min(metrics.height.saturating_sub(height));
        let mut add = |attr, top: u32, height: u32, color, pattern| {
            if attrs.contains(attr) {
                let top = cell.top + fitted(top, height);
                let rect = Rect { top, bottom: cell.bottom.min(top + height), ..cell };
                self.decorations.push(Quad { rect, color: opaque(color), pattern });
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

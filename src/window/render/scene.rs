//! Turning spans of cells into quads and glyphs.

use std::ops::Range;

use glyphon::CustomGlyph;

use super::fonts::Variant;
use super::glyphs::Glyphs;
use super::metrics::{CellMetrics, GridMetrics, Rect};
use super::quads::{Pattern, Quad, opaque};
use super::shaping::Content;
use super::{Full, ligatures};
use crate::emulator::{Attrs, CursorShape, Palette, Part, Rgb, Scale, Style, char_width};
use crate::frame::{Cursor, Frame};

#[derive(Default)]
pub struct Scene {
    pub backgrounds: Vec<Quad>,
    /// Glyphs, and the rectangle that clips them.
    pub text: Vec<(Rect, Vec<CustomGlyph>)>,
    pub decorations: Vec<Quad>,
}

/// Cells of one row to be painted, and where.
pub struct Strip<'a> {
    pub frame: &'a Frame,
    pub metrics: &'a GridMetrics,
    pub row: usize,
    pub slot: usize,
    pub cols: Range<usize>,
}

struct Ink {
    text: Rgb,
    background: Rgb,
}

impl Strip<'_> {
    fn cursor(&self) -> Option<&Cursor> {
        self.frame.visible_cursor().filter(|cursor| cursor.row == self.row)
    }

    fn ink(&self, col: usize) -> Ink {
        let palette = &self.frame.palette;
        let ink = ink(self.frame.lines[self.row].cells[col].style, palette);
        match self.cursor() {
            Some(Cursor { cols, shape: CursorShape::Block, active: true, .. }) if cols.contains(&col) => {
                Ink { text: palette.background, background: palette.cursor }
            }
            _ => ink,
        }
    }

    fn rect(&self, cols: Range<usize>) -> Rect {
        self.metrics.rect(self.slot, cols)
    }

    fn place(&self, col: usize, ids: Range<u16>, glyphs: &Glyphs, placed: &mut Vec<CustomGlyph>) {
        let (rect, [red, green, blue]) = (self.rect(col..col + 1), self.ink(col).text);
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

    /// `cols` have one style.
    fn place_run(
        &self,
        cols: Range<usize>,
        glyphs: &mut Glyphs,
        placed: &mut Vec<CustomGlyph>,
    ) -> Result<(), Full> {
        let line = &self.frame.lines[self.row];
        let attrs = line.cells[cols.start].style.attrs;
        if attrs.contains(Attrs::INVISIBLE) {
            return Ok(());
        }
        let variant = Variant { bold: attrs.contains(Attrs::BOLD), italic: attrs.contains(Attrs::ITALIC) };
        if cols.len() > 1 && glyphs.ligatures {
            let ids = glyphs.ligature(
                &line.cells[cols.clone()].iter().map(|cell| cell.ch).collect::<String>(),
                variant,
            )?;
            if !ids.is_empty() {
                self.place(cols.start, ids, glyphs, placed);
                return Ok(());
            }
        }
        for col in cols.filter(|&col| line.cells[col].ch > ' ' || !line.marks_at(col).is_empty()) {
            let (ch, wide) = (line.cells[col].ch, line.cells[col].part == Part::WideHead);
            // What has been put beside a row of large characters has its own widths.
            let scale = if wide && char_width(ch) == 1 { line.scale } else { Scale::Single };
            let ids =
                glyphs.character(Content { ch, marks: line.marks_at(col).into(), variant, wide }, scale)?;
            self.place(col, ids, glyphs, placed);
        }
        Ok(())
    }

    fn place_tiles(
        &self,
        behind_text: bool,
        glyphs: &mut Glyphs,
        placed: &mut Vec<CustomGlyph>,
    ) -> Result<(), Full> {
        for (col, tile) in &self.frame.lines[self.row].tiles {
            if self.cols.contains(col) && (tile.picture.z < 0) == behind_text {
                let ids = glyphs.tile(tile)?;
                self.place(*col, ids, glyphs, placed);
            }
        }
        Ok(())
    }
}

fn ink(style: Style, palette: &Palette) -> Ink {
    let mut text = palette.resolve(style.fg, palette.foreground);
    let mut background = palette.resolve(style.bg, palette.background);
    if style.attrs.contains(Attrs::REVERSE) {
        std::mem::swap(&mut text, &mut background);
    }
    if style.attrs.contains(Attrs::DIM) {
        text = std::array::from_fn(|i| ((u16::from(text[i]) * 3 + u16::from(background[i]) * 2) / 5) as u8);
    }
    Ink { text, background }
}

impl Scene {
    /// `cleared` says that the strip has the default background already.
    pub fn add_backgrounds(&mut self, strip: &Strip, cleared: bool) {
        for col in strip.cols.clone() {
            let (rect, color) = (strip.rect(col..col + 1), strip.ink(col).background);
            let is_default = color == strip.frame.palette.background;
            let color = if is_default { strip.metrics.default_background(color) } else { opaque(color) };
            match self.backgrounds.last_mut() {
                Some(last)
                    if (last.color, last.rect.top, last.rect.right) == (color, rect.top, rect.left) =>
                {
                    last.rect.right = rect.right;
                }
                _ if cleared && is_default => {}
                _ => self.backgrounds.push(Quad { rect, color, pattern: Pattern::Solid }),
            }
        }
    }

    pub fn add_text(&mut self, strip: &Strip, glyphs: &mut Glyphs) -> Result<(), Full> {
        let (line, mut placed) = (&strip.frame.lines[strip.row], Vec::new());
        strip.place_tiles(true, glyphs, &mut placed)?;
        // A glyph may lean one cell out of its own, which for a wide one is two from its start.
        let near = strip.cols.start.saturating_sub(2)..line.cells.len().min(strip.cols.end + 1);
        let mut col = ligatures::reach(line, near.clone()).start;
        while col < near.end {
            let run = ligatures::run(line, col, strip.cursor().map(|cursor| cursor.cols.start));
            col = run.end;
            strip.place_run(run, glyphs, &mut placed)?;
        }
        strip.place_tiles(false, glyphs, &mut placed)?;
        self.text.push((strip.rect(strip.cols.clone()), placed));
        Ok(())
    }

    pub fn add_decorations(&mut self, strip: &Strip) {
        const LINES: Attrs = Attrs::ANY_UNDERLINE.union(Attrs::STRIKE).union(Attrs::OVERLINE);
        let palette = &strip.frame.palette;
        for col in strip.cols.clone() {
            let style = strip.frame.lines[strip.row].cells[col].style;
            if style.attrs.intersects(LINES) && !style.attrs.contains(Attrs::INVISIBLE) {
                let text = strip.ink(col).text;
                let underline = palette.resolve(style.underline, text);
                self.add_lines(strip.rect(col..col + 1), strip.metrics.cell, style.attrs, text, underline);
            }
        }

        // It is opaque and on top, so it may be drawn again where it pokes out of the strip.
        let Some(cursor) = strip.cursor() else { return };
        let is_covered = !strip.frame.lines[strip.row].tiles_at(cursor.cols.start).is_empty();
        let (cell, thickness) = (strip.rect(cursor.cols.clone()), 2 * strip.metrics.cell.stroke);
        let (rect, pattern) = match cursor.shape {
            _ if !cursor.active => (cell, Pattern::Outline),
            CursorShape::Block if is_covered => (cell, Pattern::Outline),
            CursorShape::Block => return,
            CursorShape::Bar => {
                (Rect { right: cell.right.min(cell.left + thickness), ..cell }, Pattern::Solid)
            }
            CursorShape::Underline => {
                (Rect { top: cell.top.max(cell.bottom.saturating_sub(thickness)), ..cell }, Pattern::Solid)
            }
        };
        self.decorations.push(Quad { rect, color: opaque(palette.cursor), pattern });
    }

    fn add_lines(&mut self, cell: Rect, metrics: CellMetrics, attrs: Attrs, text: Rgb, underline: Rgb) {
        let stroke = metrics.stroke;
        // A line that would cross the bottom of the cell moves up.
        let fitted = |top: u32, height: u32| top.min(metrics.height.saturating_sub(height));
        let mut add = |attr, top: u32, height: u32, color, pattern| {
            if attrs.contains(attr) {
                let top = cell.top + fitted(top, height);
                let rect = Rect { top, bottom: cell.bottom.min(top + height), ..cell };
                self.decorations.push(Quad { rect, color: opaque(color), pattern });
            }
        };
        let upper = fitted(metrics.underline, 3 * stroke);
        add(Attrs::UNDERLINE, metrics.underline, stroke, underline, Pattern::Solid);
        add(Attrs::DOUBLE_UNDERLINE, upper, stroke, underline, Pattern::Solid);
        add(Attrs::DOUBLE_UNDERLINE, upper + 2 * stroke, stroke, underline, Pattern::Solid);
        add(Attrs::CURLY_UNDERLINE, metrics.baseline, 4 * stroke, underline, Pattern::Curly);
        add(Attrs::DOTTED_UNDERLINE, metrics.underline, stroke, underline, Pattern::Dotted);
        add(Attrs::DASHED_UNDERLINE, metrics.underline, stroke, underline, Pattern::Dashed);
        add(Attrs::STRIKE, metrics.strike, stroke, text, Pattern::Solid);
        add(Attrs::OVERLINE, 0, stroke, text, Pattern::Solid);
    }
}

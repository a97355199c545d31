//! Colour glyphs from a font's COLR table, of version 0 or 1. FreeType reads that table but does not paint it.
//!
//! skrifa walks a glyph's graph of paints, `scene` records the walk as a tree, and `raster` draws the tree.

mod brush;
mod cost;
mod raster;
mod scene;
#[cfg(test)]
mod tests;

use skrifa::instance::LocationRef;
use skrifa::raw::TableProvider;
use skrifa::{FontRef, GlyphId, MetadataProvider};
use tiny_skia::{IntRect, Pixmap};

use scene::Recorder;

/// A painted glyph, trimmed to its ink. It owns its pixels, row by row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ColorImage {
    /// This and `top` lead from the glyph's origin on the baseline to the image's top left, with y down.
    pub left: i32,
    pub top: i32,
    pub width: u32,
    pub height: u32,
    /// The alpha is straight, not premultiplied.
    pub rgba: Vec<u8>,
}

/// Paints a glyph at `pixels` to the em, in the font's first palette.
///
/// Returns `None` if the glyph is not in the table, is broken or empty, or is too large or too slow to paint.
pub fn paint(font: &FontRef, location: LocationRef, glyph: GlyphId, pixels: f32) -> Option<ColorImage> {
    let color_glyph = font.color_glyphs().get(glyph)?;
    let scale = pixels / f32::from(font.head().ok()?.units_per_em());
    if !scale.is_finite() || scale <= 0.0 {
        return None;
    }
    cost::check(font, glyph)?;

    let mut recorder = Recorder::new(font, location, scale);
    color_glyph.paint(location, &mut recorder).ok()?;
    let nodes = recorder.finish()?;
    let (pixmap, area) = raster::draw(&nodes)?;
    trim(&pixmap, area)
}

/// Cuts the clear edges off `pixmap`, which covers `area`. Returns `None` if all of it is clear.
fn trim(pixmap: &Pixmap, area: IntRect) -> Option<ColorImage> {
    let has_ink = |x, y| pixmap.pixel(x, y).is_some_and(|pixel| pixel.alpha() > 0);
    let row_has_ink = |y: &u32| (0..pixmap.width()).any(|x| has_ink(x, *y));
    let column_has_ink = |x: &u32| (0..pixmap.height()).any(|y| has_ink(*x, y));
    let top = (0..pixmap.height()).find(row_has_ink)?;
    let bottom = (0..pixmap.height()).rfind(row_has_ink)? + 1;
    let left = (0..pixmap.width()).find(column_has_ink)?;
    let right = (0..pixmap.width()).rfind(column_has_ink)? + 1;

    let mut rgba = Vec::new();
    for y in top..bottom {
        for x in left..right {
            let color = pixmap.pixel(x, y)?.demultiply();
            rgba.extend([color.red(), color.green(), color.blue(), color.alpha()]);
        }
    }
    Some(ColorImage {
        left: area.left() + left as i32,
        top: area.top() + top as i32,
        width: right - left,
        height: bottom - top,
        rgba,
    })
}

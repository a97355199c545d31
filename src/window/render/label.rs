//! One line of proportional text in any script, drawn without the graphics device.

use glyphon::cosmic_text::{Hinting, LayoutLine};
use glyphon::{Attrs, AttrsList, ContentType, Family, ShapeLine, Shaping, SwashCache, Wrap};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;
use winit::dpi::{PhysicalPosition, PhysicalSize};

use super::fonts::{Face, Fonts, Variant};
use super::shaping::is_invisible;
use super::sprite::Sprite;
use crate::emulator::Rgb;

const BOLD: Variant = Variant { bold: true, italic: false };
/// No screen has room for more, and a program can set a far longer title.
const MAX_CLUSTERS: usize = 512;
/// How far below the middle of a line its baseline is, in ems.
const BASELINE_DROP: f32 = 0.36;

/// A text, and the box that it is centred in.
pub struct Label<'a> {
    pub text: &'a str,
    pub size: PhysicalSize<u32>,
    /// The size of the em, in pixels.
    pub em: f32,
    pub color: Rgb,
}

/// Draws labels in the desktop's bold sans-serif. It owns that family and its fallbacks.
pub struct LabelPainter {
    fonts: Fonts,
    rasteriser: SwashCache,
}

impl LabelPainter {
    pub fn new() -> Self {
        Self { fonts: Fonts::sans_serif(), rasteriser: SwashCache::new() }
    }

    /// The pixels of the box, row by row, as premultiplied RGBA.
    pub fn paint(&mut self, label: &Label) -> Vec<[u8; 4]> {
        let PhysicalSize { width, height } = label.size;
        let mut pixels = vec![[0; 4]; width as usize * height as usize];
        let Some(line) = self.lay_out_to_fit(label) else { return pixels };
        let start = line.glyphs.iter().map(|glyph| glyph.x).fold(f32::INFINITY, f32::min);
        let left = ((width as f32 - line.w) / 2.0).round() - start;
        let baseline = (height as f32 / 2.0 + BASELINE_DROP * label.em).round();
        for glyph in &line.glyphs {
            let placed = glyph.physical((left, baseline), 1.0);
            let image = self.rasteriser.get_image_uncached(&mut self.fonts.system, placed.cache_key);
            let sprite =
                image.and_then(|image| Sprite::from_image(image, PhysicalPosition::new(placed.x, placed.y)));
            if let Some(sprite) = sprite.and_then(|sprite| sprite.crop(0..width as i32, 0..height as i32)) {
                blend(&mut pixels, width as usize, &sprite, label.color);
            }
        }
        pixels
    }

    /// A text that is too wide loses its end to an ellipsis.
    fn lay_out_to_fit(&mut self, label: &Label) -> Option<LayoutLine> {
        let room = label.size.width as f32;
        let clusters = label.text.graphemes(true).take(MAX_CLUSTERS);
        let clusters: Vec<(&str, Face)> = clusters.map(|cluster| (cluster, self.face_for(cluster))).collect();
        let whole = self.lay_out(&clusters, label.em)?;
        if whole.w <= room {
            return Some(whole);
        }
        let ellipsis = [("…", self.face_for("…"))];
        let mut shortened = |kept: usize| self.lay_out(&[&clusters[..kept], &ellipsis].concat(), label.em);
        let lengths: Vec<usize> = (0..clusters.len()).collect();
        let fitting = lengths.partition_point(|&kept| shortened(kept).is_some_and(|line| line.w <= room));
        shortened(fitting.checked_sub(1)?)
    }

    fn lay_out(&mut self, clusters: &[(&str, Face)], em: f32) -> Option<LayoutLine> {
        let mut text = String::new();
        let mut faces = AttrsList::new(&Attrs::new());
        for (cluster, face) in clusters {
            let start = text.len();
            // The shaper takes one paragraph, and panics at a second one of the other direction.
            text.extend(cluster.chars().map(|ch| if ch.is_control() || ch == '\u{2029}' { ' ' } else { ch }));
            faces.add_span(
                start..text.len(),
                &Attrs::new().family(Family::Name(&face.name)).weight(face.weight),
            );
        }
        let shaped = ShapeLine::new(&mut self.fonts.system, &text, &faces, Shaping::Advanced, 1);
        shaped.layout(em, None, Wrap::None, None, None, Hinting::Disabled).into_iter().next()
    }

    fn face_for(&mut self, cluster: &str) -> Face {
        let visible: String = cluster.chars().filter(|&ch| !is_invisible(ch)).collect();
        let covers = |face: &Face| face.covers(&visible);
        // A text font may have a plain drawing of an emoji. Like those, the CJK scripts are wide.
        if cluster.width() > 1
            && let Some(emoji) = self.fonts.emoji().filter(covers)
        {
            return emoji;
        }
        let primary = self.fonts.primary(BOLD);
        if covers(&primary) {
            return primary;
        }
        let count = self.fonts.fallback_count(BOLD);
        (0..count).filter_map(|index| self.fonts.fallback(BOLD, index)).find(covers).unwrap_or(primary)
    }
}

/// Lays a sprite over `pixels`, which it must lie within. `color` is for a sprite that has none.
fn blend(pixels: &mut [[u8; 4]], stride: usize, sprite: &Sprite, color: Rgb) {
    let scale = |level: u8, share: u8| (u16::from(level) * u16::from(share) / 255) as u8;
    for (index, source) in sprite.data.chunks(sprite.content.bytes_per_pixel()).enumerate() {
        let ([red, green, blue], alpha) = match sprite.content {
            ContentType::Mask => (color, source[0]),
            ContentType::Color => ([source[0], source[1], source[2]], source[3]),
        };
        let x = sprite.left as usize + index % sprite.width as usize;
        let y = sprite.top as usize + index / sprite.width as usize;
        for (below, above) in pixels[y * stride + x].iter_mut().zip([red, green, blue, u8::MAX]) {
            *below = scale(above, alpha) + scale(*below, u8::MAX - alpha);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn label(text: &str, width: u32) -> Label<'_> {
        Label { text, size: PhysicalSize::new(width, 35), em: 14.0, color: [0xff; 3] }
    }

    #[test]
    fn every_script_gets_glyphs_and_emoji_their_colours() {
        let mut painter = LabelPainter::new();
        for text in ["plain", "Привет", "中文标题", "한글", "שלום", "مرحبا", "a😀"] {
            let line = painter.lay_out_to_fit(&label(text, 300)).unwrap();
            assert!(line.w > 10.0 && line.glyphs.iter().all(|glyph| glyph.glyph_id != 0), "{text}");
        }
        assert!(painter.paint(&label("😀", 50)).iter().any(|&[red, _, blue, _]| red > 200 && blue < 100));
    }

    #[test]
    fn arabic_is_joined_and_runs_from_the_right() {
        let line = LabelPainter::new().lay_out_to_fit(&label("ببب", 300)).unwrap();
        let glyph_at = |start| line.glyphs.iter().find(|glyph| glyph.start == start).unwrap();
        assert!(glyph_at(0).x > glyph_at(4).x);
        assert_ne!(glyph_at(0).glyph_id, glyph_at(4).glyph_id);
    }

    #[test]
    fn text_is_centred_in_either_direction() {
        let mut painter = LabelPainter::new();
        for text in ["title", "שלום"] {
            let pixels = painter.paint(&label(text, 300));
            let inked = || (0..pixels.len()).filter(|&index| pixels[index][3] > 0).map(|index| index % 300);
            assert!((inked().min().unwrap() + inked().max().unwrap()).abs_diff(300) < 5, "{text}");
        }
    }

    #[test]
    fn long_text_is_cut_and_any_text_fits_any_box() {
        let mut painter = LabelPainter::new();
        assert_eq!(painter.paint(&label(&"m".repeat(9000), 50)), painter.paint(&label("mm…", 50)));
        for text in ["", " ", "a\u{2029}ש\nb\u{85}ש", "\u{202e}ab\u{2028}c", "\u{301}\u{200d}", "\u{10ffff}"]
        {
            for width in [1, 20, 300] {
                assert_eq!(painter.paint(&label(text, width)).len(), width as usize * 35);
            }
        }
    }
}

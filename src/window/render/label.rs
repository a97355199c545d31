//! One line of proportional text in any script, drawn without the graphics device.

use std::ops::Range;
use std::rc::Rc;

use unicode_bidi::ParagraphBidiInfo;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;
use winit::dpi::PhysicalSize;

use super::font::{Face, Fonts, Presentation, Scaling, ShapedGlyph, Variant};
use super::sprite::{Content, Sprite};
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

/// A glyph, its face, and how far from the start of the line its pen is.
struct PlacedGlyph {
    face: Rc<Face>,
    glyph: ShapedGlyph,
    pen: f32,
}

/// A text's glyphs from left to right.
#[derive(Default)]
struct LabelLine {
    glyphs: Vec<PlacedGlyph>,
    width: f32,
}

/// Draws labels in the desktop's bold sans-serif. It owns that family and its fallbacks, at the last em.
pub struct LabelPainter {
    fonts: Option<(f32, Fonts)>,
}

impl LabelPainter {
    pub fn new() -> Self {
        Self { fonts: None }
    }

    /// The pixels of the box, row by row, as premultiplied RGBA.
    pub fn paint(&mut self, label: &Label) -> Vec<[u8; 4]> {
        let PhysicalSize { width, height } = label.size;
        let mut pixels = vec![[0; 4]; width as usize * height as usize];
        let line = self.lay_out_to_fit(label);
        let left = ((width as f32 - line.width) / 2.0).round();
        let baseline = (height as f32 / 2.0 + BASELINE_DROP * label.em).round();
        for PlacedGlyph { face, glyph, pen } in line.glyphs {
            let Some(sprite) = face.draw(glyph.id, Scaling::uniform(1.0)) else { continue };
            let sprite =
                sprite.moved((left + pen + glyph.x).round() as i32, (baseline + glyph.y).round() as i32);
            if let Some(sprite) = sprite.crop(0..width as i32, 0..height as i32) {
                blend(&mut pixels, width as usize, &sprite, label.color);
            }
        }
        pixels
    }

    /// A text that is too wide loses its end to an ellipsis.
    fn lay_out_to_fit(&mut self, label: &Label) -> LabelLine {
        self.fonts.take_if(|(em, _)| *em != label.em);
        let (_, fonts) = self.fonts.get_or_insert_with(|| (label.em, Fonts::sans_serif(label.em)));
        let room = label.size.width as f32;
        // The text is one paragraph, whatever it has in it.
        let text = label.text.replace(|ch: char| ch.is_control() || ch == '\u{2029}', " ");
        let clusters: Vec<&str> = text.graphemes(true).take(MAX_CLUSTERS).collect();
        let whole = lay_out(fonts, &clusters.concat());
        if whole.width <= room {
            return whole;
        }
        let mut shortened = |kept: usize| lay_out(fonts, &(clusters[..kept].concat() + "…"));
        let lengths: Vec<usize> = (0..clusters.len()).collect();
        let fitting = lengths.partition_point(|&kept| shortened(kept).width <= room);
        fitting.checked_sub(1).map(shortened).unwrap_or_default()
    }
}

fn lay_out(fonts: &mut Fonts, text: &str) -> LabelLine {
    let mut line = LabelLine::default();
    if text.is_empty() {
        return line;
    }
    let (levels, runs) = ParagraphBidiInfo::new(text, None).visual_runs(0..text.len());
    for run in runs {
        let is_rtl = levels[run.start].is_rtl();
        let mut stretches = stretches_of_one_face(fonts, text, run);
        if is_rtl {
            stretches.reverse();
        }
        for (face, bytes) in stretches {
            let characters = text[bytes.clone()].char_indices().map(|(at, ch)| (ch, bytes.start + at));
            for glyph in face.shape(&characters.collect::<Vec<_>>(), is_rtl) {
                line.glyphs.push(PlacedGlyph { face: face.clone(), glyph, pen: line.width });
                line.width += glyph.advance;
            }
        }
    }
    line
}

fn stretches_of_one_face(fonts: &mut Fonts, text: &str, run: Range<usize>) -> Vec<(Rc<Face>, Range<usize>)> {
    let mut stretches: Vec<(Rc<Face>, Range<usize>)> = Vec::new();
    for (at, cluster) in text[run.clone()].grapheme_indices(true) {
        let face = face_for(fonts, cluster);
        let bytes = run.start + at..run.start + at + cluster.len();
        match stretches.last_mut() {
            Some((last_face, last_bytes)) if Rc::ptr_eq(last_face, &face) => last_bytes.end = bytes.end,
            _ => stretches.push((face, bytes)),
        }
    }
    stretches
}

fn face_for(fonts: &mut Fonts, cluster: &str) -> Rc<Face> {
    let mut face = None;
    // A text font may have a plain drawing of an emoji. Like those, the CJK scripts are wide.
    if cluster.width() > 1 {
        face = fonts.find_map(cluster, Presentation::Emoji, |face| Some(face.clone()));
    }
    face.or_else(|| fonts.find_map(cluster, Presentation::Text(BOLD), |face| Some(face.clone())))
        .unwrap_or_else(|| fonts.primary(BOLD))
}

/// Lays a sprite over `pixels`, which it must lie within. `color` is for a sprite that has none.
fn blend(pixels: &mut [[u8; 4]], stride: usize, sprite: &Sprite, color: Rgb) {
    let scale = |level: u8, share: u8| (u16::from(level) * u16::from(share) / 255) as u8;
    for (index, source) in sprite.data.chunks(sprite.content.depth()).enumerate() {
        let ([red, green, blue], alpha) = match sprite.content {
            Content::Mask | Content::Subpixel => (color, source[0]),
            Content::Color => ([source[0], source[1], source[2]], source[3]),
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
            let line = painter.lay_out_to_fit(&label(text, 300));
            assert!(line.width > 10.0 && line.glyphs.iter().all(|placed| placed.glyph.id != 0), "{text}");
        }
        assert!(painter.paint(&label("😀", 50)).iter().any(|&[red, _, blue, _]| red > 200 && blue < 100));
    }

    #[test]
    fn arabic_is_joined_and_runs_from_the_right() {
        let line = LabelPainter::new().lay_out_to_fit(&label("ببب", 300));
        let glyph_at = |start| line.glyphs.iter().find(|placed| placed.glyph.cluster == start).unwrap();
        assert!(glyph_at(0).pen > glyph_at(4).pen);
        assert_ne!(glyph_at(0).glyph.id, glyph_at(4).glyph.id);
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

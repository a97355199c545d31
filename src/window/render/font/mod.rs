//! Fonts: fontconfig finds them, HarfRust shapes with them, and FreeType draws their glyphs.

mod bitmaps;
mod catalog;
mod face;
mod file;
mod fonts;
mod opentype;
mod pattern;
mod raster;

pub use face::{Face, LineMetrics, ShapedGlyph};
pub use fonts::{Fonts, Presentation};
pub use raster::Scaling;

use crate::config::{FontSection, Subpixel};

/// One of the four styles of a font family. The default is regular.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Variant {
    pub bold: bool,
    pub italic: bool,
}

/// All that a window chooses about its text.
#[derive(Clone, Debug, PartialEq)]
pub struct Font {
    pub settings: FontSection,
    /// The size of the em, in pixels.
    pub pixels: f32,
}

impl Font {
    /// A point is 1/72 inch, and a scale of 1 has 96 pixels to the inch.
    pub fn new(settings: FontSection, scale: f64) -> Self {
        let pixels = (settings.size * scale as f32 * 96.0 / 72.0).clamp(1.0, 1024.0);
        Self { settings, pixels }
    }

    /// Subpixel text needs to know the colour behind it, which a translucent window does not.
    pub fn without_subpixels(mut self) -> Self {
        self.settings.subpixel = Some(Subpixel::None);
        self
    }
}

/// What the window would say about the fonts that it cannot use. This needs no display.
pub fn font_problems(settings: &FontSection) -> Vec<String> {
    let (_, problems) = Fonts::new(&Font::new(settings.clone(), 1.0));
    problems
}

/// Joiners, direction controls, variation selectors and tags, which fonts need not have.
pub fn is_invisible(mark: char) -> bool {
    matches!(
        mark,
        '\u{34f}'
            | '\u{61c}'
            | '\u{180b}'..='\u{180f}'
            | '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202e}'
            | '\u{2060}'..='\u{206f}'
            | '\u{fe00}'..='\u{fe0f}'
            | '\u{feff}'
            | '\u{e0000}'..='\u{e0fff}'
    )
}

/// Icon fonts, such as Nerd Fonts, put their symbols here.
pub fn is_private_use(ch: char) -> bool {
    matches!(ch, '\u{e000}'..='\u{f8ff}' | '\u{f0000}'..)
}

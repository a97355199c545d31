//! Drawing one font's glyphs with FreeType, as every other program on the desktop does.

use std::cell::Cell;
use std::rc::Rc;

use fontconfig::{FC_LCD_LEGACY, FC_LCD_LIGHT, FC_LCD_NONE};
use freetype::face::LoadFlag;
use freetype::{LcdFilter, Library, Matrix, RenderMode, Vector, ffi};

use super::face::LineMetrics;
use super::file::{FontBytes, FontFile, Rendering};
use super::{Variant, bitmaps};
use crate::config::{Hinting, Subpixel};
use crate::window::render::sprite::{Content, Sprite};

/// How far a faked italic leans, as fontconfig's own rule has it.
pub const SHEAR: f32 = 0.2;
/// How much thicker a faked bold makes the stems, in ems.
const THICKENING: f32 = 0.05;
/// FreeType counts lengths in 64ths of a pixel, and factors in 65,536ths.
const PIXEL: f32 = 64.0;
const FIXED_ONE: f32 = 65_536.0;
/// A broken font can claim any size for a glyph. One that is larger than this many ems is not drawn.
const MAX_GLYPH_EMS: f32 = 16.0;

/// How much wider and taller than its font's size a glyph is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scaling {
    pub x: f32,
    pub y: f32,
}

impl Scaling {
    pub const fn uniform(factor: f32) -> Self {
        Self { x: factor, y: factor }
    }

    pub fn times(self, x: f32, y: f32) -> Self {
        Self { x: self.x * x, y: self.y * y }
    }
}

/// One font at one size, as FreeType has opened it.
pub struct Rasteriser {
    library: Rc<Library>,
    face: freetype::Face<FontBytes>,
    rendering: Rendering,
    synthesised: Variant,
    pixels: f32,
    /// For a font of bitmaps, the factor from the size that it has to the size that it is drawn at.
    strike_factor: Option<f32>,
    /// The size that the face is set to. Setting it runs the font's hinting program, so that is done seldom.
    current_size: Cell<(isize, isize)>,
}

impl Rasteriser {
    /// `axes` has a value for each axis of a variable font.
    pub fn new(
        library: &Rc<Library>,
        bytes: FontBytes,
        file: &FontFile,
        axes: &[f32],
        pixels: f32,
    ) -> Result<Self, freetype::Error> {
        let mut face = library.new_memory_face2(bytes, file.index as isize)?;
        if !file.variations.is_empty() && !axes.is_empty() {
            let values: Vec<ffi::FT_Fixed> = axes.iter().map(|value| (value * FIXED_ONE) as _).collect();
            // SAFETY: the face is open, and the count is that of the values, which are only read.
            unsafe { ffi::FT_Set_Var_Design_Coordinates(face.raw_mut(), values.len() as _, values.as_ptr()) };
        }
        let mut strike_factor = None;
        if !face.is_scalable() || face.has_color() && face.has_fixed_sizes() {
            let (strike, factor) = choose_strike(&strike_sizes(&face), pixels, face.has_color())
                .ok_or(freetype::Error::InvalidPixelSize)?;
            face.select_size(strike as i32)?;
            strike_factor = Some(factor);
        } else if file.synthesised.italic {
            let fixed = |factor: f32| (factor * FIXED_ONE) as ffi::FT_Fixed;
            let mut shear = Matrix { xx: fixed(1.0), xy: fixed(SHEAR), yx: 0, yy: fixed(1.0) };
            face.set_transform(&mut shear, &mut Vector::default());
        }
        Ok(Self {
            library: library.clone(),
            face,
            rendering: file.rendering,
            synthesised: file.synthesised,
            pixels,
            strike_factor,
            current_size: Cell::new((0, 0)),
        })
    }

    pub fn has_color(&self) -> bool {
        self.face.has_color()
    }

    /// Whether its glyphs are plain bitmaps, as Terminus's are.
    pub fn is_bitmap(&self) -> bool {
        self.strike_factor.is_some() && !self.has_color()
    }

    pub fn glyph_of(&self, ch: char) -> Option<u32> {
        self.face.get_char_index(ch as usize)
    }

    /// This and [`Self::metrics`] are for the fonts that have no OpenType tables to go by.
    pub fn advance(&self, glyph: u32) -> f32 {
        let is_loaded = self.set_size(Scaling::uniform(1.0)) && self.load(glyph);
        let advance = if is_loaded { self.face.glyph().advance().x } else { 0 };
        advance as f32 / PIXEL * self.strike_factor.unwrap_or(1.0)
    }

    pub fn metrics(&self) -> LineMetrics {
        let advance = self.advance(self.glyph_of('0').unwrap_or(0));
        let length = |units: ffi::FT_Pos| units.abs() as f32 / PIXEL * self.strike_factor.unwrap_or(1.0);
        let size = self.face.size_metrics();
        LineMetrics {
            advance,
            ascent: size.map_or(self.pixels, |size| length(size.ascender)),
            descent: size.map_or(0.0, |size| length(size.descender)),
            ..LineMetrics::default()
        }
    }

    /// The glyph, placed from its origin. Returns `None` if it has no pixels.
    pub fn draw(&self, glyph: u32, scaling: Scaling) -> Option<Sprite> {
        if !self.set_size(scaling) || !self.load(glyph) {
            return None;
        }
        let slot = self.face.glyph();
        let factor = self.strike_factor.unwrap_or(1.0);
        let longest_side = slot.metrics().width.max(slot.metrics().height) as f32 / PIXEL * factor;
        if longest_side > MAX_GLYPH_EMS * self.pixels.max(16.0) {
            return None;
        }
        let thickening = THICKENING * self.pixels * scaling.x;
        let is_outline = slot.outline().is_some();
        if is_outline {
            if self.synthesised.bold {
                self.thicken(thickening);
            }
            // A FreeType that was built without filters fails here, and has a method of its own.
            let _ = self.library.set_lcd_filter(lcd_filter(self.rendering));
            slot.render_glyph(render_mode(self.rendering)).ok()?;
        }
        let mut sprite = bitmaps::sprite_of(slot, self.rendering.subpixel)?;
        if self.strike_factor.is_some() {
            sprite = sprite.scaled(factor * scaling.x, factor * scaling.y);
        }
        bitmaps::unpremultiply(&mut sprite);
        if self.synthesised.bold && !is_outline && sprite.content != Content::Color {
            sprite = sprite.emboldened(thickening.round().max(1.0) as u32);
        }
        if self.synthesised.italic && self.is_bitmap() {
            sprite = sprite.slanted(SHEAR);
        }
        Some(sprite)
    }

    /// Widens the stems of the outline that is loaded. Its heights stay where hinting has put them.
    fn thicken(&self, pixels: f32) {
        // SAFETY: the slot belongs to the open face, and holds an outline that nothing else refers to now.
        unsafe {
            let outline = &raw mut (*self.face.raw().glyph).outline;
            ffi::FT_Outline_EmboldenXY(outline, (pixels * PIXEL) as ffi::FT_Pos, 0);
        }
    }

    fn set_size(&self, scaling: Scaling) -> bool {
        let units = |factor: f32| ((self.pixels * factor * PIXEL).round() as isize).max(PIXEL as isize);
        let size = (units(scaling.x), units(scaling.y));
        if self.strike_factor.is_some() || self.current_size.get() == size {
            return true;
        }
        // At 72 dots to the inch, a point is a pixel.
        let is_set = self.face.set_char_size(size.0, size.1, 72, 72).is_ok();
        self.current_size.set(if is_set { size } else { (0, 0) });
        is_set
    }

    fn load(&self, glyph: u32) -> bool {
        let flags = match self.strike_factor {
            Some(_) => LoadFlag::COLOR,
            None if self.rendering.embedded_bitmaps && !self.synthesised.italic => {
                hinting_flags(self.rendering)
            }
            None => hinting_flags(self.rendering) | LoadFlag::NO_BITMAP,
        };
        // A glyph whose instructions are broken still has its outline.
        self.face.load_glyph(glyph, flags).is_ok()
            || self.face.load_glyph(glyph, flags | LoadFlag::NO_HINTING).is_ok()
    }
}

fn strike_sizes(face: &freetype::Face<FontBytes>) -> Vec<f32> {
    let record = face.raw();
    if record.num_fixed_sizes <= 0 || record.available_sizes.is_null() {
        return Vec::new();
    }
    // SAFETY: FreeType keeps that many sizes at that address for as long as the face is open.
    let sizes =
        unsafe { std::slice::from_raw_parts(record.available_sizes, record.num_fixed_sizes as usize) };
    sizes.iter().map(|size| (size.y_ppem as f32 / PIXEL).max(1.0)).collect()
}

/// Which of a font's sizes to use for an em of `pixels`, and the factor to draw it with. Plain bitmaps stay
/// sharp only at whole multiples. Pictures are shrunk from the next larger size.
fn choose_strike(sizes: &[f32], pixels: f32, has_color: bool) -> Option<(usize, f32)> {
    let factor = |size: f32| if has_color { pixels / size } else { (pixels / size).round().max(1.0) };
    let cost = |size: f32| match has_color {
        true if size < pixels => 1e6 - size,
        true => size,
        // A size that was drawn by hand is worth a tenth of an em more than a doubled one.
        false => (size * factor(size) - pixels).abs() + (factor(size) - 1.0).min(1.0) * pixels / 10.0,
    };
    let best = (0..sizes.len()).min_by(|&left, &right| cost(sizes[left]).total_cmp(&cost(sizes[right])))?;
    Some((best, factor(sizes[best])))
}

fn hinting_flags(rendering: Rendering) -> LoadFlag {
    let target = match (rendering.hinting, render_mode(rendering)) {
        (Hinting::None, _) => return LoadFlag::NO_HINTING,
        (_, RenderMode::Mono) => LoadFlag::TARGET_MONO,
        (Hinting::Slight, _) => LoadFlag::TARGET_LIGHT,
        (Hinting::Full, RenderMode::Lcd) => LoadFlag::TARGET_LCD,
        (Hinting::Full, RenderMode::LcdV) => LoadFlag::TARGET_LCD_V,
        (Hinting::Medium | Hinting::Full, _) => LoadFlag::TARGET_NORMAL,
    };
    if rendering.autohint { target | LoadFlag::FORCE_AUTOHINT } else { target }
}

fn render_mode(rendering: Rendering) -> RenderMode {
    match rendering.subpixel {
        _ if !rendering.antialias => RenderMode::Mono,
        Subpixel::None => RenderMode::Normal,
        Subpixel::Rgb | Subpixel::Bgr => RenderMode::Lcd,
        Subpixel::VerticalRgb | Subpixel::VerticalBgr => RenderMode::LcdV,
    }
}

fn lcd_filter(rendering: Rendering) -> LcdFilter {
    match rendering.lcd_filter {
        FC_LCD_NONE => LcdFilter::LcdFilterNone,
        FC_LCD_LIGHT => LcdFilter::LcdFilterLight,
        FC_LCD_LEGACY => LcdFilter::LcdFilterLegacy,
        _ => LcdFilter::LcdFilterDefault,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bitmaps_keep_a_size_of_their_own_or_a_whole_multiple_and_pictures_shrink() {
        let terminus = [12.0, 14.0, 16.0, 18.0, 20.0, 22.0, 24.0, 28.0, 32.0];
        for (pixels, strike, factor) in [(2.0, 0, 1.0), (14.7, 1, 1.0), (26.5, 7, 1.0), (48.0, 0, 4.0)] {
            let (chosen, times) = choose_strike(&terminus, pixels, false).unwrap();
            assert_eq!(terminus[chosen] * times, terminus[strike] * factor, "{pixels}");
            assert_eq!(times == 1.0, factor == 1.0, "{pixels}");
        }
        assert_eq!(choose_strike(&[20.0, 40.0, 160.0], 30.0, true), Some((1, 0.75)));
        assert_eq!(choose_strike(&[20.0, 40.0], 80.0, true), Some((1, 2.0)));
        assert_eq!(choose_strike(&[], 12.0, false), None);
    }
}

//! The settings that decide how a window looks: its font, padding, opacity and scale.

use std::cell::{RefCell, RefMut};
use std::rc::Rc;

use winit::dpi::PhysicalSize;

use super::render::{CellMetrics, Font, Glyphs, GridMetrics, Insets};
use crate::config::{FontSection, Padding};
use crate::emulator::Size;
use crate::protocol::ClientSettings;

/// X11 has 15 bits for a window's side.
const MAX_WINDOW_SIDE: u32 = i16::MAX as u32;

/// A window's font, padding and opacity at the display's scale, which together convert between a grid and
/// a size in pixels. It shares the glyph cache with the other windows, and that outlives a lost device.
pub struct Appearance {
    glyphs: Rc<RefCell<Glyphs>>,
    font: Font,
    /// What `font` is made from. Its size has any zoom.
    font_settings: FontSection,
    /// The padding at a scale of 1.
    padding: Padding,
    has_even_padding: bool,
    resizes_by_cells: bool,
    /// This is `None` for a window that opened opaque, which cannot become translucent.
    opacity: Option<f32>,
    scale: f64,
}

/// The font that a window starts with.
pub fn font_of(settings: &ClientSettings, scale: f64) -> Font {
    make_font(font_settings(settings), scale, settings.opacity < 1.0)
}

fn font_settings(settings: &ClientSettings) -> FontSection {
    FontSection { size: settings.font_size, ..settings.font.clone() }
}

fn make_font(settings: FontSection, scale: f64, is_translucent: bool) -> Font {
    let font = Font::new(settings, scale);
    if is_translucent { font.without_subpixels() } else { font }
}

impl Appearance {
    pub fn new(settings: &ClientSettings, glyphs: Rc<RefCell<Glyphs>>) -> Self {
        Self {
            glyphs,
            font: font_of(settings, 1.0),
            font_settings: font_settings(settings),
            padding: settings.padding,
            has_even_padding: settings.even_padding,
            resizes_by_cells: settings.resize_increments,
            opacity: (settings.opacity < 1.0).then_some(settings.opacity),
            scale: 1.0,
        }
    }

    /// The glyph cache, drawing in this window's font.
    pub fn glyphs(&self) -> RefMut<'_, Glyphs> {
        let mut glyphs = self.glyphs.borrow_mut();
        // The window that first asked for the family has had the notice about it.
        glyphs.select(&self.font);
        glyphs
    }

    /// Applies a reloaded config. Returns a notice if a new font cannot be used.
    pub fn configure(&mut self, settings: &ClientSettings) -> Option<String> {
        self.padding = settings.padding;
        self.has_even_padding = settings.even_padding;
        self.resizes_by_cells = settings.resize_increments;
        if self.is_translucent() {
            self.opacity = Some(settings.opacity);
        }
        self.font_settings = font_settings(settings);
        self.update_font()
    }

    fn font_at(&self, scale: f64) -> Font {
        make_font(self.font_settings.clone(), scale, self.opacity.is_some_and(|opacity| opacity < 1.0))
    }

    fn update_font(&mut self) -> Option<String> {
        let font = self.font_at(self.scale);
        if self.font == font {
            return None;
        }
        self.font = font;
        self.glyphs.borrow_mut().replace_font(&self.font)
    }

    pub fn is_translucent(&self) -> bool {
        self.opacity.is_some()
    }

    pub fn make_opaque(&mut self) {
        self.opacity = None;
        self.update_font();
    }

    pub fn set_font_size(&mut self, points: f32) {
        self.font_settings.size = points;
        self.update_font();
    }

    pub fn set_scale(&mut self, scale: f64) {
        self.scale = scale;
        self.update_font();
    }

    pub fn scale(&self) -> f64 {
        self.scale
    }

    pub fn insets(&self) -> Insets {
        Insets::new(self.padding, self.has_even_padding, self.scale)
    }

    pub fn resizes_by_cells(&self) -> bool {
        self.resizes_by_cells
    }

    pub fn cell_size(&self) -> PhysicalSize<u32> {
        let cell = self.glyphs().cell();
        PhysicalSize::new(cell.width, cell.height)
    }

    /// The cell that the window would have at another scale.
    pub fn cell_at(&self, scale: f64) -> CellMetrics {
        let mut glyphs = self.glyphs.borrow_mut();
        glyphs.select(&self.font_at(scale));
        glyphs.cell()
    }

    /// The size that a window needs to hold `grid`.
    pub fn window_size_for(&self, grid: Size) -> PhysicalSize<u32> {
        let size = GridMetrics::pixels_for(grid, self.glyphs().cell(), self.insets());
        // Wayland's sizes are whole before scaling, and rounding down there would cost a column.
        let round_up = |pixels: u32| {
            let logical = (f64::from(pixels) / self.scale).ceil();
            ((logical * self.scale).round() as u32).min(MAX_WINDOW_SIDE)
        };
        PhysicalSize::new(round_up(size.width), round_up(size.height))
    }

    /// The grid that fits in a window of `size`.
    pub fn metrics_for(&self, size: PhysicalSize<u32>) -> GridMetrics {
        let alpha = (self.opacity.unwrap_or(1.0) * 255.0).round() as u8;
        GridMetrics { alpha, ..GridMetrics::fit(size, self.glyphs().cell(), self.insets()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::{Config, Subpixel};

    #[test]
    fn subpixel_text_is_used_only_while_the_window_is_opaque() {
        let mut config = Config::default();
        config.font.subpixel = Some(Subpixel::Rgb);
        config.window.opacity = 0.9;
        let settings = ClientSettings::new(&config);
        let (glyphs, _) = Glyphs::new(&font_of(&settings, 1.0));
        let mut appearance = Appearance::new(&settings, Rc::new(RefCell::new(glyphs)));
        assert_eq!(appearance.glyphs().font().settings.subpixel, Some(Subpixel::None));
        appearance.make_opaque();
        assert_eq!(appearance.glyphs().font().settings.subpixel, Some(Subpixel::Rgb));
    }
}

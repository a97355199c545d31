//! The font at its size, and the ground around it.

use winit::dpi::PhysicalSize;

use super::render::{Glyphs, Layout, scaled};
use crate::config::Config;
use crate::emulator::Size;

/// X11 has 15 bits for a window's side.
const MAX_WINDOW_SIDE: u32 = i16::MAX as u32;

pub struct Typesetting {
    pub glyphs: Glyphs,
    family: String,
    points: f32,
    padding: usize,
    /// `None` for a window that opened opaque.
    opacity: Option<f32>,
    scale: f64,
}

impl Typesetting {
    /// Also returns a notice if the font cannot be used.
    pub fn new(config: &Config) -> (Self, Option<String>) {
        let (mut glyphs, notice) = Glyphs::new(&config.font.family, config.font.size, 1.0);
        glyphs.set_ligatures(config.font.ligatures);
        let family = config.font.family.clone();
        (
            Self {
                glyphs,
                family,
                points: config.font.size,
                padding: config.window.padding,
                opacity: Some(config.window.opacity).filter(|&opacity| opacity < 1.0),
                scale: 1.0,
            },
            notice,
        )
    }

    /// Returns a notice if a new font cannot be used.
    pub fn configure(&mut self, config: &Config) -> Option<String> {
        (self.padding, self.opacity) = (config.window.padding, self.opacity.map(|_| config.window.opacity));
        self.glyphs.set_ligatures(config.font.ligatures);
        let old = std::mem::replace(&mut self.family, config.font.family.clone());
        (old != self.family).then(|| self.glyphs.set_family(&self.family)).flatten()
    }

    pub fn is_translucent(&self) -> bool {
        self.opacity.is_some()
    }

    pub fn make_opaque(&mut self) {
        self.opacity = None;
    }

    pub fn set_points(&mut self, points: f32) {
        self.points = points;
        self.glyphs.set_size(self.points, self.scale);
    }

    pub fn set_scale(&mut self, scale: f64) {
        self.scale = scale;
        self.glyphs.set_size(self.points, self.scale);
    }

    pub fn pixels_for(&self, grid: Size) -> PhysicalSize<u32> {
        let (width, height) = Layout::pixels_for(grid, self.glyphs.cell(), scaled(self.padding, self.scale));
        // Wayland's sizes are whole before scaling, and rounding down there would cost a column.
        let whole = |pixels| {
            (((f64::from(pixels) / self.scale).ceil() * self.scale).round() as u32).min(MAX_WINDOW_SIDE)
        };
        PhysicalSize::new(whole(width), whole(height))
    }

    pub fn fit(&self, pixels: (u32, u32)) -> Layout {
        let alpha = (self.opacity.unwrap_or(1.0) * 255.0).round() as u8;
        Layout { alpha, ..Layout::fit(pixels, self.glyphs.cell(), scaled(self.padding, self.scale)) }
    }
}

//! The pixels of one glyph.

use std::ops::Range;

use glyphon::{ContentType, SwashContent, SwashImage};
use winit::dpi::PhysicalPosition;

/// A rasterised glyph or image tile, and its place. It owns its pixels, row by row.
pub struct Sprite {
    /// This and `top` are measured from the top left of the cell.
    pub left: i32,
    pub top: i32,
    pub width: u32,
    pub height: u32,
    pub content: ContentType,
    pub data: Vec<u8>,
}

impl Sprite {
    /// `origin` is the glyph's place on the baseline. Returns `None` if it has no pixels.
    pub fn from_image(image: SwashImage, origin: PhysicalPosition<i32>) -> Option<Self> {
        let content =
            if image.content == SwashContent::Color { ContentType::Color } else { ContentType::Mask };
        let at = image.placement;
        let bytes = at.width as usize * at.height as usize * content.bytes_per_pixel();
        let left = origin.x + at.left;
        let top = origin.y - at.top;
        let sprite = Self { left, top, width: at.width, height: at.height, content, data: image.data };
        (bytes > 0 && bytes == sprite.data.len()).then_some(sprite)
    }

    pub fn bottom(&self) -> i32 {
        self.top + self.height as i32
    }

    /// Stands in for a bold face, by overstriking up to `extra` pixels to the right.
    pub fn embolden(&mut self, extra: u32) {
        if self.content != ContentType::Mask {
            return;
        }
        let width = self.width as usize;
        let extra = extra as usize;
        let mut data = Vec::with_capacity((width + extra) * self.height as usize);
        for row in self.data.chunks(width) {
            for x in 0..width + extra {
                let struck = &row[x.saturating_sub(extra)..width.min(x + 1)];
                data.push(struck.iter().copied().max().unwrap_or(0));
            }
        }
        self.data = data;
        self.width += extra as u32;
    }

    /// Averages each pair of rows.
    pub fn half_height(self) -> Self {
        let top = self.top.div_euclid(2);
        let bottom = (self.bottom() + 1).div_euclid(2);
        let stride = self.width as usize * self.content.bytes_per_pixel();
        let level = |y: i32, x: usize| {
            usize::try_from(y - self.top)
                .ok()
                .and_then(|row| self.data.get(row * stride + x).copied())
                .unwrap_or(0)
        };
        let data = (top..bottom)
            .flat_map(|y| (0..stride).map(move |x| level(2 * y, x).midpoint(level(2 * y + 1, x))))
            .collect();
        Self { top, height: (bottom - top) as u32, data, ..self }
    }

    /// Keeps the pixels within `xs` and `ys`. Returns `None` if nothing is left.
    pub fn crop(self, xs: Range<i32>, ys: Range<i32>) -> Option<Self> {
        let left = self.left.max(xs.start);
        let right = (self.left + self.width as i32).min(xs.end);
        let top = self.top.max(ys.start);
        let bottom = self.bottom().min(ys.end);
        if left >= right || top >= bottom {
            return None;
        }
        let depth = self.content.bytes_per_pixel();
        let kept = (left - self.left) as usize * depth..(right - self.left) as usize * depth;
        let rows = self.data.chunks(self.width as usize * depth).skip((top - self.top) as usize);
        let data = rows.take((bottom - top) as usize).flat_map(|row| &row[kept.clone()]).copied().collect();
        Some(Self { left, top, width: (right - left) as u32, height: (bottom - top) as u32, data, ..self })
    }
}

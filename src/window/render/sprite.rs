//! The pixels of one glyph or word, and the ways to reshape them.

use std::ops::Range;

use crate::emulator::Rgb;

/// What a sprite has for each pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// How much of the pixel is covered.
    Mask,
    /// How much of its red, its green and its blue is covered.
    Subpixel,
    /// Red, green, blue and a straight alpha.
    Color,
}

impl Content {
    /// The bytes of one pixel.
    pub fn depth(self) -> usize {
        match self {
            Self::Mask => 1,
            Self::Subpixel => 3,
            Self::Color => 4,
        }
    }
}

/// A rasterised glyph, word or image tile, and its place. It owns its pixels, row by row, and has at least one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sprite {
    /// This and `top` are measured from the top left of the cell, or in a font from the glyph's origin.
    pub left: i32,
    pub top: i32,
    pub width: u32,
    pub height: u32,
    pub content: Content,
    pub data: Vec<u8>,
}

impl Sprite {
    pub fn blank(xs: Range<i32>, ys: Range<i32>, content: Content) -> Self {
        let width = xs.len().max(1);
        let height = ys.len().max(1);
        let data = vec![0; width * height * content.depth()];
        Self { left: xs.start, top: ys.start, width: width as u32, height: height as u32, content, data }
    }

    /// One sprite with the ink of all. Returns `None` if there are none, or if one of them is a picture.
    pub fn merged<'a>(sprites: impl IntoIterator<Item = &'a Self> + Clone) -> Option<Self> {
        let contents = sprites.clone().into_iter().map(|sprite| sprite.content);
        let content =
            contents.max_by_key(|content| content.depth()).filter(|&most| most != Content::Color)?;
        let (xs, ys) = extent(sprites.clone());
        let mut whole = Self::blank(xs, ys, content);
        for sprite in sprites {
            whole.add(sprite);
        }
        Some(whole)
    }

    pub fn xs(&self) -> Range<i32> {
        self.left..self.left + self.width as i32
    }

    pub fn ys(&self) -> Range<i32> {
        self.top..self.top + self.height as i32
    }

    pub fn moved(self, right: i32, down: i32) -> Self {
        Self { left: self.left + right, top: self.top + down, ..self }
    }

    fn stride(&self) -> usize {
        self.width as usize * self.content.depth()
    }

    /// Where a pixel starts in the data. It must be within the sprite.
    fn offset(&self, x: i32, y: i32) -> usize {
        (y - self.top) as usize * self.stride() + (x - self.left) as usize * self.content.depth()
    }

    /// How much of a pixel is covered, by its best covered channel. Outside the sprite that is nothing.
    pub fn coverage(&self, x: i32, y: i32) -> u8 {
        if !self.xs().contains(&x) || !self.ys().contains(&y) {
            return 0;
        }
        let pixel = &self.data[self.offset(x, y)..][..self.content.depth()];
        if self.content == Content::Color { pixel[3] } else { pixel.iter().copied().max().unwrap_or(0) }
    }

    /// Covers some pixels of one row at least this much, as far as they are within the sprite. It has no colour.
    pub fn cover(&mut self, xs: Range<i32>, y: i32, coverage: u8) {
        let xs = overlap(xs, self.xs());
        if xs.is_empty() || !self.ys().contains(&y) {
            return;
        }
        let bytes = self.offset(xs.start, y)..self.offset(xs.end, y);
        for level in &mut self.data[bytes] {
            *level = coverage.max(*level);
        }
    }

    /// Adds the ink of `other`, as far as that is within this sprite. Neither has colour, and `other` has no
    /// more channels than this.
    pub fn add(&mut self, other: &Self) {
        let xs = overlap(self.xs(), other.xs());
        if xs.is_empty() {
            return;
        }
        let channels = self.content.depth() / other.content.depth();
        for y in overlap(self.ys(), other.ys()) {
            let bytes = self.offset(xs.start, y)..self.offset(xs.end, y);
            let added = &other.data[other.offset(xs.start, y)..];
            for (levels, &added) in self.data[bytes].chunks_exact_mut(channels).zip(added) {
                for level in levels {
                    *level = added.max(*level);
                }
            }
        }
    }

    /// Stands in for a bold face, by overstriking up to `extra` pixels to the right.
    pub fn emboldened(mut self, extra: u32) -> Self {
        let mut bold = Self::blank(self.left..self.xs().end + extra as i32, self.ys(), self.content);
        for _ in 0..=extra {
            bold.add(&self);
            self.left += 1;
        }
        bold
    }

    /// Stands in for an italic face, by moving each row right by `shear` times its height above the origin.
    pub fn slanted(self, shear: f32) -> Self {
        let shift = |y: i32| (-y as f32 * shear).floor() as i32;
        let xs = self.left + shift(self.ys().end - 1)..self.xs().end + shift(self.top);
        let mut slanted = Self::blank(xs, self.ys(), self.content);
        for (y, row) in self.ys().zip(self.data.chunks(self.stride())) {
            let start = slanted.offset(self.left + shift(y), y);
            slanted.data[start..start + row.len()].copy_from_slice(row);
        }
        slanted
    }

    /// Scales the sprite and its distance from the origin.
    pub fn scaled(self, across: f32, down: f32) -> Self {
        let scale = |range: Range<i32>, factor: f32| {
            let start = (range.start as f32 * factor).round() as i32;
            start..start + (range.len() as f32 * factor).round() as i32
        };
        let xs = scale(self.xs(), across);
        let ys = scale(self.ys(), down);
        self.stretched(xs, ys)
    }

    /// Makes the sprite fill a rectangle. Each new pixel is the average of what it covers.
    pub fn stretched(self, xs: Range<i32>, ys: Range<i32>) -> Self {
        let width = xs.len().max(1);
        let height = ys.len().max(1);
        let depth = self.content.depth();
        let rows = resample(&self.data, self.stride(), height);
        let data = rows.chunks(self.stride()).flat_map(|row| resample(row, depth, width)).collect();
        Self { left: xs.start, top: ys.start, width: width as u32, height: height as u32, data, ..self }
    }

    /// Averages each pair of rows.
    pub fn half_height(self) -> Self {
        let ys = self.top.div_euclid(2)..(self.ys().end + 1).div_euclid(2);
        let mut padded = Self::blank(self.xs(), 2 * ys.start..2 * ys.end, self.content);
        let start = padded.offset(self.left, self.top);
        padded.data[start..start + self.data.len()].copy_from_slice(&self.data);
        padded.stretched(self.xs(), ys)
    }

    /// Presses what sticks out of `limits` back into them. The rows of `body`, which lies within the limits,
    /// stay as they are, so a letter keeps its shape and its place and only its marks get flatter.
    pub fn squeezed(self, limits: Range<i32>, body: Range<i32>) -> Self {
        let ys = self.ys();
        if limits.start <= ys.start && ys.end <= limits.end {
            return self;
        }
        let fitted = ys.start.max(limits.start).min(body.start)..ys.end.min(limits.end).max(body.end);
        let mut whole = Self::blank(self.xs(), ys.start.min(body.start)..ys.end.max(body.end), self.content);
        whole.add(&self);
        let (above, rest) = whole.data.split_at(whole.offset(self.left, body.start));
        let (middle, below) = rest.split_at(body.len() * self.stride());
        let above = resample(above, self.stride(), (fitted.start..body.start).len());
        let below = resample(below, self.stride(), (body.end..fitted.end).len());
        let data = [&above, middle, &below].concat();
        Self { top: fitted.start, height: fitted.len() as u32, data, ..self }
    }

    /// Keeps the pixels within `xs` and `ys`. Returns `None` if nothing is left.
    pub fn crop(self, xs: Range<i32>, ys: Range<i32>) -> Option<Self> {
        let xs = overlap(xs, self.xs());
        let ys = overlap(ys, self.ys());
        if xs.is_empty() || ys.is_empty() {
            return None;
        }
        if xs == self.xs() && ys == self.ys() {
            return Some(self);
        }
        let mut data = Vec::with_capacity(xs.len() * ys.len() * self.content.depth());
        for y in ys.clone() {
            data.extend_from_slice(&self.data[self.offset(xs.start, y)..self.offset(xs.end, y)]);
        }
        Some(Self {
            left: xs.start,
            top: ys.start,
            width: xs.len() as u32,
            height: ys.len() as u32,
            data,
            ..self
        })
    }

    /// The colours that give subpixel text when they are blended over `background`. The atlas has one alpha
    /// for a pixel, so what differs between the channels goes into the colour.
    pub fn tinted(&self, text: Rgb, background: Rgb) -> Vec<u8> {
        let mut colors = Vec::with_capacity(self.data.len() / 3 * 4);
        for pixel in self.data.chunks_exact(3) {
            let alpha = pixel.iter().copied().max().unwrap_or(0);
            for ((&coverage, text), background) in pixel.iter().zip(text).zip(background) {
                let mixed = u32::from(text) * u32::from(coverage)
                    + u32::from(background) * u32::from(alpha - coverage);
                colors.push(((mixed + u32::from(alpha / 2)) / u32::from(alpha.max(1))) as u8);
            }
            colors.push(alpha);
        }
        colors
    }
}

/// The columns and the rows that some sprites span.
pub fn extent<'a>(sprites: impl IntoIterator<Item = &'a Sprite>) -> (Range<i32>, Range<i32>) {
    let union = |left: Range<i32>, right: Range<i32>| left.start.min(right.start)..left.end.max(right.end);
    let rectangles = sprites.into_iter().map(|sprite| (sprite.xs(), sprite.ys()));
    rectangles
        .reduce(|(xs, ys), (more_xs, more_ys)| (union(xs, more_xs), union(ys, more_ys)))
        .unwrap_or_default()
}

fn overlap(left: Range<i32>, right: Range<i32>) -> Range<i32> {
    left.start.max(right.start)..left.end.min(right.end)
}

/// Turns a list of items, each `length` bytes long, into `count` of them by averaging.
fn resample(items: &[u8], length: usize, count: usize) -> Vec<u8> {
    let old_count = items.len() / length;
    if old_count == count {
        return items.into();
    }
    // In these units an old item is `count` long, and a new one `old_count`.
    let mut resampled = Vec::with_capacity(count * length);
    let mut sums = vec![0; length];
    for new in 0..count {
        let start = new * old_count;
        let end = start + old_count;
        sums.fill(old_count / 2);
        for old in start / count..end.div_ceil(count) {
            let share = end.min((old + 1) * count) - start.max(old * count);
            for (sum, &level) in sums.iter_mut().zip(&items[old * length..]) {
                *sum += share * usize::from(level);
            }
        }
        resampled.extend(sums.iter().map(|sum| (sum / old_count.max(1)) as u8));
    }
    resampled
}

#[cfg(test)]
mod tests {
    use super::*;

    fn column(top: i32, levels: &[u8]) -> Sprite {
        Sprite {
            left: 0,
            top,
            width: 1,
            height: levels.len() as u32,
            content: Content::Mask,
            data: levels.into(),
        }
    }

    #[test]
    fn whole_multiples_stay_sharp_and_shrinking_averages() {
        assert_eq!(column(-1, &[0, 255]).scaled(1.0, 2.0), column(-2, &[0, 0, 255, 255]));
        assert_eq!(column(0, &[0, 90, 180]).stretched(0..1, 5..7), column(5, &[30, 150]));
        assert_eq!(column(1, &[200, 100]).half_height(), column(0, &[100, 50]));
    }

    #[test]
    fn squeezing_flattens_only_the_end_that_sticks_out() {
        assert_eq!(
            column(-2, &[200, 0, 100, 100, 7, 8, 9]).squeezed(0..9, 2..4),
            column(0, &[100, 100, 7, 8, 9])
        );
        assert_eq!(column(3, &[7, 200, 100]).squeezed(0..5, 2..4), column(2, &[0, 7, 150]));
    }

    #[test]
    fn tinted_pixel_blends_to_each_channels_own_coverage() {
        let sprite = Sprite { content: Content::Subpixel, data: vec![200, 100, 0], ..column(0, &[0]) };
        let (text, background) = ([250, 10, 90], [20, 240, 130]);
        let tinted = sprite.tinted(text, background);
        let blend = |above: u8, below: u8, alpha: u8| {
            (u32::from(above) * u32::from(alpha) + u32::from(below) * u32::from(255 - alpha)) / 255
        };
        for channel in 0..3 {
            let expected = blend(text[channel], background[channel], sprite.data[channel]);
            assert!(blend(tinted[channel], background[channel], tinted[3]).abs_diff(expected) <= 1);
        }
    }
}

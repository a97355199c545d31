//! An image's pixels, and reading them from the formats that programs send.

use std::io::Cursor;
use std::time::Duration;

use image::codecs::gif::GifDecoder;
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageReader, Limits, RgbaImage};

use super::MAX_FRAMES;

/// A photograph from a 24-megapixel camera fits.
pub const MAX_PIXELS: usize = 25 << 20;
pub const MAX_SIDE: usize = 16 << 10;

pub type Bitmap = RgbaImage;

/// Beyond two screens, an image may have this many pixels for each byte that was sent. A plain PNG of a
/// chart stays under it, and a few bytes that claim a huge canvas do not.
pub const PIXELS_PER_BYTE: usize = 2048;

/// `budget` is in bytes.
pub fn fits(width: usize, height: usize, budget: usize) -> bool {
    [width, height].iter().all(|side| (1..=MAX_SIDE).contains(side))
        && width * height <= MAX_PIXELS.min(budget / 4)
}

/// Of an animation, the first frame. The size is checked before anything is decoded.
pub fn from_file(bytes: &[u8], budget: usize) -> Option<Bitmap> {
    let mut reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format().ok()?;
    let mut limits = Limits::default();
    limits.max_alloc = Some(budget.min(4 * MAX_PIXELS) as u64);
    reader.limits(limits);
    let mut decoder = reader.into_decoder().ok()?;
    let (width, height) = decoder.dimensions();
    if !fits(width as usize, height as usize, budget) {
        return None;
    }
    let orientation = decoder.orientation();
    let mut image = DynamicImage::from_decoder(decoder).ok()?;
    if let Ok(orientation) = orientation {
        image.apply_orientation(orientation);
    }
    Some(image.into_rgba8())
}

/// The frames of a GIF and how long each shows, for as long as they fit in `budget` bytes together.
pub fn gif_frames(bytes: &[u8], budget: usize) -> Vec<(Bitmap, Duration)> {
    let Ok(mut decoder) = GifDecoder::new(Cursor::new(bytes)) else { return Vec::new() };
    let mut limits = Limits::default();
    limits.max_alloc = Some(budget as u64);
    if decoder.set_limits(limits).is_err() {
        return Vec::new();
    }
    let (width, height) = decoder.dimensions();
    let most = budget / (4 * width as usize * height as usize).max(1);
    let mut frames = Vec::new();
    for frame in decoder.into_frames().take(most.min(MAX_FRAMES)).map_while(Result::ok) {
        // Browsers slow these down, and GIFs are made for browsers.
        let gap = Some(Duration::from(frame.delay())).filter(|gap| gap.as_millis() > 10);
        frames.push((frame.into_buffer(), gap.unwrap_or(Duration::from_millis(100))));
    }
    frames
}

/// `None` if there are too few bytes.
pub fn from_samples(mut bytes: Vec<u8>, width: u32, height: u32, has_alpha: bool) -> Option<Bitmap> {
    bytes.truncate(width as usize * height as usize * (3 + usize::from(has_alpha)));
    bytes.shrink_to_fit();
    match has_alpha {
        true => Bitmap::from_raw(width, height, bytes),
        false => Some(DynamicImage::from(image::RgbImage::from_raw(width, height, bytes)?).into_rgba8()),
    }
}

//! FreeType's bitmaps as sprites.

use freetype::GlyphSlot;
use freetype::bitmap::PixelMode;

use crate::config::Subpixel;
use crate::window::render::sprite::{Content, Sprite};

/// The bitmap that `slot` holds, placed from the glyph's origin. Returns `None` if it has no pixels.
pub fn sprite_of(slot: &GlyphSlot, subpixel: Subpixel) -> Option<Sprite> {
    let bitmap = slot.bitmap();
    let pitch = usize::try_from(bitmap.pitch()).ok().filter(|&pitch| pitch > 0)?;
    let rows: Vec<&[u8]> = bitmap.buffer().chunks_exact(pitch).collect();
    let across = usize::try_from(bitmap.width()).ok()?;
    let (content, width, mut data) = match bitmap.pixel_mode().ok()? {
        PixelMode::None => return None,
        PixelMode::Mono => (Content::Mask, across, unpack(&rows, across, 1)?),
        PixelMode::Gray2 => (Content::Mask, across, unpack(&rows, across, 2)?),
        PixelMode::Gray4 => (Content::Mask, across, unpack(&rows, across, 4)?),
        PixelMode::Gray => (Content::Mask, across, without_padding(&rows, across)?),
        PixelMode::Lcd => (Content::Subpixel, across / 3, without_padding(&rows, across)?),
        PixelMode::LcdV => (Content::Subpixel, across, interleave(&rows, across)?),
        PixelMode::Bgra => (Content::Color, across, without_padding(&rows, 4 * across)?),
    };
    let is_blue_first = match content {
        Content::Mask => false,
        Content::Subpixel => matches!(subpixel, Subpixel::Bgr | Subpixel::VerticalBgr),
        Content::Color => true,
    };
    if is_blue_first {
        for pixel in data.chunks_exact_mut(content.depth()) {
            pixel.swap(0, 2);
        }
    }
    let height = data.len().checked_div(width * content.depth()).filter(|&height| height > 0)?;
    Some(Sprite {
        left: slot.bitmap_left(),
        top: -slot.bitmap_top(),
        width: width as u32,
        height: height as u32,
        content,
        data,
    })
}

/// FreeType's colours are premultiplied, and the atlas takes them straight.
pub fn unpremultiply(sprite: &mut Sprite) {
    if sprite.content != Content::Color {
        return;
    }
    for pixel in sprite.data.chunks_exact_mut(4) {
        let alpha = u32::from(pixel[3]).max(1);
        for level in &mut pixel[..3] {
            *level = (u32::from(*level) * 255 / alpha).min(255) as u8;
        }
    }
}

fn without_padding(rows: &[&[u8]], length: usize) -> Option<Vec<u8>> {
    let mut data = Vec::with_capacity(rows.len() * length);
    for row in rows {
        data.extend_from_slice(row.get(..length)?);
    }
    Some(data)
}

/// Gives each pixel of `bits` bits a byte. The leftmost pixel has a byte's highest bits.
fn unpack(rows: &[&[u8]], width: usize, bits: usize) -> Option<Vec<u8>> {
    let highest = (1 << bits) - 1;
    let mut data = Vec::with_capacity(rows.len() * width);
    for row in rows {
        for bit in (0..width * bits).step_by(bits) {
            let level = (row.get(bit / 8)? >> (8 - bits - bit % 8)) & highest;
            data.push(level * (u8::MAX / highest));
        }
    }
    Some(data)
}

/// Makes one row of pixels from each three rows of subpixels.
fn interleave(rows: &[&[u8]], width: usize) -> Option<Vec<u8>> {
    let mut data = Vec::with_capacity(rows.len() * width);
    for three in rows.chunks_exact(3) {
        for x in 0..width {
            for row in three {
                data.push(*row.get(x)?);
            }
        }
    }
    Some(data)
}

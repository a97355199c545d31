//! Images for a host terminal: two pixels to a cell.

use crate::emulator::{Color, Rgb, Style};
use crate::frame::Frame;

/// Replaces each cell of an image with a half block in the image's colours.
pub fn replace_images(frame: &mut Frame) {
    let palette = &frame.palette;
    for line in &mut frame.lines {
        let all_tiles = std::mem::take(&mut line.tiles);
        for tiles in all_tiles.chunk_by(|(left, _), (right, _)| left == right) {
            let (col, _) = tiles[0];
            let cell = line.cells[col];
            let has_text = cell.ch > ' ' || line.char_cols(col).len() > 1;
            // A half that nothing covers keeps its colour as it is named, which may be the host's own.
            let mut halves = [cell.style.bg; 2];
            for (_, tile) in tiles {
                if has_text && tile.picture.z < 0 {
                    continue;
                }
                for (half, pixel) in halves.iter_mut().zip(tile.pixels(1, 2)) {
                    if pixel[3] > 0 {
                        *half = Color::rgb(blend(pixel, palette.resolve(*half, palette.background)));
                    }
                }
            }
            if halves == [cell.style.bg; 2] {
                continue;
            }
            match halves {
                [Color::DEFAULT, lower] => line.put(col, '▄', Style { fg: lower, ..Style::DEFAULT }),
                [upper, lower] => line.put(col, '▀', Style { fg: upper, bg: lower, ..Style::DEFAULT }),
            };
        }
    }
}

fn blend(pixel: [u8; 4], under: Rgb) -> Rgb {
    let alpha = u16::from(pixel[3]);
    std::array::from_fn(|channel| {
        ((u16::from(pixel[channel]) * alpha + u16::from(under[channel]) * (255 - alpha)) / 255) as u8
    })
}

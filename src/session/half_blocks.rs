//! Images for a host terminal: two pixels to a cell.

use crate::emulator::{Color, Rgb, Style};
use crate::frame::Frame;

pub fn replace_images(frame: &mut Frame) {
    for line in &mut frame.lines {
        for tiles in std::mem::take(&mut line.tiles).chunk_by(|left, right| left.0 == right.0) {
            let (col, cell) = (tiles[0].0, line.cells[tiles[0].0]);
            let has_text = cell.ch > ' ' || line.char_cols(col).len() > 1;
            // A half that nothing covers keeps its colour as it is named, which may be the host's own.
            let mut halves = [cell.style.bg; 2];
            for (_, tile) in tiles.iter().filter(|(_, tile)| !has_text || tile.picture.z >= 0) {
                for (half, pixel) in
                    halves.iter_mut().zip(tile.pixels(1, 2)).filter(|(_, pixel)| pixel[3] > 0)
                {
                    *half = Color::rgb(blend(pixel, frame.palette.resolve(*half, frame.palette.background)));
                }
            }
            let (ch, fg, bg) = match halves {
                _ if halves == [cell.style.bg; 2] => continue,
                [Color::DEFAULT, lower] => ('▄', lower, Color::DEFAULT),
                [upper, lower] => ('▀', upper, lower),
            };
            line.put(col, ch, Style { fg, bg, ..Style::DEFAULT });
        }
    }
}

fn blend(pixel: [u8; 4], under: Rgb) -> Rgb {
    let alpha = u16::from(pixel[3]);
    std::array::from_fn(|channel| {
        ((u16::from(pixel[channel]) * alpha + u16::from(under[channel]) * (255 - alpha)) / 255) as u8
    })
}

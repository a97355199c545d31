//! Reading ASCII back from a window's pixels, by the shapes that `keycap replay` draws.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex};

use super::{CELL, PADDING, Picture, Sandbox};

type Shape = Vec<u8>;

/// Each character, plain and bold.
static SHAPES: LazyLock<Vec<(char, Shape)>> = LazyLock::new(|| {
    let spaced: String = (' '..='~').flat_map(|ch| [ch, ' ']).collect();
    let picture =
        Sandbox::new().render(&["--size", "191x2"], format!("\x1b[?25l{spaced}\r\n\x1b[1m{spaced}"));
    (0..2)
        .flat_map(|row| (' '..='~').zip(0..).map(move |(ch, index)| (ch, 2 * index, row)))
        .map(|(ch, col, row)| (ch, shape(&picture, col, row)))
        .collect()
});
static SEEN: LazyLock<Mutex<HashMap<Shape, char>>> = LazyLock::new(Mutex::default);

/// How far each pixel is from the cell's background, whatever the colours.
fn shape(picture: &Picture, col: u32, row: u32) -> Shape {
    let pixel = |x, y| picture.get_pixel(PADDING + col * CELL.0 + x, PADDING + row * CELL.1 + y).0;
    let ground = pixel(CELL.0 / 2, 0);
    let ink = |index| {
        pixel(index % CELL.0, index / CELL.0).iter().zip(ground).map(|(a, b)| u32::from(a.abs_diff(b))).sum()
    };
    let inks: Vec<u32> = (0..CELL.0 * CELL.1).map(ink).collect();
    // A neighbour can shade a blank cell's edge.
    let darkest = inks.iter().copied().max().unwrap().max(200);
    inks.into_iter().map(|ink| (ink * 15 / darkest) as u8).collect()
}

/// A line a row, with trailing blanks cut. What is not ASCII reads as the nearest thing that is.
pub fn read(picture: &Picture) -> String {
    let (cols, rows) = (
        picture.width().saturating_sub(2 * PADDING) / CELL.0,
        picture.height().saturating_sub(2 * PADDING) / CELL.1,
    );
    let nearest = |shape: &Shape| {
        let distance = |known: &Shape| {
            known.iter().zip(shape).map(|(a, b)| u32::from(a.abs_diff(*b)).pow(2)).sum::<u32>()
        };
        SHAPES.iter().min_by_key(|(_, known)| distance(known)).unwrap().0
    };
    let character =
        |col, row| *SEEN.lock().unwrap().entry(shape(picture, col, row)).or_insert_with_key(nearest);
    (0..rows)
        .map(|row| format!("{}\n", (0..cols).map(|col| character(col, row)).collect::<String>().trim_end()))
        .collect()
}

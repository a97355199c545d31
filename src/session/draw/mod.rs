//! Putting cells into a frame: a terminal's rows, and Keycap's own text over them.

pub mod cells;
pub mod half_blocks;
pub mod panels;
mod styles;
pub mod terminal;

pub use styles::{NOTICE, UiStyles, mix, reversed};

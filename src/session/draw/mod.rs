//! Putting cells into a frame: a terminal's rows, and Keycap's own text over them.

pub mod cells;
pub mod contrast;
pub mod half_blocks;
pub mod indicator;
pub mod panels;
pub mod reorder;
mod styles;
pub mod terminal;

pub use styles::{NOTICE, UiStyles, mix, on_cursor_color};

//! X's codes for the keys that the measures press.

pub const CTRL: u8 = 37;
pub const SHIFT: u8 = 50;
pub const ENTER: u8 = 36;
pub const A: u8 = 38;
pub const C: u8 = 54;
pub const F: u8 = 41;
pub const N: u8 = 57;

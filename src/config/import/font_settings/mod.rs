//! Reads the ways in which other terminals name fonts and size their cells.

pub mod ghostty;
pub mod kitty;
pub mod patterns;
pub mod spacing;

use super::fonts::Style;
use crate::config::foreign::setting::Setting;

/// Some settings depend on the main font, wherever that is in the file. So those of a lower rank go first.
pub fn rank(setting: &Setting) -> u8 {
    match setting.name.to_lowercase().as_str() {
        "font.normal.family" | "font_family" | "font-family" | "main.font" | "font" | "facename" => 0,
        "font.size" | "font_size" | "font-size" | "facesize" => 0,
        "font_features" if Style::of(setting.text()) == Style::Regular => 1,
        _ => 2,
    }
}

//! The size of a cell. Keycap takes it as a multiple of the font's own, and others also as pixels to add.

use crate::config::Config;
use crate::config::import::draft::Draft;
use crate::config::import::skip::{Carried, Skip};
use crate::config::import::values::{PIXELS_PER_POINT, number};

#[derive(Clone, Copy)]
pub enum Side {
    Width,
    Height,
}

impl Side {
    fn option(self) -> &'static str {
        match self {
            Self::Width => "font.cell-width",
            Self::Height => "font.line-height",
        }
    }

    /// The length of this side in ems, in a typical monospaced font. An import opens no font, since the one
    /// that the config names may not be installed.
    fn typical_ems(self) -> f64 {
        match self {
            Self::Width => 0.6,
            Self::Height => 1.2,
        }
    }
}

pub fn set_percent(side: Side, percent: f64, draft: &mut Draft) -> Carried {
    // The rounding takes away only the error of binary fractions.
    draft.set(side.option(), (percent * 1e4).round() / 1e6)
}

/// An error in the font's size counts only towards the pixels that are added, so the estimate is close.
pub fn add_pixels(side: Side, pixels: f64, draft: &mut Draft) -> Carried {
    if pixels == 0.0 {
        return Ok(());
    }
    let points = draft.fonts.size.unwrap_or_else(|| Config::default().font.size.into());
    let own = points * PIXELS_PER_POINT * side.typical_ems();
    let multiple = (100.0 * (own + pixels) / own).round() / 100.0;
    let option = side.option();
    draft.set(option, multiple)?;
    Err(Skip::Other(format!("carried over as `{option} = {multiple}`, which is approximate")))
}

/// Reads pixels as `2px`, and points as a bare number.
pub fn add_length(side: Side, text: &str, draft: &mut Draft) -> Carried {
    let pixels = match text.strip_suffix("px") {
        Some(pixels) => number(pixels)?,
        None => number(text)? * PIXELS_PER_POINT,
    };
    add_pixels(side, pixels, draft)
}

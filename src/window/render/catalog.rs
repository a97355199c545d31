//! Asking fontconfig for font files. It answers from its cache, so no font is opened to find another.

use std::ffi::CString;
use std::path::PathBuf;

use fontconfig::{FC_FAMILY, FC_SLANT, FC_WEIGHT, Fontconfig, Pattern, UnicodeCoverage};

use super::fonts::Variant;

pub const MONOSPACE: &str = "monospace";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    File(PathBuf, u32),
    /// DejaVu Sans Mono, inside the binary.
    Embedded,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FontFile {
    pub location: Location,
    /// What the font is, which need not be what was asked for.
    pub variant: Variant,
}

/// Without fontconfig every answer is empty.
pub struct Catalog(Option<Fontconfig>);

impl Catalog {
    pub fn new() -> Self {
        Self(Fontconfig::new())
    }

    fn pattern(&self, families: &[&str], variant: Option<Variant>) -> Option<Pattern<'_>> {
        let mut pattern = Pattern::new(self.0.as_ref()?).ok()?;
        for family in families {
            pattern.add_string(FC_FAMILY, &CString::new(*family).ok()?).ok()?;
        }
        if let Some(Variant { bold, italic }) = variant {
            let weight = if bold { fontconfig::FC_WEIGHT_BOLD } else { fontconfig::FC_WEIGHT_REGULAR };
            let slant = if italic { fontconfig::FC_SLANT_ITALIC } else { fontconfig::FC_SLANT_ROMAN };
            pattern.add_integer(FC_WEIGHT, weight).ok()?;
            pattern.add_integer(FC_SLANT, slant).ok()?;
        }
        Some(pattern)
    }

    /// A match always succeeds, with some other font, so it cannot tell this.
    pub fn has_family(&self, family: &str) -> bool {
        let listed =
            self.pattern(&[family], None).and_then(|pattern| fontconfig::list_fonts(&pattern, None).ok());
        listed.is_some_and(|fonts| fonts.iter().next().is_some())
    }

    pub fn best(&self, family: &str, variant: Variant) -> Option<FontFile> {
        font_file(&self.pattern(&[family], Some(variant))?.font_match().ok()?)
    }

    /// Nearest first, leaving out each font that covers nothing new.
    pub fn fallbacks(&self, family: &str, variant: Variant) -> Vec<FontFile> {
        let pattern = self.pattern(&[family, MONOSPACE], Some(variant));
        let sorted = pattern.and_then(|mut pattern| pattern.sort_fonts(UnicodeCoverage::Trim).ok());
        sorted.iter().flat_map(|fonts| fonts.iter()).filter_map(|font| font_file(&font)).collect()
    }
}

fn font_file(font: &Pattern) -> Option<FontFile> {
    // The high bits name an instance of a variable font. The weight picks that instead.
    let location =
        Location::File(font.filename().ok()?.into(), font.face_index().unwrap_or(0) as u32 & 0xffff);
    let bold = font.weight().is_ok_and(|weight| weight >= fontconfig::FC_WEIGHT_DEMIBOLD);
    let italic = font.slant().is_ok_and(|slant| slant != fontconfig::FC_SLANT_ROMAN);
    Some(FontFile { location, variant: Variant { bold, italic } })
}

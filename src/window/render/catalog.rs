//! Asking fontconfig for font files. It answers from its cache, so no font is opened to find another.

use std::ffi::CString;
use std::fmt;
use std::path::PathBuf;

use fontconfig::{FC_FAMILY, FC_SLANT, FC_WEIGHT, Fontconfig, Pattern, UnicodeCoverage};

use super::fonts::Variant;

pub const MONOSPACE: &str = "monospace";

/// Where a font's bytes are.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum FontLocation {
    /// A file can hold several fonts, and `index` picks one.
    File { path: PathBuf, index: u32 },
    /// DejaVu Sans Mono, inside the binary.
    Embedded,
}

impl fmt::Display for FontLocation {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::File { path, index: 0 } => write!(formatter, "{}", path.display()),
            Self::File { path, index } => write!(formatter, "{} (index {index})", path.display()),
            Self::Embedded => formatter.write_str("the embedded DejaVu Sans Mono"),
        }
    }
}

/// A font that can be opened.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FontFile {
    pub location: FontLocation,
    /// What the font is, which need not be what was asked for.
    pub variant: Variant,
}

/// The installed fonts. It owns the handle to fontconfig, without which every answer is empty.
pub struct Catalog {
    fontconfig: Option<Fontconfig>,
}

impl Catalog {
    pub fn new() -> Self {
        let fontconfig = Fontconfig::new();
        if fontconfig.is_none() {
            log::warn!("fontconfig cannot be loaded, so only the embedded font is available");
        }
        Self { fontconfig }
    }

    fn pattern(&self, families: &[&str], variant: Option<Variant>) -> Option<Pattern<'_>> {
        let mut pattern = Pattern::new(self.fontconfig.as_ref()?).ok()?;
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

    /// This lists the family's fonts, since a match always succeeds, if need be with some other family.
    pub fn has_family(&self, family: &str) -> bool {
        let listed =
            self.pattern(&[family], None).and_then(|pattern| fontconfig::list_fonts(&pattern, None).ok());
        listed.is_some_and(|fonts| fonts.iter().next().is_some())
    }

    pub fn best(&self, family: &str, variant: Variant) -> Option<FontFile> {
        font_file(&self.pattern(&[family], Some(variant))?.font_match().ok()?)
    }

    /// The fonts to try after `family`, nearest first. A font that covers nothing new is left out.
    pub fn fallbacks(&self, family: &str, variant: Variant) -> Vec<FontFile> {
        let pattern = self.pattern(&[family, MONOSPACE], Some(variant));
        let sorted = pattern.and_then(|mut pattern| pattern.sort_fonts(UnicodeCoverage::Trim).ok());
        sorted.iter().flat_map(|fonts| fonts.iter()).filter_map(|font| font_file(&font)).collect()
    }
}

fn font_file(font: &Pattern) -> Option<FontFile> {
    // The high bits name an instance of a variable font. The weight picks that instead.
    let index = font.face_index().unwrap_or(0) as u32 & 0xffff;
    let location = FontLocation::File { path: font.filename().ok()?.into(), index };
    let bold = font.weight().is_ok_and(|weight| weight >= fontconfig::FC_WEIGHT_DEMIBOLD);
    let italic = font.slant().is_ok_and(|slant| slant != fontconfig::FC_SLANT_ROMAN);
    Some(FontFile { location, variant: Variant { bold, italic } })
}

//! All that is needed to open a font: where it is, and how fontconfig and the settings want it drawn.

use std::borrow::Borrow;
use std::ffi::OsStr;
use std::fs::File;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::rc::Rc;
use std::{fmt, io};

use fontconfig::{
    FC_ANTIALIAS, FC_AUTOHINT, FC_EMBEDDED_BITMAP, FC_FILE, FC_FONT_FEATURES, FC_FONT_VARIATIONS,
    FC_HINT_MEDIUM, FC_HINT_NONE, FC_HINT_SLIGHT, FC_HINT_STYLE, FC_HINTING, FC_INDEX, FC_LCD_DEFAULT,
    FC_LCD_FILTER, FC_RGBA, FC_RGBA_BGR, FC_RGBA_RGB, FC_RGBA_VBGR, FC_RGBA_VRGB,
};
use memmap2::Mmap;

use super::Variant;
use super::catalog::Match;
use super::pattern::Pattern;
use crate::config::{FontFeature, FontSection, Hinting, Subpixel};

/// Where a font's bytes are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FontLocation {
    File(PathBuf),
    /// These are inside the binary.
    DejaVu,
    DejaVuBold,
    NerdSymbols,
}

impl fmt::Display for FontLocation {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::File(path) => write!(formatter, "{}", path.display()),
            Self::DejaVu | Self::DejaVuBold => formatter.write_str("the embedded DejaVu Sans Mono"),
            Self::NerdSymbols => formatter.write_str("the embedded Symbols Nerd Font"),
        }
    }
}

impl FontLocation {
    pub fn read(&self) -> io::Result<FontBytes> {
        Ok(match self {
            Self::File(path) => {
                let file = File::open(path)?;
                // SAFETY: the map is only read. An installed font is replaced by renaming another file over
                // it, which leaves the mapped one as it is. FreeType maps fonts on the same terms.
                FontBytes::Mapped(Rc::new(unsafe { Mmap::map(&file) }?))
            }
            Self::DejaVu => FontBytes::Embedded(dejavu::sans_mono::regular()),
            Self::DejaVuBold => FontBytes::Embedded(dejavu::sans_mono::bold()),
            Self::NerdSymbols => FontBytes::Embedded(rio_fonts::SYMBOLS_NERD_FONT),
        })
    }
}

/// A font's bytes, which FreeType and the shaper share.
#[derive(Clone)]
pub enum FontBytes {
    Mapped(Rc<Mmap>),
    Embedded(&'static [u8]),
}

impl Borrow<[u8]> for FontBytes {
    fn borrow(&self) -> &[u8] {
        match self {
            Self::Mapped(map) => map,
            Self::Embedded(bytes) => bytes,
        }
    }
}

/// How outlines become pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rendering {
    pub hinting: Hinting,
    /// Whether FreeType's own hinter replaces the font's instructions.
    pub autohint: bool,
    pub antialias: bool,
    pub subpixel: Subpixel,
    /// One of fontconfig's `FC_LCD_` numbers.
    pub lcd_filter: i32,
    /// Whether an outline font's bitmaps are used at the sizes that it has them for.
    pub embedded_bitmaps: bool,
}

impl Rendering {
    /// The settings win over what fontconfig says of `font`, and the defaults stand in for both.
    fn new(font: Option<&Pattern>, settings: &FontSection) -> Self {
        let flag = |name| font.and_then(|font| font.flag(name));
        let integer = |name| font.and_then(|font| font.integer(name));
        let hinting = match integer(FC_HINT_STYLE) {
            _ if flag(FC_HINTING) == Some(false) => Hinting::None,
            Some(FC_HINT_NONE) => Hinting::None,
            Some(FC_HINT_SLIGHT) | None => Hinting::Slight,
            Some(FC_HINT_MEDIUM) => Hinting::Medium,
            Some(_) => Hinting::Full,
        };
        let subpixel = match integer(FC_RGBA) {
            Some(FC_RGBA_RGB) => Subpixel::Rgb,
            Some(FC_RGBA_BGR) => Subpixel::Bgr,
            Some(FC_RGBA_VRGB) => Subpixel::VerticalRgb,
            Some(FC_RGBA_VBGR) => Subpixel::VerticalBgr,
            _ => Subpixel::None,
        };
        Self {
            hinting: settings.hinting.unwrap_or(hinting),
            autohint: flag(FC_AUTOHINT).unwrap_or(false),
            antialias: settings.antialias.or(flag(FC_ANTIALIAS)).unwrap_or(true),
            subpixel: settings.subpixel.unwrap_or(subpixel),
            lcd_filter: integer(FC_LCD_FILTER).unwrap_or(FC_LCD_DEFAULT),
            embedded_bitmaps: flag(FC_EMBEDDED_BITMAP).unwrap_or(true),
        }
    }
}

/// A font that can be opened.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FontFile {
    pub location: FontLocation,
    /// The low half picks a font in the file. The high half, unless it is 0, picks a named instance.
    pub index: u32,
    /// The axes of a variable font that differ from its instance's, as in `wght=450,wdth=90`.
    pub variations: String,
    pub features: Vec<FontFeature>,
    pub rendering: Rendering,
    /// The parts of its style that have to be faked.
    pub synthesised: Variant,
    /// Whether it is the font that the cell was sized for, or one of that font's styles.
    pub is_primary: bool,
}

impl FontFile {
    pub fn installed(font: &Match, settings: &FontSection) -> Option<Self> {
        let pattern = &font.pattern;
        let path = OsStr::from_bytes(pattern.byte_strings(FC_FILE).next()?);
        let features = pattern.strings(FC_FONT_FEATURES).flat_map(|features| features.split(','));
        Some(Self {
            location: FontLocation::File(path.into()),
            index: pattern.integer(FC_INDEX).unwrap_or(0) as u32,
            variations: pattern.strings(FC_FONT_VARIATIONS).collect::<Vec<_>>().join(","),
            features: features.filter_map(read_feature).collect(),
            rendering: Rendering::new(Some(pattern), settings),
            synthesised: font.synthesised,
            is_primary: false,
        })
    }

    /// `like` is an installed font whose hinting and smoothing it shares.
    pub fn embedded(
        location: FontLocation,
        synthesised: Variant,
        like: Option<&Match>,
        settings: &FontSection,
    ) -> Self {
        let rendering = Rendering::new(like.map(|font| &font.pattern), settings);
        Self {
            location,
            index: 0,
            variations: String::new(),
            features: Vec::new(),
            rendering,
            synthesised,
            is_primary: false,
        }
    }
}

/// fontconfig's files have features as HarfBuzz reads them, such as `ss01 on`.
fn read_feature(text: &str) -> Option<FontFeature> {
    let feature: harfrust::Feature = text.parse().ok()?;
    Some(FontFeature { tag: feature.tag.to_be_bytes(), value: feature.value })
}

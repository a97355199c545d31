//! fontconfig's patterns, such as `Hack-11:weight=medium:antialias=true`, in which foot and X name fonts.

use crate::config::import::fonts::{Fonts, Style};
use crate::config::import::skip::{Carried, Skip};
use crate::config::import::values::{PIXELS_PER_POINT, number, truth};

/// Each weight's word, its number, and its name in a style.
const WEIGHTS: [(&str, &str, &str); 16] = [
    ("thin", "0", "Thin"),
    ("extralight", "40", "ExtraLight"),
    ("ultralight", "40", "ExtraLight"),
    ("light", "50", "Light"),
    ("semilight", "55", "SemiLight"),
    ("book", "75", ""),
    ("regular", "80", ""),
    ("normal", "80", ""),
    ("medium", "100", "Medium"),
    ("semibold", "180", "SemiBold"),
    ("demibold", "180", "SemiBold"),
    ("bold", "200", "Bold"),
    ("extrabold", "205", "ExtraBold"),
    ("ultrabold", "205", "ExtraBold"),
    ("black", "210", "Black"),
    ("heavy", "210", "Heavy"),
];
const SLANTS: [(&str, &str, &str); 3] =
    [("roman", "0", ""), ("italic", "100", "Italic"), ("oblique", "110", "Oblique")];
const HINT_STYLES: [(&str, &str, &str); 4] = [
    ("hintnone", "0", "none"),
    ("hintslight", "1", "slight"),
    ("hintmedium", "2", "medium"),
    ("hintfull", "3", "full"),
];
const SUBPIXELS: [(&str, &str, &str); 5] = [
    ("rgb", "1", "rgb"),
    ("bgr", "2", "bgr"),
    ("vrgb", "3", "vrgb"),
    ("vbgr", "4", "vbgr"),
    ("none", "5", "none"),
];

/// Keycap's word for one of fontconfig's constants, or for its number.
fn constant(text: &str, table: &[(&str, &str, &'static str)]) -> Result<&'static str, Skip> {
    let entry = table.iter().find(|(word, number, _)| word.eq_ignore_ascii_case(text) || *number == text);
    entry.map(|(_, _, ours)| *ours).ok_or(Skip::Value)
}

/// One font, as far as Keycap has options for it.
#[derive(Default)]
struct Pattern<'a> {
    family: String,
    style: &'a str,
    weight: &'static str,
    slant: &'static str,
    size: Option<f64>,
    features: Vec<&'a str>,
    /// The names and values of the properties that are for [`set_rendering`].
    rendering: Vec<(String, &'a str)>,
    unknown: Vec<&'a str>,
}

impl<'a> Pattern<'a> {
    fn parse(text: &'a str) -> Self {
        let mut pattern = Self::default();
        let mut parts = text.split(':').map(str::trim);
        let mut family = parts.next().unwrap_or_default();
        if let Some((name, size)) = family.rsplit_once('-')
            && !name.ends_with('\\')
            && let Ok(size) = number(size)
        {
            pattern.size = Some(size);
            family = name;
        }
        pattern.family = family.replace('\\', "");
        for part in parts.filter(|part| !part.is_empty()) {
            if pattern.take(part).is_err() {
                pattern.unknown.push(part);
            }
        }
        pattern
    }

    fn take(&mut self, property: &'a str) -> Carried {
        let (name, value) = property.split_once('=').unwrap_or_else(|| (implied_name(property), property));
        let name = name.trim().to_lowercase();
        let value = value.trim();
        match name.as_str() {
            "size" => self.size = Some(number(value)?),
            "pixelsize" => self.size = Some(number(value)? / PIXELS_PER_POINT),
            "style" => self.style = value,
            "weight" => self.weight = constant(value, &WEIGHTS)?,
            "slant" => self.slant = constant(value, &SLANTS)?,
            "fontfeatures" => self.features.push(value),
            // Keycap leaves the choice of a hinter to fontconfig.
            "autohint" => {}
            _ => {
                set_rendering(&name, value, &mut Fonts::default())?;
                self.rendering.push((name, value));
            }
        }
        Ok(())
    }

    /// The name of the face in its family.
    fn face(&self) -> String {
        let words = format!("{} {}", self.weight, self.slant);
        let names = [self.style, words.trim()];
        names.into_iter().find(|name| !name.is_empty()).unwrap_or("Regular").into()
    }

    fn fallback_name(&self) -> String {
        let face = self.face();
        if Style::Regular.is_named(&face) { self.family.clone() } else { format!("{} {face}", self.family) }
    }

    fn check_known(&self) -> Carried {
        if self.unknown.is_empty() {
            return Ok(());
        }
        Err(Skip::Other(format!("Keycap has nothing for `{}`", self.unknown.join("`, `"))))
    }

    /// A further font is met if it asks for nothing but what the main one has.
    fn check_like_main(&self, fonts: &Fonts) -> Carried {
        if self.size.is_some() && self.size != fonts.size {
            return Err(Skip::because("Keycap draws every font at the size of the main one"));
        }
        let mut own = Fonts::default();
        for (name, value) in &self.rendering {
            set_rendering(name, value, &mut own)?;
        }
        // Hinting and antialiasing are on unless something switches them off.
        let is_alike = own.is_hinted.is_none_or(|is_on| is_on == fonts.is_hinted.unwrap_or(true))
            && own.antialias.is_none_or(|is_on| is_on == fonts.antialias.unwrap_or(true))
            && (own.hint_style.is_none() || own.hint_style == fonts.hint_style)
            && (own.subpixel.is_none() || own.subpixel == fonts.subpixel);
        if !is_alike {
            return Err(Skip::because("Keycap hints and smooths every font as it does the main one"));
        }
        fonts.check_features(self.features.iter().copied())?;
        self.check_known()
    }
}

/// A constant may stand without the name of its property, as in `Hack:bold`.
fn implied_name(word: &str) -> &'static str {
    let tables: [(_, &[_]); 4] =
        [("weight", &WEIGHTS), ("slant", &SLANTS), ("hintstyle", &HINT_STYLES), ("rgba", &SUBPIXELS)];
    let has_word = |table: &[(&str, _, _)]| table.iter().any(|entry| entry.0.eq_ignore_ascii_case(word));
    tables.into_iter().find(|(_, table)| has_word(table)).map_or("", |(name, _)| name)
}

/// Takes a property for how glyphs are drawn, unless it has a value already. So a pattern wins over a resource.
pub fn set_rendering(name: &str, value: &str, fonts: &mut Fonts) -> Carried {
    match name {
        "antialias" => fonts.antialias = fonts.antialias.or(Some(truth(value)?)),
        "hinting" => fonts.is_hinted = fonts.is_hinted.or(Some(truth(value)?)),
        "hintstyle" => fonts.hint_style = fonts.hint_style.or(Some(constant(value, &HINT_STYLES)?)),
        "rgba" => fonts.subpixel = fonts.subpixel.or(Some(constant(value, &SUBPIXELS)?)),
        _ => return Err(Skip::Setting),
    }
    Ok(())
}

/// The first of `patterns` is the style's font, and the others are fallbacks. A part that Keycap lacks does not
/// hold up the rest.
pub fn set_font<'a>(style: Style, patterns: impl IntoIterator<Item = &'a str>, fonts: &mut Fonts) -> Carried {
    let mut patterns = patterns.into_iter();
    let first = Pattern::parse(patterns.next().unwrap_or_default());
    let mut outcome =
        if style == Style::Regular { set_main(&first, fonts) } else { first.check_like_main(fonts) };
    if !first.family.is_empty() {
        fonts.set_family(style, &first.family)?;
    }
    fonts.set_style(style, &first.face())?;
    for text in patterns.filter(|text| !text.trim().is_empty()) {
        let pattern = Pattern::parse(text);
        // Keycap has one list for all styles, and finds each family's bold and italic by itself.
        let name = if style == Style::Regular { pattern.fallback_name() } else { pattern.family.clone() };
        outcome = outcome.and(fonts.add_fallback(&name)).and(pattern.check_like_main(fonts));
    }
    outcome
}

/// X resources can name one main font for xterm and another for rxvt. The later keeps only the size.
fn set_main(pattern: &Pattern, fonts: &mut Fonts) -> Carried {
    let earlier = std::mem::take(fonts);
    fonts.size = earlier.size;
    for (name, value) in &pattern.rendering {
        set_rendering(name, value, fonts)?;
    }
    let sized = pattern.size.map_or(Ok(()), |size| fonts.set_size(size));
    let featured = fonts.add_features(pattern.features.iter().copied());
    sized.and(featured).and(pattern.check_known())
}

pub fn add_fallbacks<'a>(patterns: impl IntoIterator<Item = &'a str>, fonts: &mut Fonts) -> Carried {
    let mut outcome = Ok(());
    for pattern in patterns.into_iter().map(Pattern::parse) {
        outcome =
            outcome.and(fonts.add_fallback(&pattern.fallback_name())).and(pattern.check_like_main(fonts));
    }
    outcome
}

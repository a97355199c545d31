//! The fonts of an import. Other terminals spread over several settings what is one option in Keycap, so the
//! parts are gathered here and written at the end.

use std::collections::{BTreeMap, HashSet};

use super::skip::{Carried, Skip};
use super::syntax::{check, toml_list};
use crate::config::font::FontFeature;
use crate::config::quoting;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Regular,
    Bold,
    Italic,
    BoldItalic,
}

impl Style {
    /// The style that a setting is for, by the words in its name.
    pub fn of(setting: &str) -> Self {
        let name = setting.to_lowercase();
        match (name.contains("bold"), name.contains("italic")) {
            (false, false) => Self::Regular,
            (true, false) => Self::Bold,
            (false, true) => Self::Italic,
            (true, true) => Self::BoldItalic,
        }
    }

    /// Whether a face of this name is the one that Keycap would choose by itself.
    pub fn is_named(self, name: &str) -> bool {
        let usual: &[&str] = match self {
            Self::Regular => &["regular", "normal", "book", "roman"],
            Self::Bold => &["bold"],
            Self::Italic => &["italic", "oblique"],
            Self::BoldItalic => &["bolditalic", "boldoblique"],
        };
        usual.contains(&squeezed(name).as_str())
    }
}

/// A name in lower case, without its spaces and punctuation.
pub fn squeezed(name: &str) -> String {
    name.to_lowercase().replace(|ch: char| !ch.is_alphanumeric(), "")
}

#[derive(Default, PartialEq)]
struct Face {
    family: Option<String>,
    style: Option<String>,
    is_off: bool,
}

/// What the other terminal's config has said of its fonts so far.
#[derive(Default, PartialEq)]
pub struct Fonts {
    /// There is one for each [`Style`].
    faces: [Face; 4],
    fallback: Vec<String>,
    /// The value of each feature's tag.
    features: BTreeMap<[u8; 4], u32>,
    pub size: Option<f64>,
    pub is_hinted: Option<bool>,
    pub hint_style: Option<&'static str>,
    pub antialias: Option<bool>,
    pub subpixel: Option<&'static str>,
}

fn checked_name(name: &str) -> Result<String, Skip> {
    if name.trim().is_empty() {
        return Err(Skip::Value);
    }
    check(&format!("font.family = {}", quoting::string(name)))?;
    Ok(name.trim().into())
}

/// Reads a feature as HarfBuzz or CSS writes it: `-calt`, `cv01=2`, `"ss01" on` or `cv01 2`.
fn feature(text: &str) -> Result<FontFeature, Skip> {
    let plain = text.replace(['"', '\''], "").replace('=', " ");
    let spelled = match plain.split_whitespace().collect::<Vec<_>>()[..] {
        [tag] => tag.to_owned(),
        [tag, "on"] => format!("{tag}=1"),
        [tag, "off"] => format!("{tag}=0"),
        [tag, value] => format!("{tag}={value}"),
        _ => String::new(),
    };
    FontFeature::parse(&spelled).ok_or_else(|| Skip::Other(format!("Keycap has no feature like `{text}`")))
}

impl Fonts {
    pub fn family(&self, style: Style) -> Option<&str> {
        self.faces[style as usize].family.as_deref()
    }

    pub fn set_family(&mut self, style: Style, family: &str) -> Carried {
        self.faces[style as usize].family = Some(checked_name(family)?);
        Ok(())
    }

    /// `name` is that of a face in the family, such as "Medium Italic".
    pub fn set_style(&mut self, style: Style, name: &str) -> Carried {
        let name = checked_name(name)?;
        self.faces[style as usize].style = (!style.is_named(&name)).then_some(name);
        Ok(())
    }

    /// Has a style drawn in the main font.
    pub fn switch_off(&mut self, style: Style) -> Carried {
        if style == Style::Regular {
            return Err(Skip::Value);
        }
        self.faces[style as usize].is_off = true;
        Ok(())
    }

    pub fn set_size(&mut self, points: f64) -> Carried {
        check(&format!("font.size = {points}"))?;
        self.size = Some(points);
        Ok(())
    }

    pub fn add_fallback(&mut self, name: &str) -> Carried {
        self.fallback.push(checked_name(name)?);
        Ok(())
    }

    /// Takes a font that the other terminal uses for a range of characters, whatever the main font has.
    pub fn add_fallback_for_range(&mut self, name: &str) -> Carried {
        self.add_fallback(name)?;
        Err(Skip::because("carried over as a fallback, which draws only what the main font lacks"))
    }

    /// A feature that cannot be read does not hold up the others.
    pub fn add_features<'a>(&mut self, written: impl IntoIterator<Item = &'a str>) -> Carried {
        let mut outcome = Ok(());
        for text in written {
            match feature(text) {
                Ok(FontFeature { tag, value }) => {
                    self.features.insert(tag, value);
                }
                Err(skip) => outcome = Err(skip),
            }
        }
        outcome
    }

    /// The features of a further font are met if the main one has them too.
    pub fn check_features<'a>(&self, written: impl IntoIterator<Item = &'a str>) -> Carried {
        for text in written {
            let FontFeature { tag, value } = feature(text)?;
            if self.features.get(&tag) != Some(&value) {
                return Err(Skip::because("Keycap sets the features of the main font for every font"));
            }
        }
        Ok(())
    }

    fn main_family(&self) -> &str {
        self.family(Style::Regular).unwrap_or("monospace")
    }

    /// The name of a style's font, unless Keycap would choose the same by itself.
    fn name(&self, style: Style) -> Option<String> {
        let face = &self.faces[style as usize];
        if face.is_off {
            let main_style = self.faces[Style::Regular as usize].style.as_deref().unwrap_or("Regular");
            return Some(format!("{} {main_style}", self.main_family()));
        }
        let family = face.family.as_deref().unwrap_or(self.main_family());
        if let Some(name) = &face.style {
            return Some(format!("{family} {name}"));
        }
        let has_own_family = |style| self.family(style).is_some_and(|own| own != self.main_family());
        let is_needed = match style {
            Style::Regular => face.family.is_some(),
            Style::Bold | Style::Italic => has_own_family(style),
            // Keycap would take the family of the italic or the bold, where the others take the main one.
            Style::BoldItalic => [Style::Bold, Style::Italic, style].into_iter().any(has_own_family),
        };
        is_needed.then(|| family.into())
    }

    /// The options, with their values as TOML.
    pub fn options(&self) -> Vec<(&'static str, String)> {
        let name = |style| self.name(style).as_deref().map(quoting::string);
        let list = |words: Vec<String>| (!words.is_empty()).then(|| toml_list(&words));
        let mut seen = HashSet::from([self.main_family()]);
        let fallback = self.fallback.iter().filter(|name| seen.insert(name)).cloned().collect();
        let features = self.features.iter().map(|(tag, &value)| spell_feature(tag, value)).collect();
        let hinting = if self.is_hinted == Some(false) { Some("none") } else { self.hint_style };
        let options = [
            ("font.family", name(Style::Regular)),
            ("font.size", self.size.map(|size| size.to_string())),
            ("font.bold", name(Style::Bold)),
            ("font.italic", name(Style::Italic)),
            ("font.bold-italic", name(Style::BoldItalic)),
            ("font.fallback", list(fallback)),
            ("font.features", list(features)),
            ("font.hinting", hinting.map(quoting::string)),
            ("font.antialias", self.antialias.map(|is_on| is_on.to_string())),
            ("font.subpixel", self.subpixel.map(quoting::string)),
        ];
        options.into_iter().filter_map(|(option, value)| Some((option, value?))).collect()
    }
}

fn spell_feature(tag: &[u8; 4], value: u32) -> String {
    let tag = String::from_utf8_lossy(tag);
    match value {
        0 => format!("-{tag}"),
        1 => tag.into(),
        _ => format!("{tag}={value}"),
    }
}

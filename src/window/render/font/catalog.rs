//! Asking fontconfig for fonts. It answers from its cache, so no font is opened to find another.

use std::ffi::CStr;

use fontconfig::{
    FC_DPI, FC_EMBOLDEN, FC_FAMILY, FC_FULLNAME, FC_SIZE, FC_SLANT, FC_SLANT_ITALIC, FC_SLANT_ROMAN,
    FC_STYLE, FC_WEIGHT, FC_WEIGHT_BOLD, FC_WEIGHT_DEMIBOLD, FC_WEIGHT_REGULAR, FC_WIDTH, FC_WIDTH_NORMAL,
};

use super::Variant;
use super::pattern::Pattern;

pub const MONOSPACE: &str = "monospace";
pub const SANS_SERIF: &str = "sans-serif";
/// Whichever font these get is the right one.
const GENERIC_FAMILIES: [&str; 5] = [MONOSPACE, "mono", SANS_SERIF, "sans", "serif"];
/// No font has this family. In a request, it parts a name's aliases from the defaults that follow any name.
const END_OF_ALIASES: &str = "Keycap end of aliases";

/// A font that fontconfig has chosen, and what it lacks of the style that it was chosen for.
#[derive(Clone)]
pub struct Match {
    pub pattern: Pattern,
    pub synthesised: Variant,
    /// The family or the alias that it was asked for by. The config's rules may test for that name.
    name: Option<String>,
}

impl Match {
    /// fontconfig claims a weight and a slant that a family lacks, along with the order to fake them.
    fn new(pattern: Pattern, wanted: Variant) -> Self {
        let is_emboldened = pattern.flag(FC_EMBOLDEN) == Some(true);
        let synthesised = Variant {
            bold: is_emboldened || wanted.bold && weight_of(&pattern) < FC_WEIGHT_DEMIBOLD,
            italic: pattern.is_sheared() || wanted.italic && slant_of(&pattern) == FC_SLANT_ROMAN,
        };
        Self { pattern, synthesised, name: None }
    }
}

/// Every installed font, in the order in which they suit one request.
#[derive(Default)]
pub struct Ranking {
    request: Option<Pattern>,
    variant: Variant,
    /// None is left out for covering nothing new, since the fonts before it may turn out to draw nothing.
    fonts: Vec<Pattern>,
}

impl Ranking {
    /// The first font from the place `start` on that `suits`, with its place.
    pub fn find(&self, start: usize, suits: impl Fn(&Pattern) -> bool) -> Option<usize> {
        (start..self.fonts.len()).find(|&place| suits(&self.fonts[place]))
    }

    pub fn get(&self, place: usize) -> Option<Match> {
        let pattern = self.request.as_ref()?.prepare(self.fonts.get(place)?)?;
        Some(Match::new(pattern, self.variant))
    }
}

/// The installed fonts at one size, which picks among bitmap fonts and which the config's rules may test.
#[derive(Clone, Copy)]
pub struct Catalog {
    pub points: f32,
    pub pixels: f32,
}

impl Catalog {
    /// The font that a user means by `name`. A family or an alias gives its `variant`, and a name with a style
    /// in it gives that style.
    pub fn named(self, name: &str, variant: Variant) -> Option<Match> {
        if !is_generic(name)
            && !is_main_family(name)
            && let Some(font) = listed_style(name)
        {
            return self.exactly(&font);
        }
        self.of_family(name, variant).or_else(|| {
            let (family, variant) = without_usual_style(name)?;
            self.of_family(family, variant)
        })
    }

    fn of_family(self, family: &str, variant: Variant) -> Option<Match> {
        let font = styled(self.request([family])?, variant)?.best()?;
        let is_meant = is_generic(family) || has_family_or_alias(&font, family);
        is_meant.then(|| Match { name: Some(family.into()), ..Match::new(font, variant) })
    }

    /// The font of the same family and width as `font`, made bolder or slanted as `change` says.
    pub fn related(self, font: &Match, change: Variant) -> Option<Match> {
        let base = &font.pattern;
        let old_weight = weight_of(base);
        let weight = if change.bold { FC_WEIGHT_BOLD.max(old_weight + 10) } else { old_weight };
        let slant = if change.italic { FC_SLANT_ITALIC } else { slant_of(base) };
        let request = self
            .request(base.strings(FC_FAMILY).chain(font.name.as_deref()))?
            .with_integer(FC_WEIGHT, weight)?
            .with_integer(FC_SLANT, slant)?
            .with_integer(FC_WIDTH, width_of(base))?;
        let mut related = Match::new(request.best()?, change);
        related.synthesised.bold |= change.bold && weight_of(&related.pattern) <= old_weight;
        Some(related)
    }

    pub fn ranking(self, families: &[&str], variant: Variant) -> Ranking {
        let mut request = self.request(families.iter().copied()).and_then(|request| styled(request, variant));
        let fonts = request.as_mut().map(Pattern::sort).unwrap_or_default();
        Ranking { request, variant, fonts }
    }

    /// A listed font is asked for again, since only a match applies the config's rules to it.
    fn exactly(self, font: &Pattern) -> Option<Match> {
        let request = self
            .request(font.strings(FC_FAMILY))?
            .with_string(FC_STYLE, font.strings(FC_STYLE).next()?)?
            .with_integer(FC_WEIGHT, weight_of(font))?
            .with_integer(FC_SLANT, slant_of(font))?
            .with_integer(FC_WIDTH, width_of(font))?;
        Some(Match::new(request.best()?, Variant::default()))
    }

    fn request<'a>(self, families: impl IntoIterator<Item = &'a str>) -> Option<Pattern> {
        // fontconfig works the pixels out from these two. Given pixels, it would replace the points.
        let dpi = 72.0 * f64::from(self.pixels) / f64::from(self.points);
        let mut request =
            Pattern::new()?.with_number(FC_SIZE, self.points.into())?.with_number(FC_DPI, dpi)?;
        for family in families {
            request = request.with_string(FC_FAMILY, family)?;
        }
        Some(request)
    }
}

fn styled(request: Pattern, variant: Variant) -> Option<Pattern> {
    let weight = if variant.bold { FC_WEIGHT_BOLD } else { FC_WEIGHT_REGULAR };
    let slant = if variant.italic { FC_SLANT_ITALIC } else { FC_SLANT_ROMAN };
    request.with_integer(FC_WEIGHT, weight)?.with_integer(FC_SLANT, slant)
}

fn weight_of(font: &Pattern) -> i32 {
    font.integer(FC_WEIGHT).unwrap_or(FC_WEIGHT_REGULAR)
}

fn slant_of(font: &Pattern) -> i32 {
    font.integer(FC_SLANT).unwrap_or(FC_SLANT_ROMAN)
}

fn width_of(font: &Pattern) -> i32 {
    font.integer(FC_WIDTH).unwrap_or(FC_WIDTH_NORMAL)
}

/// Compares as fontconfig does, without regard to case or blanks.
fn is_same_name(left: &str, right: &str) -> bool {
    let letters = |name: &str| name.to_lowercase().replace(' ', "");
    letters(left) == letters(right)
}

fn is_generic(name: &str) -> bool {
    GENERIC_FAMILIES.iter().any(|generic| is_same_name(generic, name))
}

/// Users call the four styles by these names, also where the family has them as Book or Oblique.
fn without_usual_style(name: &str) -> Option<(&str, Variant)> {
    let styles = [
        (" Bold Italic", true, true),
        (" Bold", true, false),
        (" Italic", false, true),
        (" Regular", false, false),
    ];
    styles.into_iter().find_map(|(style, bold, italic)| {
        let (family, end) = name.split_at_checked(name.len().checked_sub(style.len())?)?;
        end.eq_ignore_ascii_case(style).then_some((family, Variant { bold, italic }))
    })
}

fn listed(properties: &[(&CStr, &str)]) -> Vec<Pattern> {
    let mut request = Pattern::new();
    for (name, value) in properties {
        request = request.and_then(|request| request.with_string(name, value));
    }
    request.as_ref().map(Pattern::list).unwrap_or_default()
}

/// A font's first family is the whole one. It may also list one for its weight alone, for older programs.
fn is_main_family(name: &str) -> bool {
    let is_main =
        |font: &Pattern| font.strings(FC_FAMILY).next().is_some_and(|main| is_same_name(main, name));
    listed(&[(FC_FAMILY, name)]).iter().any(is_main)
}

/// The font whose family and style spell `name`, or else the one that has it as its full name.
fn listed_style(name: &str) -> Option<Pattern> {
    for (blank, _) in name.rmatch_indices(' ') {
        let style = &name[blank + 1..];
        let fonts = listed(&[(FC_FAMILY, &name[..blank]), (FC_STYLE, style)]);
        // Many weights list "Regular" as a second style, which goes with their second family.
        let is_main =
            |font: &Pattern| font.strings(FC_STYLE).next().is_some_and(|main| is_same_name(main, style));
        if let Some(font) = fonts.into_iter().find(is_main) {
            return Some(font);
        }
    }
    listed(&[(FC_FULLNAME, name)]).pop()
}

/// A match always succeeds, if need be with a default that has nothing to do with the name.
fn has_family_or_alias(font: &Pattern, name: &str) -> bool {
    let has_family = |wanted: &str| font.strings(FC_FAMILY).any(|family| is_same_name(family, wanted));
    if has_family(name) {
        return true;
    }
    let substituted = Pattern::new()
        .and_then(|request| request.with_string(FC_FAMILY, name))
        .and_then(|request| request.with_string(FC_FAMILY, END_OF_ALIASES))
        .and_then(Pattern::substituted);
    substituted.is_some_and(|request| {
        request.strings(FC_FAMILY).take_while(|&family| family != END_OF_ALIASES).any(has_family)
    })
}

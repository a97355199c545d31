//! Choosing the face for a text. Faces are opened when first needed.
//!
//! The choice depends on the text alone, never on what was drawn before, so a cell looks the same whenever
//! it is painted.

use std::rc::Rc;

use fontconfig::{FC_COLOR, FC_OUTLINE};
use freetype::Library;
use rustc_hash::FxHashMap;

use super::catalog::{Catalog, MONOSPACE, Match, Ranking, SANS_SERIF};
use super::face::Face;
use super::file::{FontFile, FontLocation};
use super::pattern::Pattern;
use super::{Font, Variant, is_invisible, is_private_use};
use crate::config::FontSection;

const REGULAR: Variant = Variant { bold: false, italic: false };
const BOLD: Variant = Variant { bold: true, italic: false };
const ITALIC: Variant = Variant { bold: false, italic: true };
const BOLD_ITALIC: Variant = Variant { bold: true, italic: true };

/// Some characters are blank in every font, so only this many of the system's fonts are tried for one.
const MAX_ATTEMPTS: usize = 8;

/// Whether a text is wanted in the letters' own fonts, or as a picture in colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Presentation {
    Text(Variant),
    Emoji,
}

/// What a face has been opened as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Role {
    /// One of the four styles.
    Primary(Variant),
    /// The regular face made to look like a style, for what that style's own face lacks.
    Faked(Variant),
    /// An entry of `font.fallback`.
    Listed(usize, Variant),
    Symbols,
    /// The font in this place of fontconfig's ranking.
    Ranked(usize, Presentation),
    LastResort(Variant),
}

/// A font and its fallbacks, at one size. It owns FreeType, and every face that has been opened.
pub struct Fonts {
    settings: FontSection,
    catalog: Catalog,
    library: Rc<Library>,
    /// The fonts that the settings name for each style, as far as they are installed.
    named: FxHashMap<Variant, Match>,
    listed: Vec<Match>,
    rankings: FxHashMap<Presentation, Ranking>,
    /// A face that could not be opened is `None`, so that it is not tried again.
    faces: FxHashMap<Role, Option<Rc<Face>>>,
}

impl Fonts {
    /// Also returns a line about each font that the settings name and that cannot be used.
    pub fn new(font: &Font) -> (Self, Vec<String>) {
        let settings = &font.settings;
        log::debug!("looking for font family {:?}", settings.family);
        let mut fonts = Self {
            settings: settings.clone(),
            catalog: Catalog { points: settings.size, pixels: font.pixels },
            library: Rc::new(Library::init().expect("FreeType fails to start only without memory")),
            named: FxHashMap::default(),
            listed: Vec::new(),
            rankings: FxHashMap::default(),
            faces: FxHashMap::default(),
        };
        let mut problems = Vec::new();
        let mut report = |name: &str, outcome: &str| {
            log::warn!("font {name:?} cannot be used");
            problems.push(format!(
                "font {name:?} is not installed or cannot be read; {outcome} (see `fc-list : family style`)"
            ));
        };

        if !fonts.choose(REGULAR, &settings.family) {
            fonts.choose(REGULAR, MONOSPACE);
            fonts.settings.family = MONOSPACE.into();
            if ![MONOSPACE, SANS_SERIF].contains(&settings.family.as_str()) {
                report(&settings.family, "using monospace");
            }
        }
        let styles =
            [(BOLD, &settings.bold), (ITALIC, &settings.italic), (BOLD_ITALIC, &settings.bold_italic)];
        for (variant, name) in styles {
            if let Some(name) = name
                && !fonts.choose(variant, name)
            {
                report(name, "using the family's own style");
            }
        }
        for name in &settings.fallback {
            match fonts.catalog.named(name, REGULAR) {
                Some(font) => fonts.listed.push(font),
                None => report(name, "it is left out of the fallbacks"),
            }
        }
        (fonts, problems)
    }

    /// The family that the desktop sets its own text in, with grey edges.
    pub fn sans_serif(pixels: f32) -> Self {
        let settings = FontSection { family: SANS_SERIF.into(), ..FontSection::default() };
        let (fonts, _) = Self::new(&Font { settings, pixels }.without_subpixels());
        fonts
    }

    /// Takes the font called `name` for one of the four styles. Returns whether it can be used.
    fn choose(&mut self, variant: Variant, name: &str) -> bool {
        let Some(font) = self.catalog.named(name, variant) else { return false };
        self.named.insert(variant, font);
        let is_usable = self.face(Role::Primary(variant)).is_some();
        if !is_usable {
            self.named.remove(&variant);
            self.faces.remove(&Role::Primary(variant));
        }
        is_usable
    }

    /// The face for one of the four styles.
    pub fn primary(&mut self, variant: Variant) -> Rc<Face> {
        let face = self.face(Role::Primary(variant)).or_else(|| self.face(Role::LastResort(variant)));
        face.expect("the embedded font is valid")
    }

    /// Offers `attempt` each face that has all of `text`, best first, until it makes something of one.
    pub fn find_map<T>(
        &mut self,
        text: &str,
        presentation: Presentation,
        mut attempt: impl FnMut(&Rc<Face>) -> Option<T>,
    ) -> Option<T> {
        let visible: String = text.chars().filter(|&ch| !is_invisible(ch)).collect();
        let wants_color = presentation == Presentation::Emoji;
        let mut offer = |face: Option<Rc<Face>>| {
            attempt(&face.filter(|face| face.covers(&visible) && (face.has_color() || !wants_color))?)
        };
        for role in self.roles_before_ranking(&visible, presentation) {
            if let Some(made) = offer(self.face(role)) {
                return Some(made);
            }
        }
        let mut start = 0;
        for _ in 0..MAX_ATTEMPTS {
            let found = self.ranking(presentation).find(start, |font| {
                font.covers(&visible) && (font.flag(FC_COLOR) == Some(true) || !wants_color)
            });
            let Some(place) = found else { break };
            if let Some(made) = offer(self.face(Role::Ranked(place, presentation))) {
                return Some(made);
            }
            start = place + 1;
        }
        match presentation {
            Presentation::Text(variant) => {
                offer(self.face(Role::LastResort(variant))).or_else(|| offer(self.face(Role::Symbols)))
            }
            Presentation::Emoji => None,
        }
    }

    fn roles_before_ranking(&self, text: &str, presentation: Presentation) -> Vec<Role> {
        let listed = |variant| (0..self.listed.len()).map(move |index| Role::Listed(index, variant));
        let Presentation::Text(variant) = presentation else { return listed(REGULAR).collect() };
        let mut roles = vec![Role::Primary(variant), Role::Faked(variant)];
        if !self.named.contains_key(&REGULAR) {
            roles.push(Role::LastResort(variant));
        }
        roles.extend(listed(variant));
        // Installed fonts put anything at these codes, and a prompt means the icon.
        if text.starts_with(is_private_use) {
            roles.push(Role::Symbols);
        }
        roles
    }

    fn ranking(&mut self, presentation: Presentation) -> &Ranking {
        self.rankings.entry(presentation).or_insert_with(|| match presentation {
            Presentation::Text(variant) => self.catalog.ranking(&[&self.settings.family, MONOSPACE], variant),
            Presentation::Emoji => self.catalog.ranking(&["emoji"], REGULAR),
        })
    }

    fn face(&mut self, role: Role) -> Option<Rc<Face>> {
        if let Some(known) = self.faces.get(&role) {
            return known.clone();
        }
        let face = self.file_for(role).and_then(|file| self.open(file, role));
        self.faces.insert(role, face.clone());
        face
    }

    fn file_for(&mut self, role: Role) -> Option<FontFile> {
        let mut file = match role {
            Role::Primary(variant) => FontFile::installed(&self.primary_match(variant)?, &self.settings)?,
            Role::Faked(variant) => FontFile {
                synthesised: variant,
                ..FontFile::installed(self.named.get(&REGULAR)?, &self.settings)?
            },
            Role::Listed(index, REGULAR) => FontFile::installed(&self.listed[index], &self.settings)?,
            Role::Listed(index, variant) => {
                FontFile::installed(&self.catalog.related(&self.listed[index], variant)?, &self.settings)?
            }
            Role::Symbols => self.embedded(FontLocation::NerdSymbols, REGULAR),
            Role::Ranked(place, presentation) => {
                FontFile::installed(&self.ranking(presentation).get(place)?, &self.settings)?
            }
            Role::LastResort(variant) => {
                let location = if variant.bold { FontLocation::DejaVuBold } else { FontLocation::DejaVu };
                self.embedded(location, Variant { bold: false, ..variant })
            }
        };
        file.is_primary = match role {
            Role::Primary(_) | Role::Faked(_) => true,
            Role::LastResort(_) => !self.named.contains_key(&REGULAR),
            Role::Listed(..) | Role::Symbols | Role::Ranked(..) => false,
        };
        // A feature such as `-calt` is meant for the font that the user chose, and can break another script.
        if file.is_primary {
            file.features.extend(&self.settings.features);
        }
        Some(file)
    }

    /// fontconfig has no rules for an embedded font, so it is drawn like the nearest installed one with outlines.
    /// A bitmap font will not do, since it always says that it is not smoothed.
    fn embedded(&mut self, location: FontLocation, synthesised: Variant) -> FontFile {
        let has_outlines = |font: &Pattern| font.flag(FC_OUTLINE) == Some(true);
        let regular = self.named.get(&REGULAR).filter(|font| has_outlines(&font.pattern)).cloned();
        let like = regular.or_else(|| {
            let ranking = self.ranking(Presentation::Text(REGULAR));
            ranking.get(ranking.find(0, has_outlines)?)
        });
        FontFile::embedded(location, synthesised, like.as_ref(), &self.settings)
    }

    /// A style with no font of its own is a change to the nearest that has one.
    fn primary_match(&self, variant: Variant) -> Option<Match> {
        if let Some(font) = self.named.get(&variant) {
            return Some(font.clone());
        }
        let bases: &[_] = match variant {
            BOLD_ITALIC => &[(ITALIC, BOLD), (BOLD, ITALIC), (REGULAR, BOLD_ITALIC)],
            _ => &[(REGULAR, variant)],
        };
        bases.iter().find_map(|(base, change)| self.catalog.related(self.named.get(base)?, *change))
    }

    fn open(&self, file: FontFile, role: Role) -> Option<Rc<Face>> {
        if let Some(same) = self.faces.values().flatten().find(|face| face.file == file) {
            return Some(same.clone());
        }
        let location = file.location.clone();
        log::debug!("opening {location} (index {:#x}) as {role:?}, with {:?}", file.index, file.rendering);
        let opened = Face::open(&self.library, file, self.catalog.pixels);
        opened.inspect_err(|error| log::warn!("cannot open {location}: {error}")).ok().map(Rc::new)
    }
}

//! Choosing the face for a character. Faces are opened when first needed.
//!
//! The choice depends on the character alone, never on what was drawn before, so a cell looks the
//! same whenever it is painted.

use std::sync::Arc;

use glyphon::fontdb::{self, FaceInfo};
use glyphon::{Font, FontSystem, Weight};
use rustc_hash::FxHashMap;

use super::catalog::{Catalog, FontFile, FontLocation, MONOSPACE};
use super::metrics::CellMetrics;

/// One of the four styles of a font family. The default is regular.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Variant {
    pub bold: bool,
    pub italic: bool,
}

/// An open font. Clones share its data.
#[derive(Clone)]
pub struct Face {
    pub font: Arc<Font>,
    /// A family name that no other face has, so that shaping uses this one.
    pub name: Arc<str>,
    pub weight: Weight,
    /// What the face itself provides. The rest is synthesised.
    pub variant: Variant,
}

impl Face {
    /// Whether it has a glyph for every character of `text`.
    pub fn covers(&self, text: &str) -> bool {
        let charmap = self.font.as_swash().charmap();
        text.chars().all(|ch| charmap.map(ch) != 0)
    }

    /// A font of plain bitmaps opens like any other, and then draws nothing.
    fn has_outlines(&self) -> bool {
        let font = self.font.as_swash();
        [b"glyf", b"CFF ", b"CFF2"]
            .iter()
            .filter_map(|tag| font.table(u32::from_be_bytes(**tag)))
            .any(|table| !table.is_empty())
    }

    /// The cell that this face needs when its em is `pixels` high.
    pub fn cell(&self, pixels: f32) -> CellMetrics {
        let font = self.font.as_swash();
        let metrics = font.metrics(&[]).scale(pixels);
        let advance = font.glyph_metrics(&[]).scale(pixels).advance_width(font.charmap().map('0'));
        // The bounds keep a font with nonsense in its tables from making an impossible cell.
        let whole = |length: f32| (length.round() as u32).min((4.0 * pixels) as u32);
        let baseline = whole(metrics.ascent.ceil() + metrics.leading / 2.0).max(1);
        let height = baseline + whole(metrics.descent.abs().ceil() + metrics.leading / 2.0);
        CellMetrics {
            width: whole(advance).max(1),
            height,
            baseline,
            underline: baseline + whole(-metrics.underline_offset).max(whole(pixels / 14.0)),
            strike: baseline.saturating_sub(whole(metrics.strikeout_offset.max(pixels / 4.0) + 0.5)),
            thickness: whole(pixels / 14.0).max(1),
        }
    }
}

/// A font family and its fallbacks, at no particular size. It owns the catalog, every face that has been
/// opened, and the font system that shapes with them.
pub struct Fonts {
    pub system: FontSystem,
    catalog: Catalog,
    family: String,
    regular: Face,
    /// A file that could not be opened is `None`, so that it is not tried again.
    opened: FxHashMap<FontFile, Option<Face>>,
    /// The family's own faces, other than the regular one.
    primaries: FxHashMap<Variant, Face>,
    fallbacks: FxHashMap<Variant, Vec<FontFile>>,
    /// This is `None` until the emoji font has been looked for, and `Some(None)` if there is none.
    emoji: Option<Option<Face>>,
}

impl Fonts {
    /// Also returns a notice if `family` cannot be used.
    pub fn new(family: &str) -> (Self, Option<String>) {
        log::debug!("looking for font family {family:?}");
        let mut system = new_system();
        let catalog = Catalog::new();

        let is_generic = [MONOSPACE, "mono"].iter().any(|name| family.eq_ignore_ascii_case(name));
        let mut regular = None;
        if !is_generic && catalog.has_family(family) {
            regular = open_regular(&mut system, &catalog, family);
        }
        let mut notice = None;
        if !is_generic && regular.is_none() {
            log::warn!("font family {family:?} cannot be used; trying {MONOSPACE}");
            notice = Some(format!(
                "font {family:?} is not installed or has no outlines; using {MONOSPACE} (see `fc-list : family`)"
            ));
        }
        let family = if regular.is_some() { family } else { MONOSPACE };
        (Self::with_regular(system, catalog, family, regular), notice)
    }

    /// The family that the desktop sets its own text in.
    pub fn sans_serif() -> Self {
        Self::with_regular(new_system(), Catalog::new(), "sans-serif", None)
    }

    /// `regular` is the family's regular face, if that is open already.
    fn with_regular(mut system: FontSystem, catalog: Catalog, family: &str, regular: Option<Face>) -> Self {
        let regular = regular
            .or_else(|| open_regular(&mut system, &catalog, family))
            .or_else(|| open_face(&mut system, &embedded(Variant::default()), "regular"));
        Self {
            system,
            catalog,
            family: family.into(),
            regular: regular.expect("the embedded font is valid"),
            opened: FxHashMap::default(),
            primaries: FxHashMap::default(),
            fallbacks: FxHashMap::default(),
            emoji: None,
        }
    }

    pub fn regular(&self) -> &Face {
        &self.regular
    }

    /// The family's own face for `variant`, or else its regular one.
    pub fn primary(&mut self, variant: Variant) -> Face {
        if variant != Variant::default() && !self.primaries.contains_key(&variant) {
            let file = self.catalog.best(&self.family, variant).unwrap_or_else(|| embedded(variant));
            let face = self.open(file, "bold or italic");
            let face = face.filter(Face::has_outlines).unwrap_or_else(|| self.regular.clone());
            self.primaries.insert(variant, face);
        }
        self.primaries.get(&variant).unwrap_or(&self.regular).clone()
    }

    pub fn emoji(&mut self) -> Option<Face> {
        if let Some(known) = &self.emoji {
            return known.clone();
        }
        let face = match self.catalog.best("emoji", Variant::default()) {
            Some(file) => self.open(file, "emoji"),
            None => None,
        };
        self.emoji = Some(face.clone());
        face
    }

    /// How many faces there are to try after the primary ones.
    pub fn fallback_count(&mut self, variant: Variant) -> usize {
        self.fallback_files(variant).len()
    }

    /// The face to try in `index`th place after the primary ones, if it can be opened.
    pub fn fallback(&mut self, variant: Variant, index: usize) -> Option<Face> {
        let file = self.fallback_files(variant).get(index)?.clone();
        self.open(file, "fallback")
    }

    fn fallback_files(&mut self, variant: Variant) -> &[FontFile] {
        self.fallbacks.entry(variant).or_insert_with(|| {
            let mut files = self.catalog.fallbacks(&self.family, variant);
            files.push(embedded(variant));
            files
        })
    }

    fn open(&mut self, file: FontFile, role: &str) -> Option<Face> {
        self.opened.entry(file).or_insert_with_key(|file| open_face(&mut self.system, file, role)).clone()
    }
}

/// What the window would say about `family`, if it cannot use it. This needs no display.
pub fn font_problem(family: &str) -> Option<String> {
    let (_, notice) = Fonts::new(family);
    notice
}

fn new_system() -> FontSystem {
    FontSystem::new_with_locale_and_db("en-US".into(), fontdb::Database::new())
}

fn embedded(variant: Variant) -> FontFile {
    FontFile { location: FontLocation::Embedded, variant: Variant { italic: false, ..variant } }
}

fn open_regular(system: &mut FontSystem, catalog: &Catalog, family: &str) -> Option<Face> {
    let file = catalog.best(family, Variant::default())?;
    let face = open_face(system, &file, "regular")?;
    if !face.has_outlines() {
        log::warn!("passed over {}: it has no outlines", file.location);
        return None;
    }
    Some(face)
}

/// `role` tells the log what the face is wanted for.
fn open_face(system: &mut FontSystem, file: &FontFile, role: &str) -> Option<Face> {
    let face = load_face(system, file);
    if face.is_some() {
        log::debug!("opened {role} font: {}", file.location);
    } else {
        log::warn!("cannot open {role} font: {}", file.location);
    }
    face
}

fn load_face(system: &mut FontSystem, file: &FontFile) -> Option<Face> {
    let (source, index) = match &file.location {
        FontLocation::File { path, index } => (fontdb::Source::File(path.clone()), *index),
        FontLocation::Embedded => {
            let bytes =
                if file.variant.bold { dejavu::sans_mono::bold() } else { dejavu::sans_mono::regular() };
            (fontdb::Source::Binary(Arc::new(bytes)), 0)
        }
    };
    let name = format!("face {}", system.db().len());
    let weight = if file.variant.bold { Weight::BOLD } else { Weight::NORMAL };
    let id = system.db_mut().push_face_info(FaceInfo {
        id: fontdb::ID::dummy(),
        source,
        index,
        families: vec![(name.clone(), fontdb::Language::English_UnitedStates)],
        post_script_name: String::new(),
        style: fontdb::Style::Normal,
        weight,
        stretch: fontdb::Stretch::Normal,
        monospaced: false,
    });
    let font = system.get_font(id, weight)?;
    // Asked for a slant that a family lacks, fontconfig claims it anyway, so the font is asked.
    let slanted =
        font.metrics().italic_angle != 0.0 || font.as_swash().attributes().style() != Default::default();
    let variant = Variant { bold: file.variant.bold, italic: file.variant.italic && slanted };
    (font.metrics().units_per_em > 0).then(|| Face { font, name: name.into(), weight, variant })
}

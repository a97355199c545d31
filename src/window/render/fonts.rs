//! Choosing the face for a character. Faces are opened when first needed.
//!
//! The choice depends on the character alone, never on what was drawn before, so a cell looks the
//! same whenever it is painted.

use std::sync::Arc;

use glyphon::fontdb::{self, FaceInfo, Source};
use glyphon::{Font, FontSystem, Weight};
use rustc_hash::FxHashMap;

use super::catalog::{Catalog, FontFile, Location, MONOSPACE};
use super::metrics::CellMetrics;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Variant {
    pub bold: bool,
    pub italic: bool,
}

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
    pub fn covers(&self, ch: char) -> bool {
        self.font.as_swash().charmap().map(ch) != 0
    }

    /// A font of plain bitmaps opens like any other, and then draws nothing.
    fn has_outlines(&self) -> bool {
        let font = self.font.as_swash();
        [b"glyf", b"CFF ", b"CFF2"]
            .iter()
            .filter_map(|tag| font.table(u32::from_be_bytes(**tag)))
            .any(|table| !table.is_empty())
    }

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
            stroke: whole(pixels / 14.0).max(1),
        }
    }
}

pub struct Fonts {
    pub system: FontSystem,
    catalog: Catalog,
    family: String,
    regular: Face,
    opened: FxHashMap<FontFile, Option<Face>>,
    primaries: FxHashMap<Variant, Face>,
    fallbacks: FxHashMap<Variant, Vec<FontFile>>,
    emoji: Option<Option<Face>>,
}

impl Fonts {
    /// Also returns a notice if `family` cannot be used.
    pub fn new(family: &str) -> (Self, Option<String>) {
        let mut system = FontSystem::new_with_locale_and_db("en-US".into(), fontdb::Database::new());
        let catalog = Catalog::new();
        let mut open_family =
            |family| open(&mut system, &catalog.best(family, Variant::default())?).filter(Face::has_outlines);
        let is_generic = [MONOSPACE, "mono"].iter().any(|name| family.eq_ignore_ascii_case(name));
        let chosen = (!is_generic && catalog.has_family(family)).then(|| open_family(family)).flatten();
        let notice = (!is_generic && chosen.is_none()).then(|| {
            format!("font {family:?} is not installed or has no outlines; using {MONOSPACE} (see `fc-list : family`)")
        });
        let family = if chosen.is_some() { family } else { MONOSPACE };
        let regular = chosen
            .or_else(|| open_family(MONOSPACE))
            .or_else(|| open(&mut system, &embedded(Variant::default())))
            .expect("the embedded font is valid");
        let (opened, primaries, fallbacks) = Default::default();
        (
            Self {
                system,
                catalog,
                family: family.into(),
                regular,
                opened,
                primaries,
                fallbacks,
                emoji: None,
            },
            notice,
        )
    }

    pub fn regular(&self) -> &Face {
        &self.regular
    }

    fn open(&mut self, file: FontFile) -> Option<Face> {
        self.opened.entry(file).or_insert_with_key(|file| open(&mut self.system, file)).clone()
    }

    pub fn primary(&mut self, variant: Variant) -> Face {
        if variant != Variant::default() && !self.primaries.contains_key(&variant) {
            let file = self.catalog.best(&self.family, variant).unwrap_or_else(|| embedded(variant));
            let face = self.open(file).filter(Face::has_outlines).unwrap_or_else(|| self.regular.clone());
            self.primaries.insert(variant, face);
        }
        self.primaries.get(&variant).unwrap_or(&self.regular).clone()
    }

    pub fn emoji(&mut self) -> Option<Face> {
        if self.emoji.is_none() {
            self.emoji =
                Some(self.catalog.best("emoji", Variant::default()).and_then(|file| self.open(file)));
        }
        self.emoji.clone().flatten()
    }

    /// The face to try in `index`th place after the primary ones. The outer `None` ends the list.
    pub fn fallback(&mut self, variant: Variant, index: usize) -> Option<Option<Face>> {
        let files = self.fallbacks.entry(variant).or_insert_with(|| {
            let mut files = self.catalog.fallbacks(&self.family, variant);
            files.push(embedded(variant));
            files
        });
        let file = files.get(index)?.clone();
        Some(self.open(file))
    }
}

fn embedded(variant: Variant) -> FontFile {
    FontFile { location: Location::Embedded, variant: Variant { italic: false, ..variant } }
}

fn open(system: &mut FontSystem, file: &FontFile) -> Option<Face> {
    let (source, index) = match &file.location {
        Location::File(path, index) => (Source::File(path.clone()), *index),
        Location::Embedded if file.variant.bold => (Source::Binary(Arc::new(dejavu::sans_mono::bold())), 0),
        Location::Embedded => (Source::Binary(Arc::new(dejavu::sans_mono::regular())), 0),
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

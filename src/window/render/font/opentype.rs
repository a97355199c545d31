//! What Keycap reads from an OpenType font's own tables: its metrics, its shaping and its layers of colour.

use std::borrow::Borrow;
use std::cell::RefCell;

use harfrust::{
    BufferFlags, Direction, Feature, Script, ShapePlan, ShaperData, ShaperInstance, UnicodeBuffer,
};
use skrifa::instance::{Location, Size};
use skrifa::{FontRef, MetadataProvider, Tag};

use super::face::{LineMetrics, ShapedGlyph};
use super::file::{FontBytes, FontFile};
use crate::window::render::colr;
use crate::window::render::sprite::{Content, Sprite};

/// One instance of a font. It owns the shaper's caches.
pub struct OpenType {
    bytes: FontBytes,
    index: u32,
    /// The value of each axis of a variable font, in the axis's own units.
    pub axes: Vec<f32>,
    location: Location,
    instance: ShaperInstance,
    shaper_data: ShaperData,
    features: Vec<Feature>,
    /// Making a plan costs more than shaping a word with it.
    plans: RefCell<Vec<(Script, Direction, ShapePlan)>>,
}

impl OpenType {
    /// Returns `None` for a font of another format, such as PCF.
    pub fn new(bytes: FontBytes, file: &FontFile) -> Option<Self> {
        let index = file.index & 0xffff;
        let font = FontRef::from_index(bytes.borrow(), index).ok()?;
        if font.metrics(Size::unscaled(), &Location::default()).units_per_em == 0 {
            return None;
        }
        let axes = axis_values(&font, file);
        let location =
            font.axes().location(font.axes().iter().map(|axis| axis.tag()).zip(axes.iter().copied()));
        let instance = ShaperInstance::from_coords(&font, location.coords().iter().copied());
        let shaper_data = ShaperData::new(&font);
        let mut features = Vec::new();
        for feature in &file.features {
            features.push(Feature::new(Tag::new(&feature.tag), feature.value, ..));
        }
        Some(Self {
            bytes,
            index,
            axes,
            location,
            instance,
            shaper_data,
            features,
            plans: RefCell::default(),
        })
    }

    fn font(&self) -> FontRef<'_> {
        FontRef::from_index(self.bytes.borrow(), self.index).expect("the same bytes were read before")
    }

    pub fn has_table(&self, tag: &[u8; 4]) -> bool {
        self.font().table_data(Tag::new(tag)).is_some_and(|table| !table.is_empty())
    }

    pub fn metrics(&self, pixels: f32) -> LineMetrics {
        let font = self.font();
        let metrics = font.metrics(Size::new(pixels), &self.location);
        let zero = font.charmap().map('0').unwrap_or_default();
        let advance = font.glyph_metrics(Size::new(pixels), &self.location).advance_width(zero);
        LineMetrics {
            advance: advance.unwrap_or(pixels / 2.0),
            ascent: metrics.ascent,
            descent: metrics.descent.abs(),
            leading: metrics.leading,
            underline: metrics.underline.map_or(0.0, |line| -line.offset),
            strike: metrics.strikeout.map_or(0.0, |line| line.offset),
        }
    }

    /// Each character comes with the number of its cluster. Returns the glyphs from left to right.
    pub fn shape(&self, text: &[(char, usize)], is_rtl: bool, pixels: f32) -> Vec<ShapedGlyph> {
        let direction = if is_rtl { Direction::RightToLeft } else { Direction::LeftToRight };
        let mut buffer = UnicodeBuffer::new();
        for &(ch, cluster) in text {
            buffer.add(ch, cluster as u32);
        }
        // A vowel sign that has wrapped onto the next row is no mistake, and so gets no dotted circle.
        buffer.set_flags(BufferFlags::REMOVE_DEFAULT_IGNORABLES | BufferFlags::DO_NOT_INSERT_DOTTED_CIRCLE);
        buffer.set_direction(direction);
        buffer.guess_segment_properties();
        let script = buffer.script();
        buffer.set_script(script);

        let font = self.font();
        let shaper = self.shaper_data.shaper(&font).instance(Some(&self.instance)).build();
        let mut plans = self.plans.borrow_mut();
        let known = plans.iter().position(|plan| (plan.0, plan.1) == (script, direction));
        let place = known.unwrap_or(plans.len());
        if known.is_none() {
            plans.push((
                script,
                direction,
                ShapePlan::new(&shaper, direction, Some(script), None, &self.features),
            ));
        }
        let shaped = shaper.shape_with_plan(&plans[place].2, buffer, &self.features);

        let unit = pixels / shaper.units_per_em() as f32;
        let glyphs = shaped.glyph_infos().iter().zip(shaped.glyph_positions());
        glyphs
            .map(|(info, position)| ShapedGlyph {
                id: info.glyph_id,
                cluster: info.cluster as usize,
                advance: position.x_advance as f32 * unit,
                x: position.x_offset as f32 * unit,
                y: -position.y_offset as f32 * unit,
            })
            .collect()
    }

    /// A glyph of the COLR table, whose second version FreeType does not paint.
    pub fn paint(&self, glyph: u32, pixels: f32) -> Option<Sprite> {
        let image = colr::paint(&self.font(), (&self.location).into(), glyph.into(), pixels)?;
        let colr::ColorImage { left, top, width, height, rgba } = image;
        Some(Sprite { left, top, width, height, content: Content::Color, data: rgba })
    }
}

fn axis_values(font: &FontRef, file: &FontFile) -> Vec<f32> {
    let named =
        (file.index >> 16).checked_sub(1).and_then(|index| font.named_instances().get(index as usize));
    let mut values: Vec<f32> = font.axes().iter().map(|axis| axis.default_value()).collect();
    for (value, named_value) in values.iter_mut().zip(named.iter().flat_map(|named| named.user_coords())) {
        *value = named_value;
    }
    for variation in file.variations.split(',').filter_map(|text| text.parse::<harfrust::Variation>().ok()) {
        if let Some(axis) = font.axes().get_by_tag(variation.tag) {
            values[axis.index()] = variation.value.max(axis.min_value()).min(axis.max_value());
        }
    }
    values
}

//! Refuses a glyph whose graph would take too long to walk.
//!
//! Paints can be shared, so a few hundred bytes can describe billions of them. A painter has no way to stop
//! skrifa's walk, so the steps are counted before it starts.

use skrifa::raw::TableProvider;
use skrifa::raw::tables::colr::{Colr, Paint};
use skrifa::raw::tables::glyf::{Glyf, Glyph};
use skrifa::raw::tables::loca::Loca;
use skrifa::{FontRef, GlyphId};

/// A step is a paint, a colour stop or a component of an outline.
const MAX_STEPS: usize = 100_000;
/// skrifa goes no deeper either. A cycle ends here too.
const MAX_DEPTH: usize = 64;

/// Returns `None` if the glyph takes too many steps, or cannot be read.
pub fn check(font: &FontRef, glyph: GlyphId) -> Option<()> {
    let outlines = font.loca(None).ok().zip(font.glyf().ok());
    let mut counter = Counter { colr: font.colr().ok()?, outlines, steps: 0 };
    if let Ok(Some((root, _))) = counter.colr.v1_base_glyph(glyph) {
        return counter.paint(root, 0);
    }
    for index in counter.colr.v0_base_glyph(glyph).ok()?? {
        let (outline, _) = counter.colr.v0_layer(index).ok()?;
        counter.outline(outline.into(), 0)?;
    }
    Some(())
}

/// A walk that only counts. Each of its methods returns `None` to end it.
struct Counter<'a> {
    colr: Colr<'a>,
    /// These are missing if the outlines are not TrueType's.
    outlines: Option<(Loca<'a>, Glyf<'a>)>,
    steps: usize,
}

impl<'a> Counter<'a> {
    fn add(&mut self, steps: usize, depth: usize) -> Option<()> {
        self.steps += steps;
        (self.steps <= MAX_STEPS && depth < MAX_DEPTH).then_some(())
    }

    fn paint(&mut self, paint: Paint<'a>, depth: usize) -> Option<()> {
        self.add(1, depth)?;
        let depth = depth + 1;
        match paint {
            Paint::ColrLayers(layers) => {
                let first = layers.first_layer_index() as usize;
                for offset in 0..usize::from(layers.num_layers()) {
                    let (layer, _) = self.colr.v1_layer(first.checked_add(offset)?).ok()?;
                    self.paint(layer, depth)?;
                }
                Some(())
            }
            Paint::Glyph(clip) => {
                let before = self.steps;
                self.outline(clip.glyph_id().into(), 0)?;
                self.paint(clip.paint().ok()?, depth)?;
                // skrifa first tries the content as a plain fill, and walks it again if it is more than that.
                self.add(self.steps - before, depth)
            }
            Paint::ColrGlyph(reference) => {
                let (root, _) = self.colr.v1_base_glyph(reference.glyph_id().into()).ok()??;
                self.paint(root, depth)
            }
            Paint::Composite(composite) => {
                self.paint(composite.backdrop_paint().ok()?, depth)?;
                self.paint(composite.source_paint().ok()?, depth)
            }
            Paint::Solid(_) | Paint::VarSolid(_) => Some(()),
            Paint::LinearGradient(fill) => self.add(fill.color_line().ok()?.num_stops().into(), depth),
            Paint::VarLinearGradient(fill) => self.add(fill.color_line().ok()?.num_stops().into(), depth),
            Paint::RadialGradient(fill) => self.add(fill.color_line().ok()?.num_stops().into(), depth),
            Paint::VarRadialGradient(fill) => self.add(fill.color_line().ok()?.num_stops().into(), depth),
            Paint::SweepGradient(fill) => self.add(fill.color_line().ok()?.num_stops().into(), depth),
            Paint::VarSweepGradient(fill) => self.add(fill.color_line().ok()?.num_stops().into(), depth),
            Paint::Transform(transform) => self.paint(transform.paint().ok()?, depth),
            Paint::VarTransform(transform) => self.paint(transform.paint().ok()?, depth),
            Paint::Translate(transform) => self.paint(transform.paint().ok()?, depth),
            Paint::VarTranslate(transform) => self.paint(transform.paint().ok()?, depth),
            Paint::Scale(transform) => self.paint(transform.paint().ok()?, depth),
            Paint::VarScale(transform) => self.paint(transform.paint().ok()?, depth),
            Paint::ScaleAroundCenter(transform) => self.paint(transform.paint().ok()?, depth),
            Paint::VarScaleAroundCenter(transform) => self.paint(transform.paint().ok()?, depth),
            Paint::ScaleUniform(transform) => self.paint(transform.paint().ok()?, depth),
            Paint::VarScaleUniform(transform) => self.paint(transform.paint().ok()?, depth),
            Paint::ScaleUniformAroundCenter(transform) => self.paint(transform.paint().ok()?, depth),
            Paint::VarScaleUniformAroundCenter(transform) => self.paint(transform.paint().ok()?, depth),
            Paint::Rotate(transform) => self.paint(transform.paint().ok()?, depth),
            Paint::VarRotate(transform) => self.paint(transform.paint().ok()?, depth),
            Paint::RotateAroundCenter(transform) => self.paint(transform.paint().ok()?, depth),
            Paint::VarRotateAroundCenter(transform) => self.paint(transform.paint().ok()?, depth),
            Paint::Skew(transform) => self.paint(transform.paint().ok()?, depth),
            Paint::VarSkew(transform) => self.paint(transform.paint().ok()?, depth),
            Paint::SkewAroundCenter(transform) => self.paint(transform.paint().ok()?, depth),
            Paint::VarSkewAroundCenter(transform) => self.paint(transform.paint().ok()?, depth),
        }
    }

    /// An outline can be made of others, which multiply as paints do.
    fn outline(&mut self, glyph: GlyphId, depth: usize) -> Option<()> {
        self.add(1, depth)?;
        let Some((loca, glyf)) = &self.outlines else { return Some(()) };
        if let Some(Glyph::Composite(composite)) = loca.get_glyf(glyph, glyf).ok()? {
            for component in composite.components() {
                self.outline(component.glyph.into(), depth + 1)?;
            }
        }
        Some(())
    }
}

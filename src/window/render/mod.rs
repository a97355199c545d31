//! Draws a [`Composite`] with wgpu and glyphon, repainting only what is damaged.

mod adapters;
mod blit;
mod builtin;
mod canvas;
mod colr;
mod font;
mod glyphs;
mod gpu;
mod label;
mod lettering;
mod metrics;
mod offscreen;
mod quads;
mod runs;
mod scene;
mod shaping;
mod sprite;
#[cfg(test)]
mod tests;
mod text;
mod wipe;

pub use adapters::{
    Adapters, DisplayDevice, FRAMES_AS_PROOF, Failures, NoAdapter, adapter_preferences, driver_variable,
};
use blit::Blit;
pub use canvas::Canvas;
pub use font::{Font, font_problems};
pub use glyphs::Glyphs;
pub use gpu::{DeviceError, Gpu};
pub use label::{Label, LabelPainter};
pub use metrics::{CellMetrics, GridMetrics, Insets};
pub use offscreen::Offscreen;
use quads::QuadLayer;
use runs::Runs;
use scene::{Scene, Strip};
use text::TextLayer;

use crate::frame::{Composite, Damage, Frame, Span};

/// The atlas, or the table of sprites, has no room for another glyph.
#[derive(Debug)]
struct AtlasFull;

/// What a call to [`Renderer::paint`] did.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct PaintStats {
    pub rows: usize,
    pub passes: usize,
}

/// Paints on the canvas of any window, and copies that to a target. It owns the device, and the three layers
/// that are drawn in order: backgrounds, text and decorations.
pub struct Renderer {
    pub gpu: Gpu,
    pub format: wgpu::TextureFormat,
    backgrounds: QuadLayer,
    text: TextLayer,
    decorations: QuadLayer,
    blit: Option<Blit>,
    /// Which numbering of sprites the atlas was filled from.
    glyph_generation: u64,
    /// How many times the atlas has been full.
    atlas_overflows: u64,
}

/// Cells of one row of one region, which have to be painted.
struct RegionSpan {
    region: usize,
    span: Span,
}

/// What the render passes of one frame share.
struct PaintState<'a> {
    composite: &'a Composite,
    canvas: &'a Canvas,
    glyphs: &'a mut Glyphs,
    /// Whether the first pass wipes the canvas.
    clears: bool,
    /// How many passes have been submitted.
    passes: usize,
}

impl Renderer {
    /// `format` must not be sRGB: colours are written, and text is blended, as they are given.
    pub fn new(gpu: Gpu, format: wgpu::TextureFormat) -> Self {
        log::debug!("starting a renderer for {format:?}");
        let quad_shader = quads::shader(&gpu);
        Self {
            backgrounds: QuadLayer::backgrounds(&gpu, &quad_shader, format),
            decorations: QuadLayer::decorations(&gpu, &quad_shader, format),
            text: TextLayer::new(&gpu, format),
            gpu,
            format,
            blit: None,
            glyph_generation: 0,
            atlas_overflows: 0,
        }
    }

    /// Brings a canvas from what was last painted on it to `composite`. `damage` has an entry for each
    /// region.
    pub fn paint(
        &mut self,
        canvas: &mut Option<Canvas>,
        composite: &Composite,
        damage: &[Damage],
        metrics: GridMetrics,
        glyphs: &mut Glyphs,
    ) -> PaintStats {
        if self.glyph_generation != glyphs.generation() {
            self.clear_atlas(glyphs);
        }
        canvas.take_if(|canvas| canvas.metrics != metrics || canvas.font != *glyphs.font());
        let canvas =
            canvas.get_or_insert_with(|| Canvas::new(&self.gpu, self.format, metrics, glyphs.font().clone()));
        let clears = !canvas.has_layout_of(composite) || wipe::is_cheaper(composite, damage);
        if clears {
            canvas.lay_out(composite);
        }

        let mut spans = Vec::new();
        for (index, (region, damage)) in composite.regions.iter().zip(damage).enumerate() {
            let frame = &region.frame;
            let mut add = |span| spans.push(RegionSpan { region: index, span });
            match damage {
                Damage::Partial { scroll, spans } if !clears => {
                    if let Some(scroll) = scroll {
                        canvas.scroll(index, scroll);
                    }
                    for span in spans {
                        add(with_neighbours(span, frame, glyphs.font().settings.ligatures));
                    }
                }
                _ => {
                    for row in 0..frame.lines.len().min(metrics.grid.rows.saturating_sub(region.row)) {
                        add(Span { row, cols: 0..frame.size.cols });
                    }
                }
            }
        }
        let mut state = PaintState { composite, canvas, glyphs, clears, passes: 0 };
        self.paint_spans(&mut state, &spans);
        PaintStats { rows: spans.len(), passes: state.passes }
    }

    /// When the glyphs do not all fit, starts again with none and paints in halves.
    fn paint_spans(&mut self, state: &mut PaintState, spans: &[RegionSpan]) {
        let Err(AtlasFull) = self.render_pass(state, spans, true) else { return };
        self.count_overflow();
        state.glyphs.clear();
        self.clear_atlas(state.glyphs);
        match spans {
            [RegionSpan { region, span: Span { row, cols } }] if cols.len() > 1 => {
                let middle = cols.start.midpoint(cols.end);
                for cols in [cols.start..middle, middle..cols.end] {
                    self.paint_spans(
                        state,
                        &[RegionSpan { region: *region, span: Span { row: *row, cols } }],
                    );
                }
            }
            [] | [_] => {
                // A glyph that is larger than the whole atlas is left out. A pass without text cannot fail.
                if let Err(AtlasFull) = self.render_pass(state, spans, true) {
                    let _ = self.render_pass(state, spans, false);
                }
            }
            _ => {
                for half in spans.chunks(spans.len().div_ceil(2)) {
                    self.paint_spans(state, half);
                }
            }
        }
    }

    /// An animation can fill the atlas in every frame, so the log hears of it less and less often.
    fn count_overflow(&mut self) {
        self.atlas_overflows += 1;
        if self.atlas_overflows.is_power_of_two() {
            log::info!("the glyph atlas is full; emptying it (times so far: {})", self.atlas_overflows);
        }
    }

    fn clear_atlas(&mut self, glyphs: &Glyphs) {
        self.text.clear_atlas(&self.gpu);
        self.glyph_generation = glyphs.generation();
    }

    fn render_pass(
        &mut self,
        state: &mut PaintState,
        spans: &[RegionSpan],
        with_text: bool,
    ) -> Result<(), AtlasFull> {
        let PaintState { composite, canvas, .. } = *state;
        let metrics = &canvas.metrics;
        let cleared_to = state.clears.then(|| metrics.default_background(composite.background));
        let mut scene = Scene::default();
        for RegionSpan { region: index, span } in spans {
            let region = &composite.regions[*index];
            let strip = Strip {
                frame: &region.frame,
                metrics,
                row: span.row,
                slot: canvas.slot(*index, span.row),
                first_col: region.col,
                cols: span.cols.clone(),
            };
            scene.add_backgrounds(&strip, cleared_to);
            if with_text {
                scene.add_text(&strip, state.glyphs)?;
            }
            scene.add_decorations(&strip);
        }
        self.text.prepare(&self.gpu, &scene, state.glyphs, metrics.pixels)?;
        self.backgrounds.prepare(&self.gpu, &scene.backgrounds, metrics.pixels, metrics.cell.thickness);
        self.decorations.prepare(&self.gpu, &scene.decorations, metrics.pixels, metrics.cell.thickness);

        let load = if let Some(background) = cleared_to
            && state.passes == 0
        {
            let [r, g, b, a] = background.map(|channel| f64::from(channel) / 255.0);
            wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a })
        } else {
            wgpu::LoadOp::Load
        };
        let mut encoder = self.gpu.encoder();
        let mut pass = gpu::begin_pass(&mut encoder, &canvas.view, load);
        self.backgrounds.render(&mut pass);
        self.text.render(&mut pass);
        self.decorations.render(&mut pass);
        drop(pass);
        self.gpu.queue.submit([encoder.finish()]);
        state.passes += 1;
        Ok(())
    }

    /// Copies a canvas to `target`, which has its size and format.
    pub fn copy_to(&mut self, canvas: Option<&Canvas>, target: &wgpu::Texture) {
        let Some(canvas) = canvas else { return };
        let mut encoder = self.gpu.encoder();
        if target.usage().contains(wgpu::TextureUsages::COPY_DST) {
            canvas.copy_to(&mut encoder, target);
        } else {
            let blit = self.blit.get_or_insert_with(|| Blit::new(&self.gpu, self.format));
            blit.copy(&self.gpu, &mut encoder, canvas, target);
        }
        self.gpu.queue.submit([encoder.finish()]);
    }
}

/// Widens a changed span to the cells whose pixels may change with it. A run changes as a whole, and a glyph may
/// lean one cell out of its own.
fn with_neighbours(span: &Span, frame: &Frame, has_ligatures: bool) -> Span {
    let cols = Runs { line: &frame.lines[span.row], has_ligatures }.extend(span.cols.clone());
    Span { row: span.row, cols: cols.start.saturating_sub(1)..frame.size.cols.min(cols.end + 1) }
}

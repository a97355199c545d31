//! Draws a [`Frame`] with wgpu and glyphon, repainting only what is damaged.

mod adapters;
mod blit;
mod canvas;
mod catalog;
mod fonts;
mod geometry;
mod glyphs;
mod gpu;
mod ligatures;
mod metrics;
mod offscreen;
mod quads;
mod scene;
mod shaping;
mod sprite;
#[cfg(test)]
mod tests;
mod text;

pub use adapters::{NoAdapter, devices};
use blit::Blit;
use canvas::Canvas;
pub use glyphs::Glyphs;
pub use gpu::{DeviceError, Gpu};
pub use metrics::{GridMetrics, scaled};
pub use offscreen::Offscreen;
use quads::QuadLayer;
use scene::{Scene, Strip};
use text::TextLayer;

use crate::frame::{Damage, Frame, Span};

/// The atlas, or the table of sprites, has no room for another glyph.
#[derive(Debug)]
struct Full;

/// What a call to [`Renderer::paint`] did.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Work {
    pub rows: usize,
    pub passes: usize,
}

pub struct Renderer {
    pub gpu: Gpu,
    format: wgpu::TextureFormat,
    canvas: Option<Canvas>,
    backgrounds: QuadLayer,
    text: TextLayer,
    decorations: QuadLayer,
    blit: Option<Blit>,
    /// Which numbering of sprites the atlas and the canvas were drawn from.
    glyph_generation: u64,
}

/// One frame's painting.
struct Job<'a> {
    frame: &'a Frame,
    canvas: &'a Canvas,
    glyphs: &'a mut Glyphs,
    /// Whether the canvas is wiped first.
    clears: bool,
    passes: usize,
}

impl Renderer {
    /// `format` must not be sRGB: colours are written, and text is blended, as they are given.
    pub fn new(gpu: Gpu, format: wgpu::TextureFormat) -> Self {
        let (backgrounds, decorations) = QuadLayer::pair(&gpu, format);
        let text = TextLayer::new(&gpu, format);
        Self { gpu, format, canvas: None, backgrounds, text, decorations, blit: None, glyph_generation: 0 }
    }

    /// Brings the canvas from the last frame painted to `frame`.
    pub fn paint(
        &mut self,
        frame: &Frame,
        damage: &Damage,
        metrics: GridMetrics,
        glyphs: &mut Glyphs,
    ) -> Work {
        let mut kept = self.canvas.take().filter(|canvas| canvas.metrics == metrics);
        let mut intact = kept.is_some() && frame.size == metrics.grid;
        if self.glyph_generation != glyphs.generation() {
            self.forget_glyphs(glyphs);
            intact = false;
        }
        let canvas = kept.get_or_insert_with(|| Canvas::new(&self.gpu, self.format, metrics));
        let (clears, spans): (bool, Vec<Span>) = match damage {
            Damage::Partial { scroll, spans } if intact => {
                scroll.iter().for_each(|scroll| canvas.scroll(scroll));
                // A glyph may lean one cell out of its own, so its neighbours change with it.
                let widen = |Span { row, cols }: &Span| {
                    let cols = if glyphs.ligatures {
                        ligatures::reach(&frame.lines[*row], cols.clone())
                    } else {
                        cols.clone()
                    };
                    Span { row: *row, cols: cols.start.saturating_sub(1)..frame.size.cols.min(cols.end + 1) }
                };
                (false, spans.iter().map(widen).collect())
            }
            _ => {
                let rows = 0..frame.lines.len().min(metrics.grid.rows);
                (true, rows.map(|row| Span { row, cols: 0..frame.size.cols }).collect())
            }
        };
        let mut job = Job { frame, canvas, glyphs, clears, passes: 0 };
        self.paint_spans(&mut job, &spans);
        let work = Work { rows: spans.len(), passes: job.passes };
        self.canvas = kept;
        work
    }

    /// When the glyphs do not all fit, starts again with none and paints in halves.
    fn paint_spans(&mut self, job: &mut Job, spans: &[Span]) {
        if self.pass(job, spans, true).is_ok() {
            return;
        }
        self.forget_glyphs(job.glyphs);
        match spans {
            [Span { row, cols }] if cols.len() > 1 => {
                let middle = cols.start.midpoint(cols.end);
                for cols in [cols.start..middle, middle..cols.end] {
                    self.paint_spans(job, &[Span { row: *row, cols }]);
                }
            }
            // A glyph that is larger than the whole atlas is left out.
            [] | [_] => drop(self.pass(job, spans, true).or_else(|Full| self.pass(job, spans, false))),
            _ => spans.chunks(spans.len().div_ceil(2)).for_each(|half| self.paint_spans(job, half)),
        }
    }

    fn forget_glyphs(&mut self, glyphs: &mut Glyphs) {
        glyphs.forget();
        self.text.forget_glyphs(&self.gpu);
        self.glyph_generation = glyphs.generation();
    }

    fn pass(&mut self, job: &mut Job, spans: &[Span], with_text: bool) -> Result<(), Full> {
        let (gpu, frame, metrics) = (&self.gpu, job.frame, &job.canvas.metrics);
        let mut scene = Scene::default();
        for Span { row, cols } in spans {
            let strip = Strip { frame, metrics, row: *row, slot: job.canvas.slots[*row], cols: cols.clone() };
            scene.add_backgrounds(&strip, job.clears);
            if with_text {
                scene.add_text(&strip, job.glyphs)?;
            }
            scene.add_decorations(&strip);
        }
        self.text.prepare(gpu, &scene, job.glyphs, metrics.pixels)?;
        self.backgrounds.prepare(gpu, &scene.backgrounds, metrics.pixels, metrics.cell.stroke);
        self.decorations.prepare(gpu, &scene.decorations, metrics.pixels, metrics.cell.stroke);

        let [r, g, b, a] =
            metrics.default_background(frame.palette.background).map(|channel| f64::from(channel) / 255.0);
        let load = match job.clears && job.passes == 0 {
            true => wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }),
            false => wgpu::LoadOp::Load,
        };
        let mut encoder = gpu.encoder();
        let mut pass = gpu::begin_pass(&mut encoder, &job.canvas.view, load);
        self.backgrounds.render(&mut pass);
        self.text.render(&mut pass);
        self.decorations.render(&mut pass);
        drop(pass);
        gpu.queue.submit([encoder.finish()]);
        job.passes += 1;
        Ok(())
    }

    /// Copies the last frame painted to `target`, which has its size and format.
    pub fn copy_to(&mut self, target: &wgpu::Texture) {
        let Some(canvas) = &self.canvas else { return };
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

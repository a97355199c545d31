//! Drawing glyphs from glyphon's atlas.
//!
//! Each glyph goes in as a custom glyph, which lets it sit on its cell whatever its font's advance.

use glyphon::{ColorMode, CustomGlyph, TextArea, TextAtlas, TextBounds, TextRenderer};
use winit::dpi::PhysicalSize;

use super::glyphs::Glyphs;
use super::metrics::Rect;
use super::scene::Scene;
use super::{AtlasFull, Gpu};

/// The glyphs between the backgrounds and the decorations. It owns glyphon's atlas and renderer.
pub struct TextLayer {
    cache: glyphon::Cache,
    format: wgpu::TextureFormat,
    atlas: TextAtlas,
    viewport: glyphon::Viewport,
    renderer: TextRenderer,
    /// glyphon asks for these three, and has no use for them without text of its own.
    no_text: glyphon::Buffer,
    no_fonts: glyphon::FontSystem,
    no_images: glyphon::SwashCache,
}

impl TextLayer {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let cache = glyphon::Cache::new(&gpu.device);
        let mut atlas = new_atlas(gpu, &cache, format);
        Self {
            viewport: glyphon::Viewport::new(&gpu.device, &cache),
            renderer: TextRenderer::new(&mut atlas, &gpu.device, Default::default(), None),
            no_text: glyphon::Buffer::new_empty(glyphon::Metrics::new(1.0, 1.0)),
            no_fonts: glyphon::FontSystem::new_with_locale_and_db(String::new(), Default::default()),
            no_images: glyphon::SwashCache::new(),
            cache,
            format,
            atlas,
        }
    }

    pub fn clear_atlas(&mut self, gpu: &Gpu) {
        self.atlas = new_atlas(gpu, &self.cache, self.format);
    }

    /// Uploads the glyphs of `scene` for the next [`Self::render`].
    pub fn prepare(
        &mut self,
        gpu: &Gpu,
        scene: &Scene,
        glyphs: &Glyphs,
        size: PhysicalSize<u32>,
    ) -> Result<(), AtlasFull> {
        // Glyphs of earlier frames may now be evicted.
        self.atlas.trim();
        self.viewport.update(&gpu.queue, glyphon::Resolution { width: size.width, height: size.height });
        let areas = scene.text.iter().map(|text| area(&self.no_text, text.clip, &text.glyphs));
        let pixels_of = |request: glyphon::RasterizeCustomGlyphRequest| Some(glyphs.pixels(request.id));
        let Self { renderer, no_fonts, atlas, viewport, no_images, .. } = self;
        renderer
            .prepare_with_custom(
                &gpu.device,
                &gpu.queue,
                no_fonts,
                atlas,
                viewport,
                areas,
                no_images,
                pixels_of,
            )
            .map_err(|glyphon::PrepareError::AtlasFull| AtlasFull)
    }

    pub fn render(&self, pass: &mut wgpu::RenderPass) {
        // Its errors are for an atlas or a viewport that changed since `prepare`, and neither can.
        let _ = self.renderer.render(&self.atlas, &self.viewport, pass);
    }
}

/// Colours pass through untouched, so that they come out exact on a target that is not sRGB.
fn new_atlas(gpu: &Gpu, cache: &glyphon::Cache, format: wgpu::TextureFormat) -> TextAtlas {
    TextAtlas::with_color_mode(&gpu.device, &gpu.queue, cache, format, ColorMode::Web)
}

fn area<'a>(buffer: &'a glyphon::Buffer, clip: Rect, custom_glyphs: &'a [CustomGlyph]) -> TextArea<'a> {
    let [left, top, right, bottom] = [clip.left, clip.top, clip.right, clip.bottom].map(|edge| edge as i32);
    let bounds = TextBounds { left, top, right, bottom };
    TextArea {
        buffer,
        left: 0.0,
        top: 0.0,
        scale: 1.0,
        bounds,
        default_color: glyphon::Color(0),
        custom_glyphs,
    }
}

//! Records what skrifa asks to have painted as a tree, in pixels from the glyph's origin.

use skrifa::color::{self, ColorPainter, CompositeMode};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::raw::types::BoundingBox;
use skrifa::{FontRef, GlyphId, MetadataProvider, OutlineGlyphCollection};
use tiny_skia::{BlendMode, Path, PathBuilder, Rect, Transform};

use super::brush::Brush;

/// The most segments that all the outlines of a glyph may have.
const MAX_SEGMENTS: usize = 500_000;
/// How far from the origin an outline may reach, in pixels. tiny-skia's fixed point overflows far out.
const MAX_REACH: f32 = 1_000_000.0;

pub enum Node {
    /// Covers the whole plane.
    Fill(Brush),
    /// Shows its children inside the path. With no path, it shows nothing.
    Clip(Option<Path>, Vec<Node>),
    /// Draws its children by themselves, and blends the result with its earlier siblings.
    Layer(BlendMode, Vec<Node>),
}

/// A painter that builds the tree. It owns the nodes so far, and the transforms that are in force.
pub struct Recorder<'a> {
    outlines: OutlineGlyphCollection<'a>,
    location: LocationRef<'a>,
    palette: Vec<color::Color>,
    /// This leads from the current paint's units to pixels.
    transform: Transform,
    outer_transforms: Vec<Transform>,
    /// The children so far of the innermost open clip or layer.
    nodes: Vec<Node>,
    /// For each open clip or layer, its earlier siblings and its path.
    open: Vec<(Vec<Node>, Option<Path>)>,
    segments: usize,
    is_broken: bool,
}

impl<'a> Recorder<'a> {
    /// `scale` is the pixels in one of the font's units.
    pub fn new(font: &FontRef<'a>, location: LocationRef<'a>, scale: f32) -> Self {
        let palettes = font.color_palettes();
        Self {
            outlines: font.outline_glyphs(),
            location,
            palette: palettes.get(0).map(|palette| palette.colors().to_vec()).unwrap_or_default(),
            transform: Transform::from_scale(scale, -scale),
            outer_transforms: Vec::new(),
            nodes: Vec::new(),
            open: Vec::new(),
            segments: 0,
            is_broken: false,
        }
    }

    /// Returns `None` if any part could not be recorded.
    pub fn finish(self) -> Option<Vec<Node>> {
        (!self.is_broken).then_some(self.nodes)
    }

    fn outline(&mut self, glyph: GlyphId) -> Option<PathBuilder> {
        if self.is_broken {
            return None;
        }
        let mut pen = Pen(PathBuilder::new());
        let settings = DrawSettings::unhinted(Size::unscaled(), self.location);
        self.outlines.get(glyph)?.draw(settings, &mut pen).ok()?;
        self.segments += pen.0.len();
        (self.segments <= MAX_SEGMENTS).then_some(pen.0)
    }

    fn to_pixels(&self, path: Path) -> Option<Path> {
        path.transform(self.transform)
    }

    fn open_group(&mut self, path: Option<Path>) {
        if let Some(path) = &path {
            let is_near = |point: &tiny_skia::Point| point.x.abs().max(point.y.abs()) <= MAX_REACH;
            self.is_broken |= !path.points().iter().all(is_near);
        }
        let siblings = std::mem::take(&mut self.nodes);
        self.open.push((siblings, path));
    }

    /// Returns the group's path and its children.
    fn close_group(&mut self) -> (Option<Path>, Vec<Node>) {
        let (siblings, path) = self.open.pop().unwrap_or_default();
        let children = std::mem::replace(&mut self.nodes, siblings);
        (path, children)
    }
}

impl ColorPainter for Recorder<'_> {
    fn push_transform(&mut self, transform: color::Transform) {
        let color::Transform { xx, yx, xy, yy, dx, dy } = transform;
        self.outer_transforms.push(self.transform);
        self.transform = self.transform.pre_concat(Transform::from_row(xx, yx, xy, yy, dx, dy));
    }

    fn pop_transform(&mut self) {
        if let Some(outer) = self.outer_transforms.pop() {
            self.transform = outer;
        }
    }

    fn push_clip_glyph(&mut self, glyph: GlyphId) {
        let outline = self.outline(glyph);
        self.is_broken |= outline.is_none();
        let path = outline.and_then(PathBuilder::finish).and_then(|path| self.to_pixels(path));
        self.open_group(path);
    }

    fn push_clip_box(&mut self, clip: BoundingBox<f32>) {
        let rect = Rect::from_ltrb(clip.x_min, clip.y_min, clip.x_max, clip.y_max);
        let mut path = rect.and_then(|rect| self.to_pixels(PathBuilder::from_rect(rect)));
        // The glyph's own box grows to whole pixels, or it would fade the ink that touches it a second time.
        if self.open.is_empty() && self.outer_transforms.is_empty() {
            path = path.and_then(|path| whole_pixels(path.bounds())).map(PathBuilder::from_rect);
        }
        self.open_group(path);
    }

    fn pop_clip(&mut self) {
        let (path, children) = self.close_group();
        self.nodes.push(Node::Clip(path, children));
    }

    fn fill(&mut self, brush: color::Brush<'_>) {
        match Brush::new(brush, &self.palette, self.transform) {
            Some(brush) => self.nodes.push(Node::Fill(brush)),
            None => self.is_broken = true,
        }
    }

    fn push_layer(&mut self, _: CompositeMode) {
        self.open_group(None);
    }

    fn pop_layer_with_mode(&mut self, mode: CompositeMode) {
        let (_, children) = self.close_group();
        self.nodes.push(Node::Layer(blend_mode(mode), children));
    }
}

/// The smallest rectangle of whole pixels that holds `rect`.
pub fn whole_pixels(rect: Rect) -> Option<Rect> {
    Rect::from_ltrb(rect.left().floor(), rect.top().floor(), rect.right().ceil(), rect.bottom().ceil())
}

fn blend_mode(mode: CompositeMode) -> BlendMode {
    match mode {
        CompositeMode::Src => BlendMode::Source,
        CompositeMode::Dest => BlendMode::Destination,
        CompositeMode::SrcOver => BlendMode::SourceOver,
        CompositeMode::DestOver => BlendMode::DestinationOver,
        CompositeMode::SrcIn => BlendMode::SourceIn,
        CompositeMode::DestIn => BlendMode::DestinationIn,
        CompositeMode::SrcOut => BlendMode::SourceOut,
        CompositeMode::DestOut => BlendMode::DestinationOut,
        CompositeMode::SrcAtop => BlendMode::SourceAtop,
        CompositeMode::DestAtop => BlendMode::DestinationAtop,
        CompositeMode::Xor => BlendMode::Xor,
        CompositeMode::Plus => BlendMode::Plus,
        CompositeMode::Screen => BlendMode::Screen,
        CompositeMode::Overlay => BlendMode::Overlay,
        CompositeMode::Darken => BlendMode::Darken,
        CompositeMode::Lighten => BlendMode::Lighten,
        CompositeMode::ColorDodge => BlendMode::ColorDodge,
        CompositeMode::ColorBurn => BlendMode::ColorBurn,
        CompositeMode::HardLight => BlendMode::HardLight,
        CompositeMode::SoftLight => BlendMode::SoftLight,
        CompositeMode::Difference => BlendMode::Difference,
        CompositeMode::Exclusion => BlendMode::Exclusion,
        CompositeMode::Multiply => BlendMode::Multiply,
        CompositeMode::HslHue => BlendMode::Hue,
        CompositeMode::HslSaturation => BlendMode::Saturation,
        CompositeMode::HslColor => BlendMode::Color,
        CompositeMode::HslLuminosity => BlendMode::Luminosity,
        // OpenType has an unknown mode clear.
        CompositeMode::Clear | CompositeMode::Unknown => BlendMode::Clear,
    }
}

/// Passes an outline from skrifa to tiny-skia.
struct Pen(PathBuilder);

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        self.0.quad_to(control_x, control_y, x, y);
    }

    fn curve_to(&mut self, first_x: f32, first_y: f32, second_x: f32, second_y: f32, x: f32, y: f32) {
        self.0.cubic_to(first_x, first_y, second_x, second_y, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}

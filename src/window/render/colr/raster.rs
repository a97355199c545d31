//! Finds the pixels that a tree of nodes can touch, and draws it there.

use tiny_skia::{
    BlendMode, FillRule, FilterQuality, IntRect, Paint, Path, Pattern, Pixmap, PixmapPaint, Point,
    PremultipliedColorU8, Rect, Shader, SpreadMode, Transform,
};

use super::brush::Brush;
use super::scene::{Node, whole_pixels};

/// The longest side of an image.
const MAX_SIDE: u32 = 2048;
/// The most work for one glyph, counted in pixels drawn. It bounds the memory of the open layers too.
const MAX_WORK: u64 = 64 << 20;
/// This stands for the whole plane: it is beyond every outline, and too large to be drawn.
const FAR: f32 = 1e7;

/// Returns the pixels and their place, or `None` if there are none or too many.
pub fn draw(nodes: &[Node]) -> Option<(Pixmap, IntRect)> {
    let area = pixel_area(bounds(nodes)?)?;
    if area.width() > MAX_SIDE || area.height() > MAX_SIDE {
        return None;
    }
    let pixmap = Rasterizer { work: 0 }.group(nodes, area)?;
    Some((pixmap, area))
}

fn pixel_area(rect: Rect) -> Option<IntRect> {
    let rect = whole_pixels(rect)?;
    IntRect::from_ltrb(rect.left() as i32, rect.top() as i32, rect.right() as i32, rect.bottom() as i32)
}

/// A rectangle around all the ink, if there is any. A font's clip boxes are optional, and may be far too large.
fn bounds(nodes: &[Node]) -> Option<Rect> {
    let mut ink = None;
    for node in nodes {
        ink = match node {
            Node::Fill(_) => Rect::from_ltrb(-FAR, -FAR, FAR, FAR),
            Node::Clip(path, children) => {
                union(ink, intersection(path.as_ref().map(Path::bounds), bounds(children)))
            }
            Node::Layer(mode, children) => match mode {
                BlendMode::Clear => None,
                BlendMode::Source | BlendMode::SourceOut | BlendMode::DestinationAtop => bounds(children),
                BlendMode::Destination | BlendMode::DestinationOut | BlendMode::SourceAtop => ink,
                BlendMode::SourceIn | BlendMode::DestinationIn => intersection(ink, bounds(children)),
                _ => union(ink, bounds(children)),
            },
        };
    }
    ink
}

fn intersection(one: Option<Rect>, other: Option<Rect>) -> Option<Rect> {
    one?.intersect(&other?)
}

fn union(one: Option<Rect>, other: Option<Rect>) -> Option<Rect> {
    let (Some(one), Some(other)) = (one, other) else { return one.or(other) };
    Rect::from_ltrb(
        one.left().min(other.left()),
        one.top().min(other.top()),
        one.right().max(other.right()),
        one.bottom().max(other.bottom()),
    )
}

/// Draws nodes, and counts the work. Each of its methods returns `None` once there has been too much.
struct Rasterizer {
    work: u64,
}

impl Rasterizer {
    fn add_work(&mut self, columns: u64, rows: u64) -> Option<()> {
        self.work += columns * rows;
        (self.work <= MAX_WORK).then_some(())
    }

    /// Draws the part `area` of some nodes on a clear pixmap.
    fn group(&mut self, nodes: &[Node], area: IntRect) -> Option<Pixmap> {
        self.add_work(area.width().into(), area.height().into())?;
        let mut pixmap = Pixmap::new(area.width(), area.height())?;
        for (index, node) in nodes.iter().enumerate() {
            match node {
                Node::Fill(brush) if index == 0 => fill(&mut pixmap, area, brush),
                Node::Fill(_) => {
                    let layer = self.group(std::slice::from_ref(node), area)?;
                    blend(&mut pixmap, &layer, BlendMode::SourceOver);
                }
                Node::Clip(Some(path), children) => self.clip(&mut pixmap, area, path, children)?,
                Node::Clip(None, _) => {}
                Node::Layer(mode, children) => {
                    let layer = self.group(children, area)?;
                    blend(&mut pixmap, &layer, *mode);
                }
            }
        }
        Some(pixmap)
    }

    /// The children are drawn together and then cut once, so that the edge is as smooth as that of one fill.
    fn clip(&mut self, pixmap: &mut Pixmap, area: IntRect, path: &Path, children: &[Node]) -> Option<()> {
        let Some(visible) = pixel_area(path.bounds()).and_then(|bounds| bounds.intersect(&area)) else {
            return Some(());
        };
        // Each segment may cross every row, and tiny-skia keeps them in order by insertion.
        let segments = path.len() as u64;
        self.add_work(segments, u64::from(visible.height()) + segments / 16)?;

        let content;
        let shader = if let [Node::Fill(Brush::Solid(color))] = children {
            self.add_work(visible.width().into(), visible.height().into())?;
            Shader::SolidColor(*color)
        } else {
            content = self.group(children, visible)?;
            let place = Transform::from_translate(visible.left() as f32, visible.top() as f32);
            Pattern::new(content.as_ref(), SpreadMode::Pad, FilterQuality::Nearest, 1.0, place)
        };
        let paint = Paint { shader, anti_alias: true, ..Paint::default() };
        let to_pixmap = Transform::from_translate(-area.left() as f32, -area.top() as f32);
        pixmap.fill_path(path, &paint, FillRule::Winding, to_pixmap, None);
        Some(())
    }
}

/// Replaces every pixel of `pixmap`, which covers `area`.
fn fill(pixmap: &mut Pixmap, area: IntRect, brush: &Brush) {
    let gradient = match brush {
        Brush::Solid(color) => return pixmap.fill(*color),
        Brush::Gradient(gradient) => gradient,
    };
    let rows = pixmap.pixels_mut().chunks_mut(area.width() as usize);
    for (y, row) in (area.top()..).zip(rows) {
        for (x, pixel) in (area.left()..).zip(row) {
            let centre = Point::from_xy(x as f32 + 0.5, y as f32 + 0.5);
            *pixel = gradient.color_at(centre).unwrap_or(PremultipliedColorU8::TRANSPARENT);
        }
    }
}

fn blend(backdrop: &mut Pixmap, source: &Pixmap, blend_mode: BlendMode) {
    let paint = PixmapPaint { blend_mode, ..PixmapPaint::default() };
    backdrop.draw_pixmap(0, 0, source.as_ref(), &paint, Transform::identity(), None);
}

//! The colour that a fill has at each point.
//!
//! tiny-skia's own gradients will not do: it has no sweep, and its radial gradient starts from a point
//! rather than from a circle.

use skrifa::color::{self, ColorStop, Extend};
use tiny_skia::{Color, Point, PremultipliedColorU8, Transform};

/// The index that stands for the colour of the text.
const FOREGROUND_INDEX: u16 = 0xffff;
/// One image serves text of every colour, and this shows on both light and dark.
const FOREGROUND: color::Color = color::Color { red: 128, green: 128, blue: 128, alpha: 255 };

pub enum Brush {
    Solid(Color),
    Gradient(Gradient),
}

impl Brush {
    /// `transform` leads from the brush's units to pixels. Returns `None` if the palette lacks a colour.
    pub fn new(brush: color::Brush, palette: &[color::Color], transform: Transform) -> Option<Self> {
        let point = |point: skrifa::raw::types::Point<f32>| Point::from_xy(point.x, point.y);
        let (shape, origin, stops, extend) = match brush {
            color::Brush::Solid { palette_index, alpha } => {
                return look_up(palette, palette_index, alpha).map(Self::Solid);
            }
            color::Brush::LinearGradient { p0, p1, color_stops, extend } => {
                (Shape::Linear { end: point(p1 - p0) }, p0, color_stops, extend)
            }
            color::Brush::RadialGradient { c0, r0, c1, r1, color_stops, extend } => {
                (Shape::Radial { end: point(c1 - c0), radius: r0, growth: r1 - r0 }, c0, color_stops, extend)
            }
            color::Brush::SweepGradient { c0, start_angle, end_angle, color_stops, extend } => {
                (Shape::Sweep { start: start_angle, end: end_angle }, c0, color_stops, extend)
            }
        };
        let stops = stops.iter().map(|stop| Stop::new(stop, palette)).collect::<Option<_>>()?;
        // A variable font may scale a part down to nothing, which hides that part alone.
        let Some(from_pixels) = transform.pre_translate(origin.x, origin.y).invert() else {
            return Some(Self::Solid(Color::TRANSPARENT));
        };
        Some(Self::Gradient(Gradient { shape, from_pixels, stops, extend }))
    }
}

fn look_up(palette: &[color::Color], index: u16, alpha: f32) -> Option<Color> {
    let entry = if index == FOREGROUND_INDEX { &FOREGROUND } else { palette.get(usize::from(index))? };
    let mut color = Color::from_rgba8(entry.red, entry.green, entry.blue, entry.alpha);
    color.apply_opacity(alpha);
    Some(color)
}

struct Stop {
    offset: f32,
    /// This is premultiplied, so that the hue of a clear stop does not tint its neighbours.
    rgba: [f32; 4],
}

impl Stop {
    fn new(stop: &ColorStop, palette: &[color::Color]) -> Option<Self> {
        let color = look_up(palette, stop.palette_index, stop.alpha)?.premultiply();
        Some(Self { offset: stop.offset, rgba: [color.red(), color.green(), color.blue(), color.alpha()] })
    }
}

/// A line of colours, and how it is spread over the plane.
pub struct Gradient {
    shape: Shape,
    /// This leads to the shape's units, with the origin at its first point.
    from_pixels: Transform,
    /// These are in order, from 0 to 1.
    stops: Vec<Stop>,
    extend: Extend,
}

impl Gradient {
    /// Returns `None` where the gradient paints nothing.
    pub fn color_at(&self, mut point: Point) -> Option<PremultipliedColorU8> {
        self.from_pixels.map_point(&mut point);
        let offset = self.shape.offset_at(point)?;
        let offset = match self.extend {
            Extend::Repeat => offset.rem_euclid(1.0),
            Extend::Reflect => 1.0 - (offset.rem_euclid(2.0) - 1.0).abs(),
            _ => offset,
        };

        let passed = self.stops.partition_point(|stop| stop.offset <= offset);
        let before = self.stops.get(passed.saturating_sub(1))?;
        let after = self.stops.get(passed).unwrap_or(before);
        let span = after.offset - before.offset;
        let share = if span > 0.0 { (offset - before.offset) / span } else { 0.0 };
        let [red, green, blue, alpha] = std::array::from_fn(|channel| {
            let level = before.rgba[channel] + (after.rgba[channel] - before.rgba[channel]) * share;
            (level * 255.0).round() as u8
        });
        PremultipliedColorU8::from_rgba(red.min(alpha), green.min(alpha), blue.min(alpha), alpha)
    }
}

enum Shape {
    Linear {
        end: Point,
    },
    /// A circle whose centre moves to `end`, while its radius grows by `growth`.
    Radial {
        end: Point,
        radius: f32,
        growth: f32,
    },
    /// The angles are in degrees, clockwise from the x axis.
    Sweep {
        start: f32,
        end: f32,
    },
}

impl Shape {
    /// How far along the line of colours a point is.
    fn offset_at(&self, point: Point) -> Option<f32> {
        match *self {
            Self::Linear { end } => Some(point.dot(end) / end.dot(end)),
            Self::Radial { end, radius, growth } => radial_offset(point, end, radius, growth),
            Self::Sweep { start, end } => {
                let angle = 360.0 - point.y.atan2(point.x).to_degrees().rem_euclid(360.0);
                // Equal angles give an infinity on either side, which is the sharp edge that they ask for.
                Some((angle - start) / (end - start))
            }
        }
    }
}

/// The last offset at which the moving circle passes through `point` with a radius that is not negative.
fn radial_offset(point: Point, end: Point, radius: f32, growth: f32) -> Option<f32> {
    // The distance from offset * end to the point is radius + offset * growth. Squared, that gives
    // a * offset² - 2 * b * offset + c = 0.
    let a = end.dot(end) - growth * growth;
    let b = point.dot(end) + radius * growth;
    let c = point.dot(point) - radius * radius;
    // This form of the roots stays exact when one circle touches the other from inside, and `a` is near 0.
    let q = b + (b * b - a * c).sqrt().copysign(b);
    let is_drawn = |offset: &f32| offset.is_finite() && radius + offset * growth >= 0.0;
    [q / a, c / q].into_iter().filter(is_drawn).reduce(f32::max)
}

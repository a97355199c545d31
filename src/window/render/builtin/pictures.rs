//! Small pictures that a few lines make: arrows, stick figures and other symbols.

use super::blocks::fill_eighths;
use super::mask::{Mask, Point, path_distance, polygon_depth};

/// A place on a [`Grid`].
type Place = (i8, i8);

/// Square units around the middle of the cell. The largest square that fits reaches from -8 to 8.
#[derive(Clone, Copy)]
struct Grid {
    /// This is where the light lines of box drawing cross.
    centre: Point,
    /// The pixels in a unit.
    unit: f32,
    thickness: f32,
}

impl Grid {
    fn new(mask: &Mask) -> Self {
        let thickness = mask.thickness as f32;
        let left = ((mask.width - mask.thickness) / 2) as f32;
        let top = ((mask.height - mask.thickness) / 2) as f32;
        let centre = (left + thickness / 2.0, top + thickness / 2.0);
        Self { centre, unit: left.min(top) / 8.0, thickness }
    }

    /// Shrinks the units if a picture that reaches `units` up and down would not fit.
    fn tall(self, units: f32) -> Self {
        Self { unit: self.unit.min((self.centre.1 - self.thickness / 2.0) / units), ..self }
    }

    /// A place is a whole number of pixels from the centre, so that upright and level lines are sharp.
    fn point(self, (x, y): Place) -> Point {
        let pixels = |units: i8| (f32::from(units) * self.unit).round();
        (self.centre.0 + pixels(x), self.centre.1 + pixels(y))
    }

    fn points(self, places: &[Place]) -> Vec<Point> {
        places.iter().map(|&place| self.point(place)).collect()
    }

    fn line(self, mask: &mut Mask, places: &[Place]) {
        mask.add_path(&self.points(places));
    }

    /// The polygon takes in the line around it, which puts its edges between pixels.
    fn polygon(self, mask: &mut Mask, places: &[Place]) {
        let mut corners = self.points(places);
        corners.extend(corners.first().copied());
        mask.add_shape(|x, y| polygon_depth(&corners, x, y) + self.thickness / 2.0);
    }

    fn square(self, mask: &mut Mask, reach: i8) {
        self.rectangle(mask, (reach, reach), 255);
    }

    /// Sets the rectangle around the centre that has `corner` as its lower right.
    fn rectangle(self, mask: &mut Mask, corner: Place, coverage: u8) {
        let half = self.thickness / 2.0;
        let (left, top) = self.point((-corner.0, -corner.1));
        let (right, bottom) = self.point(corner);
        let xs = (left - half) as i32..(right + half) as i32;
        let ys = (top - half) as i32..(bottom + half) as i32;
        mask.fill(xs, ys, coverage);
    }

    fn ring(self, mask: &mut Mask, centre: Place, radius: f32) {
        let (centre_x, centre_y) = self.point(centre);
        mask.add_line(|x, y| (x - centre_x).hypot(y - centre_y) - radius * self.unit);
    }
}

/// U+1FBB4 to U+1FBB8: the return key, and the arrows of scroll bars.
pub fn arrow(mask: &mut Mask, code: u32) {
    let grid = Grid::new(mask).tall(12.0);
    match code {
        0x1fbb4 => {
            grid.line(mask, &[(5, -8), (5, 3), (-6, 3)]);
            grid.line(mask, &[(-2, -1), (-6, 3), (-2, 7)]);
            mask.invert();
        }
        0x1fbb5 | 0x1fbb6 => {
            grid.line(mask, &[(8, 0), (-8, 0)]);
            grid.line(mask, &[(-2, -6), (-8, 0), (-2, 6)]);
            fill_eighths(mask, 0..8, 0..1);
            fill_eighths(mask, 0..8, 7..8);
            if code == 0x1fbb6 {
                mask.mirror();
            }
        }
        _ => {
            let down = if code == 0x1fbb7 { 1 } else { -1 };
            grid.line(mask, &[(-2, -10), (-2, 10)]);
            grid.line(mask, &[(-6, 6 * down), (-2, 10 * down), (2, 6 * down)]);
            fill_eighths(mask, 7..8, 0..8);
        }
    }
}

/// U+1FBC5 to U+1FBC9.
pub fn stick_figure(mask: &mut Mask, code: u32) {
    const LEVEL_ARMS: &[Place] = &[(-7, -2), (7, -2)];
    const STRAIGHT_LEGS: &[Place] = &[(-6, 13), (0, 5), (6, 13)];
    let (arms, legs): (&[Place], &[Place]) = match code {
        0x1fbc5 => (LEVEL_ARMS, STRAIGHT_LEGS),
        0x1fbc6 => (&[(-7, -5), (0, -1), (7, -5)], STRAIGHT_LEGS),
        0x1fbc7 => (&[(-7, 1), (7, -5)], &[(-6, 13), (0, 5), (5, 8), (5, 13)]),
        0x1fbc8 => (&[(-7, -5), (7, 1)], &[(6, 13), (0, 5), (-5, 8), (-5, 13)]),
        _ => (LEVEL_ARMS, &[(-2, 13), (-2, 9), (-6, 9), (0, 0), (6, 9), (2, 9), (2, 13)]),
    };
    let grid = Grid::new(mask).tall(14.0);
    grid.ring(mask, (0, -10), 4.0);
    grid.line(mask, arms);
    grid.line(mask, legs);
    if code == 0x1fbc9 {
        grid.line(mask, &[(0, -6), (0, 0)]);
        grid.line(mask, &[(-6, 9), (6, 9)]);
    } else {
        grid.line(mask, &[(0, -6), (0, 5)]);
    }
}

pub fn symbol(mask: &mut Mask, code: u32) {
    let grid = Grid::new(mask).tall(12.0);
    match code {
        0x1fbb0 => grid.polygon(mask, &[(-6, -10), (6, 4), (-1, 4), (-6, 9)]),
        0x1fbb1 => {
            grid.line(mask, &[(-6, 1), (-2, 6), (6, -6)]);
            mask.invert();
        }
        0x1fbb9 | 0x1fbba => half_folder(mask, grid, code == 0x1fbb9),
        0x1fbbb => {
            for (x, y) in [(-1, -1), (1, -1), (-1, 1), (1, 1)] {
                grid.line(mask, &[(8 * x, 2 * y), (2 * x, 2 * y), (2 * x, 8 * y)]);
            }
        }
        // In spite of its name, fonts draw this open on the left.
        0x1fbbc => {
            grid.square(mask, 2);
            fill_eighths(mask, 0..8, 0..1);
            fill_eighths(mask, 0..8, 7..8);
            fill_eighths(mask, 7..8, 0..8);
        }
        0x1fbc0 => {
            let strokes = grid.points(&[(-5, -5), (5, 5), (0, 0), (-5, 5), (5, -5)]);
            mask.add_line(|x, y| path_distance(&strokes, x, y) - 3.0 * grid.unit);
        }
        0x1fbca => grid.line(mask, &[(0, -10), (6, -4), (6, 10), (0, 4), (-6, 10), (-6, -4), (0, -10)]),
        0x1fbcb => {
            for (x, y) in [(-1, -1), (1, -1), (-1, 1), (1, 1)] {
                grid.line(mask, &[(0, 4 * y), (4 * x, 8 * y), (8 * x, 4 * y), (4 * x, 0)]);
            }
        }
        0x1fbcc => grid.line(mask, &[(3, -12), (-3, -12), (-3, 0), (3, 0)]),
        _ => grid.polygon(mask, &[(0, -5), (5, 0), (5, 5), (0, 0), (-5, 5), (-5, 0)]),
    }
}

/// The lines run to the edge of the cell, however wide it is, to meet the other half.
fn half_folder(mask: &mut Mask, grid: Grid, is_left: bool) {
    let (outline, edge): (&[Place], f32) = if is_left {
        (&[(6, -6), (2, -10), (-2, -10), (-6, -6), (-6, 10)], mask.width as f32)
    } else {
        (&[(6, -6), (6, 10)], 0.0)
    };
    let mut points = vec![(edge, grid.point((0, -6)).1)];
    points.extend(grid.points(outline));
    points.push((edge, grid.point((0, 10)).1));
    mask.add_path(&points);
}

/// The supplement's rings, squares and diamond.
pub fn figure(mask: &mut Mask, code: u32) {
    let grid = Grid::new(mask);
    match code {
        0x1cc88 => {
            grid.ring(mask, (-4, 0), 3.5);
            grid.ring(mask, (4, 0), 3.5);
        }
        0x1cc8d => {
            grid.polygon(mask, &[(0, -6), (6, 0), (0, 6), (-6, 0)]);
            mask.invert();
        }
        0x1cc8e => {
            grid.square(mask, 3);
            fill_eighths(mask, 0..1, 0..8);
            fill_eighths(mask, 0..8, 0..1);
        }
        0x1cc8f => {
            grid.square(mask, 3);
            mask.invert();
        }
        0x1ce05 => {
            grid.square(mask, 8);
            grid.rectangle(mask, (4, 4), 0);
            grid.square(mask, 1);
        }
        _ => {
            let grid = grid.tall(12.0);
            grid.line(mask, &[(-6, -12), (6, -12), (6, 12), (-6, 12), (-6, -12)]);
            grid.line(mask, &[(-6, 0), (6, 0)]);
        }
    }
}

//! From winit's pointer events in pixels to the session's in cells.

mod scroll;

use winit::dpi::PhysicalPosition;
use winit::event::MouseButton;

use super::render::GridMetrics;
use crate::keys::{Button, Mods};
use crate::protocol::{Mouse, MouseAction, Position};
pub use scroll::{ScrollDevice, ScrollUnits, Scroller};

/// The place of a pointer that has left the window.
const OUTSIDE: Position = Position { col: -1, row: -1, right_half: false, within: (0, 0) };

/// What a window remembers between pointer events: where the pointer is, what is held, and what the session
/// has been told.
#[derive(Default)]
pub struct MouseState {
    pixel: PhysicalPosition<f64>,
    is_inside: bool,
    held: Vec<Button>,
    /// The modifiers of the last report. This is `None` while the session takes the pointer to be outside.
    reported_mods: Option<Mods>,
}

impl MouseState {
    pub fn move_to(&mut self, pixel: PhysicalPosition<f64>) {
        self.pixel = pixel;
    }

    pub fn enter(&mut self) {
        self.is_inside = true;
    }

    /// On X11 a drag goes on outside the window. On Wayland the pointer leaves only when the drag is over,
    /// and a button that is still down then gets no release.
    pub fn leave(&mut self, drag_goes_on: bool) {
        self.is_inside = false;
        if !drag_goes_on {
            self.held.clear();
        }
    }

    /// The event for the session, at the pointer's place.
    pub fn report(&mut self, action: MouseAction, mods: Mods, metrics: &GridMetrics) -> Mouse {
        self.reported_mods = Some(mods);
        Mouse { action, at: self.position(metrics), mods }
    }

    pub fn set_held(&mut self, button: Button, is_held: bool) {
        self.held.retain(|&held| held != button);
        if is_held {
            self.held.push(button);
        }
    }

    /// A move that tells the session of a change that came with none: other modifiers, or the pointer's
    /// leaving.
    pub fn hover_change(&mut self, mods: Mods, metrics: &GridMetrics) -> Option<Mouse> {
        let reported = self.reported_mods?;
        if !self.is_inside && self.held.is_empty() {
            self.reported_mods = None;
            return Some(Mouse { action: MouseAction::Move, at: OUTSIDE, mods });
        }
        (self.is_inside && mods != reported).then(|| self.report(MouseAction::Move, mods, metrics))
    }

    /// The cell under the pointer, which may be outside the grid during a drag.
    pub fn position(&self, metrics: &GridMetrics) -> Position {
        let x = self.pixel.x - f64::from(metrics.origin.x);
        let y = self.pixel.y - f64::from(metrics.origin.y);
        let cell_width = f64::from(metrics.cell.width);
        let cell_height = f64::from(metrics.cell.height);
        let exact_col = x / cell_width;
        let col = exact_col.floor();
        let mut row = (y / cell_height).floor();
        // The padding belongs to the nearest row, but for the window's very edge: a maximised window
        // can be dragged no further than that.
        if (1.0..f64::from(metrics.pixels.height) - 1.0).contains(&self.pixel.y) {
            row = row.clamp(0.0, (metrics.grid.rows - 1) as f64);
        }
        Position {
            col: col as i32,
            row: row as i32,
            right_half: exact_col - col >= 0.5,
            within: ((x - col * cell_width) as i32, (y - row * cell_height) as i32),
        }
    }
}

pub fn button(button: MouseButton) -> Option<Button> {
    match button {
        MouseButton::Left => Some(Button::Left),
        MouseButton::Middle => Some(Button::Middle),
        MouseButton::Right => Some(Button::Right),
        MouseButton::Back => Some(Button::Back),
        MouseButton::Forward => Some(Button::Forward),
        MouseButton::Other(_) => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::window::render::{CellMetrics, Insets};

    fn metrics() -> GridMetrics {
        let cell =
            CellMetrics { width: 10, height: 20, baseline: 15, underline: 16, strike: 10, thickness: 1 };
        GridMetrics::fit((230, 150).into(), cell, Insets { left: 30, top: 50, ..Insets::default() })
    }

    fn hovering() -> MouseState {
        let mut mouse = MouseState::default();
        mouse.enter();
        mouse.move_to((55.0, 75.0).into());
        mouse.report(MouseAction::Move, Mods::empty(), &metrics());
        mouse
    }

    fn change(mouse: &mut MouseState, mods: Mods) -> Option<(i32, i32, Mods)> {
        mouse.hover_change(mods, &metrics()).map(|moved| (moved.at.col, moved.at.row, moved.mods))
    }

    #[test]
    fn modifiers_are_reported_once_and_only_while_the_pointer_is_inside() {
        assert_eq!(change(&mut MouseState::default(), Mods::CTRL), None);
        let mut mouse = hovering();
        assert_eq!(change(&mut mouse, Mods::empty()), None);
        assert_eq!(change(&mut mouse, Mods::CTRL), Some((2, 1, Mods::CTRL)));
        assert_eq!(change(&mut mouse, Mods::CTRL), None);
        mouse.leave(true);
        assert_eq!(change(&mut mouse, Mods::CTRL), Some((-1, -1, Mods::CTRL)));
        assert_eq!(change(&mut mouse, Mods::empty()), None);
    }

    #[test]
    fn leaving_is_reported_when_the_drag_is_over() {
        let mut mouse = hovering();
        mouse.set_held(Button::Left, true);
        mouse.leave(true);
        assert_eq!(change(&mut mouse, Mods::empty()), None);
        mouse.set_held(Button::Left, false);
        assert_eq!(change(&mut mouse, Mods::empty()), Some((-1, -1, Mods::empty())));

        let mut mouse = hovering();
        mouse.set_held(Button::Left, true);
        mouse.leave(false);
        assert_eq!(change(&mut mouse, Mods::empty()), Some((-1, -1, Mods::empty())));
    }
}

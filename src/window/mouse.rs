//! From winit's pointer events in pixels to the session's in cells.

use std::iter::{RepeatN, repeat_n};

use winit::dpi::PhysicalPosition;
use winit::event::{DeviceEvent, ElementState, MouseButton, MouseScrollDelta};

use super::render::GridMetrics;
use crate::keys::Button;
use crate::protocol::Position;

/// No real wheel or touchpad sends more notches in one event.
const MAX_NOTCHES: f64 = 100.0;

/// What a window remembers between pointer events: where the pointer is, and any part of a notch that has
/// been scrolled.
#[derive(Default)]
pub struct MouseState {
    pixel: PhysicalPosition<f64>,
    horizontal: ScrollAccumulator,
    vertical: ScrollAccumulator,
    /// Whether the device's last event was the release of one of X11's wheel buttons.
    wheel_released: bool,
}

/// Adds a touchpad's small movements along one axis up to whole notches.
#[derive(Default)]
struct ScrollAccumulator {
    remainder: f64,
}

impl ScrollAccumulator {
    /// Returns `positive` or `negative` once for each whole notch that `moved` completes.
    fn add(&mut self, moved: f64, positive: Button, negative: Button) -> RepeatN<Button> {
        let total = self.remainder + moved.clamp(-MAX_NOTCHES, MAX_NOTCHES);
        self.remainder = total.fract();
        repeat_n(if total > 0.0 { positive } else { negative }, total.abs() as usize)
    }
}

impl MouseState {
    pub fn move_to(&mut self, pixel: PhysicalPosition<f64>) {
        self.pixel = pixel;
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

    /// On X11 a wheel without smooth scrolling, as under VNC, is buttons 4 to 7. winit makes a notch of
    /// both the press and the release, and only the device's own event tells them apart.
    pub fn device_event(&mut self, event: &DeviceEvent) {
        self.wheel_released =
            matches!(event, DeviceEvent::Button { button: 4..=7, state: ElementState::Released });
    }

    /// `notch_pixels` is how far a touchpad moves the text for one notch.
    pub fn notches(&mut self, delta: MouseScrollDelta, notch_pixels: f64) -> Vec<Button> {
        if self.wheel_released {
            self.wheel_released = false;
            return Vec::new();
        }
        let [x, y] = match delta {
            MouseScrollDelta::LineDelta(x, y) => [x, y].map(f64::from),
            MouseScrollDelta::PixelDelta(pixels) => [pixels.x, pixels.y].map(|length| length / notch_pixels),
        };
        let across = self.horizontal.add(x, Button::WheelLeft, Button::WheelRight);
        let down = self.vertical.add(y, Button::WheelUp, Button::WheelDown);
        across.chain(down).collect()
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

    #[test]
    fn small_touchpad_movements_add_up_to_notches() {
        let mut mouse = MouseState::default();
        let mut swipe = |y| mouse.notches(MouseScrollDelta::PixelDelta(PhysicalPosition::new(0.0, y)), 40.0);
        assert_eq!(swipe(30.0), []);
        assert_eq!(swipe(30.0), [Button::WheelUp]);
        assert_eq!(swipe(-100.0), [Button::WheelDown; 2]);
    }
}

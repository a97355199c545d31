//! From winit's pointer events in pixels to the app's in cells.

use winit::dpi::PhysicalPosition;
use winit::event::{DeviceEvent, ElementState, MouseButton, MouseScrollDelta};

use super::render::GridMetrics;
use crate::keys::Button;
use crate::protocol::Position;

/// No real wheel or touchpad sends more notches in one event.
const MAX_NOTCHES: f64 = 100.0;

#[derive(Default)]
pub struct MouseState {
    pixel: PhysicalPosition<f64>,
    /// What a touchpad has scrolled that is not yet a whole notch, across and down.
    remainder: [f64; 2],
    wheel_released: bool,
}

impl MouseState {
    pub fn move_to(&mut self, pixel: PhysicalPosition<f64>) {
        self.pixel = pixel;
    }

    pub fn position(&self, metrics: &GridMetrics) -> Position {
        let col = (self.pixel.x - f64::from(metrics.origin.x)) / f64::from(metrics.cell.width);
        let mut row = ((self.pixel.y - f64::from(metrics.origin.y)) / f64::from(metrics.cell.height)).floor();
        // The padding belongs to the nearest row, but for the window's very edge: a maximised window
        // can be dragged no further than that.
        if (1.0..f64::from(metrics.pixels.height) - 1.0).contains(&self.pixel.y) {
            row = row.clamp(0.0, (metrics.grid.rows - 1) as f64);
        }
        let within = |pixel: f64, origin: u32, cells: f64, cell: u32| {
            (pixel - f64::from(origin) - cells * f64::from(cell)) as i32
        };
        Position {
            col: col.floor() as i32,
            row: row as i32,
            right_half: col - col.floor() >= 0.5,
            within: (
                within(self.pixel.x, metrics.origin.x, col.floor(), metrics.cell.width),
                within(self.pixel.y, metrics.origin.y, row, metrics.cell.height),
            ),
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
        if std::mem::take(&mut self.wheel_released) {
            return Vec::new();
        }
        let moved = match delta {
            MouseScrollDelta::LineDelta(x, y) => [x, y].map(f64::from),
            MouseScrollDelta::PixelDelta(pixels) => [pixels.x, pixels.y].map(|length| length / notch_pixels),
        };
        let buttons = [[Button::WheelRight, Button::WheelLeft], [Button::WheelDown, Button::WheelUp]];
        let mut notches = Vec::new();
        for ((remainder, moved), buttons) in self.remainder.iter_mut().zip(moved).zip(buttons) {
            let total = *remainder + moved.clamp(-MAX_NOTCHES, MAX_NOTCHES);
            notches.extend(std::iter::repeat_n(buttons[usize::from(total > 0.0)], total.abs() as usize));
            *remainder = total.fract();
        }
        notches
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

//! From the movements of wheels and touchpads to whole notches and rows.

use std::iter::repeat_n;
use std::time::{Duration, Instant};

use winit::dpi::PhysicalSize;
use winit::event::{MouseScrollDelta, TouchPhase};

use crate::keys::Button;
use crate::protocol::MouseAction;

/// A pause this long ends a gesture. X11 has no other sign that the fingers have left.
const GESTURE_PAUSE: Duration = Duration::from_millis(300);
/// The kernel counts a high-resolution wheel's turning in this many parts of a notch.
const NOTCH: f64 = 120.0;
/// No real wheel or touchpad moves by more notches or rows in one event.
const MAX_STEPS: f64 = 300.0;

/// What is known of the device that scrolls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScrollDevice {
    /// X11's buttons 4 to 7, as under VNC. winit makes a notch of both the press and the release.
    Buttons,
    Touchpad,
    /// This counts as a wheel until it moves in a way that no wheel can.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Axis {
    Across,
    Down,
}

impl Axis {
    const BOTH: [Self; 2] = [Self::Across, Self::Down];

    fn button(self, distance: f64) -> Button {
        match (self, distance > 0.0) {
            (Self::Across, true) => Button::WheelLeft,
            (Self::Across, false) => Button::WheelRight,
            (Self::Down, true) => Button::WheelUp,
            (Self::Down, false) => Button::WheelDown,
        }
    }
}

/// How far scrolling moves the text.
#[derive(Clone, Copy)]
pub struct ScrollUnits {
    pub cell: PhysicalSize<u32>,
    pub rows_per_notch: usize,
}

/// Events that follow each other with no pause.
struct Gesture {
    device: ScrollDevice,
    /// The axis that fingers have moved along first. They never keep quite straight, so the other is ignored.
    axis: Option<Axis>,
    last_event: Instant,
}

/// Adds small movements up. It owns the current gesture, and what is left over on each axis.
#[derive(Default)]
pub struct Scroller {
    gesture: Option<Gesture>,
    /// Parts of a notch.
    turned: [f64; 2],
    /// Pixels.
    swiped: [f64; 2],
    /// The press of a wheel's button whose release is still to come.
    pressed: Option<MouseScrollDelta>,
}

impl Scroller {
    /// The actions that an event completes. `identify` is called at the start of each gesture.
    pub fn scroll(
        &mut self,
        (delta, phase): (MouseScrollDelta, TouchPhase),
        units: ScrollUnits,
        now: Instant,
        identify: impl FnOnce() -> ScrollDevice,
    ) -> Vec<MouseAction> {
        let ongoing = self.gesture.take().filter(|gesture| now - gesture.last_event < GESTURE_PAUSE);
        let mut gesture =
            ongoing.unwrap_or_else(|| Gesture { device: identify(), axis: None, last_event: now });
        gesture.last_event = now;
        let actions = match delta {
            MouseScrollDelta::PixelDelta(pixels) => self.swipe(&mut gesture, [pixels.x, pixels.y], units),
            MouseScrollDelta::LineDelta(x, y) => {
                let notches = [x, y].map(f64::from);
                if !notches.into_iter().all(could_be_wheel) {
                    gesture.device = ScrollDevice::Touchpad;
                }
                let notch_pixels = f64::from(units.cell.height) * units.rows_per_notch as f64;
                match gesture.device {
                    ScrollDevice::Touchpad => {
                        self.swipe(&mut gesture, notches.map(|it| it * notch_pixels), units)
                    }
                    ScrollDevice::Buttons if self.is_release(delta) => Vec::new(),
                    ScrollDevice::Buttons | ScrollDevice::Unknown => self.turn(notches),
                }
            }
        };
        if phase != TouchPhase::Ended {
            self.gesture = Some(gesture);
        }
        actions
    }

    fn is_release(&mut self, delta: MouseScrollDelta) -> bool {
        let is_release = self.pressed == Some(delta);
        self.pressed = (!is_release).then_some(delta);
        is_release
    }

    fn turn(&mut self, notches: [f64; 2]) -> Vec<MouseAction> {
        // A compositor may send the first parts of a notch as pixels.
        self.swiped = [0.0; 2];
        let mut actions = Vec::new();
        for axis in Axis::BOTH {
            let parts = (notches[axis as usize] * NOTCH).round();
            let turned = &mut self.turned[axis as usize];
            // Otherwise the first notch back would only undo what was left over.
            if parts * *turned < 0.0 {
                *turned = 0.0;
            }
            *turned += parts;
            actions.extend(take_steps(turned, NOTCH, axis).map(MouseAction::Press));
        }
        actions
    }

    fn swipe(&mut self, gesture: &mut Gesture, pixels: [f64; 2], units: ScrollUnits) -> Vec<MouseAction> {
        for axis in Axis::BOTH {
            if gesture.axis.is_none_or(|chosen| chosen == axis) && pixels[axis as usize].is_finite() {
                self.swiped[axis as usize] += pixels[axis as usize];
            }
        }
        // Both axes have the same distance to go, though a column is narrower than a row is high.
        let [across, down] = self.swiped.map(f64::abs);
        if gesture.axis.is_none() && across.max(down) >= f64::from(units.cell.height) {
            gesture.axis = Some(if across > down { Axis::Across } else { Axis::Down });
        }
        let (axis, other, step) = match gesture.axis {
            None => return Vec::new(),
            Some(Axis::Across) => (Axis::Across, Axis::Down, units.cell.width),
            Some(Axis::Down) => (Axis::Down, Axis::Across, units.cell.height),
        };
        self.swiped[other as usize] = 0.0;
        take_steps(&mut self.swiped[axis as usize], step.into(), axis).map(MouseAction::Scroll).collect()
    }
}

fn could_be_wheel(notches: f64) -> bool {
    let parts = notches * NOTCH;
    (parts - parts.round()).abs() < 0.001
}

/// Takes the whole steps out of `distance`, and gives the button for each.
fn take_steps(distance: &mut f64, step: f64, axis: Axis) -> impl Iterator<Item = Button> + use<> {
    let steps = (*distance / step).trunc();
    *distance %= step;
    repeat_n(axis.button(steps), steps.abs().min(MAX_STEPS) as usize)
}

#[cfg(test)]
mod tests {
    use MouseAction::{Press, Scroll};
    use MouseScrollDelta::LineDelta;

    use super::*;

    const UNITS: ScrollUnits = ScrollUnits { cell: PhysicalSize::new(10, 20), rows_per_notch: 3 };

    struct Hand {
        scroller: Scroller,
        device: ScrollDevice,
        now: Instant,
    }

    impl Hand {
        fn on(device: ScrollDevice) -> Self {
            Self { scroller: Scroller::default(), device, now: Instant::now() }
        }

        fn send(&mut self, delta: MouseScrollDelta, phase: TouchPhase) -> Vec<MouseAction> {
            self.now += Duration::from_millis(10);
            self.scroller.scroll((delta, phase), UNITS, self.now, || self.device)
        }

        fn repeat(&mut self, times: usize, delta: MouseScrollDelta) -> Vec<MouseAction> {
            (0..times).flat_map(|_| self.send(delta, TouchPhase::Moved)).collect()
        }
    }

    fn pixels(x: f64, y: f64) -> MouseScrollDelta {
        MouseScrollDelta::PixelDelta((x, y).into())
    }

    #[test]
    fn touchpad_moves_a_row_at_a_time() {
        let mut hand = Hand::on(ScrollDevice::Unknown);
        assert_eq!(hand.repeat(1, pixels(0.0, 15.0)), []);
        assert_eq!(hand.repeat(1, pixels(0.0, 15.0)), [Scroll(Button::WheelUp)]);
        assert_eq!(hand.repeat(1, pixels(0.0, -50.0)), [Scroll(Button::WheelDown); 2]);
    }

    #[test]
    fn swipe_keeps_to_its_axis_until_the_fingers_lift_or_rest() {
        let mut hand = Hand::on(ScrollDevice::Unknown);
        assert_eq!(hand.repeat(20, pixels(4.0, 5.0)), [Scroll(Button::WheelUp); 5]);
        assert_eq!(hand.repeat(5, pixels(-10.0, 0.0)), []);
        hand.send(pixels(0.0, 0.0), TouchPhase::Ended);
        assert_eq!(hand.repeat(5, pixels(-10.0, 9.0)), [Scroll(Button::WheelRight); 5]);
        hand.now += GESTURE_PAUSE;
        assert_eq!(hand.repeat(1, pixels(0.0, -20.0)), [Scroll(Button::WheelDown)]);
    }

    #[test]
    fn touchpad_on_x11_moves_by_rows_whether_it_is_known_or_only_acts_like_one() {
        let mut known = Hand::on(ScrollDevice::Touchpad);
        assert_eq!(known.repeat(3, LineDelta(0.0, 0.125)), [Scroll(Button::WheelUp)]);
        assert_eq!(known.repeat(9, LineDelta(0.125, 0.0)), []);

        let mut unknown = Hand::on(ScrollDevice::Unknown);
        assert_eq!(unknown.repeat(2, LineDelta(0.0, -0.171)), [Scroll(Button::WheelDown)]);
        assert_eq!(unknown.repeat(1, LineDelta(0.0, -1.0)), [Scroll(Button::WheelDown); 3]);
    }

    #[test]
    fn notch_is_one_press_however_finely_the_wheel_reports_it() {
        for parts in [1, 2, 3, 8, 10, 12, 120] {
            let mut hand = Hand::on(ScrollDevice::Unknown);
            let part = 1.0 / parts as f32;
            assert_eq!(hand.repeat(3 * parts - 1, LineDelta(0.0, part)), [Press(Button::WheelUp); 2]);
            assert_eq!(hand.repeat(parts, LineDelta(0.0, -part)), [Press(Button::WheelDown)]);
        }
    }

    #[test]
    fn release_of_a_wheels_button_is_no_notch() {
        let mut hand = Hand::on(ScrollDevice::Buttons);
        assert_eq!(hand.repeat(4, LineDelta(0.0, 1.0)), [Press(Button::WheelUp); 2]);
        assert_eq!(hand.repeat(1, LineDelta(1.0, 0.0)), [Press(Button::WheelLeft)]);
        assert_eq!(hand.repeat(2, LineDelta(0.0, -1.0)), [Press(Button::WheelDown)]);
    }

    #[test]
    fn absurd_movements_are_limited_and_forgotten() {
        let mut hand = Hand::on(ScrollDevice::Unknown);
        assert_eq!(hand.repeat(1, LineDelta(f32::NAN, f32::INFINITY)), []);
        assert_eq!(hand.repeat(1, pixels(0.0, 2e15)).len(), MAX_STEPS as usize);
        assert_eq!(hand.repeat(1, pixels(0.0, 20.0)), [Scroll(Button::WheelUp)]);
    }
}

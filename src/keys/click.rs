//! Mouse buttons and the wheel as keys.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Button;

/// The first name of each button is the one that Keycap prints. X numbers the wheel's directions 4 to 7.
const BUTTON_NAMES: [(&str, Button); 13] = [
    ("mouse-1", Button::Left),
    ("mouse-2", Button::Middle),
    ("mouse-3", Button::Right),
    ("wheel-up", Button::WheelUp),
    ("wheel-down", Button::WheelDown),
    ("wheel-left", Button::WheelLeft),
    ("wheel-right", Button::WheelRight),
    ("mouse-8", Button::Back),
    ("mouse-9", Button::Forward),
    ("mouse-4", Button::WheelUp),
    ("mouse-5", Button::WheelDown),
    ("mouse-6", Button::WheelLeft),
    ("mouse-7", Button::WheelRight),
];
/// What comes before a button's name, by the number of repeats.
const REPEAT_NAMES: [&str; 3] = ["", "double-", "triple-"];

/// A press of a button or a notch of the wheel, such as `double-mouse-1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "(Button, u8)")]
pub struct Click {
    button: Button,
    repeats: u8,
}

impl Click {
    /// `repeats` is how many clicks came just before. A fourth click starts again, and the wheel never counts.
    pub fn new(button: Button, repeats: usize) -> Self {
        let repeats = if button.is_wheel() { 0 } else { repeats % REPEAT_NAMES.len() };
        Self { button, repeats: repeats as u8 }
    }

    pub fn button(self) -> Button {
        self.button
    }

    pub fn repeats(self) -> usize {
        self.repeats.into()
    }

    /// Every name that [`Self::named`] reads.
    pub fn names() -> impl Iterator<Item = String> {
        let buttons = BUTTON_NAMES.into_iter().map(|(name, _)| name);
        let names = buttons.flat_map(|button| REPEAT_NAMES.map(|repeats| format!("{repeats}{button}")));
        names.filter(|name| Self::named(name).is_some())
    }

    pub fn named(name: &str) -> Option<Self> {
        REPEAT_NAMES.into_iter().enumerate().find_map(|(repeats, start)| {
            let rest = name.strip_prefix(start)?;
            let (_, button) = BUTTON_NAMES.into_iter().find(|(known, _)| *known == rest)?;
            Some(Self::new(button, repeats)).filter(|click| click.repeats() == repeats)
        })
    }
}

impl From<(Button, u8)> for Click {
    fn from((button, repeats): (Button, u8)) -> Self {
        Self::new(button, repeats.into())
    }
}

impl fmt::Display for Click {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let button = BUTTON_NAMES.iter().find(|(_, button)| *button == self.button);
        write!(formatter, "{}{}", REPEAT_NAMES[self.repeats()], button.map_or("", |(name, _)| name))
    }
}

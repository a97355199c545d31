//! What the mouse did, in the cells of a frame.

use serde::{Deserialize, Serialize};

use crate::keys::{Button, Mods};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum MouseAction {
    /// A notch of the wheel is a press with no release.
    Press(Button),
    Release(Button),
    Move,
    /// A touchpad has moved by one row, in the direction of this wheel button.
    Scroll(Button),
}

/// A cell of the frame. During a drag it can be outside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    pub col: i32,
    pub row: i32,
    pub right_half: bool,
    /// The distance from the cell's corner in pixels, where that is known.
    pub within: (i32, i32),
}

/// One event of the mouse, with the modifiers that were held.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mouse {
    pub action: MouseAction,
    pub at: Position,
    pub mods: Mods,
}

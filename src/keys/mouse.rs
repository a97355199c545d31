//! The bytes that xterm sends for the mouse.

use serde::{Deserialize, Serialize};

use super::Mods;

/// A mouse button, or a direction of the wheel. The numbers are xterm's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Button {
    Left = 0,
    Middle = 1,
    Right = 2,
    WheelUp = 64,
    WheelDown = 65,
    WheelLeft = 66,
    WheelRight = 67,
    Back = 128,
    Forward = 129,
}

impl Button {
    pub fn from_code(code: u32) -> Option<Self> {
        use Button::*;
        [Left, Middle, Right, WheelUp, WheelDown, WheelLeft, WheelRight, Back, Forward]
            .into_iter()
            .find(|&button| button as u32 == code)
    }

    pub fn is_wheel(self) -> bool {
        self as u8 & 64 != 0
    }
}

/// What the mouse did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MouseKind {
    Press(Button),
    Release(Button),
    /// The pointer moved, with this button held or with none.
    Motion(Option<Button>),
}

const NO_BUTTON: u8 = 3;

/// The bytes for a mouse event. `col` and `row` count from zero. Without `sgr`, the bytes are empty for a
/// position that is too far out to encode.
pub fn encode_mouse(kind: MouseKind, mods: Mods, col: usize, row: usize, sgr: bool) -> Vec<u8> {
    let button = match kind {
        MouseKind::Release(_) if !sgr => NO_BUTTON,
        MouseKind::Press(button) | MouseKind::Release(button) => button as u8,
        MouseKind::Motion(held) => 32 + held.map_or(NO_BUTTON, |button| button as u8),
    };
    let bit = |flag, value| if mods.contains(flag) { value } else { 0 };
    let code = button + bit(Mods::SHIFT, 4) + bit(Mods::META, 8) + bit(Mods::CTRL, 16);
    if sgr {
        let end = if matches!(kind, MouseKind::Release(_)) { 'm' } else { 'M' };
        return format!("\x1b[<{code};{};{}{end}", col + 1, row + 1).into_bytes();
    }
    match (u8::try_from(col + 33), u8::try_from(row + 33)) {
        (Ok(col), Ok(row)) => vec![0x1b, b'[', b'M', code + 32, col, row],
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_sgr_says_which_button_was_released() {
        let release = MouseKind::Release(Button::Right);
        assert_eq!(encode_mouse(release, Mods::CTRL, 0, 1, true), b"\x1b[<18;1;2m");
        assert_eq!(encode_mouse(release, Mods::CTRL, 0, 1, false), b"\x1b[M3!\"");
    }

    #[test]
    fn old_encoding_ends_at_column_223() {
        let press = MouseKind::Press(Button::Left);
        assert_eq!(encode_mouse(press, Mods::empty(), 222, 0, false), b"\x1b[M \xff!");
        assert_eq!(encode_mouse(press, Mods::empty(), 223, 0, false), b"");
    }
}

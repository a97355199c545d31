//! The switches that a program can set, and their numbers.

use serde::{Deserialize, Serialize};

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Modes: u64 {
        const INSERT = 1;
        const NEWLINE = 1 << 1;
        const APP_CURSOR = 1 << 2;
        const APP_KEYPAD = 1 << 3;
        const REVERSE_VIDEO = 1 << 4;
        const ORIGIN = 1 << 5;
        const AUTOWRAP = 1 << 6;
        const CURSOR_VISIBLE = 1 << 7;
        const ALLOW_132_COLUMNS = 1 << 8;
        const BACKSPACE_SENDS_BS = 1 << 9;
        const SIDE_MARGINS = 1 << 10;
        const FOCUS_REPORTS = 1 << 11;
        const SGR_MOUSE = 1 << 12;
        const WHEEL_SENDS_ARROWS = 1 << 13;
        const META_SETS_HIGH_BIT = 1 << 14;
        const META_SENDS_ESCAPE = 1 << 15;
        const BRACKETED_PASTE = 1 << 16;
        const COLUMNS_132 = 1 << 17;
        const REVERSE_WRAP = 1 << 18;
        const TAB_WRAPS = 1 << 19;
        const NATIONAL_SETS = 1 << 20;
        const VT52 = 1 << 21;
        const PIXEL_MOUSE = 1 << 22;
        const GRAPHEMES = 1 << 23;
        const SCHEME_REPORTS = 1 << 24;
        const SIZE_REPORTS = 1 << 25;
        const SIXEL_AT_HOME = 1 << 26;
        const SIXEL_MOVES_RIGHT = 1 << 27;
        /// BDSM. Without it, the program puts right-to-left text in order itself.
        const IMPLICIT_BIDI = 1 << 28;
        /// This and the rest are only remembered, for programs that save and restore them.
        const KEYBOARD_LOCKED = 1 << 29;
        const NO_LOCAL_ECHO = 1 << 30;
        const SMOOTH_SCROLL = 1 << 31;
        const PRINT_FORM_FEED = 1 << 32;
        const PRINT_WHOLE_PAGE = 1 << 33;
    }
}

impl Default for Modes {
    fn default() -> Self {
        Self::AUTOWRAP
            | Self::CURSOR_VISIBLE
            | Self::WHEEL_SENDS_ARROWS
            | Self::META_SENDS_ESCAPE
            | Self::IMPLICIT_BIDI
            | Self::NO_LOCAL_ECHO
    }
}

impl Modes {
    pub(super) fn from_ansi_number(number: u16) -> Option<Self> {
        match number {
            2 => Some(Self::KEYBOARD_LOCKED),
            4 => Some(Self::INSERT),
            8 => Some(Self::IMPLICIT_BIDI),
            12 => Some(Self::NO_LOCAL_ECHO),
            20 => Some(Self::NEWLINE),
            _ => None,
        }
    }

    pub(super) fn from_private_number(number: u16) -> Option<Self> {
        Some(match number {
            1 => Self::APP_CURSOR,
            4 => Self::SMOOTH_SCROLL,
            5 => Self::REVERSE_VIDEO,
            6 => Self::ORIGIN,
            7 => Self::AUTOWRAP,
            18 => Self::PRINT_FORM_FEED,
            19 => Self::PRINT_WHOLE_PAGE,
            25 => Self::CURSOR_VISIBLE,
            40 => Self::ALLOW_132_COLUMNS,
            41 => Self::TAB_WRAPS,
            42 => Self::NATIONAL_SETS,
            45 | 1045 => Self::REVERSE_WRAP,
            66 => Self::APP_KEYPAD,
            67 => Self::BACKSPACE_SENDS_BS,
            69 => Self::SIDE_MARGINS,
            80 => Self::SIXEL_AT_HOME,
            1004 => Self::FOCUS_REPORTS,
            1006 => Self::SGR_MOUSE,
            1007 => Self::WHEEL_SENDS_ARROWS,
            1016 => Self::PIXEL_MOUSE,
            1034 => Self::META_SETS_HIGH_BIT,
            1036 => Self::META_SENDS_ESCAPE,
            2004 => Self::BRACKETED_PASTE,
            2027 => Self::GRAPHEMES,
            2031 => Self::SCHEME_REPORTS,
            2048 => Self::SIZE_REPORTS,
            8452 => Self::SIXEL_MOVES_RIGHT,
            _ => return None,
        })
    }
}

/// Which mouse events the program wants. Each includes those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum MouseTracking {
    #[default]
    Off,
    Presses,
    Clicks,
    Drags,
    Motion,
}

impl MouseTracking {
    pub(super) fn from_private_number(number: u16) -> Option<Self> {
        match number {
            9 => Some(Self::Presses),
            1000 => Some(Self::Clicks),
            1002 => Some(Self::Drags),
            1003 => Some(Self::Motion),
            _ => None,
        }
    }
}

//! Every option, defined once: its name, type, default and the values that it takes.

use std::ops::RangeInclusive;

use toml::de::DeValue;

use super::value::{boolean, choice, color, colors, count, number, rgb, text};

pub struct OptionEntry {
    pub name: &'static str,
    pub set: fn(&mut Config, &DeValue) -> Result<(), String>,
}

macro_rules! options {
    ($($section:ident: $Section:ident {
        $($(#[$doc:meta])* $field:ident: $Type:ty = $default:expr, $read:expr;)*
    })*) => {
        #[derive(Clone, Debug, Default, PartialEq)]
        pub struct Config {
            $(pub $section: $Section,)*
        }

        $(
            #[derive(Clone, Debug, PartialEq)]
            pub struct $Section {
                $($(#[$doc])* pub $field: $Type,)*
            }

            impl Default for $Section {
                fn default() -> Self {
                    Self { $($field: $default,)* }
                }
            }
        )*

        pub const OPTIONS: &[OptionEntry] = &[$($(OptionEntry {
            name: concat!(stringify!($section), ".", stringify!($field)),
            set: |config, value| $read(value).map(|value| config.$section.$field = value),
        },)*)*];
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CursorShape {
    Block,
    Underline,
    Bar,
}

impl Config {
    /// In points. Zooming stays within these too.
    pub const FONT_SIZES: RangeInclusive<f32> = 2.0..=200.0;
}

options! {
    font: Font {
        /// A family that `fc-list` shows, or "monospace" for the system's choice.
        family: String = "monospace".into(), text;
        /// In points.
        size: f32 = 11.0, number(Config::FONT_SIZES);
    }
    window: Window {
        /// The width at launch, in cells.
        columns: usize = 80, count(1..=4096);
        /// The height at launch, in cells.
        rows: usize = 24, count(1..=4096);
        /// The space around the text, in pixels at a scale of 1.
        padding: usize = 4, count(0..=200);
    }
    cursor: Cursor {
        /// The shape until a program chooses another.
        shape: CursorShape = CursorShape::Block, choice([
            ("block", CursorShape::Block),
            ("underline", CursorShape::Underline),
            ("bar", CursorShape::Bar),
        ]);
        /// Whether it blinks, until a program chooses.
        blink: bool = false, boolean;
    }
    scrollback: Scrollback {
        /// How many lines of history are kept. A wrapped line counts once.
        lines: usize = 10_000, count(0..=1_000_000_000);
        /// How many rows a notch of the wheel scrolls.
        wheel_lines: usize = 3, count(1..=100);
    }
    selection: Selection {
        /// What ends a word for a double click, besides white space.
        word_separators: String = ",;:|│`'\"()[]{}<>".into(), text;
    }
    clipboard: Clipboard {
        /// Whether programs may set the clipboard and the primary selection with OSC 52.
        program_write: bool = true, boolean;
    }
    bell: Bell {
        /// Whether the bell sounds the X server's beep.
        audible: bool = true, boolean;
    }
    colors: Colors {
        foreground: [u8; 3] = rgb(0xdcdfe4), color;
        background: [u8; 3] = rgb(0x16181d), color;
        cursor: [u8; 3] = rgb(0xf0c674), color;
        /// The background of selected text.
        selection: [u8; 3] = rgb(0x34456b), color;
        /// Whether bold text in one of the first eight colours takes the bright one, as in xterm.
        bold_is_bright: bool = true, boolean;
        /// Black, red, green, yellow, blue, magenta, cyan and white, then the bright ones.
        palette: [[u8; 3]; 16] = [
            0x22252c, 0xe5646a, 0x7dbb6b, 0xdcb25f, 0x5a94e6, 0xb880dc, 0x4db5bd, 0xc3c7cf,
            0x6f7686, 0xff8a8f, 0x9fdc8c, 0xf7d488, 0x86b6ff, 0xd5a6f5, 0x7ad7de, 0xffffff,
        ].map(rgb), colors;
    }
}

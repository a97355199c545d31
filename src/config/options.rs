//! Every option, defined once: its name, type, default and the values that it takes.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use toml::de::DeValue;

use super::document::{products, unknown_key};
use super::value::{
    action_name, automatic, boolean, choice, color, colors, count, list, modifiers, name, number,
    optional_program, path_map, prefix, program, rgb, terminal_name, text,
};
use crate::keys::{self, CustomName, Key, Mods, Rule, Setup};

pub struct OptionEntry {
    pub name: &'static str,
    pub set: fn(&mut Config, &DeValue) -> Result<(), String>,
    pub copy: fn(&mut Config, &Config),
}

macro_rules! options {
    ($($section:ident: $Section:ident {
        $($(#[$doc:meta])* $field:ident: $Type:ty = $default:expr, $read:expr;)*
    })*) => {
        #[derive(Clone, Debug, Default, PartialEq)]
        pub struct Config {
            $(pub $section: $Section,)*
            /// The entries of the tables of keys. A later one wins.
            pub rules: Vec<Rule>,
            pub sets: BTreeMap<String, Vec<Rule>>,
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
            copy: |config, from| config.$section.$field.clone_from(&from.$section.$field),
        },)*)*];
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CursorShape {
    Block,
    Underline,
    Bar,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourcePosition {
    Auto,
    Beside,
    Above,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Permission {
    Checksum,
    Resize,
    TitleReport,
    ClipboardRead,
}

fn words(text: &str) -> Vec<String> {
    text.split(", ").map(str::to_owned).collect()
}

impl Config {
    /// In points. Zooming stays within these too.
    pub const FONT_SIZES: RangeInclusive<f32> = 2.0..=200.0;

    pub fn key_setup(&self) -> Setup {
        let mut sets = Setup::default().sets;
        sets.extend(self.sets.clone());
        let Keys { prefix, extra_modifiers, sets: enabled } = self.keys.clone();
        Setup { prefix, extra_modifiers, rules: self.rules.clone(), sets, enabled }
    }

    /// Refuses a name that X lacks and that nothing here produces.
    pub fn check_key(&self, key: Key) -> Result<(), String> {
        let rules = self.rules.iter().chain(self.sets.values().flatten());
        let produced: Vec<CustomName> =
            rules.flat_map(products).filter_map(|key| key.custom_name()).collect();
        let unknown = key.custom_name().filter(|name| !keys::is_standard(*name) && !produced.contains(name));
        unknown.map_or(Ok(()), |name| Err(unknown_key(name, &produced)))
    }
}

options! {
    font: Font {
        /// A family that `fc-list` shows, or "monospace" for the system's choice.
        family: String = "monospace".into(), text;
        /// In points.
        size: f32 = 11.0, number(Config::FONT_SIZES);
        /// Whether punctuation such as `=>` joins, in a font that has such ligatures.
        ligatures: bool = true, boolean;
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
    security: Security {
        /// What output may do beyond drawing.
        allow: Vec<Permission> = Vec::new(), list(choice([
            ("checksum", Permission::Checksum),
            ("resize", Permission::Resize),
            ("title-report", Permission::TitleReport),
            ("clipboard-read", Permission::ClipboardRead),
        ]));
    }
    unicode: Unicode {
        /// Whether a grapheme cluster is one character even for programs that have not asked for that.
        graphemes: bool = false, boolean;
    }
    images: Images {
        /// In MiB, for the pixels of all images. The oldest go first, and 0 turns images off.
        memory: usize = 256, count(0..=65_536);
    }
    bell: Bell {
        /// Whether the bell sounds the X server's beep.
        audible: bool = true, boolean;
    }
    child: Child {
        /// The child's `TERM`.
        term: String = "xterm-256color".into(), terminal_name;
    }
    keys: Keys {
        /// The key that `prefix` stands for in a binding.
        prefix: Key = Setup::default().prefix, prefix;
        /// As if held with every key.
        extra_modifiers: Mods = Mods::empty(), modifiers;
        /// The sets of tables that start switched on.
        sets: Vec<String> = Vec::new(), list(name);
    }
    tty: Tty {
        /// How long a lone ESC waits for the rest of a sequence, in milliseconds.
        escape_timeout: usize = 50, count(0..=10_000);
        /// Whether C-s and C-q are left to the line, as XOFF and XON.
        flow_control: bool = false, boolean;
        /// Whether Keycap takes the mouse even when the child does not, to select and scroll.
        grab_mouse: bool = true, boolean;
        /// This and the rest say what the host has. `None` leaves it to terminfo and the environment.
        mouse: Option<bool> = None, automatic;
        paste: Option<bool> = None, automatic;
        focus: Option<bool> = None, automatic;
        title: Option<bool> = None, automatic;
        clipboard: Option<bool> = None, automatic;
        extended_keys: Option<bool> = None, automatic;
        application_keypad: Option<bool> = None, automatic;
        queries: Option<bool> = None, automatic;
        truecolor: Option<bool> = None, automatic;
        utf8: Option<bool> = None, automatic;
    }
    mode_line: ModeLine {
        /// Whether it has a row of its own, rather than showing only when there is something to say.
        always: bool = false, boolean;
    }
    line_mode: LineMode {
        /// Whether Keycap starts in line mode.
        enabled: bool = false, boolean;
        /// A prompt with one of these, and a colon at its end, asks for a password.
        password_words: Vec<String> = words("password, passphrase, passcode, pin, verification code, \
            passwort, mot de passe, contraseña, пароль, 密码, パスワード"), list(text);
    }
    pager: Pager {
        /// Whether output pauses after each screenful.
        enabled: bool = false, boolean;
    }
    source: SourceView {
        /// Whether gdb's markers open the view. If not, they show as text.
        enabled: bool = true, boolean;
        /// "auto" is beside the terminal from 120 columns on, and else above it.
        position: SourcePosition = SourcePosition::Auto, choice([
            ("auto", SourcePosition::Auto),
            ("beside", SourcePosition::Beside),
            ("above", SourcePosition::Above),
        ]);
        tab_width: usize = 8, count(1..=32);
        /// Where another machine's directories are on this one.
        path_map: Vec<(PathBuf, PathBuf)> = Vec::new(), path_map;
    }
    hook: Hook {
        /// The actions that output may call.
        allow: Vec<String> = Vec::new(), list(action_name);
        /// A program that gets every C-z line on its standard input.
        program: Vec<String> = Vec::new(), optional_program;
    }
    links: Links {
        /// The kinds of URL that can be opened.
        schemes: Vec<String> = words("http, https, mailto"), list(text);
        /// The program that opens one. The URL is its last argument.
        opener: Vec<String> = words("xdg-open"), program;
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

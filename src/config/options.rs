//! Every option, defined once: its name, its manual, its default as it would be written, and its kind.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use toml::de::DeValue;

use super::document::{products, unknown_key};
use super::kinds::{
    Kind, action, automatic, boolean, choice, color, colors, count, key, list, modifiers, number, path_map,
    program, string, text,
};
use super::themes::{Scheme, THEMES, Theme};
use super::value;
use crate::keys::{self, CustomName, Key, Mods, Rule, Setup};

pub struct OptionEntry {
    pub name: &'static str,
    /// Each of its lines starts with a space.
    pub manual: &'static str,
    /// In TOML.
    pub default: &'static str,
    pub schema: fn() -> serde_json::Value,
    pub set: fn(&mut Config, &DeValue) -> Result<(), String>,
    pub copy: fn(&mut Config, &Config),
}

fn read_default<T>(text: &str, kind: Kind<T>) -> T {
    (kind.read)(DeValue::parse(text).expect("a default is TOML").get_ref()).expect("a default is of its kind")
}

macro_rules! options {
    ($($section:ident: $Section:ident {
        $($(#[doc = $manual:literal])+ $field:ident: $Type:ty = $default:literal, $kind:expr;)*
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
                $($(#[doc = $manual])+ pub $field: $Type,)*
            }

            impl Default for $Section {
                fn default() -> Self {
                    Self { $($field: read_default($default, $kind),)* }
                }
            }
        )*

        pub const OPTIONS: &[OptionEntry] = &[$($(OptionEntry {
            name: concat!(stringify!($section), ".", stringify!($field)),
            manual: concat!($($manual),+),
            default: $default,
            schema: || $kind.schema,
            set: |config, value| ($kind.read)(value).map(|value| config.$section.$field = value),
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
        /// A family that `fc-list : family` shows, or "monospace" for the system's choice.
        family: String = r#""monospace""#, text();
        /// In points.
        size: f32 = "11", number(Config::FONT_SIZES);
        /// Whether punctuation such as `=>` joins, in a font that has such ligatures.
        ligatures: bool = "true", boolean();
    }
    colors: Colors {
        /// Which of the next two applies. "auto" follows the desktop, or the host terminal, unless you have
        /// set a foreground or a background of your own.
        scheme: Option<Scheme> = r#""auto""#, automatic(choice([("dark", Scheme::Dark), ("light", Scheme::Light)]));
        /// The colours for the dark scheme.
        dark_theme: Theme = r#""graphite""#, choice(THEMES);
        /// The colours for the light scheme.
        light_theme: Theme = r#""porcelain""#, choice(THEMES);
        /// The colour of plain text. Here and below, "auto" is the theme's.
        foreground: Option<[u8; 3]> = r#""auto""#, automatic(color());
        /// The colour behind plain text.
        background: Option<[u8; 3]> = r#""auto""#, automatic(color());
        /// The cursor's colour.
        cursor: Option<[u8; 3]> = r#""auto""#, automatic(color());
        /// The colour behind selected text.
        selection: Option<[u8; 3]> = r#""auto""#, automatic(color());
        /// Black, red, green, yellow, blue, magenta, cyan and white, then the bright ones.
        palette: Option<[[u8; 3]; 16]> = r#""auto""#, automatic(colors::<16>());
        /// Whether bold text in one of the first eight colours takes the bright one, as in xterm.
        bold_is_bright: bool = "true", boolean();
    }
    window: Window {
        /// The width at launch, in cells.
        columns: usize = "80", count(1..=4096);
        /// The height at launch, in cells.
        rows: usize = "24", count(1..=4096);
        /// The space around the text, in pixels at a scale of 1.
        padding: usize = "4", count(0..=200);
        /// Of the default background. It needs a compositor. A window that opened at 1 stays opaque.
        opacity: f32 = "1.0", number(0.0..=1.0);
    }
    cursor: Cursor {
        /// The shape until a program chooses another.
        shape: CursorShape = r#""block""#, choice([
            ("block", CursorShape::Block),
            ("underline", CursorShape::Underline),
            ("bar", CursorShape::Bar),
        ]);
        /// Whether it blinks, until a program chooses.
        blink: bool = "false", boolean();
    }
    scrollback: Scrollback {
        /// How many lines of history are kept. A wrapped line counts once.
        lines: usize = "10000", count(0..=1_000_000_000);
        /// How many rows a notch of the wheel scrolls.
        wheel_lines: usize = "3", count(1..=100);
        /// Whether a bar in the last column shows where the view is, while it is scrolled back.
        indicator: bool = "true", boolean();
    }
    selection: Selection {
        /// What ends a word for a double click, besides white space.
        word_separators: String = r#"",;:|│`'\"()[]{}<>""#, text();
    }
    clipboard: Clipboard {
        /// Whether programs may set the clipboard and the primary selection with OSC 52.
        program_write: bool = "true", boolean();
    }
    security: Security {
        /// What output may do beyond drawing.
        allow: Vec<Permission> = "[]", list(choice([
            ("checksum", Permission::Checksum),
            ("resize", Permission::Resize),
            ("title-report", Permission::TitleReport),
            ("clipboard-read", Permission::ClipboardRead),
        ]));
    }
    unicode: Unicode {
        /// Whether an emoji sequence is one character, even for programs that have not asked for that.
        graphemes: bool = "false", boolean();
    }
    images: Images {
        /// In MiB, for the pixels of all images. The oldest go first, and 0 turns images off.
        memory: usize = "256", count(0..=65_536);
    }
    bell: Bell {
        /// Whether the bell sounds the X server's beep, or the host terminal's. Wayland has none.
        audible: bool = "true", boolean();
        /// Whether it flashes the background.
        visual: bool = "false", boolean();
        /// Whether it marks a window that lacks the focus as urgent.
        urgent: bool = "true", boolean();
    }
    child: Child {
        /// The child's `TERM`.
        term: String = r#""xterm-256color""#, string(value::terminal_name);
    }
    keys: Keys {
        /// The key that `prefix` stands for in a binding. "C-c" gives the keys of Emacs's term mode.
        prefix: Key = r#""C-]""#, key();
        /// As if held with every key: "ctrl", "meta", "shift", "super" or "hyper".
        extra_modifiers: Mods = "[]", modifiers();
        /// The sets of tables that start switched on.
        sets: Vec<String> = "[]", list(string(value::name));
    }
    tty: Tty {
        /// How long a lone ESC from a host terminal waits for the rest of a sequence, in milliseconds.
        escape_timeout: usize = "50", count(0..=10_000);
        /// Whether C-s and C-q are left to the line, as XOFF and XON.
        flow_control: bool = "false", boolean();
        /// Whether Keycap takes the mouse even when the child does not, to select and scroll.
        grab_mouse: bool = "true", boolean();
        /// Whether the host reports the mouse. Here and below, "auto" goes by terminfo and the environment.
        mouse: Option<bool> = r#""auto""#, automatic(boolean());
        /// Whether the host has bracketed paste.
        paste: Option<bool> = r#""auto""#, automatic(boolean());
        /// Whether the host reports the focus.
        focus: Option<bool> = r#""auto""#, automatic(boolean());
        /// Whether the host has a title.
        title: Option<bool> = r#""auto""#, automatic(boolean());
        /// Whether the host's clipboard can be set with OSC 52.
        clipboard: Option<bool> = r#""auto""#, automatic(boolean());
        /// Whether to ask the host for modifyOtherKeys and the kitty keyboard protocol.
        extended_keys: Option<bool> = r#""auto""#, automatic(boolean());
        /// Whether the host has an application keypad that its description does not switch on.
        application_keypad: Option<bool> = r#""auto""#, automatic(boolean());
        /// Whether to ask the host for its colours and its key protocol.
        queries: Option<bool> = r#""auto""#, automatic(boolean());
        /// Whether the host has 24-bit colour.
        truecolor: Option<bool> = r#""auto""#, automatic(boolean());
        /// Whether the host speaks UTF-8.
        utf8: Option<bool> = r#""auto""#, automatic(boolean());
    }
    mode_line: ModeLine {
        /// Whether it has a row of its own, rather than showing only when there is something to say.
        always: bool = "false", boolean();
    }
    line_mode: LineMode {
        /// Whether Keycap starts in line mode.
        enabled: bool = "false", boolean();
        /// A prompt with one of these, and a colon at its end, asks for a password.
        password_words: Vec<String> = r#"[
    "password", "passphrase", "passcode", "pin", "verification code",
    "passwort", "mot de passe", "contraseña", "пароль", "密码", "パスワード",
]"#, list(text());
    }
    pager: Pager {
        /// Whether output pauses after each screenful.
        enabled: bool = "false", boolean();
    }
    source: SourceView {
        /// Whether gdb's markers open the source view. If not, they show as text.
        enabled: bool = "true", boolean();
        /// "auto" is beside the terminal from 120 columns on, and else above it.
        position: SourcePosition = r#""auto""#, choice([
            ("auto", SourcePosition::Auto),
            ("beside", SourcePosition::Beside),
            ("above", SourcePosition::Above),
        ]);
        /// The columns from one tab stop to the next.
        tab_width: usize = "8", count(1..=32);
        /// Where another machine's directories are on this one, as `{ "/there" = "/here" }`.
        path_map: Vec<(PathBuf, PathBuf)> = "{}", path_map();
    }
    hook: Hook {
        /// The actions that output may call.
        allow: Vec<String> = "[]", list(action());
        /// A program that gets every C-z line on its standard input, and its arguments.
        program: Vec<String> = "[]", program(value::optional_program);
    }
    links: Links {
        /// The kinds of URL that can be opened.
        schemes: Vec<String> = r#"["http", "https", "mailto"]"#, list(text());
        /// The program that opens one. The URL is its last argument.
        opener: Vec<String> = r#"["xdg-open"]"#, program(value::program);
    }
}

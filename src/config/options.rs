//! Every option, defined once: its name, its manual, its default as it would be written, and its kind.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use toml::de::DeValue;

use super::font::{FontFeature, Hinting, Subpixel};
use super::kinds::{
    OptionKind, action, automatic, boolean, choice, color, count, environment, list, modifiers, number,
    padding, palette, path_map, prefixes, program, string, text, theme,
};
use super::themes::{Scheme, Theme};
use super::value::{self, Padding, PaletteEntries, ValueError};
use crate::keys::{Key, Mods, Rule};

/// All that is known about one option. Through it, the reader and the manual handle every option alike.
pub struct OptionEntry {
    /// The path of the option's field in [`Config`], such as `scrollback.wheel_lines`.
    pub name: &'static str,
    /// The option's doc comment. Its lines are joined, and each starts with a space.
    pub manual: &'static str,
    /// The default value, as TOML.
    pub default: &'static str,
    pub schema: fn() -> serde_json::Value,
    /// Reads a value into the option's field.
    pub set: fn(&mut Config, &DeValue) -> Result<(), ValueError>,
    /// Lays the option's field in the second config over that in the first.
    pub copy: fn(&mut Config, &Config),
}

fn read_default<T>(text: &str, kind: OptionKind<T>) -> T {
    let value = DeValue::parse(text).expect("a default is TOML");
    (kind.read)(value.get_ref()).expect("a default is of its kind")
}

/// Makes [`Config`], a struct for each of its sections, and [`OPTIONS`] from one list. An option is written
/// as its doc comment, which is its manual, and then `field: Type = "default in TOML", kind;`.
macro_rules! options {
    ($($(#[$attribute:meta])? $section:ident: $Section:ident {
        $($(#[doc = $manual:literal])+ $field:ident: $Type:ty = $default:literal, $kind:expr;)*
    })*) => {
        /// All the settings in force. It owns the value of every option, and the entries of the key tables.
        #[derive(Clone, Debug, Default, PartialEq)]
        pub struct Config {
            $(pub $section: $Section,)*
            /// The entries of the key tables that are outside every set. A later one wins.
            pub rules: Vec<Rule>,
            /// The entries of each `[sets.NAME]`.
            pub sets: BTreeMap<String, Vec<Rule>>,
            /// The `programs` of each set that has them.
            pub set_programs: BTreeMap<String, Vec<String>>,
        }

        $(
            /// The options of one section of the config file.
            #[derive(Clone, Debug, PartialEq)]
            $(#[$attribute])?
            pub struct $Section {
                $($(#[doc = $manual])+ pub $field: $Type,)*
            }

            impl Default for $Section {
                fn default() -> Self {
                    Self { $($field: read_default($default, $kind),)* }
                }
            }
        )*

        /// Every option, in the order of the manual.
        pub const OPTIONS: &[OptionEntry] = &[$($(OptionEntry {
            name: concat!(stringify!($section), ".", stringify!($field)),
            manual: concat!($($manual),+),
            default: $default,
            schema: || $kind.schema,
            set: |config, value| {
                config.$section.$field = ($kind.read)(value)?;
                Ok(())
            },
            copy: |config, from| ($kind.merge)(&mut config.$section.$field, &from.$section.$field),
        },)*)*];
    };
}

/// The values of `cursor.shape`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CursorShape {
    Block,
    Underline,
    Bar,
}

/// Where the source view goes, relative to the terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourcePosition {
    Auto,
    Beside,
    Above,
}

/// How a window opens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum WindowState {
    Normal,
    Maximized,
    Fullscreen,
}

/// The escape with which a host terminal shows a notification.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum NotificationEscape {
    None,
    Osc9,
    Osc99,
    Osc777,
}

/// Something that a program's output may do only if `security.allow` lists it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Permission {
    Checksum,
    Resize,
    TitleReport,
    ClipboardRead,
}

impl Config {
    /// The font sizes that are allowed, in points. Zooming stays within them too.
    pub const FONT_SIZES: RangeInclusive<f32> = 2.0..=200.0;
    // A client checks what its server sends against these too.
    pub const CELL_SCALES: RangeInclusive<f32> = 0.5..=3.0;
    pub const PADDINGS: RangeInclusive<usize> = 0..=200;
    pub const WHEEL_LINES: RangeInclusive<usize> = 1..=100;
    pub const ESCAPE_TIMEOUTS: RangeInclusive<usize> = 0..=10_000;
}

options! {
    #[derive(Serialize, Deserialize)]
    font: FontSection {
        /// The font's family, as `fc-list : family` shows it, or an alias of fontconfig's. A style may follow,
        /// as in "Fira Code Medium". "monospace" is the system's choice.
        family: String = r#""monospace""#, text();
        /// The font's size, in points.
        size: f32 = "11", number(Config::FONT_SIZES);
        /// The font for bold text, named as `family` is. With "auto", it is of the same family.
        bold: Option<String> = r#""auto""#, automatic(text());
        /// The font for italic text.
        italic: Option<String> = r#""auto""#, automatic(text());
        /// The font for text that is both. With "auto", it is of the family of `italic`, or else of `bold`.
        bold_italic: Option<String> = r#""auto""#, automatic(text());
        /// The fonts to try, in order, for a character that the font lacks. The system's own come after them.
        fallback: Vec<String> = "[]", list(text());
        /// Whether punctuation such as `=>` is drawn as one symbol, if the font has such ligatures.
        ligatures: bool = "true", boolean();
        /// The OpenType features to set, such as "ss01", "-calt" or "cv01=2".
        features: Vec<FontFeature> = "[]", list(string(value::font_feature));
        /// The height of a row, as a multiple of the font's own.
        line_height: f32 = "1.0", number(Config::CELL_SCALES);
        /// The width of a cell, as a multiple of the font's own.
        cell_width: f32 = "1.0", number(Config::CELL_SCALES);
        /// How far glyphs are bent to fit the pixels. Here and in the next two, "auto" follows fontconfig.
        hinting: Option<Hinting> = r#""auto""#, automatic(choice([
            ("none", Hinting::None),
            ("slight", Hinting::Slight),
            ("medium", Hinting::Medium),
            ("full", Hinting::Full),
        ]));
        /// Whether the edges of glyphs are smoothed.
        antialias: Option<bool> = r#""auto""#, automatic(boolean());
        /// The order of the colours in the display's pixels, for sharper edges. With "none", edges are grey.
        subpixel: Option<Subpixel> = r#""auto""#, automatic(choice([
            ("none", Subpixel::None),
            ("rgb", Subpixel::Rgb),
            ("bgr", Subpixel::Bgr),
            ("vrgb", Subpixel::VerticalRgb),
            ("vbgr", Subpixel::VerticalBgr),
        ]));
    }
    colors: ColorsSection {
        /// Whether `dark-theme` or `light-theme` applies. "auto" follows the desktop or the host terminal. If
        /// you set `background` or `foreground`, "auto" picks the theme that suits your colour instead.
        scheme: Option<Scheme> = r#""auto""#, automatic(choice([("dark", Scheme::Dark), ("light", Scheme::Light)]));
        /// The theme for the dark scheme: "graphite", "ember", "midnight", or the path of a theme file of
        /// Alacritty, kitty, Ghostty, foot or Xresources.
        dark_theme: Theme = r#""graphite""#, theme();
        /// The theme for the light scheme: "porcelain", "paper", "noon", or the path of a theme file.
        light_theme: Theme = r#""porcelain""#, theme();
        /// The colour of plain text. With "auto", it comes from the theme.
        foreground: Option<[u8; 3]> = r#""auto""#, automatic(color());
        /// The colour behind plain text. With "auto", it comes from the theme.
        background: Option<[u8; 3]> = r#""auto""#, automatic(color());
        /// The cursor's colour. With "auto", it comes from the theme.
        cursor: Option<[u8; 3]> = r#""auto""#, automatic(color());
        /// The colour of the text under a block cursor. With "auto", it comes from the theme, or else is the
        /// background.
        cursor_text: Option<[u8; 3]> = r#""auto""#, automatic(color());
        /// The colour behind selected text. With "auto", it comes from the theme.
        selection: Option<[u8; 3]> = r#""auto""#, automatic(color());
        /// The colour of selected text. With "auto", it comes from the theme, or else text keeps its colour as
        /// far as that can be read.
        selection_text: Option<[u8; 3]> = r#""auto""#, automatic(color());
        /// The colours that programs choose by number, as a table such as `{ blue = "#1e90ff", 208 = "#ff8800" }`.
        /// The names are black, red, green, yellow, blue, magenta, cyan and white, also with `bright-` in front,
        /// and the numbers go from 0 to 255. A list of 16 colours sets the first 16. The others, or with "auto"
        /// all of them, come from the theme.
        palette: Option<PaletteEntries> = r#""auto""#, palette();
        /// Whether bold text in one of the palette's first eight colours is drawn in that colour's bright
        /// form, as in xterm.
        bold_is_bright: bool = "true", boolean();
        /// Text is made lighter or darker until it has this contrast with the colour behind it. 1 changes
        /// nothing, 3 is readable, and 21 is black and white.
        minimum_contrast: f32 = "1.0", number(1.0..=21.0);
    }
    window: WindowSection {
        /// The width at launch, in cells.
        columns: usize = "80", count(1..=4096);
        /// The height at launch, in cells.
        rows: usize = "24", count(1..=4096);
        /// Whether a window opens at that size, maximized or in full screen.
        state: WindowState = r#""normal""#, choice([
            ("normal", WindowState::Normal),
            ("maximized", WindowState::Maximized),
            ("fullscreen", WindowState::Fullscreen),
        ]);
        /// The space around the text, in pixels: one number, or a table such as `{ top = 2, left = 8 }` in which
        /// a missing side is 0. It grows with the display's scale factor.
        padding: Padding = "4", padding(Config::PADDINGS);
        /// Whether the space that is too small for another cell is shared evenly between opposite sides. If not,
        /// it is at the right and the bottom.
        even_padding: bool = "false", boolean();
        /// Whether the window has a title bar and a border.
        decorations: bool = "true", boolean();
        /// Whether dragging the window's edge resizes it by whole cells.
        resize_increments: bool = "false", boolean();
        /// How opaque the default background is. A value below 1 needs a compositor. A window that opened at
        /// 1 stays opaque when you change this.
        opacity: f32 = "1.0", number(0.0..=1.0);
        /// Whether Keycap asks before it closes a pane, a tab or a window in which something other than a
        /// shell is running.
        confirm_close: bool = "true", boolean();
    }
    splits: SplitsSection {
        /// How far a window fades the panes that do not have the keyboard. With 0, as in a tty, arrows on the
        /// dividers point at the pane that has it.
        fade: f32 = "0.3", number(0.0..=0.9);
    }
    cursor: CursorSection {
        /// The cursor's shape, until a program chooses another.
        shape: CursorShape = r#""block""#, choice([
            ("block", CursorShape::Block),
            ("underline", CursorShape::Underline),
            ("bar", CursorShape::Bar),
        ]);
        /// Whether the cursor blinks, until a program chooses otherwise.
        blink: bool = "false", boolean();
    }
    scrollback: ScrollbackSection {
        /// How many lines of history are kept. A wrapped line counts once.
        lines: usize = "10000", count(0..=1_000_000_000);
        /// How many rows one notch of the mouse wheel scrolls.
        wheel_lines: usize = "3", count(Config::WHEEL_LINES);
        /// Whether a bar in the last column shows your place in the history while you are scrolled back.
        indicator: bool = "true", boolean();
    }
    selection: SelectionSection {
        /// The characters that end a word when you double-click. White space always ends one.
        word_separators: String = r#"",;:|│`'\"()[]{}<>""#, text();
    }
    clipboard: ClipboardSection {
        /// Whether programs may set the clipboard and the primary selection with OSC 52.
        program_write: bool = "true", boolean();
        /// Whether Keycap asks before it pastes several lines into a program that has no bracketed paste, and
        /// so would run each of them.
        confirm_paste: bool = "true", boolean();
    }
    security: SecuritySection {
        /// What a program's output may do besides drawing. Each of these has a risk.
        allow: Vec<Permission> = "[]", list(choice([
            ("checksum", Permission::Checksum),
            ("resize", Permission::Resize),
            ("title-report", Permission::TitleReport),
            ("clipboard-read", Permission::ClipboardRead),
        ]));
    }
    unicode: UnicodeSection {
        /// Whether a grapheme cluster, such as an emoji sequence, counts as one character even if the program
        /// has not asked for that.
        graphemes: bool = "false", boolean();
        /// Whether right-to-left text, such as Arabic and Hebrew, is shown in reading order.
        bidi: bool = "true", boolean();
        /// The programs that put such text in order themselves. What they show is left as it is.
        bidi_exempt: Vec<String> = r#"["emacs", "emacsclient"]"#, list(string(value::program_name));
    }
    images: ImagesSection {
        /// The memory for the pixels of all images, in MiB. When it is full, the oldest images are dropped. 0
        /// turns images off.
        memory: usize = "256", count(0..=65_536);
    }
    bell: BellSection {
        /// Whether the bell beeps, through the X server or the host terminal. There is no beep on Wayland.
        audible: bool = "true", boolean();
        /// Whether the bell flashes the background.
        visual: bool = "false", boolean();
        /// Whether the bell marks the window as urgent when it does not have the focus.
        urgent: bool = "true", boolean();
    }
    notifications: NotificationsSection {
        /// Whether programs may show notifications on the desktop, with OSC 9, 99 and 777.
        programs: bool = "true", boolean();
        /// A command that has run for this many seconds gets a notification if it ends out of sight. 0 turns
        /// that off.
        long_command: usize = "10", count(0..=1_000_000_000);
    }
    child: ChildSection {
        /// The program that a new pane runs, and its arguments. With an empty list it is `$SHELL`.
        program: Vec<String> = "[]", program(value::optional_program);
        /// A table such as `{ EDITOR = "emacs" }`, with variables to set for the program in each new pane.
        env: Vec<(String, String)> = "{}", environment();
        /// Whether bash, zsh and fish report their prompts and their directory with no line in an rc file.
        shell_integration: bool = "true", boolean();
        /// The value of `TERM` for the program that Keycap runs.
        term: String = r#""xterm-256color""#, string(value::terminal_name);
    }
    session: SessionSection {
        /// How many seconds a session that has no name waits for another client, after its last one has crashed
        /// or lost its display. Then its programs are hung up.
        grace: usize = "600", count(0..=1_000_000_000);
    }
    keys: KeysSection {
        /// The key that `prefix` stands for in a binding, or a list of such keys, or "none". "C-c" gives the
        /// keys of Emacs's term mode. "auto" is C-] and C-S-space, and leaves C-] to vim, nvim and telnet
        /// wherever C-S-space can be typed.
        prefix: Option<Vec<Key>> = r#""auto""#, automatic(prefixes());
        /// Modifiers that are added to every key, as if you held them. They can be "ctrl", "meta", "shift",
        /// "super", "hyper" and "lock".
        extra_modifiers: Mods = "[]", modifiers();
        /// The sets of key tables that are switched on when Keycap starts.
        sets: Vec<String> = "[]", list(string(value::name));
    }
    #[derive(Serialize, Deserialize)]
    tty: Tty {
        /// How many milliseconds Keycap waits for the rest of a sequence after the host terminal sends ESC.
        /// After that, the ESC is the Escape key.
        escape_timeout: usize = "50", count(Config::ESCAPE_TIMEOUTS);
        /// Whether C-s and C-q stop and resume output, as XOFF and XON, instead of being keys.
        flow_control: bool = "false", boolean();
        /// Whether Keycap uses the mouse to select and scroll while the running program does not use it.
        grab_mouse: bool = "true", boolean();
        /// Whether the host terminal reports the mouse. In this section, "auto" decides from terminfo and the
        /// environment.
        mouse: Option<bool> = r#""auto""#, automatic(boolean());
        /// Whether the host terminal has bracketed paste.
        paste: Option<bool> = r#""auto""#, automatic(boolean());
        /// Whether the host terminal reports when it gains and loses the focus.
        focus: Option<bool> = r#""auto""#, automatic(boolean());
        /// Whether the host terminal has a title that Keycap can set.
        title: Option<bool> = r#""auto""#, automatic(boolean());
        /// Whether the host terminal's clipboard can be set with OSC 52.
        clipboard: Option<bool> = r#""auto""#, automatic(boolean());
        /// Whether the host terminal shows the links of OSC 8.
        links: Option<bool> = r#""auto""#, automatic(boolean());
        /// The escape with which the host terminal shows a notification.
        notifications: Option<NotificationEscape> = r#""auto""#, automatic(choice([
            ("none", NotificationEscape::None),
            ("osc-9", NotificationEscape::Osc9),
            ("osc-99", NotificationEscape::Osc99),
            ("osc-777", NotificationEscape::Osc777),
        ]));
        /// Whether the host terminal shows the progress of OSC 9;4.
        progress: Option<bool> = r#""auto""#, automatic(boolean());
        /// Whether Keycap asks the host terminal for modifyOtherKeys and the kitty keyboard protocol.
        extended_keys: Option<bool> = r#""auto""#, automatic(boolean());
        /// Whether Keycap sends `ESC =` to put the host terminal's keypad in application mode. This is for a
        /// terminal whose terminfo entry does not send it.
        application_keypad: Option<bool> = r#""auto""#, automatic(boolean());
        /// Whether Keycap asks the host terminal which colours and which keyboard protocol it uses.
        queries: Option<bool> = r#""auto""#, automatic(boolean());
        /// Whether the host terminal has 24-bit colour.
        truecolor: Option<bool> = r#""auto""#, automatic(boolean());
        /// Whether the host terminal uses UTF-8.
        utf8: Option<bool> = r#""auto""#, automatic(boolean());
        /// Whether the host terminal reorders right-to-left text even when told not to. If so, that is left to it.
        reorders: Option<bool> = r#""auto""#, automatic(boolean());
    }
    mode_line: ModeLineSection {
        /// Whether the mode line, which names the active mode, has a permanent row. If not, it appears only
        /// when it has something to say.
        always: bool = "false", boolean();
    }
    line_mode: LineModeSection {
        /// Whether Keycap starts in line mode, where you edit each line before it is sent.
        enabled: bool = "false", boolean();
        /// Line mode hides what you type at a prompt that contains one of these words and ends in a colon.
        password_words: Vec<String> = r#"[
    "password", "passphrase", "passcode", "pin", "verification code",
    "passwort", "mot de passe", "contraseña", "пароль", "密码", "パスワード",
]"#, list(text());
    }
    pager: PagerSection {
        /// Whether output pauses after each screenful.
        enabled: bool = "false", boolean();
    }
    source: SourceViewSection {
        /// Whether the source view opens at the file and line that a debugger reports. If not, the
        /// markers of `gdb --fullname` show as text.
        enabled: bool = "true", boolean();
        /// Where the source view opens. With "auto", it is beside the terminal if that has at least 140
        /// columns, and otherwise above it.
        position: SourcePosition = r#""auto""#, choice([
            ("auto", SourcePosition::Auto),
            ("beside", SourcePosition::Beside),
            ("above", SourcePosition::Above),
        ]);
        /// The number of columns between tab stops in the source view.
        tab_width: usize = "8", count(1..=32);
        /// A table such as `{ "/there" = "/here" }`, which maps directories on another machine to directories
        /// on this one.
        path_map: Vec<(PathBuf, PathBuf)> = "{}", path_map();
    }
    hook: HookSection {
        /// The actions that a program may run by printing a hook line, which is a line that starts with C-z.
        allow: Vec<String> = "[]", list(action());
        /// A program and its arguments. Keycap writes each hook line to its standard input.
        program: Vec<String> = "[]", program(value::optional_program);
    }
    links: LinksSection {
        /// The URL schemes that Keycap will open.
        schemes: Vec<String> = r#"["http", "https", "mailto"]"#, list(text());
        /// The program that opens a URL, and its arguments. Keycap adds the URL as the last argument.
        opener: Vec<String> = r#"["xdg-open"]"#, program(value::program);
    }
}

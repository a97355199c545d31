//! The files of each released format version must open whole in every later release.
//!
//! The samples in tests/formats/ never change, and neither do the values that they must give.

use std::path::PathBuf;

use super::*;
use crate::config::themes::THEMES;
use crate::keys::{Mods, Rule, spell};

fn version_1() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/1")
}

#[track_caller]
fn load_version_1(term: Option<&str>) -> Config {
    let path = Some(version_1().join("keycap.toml"));
    let loaded =
        ConfigSource { path, overrides: Vec::new(), term: term.map(str::to_owned), pinned: None }.load();
    assert_eq!(loaded.errors(), [""; 0]);
    assert_eq!(loaded.warnings, [""; 0]);
    loaded.config
}

fn built_in_theme(name: &str) -> Theme {
    let (_, theme) = THEMES.into_iter().find(|(known, _)| *known == name).unwrap();
    theme
}

/// Writes each rule as its table, its keys and its value.
fn describe(rules: &[Rule]) -> Vec<String> {
    let line = |rule: &Rule| match rule {
        Rule::Decode(bytes, keys) => format!("decode: {} = [{}]", bytes.escape_ascii(), spell(keys)),
        Rule::Map(stage, from, Some(to)) => format!("{}: {} = {}", stage.name(), spell(from), spell(to)),
        Rule::Map(stage, from, None) => format!("{}: {} = unbind", stage.name(), spell(from)),
        Rule::Bind(keymap, keys, Some(command)) => format!("{}: {} = {command}", keymap.name(), spell(keys)),
        Rule::Bind(keymap, keys, None) => format!("{}: {} = unbind", keymap.name(), spell(keys)),
    };
    rules.iter().map(line).collect()
}

const CONFIG_RULES: [&str; 23] = [
    "char: C-S-k = reset",
    "copy: € = select-block",
    "global: S-insert = unbind",
    "global: prefix j = line-mode",
    "global: cokebottle = help",
    r#"global: f1 = send "make\r""#,
    r#"global: f2 = send "\e\xc8""#,
    "global: f3 = keys C-x return",
    r#"global: f4 = run ["touch", "a b"]"#,
    "global: f5 = source-open main.c 12",
    "global: f6 = translate C-h backspace",
    "global: f7 = extra-modifiers meta",
    "global: f8 = toggle-modifiers ctrl shift",
    "global: f9 = enable-set arrows",
    "global: f10 = disable-set arrows",
    "global: f11 = toggle-set arrows",
    "line: M-left = backward-word",
    "pager: space = pager-line",
    "search: C-g = copy-mode-exit",
    "function-keys: kp-add = unbind",
    "function-keys: f13 a = cokebottle",
    "key-translation: C-x 8 e = €",
    "translate: ( = [",
];

const PROFILE_RULES: [&str; 8] = [
    "global: pf1 h = help",
    r"decode: \x1bOP = []",
    r"decode: \x1b_p = [pf1]",
    r"decode: \x1b[29~ = [menu f16]",
    r"decode: \x9bA = [up]",
    "function-keys: pf1 1 = f1",
    "key-translation: pf1 e = é",
    "translate: linefeed = return",
];

/// An option that was read and then ignored would go unnoticed if the sample gave it its default.
#[test]
fn version_1_config_changes_each_of_its_options() {
    let path = version_1().join("keycap.toml");
    let patch = read_document(&path, std::fs::read(&path), Scope::Main).top;
    assert_eq!(patch.options.len(), 58);
    for option in &patch.options {
        let mut config = Config::default();
        (option.copy)(&mut config, &patch.values);
        assert!(config != Config::default(), "{} is at its default", option.name);
    }
}

#[test]
fn version_1_config_gives_its_options() {
    let config = load_version_1(None);
    assert_eq!(config.font.family, "Süß Mono");
    assert_eq!(config.font.size, 12.5);
    assert!(!config.font.ligatures);

    assert_eq!(config.colors.scheme, Some(Scheme::Light));
    assert_eq!(config.colors.dark_theme, built_in_theme("ember"));
    assert_eq!(config.colors.light_theme, built_in_theme("paper"));
    assert_eq!(config.colors.foreground, Some([0x10, 0x20, 0x30]));
    assert_eq!(config.colors.background, Some([0xf0, 0xe0, 0xd0]));
    assert_eq!(config.colors.cursor, Some([0xff, 0x88, 0x00]));
    assert_eq!(config.colors.selection, Some([0xaa, 0xbb, 0xcc]));
    assert_eq!(config.theme(Scheme::Light).palette, std::array::from_fn(|index| [index as u8; 3]));
    assert!(!config.colors.bold_is_bright);

    assert_eq!(config.window.columns, 132);
    assert_eq!(config.window.rows, 43);
    assert_eq!(config.window.padding.sides(), [0; 4]);
    assert_eq!(config.window.opacity, 0.75);
    assert_eq!(config.cursor.shape, CursorShape::Bar);
    assert!(config.cursor.blink);
    assert_eq!(config.scrollback.lines, 250_000);
    assert_eq!(config.scrollback.wheel_lines, 5);
    assert!(!config.scrollback.indicator);
    assert_eq!(config.selection.word_separators, "/«»");
    assert!(!config.clipboard.program_write);
    assert_eq!(
        config.security.allow,
        [Permission::Checksum, Permission::Resize, Permission::TitleReport, Permission::ClipboardRead]
    );
    assert!(config.unicode.graphemes);
    assert_eq!(config.images.memory, 64);
    assert!(!config.bell.audible);
    assert!(config.bell.visual);
    assert!(!config.bell.urgent);
    assert_eq!(config.child.term, "vt220");

    assert_eq!(spell(config.keys.prefix.as_ref().unwrap()), "C-a");
    assert_eq!(config.keys.extra_modifiers, Mods::SUPER | Mods::HYPER);
    assert_eq!(config.keys.sets, ["flow-control", "arrows"]);

    assert_eq!(config.tty.escape_timeout, 200);
    assert!(config.tty.flow_control);
    assert!(!config.tty.grab_mouse);
    assert_eq!(config.tty.mouse, Some(true));
    assert_eq!(config.tty.paste, Some(false));
    assert_eq!(config.tty.focus, Some(true));
    assert_eq!(config.tty.title, Some(false));
    assert_eq!(config.tty.clipboard, Some(true));
    assert_eq!(config.tty.extended_keys, Some(false));
    assert_eq!(config.tty.application_keypad, Some(true));
    assert_eq!(config.tty.queries, Some(false));
    assert_eq!(config.tty.truecolor, Some(true));
    assert_eq!(config.tty.utf8, Some(false));

    assert!(config.mode_line.always);
    assert!(config.line_mode.enabled);
    assert_eq!(config.line_mode.password_words, ["secret", "wachtwoord"]);
    assert!(config.pager.enabled);
    assert!(!config.source.enabled);
    assert_eq!(config.source.position, SourcePosition::Above);
    assert_eq!(config.source.tab_width, 4);
    assert_eq!(config.source.path_map, [("/build/src".into(), "~/src".into())]);
    assert_eq!(config.hook.allow, ["source-open", "pager-enable"]);
    assert_eq!(config.hook.program, ["sh", "-c", "cat >> hook.log"]);
    assert_eq!(config.links.schemes, ["https", "gemini"]);
    assert_eq!(config.links.opener, ["firefox", "--new-tab"]);
}

#[test]
fn version_1_config_gives_its_key_tables_and_sets() {
    let config = load_version_1(None);
    assert_eq!(describe(&config.rules), CONFIG_RULES);
    assert_eq!(Vec::from_iter(config.sets.keys()), ["arrows"]);
    assert_eq!(
        describe(&config.sets["arrows"]),
        [
            "global: q = disable-set arrows",
            r"decode: \x0b = [up]",
            "function-keys: f14 h = home",
            "key-translation: g g = C-home",
            "translate: h = left",
        ]
    );
}

#[test]
fn version_1_profile_gives_its_values() {
    // The sample config would hide the profile's options, since it sets them all.
    let source = ConfigSource { term: Some("aaa".into()), ..ConfigSource::default() };
    let profile = profiles::find(Some(&version_1().join("term")), "aaa");
    let loaded = source.combine(Document::default(), profile, None);
    assert_eq!(loaded.errors(), [""; 0]);

    let config = loaded.config;
    assert_eq!(spell(config.keys.prefix.as_ref().unwrap()), "C-t");
    assert_eq!(config.keys.extra_modifiers, Mods::SHIFT);
    assert_eq!(config.keys.sets, ["odd-arrows"]);
    assert_eq!(config.tty.escape_timeout, 120);
    assert_eq!(config.tty.mouse, Some(false));
    assert_eq!(describe(&config.rules), PROFILE_RULES);
    assert_eq!(describe(&config.sets["odd-arrows"]), [r"decode: \x08 = [left]"]);
}

#[test]
fn version_1_inits_lie_over_the_config_and_the_profile() {
    let config = load_version_1(Some("aaa-48-rv"));
    assert_eq!(spell(config.keys.prefix.as_ref().unwrap()), "C-b");
    assert_eq!(config.keys.extra_modifiers, Mods::META);
    assert_eq!(config.keys.sets, ["odd-arrows"]);
    assert_eq!(config.tty.escape_timeout, 500);
    assert_eq!(config.tty.mouse, Some(true));
    assert_eq!(config.tty.utf8, Some(true));
    let init_rules = [
        r"decode: \x1b_x = [execute]",
        "global: menu = list-actions",
        r"decode: \x1b_m = [menu]",
        "function-keys: f15 b = begin",
        "key-translation: C-x 8 l = £",
        "translate: ` = escape",
    ];
    assert_eq!(describe(&config.rules), [&PROFILE_RULES[..], &CONFIG_RULES, &init_rules].concat());

    assert_eq!(describe(&load_version_1(Some("aaa.old")).sets["swap"]), ["translate: a = b"]);
}

#[test]
fn version_2_config_gives_what_its_files_say_together() {
    let path = Some(version_1().with_file_name("2").join("keycap.toml"));
    let loaded = ConfigSource { path, ..ConfigSource::default() }.load();
    assert_eq!(loaded.errors(), [""; 0]);

    let config = loaded.config;
    let theme = config.theme(Scheme::Dark);
    assert_eq!(theme.background, [0x10; 3]);
    assert_eq!((theme.cursor_text, theme.selection_text), (Some([1; 3]), Some([2; 3])));
    assert_eq!([1, 2, 12].map(|index| theme.palette[index]), [[0, 0, 1], [0, 0, 2], [0, 0, 12]]);
    assert_eq!(theme.extended_palette, [(208, [0, 0, 208])]);
    assert_eq!(config.colors.minimum_contrast, 3.0);
    assert_eq!(config.window.state, WindowState::Maximized);
    assert_eq!(config.window.padding.sides(), [1, 2, 0, 4]);
    assert_eq!(config.child.program, ["zsh", "-l"]);
    assert_eq!(config.child.env, [("PAGER".into(), "less".into()), ("EDITOR".into(), "emacs".into())]);
}

#[test]
fn version_3_config_gives_its_settings_for_text() {
    use crate::config::font::{Hinting, Subpixel};
    let path = Some(version_1().with_file_name("3").join("keycap.toml"));
    let loaded = ConfigSource { path, ..ConfigSource::default() }.load();
    assert_eq!(loaded.errors(), [""; 0]);

    let font = loaded.config.font;
    let styles = [&font.bold, &font.italic, &font.bold_italic].map(Option::as_deref);
    assert_eq!(styles, [Some("Iosevka Semibold"), Some("Victor Mono"), None]);
    assert_eq!(font.fallback, ["Symbols Nerd Font Mono"]);
    let features: Vec<_> = font.features.iter().map(|feature| (&feature.tag, feature.value)).collect();
    assert_eq!(features, [(b"ss01", 1), (b"calt", 0), (b"cv01", 2)]);
    assert_eq!((font.line_height, font.cell_width), (1.2, 0.9));
    assert_eq!((font.hinting, font.antialias), (Some(Hinting::Full), Some(true)));
    assert_eq!(font.subpixel, Some(Subpixel::VerticalBgr));
    assert!(!loaded.config.unicode.bidi);
    assert_eq!(loaded.config.unicode.bidi_exempt, ["mg"]);
    assert_eq!(loaded.config.tty.reorders, Some(true));
}

mod advice;
mod contrast;
mod files;
mod formats;
mod import;
mod import_fonts;
mod import_precedence;
mod keys;
mod limits;
mod preprocessor;
mod terminals;

use std::path::Path;

use super::document::Document;
use super::reader::read_document;
use super::scope::Scope;
use super::*;

const SAMPLE: &str = "# Größe\n[font]\nfamily = \"Süß Mono\"\nsize = 12.5\n\n[scrollback]\nwheel-lines = 5\n";

fn read(bytes: &[u8]) -> Document {
    read_document(Path::new("keycap.toml"), Ok(bytes.into()), Scope::Main)
}

fn parse(bytes: &[u8]) -> Result<Config, Vec<String>> {
    let loaded = ConfigSource::default().combine(read(bytes), None, None);
    if loaded.file_errors.is_empty() { Ok(loaded.config) } else { Err(loaded.file_errors) }
}

#[track_caller]
fn parsed(bytes: impl AsRef<[u8]>) -> Config {
    parse(bytes.as_ref()).unwrap()
}

#[track_caller]
fn check_error(text: impl AsRef<[u8]>, expected: &str) {
    assert_eq!(parse(text.as_ref()).unwrap_err().join("\n"), expected);
}

fn overridden(settings: &[&str]) -> (Config, Vec<String>) {
    let overrides = settings.iter().map(|setting| setting.parse().unwrap()).collect();
    let loaded = ConfigSource { path: Some("/dev/null".into()), overrides, term: None, pinned: None }.load();
    (loaded.config, loaded.override_errors)
}

#[test]
fn file_changes_only_what_it_names() {
    let mut expected = Config::default();
    expected.font.family = "Süß Mono".into();
    expected.font.size = 12.5;
    expected.scrollback.wheel_lines = 5;
    assert_eq!(parsed(SAMPLE), expected);
}

#[test]
fn file_means_the_same_however_it_was_saved_or_typed() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let with_mark = format!("\u{feff}{SAMPLE}");
    let variants = [
        with_mark.clone().into_bytes(),
        SAMPLE.replace('\n', "\r\n").into_bytes(),
        utf16(&with_mark, u16::to_le_bytes),
        utf16(&with_mark, u16::to_be_bytes),
        utf16(SAMPLE, u16::to_le_bytes),
        [b"# Gr\xf6\xdfe\n", SAMPLE.as_bytes()].concat(),
        SAMPLE.replace("wheel-lines", "Wheel_Lines").replace("[font]", "[FONT]").into_bytes(),
    ];
    for variant in variants {
        assert_eq!(parsed(&variant), parsed(SAMPLE), "{variant:?}");
    }
}

#[test]
fn other_encodings_are_refused_wherever_they_would_change_the_meaning() {
    let texts: [&[u8]; 4] = [
        b"keys.translate.'\xe9' = 'e'",
        b"bind.global.'C-\xe9' = 'help'",
        b"bind.global.f1 = 'source-open caf\xe9.c'",
        b"source.path-map.'/caf\xe9' = '/here'",
    ];
    for text in texts {
        assert!(parse(text).unwrap_err()[0].contains("UTF-8"), "{}", text.escape_ascii());
    }
}

#[test]
fn inits_name_may_be_typed_like_any_other() {
    let source = ConfigSource { term: Some("xterm-256color".into()), ..ConfigSource::default() };
    let config = |text: &str| source.combine(read(text.as_bytes()), None, None).config;
    assert_eq!(config("init.XTerm_256color.tty.mouse = false").tty.mouse, Some(false));
}

#[test]
fn typo_gets_its_line_and_the_nearest_name() {
    check_error(
        "[font]\n\nsise = 3",
        "keycap.toml:3: unknown option `font.sise`; the nearest is `font.size`",
    );
    check_error("\n[colours]", "keycap.toml:2: unknown section `colours`; the nearest is `colors`");
    check_error("blink = true", "keycap.toml:1: unknown option `blink`; the nearest is `cursor.blink`");
    check_error("font = 3", "keycap.toml:1: `font` is a section; set an option in it, such as `font.family`");
}

#[test]
fn every_bad_value_says_what_is_allowed() {
    check_error(
        "scrollback.lines = -1\nfont.size = nan\ncursor.shape = 'beam'\ncolors.palette = ['#000000']",
        "keycap.toml:1: `scrollback.lines` must be a whole number from 0 to 1000000000, not -1\n\
         keycap.toml:2: `font.size` must be a number from 2 to 200, not nan\n\
         keycap.toml:3: `cursor.shape` must be one of \"block\", \"underline\", \"bar\", not \"beam\"\n\
         keycap.toml:4: `colors.palette` must be a table such as { blue = \"#1e90ff\" }, a list of 16 colours or \"auto\", not a list of 1",
    );
}

#[test]
fn ambiguity_is_refused() {
    check_error("[font]\nSize = 1e1\nsize = 3", "keycap.toml:3: `font.size` is set twice");
    check_error(
        b"font.family = 'S\xfc\xdf'",
        "keycap.toml:1: `font.family` is not UTF-8; save the file as UTF-8",
    );
}

#[test]
fn syntax_error_gets_its_line() {
    assert!(parse(b"[font]\nsize = = 3").unwrap_err()[0].starts_with("keycap.toml:2: "));
}

#[test]
fn syntax_error_names_a_cause_that_is_hard_to_see() {
    for (line, cause) in [("size\u{a0}= 3", "no-break space"), ("family = “Hack”", "curly quotes")] {
        let errors = parse(format!("[font]\n{line}").as_bytes()).unwrap_err();
        assert!(errors[0].ends_with(cause), "{errors:?}");
    }
}

#[test]
fn override_is_toml_or_a_bare_word() {
    let (config, errors) =
        overridden(&["font.size=9", "font = { size = 1_0 }", "colors.cursor=#0a0B0c", "cursor.shape=bar"]);
    assert_eq!(
        (config.font.size, config.colors.cursor, config.cursor.shape),
        (10.0, Some([10, 11, 12]), CursorShape::Bar)
    );
    assert_eq!(errors, [""; 0]);
    for (written, family) in [("Fira Code", "Fira Code"), ("\"Fira Code\"", "Fira Code"), ("3270", "3270")] {
        assert_eq!(overridden(&[&format!("font.family={written}")]).0.font.family, family);
    }
}

#[test]
fn bad_override_leaves_the_others_in_force() {
    let (config, errors) = overridden(&["font.size=big", "cursor.blink=true"]);
    assert_eq!((config.font.size, config.cursor.blink), (11.0, true));
    assert_eq!(errors, ["-o font.size: `font.size` must be a number from 2 to 200, not \"big\""]);
}

fn toml_examples(page: &str) -> impl Iterator<Item = &str> {
    page.split("```toml\n").skip(1).map(|rest| rest.split("```").next().unwrap())
}

#[test]
fn every_example_in_the_manual_is_valid() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = root
        .join("docs")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root.join("README.md")]);
    let pages: Vec<String> = pages.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let examples: Vec<&str> = pages.iter().flat_map(|page| toml_examples(page)).collect();
    assert!(examples.len() > 10);
    for example in examples {
        let scope = if example.starts_with("# term/") { Scope::Profile } else { Scope::Main };
        let document = read_document(Path::new(example), Ok(example.into()), scope);
        let mut errors = ConfigSource::default().combine(document, None, None).file_errors;
        // The files that an example names are the reader's own.
        errors.retain(|error| !error.contains("No such file"));
        assert_eq!(errors, [""; 0]);
    }
    let commands = pages.iter().flat_map(|page| page.lines()).filter(|line| line.starts_with("keycap -o "));
    let words: Vec<String> = commands.flat_map(|line| shell_words::split(line).unwrap()).collect();
    let settings: Vec<&str> = words.windows(2).filter(|pair| pair[0] == "-o").map(|pair| &*pair[1]).collect();
    assert_eq!((settings.len() > 3, overridden(&settings).1), (true, vec![]));
}

#[test]
fn printed_config_has_every_option_at_its_default() {
    let printed = manual::commented_config();
    assert_eq!(parsed(&printed), Config::default());
    let uncommented = printed.split_once('\n').unwrap().1.replace("\n# ", "\n");
    assert_eq!(read(uncommented.as_bytes()).top.options.len(), options::OPTIONS.len());
    let config = parsed(&uncommented);
    assert_eq!((config.rules.len(), Config { rules: Vec::new(), ..config }), (6, Config::default()));
}

#[test]
fn reference_page_is_current() {
    assert!(
        include_str!("../../../docs/options.md") == manual::reference(),
        "run keycap config --format markdown >docs/options.md"
    );
}

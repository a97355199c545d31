//! Configs that are spread over files: includes, themes, and the palette's entries.

use std::path::PathBuf;

use super::*;
use crate::config::themes::rgb;

/// A folder with files in it. `keycap.toml` is the config.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            std::fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            std::fs::write(folder.path(name), text).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Takes the folder's own path out of messages.
    pub fn shorten(&self, messages: &[String]) -> Vec<String> {
        messages.iter().map(|message| message.replace(self.path("").to_str().unwrap(), "")).collect()
    }

    pub fn source(&self, settings: &[&str]) -> ConfigSource {
        let overrides = settings.iter().map(|setting| setting.parse().unwrap()).collect();
        ConfigSource { path: Some(self.path("keycap.toml")), overrides, ..ConfigSource::default() }
    }

    #[track_caller]
    fn config(&self, settings: &[&str]) -> Config {
        let loaded = self.source(settings).load();
        assert_eq!(loaded.errors(), [""; 0]);
        loaded.config
    }

    pub fn errors(&self) -> Vec<String> {
        self.shorten(&self.source(&[]).load().errors())
    }
}

pub const THEMED: (&str, &str) = ("keycap.toml", "colors.dark-theme = 'themes/mine'");

#[track_caller]
pub fn theme_of(text: &str) -> Theme {
    Folder::with(&[THEMED, ("themes/mine", text)]).config(&[]).theme(Scheme::Dark)
}

#[test]
fn includer_wins_over_a_later_include_and_that_over_an_earlier() {
    let config = Folder::with(&[
        ("keycap.toml", "include = ['parts/a.toml', 'b.toml']\nfont.size = 9\nbind.global.pf1 = 'help'"),
        ("parts/a.toml", "include = 'deep.toml'\nfont.size = 1_0\nwindow.rows = 1\nwindow.columns = 1"),
        ("parts/deep.toml", "window.columns = 3\ncursor.blink = true\nkeys.translate.f1 = 'pf1'"),
        ("b.toml", "include = ['parts/deep.toml']\nwindow.rows = 2"),
    ])
    .config(&[]);
    assert_eq!((config.font.size, config.window.rows, config.window.columns), (9.0, 2, 3));
    assert!(config.cursor.blink);
}

#[test]
fn bad_include_is_reported_at_its_line_and_the_rest_applies() {
    let folder = Folder::with(&[
        (
            "keycap.toml",
            "include = [\n'gone.toml',\n'a.toml',\n'keycap.toml',\n'/dev/zero',\n'b.toml']\nfont.size = 9",
        ),
        ("a.toml", "\ninclude = './keycap.toml'"),
        ("b.toml", "window.rows = 2\n[font]\ninclude = 'a.toml'"),
    ]);
    assert_eq!(
        folder.errors(),
        [
            "keycap.toml:2: cannot include gone.toml: No such file or directory (os error 2)",
            "a.toml:2: cannot include ./keycap.toml: it includes this file, so the two would never end",
            "keycap.toml:4: cannot include keycap.toml: a file cannot include itself",
            "keycap.toml:5: cannot include /dev/zero: it is not a regular file",
            "b.toml:3: unknown option `font.include`; put `include` at the top of the config, before the first section",
        ]
    );
    let config = folder.source(&[]).load().config;
    assert_eq!((config.font.size, config.window.rows), (9.0, 24));
}

#[test]
fn file_with_a_mistake_is_left_out_with_all_that_it_includes() {
    // An unknown key is found only once every file has been read.
    for mistake in ["bogus = 1", "bind.global.cokebottle = 'help'"] {
        let faulty = format!("include = ['a.toml', 'gone.toml']\n{mistake}");
        let folder = Folder::with(&[
            ("keycap.toml", &faulty),
            ("outer.toml", "include = ['first.toml', 'keycap.toml']\nfont.size = 9"),
            ("first.toml", "cursor.blink = true"),
            ("a.toml", "include = 'b.toml'\nwindow.columns = 33"),
            ("b.toml", "window.rows = 3\ninit.xterm.tty.escape-timeout = 7"),
        ]);
        let source = ConfigSource { term: Some("xterm".into()), ..folder.source(&[]) };
        let empty = ConfigSource { path: Some("/dev/null".into()), ..source.clone() };
        assert!(source.load().config == empty.load().config, "{mistake}");
        assert_eq!(folder.errors().len(), 2);

        let setting = format!("include={}", folder.path("outer.toml").display());
        let by_override = ConfigSource { path: Some("/dev/null".into()), ..folder.source(&[&setting]) };
        let by_file = ConfigSource { path: Some(folder.path("outer.toml")), ..folder.source(&[]) };
        for source in [by_override, by_file] {
            assert!(source.load().config == parsed("font.size = 9\ncursor.blink = true"), "{mistake}");
        }
    }
}

#[test]
fn includes_that_double_at_each_step_are_cut_short() {
    let folder = Folder::with(&[("keycap.toml", "include = '0'"), ("40", "")]);
    for step in 0..40 {
        std::fs::write(folder.path(&step.to_string()), format!("include = ['{0}', '{0}']", step + 1))
            .unwrap();
    }
    assert!(folder.errors()[0].ends_with("more than 100 files are included"));
}

#[test]
fn every_file_that_counts_is_watched_even_if_it_is_missing() {
    let folder = Folder::with(&[
        ("keycap.toml", "include = ['parts/a.toml', 'gone.toml']"),
        ("parts/a.toml", "colors.dark-theme = 'x.conf'"),
        ("parts/x.conf", "include y.conf"),
    ]);
    let setting = format!("colors.light-theme={}", folder.path("z.conf").display());
    let mut files = folder.source(&[&setting]).targets().files;
    files.sort();
    let names = ["gone.toml", "keycap.toml", "parts/a.toml", "parts/x.conf", "parts/y.conf", "z.conf"];
    assert_eq!(files, names.map(|name| folder.path(name)));
}

#[test]
fn pinned_override_names_its_files_from_the_root() {
    let here = std::env::current_dir().unwrap().display().to_string();
    for (written, pinned) in [
        ("colors.dark-theme=a b.conf", r#"colors.dark-theme="HERE/a b.conf""#),
        (
            "colors={ light_theme = 'a.ini', dark-theme = 'ember' }",
            r#"colors={ light_theme = "HERE/a.ini", dark-theme = 'ember' }"#,
        ),
        ("include=['a', '/b']", r#"include=["HERE/a", "/b"]"#),
        ("font.family=a.conf", "font.family=a.conf"),
    ] {
        let source = ConfigSource { overrides: vec![written.parse().unwrap()], ..ConfigSource::default() };
        assert_eq!(source.pin().overrides[0].to_string(), pinned.replace("HERE", &here));
    }
}

#[test]
fn palette_entries_and_variables_merge_across_files_and_overrides() {
    let folder = Folder::with(&[
        (
            "keycap.toml",
            "include = 'a.toml'\nchild.env.A = 'main'\n[colors.palette]\nBright_Blue = '#00000c'\n2 = 'auto'",
        ),
        (
            "a.toml",
            "child.env = { A = 'a', B = 'b' }\ncolors.palette = { red = '#000001', 2 = '#000002', 12 = '#ffffff' }",
        ),
    ]);
    let config =
        folder.config(&["colors.palette.255=#0000ff", "colors.palette.blue=#000004", "child.env.C=c"]);
    let mut expected = Scheme::Light.default_theme();
    for index in [1, 4, 12, 255] {
        expected.set_palette_entry(index, [0, 0, index]);
    }
    assert_eq!(config.theme(Scheme::Light), expected);
    let variables = [("B", "b"), ("A", "main"), ("C", "c")];
    assert_eq!(config.child.env, variables.map(|(name, value)| (name.into(), value.into())));
    assert_eq!(folder.config(&["colors.palette=auto"]).theme(Scheme::Dark), Scheme::Dark.default_theme());
}

#[test]
fn bad_palette_entry_says_what_is_allowed() {
    check_error(
        "colors.palette.256 = '#000000'",
        "keycap.toml:1: `colors.palette` has an entry that must be named by a number from 0 to 255, or as \"blue\" \
         and \"bright-blue\" are, not \"256\"",
    );
    check_error(
        "colors.palette = { 4 = '#000000', blue = '#ffffff' }",
        "keycap.toml:1: `colors.palette` has two entries for colour 4",
    );
}

#[test]
fn one_theme_is_the_same_in_every_format() {
    let mut expected = Theme {
        foreground: rgb(0xeeddcc),
        background: rgb(0x101820),
        cursor: rgb(0xff8800),
        cursor_text: Some(rgb(0x000000)),
        selection: rgb(0x334455),
        selection_text: Some(rgb(0xffffff)),
        ..Scheme::Dark.default_theme()
    };
    expected.set_palette_entry(1, rgb(0xaa0000));
    expected.set_palette_entry(12, rgb(0x1e90ff));
    expected.set_palette_entry(200, rgb(0x123456));
    for text in [
        "[colors]\nindexed_colors = [{ index = 200, color = '#123456' }]\nnormal.red = '#AA0000'\n\
         [colors.primary]\nforeground = '#eeddcc'\nbackground = '0x101820'\n[colors.bright]\nblue = '#1e90ff'\n\
         [colors.cursor]\ntext = '#000000'\ncursor = '#ff8800'\n\
         [colors.selection]\ntext = '#ffffff'\nbackground = '#334455'",
        "schemes:\n  mine: &mine\n    primary: # The main two\n      foreground: '#eeddcc'\n      background: 0x101820\n    \
         normal: { red: '#aa0000' }\n    bright: { blue: '#1e90ff' }\n    cursor: { text: '#000000', cursor: '#ff8800' }\n    \
         selection: { text: '#ffffff', background: '#334455' }\n    indexed_colors:\n      \
         - { index: 200, color: '#123456' }\ncolors: *mine",
        "## name: Mine\nforeground\t#edc\nbackground #101820\ncursor #ff8800 # Orange\ncursor_text_color black\n\
         selection_background #334455\nselection_foreground #fff\ncolor1 #aa0000\ncolor12 dodgerblue\n\
         color200 #123456\nurl_color #000000",
        "foreground = eeddcc\nbackground = \"#101820\"\ncursor-color = #ff8800\ncursor-text = #000000\n\
         selection-background = #334455\nselection-foreground = #ffffff\npalette = 1=#aa0000\n\
         palette = 12 = #1e90ff\npalette = 0xc8=#123456",
        "[cursor]\ncolor=000000 ff8800\n[colors]\nforeground=eeddcc\nbackground=101820\nselection-background=334455\n\
         selection-foreground=ffffff\nregular1=aa0000  # red\nbright4=1e90ff\n200 = 123456",
        "! It's mine\n#define dark #101820\n#define back dark\nXTerm*VT100.foreground: rgb:ee/dd/cc\n*foreground: red\n\
         #ifdef opacity\n*.background: white\n#else\n*.background: back /* Not black */\n#endif\n\
         URxvt.cursorColor: #ffff88880000\nURxvt.cursorColor2: black\n*highlightColor: #334455\n\
         *highlightTextColor: white\n*color1: #aa0000\n*color12: Dodger Blue\n*color200: \\\n #123456\n\
         Emacs.background: red\nXTerm*SimpleMenu*background: red",
    ] {
        assert_eq!(theme_of(text), expected, "{text}");
        assert_eq!(theme_of(&format!("\u{feff}{}", text.replace('\n', "\r\n"))), expected, "{text}");
    }
}

#[test]
fn what_a_theme_lacks_suits_its_background() {
    let theme = theme_of("background #ffffff\nforeground #000000\ncursor none\nselection_foreground #ffffff");
    assert_eq!(theme.palette, Scheme::Light.default_theme().palette);
    assert_eq!((theme.cursor, theme.selection, theme.selection_text), ([0; 3], [191; 3], None));
}

#[test]
fn file_with_both_schemes_serves_each() {
    for text in [
        "[colors-dark]\nbackground=000001\n[colors-light]\nbackground=fffffe",
        "theme = light:Day, dark:Night",
    ] {
        let config = Folder::with(&[
            ("keycap.toml", "[colors]\ndark-theme = 'both'\nlight-theme = 'both'"),
            ("both", text),
            ("themes/Day", "background = #fffffe"),
            ("themes/Night", "background = #000001"),
        ])
        .config(&[]);
        let backgrounds = [Scheme::Dark, Scheme::Light].map(|scheme| config.theme(scheme).background);
        assert_eq!(backgrounds, [rgb(0x000001), rgb(0xfffffe)]);
    }
}

#[test]
fn bad_theme_is_reported_with_both_places() {
    let mistake = "names a theme with a mistake: themes/mine:2:";
    for (text, message) in [
        ("color1 #000000\ncolor2 #12345", format!("{mistake} `color2` must be a colour, not \"#12345\"")),
        (
            "color1 #000000\ninclude mine",
            format!("{mistake} cannot include themes/mine: a file cannot include itself"),
        ),
        ("[colors.normal]\nred = #000000", mistake.into()),
        ("colors:\n  normal: *gone", mistake.into()),
        ("background = #000000\npalette = 256=#000000", format!("{mistake} `palette` must have a number")),
        ("<html>", "names themes/mine, which has no colours in the format of Alacritty,".into()),
        ("font_size 12", "names themes/mine, which has no colours".into()),
    ] {
        let errors = Folder::with(&[THEMED, ("themes/mine", text)]).errors();
        assert!(
            errors[0].starts_with(&format!("keycap.toml:1: `colors.dark-theme` {message}")),
            "{errors:?}"
        );
    }
    assert!(
        Folder::with(&[THEMED]).errors()[0].contains("names themes/mine, which cannot be read: No such file")
    );
    assert!(
        parse(b"colors.dark-theme = 'embr'").unwrap_err()[0]
            .ends_with("or the path of a theme file, not \"embr\"")
    );
}

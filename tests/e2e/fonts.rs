//! Fonts as fontconfig has them: its aliases, its rules, and fonts of each format.

use std::collections::BTreeSet;
use std::process::Command;

use crate::support::{Desk, Picture, Sandbox, eventually, run};

const TEXT: &str = "\x1b[?25lHamburg";

/// Distributions differ in these. Theirs are appended, and so lose to what is there already.
const USUAL_RULES: &str = "<match target='pattern'>\
    <edit name='rgba' mode='append'><const>none</const></edit>\
    <edit name='hintstyle' mode='append'><const>hintslight</const></edit></match>";

/// Gives the sandbox the system's fonts with these rules, and the fonts in its own folder `fonts`.
fn set_rules(sandbox: &mut Sandbox, rules: &str) {
    let folder = format!("<dir>{}</dir>", sandbox.path("fonts").display());
    let cache = format!("<cachedir>{}</cachedir>", sandbox.path("cache").display());
    let system = "<include>/etc/fonts/fonts.conf</include>";
    sandbox
        .write("fonts.conf", format!("<fontconfig>{folder}{cache}{USUAL_RULES}{rules}{system}</fontconfig>"));
    sandbox.set("FONTCONFIG_FILE", sandbox.path("fonts.conf").display().to_string());
}

fn render(sandbox: &Sandbox, settings: &[&str], output: &str) -> Picture {
    let settings: Vec<String> = settings.iter().map(|setting| format!("font.{setting}")).collect();
    let options = settings.iter().flat_map(|setting| ["-o", setting]);
    sandbox.render(&["--size", "8x1"].into_iter().chain(options).collect::<Vec<_>>(), output)
}

fn warnings(sandbox: &Sandbox, family: &str) -> String {
    let output = sandbox.keycap(&["check", "-o", &format!("font.family={family}")]).output().unwrap();
    String::from_utf8(output.stderr).unwrap()
}

fn brightness(picture: &Picture) -> u32 {
    let background = picture.get_pixel(0, 0)[1];
    picture.pixels().map(|pixel| u32::from(pixel[1].abs_diff(background))).sum()
}

fn color_count(picture: &Picture) -> usize {
    picture.pixels().map(|pixel| pixel.0).collect::<BTreeSet<_>>().len()
}

/// A font with one COLRv1 glyph, a red square for U+1F600.
fn sample_emoji_font() -> Vec<u8> {
    let script = include_str!("../../src/window/render/colr/sample_font.py");
    let output = Command::new("/usr/bin/python3").args(["-c", script]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

#[test]
fn alias_is_its_font_and_a_name_with_only_a_default_is_not_installed() {
    let mut sandbox = Sandbox::new();
    set_rules(&mut sandbox, "");
    let fira = render(&sandbox, &["family=Fira Code"], TEXT);
    for kind in ["prefer", "accept"] {
        let fonts = "<family>No Such Mono</family><family>Fira Code</family>";
        set_rules(&mut sandbox, &format!("<alias><family>Mine</family><{kind}>{fonts}</{kind}></alias>"));
        assert_eq!(warnings(&sandbox, "Mine"), "", "{kind}");
        assert!(render(&sandbox, &["family=Mine"], TEXT) == fira, "{kind}");
    }
    // fontconfig knows that this is a monospace font, and so has a stand-in for it.
    assert!(warnings(&sandbox, "Consolas").contains("not installed"));
}

#[test]
fn fontconfig_chooses_hinting_smoothing_and_features_unless_a_setting_does() {
    let mut sandbox = Sandbox::new();
    set_rules(&mut sandbox, "");
    let fira = "family=Fira Code";
    let usual = render(&sandbox, &[fira], TEXT);
    for (property, value, same, undone) in [
        ("hintstyle", "<const>hintfull</const>", "hinting=full", "hinting=slight"),
        ("hinting", "<bool>false</bool>", "hinting=none", "hinting=slight"),
        ("antialias", "<bool>false</bool>", "antialias=false", "antialias=true"),
        ("rgba", "<const>bgr</const>", "subpixel=bgr", "subpixel=none"),
        ("fontfeatures", "<string>cv01 on</string>", "features=cv01", "features=-cv01"),
    ] {
        set_rules(&mut sandbox, "");
        let expected = render(&sandbox, &[fira, same], TEXT);
        let rule =
            format!("<match target='font'><edit name='{property}' mode='assign'>{value}</edit></match>");
        set_rules(&mut sandbox, &rule);
        assert!(expected != usual && render(&sandbox, &[fira], TEXT) == expected, "{property}");
        assert!(render(&sandbox, &[fira, undone], TEXT) == usual, "{property}");
    }
}

#[test]
fn rule_for_a_size_in_points_or_for_an_alias_holds_in_every_style() {
    let mut sandbox = Sandbox::new();
    set_rules(&mut sandbox, "");
    let styles = "\x1b[?25la\x1b[1ma\x1b[3ma\x1b[22ma";
    let rough = render(&sandbox, &["antialias=false"], styles);
    let alias = "<alias><family>Mine</family><prefer><family>DejaVu Sans Mono</family></prefer></alias>";
    for (target, test) in [
        ("font", "<test name='size' compare='less_eq'><double>11</double></test>"),
        ("pattern", "<test name='family'><string>Mine</string></test>"),
    ] {
        let edit = "<edit name='antialias' mode='assign'><bool>false</bool></edit>";
        set_rules(&mut sandbox, &format!("{alias}<match target='{target}'>{test}{edit}</match>"));
        assert!(render(&sandbox, &["family=Mine"], styles) == rough, "{test}");
    }
}

#[test]
fn variable_font_has_its_named_instances() {
    assert_ne!(run(Command::new("fc-list").arg("Inter:variable=true")), "");
    let sandbox = Sandbox::new();
    let weights = ["Thin", "Light", "Regular", "Semi Bold", "Black"]
        .map(|style| render(&sandbox, &[&format!("family=Inter {style}")], "\x1b[?25lill"));
    assert!(weights.is_sorted_by(|lighter, heavier| brightness(lighter) < brightness(heavier)));
    for (style, name) in [("1", "bold=Inter Bold"), ("3", "italic=Inter Italic")] {
        let text = format!("\x1b[{style}m{TEXT}");
        let styled = render(&sandbox, &["family=Inter"], &text);
        assert!(styled == render(&sandbox, &["family=Inter", name], &text), "{name}");
        assert!(styled != render(&sandbox, &["family=Inter"], TEXT), "{name}");
    }
}

#[test]
fn pcf_font_is_drawn_pixel_for_pixel() {
    let mut sandbox = Sandbox::new();
    sandbox.write("fonts/9x15.pcf.gz", std::fs::read("/usr/share/fonts/X11/misc/9x15.pcf.gz").unwrap());
    // Debian's own rules reject bitmap fonts.
    let fixed = "<pattern><patelt name='family'><string>Fixed</string></patelt></pattern>";
    set_rules(&mut sandbox, &format!("<selectfont><acceptfont>{fixed}</acceptfont></selectfont>"));
    assert_eq!(warnings(&sandbox, "Fixed"), "");
    let [plain, bold, italic] =
        ["0", "1", "3"].map(|style| render(&sandbox, &["family=Fixed"], &format!("\x1b[{style}m{TEXT}")));
    assert_eq!(plain.dimensions(), (8 * 9 + 8, 15 + 8));
    assert!(brightness(&bold) > brightness(&plain) && italic != plain);
    for picture in [plain, bold, italic] {
        assert_eq!(color_count(&picture), 2);
    }
}

#[test]
fn icon_beside_a_bitmap_font_is_smoothed_as_outline_fonts_are() {
    let mut sandbox = Sandbox::new();
    let icon = "\x1b[?25l\u{f113}";
    set_rules(&mut sandbox, "");
    let smooth = render(&sandbox, &["family=Terminus"], icon);
    assert!(color_count(&smooth) > 2);

    let rule = "<match target='font'><edit name='antialias' mode='assign'><bool>false</bool></edit></match>";
    set_rules(&mut sandbox, rule);
    assert_eq!(color_count(&render(&sandbox, &["family=Terminus"], icon)), 2);
}

#[test]
fn colrv1_emoji_is_painted_and_a_font_that_draws_nothing_hides_no_other() {
    let smile = "\x1b[?25l😀";
    let noto = render(&Sandbox::new(), &[], smile);
    let render_with = |font: &[u8]| {
        let mut sandbox = Sandbox::new();
        sandbox.write("fonts/sample.ttf", font);
        let prefer = "<prefer><family>Keycap Sample Emoji</family></prefer>";
        set_rules(&mut sandbox, &format!("<alias binding='same'><family>emoji</family>{prefer}</alias>"));
        render(&sandbox, &[], smile)
    };
    let mut font = sample_emoji_font();
    assert!(render_with(&font).pixels().filter(|pixel| matches!(pixel.0, [255, ..=110, 0])).count() > 100);

    // The table's entry has its tag, its checksum and its offset. Its list of glyphs is 14 bytes in.
    let entry = font.windows(4).position(|tag| tag == b"COLR").unwrap();
    let table = u32::from_be_bytes(font[entry + 8..entry + 12].try_into().unwrap()) as usize;
    font[table + 14..table + 18].fill(0);
    assert!(render_with(&font) == noto);
}

#[test]
fn window_draws_every_script_as_the_picture_does_and_follows_the_settings() {
    let sample = "भारत محمد 🇯🇵 Ấ \u{f07b} \x1b[1;31mbold\x1b[m";
    let desk = Desk::new();
    let window = desk.open_recording(&["--size", "30x2"], sample);
    window.expect_screen("30x2", sample);

    let before = window.screenshot();
    let config =
        "[font]\nfamily = 'DejaVu Sans Mono'\nbold = 'Fira Code'\nsubpixel = 'rgb'\nhinting = 'full'";
    desk.write(".config/keycap/keycap.toml", config);
    eventually(|| (window.screenshot() != before).then_some(()).ok_or("nothing has changed".into()));
    // A key takes away the message about the config.
    desk.press("Shift_L a");
    window.expect_screen("30x2", sample);
}

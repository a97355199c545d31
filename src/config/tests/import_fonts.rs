//! Other terminals' settings for fonts.

use super::import::check_import;

/// `expected` is the content of `[font]`.
#[track_caller]
fn check(config: &str, expected: &str, notes: &[&str]) {
    check_import(&[("c", config)], &format!("[font]\n{expected}"), notes);
}

#[test]
fn alacrittys_styles_join_their_families() {
    let config = "[font]
bold.style = 'Regular'
italic = { family = 'Victor Mono', style = 'Italic' }
normal = { family = 'Fira Code', style = 'Light' }";
    let expected = "family = 'Fira Code Light'
bold = 'Fira Code Regular'
italic = 'Victor Mono'
bold-italic = 'Fira Code'";
    check(config, expected, &[]);
}

#[test]
fn styles_that_keycap_would_choose_stay_automatic() {
    let config = "[font]
bold = { family = 'Hack', style = 'Bold' }
italic.style = 'Oblique'
bold_italic = { family = 'Hack', style = 'Bold Italic' }
normal = { family = 'Hack', style = 'Regular' }
offset = { x = 0, y = 0 }";
    check(config, "family = 'Hack'", &[]);
}

#[test]
fn added_pixels_become_an_approximate_multiple_at_the_size_that_is_in_force() {
    // At 15 points, a typical cell is 12 by 24 pixels.
    let expected = "size = 15\ncell-width = 0.75\nline-height = 1.25";
    let notes = [
        "c:2: `font.offset.x -3`: carried over as `font.cell-width = 0.75`, which is approximate",
        "c:3: `font.offset.y 6`: carried over as `font.line-height = 1.25`, which is approximate",
    ];
    check("[font]\noffset.x = -3\noffset.y = 6\nsize = 15", expected, &notes);
    for config in [
        "modify_font cell_width -3px\nmodify_font cell_height 4.5\nfont_size 15",
        "adjust_column_width -3\nadjust_line_height 6\nfont_size 15",
        "adjust-cell-width = -3\nadjust-cell-height = 6\nfont-size = 15",
        "URxvt.letterSpace: -3\nURxvt.lineSpace: 6\nURxvt.font: xft::size=15",
    ] {
        check(config, expected, &["c:1:", "c:2:"]);
    }
}

#[test]
fn percentages_and_multiples_are_exact() {
    for config in [
        "modify_font cell_width 95%\nmodify_font cell_height 112.5%",
        "modify_font cell_width 2px\nadjust_column_width 95%\nadjust_line_height 112.5%",
        "adjust-cell-width = -5%\nadjust-cell-height = 12.5%",
        "st.cwscale: 0.95\nXTerm*scaleHeight: 1.125",
    ] {
        check(config, "cell-width = 0.95\nline-height = 1.125", &[]);
    }
    check("modify_font cell_height 150%\nmodify_font cell_height 0", "", &[]);
    let note = "c:1: `adjust-cell-height 900%`: `font.line-height` must be a number from 0.5 to 3";
    check("adjust-cell-height = 900%", "", &[note]);
}

#[test]
fn kittys_fonts_are_carried_over() {
    let config = "font_features FiraCode-Bold +zero
font_features FiraCode-Retina +ss09
font_features FiraCode-Retina +zero -calt cv01=2
font_features VictorMono-Italic +ss05
font_features Hack-Regular +ss06
font_family family='Fira Code' style=Retina features='+onum'
bold_font Fira Code SemiBold
italic_font family=\"Victor Mono\" wght=300
bold_italic_font auto
symbol_map U+E000-U+E00A,U+F000 Symbols Nerd Font
symbol_map U+F400 Symbols Nerd Font
modify_font underline_position 2
force_ltr yes";
    let expected = "family = 'Fira Code Retina'
bold = 'Fira Code SemiBold'
italic = 'Victor Mono'
bold-italic = 'Fira Code'
fallback = ['Symbols Nerd Font']
features = ['-calt', 'cv01=2', 'onum', 'zero']";
    let notes = [
        "c:4: `font_features VictorMono-Italic +ss05`: Keycap sets the features of the main font",
        "c:5:",
        "c:8: `italic_font family=\"Victor Mono\" wght=300`: Keycap has nothing for `wght=300`",
        "c:10: `symbol_map U+E000-U+E00A,U+F000 Symbols Nerd Font`: carried over as a fallback",
        "c:11:",
        "c:12: `modify_font underline_position 2`: Keycap has no such setting",
        "c:13: `force_ltr yes`: Keycap has no such setting",
    ];
    check(config, expected, &notes);
}

#[test]
fn ghosttys_fonts_are_carried_over() {
    let config = r#"font-style-bold = Heavy
font-style-italic = false
font-style-bold-italic = default
font-family = Iosevka
font-family = Symbols
font-style = Light
font-codepoint-map = U+4E00-U+9FFF=Noto Sans CJK JP
font-feature = -calt, ss01 on, "cv01" 2, long-tag
font-feature = +calt
font-feature = liga = 0
freetype-load-flags = no-light,monochrome,force-autohint"#;
    let expected = "family = 'Iosevka Light'
bold = 'Iosevka Heavy'
italic = 'Iosevka Light'
fallback = ['Symbols', 'Noto Sans CJK JP']
features = ['calt', 'cv01=2', '-liga', 'ss01']
hinting = 'full'
antialias = false";
    check(config, expected, &["c:7:", "c:8:", "c:11:"]);
    check("freetype-load-flags = no-hinting,light", "hinting = 'none'", &[]);
}

#[test]
fn foots_patterns_are_carried_over() {
    let config = "[main]
font-bold=Hack:size=15:weight=180
font-italic=Victor Mono:light:italic:size=9
font=Hack-15:fontfeatures=ss01:fontfeatures=cv01=2:hintstyle=hintslight:rgba=bgr, Symbols:style=Solid:size=15
letter-spacing=3px
line-height=18";
    let expected = "family = 'Hack'
size = 15
bold = 'Hack SemiBold'
italic = 'Victor Mono Light Italic'
bold-italic = 'Hack'
fallback = ['Symbols Solid']
features = ['cv01=2', 'ss01']
cell-width = 1.25
hinting = 'slight'
subpixel = 'bgr'";
    let notes = [
        "c:3: `main.font-italic Victor Mono:light:italic:size=9`: Keycap draws every font at the size",
        "c:5:",
        "c:6: `main.line-height 18`: Keycap's `font.line-height` is a multiple",
    ];
    check(config, expected, &notes);
    let note = "c:1: `main.font A\\-1:dpi=96:medium`: Keycap has nothing for `dpi=96`";
    check("font=A\\-1:dpi=96:medium", "family = 'A-1 Medium'", &[note]);
}

#[test]
fn fonts_in_x_resources_are_carried_over() {
    let config = "*antialias: true
Xft.rgba: rgb
URxvt.font: xft:Terminus:pixelsize=16:antialias=false:hinting=false, 9x15, [codeset=JISX0208]xft:Kochi Gothic
URxvt.boldFont: xft:Terminus:pixelsize=16
URxvt.italicFont: -misc-fixed-medium-o-*
URxvt.boldItalicFont: xft:Terminus:bold:italic:antialias=true";
    let expected = "family = 'Terminus'
size = 12
bold = 'Terminus Regular'
fallback = ['Kochi Gothic']
hinting = 'none'
antialias = false
subpixel = 'rgb'";
    check(config, expected, &["c:3:", "c:5:", "c:6:"]);
    let config = "XTerm*faceNameDoublesize: Noto Sans CJK JP\nXTerm*faceName: Hack:style=Medium";
    check(config, "family = 'Hack Medium'\nfallback = ['Noto Sans CJK JP']", &[]);
}

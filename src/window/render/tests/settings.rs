//! The options of `[font]`. Those that need a fontconfig of their own are tested end to end.

use super::*;

fn picture(renderer: &mut TestRenderer, settings: &[&str], output: &str) -> RgbaImage {
    renderer.configure(settings);
    renderer.draw(size(6, 1), output)
}

fn brightness(image: &RgbaImage) -> u32 {
    colors(image).map(|[red, ..]| u32::from(red - BACKGROUND[0])).sum()
}

#[test]
fn bold_and_italic_show_in_a_family_that_has_neither() {
    let mut renderer = test_renderer();
    for family in ["family = 'Inconsolata'", "family = 'Fira Code Light'", "family = 'DejaVu Sans Mono Bold'"]
    {
        let [plain, bold, italic, both] = ["0", "1", "3", "1;3"]
            .map(|style| picture(&mut renderer, &[family], &format!("\x1b[{style}mHill")));
        assert!(brightness(&bold) > brightness(&plain) * 5 / 4, "{family}");
        assert!(italic != plain && brightness(&both) > brightness(&italic) * 5 / 4, "{family}");
    }
}

#[test]
fn character_that_a_styles_face_lacks_still_has_the_style() {
    // DejaVu's oblique faces have no Arabic.
    let mut renderer = test_renderer();
    let [plain, italic, both] =
        ["0", "3", "1;3"].map(|style| picture(&mut renderer, &[], &format!("\x1b[{style}mلطل")));
    assert!(italic != plain && brightness(&both) > brightness(&italic) * 9 / 8);
}

#[test]
fn each_style_can_have_a_font_of_its_own() {
    let mut renderer = test_renderer();
    let mut draw = |settings: &[&str], style: &str| {
        picture(
            &mut renderer,
            &[&["family = 'JetBrains Mono'"], settings].concat(),
            &format!("\x1b[{style}mag"),
        )
    };
    let medium = draw(&["family = 'JetBrains Mono Medium'"], "0");
    assert!(medium != draw(&[], "0") && medium != draw(&[], "1"));
    for (option, style) in [("bold", "1"), ("italic", "3"), ("bold-italic", "1;3")] {
        let setting = format!("{option} = 'JetBrains Mono Medium'");
        assert!(draw(&[&setting], style) == medium, "{option}");
        assert!(draw(&[&setting], "0") == draw(&[], "0"), "{option}");
    }
    let medium_italic = draw(&["family = 'JetBrains Mono Medium Italic'"], "0");
    assert!(draw(&["bold = 'JetBrains Mono Medium'"], "1;3") == medium_italic);
    for (usual, own) in [("regular", "Book"), ("Bold Italic", "Bold Oblique")] {
        let [usual, own] = [usual, own].map(|style| format!("bold = 'DejaVu Sans Mono {style}'"));
        assert!(draw(&[&usual], "1") == draw(&[&own], "1"), "{usual}");
    }
    // A family by itself gives its own face for the style.
    assert!(draw(&["bold = 'DejaVu Sans Mono'"], "1") == draw(&["bold = 'DejaVu Sans Mono Bold'"], "1"));
}

#[test]
fn fallbacks_are_tried_in_order_and_only_for_what_the_font_lacks() {
    let mut renderer = test_renderer();
    let mut draw =
        |fallback: &str, text| picture(&mut renderer, &[&format!("fallback = [{fallback}]")], text);
    let serif = draw("'Noto Serif Devanagari'", "भारत");
    assert!(serif != draw("'Noto Sans Devanagari'", "भारत"));
    assert!(serif == draw("'Inconsolata', 'Noto Serif Devanagari', 'Noto Sans Devanagari'", "भारत"));
    assert!(draw("'Inconsolata'", "ag") == draw("", "ag"));
}

#[test]
fn every_font_that_is_missing_is_named_and_the_rest_still_apply() {
    let font = configured_font(&["bold = 'No Bold'", "fallback = ['Inconsolata', 'No\\u0000Fallback']"]);
    let problems = font_problems(&font.settings);
    assert!(
        matches!(&problems[..], [bold, fallback] if bold.contains("No Bold") && fallback.contains("Fallback"))
    );
    let mut renderer = test_renderer();
    let usual = renderer.draw(size(2, 1), "\x1b[1ma");
    assert!(renderer.glyphs.replace_font(&font).is_some());
    assert!(renderer.draw(size(2, 1), "\x1b[1ma") == usual);
}

#[test]
fn features_choose_other_glyphs_and_switch_ligatures_off() {
    let mut renderer = test_renderer();
    let mut draw = |setting: &str, text| picture(&mut renderer, &["family = 'Fira Code'", setting], text);
    assert!(draw("features = ['zero']", "0") != draw("features = []", "0"));
    assert!(draw("features = ['zero', 'cv01=0']", "a") == draw("features = []", "a"));
    assert!(draw("features = ['cv01']", "a") != draw("features = []", "a"));
    assert!(draw("features = ['-calt']", "=>") == draw("ligatures = false", "=>"));
    assert!(draw("features = ['-calt']", "=>") != draw("features = []", "=>"));
}

#[test]
fn line_height_and_cell_width_keep_the_text_in_the_middle_and_the_lines_joined() {
    let mut renderer = test_renderer();
    let usual = picture(&mut renderer, &[], "g");
    let roomy = picture(&mut renderer, &["line-height = 1.333", "cell-width = 1.5"], "g");
    let cell = renderer.glyphs.cell();
    assert_eq!((cell.width, cell.height), (13, 24));
    let middle = image::imageops::crop_imm(&roomy, 2, 3, 9, 18).to_image();
    assert!(middle == columns(&usual, 0..9));
    let cross = renderer.draw(size(1, 1), "┼");
    assert!((0..24).all(|y| is_inked(&cross, 6, y)) && (0..13).all(|x| is_inked(&cross, x, 11)));

    for settings in [["line-height = 0.5", "cell-width = 0.5"], ["line-height = 3", "cell-width = 3"]] {
        for points in ["size = 2", "size = 40"] {
            let image = picture(&mut renderer, &[settings[0], settings[1], points], "\x1b[4mẤकि\u{f07b}😀");
            assert!(ink(&image) > 0, "{settings:?} {points}");
        }
    }
}

#[test]
fn hinting_and_smoothing_each_change_the_pixels() {
    let mut renderer = test_renderer();
    let mut draw = |setting: &str| picture(&mut renderer, &[setting], "Hages");
    let hinted = ["none", "slight", "full"].map(|hinting| draw(&format!("hinting = '{hinting}'")));
    assert!(hinted[0] != hinted[1] && hinted[1] != hinted[2] && hinted[0] != hinted[2]);
    let rough = draw("antialias = false");
    assert!(ink(&rough) > 0 && colors(&rough).all(|color| color == BACKGROUND || color == [0xee; 3]));

    let is_grey = |image: &RgbaImage| colors(image).all(|[red, green, blue]| red == green && green == blue);
    assert!(is_grey(&hinted[1]));
    for (order, reversed) in [("rgb", "bgr"), ("vrgb", "vbgr")] {
        let image = draw(&format!("subpixel = '{order}'"));
        let mirrored = draw(&format!("subpixel = '{reversed}'"));
        let is_mirrored = colors(&image).eq(colors(&mirrored).map(|[red, green, blue]| [blue, green, red]));
        assert!(!is_grey(&image) && is_mirrored, "{order}");
    }
    // Red is at the left of a pixel, so the pixel to the left of a stem is bluer than it is red.
    let stem = picture(&mut renderer, &["subpixel = 'rgb'"], "|");
    let edge = stem.get_pixel(inked_columns(&stem).start, 9);
    assert!(edge[2] > edge[0], "{edge:?}");
}

#[test]
fn bitmap_font_is_drawn_pixel_for_pixel_at_its_nearest_size() {
    let mut renderer = test_renderer();
    for (points, expected) in [(2, (6, 12)), (11, (8, 14)), (12, (8, 16)), (24, (16, 32)), (48, (32, 64))] {
        let settings = ["family = 'Terminus'", &format!("size = {points}")];
        let styles =
            ["0", "1", "3"].map(|style| picture(&mut renderer, &settings, &format!("\x1b[{style}mHgжé")));
        let cell = renderer.glyphs.cell();
        assert_eq!((cell.width, cell.height), expected, "{points}");
        for image in &styles {
            assert!(ink(image) > 0 && colors(image).all(|color| color == BACKGROUND || color == [0xee; 3]));
        }
        assert!(styles[0] != styles[2] && (styles[0] != styles[1] || points == 2), "{points}");
        assert!(renderer.draw(size(6, 1), "Hgжe\u{301}") == styles[0], "{points}");
    }
}

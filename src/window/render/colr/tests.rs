use std::process::Command;
use std::sync::LazyLock;

use super::*;

const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];
const BROWN: [u8; 4] = [204, 102, 51, 255];
const STEEL: [u8; 4] = [102, 153, 204, 255];
const CLEAR: [u8; 4] = [0; 4];

/// A TrueType font of the family "Keycap Sample Emoji". Its one character is U+1F600: a COLRv1 square, 0.8 em
/// wide, that goes from red to orange.
fn sample_font() -> Vec<u8> {
    static FONT: LazyLock<Vec<u8>> = LazyLock::new(|| {
        // Debian's own Python is the one that has fontTools.
        let mut python = Command::new("/usr/bin/python3");
        let output = python.args(["-c", include_str!("sample_font.py")]).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    });
    FONT.clone()
}

fn paint_named(name: &str, pixels: f32) -> Option<ColorImage> {
    let data = sample_font();
    let font = FontRef::new(&data).unwrap();
    let (glyph, _) = font.glyph_names().iter().find(|(_, other)| other.as_str() == name).unwrap();
    paint(&font, LocationRef::default(), glyph, pixels)
}

fn place(name: &str) -> (i32, i32, u32, u32) {
    let image = paint_named(name, 100.0).unwrap();
    assert_eq!(image.rgba.len() as u32, image.width * image.height * 4);
    (image.left, image.top, image.width, image.height)
}

/// Checks the pixels that hold some points, which are in the font's units.
fn assert_colors(name: &str, points: &[((i32, i32), [u8; 4])]) {
    let image = paint_named(name, 100.0).unwrap();
    for &((x, y), wanted) in points {
        let col = x / 10 - image.left;
        let row = -y / 10 - 1 - image.top;
        let is_inside = (0..image.width as i32).contains(&col) && (0..image.height as i32).contains(&row);
        let start = (row * image.width as i32 + col) * 4;
        let found = if is_inside { &image.rgba[start as usize..][..4] } else { &CLEAR };
        let is_close = found.iter().zip(wanted).all(|(found, wanted)| found.abs_diff(wanted) <= 2);
        assert!(is_close, "{name} at {x}, {y} is {found:?}, not {wanted:?}");
    }
}

/// The colour at `offset` along a gradient from red to blue.
fn between(offset: f32) -> [u8; 4] {
    [(255.0 * (1.0 - offset)) as u8, 0, (255.0 * offset) as u8, 255]
}

#[test]
fn the_sample_emoji_is_mostly_red() {
    let data = sample_font();
    let font = FontRef::new(&data).unwrap();
    let glyph = font.charmap().map('\u{1f600}').unwrap();
    let image = paint(&font, LocationRef::default(), glyph, 20.0).unwrap();
    assert_eq!((image.left, image.top, image.width, image.height), (2, -14, 16, 16));
    assert!(image.rgba.chunks(4).all(|pixel| matches!(pixel, [255, 0..=102, 0, 255])));
    assert!(image.rgba[1] < image.rgba[15 * 4 + 1]);
}

#[test]
fn layers_are_painted_in_order() {
    assert_colors("version0", &[((205, 495), RED), ((505, 495), BLUE), ((805, 495), BLUE)]);
    assert_colors("two_fills", &[((505, 495), between(0.5))]);
}

#[test]
fn alpha_is_straight_and_the_foreground_is_grey() {
    assert_colors("translucent", &[((505, 495), [204, 102, 51, 128])]);
    assert_colors("foreground", &[((505, 495), [128, 128, 128, 255])]);
}

#[test]
fn the_image_is_trimmed_to_what_the_clips_leave() {
    assert_eq!(place("boxed"), (20, -30, 30, 20));
    assert_eq!(place("loosely_boxed"), (10, -70, 80, 80));
    assert_eq!(place("nested_clips"), (40, -100, 20, 100));
    assert_eq!(place("masked"), (0, -100, 60, 100));
    assert_eq!(place("xor"), (0, -100, 100, 100));
    assert_eq!(place("src_out"), (60, -100, 40, 100));
}

#[test]
fn transforms_nest_and_end() {
    assert_eq!(place("moved"), (0, -100, 100, 100));
    assert_colors("moved", &[((755, 255), BLUE), ((255, 255), RED), ((755, 755), CLEAR)]);
    assert_colors("turned_brush", &[((105, 255), between(0.25)), ((105, 755), between(0.75))]);
    assert_colors("flattened", &[((505, 495), RED)]);
}

#[test]
fn each_gradient_extends_in_each_way() {
    // These points are at the offsets -0.25, 0.25 and 1.25.
    let gradients = [
        ("linear", [(105, 495), (305, 495), (705, 495)]),
        ("radial", [(555, 495), (505, 645), (155, 495)]),
        ("sweep", [(805, 795), (205, 795), (805, 195)]),
    ];
    let modes = [("pad", [0.0, 0.25, 1.0]), ("repeat", [0.75, 0.25, 0.25]), ("reflect", [0.25, 0.25, 0.75])];
    for (shape, points) in gradients {
        for (extend, offsets) in modes {
            let colors: Vec<_> = points.into_iter().zip(offsets.map(between)).collect();
            assert_colors(&format!("{shape}_{extend}"), &colors);
        }
    }
}

#[test]
fn a_radial_gradient_paints_only_where_its_circle_passes() {
    assert_colors("cone", &[((405, 495), between(0.5)), ((305, 905), CLEAR), ((55, 495), CLEAR)]);
    assert_colors("touching", &[((505, 495), between(0.5)), ((205, 495), CLEAR)]);
}

#[test]
fn porter_duff_modes_keep_the_right_parts() {
    let modes = [
        ("src", [CLEAR, STEEL, STEEL]),
        ("dest", [BROWN, BROWN, CLEAR]),
        ("src_over", [BROWN, STEEL, STEEL]),
        ("dest_over", [BROWN, BROWN, STEEL]),
        ("src_in", [CLEAR, STEEL, CLEAR]),
        ("dest_in", [CLEAR, BROWN, CLEAR]),
        ("src_out", [CLEAR, CLEAR, STEEL]),
        ("dest_out", [BROWN, CLEAR, CLEAR]),
        ("src_atop", [BROWN, STEEL, CLEAR]),
        ("dest_atop", [CLEAR, BROWN, STEEL]),
        ("xor", [BROWN, CLEAR, STEEL]),
    ];
    for (mode, [backdrop, both, source]) in modes {
        assert_colors(mode, &[((205, 495), backdrop), ((505, 495), both), ((805, 495), source)]);
    }
    assert_eq!(paint_named("clear", 100.0), None);
}

#[test]
fn blend_modes_mix_where_both_have_ink() {
    // These follow from the W3C's formulas, for steel over brown.
    let modes = [
        ("plus", [255, 255, 255]),
        ("screen", [224, 194, 214]),
        ("overlay", [194, 122, 82]),
        ("darken", [102, 102, 51]),
        ("lighten", [204, 153, 204]),
        ("color_dodge", [255, 255, 255]),
        ("color_burn", [128, 0, 0]),
        ("hard_light", [163, 133, 173]),
        ("soft_light", [196, 114, 89]),
        ("difference", [102, 51, 153]),
        ("exclusion", [143, 133, 173]),
        ("multiply", [82, 61, 41]),
        ("hsl_hue", [65, 142, 218]),
        ("hsl_saturation", [178, 110, 76]),
        ("hsl_color", [86, 137, 188]),
        ("hsl_luminosity", [220, 118, 67]),
    ];
    for (mode, [red, green, blue]) in modes {
        let both = [red, green, blue, 255];
        assert_colors(mode, &[((205, 495), BROWN), ((505, 495), both), ((805, 495), STEEL)]);
    }
}

#[test]
fn plain_empty_and_broken_glyphs_give_nothing() {
    for name in ["em", "invisible", "unbounded", "cycle", "missing_color"] {
        assert_eq!(paint_named(name, 100.0), None, "{name}");
    }
    for pixels in [0.0, -20.0, f32::NAN, f32::INFINITY] {
        assert_eq!(paint_named("face", pixels), None, "{pixels}");
    }
}

#[test]
fn size_and_work_are_bounded() {
    assert!(paint_named("doubled4", 20.0).is_some());
    for name in ["huge", "doubled30", "many_clips", "many_components"] {
        assert_eq!(paint_named(name, 20.0), None, "{name}");
    }
    assert_eq!(paint_named("face", 3000.0), None);
    assert!(paint_named("many_layers", 20.0).is_some());
    assert_eq!(paint_named("many_layers", 2000.0), None);
}

#[test]
fn a_damaged_table_gives_a_whole_image_or_none() {
    let sound = sample_font();
    let font = FontRef::new(&sound).unwrap();
    let glyphs = u32::from(font.maxp().unwrap().num_glyphs());
    let table = font.table_directory.table_records().iter().find(|table| table.tag() == "COLR").unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    let mut painted = 0;
    for _ in 0..2000 {
        let mut data = sound.clone();
        for _ in 0..100 {
            let index = table.offset() + random.u32(..table.length());
            data[index as usize] = random.u8(..);
        }
        let font = FontRef::new(&data).unwrap();
        if let Some(image) = paint(&font, LocationRef::default(), random.u32(..glyphs).into(), 2.0) {
            assert_eq!(image.rgba.len() as u32, image.width * image.height * 4);
            painted += 1;
        }
    }
    assert!(painted > 100, "{painted}");
}

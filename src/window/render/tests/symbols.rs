//! Emoji and icons.

use winit::dpi::PhysicalSize;

use super::*;
use crate::emulator::char_width;

/// From Debian's unicode-data.
const EMOJI_TEST: &str = "/usr/share/unicode/emoji/emoji-test.txt";

/// Each sequence that Unicode lists, and whether it has all its variation selectors.
fn listed_emoji() -> Vec<(String, bool)> {
    let mut sequences = Vec::new();
    for line in std::fs::read_to_string(EMOJI_TEST).unwrap().lines().filter(|line| !line.starts_with('#')) {
        let Some((codes, status)) = line.split_once(';') else { continue };
        let character = |code| char::from_u32(u32::from_str_radix(code, 16).unwrap()).unwrap();
        sequences.push((codes.split_whitespace().map(character).collect(), !status.contains("unqualified")));
    }
    sequences
}

/// The left and right edge of each picture that the text is drawn with, and the cells that it was counted as.
fn pictures(glyphs: &mut Glyphs, output: &str) -> (Vec<Range<u32>>, u32) {
    let mut emulator = fed(size(16, 1), output);
    let frame = still_frame(&mut emulator, &Config::default());
    let metrics = GridMetrics::fit(PhysicalSize::new(500, 50), glyphs.cell(), Insets::default());
    let strip = Strip { frame: &frame, metrics: &metrics, row: 0, slot: 0, first_col: 0, cols: 0..16 };
    let mut scene = Scene::default();
    scene.add_text(&strip, glyphs).unwrap();
    let placed = scene.text.iter().flat_map(|layer| &layer.glyphs);
    let colored = placed.filter(|glyph| glyphs.sprite(glyph.id).content == sprite::Content::Color);
    let edges = colored.map(|glyph| glyph.left as u32..(glyph.left + glyph.width) as u32).collect();
    (edges, frame.cursor.unwrap().cols.start as u32 - 1)
}

#[test]
fn every_sequence_of_unicodes_list_is_one_picture_within_its_cells() {
    let (mut glyphs, _) = Glyphs::new(&font(FAMILY, 11.0, 1.0));
    let cell = glyphs.cell().width;
    let sequences = listed_emoji();
    assert!(sequences.len() > 4000);
    for (index, (sequence, is_qualified)) in sequences.iter().enumerate() {
        // One character with no selector, such as ©, is text.
        if !is_qualified && sequence.chars().count() == 1 {
            continue;
        }
        let modes: &[&str] = if index % 8 == 0 { &["", "\x1b[?2027h"] } else { &[""] };
        for mode in modes {
            let (edges, cols) = pictures(&mut glyphs, &format!("{mode}{sequence}x"));
            let [picture] = &edges[..] else { panic!("{mode:?}{sequence:?} is {} pictures", edges.len()) };
            assert!(
                picture.end <= cols * cell && picture.len() as u32 >= cols.min(2) * cell - 3,
                "{sequence:?}"
            );
            if mode.is_empty() {
                assert_eq!(cols as usize, sequence.chars().map(char_width).sum::<usize>());
            }
        }
    }
}

#[test]
fn emoji_made_with_a_selector_has_its_full_size_where_a_blank_follows() {
    let mut renderer = test_renderer();
    let wide = renderer.draw(size(3, 1), "\x1b[?2027h❤\u{fe0f}");
    assert!(renderer.draw(size(3, 1), "❤\u{fe0f} ") == wide);
}

#[test]
fn sequence_that_no_font_has_shows_its_parts() {
    let (mut glyphs, _) = Glyphs::new(&font(FAMILY, 11.0, 1.0));
    assert_eq!(pictures(&mut glyphs, "🍎\u{200d}🚗x").0.len(), 2);
}

#[test]
fn icon_needs_no_patched_font_and_spreads_only_over_a_blank() {
    let mut renderer = test_renderer();
    let cell = renderer.glyphs.cell().width;
    let missing = renderer.draw(size(4, 1), "\u{10fffd}");
    for icon in ['\u{f07b}', '\u{e7a8}', '\u{f418}', '\u{f0320}', '\u{ea60}', '\u{e62b}'] {
        let roomy = renderer.draw(size(4, 1), &format!("{icon} "));
        let ink = inked_columns(&roomy);
        assert!(roomy != missing && ink.len() as u32 > cell && ink.end <= 2 * cell, "{icon:?}: {ink:?}");

        // The concealed letter takes the room and shows nothing, so whatever is there is the icon's.
        let cramped = renderer.draw(size(4, 1), &format!("{icon}\x1b[8mx"));
        assert!(inked_columns(&cramped).end <= cell, "{icon:?}");
        let pair = renderer.draw(size(4, 1), &format!("{icon}{icon}"));
        assert!(columns(&pair, 0..cell) == columns(&cramped, 0..cell), "{icon:?}");
        assert!(columns(&pair, cell..3 * cell) == columns(&roomy, 0..2 * cell), "{icon:?}");
    }
}

#[test]
fn fonts_own_pieces_of_a_progress_bar_still_meet() {
    let mut renderer = test_renderer();
    renderer.set_font(LIGATURES, 11.0, 1.0);
    let image = renderer.draw(size(3, 1), &"\u{ee04}".repeat(3));
    assert!((0..image.width()).all(|x| image.get_pixel(x, image.height() / 2)[0] == 0xee));
}

#[test]
fn powerline_flame_fills_its_cell_from_top_to_bottom() {
    let mut renderer = test_renderer();
    renderer.configure(&["line-height = 1.5"]);
    let image = renderer.draw(size(2, 1), "\u{e0c0}");
    assert!((0..image.height()).all(|y| is_inked(&image, 0, y)));
    assert!(inked_columns(&image).end <= renderer.glyphs.cell().width);
}

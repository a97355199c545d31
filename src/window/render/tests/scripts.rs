//! Words whose letters shape each other, and marks.

use unicode_script::UnicodeScript;

use super::*;
use crate::window::render::font::{Fonts, Presentation, Scaling, Variant};
use crate::window::render::shaping::{Cluster, Layout, Shaper};

/// A word as its cells have it once it has been put in order, which this output says that it has.
fn seen(word: &str) -> String {
    format!("\x1b[8l{}", word.chars().rev().collect::<String>())
}

/// How many separate shapes the picture has that are wider than a dot.
fn shapes(image: &RgbaImage) -> usize {
    let mut unseen: Vec<(u32, u32)> = Vec::new();
    for (x, y, pixel) in image.enumerate_pixels() {
        unseen.extend((pixel[0] > 0x50).then_some((x, y)));
    }
    let mut count = 0;
    while let Some(start) = unseen.pop() {
        let mut shape = vec![start];
        let mut next = 0;
        while let Some(&(x, y)) = shape.get(next) {
            shape.extend(unseen.extract_if(.., |(a, b)| a.abs_diff(x) <= 1 && b.abs_diff(y) <= 1));
            next += 1;
        }
        count += usize::from(shape.len() > 12);
    }
    count
}

#[test]
fn indic_word_is_one_shape_under_its_headline_within_its_cells() {
    let mut renderer = test_renderer();
    for points in [9.0, 11.0, 14.0] {
        renderer.set_font(FAMILY, points, 1.0);
        let cell = renderer.glyphs.cell().width;
        for (word, cols) in [("भारत", 4), ("किताब", 5), ("विद्यालय", 7), ("ਭਾਰਤ", 4)]
        {
            let image = renderer.draw(size(12, 1), &format!(" {word}"));
            assert_eq!(shapes(&image), 1, "{word} at {points}");
            for style in ["1", "3"] {
                let styled = renderer.draw(size(12, 1), &format!(" \x1b[{style}m{word}"));
                assert!(styled != image && shapes(&styled) == 1, "{word} at {points} in style {style}");
            }
            let ink = inked_columns(&image);
            assert!(ink.start + 1 >= cell && ink.end <= (cols + 1) * cell + 1, "{word} at {points}");
        }
    }
}

#[test]
fn vowel_sign_is_shaped_with_its_consonant_and_has_no_dotted_circle() {
    let mut renderer = test_renderer();
    let cell = renderer.glyphs.cell().width;
    // The sign is stored after the consonant and drawn before it, so the consonant ends up on the right.
    let with_sign = renderer.draw(size(3, 1), "कि");
    let consonant = renderer.draw(size(3, 1), "क");
    let wrapped_sign = renderer.draw(size(3, 1), "\u{93e}");
    assert!(inked_columns(&with_sign).end > inked_columns(&consonant).end + cell / 3);
    assert!(shapes(&with_sign) == 1 && inked_columns(&wrapped_sign).len() as u32 <= cell * 2 / 3);
    assert!(renderer.draw(size(3, 1), "\x1b[?2027hकि") == with_sign);
}

#[test]
fn arabic_joins_in_a_monospace_font_and_in_a_proportional_one() {
    let mut renderer = test_renderer();
    for settings in
        [&[][..], &["family = 'Fira Code'", "fallback = 'Noto Naskh Arabic'"], &["cell-width = 1.5"]]
    {
        renderer.configure(settings);
        for word in ["محمد", "سلا", "مـحمد"] {
            assert_eq!(shapes(&renderer.draw(size(6, 1), &seen(word))), 1, "{word} with {settings:?}");
        }
        // The second letter of this one never joins the next.
        assert_eq!(shapes(&renderer.draw(size(6, 1), &seen("سدسم"))), 2, "{settings:?}");
    }
}

#[test]
fn arabic_has_the_forms_that_unicode_spells_out_whichever_ones_a_program_chose() {
    let mut renderer = test_renderer();
    let word = renderer.draw(size(5, 1), &seen("محمد"));
    assert!(renderer.draw(size(5, 1), &seen("\u{fee2}\u{fea3}\u{fee1}\u{fea9}")) == word);

    let (mut fonts, _) = Fonts::new(&font(FAMILY, 11.0, 1.0));
    let face =
        fonts.find_map("محمد", Presentation::Text(Variant::default()), |face| Some(face.clone())).unwrap();
    let shaped = face.shape(&"محمد".chars().zip(0..).collect::<Vec<_>>(), true);
    let forms = "\u{feaa}\u{fee4}\u{fea4}\u{fee3}".chars().map(|form| face.glyph_of(form).unwrap());
    assert!(shaped.iter().map(|glyph| glyph.id).eq(forms));
}

#[test]
fn colour_or_a_cursor_inside_a_word_changes_only_its_own_cells() {
    let mut renderer = test_renderer();
    let cell = renderer.glyphs.cell().width;
    for (before, inside, after) in [("क", "ि", "ताब"), ("د", "مح", "م")] {
        let start = cell;
        let end = start + cell * inside.chars().count() as u32;
        let mut draw = |style: &str, then: &str| {
            renderer.draw(size(6, 1), &format!("\x1b[8l{before}\x1b[{style}m{inside}\x1b[m{after}{then}"))
        };
        let plain = draw("", "");
        for marked in [draw("31", ""), draw("1;7", ""), draw("", "\x1b[2G\x1b[?25h")] {
            assert!(columns(&marked, start..end) != columns(&plain, start..end));
            assert!(columns(&marked, 0..start) == columns(&plain, 0..start));
            assert!(columns(&marked, end..6 * cell) == columns(&plain, end..6 * cell));
        }
    }
}

#[test]
fn concealed_letter_leaves_no_trace_in_its_word() {
    let mut renderer = test_renderer();
    assert!(renderer.draw(size(4, 1), "\x1b[8lد\x1b[8mم\x1b[mح") == renderer.draw(size(4, 1), "\x1b[8lد ح"));
}

#[test]
fn no_mark_is_cut_off() {
    let mut renderer = test_renderer();
    let letters = ["Â", "Ấ", "Ầ", "Ẩ", "Ẫ", "Ậ", "Ắ", "Ằ", "Ǻ", "Å", "Ǜ", "Ǘ", "Ü", "Â\u{304}"];
    for family in ["JetBrains Mono", FAMILY, LIGATURES] {
        for points in [9.0, 11.0, 16.0] {
            renderer.set_font(family, points, 1.0);
            let pictures = letters.map(|letter| renderer.draw(size(2, 1), letter));
            assert!(renderer.draw(size(2, 1), "A\u{302}\u{301}") == pictures[1], "{family} at {points}");
            for (index, picture) in pictures.iter().enumerate() {
                let difference = |other: &RgbaImage| {
                    let pairs = picture.pixels().zip(other.pixels());
                    pairs.map(|(left, right)| u32::from(left[0].abs_diff(right[0]))).sum::<u32>()
                };
                let nearest = pictures[..index].iter().map(difference).min().unwrap_or(u32::MAX);
                assert!(nearest > 200, "{} in {family} at {points}: {nearest}", letters[index]);
            }
        }
    }
}

#[test]
fn no_ink_of_any_script_lies_outside_the_row_to_be_cut() {
    let cluster = |text: &str| {
        let ch = text.chars().next().unwrap();
        Cluster { ch, marks: text[ch.len_utf8()..].into(), wide: false }
    };
    for settings in [&["family = 'JetBrains Mono'"][..], &["line-height = 0.85"], &["size = 30"]] {
        let font = configured_font(settings);
        let cell = Glyphs::new(&font).0.cell();
        let (mut fonts, _) = Fonts::new(&font);
        let layout = Layout { cell, scaling: Scaling::uniform(1.0) };
        let mut shaper = Shaper { fonts: &mut fonts, layout, variant: Variant::default() };
        let mut drawn = Vec::new();
        for letter in
            ('\u{1e00}'..='\u{1ef9}').map(String::from).chain(["Z\u{308}\u{30a}\u{301}\u{323}\u{331}".into()])
        {
            drawn.push(shaper.draw_character(&cluster(&letter), false));
        }
        for word in ["ष् ट् र ी", "ที่ นี่", "ខ្ ម ែ", "སྐྱོ ང", "مٌ حَّ أُ"]
        {
            let clusters: Vec<Cluster> = word.split(' ').map(cluster).collect();
            drawn.push(shaper.draw_word(&clusters, clusters[0].ch.script()));
        }
        for (index, sprites) in drawn.iter().enumerate() {
            let (_, ys) = sprite::extent(sprites);
            let baseline = cell.baseline as i32;
            assert!(
                !ys.is_empty() && ys.start >= -baseline && ys.end + baseline <= cell.height as i32,
                "{index}"
            );
        }
    }
}

#[test]
fn editing_words_and_sequences_gives_what_a_full_redraw_does() {
    let pieces = [
        "क",
        "ि",
        "ा",
        "्",
        "त",
        "محمد",
        "ل",
        "ا",
        "ـ",
        "َ",
        "🇯",
        "🇵",
        "👩",
        "\u{200d}",
        "🔬",
        "🏽",
        "❤",
        "\u{fe0f}",
        "\u{f07b}",
        "⬢",
        " ",
        " ",
        "=",
        ">",
        "ที่",
        "\x1b[31m",
        "\x1b[1m",
        "\x1b[8m",
        "\x1b[m",
        "\x1b[m",
        "\x1b[P",
        "\x1b[@",
        "\x1b[X",
        "\x1b[8l",
        "\x1b[8h",
    ];
    let mut incremental = test_renderer();
    let mut full = test_renderer();
    for seed in 0..6 {
        let mut rng = Rng::with_seed(seed);
        let settings = [&["family = 'Fira Code'"][..], &["subpixel = 'rgb'"]][seed as usize % 2];
        incremental.configure(settings);
        full.configure(settings);
        let start = ["", "\x1b#6", "\x1b[?2027h"][seed as usize % 3];
        let mut emulator = fed(size(48, 1), format!("{start}\x1b[?7l{}", "किताब".repeat(9)));
        for step in 0..150 {
            let mut output = if rng.bool() { format!("\x1b[{}G", rng.usize(1..49)) } else { String::new() };
            output.extend((0..rng.usize(..4)).map(|_| rng.choice(pieces).unwrap()));
            emulator.feed(output.as_bytes());
            let expected = full.redraw(still_frame(&mut emulator, &Config::default()).into());
            assert!(incremental.update(&mut emulator).image == expected, "seed {seed}, step {step}");
        }
    }
}

#[test]
fn typing_redraws_only_the_word_that_it_changes() {
    let mut emulator = fed(size(40, 2), "भारत किताब भारत कित");
    let old = still_frame(&mut emulator, &Config::default());
    emulator.feed("ा".as_bytes());
    let new = still_frame(&mut emulator, &Config::default());
    let Damage::Partial { spans, .. } = Damage::between(&old, &new) else { panic!("all is damaged") };
    let painted: Vec<Span> = spans.iter().map(|span| with_neighbours(span, &new, true)).collect();
    assert_eq!(painted, [Span { row: 0, cols: 15..22 }]);
}

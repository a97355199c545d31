mod scripts;
mod settings;
mod symbols;

use std::ops::Range;
use std::time::Duration;

use fastrand::Rng;
use image::RgbaImage;

use super::offscreen::{FORMAT, read_back};
use super::*;
use crate::config::{Config, ConfigSource, FontSection, Padding};
use crate::emulator::tests::{fed, random, size};
use crate::emulator::{Emulator, Rgb, Size};
use crate::fixtures::{random_composites, still_frame};

const FAMILY: &str = "DejaVu Sans Mono";
const LIGATURES: &str = "Fira Code";
const BACKGROUND: Rgb = [0x11; 3];

/// A driver that hangs fails the test after this long.
const DEVICE_TIMEOUT: Duration = Duration::from_secs(120);

fn font(family: &str, size: f32, scale: f64) -> Font {
    Font::new(FontSection { family: family.into(), size, ..configured_font(&[]).settings }, scale)
}

/// The font that these lines of the config's `[font]` give. Nothing that they leave out is up to the machine.
fn configured_font(lines: &[&str]) -> Font {
    let family = format!("family = '{FAMILY}'");
    let usual = [&family[..], "hinting = 'slight'", "antialias = true", "subpixel = 'none'"];
    let lines = usual.into_iter().chain(lines.iter().copied());
    let overrides = lines.map(|line| format!("font.{line}").parse().unwrap()).collect();
    let loaded = ConfigSource { path: Some("/dev/null".into()), overrides, term: None, pinned: None }.load();
    assert_eq!(loaded.errors(), [""; 0]);
    Font::new(loaded.config.font, 1.0)
}

struct Painted {
    stats: PaintStats,
    image: RgbaImage,
}

/// A renderer with its glyph cache, whose every frame is read back as an image.
struct TestRenderer {
    renderer: Renderer,
    glyphs: Glyphs,
    canvas: Option<Canvas>,
    painted: Composite,
    padding: usize,
}

impl TestRenderer {
    fn new(points: f32, scale: f64, max_side: u32) -> Self {
        let gpu = Adapters::find(|| None).devices(max_side).next();
        let (glyphs, notice) = Glyphs::new(&font(FAMILY, points, scale));
        assert_eq!(notice, None);
        Self {
            renderer: Renderer::new(gpu.unwrap_or_else(|| panic!("{NoAdapter}")), FORMAT),
            glyphs,
            canvas: None,
            painted: Composite::default(),
            padding: 0,
        }
    }

    fn set_font(&mut self, family: &str, points: f32, scale: f64) {
        assert_eq!(self.glyphs.replace_font(&font(family, points, scale)), None);
    }

    fn configure(&mut self, lines: &[&str]) {
        assert_eq!(self.glyphs.replace_font(&configured_font(lines)), None);
    }

    fn paint(&mut self, composite: Composite) -> Painted {
        let insets = Insets::new(Padding::all_round(self.padding), false, 1.0);
        let pixels = GridMetrics::pixels_for(composite.size, self.glyphs.cell(), insets);
        let metrics = GridMetrics::fit(pixels, self.glyphs.cell(), insets);
        let damage = composite.damage_since(&self.painted);
        let stats = self.renderer.paint(&mut self.canvas, &composite, &damage, metrics, &mut self.glyphs);
        self.painted = composite;
        let target = self.renderer.gpu.texture(pixels, FORMAT);
        self.renderer.copy_to(self.canvas.as_ref(), &target);
        Painted { stats, image: read_back(&self.renderer.gpu, &target, Some(DEVICE_TIMEOUT)).unwrap() }
    }

    fn redraw(&mut self, composite: Composite) -> RgbaImage {
        self.painted = Composite::default();
        self.paint(composite).image
    }

    fn update(&mut self, emulator: &mut Emulator) -> Painted {
        self.paint(still_frame(emulator, &Config::default()).into())
    }

    /// Draws a new emulator that has been fed `output`, with the cursor hidden.
    fn draw(&mut self, size: Size, output: &str) -> RgbaImage {
        self.update(&mut fed(size, format!("\x1b[?25l{output}"))).image
    }
}

fn test_renderer() -> TestRenderer {
    TestRenderer::new(11.0, 1.0, u32::MAX)
}

fn colors(image: &RgbaImage) -> impl Iterator<Item = Rgb> {
    image.pixels().map(|pixel| [pixel[0], pixel[1], pixel[2]])
}

fn ink(image: &RgbaImage) -> usize {
    colors(image).filter(|&color| color != BACKGROUND).count()
}

fn is_inked(image: &RgbaImage, x: u32, y: u32) -> bool {
    image.get_pixel(x, y).0[..3] != BACKGROUND
}

/// The columns of pixels from the first that has ink to the last.
fn inked_columns(image: &RgbaImage) -> Range<u32> {
    let inked: Vec<u32> =
        (0..image.width()).filter(|&x| (0..image.height()).any(|y| is_inked(image, x, y))).collect();
    inked[0]..inked[inked.len() - 1] + 1
}

fn columns(image: &RgbaImage, xs: Range<u32>) -> RgbaImage {
    image::imageops::crop_imm(image, xs.start, 0, xs.end - xs.start, image.height()).to_image()
}

#[test]
fn incremental_frames_equal_a_full_redraw() {
    let mut incremental = test_renderer();
    let mut full = test_renderer();
    let mut scrolls = 0;
    let mut spans = 0;
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let scale = [1.0, 1.25, 2.0][seed as usize % 3];
        for renderer in [&mut incremental, &mut full] {
            renderer.set_font([FAMILY, LIGATURES][seed as usize % 2], 9.0, scale);
            renderer.padding = seed as usize % 4;
        }
        let mut emulator = fed(size(rng.usize(8..30), rng.usize(5..10)), "");
        for step in 0..60 {
            let output = match rng.u8(..4) {
                0 => format!("\x1b[99H\n{}", random::text(&mut rng)),
                _ => random::rich_output(&mut rng, 3),
            };
            emulator.feed(output.as_bytes());
            emulator.end_update();
            let mut frame = still_frame(&mut emulator, &Config::default());
            if let Some(cursor) = &mut frame.cursor {
                cursor.active = rng.u8(..5) > 0;
            }
            let composite = Composite::from(frame);
            let damage = composite.damage_since(&incremental.painted);
            if let [Damage::Partial { scroll, spans: changed }] = &damage[..] {
                scrolls += usize::from(scroll.is_some());
                spans += changed.iter().filter(|span| span.cols.len() < composite.size.cols).count();
            }
            let expected = full.redraw(composite.clone());
            assert!(incremental.paint(composite).image == expected, "seed {seed}, step {step}: {damage:?}");
        }
    }
    assert!(scrolls > 50 && spans > 200, "only {scrolls} scrolls and {spans} spans were tried");
}

#[test]
fn incremental_frames_of_tabs_and_splits_equal_a_full_redraw() {
    let mut incremental = test_renderer();
    let mut full = test_renderer();
    let mut scrolls_beside_others = 0;
    for seed in 0..4 {
        for renderer in [&mut incremental, &mut full] {
            renderer.set_font([FAMILY, LIGATURES][seed as usize % 2], 7.0, 1.0);
            renderer.padding = seed as usize;
        }
        for (step, composite) in random_composites(seed).take(250).enumerate() {
            for (region, damage) in composite.regions.iter().zip(composite.damage_since(&incremental.painted))
            {
                let has_scrolled = matches!(damage, Damage::Partial { scroll: Some(_), .. });
                scrolls_beside_others +=
                    usize::from(has_scrolled && region.frame.size.cols < composite.size.cols);
            }
            let expected = full.redraw(composite.clone());
            assert!(incremental.paint(composite).image == expected, "seed {seed}, step {step}");
        }
    }
    assert!(scrolls_beside_others > 10, "only {scrolls_beside_others} scrolls were tried");
}

#[test]
fn windows_with_different_fonts_share_one_cache_and_one_atlas() {
    let fonts = [font(FAMILY, 11.0, 1.0), font(LIGATURES, 14.0, 1.0)];
    let mut shared = test_renderer();
    let mut alone = test_renderer();
    let mut canvases = [None, None];
    let generation = shared.glyphs.generation();
    for text in ["a=>", "b=>"] {
        for (font, canvas) in fonts.iter().zip(&mut canvases) {
            shared.glyphs.select(font);
            alone.glyphs.replace_font(font);
            std::mem::swap(&mut shared.canvas, canvas);
            let composite = Composite::from(still_frame(&mut fed(size(4, 1), text), &Config::default()));
            assert!(shared.redraw(composite.clone()) == alone.redraw(composite), "{text} in {font:?}");
            std::mem::swap(&mut shared.canvas, canvas);
        }
    }
    assert_eq!(shared.glyphs.generation(), generation);
}

#[test]
fn typing_or_scrolling_one_line_redraws_one_row() {
    let mut renderer = test_renderer();
    let mut emulator = fed(size(40, 20), (0..30).map(|n| format!("\r\nline {n}")).collect::<String>());
    assert_eq!(renderer.update(&mut emulator).stats, PaintStats { rows: 20, passes: 1 });
    emulator.feed(b"x\x1b[?25l");
    assert_eq!(renderer.update(&mut emulator).stats, PaintStats { rows: 1, passes: 1 });
    emulator.feed(b"\r\nmore");
    assert_eq!(renderer.update(&mut emulator).stats, PaintStats { rows: 1, passes: 1 });
}

#[test]
fn canvas_is_wiped_only_if_little_that_it_shows_would_stay() {
    let rows_of =
        |ch: &str, count: usize| format!("\x1b[H{}", format!("{}\r\n", ch.repeat(30)).repeat(count));
    let mut renderer = test_renderer();
    let mut emulator = fed(size(40, 20), format!("\x1b[?25l{}status", rows_of("a", 19)));
    renderer.update(&mut emulator);
    emulator.feed(rows_of("b", 10).as_bytes());
    assert_eq!(renderer.update(&mut emulator).stats.rows, 10);

    emulator.feed(rows_of("c", 19).as_bytes());
    let wiped = renderer.update(&mut emulator);
    assert_eq!(wiped.stats.rows, 20);
    assert!(wiped.image == test_renderer().update(&mut emulator).image);
}

#[test]
fn every_level_of_colour_is_exact() {
    let mut renderer = test_renderer();
    let cell = renderer.glyphs.cell();
    for (selector, ch) in [(48, ' '), (38, '█')] {
        let output: String = (0..=255).map(|n| format!("\x1b[{selector};2;{n};{};7m{ch}", 255 - n)).collect();
        let image = renderer.draw(size(256, 1), &output);
        for (x, _, pixel) in image.enumerate_pixels() {
            let level = (x / cell.width) as u8;
            assert_eq!(pixel.0, [level, 255 - level, 7, 255]);
        }
    }
}

#[test]
fn lines_have_no_gaps_at_any_scale() {
    let mut renderer = test_renderer();
    for scale in [1.0, 1.1, 1.25, 1.5, 1.75, 2.0] {
        renderer.set_font(FAMILY, 11.0, scale);
        let image = renderer.draw(size(5, 5), &"┼".repeat(25));
        let lit = |x, y| image.get_pixel(x, y).0 == [0xee, 0xee, 0xee, 255];
        let (width, height) = image.dimensions();
        let expected = 5 * renderer.glyphs.cell().thickness as usize;
        assert_eq!((0..height).filter(|&y| (0..width).all(|x| lit(x, y))).count(), expected);
        assert_eq!((0..width).filter(|&x| (0..height).all(|y| lit(x, y))).count(), expected);
    }
}

#[test]
fn every_attribute_and_cursor_looks_different() {
    let mut renderer = test_renderer();
    let styles =
        ["0", "1", "2", "3", "1;3", "4", "4:2", "4:3", "4:4", "4:5", "4;58;5;1", "7", "8", "9", "53"];
    let cursors = [2, 4, 6].map(|shape| format!("ab\x1b[{shape} q\x1b[?25h"));
    let outputs: Vec<String> = styles.iter().map(|style| format!("\x1b[{style}mab")).chain(cursors).collect();
    let mut seen = Vec::new();
    for output in outputs {
        let picture = renderer.draw(size(3, 1), &output);
        assert!(!seen.contains(&picture), "{output:?}");
        seen.push(picture);
    }
}

#[test]
fn fallback_fonts_give_cjk_and_colour_emoji() {
    let mut renderer = test_renderer();
    let mut picture = |text| renderer.draw(size(2, 1), text);
    let missing = picture("\u{3fffd}");
    let han = picture("中");
    let bold_han = picture("\x1b[1m中");
    assert!(ink(&missing) > 0 && han != missing && han != picture("文") && ink(&bold_han) > ink(&han));
    let is_colourful = |image: &RgbaImage| colors(image).any(|[red, _, blue]| red.abs_diff(blue) > 100);
    assert!(
        is_colourful(&picture("😀")) && is_colourful(&picture("❤\u{fe0f}")) && !is_colourful(&picture("❤"))
    );
}

#[test]
fn ligatures_join_unless_switched_off_or_parted() {
    let mut renderer = test_renderer();
    renderer.set_font(LIGATURES, 11.0, 1.0);
    // An underline colour does not show by itself, and still ends a run.
    let apart = renderer.draw(size(4, 1), "=\x1b[58;5;1m>");
    assert!(renderer.draw(size(4, 1), "=>") != apart);
    let under_cursor = |renderer: &mut TestRenderer| renderer.draw(size(4, 1), "=>\r\x1b[?25h");
    let with_cursor = under_cursor(&mut renderer);
    renderer.configure(&["family = 'Fira Code'", "ligatures = false"]);
    assert!(renderer.draw(size(4, 1), "=>") == apart && under_cursor(&mut renderer) == with_cursor);
}

#[test]
fn changing_one_character_of_a_ligature_redraws_it_all() {
    let mut incremental = test_renderer();
    let mut full = test_renderer();
    let mut rng = Rng::with_seed(1);
    incremental.set_font(LIGATURES, 11.0, 1.0);
    full.set_font(LIGATURES, 11.0, 1.0);
    let mut emulator = fed(size(40, 1), "=".repeat(40));
    for step in 0..100 {
        emulator.feed(
            format!("\x1b[{}G{}", rng.usize(1..41), char::from(rng.choice(*b"===<>|-a").unwrap())).as_bytes(),
        );
        let expected = full.redraw(still_frame(&mut emulator, &Config::default()).into());
        assert!(incremental.update(&mut emulator).image == expected, "step {step}");
    }
}

#[test]
fn large_rows_are_twice_the_size() {
    let mut renderer = test_renderer();
    let plain = ink(&renderer.draw(size(4, 2), "▙"));
    assert_eq!(ink(&renderer.draw(size(4, 2), "\x1b#6█")), 2 * ink(&renderer.draw(size(4, 2), "█")));
    assert!(ink(&renderer.draw(size(4, 2), "\x1b#3▙\r\n\x1b#4▙")).abs_diff(4 * plain) < plain / 2);
}

#[test]
fn image_is_behind_the_text_only_below_zero() {
    let mut renderer = test_renderer();
    let mut is_covered = |z| {
        let picture =
            renderer.draw(size(1, 1), &format!("\x1b_Ga=T,f=24,s=1,v=1,c=1,r=1,C=1,z={z};AQID\x1b\\x"));
        let covered = colors(&picture).filter(|&color| color == [1, 2, 3]).count();
        assert!(covered > picture.pixels().len() / 2);
        covered == picture.pixels().len()
    };
    assert!(is_covered(0) && !is_covered(-1));
}

#[test]
fn marks_sit_over_their_character() {
    let mut renderer = test_renderer();
    let width = renderer.glyphs.cell().width;
    for text in ["x\u{302}", "a\u{308}\u{323}", "q\u{303}\u{304}", "7\u{301}"] {
        let bare = renderer.draw(size(2, 1), &text[..1]);
        let marked = renderer.draw(size(2, 1), text);
        assert!(ink(&marked) > ink(&bare), "{text}");
        assert_eq!(ink(&image::imageops::crop_imm(&marked, width + 1, 0, width, 99).to_image()), 0, "{text}");
    }
}

#[test]
fn underscore_shows_at_every_size() {
    let mut renderer = test_renderer();
    for half_points in 10..48 {
        renderer.set_font(FAMILY, half_points as f32 / 2.0, 1.0);
        assert!(ink(&renderer.draw(size(1, 1), "_")) > 0, "{half_points} half points");
    }
}

#[test]
fn full_atlas_gives_the_same_picture() {
    let mut emulator = fed(size(14, 7), ('\u{2801}'..).take(14 * 7).collect::<String>());
    let Painted { stats, image: cramped } = TestRenderer::new(11.0, 2.0, 256).update(&mut emulator);
    assert!(stats.passes > 1, "the atlas never filled");
    assert!(cramped == TestRenderer::new(11.0, 2.0, u32::MAX).update(&mut emulator).image);
}

#[test]
fn any_character_can_be_drawn_at_the_extreme_sizes() {
    let mut rng = Rng::with_seed(1);
    let mut renderer = test_renderer();
    for (points, count) in [(2.0, 2000), (200.0, 8)] {
        renderer.set_font(FAMILY, points, 1.0);
        let text: String = (0..count).map(|_| rng.char('\u{a0}'..'\u{3400}')).collect();
        let output = format!("\x1b[1;3;4:3m\u{2029}\u{200f}ש\u{5b8}{text}");
        assert!(ink(&renderer.draw(size(count / 4, 5), &output)) > 0);
    }
}

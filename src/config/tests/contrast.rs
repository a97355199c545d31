//! The shipped themes against the colours that programs put together.

use crate::config::themes::{PALETTE_NAMES, Rgb, Scheme, THEMES, Theme, palette_index};

/// Each background, and the text that programs put on it with their default settings. Bold text is listed in the
/// bright colour that it gets.
const PAIRS: &[(&str, &str, &str)] = &[
    ("mc's panels", "blue", "white bright-white bright-yellow bright-green bright-magenta bright-cyan"),
    ("mc's documents and media", "blue", "yellow green"),
    ("mc's bars, selection and menus", "cyan", "black bright-white"),
    ("mc's dialogs", "white", "black blue red"),
    ("mc's errors", "red", "bright-white bright-yellow"),
    ("mc's keys and menus", "black", "bright-white bright-yellow"),
    ("htop's header", "green", "black"),
    ("htop's selection", "cyan", "black"),
    ("dialog's boxes", "white", "black red bright-blue bright-black"),
    ("dialog's selection and backdrop", "blue", "bright-white bright-yellow bright-cyan"),
    ("whiptail's selection", "red", "white"),
    ("whiptail's backdrop", "blue", "white"),
    ("aptitude's lists", "black", "white"),
    ("aptitude's menus", "bright-white", "blue"),
    ("aptitude's marks", "magenta", "black"),
    ("ls's devices and broken links", "black", "yellow bright-yellow bright-red"),
    ("ls's setuid files", "red", "white"),
    ("ls's setgid files, and tmux's messages", "yellow", "black"),
    ("ls's writable folders, and tmux's status line", "green", "black blue"),
    ("vim's matches", "bright-yellow", "black"),
    ("vim's completions", "bright-magenta", "black"),
    ("vim's messages", "red", "bright-white"),
    ("vim's syntax errors", "bright-red", "bright-white"),
];

/// No contrast is above 21, so no four colours can each have 3 with the next. These pairs would complete such a
/// chain in the other scheme. docs/themes.md has the chains.
const DARK_PAIRS: &[(&str, &str, &str)] = &[
    ("mc's hotkeys in menus", "cyan", "bright-yellow"),
    ("htop's other tabs", "blue", "black"),
    ("tmux's mark", "red", "black"),
];
const LIGHT_PAIRS: &[(&str, &str, &str)] = &[
    ("mc's source files and dialog's hotkey", "blue", "cyan bright-red"),
    ("mc's hotkeys in dialogs", "cyan", "blue"),
    ("mc's differences", "green", "bright-white"),
];

/// As WCAG defines it.
fn contrast(first: Rgb, second: Rgb) -> f32 {
    let luminance = |[red, green, blue]: Rgb| {
        let [red, green, blue, _] = csscolorparser::Color::from_rgba8(red, green, blue, 255).to_linear_rgba();
        0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05
    };
    (luminance(first) / luminance(second)).max(luminance(second) / luminance(first))
}

#[test]
fn pairs_that_programs_use_reach_3_in_every_theme() {
    let mut failures = Vec::new();
    for (name, theme) in THEMES {
        let color = |name| theme.palette[usize::from(palette_index(name).unwrap())];
        let own =
            if Scheme::of_background(theme.background) == Scheme::Dark { DARK_PAIRS } else { LIGHT_PAIRS };
        for (place, behind, texts) in PAIRS.iter().chain(own) {
            for text in texts.split(' ') {
                let ratio = contrast(color(text), color(behind));
                if ratio < 3.0 {
                    failures.push(format!("{name}: {text} on {behind}, in {place}, has {ratio:.2}"));
                }
            }
        }
    }
    assert_eq!(failures, [""; 0]);
}

#[test]
fn every_hue_of_every_theme_can_be_read_on_its_background() {
    for (name, Theme { foreground, background, cursor, selection, palette, .. }) in THEMES {
        let is_dark = Scheme::of_background(background) == Scheme::Dark;
        for (hue, color) in PALETTE_NAMES.into_iter().zip(palette) {
            // One hue of each scheme has to lie between the background and the others.
            let least = match (hue, is_dark) {
                ("black" | "white" | "bright-white", _) => continue,
                ("blue", true) | ("bright-yellow", false) => 3.0,
                ("bright-black", _) => 3.5,
                (_, true) => 4.5,
                (_, false) => 3.4,
            };
            assert!(contrast(color, background) >= least, "{name}: {hue}");
        }
        assert!(contrast(cursor, background) >= 4.5 && contrast(foreground, selection) >= 7.0, "{name}");
    }
}

use super::*;

fn damage(before: &str, change: &str) -> Damage {
    let (mut emulator, config) = (fed(size(10, 6), before), Config::default());
    let old = still_frame(&mut emulator, &config);
    emulator.feed(change.as_bytes());
    Damage::between(&old, &still_frame(&mut emulator, &config))
}

const FULL_SCREEN: &str = "\x1b[?25la\r\nb\r\nc\r\nd\r\ne\r\nf";

#[test]
fn output_that_changes_nothing_is_no_damage() {
    assert!(damage("abc", "\rabc\x1b[1m").is_empty());
}

#[test]
fn typing_damages_the_character_and_the_cursor() {
    assert_eq!(
        damage("\n\nab", "c"),
        Damage::Partial { scroll: None, spans: vec![Span { row: 2, cols: 2..4 }] }
    );
}

#[test]
fn scrolling_damages_only_the_new_row() {
    let spans = vec![Span { row: 5, cols: 0..10 }];
    assert_eq!(
        damage(FULL_SCREEN, "\r\ng"),
        Damage::Partial { scroll: Some(Scroll { rows: 0..6, up: 1 }), spans }
    );
}

#[test]
fn region_scrolls_back_by_itself() {
    let (scroll, spans) = (Some(Scroll { rows: 1..5, up: -1 }), vec![Span { row: 1, cols: 0..10 }]);
    assert_eq!(damage(FULL_SCREEN, "\x1b[2;5r\x1b[T"), Damage::Partial { scroll, spans });
}

#[test]
fn new_palette_damages_everything() {
    assert_eq!(damage("a", "\x1b[?5h"), Damage::Full);
}

use crate::keys::*;

/// ESC is left out of the bytes.
#[track_caller]
fn check(modes: KeyModes, cases: &[(&str, &str)]) {
    for (name, expected) in cases {
        assert_eq!(encode_key(name.parse().unwrap(), modes).replace('\x1b', ""), *expected, "{name}");
    }
}

fn kitty(flags: u8) -> KeyModes {
    KeyModes {
        kitty: KittyFlags::from_bits_truncate(flags),
        app_cursor: true,
        app_keypad: true,
        ..KeyModes::default()
    }
}

#[test]
fn disambiguating_leaves_text_and_the_three_basic_keys() {
    check(
        kitty(1),
        &[("a", "a"), ("A", "A"), ("kp-1", "1"), ("return", "\r"), ("tab", "\t"), ("backspace", "\x7f")],
    );
    check(
        kitty(1),
        &[
            ("escape", "[27u"),
            ("C-i", "[105;5u"),
            ("M-A", "[97;4u"),
            ("C-!", "[49;6u"),
            ("S-return", "[13;2u"),
        ],
    );
    check(
        kitty(1),
        &[
            ("backtab", "[9;2u"),
            ("up", "[A"),
            ("f1", "[P"),
            ("C-f3", "[13;5~"),
            ("f35", "[57398u"),
            ("s-H-delete", "[3;25~"),
        ],
    );
    check(
        kitty(1),
        &[
            ("kp-enter", "[57414u"),
            ("kp-home", "[57423u"),
            ("menu", "[57363u"),
            ("kp-f1", "[P"),
            ("undo", "[104~"),
        ],
    );
}

#[test]
fn every_key_alternates_and_text_each_add_their_part() {
    check(
        kitty(8),
        &[("a", "[97u"), ("A", "[97;2u"), ("kp-1", "[57400u"), ("1", "[49u"), ("return", "[13u")],
    );
    check(kitty(8 | 4), &[("A", "[97:65;2u"), ("C-+", "[61:43;6u")]);
    check(
        kitty(8 | 16),
        &[
            ("a", "[97;;97u"),
            ("É", "[233;2;201u"),
            ("C-a", "[97;5u"),
            ("kp-1", "[57400;;49u"),
            ("tab", "[9u"),
        ],
    );
}

#[test]
fn layout_and_locks_are_reported_where_they_are_known() {
    let legend = Some(Legend { unshifted: 'ф', base: Some('a'), shift: false });
    let detail = Detail { legend, caps_lock: true, num_lock: true, ..Detail::default() };
    assert_eq!(encode_press(Key::plain('Ф'), detail, kitty(31)), "\x1b[1092::97;193;1060u");
    assert_eq!(encode_press(Key::new('Ф', Mods::META), detail, kitty(1)), "\x1b[1092;3u");
    assert_eq!(encode_press(Key::plain(Keysym::Up), detail, kitty(1)), "\x1b[A");
}

#[test]
fn releases_need_their_flag() {
    let release = |name: &str, flags| {
        KittyKey::new(name.parse().unwrap(), Detail::default())
            .unwrap()
            .released(Mods::empty())
            .encode(kitty(flags).kitty)
            .unwrap()
    };
    assert_eq!(
        ["a", "up", "return", "shift-l"].map(|name| release(name, 3)),
        ["\x1b[97;1:3u", "\x1b[1;1:3A", "", ""]
    );
    assert_eq!(["return", "shift-l"].map(|name| release(name, 10)), ["\x1b[13;1:3u", "\x1b[57441;1:3u"]);
    assert_eq!(release("a", 29), "");
}

#[test]
fn vt52_keys_have_no_bracket() {
    let modes = KeyModes { vt52: true, app_keypad: true, ..KeyModes::default() };
    check(modes, &[("up", "A"), ("kp-f1", "P"), ("kp-7", "?w"), ("kp-enter", "?M"), ("a", "a")]);
}

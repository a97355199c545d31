use super::*;

#[test]
fn other_spellings_mean_the_same_key() {
    let spellings = [
        ("f1", "<f1> F1 <F1>"),
        ("kp-enter", "KP_Enter kp_enter <kp-enter>"),
        ("return", "RET enter Return <return> ^M"),
        ("tab", "TAB Tab"),
        ("backtab", "S-tab ISO_Left_Tab shift+tab BackTab"),
        ("space", "SPC 0x20"),
        ("escape", "ESC Esc ^["),
        ("backspace", "DEL BackSpace ^?"),
        ("delete", "Del Delete"),
        ("prior", "PageUp Page_Up page-up PgUp"),
        ("C-S-c", "ctrl+shift+c Ctrl+Shift+C S-C-c C-C <C-S-c>"),
        ("C-c", "Ctrl+C ctrl-c control+c ^C c-c"),
        ("C-+", "ctrl++ C-plus"),
        ("C--", "ctrl+- C-minus"),
        ("C-f1", "C-<f1> <C-f1>"),
        ("C-M-S-s-H-up", "H-s-S-M-C-up hyper+super+shift+alt+ctrl+Up"),
        ("A", "S-a shift+a"),
        ("Á", "Aacute"),
        ("á", "aacute U+00E1"),
        ("ф", "cyrillic-ef Cyrillic_ef"),
        ("shift-l", "Shift_L"),
        ("xf86audioplay", "XF86AudioPlay"),
        ("coke-bottle", "Coke_Bottle"),
        ("<", "less"),
        ("s-kp-1", "cmd+Numpad1 s-kp1"),
        ("caps-lock", "capslock caps CapsLock"),
        ("control-l", "leftcontrol lctl LeftCtrl left-ctrl control"),
        ("super-l", "leftmeta lmet"),
        ("C-backspace", "C-bspc ctrl+bks"),
        ("kp-add", "kp+ kpplus"),
        ("kp-subtract", "kp- kpminus"),
        ("xf86audioraisevolume", "volu volumeup"),
    ];
    for (name, others) in spellings {
        for other in others.split(' ').chain([name]) {
            assert_eq!(spell(&keys(other)), name, "{other}");
        }
    }
}

#[test]
fn every_keysym_is_read_back_from_its_name() {
    assert!(keysyms::all().count() > 2000);
    for keysym in keysyms::all() {
        for key in [Key::plain(keysym), Key::new(keysym, Mods::all())] {
            assert_eq!(
                key.to_string().parse::<Key>().map(|read| read == key),
                Ok(true),
                "{:?}",
                keysym.name()
            );
        }
    }
}

#[test]
fn every_character_is_read_back_from_its_name() {
    for key in ('\0'..'\u{3100}').map(Key::typing) {
        assert_eq!(keys(&format!("{key} {key}")), [key; 2]);
    }
}

#[test]
fn mistakes_get_the_nearest_name() {
    assert_eq!(nearest_key("retrun", &[]).unwrap(), "return");
    assert_eq!(nearest_key("pagedwn", &[]).unwrap(), "next");
    assert_eq!(nearest_key("cokebotle", &[CustomName::new("cokebottle").unwrap()]).unwrap(), "cokebottle");
    assert_eq!(
        parse_keys("C-kp.enter").unwrap_err().to_string(),
        "`C-kp.enter` is not a key; the nearest is `kp-enter`"
    );
    assert_eq!(
        parse_keys("->").unwrap_err().to_string(),
        "`->` is not a key; put spaces between the keys of a sequence"
    );
    assert_eq!(parse_keys("  ").unwrap_err().to_string(), "a key's name is missing");
    assert_eq!(
        Command::parse("pste").unwrap_err().to_string(),
        "unknown action `pste`; the nearest is `paste`"
    );
    assert_eq!(
        Command::parse("translate a").unwrap_err().to_string(),
        "`translate` is written `translate FROM TO`"
    );
}

#[test]
fn actions_print_as_they_are_written() {
    for text in
        ["copy", "translate C-h backspace", "extra-modifiers", "toggle-modifiers ctrl meta", "toggle-set a"]
    {
        assert_eq!(Command::parse(text).unwrap().to_string(), text);
    }
}

#[test]
fn manual_has_every_action_and_default_binding() {
    let manual = [
        include_str!("../../../docs/keys.md"),
        include_str!("../../../docs/modes.md"),
        include_str!("../../../docs/tabs.md"),
        include_str!("../../../docs/source.md"),
        include_str!("../../../docs/gdb.md"),
        include_str!("../../../docs/input.md"),
    ]
    .concat();
    for name in Command::names() {
        assert!(manual.contains(&format!("| `{name}")), "{name}");
    }
    for defaults::DefaultBinding { keys, command, .. } in Keymap::ALL.into_iter().flat_map(defaults::bindings)
    {
        if let Command::Tab(TabCommand::SelectTab(number)) = command {
            assert!(
                spell(keys) == format!("M-{number}")
                    && manual.contains("| `select-tab N` | `M-1` to `M-9` |")
            );
            continue;
        }
        let is_about = |row: &&str| {
            [format!("| `{command}`"), format!("| `{command} [")].iter().any(|it| row.starts_with(it))
        };
        let mut rows = manual.lines().filter(is_about);
        assert!(rows.any(|row| row.contains(&format!("`{}`", spell(keys)))), "{keys:?}");
    }
}

#[test]
fn name_that_would_be_written_as_another_key_is_refused() {
    for name in ["s____-H_", "s_x", "ctrl_c"] {
        assert!(name.parse::<Key>().is_err(), "{name}");
    }
    assert_eq!(spell(&keys("Coke_Bottle")), "coke-bottle");
}

#[test]
fn each_alias_is_a_real_key_and_takes_no_name_that_has_a_meaning() {
    for (ours, others) in aliases::ALIASES {
        let real = parse_as_written(ours).unwrap();
        assert_eq!(real[0].custom_name(), None, "{ours}");
        for alias in others.split(' ') {
            assert_eq!(keys(alias), real, "{alias}");
            let name = parse_as_written(alias).unwrap()[0].custom_name();
            assert!(name.is_some_and(|name| !is_standard(name)), "{alias}");
        }
    }
}

#[test]
fn word_that_is_near_no_key_gets_none() {
    for word in ["make", "git", "ls", "status", "cokebottle", "pf1", "f64", "f100", "kp-one"] {
        assert_eq!(nearest_key(word, &[]), None, "{word}");
    }
    for (word, meant) in
        [("tba", "tab"), ("leftcontrl", "control-l"), ("KEY_ESC", "escape"), ("key_sleft", "S-left")]
    {
        assert_eq!(nearest_key(word, &[]).unwrap(), meant);
    }
}

use super::*;
use crate::keys::{Command, Keymap, Mods, Rule, Stage, parse_keys};

fn bind(keys: &str, command: Command) -> Rule {
    Rule::Bind(Keymap::Global, parse_keys(keys).unwrap(), Some(command))
}

#[test]
fn each_form_of_binding_is_read() {
    let config = parsed(
        r#"[bind.global]
        F35 = { send = "make\r" }
        f2 = { send = [27, 200] }
        f3 = { keys = "C-x RET" }
        f4 = { run = ["touch", "a b"] }
        "prefix h" = "Describe_Key"
        S-insert = "unbind""#,
    );
    let expected = [
        Rule::Bind(Keymap::Global, parse_keys("S-insert").unwrap(), None),
        bind("f35", Command::Send(b"make\r".into())),
        bind("f2", Command::Send(vec![27, 200])),
        bind("f3", Command::Keys(parse_keys("C-x return").unwrap())),
        bind("f4", Command::Run(vec!["touch".into(), "a b".into()])),
        bind("prefix h", Command::parse("describe-key").unwrap()),
    ];
    assert_eq!(config.rules, expected);
}

#[test]
fn mistakes_name_their_line_and_what_to_write() {
    let cases = [
        ("[bind.global]\nkp-entr = 'help'", "unknown key `kp-entr`; the nearest is `kp-enter`"),
        ("[bind.global]\nf1 = 'hlep'", "unknown action `hlep`; the nearest is `help`"),
        ("[bind.global]\nf1 = { keys = 'C-retrn' }", "unknown key `retrn`; the nearest is `return`"),
        ("[bind.global]\nf1 = 'toggle-set flow'", "unknown set `flow`; the nearest is `flow-control`"),
        (
            "\nbind.global.f1 = \"ls\\r\"",
            "unknown action `ls`; `prefix x` lists the actions; to type text, write `{ send = \"ls\\r\" }`",
        ),
        (
            "\nbind.global.f1 = 'none'",
            "to remove a binding write \"unbind\", and to make a key do nothing write \"ignore\"",
        ),
        ("\nbind.global.C-xC-s = 'help'", "`C-xC-s` is not a key; put spaces between the keys of a sequence"),
        ("\nbind.global.'crtl+s' = 'help'", "`crtl+s` has an unknown modifier `crtl`; the nearest is `ctrl`"),
        ("\nbind.f5 = 'help'", "`bind.f5` is in no table of keys; put it under `[bind.global]`"),
        (
            "\n[init.screen.xterm-256color]",
            "unknown section `init.screen.xterm-256color`; a terminal's name that has a dot needs quotes",
        ),
        (
            "\nhook.allow = ['hlep']",
            "`hook.allow` has an entry that is no action, `hlep`; the nearest is `help`",
        ),
        ("\n[bind.globl]", "unknown section `bind.globl`; the nearest is `bind.global`"),
        ("\n[translate]", "unknown section `translate`; the nearest is `keys.translate`"),
        ("\n[init.a.decod]", "unknown section `init.a.decod`; the nearest is `init.a.decode`"),
        ("\n[decode]", "`decode` belongs to one terminal; write `[init.NAME.decode]`"),
        ("\n[init.a.font]", "`init.a.font` does not belong in an init, which sets keys and the tty"),
        (
            "\nkeys.prefix = 'C-x C-x'",
            "`keys.prefix` must be one key, a list of keys, \"none\" or \"auto\", not \"C-x C-x\"",
        ),
        ("\nkeys.prefix = 'escpe'", "unknown key `escpe`; the nearest is `escape`"),
        (
            "\nkeys.extra-modifiers = ['crtl']",
            "`keys.extra-modifiers` has an unknown modifier `crtl`; the nearest is `ctrl`",
        ),
        ("\nkeys.function-keys.a = ''", "a key's name is missing"),
        (
            "\nkeys.translate.a = 'b c'",
            "`keys.translate` takes one key to one key; use `keys.key-translation` for sequences",
        ),
        ("bind.char.RET = 'help'\nbind.char.enter = 'copy'", "`enter` and `RET` are the same keys"),
        (
            "bind.char.a = 'help'\nbind.char.'a b' = 'copy'",
            "`a b` can never be typed, since `a` has an entry",
        ),
        ("\ninit.a.decode.'\\eOP' = 'f1'", "`\\eOP` does not start with ESC; write `\"\\u001bOP\"`"),
        (
            "\nbind.char.a.run = 'ls -l'",
            "`run` must be a list such as [\"program\", \"argument\"], since no shell reads it, not \"ls -l\"",
        ),
    ];
    for (text, message) in cases {
        check_error(text, &format!("keycap.toml:2: {message}"));
    }
}

#[test]
fn name_is_a_key_once_something_produces_it() {
    for producer in [
        "keys.function-keys.f1 = 'cokebottle'",
        "init.a.decode.\"\\u001bx\" = 'cokebottle'",
        "sets.s.translate.a = 'cokebottle'",
    ] {
        parsed(format!("bind.global.C-cokebottle = 'help'\n{producer}"));
        check_error(
            format!("bind.global.cokebotle = 'help'\n{producer}"),
            "keycap.toml:1: unknown key `cokebotle`; the nearest is `cokebottle`",
        );
    }
}

#[test]
fn overrides_reach_into_the_tables() {
    let (config, errors) = overridden(&[
        "keys.prefix=C-c",
        "keys.extra-modifiers=ctrl",
        "keys.translate.C-.=1",
        "bind.global.\"C-=\" = help",
        "bind.global.prefix x={send='='}",
    ]);
    assert_eq!(
        (errors, config.keys.prefix.unwrap()[0].to_string(), config.keys.extra_modifiers),
        (Vec::new(), "C-c".into(), Mods::CTRL)
    );
    let translation = Rule::Map(Stage::Translate, parse_keys("C-.").unwrap(), parse_keys("1").ok());
    assert_eq!(
        config.rules,
        [
            translation,
            bind("C-=", Command::parse("help").unwrap()),
            bind("prefix x", Command::Send(b"=".into()))
        ]
    );
}

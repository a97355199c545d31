//! Each piece of advice is applied as it is printed. The result must load without a word, and work.

use super::*;
use crate::keys::{KeyModes, Keymap, Pipeline, Press, Rule, Step, parse_keys, spell};

fn load(text: &str) -> Loaded {
    let source = ConfigSource { term: Some("aaa-48".into()), ..ConfigSource::default() };
    source.combine(read(text.as_bytes()), None, None)
}

fn messages(text: &str) -> Vec<String> {
    let loaded = load(text);
    [loaded.errors(), loaded.warnings, loaded.remarks].concat()
}

#[track_caller]
fn message(text: &str) -> String {
    let messages = messages(text);
    assert_eq!(messages.len(), 1, "{text}: {messages:?}");
    messages[0].clone()
}

/// What the message puts in backquotes straight after `lead`.
fn quoted_after<'a>(message: &'a str, lead: &str) -> Option<&'a str> {
    message.split_once(&format!("{lead} `"))?.1.split('`').next()
}

/// Puts the advice for `text` in the place of `wrong`. Advice that names a table replaces the whole text.
#[track_caller]
fn follow(text: &str, wrong: &str) -> String {
    let message = message(text);
    let advice =
        ["write", "calls it", "nearest is"].into_iter().find_map(|lead| quoted_after(&message, lead));
    let advice = advice.unwrap_or_else(|| panic!("no advice in {message}"));
    match quoted_after(&message, "under") {
        Some(table) => format!("{table}\n{advice}"),
        None => text.replacen(wrong, advice, 1),
    }
}

#[track_caller]
fn sound(text: &str) -> Config {
    assert_eq!(messages(text), [""; 0], "{text}");
    load(text).config
}

/// The keys for the child, and the commands in brackets.
fn typing(config: &Config, typed: &str) -> String {
    let mut pipeline = Pipeline::new(config.key_setup());
    let mut results = Vec::new();
    for key in parse_keys(typed).unwrap() {
        pipeline.push(Press::from(key));
        while let Some(step) = pipeline.next(KeyModes::default()) {
            match step {
                Step::Passed(..) => {}
                Step::Unbound(keys) => results.push(spell(&keys)),
                Step::Bound(_, binding) => results.push(format!("[{}]", binding.command)),
            }
        }
    }
    results.join(" ")
}

/// `line` has `{}` where the user has written each of the wrong things. F5 must then do as the case says.
#[track_caller]
fn check_f5(line: &str, cases: &[(&str, &str)]) {
    for (wrong, meant) in cases {
        let followed = follow(&line.replace("{}", wrong), wrong);
        assert_eq!(typing(&sound(&followed), "f5"), *meant, "{followed}");
    }
}

#[track_caller]
fn check_means(text: &str, wrong: &str, meant: &str) {
    let followed = follow(text, wrong);
    assert!(sound(&followed) == sound(meant), "{text} has led to {followed}");
}

#[test]
fn nothing_is_suggested_unless_it_is_close() {
    let cases = [
        ("shell = 'zsh'", "`child.program`"),
        ("[mouse]", "the names here are font, colors, "),
        ("[term]", "the names here are font, colors, "),
        ("font.glow = 1", "the names here are family, size, "),
        ("window.cols = 1", "the names here are columns, rows, "),
        ("[bind.vi]", "the names here are global, char, line, "),
        ("[sets.a.font-size]", "the names here are decode, keys, bind, programs"),
        ("bind.global.f5 = 'erase-history'", "`prefix x` lists the actions"),
        ("bind.global.f5 = 'next-pine-cone'", "`prefix x` lists the actions"),
        ("hook.allow = ['next-lamp']", "`prefix x` lists the actions"),
        ("bind.global.f5.text = 'a'", "one of `send`, `keys` and `run`"),
        ("bind.global.'a.b.c.d' = 'help'", "`keycap keys` shows"),
        ("keys.sets = ['vim']", "the sets are arrow-keys, flow-control"),
        ("keys.extra-modifiers = ['fn']", "the modifiers are ctrl, meta, shift, super, hyper, lock"),
    ];
    for (text, advice) in cases {
        let message = message(text);
        assert!(message.contains(advice) && !message.contains("nearest"), "{message}");
    }
}

#[test]
fn slip_or_wrong_section_leads_to_the_name() {
    check_means("font-size = 9", "font-size", "font.size = 9");
    check_means("keys.flow-control = true", "keys.flow-control", "tty.flow-control = true");
    check_means("[keys.global]\nf5 = 'help'", "keys.global", "bind.global.f5 = 'help'");
    check_means("bind.global.f5.sned = 'a'", "sned", "bind.global.f5.send = 'a'");
    check_means("keys.sets = ['evade-flow-control']", "evade-flow-control", "keys.sets = ['flow-control']");
    check_f5(
        "bind.global.f5 = '{}'",
        &[
            ("term-line-mode", "[line-mode]"),
            ("term-stop-subjob", "[stop]"),
            ("shell-send-termcap", "[send-termcap]"),
        ],
    );
    assert!(message("keys.capslock = 'esc'").ends_with("put it under `[keys.translate]`"));
}

#[test]
fn emacs_tables_lead_to_ours_wherever_they_are_written() {
    let tables = [
        ("keyboard-translate-table", "keys.translate"),
        ("function-key-map", "keys.function-keys"),
        ("local_function_key_map", "keys.function-keys"),
        ("key-translation-map", "keys.key-translation"),
        ("key-translaton-map", "keys.key-translation"),
        ("global-map", "bind.global"),
        ("term-raw-map", "bind.char"),
        ("term-mode-map", "bind.line"),
        ("term-pager-break-map", "bind.pager"),
    ];
    for (theirs, ours) in tables {
        for outer in ["", "init.aaa-48.", "sets.mine.", "init.aaa.sets.mine."] {
            for section in ["", "keys.", "bind."] {
                let wrong = format!("{outer}{section}{theirs}");
                check_means(
                    &format!("[{wrong}]\nf5 = 'help'"),
                    &wrong,
                    &format!("{outer}{ours}.f5 = 'help'"),
                );
            }
        }
    }
    let decoded = sound("init.aaa.decode.x = 'f5'");
    assert!(
        sound(&follow("[input-decode-map]\nx = 'f5'", "input-decode-map").replace("NAME", "aaa")) == decoded
    );
    assert!(sound(&follow("[init.aaa.input-decode-map]\nx = 'f5'", "init.aaa.input-decode-map")) == decoded);
}

#[test]
fn emacs_inits_lead_to_ours() {
    for wrong in ["terminal-init-aaa-48", "init.terminal-init-aaa-48"] {
        check_means(&format!("[{wrong}]\nprefix = 'C-a'"), wrong, "keys.prefix = 'C-a'");
    }
    check_means("[term.aaa]\nprefix = 'C-a'", "term", "keys.prefix = 'C-a'");
}

#[test]
fn bit_mask_leads_to_the_names_of_modifiers() {
    let meant = "keys.extra-modifiers = ['ctrl', 'meta']";
    for text in
        ["extra-keyboard-modifiers = 12", "keys.extra-modifiers = 12", "(setq extra-keyboard-modifiers 12)"]
    {
        check_means(text, "12", meant);
    }
    check_means("init.aaa.extra-keyboard-modifiers = 3", "", "keys.extra-modifiers = ['shift', 'lock']");
    check_f5("bind.global.f5 = 'extra-modifiers {}'", &[("12", "[extra-modifiers ctrl meta]")]);
}

#[test]
fn emacs_keys_lead_to_ours() {
    let cases = [
        ("[undo]", "undo"),
        (r"[?\C-c f1]", "C-c f1"),
        (r"?\^s", "C-s"),
        (r"?\034", r"C-\"),
        (r"?\C-\\", r"C-\"),
        (r"\C-x\C-s", "C-x C-s"),
        (r"\M-x", "M-x"),
        (r"[?\C-? ?a]", "backspace a"),
    ];
    for (theirs, ours) in cases {
        let meant = format!("[keys.key-translation]\n'{ours}' = 'a'");
        check_means(&format!("[keys.key-translation]\n'{theirs}' = 'a'"), theirs, &meant);
        check_f5("keys.key-translation.f5 = '{}'", &[(theirs, ours)]);
        // With a backslash in double quotes, or with no quotes, the line is not even TOML.
        let unquoted = format!("f5 = {theirs}");
        let quoted = format!("f5 = \"{theirs}\"");
        for line in [unquoted, quoted].iter().filter(|line| toml::de::DeTable::parse(line).is_err()) {
            check_f5("[keys.key-translation]\n{}", &[(line, ours)]);
        }
    }
    for (theirs, ours) in
        [("down-mouse-1", "mouse-1"), ("double-down-mouse-3", "double-mouse-3"), ("key-npage", "next")]
    {
        let bind = |key| format!("bind.global.C-{key} = 'help'");
        check_means(&bind(theirs), theirs, &bind(ours));
    }
}

#[test]
fn line_that_is_not_toml_is_written_out_again() {
    let cases = [
        ("keys.translate", r#""C-s" = "C-\""#, r"C-s = 'C-\'"),
        ("keys.translate", r#""C-\" = "C-s"  # back"#, r"'C-\' = 'C-s'"),
        ("keys.translate", r"?\034 = ?\^s", r"'C-\' = 'C-s'"),
        ("keys.key-translation", "C-x 8 e = é", "'C-x 8 e' = 'é'"),
        ("keys.function-keys", r#""\033OP" = [f1]"#, "'ESC O P' = 'f1'"),
        ("keys.function-keys", r#""\033p" = [f1]"#, "'ESC p' = 'f1'"),
        ("init.aaa.decode", r#""\033OP" = "f1""#, r#""\u001bOP" = "f1""#),
        ("bind.global", r#""\C-c" = "help""#, "C-c = 'help'"),
        ("bind.global", r#"f5 = { keys = "C-\" }"#, r"f5.keys = 'C-\'"),
        ("bind.global", r#"f5 = { send = "\033[A" }"#, "f5.send = [27, 91, 65]"),
        ("cursor", "blink = True", "blink = true"),
    ];
    for (table, wrong, meant) in cases {
        check_means(&format!("[{table}]\n{wrong}"), wrong, &format!("[{table}]\n{meant}"));
    }
    for text in ["a = = 3", "a = [\n1,\n", "[font]\nsize = 1\nsize = 2", "a = \"b"] {
        assert!(!message(text).contains("write"), "{text}");
    }
}

#[test]
fn lisp_leads_to_toml() {
    let cases = [
        (r"(aset the-table ?\034 ?\^s)", r"keys.translate.'C-\' = 'C-s'"),
        (r"(keyboard-translate ?\C-h ?\C-?) ; erase", "keys.translate.C-h = 'backspace'"),
        (r#"(define-key function-key-map "\eOP" [f1])"#, "keys.function-keys.'ESC O P' = 'f1'"),
        (r#"(define-key term-raw-map (kbd "C-c h") 'help)"#, "bind.char.'C-c h' = 'help'"),
        ("(defun evade-flow-control ()", "keys.sets = ['flow-control']"),
    ];
    for (lisp, meant) in cases {
        check_means(lisp, lisp, meant);
    }
}

#[test]
fn binding_to_keys_or_text_leads_to_its_form() {
    let cases = [
        (r#""C-c""#, "[keys C-c]"),
        ("'esc up'", "[keys escape up]"),
        (r"'C-\'", r"[keys C-\]"),
        (r"'\C-c'", "[keys C-c]"),
        ("'make'", r#"[send "make"]"#),
        ("'clear'", r#"[send "clear"]"#),
        ("'reset -q'", r#"[send "reset -q"]"#),
        (r"'git status\r'", r#"[send "git status\r"]"#),
        (r#""\u001b:wq\r""#, r#"[send "\e:wq\r"]"#),
    ];
    check_f5("bind.global.f5 = {}", &cases);
}

#[test]
fn translation_to_text_or_an_action_leads_to_a_binding() {
    let cases = [
        ("'git status'", r#"[send "git status"]"#),
        ("'make'", r#"[send "make"]"#),
        ("'ls -l'", r#"[send "ls -l"]"#),
        ("'->'", r#"[send "->"]"#),
        (r#""clear\r""#, r#"[send "clear\r"]"#),
        (r"'make\r'", r#"[send "make\r"]"#),
        ("'exit'", r#"[send "exit"]"#),
        ("'zoom-in'", "[zoom-in]"),
        ("'copy'", "[copy]"),
        ("'search'", "[search]"),
        ("'noop'", "[ignore]"),
    ];
    for table in ["keys.translate", "keys.key-translation", "init.aaa.function-keys"] {
        check_f5(&format!("{table}.f5 = {{}}"), &cases);
    }
    check_f5("keys.translate.f5 = '{}'", &[("escpae", "escape")]);
    assert_eq!(typing(&sound("keys.translate.f5 = 'paste'"), "f5"), "[paste]");
    assert!(message("sets.a.translate.f5.send = 'a'").ends_with("under `[sets.a.bind.global]`"));
}

#[test]
fn escape_in_single_quotes_leads_to_double_ones() {
    let cases = [
        (r"'make\r'", r#"[send "make\r"]"#),
        (r"'\C-c'", r#"[send "\x03"]"#),
        (r"'\033[A'", r#"[send "\e[A"]"#),
        (r#"'printf "a\n"\n'"#, r#"[send "printf \"a\\n\"\n"]"#),
    ];
    check_f5("bind.global.f5 = { send = {} }", &cases);
    for meant in [r#""make\\r""#, r#"'printf "a\n"'"#, r"'C:\new'", r"'\textbf'"] {
        sound(&format!("bind.global.f5.send = {meant}"));
    }
    let text = r"bind.global.f5.send = 'make\r'";
    let kept = text.replace(r"'make\r'", quoted_after(&message(text), "backslash, write").unwrap());
    assert!(sound(&kept) == load(text).config);
}

#[test]
fn names_or_escapes_in_decode_lead_to_its_bytes() {
    for wrong in ["'ESC O P'", r"'\eOP'", r"'\033OP'", "'^[OP'"] {
        check_means(
            &format!("init.aaa.decode.{wrong} = 'f5'"),
            wrong,
            r#"init.aaa.decode."\u001bOP" = 'f5'"#,
        );
    }
}

#[test]
fn invented_name_says_how_to_produce_it() {
    for name in ["cokebottle", "f64", "pf1"] {
        let text = format!("bind.global.{name} = 'help'");
        let message = message(&text);
        let entry = quoted_after(&message, "such as").unwrap();
        let config = sound(&format!("{text}\n{}\n{entry}", quoted_after(&message, "under").unwrap()));
        if name == "pf1" {
            assert!(config == sound(&format!("{text}\nkeys.function-keys.'ESC O P' = 'pf1'")));
        } else {
            assert_eq!(typing(&config, "f13"), "[help]");
        }
    }
}

#[test]
fn doubtful_entry_still_loads_and_only_a_dead_one_is_for_the_screen() {
    let loaded = load("keys.key-translation.f5 = 'git status'\nkeys.function-keys.'ESC O P' = 'pf1'");
    assert_eq!(loaded.config.rules.len(), 2);
    assert!(matches!(&loaded.warnings[..], [only] if only.starts_with("keycap.toml:1: warning: ")));
    assert!(matches!(&loaded.remarks[..], [only] if only.starts_with("keycap.toml:2: warning: ")));
}

#[test]
fn names_from_kmonad_and_keyd_are_real_keys_in_every_place() {
    let theirs = "keys.prefix = 'C-grv'\ninit.aaa.decode.x = ['kp1', 'volu']\n\
        keys.translate = { caps = 'esc', esc = 'caps', ralt = 'control' }\n\
        sets.a.function-keys.'lbrc ESC O P' = 'rght'\n\
        bind.global = { C-dot = { keys = 'bspc' }, f5 = 'translate lsft lmet' }";
    let ours = "keys.prefix = 'C-`'\ninit.aaa.decode.x = ['kp-1', 'XF86AudioRaiseVolume']\n\
        keys.translate = { Caps_Lock = 'esc', esc = 'Caps_Lock', Alt_R = 'Control_L' }\n\
        sets.a.function-keys.'[ ESC O P' = 'right'\n\
        bind.global = { 'C-.' = { keys = 'backspace' }, f5 = 'translate Shift_L Super_L' }";
    assert!(sound(theirs) == sound(ours));
    check_means("keys.translate.caps = 'meta'", "meta", "keys.translate.caps = 'Alt_L'");
    let meant = "keys.translate.Caps_Lock = 'Control_L'";
    check_means("keys.translate.caps = 'layer(control)'", "layer(control)", meant);
    check_means("keys.key-translation.caps = 'control'", "", meant);
    assert!(message("bind.global.caps = 'control'").ends_with("under `[keys.translate]`"));
}

#[test]
fn alias_that_a_config_has_invented_fires_and_leaves_the_real_key_alone() {
    for name in ["caps", "lsft", "bspc"] {
        let real = spell(&parse_keys(name).unwrap());
        for table in ["translate", "function-keys", "key-translation"] {
            let loaded = load(&format!("keys.{table}.f5 = '{name}'\nbind.global.{name} = 'help'"));
            assert_eq!(typing(&loaded.config, "f5"), "[help]");
            assert_eq!(typing(&loaded.config, name), real);
            assert_eq!(loaded.warnings, [""; 0]);
            assert!(loaded.remarks[0].ends_with(&format!("write `{real}`")));
        }
    }
    let config = load("init.vt52.decode.x = 'bspc'\nbind.global.C-bspc = 'help'").config;
    assert!(matches!(&config.rules[..], [Rule::Bind(Keymap::Global, keys, _)] if spell(keys) == "C-bspc"));
    let config = sound("keys.translate.f5 = 'bspc'\nbind.global.M-bspc = 'help'");
    assert_eq!(typing(&config, "f5 M-backspace"), "backspace [help]");
}

#[test]
fn no_line_makes_the_advice_panic() {
    let pieces = [
        "\"", "'", "\\", " = ", "=", " ", "[", "]", "{", "}", "(", ")", "?", "^", "C-", "é", "\\0", "\\x",
        "\\u", "e", "f5", "send", "caps", "ESC ", ".", "#", "\\u001b", "aset ", "key-", "mouse-",
    ];
    let frames =
        ["{}", "({}", "bind.global.f5 = '{}'", "keys.translate.f5 = \"{}\"", "init.a.decode.'{}' = 'a'"];
    let mut random = fastrand::Rng::with_seed(1);
    for frame in frames.iter().cycle().take(150) {
        let line: String = (0..random.usize(1..8)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let text = frame.replace("{}", &line);
        assert!(messages(&text).iter().all(|message| message.starts_with("keycap.toml:1: ")), "{text}");
    }
}

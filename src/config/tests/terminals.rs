//! Profiles, inits, and noticing that a file was saved.

use std::path::PathBuf;
use std::sync::mpsc;
use std::time::Duration;

use super::*;
use crate::keys::{Rule, spell};

struct Home(tempfile::TempDir);

impl Home {
    fn with(files: &[(&str, &str)]) -> Self {
        let home = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            home.write(name, text);
        }
        home
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    fn source(&self, term: &str) -> ConfigSource {
        ConfigSource {
            path: Some(self.path("keycap.toml")),
            overrides: Vec::new(),
            term: Some(term.into()),
            pinned: None,
        }
    }

    /// The keys of the decode entries that apply, in order.
    #[track_caller]
    fn decoded(&self, term: &str) -> String {
        let loaded = self.source(term).load();
        assert_eq!(loaded.errors(), [""; 0]);
        let key = |rule: &Rule| if let Rule::Decode(_, keys) = rule { Some(keys[0]) } else { None };
        spell(&loaded.config.rules.iter().filter_map(key).collect::<Vec<_>>())
    }
}

#[test]
fn only_the_first_profile_of_the_family_is_loaded() {
    let home = Home::with(&[
        ("keycap.toml", ""),
        ("term/aaa-48.toml", "decode.x = 'f1'"),
        ("term/aaa.toml", "not toml"),
    ]);
    assert_eq!(["aaa-48-foo", "aaa-48", "bbb"].map(|term| home.decoded(term)), ["f1", "f1", ""]);
    assert!(home.source("aaa-30").load().file_errors[0].contains("aaa.toml:1: "));
    assert_eq!(Vec::from_iter(home.source("bbb").users_terminals()), ["aaa", "aaa-48"]);
}

#[test]
fn file_of_lisp_gets_a_warning_on_its_own_terminals_until_there_is_a_profile() {
    let home = Home::with(&[("keycap.toml", ""), ("term/aaa.el", "")]);
    assert_eq!(home.source("bbb").load().warnings, [""; 0]);
    let warnings = home.source("aaa-48").load().warnings;
    home.write(warnings[0].split('`').nth(1).unwrap(), "decode.x = 'f1'");
    assert_eq!(home.source("aaa-48").load().warnings, [""; 0]);
    assert_eq!(home.decoded("aaa-48"), "f1");
}

#[test]
fn profiles_and_overrides_get_warnings_but_not_for_a_name_that_another_profile_uses() {
    let home = Home::with(&[
        ("keycap.toml", "keys.translate.f4 = 'cokebottle'"),
        ("term/aaa.toml", "translate.f5 = 'escpae'\ndecode.x = 'hmoe'\ndecode.y = 'gold'"),
        ("term/bbb.toml", "bind.global.cokebottle = 'help'"),
    ]);
    let overrides = vec![r"bind.global.f6.send=make\r".parse().unwrap()];
    let warnings = ConfigSource { overrides, ..home.source("aaa") }.load().warnings;
    let places = ["aaa.toml:1: warning: ", "aaa.toml:2: warning: ", "-o bind.global.f6.send: warning: "];
    assert_eq!(warnings.len(), places.len(), "{warnings:?}");
    for (warning, place) in warnings.iter().zip(places) {
        assert!(warning.contains(place), "{warning}");
    }
}

#[test]
fn init_is_searched_for_by_itself_in_the_profile_and_the_config() {
    let home = Home::with(&[
        ("keycap.toml", "init.aaa-48-foo.decode.x = 'f4'\ninit.aaa.decode.x = 'f5'\n[init.aaa-60]"),
        ("term/aaa.toml", "decode.x = 'f1'\ninit.aaa-48.decode.x = 'f2'\ninit.aaa.decode.x = 'f3'"),
    ]);
    let decoded = ["aaa-48-foo", "aaa-48-bar", "aaa-30", "aaa-60"].map(|term| home.decoded(term));
    assert_eq!(decoded, ["f1 f4", "f1 f2", "f1 f3 f5", "f1"]);
}

#[test]
fn init_changes_its_own_terminal_alone_and_yields_to_an_override() {
    let home = Home::with(&[(
        "keycap.toml",
        "keys.prefix = 'C-a'\n[init.vt100]\nprefix = 'C-b'\nsets = ['flow-control']",
    )]);
    let prefix = |source: ConfigSource| source.load().config.keys.prefix.unwrap()[0].to_string();
    assert_eq!(["vt100-nam", "vt220"].map(|term| prefix(home.source(term))), ["C-b", "C-a"]);
    assert_eq!(
        prefix(ConfigSource { overrides: vec!["keys.prefix=C-c".parse().unwrap()], ..home.source("vt100") }),
        "C-c"
    );
}

#[test]
fn users_profile_replaces_a_shipped_one_and_its_names_serve_everywhere() {
    let config = "bind.global.cokebottle = 'toggle-set keypad-function-keys'";
    let home = Home::with(&[("keycap.toml", config), ("term/tmux.toml", "decode.x = 'cokebottle'")]);
    assert_eq!(
        ["tmux-256color", "screen.xterm-256color"].map(|term| home.decoded(term)),
        ["cokebottle", "insert"]
    );
}

#[test]
fn shipped_profiles_are_sound() {
    assert_eq!(profiles::all(None).filter(Document::is_valid).count(), 12);
}

#[test]
fn saving_is_noticed_however_it_is_done() {
    let home = Home::with(&[("dotfiles/real.toml", "")]);
    let (sender, saves) = mpsc::channel();
    let source = ConfigSource { path: Some(home.path("a/b/keycap.toml")), ..ConfigSource::default() };
    let _watch = Watch::start(move || source.targets(), move || sender.send(()).unwrap_or(())).unwrap();
    let steps: [&dyn Fn(); 7] = [
        &|| std::fs::create_dir_all(home.path("a/b")).unwrap(),
        &|| home.write("a/b/keycap.toml", ""),
        &|| std::fs::create_dir(home.path("a/b/term")).unwrap(),
        &|| home.write("a/b/term/x.toml", ""),
        &|| {
            std::os::unix::fs::symlink("../../dotfiles/real.toml", home.path("a/b/new")).unwrap();
            std::fs::rename(home.path("a/b/new"), home.path("a/b/keycap.toml")).unwrap();
        },
        &|| home.write("dotfiles/real.toml", ""),
        &|| {
            home.write("dotfiles/new", "");
            std::fs::rename(home.path("dotfiles/new"), home.path("dotfiles/real.toml")).unwrap();
        },
    ];
    for (index, step) in steps.iter().enumerate() {
        step();
        assert!(saves.recv_timeout(Duration::from_secs(30)).is_ok(), "step {index}");
    }
}

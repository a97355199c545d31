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
        ConfigSource { path: Some(self.path("keycap.toml")), overrides: Vec::new(), term: Some(term.into()) }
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
    assert_eq!(home.source("bbb").check_profiles().len(), 1);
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

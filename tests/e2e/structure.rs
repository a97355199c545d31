//! The rules in docs/architecture.md about what may use what.

use std::path::{Path, PathBuf};

/// Each folder of `src/`, and the others that it may use.
const MAY_USE: [(&str, &str); 10] = [
    ("emulator", ""),
    ("keys", ""),
    ("pty", ""),
    ("config", "keys"),
    ("frame", "emulator"),
    ("protocol", "emulator keys"),
    ("session", "emulator keys pty config frame protocol"),
    ("window", "emulator keys pty config frame protocol session diagnostics"),
    ("tty", "emulator keys pty config frame protocol session diagnostics"),
    ("cli", "emulator keys pty config frame protocol session diagnostics window tty"),
];

const PURE: [&str; 2] = ["emulator", "keys"];
const IMPURE: [&str; 8] =
    ["std::fs", "std::thread", "std::time", "std::env", "std::process", "std::net", "rustix::", "libc::"];
const GRAPHICS: [&str; 5] = ["winit::", "wgpu::", "glyphon::", "xkbcommon::", "x11rb::"];

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn files(directory: &Path) -> Vec<PathBuf> {
    let entries = directory.read_dir().unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

#[test]
fn every_folder_has_a_rule() {
    for folder in source().read_dir().unwrap().map(Result::unwrap).filter(|entry| entry.path().is_dir()) {
        assert!(MAY_USE.iter().any(|(name, _)| folder.file_name() == *name), "{folder:?}");
    }
}

#[test]
fn each_folder_uses_only_what_it_may() {
    for (folder, allowed) in MAY_USE {
        let root = source().join(folder);
        for file in files(&root) {
            let (text, inner) = (std::fs::read_to_string(&file).unwrap(), file.strip_prefix(&root).unwrap());
            // A group, as in `crate::{a, b}`, reads as an empty name and is refused.
            for used in text
                .split("crate::")
                .skip(1)
                .filter_map(|rest| rest.split(|ch: char| !ch.is_alphanumeric()).next())
            {
                assert!(
                    used == folder || !used.is_empty() && allowed.split(' ').any(|name| name == used),
                    "{file:?} uses {used}"
                );
            }
            let depth = inner.components().count() + usize::from(!inner.ends_with("mod.rs"));
            assert!(!text.contains(&"super::".repeat(depth)), "{file:?} leaves its folder by `super`");
            let forbidden = IMPURE
                .iter()
                .filter(|_| PURE.contains(&folder))
                .chain(GRAPHICS.iter().filter(|_| folder != "window"));
            let is_test = inner.to_string_lossy().contains("tests");
            let product =
                text.split("#[cfg(test)]\nmod tests {").next().filter(|_| folder == "session" && !is_test);
            assert!(!product.is_some_and(|text| text.contains("Instant::now")), "{file:?} reads the clock");
            forbidden.for_each(|name| assert!(!text.contains(name), "{file:?} uses {name}"));
        }
    }
}

//! Names the package of a missing system library, before the linker fails on it minutes later.

use std::env;
use std::process::Command;

/// Each library that is linked, with its package on Debian and Ubuntu, on Fedora and on Arch.
const LIBRARIES: [(&str, [&str; 3]); 4] = [
    ("freetype", ["libfreetype-dev", "freetype-devel", "freetype2"]),
    ("xkbcommon", ["libxkbcommon-dev", "libxkbcommon-devel", "libxkbcommon"]),
    ("xkbcommon-x11", ["libxkbcommon-x11-dev", "libxkbcommon-x11-devel", "libxkbcommon-x11"]),
    ("xcb", ["libxcb1-dev", "libxcb-devel", "libxcb"]),
];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let variable = |name| env::var(name).unwrap_or_default();
    // With another target, or search paths of the user's own, only the real link can tell.
    let is_usual =
        variable("HOST") == variable("TARGET") && !variable("CARGO_ENCODED_RUSTFLAGS").contains("-L");
    if env::var_os("CARGO_FEATURE_WINDOW").is_none() || !is_usual {
        return;
    }
    let links = |library: &str| {
        let mut linker = Command::new(env::var("RUSTC_LINKER").unwrap_or("cc".into()));
        linker.args(["-shared", "-o", &format!("{}/probe", variable("OUT_DIR")), &format!("-l{library}")]);
        linker.output().is_ok_and(|output| output.status.success())
    };
    let missing: Vec<_> = LIBRARIES.into_iter().filter(|(library, _)| !links(library)).collect();
    if !missing.is_empty() && links("c") {
        let packages =
            |column: usize| missing.iter().map(|(_, names)| names[column]).collect::<Vec<_>>().join(" ");
        println!("cargo::error=Keycap's window needs system libraries that are not installed.");
        for (column, command) in ["apt install", "dnf install", "pacman -S"].into_iter().enumerate() {
            println!("cargo::error=  {command} {}", packages(column));
        }
        println!(
            "cargo::error=With --no-default-features it needs none, and runs only inside another terminal."
        );
    }
}

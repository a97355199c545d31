//! Starting sway, as root or as a plain user.

use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::{Process, eventually};

const NOBODY: u32 = 65534;

/// Runs the command `sway` with a wlroots backend and more lines of config, and waits for its display
/// `wayland-1` in `folder`. Returns the value for `SWAYSOCK` too.
pub fn spawn_sway(mut sway: Command, folder: &Path, backend: &str, config: &str) -> (Process, PathBuf) {
    let config = format!("xwayland disable\ndefault_border none\n{config}");
    std::fs::write(folder.join("sway.conf"), config).unwrap();
    sway.args(["--unsupported-gpu", "-c", "sway.conf"]).stderr(Stdio::null());
    sway.current_dir(folder).env("XDG_RUNTIME_DIR", folder);
    sway.envs([("WLR_BACKENDS", backend), ("WLR_RENDERER", "pixman"), ("WLR_LIBINPUT_NO_DEVICES", "1")]);
    // sway refuses to run as root.
    if rustix::process::geteuid().is_root() {
        std::os::unix::fs::chown(folder, Some(NOBODY), Some(NOBODY)).unwrap();
        sway.uid(NOBODY).gid(NOBODY);
    }
    let compositor = Process::spawn(&mut sway);
    eventually(|| folder.join("wayland-1").exists().then_some(()).ok_or("sway has no display".into()));
    let socket = eventually(|| {
        let mut paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        paths.find(|path| path.extension().is_some_and(|it| it == "sock")).ok_or("sway has no socket".into())
    });
    (compositor, socket)
}

//! sway in a window of the X server.

use std::path::PathBuf;
use std::process::Command;

use crate::waiting::{Process, output, spawn_sway};

/// Floating windows keep the size that they ask for.
const CONFIG: &str = r#"
default_floating_border none
focus_follows_mouse no
for_window [app_id=".*"] floating enable, border none, move position 0 0
"#;

pub struct Sway {
    _compositor: Process,
    socket: PathBuf,
    folder: tempfile::TempDir,
}

impl Sway {
    pub fn start(x_display: &str, (width, height): (i16, i16)) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut sway = Command::new("sway");
        sway.env("DISPLAY", x_display).env_remove("WAYLAND_DISPLAY").env_remove("SWAYSOCK");
        let config = format!("output * mode {width}x{height}{CONFIG}");
        let (compositor, socket) = spawn_sway(sway, folder.path(), "x11", &config);
        Self { _compositor: compositor, socket, folder }
    }

    /// The value for `WAYLAND_DISPLAY`.
    pub fn display(&self) -> PathBuf {
        self.folder.path().join("wayland-1")
    }

    /// The windows' ids, from the lowest window to the highest.
    pub fn windows(&self) -> Vec<u32> {
        let tree: serde_json::Value = serde_json::from_slice(&self.message(&["-t", "get_tree"])).unwrap();
        let windows = tree.pointer("/nodes/1/nodes/0/floating_nodes").and_then(|nodes| nodes.as_array());
        windows.into_iter().flatten().map(|window| window["id"].as_u64().unwrap() as u32).collect()
    }

    pub fn command(&self, window: u32, command: &str) {
        self.message(&[&format!("[con_id={window}] {command}")]);
    }

    fn message(&self, args: &[&str]) -> Vec<u8> {
        let reply = output(Command::new("swaymsg").arg("--socket").arg(&self.socket).args(args));
        assert!(reply.status.success(), "swaymsg {args:?}: {}", String::from_utf8_lossy(&reply.stdout));
        reply.stdout
    }
}

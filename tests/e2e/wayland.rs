//! The window under a headless Wayland compositor.

use std::os::unix::process::CommandExt;
use std::process::Stdio;

use crate::rendering::SAMPLE;
use crate::support::{
    CELL, PADDING, Picture, Process, Sandbox, eventually, eventually_eq, expect_corner, expect_picture,
    output, run,
};

const SIZE: &str = "30x5";
const NOBODY: u32 = 65534;

/// Starts sway with a wlroots backend and more lines of config, and points the sandbox at it.
pub fn start_sway(sandbox: &mut Sandbox, backend: &str, config: &str) -> Process {
    sandbox.write("sway.conf", format!("xwayland disable\ndefault_border none\n{config}"));
    let mut sway = sandbox.command("sway");
    sway.args(["--unsupported-gpu", "-c", "sway.conf"]).stderr(Stdio::null());
    sway.envs([("WLR_BACKENDS", backend), ("WLR_RENDERER", "pixman"), ("WLR_LIBINPUT_NO_DEVICES", "1")]);
    // sway refuses to run as root.
    if rustix::process::geteuid().is_root() {
        std::os::unix::fs::chown(sandbox.path(""), Some(NOBODY), Some(NOBODY)).unwrap();
        sway.uid(NOBODY).gid(NOBODY);
    }
    let compositor = Process::spawn(&mut sway);
    sandbox.wait_for_file("wayland-1");
    sandbox.set("WAYLAND_DISPLAY", "wayland-1");
    let socket = eventually(|| {
        let mut paths = std::fs::read_dir(sandbox.path("")).unwrap().map(|entry| entry.unwrap().path());
        paths.find(|path| path.extension().is_some_and(|it| it == "sock")).ok_or("sway has no socket".into())
    });
    sandbox.set("SWAYSOCK", socket.to_str().unwrap());
    compositor
}

struct Sway {
    _compositor: Process,
    sandbox: Sandbox,
}

impl Sway {
    /// The output is the size of the window, which so fills it.
    fn start(scale: u32) -> Self {
        let mut sandbox = Sandbox::new();
        let (width, height) = (30 * CELL.0 + 2 * PADDING, 5 * CELL.1 + 2 * PADDING);
        let (width, height) = if scale == 1 { (width, height) } else { (556, 192) };
        let output = format!("output * mode {width}x{height} scale {scale}");
        let compositor = start_sway(&mut sandbox, "headless", &output);
        Self { _compositor: compositor, sandbox }
    }

    /// A seat has a keyboard, and windows a focus, only while some `wtype` runs.
    fn plug_in_keyboard(&self) -> Process {
        Process::spawn(self.sandbox.command("wtype").args(["-k", "Shift_L", "-s", "600000"]))
    }

    fn open(&self, script: &str) -> Process {
        self.sandbox.write("output", SAMPLE);
        Process::spawn(&mut self.sandbox.keycap(&[
            "--size",
            SIZE,
            "-e",
            "sh",
            "-c",
            &format!("cat output; {script}"),
        ]))
    }

    fn wtype(&self, args: &str) {
        run(self.sandbox.command("wtype").args(args.split(' ')));
    }

    fn command(&self, command: &str) {
        run(self.sandbox.command("swaymsg").arg(command));
    }

    fn screenshot(&self) -> Picture {
        run(self.sandbox.command("grim").arg("screen.png"));
        image::open(self.sandbox.path("screen.png")).unwrap().into_rgb8()
    }

    #[track_caller]
    fn expect_sample(&self, then: &str) {
        expect_picture(
            || self.screenshot(),
            &self.sandbox.render(&["--size", SIZE], format!("{SAMPLE}{then}")),
        );
    }

    fn selection(&self, args: &[&str]) -> String {
        String::from_utf8(output(self.sandbox.command("wl-paste").arg("-n").args(args)).stdout).unwrap()
    }
}

#[test]
fn window_draws_and_takes_keys_on_either_backend() {
    for backend in ["vulkan", "gl"] {
        let mut sway = Sway::start(1);
        sway.sandbox.set("WGPU_BACKEND", backend);
        let _keyboard = sway.plug_in_keyboard();
        let mut keycap = sway.open("cat >input; exit 7");
        sway.expect_sample("");
        sway.wtype("aЖ -k dead_acute e -k Multi_key oc -k F35 -k KP_Enter");
        sway.expect_sample("aЖé©^[[56~\r\n");
        sway.wtype("-M ctrl d -m ctrl");
        assert_eq!(keycap.exit_code(), Some(7));
        assert_eq!(sway.sandbox.read("input"), "aЖé©\x1b[56~\n");
    }
}

#[test]
fn scale_of_two_draws_at_full_resolution() {
    let sway = Sway::start(2);
    let _keyboard = sway.plug_in_keyboard();
    let _keycap = sway.open("cat");
    let expected =
        sway.sandbox.render(&["--size", SIZE, "-o", "font.size=22", "-o", "window.padding=8"], SAMPLE);
    expect_corner(|| sway.screenshot(), &expected);
}

#[test]
fn both_selections_paste_and_can_be_set() {
    let sway = Sway::start(1);
    let _keyboard = sway.plug_in_keyboard();
    let _keycap = sway.open(r"head -n 1 >input; printf '\033]52;c;b25l\007\033]52;p;dHdv\007'; cat");
    sway.expect_sample("");
    let _owners = [(&[][..], "clip"), (&["--primary"][..], "prim")].map(|(args, text)| {
        let owner = Process::spawn(sway.sandbox.command("wl-copy").arg("--foreground").args(args).arg(text));
        eventually_eq(|| sway.selection(args), text);
        owner
    });
    sway.wtype("-M ctrl -M shift v -m ctrl -k Insert -m shift -k Return");
    sway.sandbox.expect_file("input", "clipprim\n");
    eventually_eq(|| [sway.selection(&[]), sway.selection(&["--primary"])], ["one", "two"]);
}

#[test]
fn hidden_window_goes_on_reading_and_closes() {
    let sway = Sway::start(1);
    let _keyboard = sway.plug_in_keyboard();
    let mut keycap = sway.open("mkfifo go; cat go; seq 200000; exit 9");
    sway.expect_sample("");
    sway.command("move container to workspace 2");
    sway.sandbox.wait_for_file("go");
    sway.sandbox.write("go", "");
    assert_eq!(keycap.exit_code(), Some(9));
}

#[test]
fn drawing_goes_on_after_any_loss() {
    let mut sway = Sway::start(1);
    sway.sandbox.use_faulty_vulkan();
    let _keyboard = sway.plug_in_keyboard();
    let _keycap = sway.open("mkfifo more; while :; do cat more; done");
    sway.expect_sample("");
    sway.sandbox.wait_for_file("more");
    let mut shown = String::new();
    for fault in ["lose-device", "lose-surface", "lose-present"] {
        sway.sandbox.write(fault, "");
        sway.sandbox.write("more", "a");
        sway.sandbox.wait_for_file("failed");
        std::fs::remove_file(sway.sandbox.path(fault)).unwrap();
        sway.wtype("b");
        shown += "ab";
        sway.expect_sample(&shown);
        std::fs::remove_file(sway.sandbox.path("failed")).unwrap();
    }
}

#[test]
fn splits_and_a_second_window_get_their_own_keys_on_either_backend() {
    for backend in ["vulkan", "gl"] {
        let mut sway = Sway::start(1);
        sway.sandbox.set("WGPU_BACKEND", backend);
        let _keyboard = sway.plug_in_keyboard();
        let mut keycap = sway.open("cat >input");
        sway.expect_sample("");
        let (first, _) = sway.sandbox.only_session();
        sway.wtype("-M ctrl -M shift o -m shift -m ctrl >split -k Return");
        sway.sandbox.wait_for_file("split");
        sway.sandbox.expect_layout(&first, "1:15x5+0+0 1:14x5+16+0*");
        sway.wtype("exit -k Return");
        sway.expect_sample("");

        sway.wtype("-M ctrl -M shift n -m shift -m ctrl");
        // The compositor makes room for the second window, and gives it the keyboard.
        eventually_eq(|| sway.sandbox.pane(&first)["cols"] == 30, false);
        sway.wtype(">further -k Return");
        sway.sandbox.wait_for_file("further");
        sway.wtype("exit -k Return");
        sway.expect_sample("");
        sway.wtype("one -k Return -M ctrl d -m ctrl");
        assert_eq!(keycap.exit_code(), Some(0));
        assert_eq!(sway.sandbox.read("input"), "one\n");
    }
}

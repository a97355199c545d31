//! The window under a headless Wayland compositor.

use std::cell::Cell;
use std::io::{Read, Write};
use std::os::unix::net::UnixStream;

use crate::rendering::SAMPLE;
use crate::support::{
    CELL, PADDING, Picture, Process, Sandbox, eventually, eventually_eq, expect_corner, expect_picture,
    output, run, see, spawn_sway, wait_for,
};

const SIZE: &str = "30x5";
const BAR_HEIGHT: u32 = 35;

/// Starts sway with a wlroots backend and more lines of config, and points the sandbox at it.
pub fn start_sway(sandbox: &mut Sandbox, backend: &str, config: &str) -> Process {
    let (compositor, socket) = spawn_sway(sandbox.command("sway"), &sandbox.path(""), backend, config);
    sandbox.set("WAYLAND_DISPLAY", "wayland-1");
    sandbox.set("SWAYSOCK", socket.to_str().unwrap());
    compositor
}

fn send_request(socket: &mut UnixStream, object: u32, opcode: u32, arguments: &[u32]) {
    let length = 8 + 4 * arguments.len() as u32;
    socket.write_all(bytemuck::cast_slice(&[&[object, length << 16 | opcode], arguments].concat())).unwrap();
}

/// The arguments of the next event.
fn read_event(socket: &mut UnixStream) -> Vec<u32> {
    let mut header = [0u32; 2];
    socket.read_exact(bytemuck::cast_slice_mut(&mut header)).unwrap();
    let mut arguments = vec![0; (header[1] >> 16) as usize / 4 - 2];
    socket.read_exact(bytemuck::cast_slice_mut(&mut arguments)).unwrap();
    arguments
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

    /// A larger output, on which windows float and draw their own title bars.
    fn floating(mode: &str) -> Self {
        let mut sandbox = Sandbox::new();
        let config = format!("output * mode {mode}\nfor_window [app_id=keycap] floating enable, border csd");
        let compositor = start_sway(&mut sandbox, "headless", &config);
        Self { _compositor: compositor, sandbox }
    }

    /// The left, top, width and height of the one floating window, with its bar.
    fn floating_window(&self) -> Option<[u32; 4]> {
        let rect = self.floating_field("rect")?;
        Some(["x", "y", "width", "height"].map(|name| rect[name].as_u64().unwrap() as u32))
    }

    fn floating_size(&self) -> Option<(u32, u32)> {
        self.floating_window().map(|[_, _, width, height]| (width, height))
    }

    /// The middle of the title bar, without its buttons and its edges.
    fn title_bar(&self) -> Picture {
        let Some([x, y, width, _]) = self.floating_window() else { return Picture::default() };
        image::imageops::crop_imm(&self.screenshot(), x + 110, y + 4, width - 220, BAR_HEIGHT - 8).to_image()
    }

    /// Connects an input method that does nothing. Without one, sway enables no window's text input.
    fn plug_in_input_method(&self) -> UnixStream {
        let mut socket = UnixStream::connect(self.sandbox.path("wayland-1")).unwrap();
        wait_for("sway to list its globals", move || {
            let (display, registry, seat, manager, method) = (1, 2, 3, 4, 5);
            send_request(&mut socket, display, 1, &[registry]);
            let mut globals = Vec::new();
            for (interface, id) in [("wl_seat", seat), ("zwp_input_method_manager_v2", manager)] {
                let names =
                    |global: &Vec<u32>| bytemuck::cast_slice(&global[2..]).starts_with(interface.as_bytes());
                while !globals.iter().any(names) {
                    globals.push(read_event(&mut socket));
                }
                // A global's name, interface and version are also how a request to bind it starts.
                let global = globals.iter().find(|global| names(global)).unwrap();
                send_request(&mut socket, registry, 0, &[&global[..], &[id]].concat());
            }
            send_request(&mut socket, manager, 0, &[seat, method]);
            socket
        })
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

    fn floating_field(&self, name: &str) -> Option<serde_json::Value> {
        let tree = run(self.sandbox.command("swaymsg").args(["-t", "get_tree"]));
        let tree: serde_json::Value = serde_json::from_str(&tree).unwrap();
        tree.pointer(&format!("/nodes/1/nodes/0/floating_nodes/0/{name}")).cloned()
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
fn single_instance_opens_a_guests_window_with_its_token() {
    let sway = Sway::start(1);
    let _keyboard = sway.plug_in_keyboard();
    let mut keycap = sway.sandbox.keycap(&["--single-instance", "-e", "sh", "-c", "touch first; exec cat"]);
    let log = std::fs::File::create(sway.sandbox.path("log")).unwrap();
    let _instance = Process::spawn(keycap.env("WAYLAND_DEBUG", "client").stderr(log));
    sway.sandbox.wait_for_file("first");

    sway.sandbox.write("output", SAMPLE);
    let mut keycap =
        sway.sandbox.keycap(&["--single-instance", "--fullscreen", "--size", SIZE, "--class", "guest"]);
    keycap.args(["-e", "sh", "-c", "cat output; read go; exit 7"]);
    let mut guest = Process::spawn(keycap.env("XDG_ACTIVATION_TOKEN", "from-the-launcher"));
    sway.expect_sample("");
    let requests = sway.sandbox.read("log");
    assert!(
        requests.contains("set_app_id(\"guest\")") && requests.contains("activate(\"from-the-launcher\"")
    );
    sway.wtype("-k Return");
    assert_eq!(guest.exit_code(), Some(7));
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
fn animation_rests_on_another_workspace() {
    let sway = Sway::start(1);
    sway.sandbox.write("animation", crate::images::ANIMATION);
    let keycap = sway.open("clear; cat animation; exec cat");
    let expect_playing = || {
        for color in [[255, 0, 0], [0, 0, 255]] {
            eventually_eq(|| sway.screenshot().pixels().any(|pixel| pixel.0 == color), true);
        }
    };
    expect_playing();
    sway.command("workspace 2");
    let mut processes = crate::support::servers_under(&sway.sandbox.path(""));
    processes.push(keycap.id());
    eventually_eq(|| crate::support::is_at_rest(&processes), true);
    sway.command("workspace 1");
    expect_playing();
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

#[test]
fn child_starts_with_the_pixels_of_the_monitors_scale() {
    let sway = Sway::start(2);
    let _keycap = sway.open(r"stty raw -echo; printf '\033[16t'; exec cat >input");
    sway.sandbox.expect_file("input", "\x1b[6;35;18t");
}

#[test]
fn title_bar_follows_the_colours_and_shows_any_script() {
    let mut sway = Sway::floating("800x400");
    for program in ["dbus-send", "gsettings", "fc-match"] {
        sway.sandbox.write(&format!("bin/{program}"), "#!/bin/sh\necho \"$0 $*\" >>ran");
        run(sway.sandbox.command("chmod").args(["+x", &format!("bin/{program}")]));
    }
    sway.sandbox
        .set("PATH", format!("{}:{}", sway.sandbox.path("bin").display(), std::env::var("PATH").unwrap()));
    let _keyboard = sway.plug_in_keyboard();
    let script = "mkfifo more; while :; do cat more; done";
    let _keycap = Process::spawn(&mut sway.sandbox.keycap(&["--size", "50x5", "-e", "sh", "-c", script]));
    sway.sandbox.wait_for_file("more");
    let bar_where = |condition: &dyn Fn(&Picture) -> bool| {
        eventually(|| Some(sway.title_bar()).filter(condition).ok_or("the title bar is another".into()))
    };
    let has = |bar: &Picture, level: u8| bar.pixels().any(|pixel| pixel.0 == [level; 3]);
    let is =
        |bar: &Picture, level: u8| bar.get_pixel_checked(0, 0).is_some_and(|pixel| pixel.0 == [level; 3]);

    sway.sandbox.write("more", "\x1b]2; \x07");
    let blank = bar_where(&|bar| is(bar, 48) && bar.pixels().all(|pixel| pixel.0 == [48; 3]));
    // The boxes for missing glyphs would be the same for both.
    sway.sandbox.write("more", "\x1b]2;中文\x07");
    let chinese = bar_where(&|bar| *bar != blank);
    sway.sandbox.write("more", "\x1b]2;한글\x07");
    bar_where(&|bar| *bar != blank && *bar != chinese);

    sway.sandbox.write("more", "\x1b]2;HHH\x07\x1b]11;#ffffff\x07");
    bar_where(&|bar| is(bar, 235) && has(bar, 0x30));
    // winit still asks where the buttons go.
    assert_eq!(sway.sandbox.read("ran").lines().filter(|line| !line.contains("button-layout")).count(), 0);

    // Sway's rule added the bar to a window that was open already, and took its room from the rows.
    let height_with_bar = 5 * CELL.1 + 2 * PADDING + BAR_HEIGHT;
    sway.command(&format!("resize set height {height_with_bar} px"));
    eventually_eq(|| sway.floating_size(), Some((50 * CELL.0 + 2 * PADDING, height_with_bar)));
    sway.sandbox
        .write(".config/keycap/keycap.toml", "font.family = 'DejaVu Sans Mono'\nwindow.decorations = false");
    eventually_eq(|| sway.floating_size(), Some((50 * CELL.0 + 2 * PADDING, 5 * CELL.1 + 2 * PADDING)));
    sway.sandbox.write(".config/keycap/keycap.toml", "font.family = 'DejaVu Sans Mono'");
    // The window first asks for the compositor's own bar.
    eventually_eq(|| sway.floating_field("border").is_some_and(|border| border != "csd"), true);
    sway.command("border csd");
    // Until the window has acknowledged that bar, sway keeps this order back, and sends it with the next size.
    let height = Cell::new(height_with_bar);
    let has_bar_again = || {
        height.set(if height.get() == height_with_bar { height_with_bar + 2 } else { height_with_bar });
        sway.command(&format!("resize set height {} px", height.get()));
        sway.screenshot().pixels().filter(|pixel| pixel.0 == [235; 3]).count() > 5000
    };
    eventually_eq(has_bar_again, true);
    bar_where(&|bar| is(bar, 235) && has(bar, 0x30));
}

#[test]
fn window_opens_in_full_screen_and_then_resizes_by_whole_cells() {
    let sway = Sway::floating("800x400@144Hz");
    let _keyboard = sway.plug_in_keyboard();
    let settings = ["-o", "window.state=fullscreen", "-o", "window.resize-increments=true", "-e", "cat"];
    let _keycap = Process::spawn(&mut sway.sandbox.logging_keycap(&settings));
    eventually_eq(|| sway.floating_window(), Some([0, 0, 800, 400]));
    see(|| sway.sandbox.read("log"), "paced for 144 Hz");
    sway.wtype("-M ctrl -M shift -k F11 -m shift -m ctrl");
    let size_of = |cols, rows| (cols * CELL.0 + 2 * PADDING, rows * CELL.1 + 2 * PADDING + BAR_HEIGHT);
    eventually_eq(|| sway.floating_size(), Some(size_of(80, 19)));
    let (width, height) = size_of(40, 8);
    sway.command(&format!("resize set {} {}", width + 7, height + 12));
    eventually_eq(|| sway.floating_size(), Some((width, height)));
}

#[test]
fn input_method_is_told_of_the_cursor_after_each_change_of_focus() {
    let sway = Sway::start(1);
    let _input_method = sway.plug_in_input_method();
    let _keyboard = sway.plug_in_keyboard();
    let args = ["-o", "window.padding={left=30,top=7}", "-e", "sh", "-c", "printf 'a\\nbc'; cat"];
    let _keycap = Process::spawn(sway.sandbox.logging_keycap(&args).env("WAYLAND_DEBUG", "client"));
    let placed =
        format!(".set_cursor_rectangle({}, {}, {}, {})", 30 + 2 * CELL.0, 7 + CELL.1, CELL.0, CELL.1);
    let log_since_focus =
        |count| sway.sandbox.read("log").split(".enable()").nth(count).unwrap_or_default().into();
    see(|| log_since_focus(1), &placed);
    let other = sway.open("cat");
    see(|| log_since_focus(1), ".disable()");
    drop(other);
    see(|| log_since_focus(2), &placed);
}

#[test]
fn click_on_a_notification_hands_its_token_to_the_compositor() {
    let mut sway = Sway::start(1);
    let (_bus, address) = crate::desktop::start_bus(&mut sway.sandbox);
    let (sender, calls) = std::sync::mpsc::channel();
    let service = crate::desktop::serve_notifications(&address, sender);
    // With no keyboard, the window has no focus.
    let script = r"printf '\033]9;done\007'; cat";
    let _keycap = Process::spawn(
        sway.sandbox.logging_keycap(&["-e", "sh", "-c", script]).env("WAYLAND_DEBUG", "client"),
    );
    wait_for("a notification", move || calls.recv().unwrap());
    let click = || {
        crate::desktop::click_notification(&service, Some("the-token"));
        sway.sandbox.read("log")
    };
    see(click, ".activate(\"the-token\", wl_surface");
}

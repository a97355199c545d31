//! Being an app on a desktop: its launchers, its colour scheme and its compositor.

use std::process::Stdio;

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{ChangeWindowAttributesAux, ConnectionExt, EventMask, ImageFormat};
use zbus::zvariant::Value;

use crate::support::{Desk, Front, PADDING, Process, cell_color, eventually_eq, see, wait_for};

const PORTAL: &str = "/org/freedesktop/portal/desktop";

struct LightPortal;

#[zbus::interface(name = "org.freedesktop.portal.Settings")]
impl LightPortal {
    /// This method of a real portal wraps its value twice.
    fn read(&self, namespace: &str, key: &str) -> Value<'static> {
        assert_eq!((namespace, key), ("org.freedesktop.appearance", "color-scheme"));
        Value::Value(Box::new(2u32.into()))
    }
}

#[test]
fn theme_follows_the_desktops_preference() {
    let mut desk = Desk::new();
    let listen = format!("--address=unix:path={}", desk.path("session-bus").display());
    let mut daemon = desk.command("dbus-daemon");
    desk.write(
        "bus.conf",
        "<busconfig><listen>unix:runtime=yes</listen><policy context='default'>\
        <allow own='*'/><allow send_destination='*'/><allow receive_sender='*'/></policy></busconfig>",
    );
    let mut bus = Process::spawn(
        daemon
            .args(["--config-file=bus.conf", "--nofork", "--print-address", &listen])
            .stdout(Stdio::piped()),
    );
    let address = bus.first_line();
    desk.set("DBUS_SESSION_BUS_ADDRESS", &address);
    let portal = wait_for("the bus to accept the portal", move || {
        let builder = zbus::blocking::connection::Builder::address(&*address)?;
        builder.name("org.freedesktop.portal.Desktop")?.serve_at(PORTAL, LightPortal)?.build()
    })
    .unwrap();

    let window = desk.open(
        &["-o", "colors.light-theme=paper"],
        "stty raw -echo; printf '\\033]11;?\\007\\033[16t'; exec cat >input",
    );
    eventually_eq(|| cell_color(&window.screenshot(), 5, 5), [0xf7, 0xf1, 0xe3]);
    desk.expect_file("input", "\x1b]11;rgb:f7f7/f1f1/e3e3\x07\x1b[6;18;9t");
    let change = ("org.freedesktop.appearance", "color-scheme", Value::from(1u32));
    let sender = portal.clone();
    wait_for("the bus to take the signal", move || {
        sender.emit_signal(None::<&str>, PORTAL, "org.freedesktop.portal.Settings", "SettingChanged", &change)
    })
    .unwrap();
    eventually_eq(|| cell_color(&window.screenshot(), 5, 5), [0x16, 0x18, 0x1d]);
    window.expect_rest();
}

#[test]
fn only_the_default_background_is_translucent() {
    let desk = Desk::new();
    let args = ["-o", "window.opacity=0.6", "-o", "colors.background=#0000ff"];
    let window = desk.open_recording(&args, "\x1b[48;2;255;0;0m \x1b[m\x1b[?25l");
    let pixel = |x, y| {
        desk.x.get_image(ImageFormat::Z_PIXMAP, window.id, x, y, 1, 1, !0).unwrap().reply().unwrap().data
    };
    let start = PADDING as i16;
    eventually_eq(
        || [pixel(start, start), pixel(start + 10, start), pixel(0, 0)],
        [[0, 0, 255, 255], [153, 0, 0, 153], [153, 0, 0, 153]].map(Vec::from),
    );
}

#[test]
fn window_is_opaque_where_no_driver_can_make_it_translucent() {
    let mut desk = Desk::new();
    desk.set("WGPU_BACKEND", "vulkan");
    desk.set("VK_ICD_FILENAMES", format!("/usr/share/vulkan/icd.d/lvp_icd.{}.json", std::env::consts::ARCH));
    let mut keycap = desk.keycap(&["-o", "window.opacity=0.6", "-e", "sh", "-c", desk.recording_script("")]);
    let process = Process::spawn(&mut keycap);
    // Replies wait for the window that stays.
    desk.wait_for_file("input");
    let window = desk.adopt(process);
    see(|| window.read_text(), "translucent");
    desk.press("a");
    desk.expect_file("input", "a");
}

#[test]
fn window_has_its_icon_and_ends_the_startup_notification() {
    let mut desk = Desk::new();
    let listen = ChangeWindowAttributesAux::new().event_mask(EventMask::PROPERTY_CHANGE);
    desk.x.change_window_attributes(desk.x.setup().roots[0].root, &listen).unwrap().check().unwrap();
    desk.set("DESKTOP_STARTUP_ID", "launch_TIME7");
    let window = desk.open(&[], "cat");
    assert_eq!(window.property("_NET_WM_ICON")[..8], *[128u32.to_ne_bytes(); 2].as_flattened());
    assert_eq!(window.property("WM_CLASS"), b"keycap\0keycap\0");
    let mut heard = String::new();
    let mut listen = || {
        while let Some(event) = desk.x.poll_for_event().unwrap() {
            if let Event::ClientMessage(message) = event {
                heard += String::from_utf8_lossy(&message.data.as_data8()).trim_end_matches('\0');
            }
        }
        heard.replace('"', "")
    };
    eventually_eq(&mut listen, "remove: ID=launch_TIME7");
}

#[test]
fn launchers_may_pass_a_title_and_a_whole_command_line() {
    let desk = Desk::new();
    let window =
        desk.launch(&mut desk.keycap(&["-T", "mine", "--hold", "-e", "printf '<%s>' 'a b' $HOME \\; id"]));
    see(|| window.read_text(), "<a b><$HOME><;><id>");
    assert_eq!(window.property("_NET_WM_NAME"), b"mine");
    drop(window);
    crate::support::check_failure(&mut desk.keycap(&["-e", "rm 'a' && echo b"]), 127, "-e sh -c");
    desk.write("my program", "#!/bin/sh\necho whole >ran");
    crate::support::run(desk.command("chmod").args(["+x", "my program"]));
    crate::support::run(&mut desk.keycap(&["-e", "./my program"]));
    desk.expect_file("ran", "whole\n");
}

#[test]
fn action_list_runs_an_action_in_either_front_end() {
    Front::each(
        &[],
        |_| {},
        "echo ready; cat",
        |front, _| {
            front.see("ready");
            front.press("\x1dxpager en");
            front.see(">pager-enable");
            front.press("\r");
            front.see("The pager is on");
        },
    );
}

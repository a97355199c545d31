//! Being an app on a desktop: its launchers, its colour scheme and its compositor.

use std::collections::HashMap;
use std::process::Stdio;
use std::sync::mpsc::{self, Sender};

use x11rb::connection::Connection;
use x11rb::properties::WmHints;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{ChangeWindowAttributesAux, ConnectionExt, EventMask, ImageFormat};
use zbus::zvariant::Value;

use crate::support::{
    Desk, Front, PADDING, Process, Sandbox, Window, cell_color, eventually, eventually_eq, see, wait_for,
};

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

const NOTIFICATIONS: &str = "org.freedesktop.Notifications";
const NOTIFICATIONS_PATH: &str = "/org/freedesktop/Notifications";
const NOTIFICATION_ID: u32 = 7;
/// This shows whatever is written to the file `more`.
const RELAY: &str = "mkfifo more; while :; do cat more; done";

/// A notification service that passes on the texts of each call.
struct Notifications(Sender<Vec<String>>);

#[zbus::interface(name = "org.freedesktop.Notifications")]
impl Notifications {
    fn get_capabilities(&self) -> Vec<&str> {
        vec!["actions", "body", "body-markup"]
    }

    #[expect(clippy::too_many_arguments, reason = "the interface has them")]
    fn notify(
        &self,
        app: &str,
        _replaces: u32,
        icon: &str,
        summary: &str,
        body: &str,
        actions: Vec<&str>,
        hints: HashMap<&str, Value>,
        _expiry: i32,
    ) -> u32 {
        let entry = hints["desktop-entry"].downcast_ref().unwrap();
        self.0.send([app, icon, entry, actions[0], summary, body].map(String::from).into()).unwrap();
        NOTIFICATION_ID
    }
}

/// Sends the signal that a click on the notification makes, after one with the token if there is one.
pub fn click_notification(service: &zbus::blocking::Connection, token: Option<&'static str>) {
    let signals =
        token.map(|token| ("ActivationToken", token)).into_iter().chain([("ActionInvoked", "default")]);
    for (name, text) in signals {
        let service = service.clone();
        let emit = move || {
            service.emit_signal(
                None::<&str>,
                NOTIFICATIONS_PATH,
                NOTIFICATIONS,
                name,
                &(NOTIFICATION_ID, text),
            )
        };
        wait_for("the bus to take the signal", emit).unwrap();
    }
}

pub fn serve_notifications(address: &str, calls: Sender<Vec<String>>) -> zbus::blocking::Connection {
    serve(address, NOTIFICATIONS, NOTIFICATIONS_PATH, Notifications(calls))
}

/// Starts a session bus for the sandbox, and returns its address too.
pub fn start_bus(sandbox: &mut Sandbox) -> (Process, String) {
    let listen = format!("--address=unix:path={}", sandbox.path("session-bus").display());
    sandbox.write(
        "bus.conf",
        "<busconfig><listen>unix:runtime=yes</listen><policy context='default'>\
        <allow own='*'/><allow send_destination='*'/><allow receive_sender='*'/></policy></busconfig>",
    );
    let mut daemon = sandbox.command("dbus-daemon");
    daemon.args(["--config-file=bus.conf", "--nofork", "--print-address", &listen]).stdout(Stdio::piped());
    let mut bus = Process::spawn(&mut daemon);
    let address = bus.first_line();
    sandbox.set("DBUS_SESSION_BUS_ADDRESS", &address);
    (bus, address)
}

fn serve(
    address: &str,
    name: &'static str,
    path: &'static str,
    service: impl zbus::object_server::Interface,
) -> zbus::blocking::Connection {
    let builder = zbus::blocking::connection::Builder::address(address).unwrap();
    wait_for("the bus to accept a service", move || builder.name(name)?.serve_at(path, service)?.build())
        .unwrap()
}

#[test]
fn theme_follows_the_desktops_preference() {
    let mut desk = Desk::new();
    let (_bus, address) = start_bus(&mut desk);
    let portal = serve(&address, "org.freedesktop.portal.Desktop", PORTAL, LightPortal);

    let window = desk.open(
        &["-o", "colors.light-theme=paper"],
        "stty raw -echo; printf '\\033]11;?\\007\\033[16t'; exec cat >input",
    );
    eventually_eq(|| cell_color(&window.screenshot(), 5, 5), [0xf7, 0xf1, 0xe3]);
    eventually_eq(|| window.property("_GTK_THEME_VARIANT"), b"light");
    desk.expect_file("input", "\x1b]11;rgb:f7f7/f1f1/e3e3\x07\x1b[6;18;9t");
    let change = ("org.freedesktop.appearance", "color-scheme", Value::from(1u32));
    let sender = portal.clone();
    wait_for("the bus to take the signal", move || {
        sender.emit_signal(None::<&str>, PORTAL, "org.freedesktop.portal.Settings", "SettingChanged", &change)
    })
    .unwrap();
    eventually_eq(|| cell_color(&window.screenshot(), 5, 5), [0x16, 0x18, 0x1d]);
    eventually_eq(|| window.property("_GTK_THEME_VARIANT"), b"dark");
    window.expect_rest();
}

/// Minimises a window that runs [`RELAY`], and has it ask for a notification.
fn notify_out_of_sight(window: &Window) {
    let desk = window.desk;
    desk.wait_for_file("more");
    desk.xdotool(&format!("windowminimize {}", window.id));
    eventually_eq(|| desk.windows().len(), 0);
    desk.write("more", "\x1b]777;notify;<b>Title</b>;<a href='x'>it</a> & more\x07");
}

#[test]
fn notification_keeps_its_text_and_a_click_on_it_raises_the_window() {
    let mut desk = Desk::managed();
    let (_bus, address) = start_bus(&mut desk);
    let (sender, calls) = mpsc::channel();
    let service = serve_notifications(&address, sender);
    let window = desk.open(&[], RELAY);
    notify_out_of_sight(&window);
    let body = "&lt;a href='x'&gt;it&lt;/a&gt; &amp; more";
    let call = wait_for("a notification", move || calls.recv().unwrap());
    assert_eq!(call, ["Keycap", "keycap", "keycap", "default", "<b>Title</b>", body]);
    // The first click can overtake the reply that names the notification.
    let click = || {
        click_notification(&service, None);
        desk.numbers(desk.root(), "_NET_ACTIVE_WINDOW")
    };
    eventually_eq(click, [window.id]);
    window.expect_rest();
}

#[test]
fn without_a_notification_service_the_window_asks_for_attention() {
    for has_bus in [true, false] {
        let mut desk = Desk::managed();
        let _bus = has_bus.then(|| start_bus(&mut desk));
        let window = desk.open(&[], RELAY);
        notify_out_of_sight(&window);
        eventually_eq(
            || WmHints::get(&desk.x, window.id).unwrap().reply().unwrap().is_some_and(|it| it.urgent),
            true,
        );
    }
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
    let mut keycap =
        desk.logging_keycap(&["-o", "window.opacity=0.6", "-e", "sh", "-c", desk.recording_script("")]);
    let process = Process::spawn(&mut keycap);
    see(|| desk.read("log"), "install libegl1");
    desk.wait_for_file("input");
    let window = eventually(|| match desk.windows()[..] {
        [id] => Ok(id),
        _ => Err("the translucent window is still there".into()),
    });
    let window = Window { desk: &desk, id: window, process };
    window.focus();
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

//! What is around the text: padding, the window manager's frame, and the pointer as it comes and goes.

use x11rb::connection::Connection;
use x11rb::properties::WmSizeHints;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ClientMessageEvent, ConnectionExt, CreateWindowAux, EventMask, PropMode, SELECTION_NOTIFY_EVENT,
    SelectionNotifyEvent, WindowClass,
};
use x11rb::wrapper::ConnectionExt as _;

use crate::support::{CELL, Desk, PADDING, Window, eventually, eventually_eq, expect_picture};

const SCREEN: (u32, u32) = (1280, 800);
const SGR_MOUSE: &str = "\x1b[?1000;1006h";

fn configure(desk: &Desk, setting: &str) {
    desk.write(".config/keycap/keycap.toml", format!("font.family = 'DejaVu Sans Mono'\n{setting}"));
}

/// The widths of the window manager's frame: left, right, top and bottom.
fn frame_extents(window: &Window) -> Vec<u32> {
    window.desk.numbers(window.id, "_NET_FRAME_EXTENTS")
}

fn size_hints(window: &Window) -> [Option<(i32, i32)>; 3] {
    let hints = WmSizeHints::get_normal_hints(&window.desk.x, window.id).unwrap().reply().unwrap().unwrap();
    [hints.min_size, hints.base_size, hints.size_increment]
}

#[test]
fn each_side_has_its_padding_and_what_is_left_over_can_be_shared() {
    let desk = Desk::new();
    let padding = "window.padding={left=30,top=40,right=2}";
    let output = format!("{SGR_MOUSE}\x1b[41mtext");
    let window = desk.open_recording(&["--size", "10x2", "-o", padding], &output);
    let (width, height) = (10 * CELL.0 + 32, 2 * CELL.1 + 40);
    let picture = |padding| desk.render(&["--size", "10x2", "-o", padding], &output);
    assert_eq!(picture(padding).dimensions(), (width, height));
    assert_ne!(picture(padding)[(30, 40)], picture(padding)[(29, 39)]);
    expect_picture(|| window.screenshot(), &picture(padding));
    desk.xdotool(&format!("mousemove {} {} click 1", 30 + CELL.0, 39 + CELL.1));
    desk.expect_file("input", "\x1b[<0;2;1M\x1b[<0;2;1m");

    window.set_pixels(width + 6, height + 10);
    expect_picture(|| window.screenshot(), &picture("window.padding={left=30,top=40,right=8,bottom=10}"));
    let even = picture("window.padding={left=33,top=45,right=5,bottom=5}");
    configure(&desk, "window.even-padding = true");
    // The notice of the reload covers the last row.
    let top = |picture| image::imageops::crop_imm(&picture, 0, 0, width, 45 + CELL.1).to_image();
    expect_picture(|| top(window.screenshot()), &top(even));
}

#[test]
fn size_hints_follow_the_scale_the_zoom_and_the_config() {
    let mut desk = Desk::new();
    desk.set("WINIT_X11_SCALE_FACTOR", "2");
    let window = desk.open_recording(&["--size", "40x5", "-o", "font.size=5.5"], "");
    assert_eq!(size_hints(&window), [Some((29 * 9 + 17, 4 * 18 + 16)), None, None]);
    configure(&desk, "window = { resize-increments = true, padding = { left = 3, top = 5 } }");
    eventually_eq(|| size_hints(&window)[1..].to_vec(), [Some((6, 10)), Some((9, 18))]);
    desk.press("ctrl+plus");
    eventually_eq(|| size_hints(&window)[1..].to_vec(), [Some((6, 10)), Some((10, 22))]);
}

#[test]
fn window_manager_keeps_whole_cells_and_a_minimum_and_drops_its_frame_on_request() {
    let desk = Desk::managed();
    let window = desk.open_recording(&["-o", "window.resize-increments=true"], "");
    let pixels_of = |cols, rows| (cols * CELL.0 + 2 * PADDING, rows * CELL.1 + 2 * PADDING);
    window.set_pixels(400, 300);
    eventually_eq(|| window.pixels(), pixels_of(43, 16));
    window.set_pixels(1, 1);
    eventually_eq(|| window.pixels(), pixels_of(15, 2));
    for decorations in [false, true] {
        configure(&desk, &format!("window.decorations = {decorations}"));
        eventually_eq(|| frame_extents(&window)[2] > 0, decorations);
    }
}

#[test]
fn window_opens_maximized_or_in_full_screen_and_a_key_switches_that() {
    let desk = Desk::managed();
    let window = desk.open_recording(&["-o", "window.state=maximized", "-o", "window.decorations=false"], "");
    eventually_eq(|| window.pixels(), SCREEN);
    assert!(desk.numbers(window.id, "_NET_WM_STATE").contains(&desk.atom("_NET_WM_STATE_MAXIMIZED_VERT")));
    drop(window);
    eventually_eq(|| desk.windows().len(), 0);

    let window = desk.open_recording(&["--size", "20x3", "-o", "window.state=fullscreen"], "");
    let normal = (20 * CELL.0 + 2 * PADDING, 3 * CELL.1 + 2 * PADDING);
    eventually_eq(|| window.pixels(), SCREEN);
    for size in [normal, SCREEN, normal] {
        desk.press("ctrl+shift+F11");
        eventually_eq(|| window.pixels(), size);
    }
}

#[test]
fn geometry_places_the_frame_from_any_corner_and_the_name_is_the_instance() {
    let desk = Desk::managed();
    // The gaps between the frame and the screen's edges: left, right, top and bottom.
    let gaps = |window: &Window| {
        let at = desk.x.translate_coordinates(window.id, desk.root(), 0, 0).unwrap().reply().unwrap();
        let (x, y) = (at.dst_x as u32, at.dst_y as u32);
        let (width, height) = window.pixels();
        let inner = [x, SCREEN.0 - x - width, y, SCREEN.1 - y - height];
        inner.into_iter().zip(frame_extents(window)).map(|(gap, frame)| gap - frame).collect::<Vec<_>>()
    };
    for (geometry, sides) in [("20x3+30+40", [0, 2]), ("20x3-30-40", [1, 3])] {
        let window = desk.open(&["-geometry", geometry, "-name", "mine"], "cat");
        assert_eq!(sides.map(|side| gaps(&window)[side]), [30, 40], "{geometry}");
        assert_eq!(window.property("WM_CLASS"), b"mine\0keycap\0");
        drop(window);
        eventually_eq(|| desk.windows().len(), 0);
    }
}

#[test]
fn notch_is_one_report_with_or_without_the_focus() {
    let desk = Desk::new();
    let window = desk.open_recording(&[], SGR_MOUSE);
    window.point(0, 0, "click 4 click 4");
    window.unfocus();
    window.point(1, 0, "click 5 click 5 click 4 click 1");
    let reports = ["64;1;1M", "64;1;1M", "65;2;1M", "65;2;1M", "64;2;1M", "0;2;1M", "0;2;1m"];
    desk.expect_file("input", &reports.map(|report| format!("\x1b[<{report}")).concat());
}

#[test]
fn hovering_follows_the_modifiers_and_ends_when_the_pointer_leaves() {
    let desk = Desk::new();
    let output = format!("{SGR_MOUSE}\x1b]8;;https://a.test/target\x07link\x1b]8;;\x07");
    let window = desk.open_recording(&["--size", "60x5"], &output);
    let shows_target = || window.read_text().contains("a.test/target");
    // The program has the mouse, except while Shift is held.
    window.point(1, 0, "click 1");
    desk.expect_file("input", "\x1b[<0;2;1M\x1b[<0;2;1m");
    for (step, is_shown) in [
        ("keydown shift", true),
        ("keyup shift", false),
        ("keydown shift", true),
        ("mousemove 900 700", false),
    ] {
        desk.xdotool(step);
        eventually_eq(shows_target, is_shown);
    }
}

/// Does what a file manager does when `uris` are dragged from it to the window, and let go where the pointer
/// is.
fn drop_on(window: &Window, uris: &str) {
    let (desk, x) = (window.desk, &window.desk.x);
    let source = x.generate_id().unwrap();
    x.create_window(
        0,
        source,
        desk.root(),
        0,
        0,
        1,
        1,
        0,
        WindowClass::INPUT_ONLY,
        0,
        &CreateWindowAux::new(),
    )
    .unwrap();
    x.set_selection_owner(source, desk.atom("XdndSelection"), x11rb::CURRENT_TIME).unwrap();
    let send = |kind, data: [u32; 5]| {
        let message = ClientMessageEvent::new(32, window.id, desk.atom(kind), data);
        x.send_event(false, window.id, EventMask::NO_EVENT, message).unwrap().check().unwrap();
    };
    send("XdndEnter", [source, 5 << 24, desk.atom("text/uri-list"), 0, 0]);
    let pointer = x.query_pointer(desk.root()).unwrap().reply().unwrap();
    let at = (pointer.root_x as u32) << 16 | pointer.root_y as u32;
    send("XdndPosition", [source, 0, at, x11rb::CURRENT_TIME, desk.atom("XdndActionCopy")]);

    let request = eventually(|| match x.poll_for_event().unwrap() {
        Some(Event::SelectionRequest(request)) => Ok(request),
        _ => Err("the window has not asked what is dragged".into()),
    });
    x.change_property8(
        PropMode::REPLACE,
        request.requestor,
        request.property,
        request.target,
        uris.as_bytes(),
    )
    .unwrap();
    let answer = SelectionNotifyEvent {
        response_type: SELECTION_NOTIFY_EVENT,
        sequence: 0,
        time: request.time,
        requestor: request.requestor,
        selection: request.selection,
        target: request.target,
        property: request.property,
    };
    x.send_event(false, request.requestor, EventMask::NO_EVENT, answer).unwrap();
    send("XdndDrop", [source, 0, x11rb::CURRENT_TIME, 0, 0]);
}

#[test]
fn dropped_files_are_typed_as_words_in_the_pane_under_the_pointer() {
    let desk = Desk::new();
    let window = desk.open_recording(&[], "\x1b[?2004h");
    let (session, _) = desk.only_session();
    desk.ctl(&session, &["split", "right", "-e", "sh", "-c", "echo other; cat"]);
    crate::support::see(|| window.read_text(), "other");

    let names = ["two words", "it's \"$(id)\" `id`", "100%20 中文;*", "back\\slash"];
    desk.write("target", "");
    let mut uris = String::new();
    let paths = names.map(|name| {
        std::os::unix::fs::symlink("target", desk.path(name)).unwrap();
        let path = desk.path(name).display().to_string();
        let escaped = percent_encoding::utf8_percent_encode(&path, percent_encoding::NON_ALPHANUMERIC);
        uris += &format!("file://{}\r\n", escaped.to_string().replace("%2F", "/"));
        path
    });
    // A drag grabs the pointer, so the window hears of no movement.
    window.point(70, 3, "");
    let mode = x11rb::protocol::xproto::GrabMode::ASYNC;
    let grab = desk.x.grab_pointer(false, desk.root(), EventMask::NO_EVENT, mode, mode, 0u32, 0u32, 0u32);
    grab.unwrap().reply().unwrap();
    window.point(5, 3, "");
    drop_on(&window, &uris);

    let pasted = eventually(|| {
        let input = desk.read("input");
        let pasted = input.strip_prefix("\x1b[200~").and_then(|rest| rest.strip_suffix("\x1b[201~"));
        pasted.map(String::from).ok_or(format!("{input:?} is no whole paste"))
    });
    let words = crate::support::run(desk.command("sh").args(["-c", &format!("printf '%s\\n' {pasted}")]));
    assert_eq!(words.lines().collect::<Vec<_>>(), paths);
}

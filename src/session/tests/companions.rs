//! The source view and its panels as panes.

use fastrand::Rng;
use serde_json::json;

use super::properties::is_whole;
use super::source::{among, numbered, stop, stopped_at_20};
use super::*;
use crate::emulator::tests::random;

/// What the script reports at a stop in `a.txt`, with a caller and two variables.
fn scripted_stop(rig: &mut Rig, file: &str, line: usize) {
    let frame = |level| {
        json!({ "level": level, "function": "f<T>", "address": 16, "has_source": file == "a.txt",
                "place": { "file": file, "line": line } })
    };
    let reports = [
        json!({ "kind": "state", "status": "stopped", "frame": frame(0), "moved": true, "tui": false }),
        json!({ "kind": "prompt", "text": "(gdb)", "editing": true }),
        json!({ "kind": "breakpoints", "list": [{ "number": 1, "enabled": true, "address": 16,
                                                  "place": { "file": file, "line": line } }] }),
        json!({ "kind": "code", "list": [{ "address": 16, "text": "ret" }] }),
        json!({ "kind": "stack", "list": [frame(0), frame(1)], "cut": false, "thread": "", "newer": 1 }),
        json!({ "kind": "variables", "cut": false, "list": [{ "name": "a", "value": "1\n\x1b[2J中", "changed": true },
                                                           { "name": "b", "value": "2", "changed": false }] }),
    ];
    for report in reports {
        rig.output(&format!("\x1a!gdb={report}\r\n"));
    }
}

#[test]
fn view_is_resized_zoomed_and_closed_as_any_pane_and_gives_its_cells_back() {
    let (mut rig, directory) = among(&[("a.txt", &numbered())], &[], size(40, 30));
    rig.open(DOWN, "cat");
    let before = rig.areas();
    stop(&mut rig, &format!("{}/a.txt:20", directory.path().display()));
    rig.see("=>");
    assert_eq!(rig.areas(), [[0, 0, 40, 15], [0, 16, 40, 6], [0, 23, 40, 7]]);

    rig.keys("C-] K M-S-down M-S-down");
    assert_eq!((rig.focused(), rig.areas()[1]), (1, [0, 16, 40, 8]));
    stop(&mut rig, "a.txt:21");
    rig.keys("C-] z");
    assert_eq!(rig.areas(), [[0, 0, 40, 30]]);
    rig.keys("C-] z C-] w");
    assert_eq!((rig.focused(), rig.areas()), (1, before));
}

#[test]
fn view_closes_with_its_terminal_and_ends_only_that_terminals_zoom() {
    let (mut rig, _directory) = stopped_at_20(&[]);
    rig.keys("C-] 1");
    rig.open(RIGHT, "cat");
    rig.keys("C-] z");
    rig.numbered(0).terminal().feed(b"\x1a\x1aa.txt:20:\r\n");
    rig.tick();
    assert_eq!(rig.areas().len(), 1);

    rig.keys("C-] H C-] J C-] 1 C-] z");
    stop(&mut rig, "a.txt:20");
    rig.see("=>");
    assert_eq!(rig.areas().len(), 3);
    rig.command("close-pane").unwrap();
    assert_eq!(rig.areas(), [[0, 0, 40, 24]]);
}

#[test]
fn code_is_selected_and_copied_with_its_tabs_and_without_the_gutter() {
    let (mut rig, _directory) = among(&[("a.c", "int a;\n\tb = 中;\nc\n".as_bytes())], &[], size(40, 24));
    stop(&mut rig, "a.c:1");
    rig.see("=>");
    assert_eq!(rig.select(1, (11, 1), (30, 2), NONE).as_deref(), Some("a;\n\tb = 中;"));
    assert_eq!(rig.select(2, (8, 1), (8, 1), NONE).as_deref(), Some("int"));
    assert_eq!(rig.select(2, (39, 9), (39, 9), NONE), None);
    rig.keys("g V j y");
    assert_eq!(rig.copied().as_deref(), Some("int a;\n\tb = 中;\n"));

    rig.keys("x q y");
    rig.see("$\ny");
}

#[test]
fn keys_search_go_to_a_line_and_return_to_the_arrow() {
    let (mut rig, _directory) = stopped_at_20(&[]);
    let line_at_cursor = |rig: &mut Rig| {
        let (_, row) = rig.cursor();
        rig.rows()[row].clone()
    };
    rig.keys("C-] K / e space 4 return");
    assert_eq!(line_at_cursor(&mut rig), "    40 line 40");
    assert!(rig.rows()[0].contains("search down: e 4  2 of 11"));
    let steps = [("n", 41), (": 7 return", 7), ("3 3 G", 33), ("G", 50), (": 9 9 return", 50), ("g", 1)];
    for (keys, line) in steps {
        rig.keys(keys);
        assert_eq!(line_at_cursor(&mut rig), format!("{line:6} line {line}"), "{keys}");
    }
    rig.keys(": x return");
    rig.see("`source-line` is written");
    rig.keys("escape .");
    assert_eq!(line_at_cursor(&mut rig), "=>  20 line 20");
}

#[test]
fn panels_show_reports_as_text_and_can_be_closed() {
    let (mut rig, _directory) = among(&[("a.txt", &numbered())], &[], size(90, 24));
    scripted_stop(&mut rig, "a.txt", 20);
    rig.see("=>● 20 line 20");
    rig.see("│* a = 1 \u{fffd}[2J中\n");
    rig.see("│> #0 f a.txt:20\n");
    assert_eq!(rig.areas(), [[0, 0, 59, 11], [60, 0, 30, 6], [60, 7, 30, 4], [0, 12, 90, 12]]);
    rig.keys("C-] g v");
    assert_eq!(rig.areas(), [[0, 0, 90, 11], [0, 12, 90, 12]]);
    rig.keys("C-] g v");
    rig.resize(size(160, 40));
    assert_eq!(rig.areas(), [[0, 0, 80, 40], [81, 0, 79, 26], [81, 27, 39, 13], [121, 27, 39, 13]]);
    scripted_stop(&mut rig, "absent", 20);
    rig.see("=>● 0x10  ret");
}

#[test]
fn debugging_keys_are_on_only_with_the_script_and_yield_to_the_users_own() {
    let settings = ["bind.global.f6={send='mine'}", "bind.debug.f12=debug-step"];
    let (mut rig, _directory) = among(&[("a.txt", &numbered())], &settings, size(100, 24));
    stop(&mut rig, "a.txt:20");
    rig.see("=>");
    rig.keys("f5");
    rig.see("^[[15~");
    scripted_stop(&mut rig, "a.txt", 20);
    rig.see(" f5 continue  f10 next  f12 step ");
    rig.keys("f5 f6");
    rig.see("^[[15~mine");
}

#[test]
fn key_and_script_find_the_reports_before_a_prompt_even_ahead_of_the_tick() {
    let (mut rig, _directory) = among(&[("a.txt", &numbered())], &[], size(100, 24));
    scripted_stop(&mut rig, "a.txt", 20);
    rig.keys("f6 x");
    rig.see("$ x");

    let (mut rig, _directory) = among(&[("a.txt", &numbered())], &[], size(100, 24));
    scripted_stop(&mut rig, "a.txt", 20);
    rig.output("(gdb) ");
    assert_eq!(rig.command("debug-next").unwrap_err().to_string(), "gdb is not at its prompt");
}

#[test]
fn any_mix_of_stops_keys_clicks_and_sizes_gives_a_whole_frame() {
    const KEYS: &str = "C-] K, C-] J, C-] L, C-] tab, C-] z, C-] 1, C-] ., C-] g v, C-] =, M-S-up, M-S-left, C-] right, \
        C-] up, f2, f3, f9, v, V, r, y, w, b, l, j, k, $, G, g, /, e, n, :, 9, return, escape, space, C-v, C-] f, a";
    let text = format!("\t中\u{301}é\n\n{}\n\u{301}\n{}", "wide ".repeat(99), "line\n".repeat(40));
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let (mut rig, _directory) = among(&[("a.txt", text.as_bytes())], &[], size(90, 24));
        for step in 0..250 {
            let at = (rng.i32(-2..100), rng.i32(-2..30));
            let button =
                rng.choice([Button::Left, Button::Right, Button::WheelDown, Button::WheelRight]).unwrap();
            let line = rng.choice([0, 1, 3, 30, usize::MAX]).unwrap();
            match rng.u8(..16) {
                0 => scripted_stop(&mut rig, rng.choice(["a.txt", "a.txt", "absent"]).unwrap(), line),
                1 => stop(&mut rig, &format!("a.txt:{line}")),
                2 if rng.bool() => rig.resize(random::size(&mut rng)),
                2 | 3 => rig.resize(size(rng.usize(60..170), rng.usize(4..50))),
                4 | 5 => rig.mouse(MouseAction::Press(button), at, NONE),
                6 => rig.mouse(MouseAction::Release(button), at, NONE),
                7 => rig.mouse(MouseAction::Move, at, NONE),
                8 => rig.now += SECOND,
                9 if rng.u8(..4) == 0 => rig.output(rng.choice(["\x1b[?1049h", "\x1b[?1049l"]).unwrap()),
                _ => rig.keys(rng.choice(KEYS.split(", ").collect::<Vec<_>>()).unwrap()),
            }
            assert!(is_whole(&rig.frame()), "seed {seed}, step {step}");
            assert!(!rig.session.tabs[0].is_larger_than_client(), "seed {seed}, step {step}");
        }
    }
}

use tempfile::TempDir;

use super::*;
use crate::session::source::Companion;

/// The child is in a new directory with these files.
pub fn among(files: &[(&str, &[u8])], settings: &[&str], size: Size) -> (Rig, TempDir) {
    let directory = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = directory.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }
    let mut rig =
        Rig::configured(settings, &format!("cd {}; printf '$ '; cat -v", directory.path().display()), size);
    rig.see("$");
    (rig, directory)
}

pub fn numbered() -> Vec<u8> {
    (1..=50).flat_map(|number| format!("line {number}\n").into_bytes()).collect()
}

pub fn stop(rig: &mut Rig, place: &str) {
    rig.output(&format!("\x1a\x1a{place}:0:beg:0x1\r\n"));
}

/// The view is 11 rows high, with its heading, and the arrow is at line 20.
pub fn stopped_at_20(settings: &[&str]) -> (Rig, TempDir) {
    let (mut rig, directory) = among(&[("a.txt", &numbered())], settings, size(40, 24));
    stop(&mut rig, "a.txt:20");
    rig.see("=>  20 line 20");
    (rig, directory)
}

#[test]
fn view_opens_above_or_beside_and_leaves_gdb_its_room_and_the_keyboard() {
    let (mut rig, _directory) = stopped_at_20(&[]);
    rig.keys("x");
    rig.see("$\nx");
    let rows = rig.rows();
    assert!(rows[0].ends_with("/a.txt:20"), "{rows:?}");
    assert_eq!(rows[5], "=>  20 line 20");
    assert_eq!(rig.cursor(), (1, 13));

    let cases = [
        (size(139, 50), [[0, 0, 139, 29], [0, 30, 139, 20]]),
        (size(140, 24), [[0, 0, 80, 24], [81, 0, 59, 24]]),
        (size(80, 24), [[0, 0, 80, 11], [0, 12, 80, 12]]),
    ];
    for (size, areas) in cases {
        rig.keys("C-] 1");
        assert_eq!(rig.areas().len(), 1);
        rig.resize(size);
        stop(&mut rig, "a.txt:20");
        rig.see("=>");
        assert_eq!(rig.areas(), areas);
    }
    rig.resize(size(200, 24));
    assert_eq!(rig.areas(), [[0, 0, 80, 24], [81, 0, 119, 24]]);
}

#[test]
fn lines_around_the_arrow_stay_in_sight_and_the_view_scrolls() {
    let (mut rig, _directory) = stopped_at_20(&[]);
    for (line, top) in [(22, 16), (23, 17), (24, 18), (21, 18), (20, 17), (40, 36), (2, 1), (999, 41)] {
        stop(&mut rig, &format!("a.txt:{line}"));
        assert_eq!(rig.rows()[1], format!("{top:6} line {top}"), "at {line}");
    }
    assert!(rig.rows()[0].ends_with("is past the end"));
    rig.keys("C-] up");
    rig.mouse(MouseAction::Press(Button::WheelUp), (1, 1), NONE);
    assert_eq!(rig.rows()[1], "    33 line 33");
    assert_eq!(rig.focused(), 0);
}

#[test]
fn visible_lines_of_a_long_file_get_their_colours_before_the_rest() {
    let text = "int f(void)\n{\n    return 1;\n}\n\n".repeat(40_000);
    let (mut rig, _directory) = among(&[("a.c", text.as_bytes())], &[], size(30, 8));
    stop(&mut rig, "a.c:199998");
    rig.see("=> 199998     return 1;");
    let is_keyword = |cell: &crate::emulator::LineCell| cell.ch == 'r' && cell.style.fg == Color::indexed(5);
    rig.wait_until(|rig| rig.frame().lines.iter().any(|line| line.cells.iter().any(is_keyword)));
    let page = rig.pane().source().page(Companion::Source, &rig.session.config);
    assert!(page.document.colors.lock().exact.len() < 100_000);
}

#[test]
fn text_shows_the_same_however_it_was_saved_and_is_inert() {
    let utf16: Vec<u8> = "\u{feff}é\tb\r\n\x1b[2Jc\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for content in [
        "é\tb\n\x1b[2Jc".as_bytes(),
        "\u{feff}é\tb\r\n\x1b[2Jc\r\n".as_bytes(),
        b"\xe9\tb\n\x1b[2Jc\n",
        &utf16,
    ] {
        let (mut rig, _directory) = among(&[("a", content)], &[], size(20, 8));
        stop(&mut rig, "a:1");
        rig.see("=>   1 é       b\n     2 \u{fffd}[2Jc\n");
    }
}

#[test]
fn code_is_coloured_and_a_changed_file_is_read_again() {
    let (mut rig, directory) = among(&[("a.c", b"/* a\nb */ return")], &[], size(30, 8));
    stop(&mut rig, "a.c:1");
    rig.wait_until(|rig| {
        [7, 12].map(|col| rig.frame().lines[2].cells[col].style.fg) == [8, 5].map(Color::indexed)
    });
    std::fs::write(directory.path().join("a.c"), "changed").unwrap();
    rig.see("=>   1 changed");
}

#[test]
fn view_says_which_file_and_line_cannot_be_shown_and_why() {
    let (mut rig, directory) = among(&[("binary", b"\x7fELF\0")], &[], size(100, 8));
    std::fs::File::create(directory.path().join("huge")).unwrap().set_len(1 << 30).unwrap();
    rustix::fs::mkfifoat(rustix::fs::CWD, directory.path().join("pipe"), rustix::fs::Mode::RWXU).unwrap();
    let cases = [
        ("absent", "there is no such file"),
        ("pipe", "it is not a regular file"),
        ("/dev/zero", "it is not a regular file"),
        (".", "it is not a regular file"),
        ("huge", "it is larger than 16 MiB"),
        ("binary", "it is not text"),
    ];
    for (name, why) in cases {
        stop(&mut rig, &format!("{name}:7"));
        rig.see(&format!("Cannot show {name}:7: {why}"));
    }
    rig.resize(size(20, 2));
    assert_eq!(rig.rows()[1], " binary:7");
}

#[test]
fn path_is_found_by_the_reported_directory_and_the_map() {
    let files: [(&str, &[u8]); 3] = [("a", b"top"), ("sub/a", b"below"), ("local/deep/a", b"mapped")];
    let (mut rig, directory) = among(&files, &[], size(20, 8));
    let root = directory.path().display();
    rig.reconfigure(|config| {
        config.source.path_map =
            vec![("/remote".into(), "/wrong".into()), ("/remote/src".into(), directory.path().join("local"))]
    });
    let cases = [
        ("\x1a/sub\n".into(), "a", "below"),
        (format!("\x1a{root}\n"), "a", "top"),
        (format!("\x1a/{root}/sub\n"), "a", "below"),
        (String::new(), "/remote/src/deep/a", "mapped"),
        (format!("\x1b]7;file://host{root}\x07"), "a", "top"),
        ("\x1b]7;file://host/remote/src\x07".into(), "deep/a", "mapped"),
    ];
    for (report, name, text) in cases {
        rig.output(&report);
        stop(&mut rig, &format!("{name}:1"));
        rig.see(&format!("=>   1 {text}"));
    }
}

#[test]
fn hint_on_a_backtrace_finds_the_file_beside_the_debuggers() {
    let (mut rig, directory) = among(&[("src/a.c", b"one"), ("src/b.c", b"other")], &[], size(30, 8));
    stop(&mut rig, &format!("{}/src/a.c:1", directory.path().display()));
    rig.see("=>   1 one");
    rig.output("#1 f () at b.c:1");
    rig.keys("C-] f a");
    rig.see("\n >   1 other");
}

#[test]
fn directory_on_another_machine_lapses_with_its_job() {
    let mut directory = crate::session::pane::Directory::default();
    let (here, report) = (
        Some("/here".into()),
        crate::emulator::DirectoryReport { host: "elsewhere".into(), path: b"/etc".into() },
    );
    directory.report(report, here.clone(), Some(7));
    assert_eq!(
        [7, 8].map(|job| directory.candidates(here.clone(), Some(job))[0].display().to_string()),
        ["/etc", "/here"]
    );
}

use tempfile::TempDir;

use super::*;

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

fn numbered() -> Vec<u8> {
    (1..=50).flat_map(|number| format!("line {number}\n").into_bytes()).collect()
}

fn stop(rig: &mut Rig, place: &str) {
    rig.output(&format!("\x1a\x1a{place}:0:beg:0x1\r\n"));
}

#[test]
fn view_opens_above_or_beside_and_leaves_the_keyboard_with_the_child() {
    let (mut rig, _directory) = among(&[("a.txt", &numbered())], &[], size(20, 8));
    stop(&mut rig, "a.txt:20");
    rig.see("=>");
    rig.keys("x");
    rig.see("$ x");
    let rows = rig.rows();
    assert_eq!(
        (&rows[..3], rig.cursor()),
        (&["    19 line 19", "=>  20 line 20", "    21 line 21"].map(String::from)[..], (3, 4))
    );
    assert!(rows[3].ends_with("/a.txt:20"), "{rows:?}");

    rig.resize(size(120, 4));
    assert_eq!(
        (rig.rows()[2].split_once('│').unwrap().1, rig.pane().size()),
        ("=>  20 line 20", size(60, 4))
    );
    rig.keys("C-] 1");
    assert_eq!((rig.rows().concat().as_str(), rig.pane().size()), ("$ x", size(120, 4)));
}

#[test]
fn view_moves_only_when_the_line_is_out_of_it_and_scrolls() {
    let (mut rig, _directory) = among(&[("a.txt", &numbered())], &[], size(20, 8));
    stop(&mut rig, "a.txt:20");
    rig.see("=>");
    for (line, top) in
        [(21, "    19 line 19"), (19, "=>  19 line 19"), (22, "    21 line 21"), (999, "    48 line 48")]
    {
        stop(&mut rig, &format!("a.txt:{line}"));
        assert_eq!(rig.rows()[0], top);
    }
    assert!(rig.rows()[3].ends_with("is past the end"));
    rig.keys("C-] up");
    rig.mouse(MouseAction::Press(Button::WheelUp), (1, 1), NONE);
    assert_eq!(rig.rows()[0], "    43 line 43");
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
        rig.see("=>   1 é       b\n     2 \u{fffd}[2Jc\n\n");
    }
}

#[test]
fn code_is_coloured_and_a_changed_file_is_read_again() {
    let (mut rig, directory) = among(&[("a.c", b"/* a\nb */ return")], &[], size(30, 8));
    stop(&mut rig, "a.c:1");
    rig.wait_until(|rig| {
        [7, 12].map(|col| rig.frame().lines[1].cells[col].style.fg) == [8, 5].map(Color::indexed)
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
    rig.see("=>   1 other");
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

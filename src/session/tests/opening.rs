use std::path::Path;

use super::source::among;
use super::*;
use crate::session::text::{Location, LogicalLine, Target, targets};

#[test]
fn targets_are_found_in_what_tools_print() {
    let cases = [
        ("src/a.c:3:14: error: x", "src/a.c:3:14"),
        ("  --> /b/é.rs:10:5", "/b/é.rs:10:5"),
        ("  File \"/a b/x.py\", line 12, in f", "/a b/x.py:12"),
        ("at f (lib/x.js:7:1) and Makefile:9:all", "lib/x.js:7:1 Makefile:9"),
        ("(see https://a.org:80/x_(y)?q=1.) 12:30:45", "https://a.org:80/x_(y)?q=1"),
        ("\x1b]8;;mailto:a@b\x07write\x1b]8;;\x07", "mailto:a@b"),
        ("#0 f () at /far/a b/main.c:9", "/far/a b/main.c:9"),
        ("at /x.c:3 from y.c:4", "/x.c:3 y.c:4"),
        ("#0 f () at my dir/it's (1).c:9", "my dir/it's (1).c:9"),
        ("see v:1/b.c:2 and c d.c:3", "v:1/b.c:2 d.c:3"),
    ];
    let is_file =
        |location: &Location| ["my dir/it's (1).c", "v:1/b.c"].map(Path::new).contains(&&*location.file);
    for (output, expected) in cases {
        let mut emulator = fed(size(16, 4), output);
        let paragraph = LogicalLine::at(&mut emulator, 0);
        let name = |(_, target)| match target {
            Target::Url(url) => url,
            Target::Source(location) => location.to_string(),
        };
        assert_eq!(
            targets::find(&emulator, &paragraph, &is_file)
                .into_iter()
                .map(name)
                .collect::<Vec<_>>()
                .join(" "),
            expected
        );
    }
}

#[test]
fn hint_or_control_click_opens_the_source_view() {
    let (mut rig, _directory) = among(&[("my dir/a.c", b"one\ntwo\n")], &[], size(40, 8));
    rig.output("\rmy dir/a.c:1: first\r\nmy dir/a.c:2:2: second\r\n");
    rig.keys("C-] f");
    assert_eq!(rig.rows()[..2], ["sy dir/a.c:1: first", "ay dir/a.c:2:2: second"]);
    rig.keys("z a");
    rig.see("\n >   2 two");
    rig.select(1, (5, 4), (5, 4), Mods::CTRL);
    rig.see("\n >   1 one");
}

#[test]
fn only_listed_schemes_open_and_a_capital_copies() {
    let mut rig = Rig::configured(&["links.opener=/absent"], "cat", size(70, 4));
    rig.output("\x1b]8;;ssh://a.test\x07link\x1b]8;;\x07 http://a");
    rig.keys("C-] u A");
    assert_eq!(rig.copied().as_deref(), Some("http://a"));
    rig.select(1, (1, 0), (1, 0), Mods::CTRL);
    rig.see("not opening ssh://a.test");
    rig.keys("C-] u a");
    rig.see("cannot start /absent");
}

#[test]
fn file_links_open_in_the_source_view_or_the_opener_and_never_run() {
    let files: [(&str, &[u8]); 7] = [
        ("my notes.txt", b"one\ntwo\n"),
        ("run.sh", b"#!/bin/sh\ntouch ran\n"),
        ("app.desktop", b"[Desktop Entry]\nExec=touch ran\n"),
        ("folder/photo.PNG", b"\x89PNG\0"),
        ("program", b"\x7fELF\0"),
        ("program.png", b"\x7fELF\0"),
        ("program.jar", b"PK\0"),
    ];
    let (mut rig, directory) = among(&files, &["links.opener=true"], size(130, 12));
    let root = directory.path().canonicalize().unwrap();
    std::os::unix::fs::symlink("program.jar", root.join("link.pdf")).unwrap();
    let root = root.display();
    let host = rustix::system::uname().nodename().to_string_lossy().into_owned();
    for (url, expected) in [
        (format!("file://{host}{root}/folder"), format!("Opening {root}/folder")),
        (format!("file:{root}/folder/photo.PNG"), format!("Opening {root}/folder/photo.PNG")),
        (format!("file://{root}/program"), "/program: it is neither".into()),
        (format!("file://{root}/program.png"), "png: it is neither".into()),
        (format!("file://{root}/link.pdf"), "pdf: it is neither".into()),
        ("file:///dev/zero".into(), "zero: it is neither".into()),
        (format!("file://{root}/absent"), "absent: No such file".into()),
        (format!("file://far.test{root}/run.sh"), "it is on another machine".into()),
        (format!("file://{root}/my%20notes.txt#2"), ">   2 two".into()),
        (format!("file://{root}/run.sh"), "2 touch ran".into()),
        (format!("file://{root}/app.desktop"), "2 Exec=touch ran".into()),
    ] {
        rig.numbered(0).terminal().feed(format!("\r\x1b]8;;{url}\x07link\x1b]8;;\x07").as_bytes());
        rig.keys("C-] u a");
        rig.see(&expected);
    }
}

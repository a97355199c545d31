//! The package, and the files that it has for the desktop and for editors.

use x11rb::protocol::xproto::ConnectionExt;

use crate::support::{Desk, Sandbox, eventually_eq, run, see};

#[test]
fn package_has_valid_files_and_its_desktop_entry_opens_a_window() {
    let mut desk = Desk::new();
    let mut build = desk.command(concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/deb"));
    let package =
        run(build.args([env!("CARGO_BIN_EXE_keycap"), "."]).env("DPKG_DEB_COMPRESSOR_TYPE", "none"));
    run(desk.command("dpkg-deb").args(["--raw-extract", package.trim(), "root"]));
    let checks = "set -e; cd root/usr/share
        desktop-file-validate applications/keycap.desktop
        appstreamcli validate --no-net metainfo/*.xml | grep '^[EW]:' | grep -v url-homepage-missing || true
        TERMINFO=terminfo tput -T keycap kf35
        for page in man/*/*.gz; do zcat $page | groff -k -Tutf8 -man -ww -z; done
        ls icons/*/*/apps/keycap.svg bash-completion/*/keycap zsh/*/_keycap fish/*/keycap.fish >/dev/null
        grep -q 'Provides: x-terminal-emulator' ../../DEBIAN/control
        grep -q 'update-alternatives --install' ../../DEBIAN/postinst";
    assert_eq!(run(desk.command("sh").args(["-c", &format!("exec 2>&1; {checks}")])), "\x1b[56~");

    let path = format!("{}:{}", desk.path("root/usr/bin").display(), std::env::var("PATH").unwrap());
    desk.set("PATH", path);
    let window =
        desk.launch(desk.command("gio").args(["launch", "root/usr/share/applications/keycap.desktop"]));
    desk.type_text("echo $TERM_PROGRAM $((6 * 7))\r");
    see(|| window.read_text(), "keycap 42");
    desk.type_text("exit\r");
    eventually_eq(|| desk.x.get_geometry(window.id).unwrap().reply().is_ok(), false);
}

#[test]
fn schema_takes_the_manuals_examples_and_refuses_mistakes() {
    let sandbox = Sandbox::new();
    sandbox.write("schema", run(&mut sandbox.keycap(&["config", "--format", "schema"])));
    let is_valid = |config: &str| {
        sandbox.write("config", config);
        let script = "import json, jsonschema, tomllib; schema = json.load(open('schema')); \
            jsonschema.Draft7Validator.check_schema(schema); \
            print(jsonschema.Draft7Validator(schema).is_valid(tomllib.load(open('config', 'rb'))))";
        // Debian's own Python is the one that has its packages.
        run(sandbox.command("/usr/bin/python3").args(["-c", script])) == "True\n"
    };
    let printed = run(&mut sandbox.keycap(&["config"]));
    assert!(is_valid(&printed.split_once('\n').unwrap().1.replace("\n# ", "\n")));
    let manual = run(sandbox.command("sh").args([
        "-c",
        "cat \"$0\"/README.md \"$0\"/docs/*",
        env!("CARGO_MANIFEST_DIR"),
    ]));
    // Profiles have no schema.
    for example in manual.split("```toml\n").skip(1).filter(|rest| !rest.starts_with("# term/")) {
        assert!(is_valid(example.split("```").next().unwrap()), "{example}");
    }
    for mistake in [
        "font.sise = 1",
        "font.size = 1",
        "colors.cursor = 'red'",
        "security.allow = ['all']",
        "colors.palette.256 = '#000000'",
        "include = 1",
    ] {
        assert!(!is_valid(mistake), "{mistake}");
    }
}

#[test]
fn missing_library_stops_the_build_with_its_package() {
    let sandbox = Sandbox::new();
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/build.rs");
    run(std::process::Command::new("rustc")
        .args(["--edition=2024", source, "-o"])
        .arg(sandbox.path("build")));
    sandbox.write("linker", "#!/bin/sh\ncase $* in *-lxkbcommon-x11) exit 1; esac; exec cc \"$@\"");
    run(sandbox.command("chmod").args(["+x", "linker"]));
    let errors = |linker| {
        let printed = run(sandbox.command("./build").envs([
            ("CARGO_FEATURE_WINDOW", "1"),
            ("OUT_DIR", "."),
            ("RUSTC_LINKER", linker),
        ]));
        printed.lines().filter_map(|line| line.strip_prefix("cargo::error=")).collect::<Vec<_>>().join("\n")
    };
    assert_eq!(errors("cc"), "");
    assert!(errors("./linker").contains("apt install libxkbcommon-x11-dev\n"));
}

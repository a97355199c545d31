//! Other terminals' themes and configs, and included files.

use crate::support::{Desk, Sandbox, cell_color, check_failure, eventually_eq, run, see};

#[test]
fn window_follows_each_included_file_and_theme_as_it_is_saved() {
    let desk = Desk::new();
    desk.write(
        ".config/keycap/keycap.toml",
        "include = ['parts/colors.toml']\nfont.family = 'DejaVu Sans Mono'",
    );
    desk.write(".config/keycap/parts/colors.toml", "colors.dark-theme = '~/themes/one'");
    desk.write("themes/one", "background #000001");
    let window = desk.open(&[], "cat");
    let expect_background = |color| eventually_eq(|| cell_color(&window.screenshot(), 5, 12), color);
    expect_background([0, 0, 1]);

    desk.write("themes/one", "[colors]\nbackground=000002");
    expect_background([0, 0, 2]);
    desk.write(".config/keycap/parts/two", "*.background: #000003");
    desk.write(".config/keycap/parts/colors.toml", "colors.dark-theme = 'two'");
    expect_background([0, 0, 3]);

    desk.write(".config/keycap/parts/two", "background = #16181d");
    expect_background([0x16, 0x18, 0x1d]);
    desk.write(".config/keycap/parts/two", "background = #16181");
    see(|| window.read_text(), "the last good config stays in force");
}

#[test]
fn session_outlives_a_deeply_nested_theme() {
    let desk = Desk::new();
    let mut aliases = "a0: &a0 x\n".to_owned();
    for link in 1..400 {
        aliases += &format!("a{link}: &a{link} {}*a{}{}\n", "[".repeat(14), link - 1, "]".repeat(14));
    }
    let dotted = format!("{{ {}a = ", "a.".repeat(77));
    let tables = format!("x = {}1{}", dotted.repeat(78), "}".repeat(78));
    desk.write("theme", "background #000001");
    let window = desk.open(&["--size", "120x10", "-o", "colors.dark-theme=./theme"], "cat");
    for (blue, text) in [(2, aliases), (3, tables)] {
        desk.write("theme", text);
        see(|| window.read_text(), "deeply nested");
        desk.write("theme", format!("background #00000{blue}"));
        eventually_eq(|| cell_color(&window.screenshot(), 5, 2), [0, 0, blue]);
    }
}

#[test]
fn client_follows_a_theme_that_its_own_override_names() {
    let desk = Desk::new();
    desk.start_session("work", &[], "cat");
    desk.write("here/theme.conf", "background #000001");
    let mut attach = desk.keycap(&["attach", "work", "-o", "colors.dark-theme=theme.conf"]);
    let window = desk.launch(attach.current_dir(desk.path("here")));
    eventually_eq(|| cell_color(&window.screenshot(), 5, 5), [0, 0, 1]);
    desk.write("here/theme.conf", "background #000002");
    eventually_eq(|| cell_color(&window.screenshot(), 5, 5), [0, 0, 2]);
}

#[test]
fn import_finds_the_usual_file_and_prints_a_config_that_works() {
    let sandbox = Sandbox::new();
    check_failure(&mut sandbox.keycap(&["import", "kitty"]), 1, ".config/kitty/kitty.conf");
    check_failure(&mut sandbox.keycap(&["import", "wezterm"]), 2, "none of alacritty, kitty");
    check_failure(&mut sandbox.keycap(&["import", "foot", "gone"]), 1, "gone: No such file");

    sandbox
        .write(".config/kitty/kitty.conf", "include ~/theme.conf\ntab_bar_edge top\nwindow_padding_width 3");
    sandbox.write("theme.conf", "background #010203\ncolor1 #040506");
    sandbox.write(".Xresources", "Xft.dpi: 96");
    let files = || run(sandbox.command("find").args([".", "-printf", "%p %T@\n"]));
    let before = files();
    let config = run(&mut sandbox.keycap(&["import"]));
    assert_eq!(files(), before);
    check_failure(
        &mut sandbox.keycap(&["import"]),
        0,
        "kitty.conf:2: `tab_bar_edge top`: Keycap has no such setting",
    );
    check_failure(&mut sandbox.keycap(&["import"]), 0, "run `keycap import xresources`");

    sandbox.write(".config/keycap/keycap.toml", config);
    run(&mut sandbox.keycap(&["check"]));
    let picture =
        sandbox.render(&["--size", "3x1", "-o", "font.family=DejaVu Sans Mono"], "\x1b[41m \x1b[m ");
    assert_eq!([0, 1].map(|col| cell_color(&picture, col, 0)), [[4, 5, 6], [1, 2, 3]]);
}

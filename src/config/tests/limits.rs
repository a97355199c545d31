//! Small files that would take much time, memory or stack.

use super::files::{Folder, THEMED};
use crate::config::foreign::format::Format;
use crate::config::foreign::load::load;
use crate::config::mistake::MAX_MISTAKES;
use crate::config::paths::MAX_FILES;

#[track_caller]
fn check_refused(theme: &str, message: &str) {
    let errors = Folder::with(&[THEMED, ("themes/mine", theme)]).errors();
    assert!(errors.len() == 1 && errors[0].ends_with(message), "{errors:?}");
}

#[test]
fn depth_counts_through_aliases_and_dotted_names() {
    let chain = |links: usize| {
        let mut text = "colors: { primary: { background: '#000000' } }\na0: &a0 x\n".to_owned();
        for link in 1..=links {
            text += &format!("a{link}: &a{link} [[[[[*a{}]]]]]\n", link - 1);
        }
        text
    };
    assert_eq!(Folder::with(&[THEMED, ("themes/mine", &chain(3))]).errors(), [""; 0]);
    check_refused(&chain(600), "themes/mine:6: the file is too large or too deeply nested");
    check_refused(&format!("{}b = 1", "a.".repeat(20)), "too deeply nested");
}

#[test]
fn long_name_is_refused_before_each_setting_gets_a_copy() {
    let long = "a".repeat(40_000);
    let keys: String = (0..1000).map(|number| format!("k{number}=1\n")).collect();
    let parts = vec!["a".repeat(50); 3].join(".");
    for text in [
        format!("[x.{long}]\n{keys}"),
        format!("[{long}]\n{keys}"),
        format!("[{parts}]\n{keys}"),
        format!("x:\n  ? {long}\n  : {{ k: 1 }}"),
    ] {
        check_refused(&text, "a name with its sections is longer than 128 bytes");
    }
}

#[test]
fn long_macro_is_not_copied_to_every_line() {
    let text = format!("#define A {}\n{}", "x".repeat(4000), "*font: A\n".repeat(2000));
    let settings = load(Format::Xresources, "x".as_ref(), &text, None).settings;
    assert!(settings.iter().map(|setting| setting.text().len()).sum::<usize>() < 2 << 20);
}

#[test]
fn includes_that_fail_count_towards_the_limits() {
    let names: Vec<String> = (0..500).map(|number| number.to_string()).collect();
    let folder = Folder::with(&[("keycap.toml", &format!("include = {names:?}"))]);
    assert_eq!(folder.errors().len(), MAX_MISTAKES);
    assert_eq!(folder.source(&[]).targets().files.len(), 1 + MAX_FILES + 1);

    let contents = load(Format::Kitty, &folder.path("k"), &"include gone\n".repeat(500), None);
    assert_eq!((contents.problems.len(), contents.includes.len()), (MAX_FILES + 1, MAX_FILES + 1));
    assert!(contents.problems[MAX_FILES].to_string().ends_with("more than 100 files are included"));
}

use super::modes::mode;
use super::*;
use crate::session::modes::Mode;

fn numbers(count: usize) -> String {
    (1..=count).map(|number| format!("{number}\r\n")).collect()
}

/// The mode line, once the search has nothing more to do.
fn settled(rig: &mut Rig) -> String {
    while rig.deadline().is_some_and(|deadline| deadline <= rig.now) {
        rig.frame();
    }
    rig.rows().pop().unwrap()
}

#[test]
fn escape_returns_to_the_mode_and_the_view_that_the_search_began_in() {
    let beginnings = ["a", "S-prior", "C-] C-j a", "C-] C-j M-v", "C-] [ M-v k v k", "C-] C-j S-prior"];
    for beginning in beginnings {
        let mut rig = Rig::running("cat >/dev/null", size(50, 5));
        rig.output(&numbers(99));
        rig.keys(beginning);
        let before = (mode(&mut rig), rig.frame());
        rig.keys("C-S-f 1 2");
        assert!(rig.rows().contains(&"12".into()));
        rig.keys("escape");
        assert!((mode(&mut rig), rig.frame()) == before, "{beginning}: {:?}", rig.rows());
    }
}

#[test]
fn escape_returns_to_the_pagers_page_even_after_return() {
    for (beginning, ending) in
        [("2 space", "escape"), ("3 space b", "escape"), ("3 space b", "return escape")]
    {
        let mut rig = Rig::configured(&["pager.enabled=true"], "stty sane; seq 99; cat", size(50, 5));
        rig.see("**MORE**");
        rig.keys(beginning);
        rig.see("9\n10\n11\n12\n **MORE**");
        let before = rig.rows();
        rig.keys(&format!("C-S-f ^ 2 {ending}"));
        assert_eq!(rig.rows(), before, "{beginning}");
    }
}

#[test]
fn escape_finds_its_place_after_a_resize_and_keeps_the_earlier_pattern() {
    let mut rig = Rig::running("cat >/dev/null", size(50, 5));
    rig.output(&numbers(99).replace('\r', &format!("{}\r", ".".repeat(30))));
    rig.keys("C-S-f 7 7 return q S-prior");
    let top = rig.rows()[0][..2].to_owned();
    rig.keys("C-S-f 1 2");
    rig.resize(size(25, 5));
    rig.keys("escape");
    assert_eq!((&rig.rows()[0][..2], mode(&mut rig)), (&*top, Mode::Char));
    rig.keys("C-] [ n y");
    assert_eq!(rig.copied().as_deref(), Some("77"));
}

#[test]
fn return_copies_only_a_selection() {
    for (keys, copied) in
        [("return", None), ("n return", None), ("v l return", Some("12")), ("y", Some("12"))]
    {
        let mut rig = Rig::running("cat >/dev/null", size(50, 5));
        rig.output(&numbers(99));
        rig.keys(&format!("C-S-f 1 2 return {keys}"));
        assert_eq!((rig.copied().as_deref(), mode(&mut rig)), (copied, Mode::Char), "{keys}");
    }
}

#[test]
fn count_agrees_with_the_text_across_pages_and_endless_lines() {
    let text = format!("{}{}\r\n{}", numbers(30_000), "77 ".repeat(4000), numbers(20_000));
    let mut rig = Rig::configured(&["scrollback.lines=100000"], "cat >/dev/null", size(60, 5));
    rig.output(&text);
    for (query, needle) in [("77", "77"), (r"7\s", "7 ")] {
        let total = text.matches(needle).count();
        rig.keys("C-S-f");
        rig.text(query);
        for (keys, place) in [("return", total), ("n", total - 1), ("g N", 1), ("N", 2)] {
            settled(&mut rig);
            rig.keys(keys);
            assert_eq!(settled(&mut rig), format!(" copy  search up: {query}  {place} of {total}"), "{keys}");
        }
        rig.keys("q");
    }
}

#[test]
fn count_goes_on_in_slices_and_ends_in_a_flood() {
    let mut rig = Rig::running("cat >/dev/null", size(4096, 2));
    rig.output(&("a\r\n".repeat(1000) + "\r\n"));
    rig.keys("C-S-f a");
    assert_eq!(rig.rows()[1], " copy  search up: a  counting");
    for _ in 0..1000 {
        if rig.deadline().is_none() {
            break;
        }
        rig.output(&"a\r\n".repeat(100));
        rig.frame();
    }
    assert_eq!(rig.rows()[1], " copy  search up: a  1000 of 1000");
}

#[test]
fn count_outlasts_a_resize() {
    let mut rig = Rig::running("cat >/dev/null", size(60, 5));
    rig.output("one\r\ntwo\r\none\r\n");
    rig.keys("C-S-f o n e");
    settled(&mut rig);
    rig.resize(size(50, 5));
    assert_eq!(settled(&mut rig), " copy  search up: one  2 of 2");
}

use super::*;

fn shown(rig: &mut Rig) -> Vec<String> {
    let spell = |request| match request {
        Request::Notify(notification) => Some(format!("{}|{}", notification.title, notification.body)),
        _ => None,
    };
    rig.requests().into_iter().filter_map(spell).collect()
}

/// The child is `cat` by the time this returns.
fn running_cat(settings: &[&str]) -> Rig {
    let mut rig = Rig::configured(settings, "exec cat", size(60, 5));
    rig.keys("x");
    rig.see("x");
    rig
}

#[test]
fn notifications_come_at_a_limited_rate() {
    let mut rig = running_cat(&[]);
    rig.output("\x1b]9;one\x07\x1b]777;notify;t;two\x07\x1b]99;o=unfocused;needless\x07");
    assert_eq!(shown(&mut rig), ["cat|one", "t|two"]);
    rig.output("\x1b]9;3\x07\x1b]9;a\x07\x1b]9;b\x07\x1b]9;c\x07");
    assert_eq!(shown(&mut rig), ["cat|a", "cat|b"]);
    rig.now += 5 * SECOND;
    rig.output("\x1b]9;d\x07\x1b]9;e\x07");
    assert_eq!(shown(&mut rig), ["cat|d"]);

    let mut rig = running_cat(&["notifications.programs=false"]);
    rig.output("\x1b]9;one\x07");
    assert_eq!(shown(&mut rig), [""; 0]);
}

fn run_command(rig: &mut Rig, seconds: u32, status: u8) -> Vec<String> {
    rig.output("\x1b]133;C\x07");
    rig.tick();
    rig.now += seconds * SECOND;
    rig.tick();
    rig.output(&format!("\x1b]133;D;{status}\x07\x1b]133;A\x07"));
    shown(rig)
}

#[test]
fn long_command_is_announced_only_if_it_ends_out_of_sight() {
    let mut rig = running_cat(&[]);
    assert_eq!(run_command(&mut rig, 20, 0), [""; 0]);
    rig.input(Input::Focus(false));
    assert_eq!(run_command(&mut rig, 9, 0), [""; 0]);
    assert_eq!(run_command(&mut rig, 125, 2), ["cat has failed with status 2|It ran for 2 min 5 s."]);

    rig.input(Input::Focus(true));
    rig.output("\x1b]133;C\x07");
    rig.open(NEW_TAB, "cat");
    rig.now += 10 * SECOND;
    rig.tick();
    rig.numbered(0).terminal().feed(b"\x1b]133;D;0\x07");
    assert_eq!(shown(&mut rig), ["cat has finished|It ran for 10 s."]);

    let mut rig = running_cat(&["notifications.long-command=0"]);
    rig.input(Input::Focus(false));
    assert_eq!((run_command(&mut rig, 20, 0), rig.deadline()), (vec![], None));
}

#[test]
fn progress_shows_in_the_title_and_the_tab() {
    let mut rig = running_cat(&[]);
    rig.output("\x1b]9;4;1;50\x07");
    assert_eq!(rig.requests(), [Request::Title("[50%] ready".into())]);
    rig.open(NEW_TAB, "cat");
    let bar = rig.frame().lines.remove(0);
    assert!(bar.text().starts_with(" 1 50% ready "), "{}", bar.text());
    assert_eq!(bar.cells.iter().filter(|cell| cell.style.attrs.contains(Attrs::UNDERLINE)).count(), 13);
}

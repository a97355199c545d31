use super::*;

#[test]
fn indicator_shows_where_the_view_is_and_hides_no_text() {
    let mut rig = Rig::new(size(2, 4), &["ab"; 8].join("\r\n"));
    let bar = |rig: &mut Rig| {
        let is_marked =
            |line: &Line| if line.cells[1].style.attrs.contains(Attrs::REVERSE) { '#' } else { '.' };
        rig.frame().lines.iter().map(is_marked).collect::<String>()
    };
    assert_eq!(bar(&mut rig), "....");
    rig.keys("C-S-home");
    assert_eq!((bar(&mut rig), rig.rows()), ("##..".into(), vec!["ab".into(); 4]));
    rig.keys("S-next");
    assert_eq!(bar(&mut rig), "..##");
    rig.reconfigure(|config| config.scrollback.indicator = false);
    assert_eq!(bar(&mut rig), "....");
}

#[test]
fn visual_bell_flashes_once_and_leaves_no_timer() {
    let mut rig = Rig::configured(&["bell.visual=true"], "cat", size(2, 2));
    let usual = rig.frame().palette;
    rig.output("\x07");
    assert_ne!(rig.frame().palette.background, usual.background);
    rig.now = rig.deadline().unwrap();
    rig.output("\x07");
    assert_eq!((rig.frame().palette, rig.deadline()), (usual, None));
}

#[test]
fn theme_follows_a_hosts_background() {
    let mut rig = Rig::new(size(2, 2), "");
    rig.input(Input::Background([255, 255, 240]));
    let light = rig.session.config.theme(Scheme::Light);
    assert_eq!(rig.frame().palette.indexed[..16], light.palette);
}

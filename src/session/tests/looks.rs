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

/// The contrast of the text in each of the first cells.
fn contrasts(rig: &mut Rig, count: usize) -> Vec<f32> {
    let frame = rig.frame();
    let colors = frame.lines[0].cells[..count].iter().map(|cell| frame.palette.shown_colors(cell.style));
    colors.map(|(text, background)| crate::session::draw::contrast::contrast(text, background)).collect()
}

#[test]
fn selected_text_is_readable_whatever_a_program_sets() {
    for colors in
        ["", "\x1b]10;black\x07\x1b]11;white\x07", "\x1b]17;white\x07", "\x1b]17;red\x07\x1b]19;red\x07"]
    {
        let mut rig = Rig::new(size(9, 2), &format!("{colors}a\x1b[34mb\x1b[2;30mc\x1b[0;7md"));
        rig.select(3, (0, 0), (0, 0), NONE);
        assert!(contrasts(&mut rig, 4).iter().all(|&contrast| contrast >= 3.0), "{colors:?}");
    }
    let settings =
        ["colors.selection='#ffffff'", "colors.selection-text='#102030'", "colors.cursor-text='#010203'"];
    let mut rig = Rig::configured(&settings, "cat", size(9, 2));
    rig.output("\x1b[31ma");
    rig.select(3, (0, 0), (0, 0), NONE);
    let frame = rig.frame();
    assert_eq!(frame.palette.shown_colors(frame.lines[0].cells[0].style), ([16, 32, 48], [255; 3]));
    assert_eq!(frame.palette.cursor_text, Some([1, 2, 3]));
}

#[test]
fn minimum_contrast_raises_text_and_leaves_pictures_and_a_hosts_colours() {
    let mut rig = Rig::configured(&["colors.minimum-contrast=4.5"], "cat", size(9, 2));
    rig.output("\x1b[34;44ma\x1b[7mb\x1b[0;38;5;17;48;5;18mc█");
    let raised =
        |rig: &mut Rig| contrasts(rig, 4).iter().map(|&contrast| contrast >= 4.5).collect::<Vec<_>>();
    assert_eq!(raised(&mut rig), [true, true, true, false]);
    rig.attach(Some("xterm"));
    assert_eq!(raised(&mut rig), [false, false, true, false]);
}

use super::*;

/// A red frame and a blue one, of a second each.
const ANIMATION: &str = "\x1b_Ga=T,i=1,q=2,f=24,s=1,v=1,c=1,r=1;/wAA\x1b\\\x1b_Ga=f,i=1,q=2,f=24,s=1,v=1,z=1000;AAD/\x1b\\\
    \x1b_Ga=a,i=1,r=1,z=1000,s=3\x1b\\";

fn pixel(rig: &mut Rig) -> [u8; 4] {
    rig.frame().lines[0].tiles[0].1.pixels(1, 1)[0]
}

#[test]
fn animation_has_a_timer_only_while_a_client_draws_it() {
    let mut rig = Rig::new(size(9, 3), ANIMATION);
    rig.frame();
    assert_eq!((pixel(&mut rig), rig.deadline()), ([255, 0, 0, 255], Some(rig.now + SECOND)));
    rig.now += SECOND;
    assert_eq!(pixel(&mut rig), [0, 0, 255, 255]);

    // A hidden window asks for no frame.
    rig.now += SECOND;
    rig.tick();
    assert_eq!(rig.deadline(), None);

    for (hide, show) in [("\x1b[?1049h", "\x1b[?1049l"), ("\n\n\n", "")] {
        rig.frame();
        assert!(rig.deadline().is_some());
        rig.output(hide);
        rig.frame();
        assert_eq!(rig.deadline(), None);
        rig.output(show);
    }
    rig.keys("S-prior");
    rig.frame();
    assert!(rig.deadline().is_some());
    rig.open(NEW_TAB, "cat");
    rig.frame();
    rig.now += 9 * SECOND;
    rig.frame();
    rig.now += SECOND;
    rig.frame();
    assert_eq!(rig.deadline(), None);
}

use fastrand::Rng;

use super::*;
use crate::emulator::tests::random;

fn random_step(rig: &mut Rig, rng: &mut Rng) {
    let buttons = [Button::Left, Button::Left, Button::Right, Button::WheelUp, Button::WheelDown];
    let (button, at) = (rng.choice(buttons).unwrap(), (rng.i32(-2..26), rng.i32(-2..11)));
    let mods = Mods::from_bits_truncate(rng.u8(..) & rng.u8(..));
    match rng.u8(..12) {
        0..=2 => rig.output(&random::output(rng, 12)),
        3 => rig.app.resize(random::size(rng), (9, 18)),
        4 | 5 => (0..rng.u8(1..4)).for_each(|_| rig.mouse(MouseAction::Press(button), at, mods)),
        6 => rig.mouse(MouseAction::Release(button), at, mods),
        7 => rig.mouse(MouseAction::Move, at, mods),
        8 => rig.key(rng.choice([Keysym::Home, Keysym::End]).unwrap(), Mods::CTRL | Mods::SHIFT),
        9 => rig.keys(rng.choice(["C-S-c", "C-]", "?", "k", "l", "space", "q"]).unwrap()),
        10 => rig.input(Input::Preedit(random::output(rng, 1))),
        _ if rng.bool() => rig.app.notify(&random::output(rng, 3)),
        _ => rig.now += SECOND,
    }
}

#[test]
fn any_mix_of_output_input_and_resizing_gives_a_whole_frame() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        // This child echoes nothing, so the seed decides everything.
        let mut rig = Rig::running("cat >/dev/null", random::size(&mut rng));
        let mut shown = Frame::default();
        for step in 0..200 {
            random_step(&mut rig, &mut rng);
            let frame = rig.frame();
            let Size { cols, rows } = frame.size;
            let inside = |row: usize, span: &std::ops::Range<usize>| {
                row < rows && !span.is_empty() && span.end <= cols
            };
            let whole = frame.lines.len() == rows && frame.lines.iter().all(|line| line.cells.len() == cols);
            assert!(
                whole && frame.cursor.iter().all(|cursor| inside(cursor.row, &cursor.cols)),
                "seed {seed}, step {step}"
            );
            if let Damage::Partial { spans, .. } = Damage::between(&shown, &frame) {
                assert!(spans.iter().all(|span| inside(span.row, &span.cols)), "seed {seed}, step {step}");
            }
            shown = frame;
        }
    }
}

use fastrand::Rng;

use super::*;
use crate::emulator::tests::random;

const KEYS: &str = "C-S-c, C-] ?, C-] k, C-] l, C-], space, q, C-] C-j, C-] C-k, C-] [, C-] /, C-] f, C-] u, C-] 1, C-] o, \
    C-] C-p, C-] down, a, é, 中, א, (, \u{301}, tab, 3, w, b, e, h, j, k, l, v, V, r, y, n, g, G, $, [, O, C-a, C-k, C-y, M-y, \
    C-t, C-_, M-p, M-r, C-w, M-b, C-space, backspace, return, escape, M-v, M-up, C-v, M-<, C-M-r, C-c return";

/// These settings keep [`random_step`] from opening or closing a pane.
pub const ONE_PANE: [&str; 6] = [
    "bind.global.C-mouse-3=ignore",
    "bind.global.'prefix e'=unbind",
    "bind.global.'prefix h'=unbind",
    "bind.global.'prefix m'=unbind",
    "bind.global.'prefix 3'=unbind",
    "bind.global.'prefix w'=unbind",
];

pub fn random_step(rig: &mut Rig, rng: &mut Rng) {
    let buttons = [Button::Left, Button::Left, Button::Right, Button::WheelUp, Button::WheelDown];
    let (button, at) = (rng.choice(buttons).unwrap(), (rng.i32(-2..26), rng.i32(-2..11)));
    let mods = Mods::from_bits_truncate(rng.u8(..) & rng.u8(..));
    match rng.u8(..20) {
        0..=2 => rig.output(
            &(random::rich_output(rng, 12) + rng.choice(["", " a.c:1 ", "\x1a\x1aCargo.toml:9:\n"]).unwrap()),
        ),
        3 => rig.resize(random::size(rng)),
        4 | 5 => {
            for _ in 0..rng.u8(1..4) {
                rig.mouse(MouseAction::Press(button), at, mods);
            }
        }
        6 => rig.mouse(MouseAction::Release(button), at, mods),
        7 => rig.mouse(MouseAction::Move, at, mods),
        8 => rig.key(rng.choice([Keysym::Home, Keysym::End]).unwrap(), Mods::CTRL | Mods::SHIFT),
        9 | 12.. => rig.keys(rng.choice(KEYS.split(", ").collect::<Vec<_>>()).unwrap()),
        10 => rig.input(Input::Preedit(random::output(rng, 1))),
        _ if rng.bool() => rig.session.notify(&random::output(rng, 3)),
        _ => rig.now += SECOND,
    }
}

fn is_inside(frame: &Frame, row: usize, cols: &std::ops::Range<usize>) -> bool {
    row < frame.size.rows && !cols.is_empty() && cols.end <= frame.size.cols
}

/// Whether the frame has all of its cells, and its cursor among them.
pub fn is_whole(frame: &Frame) -> bool {
    frame.lines.len() == frame.size.rows
        && frame.lines.iter().all(|line| line.cells.len() == frame.size.cols)
        && frame.cursor.iter().all(|cursor| is_inside(frame, cursor.row, &cursor.cols))
}

#[test]
fn any_mix_of_output_input_and_resizing_gives_a_whole_frame() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        // This child echoes nothing, so the seed decides everything.
        let mut rig = Rig::configured(
            &[&ONE_PANE[..], &["links.opener=true", &format!("mode-line.always={}", seed % 4 == 0)]].concat(),
            "cat >/dev/null",
            random::size(&mut rng),
        );
        let mut shown = Frame::default();
        for step in 0..300 {
            random_step(&mut rig, &mut rng);
            let frame = rig.frame();
            assert!(frame.size == rig.session.tabs[0].size() && is_whole(&frame), "seed {seed}, step {step}");
            if let Damage::Partial { spans, .. } = Damage::between(&shown, &frame) {
                assert!(
                    spans.iter().all(|span| is_inside(&frame, span.row, &span.cols)),
                    "seed {seed}, step {step}"
                );
            }
            shown = frame;
        }
    }
}

//! Random splits, closes, zooms, resizes and attaches.

use fastrand::Rng;

use super::*;
use crate::emulator::Pixels;
use crate::emulator::tests::random;
use crate::frame::Composite;

const KEYS: &str = "C-S-left, C-S-right, C-S-up, C-S-down, M-S-left, M-S-right, M-S-up, M-S-down, C-S-z, C-] =, \
    C-] tab, C-tab, C-prior, C-S-next, M-2, C-] ?, C-] x, C-] [, C-] C-j, escape, q, a";
/// This child prints nothing more, so the seed decides everything.
const SILENT: [&str; 3] = ["sh", "-c", "stty raw -echo; printf '\\033]2;ready\\007'; exec sleep 999"];

/// A session that takes random steps, each from any of its seats.
struct Walk {
    rig: Rig,
    rng: Rng,
    seats: Vec<SeatId>,
}

impl Walk {
    fn new(seed: u64) -> Self {
        let always = format!("mode-line.always={}", seed.is_multiple_of(5));
        let rig = Rig::configured(&[&always, "source.enabled=false"], "exec sleep 999", size(40, 14));
        let seats = Vec::from_iter(rig.session.leader());
        let mut walk = Self { rig, rng: Rng::with_seed(seed), seats };
        walk.rig.resize(size(40, 14));
        walk
    }

    fn random_size(&mut self) -> Size {
        if self.rng.u8(..4) == 0 {
            size(self.rng.usize(1..8), self.rng.usize(1..5))
        } else {
            size(self.rng.usize(20..50), self.rng.usize(8..18))
        }
    }

    fn open(&mut self) {
        let split = self.rng.choice([RIGHT, RIGHT, DOWN, DOWN, NEW_TAB]).unwrap();
        match self.rig.try_open(split, &SILENT) {
            Ok(id) => self.rig.wait_until(|rig| {
                rig.tick();
                rig.session.panes[&id].title() == "ready"
            }),
            Err(error) => assert!(matches!(error, OpenError::NoRoom), "{error}"),
        }
    }

    fn attach_or_detach(&mut self) {
        if self.seats.len() > 1 || self.rng.bool() {
            let seat = self.seats.remove(self.rng.usize(..self.seats.len()));
            self.rig.session.detach(seat);
        }
        if self.seats.is_empty() || self.rng.bool() {
            self.seats.push(self.rig.attach(self.rng.bool().then_some("vt100")));
            let size = self.random_size();
            self.rig.resize(size);
        }
    }

    fn step(&mut self) {
        let at = (self.rng.i32(-2..52), self.rng.i32(-2..20));
        let button = self.rng.choice([Button::Left, Button::Left, Button::Right, Button::WheelUp]).unwrap();
        match self.rng.u8(..32) {
            0..=2 => self.open(),
            3 if self.rig.session.pane_count() > 1 => self.rig.command("close-pane").unwrap(),
            4 => {
                let size = self.random_size();
                self.rig.resize(size);
            }
            5 => self.attach_or_detach(),
            6..=7 => self.rig.mouse(MouseAction::Press(button), at, NONE),
            8..=9 => self.rig.mouse(MouseAction::Move, at, NONE),
            10 => self.rig.mouse(MouseAction::Release(button), at, NONE),
            11..=16 => self.rig.keys(self.rng.choice(KEYS.split(", ").collect::<Vec<_>>()).unwrap()),
            _ => self.output(),
        }
        let seat = self.seats[self.rng.usize(..self.seats.len())];
        self.rig.on(seat).tick();
        // The output may have marked a prompt, and then the pty gets its size a moment later.
        self.rig.now += SECOND / 10;
        self.rig.tick();
    }

    fn output(&mut self) {
        let output = match self.rng.u8(..3) {
            0 => random::rich_output(&mut self.rng, 4),
            _ => format!("\x1b[99H\n{}", random::text(&mut self.rng)),
        };
        let shown: Vec<_> = self.rig.session.tabs.of(self.rig.pane().id()).shown_panes().collect();
        let (id, _) = shown[self.rng.usize(..shown.len())];
        let mut terminal = self.rig.session.panes[&id].terminal();
        terminal.feed(output.as_bytes());
        terminal.end_update();
    }
}

/// What a seat shows after each step of a walk, for the tests of the renderer.
#[cfg(feature = "window")]
pub fn random_composites(seed: u64) -> impl Iterator<Item = Composite> {
    let mut walk = Walk::new(seed);
    std::iter::repeat_with(move || {
        walk.step();
        walk.rig.regions().composite
    })
}

fn tiles(size: Size, areas: impl Iterator<Item = crate::frame::Area>) -> bool {
    let mut covers = vec![vec![0; size.cols]; size.rows];
    for area in areas {
        for row in &mut covers[area.rows()] {
            for count in &mut row[area.cols()] {
                *count += 1;
            }
        }
    }
    covers.iter().flatten().all(|&count| count == 1)
}

/// The columns, rows, width and height that the kernel tells the child.
pub fn pty_size(pane: &Pane) -> [usize; 4] {
    let flags = rustix::fs::OFlags::RDONLY | rustix::fs::OFlags::NOCTTY;
    let path = format!("/proc/{}/fd/0", pane.jobs().child);
    let tty = rustix::fs::open(path, flags, rustix::fs::Mode::empty()).unwrap();
    let size = rustix::termios::tcgetwinsize(tty).unwrap();
    [size.ws_col, size.ws_row, size.ws_xpixel, size.ws_ypixel].map(usize::from)
}

/// The rig also sends each screen through the protocol as a difference, which has to give the whole.
#[test]
fn rectangles_tile_each_tab_and_every_pty_matches_its_own() {
    let mut most_panes = 0;
    for seed in 0..16 {
        let mut walk = Walk::new(seed);
        for step in 0..300 {
            walk.step();
            let session = &walk.rig.session;
            for tab in session.tabs.iter() {
                let dividers = tab.shown_dividers().iter().map(|divider| divider.area);
                let panes = tab.shown_panes().map(|(_, area)| area);
                assert!(tiles(tab.size(), panes.chain(dividers)), "seed {seed}, step {step}");
                for (id, area) in tab.panes() {
                    let Size { cols, rows } = area.size;
                    let rows = rows - usize::from(session.config.mode_line.always && rows > 1);
                    let (width, height) = Pixels::default().cell;
                    let expected = [cols, rows, cols * width, rows * height];
                    assert_eq!(pty_size(&session.panes[&id]), expected, "seed {seed}, step {step}");
                }
                most_panes = most_panes.max(tab.pane_count());
            }
            let placed: usize = session.tabs.iter().map(|tab| tab.pane_count()).sum();
            assert_eq!(placed, session.pane_count(), "seed {seed}, step {step}");

            let composite: Composite = walk.rig.regions().composite;
            assert!(tiles(composite.size, composite.areas()), "seed {seed}, step {step}");
            assert!(composite.regions.iter().all(|region| super::properties::is_whole(&region.frame)));
        }
    }
    assert!(most_panes >= 8, "no tab had more than {most_panes} panes");
}

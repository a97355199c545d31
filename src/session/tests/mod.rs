mod copy;
mod damage;
mod hook;
mod keys;
mod line;
mod looks;
mod menu;
mod opening;
mod pager;
mod pointer;
mod properties;
mod source;
mod typing;

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use super::*;
use crate::emulator::tests::{fed, size};
use crate::emulator::{Attrs, Color, Line};
use crate::frame::{Damage, Frame, Scroll, Span};
use crate::keys::{Button, Key, Keysym, Mods, Symbol};
use crate::protocol::{Input, Mouse, MouseAction, Position, Stroke};

const NONE: Mods = Mods::empty();
const SECOND: Duration = Duration::from_secs(1);

/// An app on a clock of its own, whose child shows on the screen what it is sent.
struct Rig {
    app: App,
    seat: Seat,
    now: Instant,
    wakes: Receiver<()>,
}

impl Rig {
    fn new(size: Size, output: &str) -> Self {
        let mut rig = Self::running("cat -v", size);
        rig.output(output);
        rig
    }

    fn running(child: &str, size: Size) -> Self {
        Self::configured(&[], child, size)
    }

    /// The settings are as after `-o`.
    fn configured(settings: &[&str], child: &str, size: Size) -> Self {
        let script = format!("stty raw -echo; printf '\\033]2;ready\\007'; {child}");
        let program = Program { name: "sh".into(), args: vec!["-c".into(), script.into()], directory: None };
        let (sender, wakes) = mpsc::channel();
        let waker = Arc::new(move || sender.send(()).unwrap_or(()));
        let overrides = settings.iter().map(|setting| setting.parse().unwrap()).collect();
        let loaded =
            crate::config::ConfigSource { path: Some("/dev/null".into()), overrides, term: None }.load();
        assert_eq!(loaded.errors(), [""; 0]);
        let (config, now) = (loaded.config, Instant::now());
        let seat = Seat::new(Surface::Window, &config, Recorder::default(), now);
        let app = App::start(
            config,
            &Launch { program, size, hold: false, awaits_window: false, time: Instant::now() },
            waker,
        )
        .unwrap();
        let mut rig = Self { app, seat, now, wakes };
        while !rig.requests().contains(&Request::Title("ready".into())) {
            rig.wakes.recv_timeout(30 * SECOND).unwrap();
        }
        rig.input(Input::Focus(true));
        rig
    }

    fn output(&mut self, output: &str) {
        self.app.pane.lock().0.feed(output.as_bytes());
    }

    fn text(&mut self, text: &str) {
        self.input(Input::Text(text.into()));
    }

    fn input(&mut self, input: Input) {
        self.app.input(&mut self.seat, input, self.now);
    }

    fn key(&mut self, symbol: impl Into<Symbol>, mods: Mods) {
        self.input(Input::Key(Key::new(symbol, mods).into()));
    }

    fn keys(&mut self, names: &str) {
        crate::keys::parse_keys(names)
            .unwrap()
            .into_iter()
            .for_each(|key| self.input(Input::Key(key.into())));
    }

    fn mouse(&mut self, action: MouseAction, (col, row): (i32, i32), mods: Mods) {
        self.input(Input::Mouse(Mouse { action, at: Position { col, row, ..Position::default() }, mods }));
    }

    /// Clicks `clicks` times, holding the last while it moves. Returns what became the selection.
    fn select(&mut self, clicks: usize, from: (i32, i32), to: (i32, i32), mods: Mods) -> Option<String> {
        self.now += SECOND;
        for _ in 1..clicks {
            self.mouse(MouseAction::Press(Button::Left), from, mods);
            self.mouse(MouseAction::Release(Button::Left), from, mods);
        }
        self.mouse(MouseAction::Press(Button::Left), from, mods);
        self.mouse(MouseAction::Move, to, mods);
        self.mouse(MouseAction::Release(Button::Left), to, mods);
        self.copied()
    }

    fn copied(&mut self) -> Option<String> {
        self.requests().into_iter().rev().find_map(|request| match request {
            Request::Copy(_, text) => Some(text),
            _ => None,
        })
    }

    fn requests(&mut self) -> Vec<Request> {
        self.app.poll(&mut self.seat, self.now);
        self.seat.take_requests()
    }

    fn frame(&mut self) -> Frame {
        let mut frame = Frame::default();
        self.app.poll(&mut self.seat, self.now);
        self.app.compose(&mut self.seat, &mut frame, self.now);
        frame
    }

    fn rows(&mut self) -> Vec<String> {
        self.frame().lines.iter().map(Line::text).collect()
    }

    #[track_caller]
    fn wait_until(&mut self, is_done: impl Fn(&mut Self) -> bool) {
        while !is_done(self) {
            assert!(self.wakes.recv_timeout(30 * SECOND).is_ok(), "the screen is {:#?}", self.rows());
        }
    }

    #[track_caller]
    fn wait_for_top_row(&mut self, expected: &str) {
        self.wait_until(|rig| rig.rows()[0] == expected);
    }

    #[track_caller]
    fn see(&mut self, text: &str) {
        self.wait_until(|rig| rig.rows().join("\n").contains(text));
    }

    fn cursor(&mut self) -> (usize, usize) {
        self.frame().cursor.map(|cursor| (cursor.cols.start, cursor.row)).unwrap()
    }
}

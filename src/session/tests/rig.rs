//! A session to test, with a real child and a clock of its own.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};

use super::*;
use crate::emulator::Pixels;
use crate::keys::Symbol;
use crate::protocol::samples::{self, FramePipe};
use crate::protocol::{Attach, Mouse, NewPane, Position};
use crate::pty::Program;

const TIMEOUT: Duration = Duration::from_secs(30);

/// A session on a clock of its own. Input goes to the current seat, and frames and requests come from it.
pub struct Rig {
    pub session: Session,
    pub now: Instant,
    seat: Option<SeatId>,
    ttys: Vec<SeatId>,
    wakes: Receiver<()>,
    /// Each seat's frames go through the protocol, so that every test of the session tests that too.
    pipes: BTreeMap<SeatId, FramePipe>,
    /// The session survives a panic, and a test must not, unless it sets this.
    pub expects_panic: bool,
}

impl Rig {
    /// The child shows on the screen what it is sent.
    pub fn new(size: Size, output: &str) -> Self {
        let mut rig = Self::running("cat -v", size);
        rig.output(output);
        rig
    }

    pub fn running(child: &str, size: Size) -> Self {
        Self::configured(&[], child, size)
    }

    /// The settings are as after `-o`. The session has one seat, which is a window with the focus.
    pub fn configured(settings: &[&str], child: &str, size: Size) -> Self {
        let mut rig = Self::unattended(overriding(settings), child, size);
        rig.attach(None);
        rig.wait_until(|rig| rig.requests().contains(&Request::Title("ready".into())));
        rig.input(Input::Focus(true));
        rig
    }

    /// A session that has no seat.
    pub fn unattended(source: ConfigSource, child: &str, size: Size) -> Self {
        let program = Program::from_words(&["sh", "-c", &raw_script(child)], None);
        let launch = Launch { program, is_users_shell: false, hold: false, awaits_window: false };
        let (sender, wakes) = mpsc::channel();
        let waker = Arc::new(move || sender.send(()).unwrap_or(()));
        let folder = tempfile::tempdir().unwrap();
        let files = Files::new(move || Ok(folder.path().into()));
        let session =
            Session::start("test".parse().unwrap(), load(&source), source, launch, size, files, waker)
                .unwrap();
        Self {
            session,
            now: Instant::now(),
            seat: None,
            ttys: Vec::new(),
            wakes,
            pipes: BTreeMap::new(),
            expects_panic: false,
        }
    }

    /// Attaches a window, or with a terminal's name a tty. It becomes the current seat.
    pub fn attach(&mut self, term: Option<&str>) -> SeatId {
        let kind = if term.is_some() { ClientKind::Tty } else { ClientKind::Window };
        let source = ConfigSource { term: term.map(String::from), ..self.session.config_source.clone() };
        load(&source);
        self.attach_as(Attach { kind, source, ..samples::plain_attach() })
    }

    pub fn attach_as(&mut self, attach: Attach) -> SeatId {
        let kind = attach.kind;
        let id = self.session.attach(attach, self.now);
        if kind == ClientKind::Tty {
            self.ttys.push(id);
        }
        self.seat = Some(id);
        id
    }

    /// Makes another seat the current one.
    pub fn on(&mut self, seat: SeatId) -> &mut Self {
        self.seat = Some(seat);
        self
    }

    pub fn seat(&self) -> SeatId {
        self.seat.expect("no seat is attached")
    }

    /// The current seat's pane, or with no seat the focused one.
    pub fn pane(&self) -> &Pane {
        match self.attached_seat() {
            Some(seat) => &self.session.panes[&self.session.seat(seat).pane()],
            None => self.session.focused_pane(),
        }
    }

    fn attached_seat(&self) -> Option<SeatId> {
        self.seat.filter(|&seat| self.session.has_seat(seat))
    }

    pub fn focused(&self) -> u64 {
        self.pane().id().number()
    }

    pub fn numbered(&self, number: u64) -> &Pane {
        &self.session.panes[&self.session.find_pane(Some(number)).unwrap()]
    }

    /// Opens a pane from the focused one, without waiting for its child.
    pub fn try_open(&mut self, split: Option<Direction>, words: &[&str]) -> Result<PaneId, OpenError> {
        let new = NewPane { split, words: words.iter().map(Into::into).collect(), ..NewPane::default() };
        self.session.open_pane(self.pane().id(), new, self.attached_seat())
    }

    /// Opens a pane whose tty is raw by the time this returns, and whose title is "ready".
    pub fn open(&mut self, split: Option<Direction>, child: &str) {
        let id = self.try_open(split, &["sh", "-c", &raw_script(child)]).unwrap();
        self.wait_until(|rig| {
            rig.tick();
            rig.session.panes[&id].title() == "ready"
        });
    }

    /// Runs an action as a script does.
    pub fn command(&mut self, text: &str) -> Result<(), ControlError> {
        self.session.run_command(self.pane().id(), &crate::keys::Command::parse(text).unwrap(), self.now)
    }

    /// The column, row, width and height of each pane of the focused tab.
    pub fn areas(&self) -> Vec<[usize; 4]> {
        let areas = self.session.tabs.of(self.pane().id()).shown_panes();
        areas.map(|(_, area)| [area.col, area.row, area.size.cols, area.size.rows]).collect()
    }

    pub fn click(&mut self, button: Button, at: (i32, i32)) {
        self.now += SECOND;
        self.mouse(MouseAction::Press(button), at, NONE);
        if !button.is_wheel() {
            self.mouse(MouseAction::Release(button), at, NONE);
        }
    }

    /// Waits until the first row of a pane, shown or not, is `expected`.
    #[track_caller]
    pub fn wait_for_pane(&mut self, number: u64, expected: &str) {
        self.wait_until(|rig| {
            rig.tick();
            Frame::of_screen(&mut rig.numbered(number).terminal()).lines[0].text() == expected
        });
    }

    pub fn is_copying(&mut self) -> bool {
        self.session.with_seat(self.seat(), self.now, |seat, context| seat.view(context.pane).is_copying())
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.session.deadline(self.now)
    }

    /// Changes the config of the session and of the current seat, as a reload does.
    pub fn reconfigure(&mut self, change: impl FnOnce(&mut Config)) {
        let mut config = Config::clone(&self.session.config);
        change(&mut config);
        self.session.seat_mut(self.seat()).set_config(config.clone());
        self.session.set_config(config);
    }

    /// As a real one does, a tty takes no frame that is larger than itself.
    pub fn resize(&mut self, size: Size) {
        let is_tty = self.ttys.contains(&self.seat());
        let geometry = Geometry { size, pixels: Pixels::default(), limit: is_tty.then_some(size) };
        self.session.resize(self.seat(), geometry);
    }

    pub fn output(&mut self, output: &str) {
        self.pane().terminal().feed(output.as_bytes());
    }

    pub fn text(&mut self, text: &str) {
        self.input(Input::Text(text.into()));
    }

    pub fn input(&mut self, input: Input) {
        self.session.input(self.seat(), input, self.now);
    }

    pub fn key(&mut self, symbol: impl Into<Symbol>, mods: Mods) {
        self.input(Input::Key(Key::new(symbol, mods).into()));
    }

    pub fn keys(&mut self, names: &str) {
        for key in crate::keys::parse_keys(names).unwrap() {
            self.input(Input::Key(key.into()));
        }
    }

    pub fn mouse(&mut self, action: MouseAction, (col, row): (i32, i32), mods: Mods) {
        self.input(Input::Mouse(Mouse { action, at: Position { col, row, ..Position::default() }, mods }));
    }

    /// Clicks `clicks` times, holding the last while it moves. Returns what became the selection.
    pub fn select(&mut self, clicks: usize, from: (i32, i32), to: (i32, i32), mods: Mods) -> Option<String> {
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

    pub fn copied(&mut self) -> Option<String> {
        self.requests().into_iter().rev().find_map(|request| match request {
            Request::Copy(_, text) => Some(text),
            _ => None,
        })
    }

    pub fn tick(&mut self) {
        let seats = self.session.seat_count();
        self.session.tick(self.now);
        self.session.hang_up_closed_panes();
        let has_panicked =
            self.session.seat_count() < seats || self.session.panes.values().any(Pane::has_recovered);
        assert!(self.expects_panic || !has_panicked, "a pane or a seat has panicked");
    }

    pub fn is_over(&mut self) -> bool {
        self.tick();
        self.session.is_over()
    }

    pub fn requests(&mut self) -> Vec<Request> {
        self.tick();
        self.session.seat_mut(self.seat()).take_requests()
    }

    pub fn frame(&mut self) -> Frame {
        self.tick();
        self.compose()
    }

    /// A frame with no tick before it, as when a window is uncovered.
    pub fn compose(&mut self) -> Frame {
        self.regions().flatten()
    }

    pub fn regions(&mut self) -> Screen {
        let mut screen = Screen::default();
        self.session.compose(self.seat(), &mut screen, self.now);
        self.pipes.entry(self.seat()).or_default().carry(&screen);
        screen
    }

    pub fn rows(&mut self) -> Vec<String> {
        self.frame().lines.iter().map(Line::text).collect()
    }

    /// The pane's own screen after a tick, which takes no seat.
    pub fn screen(&mut self) -> Vec<String> {
        self.tick();
        let frame = still_frame(&mut self.pane().terminal(), &self.session.config);
        frame.lines.iter().map(Line::text).collect()
    }

    #[track_caller]
    pub fn wait_until(&mut self, is_done: impl Fn(&mut Self) -> bool) {
        let deadline = Instant::now() + TIMEOUT;
        while !is_done(self) {
            let left = deadline.saturating_duration_since(Instant::now());
            if left.is_zero() || self.wakes.recv_timeout(left).is_err() {
                let rows = if self.seat.is_some() { self.rows() } else { self.screen() };
                panic!("the screen is {rows:#?}");
            }
        }
    }

    #[track_caller]
    pub fn wait_for_top_row(&mut self, expected: &str) {
        self.wait_until(|rig| rig.rows()[0] == expected);
    }

    #[track_caller]
    pub fn see(&mut self, text: &str) {
        self.wait_until(|rig| rig.rows().join("\n").contains(text));
    }

    pub fn cursor(&mut self) -> (usize, usize) {
        self.frame().cursor.map(|cursor| (cursor.cols.start, cursor.row)).unwrap()
    }
}

fn raw_script(child: &str) -> String {
    format!("stty raw -echo; printf '\\033]2;ready\\007'; {child}")
}

/// No file, and these settings as after `-o`.
pub fn overriding(settings: &[&str]) -> ConfigSource {
    let overrides = settings.iter().map(|setting| setting.parse().unwrap()).collect();
    ConfigSource { path: Some("/dev/null".into()), overrides, term: None, pinned: None }
}

fn load(source: &ConfigSource) -> Config {
    let loaded = source.load();
    assert_eq!(loaded.errors(), [""; 0]);
    loaded.config
}

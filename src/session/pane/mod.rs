//! A child and the terminal that it writes to, with all that every seat sees alike.

mod commands;
mod connection;
mod directory;
mod gate;
mod line;
mod pager;
mod recovery;
mod sending;
mod settings;
mod termcap;
mod timeouts;

use std::ffi::OsString;
use std::io;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Instant;

use connection::Connection;
use pager::Pager;
use parking_lot::MutexGuard;
pub use settings::{new_emulator, palette};
use timeouts::Timeouts;
pub use {directory::Directory, gate::Gate};

use super::modes::LineMode;
use super::source::{SearchPath, SourceView};
use super::text::Location;
use super::waker::Waker;
use crate::config::Config;
use crate::emulator::{DirectoryReport, Emulator, Events, Marker, Modes, Palette, Pixels, RowNumber, Size};
use crate::pty::Program;

/// Names a pane within its session.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PaneId(u64);

impl PaneId {
    pub const FIRST: Self = Self(0);
    /// The variable that has the number of a program's pane.
    pub const VARIABLE: &str = "KEYCAP_PANE";

    pub fn number(self) -> u64 {
        self.0
    }
}

/// What to run in a pane, and how.
pub struct Launch {
    pub program: Program,
    /// Whether the pane stays after its child exits.
    pub hold: bool,
    /// Whether output waits for the first resize, as it must while a window is opening.
    pub awaits_size: bool,
}

/// One child and its terminal. A pane owns the pty, the emulator, the pager, the line editor, the source
/// view, the directory and the title. It knows of no seat, and runs the same with none.
pub struct Pane {
    id: PaneId,
    config: Rc<Config>,
    connection: Connection,
    timeouts: Timeouts,
    pager: Pager,
    line: LineMode,
    source: SourceView,
    directory: Directory,
    title: String,
    hold: bool,
    input_count: u64,
    waker: Waker,
    #[cfg(test)]
    has_recovered: bool,
}

/// An emulator with nothing on it, and the gate in front of that.
fn fresh_terminal(config: &Config, size: Size) -> (Emulator, Gate) {
    let mut emulator = new_emulator(config, size);
    emulator.set_hook_policy(settings::hook_policy(config));

    let mut gate = Gate::default();
    gate.set_paging(config.pager.enabled);
    gate.set_waits_for_calls(!config.hook.allow.is_empty());
    gate.set_has_mode_line(config.line_mode.enabled);
    gate.restart(&emulator);
    (emulator, gate)
}

impl Pane {
    pub fn spawn(
        id: PaneId,
        launch: &Launch,
        size: Size,
        config: Rc<Config>,
        waker: &Waker,
    ) -> io::Result<Self> {
        let (emulator, mut gate) = fresh_terminal(&config, size);
        gate.set_awaits_size(launch.awaits_size);
        let mut program = launch.program.clone();
        program.variables.insert(PaneId::VARIABLE.into(), Some(id.number().to_string().into()));

        // A program that is given no size in pixels asks for it, and the gate holds that question back.
        let pixels =
            if launch.awaits_size { Pixels { cell: (0, 0), display: None } } else { Pixels::default() };
        let connection =
            Connection::spawn(&program, &config.child.term, emulator, gate, pixels, waker.clone())?;
        Ok(Self {
            id,
            connection,
            timeouts: Timeouts::default(),
            pager: Pager::new(config.pager.enabled),
            line: LineMode::new(config.line_mode.enabled),
            source: SourceView::new(waker),
            directory: Directory::default(),
            title: String::new(),
            hold: launch.hold,
            input_count: 0,
            waker: waker.clone(),
            #[cfg(test)]
            has_recovered: false,
            config,
        })
    }

    pub fn id(&self) -> PaneId {
        self.id
    }

    /// Locks the emulator. The pty is not read while the guard lives, and the lock is not reentrant.
    pub fn terminal(&self) -> MutexGuard<'_, Emulator> {
        self.connection.emulator()
    }

    pub fn modes(&self) -> Modes {
        self.terminal().modes()
    }

    pub fn size(&self) -> Size {
        self.terminal().size()
    }

    /// The title that a program has set, or an empty one.
    pub fn title(&self) -> &str {
        &self.title
    }

    pub fn source(&self) -> &SourceView {
        &self.source
    }

    pub fn has_exited(&self) -> bool {
        self.connection.exit_status().is_some()
    }

    /// The device number of the child's terminal.
    pub fn device(&self) -> u64 {
        self.connection.pty().device()
    }

    /// Whether the pane is to stay after its child has exited.
    pub fn is_held(&self) -> bool {
        self.hold
    }

    pub fn release_hold(&mut self) {
        self.hold = false;
    }

    /// Catches up with the output and the clock. Returns the events that concern more than this pane.
    pub fn tick(&mut self, now: Instant) -> Events {
        self.connection.rearm_waker();
        let mut emulator = self.connection.emulator();
        self.timeouts.tick(&mut emulator, now);
        let mut events = emulator.take_events();
        drop(emulator);

        if let Some(title) = &events.title {
            #[cfg(test)]
            super::faults::panic_at(title, "pane");
            self.title.clone_from(title);
        }
        if let Some(marker) = events.marker.take() {
            self.follow_marker(marker);
        }
        if let Some(report) = events.directory.take() {
            self.report_directory(report);
        }
        self.source.tick(events.prompted, now);
        events
    }

    /// When the clock alone will next change something.
    pub fn deadline(&self) -> Option<Instant> {
        self.timeouts.deadline().into_iter().chain(self.pager.deadline()).min()
    }

    /// Renumbers `rows` along with the text, and returns whether the grid has changed. With `keeps_unseen`,
    /// the pager pauses for rows that the resize pushes off the screen.
    pub fn resize(
        &mut self,
        size: Size,
        pixels: Pixels,
        rows: Vec<&mut RowNumber>,
        keeps_unseen: bool,
    ) -> bool {
        let mut rows: Vec<&mut RowNumber> = rows;
        rows.extend(self.line.rows_mut());
        let has_changed = self.connection.resize(size, pixels, rows, keeps_unseen);
        self.connection.update(|gate, _| gate.set_awaits_size(false));
        has_changed
    }

    /// The size that the output has asked for. Output waits until [`Self::finish_wanted_resize`].
    pub fn wanted_size(&self) -> Option<Size> {
        self.terminal().wanted_size()
    }

    pub fn finish_wanted_resize(&mut self) {
        self.connection.update(|_, emulator| emulator.take_wanted_size());
    }

    /// Lets through the output that has waited for an action that it called.
    pub fn finish_call(&mut self) {
        self.connection.update(|_, _| ());
    }

    pub fn configure(&mut self, config: Rc<Config>) {
        self.connection.update(|gate, emulator| {
            emulator.configure(settings::emulator_settings(&config), config.scrollback.lines);
            emulator.set_hook_policy(settings::hook_policy(&config));
            gate.set_waits_for_calls(!config.hook.allow.is_empty());
        });
        if config.pager.enabled != self.config.pager.enabled {
            self.set_paging(config.pager.enabled);
        }
        self.config = config;
    }

    /// Sets the colours that the child is told of when it asks.
    pub fn set_default_palette(&mut self, palette: Palette) {
        self.connection.update(|_, emulator| emulator.set_default_palette(palette));
    }

    /// Where the pane may be, the likeliest first.
    pub fn directories(&self) -> Vec<PathBuf> {
        let pty = self.connection.pty();
        self.directory.candidates(pty.directory(), pty.jobs().foreground)
    }

    fn report_directory(&mut self, report: DirectoryReport) {
        let pty = self.connection.pty();
        self.directory.report(report, pty.directory(), pty.jobs().foreground);
    }

    /// Opens the source view at a place that the user has picked.
    pub fn show_source(&mut self, location: Location) {
        let search_path =
            SearchPath { directories: self.directories(), path_map: &self.config.source.path_map };
        self.source.browse(location, search_path);
    }

    fn follow_marker(&mut self, marker: Marker) {
        if let Some(report) = marker.directory {
            self.report_directory(report);
        }
        let file = OsString::from_vec(marker.file).into();
        let search_path =
            SearchPath { directories: self.directories(), path_map: &self.config.source.path_map };
        self.source.show_stop(file, marker.line, &search_path, self.connection.pty().jobs());
    }

    /// Hangs up on the child if it still runs, and returns its exit status.
    pub fn close(self) -> u8 {
        self.connection.close()
    }
}

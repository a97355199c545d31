//! A child and the terminal that it writes to, with all that every seat sees alike.

mod commands;
mod connection;
mod debugging;
mod directory;
mod exemption;
mod gate;
mod id;
mod late_resize;
mod launch;
mod layout;
mod line;
mod long_command;
mod news;
mod pager;
mod program_name;
mod recovery;
mod sending;
mod settings;
mod termcap;
mod timeouts;

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{Duration, Instant};

use connection::Connection;
use exemption::Foreground;
pub use id::{PaneId, Panes};
pub use launch::Launch;
pub use layout::Layout;
use long_command::LongCommand;
use news::News;
use pager::Pager;
use parking_lot::MutexGuard;
use program_name::ProgramName;
pub use settings::{new_emulator, palette};
use timeouts::Timeouts;
pub use {directory::Directory, directory::is_this_machine, gate::Gate};

use super::modes::LineMode;
use super::source::SourceView;
use super::waker::Waker;
use crate::config::Config;
use crate::emulator::{DirectoryReport, Emulator, Events, Modes, Palette, Pixels, Progress, RowNumber, Size};
use crate::pty::{self, Hangup, Program};

/// What a tab has for one of its panes.
#[derive(Clone, Copy)]
pub struct Allotment {
    pub size: Size,
    /// This is `None` until a client has told its size.
    pub pixels: Option<Pixels>,
    /// Whether the pane's source view has a place too.
    pub has_source: bool,
}

/// One child and its terminal. A pane owns the pty, the emulator, the pager, the line editor, the source
/// view, the directory and the title. It knows of no seat, and runs the same with none.
pub struct Pane {
    id: PaneId,
    config: Rc<Config>,
    connection: Connection,
    layout: Layout,
    pixels: Option<Pixels>,
    timeouts: Timeouts,
    pager: Pager,
    line: LineMode,
    source: SourceView,
    has_silent_gdb: bool,
    directory: Directory,
    title: String,
    program_name: ProgramName,
    /// A cache, which drawing right-to-left text fills.
    foreground: RefCell<Option<Foreground>>,
    news: News,
    is_users_shell: bool,
    /// The program, while it waits for its window.
    deferred: Option<Program>,
    start_error: Option<String>,
    hold: bool,
    long_command: LongCommand,
    progress: Option<Progress>,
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
    /// The child finds its size and the colours of `palette` from its first moment.
    pub fn spawn(
        id: PaneId,
        launch: Launch,
        allotment: Allotment,
        palette: Option<Palette>,
        config: Rc<Config>,
        waker: &Waker,
    ) -> io::Result<Self> {
        let layout = Layout::new(allotment, &config);
        let (mut emulator, mut gate) = fresh_terminal(&config, layout.terminal);
        emulator.set_pixels(allotment.pixels.unwrap_or_default());
        if let Some(palette) = palette {
            emulator.set_default_palette(palette);
        }
        gate.set_awaits_window(launch.awaits_window);
        let connection = Connection::open(emulator, gate, waker.clone())?;
        let name = Path::new(&launch.program.name).file_name().unwrap_or_default();
        let mut pane = Self {
            id,
            connection,
            layout,
            pixels: allotment.pixels,
            timeouts: Timeouts::default(),
            pager: Pager::new(config.pager.enabled),
            line: LineMode::new(config.line_mode.enabled),
            source: SourceView::new(waker),
            has_silent_gdb: false,
            directory: Directory::default(),
            title: String::new(),
            program_name: ProgramName::new(name.to_string_lossy().into()),
            foreground: RefCell::default(),
            news: News::default(),
            is_users_shell: launch.is_users_shell,
            deferred: None,
            start_error: None,
            hold: launch.hold,
            long_command: LongCommand::default(),
            progress: None,
            input_count: 0,
            waker: waker.clone(),
            #[cfg(test)]
            has_recovered: false,
            config,
        };
        pane.start_or_defer(launch.program, launch.awaits_window)?;
        Ok(pane)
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

    /// The title, or else the program's name as of [`Self::follow_program`].
    pub fn label(&self) -> &str {
        if self.title.is_empty() { self.program_name.get() } else { &self.title }
    }

    /// Keeps the label up to date while it `is_shown`.
    pub fn follow_program(&mut self, is_shown: bool, now: Instant) {
        if is_shown && self.title.is_empty() {
            self.program_name.tick(|| self.connection.pty().jobs().program_name(), now);
        } else {
            self.program_name.pause();
        }
    }

    pub fn is_users_shell(&self) -> bool {
        self.is_users_shell
    }

    /// The programs that the user should be asked about before the pane closes.
    pub fn programs_at_risk(&self) -> Vec<String> {
        self.jobs().programs_at_risk(!self.is_users_shell)
    }

    pub fn layout(&self) -> Layout {
        self.layout
    }

    pub fn has_exited(&self) -> bool {
        self.connection.exit_status().is_some()
    }

    /// How much output has come since the last tick.
    pub fn new_bytes(&self) -> usize {
        self.connection.new_bytes()
    }

    /// The device number of the child's terminal.
    pub fn device(&self) -> u64 {
        self.connection.pty().device()
    }

    /// Catches up with the output and the clock. Returns the events that concern more than this pane, and
    /// whether there is new output.
    pub fn tick(&mut self, now: Instant) -> (Events, bool) {
        self.connection.tick(now);
        let has_output = self.connection.rearm_waker();
        let mut emulator = self.connection.emulator();
        self.timeouts.tick(&mut emulator, now);
        let mut events = emulator.take_events();
        let has_news = self.news.tick(&emulator, has_output, now);
        let command = emulator.shell_command();
        self.progress = emulator.progress().filter(|_| !self.has_exited());
        drop(emulator);

        let threshold = Duration::from_secs(self.config.notifications.long_command as u64);
        let look_up_name = || self.connection.pty().jobs().program_name();
        if !self.config.notifications.programs {
            events.notifications.clear();
        }
        events.notifications.extend(self.long_command.tick(command, threshold, look_up_name, now));
        if has_output {
            self.program_name.note_output();
        }
        if let Some(title) = &events.title {
            #[cfg(test)]
            super::faults::panic_at(title, "pane");
            self.title.clone_from(title);
        }
        self.follow_debugger(&mut events, has_output, now);
        (events, has_news)
    }

    /// When the clock alone will next change something.
    pub fn deadline(&self) -> Option<Instant> {
        [
            self.connection.deadline(),
            self.timeouts.deadline(),
            self.pager.deadline(),
            self.program_name.deadline(),
            self.source.deadline(),
            self.long_command.deadline(),
        ]
        .into_iter()
        .flatten()
        .min()
    }

    /// What the program had reported of its progress at the last tick.
    pub fn progress(&self) -> Option<Progress> {
        self.progress
    }

    /// Whether [`Self::resize`] would change nothing.
    pub fn fits(&self, allotment: Allotment) -> bool {
        self.layout == Layout::new(allotment, &self.config) && self.pixels == allotment.pixels
    }

    /// Renumbers `rows` along with the text, and returns whether the grid has changed.
    pub fn resize(&mut self, allotment: Allotment, rows: Vec<&mut RowNumber>) -> bool {
        let layout = Layout::new(allotment, &self.config);
        // gdb's marker opens the source view at any moment, and that must not take output past the pager.
        let keeps_unseen = layout.has_source && !self.layout.has_source;
        self.layout = layout;
        self.pixels = allotment.pixels;

        let mut rows: Vec<&mut RowNumber> = rows;
        rows.extend(self.line.rows_mut());
        let pixels = allotment.pixels.unwrap_or_default();
        let has_changed = self.connection.resize(layout.terminal, pixels, rows, keeps_unseen);
        self.news.disturb(&self.connection.emulator());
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

    /// Where a program that is started from the pane should start. After `sudo -i`, the likeliest places may
    /// be closed to this user.
    pub fn usable_directory(&self) -> Option<PathBuf> {
        let mut directories = self.directories();
        directories.extend(pty::directory_of(self.jobs().child));
        directories.extend(std::env::home_dir());
        directories.into_iter().find(|directory| pty::check_directory(directory).is_ok())
    }

    fn report_directory(&mut self, report: DirectoryReport) {
        let pty = self.connection.pty();
        self.directory.report(report, pty.directory(), pty.jobs().foreground);
    }

    /// Hangs up on the child if it still runs.
    pub fn close(self) -> Hangup {
        self.connection.close()
    }
}

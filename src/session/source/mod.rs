//! The source view: the file and line that gdb has stopped at, or that the user has picked.

mod colors;
mod debugger;
mod draw;
mod file;
mod highlight;
mod loader;
mod paths;
mod scroll;

use std::path::PathBuf;
use std::time::Instant;

use colors::ColorWorker;
use debugger::Debugger;
use loader::{LoadResult, Loader};
pub use paths::SearchPath;
pub use scroll::SourceScroll;

use super::text::Location;
use super::waker::Waker;
use crate::pty::Jobs;

/// A backtrace names files as they were compiled, so this many directories above the debugger's file are
/// tried.
const DEBUGGER_DIRECTORIES: usize = 3;

/// A pane's source view. It owns the open file, the threads that read and colour it, and the watch on the
/// debugger. Where it is scrolled to is each seat's own [`SourceScroll`].
pub struct SourceView {
    open: Option<OpenSource>,
    loader: Loader,
    colors: ColorWorker,
    debugger: Debugger,
    /// The file that the debugger named last.
    debugger_file: PathBuf,
    /// How many locations have been shown.
    visits: u64,
}

/// What the source view shows while it is open.
struct OpenSource {
    location: Location,
    /// Where the file may be, the likeliest first.
    paths: Vec<PathBuf>,
    /// This is `None` while the file is being read.
    content: Option<LoadResult>,
    /// The number of the visit that brought this file up, and of the one that chose this location in it.
    first_visit: u64,
    visit: u64,
    closes_with_debugger: bool,
}

impl SourceView {
    pub fn new(waker: &Waker) -> Self {
        Self {
            open: None,
            loader: Loader::new(waker.clone()),
            colors: ColorWorker::new(waker.clone()),
            debugger: Debugger::new(waker.clone()),
            debugger_file: PathBuf::new(),
            visits: 0,
        }
    }

    /// What is shown, if the view is open.
    pub fn location(&self) -> Option<&Location> {
        self.open.as_ref().map(|open| &open.location)
    }

    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// Shows where a debugger has stopped.
    pub fn show_stop(&mut self, file: PathBuf, line: usize, search_path: &SearchPath, jobs: Jobs) {
        self.debugger.look_for(jobs);
        self.debugger_file = file.clone();
        self.show(Location::new(file, line), search_path, true);
    }

    /// Shows a place that the user has picked. If a debugger opened the view, its end still closes it.
    pub fn browse(&mut self, location: Location, mut search_path: SearchPath) {
        let is_debugging = self.open.as_ref().is_some_and(|open| open.closes_with_debugger);
        if is_debugging {
            let above = self.debugger_file.ancestors().skip(1).take(DEBUGGER_DIRECTORIES);
            search_path.directories.extend(above.map(PathBuf::from));
        }
        self.show(location, &search_path, is_debugging);
    }

    fn show(&mut self, location: Location, search_path: &SearchPath, closes_with_debugger: bool) {
        self.visits += 1;
        let paths = search_path.resolve(&location);
        let mut open = OpenSource {
            location,
            paths,
            content: None,
            first_visit: self.visits,
            visit: self.visits,
            closes_with_debugger,
        };
        if let Some(previous) = self.open.take()
            && previous.paths == open.paths
        {
            open.content = previous.content;
            open.first_visit = previous.first_visit;
        }
        if let Err(error) = self.loader.request(open.paths.clone()) {
            open.content = Some(Err(error));
        } else if open.content.is_none() {
            open.content = self.loader.wait_briefly();
        }
        self.open = Some(open);
    }

    /// Returns whether the view was open.
    pub fn close(&mut self) -> bool {
        self.loader.close();
        self.open.take().is_some()
    }

    /// Takes up what the threads have found. `prompted` says that a shell has shown its prompt.
    pub fn tick(&mut self, prompted: bool, now: Instant) {
        let debugger_has_ended = self.debugger.tick(prompted, now);
        let Some(open) = &mut self.open else { return };
        if let Some(content) = self.loader.take_result() {
            open.content = Some(content);
        }
        if debugger_has_ended && open.closes_with_debugger {
            self.close();
        }
    }
}

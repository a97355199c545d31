//! The source view: the file and line that a debugger has stopped at or that the user has picked, and with
//! Keycap's script for gdb the breakpoints, the stack and the variables too.

mod colors;
mod commands;
mod debugger;
mod document;
mod file;
mod following;
mod highlight;
mod listing;
mod loader;
mod page;
mod paths;
mod process;
mod prompt;
mod script;
mod transcript;
mod typing;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use colors::ColorWorker;
pub use commands::{DebugCommand, Expression};
use debugger::{Debugger, Status};
pub use document::Document;
pub use following::Surroundings;
pub use listing::Listing;
use loader::{LoadResult, Loader};
pub use page::{Mark, Page, Subject};
pub use paths::SearchPath;
use process::ProcessWatch;
use prompt::Prompt;
pub use prompt::PromptError;
use script::Script;
pub use transcript::may_be_first_prompt;

use super::text::Location;
use super::waker::Waker;

/// A backtrace names files as they were compiled, so this many directories above the debugger's file are
/// tried.
const DEBUGGER_DIRECTORIES: usize = 3;

/// A pane that has no child, and shows something of a terminal's debugger.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Companion {
    Source,
    Variables,
    Stack,
}

impl Companion {
    pub const ALL: [Self; 3] = [Self::Source, Self::Variables, Self::Stack];

    pub fn name(self) -> &'static str {
        ["source", "variables", "stack"][self as usize]
    }
}

/// A terminal's source view. It owns the open file, the threads that read and colour it, and all that is
/// known of the debugger. Where each of its panes is scrolled to is each seat's own.
pub struct SourceView {
    open: Option<OpenSource>,
    /// What is to be shown as soon as the pane has said where to look for it.
    wanted: Option<Visit>,
    /// How many locations have been shown.
    visits: u64,
    /// The panels that the user has closed.
    closed_panels: Vec<Companion>,
    loader: Loader,
    colors: ColorWorker,
    debugger: Option<Debugger>,
    processes: ProcessWatch,
    /// The file that the debugger named last.
    debugger_file: PathBuf,
    script: Script,
    prompt: Prompt,
}

/// A place to show.
struct Visit {
    /// A frame with no debug information has none.
    location: Option<Location>,
    /// Whether the debugger has stopped there, as against its being browsed.
    is_stop: bool,
}

/// What the source view shows while it is open.
struct OpenSource {
    location: Option<Location>,
    is_stop: bool,
    /// Where the file may be, the likeliest first.
    paths: Vec<PathBuf>,
    /// This is `None` while the file is being read.
    content: Option<LoadResult>,
    /// The number of the visit that chose this location.
    visit: u64,
}

impl OpenSource {
    /// The file, once it has been read.
    fn document(&self) -> Option<&Arc<Document>> {
        self.content.as_ref()?.as_ref().ok()
    }
}

impl SourceView {
    pub fn new(waker: &Waker) -> Self {
        Self {
            open: None,
            wanted: None,
            visits: 0,
            closed_panels: Vec::new(),
            loader: Loader::new(waker.clone()),
            colors: ColorWorker::new(waker.clone()),
            debugger: None,
            processes: ProcessWatch::new(waker.clone()),
            debugger_file: PathBuf::new(),
            script: Script::default(),
            prompt: Prompt::default(),
        }
    }

    /// What is shown, if the view is open.
    pub fn location(&self) -> Option<&Location> {
        self.open.as_ref().filter(|_| self.wants(Companion::Source))?.location.as_ref()
    }

    /// The file that is shown, if it is on this machine.
    pub fn local_file(&self) -> Option<&Path> {
        Some(&self.open.as_ref()?.document()?.path)
    }

    /// Whether a pane is to be in the tab, if there is room for it.
    pub fn wants(&self, companion: Companion) -> bool {
        let is_shown = self.open.is_some() && !self.debugger.as_ref().is_some_and(Debugger::is_covered);
        let has_panels = || self.script().is_some_and(|script| script.frame.is_some());
        is_shown
            && (companion == Companion::Source || has_panels() && !self.closed_panels.contains(&companion))
    }

    /// Whether gdb runs with Keycap's script, so that it can be typed to.
    pub fn is_debugging(&self) -> bool {
        self.script().is_some()
    }

    pub fn is_running(&self) -> bool {
        self.status() == Some(Status::Running)
    }

    fn is_stopped(&self) -> bool {
        self.status() == Some(Status::Stopped)
    }

    fn script(&self) -> Option<&Script> {
        self.debugger.as_ref().is_some_and(Debugger::is_scripted).then_some(&self.script)
    }

    fn status(&self) -> Option<Status> {
        self.debugger.as_ref().map(Debugger::status)
    }

    /// The level of the frame with source that is nearest to the selected one.
    pub fn nearest_source_frame(&self) -> Option<usize> {
        Some(self.script()?.nearest_with_source()?.level)
    }

    /// The directories besides the pane's own that a name in the output may be relative to.
    pub fn directories(&self) -> Vec<PathBuf> {
        let above = self.debugger_file.ancestors().skip(1).take(DEBUGGER_DIRECTORIES);
        above.map(PathBuf::from).collect()
    }

    /// Asks for a place that the user has picked.
    pub fn browse(&mut self, location: Location) {
        self.wanted = Some(Visit { location: Some(location), is_stop: false });
        if let Some(debugger) = &mut self.debugger {
            debugger.uncover();
        }
    }

    /// Asks for where the program is. Returns false if that is not known.
    pub fn return_to_stop(&mut self) -> bool {
        let has_frame = self.is_debugging() && self.is_stopped();
        let Some(debugger) =
            self.debugger.as_mut().filter(|debugger| has_frame || debugger.place().is_some())
        else {
            return false;
        };
        debugger.uncover();
        self.wanted = Some(Visit { location: debugger.place().cloned(), is_stop: true });
        true
    }

    pub fn has_wanted(&self) -> bool {
        self.wanted.is_some()
    }

    /// Shows the place that was asked for last.
    pub fn show_wanted(&mut self, search_path: &SearchPath) {
        let Some(Visit { location, is_stop }) = self.wanted.take() else { return };
        self.visits += 1;
        let paths = location.as_ref().map(|location| search_path.resolve(location)).unwrap_or_default();
        let content = self.open.take().filter(|open| open.paths == paths).and_then(|open| open.content);
        let mut open = OpenSource { location, is_stop, paths, content, visit: self.visits };
        if let Err(error) = self.loader.request(open.paths.clone()) {
            open.content = Some(Err(error));
        } else if open.content.is_none() {
            open.content = self.loader.wait_briefly();
        }
        self.open = Some(open);
    }

    /// Returns whether the view was open. The panels go with it.
    pub fn close(&mut self) -> bool {
        self.wanted = None;
        self.loader.close();
        self.open.take().is_some()
    }

    pub fn close_pane(&mut self, companion: Companion) {
        if companion == Companion::Source {
            self.close();
        } else if !self.closed_panels.contains(&companion) {
            self.closed_panels.push(companion);
        }
    }

    /// Closes both panels if they are open, and otherwise opens them.
    pub fn toggle_panels(&mut self) {
        let are_open = self.closed_panels.is_empty();
        self.closed_panels = if are_open { vec![Companion::Variables, Companion::Stack] } else { Vec::new() };
    }

    /// Has some lines coloured, unless they are already. This fills only a cache.
    pub fn request_colors(&self, document: &Arc<Document>, lines: Range<usize>) {
        self.colors.request(document, lines);
    }
}

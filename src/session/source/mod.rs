//! The source view: the file and line that gdb has stopped at, or that the user has picked.

mod debugger;
mod draw;
mod file;
mod highlight;
mod loader;

use std::ffi::OsString;
use std::fmt;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use debugger::Debugger;
use file::SourceFile;
use loader::Loader;

use super::directory::expand_home;
use super::{App, Waker};
use crate::emulator::Marker;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    /// The readings of the file's name, the likeliest first. There is at least one.
    pub names: Vec<PathBuf>,
    pub line: usize,
    pub col: Option<usize>,
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}:{}", self.names[0].display(), self.line)?;
        self.col.map_or(Ok(()), |col| write!(formatter, ":{col}"))
    }
}

pub struct SourceView {
    pub location: Location,
    paths: Vec<PathBuf>,
    /// `None` while it is being read.
    content: Option<Result<Arc<SourceFile>, String>>,
    /// The first line and column that are shown, from zero.
    top: usize,
    left: usize,
    /// Whether the location is yet to be brought into view.
    has_moved: bool,
    is_debuggers: bool,
}

impl SourceView {
    pub fn scroll(&mut self, rows: isize, cols: isize) {
        (self.top, self.left) = (self.top.saturating_add_signed(rows), self.left.saturating_add_signed(cols));
    }
}

pub struct Source {
    pub view: Option<SourceView>,
    loader: Loader,
    debugger: Debugger,
    last_marker: PathBuf,
}

impl Source {
    pub fn new(waker: &Waker) -> Self {
        Self {
            view: None,
            loader: Loader::new(waker.clone()),
            debugger: Debugger::new(waker.clone()),
            last_marker: PathBuf::new(),
        }
    }
}

/// The longest entry that the path starts with applies.
fn mapped(path: &Path, map: &[(PathBuf, PathBuf)]) -> Option<PathBuf> {
    let applied = map.iter().filter_map(|(from, to)| {
        Some((from.as_os_str().len(), expand_home(to).join(path.strip_prefix(from).ok()?)))
    });
    applied.max().map(|(_, path)| path)
}

impl App {
    pub(super) fn show_source(&mut self, location: Location, is_debuggers: bool) {
        let (mut directories, mut paths) = (self.pane.directories(), Vec::new());
        // A backtrace names files as they were compiled, and the debugger's end still closes the view.
        let debuggers = self.source.view.as_ref().filter(|view| view.is_debuggers && !is_debuggers);
        directories.extend(
            debuggers
                .iter()
                .flat_map(|_| self.source.last_marker.ancestors().skip(1).take(3))
                .map(PathBuf::from),
        );
        let is_debuggers = is_debuggers || debuggers.is_some();
        for name in location.names.iter().map(|name| expand_home(name)) {
            for path in directories.iter().map(|directory| directory.join(&name)).chain([name.clone()]) {
                let choices = [
                    mapped(&path, &self.config.source.path_map),
                    Some(path).filter(|it| it.is_absolute() || directories.is_empty()),
                ];
                paths.extend(
                    choices
                        .into_iter()
                        .flatten()
                        .filter(|choice| !paths.contains(choice))
                        .collect::<Vec<_>>(),
                );
            }
        }
        let same = self.source.view.take().filter(|view| view.paths == paths);
        let (content, top) = same.map_or((None, usize::MAX), |view| (view.content, view.top));
        let content = self.source.loader.load(paths.clone(), content.is_none()).or(content);
        self.source.view =
            Some(SourceView { location, paths, content, top, left: 0, has_moved: true, is_debuggers });
        self.lay_out();
    }

    pub(super) fn follow_marker(&mut self, marker: Marker) {
        marker.directory.into_iter().for_each(|directory| self.pane.report_directory(directory));
        self.source.debugger.look_for(self.pane.leaders());
        self.source.last_marker = OsString::from_vec(marker.file).into();
        self.show_source(
            Location { names: vec![self.source.last_marker.clone()], line: marker.line, col: None },
            true,
        );
    }

    /// Returns whether it was open.
    pub(super) fn close_source(&mut self) -> bool {
        self.source.loader.close();
        let was_open = self.source.view.take().is_some();
        self.lay_out();
        was_open
    }

    /// `prompted` says that a shell has shown its prompt.
    pub(super) fn poll_source(&mut self, prompted: bool, now: Instant) {
        let has_ended = self.source.debugger.has_ended(prompted, now);
        let Some(view) = &mut self.source.view else { return };
        view.content = self.source.loader.take().or(view.content.take());
        if has_ended && view.is_debuggers {
            self.close_source();
        }
    }
}

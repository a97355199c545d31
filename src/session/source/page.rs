//! What the source view and its panels have to show. A page is the same for every seat.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::commands::Spot;
use super::debugger::Status;
use super::document::Document;
use super::script::{Script, short_name};
use super::{Companion, OpenSource, SourceView, paths};
use crate::config::Config;
use crate::session::text::Location;

/// What the first two columns of the gutter can say of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// The program is here.
    Arrow,
    /// The user has asked for this line, or it is the selected frame.
    Chosen,
    Changed,
}

/// What a page's lines stand for.
#[derive(Default)]
pub enum Subject {
    #[default]
    Panel,
    /// The lines of a file that goes by these names. The first is gdb's.
    File(Vec<PathBuf>),
    /// The instructions at these addresses.
    Code(Vec<u64>),
    /// The frames with these levels.
    Stack(Vec<usize>),
}

/// A heading and some lines. Lines go by their index, counted from zero.
#[derive(Default)]
pub struct Page {
    pub title: String,
    pub status: Option<&'static str>,
    pub subject: Subject,
    pub document: Arc<Document>,
    /// This says why there are no lines.
    pub problem: Option<String>,
    pub marks: Vec<(usize, Mark)>,
    /// Each line that has a breakpoint, and whether that is enabled.
    pub breakpoints: Vec<(usize, bool)>,
    /// The line to bring into sight at each new `visit`, and perhaps a character in it.
    pub target: Option<(usize, Option<usize>)>,
    pub visit: u64,
    /// The level and the description of a frame with source, when the selected one has none.
    pub offer: Option<(usize, String)>,
}

impl Page {
    pub fn mark(&self, index: usize) -> Option<Mark> {
        self.marks.iter().find(|(line, _)| *line == index).map(|(_, mark)| *mark)
    }

    /// Whether the line's breakpoint is enabled, if it has one.
    pub fn breakpoint(&self, index: usize) -> Option<bool> {
        self.breakpoints.iter().filter(|(line, _)| *line == index).map(|(_, enabled)| *enabled).max()
    }

    /// Where a breakpoint on a line would be.
    pub fn spot(&self, index: usize) -> Option<Spot> {
        match &self.subject {
            Subject::File(names) if index < self.document.line_count() => {
                Some(Spot::Line { names: names.clone(), line: index + 1 })
            }
            Subject::Code(addresses) => addresses.get(index).copied().map(Spot::Address),
            _ => None,
        }
    }

    pub fn frame_level(&self, index: usize) -> Option<usize> {
        let Subject::Stack(levels) = &self.subject else { return None };
        levels.get(index).copied()
    }
}

fn status_word(status: Status) -> Option<&'static str> {
    match status {
        Status::NotStarted => Some("not started"),
        Status::Stopped => None,
        Status::NoSource => Some("no source"),
        Status::Running => Some("running"),
        Status::Exited => Some("exited"),
    }
}

impl SourceView {
    pub fn page(&self, companion: Companion, config: &Config) -> Page {
        let Some(open) = &self.open else { return Page::default() };
        match companion {
            Companion::Source => self.source_page(open, config),
            Companion::Variables => self.variables_page(),
            Companion::Stack => self.stack_page(),
        }
    }

    /// What gdb has sent comes first, since a file of the same name on this machine may be another.
    fn document_of<'a>(&'a self, open: &'a OpenSource) -> Option<&'a Arc<Document>> {
        let sent = self.script().zip(open.location.as_ref()).and_then(|(script, it)| script.file(&it.file));
        sent.or(open.document())
    }

    /// Whether the view is at the selected frame, and has found that there is no source for it.
    fn lacks_source(&self, open: &OpenSource) -> bool {
        let is_known = open.location.is_none() || open.content.is_some();
        open.is_stop && is_known && self.document_of(open).is_none()
    }

    pub(super) fn shows_code(&self) -> bool {
        let has_code = |script: &Script| script.frame.as_ref().is_some_and(|frame| !frame.has_source);
        self.script().is_some_and(has_code) && self.open.as_ref().is_some_and(|open| self.lacks_source(open))
    }

    fn source_page(&self, open: &OpenSource, config: &Config) -> Page {
        let mut page = match (self.script(), &open.location) {
            (Some(script), _) if self.shows_code() => self.code_page(script),
            (_, Some(location)) => self.file_page(open, location, config),
            (_, None) => Page::default(),
        };
        page.visit += open.visit;
        page.status = self.status().and_then(status_word);
        if self.is_stopped() && self.lacks_source(open) {
            page.status = status_word(Status::NoSource);
            page.offer = self.script().and_then(Script::nearest_with_source).map(|frame| {
                let description =
                    format!("#{} {} {}", frame.level, short_name(&frame.function), frame.short_place());
                (frame.level, description)
            });
        }
        page
    }

    fn file_page(&self, open: &OpenSource, location: &Location, config: &Config) -> Page {
        let Some(document) = self.document_of(open) else {
            let error = open.content.as_ref().and_then(|content| content.as_ref().err());
            let problem = error.map(|error| format!("Cannot show {location}: {error}"));
            return Page { title: location.to_string(), problem, ..Page::default() };
        };
        let names = names_of(location, &document.path, config);
        let index = location.line.saturating_sub(1);

        let mut marks = Vec::new();
        let place = self.debugger.as_ref().and_then(|debugger| debugger.place());
        if let Some(place) = place.filter(|place| names.contains(&paths::tidy(&place.file))) {
            marks.push((place.line.saturating_sub(1), Mark::Arrow));
        }
        if !open.is_stop {
            marks.push((index, Mark::Chosen));
        }
        let mut breakpoints = Vec::new();
        for breakpoint in self.script().iter().flat_map(|script| &script.breakpoints) {
            if let Some(place) = breakpoint.place.as_ref().filter(|place| names.contains(&place.file)) {
                breakpoints.push((place.line.saturating_sub(1), breakpoint.enabled));
            }
        }

        let found = Location { file: document.path.clone(), ..*location };
        let title = if marks.is_empty() {
            // The program has left that line.
            document.path.display().to_string()
        } else if location.line > document.line_count() {
            format!("{found} is past the end")
        } else {
            found.to_string()
        };
        Page {
            title,
            subject: Subject::File(names),
            document: document.clone(),
            marks,
            breakpoints,
            target: Some((index, location.col.map(|col| col.saturating_sub(1)))),
            ..Page::default()
        }
    }

    fn code_page(&self, script: &Script) -> Page {
        let Some(frame) = &script.frame else { return Page::default() };
        let title = format!("{} {}", short_name(&frame.function), frame.short_place());
        let addresses: Vec<u64> = script.code.entries.iter().map(|instruction| instruction.address).collect();
        let index_of = |address| addresses.iter().position(|&known| known == address);
        // The code is reported after the frame, and until then it is another frame's.
        let Some(index) = index_of(frame.address) else { return Page { title, ..Page::default() } };
        let breakpoints = script
            .breakpoints
            .iter()
            .filter_map(|breakpoint| Some((index_of(breakpoint.address?)?, breakpoint.enabled)))
            .collect();
        Page {
            title,
            document: script.code.document.clone(),
            marks: Vec::from_iter(self.is_stopped().then_some((index, Mark::Arrow))),
            breakpoints,
            target: Some((index, None)),
            visit: script.version,
            subject: Subject::Code(addresses),
            ..Page::default()
        }
    }

    fn variables_page(&self) -> Page {
        let mut page = Page { title: "variables".into(), ..Page::default() };
        if let Some(script) = self.script().filter(|_| self.is_stopped()) {
            page.document = script.variables.document.clone();
            let changed =
                script.variables.entries.iter().enumerate().filter(|(_, variable)| variable.changed);
            page.marks = changed.map(|(index, _)| (index, Mark::Changed)).collect();
        }
        page
    }

    fn stack_page(&self) -> Page {
        let mut page = Page { title: "stack".into(), ..Page::default() };
        let Some(script) = self.script().filter(|_| self.is_stopped()) else { return page };
        if !script.thread.is_empty() {
            page.title = format!("stack of {}", script.thread);
        }
        let levels: Vec<usize> = script.stack.entries.iter().map(|frame| frame.level).collect();
        let selected =
            script.frame.as_ref().and_then(|frame| levels.iter().position(|&it| it == frame.level));
        Page {
            subject: Subject::Stack(levels),
            document: script.stack.document.clone(),
            marks: Vec::from_iter(selected.map(|index| (index, Mark::Chosen))),
            target: selected.map(|index| (index, None)),
            visit: script.version,
            ..page
        }
    }
}

/// The names by which gdb may know a file that was asked for as `location`, and found at `path`.
fn names_of(location: &Location, path: &Path, config: &Config) -> Vec<PathBuf> {
    let given = location.file.clone();
    let absolute = given.is_absolute().then(|| given.clone());
    let unmapped = paths::unmap(path, &config.source.path_map);
    let names = absolute.into_iter().chain(unmapped).chain([path.into(), given]);
    names.map(|name| paths::tidy(&name)).collect()
}

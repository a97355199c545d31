//! Opening what the user has picked in the output, and starting other programs.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use super::Seat;
use super::file_links::{self, FileTarget, is_file_link};
use crate::config::Config;
use crate::protocol::{ClientKind, ClipboardKind, Request};
use crate::pty::Program;
use crate::session::pane::{Pane, PaneId};
use crate::session::text::{LogicalLine, Point, Target, targets};

impl Seat {
    /// The program starts in the pane's directory, and outlives Keycap.
    pub(super) fn start_program(&mut self, words: &[impl AsRef<OsStr>], pane: &Pane) {
        let directory = pane.usable_directory();
        let mut program =
            Program { variables: self.variables.clone(), ..Program::from_words(words, directory) };
        program.variables.insert(PaneId::VARIABLE.into(), Some(pane.id().number().to_string().into()));
        if let Err(error) = program.start_detached() {
            self.notify(&format!("cannot start {}: {error}", program.name.display()));
        }
    }

    /// A window opens another in its own process. A tty has to start one.
    pub(super) fn new_window(&mut self, pane: &Pane) {
        if self.client_kind == ClientKind::Window {
            self.request(Request::NewWindow(pane.usable_directory().map(Into::into)));
            return;
        }
        let Some(mut words) = self.window_command.clone() else {
            self.notify("there is no display to open a window on");
            return;
        };
        // After an upgrade, the client's own file may be gone.
        if !Path::new(&words[0]).exists() {
            words[0] = "keycap".into();
        }
        self.start_program(&words, pane);
    }

    pub(super) fn show_url_hints(&mut self, pane: &Pane) {
        self.leave_companion(pane);
        let is_wanted = |target: &Target| matches!(target, Target::Url(url) if can_open(url, &self.config));
        let has_any = self.views.of(pane).show_hints(pane, is_wanted);
        if !has_any {
            self.say("No URL is on the screen");
        }
    }

    pub(super) fn show_file_hints(&mut self, pane: &Pane) {
        self.leave_companion(pane);
        let has_any = self.view(pane).show_hints(pane, |target| matches!(target, Target::Source(_)));
        if !has_any {
            self.say("No file and line is on the screen");
        }
    }

    /// A label that ends in a capital copies its target instead of opening it.
    pub(super) fn type_hint(&mut self, ch: char, pane: &mut Pane) {
        let Some(target) = self.view(pane).type_hint(ch) else { return };
        if !ch.is_uppercase() {
            self.open(target, pane);
            return;
        }
        let text = match target {
            Target::Url(url) => url,
            Target::Source(location) => location.to_string(),
        };
        self.request(Request::Copy(ClipboardKind::Clipboard, text));
    }

    pub(super) fn open_at(&mut self, point: Point, pane: &mut Pane) {
        let search_path = pane.search_path();
        let mut terminal = pane.terminal();
        let line = LogicalLine::at(&mut terminal, point.row);
        let found = targets::find(&terminal, &line, &|location| search_path.has_file(location));
        drop(terminal);

        let here = found.into_iter().filter(|(points, _)| points.contains(&point)).map(|(_, target)| target);
        // Compilers put `file:` links over paths, and only the path has the line.
        let rank = |target: &Target| match target {
            Target::Url(url) if is_file_link(url) => 1,
            Target::Url(url) if !can_open(url, &self.config) => 2,
            Target::Url(_) | Target::Source(_) => 0,
        };
        if let Some(target) = here.min_by_key(rank) {
            self.open(target, pane);
        }
    }

    pub(super) fn open(&mut self, target: Target, pane: &mut Pane) {
        match target {
            Target::Source(location) => pane.show_source(location),
            Target::Url(url) if is_file_link(&url) => match file_links::resolve(&url) {
                Ok(FileTarget::SourceView(location)) => pane.show_source(location),
                Ok(FileTarget::Opener(path)) => self.start_opener(path.into(), pane),
                Err(error) => self.notify(&format!("not opening {url}: {error}")),
            },
            Target::Url(url) if can_open(&url, &self.config) => self.start_opener(url.into(), pane),
            Target::Url(url) => {
                self.notify(&format!("not opening {url}, since links.schemes does not list its scheme"));
            }
        }
    }

    fn start_opener(&mut self, target: OsString, pane: &Pane) {
        // A link's text need not be where it leads.
        self.say(&format!("Opening {}", target.display()));
        let mut words: Vec<OsString> = self.config.links.opener.iter().map(Into::into).collect();
        words.push(target);
        self.start_program(&words, pane);
    }
}

pub fn can_open(url: &str, config: &Config) -> bool {
    is_file_link(url) || targets::has_scheme(url, &config.links.schemes)
}

//! Opening what the user has picked in the output, and starting other programs.

use std::ffi::OsStr;
use std::path::Path;

use super::Seat;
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
        let schemes = &self.config.links.schemes;
        let is_wanted =
            |target: &Target| matches!(target, Target::Url(url) if targets::has_scheme(url, schemes));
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
        // Compilers and ls put `file:` links over paths, and then it is the path that can be opened.
        if let Some(target) = here.min_by_key(|target| !self.can_open(target)) {
            self.open(target, pane);
        }
    }

    fn can_open(&self, target: &Target) -> bool {
        match target {
            Target::Url(url) => targets::has_scheme(url, &self.config.links.schemes),
            Target::Source(_) => true,
        }
    }

    fn open(&mut self, target: Target, pane: &mut Pane) {
        let can_open = self.can_open(&target);
        match target {
            Target::Source(location) => pane.show_source(location),
            Target::Url(url) if can_open => {
                // A link's text need not be where it leads.
                self.say(&format!("Opening {url}"));
                let mut words = self.config.links.opener.clone();
                words.push(url);
                self.start_program(&words, pane);
            }
            Target::Url(url) => {
                self.notify(&format!("not opening {url}, since links.schemes does not list its scheme"));
            }
        }
    }
}

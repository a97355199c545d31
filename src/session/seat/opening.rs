//! Opening what the user has picked in the output, and starting other programs.

use std::ffi::{OsStr, OsString};

use super::Seat;
use crate::protocol::{ClipboardKind, Request};
use crate::pty::Program;
use crate::session::pane::Pane;
use crate::session::text::{LogicalLine, Point, Target, targets};

impl Seat {
    /// The program starts in the pane's directory, and outlives Keycap.
    pub(super) fn start_program(&mut self, words: &[impl AsRef<OsStr>], pane: &Pane) {
        let directory = pane.directories().into_iter().find(|directory| directory.is_dir());
        let program = Program::from_words(words, directory);
        if let Err(error) = program.start_detached() {
            self.notify(&format!("cannot start {}: {error}", program.name.display()));
        }
    }

    pub(super) fn new_window(&mut self, pane: &Pane) {
        // `WAYLAND_SOCKET` is no help, since it serves one process.
        let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        let has_display = is_set("WAYLAND_DISPLAY") || is_set("DISPLAY");
        if !has_display || !cfg!(feature = "window") {
            self.notify("there is no display to open a window on");
            return;
        }
        // After an upgrade, this process's own file is gone.
        let own_file = std::env::current_exe().ok().filter(|path| path.exists());
        let mut words: Vec<OsString> = vec![own_file.map_or("keycap".into(), Into::into)];
        words.extend(self.settings_args.clone());
        self.start_program(&words, pane);
    }

    pub(super) fn show_url_hints(&mut self, pane: &Pane) {
        let schemes = &self.config.links.schemes;
        let is_wanted =
            |target: &Target| matches!(target, Target::Url(url) if targets::has_scheme(url, schemes));
        let has_any = self.views.of(pane).show_hints(pane, is_wanted);
        if !has_any {
            self.say("No URL is on the screen");
        }
    }

    pub(super) fn show_file_hints(&mut self, pane: &Pane) {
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
        let mut terminal = pane.terminal();
        let line = LogicalLine::at(&mut terminal, point.row);
        let found = targets::find(&terminal, &line);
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

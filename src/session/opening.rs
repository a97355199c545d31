//! Opening what the user has picked in the output, and other programs.

use std::ffi::OsStr;
use std::time::Instant;

use super::hints::Hints;
use super::paragraph::Paragraph;
use super::point::Point;
use super::targets::{self, Target};
use super::{App, Seat};
use crate::emulator::RowNumber;
use crate::protocol::{ClipboardKind, Request};
use crate::pty::Program;

impl App {
    pub(super) fn start_program(&mut self, words: &[impl AsRef<OsStr>]) {
        let directory = self.pane.directories().into_iter().find(|directory| directory.is_dir());
        let program = Program::from_words(words, directory);
        if let Err(error) = program.start_detached() {
            self.notify(&format!("cannot start {}: {error}", program.name.display()));
        }
    }

    pub(super) fn new_window(&mut self) {
        // `WAYLAND_SOCKET` is no help, since it serves one process.
        let has_display =
            ["WAYLAND_DISPLAY", "DISPLAY"].map(std::env::var_os).iter().flatten().any(|it| !it.is_empty());
        if !has_display || !cfg!(feature = "window") {
            return self.notify("there is no display to open a window on");
        }
        // After an upgrade, this process's own file is gone.
        let program =
            std::env::current_exe().ok().filter(|path| path.exists()).map_or("keycap".into(), Into::into);
        self.start_program(&[vec![program], self.settings_args.clone()].concat());
    }

    pub(super) fn show_hints(&mut self, urls: bool, seat: &mut Seat) {
        let wanted = |target: &Target| match target {
            Target::Url(url) => urls && targets::has_scheme(url, &self.config.links.schemes),
            Target::Source(_) => !urls,
        };
        let (mut terminal, view) = self.pane.lock();
        let top = view.top(&mut terminal);
        let rows = top..top + terminal.size().rows as RowNumber;
        self.hints = Hints::new(&mut terminal, rows, wanted);
        if self.hints.is_none() {
            seat.say(if urls { "No URL is on the screen" } else { "No file and line is on the screen" });
        }
    }

    /// A capital copies the target instead.
    pub(super) fn type_hint(&mut self, ch: char, seat: &mut Seat, now: Instant) {
        let Some(target) = self.hints.as_mut().and_then(|hints| hints.type_char(ch)) else { return };
        self.hints = None;
        let text = match target {
            target if !ch.is_uppercase() => return self.open(target, seat),
            Target::Url(url) => url,
            Target::Source(location) => location.to_string(),
        };
        seat.request(Request::Copy(ClipboardKind::Clipboard, text), now);
    }

    pub(super) fn open_at(&mut self, point: Point, seat: &mut Seat) {
        let (mut terminal, _) = self.pane.lock();
        let paragraph = Paragraph::at(&mut terminal, point.row);
        let mut found = targets::find(&terminal, &paragraph);
        drop(terminal);
        found.retain(|(points, _)| points.contains(&point));
        // Compilers and ls put `file:` links over paths.
        found.sort_by_key(|(_, target)| matches!(target, Target::Url(url) if !targets::has_scheme(url, &self.config.links.schemes)));
        if let Some((_, target)) = found.into_iter().next() {
            self.open(target, seat);
        }
    }

    fn open(&mut self, target: Target, seat: &mut Seat) {
        match target {
            Target::Source(location) => self.show_source(location, false),
            Target::Url(url) if targets::has_scheme(&url, &self.config.links.schemes) => {
                // A link's text need not be where it leads.
                seat.say(&format!("Opening {url}"));
                self.start_program(&[self.config.links.opener.clone(), vec![url]].concat());
            }
            Target::Url(url) => {
                self.notify(&format!("not opening {url}, since links.schemes does not list its scheme"))
            }
        }
    }
}

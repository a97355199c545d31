//! Carrying out what a binding says.

use std::time::Instant;

use super::sheet::Sheet;
use super::{App, ClipboardKind, Request, Seat, help};
use crate::emulator::RowNumber;
use crate::keys::{self, Action, Command, Trace};
use crate::pty::Program;

impl App {
    /// Returns whether the command applies here.
    pub(super) fn run(&mut self, command: &Command, seat: &mut Seat, now: Instant) -> bool {
        if let (Some(sheet), Command::Action(action)) = (&mut seat.sheet, command)
            && sheet.action(*action)
        {
            return true;
        }
        seat.sheet = None;
        match command {
            Command::Action(action) => return self.act(*action, seat, now),
            Command::Send(bytes) => self.pane.type_bytes(bytes),
            Command::Keys(keys) => {
                let modes = self.pane.key_modes(false);
                keys.iter().for_each(|&key| self.send_key(key, modes, seat));
            }
            Command::Switch(switch) => {
                match seat.pipeline.switch(switch) {
                    Ok(outcome) => seat.message = Some(outcome),
                    Err(error) => self.notify(&error),
                }
                seat.request(Request::Reconfigure, now);
            }
            Command::Run(words) => {
                let program = Program::from_words(words, self.pane.directory());
                if let Err(error) = program.start_detached() {
                    self.notify(&format!("cannot start {}: {error}", program.name.display()));
                }
            }
        }
        true
    }

    fn act(&mut self, action: Action, seat: &mut Seat, now: Instant) -> bool {
        match action {
            Action::ScrollPageUp => return self.scroll_pages(-1),
            Action::ScrollPageDown => return self.scroll_pages(1),
            Action::ScrollToTop => return self.scroll_pages(RowNumber::MIN),
            Action::ScrollToBottom => return self.scroll_pages(RowNumber::MAX),
            Action::Copy => {
                let (mut terminal, view) = self.pane.lock();
                let text = view.selection.as_ref().map(|selection| selection.text(&mut terminal));
                if let Some(text) = text.filter(|text| !text.is_empty()) {
                    seat.request(Request::Copy(ClipboardKind::Clipboard, text), now);
                }
            }
            Action::Paste => seat.request(Request::Paste(ClipboardKind::Clipboard), now),
            Action::PastePrimary => seat.request(Request::Paste(ClipboardKind::Primary), now),
            Action::ZoomIn => seat.zoom(seat.font_size + 1.0, now),
            Action::ZoomOut => seat.zoom(seat.font_size - 1.0, now),
            Action::ZoomReset => seat.zoom(self.config.font.size, now),
            Action::Help => {
                seat.sheet = Some(Sheet::new("Keys", help::lines(&seat.pipeline), self.pane.size()))
            }
            Action::DescribeKey => seat.describing = Some(Trace::default()),
            Action::RecentKeys => {
                seat.sheet = Some(
                    Sheet::new("Recent keys", vec![keys::spell(seat.recorder.recent())], self.pane.size())
                        .at_end(),
                );
            }
            Action::SendPrefix => {
                self.send_key(seat.pipeline.prefix(), self.pane.key_modes(seat.num_lock), seat)
            }
            Action::Redraw => seat.request(Request::Redraw, now),
            Action::Suspend => seat.request(Request::Suspend, now),
            Action::Ignore => {}
        }
        true
    }

    fn scroll_pages(&mut self, pages: RowNumber) -> bool {
        let (mut terminal, view) = self.pane.lock();
        // One row stays in sight, so that the eye keeps its place.
        let page = (terminal.size().rows as RowNumber - 1).max(1);
        view.scroll(&mut terminal, pages.saturating_mul(page));
        !terminal.on_alternate_screen()
    }
}

//! Carrying out what a binding says.

use std::time::Instant;

use super::copy::{CopyMode, Outcome};
use super::menu::Menu;
use super::point::Point;
use super::sheet::Sheet;
use super::source::Location;
use super::{App, Seat, help, prompts, termcap};
use crate::emulator::RowNumber;
use crate::keys::{self, Action, Command, Trace};
use crate::protocol::{ClipboardKind, Request};
use crate::pty::Control;

const NO_PROMPTS: &str = "The shell has not marked such a prompt with OSC 133";
/// How far the source view moves sideways.
pub const SOURCE_COLS: isize = 8;

impl App {
    /// Returns whether the command applies here.
    pub(super) fn run(&mut self, command: &Command, seat: &mut Seat, now: Instant) -> bool {
        if let (Some(sheet), Command::Action(action)) = (&mut seat.sheet, command)
            && sheet.action(*action)
        {
            return true;
        }
        seat.sheet = None;
        if self.act_in_menu(command, seat, now) {
            return true;
        }
        match command {
            Command::Action(action) => {
                return self.act_in_mode(*action, seat, now) || self.act(*action, seat, now);
            }
            Command::Send(bytes) => self.pane.type_bytes(bytes),
            Command::Keys(keys) => {
                let modes = self.pane.key_modes(false);
                keys.iter().for_each(|&key| self.send_key(key, modes, seat));
            }
            Command::Switch(switch) => {
                match seat.pipeline.switch(switch) {
                    Ok(outcome) => seat.say(&outcome),
                    Err(error) => self.notify(&error.to_string()),
                }
                seat.request(Request::Reconfigure, now);
            }
            Command::Run(words) => self.start_program(words),
            Command::SourceOpen(file, line) => {
                self.show_source(Location { names: vec![file.into()], line: *line, col: None }, false)
            }
        }
        true
    }

    /// Offers the action to the mode that has the keyboard.
    fn act_in_mode(&mut self, action: Action, seat: &mut Seat, now: Instant) -> bool {
        // Zero goes to the start of the line, unless it is part of a count.
        if let Some(count) = self.count.as_mut().filter(|_| action == Action::CountOrBeginningOfLine) {
            *count = (*count * 10).min(super::typing::MAX_COUNT);
            return true;
        }
        let count = self.count.take().filter(|&count| count > 0);
        if self.hints.take().is_some() {
            return matches!(action, Action::Cancel | Action::Accept | Action::BackwardDeleteChar);
        }
        if self.copy.is_none() && matches!(action, Action::CopyMode | Action::Search) {
            let (mut terminal, view) = self.pane.lock();
            self.copy = Some(CopyMode::new(&mut terminal, view, self.last_search.take()));
        }
        if self.copy.is_some() || self.paging().is_some() {
            self.fit_view();
        }
        let Some(copy) = &mut self.copy else {
            return match self.paging() {
                Some(_) => self.page(action, count.unwrap_or(1), now),
                None => self.is_editing_line() && self.edit_line(action),
            };
        };
        let (mut terminal, view) = self.pane.lock();
        match copy.act(action, count, &mut terminal, view) {
            Outcome::NotOurs => return false,
            Outcome::Done => {}
            Outcome::Leave(text) => {
                self.last_search = copy.take_search();
                (self.copy, view.selection, view.scrolled_to) = (None, None, None);
                if !text.is_empty() {
                    seat.request(Request::Copy(ClipboardKind::Primary, text.clone()), now);
                    seat.request(Request::Copy(ClipboardKind::Clipboard, text), now);
                }
            }
        }
        true
    }

    fn act(&mut self, action: Action, seat: &mut Seat, now: Instant) -> bool {
        // One row stays in sight, so that the eye keeps its place.
        let page = (self.layout.terminal.rows as RowNumber - 1).max(1);
        let half_source = self.layout.source_rows().div_ceil(2) as isize;
        match action {
            Action::ScrollPageUp => return self.scroll(-page),
            Action::ScrollPageDown => return self.scroll(page),
            Action::ScrollHalfPageUp => return self.scroll(-(page + 1) / 2),
            Action::ScrollHalfPageDown => return self.scroll((page + 1) / 2),
            Action::ScrollToTop => return self.scroll(RowNumber::MIN),
            Action::ScrollToBottom => return self.scroll(RowNumber::MAX),
            Action::PreviousPrompt | Action::NextPrompt => {
                self.scroll_to_prompt(action == Action::NextPrompt, seat)
            }
            Action::Copy => {
                let (mut terminal, view) = self.pane.lock();
                let text = view.selection.as_ref().map(|selection| selection.text(&mut terminal));
                if let Some(text) = text.filter(|text| !text.is_empty()) {
                    seat.request(Request::Copy(ClipboardKind::Clipboard, text), now);
                }
            }
            Action::CopyOutput => self.copy_output(seat, now),
            Action::Paste => seat.request(Request::Paste(ClipboardKind::Clipboard), now),
            Action::PastePrimary => seat.request(Request::Paste(ClipboardKind::Primary), now),
            Action::ZoomIn => seat.zoom(seat.font_size + 1.0, now),
            Action::ZoomOut => seat.zoom(seat.font_size - 1.0, now),
            Action::ZoomReset => seat.zoom(self.config.font.size, now),
            Action::Help => {
                seat.sheet = Some(Sheet::new("Keys", help::lines(&seat.pipeline), self.layout.whole))
            }
            Action::ListActions => seat.menu = Some(Menu::new(&seat.pipeline)),
            Action::Reset => self.pane.reset(),
            Action::DescribeKey => seat.describing = Some(Trace::default()),
            Action::RecentKeys => {
                seat.sheet = Some(
                    Sheet::new("Recent keys", vec![keys::spell(seat.recorder.recent())], self.layout.whole)
                        .at_end(),
                );
            }
            Action::SendPrefix => {
                self.send_key(seat.pipeline.prefix(), self.pane.key_modes(seat.held.num_lock()), seat)
            }
            Action::SendTermcap => self
                .pane
                .type_bytes(termcap::command(&self.config.child.term, self.layout.terminal).as_bytes()),
            Action::Interrupt => self.signal(Control::Interrupt),
            Action::Stop => self.signal(Control::Stop),
            Action::Quit => self.signal(Control::Quit),
            Action::LineMode | Action::CharMode => self.set_line_mode(action == Action::LineMode),
            Action::PagerEnable | Action::PagerDisable | Action::PagerToggle => {
                let enabled =
                    action == Action::PagerEnable || action == Action::PagerToggle && !self.pane.is_paging;
                self.pane.set_paging(enabled);
                seat.say(if enabled { "The pager is on" } else { "The pager is off" });
            }
            Action::SourceClose => return self.close_source(),
            Action::SourceUp => return self.scroll_source(-half_source, 0),
            Action::SourceDown => return self.scroll_source(half_source, 0),
            Action::SourceLeft => return self.scroll_source(0, -SOURCE_COLS),
            Action::SourceRight => return self.scroll_source(0, SOURCE_COLS),
            Action::HintUrl | Action::HintFile => self.show_hints(action == Action::HintUrl, seat),
            Action::NewWindow => self.new_window(),
            Action::Redraw => seat.request(Request::Redraw, now),
            Action::Suspend => seat.request(Request::Suspend, now),
            Action::Ignore | Action::CopyMode => {}
            // The rest belong to modes that are not active.
            _ => return false,
        }
        true
    }

    fn scroll(&mut self, rows: RowNumber) -> bool {
        let (mut terminal, view) = self.pane.lock();
        view.scroll(&mut terminal, rows);
        !terminal.on_alternate_screen()
    }

    pub(super) fn scroll_source(&mut self, rows: isize, cols: isize) -> bool {
        self.source.view.as_mut().map(|view| view.scroll(rows, cols)).is_some()
    }

    fn scroll_to_prompt(&mut self, forward: bool, seat: &mut Seat) {
        let (mut terminal, view) = self.pane.lock();
        let top = view.top(&mut terminal);
        match prompts::neighbour(&mut terminal, top, forward) {
            Some(prompt) => view.scroll(&mut terminal, prompt.row - top),
            None => seat.say(NO_PROMPTS),
        }
    }

    /// Of the last command, or while scrolled back of the one at the top.
    fn copy_output(&mut self, seat: &mut Seat, now: Instant) {
        let (mut terminal, view) = self.pane.lock();
        let row = view.scrolled_to.unwrap_or(Point::at_cursor(&terminal).row);
        let Some(text) = prompts::output(&mut terminal, row) else { return seat.say(NO_PROMPTS) };
        if text.is_empty() {
            return seat.say("That command printed nothing");
        }
        seat.say(&format!("Lines of output copied: {}", text.lines().count()));
        seat.request(Request::Copy(ClipboardKind::Clipboard, text), now);
    }
}

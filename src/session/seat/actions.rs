//! Carrying out what a binding says. A command is offered to the popup, then to the mode that has the
//! keyboard, then to the tabs, then to the seat, and last to the pane.

use super::editing::Viewer;
use super::{Context, Seat, ServerRequest, Task};
use crate::emulator::RowNumber;
use crate::keys::{self, Action, Command};
use crate::protocol::{ClientKind, ClipboardKind, Request};
use crate::session::modes::{ListOutcome, Popup, help};
use crate::session::pane::Pane;
use crate::session::text::{Point, Selection, prompts};

const NO_PROMPTS: &str = "The shell has not marked such a prompt with OSC 133";

impl Seat {
    /// Runs a command that the output or a script has called. Nobody has pressed a key for it, so it leaves
    /// the message as it is. Returns whether the command applies here, and the last problem that it has had.
    pub(in crate::session) fn run_call(
        &mut self,
        command: &Command,
        context: &mut Context,
    ) -> (bool, Option<String>) {
        self.overlays.take_problem();
        let message = self.overlays.message().map(str::to_owned);
        let applied = self.run(command, context);
        match message {
            Some(message) => self.say(&message),
            None => self.overlays.clear_message(),
        }
        (applied, self.overlays.take_problem())
    }

    /// Returns whether the command applies here.
    pub(super) fn run(&mut self, command: &Command, context: &mut Context) -> bool {
        if let (Some(popup), Command::Action(action)) = (self.overlays.popup(), command) {
            let was_taken = popup.act(*action);
            if was_taken {
                return true;
            }
        }
        self.overlays.close_popup();
        let was_taken = self.run_in_action_list(command, context);
        if was_taken {
            return true;
        }
        match command {
            Command::Action(action) => {
                return self.act_in_mode(*action, context)
                    || self.act_on_source(*action, context)
                    || self.arrange(command, context).unwrap_or_else(|| self.act(*action, context));
            }
            Command::Tab(_) => {
                self.keys.clear_count();
                return self.arrange(command, context) == Some(true);
            }
            Command::Keys(keys) => {
                let modes = context.pane.key_modes(false);
                for &key in keys {
                    self.send_key(key, modes, context.pane);
                }
            }
            Command::Switch(switch) => {
                match self.keys.pipeline_mut().switch(switch) {
                    Ok(outcome) => self.say(&outcome),
                    Err(error) => self.notify(&error.to_string()),
                }
                self.reconfigure_client();
            }
            Command::Gesture(gesture) => {
                self.run_gesture(*gesture, self.config.scrollback.wheel_lines, context)
            }
            Command::SetTerm(_) if self.client_kind == ClientKind::Window => {
                self.say("A window has no host terminal; set-term is for keycap --tty");
            }
            Command::SetTerm(name) => self.request(Request::SetTerm(name.clone())),
            Command::RenameSession(name) => self.outbox.push_for_server(ServerRequest::Rename(name.clone())),
            Command::SwitchSession(name) if name == context.session => {
                self.say(&format!("This is session {name}"))
            }
            Command::SwitchSession(name) => {
                self.say(&format!("Switching to {name}"));
                self.begin_switching(Request::Switch(name.clone()), context.now);
            }
            Command::Run(words) => self.start_program(words, context.pane),
            Command::Send(_) | Command::SourceOpen(..) => return context.pane.run(command, context.now),
            Command::SourceLine(line) => return self.go_to_line(*line, context),
        }
        true
    }

    /// Returns whether the action list is open and has taken the command.
    fn run_in_action_list(&mut self, command: &Command, context: &mut Context) -> bool {
        let Some(list) = self.overlays.action_list() else { return false };
        match list.run(command) {
            ListOutcome::Handled => {}
            ListOutcome::Invalid(error) => self.say(&error.to_string()),
            ListOutcome::Cancelled => self.overlays.close_action_list(),
            ListOutcome::Chosen(chosen) => {
                self.overlays.close_action_list();
                let applied = self.run(&chosen, context);
                if !applied {
                    self.say(&format!("{chosen} does nothing here"));
                }
            }
            ListOutcome::Paste => return false,
            ListOutcome::Unrelated => {
                self.overlays.close_action_list();
                return false;
            }
        }
        true
    }

    /// Returns whether the action applies outside a mode.
    fn act(&mut self, action: Action, context: &mut Context) -> bool {
        let Context { pane, layout, tabs, now, .. } = context;
        let whole = tabs.of(pane.id()).size_with_bar();
        // One row stays in sight, so that the eye keeps its place.
        let page = (layout.terminal.rows as RowNumber - 1).max(1);
        match action {
            Action::ScrollPageUp => return self.scroll(-page, pane),
            Action::ScrollPageDown => return self.scroll(page, pane),
            Action::ScrollHalfPageUp => return self.scroll(-(page + 1) / 2, pane),
            Action::ScrollHalfPageDown => return self.scroll((page + 1) / 2, pane),
            Action::ScrollLineUp => return self.scroll(-1, pane),
            Action::ScrollLineDown => return self.scroll(1, pane),
            Action::ScrollToTop => return self.scroll(RowNumber::MIN, pane),
            Action::ScrollToBottom => return self.scroll(RowNumber::MAX, pane),
            Action::PreviousPrompt => self.scroll_to_prompt(false, pane),
            Action::NextPrompt => self.scroll_to_prompt(true, pane),

            Action::Copy => self.copy_selection(pane),
            Action::SelectAll => {
                let selection = Selection::everything(&mut pane.terminal());
                self.view(pane).viewport_mut().select(selection);
            }
            Action::ClearHistory => {
                pane.terminal().clear_history();
                self.view(pane).viewport_mut().reset();
            }
            Action::EditHistory => self.show_history(Viewer::EditorOrPager, context),
            Action::PageHistory => self.show_history(Viewer::Pager, context),
            Action::Menu => self.open_menu(context),
            Action::CopyOutput => self.copy_output(pane),
            Action::Paste => self.outbox.request_paste(pane.id(), ClipboardKind::Clipboard, *now),
            Action::PastePrimary => self.outbox.request_paste(pane.id(), ClipboardKind::Primary, *now),
            Action::HintUrl => self.show_url_hints(pane),
            Action::HintFile => self.show_file_hints(pane),

            Action::ZoomIn => self.zoom(self.font_size + 1.0),
            Action::ZoomOut => self.zoom(self.font_size - 1.0),
            Action::ZoomReset => self.zoom(self.config.font.size),
            Action::NewWindow => self.new_window(pane),
            Action::Detach => self.outbox.push_for_server(ServerRequest::Detach),
            Action::ListSessions => self.begin_switching(Request::ListSessions, *now),
            Action::Redraw => self.request(Request::Redraw),
            Action::ToggleFullscreen if self.client_kind == ClientKind::Tty => return false,
            Action::ToggleFullscreen => self.request(Request::ToggleFullscreen),
            Action::Suspend => self.request(Request::Suspend),

            Action::Help => self.overlays.open_popup(Popup::new("Keys", help::lines(self.pipeline()), whole)),
            Action::ListActions => self.tasks.push(Task::ListActions),
            Action::DescribeKey => self.keys.start_describing(),
            Action::RecentKeys => {
                let lines = vec![keys::spell(self.keys.recent())];
                self.overlays.open_popup(Popup::new("Recent keys", lines, whole).at_end());
            }
            Action::SendPrefix => {
                let Some(&prefix) = self.pipeline().layers().prefixes().first() else { return false };
                let modes = pane.key_modes(self.keys.held().num_lock());
                self.send_key(prefix, modes, pane);
            }

            Action::Reset => {
                pane.act(action);
                self.view(pane).viewport_mut().reset();
            }
            Action::PagerEnable | Action::PagerDisable | Action::PagerToggle => {
                pane.act(action);
                self.view(pane).viewport_mut().scroll_to_bottom();
                self.say(if pane.is_pager_enabled() { "The pager is on" } else { "The pager is off" });
            }
            Action::Ignore | Action::CopyMode => {}
            // The rest are the pane's, or belong to modes that are not on.
            _ => return pane.act(action),
        }
        true
    }

    /// Returns false on the alternate screen, where the key is the program's.
    fn scroll(&mut self, rows: RowNumber, pane: &Pane) -> bool {
        let mut terminal = pane.terminal();
        self.view(pane).viewport_mut().scroll(&mut terminal, rows);
        !terminal.on_alternate_screen()
    }

    fn scroll_to_prompt(&mut self, forward: bool, pane: &Pane) {
        let mut terminal = pane.terminal();
        let viewport = self.view(pane).viewport_mut();
        let top = viewport.top(&mut terminal);
        match prompts::neighbour(&mut terminal, top, forward) {
            Some(prompt) => viewport.scroll(&mut terminal, prompt.row - top),
            None => self.say(NO_PROMPTS),
        }
    }

    fn copy_selection(&mut self, pane: &Pane) {
        let text = self.view(pane).viewport_mut().selected_text(&mut pane.terminal());
        if let Some(text) = text {
            self.request(Request::Copy(ClipboardKind::Clipboard, text));
        }
    }

    /// Copies the output of the last command, or while scrolled back that of the command at the top.
    fn copy_output(&mut self, pane: &Pane) {
        let mut terminal = pane.terminal();
        let scrolled_to = self.view(pane).viewport_mut().scrolled_to();
        let row = scrolled_to.unwrap_or(Point::at_cursor(&terminal).row);
        match prompts::output(&mut terminal, row) {
            None => self.say(NO_PROMPTS),
            Some(text) if text.is_empty() => self.say("That command printed nothing"),
            Some(text) => {
                self.say(&format!("Lines of output copied: {}", text.lines().count()));
                self.request(Request::Copy(ClipboardKind::Clipboard, text));
            }
        }
    }
}

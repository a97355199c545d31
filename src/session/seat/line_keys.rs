//! Line mode's actions, at the line that is being edited and up in the output.

use super::{Context, Seat};
use crate::keys::Action;
use crate::session::modes::{CopyOutcome, Purpose};

/// Whether the action takes the cursor from the line that is being edited into the output.
fn goes_up(action: Action) -> bool {
    matches!(
        action,
        Action::PreviousLine
            | Action::PreviousPage
            | Action::NextPage
            | Action::BeginningOfOutput
            | Action::PreviousPrompt
            | Action::NextPrompt
            | Action::SearchOutput
            | Action::SearchForward
    )
}

impl Seat {
    /// Returns whether the action has done anything at the line that is being edited.
    pub(super) fn act_at_line(&mut self, action: Action, context: &mut Context) -> bool {
        let view = self.views.of(context.pane);
        let scrolled_to = view.viewport_mut().scrolled_to();
        let was_taken = context.pane.edit_line(action);
        if was_taken {
            return true;
        }
        if action == Action::EndOfOutput {
            view.viewport_mut().scroll_to_bottom();
            return scrolled_to.is_some();
        }
        if !goes_up(action) {
            return false;
        }
        view.fit(context.pane, context.layout);
        let is_search = matches!(action, Action::SearchOutput | Action::SearchForward);
        view.enter_copy_mode(context.pane, Purpose::Line, is_search);
        view.fit(context.pane, context.layout);
        let outcome = view.act_in_output(action, context.pane);
        if matches!(outcome, CopyOutcome::Ignored) {
            view.leave_output();
            view.viewport_mut().restore(scrolled_to);
            return false;
        }
        view.is_in_output() || scrolled_to.is_some()
    }

    /// Returns whether the action is line mode's. One that edits brings the cursor back first.
    pub(super) fn act_in_output(&mut self, action: Action, context: &mut Context) -> bool {
        let pane = &mut *context.pane;
        let view = self.views.of(pane);
        view.fit(pane, context.layout);
        match view.act_in_output(action, pane) {
            CopyOutcome::Ignored => {}
            CopyOutcome::Exit(text) if !text.is_empty() => {
                pane.add_kill(&text);
                self.copy_text(text);
                return true;
            }
            CopyOutcome::Exit(_) | CopyOutcome::Back | CopyOutcome::Handled => return true,
        }

        match action {
            Action::SendLine => self.send_old_line(context),
            Action::CopyLine => {
                let input = view.input_at_cursor(pane);
                view.leave_output();
                pane.type_in_line(&input);
            }
            // End of file must not come from a key that was meant to delete.
            Action::DeleteCharOrEof => view.leave_output(),
            Action::Interrupt | Action::Stop | Action::Quit | Action::CharMode | Action::SendTermcap => {
                view.leave_output();
                return false;
            }
            _ => {
                let has_edited = pane.edit_line(action);
                if has_edited {
                    view.leave_output();
                }
                return has_edited;
            }
        }
        true
    }

    /// A blank line sends nothing, since gdb would take it for its last command.
    fn send_old_line(&mut self, context: &mut Context) {
        let view = self.views.of(context.pane);
        let input = view.input_at_cursor(context.pane);
        view.leave_output();
        if input.trim().is_empty() {
            return;
        }
        let line = context.pane.line();
        if line.has_text() && !line.is_secret() {
            self.say("C-y brings back the line that you had begun");
        }
        context.pane.send_instead(&input);
    }
}

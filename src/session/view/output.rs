//! Line mode's cursor up in the output. It is copy mode's cursor, worked by line mode's keys.

use super::PaneView;
use crate::keys::Action;
use crate::session::modes::{CopyMode, CopyOutcome, Purpose};
use crate::session::pane::Pane;
use crate::session::text::Point;

/// What an action of line mode does to a cursor in the output, as an action of copy mode.
fn in_copy_mode(action: Action) -> Action {
    match action {
        Action::PreviousInput => Action::PreviousLine,
        Action::NextInput => Action::NextLine,
        Action::KillRegion => Action::CopyRegion,
        _ => action,
    }
}

impl PaneView {
    /// Whether line mode's cursor is in the output, even under another mode.
    pub fn is_in_output(&self) -> bool {
        self.copy.as_ref().is_some_and(|copy| copy.purpose() == Purpose::Line)
    }

    /// Brings the cursor back to the line that is being edited.
    pub fn leave_output(&mut self) {
        if self.is_in_output() {
            self.end_copy_mode();
            self.viewport.reset();
        }
    }

    /// The cursor cannot stay in the output once there is no line to come back to.
    pub fn follow_line_mode(&mut self, pane: &Pane) {
        if self.is_in_output() && !pane.is_editing_line() {
            self.leave_output();
        }
    }

    /// The line that the cursor is on, without its prompt.
    pub fn input_at_cursor(&self, pane: &Pane) -> String {
        let Some(copy) = &self.copy else { return String::new() };
        let mut terminal = pane.terminal();
        pane.line().old_lines(&mut terminal).input(&mut terminal, copy.cursor().row)
    }

    /// A motion that reaches the line that is being edited brings the cursor back to it.
    pub fn act_in_output(&mut self, action: Action, pane: &Pane) -> CopyOutcome {
        let target = self.prompt_target(action, pane);
        let outcome = match (target, &mut self.copy) {
            (Some(target), Some(copy)) => {
                copy.move_to(target, &mut pane.terminal(), &mut self.viewport);
                CopyOutcome::Handled
            }
            _ => self.act_in_copy_mode(in_copy_mode(action), 1, pane),
        };
        let input_row = Point::at_cursor(&pane.terminal()).row;
        let is_back = |copy: &CopyMode| copy.cursor().row >= input_row && !copy.is_typing();
        if self.copy.as_ref().is_some_and(is_back) && self.viewport.selection().is_none() {
            self.leave_output();
        }
        outcome
    }

    /// Where a motion goes that stops after a prompt. Unlike copy mode's, these need no marks.
    fn prompt_target(&self, action: Action, pane: &Pane) -> Option<Point> {
        let cursor = self.copy.as_ref()?.cursor();
        let mut terminal = pane.terminal();
        let lines = pane.line().old_lines(&mut terminal);
        match action {
            Action::PreviousPrompt => lines.neighbour(&mut terminal, cursor.row, false),
            Action::NextPrompt => lines.neighbour(&mut terminal, cursor.row, true),
            Action::BeginningOfLine => {
                lines.input_start(&mut terminal, cursor.row).filter(|&start| start < cursor)
            }
            _ => None,
        }
    }
}

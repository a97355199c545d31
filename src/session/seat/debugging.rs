//! The actions on the source view and on gdb. They work the same from a terminal and from its companions.

use super::editing::Viewer;
use super::listings::SIDE_STEP;
use super::{Context, Seat, Task};
use crate::keys::{self, Action, Command, Keymap, Pipeline};
use crate::session::modes::ActionList;
use crate::session::source::{DebugCommand, Expression};
use crate::session::view::Legend;

/// The actions that the source view lists, each with its word there.
const LISTED: [(Action, &str); 7] = [
    (Action::DebugContinue, "continue"),
    (Action::DebugNext, "next"),
    (Action::DebugStep, "step"),
    (Action::DebugFinish, "finish"),
    (Action::DebugBreakpoint, "break"),
    (Action::DebugRunToHere, "to here"),
    (Action::DebugPrint, "print"),
];

/// Lists the user's own key for each action, or else the simplest default.
pub fn legend(pipeline: &Pipeline) -> Legend {
    let tables = pipeline.layers().tables(&[Keymap::Global, Keymap::Debug, Keymap::Char]);
    let key_for = |action| {
        let bound =
            tables.bindings.iter().filter(|(_, it)| it.command == Command::Action(action) && !it.is_repeat);
        let spelled = bound.map(|(keys, binding)| (binding.is_default, keys::spell(keys)));
        spelled.min_by_key(|(is_default, keys)| (*is_default, keys.len())).map(|(_, keys)| keys)
    };
    Legend {
        keys: LISTED.into_iter().filter_map(|(action, word)| Some((key_for(action)?, word))).collect(),
        offer_key: key_for(Action::DebugSourceFrame),
    }
}

impl Seat {
    /// Returns whether the action is about the source view or gdb, and applies here.
    pub(super) fn act_on_source(&mut self, action: Action, context: &mut Context) -> bool {
        match action {
            Action::SourceUp => self.scroll_source(-1, 0, context),
            Action::SourceDown => self.scroll_source(1, 0, context),
            Action::SourceLeft => self.scroll_source(0, -SIDE_STEP, context),
            Action::SourceRight => self.scroll_source(0, SIDE_STEP, context),
            Action::SourceEdit => self.edit_source(context),
            _ if !context.pane.source().is_debugging() => false,
            Action::DebugBreakpoint | Action::DebugRunToHere => {
                let source = self.views.source(context, &self.config);
                match source.and_then(|source| source.page.spot(source.cursor_line())) {
                    Some(spot) if action == Action::DebugRunToHere => {
                        self.debug(DebugCommand::RunTo(spot), context)
                    }
                    Some(spot) => self.debug(DebugCommand::ToggleBreakpoint(spot), context),
                    None => self.overlays.refuse("The source view shows no line"),
                }
                true
            }
            Action::DebugPrint => {
                match Expression::new(&self.text_to_print(context)) {
                    Ok(expression) => self.debug(DebugCommand::Print(expression), context),
                    Err(error) => self.overlays.refuse(&error.to_string()),
                }
                true
            }
            _ => {
                match context.pane.debug_command(action) {
                    Some(command) => self.debug(command, context),
                    None if action == Action::DebugSourceFrame => {
                        self.overlays.refuse("No other frame has source")
                    }
                    None => return false,
                }
                true
            }
        }
    }

    pub(super) fn debug(&mut self, command: DebugCommand, context: &mut Context) {
        if let Err(error) = context.pane.debug(command, context.now) {
            self.overlays.refuse(&error.to_string());
        }
    }

    /// Returns whether the source view is in the tab.
    fn scroll_source(&mut self, half_pages: isize, cols: isize, context: &Context) -> bool {
        let Some(mut source) = self.views.source(context, &self.config) else { return false };
        source.scroll(half_pages * source.height().div_ceil(2) as isize, cols);
        true
    }

    /// With no line, the user is asked for one. Returns whether the source view is in the tab.
    pub(super) fn go_to_line(&mut self, line: Option<usize>, context: &Context) -> bool {
        let Some(mut source) = self.views.source(context, &self.config) else { return false };
        match line {
            Some(line) => source.go_to_line(line),
            None => self.overlays.open_action_list(ActionList::for_line_number()),
        }
        true
    }

    /// The selection of the pane that has the keyboard, or else the name at its cursor, or else the source
    /// view's selection.
    fn text_to_print(&mut self, context: &Context) -> String {
        if let Some(mut listing) = self.views.listing(context.target, context, &self.config) {
            return listing.selected_text().unwrap_or_else(|| listing.name_at_cursor().into());
        }
        let in_terminal = self.view(context.pane).viewport_mut().selected_text(&mut context.pane.terminal());
        in_terminal.or_else(|| self.views.source(context, &self.config)?.selected_text()).unwrap_or_default()
    }

    /// Returns whether the source view is in the tab.
    fn edit_source(&mut self, context: &Context) -> bool {
        let Some(source) = self.views.source(context, &self.config) else { return false };
        let line = source.cursor_line() + 1;
        // An editor would take a relative name that starts with `+` or `-` for a command.
        let Some(file) = context.pane.source().local_file().and_then(|file| std::path::absolute(file).ok())
        else {
            self.overlays.refuse("The source view shows no file of this machine");
            return true;
        };
        self.tasks.push(Task::Open { origin: context.target, new: Viewer::Editor.pane(file, line) });
        true
    }
}

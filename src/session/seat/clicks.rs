//! The mouse's way through a seat: to the overlays, to the bar and the dividers, to the key tables, and from
//! there to a gesture or to the child.

use super::input::FollowUp;
use super::pointer::Finished;
use super::routing::Grab;
use super::{Context, Seat, Task};
use crate::emulator::MouseTracking;
use crate::keys::{Binding, Button, Command, Gesture, Key, Step, Symbol};
use crate::protocol::{ClipboardKind, Input, Mouse, MouseAction, Position, Request};

impl Seat {
    pub(super) fn mouse(&mut self, in_frame: Mouse, context: &mut Context) -> FollowUp {
        self.hover.move_to(in_frame);
        if self.overlays.menu().is_some() {
            self.mouse_on_menu(in_frame, context);
            return FollowUp::Nothing;
        }
        // A window says this when the pointer leaves it, and that is no news for a child.
        let has_left = in_frame.action == MouseAction::Move && in_frame.at.col < 0 && in_frame.at.row < 0;
        if has_left && self.grab.is_none() && !self.pointer.is_captured() {
            return FollowUp::Nothing;
        }
        if let MouseAction::Scroll(direction) = in_frame.action
            && self.overlays.has_box()
        {
            if self.notches.add_row(direction, self.config.scrollback.wheel_lines) {
                self.press_on_overlays(direction, in_frame.at);
            }
            return FollowUp::Nothing;
        }
        let mut is_click = false;
        if let MouseAction::Press(button) = in_frame.action {
            is_click = !button.is_wheel();
            let was_taken = self.press_on_overlays(button, in_frame.at);
            if was_taken || is_click && !self.crop.shows(in_frame.at) {
                return FollowUp::Nothing;
            }
        }
        let in_tab = Mouse { at: self.crop.in_tab(in_frame.at), ..in_frame };
        let Some((pane, at)) = self.route_mouse(in_tab, context) else { return FollowUp::Nothing };
        let redirect = |focuses| FollowUp::Redirect { pane, input: Input::Mouse(in_frame), focuses };
        if pane != context.target {
            return redirect(false);
        }
        let mouse = Mouse { at, ..in_frame };
        // A click that sets a breakpoint, chooses a frame or scrolls leaves the keyboard where it is.
        let was_button =
            self.press_button_of_listing(mouse, context) || self.mouse_on_indicator(mouse, context);
        if was_button {
            FollowUp::Nothing
        } else if is_click && pane != self.pane() {
            redirect(true)
        } else if pane.companion().is_some() {
            self.mouse_in_listing(mouse, context)
        } else {
            self.mouse_in_pane(mouse, context)
        }
    }

    /// Returns whether the event has begun a drag of the indicator, or belongs to one.
    fn mouse_on_indicator(&mut self, mouse: Mouse, context: &Context) -> bool {
        if let Some(Grab::Indicator(drag)) = self.grab {
            self.drag_indicator(drag, context.pane, mouse.at);
        } else if mouse.action == MouseAction::Press(Button::Left)
            && mouse.mods.is_empty()
            && context.target.companion().is_none()
        {
            self.grab = self.grab_indicator(context.pane, mouse.at).map(Grab::Indicator);
        }
        self.grab.is_some()
    }

    fn mouse_in_pane(&mut self, mouse: Mouse, context: &mut Context) -> FollowUp {
        let viewport = self.views.of(context.pane).viewport_mut();
        let has_moved = self.pointer.move_to(mouse, context.pane, viewport);
        match mouse.action {
            MouseAction::Press(button) => return self.press(button, mouse, context),
            MouseAction::Scroll(direction) => return self.scroll_by_row(direction, mouse, context),
            MouseAction::Move => {
                self.pointer.follow_motion(has_moved, context.pane, viewport, &self.config, context.now);
            }
            MouseAction::Release(button) => {
                self.pointer.release(button, context.pane);
                let finished = self.pointer.end_drag(button, &mut context.pane.terminal(), viewport);
                match finished {
                    Some(Finished::Selected(text)) => {
                        self.request(Request::Copy(ClipboardKind::Primary, text))
                    }
                    Some(Finished::Open(point)) => self.open_at(point, context.pane),
                    None => {}
                }
            }
        }
        FollowUp::Nothing
    }

    /// The wheel scrolls the action list or the popup, and any other press closes them or answers the
    /// question. Returns whether that has used the press up.
    fn press_on_overlays(&mut self, button: Button, at: Position) -> bool {
        if let Some((question, _)) = self.overlays.question() {
            let is_on_yes = question.is_on_yes(at.col.max(0) as usize, at.row.max(0) as usize);
            if !button.is_wheel() {
                self.answer(button == Button::Left && is_on_yes);
            }
            return true;
        }
        let rows = match button {
            Button::WheelUp => -(self.config.scrollback.wheel_lines as isize),
            Button::WheelDown => self.config.scrollback.wheel_lines as isize,
            _ => {
                // The list covers the bar, so a click on it must not reach a tab.
                let was_covered =
                    self.overlays.popup().is_some() || self.overlays.action_list().is_some() && at.row == 0;
                self.overlays.close_action_list();
                self.overlays.close_popup();
                return was_covered;
            }
        };
        if let Some(list) = self.overlays.action_list() {
            list.move_choice(rows.signum());
        } else if let Some(popup) = self.overlays.popup() {
            popup.scroll(rows);
        } else {
            return false;
        }
        true
    }

    /// A press that selects or scrolls acts at once, and leaves waiting keys waiting, so that one can select
    /// between the prefix and `c`. Any other press takes its turn in the pipeline.
    pub(super) fn press(&mut self, button: Button, mouse: Mouse, context: &mut Context) -> FollowUp {
        let key = Key::new(Symbol::Mouse(self.pointer.press(button, context.now)), mouse.mods);
        self.follow_foreground_for(&key.into(), context.pane);
        let modes = self.prepare_keys(context);
        let alone = self.keys.pipeline_mut().try_alone(key.into(), modes);
        let (keys, command) = match alone {
            Some(_) if self.keys.is_describing() => return FollowUp::Press { key, flushes: false },
            Some(Step::Bound(keys, Binding { command, .. })) => (keys, Some(command)),
            Some(Step::Unbound(keys)) => (keys, None),
            Some(Step::Passed(..)) | None => return FollowUp::Press { key, flushes: false },
        };
        let is_click = matches!(keys[..], [key] if key.click().is_some());
        let is_quiet = matches!(command, None | Some(Command::Gesture(_))) && !self.child_has_mouse(context);
        if is_click && is_quiet {
            self.dispatch_click(keys[0], command.as_ref(), context);
            return FollowUp::Nothing;
        }
        FollowUp::Press { key, flushes: true }
    }

    pub(super) fn child_has_mouse(&mut self, context: &Context) -> bool {
        self.pointer.is_childs(context.pane, self.views.of(context.pane).viewport_mut())
    }

    /// A program that has asked for the mouse gets a click before any binding does.
    pub(in crate::session) fn dispatch_click(
        &mut self,
        key: Key,
        command: Option<&Command>,
        context: &mut Context,
    ) {
        if let Some(pane) = self.pointer.pane().filter(|&pane| pane != context.target) {
            self.tasks.push(Task::Click { pane, key, command: command.cloned() });
            return;
        }
        let goes_to_child = self.child_has_mouse(context);
        if goes_to_child && let Some(click) = key.click() {
            self.pointer.report_press(
                click.button(),
                context.pane,
                self.views.of(context.pane).viewport_mut(),
            );
        } else if let Some(command) = command {
            self.run(command, context);
        }
    }

    /// A gesture that scrolls does so by `lines`.
    pub(super) fn run_gesture(&mut self, gesture: Gesture, lines: usize, context: &mut Context) {
        let lines = lines as isize;
        let rows = match gesture {
            Gesture::ScrollUp => -lines,
            Gesture::ScrollDown => lines,
            _ => 0,
        };
        if context.target.companion().is_some() {
            self.run_gesture_in_listing(gesture, rows, context);
            return;
        }
        let viewport = self.views.of(context.pane).viewport_mut();
        if rows != 0 {
            self.pointer.scroll(rows, context.pane, viewport, &self.config, context.now);
        } else {
            let mut terminal = context.pane.terminal();
            let child_has_mouse = terminal.mouse_tracking() != MouseTracking::Off;
            self.pointer.start_selecting(gesture, child_has_mouse, &mut terminal, viewport, &self.config);
        }
    }
}

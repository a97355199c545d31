//! Keys and the mouse in the source view and its panels.

use super::input::FollowUp;
use super::pointer::Finished;
use super::{Context, Seat, Views};
use crate::config::Config;
use crate::keys::{Action, Button, Gesture};
use crate::protocol::{ClipboardKind, Mouse, MouseAction, Request};
use crate::session::pane::{Pane, PaneId};
use crate::session::source::{Companion, DebugCommand};
use crate::session::text::Selection;
use crate::session::view::{ListingOutcome, ListingSpot, ShownListing};

/// How far a listing moves sideways.
pub const SIDE_STEP: isize = 8;

impl Views {
    /// The view of a pane, if that is a companion of the terminal that is lent.
    pub(super) fn listing(
        &mut self,
        id: PaneId,
        context: &Context,
        config: &Config,
    ) -> Option<ShownListing<'_>> {
        let page = context.pane.source().page(id.companion()?, config);
        let size = context.tabs.of(id).area_of(id).size;
        Some(self.of_companion(id).show(page, size, config))
    }

    /// The view of the lent terminal's source, if that is in its tab.
    pub(super) fn source(&mut self, context: &Context, config: &Config) -> Option<ShownListing<'_>> {
        let terminal = context.pane.id();
        self.listing(context.tabs.of(terminal).companion(terminal, Companion::Source)?, context, config)
    }
}

impl Seat {
    /// Gives the keyboard to a terminal, if one of its companions has it.
    pub(super) fn leave_companion(&mut self, pane: &Pane) {
        if self.pane().terminal() == pane.id() {
            self.focus.move_to(pane.id());
        }
    }

    /// Returns whether the companion has taken the action.
    pub(super) fn act_in_listing(&mut self, action: Action, context: &mut Context) -> bool {
        let count = self.keys.count().filter(|&count| count > 0);
        self.keys.clear_count();
        let Some(mut listing) = self.views.listing(context.target, context, &self.config) else {
            return false;
        };
        if action == Action::SelectAll {
            let (content, viewport) = listing.parts();
            viewport.select(Selection::everything(content));
            return true;
        }
        if action == Action::Copy {
            if let Some(text) = listing.selected_text() {
                self.request(Request::Copy(ClipboardKind::Clipboard, text));
            }
            return true;
        }
        let frame = listing.page.frame_level(listing.cursor_line());
        match (listing.act(action, count), frame) {
            (ListingOutcome::Ignored, _) => return false,
            (ListingOutcome::Handled, _) => {}
            (ListingOutcome::Copied(text), _) => self.copy_text(text),
            (ListingOutcome::Left, Some(level)) if action == Action::Accept => {
                self.debug(DebugCommand::SelectFrame(level), context);
            }
            (ListingOutcome::Left, _) => self.leave_companion(context.pane),
        }
        true
    }

    pub(super) fn tick_listing(&mut self, context: &Context) {
        let is_searching = self.views.of_companion(context.target).is_searching();
        let is_dragging = self.pointer.is_due(context.now);
        if !is_searching && !is_dragging {
            return;
        }
        let Some(mut listing) = self.views.listing(context.target, context, &self.config) else { return };
        if is_searching {
            listing.advance_search();
        }
        if is_dragging {
            let (content, viewport) = listing.parts();
            self.pointer.tick(content, viewport, &self.config, context.now);
            listing.scroll(0, 0);
        }
    }

    /// A plain click on the gutter, on a frame or on the offer of one is a command for gdb. Returns whether
    /// this was one.
    pub(super) fn press_button_of_listing(&mut self, mouse: Mouse, context: &mut Context) -> bool {
        let is_plain_click = mouse.action == MouseAction::Press(Button::Left) && mouse.mods.is_empty();
        if !is_plain_click || !context.pane.source().is_debugging() {
            return false;
        }
        let Some(mut listing) = self.views.listing(context.target, context, &self.config) else {
            return false;
        };
        let spot = listing.spot(mouse.at);
        let page = &listing.page;
        let command = match spot {
            ListingSpot::Gutter(index) | ListingSpot::Text(index)
                if let Some(level) = page.frame_level(index) =>
            {
                Some(DebugCommand::SelectFrame(level))
            }
            ListingSpot::Gutter(index) => page.spot(index).map(DebugCommand::ToggleBreakpoint),
            ListingSpot::Offer => page.offer.as_ref().map(|(level, _)| DebugCommand::SelectFrame(*level)),
            ListingSpot::Text(_) | ListingSpot::Other => None,
        };
        let Some(command) = command else { return false };
        self.overlays.clear_message();
        self.debug(command, context);
        true
    }

    pub(super) fn mouse_in_listing(&mut self, mouse: Mouse, context: &mut Context) -> FollowUp {
        let Some(mut listing) = self.views.listing(context.target, context, &self.config) else {
            return FollowUp::Nothing;
        };
        let mouse = Mouse { at: listing.in_text(mouse.at), ..mouse };
        self.pointer.move_in_companion(mouse, context.target);
        let (content, viewport) = listing.parts();
        match mouse.action {
            MouseAction::Press(button) => return self.press(button, mouse, context),
            MouseAction::Move if self.pointer.is_selecting() => {
                self.pointer.drag(content, viewport, &self.config, context.now);
            }
            MouseAction::Move => {}
            MouseAction::Scroll(direction) => return self.scroll_by_row(direction, mouse, context),
            MouseAction::Release(button) => {
                self.pointer.release(button, context.pane);
                if let Some(Finished::Selected(text)) = self.pointer.end_drag(button, content, viewport) {
                    self.request(Request::Copy(ClipboardKind::Primary, text));
                }
            }
        }
        FollowUp::Nothing
    }

    /// `rows` is how far the gesture scrolls down.
    pub(super) fn run_gesture_in_listing(&mut self, gesture: Gesture, rows: isize, context: &Context) {
        let Some(mut listing) = self.views.listing(context.target, context, &self.config) else { return };
        match gesture {
            Gesture::ScrollUp | Gesture::ScrollDown => listing.scroll(rows, 0),
            Gesture::ScrollLeft => listing.scroll(0, -SIDE_STEP),
            Gesture::ScrollRight => listing.scroll(0, SIDE_STEP),
            _ => {
                if !matches!(gesture, Gesture::Extend | Gesture::ExtendOrSelect) {
                    let (content, viewport) = listing.parts();
                    let at = self.pointer.cell(content, viewport);
                    listing.place_cursor(at);
                }
                let (content, viewport) = listing.parts();
                self.pointer.start_selecting(gesture, false, content, viewport, &self.config);
            }
        }
    }
}

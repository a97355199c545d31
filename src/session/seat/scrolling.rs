//! Scrolling by other means than keys and notches: with a touchpad, and by dragging the indicator.

use super::input::FollowUp;
use super::{Context, Seat};
use crate::emulator::RowNumber;
use crate::keys::{Binding, Button, Click, Command, Gesture, Key, Step, Symbol};
use crate::protocol::{Mouse, Position};
use crate::session::draw::indicator::Indicator;
use crate::session::pane::{Pane, PaneId};

/// Adds a touchpad's rows up to notches, for whatever knows only those.
#[derive(Default)]
pub struct Notches {
    direction: Option<Button>,
    rows: usize,
}

impl Notches {
    /// Returns whether one more row completes a notch.
    pub fn add_row(&mut self, direction: Button, rows_per_notch: usize) -> bool {
        if self.direction != Some(direction) {
            self.direction = Some(direction);
            self.rows = 0;
        }
        self.rows = (self.rows + 1) % rows_per_notch;
        self.rows == 0
    }
}

/// A drag of a pane's indicator.
#[derive(Clone, Copy)]
pub struct IndicatorDrag {
    pub pane: PaneId,
    /// The pointer's height in rows, and the view's top row, when the thumb was taken hold of.
    from: f64,
    top: RowNumber,
    scale: f64,
}

/// A window knows the place within a row, and so reaches every part of a long history.
fn height_of(at: Position, pane: &Pane) -> f64 {
    f64::from(at.row) + f64::from(at.within.1) / pane.terminal().pixels().cell.1.max(1) as f64
}

impl Seat {
    /// Scrolls by one row where the wheel would scroll. Anything else gets a notch for so many rows.
    pub(super) fn scroll_by_row(
        &mut self,
        direction: Button,
        mouse: Mouse,
        context: &mut Context,
    ) -> FollowUp {
        let key = Key::new(Symbol::Mouse(Click::new(direction, 0)), mouse.mods);
        let modes = self.prepare_keys(context);
        if let Some(Step::Bound(_, Binding { command: Command::Gesture(gesture), .. })) =
            self.keys.pipeline_mut().try_alone(key.into(), modes)
            && matches!(gesture, Gesture::ScrollUp | Gesture::ScrollDown)
            && !self.child_has_mouse(context)
        {
            self.run_gesture(gesture, 1, context);
        } else if self.notches.add_row(direction, self.config.scrollback.wheel_lines) {
            return self.press(direction, mouse, context);
        }
        FollowUp::Nothing
    }

    /// The pane's indicator, if it shows and the place is in its column.
    pub(super) fn indicator_at(&mut self, pane: &Pane, at: Position) -> Option<Indicator> {
        let size = pane.layout().terminal;
        let is_in_column =
            at.col.saturating_add(1) >= size.cols as i32 && (0..size.rows as i32).contains(&at.row);
        is_in_column.then(|| self.views.of(pane).indicator(pane, &self.config)).flatten()
    }

    /// A press beside the thumb first brings the thumb there.
    pub(super) fn grab_indicator(&mut self, pane: &Pane, at: Position) -> Option<IndicatorDrag> {
        let indicator = self.indicator_at(pane, at)?;
        let top = self.view(pane).viewport_mut().scrolled_to()?;
        let mut drag =
            IndicatorDrag { pane: pane.id(), from: height_of(at, pane), top, scale: indicator.scale() };
        if !indicator.thumb.contains(&(at.row as usize)) {
            let middle = indicator.thumb.start + indicator.thumb.len() / 2;
            drag.from += middle as f64 - f64::from(at.row);
            self.drag_indicator(drag, pane, at);
        }
        Some(drag)
    }

    pub(super) fn drag_indicator(&mut self, drag: IndicatorDrag, pane: &Pane, at: Position) {
        let rows = ((height_of(at, pane) - drag.from) * drag.scale).round() as RowNumber;
        let viewport = self.view(pane).viewport_mut();
        viewport.scroll_to(drag.top.saturating_add(rows));
        viewport.top(&mut pane.terminal());
    }
}

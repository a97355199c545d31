//! What the pointer is resting on: the shape that it has there, and the link under it.

use std::ops::Range;

use cursor_icon::CursorIcon;

use super::routing::{Spot, in_pane, spot_at};
use super::{Seat, opening};
use crate::emulator::{MouseTracking, RowNumber};
use crate::frame::Frame;
use crate::keys::{self, Command, Gesture, Mods};
use crate::protocol::{ClientKind, Mouse, Position, Request};
use crate::session::draw::terminal::DrawSettings;
use crate::session::draw::{cells, reorder};
use crate::session::pane::{Pane, PaneId, Panes};
use crate::session::tab::{Axis, Tabs};
use crate::session::text::{LogicalLine, Point, targets};

/// Where a seat's pointer rests. What is there is looked up at each tick, since output moves under it.
pub struct Hover {
    /// The latest event, with its place in the frame.
    mouse: Option<Mouse>,
    /// A window hides its pointer while the user types.
    is_hidden: bool,
    shape: CursorIcon,
    link: Option<HoveredLink>,
}

struct HoveredLink {
    pane: PaneId,
    url: String,
    /// The pointer's row in the pane.
    row: usize,
    /// How to open it, if it can be opened.
    advice: String,
}

impl Default for Hover {
    fn default() -> Self {
        Self { mouse: None, is_hidden: false, shape: CursorIcon::Text, link: None }
    }
}

impl Hover {
    pub fn move_to(&mut self, mouse: Mouse) {
        // A change of modifiers comes as a move to the same place.
        self.is_hidden &= self.mouse.is_some_and(|last| last.at == mouse.at && last.action == mouse.action);
        self.mouse = Some(mouse);
    }

    /// The pointer's place in the frame, unless the user has typed since it got there.
    pub fn position(&self) -> Option<Position> {
        self.mouse.filter(|_| !self.is_hidden).map(|mouse| mouse.at)
    }

    /// Says where the link leads in a corner of its pane, away from the pointer.
    pub fn draw_label(&self, pane: PaneId, frame: &mut Frame, settings: &DrawSettings) {
        let Some(link) = self.link.as_ref().filter(|link| link.pane == pane && frame.size.rows > 1) else {
            return;
        };
        let cols = frame.size.cols;
        let target = without_user(&link.url);
        let mut text = format!(" {target}{} ", link.advice);
        if cells::width(&text) > cols {
            text = cells::head(&format!(" {target} "), cols);
        }
        let last = frame.size.rows - 1;
        let row = if link.row + 1 >= last && link.row > 0 { 0 } else { last };
        reorder::overlay(settings.reorders, frame, |frame| {
            cells::overwrite(frame, row, 0..cells::width(&text), &text, settings.styles.panel);
        });
    }
}

/// A user's name can be made to look like a host, and can be long enough to push the real one out of sight.
fn without_user(url: &str) -> String {
    let Some((scheme, rest)) = url.split_once("://") else { return url.into() };
    let authority = rest.split(['/', '?', '#', '\\']).next().unwrap_or_default();
    match authority.rfind('@') {
        Some(at) => format!("{scheme}://…{}", &rest[at..]),
        None => url.into(),
    }
}

impl Seat {
    pub(in crate::session) fn hide_hover(&mut self) {
        self.hover.is_hidden = true;
    }

    /// Catches up with what is under the pointer.
    pub(in crate::session) fn follow_hover(&mut self, tabs: &Tabs, panes: &Panes) {
        if let Some(view) = self.hover.link.take().and_then(|link| self.views.terminals.get_mut(&link.pane)) {
            view.hovered_link = None;
        }
        // During a drag, the pointer keeps the shape that it began with.
        let Some(mouse) = self.hover.mouse.filter(|_| self.grab.is_none() && !self.pointer.is_captured())
        else {
            return;
        };
        let tab = tabs.of(self.pane());
        let in_tab = self.crop.in_tab(mouse.at);
        let shape = match spot_at(tab, in_tab) {
            _ if self.overlays.has_box() || !self.crop.shows(mouse.at) => CursorIcon::Default,
            Some(Spot::Bar) | None => CursorIcon::Default,
            Some(Spot::Divider { axis: Axis::Horizontal, .. }) => CursorIcon::ColResize,
            Some(Spot::Divider { axis: Axis::Vertical, .. }) => CursorIcon::RowResize,
            Some(Spot::Pane(id)) if id.companion().is_some() => CursorIcon::Text,
            Some(Spot::Pane(id)) => self.hover_in_terminal(&panes[&id], in_pane(tab, id, in_tab), mouse.mods),
        };
        if self.hover.shape != shape && self.client_kind == ClientKind::Window {
            self.hover.shape = shape;
            self.request(Request::Pointer(shape));
        }
    }

    /// Notes any link at a place in the pane, and returns the pointer's shape there.
    fn hover_in_terminal(&mut self, pane: &Pane, at: Position, mods: Mods) -> CursorIcon {
        if self.indicator_at(pane, at).is_some() {
            return CursorIcon::Default;
        }
        let terminal = pane.terminal();
        let chosen = terminal.pointer_shape();
        let wants_mouse = terminal.mouse_tracking() != MouseTracking::Off;
        drop(terminal);
        if wants_mouse
            && !mods.contains(Mods::SHIFT)
            && self.view(pane).viewport_mut().scrolled_to().is_none()
        {
            return chosen.unwrap_or(CursorIcon::Default);
        }
        // A host reports the pointer only while a button is down, and shows links by itself.
        let is_shown = self.client_kind == ClientKind::Window && !self.hover.is_hidden;
        let Some((points, url)) = is_shown.then(|| self.link_at(pane, at)).flatten() else {
            return chosen.filter(|_| !wants_mouse).unwrap_or(CursorIcon::Text);
        };
        let can_open = opening::can_open(&url, &self.config);
        let click = self.pipeline().tables().keys_for(&Command::Gesture(Gesture::Open)).filter(|_| can_open);
        let advice = click.map_or(String::new(), |click| format!("  {} opens", keys::spell(click)));
        self.hover.link = Some(HoveredLink { pane: pane.id(), url, row: at.row as usize, advice });
        self.view(pane).hovered_link = Some(points);
        if can_open { CursorIcon::Pointer } else { CursorIcon::Text }
    }

    /// The cells and the URL of the link at a place in the pane.
    pub(super) fn link_at(&mut self, pane: &Pane, at: Position) -> Option<(Range<Point>, String)> {
        let mut terminal = pane.terminal();
        let viewport = self.views.of(pane).viewport_mut();
        let at = super::pointer::among_characters(at, &mut terminal, viewport);
        let size = terminal.size();
        let col = usize::try_from(at.col).ok().filter(|&col| col < size.cols)?;
        let row = usize::try_from(at.row).ok().filter(|&row| row < size.rows)?;
        let seen = Point { row: viewport.top(&mut terminal) + row as RowNumber, col };
        let point = viewport.order().logical(seen);
        let line = LogicalLine::at(&mut terminal, point.row);
        targets::links(&terminal, &line).into_iter().find(|(points, _)| points.contains(&point))
    }
}

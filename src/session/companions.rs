//! Keeping each terminal's source view and panels in its tab, for as long as it wants them and there is room.

use super::Session;
use super::pane::PaneId;
use super::source::Companion;
use super::tab::Arrangement;
use crate::emulator::Size;

/// What the session remembers of a terminal's companions.
#[derive(Default)]
pub struct Placement {
    /// A companion keeps its id when it closes and opens again.
    ids: [Option<PaneId>; Companion::ALL.len()],
    /// The room in the tab, and the arrangement that suited it, while the source view has a pane.
    placed: Option<(Size, Arrangement)>,
}

impl Session {
    pub(super) fn has_source_pane(&self, terminal: PaneId) -> bool {
        self.placements.get(&terminal).is_some_and(|placement| placement.placed.is_some())
    }

    /// Returns whether the terminal's tab has changed.
    pub(super) fn place_companions(&mut self, terminal: PaneId) -> bool {
        let source = self.panes[&terminal].source();
        let wanted: Vec<Companion> = Companion::ALL.into_iter().filter(|&it| source.wants(it)).collect();
        if wanted.is_empty() && !self.has_source_pane(terminal) {
            return false;
        }
        let before: Vec<PaneId> = self.tabs.of(terminal).companions(terminal).collect();
        let has_rearranged = self.rearrange_companions(terminal);
        for companion in Companion::ALL.into_iter().rev().filter(|companion| !wanted.contains(companion)) {
            if let Some(id) = self.tabs.of(terminal).companion(terminal, companion) {
                self.tabs.remove(id);
            }
        }
        for companion in wanted {
            self.add_companion(terminal, companion);
        }

        let after: Vec<PaneId> = self.tabs.of(terminal).companions(terminal).collect();
        if after.is_empty() {
            self.placements.entry(terminal).or_default().placed = None;
        } else if before.is_empty() {
            self.tabs.of_mut(terminal).end_zoom_of(terminal);
        }
        for &id in before.iter().filter(|id| !after.contains(id)) {
            self.forget_pane(id, Some(terminal));
        }
        has_rearranged || before != after
    }

    /// The user's own sizes stay, until the client changes so much that the panes belong on other sides.
    /// Returns whether they have been taken out for that.
    fn rearrange_companions(&mut self, terminal: PaneId) -> bool {
        let tab = self.tabs.of_mut(terminal);
        let Some((room, arrangement)) = &mut self.placements.entry(terminal).or_default().placed else {
            return false;
        };
        if *room == tab.room() {
            return false;
        }
        *room = tab.room();
        let suitable = tab.arrangement(terminal, self.config.source.position);
        if suitable == *arrangement && !tab.is_larger_than_client() {
            return false;
        }
        *arrangement = suitable;
        tab.remove_companions(terminal);
        true
    }

    fn add_companion(&mut self, terminal: PaneId, companion: Companion) {
        let tab = self.tabs.of_mut(terminal);
        if tab.companion(terminal, companion).is_some() {
            return;
        }
        let position = self.config.source.position;
        let placement = self.placements.entry(terminal).or_default();
        let known = &mut placement.ids[companion as usize];
        let id = known.unwrap_or(self.next_pane.for_companion(companion, terminal));
        let has_room = tab.add_companion(id, position);
        if !has_room {
            return;
        }
        if known.replace(id).is_none() {
            self.next_pane = self.next_pane.next();
        }
        if placement.placed.is_none() {
            placement.placed = Some((tab.room(), tab.arrangement(terminal, position)));
        }
    }

    /// Takes a terminal's companions out of its tab, before the terminal itself goes.
    pub(super) fn remove_companions(&mut self, terminal: PaneId) {
        let tab = self.tabs.of_mut(terminal);
        let companions: Vec<PaneId> = tab.companions(terminal).collect();
        tab.remove_companions(terminal);
        self.placements.remove(&terminal);
        for id in companions {
            self.forget_pane(id, Some(terminal));
        }
    }
}

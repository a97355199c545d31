//! Naming panes, and finding them by name.

use std::collections::BTreeMap;
use std::ops::{Deref, DerefMut, Index};

use super::Pane;
use crate::session::source::Companion;

/// Names a leaf of a tab within its session: a terminal, or one of that terminal's companions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PaneId {
    number: u64,
    /// For a companion, its kind and the number of its terminal.
    owner: Option<(Companion, u64)>,
}

impl PaneId {
    pub const FIRST: Self = Self { number: 0, owner: None };
    /// The variable that has the number of a program's pane.
    pub const VARIABLE: &str = "KEYCAP_PANE";

    pub fn number(self) -> u64 {
        self.number
    }

    pub fn next(self) -> Self {
        Self { number: self.number + 1, owner: None }
    }

    /// Gives this number to a companion of `terminal`.
    pub fn for_companion(self, companion: Companion, terminal: Self) -> Self {
        Self { owner: Some((companion, terminal.number)), ..self }
    }

    pub fn companion(self) -> Option<Companion> {
        self.owner.map(|(companion, _)| companion)
    }

    /// The pane itself, or the one that it is a companion of.
    pub fn terminal(self) -> Self {
        self.owner.map_or(self, |(_, number)| Self { number, owner: None })
    }
}

/// Some terminals. A companion has no state of its own here, so its id leads to its terminal.
#[derive(Default)]
pub struct Panes(BTreeMap<PaneId, Pane>);

impl Panes {
    pub fn get(&self, id: &PaneId) -> Option<&Pane> {
        self.0.get(&id.terminal())
    }

    pub fn get_mut(&mut self, id: &PaneId) -> Option<&mut Pane> {
        self.0.get_mut(&id.terminal())
    }

    /// Only the session makes ids, and whatever keeps one drops it when its pane goes.
    pub fn of_mut(&mut self, id: PaneId) -> &mut Pane {
        self.get_mut(&id).expect("the id is this session's")
    }

    pub fn into_values(self) -> impl Iterator<Item = Pane> {
        self.0.into_values()
    }
}

impl Index<&PaneId> for Panes {
    type Output = Pane;

    fn index(&self, id: &PaneId) -> &Pane {
        &self.0[&id.terminal()]
    }
}

impl Deref for Panes {
    type Target = BTreeMap<PaneId, Pane>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Panes {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

//! The actions on tabs and splits that take arguments.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::canonical;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Direction {
    Left,
    Down,
    Up,
    Right,
}

impl Direction {
    const ALL: [Self; 4] = [Self::Left, Self::Down, Self::Up, Self::Right];

    fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Down => "down",
            Self::Up => "up",
            Self::Right => "right",
        }
    }

    fn among(word: &str, allowed: &[Self]) -> Option<Self> {
        allowed.iter().copied().find(|direction| direction.name() == canonical(word))
    }

    /// Whether it leads away from the top left corner.
    pub fn is_forward(self) -> bool {
        matches!(self, Self::Down | Self::Right)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TabCommand {
    /// Tabs are counted from 1.
    SelectTab(usize),
    MoveTab(Direction),
    /// With no name, the user is asked for one. An empty one gives the tab its program's title again.
    RenameTab(Option<String>),
    Split(Direction),
    Focus(Direction),
    /// A divider moves by this many cells.
    ResizePane(Direction, usize),
}

impl TabCommand {
    /// Returns `None` unless `name` is one of these actions, and the arguments suit it.
    pub(super) fn named(name: &str, args: &[&str]) -> Option<Self> {
        let count = |digits: &str| digits.parse().ok().filter(|&count| count > 0);
        let any = |word| Direction::among(word, &Direction::ALL);
        Some(match (name, args) {
            ("select-tab", [number]) => Self::SelectTab(count(number)?),
            ("move-tab", [word]) => {
                Self::MoveTab(Direction::among(word, &[Direction::Left, Direction::Right])?)
            }
            ("rename-tab", []) => Self::RenameTab(None),
            ("rename-tab", words) => Self::RenameTab(Some(words.join(" "))),
            ("split", [word]) => Self::Split(Direction::among(word, &[Direction::Right, Direction::Down])?),
            ("focus", [word]) => Self::Focus(any(word)?),
            ("resize-pane", [word]) => Self::ResizePane(any(word)?, 1),
            ("resize-pane", [word, cells]) => Self::ResizePane(any(word)?, count(cells)?),
            _ => return None,
        })
    }
}

impl fmt::Display for TabCommand {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::SelectTab(number) => write!(formatter, "select-tab {number}"),
            Self::MoveTab(direction) => write!(formatter, "move-tab {}", direction.name()),
            Self::RenameTab(None) => write!(formatter, "rename-tab"),
            Self::RenameTab(Some(name)) => write!(formatter, "rename-tab {name}"),
            Self::Split(direction) => write!(formatter, "split {}", direction.name()),
            Self::Focus(direction) => write!(formatter, "focus {}", direction.name()),
            Self::ResizePane(direction, 1) => write!(formatter, "resize-pane {}", direction.name()),
            Self::ResizePane(direction, cells) => {
                write!(formatter, "resize-pane {} {cells}", direction.name())
            }
        }
    }
}

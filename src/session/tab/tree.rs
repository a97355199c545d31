//! The tree of a tab's splits, and the cells that it gives to each pane.

use std::ops::Range;

use crate::emulator::Size;
use crate::frame::Area;
use crate::keys::Direction;
use crate::session::pane::PaneId;

/// Splitting and resizing leave a pane at least this many cells each way. A shrinking client may leave it
/// one.
const USABLE_LENGTH: usize = 2;

/// The way in which the children of a split follow each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Horizontal,
    Vertical,
}

impl Axis {
    pub fn of(direction: Direction) -> Self {
        match direction {
            Direction::Left | Direction::Right => Self::Horizontal,
            Direction::Up | Direction::Down => Self::Vertical,
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::Horizontal => Self::Vertical,
            Self::Vertical => Self::Horizontal,
        }
    }

    /// The columns or the rows of an area.
    pub fn extent(self, area: Area) -> Range<usize> {
        match self {
            Self::Horizontal => area.cols(),
            Self::Vertical => area.rows(),
        }
    }

    /// The area with other columns or rows.
    fn slice(self, area: Area, start: usize, length: usize) -> Area {
        match self {
            Self::Horizontal => Area { col: start, size: Size { cols: length, ..area.size }, ..area },
            Self::Vertical => Area { row: start, size: Size { rows: length, ..area.size }, ..area },
        }
    }
}

/// The line between two children of a split.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Divider {
    pub area: Area,
    /// The axis along which it can be moved.
    pub axis: Axis,
    /// The first pane that follows it. With the axis, this names the divider wherever it moves.
    pub next: PaneId,
}

/// Areas that cover a tab without overlapping. The panes are in reading order within each split.
#[derive(Clone, Debug, Default)]
pub struct Tiling {
    pub panes: Vec<(PaneId, Area)>,
    pub dividers: Vec<Divider>,
}

/// A pane, or two or more trees in a row. A split never has a child of its own axis, so moving a divider
/// changes only its two neighbours.
#[derive(Clone, Debug)]
pub enum Tree {
    Pane(PaneId),
    Split(Axis, Vec<Child>),
}

#[derive(Clone, Debug)]
pub struct Child {
    tree: Tree,
    /// Its share of the split, with one divider. A client's resize leaves it alone, so that shrinking and
    /// growing again restores every pane.
    weight: usize,
}

/// Shares `total` cells out by weight, with a divider between each two. They must hold the children's
/// minimum.
fn lengths(children: &[Child], axis: Axis, total: usize) -> Vec<usize> {
    let minimums: Vec<usize> = children.iter().map(|child| child.tree.min_length(axis, 1) + 1).collect();
    let all_weight: usize = children.iter().map(|child| child.weight).sum();
    let mut reserved: usize = minimums.iter().sum();
    let mut weight_so_far = 0;
    let mut start = 0;
    let mut lengths = Vec::new();
    for (child, minimum) in children.iter().zip(minimums) {
        weight_so_far += child.weight;
        reserved -= minimum;
        let ideal_end = (weight_so_far * (total + 1) + all_weight / 2) / all_weight;
        let end = ideal_end.min(total + 1 - reserved).max(start + minimum);
        lengths.push(end - start - 1);
        start = end;
    }
    lengths
}

/// The area of each child.
fn areas(children: &[Child], axis: Axis, area: Area) -> Vec<Area> {
    let mut start = axis.extent(area).start;
    let mut areas = Vec::new();
    for length in lengths(children, axis, axis.extent(area).len()) {
        areas.push(axis.slice(area, start, length));
        start += length + 1;
    }
    areas
}

impl Tree {
    fn contains(&self, pane: PaneId) -> bool {
        match self {
            Self::Pane(id) => *id == pane,
            Self::Split(_, children) => children.iter().any(|child| child.tree.contains(pane)),
        }
    }

    /// Whether the tree has the terminal or one of its companions.
    fn has_pane_of(&self, terminal: PaneId) -> bool {
        match self {
            Self::Pane(id) => id.terminal() == terminal,
            Self::Split(_, children) => children.iter().any(|child| child.tree.has_pane_of(terminal)),
        }
    }

    pub fn first_pane(&self) -> PaneId {
        match self {
            Self::Pane(id) => *id,
            Self::Split(_, children) => children[0].tree.first_pane(),
        }
    }

    /// The cells that the tree needs along `axis`, if each pane needs `each`.
    pub fn min_length(&self, axis: Axis, each: usize) -> usize {
        let Self::Split(own_axis, children) = self else { return each };
        let minimums = children.iter().map(|child| child.tree.min_length(axis, each));
        if *own_axis == axis {
            minimums.sum::<usize>() + children.len() - 1
        } else {
            minimums.max().unwrap_or(each)
        }
    }

    /// The area must hold the tree's minimum.
    pub fn tile(&self, area: Area, tiling: &mut Tiling) {
        let (axis, children) = match self {
            Self::Pane(id) => return tiling.panes.push((*id, area)),
            Self::Split(axis, children) => (*axis, children),
        };
        for (index, (child, part)) in children.iter().zip(areas(children, axis, area)).enumerate() {
            if index > 0 {
                let area = axis.slice(part, axis.extent(part).start - 1, 1);
                tiling.dividers.push(Divider { area, axis, next: child.tree.first_pane() });
            }
            child.tree.tile(part, tiling);
        }
    }

    /// Makes each weight the cells that the child has in `area`, with one divider. Call this before a split,
    /// a removal or a move, which count in cells.
    pub fn weigh(&mut self, area: Area) {
        let Self::Split(axis, children) = self else { return };
        for (part, child) in areas(children, *axis, area).into_iter().zip(children) {
            child.weight = axis.extent(part).len() + 1;
            child.tree.weigh(part);
        }
    }

    pub fn can_split(area: Area, axis: Axis) -> bool {
        axis.extent(area).len() > 2 * USABLE_LENGTH
    }

    /// Gives `cells` on one side of `pane`, which has `length` cells that way, to `new`.
    pub fn split(&mut self, pane: PaneId, new: PaneId, side: Direction, cells: usize, length: usize) {
        match self {
            Self::Pane(id) if *id == pane => {
                let kept = Child { tree: Self::Pane(pane), weight: length - cells };
                let given = Child { tree: Self::Pane(new), weight: cells + 1 };
                let children = if side.is_forward() { vec![kept, given] } else { vec![given, kept] };
                *self = Self::Split(Axis::of(side), children);
            }
            Self::Pane(_) => {}
            Self::Split(_, children) => {
                for child in children {
                    child.tree.split(pane, new, side, cells, length);
                }
                self.simplify();
            }
        }
    }

    /// The pane's cells go to the child from which they usually came: the one before it, unless it is a
    /// companion and only the one after it is of the same terminal. A lone pane stays.
    pub fn remove(&mut self, pane: PaneId) {
        let Self::Split(_, children) = self else { return };
        match children.iter().position(|child| matches!(child.tree, Self::Pane(id) if id == pane)) {
            Some(index) => {
                let removed = children.remove(index);
                let before = index.saturating_sub(1);
                let is_kin = |child: &Child| child.tree.has_pane_of(pane.terminal());
                let goes_after = !is_kin(&children[before]) && children.get(index).is_some_and(is_kin);
                children[if goes_after { index } else { before }].weight += removed.weight;
            }
            None => {
                for child in children {
                    child.tree.remove(pane);
                }
            }
        }
        self.simplify();
    }

    /// Takes in the children of each child that has the same axis, and gives way to a lone child.
    fn simplify(&mut self) {
        let Self::Split(axis, children) = self else { return };
        for child in std::mem::take(children) {
            match child.tree {
                Self::Split(child_axis, grandchildren) if child_axis == *axis => {
                    children.extend(grandchildren)
                }
                _ => children.push(child),
            }
        }
        if children.len() == 1 {
            *self = children.remove(0).tree;
        }
    }

    /// Moves the nearest divider that is after `pane`, or else before it, by as much of `cells` as there is
    /// room for. Returns whether there is a divider on that side.
    pub fn move_divider(&mut self, pane: PaneId, axis: Axis, is_after: bool, cells: isize) -> bool {
        let Self::Split(own_axis, children) = self else { return false };
        let Some(index) = children.iter().position(|child| child.tree.contains(pane)) else { return false };
        let is_further_in = children[index].tree.move_divider(pane, axis, is_after, cells);
        if is_further_in || *own_axis != axis {
            return is_further_in;
        }
        let first = if is_after { Some(index) } else { index.checked_sub(1) };
        let Some([before, after]) = first.and_then(|first| children.get_mut(first..first + 2)) else {
            return false;
        };
        let (shrinking, growing) = if cells < 0 { (before, after) } else { (after, before) };
        let spare = (shrinking.weight - 1).saturating_sub(shrinking.tree.min_length(axis, USABLE_LENGTH));
        let moved = cells.unsigned_abs().min(spare);
        shrinking.weight -= moved;
        growing.weight += moved;
        true
    }

    /// Weighs each child by how many panes it has in a row, so that those come out equal.
    pub fn balance(&mut self) {
        let Self::Split(axis, children) = self else { return };
        for child in children {
            child.weight = child.tree.min_length(*axis, 1) + 1;
            child.tree.balance();
        }
    }
}

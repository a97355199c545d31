//! Moving or clearing the host's rows, where that beats painting them.

use std::ops::Range;

use super::motion::Route;
use super::rows::differs;
use super::{Painter, blank_line};
use crate::emulator::Line;
use crate::frame::{Damage, Scroll};

/// It takes about this many bytes to reach a row and erase its end.
const ROW_COST: usize = 6;

/// One way to make the host scroll.
struct ScrollPlan {
    bytes: Vec<u8>,
    /// The row and column at which the bytes leave the cursor, if that is certain.
    cursor: Option<(usize, usize)>,
    /// The time that the terminal takes besides, in characters.
    delay: usize,
}

impl ScrollPlan {
    fn cost(&self) -> usize {
        self.bytes.len() + self.delay
    }
}

/// A scroll that the host can do.
struct ScrollChoice {
    scroll: Scroll,
    plan: ScrollPlan,
    /// The cost of the plan, and of painting what is left after it.
    total_cost: usize,
}

impl Painter {
    /// Scrolls or clears the host, if either is cheaper than painting over what it shows.
    pub(super) fn scroll_or_clear(&mut self) {
        let Damage::Partial { scroll, spans } = Damage::between(&self.shown, &self.wanted) else { return };
        if scroll.is_none() && spans.len() <= 2 {
            return;
        }
        let blank = blank_line(self.output.size.cols);
        let cost_in_place = self.painting_cost(None, &blank);
        let cost_by_clearing = self.clearing_cost(&blank);
        match scroll.and_then(|seen| self.cheapest_scroll(seen, &blank)) {
            Some(choice) if choice.total_cost < cost_in_place.min(cost_by_clearing) => {
                self.scroll(&choice.scroll, choice.plan);
            }
            // Clearing can flash, so it has to save a good share.
            _ if cost_by_clearing + cost_by_clearing / 4 < cost_in_place => self.clear(),
            _ => {}
        }
    }

    /// The rows around those that were `seen` to move are often blank, and a region that reaches the
    /// screen's edges is cheaper to scroll. So those larger regions are weighed too.
    fn cheapest_scroll(&self, seen: Scroll, blank: &Line) -> Option<ScrollChoice> {
        let height = self.output.size.rows;
        let regions = [0..height, 0..seen.rows.end, seen.rows.start..height, seen.rows];
        let choices = regions.into_iter().filter_map(|rows| {
            let scroll = Scroll { rows, up: seen.up };
            let plan = self.plan(&scroll)?;
            let total_cost = plan.cost() + self.painting_cost(Some(&scroll), blank);
            Some(ScrollChoice { scroll, plan, total_cost })
        });
        choices.min_by_key(|choice| choice.total_cost)
    }

    /// About how many bytes it takes to paint every row, after a scroll or with none.
    fn painting_cost(&self, scroll: Option<&Scroll>, blank: &Line) -> usize {
        let old_line = |row| {
            let source = scroll.map_or(Some(row), |scroll| scroll.source(row));
            source.map_or(blank, |source| &self.shown.lines[source])
        };
        (0..self.output.size.rows).map(|row| self.row_cost(old_line(row), &self.wanted.lines[row])).sum()
    }

    /// About how many bytes it takes to clear the screen and paint every row.
    fn clearing_cost(&self, blank: &Line) -> usize {
        let clear = self.output.description.expand_affecting("clear", &[], self.output.size.rows);
        let painting: usize = self.wanted.lines.iter().map(|line| self.row_cost(blank, line)).sum();
        clear.unwrap_or_default().len() + painting
    }

    /// About how many bytes it takes to turn one row into another.
    pub(super) fn row_cost(&self, old: &Line, new: &Line) -> usize {
        if old == new {
            return 0;
        }
        let cols = new.cells.len();
        let can_erase = self.output.description.has("el");
        let erased = (0..cols).rev().take_while(|&col| can_erase && self.is_erased(new, col)).count();
        ROW_COST + (0..cols - erased).filter(|&col| differs(old, new, col)).count()
    }

    fn scroll(&mut self, scroll: &Scroll, plan: ScrollPlan) {
        self.output.reset_modes();
        self.output.push(&plan.bytes);
        self.output.cursor = plan.cursor;

        let blank = blank_line(self.output.size.cols);
        let lines = &mut self.shown.lines[scroll.rows.clone()];
        let count = scroll.up.unsigned_abs();
        if scroll.up > 0 {
            lines[..count].fill(blank);
            lines.rotate_left(count);
        } else {
            lines.rotate_right(count);
            lines[..count].fill(blank);
        }
    }

    fn plan(&self, scroll: &Scroll) -> Option<ScrollPlan> {
        // A terminal with more memory than screen brings old text back instead of blank rows.
        if self.output.description.flag("da") || self.output.description.flag("db") {
            return None;
        }
        let plans = [self.by_indexing(scroll), self.by_line_editing(scroll)];
        plans.into_iter().flatten().min_by_key(ScrollPlan::cost)
    }

    fn route_to_row(&self, from: Option<(usize, usize)>, row: usize) -> Option<Vec<u8>> {
        self.route(from, row, 0).map(Route::into_bytes)
    }

    /// Scrolls by line feeds at the bottom of the rows, or by reverse ones at their top.
    fn by_indexing(&self, Scroll { rows, up }: &Scroll) -> Option<ScrollPlan> {
        let output = &self.output;
        let height = output.size.rows;
        let edge = if *up > 0 { rows.end - 1 } else { rows.start };
        let (single, multiple) = if *up > 0 { ("ind", "indn") } else { ("ri", "rin") };
        let index = output.repeated(single, multiple, up.unsigned_abs(), rows.len())?;
        if rows.len() == height {
            let to_edge = self.route_to_row(output.cursor, edge)?;
            return Some(ScrollPlan { bytes: [to_edge, index].concat(), cursor: Some((edge, 0)), delay: 0 });
        }
        let set_region = |rows: &Range<usize>| output.description.expand("csr", &[rows.start, rows.end - 1]);
        let to_edge = output.description.expand("cup", &[edge, 0])?;
        let bytes = [set_region(rows)?, to_edge, index, set_region(&(0..height))?].concat();
        Some(ScrollPlan { bytes, cursor: None, delay: 0 })
    }

    /// Scrolls by deleting lines at one end of the rows and inserting them at the other. Deleting comes
    /// first, so that no row below is pushed off the screen.
    fn by_line_editing(&self, Scroll { rows, up }: &Scroll) -> Option<ScrollPlan> {
        let output = &self.output;
        let description = &output.description;
        let height = output.size.rows;
        let count = up.unsigned_abs();
        let delete_at = if *up > 0 { rows.start } else { rows.end - count };
        let insert_at = if *up > 0 { rows.end - count } else { rows.start };
        let delay_per_edit = description.characters_in(10 * description.number("vc").unwrap_or(0));

        let mut plan = ScrollPlan { bytes: Vec::new(), cursor: output.cursor, delay: 0 };
        for (row, single, multiple) in [(delete_at, "dl1", "dl"), (insert_at, "il1", "il")] {
            // The bottom of the screen gains and loses lines by itself.
            if row != rows.start && rows.end >= height {
                continue;
            }
            let edit = output.repeated(single, multiple, count, height - row)?;
            let is_one_edit =
                description.expand_affecting(multiple, &[count], height - row).as_ref() == Some(&edit);
            plan.bytes.extend(self.route_to_row(plan.cursor, row)?);
            plan.bytes.extend(edit);
            plan.cursor = Some((row, 0));
            plan.delay += if is_one_edit { delay_per_edit } else { delay_per_edit * count };
        }
        Some(plan)
    }
}

//! Moving or clearing the host's rows, where that beats painting them.

use std::ops::Range;

use super::motion::Route;
use super::rows::differs;
use super::{Painter, blank_line};
use crate::emulator::Line;
use crate::frame::{Damage, Scroll};

/// About what it takes to reach a row and erase its end.
const ROW_COST: usize = 6;

struct Plan {
    bytes: Vec<u8>,
    /// Where they leave the cursor.
    at: Option<(usize, usize)>,
    /// The time that the terminal takes besides, in characters.
    delay: usize,
}

impl Plan {
    fn cost(&self) -> usize {
        self.bytes.len() + self.delay
    }
}

impl Painter {
    pub(super) fn scroll_or_clear(&mut self) {
        let (rows, blank) = (self.output.size.rows, blank_line(self.output.size.cols));
        let Damage::Partial { scroll, spans } = Damage::between(&self.shown, &self.wanted) else { return };
        if scroll.is_none() && spans.len() <= 2 {
            return;
        }
        let cost = |scroll: Option<&Scroll>| -> usize {
            let old = |row| {
                scroll
                    .map_or(Some(row), |scroll| scroll.source(row))
                    .map_or(&blank, |row| &self.shown.lines[row])
            };
            (0..rows).map(|row| self.row_cost(old(row), &self.wanted.lines[row])).sum()
        };
        // The rows around those that were seen to move are often blank, and the whole screen is cheapest.
        let scrolls = scroll.into_iter().flat_map(|Scroll { rows: seen, up }| {
            [0..rows, 0..seen.end, seen.start..rows, seen].map(|rows| Scroll { rows, up })
        });
        let planned = scrolls.filter_map(|scroll| {
            self.plan(&scroll).map(|plan| (plan.cost() + cost(Some(&scroll)), scroll, plan))
        });
        let best = planned.min_by_key(|(cost, ..)| *cost);
        let clear =
            self.output.description.expand_affecting("clear", &[], rows).map_or(0, |bytes| bytes.len());
        let cleared = clear + self.wanted.lines.iter().map(|line| self.row_cost(&blank, line)).sum::<usize>();
        let unmoved = cost(None);
        match best.filter(|(cost, ..)| *cost < unmoved.min(cleared)) {
            Some((_, scroll, plan)) => self.scroll(&scroll, plan),
            // Clearing can flash, so it has to save a good share.
            None if cleared + cleared / 4 < unmoved => self.clear(),
            None => {}
        }
    }

    pub(super) fn row_cost(&self, old: &Line, new: &Line) -> usize {
        if old == new {
            return 0;
        }
        let cols = new.cells.len();
        let erased = (0..cols)
            .rev()
            .take_while(|&col| self.output.description.has("el") && self.is_erased(new, col))
            .count();
        ROW_COST + (0..cols - erased).filter(|&col| differs(old, new, col)).count()
    }

    fn scroll(&mut self, scroll: &Scroll, Plan { bytes, at, .. }: Plan) {
        self.output.be_plain();
        self.output.push(&bytes);
        self.output.at = at;
        let (lines, count) = (&mut self.shown.lines[scroll.rows.clone()], scroll.up.unsigned_abs());
        let uncovered = if scroll.up > 0 {
            lines.rotate_left(count);
            lines.len() - count..lines.len()
        } else {
            lines.rotate_right(count);
            0..count
        };
        lines[uncovered].fill(blank_line(self.output.size.cols));
    }

    fn plan(&self, scroll: &Scroll) -> Option<Plan> {
        // A terminal with more memory than screen brings old text back instead of blank rows.
        let remembers = self.output.description.flag("da") || self.output.description.flag("db");
        let plans = [self.by_indexing(scroll), self.by_line_editing(&scroll.rows, scroll.up)];
        plans.into_iter().flatten().filter(|_| !remembers).min_by_key(Plan::cost)
    }

    fn to_row(&self, from: Option<(usize, usize)>, row: usize) -> Option<Vec<u8>> {
        self.route(from, row, 0).map(Route::into_bytes)
    }

    fn by_indexing(&self, Scroll { rows, up }: &Scroll) -> Option<Plan> {
        let (output, all) = (&self.output, self.output.size.rows);
        let (edge, single, multiple) =
            if *up > 0 { (rows.end - 1, "ind", "indn") } else { (rows.start, "ri", "rin") };
        let index = output.repeated(single, multiple, up.unsigned_abs(), rows.len())?;
        if rows.len() == all {
            return Some(Plan {
                bytes: [self.to_row(output.at, edge)?, index].concat(),
                at: Some((edge, 0)),
                delay: 0,
            });
        }
        let region = |rows: &Range<usize>| output.description.expand("csr", &[rows.start, rows.end - 1]);
        let to_edge = output.description.expand("cup", &[edge, 0]);
        Some(Plan {
            bytes: [region(rows)?, to_edge?, index, region(&(0..all))?].concat(),
            at: None,
            delay: 0,
        })
    }

    /// Deleting comes first, so that no row below is pushed off the screen.
    fn by_line_editing(&self, rows: &Range<usize>, up: isize) -> Option<Plan> {
        let (output, all, count) = (&self.output, self.output.size.rows, up.unsigned_abs());
        let (delete_at, insert_at) =
            if up > 0 { (rows.start, rows.end - count) } else { (rows.end - count, rows.start) };
        let mut plan = Plan { bytes: Vec::new(), at: output.at, delay: 0 };
        let each = output.description.characters_in(10 * output.description.number("vc").unwrap_or(0));
        for (row, single, multiple) in [(delete_at, "dl1", "dl"), (insert_at, "il1", "il")] {
            if row == rows.start || rows.end < all {
                let edit = output.repeated(single, multiple, count, all - row)?;
                let is_counted = output
                    .description
                    .expand_affecting(multiple, &[count], all - row)
                    .is_some_and(|it| it == edit);
                plan.bytes.extend([self.to_row(plan.at, row)?, edit].concat());
                (plan.at, plan.delay) =
                    (Some((row, 0)), plan.delay + each * if is_counted { 1 } else { count });
            }
        }
        Some(plan)
    }
}

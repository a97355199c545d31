//! What does not fit in a cell: styles, and characters with combining marks.
//!
//! Both tables only grow. When one passes its limit, the terminal copies what its grids still use
//! into new tables, so no write ever has to count references.

use std::ops::Range;

use super::Style;
use super::cell::{Cell, CellContent, StyleId};

/// Marks past this many bytes in one cell are dropped. The longest emoji tag sequence takes 28.
pub const MAX_CLUSTER_BYTES: usize = 64;

const RECENT_BITS: u32 = 10;

pub struct CellTables {
    styles: Vec<Style>,
    /// The last id given out for each hash. A collision only stores a style twice, so there is
    /// nothing to probe or rehash when every cell has a new colour.
    recent: Box<[StyleId; 1 << RECENT_BITS]>,
    cluster_text: String,
    clusters: Vec<Range<usize>>,
}

impl Default for CellTables {
    fn default() -> Self {
        Self {
            styles: vec![Style::DEFAULT],
            recent: Box::new([0; _]),
            cluster_text: String::new(),
            clusters: Vec::new(),
        }
    }
}

impl CellTables {
    #[inline(always)]
    pub fn intern(&mut self, style: Style) -> StyleId {
        let [colors, rest]: [u64; 2] = bytemuck::cast(style);
        if colors | rest == 0 {
            return 0;
        }
        let hash = (colors ^ rest.rotate_left(17)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let recent = &mut self.recent[(hash >> (64 - RECENT_BITS)) as usize];
        if self.styles[*recent as usize] != style {
            *recent = self.styles.len() as StyleId;
            self.styles.push(style);
        }
        *recent
    }

    #[inline]
    pub fn style(&self, id: StyleId) -> Style {
        self.styles[id as usize]
    }

    pub fn cluster(&self, index: u32) -> &str {
        &self.cluster_text[self.clusters[index as usize].clone()]
    }

    /// `cell` with `marks` after the text that it has.
    pub fn with_marks(&mut self, cell: Cell, marks: &str) -> Cell {
        let start = self.cluster_text.len();
        match cell.content() {
            CellContent::Char(ch) => self.cluster_text.push(ch.max(' ')),
            CellContent::Cluster(index) => {
                let text = self.clusters[index as usize].clone();
                if text.len() + marks.len() > MAX_CLUSTER_BYTES {
                    return cell;
                }
                self.cluster_text.extend_from_within(text);
            }
        }
        self.finish_cluster(cell, start, marks)
    }

    /// The cell that means here what `cell` means in `old`.
    pub fn adopt(&mut self, cell: Cell, old: &Self) -> Cell {
        let cell = cell.with_style(self.intern(old.style(cell.style())));
        match cell.content() {
            CellContent::Char(_) => cell,
            CellContent::Cluster(index) => {
                self.finish_cluster(cell, self.cluster_text.len(), old.cluster(index))
            }
        }
    }

    fn finish_cluster(&mut self, cell: Cell, start: usize, rest: &str) -> Cell {
        self.cluster_text.push_str(rest);
        self.clusters.push(start..self.cluster_text.len());
        cell.with_cluster(self.clusters.len() as u32 - 1)
    }

    #[inline]
    pub fn entries(&self) -> usize {
        self.styles.len() + self.clusters.len()
    }
}

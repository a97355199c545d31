//! The Unicode bidirectional algorithm over cells. The rules' names are those of its annex, UAX #9.

use std::ops::Range;

use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};
use unicode_segmentation::UnicodeSegmentation;

use super::order::{Place, RowOrder};
use super::{has_rtl, is_blank, is_fixed, is_rtl};
use crate::emulator::{Line, Part, Scale};

/// A row has at most this many more marks that count than it has columns, so that marks cannot slow a frame.
const SPARE_MARKS: usize = 64;

/// One character of a paragraph.
struct Item {
    row: usize,
    /// A mark has no columns.
    cols: Range<usize>,
    /// Where it starts in the paragraph's text.
    offset: usize,
    /// Whether it is in a cell of its own, and yet belongs to the grapheme cluster before it.
    continues_cluster: bool,
}

/// Cells that move as one, or a mark, which takes no cell but can part two runs.
struct Unit {
    cols: Range<usize>,
    level: Level,
}

#[derive(Default)]
struct Paragraph {
    text: String,
    items: Vec<Item>,
}

/// Returns the order of each line. Lines that wrap are resolved together.
pub fn order_rows(lines: &[Line]) -> Vec<Option<RowOrder>> {
    let mut orders = Vec::with_capacity(lines.len());
    for wrapped in lines.chunk_by(|above, _| above.wrapped) {
        if wrapped.iter().any(has_rtl) {
            orders.extend(place_cells(wrapped).into_iter().map(RowOrder::new));
        } else {
            orders.resize(orders.len() + wrapped.len(), None);
        }
    }
    orders
}

fn place_cells(lines: &[Line]) -> Vec<Vec<Place>> {
    let mut places: Vec<Vec<Place>> = Vec::new();
    let mut paragraph = Paragraph::default();
    for (row, line) in lines.iter().enumerate() {
        let end = text_end(line);
        places.push((0..end).map(Place::unmoved).collect());
        let continuations = cluster_continuations(line);
        let mut marks_left = line.cells.len() + SPARE_MARKS;
        let mut col = 0;
        while col < end {
            let cell = &line.cells[col];
            let cols = col..line.char_cols(col).end;
            let is_tab = is_blank(cell) && line.tabs.binary_search_by_key(&col, |&(at, _)| at).is_ok();
            if is_fixed(cell) {
                paragraph.finish(&mut places);
            } else {
                let ch = if is_tab { '\t' } else { cell.ch.max(' ') };
                paragraph.push(ch, row, cols.clone(), continuations.binary_search(&col).is_ok());
            }
            // A control after a separator is kept in the separator's cell, and belongs to what follows.
            for mark in marks_that_count(line.marks_at(col)).take(marks_left) {
                paragraph.push(mark, row, cols.end..cols.end, false);
                marks_left -= 1;
            }
            col = cols.end;
        }
    }
    paragraph.finish(&mut places);
    places
}

/// The column after the last cell that shows and may move.
fn text_end(line: &Line) -> usize {
    if line.scale != Scale::Single {
        return line.char_cols(line.cells.len() / 2).start;
    }
    if line.wrapped {
        return line.text_end();
    }
    let after_text = line.cells.iter().rposition(|cell| !is_blank(cell)).map_or(0, |last| last + 1);
    after_text.max(line.marks.last().map_or(0, |&(col, _)| line.char_cols(col).end))
}

/// The algorithm skips joiners, and treats any number of accents in a row as it does one.
fn marks_that_count(marks: &str) -> impl Iterator<Item = char> {
    let mut previous = None;
    marks.chars().filter(move |&mark| match bidi_class(mark) {
        BidiClass::BN | BidiClass::B => false,
        BidiClass::NSM => previous.replace(BidiClass::NSM) != Some(BidiClass::NSM),
        class => {
            previous = Some(class);
            true
        }
    })
}

/// The columns whose characters go on with a cluster, as a skin tone or a vowel sign of Devanagari does.
fn cluster_continuations(line: &Line) -> Vec<usize> {
    let may_continue = |ch: char| ch >= '\u{900}' && !is_rtl(ch);
    if !line.cells.iter().any(|cell| may_continue(cell.ch)) {
        return Vec::new();
    }
    let mut text = String::new();
    let mut candidates = Vec::new();
    for (col, cell) in line.cells.iter().enumerate().filter(|(_, cell)| cell.part != Part::WideTail) {
        if may_continue(cell.ch) {
            candidates.push((col, text.len()));
        }
        text.push(cell.ch.max(' '));
        text.push_str(line.marks_at(col));
    }
    let starts: Vec<usize> = text.grapheme_indices(true).map(|(offset, _)| offset).collect();
    candidates.retain(|(_, offset)| starts.binary_search(offset).is_err());
    candidates.into_iter().map(|(col, _)| col).collect()
}

impl Paragraph {
    fn push(&mut self, ch: char, row: usize, cols: Range<usize>, continues_cluster: bool) {
        self.items.push(Item { row, cols, offset: self.text.len(), continues_cluster });
        self.text.push(ch);
    }

    /// Puts the paragraph's cells in their places, and leaves it empty for the next.
    fn finish(&mut self, places: &mut [Vec<Place>]) {
        if self.text.chars().any(is_rtl) {
            let resolved = ParagraphBidiInfo::new(&self.text, Some(Level::ltr()));
            for (index, items) in self.items.chunk_by(|left, right| left.row == right.row).enumerate() {
                let levels = row_levels(items, &resolved, index > 0);
                place_units(&units(items, &levels), &mut places[items[0].row]);
            }
        }
        self.text.clear();
        self.items.clear();
    }
}

/// Applies rule L1, by which tabs and the blanks before a tab or a row's end stay where they are. The crate's
/// own function for that copies the whole paragraph for each row. What rule X9 removes gets no level.
fn row_levels(items: &[Item], resolved: &ParagraphBidiInfo, is_continued: bool) -> Vec<Option<Level>> {
    use BidiClass::{FSI, LRE, LRI, LRO, PDF, PDI, RLE, RLI, RLO, S, WS};
    let class = |item: &Item| resolved.original_classes[item.offset];
    let mut levels = vec![None; items.len()];
    let mut is_trailing = true;
    for (item, level) in items.iter().zip(&mut levels).rev() {
        match class(item) {
            LRE | RLE | LRO | RLO | PDF if item.cols.is_empty() => continue,
            S => is_trailing = true,
            WS | FSI | LRI | RLI | PDI => {}
            _ => is_trailing = false,
        }
        *level = Some(if is_trailing { Level::ltr() } else { resolved.levels[item.offset] });
    }
    // The blanks that start a wrapped row stay too, since in an editor they are the gutter.
    if is_continued {
        let indentation = items.iter().take_while(|item| class(item) == WS).count();
        levels[..indentation].fill(Some(Level::ltr()));
    }
    levels
}

fn units(items: &[Item], levels: &[Option<Level>]) -> Vec<Unit> {
    let mut units: Vec<Unit> = Vec::with_capacity(items.len());
    let mut last_with_cells: Option<usize> = None;
    for (item, &level) in items.iter().zip(levels) {
        let Some(level) = level else { continue };
        match last_with_cells {
            Some(last) if item.continues_cluster && units[last].level == level => {
                units[last].cols.end = item.cols.end;
            }
            _ => {
                if !item.cols.is_empty() {
                    last_with_cells = Some(units.len());
                }
                units.push(Unit { cols: item.cols.clone(), level });
            }
        }
    }
    units
}

/// Applies rule L2 to units that lie side by side in one row.
fn place_units(units: &[Unit], places: &mut [Place]) {
    let Some(first) = units.first() else { return };
    let levels: Vec<Level> = units.iter().map(|unit| unit.level).collect();
    let mut visual = first.cols.start;
    for index in ParagraphBidiInfo::reorder_visual(&levels) {
        let Unit { cols, level } = &units[index];
        let is_rtl = level.is_rtl();
        for (logical, opposite) in cols.clone().zip(cols.clone().rev()) {
            places[visual] = Place { logical, pointed: if is_rtl { opposite } else { logical }, is_rtl };
            visual += 1;
        }
    }
}

//! Answering the calls of AT-SPI's text interface.

use std::collections::HashMap;
use std::ops::Range;

use super::calls::{Answer, Call, CallError};
use super::events::number;
use super::text::{Text, Unit};
use super::tree::{Cells, Rect};

/// The units that the older calls name, by their numbers.
const BOUNDARIES: [Unit; 7] = [
    Unit::Char,
    Unit::Word,
    Unit::WordToEnd,
    Unit::Paragraph,
    Unit::ParagraphToEnd,
    Unit::Row,
    Unit::RowToEnd,
];
/// Those of `GetStringAtOffset`.
const GRANULARITIES: [Unit; 5] = [Unit::Char, Unit::Word, Unit::Paragraph, Unit::Row, Unit::Paragraph];

/// An offset below zero stands for the end.
fn offset(given: i32) -> usize {
    usize::try_from(given).unwrap_or(usize::MAX)
}

fn range(start: i32, end: i32) -> Range<usize> {
    offset(start.max(0))..offset(end)
}

pub fn answer(call: &Call, text: &Text) -> Answer {
    let no_attributes = HashMap::<&str, &str>::new();
    match call.method {
        "GetText" => {
            let (start, end) = call.args()?;
            call.reply(&text.slice(range(start, end)))
        }
        "GetCharacterAtOffset" => call.reply(&text.char_at(offset(call.args()?)).map_or(0, |ch| ch as i32)),
        "GetStringAtOffset" => reply_with_unit(call, text, &GRANULARITIES, Text::unit_at),
        "GetTextAtOffset" => reply_with_unit(call, text, &BOUNDARIES, Text::unit_at),
        "GetTextBeforeOffset" => reply_with_unit(call, text, &BOUNDARIES, Text::unit_before),
        "GetTextAfterOffset" => reply_with_unit(call, text, &BOUNDARIES, Text::unit_after),
        "GetCharacterExtents" => {
            let (at, coordinates) = call.args()?;
            call.reply(&extents(call, text, range(at, at.saturating_add(1)), coordinates))
        }
        "GetRangeExtents" => {
            let (start, end, coordinates) = call.args()?;
            call.reply(&extents(call, text, range(start, end), coordinates))
        }
        "GetOffsetAtPoint" => {
            let (x, y, coordinates) = call.args()?;
            call.reply(&offset_at_point(call, text, (x, y), coordinates).map_or(-1, number))
        }
        "GetNSelections" => call.reply(&number(text.selections.len())),
        "GetSelection" => {
            let selection = text.selections.get(offset(call.args()?)).cloned().unwrap_or_default();
            call.reply(&(number(selection.start), number(selection.end)))
        }
        "GetAttributes" | "GetAttributeRun" => call.reply(&(no_attributes, 0, number(text.char_count()))),
        "GetDefaultAttributes" | "GetDefaultAttributeSet" => call.reply(&no_attributes),
        "GetAttributeValue" => call.reply(&""),
        // The program owns the cursor, and nothing on the bus can change what a window shows.
        "SetCaretOffset"
        | "AddSelection"
        | "RemoveSelection"
        | "SetSelection"
        | "ScrollSubstringTo"
        | "ScrollSubstringToPoint" => call.reply(&false),
        _ => Err(CallError::UnknownMethod),
    }
}

fn reply_with_unit(
    call: &Call,
    text: &Text,
    units: &[Unit],
    find: fn(&Text, usize, Unit) -> Range<usize>,
) -> Answer {
    let (at, unit): (i32, u32) = call.args()?;
    let unit = *units.get(unit as usize).ok_or(CallError::InvalidArgs)?;
    let found = find(text, offset(at), unit);
    call.reply(&(text.slice(found.clone()), number(found.start), number(found.end)))
}

fn extents(call: &Call, text: &Text, range: Range<usize>, coordinates: u32) -> Rect {
    let (pane_col, pane_row) = call.node.cells.map_or((0, 0), |cells| cells.corner);
    let Cells { corner: (col, row), size } = text.cells_of(range);
    let corner = (pane_col.saturating_add(col), pane_row.saturating_add(row));
    call.placement(coordinates).rect(Cells { corner, size })
}

fn offset_at_point(call: &Call, text: &Text, (x, y): (i32, i32), coordinates: u32) -> Option<usize> {
    let placement = call.placement(coordinates);
    let cells = call.node.cells?;
    let (left, top, ..) = placement.rect(cells);
    let cell = |pixel: i32, start: i32, length: i32| {
        usize::try_from(pixel.checked_sub(start)?.checked_div_euclid(length)?).ok()
    };
    let col = cell(x, left, placement.cell_size.0).filter(|&col| col < cells.size.cols)?;
    let row = cell(y, top, placement.cell_size.1).filter(|&row| row < cells.size.rows)?;
    Some(text.offset_at(col, row))
}

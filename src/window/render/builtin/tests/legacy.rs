//! Symbols for Legacy Computing, and their supplement.

use std::collections::{HashMap, HashSet};

use super::*;

/// All that are drawn of both blocks.
fn symbols() -> impl Iterator<Item = char> {
    let blocks = ('\u{1cc00}'..='\u{1cebf}').chain('\u{1fb00}'..='\u{1fbff}');
    blocks.filter(|&ch| draw(ch, cell((1, 1, 1))).is_some())
}

fn readable_cells() -> impl Iterator<Item = CellMetrics> {
    cells().filter(|cell| cell.width > 2)
}

fn column(ch: char, cell: CellMetrics, x: u32) -> Vec<u8> {
    coverage(ch, cell).into_iter().skip(x as usize).step_by(cell.width as usize).collect()
}

fn row(ch: char, cell: CellMetrics, y: u32) -> Vec<u8> {
    coverage(ch, cell)[(y * cell.width) as usize..][..cell.width as usize].to_vec()
}

/// A shape in a cell of a few pixels, with a word for each row.
fn sketch(ch: char, width: u32, height: u32) -> String {
    let mark = |&pixel: &u8| match pixel {
        0..64 => '.',
        64..192 => '+',
        192.. => '#',
    };
    let pixels = coverage(ch, cell((width, height, 1)));
    let rows: Vec<String> = pixels.chunks(width as usize).map(|row| row.iter().map(mark).collect()).collect();
    rows.join(" ")
}

#[test]
fn every_symbol_shows_and_is_unlike_the_others() {
    assert_eq!(symbols().count(), 633);
    for cell in readable_cells() {
        let mut seen = HashMap::new();
        // Unicode's heavy horizontal fill has the same shape as its octant 3478.
        for ch in symbols().filter(|&ch| ch != '\u{1fb97}').chain('\u{2500}'..='\u{259f}') {
            let shape = coverage(ch, cell);
            assert!(shape.iter().any(|&pixel| pixel > 0) || ch < '\u{1cc00}', "{ch:?} in {cell:?}");
            let twin = seen.insert(shape, ch);
            assert!(twin.is_none() || cell.width < 18, "{ch:?} and {twin:?} in {cell:?}");
        }
    }
}

#[test]
fn a_cell_of_any_shape_gets_a_sprite_of_its_size() {
    for cell in [(1, 1, 1), (1, 1, 9), (2, 3, 1), (300, 1, 1), (1, 300, 2), (90, 4, 6), (4, 90, 6)].map(cell)
    {
        for ch in symbols() {
            assert_eq!(coverage(ch, cell).len() as u32, cell.width * cell.height, "{ch:?} in {cell:?}");
        }
    }
}

#[test]
fn shapes_are_as_their_names_say() {
    let sketches = [
        ('\u{1cd00}', "BLOCK OCTANT-3", ".. #. .. .."),
        ('\u{1cd03}', "BLOCK OCTANT-4", ".. .# .. .."),
        ('\u{1cde2}', "BLOCK OCTANT-145678", "#. .# ## ##"),
        ('\u{1cde5}', "BLOCK OCTANT-2345678", ".# ## ## ##"),
        ('\u{1cc26}', "SEPARATED BLOCK QUADRANT-23", "..#. .... #... ...."),
        ('\u{1ce54}', "SEPARATED BLOCK SEXTANT-3", ".... .... #... .... .... ...."),
        ('\u{1ce96}', "UPPER MIDDLE CENTRE RIGHT ONE SIXTEENTH", ".... ..#. .... ...."),
        ('\u{1cea1}', "RIGHT THREE QUARTERS LOWER ONE QUARTER", ".... .... .... .###"),
        ('\u{1ceac}', "UPPER HALF RIGHT ONE QUARTER", "...# ...# .... ...."),
        ('\u{1cc1b}', "HORIZONTAL AND UPPER RIGHT", "..# ### ..."),
        ('\u{1ce19}', "VERTICAL AND BOTTOM LEFT", ".#. .#. ##."),
        ('\u{1fb3c}', "LOWER MIDDLE LEFT TO LOWER CENTRE", ".. .. +."),
        ('\u{1fb57}', "UPPER MIDDLE LEFT TO UPPER CENTRE", "+. .. .."),
        ('\u{1fb6c}', "LEFT TRIANGULAR ONE QUARTER", "+... #+.. #+.. +..."),
        ('\u{1fb81}', "HORIZONTAL ONE EIGHTH BLOCK-1358", "# . # . # . . #"),
        ('\u{1fb91}', "UPPER HALF BLOCK AND LOWER HALF INVERSE MEDIUM SHADE", "# +"),
        ('\u{1fb95}', "CHECKER BOARD FILL", "#.#. .#.# #.#. .#.#"),
        ('\u{1fb97}', "HEAVY HORIZONTAL FILL", ". # . #"),
        ('\u{1fbf2}', "SEGMENTED DIGIT TWO", "..#.. ...#. ..#.. .#... ..#.."),
    ];
    for (ch, name, wanted) in sketches {
        let rows: Vec<&str> = wanted.split(' ').collect();
        assert_eq!(sketch(ch, rows[0].len() as u32, rows.len() as u32), wanted, "{name}");
    }
}

#[test]
fn octants_and_other_blocks_give_each_pattern_once() {
    let others = "⠀▘▝▀▖▌▞▛▗▚▐▜▄▙▟█▂▆\u{1fb82}\u{1fb85}\u{1fbe6}\u{1fbe7}\u{1cea0}\u{1cea3}\u{1cea8}\u{1ceab}";
    for cell in readable_cells() {
        let patterns: HashSet<_> =
            ('\u{1cd00}'..='\u{1cde5}').chain(others.chars()).map(|ch| coverage(ch, cell)).collect();
        assert_eq!(patterns.len(), 256);
        for pattern in &patterns {
            let inverse: Vec<u8> = pattern.iter().map(|pixel| 255 - pixel).collect();
            assert!(patterns.contains(&inverse), "{cell:?}");
        }
    }
}

#[test]
fn complements_fill_the_cell_exactly() {
    let mut sets: Vec<Vec<char>> = vec![
        ('\u{1ce90}'..='\u{1ce9f}').collect(),
        vec!['\u{1fb95}', '\u{1fb96}'],
        vec!['\u{1fb9a}', '\u{1fb9b}'],
        vec!['\u{1fb90}', '▒'],
        vec!['\u{1fb8c}', '\u{1fb94}'],
        vec!['\u{1fb8f}', '\u{1fb91}'],
        vec!['\u{1fb8e}', '\u{1fb92}'],
        vec!['\u{1fbae}', '\u{1fbbf}'],
    ];
    let pair = |(one, other)| vec![one, other];
    sets.extend(('\u{1fb3c}'..='\u{1fb51}').zip('\u{1fb52}'..).map(pair));
    sets.extend(('\u{1fb68}'..='\u{1fb6b}').zip('\u{1fb6c}'..).map(pair));
    sets.extend("▆▅▃▂▁▊▋▍▎▏".chars().zip('\u{1fb82}'..).map(pair));
    for cell in readable_cells() {
        for set in &sets {
            let shapes: Vec<_> = set.iter().map(|&ch| coverage(ch, cell)).collect();
            let total = |index: usize| shapes.iter().map(|shape| u32::from(shape[index])).sum::<u32>();
            assert!((0..shapes[0].len()).all(|index| total(index) == 255), "{set:?} in {cell:?}");
        }
    }
}

#[test]
fn straight_pieces_meet_exactly() {
    let joins = [
        ('─', '\u{1fbaf}'),
        ('─', '\u{1cc1b}'),
        ('\u{1ce16}', '\u{1ce18}'),
        ('\u{1ce17}', '\u{1ce19}'),
        ('\u{1cc1d}', '\u{1ce18}'),
        ('\u{1fbb9}', '\u{1fbba}'),
    ];
    for cell in readable_cells() {
        for (left, right) in joins {
            assert_eq!(
                column(left, cell, cell.width - 1),
                column(right, cell, 0),
                "{left}{right} in {cell:?}"
            );
        }
        for (upper, lower) in [('│', '\u{1ce17}'), ('\u{1ce18}', '│'), ('\u{1cc1c}', '\u{1cc1b}')] {
            assert_eq!(row(upper, cell, cell.height - 1), row(lower, cell, 0), "{upper}{lower} in {cell:?}");
        }
    }
}

/// Whether the ink on each of two edges is near ink on the other. A slope moves on between them.
fn edges_meet(one: &[u8], other: &[u8], cell: CellMetrics) -> bool {
    let reach = cell.thickness as usize + 1;
    let reaches = |from: &[u8], to: &[u8]| {
        let has_ink_near = |index: usize| (0..to.len()).any(|at| at.abs_diff(index) <= reach && to[at] > 64);
        from.iter().any(|&pixel| pixel > 64) && (0..from.len()).filter(|&at| from[at] > 128).all(has_ink_near)
    };
    reaches(one, other) && reaches(other, one)
}

#[test]
fn slopes_and_curves_go_on_in_the_next_cell() {
    let joins = [
        ('\u{1cc30}', '\u{1cc31}'),
        ('\u{1cc31}', '\u{1cc32}'),
        ('\u{1cc35}', '\u{1cc36}'),
        ('\u{1cc3e}', '\u{1cc3f}'),
        ('\u{1ce0b}', '\u{1ce0c}'),
        ('\u{1fb48}', '\u{1fb46}'),
        ('\u{1fb46}', '\u{1fb42}'),
        ('\u{1fb98}', '\u{1fb98}'),
        ('\u{1fba1}', '\u{1fba2}'),
        ('\u{1fbd0}', '\u{1fbd1}'),
        ('\u{1fbe1}', '\u{1fbe3}'),
        ('\u{1fbee}', '\u{1fbed}'),
    ];
    let stacks = [
        ('\u{1cc30}', '\u{1cc34}'),
        ('\u{1cc37}', '\u{1cc3b}'),
        ('\u{1fb99}', '\u{1fb99}'),
        ('\u{1fbd4}', '\u{1fbd5}'),
        ('\u{1fbe2}', '\u{1fbe0}'),
        ('\u{1fbed}', '\u{1fbef}'),
    ];
    for cell in readable_cells() {
        for (left, right) in joins {
            let meets = edges_meet(&column(left, cell, cell.width - 1), &column(right, cell, 0), cell);
            assert!(meets, "{left:?} and {right:?} in {cell:?}");
        }
        for (upper, lower) in stacks {
            let meets = edges_meet(&row(upper, cell, cell.height - 1), &row(lower, cell, 0), cell);
            assert!(meets, "{upper:?} over {lower:?} in {cell:?}");
        }
    }
}

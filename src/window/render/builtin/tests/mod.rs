mod legacy;

use super::*;

fn cells() -> impl Iterator<Item = CellMetrics> {
    [(1, 1, 1), (2, 3, 1), (7, 13, 1), (9, 18, 1), (11, 23, 1), (18, 35, 2), (26, 52, 3)]
        .into_iter()
        .map(cell)
}

fn cell((width, height, thickness): (u32, u32, u32)) -> CellMetrics {
    CellMetrics { width, height, thickness, baseline: 0, underline: 0, strike: 0 }
}

fn coverage(ch: char, cell: CellMetrics) -> Vec<u8> {
    draw(ch, cell).unwrap().data
}

#[test]
fn every_shape_shows_and_is_unlike_the_others() {
    let ranges = [
        '\u{2500}'..='\u{259f}',
        '\u{2801}'..='\u{28ff}',
        '\u{e0b0}'..='\u{e0b8}',
        '\u{1fb00}'..='\u{1fb3b}',
    ];
    for cell in cells() {
        let mut shapes: Vec<_> = ranges.iter().cloned().flatten().map(|ch| coverage(ch, cell)).collect();
        let count = shapes.len();
        assert!(shapes.iter().all(|shape| shape.len() as u32 == cell.width * cell.height));
        shapes.retain(|shape| shape.iter().any(|&pixel| pixel > 0));
        shapes.sort();
        shapes.dedup();
        assert!(shapes.len() == count || cell.width < 18, "{cell:?}");
    }
}

#[test]
fn arms_of_one_weight_meet_across_cells() {
    let joins = [("─┌└├┬┴┼╭╰╓╟", "─┐┘┤┬┴┼╮╯╖╢"), ("━┏┣╋┝", "━┓┫╋┥"), ("═╔╚╠╦╬╞", "═╗╝╣╩╬╡")];
    let stacks = [("│┌┐├┬┼╭╮╒╪", "│└┘┤┴┼╰╯╘╧"), ("┃┏┳╋┰", "┃┗┻╋┸"), ("║╔╗╠╦╬╥", "║╚╝╣╩╬╨")];
    for cell in cells().filter(|cell| cell.width > 2) {
        let width = cell.width as usize;
        let height = cell.height as usize;
        let column = |ch, x| coverage(ch, cell).into_iter().skip(x).step_by(width).collect::<Vec<_>>();
        let row = |ch, y| coverage(ch, cell)[y * width..][..width].to_vec();
        for (lefts, rights) in joins {
            for (left, right) in lefts.chars().flat_map(|left| rights.chars().map(move |right| (left, right)))
            {
                assert_eq!(column(left, width - 1), column(right, 0), "{left}{right} in {cell:?}");
            }
        }
        for (uppers, lowers) in stacks {
            for (upper, lower) in
                uppers.chars().flat_map(|upper| lowers.chars().map(move |lower| (upper, lower)))
            {
                assert_eq!(row(upper, height - 1), row(lower, 0), "{upper} over {lower} in {cell:?}");
            }
        }
    }
}

#[test]
fn complementary_blocks_fill_the_cell_exactly() {
    for cell in cells() {
        for (one, other) in
            [('▀', '▄'), ('▌', '▐'), ('▚', '▞'), ('▛', '▗'), ('▇', '▔'), ('▉', '▕'), ('🬀', '🬻'), ('█', '⠀')]
        {
            let mut pairs = coverage(one, cell).into_iter().zip(coverage(other, cell));
            assert!(pairs.all(|(a, b)| a ^ b == 255), "{one}{other} in {cell:?}");
        }
    }
}

#[test]
fn powerline_arrow_covers_the_edge_that_it_joins() {
    for cell in cells().filter(|cell| cell.width > 2) {
        let edge: Vec<u8> = coverage('\u{e0b0}', cell).into_iter().step_by(cell.width as usize).collect();
        assert!(edge[2..edge.len() - 2].iter().all(|&pixel| pixel == 255), "{edge:?}");
    }
}

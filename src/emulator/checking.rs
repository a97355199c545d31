//! What the property tests and the fuzzer share: escapes to start from, and what no output may break.

use super::terminal::CursorView;
use super::{Emulator, Line, Part, RowNumber};

/// The rarer escapes. Each `¤` stands for a number.
#[rustfmt::skip]
pub const TEMPLATES: &[&str] = &[
    "\x1b[¤;¤;¤;¤;1;¤;¤$v", "\x1b[4¤;¤;¤;¤;¤$x", "\x1b[¤;¤;¤;¤$z", "\x1b[¤;¤;¤;¤${", "\x1b[¤;¤;¤;¤;¤;7$r",
    "\x1b[¤;¤;¤;¤;¤$t", "\x1b[¤*x", "\x1b[1;1;¤;¤;¤;¤*y", "\x1b[¤'}", "\x1b[¤'~", "\x1b[¤ @", "\x1b[¤ A", "\x1b6", "\x1b9",
    "\x1b[1\"q", "\x1b[\"q", "\x1bV", "\x1bW", "\x1b[?¤J", "\x1b[?¤K", "\x1b#3", "\x1b#4", "\x1b#5", "\x1b#6", "\x1b[?45h\x1b[¤D",
    "\x1b[?41h\t", "\x1b[?69h\x1b[¤;¤s", "\x1b[?¤;1049s", "\x1b[?¤;1049r", "\x1b[?2l\x1bY$%\x1bA\x1bFa\x1bI\x1bJ\x1b<", "\x1b[?42h\x1b(K",
    "\x1b[8;¤;¤t", "\x1b[1¤t", "\x1b[?40;3h", "\x1b[?2048h", "\x1b[>¤u\x1b[=¤;2u\x1b[?u", "\x1b[<¤u", "\x1b[>4;¤m", "\x1b[?¤n",
    "\x1bP$qm\x1b\\", "\x1bP+q436f;544e\x1b\\", "\x1b]5;¤;red;¤;?\x07\x1b]6;¤;1\x07", "\x1b]52;c;aGk=\x07", "\x1b[6¤\"p", "\x1bc",
    "\x1b[?2027h", "\x1b[?2027h", "\x1b[?2027l", "👨‍👩‍👧", "🇯🇵🇫", "❤\u{fe0f}", "⌚\u{fe0e}", "क्षि", "1\u{fe0f}\u{20e3}", "=>", "<!--", "===",
    "\x1bP0;1q\"1;1;¤0;¤0#¤;2;¤0;0;9!¤0~-#2;1;120;50;99!¤~$@-\x1b\\", "\x1b[?80;8452h", "\x1b[?80l",
    "\x1b_Ga=T,i=¤,f=24,s=2,v=1,c=¤,r=¤,z=-¤,X=¤;/wAAAP8A\x1b\\", "\x1b_Ga=T,I=¤,s=1,v=1,c=¤,C=1,m=1;AAD/\x1b\\\x1b_Gm=0;gA==\x1b\\",
    "\x1b_Ga=p,i=¤,p=¤,x=¤,w=¤,r=¤\x1b\\", "\x1b_Ga=T,U=1,i=1,s=1,v=1,c=¤,r=¤,o=z;eJz7z/D/PwAH/QL+\x1b\\",
    "\x1b[31m\u{10eeee}\u{305}\u{305}\u{10eeee}\u{10eeee}\u{30d}", "\x1b_Ga=d,d=P,x=¤,y=¤\x1b\\", "\x1b_Ga=d,d=i,i=¤\x1b\\",
    "\x1b_Ga=f,i=¤,s=1,v=1,x=¤,c=¤,r=¤,z=¤;AAD/gA==\x1b\\", "\x1b_Ga=f,i=1,s=1,v=1;AAD/gA==\x1b\\\x1b_Ga=a,i=1,s=¤,c=¤,v=¤\x1b\\",
    "\x1b_Ga=c,i=1,r=¤,c=¤,w=¤,X=¤\x1b\\", "\x1b_Ga=d,d=f,i=1,r=¤\x1b\\", "\x1b]9;4;¤;¤\x07", "\x1b]99;i=¤:d=¤;a\x07", "\x1b]22;>hand\x07",
    "\x1b]1337;File=inline=1;width=¤;height=¤0px:R0lGODlhAQABAIAAAP8AAAAAACwAAAAAAQABAAACAkQBADs=\x07",
];

/// A broken invariant of the grid.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum GridError {
    #[error("the cursor is outside: {0:?}")]
    CursorOutside(CursorView),
    #[error("row {row} is broken: {line:?}")]
    BrokenRow { row: RowNumber, line: Line },
}

/// Returns what is wrong, if anything.
pub fn check_grid(emulator: &mut Emulator) -> Result<(), GridError> {
    let size = emulator.size();
    let cursor = emulator.cursor();
    let mut line = Line::default();
    if cursor.row >= size.rows || cursor.col >= size.cols {
        return Err(GridError::CursorOutside(cursor));
    }
    for row in emulator.reach(RowNumber::MIN)..emulator.screen_rows().end {
        emulator.read_row(row, &mut line);
        let heads = [false].into_iter().chain(line.cells.iter().map(|cell| cell.part == Part::WideHead));
        let tails = line.cells.iter().map(|cell| cell.part == Part::WideTail).chain([false]);
        let has_stray_tile = !line.tiles.is_sorted_by_key(|(col, _)| *col)
            || line.tiles.iter().any(|(col, _)| *col >= size.cols);
        if line.cells.len() != size.cols || !heads.eq(tails) || has_stray_tile {
            return Err(GridError::BrokenRow { row, line });
        }
        // Sampling a tile must not panic.
        for (_, tile) in line.tiles.iter().take(2) {
            tile.pixels(2, 3);
        }
    }
    Ok(())
}

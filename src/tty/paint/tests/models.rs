//! Models of terminals, written from their codes and not from the description files. A model fails the test
//! on anything that the real terminal would not take well.

use crate::emulator::Size;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Nothing,
    Up,
    Down,
    Left,
    Right,
    Return,
    Home,
    /// With the offset of its numbers.
    RowCol(usize),
    ColRow(usize),
    Region,
    LineFeed,
    ReverseFeed,
    ScrollUp,
    ScrollDown,
    Clear,
    EraseBelow,
    EraseLine,
    InsertLines,
    DeleteLines,
    Open,
    DeleteChar,
    Insert(bool),
    Underline(bool),
    UnderlineCell,
    Wrap(bool),
}

use Op::*;

/// In a code, `^` is ESC, `#` a decimal number, and `$` a byte that is a number.
type Codes = &'static [(&'static str, Op)];

const COMMON: Codes = &[("\0", Nothing), ("\x07", Nothing), ("\r", Return), ("\n", LineFeed), ("\x08", Left)];
const VT52: Codes = &[
    ("^A", Up),
    ("^B", Down),
    ("^C", Right),
    ("^D", Left),
    ("^H", Home),
    ("^I", ReverseFeed),
    ("^J", EraseBelow),
    ("^K", EraseLine),
    ("^Y$$", RowCol(32)),
];
const H19: Codes = &[
    ("^E", Clear),
    ("^L", InsertLines),
    ("^M", DeleteLines),
    ("^N", DeleteChar),
    ("^@", Insert(true)),
    ("^O", Insert(false)),
    ("^p", Underline(true)),
    ("^q", Underline(false)),
    ("^v", Wrap(true)),
];
const VT100: Codes = &[
    ("^[A", Up),
    ("^[C", Right),
    ("^[H", Home),
    ("^[#;#H", RowCol(1)),
    ("^[J", EraseBelow),
    ("^[K", EraseLine),
    ("^M", ReverseFeed),
    ("^[#;#r", Region),
    ("^[4m", Underline(true)),
    ("^[m", Underline(false)),
    ("^[?7l", Wrap(false)),
    ("^[?7h", Wrap(true)),
];
const X364: Codes = &[
    ("^[L", InsertLines),
    ("^[#L", InsertLines),
    ("^[M", DeleteLines),
    ("^[#M", DeleteLines),
    ("^[@", Open),
    ("^[P", DeleteChar),
    ("^[#S", ScrollUp),
    ("^[#T", ScrollDown),
];
const ADM: Codes = &[("\x0b", Up), ("\x0c", Right), ("\x1e", Home), ("^=$$", RowCol(32))];
const ADM31: Codes = &[
    ("^*", Clear),
    ("^Y", EraseBelow),
    ("^T", EraseLine),
    ("^E", InsertLines),
    ("^R", DeleteLines),
    ("^W", DeleteChar),
    ("^q", Insert(true)),
    ("^r", Insert(false)),
];
const HP: Codes = &[
    ("^A", Up),
    ("^C", Right),
    ("^H", Home),
    ("^J", EraseBelow),
    ("^K", EraseLine),
    ("^&a#c#Y", ColRow(0)),
    ("^M", DeleteLines),
    ("^P", DeleteChar),
    ("^Q", Insert(true)),
    ("^R", Insert(false)),
    ("^&s1A", Nothing),
    ("^&s0A", Nothing),
];
const CONCEPT: Codes = &[
    ("^U", Nothing),
    ("^;", Up),
    ("^=", Right),
    ("^?", Home),
    ("^a$$", RowCol(32)),
    ("^\x05", EraseBelow),
    ("^\x15", EraseLine),
    ("^\x12", InsertLines),
    ("^\x02", DeleteLines),
    ("^\x11", DeleteChar),
    ("^\x10", Insert(true)),
    ("^  ", Insert(false)),
    ("^G", Underline(true)),
    ("^g", Underline(false)),
];
const TEKTRONIX: Codes = &[
    ("!com 31\r\n", Nothing),
    ("\x06", Nothing),
    ("\x0b", Up),
    ("\x1fup #\r", Up),
    ("\x1fdow #\r", Down),
    ("\x1flef #\r", Left),
    ("\x1frig\r", Right),
    ("\x1frig #\r", Right),
    ("\x1fera\r\n\n", Clear),
    ("\x1fdli\r", DeleteLines),
    ("\x1fdli #\r", DeleteLines),
    ("\x1fich\r \x08", Open),
    ("\x1fdch\r", DeleteChar),
];
const HOMEBREW: Codes = &[
    ("\x7f", Nothing),
    ("^u", Up),
    ("^d", Down),
    ("^r", Right),
    ("^#U", Up),
    ("^#D", Down),
    ("^#L", Left),
    ("^#R", Right),
    ("^c", Clear),
    ("^b", EraseBelow),
    ("^e", EraseLine),
    ("^a", InsertLines),
    ("^k", DeleteLines),
    ("^i", Insert(true)),
    ("^o", Insert(false)),
    ("^x", DeleteChar),
    ("^+", Nothing),
    ("^s", ReverseFeed),
    ("^_", UnderlineCell),
];

/// An invented terminal with what the shipped ones lack.
pub const HOMEBREW_FILE: &str = "am=1|pc=\x7f|cl=\x1bc%9p|cd=\x1bb|ce=\x1be|cr=\r|up=\x1bu|do=\x1bd|bc=\x08|nd=\x1br|\
    ru=\x1b%dU|rd=\x1b%2dD|rl=\x1b%dL|rr=\x1b%dR|al=\x1ba%1P|dl=\x1bk|vc=3|sf=\\n|sr=\x1bs|im=\x1bi|ic=\x1b+|ip=%1p|\
    ei=\x1bo|dc=\x1bx|dm=1|mi=0|ul=\x1b_%c|eo=0";

#[derive(Clone, Copy)]
pub struct ModelCell {
    /// This is NUL in a cell that has never been written.
    pub ch: char,
    pub underlined: bool,
}

const UNWRITTEN: ModelCell = ModelCell { ch: '\0', underlined: false };

/// A terminal that is fed a painter's bytes. It owns its screen, its cursor and its modes.
pub struct Model {
    codes: Vec<(&'static str, Op)>,
    pub rows: Vec<Vec<ModelCell>>,
    pub row: usize,
    pub col: usize,
    region_top: usize,
    region_bottom: usize,
    wraps: bool,
    inserting: bool,
    underlining: bool,
    is_homebrew: bool,
    shifts_across_rows: bool,
    pub used: Vec<Op>,
}

impl Model {
    pub fn new(name: &str, size: Size) -> Self {
        let codes: &[Codes] = match name {
            "vt52" => &[VT52],
            "h19" => &[VT52, H19],
            "vt100" => &[VT100],
            "ansi" => &[VT100, X364],
            "adm3a" => &[ADM, &[("\x1a", Clear)]],
            "adm31" => &[ADM, ADM31],
            "hp2621" => &[HP],
            "concept100" => &[CONCEPT],
            "tek4025" => &[TEKTRONIX],
            _ => &[HOMEBREW],
        };
        Self {
            codes: [COMMON, &codes.concat()].concat(),
            rows: vec![vec![ModelCell { ch: '?', underlined: false }; size.cols]; size.rows],
            row: size.rows / 2,
            col: size.cols / 2,
            region_top: 0,
            region_bottom: size.rows - 1,
            wraps: !["vt52", "h19"].contains(&name),
            inserting: false,
            underlining: false,
            is_homebrew: name == "homebrew",
            shifts_across_rows: name == "concept100",
            used: Vec::new(),
        }
    }

    pub fn feed(&mut self, mut bytes: &[u8]) {
        while let [first, rest @ ..] = bytes {
            bytes = match self.codes.iter().find_map(|&(code, op)| Some((op, matched(code, bytes)?))) {
                Some((op, (args, rest))) => {
                    self.run(op, &args);
                    rest
                }
                None => {
                    assert!(
                        (b' '..=b'~').contains(first),
                        "the terminal has no {}",
                        crate::keys::quote(bytes)
                    );
                    self.print(char::from(*first));
                    rest
                }
            };
        }
    }

    fn print(&mut self, ch: char) {
        let Self { row, col, .. } = *self;
        if self.inserting {
            self.run(Open, &[]);
        }
        let cell = &mut self.rows[row][col];
        *cell = ModelCell { ch, underlined: self.underlining || self.is_homebrew && cell.underlined };
        if col + 1 < self.rows[0].len() {
            self.col += 1;
        } else if self.wraps {
            assert!(row + 1 < self.rows.len(), "the last cell was written, which scrolls");
            self.move_to(row + 1, 0);
        }
    }

    fn move_to(&mut self, row: usize, col: usize) {
        self.row = row;
        self.col = col;
    }

    fn scroll(&mut self, from: usize, count: usize, up: bool) {
        let blank = vec![UNWRITTEN; self.rows[0].len()];
        let last = self.region_bottom;
        for _ in 0..count {
            self.rows.remove(if up { from } else { last });
            self.rows.insert(if up { last } else { from }, blank.clone());
        }
    }

    fn run(&mut self, op: Op, args: &[usize]) {
        let Self { row, col, .. } = *self;
        let count = args.first().copied().unwrap_or(1);
        self.used.push(op);
        match op {
            Nothing => {}
            Up => self.row -= count,
            Down => self.row += count,
            Left => self.col -= count,
            Right => self.col += count,
            Return => self.col = 0,
            Home => self.move_to(0, 0),
            RowCol(base) => self.move_to(args[0] - base, args[1] - base),
            ColRow(base) => self.move_to(args[1] - base, args[0] - base),
            Region => {
                self.region_top = args[0] - 1;
                self.region_bottom = args[1] - 1;
                self.move_to(0, 0);
            }
            LineFeed if row != self.region_bottom => self.row += 1,
            ReverseFeed if row != self.region_top => self.row -= 1,
            LineFeed | ScrollUp => self.scroll(self.region_top, count, true),
            ReverseFeed | ScrollDown => self.scroll(self.region_top, count, false),
            InsertLines | DeleteLines => self.scroll(row, count, op == DeleteLines),
            Clear => {
                self.run(Home, &[]);
                self.run(EraseBelow, &[]);
            }
            EraseLine => self.rows[row][col..].fill(UNWRITTEN),
            EraseBelow => {
                self.rows[row][col..].fill(UNWRITTEN);
                for below in &mut self.rows[row + 1..] {
                    below.fill(UNWRITTEN);
                }
            }
            Open | DeleteChar => self.shift(op == Open),
            Insert(on) => self.inserting = on,
            Underline(on) => self.underlining = on,
            UnderlineCell => self.rows[row][col].underlined = true,
            Wrap(on) => self.wraps = on,
        }
        assert!(self.row < self.rows.len() && self.col < self.rows[0].len(), "{op:?} left the screen");
        assert!(
            !(self.is_homebrew && self.inserting && (self.row, self.col) != (row, col)),
            "{op:?} in insert mode"
        );
        assert!(!(self.is_homebrew && op == DeleteChar) || self.inserting, "deleting needs insert mode");
    }

    fn shift(&mut self, right: bool) {
        let cols = self.rows[0].len();
        let mut cells = self.rows.concat();
        let start = self.row * cols + self.col;
        let end = if self.shifts_across_rows {
            (start..cells.len()).find(|&index| cells[index].ch == '\0').map_or(cells.len(), |index| index + 1)
        } else {
            (self.row + 1) * cols
        };
        if right {
            cells[start..end].rotate_right(1);
            cells[start] = UNWRITTEN;
        } else {
            cells[start..end].rotate_left(1);
            cells[end - 1] = UNWRITTEN;
        }
        self.rows = cells.chunks(cols).map(Vec::from).collect();
    }
}

/// The numbers in `code` and the bytes after it, if `bytes` start with it.
fn matched<'a>(code: &str, mut bytes: &'a [u8]) -> Option<(Vec<usize>, &'a [u8])> {
    let mut args = Vec::new();
    for wanted in code.bytes() {
        match wanted {
            b'#' => {
                let length = bytes.iter().take_while(|byte| byte.is_ascii_digit()).count();
                let digits = bytes.split_off(..length)?;
                args.push(str::from_utf8(digits).ok()?.parse().ok()?);
            }
            b'$' => args.push((*bytes.split_off_first()?).into()),
            _ => bytes = bytes.strip_prefix(&[if wanted == b'^' { 0x1b } else { wanted }])?,
        }
    }
    Some((args, bytes))
}

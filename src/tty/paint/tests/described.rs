//! Painting through description files, into models of their terminals.

use super::models::{HOMEBREW_FILE, Model, ModelCell, Op};
use super::*;
use crate::emulator::Attrs;
use crate::tty::description::tests::{shipped, try_read};
use crate::tty::{HostModes, ttest_screens};

fn files() -> Vec<(&'static str, String)> {
    let text = |(name, bytes): (_, &[u8])| (name, String::from_utf8_lossy(bytes).replace('\n', "|"));
    shipped().map(text).chain([("homebrew", HOMEBREW_FILE.into())]).collect()
}

fn host(file: &str) -> Option<Host> {
    let (description, _) = try_read(file).ok()?;
    let mut host = Host::described(description);
    host.description.baud = 1200;
    Some(host)
}

/// The file without some of its capabilities. What only says how the terminal behaves has to stay.
fn thinned(file: &str, rng: &mut Rng) -> Host {
    let facts = ["am", "bx", "by", "rc", "vs", "in", "dm", "pc", "cl"];
    loop {
        let share = rng.u8(2..9);
        let keeps_relative = rng.bool();
        let keeps_insert = rng.bool();
        let lines = file.split('|').filter(|line| match line.get(..2).unwrap_or_default() {
            "ru" | "rd" | "rl" | "rr" => keeps_relative,
            "im" | "ei" | "ic" | "dc" if file.contains("dm=1") => keeps_insert,
            name => facts.contains(&name) || rng.u8(..10) < share,
        });
        if let Some(host) = host(&lines.collect::<Vec<_>>().join("|")) {
            return host;
        }
    }
}

fn change(rng: &mut Rng, size: Size) -> String {
    let place = format!("\x1b[{};{}H", rng.usize(..size.rows) + 1, rng.usize(..size.cols) + 1);
    let words: String = (0..rng.usize(..3 * size.cols))
        .map(|_| rng.choice("abcdefghij  ─é中".chars().collect::<Vec<_>>()).unwrap())
        .collect();
    let edits = [
        "\x1b[S", "\x1b[3S", "\x1b[T", "\x1b[2T", "\x1b[L", "\x1b[2M", "\x1b[2@", "\x1b[P", "\x1b[K",
        "\x1b[J", "\x1b[4m", "\x1b[m", "\x1b[m", "\x1b[7m",
    ];
    let region = format!("\x1b[2;{}r\x1b[S\x1b[r", size.rows.saturating_sub(1));
    match rng.u8(..8) {
        0..=2 => place + &words,
        3 => region,
        _ => place + rng.choice(edits).unwrap(),
    }
}

#[track_caller]
fn check_model(model: &Model, frame: &Frame, host: &Host, context: &str) {
    let Size { cols, rows } = frame.size;
    let description = &host.description;
    let underlines = description.has("smul") || description.has("underlined");
    for (row, col) in (0..rows).flat_map(|row| (0..cols).map(move |col| (row, col))) {
        let cell = frame.lines[row].cells[col];
        let ModelCell { ch, underlined } = model.rows[row][col];
        let expected = [('\0', ' '), ('─', '-'), ('é', 'e'), ('中', '?')]
            .into_iter()
            .find(|(own, _)| *own == cell.ch)
            .map_or(cell.ch, |(_, it)| it);
        let is_marked = underlines && cell.style.attrs.intersects(Attrs::UNDERLINE | Attrs::REVERSE);
        let is_marked = is_marked && !(description.has("underlined") && col + 1 == cols);
        let is_given_up = (row + 1, col + 1) == (rows, cols)
            && description.flag("am")
            && (ch.max(' '), underlined) == (' ', false);
        assert!(
            is_given_up || (ch.max(' '), underlined) == (expected, is_marked),
            "{context}: at {row},{col} is {ch:?}, not {expected:?}"
        );
    }
    assert_eq!(
        Some((model.row, model.col)),
        frame.cursor.as_ref().map(|cursor| (cursor.row, cursor.cols.start)),
        "{context}"
    );
}

#[test]
fn any_frames_through_any_description_end_with_the_right_screen() {
    for (name, file) in files() {
        let mut used = Vec::new();
        for seed in 0..60 {
            let rng = &mut Rng::with_seed(seed);
            let host = if seed % 3 == 0 { host(&file).unwrap() } else { thinned(&file, rng) };
            let size = if seed == 0 { size(80, 24) } else { size(rng.usize(1..40), rng.usize(1..9)) };
            let mut child = fed(size, "");
            let mut painter = Painter::new(&host, size);
            let mut model = Model::new(name, size);
            model.feed(&HostModes::for_ttest(&host).enter);
            for step in 0..25 {
                for _ in 0..rng.usize(1..3) {
                    child.feed(change(rng, size).as_bytes());
                }
                let frame = frame(&mut child);
                // On a slow line, some frames are never finished.
                let budget = rng.choice([1, 30, usize::MAX]).unwrap();
                model.feed(&painter.paint(&frame, &defaults(), budget));
                if rng.u8(..4) > 0 {
                    for _ in 0..size.rows {
                        model.feed(&painter.paint(&frame, &defaults(), budget));
                    }
                    assert!(!painter.has_unpainted_rows(), "{name}, seed {seed}, step {step}");
                    check_model(&model, &frame, &host, &format!("{name}, seed {seed}, step {step}"));
                }
            }
            used.extend(model.used);
        }
        let expected = [
            ("dc=", Op::DeleteChar),
            ("im=", Op::Insert(true)),
            ("al=", Op::InsertLines),
            ("dl=", Op::DeleteLines),
            ("cs=", Op::Region),
            ("sr=", Op::ReverseFeed),
            ("SR=", Op::ScrollDown),
            ("SF=", Op::ScrollUp),
            ("ce=", Op::EraseLine),
        ];
        let is_due = |parameter: &str| {
            file.contains(&format!("|{parameter}")) && !(parameter == "dc=" && file.contains("in=1"))
        };
        assert_eq!(
            expected.iter().find(|(parameter, op)| is_due(parameter) && !used.contains(op)),
            None,
            "{name}"
        );
    }
}

#[test]
fn tektronix_4025_is_painted_from_its_terminfo_entry_too() {
    let host = Host::described(shipped_host("tek4025").description);
    for seed in 0..20 {
        let rng = &mut Rng::with_seed(seed);
        let size = size(80, 34);
        let mut child = fed(size, "");
        let mut painter = Painter::new(&host, size);
        let mut model = Model::new("tek4025", size);
        for step in 0..25 {
            child.feed(change(rng, size).as_bytes());
            let frame = frame(&mut child);
            model.feed(&painter.paint(&frame, &defaults(), usize::MAX));
            check_model(&model, &frame, &host, &format!("seed {seed}, step {step}"));
        }
    }
}

#[track_caller]
fn check(file: &str, before: &str, then: &str, expected: &str) {
    assert_eq!(painted(&host(&format!("cl=<cl>|{file}")).unwrap(), size(30, 4), before, then), expected);
}

const TEXT: &str = "the first row of some text\r\nand a second one, under it\r\nthird comes this short\r\nlast of all is number four";

#[test]
fn cheapest_move_is_taken() {
    let moves = "up=U|do=D|cr=R|bc=B|ho=H|cm=<%d,%d>";
    for (place, expected) in [("4;26", "B"), ("3;27", "U"), ("1;1", "H"), ("4;3", "Rla"), ("2;15", "<1,14>")]
    {
        check(moves, TEXT, &format!("\x1b[{place}H"), expected);
    }
    check("up=U|do=D|cr=R", TEXT, "\x1b[3;16H", "RUthird comes thi");
    check("ru=u%d|rd=d%d|rl=l%d|rr=r%d", TEXT, "\x1b[2;7H", "u2l20");
}

#[test]
fn characters_are_inserted_and_deleted_in_the_terminals_own_way() {
    let insert = "\x1b[1;5H\x1b[2@ab";
    let delete = "\x1b[1;5H\x1b[P";
    check("cm=<%d,%d>|im=(|ei=)|ic=+|ip=.", TEXT, insert, "<0,4>(+a.+b.");
    check("cm=<%d,%d>|im=(|ei=)", TEXT, &format!("{insert}\x1b[H"), "<0,4>(ab)<0,0>");
    check("cm=<%d,%d>|im=(|ei=)|mi=1", TEXT, &format!("{insert}\x1b[H"), "<0,4>(ab<0,0>");
    check("cm=<%d,%d>|im=(|ei=)|dc=X|dm=1", TEXT, delete, "<0,4>(X");
    check("cm=<%d,%d>|dc=X|in=1", "the first", delete, "<0,4>irst <0,4>");
}

#[test]
fn costly_line_editing_gives_way() {
    let cases = [("", "<1,0>X"), ("vc=900", "<1,0>third")];
    for (cost, start) in cases {
        let sent = painted(
            &host(&format!("cl=<cl>%999p|cm=<%d,%d>|ce=E|dl=X|{cost}")).unwrap(),
            size(30, 4),
            TEXT,
            "\x1b[2H\x1b[M",
        );
        assert!(sent.starts_with(start), "{sent}");
    }
}

#[test]
fn underline_that_writing_leaves_is_erased() {
    check("cm=<%d,%d>|ce=E|ul=%c\x08_", "", "\x1b[4ma", "a\\x08_");
    check("cm=<%d,%d>|ce=E|ul=%c\x08_", "\x1b[4ma\x1b[mb", "\rc", "<0,0>Ecb<0,1>");
    check("cm=<%d,%d>|ce=E|ul=(|ue=)|eo=1", "\x1b[4ma\x1b[mb", "\rc", "<0,0>c");
}

#[test]
fn rest_of_the_screen_is_erased_at_once() {
    check("cm=<%d,%d>|ce=E|cd=D", TEXT, "\x1b[3H\x1b[J", "<2,0>D");
}

#[test]
fn ttest_shows_what_it_says_should_appear() {
    let expected = [
        ("up", 1, "2 abcd*fghij"),
        ("ce", 2, "3 abcd"),
        ("al", 2, ""),
        ("dl", 2, "4 abcdefghij"),
        ("im", 2, "3 abcd*+fghij"),
        ("dc", 2, "3 abcdfghij"),
        ("sf", 0, "2 abcdefghij"),
        ("cs", 1, "3 abcdefghij"),
        ("am", 1, "> abcdefghij"),
        ("rr", 2, "3 abcdef*hij"),
        ("eo", 2, "3 abcdEfghij"),
    ];
    for (name, file) in files() {
        let host = host(&file).unwrap();
        let size = size(80, 24);
        let mut model = Model::new(name, size);
        let mut tested = Vec::new();
        model.feed(&HostModes::for_ttest(&host).enter);
        for screen in ttest_screens(&host, size, "") {
            model.feed(&screen);
            let rows: Vec<String> = model
                .rows
                .iter()
                .map(|row| row.iter().map(|cell| cell.ch.max(' ')).collect::<String>().trim_end().into())
                .collect();
            let parameter = rows
                .iter()
                .find_map(|row| Some(row.strip_prefix("Test ")?.split_once(": ")?.1.to_owned()))
                .unwrap();
            for (_, row, text) in expected.iter().filter(|(known, ..)| *known == parameter) {
                assert_eq!(rows[*row], *text, "{name} {parameter}");
            }
            assert!(!rows.contains(&"junk".into()), "{name} {parameter}");
            tested.push(parameter);
        }
        // These have no effect of their own, and are in use during the others' tests.
        let helpers = ["bx", "by", "rc", "vs", "ve", "pc", "ei", "ip", "ue", "dm", "in", "vc"];
        let parameters = file
            .split('|')
            .filter(|line| !line.ends_with("=0"))
            .filter_map(|line| line.get(..3)?.strip_suffix('='));
        assert_eq!(
            parameters.filter(|it| !helpers.contains(it)).find(|it| !tested.iter().any(|known| known == it)),
            None,
            "{name}"
        );
    }
}

//! What a screen reader is told.

use super::*;
use crate::protocol::{Announcement, Dialog, Reading};

impl Rig {
    /// Switches a reader on, and returns the first reading.
    fn start_reading(&mut self) -> Reading {
        self.input(Input::ScreenReader(true));
        self.read().unwrap()
    }

    fn read_at_once(&mut self) -> Option<Reading> {
        self.frame();
        self.session.read(self.seat(), self.now)
    }

    /// What is new once any pause has ended.
    fn read(&mut self) -> Option<Reading> {
        self.now += SECOND / 5;
        self.read_at_once()
    }

    /// The insertions and then the announcements of the next reading.
    fn hear(&mut self) -> Vec<String> {
        let Some(reading) = self.read() else { return Vec::new() };
        let inserted = reading.edits.into_iter().map(|edit| edit.inserted);
        let announced = reading.announcements.into_iter().map(|announcement| match announcement {
            Announcement::Message(text) | Announcement::Status(text) => text,
        });
        inserted.chain(announced).filter(|text| !text.trim().is_empty()).collect()
    }

    fn hear_output(&mut self, output: &str) -> Vec<String> {
        self.output(output);
        self.hear()
    }

    fn hear_keys(&mut self, keys: &str) -> Vec<String> {
        self.keys(keys);
        self.hear()
    }
}

/// The child prints nothing, and a reader has heard of `output`.
fn silent(size: Size, output: &str) -> Rig {
    let mut rig = Rig::running("cat >/dev/null", size);
    rig.output(output);
    rig.start_reading();
    rig
}

fn text_of(reading: &Reading) -> String {
    reading.text.rows.iter().map(|row| row.text.as_str()).collect()
}

const NOTHING: [&str; 0] = [];

#[test]
fn seat_reads_nothing_without_a_reader_and_rests_with_one() {
    let mut rig = Rig::new(size(20, 4), "one");
    assert_eq!(rig.read(), None);
    let first = rig.start_reading();
    assert!(first.is_other_pane && first.edits.is_empty());
    assert_eq!((text_of(&first).as_str(), first.text.caret), ("one", Some(3)));

    rig.output("two");
    assert_eq!(rig.read_at_once(), None);
    assert!(rig.deadline().is_some());
    assert_eq!(rig.hear(), ["two"]);
    rig.now += 60 * SECOND;
    assert_eq!((rig.read(), rig.deadline()), (None, None));

    rig.input(Input::ScreenReader(false));
    assert_eq!(rig.hear_output("three"), NOTHING);
}

#[test]
fn text_is_in_logical_order_with_wrapped_rows_joined_and_concealed_text_blank() {
    let mut rig = Rig::new(size(8, 5), "abcdefg中x\r\nשלום\r\n\x1b[8mse\u{301}\x1b[m!  \r\n$ ");
    let reading = rig.start_reading();
    assert_eq!(text_of(&reading), "abcdefg中x\nשלום\n  !\n$ ");
    assert_eq!(reading.text.rows[1].widths, [2, 1, 1]);
    assert_eq!(reading.text.caret, Some(reading.text.char_count()));
}

#[test]
fn output_is_heard_once_however_it_scrolls() {
    let mut rig = silent(size(20, 4), "y\r\ny\r\ny\r\n");
    assert_eq!(rig.hear_output("y\r\ny\r\n"), ["y\ny\n"]);
    let long: String = (0..300).map(|number| format!("{number}\n")).collect();
    assert_eq!(rig.hear_output(&long.replace('\n', "\r\n")), [long]);
    assert_eq!(rig.hear(), NOTHING);
    assert_eq!(rig.hear_output("$ "), ["$ "]);
    assert_eq!(rig.hear_output("\r\n$ "), ["\n$ "]);
    assert_eq!(rig.hear_output(&format!("{}end", "flood\r\n".repeat(5000))), ["flood\nflood\nflood\nend"]);
    for (rows, output) in [(9, "taller"), (3, "lower")] {
        rig.resize(size(20, rows));
        assert_eq!(rig.hear_output(&format!("\r\n{output}")), [format!("\n{output}")]);
    }
    rig.resize(size(3, 6));
    assert_eq!(rig.hear(), NOTHING);
    rig.resize(size(30, 6));
    assert_eq!(rig.hear_output("\r\n$ "), ["$"]);
}

#[test]
fn edits_on_the_primary_screen_add_up_to_the_new_text() {
    let pieces = [
        "a", "bc ", "中", "\r\n", "\r\n", "\r", "\x08", "\x1b[K", "\x1b[A", "\x1b[L", "\x1b[M", "\x1b[P",
        "\x1b[J",
    ];
    let mut random = fastrand::Rng::with_seed(17);
    let mut rig = silent(size(7, 6), "");
    let mut known: Vec<char> = Vec::new();
    for _ in 0..2000 {
        let output: String = (0..random.usize(1..20)).filter_map(|_| random.choice(pieces)).collect();
        rig.output(&output);
        let Some(reading) = rig.read() else { continue };
        for edit in &reading.edits {
            let range = edit.offset..edit.offset + edit.removed.chars().count();
            assert_eq!(known.splice(range, edit.inserted.chars()).collect::<String>(), edit.removed);
        }
        assert_eq!(known.iter().collect::<String>(), text_of(&reading), "after {output:?}");
    }
}

#[test]
fn editing_a_command_gives_characters_and_the_history_gives_whole_lines() {
    let mut rig = silent(size(30, 4), "$ ls -l");
    rig.output("\x08\x1b[K");
    assert_eq!(rig.read().unwrap().edits[0].removed, "l");
    assert_eq!(rig.hear_output("a"), ["a"]);
    rig.keys("up");
    assert_eq!(rig.hear_output("\x08R"), ["$ ls -R"]);
    rig.keys("C-a");
    assert_eq!(rig.hear_output("\x1b[3G"), ["ls"]);
    rig.keys("right");
    assert_eq!(rig.hear_output("\x1b[C"), NOTHING);
    assert_eq!(rig.hear_output("\r\n45% done"), ["\n45% done"]);
    assert_eq!(rig.hear_output("\r46"), ["46%"]);
}

#[test]
fn full_screen_program_is_heard_without_its_ruler_or_the_screen_under_it() {
    let mut rig = silent(size(20, 6), "old\r\n$ vi\r\n");
    assert_eq!(
        rig.hear_output("\x1b[?1049h\x1b[Hone\r\ntwo\r\n~\r\n~\r\n~\r\nf 1,1\x1b[H"),
        ["one\ntwo\n\n\n\nf 1,1"]
    );
    rig.keys("j");
    assert_eq!(rig.hear_output("\x1b[6;3H2\x1b[2H"), ["two"]);
    assert_eq!(rig.hear_output("\x1b[3Ha\r\nb\r\nc\x1b[6;3H5\x1b[5H"), ["a\nb\nc"]);
    assert_eq!(rig.hear_output("\x1b[1;5r\x1b[5H\nnew\x1b[r\x1b[6;3H6\x1b[5H"), ["new\n"]);
    assert_eq!(rig.hear_output("\x1b[1;5r\x1bMone\x1b[r"), ["one\n"]);
    // A reader would say nothing of a line that an arrow brings in away from the caret.
    rig.keys("up");
    rig.output("\x1b[1;5r\x1bMzero\x1b[r\x1b[5H");
    assert_eq!(rig.read().unwrap().announcements, [Announcement::Status("zero".into())]);
    assert_eq!(rig.hear_output("\x1b[?1049l$ "), ["$ "]);
}

#[test]
fn another_pane_takes_the_focus_and_is_not_read_as_a_change() {
    let mut rig = silent(size(40, 9), "first");
    rig.open(RIGHT, "cat");
    let reading = rig.read().unwrap();
    assert!(reading.is_other_pane && reading.edits.is_empty());
    assert_eq!((reading.place.as_str(), reading.corner.1), ("pane 2 of 2", 0));
    assert!(reading.corner.0 > 0);
    rig.open(NEW_TAB, "cat");
    let reading = rig.read().unwrap();
    assert_eq!((reading.place.as_str(), reading.corner), ("tab 2 of 2, ready", (0, 1)));
}

#[test]
fn copy_mode_and_scrolling_say_what_they_reach() {
    let mut rig = silent(size(50, 4), "zero\r\none\r\ntwo words\r\nthree\r\n");
    assert_eq!(rig.hear_keys("S-prior"), ["zero"]);
    assert_eq!(rig.hear_keys("S-next"), NOTHING);
    assert_eq!(rig.hear_keys("C-] ["), ["copy, v selects, y copies, / searches, q ends"]);
    assert_eq!(rig.hear_keys("k k"), ["two words"]);
    assert_eq!(rig.hear_keys("w"), ["words"]);
    assert_eq!(rig.hear_keys("l"), ["o"]);
    assert_eq!(rig.hear_keys("left"), NOTHING);
    rig.keys("v l l");
    let reading = rig.read().unwrap();
    let selected = reading.text.selections[0].clone();
    assert_eq!(&text_of(&reading)[selected], "wor");
    rig.output("meanwhile");
    assert_eq!(rig.hear_keys("y")[0], "meanwhile");
}

#[test]
fn messages_prompts_popups_and_hints_are_heard() {
    let mut rig =
        silent(size(60, 12), "see https://example.org/a and \x1b[8mhttps://example.org/secret\x1b[m");
    for _ in 0..2 {
        rig.keys("x");
        rig.input(Input::Remark("so".into()));
        assert_eq!(rig.hear(), ["so"]);
        assert_eq!(rig.hear(), NOTHING);
    }
    rig.keys("C-]");
    rig.now += SECOND;
    let prompt = rig.hear().concat();
    assert!(prompt.starts_with("C-] then: ") && prompt.contains("new-tab"), "{prompt}");
    rig.keys("?");
    let help = rig.read().unwrap();
    assert!(help.is_other_pane && text_of(&help).contains("q closes") && help.announcements.len() == 1);
    assert_eq!(rig.hear_keys("space").len(), 1);
    rig.keys("q");
    assert!(rig.read().unwrap().is_other_pane);

    rig.command("hint-url").unwrap();
    let hints = rig.hear().concat();
    assert!(hints.contains(": https://example.org/a") && !hints.contains("secret"), "{hints}");
}

#[test]
fn menu_list_and_question_are_dialogs() {
    let mut rig = silent(size(60, 20), "");
    let label = |rig: &mut Rig| match rig.read().unwrap().dialog {
        Some(Dialog::Menu(Some(choice)) | Dialog::List { choice: Some(choice), .. }) => choice.label,
        Some(Dialog::Question(text)) => text,
        other => format!("{other:?}"),
    };
    rig.command("menu").unwrap();
    assert!(label(&mut rig).starts_with("Copy, "));
    rig.keys("down");
    assert!(label(&mut rig).starts_with("Paste, "));
    rig.keys("escape");
    assert_eq!(label(&mut rig), "None");

    rig.command("list-actions").unwrap();
    rig.text("new-tab");
    assert!(label(&mut rig).starts_with("new-tab, "));
    rig.text("zzz");
    assert_eq!(label(&mut rig), "no such action");
    rig.keys("C-g");
    rig.input(Input::Paste("a\nb\n".into()));
    assert!(label(&mut rig).ends_with("The first is: a\nPaste (y), Cancel (n)"));
}

#[test]
fn prompt_that_echoes_stars_stays_secret_to_its_end() {
    let mut rig = silent(size(60, 4), "");
    for (output, is_secret) in [
        ("Password: (press TAB for no echo) ", true),
        ("\r\x1b[KPassword: ••", true),
        ("\r\n[sudo] password for me: ", true),
        ("***", true),
        ("\r\n$ ls *", false),
    ] {
        rig.output(output);
        assert_eq!(rig.session.is_typing_secret(rig.seat()), is_secret, "{output:?}");
    }
}

#[test]
fn line_that_is_typed_under_concealed_text_is_heard_as_stars() {
    let mut rig = silent(size(30, 4), "key? \x1b[8m");
    rig.command("line-mode").unwrap();
    rig.hear();
    assert_eq!(rig.hear_keys("a b c"), ["***"]);
}

#[test]
fn passwords_are_secret_and_line_mode_shows_only_stars() {
    let mut rig = silent(size(30, 4), "$ ");
    let is_secret = |rig: &Rig| rig.session.is_typing_secret(rig.seat());
    assert!(!is_secret(&rig));
    rig.output("\x1b[8m");
    assert!(is_secret(&rig));
    rig.output("\x1b[m");
    rig.command("line-mode").unwrap();
    assert_eq!(rig.hear(), ["line"]);
    assert_eq!(rig.hear_output("\r\nPassword: "), ["\nPassword: "]);
    assert!(is_secret(&rig));
    assert_eq!(rig.hear_keys("a b c"), ["***"]);
}

#[test]
fn pager_gives_each_page_and_its_prompt() {
    let mut rig =
        Rig::configured(&["pager.enabled=true"], "head -c 1 >/dev/null; seq -f 'n%g\r' 40; cat", size(60, 6));
    rig.start_reading();
    let mut heard = Vec::new();
    for (key, last) in [("x", "n5"), ("space", "n10")] {
        rig.keys(key);
        rig.see(last);
        rig.see("**MORE**");
        heard.extend(rig.hear());
    }
    let prompt = "more, pager, space goes on, q stops, h helps";
    let words: Vec<&str> = heard.iter().map(|text| text.trim()).collect();
    assert_eq!(words, ["n1\nn2\nn3\nn4\nn5", prompt, "n6\nn7\nn8\nn9\nn10", prompt]);
}

#[test]
fn source_view_says_each_stop_and_can_be_walked() {
    let (mut rig, _directory) = source::stopped_at_20(&[]);
    rig.start_reading();
    source::stop(&mut rig, "a.txt:21");
    rig.see("=>  21");
    assert_eq!(rig.hear(), ["a.txt:21, line 21"]);
    rig.command("focus up").unwrap();
    let reading = rig.read().unwrap();
    assert_eq!(reading.place, "source view");
    assert!(
        text_of(&reading)
            .chars()
            .skip(reading.text.caret.unwrap())
            .collect::<String>()
            .starts_with("line 21")
    );
    assert_eq!(rig.hear_keys("j"), ["22 line 22"]);
}

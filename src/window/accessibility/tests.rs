use zbus::Message;

use super::text::{Text, Unit};
use super::tree::{Cells, Node, NodeId, Placement, Role, Tree};
use super::{calls, edits, keys};
use crate::emulator::{Size, char_width};
use crate::keys::Keysym;
use crate::protocol::{Edit, PaneText, TextRow};
use crate::window::keyboard::RawPress;

/// The caret is at the end.
fn text_of(rows: &[&str], rows_above: usize) -> Text {
    let width = |ch| if ch == '\n' { 1 } else { char_width(ch) as u8 };
    let row = |text: &&str| TextRow { text: text.to_string(), widths: text.chars().map(width).collect() };
    let mut text = PaneText { rows: rows.iter().map(row).collect(), rows_above, ..PaneText::default() };
    text.caret = Some(text.char_count());
    Text::new(text)
}

#[test]
fn text_has_characters_words_rows_and_paragraphs() {
    let text = text_of(&["one tw", "o 中\n", "\n", ""], 0);
    let at = |offset, unit| text.slice(text.unit_at(offset, unit));
    assert_eq!(at(8, Unit::Char), "中");
    assert_eq!([at(6, Unit::Word), at(6, Unit::WordToEnd)], ["two ", " two"]);
    assert_eq!([at(0, Unit::Row), at(9, Unit::Row), at(10, Unit::Row)], ["one tw", "o 中\n", "\n"]);
    assert_eq!([at(7, Unit::RowToEnd), at(7, Unit::Paragraph)], ["o 中", "one two 中\n"]);
    assert_eq!([text.unit_at(11, Unit::Row), text.unit_at(99, Unit::Word)], [11..11, 11..11]);
    assert_eq!([text.unit_before(7, Unit::Row), text.unit_after(7, Unit::Row)], [0..6, 10..11]);
}

#[test]
fn characters_and_cells_lead_to_each_other() {
    let text = text_of(&["gone\n", "a中e\u{301}z\n", "b"], 1);
    let cells = |col, row, cols, rows| Cells { corner: (col, row), size: Size { cols, rows } };
    assert_eq!(text.cells_of(0..1), cells(0, -1, 1, 1));
    assert_eq!(text.cells_of(6..7), cells(1, 0, 2, 1));
    assert_eq!(text.cells_of(9..12), cells(0, 0, 6, 2));
    assert_eq!(text.cells_of(12..13), cells(1, 1, 1, 1));
    assert_eq!([0, 1, 2, 3, 4, 70].map(|col| text.offset_at(col, 0)), [5, 6, 6, 7, 9, 10]);
    assert_eq!([text.offset_at(9, 1), text.offset_at(0, 9)], [12, 12]);
}

#[test]
fn edits_are_cut_to_suit_the_last_key_and_still_add_up() {
    let cases: [(&str, &str, &str, bool, &[&str]); 6] = [
        ("$ ls", "\na\nb\n$ ", "", true, &["\na\nb\n$ "]),
        ("$ ls\n", "1\n2\n$ ", "", true, &["\n1\n2\n$ "]),
        ("wait", " done\na\n~ $ ", "", true, &[" done", "\na\n", "~ $ "]),
        ("$ vim", "\na\n$ ", "", false, &["\n", "a\n$ "]),
        ("", "a\nb\n", "status", false, &["a\n", "b\n"]),
        ("$ ", "x", "", false, &["x"]),
    ];
    for (before, inserted, after, follows_return, expected) in cases {
        let new = format!("{before}{inserted}{after}");
        let edit = Edit { offset: before.len(), removed: "old".into(), inserted: inserted.into() };
        let pieces = edits::pieces(edit, &text_of(&[&new], 0), follows_return);
        assert_eq!(pieces.iter().map(|piece| &piece.inserted).collect::<Vec<_>>(), expected);
        let mut edited = format!("{before}old{after}");
        for Edit { offset, removed, inserted } in pieces {
            assert!(edited[offset..].starts_with(&removed));
            edited.replace_range(offset..offset + removed.len(), &inserted);
        }
        assert_eq!(edited, new);
    }
}

#[test]
fn only_keys_that_type_nothing_are_safe_at_a_password_prompt() {
    let reveals = |keysym, mask| keys::reveals_text(RawPress { keysym, keycode: 9, mask });
    for keysym in
        [Keysym::a, Keysym::space, Keysym::KP_7, Keysym::dead_acute, Keysym::Shift_L, Keysym::Cyrillic_a]
    {
        assert!(reveals(keysym, 0), "{keysym:?}");
    }
    for keysym in [Keysym::Return, Keysym::BackSpace, Keysym::KP_Up, Keysym::Control_L, Keysym::Insert] {
        assert!(!reveals(keysym, 0), "{keysym:?}");
    }
    assert!(!reveals(Keysym::c, 4));
    assert!(!reveals(Keysym::KP_Add, 0) && reveals(Keysym::KP_1, 0));
}

#[test]
fn any_arguments_get_an_answer_or_an_error() {
    let mut tree = Tree::new(":1.1".into());
    let placement = Placement { on_screen: (5, 5), size: (99, 99), first_cell: (2, 2), cell_size: (9, 17) };
    let frame = tree.add(NodeId::ROOT, Node { placement: Some(placement), ..Node::new(Role::Frame, "") });
    let cells = Some(Cells { corner: (0, 1), size: Size::new(9, 4) });
    let text = Some(text_of(&["ab\n", "c"], 0));
    let terminal = tree.add(frame, Node { cells, text, ..Node::new(Role::Terminal, "") });
    let call = |method| {
        Message::method_call(terminal.path(), method).unwrap().interface("org.a11y.atspi.Text").unwrap()
    };
    let mut error = |call: zbus::Result<Message>| {
        let answer = calls::answer(&mut tree, &call.unwrap()).unwrap();
        answer.header().error_name().map(|name| name.rsplit('.').next().unwrap().to_string())
    };

    let numbers = [i32::MIN, -1, 0, 2, 4, 5, i32::MAX];
    for (first, second) in numbers.into_iter().flat_map(|first| numbers.map(|second| (first, second))) {
        assert_eq!(error(call("GetText").build(&(first, second))), None);
        assert_eq!(error(call("GetSelection").build(&first)), None);
        for kind in 0..7u32 {
            for method in ["GetRangeExtents", "GetOffsetAtPoint"] {
                assert_eq!(error(call(method).build(&(first, second, kind))), None);
            }
            for method in
                ["GetTextAtOffset", "GetTextBeforeOffset", "GetTextAfterOffset", "GetCharacterExtents"]
            {
                assert_eq!(error(call(method).build(&(first, kind))), None);
            }
        }
    }
    assert_eq!(error(call("GetTextAtOffset").build(&(0, 7u32))).unwrap(), "InvalidArgs");
    assert_eq!(error(call("GetText").build(&"text")).unwrap(), "InvalidArgs");
    assert_eq!(error(call("Type").build(&())).unwrap(), "UnknownMethod");
    assert_eq!(error(call("GetText").path("/other").unwrap().build(&(0, 1))).unwrap(), "UnknownObject");
}

#[test]
fn objects_that_have_left_answer_for_a_while_and_are_then_forgotten() {
    let mut tree = Tree::new(":1.1".into());
    let menus: Vec<NodeId> = (0..200).map(|_| tree.add(NodeId::ROOT, Node::new(Role::Menu, ""))).collect();
    for &menu in &menus {
        tree.retire(menu);
    }
    assert!(tree.get(NodeId::ROOT).unwrap().children.is_empty());
    assert!(tree.get(menus[0]).is_none());
    assert!(tree.get(menus[199]).is_some());
}

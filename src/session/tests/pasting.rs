use super::*;
use crate::protocol::{Dropped, Position};

#[test]
fn several_lines_wait_for_a_yes_unless_the_program_brackets_them() {
    let mut rig = Rig::new(size(60, 9), "");
    rig.input(Input::Paste("rm a\nrm b\n".into()));
    rig.see("Paste 2 lines?");
    rig.keys("n");
    rig.input(Input::Paste("c\r\nd".into()));
    rig.keys("return");
    rig.input(Input::Paste("one line\n".into()));
    rig.wait_for_top_row("c^Mdone line^M");

    rig.output("\x1b[?2004h\r\x1b[K");
    rig.input(Input::Paste("a\nb".into()));
    rig.wait_for_top_row("^[[200~a^Mb^[[201~");

    let mut rig = Rig::configured(&["clipboard.confirm-paste=false"], "cat -v", size(60, 9));
    rig.input(Input::Paste("a\nb".into()));
    rig.wait_for_top_row("a^Mb");
}

#[test]
fn dropped_files_are_typed_into_the_pane_under_the_pointer() {
    let mut rig = Rig::new(size(61, 3), "");
    rig.open(RIGHT, "cat -v");
    let files = Dropped::Files(vec!["/a b".into(), "/c".into()]);
    rig.input(Input::Drop(files, Some(Position { col: 2, ..Position::default() })));
    rig.input(Input::Drop(Dropped::Text("a b".into()), None));
    rig.wait_for_pane(0, "'/a b' /c a b");
    assert_eq!(rig.focused(), 0);
}

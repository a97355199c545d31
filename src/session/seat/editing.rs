//! Opening a file or a pane's history in the user's editor or pager, in a new tab.

use std::ffi::OsString;
use std::path::PathBuf;

use super::{Context, Seat, Task};
use crate::emulator::RowNumber;
use crate::protocol::NewPane;
use crate::session::text::{LogicalLine, Point, Selection, existing_row};

/// Opens the file `$1` at the line `$2`. The variable may have arguments, so a shell has to split it. The
/// pane stays after a failure, so that the reason can be read.
const OPEN: &str = r#"case ${viewer%% *} in
*code | *codium) set -- --goto "$1:$2" ;;
*subl | *zed) set -- "$1:$2" ;;
*bat | *cat) set -- "$1" ;;
*) set -- "+$2" "$1" ;;
esac
eval "$viewer" '"$@"' || { echo "Press Return."; read -r line; }"#;

/// Which of the user's programs shows a file.
#[derive(Clone, Copy)]
pub enum Viewer {
    Editor,
    EditorOrPager,
    Pager,
}

impl Viewer {
    /// `file` is absolute, since an editor would take a name that starts with `+` or `-` for a command.
    pub fn pane(self, file: PathBuf, line: usize) -> NewPane {
        let choice = match self {
            Self::Editor => "${VISUAL:-${EDITOR:-vi}}",
            Self::EditorOrPager => "${VISUAL:-${EDITOR:-${PAGER:-less}}}",
            Self::Pager => "${PAGER:-less}",
        };
        let script = format!("viewer={choice}\n{OPEN}");
        let mut words: Vec<OsString> = ["sh", "-c", &script, "keycap"].map(Into::into).into();
        words.extend([file.into(), line.to_string().into()]);
        NewPane { words, ..NewPane::default() }
    }
}

/// A pane's history and screen as text, on its way to a viewer.
pub struct HistoryText {
    text: String,
    /// The line that is at the top of the view, counted from 1.
    line: usize,
    viewer: Viewer,
}

impl HistoryText {
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The pane that shows the text, once that is in `file`.
    pub fn pane(&self, file: PathBuf) -> NewPane {
        self.viewer.pane(file, self.line)
    }
}

impl Seat {
    pub(super) fn show_history(&mut self, viewer: Viewer, context: &Context) {
        let mut terminal = context.pane.terminal();
        let top = self.view(context.pane).viewport_mut().top(&mut terminal);
        let start = Point { row: existing_row(&mut terminal, RowNumber::MIN), col: 0 };
        let split = Point { row: LogicalLine::at(&mut terminal, top).rows.start, col: 0 };
        let end = Point { row: terminal.screen_rows().end - 1, col: terminal.size().cols };
        let mut text = Selection::exactly(&mut terminal, start..split).text(&mut terminal);
        let line = 1 + text.matches('\n').count();
        text += &Selection::exactly(&mut terminal, split..end).text(&mut terminal);
        text.truncate(text.trim_end().len());
        text.push('\n');
        self.tasks
            .push(Task::ShowHistory { origin: context.target, history: HistoryText { text, line, viewer } });
    }
}

//! OSC 22, with which a program chooses the shape of the mouse pointer.

use cursor_icon::CursorIcon;

use super::Terminal;

const MAX_SHAPES: usize = 16;

/// Reads one of CSS's names, or the name of an X cursor that looks the same.
fn shape_named(name: &str) -> Option<CursorIcon> {
    let css_name = match name {
        "left_ptr" | "arrow" | "top_left_arrow" => "default",
        "xterm" | "ibeam" => "text",
        "hand" | "hand1" | "hand2" | "pointing_hand" => "pointer",
        "watch" | "clock" => "wait",
        "left_ptr_watch" => "progress",
        "cross" | "tcross" => "crosshair",
        "plus" => "cell",
        "fleur" => "move",
        "question_arrow" => "help",
        "crossed_circle" | "X_cursor" => "not-allowed",
        "sb_h_double_arrow" => "ew-resize",
        "sb_v_double_arrow" => "ns-resize",
        other => other,
    };
    css_name.parse().ok()
}

impl Terminal {
    /// The shape that the program on this screen has chosen.
    pub fn pointer_shape(&self) -> Option<CursorIcon> {
        self.screen.pointer_shapes.last().copied()
    }

    /// xterm's form is a name. kitty adds a stack and a query, each with a sign first. `end` ends a reply.
    pub(super) fn pointer_command(&mut self, text: &str, end: &str) {
        let shapes = &mut self.screen.pointer_shapes;
        match text.split_at_checked(1) {
            Some((">", names)) => {
                shapes.extend(names.split(',').filter_map(shape_named));
                shapes.drain(..shapes.len().saturating_sub(MAX_SHAPES));
            }
            Some(("<", _)) => {
                shapes.pop();
            }
            Some(("?", names)) => self.report_pointer_shapes(names, end),
            _ => {
                shapes.pop();
                shapes.extend(shape_named(text.trim_start_matches('=')));
            }
        }
    }

    fn report_pointer_shapes(&mut self, names: &str, end: &str) {
        let answer = |name| match name {
            "__current__" => self.pointer_shape().map_or("0", |shape| shape.name()),
            "__default__" => CursorIcon::Text.name(),
            "__grabbed__" => CursorIcon::Default.name(),
            _ if shape_named(name).is_some() => "1",
            _ => "0",
        };
        let answers: Vec<&str> = names.split(',').take(256).map(answer).collect();
        self.reply(format!("\x1b]22;{}{end}", answers.join(",")));
    }
}

//! Messages for standard error.

use std::io::Write;

/// Control characters are spelled out, since a message can quote a file's name or text.
pub fn warn(message: &str) {
    let visible = |ch: char| if ch.is_control() { ch.escape_default().to_string() } else { ch.to_string() };
    // From a desktop launcher standard error may be closed, and then there is nobody to tell.
    let _ = writeln!(std::io::stderr(), "keycap: {}", message.chars().map(visible).collect::<String>());
}

//! The bytes for pasted text.

/// Line ends become Return. Other controls but tab are removed, so that the text can neither end the
/// bracket early nor press keys.
pub fn encode_paste(text: &str, bracketed: bool) -> String {
    let mut bytes = String::with_capacity(text.len() + 12);
    if bracketed {
        bytes.push_str("\x1b[200~");
    }
    let mut previous = '\0';
    for ch in text.chars() {
        match ch {
            '\n' if previous == '\r' => {}
            '\r' | '\n' => bytes.push('\r'),
            _ if ch == '\t' || !ch.is_control() => bytes.push(ch),
            _ => {}
        }
        previous = ch;
    }
    if bracketed {
        bytes.push_str("\x1b[201~");
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_becomes_one_return() {
        assert_eq!(encode_paste("a\r\nb\n\nc\rd\te", false), "a\rb\r\rc\rd\te");
    }

    #[test]
    fn text_cannot_close_the_bracket() {
        assert_eq!(encode_paste("a\x1b[201~\x03\x7f\u{9b}b", true), "\x1b[200~a[201~b\x1b[201~");
    }
}

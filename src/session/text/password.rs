//! Telling from a prompt that a password is wanted, where the tty cannot say so, as under ssh.

use super::{LogicalLine, Point};
use crate::emulator::Terminal;

/// Whether the text before the cursor has one of the words, and ends in a colon. The stars that some
/// programs echo may follow that.
pub fn is_prompt(terminal: &mut Terminal, words: &[String]) -> bool {
    let cursor = Point::at_cursor(terminal);
    let line = LogicalLine::at(terminal, cursor.row);
    let prompt = without_feedback(&line.text[..line.offset(cursor)]);
    prompt.ends_with([':', '：'])
        && words.iter().any(|word| has_word(&prompt.to_lowercase(), &word.to_lowercase()))
}

/// systemd shows a hint in brackets until the first key, and then a star or a bullet for each.
fn without_feedback(text: &str) -> &str {
    let text = text.trim_end_matches(|ch: char| ch.is_whitespace() || matches!(ch, '*' | '•' | '●'));
    let before_hint = text.strip_suffix("no echo)").and_then(|rest| rest.rsplit_once('('));
    before_hint.map_or(text, |(prompt, _)| prompt.trim_end())
}

fn has_word(text: &str, word: &str) -> bool {
    let is_letter = |ch: char| ch.is_ascii_alphabetic();
    text.match_indices(word).any(|(start, _)| {
        !text[..start].ends_with(is_letter) && !text[start + word.len()..].starts_with(is_letter)
    })
}

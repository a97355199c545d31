//! Telling from a prompt that a password is wanted, where the tty cannot say so, as under ssh.

use super::{LogicalLine, Point};
use crate::emulator::Terminal;

/// Whether the text before the cursor has one of the words, and ends in a colon.
pub fn is_prompt(terminal: &mut Terminal, words: &[String]) -> bool {
    let cursor = Point::at_cursor(terminal);
    let line = LogicalLine::at(terminal, cursor.row);
    let prompt = line.text[..line.offset(cursor)].trim_end();
    prompt.ends_with([':', '：'])
        && words.iter().any(|word| has_word(&prompt.to_lowercase(), &word.to_lowercase()))
}

fn has_word(text: &str, word: &str) -> bool {
    let is_letter = |ch: char| ch.is_ascii_alphabetic();
    text.match_indices(word).any(|(start, _)| {
        !text[..start].ends_with(is_letter) && !text[start + word.len()..].starts_with(is_letter)
    })
}

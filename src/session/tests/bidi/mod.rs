//! Right-to-left text. An editor would reorder it in this source, so capitals stand for Hebrew letters here.

mod conformance;
mod layout;
mod mouse;
mod order;
mod own_text;

use super::*;

/// Replaces the capitals, but not those that end an escape.
fn hebrew(text: &str) -> String {
    let mut is_in_escape = false;
    let mut output = String::new();
    for ch in text.chars() {
        let is_letter = ch.is_ascii_uppercase() && !is_in_escape;
        output.push(if is_letter {
            char::from_u32(ch as u32 - 'A' as u32 + 'א' as u32).unwrap()
        } else {
            ch
        });
        is_in_escape = ch == '\x1b' || is_in_escape && !ch.is_ascii_alphabetic();
    }
    output
}

fn capitals(text: &str) -> String {
    let capital = |ch: char| match ch {
        'א'..='ש' => char::from(b'A' + (ch as u32 - 'א' as u32) as u8),
        _ => ch,
    };
    text.chars().map(capital).collect()
}

/// The rows from left to right, without the empty ones at the end.
fn seen_in(frame: &Frame) -> Vec<String> {
    let mut rows: Vec<String> = frame.lines.iter().map(|line| capitals(&line.text())).collect();
    while rows.pop_if(|row| row.is_empty()).is_some() {}
    rows
}

fn seen(rig: &mut Rig) -> Vec<String> {
    seen_in(&rig.frame())
}

fn showing(size: Size, output: &str) -> Rig {
    Rig::new(size, &hebrew(output))
}

fn still(size: Size, output: &str) -> Frame {
    still_frame(&mut fed(size, hebrew(output)), &Config::default())
}

#[track_caller]
fn check<const N: usize>(size: Size, output: &str, expected: [&str; N]) {
    assert_eq!(seen_in(&still(size, output)), expected);
}

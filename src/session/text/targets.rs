//! What can be opened in the output: URLs, links, and places in files.

use std::ops::Range;
use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::{Location, LogicalLine, Point};
use crate::emulator::Terminal;

/// Something in the output that can be opened.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    Url(String),
    Source(Location),
}

/// The pattern's path ends at any of these, though a real one can hold them.
const PATH_BREAKS: &str = " :\"'`<>()[]{},;=";
/// Each reading of a path costs a look at the disk.
const MAX_READINGS: usize = 12;

/// Says whether the name of a location is a file's.
pub type FileTest<'a> = &'a dyn Fn(&Location) -> bool;

static PATTERN: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = r#"(?x)
        (?<url> (?: [A-Za-z][A-Za-z0-9+.-]*:// | mailto: ) [^\s<>"`│]+ )
        | File\ "(?<quoted> [^"]+ )",\ line\ (?<quoted_line> [0-9]+ )
        | (?<path> [^\s:"'`<>()\[\]{},;=│]+ ) : (?<line> [0-9]+ ) (?: : (?<col> [0-9]+ ) )?
    "#;
    Regex::new(pattern).expect("a valid pattern")
});

/// The OSC 8 links in a line, and then whatever in its text looks like a URL or a place in a file.
pub fn find(terminal: &Terminal, line: &LogicalLine, is_file: FileTest) -> Vec<(Range<Point>, Target)> {
    let mut found = Vec::new();
    for run in line.chars.chunk_by(|a, b| a.style.tag() == b.style.tag()) {
        if let Some(url) = terminal.link(run[0].style) {
            let points = line.points(run[0].offset..run[run.len() - 1].offset + 1);
            found.push((points, Target::Url(url.into())));
        }
    }
    for captures in PATTERN.captures_iter(&line.text) {
        let bytes = captures.get_match().range();
        if let Some(url) = captures.name("url") {
            let url = without_punctuation(url.as_str());
            found.push((line.points(bytes.start..bytes.start + url.len()), Target::Url(url.into())));
        } else if let Some((start, location)) = location(&captures, &line.text, is_file) {
            let points = line.points(start.min(bytes.start)..bytes.end);
            // A name with a colon in it has been taken for a place before.
            found.retain(|(earlier, target)| earlier.end <= points.start || matches!(target, Target::Url(_)));
            found.push((points, Target::Source(location)));
        }
    }
    found
}

/// Returns the location, and where its name starts in the text.
fn location(captures: &Captures, text: &str, is_file: FileTest) -> Option<(usize, Location)> {
    let number = |name| captures.name(name)?.as_str().parse().ok();
    let path = captures.name("quoted").or(captures.name("path"))?;
    let line = number("line").or(number("quoted_line"))?;
    // Without a letter it is a time of day or an address.
    if !path.as_str().contains(char::is_alphabetic) {
        return None;
    }
    let reading =
        |start: usize| Location { col: number("col"), ..Location::new(&text[start..path.end()], line) };
    let mut starts = possible_starts(&text[..path.start()]);
    if captures.name("quoted").is_some() {
        starts.clear();
    }
    // gdb puts "at" before a path, which counts even if the file is on another machine.
    let follows_at = |&start: &usize| {
        let name = &text[start..path.end()];
        text[..start].ends_with(" at ") && name.starts_with('/') && !name.contains(':')
    };
    let existing = starts.iter().copied().find(|&start| is_file(&reading(start)));
    let start = existing.or_else(|| starts.into_iter().rfind(follows_at)).unwrap_or(path.start());
    Some((start, reading(start)))
}

/// Where a name that goes on after `before` may start, the longest first.
fn possible_starts(before: &str) -> Vec<usize> {
    let after_breaks = before.match_indices(|ch| PATH_BREAKS.contains(ch)).map(|(offset, _)| offset + 1);
    let mut starts: Vec<usize> = [0].into_iter().chain(after_breaks).collect();
    starts.retain(|&start| !before[start..].starts_with(' '));
    starts.split_off(starts.len().saturating_sub(MAX_READINGS))
}

/// What ends a sentence, or closes a bracket that the URL did not open, is not part of it.
fn without_punctuation(mut url: &str) -> &str {
    while let Some(last) = url.chars().next_back() {
        let is_unopened = |open| url.matches(open).count() < url.matches(last).count();
        match last {
            '.' | ',' | ';' | ':' | '!' | '?' | '\'' => {}
            ')' if is_unopened('(') => {}
            ']' if is_unopened('[') => {}
            _ => break,
        }
        url = &url[..url.len() - 1];
    }
    url
}

/// Whether the URL's scheme is one of `schemes`.
pub fn has_scheme(url: &str, schemes: &[String]) -> bool {
    let Some((scheme, _)) = url.split_once(':') else { return false };
    scheme.starts_with(char::is_alphabetic)
        && schemes.iter().any(|listed| listed.eq_ignore_ascii_case(scheme))
}

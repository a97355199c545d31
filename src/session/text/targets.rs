//! What can be opened in the output: URLs, links, and places in files.

use std::ops::Range;
use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::{Location, LogicalLine, Point, urls};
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
        File\ "(?<quoted> [^"]+ )",\ line\ (?<quoted_line> [0-9]+ )
        | (?<path> [^\s:"'`<>()\[\]{},;=│]+ ) : (?<line> [0-9]+ ) (?: : (?<col> [0-9]+ ) )?
    "#;
    Regex::new(pattern).expect("a valid pattern")
});

/// The OSC 8 links in a line, and then the URLs in its text.
pub fn links(terminal: &Terminal, line: &LogicalLine) -> Vec<(Range<Point>, String)> {
    let mut found = Vec::new();
    for (points, style) in line.linked_runs() {
        found.extend(terminal.link(style).map(|url| (points, url.into())));
    }
    for bytes in urls::find(&line.text) {
        found.push((line.points(bytes.clone()), line.text[bytes].into()));
    }
    found
}

/// The links in a line, and then whatever in its text looks like a place in a file.
pub fn find(terminal: &Terminal, line: &LogicalLine, is_file: FileTest) -> Vec<(Range<Point>, Target)> {
    let mut found: Vec<_> =
        links(terminal, line).into_iter().map(|(points, url)| (points, Target::Url(url))).collect();
    // A host and its port would be taken for a file and a line.
    let mut text = line.text.clone();
    for bytes in urls::find(&line.text) {
        text.replace_range(bytes.clone(), &" ".repeat(bytes.len()));
    }
    for captures in PATTERN.captures_iter(&text) {
        let bytes = captures.get_match().range();
        if let Some((start, location)) = location(&captures, &text, is_file) {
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

/// Whether the URL's scheme is one of `schemes`.
pub fn has_scheme(url: &str, schemes: &[String]) -> bool {
    let Some((scheme, _)) = url.split_once(':') else { return false };
    scheme.starts_with(char::is_alphabetic)
        && schemes.iter().any(|listed| listed.eq_ignore_ascii_case(scheme))
}

//! What can be opened in the output: URLs, links, and places in files.

use std::ops::Range;
use std::path::PathBuf;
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

static PATTERN: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = r#"(?x)
        (?<url> (?: [A-Za-z][A-Za-z0-9+.-]*:// | mailto: ) [^\s<>"`│]+ )
        | File\ "(?<quoted> [^"]+ )",\ line\ (?<quoted_line> [0-9]+ )
        | (?<path> [^\s:"'`<>()\[\]{},;=│]+ ) : (?<line> [0-9]+ ) (?: : (?<col> [0-9]+ ) )?
    "#;
    Regex::new(pattern).expect("a valid pattern")
});

/// The OSC 8 links in a line, and then whatever in its text looks like a URL or a place in a file.
pub fn find(terminal: &Terminal, line: &LogicalLine) -> Vec<(Range<Point>, Target)> {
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
        } else if let Some(location) = location(&captures, &line.text) {
            found.push((line.points(bytes), Target::Source(location)));
        }
    }
    found
}

fn location(captures: &Captures, text: &str) -> Option<Location> {
    let number = |name| captures.name(name)?.as_str().parse().ok();
    let path = captures.name("quoted").or(captures.name("path"))?;
    // Without a letter it is a time of day or an address.
    if !path.as_str().contains(char::is_alphabetic) {
        return None;
    }
    // Compilers start the line with the path, which may have spaces in it.
    let from_start = text[..path.end()].trim_start();
    let mut names: Vec<PathBuf> = vec![path.as_str().into(), from_start.into()];
    names.dedup();
    Some(Location { names, line: number("line").or(number("quoted_line"))?, col: number("col") })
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

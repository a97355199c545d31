//! What can be opened in the output: URLs, links, and places in files.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::LazyLock;

use regex::Regex;

use super::paragraph::Paragraph;
use super::point::Point;
use super::source::Location;
use crate::emulator::Terminal;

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

pub fn find(terminal: &Terminal, paragraph: &Paragraph) -> Vec<(Range<Point>, Target)> {
    let mut found = Vec::new();
    for run in paragraph.chars.chunk_by(|a, b| a.style.tag() == b.style.tag()) {
        let points = paragraph.points(run[0].offset..run[run.len() - 1].offset + 1);
        found.extend(terminal.link(run[0].style).map(|url| (points, Target::Url(url.into()))));
    }
    for captures in PATTERN.captures_iter(&paragraph.text) {
        let number = |name| captures.name(name).and_then(|digits| digits.as_str().parse().ok());
        let mut bytes = captures.get_match().range();
        let target = match (captures.name("url"), captures.name("quoted").or(captures.name("path"))) {
            (Some(url), _) => {
                let url = without_punctuation(url.as_str());
                bytes.end = bytes.start + url.len();
                Target::Url(url.into())
            }
            // Without a letter it is a time of day or an address.
            (_, Some(path)) if path.as_str().contains(char::is_alphabetic) => {
                // Compilers start the line with the path, which may have spaces in it.
                let from_start = paragraph.text[..path.end()].trim_start();
                let mut names: Vec<PathBuf> = vec![path.as_str().into(), from_start.into()];
                names.dedup();
                let Some(line) = number("line").or(number("quoted_line")) else { continue };
                Target::Source(Location { names, line, col: number("col") })
            }
            _ => continue,
        };
        found.push((paragraph.points(bytes), target));
    }
    found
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

pub fn has_scheme(url: &str, schemes: &[String]) -> bool {
    let scheme =
        url.split_once(':').map(|(scheme, _)| scheme).filter(|it| it.starts_with(char::is_alphabetic));
    scheme.is_some_and(|scheme| schemes.iter().any(|listed| listed.eq_ignore_ascii_case(scheme)))
}

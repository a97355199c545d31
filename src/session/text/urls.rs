//! Finding URLs in prose. One ends where a reader would end it, which is sooner than its syntax would.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

use crate::emulator::char_width;

static START: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"[A-Za-z][A-Za-z0-9+-]*://|mailto:").expect("a valid pattern"));

/// The bytes of each URL in the text.
pub fn find(text: &str) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    let mut from = 0;
    while let Some(scheme) = START.find_at(text, from) {
        let opener = text[..scheme.start()].chars().next_back();
        let rest = without_punctuation(body(&text[scheme.end()..], opener), opener);
        from = scheme.end() + rest.len();
        if !rest.is_empty() {
            found.push(scheme.start()..from);
        }
    }
    found
}

/// As much of `text`, which follows a scheme, as can belong to the URL. `opener` stands before the scheme.
fn body(text: &str, opener: Option<char>) -> &str {
    // The brackets that are open, each with its place.
    let mut open: Vec<(usize, char)> = Vec::new();
    let mut previous = '/';
    let mut has_unspaced_script = false;
    let mut end = text.len();
    for (offset, ch) in text.char_indices() {
        let ends = match ch {
            '(' | '[' | '{' => {
                open.push((offset, ch));
                false
            }
            ')' => open.pop_if(|(_, bracket)| *bracket == '(').is_none(),
            ']' => open.pop_if(|(_, bracket)| *bracket == '[').is_none(),
            '}' => open.pop_if(|(_, bracket)| *bracket == '{').is_none(),
            '\'' => opener == Some('\''),
            ',' | ';' => starts_with_url(&text[offset + 1..]),
            // Where words have no spaces between them, the sentence goes on straight after the URL.
            _ if is_unspaced_script(ch) => {
                ch == 'を' || !has_unspaced_script && previous.is_ascii_alphanumeric()
            }
            _ => is_never_inside(ch),
        };
        if ends {
            end = offset;
            break;
        }
        has_unspaced_script = is_unspaced_script(ch) || has_unspaced_script && !"/?&#=".contains(ch);
        previous = ch;
    }
    &text[..open.first().map_or(end, |&(offset, _)| offset)]
}

fn starts_with_url(text: &str) -> bool {
    let scheme = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    scheme > 0 && text[scheme..].starts_with("://")
}

/// Chinese, Japanese and Korean letters, and those of Thai, Lao, Burmese and Khmer.
fn is_unspaced_script(ch: char) -> bool {
    let is_south_east_asian =
        matches!(ch, '\u{e00}'..='\u{eff}' | '\u{1000}'..='\u{109f}' | '\u{1780}'..='\u{17ff}');
    ch.is_alphabetic() && (char_width(ch) == 2 || is_south_east_asian)
}

fn is_never_inside(ch: char) -> bool {
    if ch.is_ascii() {
        return ch <= ' ' || "<>\"`|\\".contains(ch);
    }
    // These join the parts of a word or a name, as in the titles of an encyclopedia.
    if matches!(ch, '–' | '·' | '・' | '\u{200c}' | '\u{200d}') {
        return false;
    }
    let is_word = matches!(
        ch.general_category_group(),
        GeneralCategoryGroup::Letter | GeneralCategoryGroup::Mark | GeneralCategoryGroup::Number
    );
    !is_word && ch.general_category() != GeneralCategory::ConnectorPunctuation
}

/// What ends a sentence or closes an emphasis is no part of the URL.
fn without_punctuation(url: &str, opener: Option<char>) -> &str {
    let closes = |ch: char| ".,;:!?'*–·・".contains(ch) || Some(ch) == opener && "_~".contains(ch);
    url.trim_end_matches(closes)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The double brackets mark the URLs, and are no part of the text.
    #[test]
    fn link_ends_where_a_reader_would_end_it() {
        let cases = [
            "[⟦https://a.test/x⟧](⟦https://a.test/x⟧)",
            "{url: ⟦https://a.test/x⟧}",
            "{\"url\":\"⟦https://a.test/x?a=1&b=2⟧\"}",
            "['⟦https://a.test/x⟧','⟦https://b.test⟧']",
            "[[⟦https://a.test/x⟧][text]]",
            "(see ⟦https://a.test/wiki/Rust_(language)⟧).",
            "⟦https://a.test/x⟧(see above)",
            "⟦http://[::1]:8080/a[0]/{id}⟧, then",
            "**⟦https://a.test/x⟧** and _⟦https://a.test/x_y⟧_ and ⟦https://a.test/x_⟧",
            "|⟦https://a.test/x⟧|next|",
            "\"line ⟦https://a.test/x⟧\\nnext\"",
            "⟦https://a.test/a,b⟧,⟦https://b.test⟧;⟦http://c.test⟧",
            "⟦https://a.test/?to=https://b.test/x⟧!",
            "⟦https://a.test/compare/a...b⟧...",
            "⟦https://a.test/L'Aquila⟧'",
            "Done.⟦https://a.test⟧: ⟦git+ssh://a.test/x⟧ ⟦mailto:a@a.test⟧. https://",
            "│⟦https://a.test/x⟧│ ⟦https://a.test/x⟧┃ ⟦https://a.test/x⟧✅",
            "请看⟦https://a.test/x⟧，谢谢。见⟦https://a.test/x⟧了解详情",
            "「⟦https://a.test/wiki/東京タワー⟧」と⟦https://a.test/⟧を参照（⟦https://a.test/x⟧）",
            "⟦https://a.test/wiki/ジョン・レノン⟧。⟦https://a.test/wiki/第2次世界大戦⟧",
            "⟦https://a.test/x⟧에서 ⟦https://a.test/x⟧ครับ",
            "«⟦https://a.test/Москва⟧» „⟦https://a.test/Köln⟧“ ⟦https://a.test/x⟧—or ⟦https://a.test/x⟧…",
            "⟦https://a.test/wiki/Bose–Einstein⟧\u{a0}! ⟦https://a.test/x⟧’s",
            "⟦https://a.test/مصر⟧، ⟦https://a.test/x⟧؟ ⟦https://a.test/भारत⟧। ⟦https://a.test/x⟧\u{202c}",
        ];
        for case in cases {
            let text = case.replace(['⟦', '⟧'], "");
            let mut marked = text.clone();
            for url in find(&text).into_iter().rev() {
                marked.insert(url.end, '⟧');
                marked.insert(url.start, '⟦');
            }
            assert_eq!(marked, case);
        }
    }
}

//! Finding paths among a macro's tokens, which need not be Rust that parses.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};

use super::scan::{MentionKind, Segments, name_of};

pub enum Found {
    Path {
        kind: MentionKind,
        path: Segments,
        line: usize,
    },
    /// A whole `use` or `extern crate`.
    Import(Box<syn::Item>),
}

pub fn search(stream: TokenStream) -> Vec<Found> {
    let tokens = with_plain_crate(stream);
    let mut found = Vec::new();
    let mut at = 0;
    while at < tokens.len() {
        let (before, rest) = tokens.split_at(at);
        if let Some((item, length)) = import_at(rest) {
            found.push(Found::Import(Box::new(item)));
            at += length;
        } else if let Some((path, length)) = path_at(before, rest) {
            let line = rest[0].span().start().line;
            let kind = kind_of(before, &rest[length..]);
            found.extend(kind.map(|kind| Found::Path { kind, path, line }));
            at += length;
        } else {
            if let TokenTree::Group(group) = &rest[0] {
                found.extend(search(group.stream()));
            }
            at += 1;
        }
    }
    found
}

/// Turns each `$crate` into `crate`.
fn with_plain_crate(stream: TokenStream) -> Vec<TokenTree> {
    let mut tokens = Vec::new();
    for token in stream {
        if matches!(&token, TokenTree::Ident(ident) if ident == "crate") && is_punct(tokens.last(), '$') {
            tokens.pop();
        }
        tokens.push(token);
    }
    tokens
}

/// Returns the import that `tokens` start with, and its number of tokens.
fn import_at(tokens: &[TokenTree]) -> Option<(syn::Item, usize)> {
    if !matches!(&tokens[0], TokenTree::Ident(word) if word == "use" || word == "extern") {
        return None;
    }
    let length = 1 + tokens.iter().position(|token| is_punct(Some(token), ';'))?;
    let item = syn::parse2(tokens[..length].iter().cloned().collect()).ok()?;
    Some((item, length))
}

/// Returns the path that `tokens` start with, and its number of tokens.
fn path_at(before: &[TokenTree], tokens: &[TokenTree]) -> Option<(Segments, usize)> {
    let (mut path, mut length) = match segment(tokens.first()) {
        Some(first) => (vec![name_of(first)], 1),
        None => (vec![String::new(), name_of(next_segment(tokens)?)], 3),
    };
    while let Some(next) = next_segment(&tokens[length..]) {
        path.push(name_of(next));
        length += 3;
    }
    // `<Instant>::now` means the same as `Instant::now`.
    if is_punct(before.last(), '<')
        && is_punct(tokens.get(length), '>')
        && let Some(member) = next_segment(&tokens[length + 1..])
    {
        path.push(name_of(member));
        length += 4;
    }
    Some((path, length))
}

/// Returns the segment after the `::` that `tokens` start with.
fn next_segment(tokens: &[TokenTree]) -> Option<&Ident> {
    let is_joint =
        matches!(tokens.first(), Some(TokenTree::Punct(punct)) if punct.spacing() == Spacing::Joint);
    let has_separator = is_joint && is_punct(tokens.first(), ':') && is_punct(tokens.get(1), ':');
    segment(tokens.get(2)).filter(|_| has_separator)
}

/// A keyword is no segment, so that the path in `return ::std::env::args()` starts at the colons.
fn segment(token: Option<&TokenTree>) -> Option<&Ident> {
    let Some(TokenTree::Ident(ident)) = token else {
        return None;
    };
    let is_segment = syn::parse2::<syn::Path>(TokenTree::from(ident.clone()).into()).is_ok();
    is_segment.then_some(ident)
}

/// Tells by the tokens around a path what it is. A field, a lifetime or a macro's variable gives `None`.
fn kind_of(before: &[TokenTree], after: &[TokenTree]) -> Option<MentionKind> {
    let is_after_range = is_punct(before.iter().nth_back(1), '.');
    if is_punct(before.last(), '.') && !is_after_range {
        let is_called = matches!(after.first(), Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis);
        return is_called.then_some(MentionKind::MethodCall);
    }
    if is_punct(before.last(), '$') || is_punct(before.last(), '\'') {
        return None;
    }
    if is_punct(after.first(), '!') && matches!(after.get(1), Some(TokenTree::Group(_))) {
        return Some(MentionKind::MacroCall);
    }
    Some(MentionKind::Code)
}

fn is_punct(token: Option<&TokenTree>, ch: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == ch)
}

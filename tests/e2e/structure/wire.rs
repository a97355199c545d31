//! The protocol's version has to change whenever its messages do, or an upgraded client would misread a server
//! that is still running.

use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Item;

use super::read_sources;

/// The version, and a digest of the types that it was released with.
const RELEASED: (&str, u64) = ("keycap protocol version 0004", 4_521_408_483_863_152_509);

/// The tokens as text, without attributes other than serde's.
fn without_comments(tokens: TokenStream) -> String {
    let mut text = String::new();
    for token in tokens {
        match token {
            TokenTree::Punct(mark) if mark.as_char() == '#' => {}
            TokenTree::Group(group)
                if group.delimiter() == Delimiter::Bracket && group.to_string().starts_with("[doc") => {}
            TokenTree::Group(group) => text += &format!("({})", without_comments(group.stream())),
            other => text += &format!("{other} "),
        }
    }
    text
}

/// The sections of the options that are marked to be serialised.
fn serialised_sections(options: TokenStream) -> Vec<String> {
    let mut sections = Vec::new();
    let mut is_marked = false;
    for token in options {
        is_marked |= token.to_string().starts_with("[derive");
        if is_marked && matches!(&token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace) {
            sections.push(without_comments(token.into()));
            is_marked = false;
        }
    }
    assert!(!sections.is_empty(), "no section is serialised");
    sections
}

/// FNV-1a, since the standard library's hash may differ from one compiler to the next.
fn digest(text: &str) -> u64 {
    text.bytes()
        .fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

#[test]
fn version_goes_up_with_any_change_to_a_type_that_is_sent() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut types = Vec::new();
    // The protocol may use none of these. Their types are for gdb's reports, or pass between copies of one binary.
    let is_apart = |name: &str| ["session/", "window/", "cli/"].iter().any(|folder| name.starts_with(folder));
    for file in read_sources(&root, &root).into_iter().filter(|file| !is_apart(&file.name)) {
        for item in syn::parse_file(&file.text).unwrap().items {
            match item {
                Item::Macro(call) if call.mac.path.is_ident("options") => {
                    types.extend(serialised_sections(call.mac.tokens))
                }
                Item::Struct(_) | Item::Enum(_) => {
                    let text = without_comments(item.into_token_stream());
                    types.extend(text.contains("Deserialize").then_some(text));
                }
                _ => {}
            }
        }
    }
    types.sort();
    assert!(types.len() > 40, "only {} types were found", types.len());

    let (version, released) = RELEASED;
    assert!(std::fs::read_to_string(root.join("protocol/greeting.rs")).unwrap().contains(version));
    assert_eq!(
        digest(&types.concat()),
        released,
        "raise the version in protocol/greeting.rs, and put both here"
    );
}

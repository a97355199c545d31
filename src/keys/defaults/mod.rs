//! The bindings and sets that Keycap comes with.

mod modes;

use std::collections::BTreeMap;

use super::{Action, Command, Key, Keymap, Mods, Rule, Stage, parse_keys};

/// Each action here has a binding that starts with the prefix and that a VT100 can send.
const GLOBAL: &[(Action, &[&str])] = &[
    (Action::Copy, &["C-S-c", "xf86copy", "prefix c"]),
    (Action::Paste, &["C-S-v", "xf86paste", "prefix v"]),
    (Action::PastePrimary, &["S-insert", "prefix V"]),
    (Action::ScrollPageUp, &["S-prior", "prefix C-b"]),
    (Action::ScrollPageDown, &["S-next", "prefix C-f"]),
    (Action::ScrollToTop, &["C-S-home", "prefix <"]),
    (Action::ScrollToBottom, &["C-S-end", "prefix >"]),
    (Action::ZoomIn, &["C-+", "C-=", "C-kp-add", "prefix +"]),
    (Action::ZoomOut, &["C--", "C-kp-subtract", "prefix -"]),
    (Action::ZoomReset, &["C-0", "prefix 0"]),
    (Action::Help, &["help", "prefix ?"]),
    (Action::ListActions, &["execute", "prefix x"]),
    (Action::Reset, &["reset", "prefix R"]),
    (Action::DescribeKey, &["prefix k"]),
    (Action::RecentKeys, &["prefix l"]),
    (Action::Redraw, &["prefix C-l"]),
    (Action::Suspend, &["prefix C-z"]),
    (Action::NewWindow, &["C-S-n", "prefix n"]),
    (Action::LineMode, &["prefix C-j"]),
    (Action::CharMode, &["prefix C-k"]),
    (Action::SendTermcap, &["prefix t"]),
    (Action::PagerEnable, &["prefix p"]),
    (Action::PagerDisable, &["prefix D"]),
    (Action::PagerToggle, &["prefix C-q"]),
    (Action::SourceClose, &["prefix 1"]),
    (Action::SourceUp, &["prefix up"]),
    (Action::SourceDown, &["prefix down"]),
    (Action::SourceLeft, &["prefix left"]),
    (Action::SourceRight, &["prefix right"]),
    (Action::CopyMode, &["prefix ["]),
    (Action::Search, &["C-S-f", "find", "prefix /"]),
    (Action::HintUrl, &["prefix u"]),
    (Action::HintFile, &["prefix f"]),
    (Action::PreviousPrompt, &["prefix C-p"]),
    (Action::NextPrompt, &["prefix C-n"]),
    (Action::CopyOutput, &["prefix o"]),
    // This comes last, so that it wins even if the prefix is a key that is bound above.
    (Action::SendPrefix, &["prefix prefix"]),
];

/// The default bindings of one keymap. A later one wins.
pub fn bindings(keymap: Keymap) -> impl Iterator<Item = (Vec<Key>, Command)> {
    let bindings = match keymap {
        Keymap::Global => GLOBAL,
        Keymap::Char => &[],
        Keymap::Line => modes::LINE,
        Keymap::Pager => modes::PAGER,
        Keymap::Copy => modes::COPY,
        Keymap::Search => modes::SEARCH,
    };
    let yielding = if keymap == Keymap::Line { modes::LINE_YIELDING } else { &[] };
    bindings.iter().chain(yielding).flat_map(|&(action, sequences)| {
        sequences
            .iter()
            .map(move |keys| (parse_keys(keys).expect("a default's keys"), Command::Action(action)))
    })
}

/// The built-in sets, by name.
pub fn sets() -> BTreeMap<String, Vec<Rule>> {
    let control = |ch| vec![Key::new(ch, Mods::CTRL)];
    let swapped = [('s', '\\'), ('\\', 's'), ('q', '^'), ('^', 'q')];
    let rules = swapped.map(|(from, to)| Rule::Map(Stage::Translate, control(from), Some(control(to))));
    BTreeMap::from([("flow-control".into(), rules.into())])
}

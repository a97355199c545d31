//! The bindings and sets that Keycap comes with.

use std::collections::BTreeMap;

use super::{Action, Command, Key, Keymap, Mods, Rule, Stage, parse_keys};

/// Each action has a binding after the prefix that a VT100 can send.
const GLOBAL: &[(Action, &[&str])] = &[
    (Action::Copy, &["C-S-c", "prefix c"]),
    (Action::Paste, &["C-S-v", "prefix v"]),
    (Action::PastePrimary, &["S-insert", "prefix V"]),
    (Action::ScrollPageUp, &["S-prior", "prefix C-b"]),
    (Action::ScrollPageDown, &["S-next", "prefix C-f"]),
    (Action::ScrollToTop, &["C-S-home", "prefix <"]),
    (Action::ScrollToBottom, &["C-S-end", "prefix >"]),
    (Action::ZoomIn, &["C-+", "C-=", "C-kp-add", "prefix +"]),
    (Action::ZoomOut, &["C--", "C-kp-subtract", "prefix -"]),
    (Action::ZoomReset, &["C-0", "prefix 0"]),
    (Action::Help, &["prefix ?"]),
    (Action::DescribeKey, &["prefix k"]),
    (Action::RecentKeys, &["prefix l"]),
    (Action::Redraw, &["prefix C-l"]),
    (Action::Suspend, &["prefix C-z"]),
    // Last, so that it holds whichever key the prefix is.
    (Action::SendPrefix, &["prefix prefix"]),
];

pub fn bindings(keymap: Keymap) -> impl Iterator<Item = (Vec<Key>, Command)> {
    let bindings = match keymap {
        Keymap::Global => GLOBAL,
        Keymap::Char | Keymap::Line | Keymap::Pager | Keymap::Copy => &[],
    };
    bindings.iter().flat_map(|&(action, sequences)| {
        sequences
            .iter()
            .map(move |keys| (parse_keys(keys).expect("a default's keys"), Command::Action(action)))
    })
}

pub fn sets() -> BTreeMap<String, Vec<Rule>> {
    let control = |ch| vec![Key::new(ch, Mods::CTRL)];
    let swapped = [('s', '\\'), ('\\', 's'), ('q', '^'), ('^', 'q')];
    let rules = swapped.map(|(from, to)| Rule::Map(Stage::Translate, control(from), Some(control(to))));
    BTreeMap::from([("flow-control".into(), rules.into())])
}

//! The bindings and sets that Keycap comes with.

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

const LINE: &[(Action, &[&str])] = &[
    (Action::SendLine, &["return", "C-j", "C-m"]),
    (Action::BackwardChar, &["C-b", "left"]),
    (Action::ForwardChar, &["C-f", "right"]),
    (Action::BackwardWord, &["M-b", "C-left", "M-left"]),
    (Action::ForwardWord, &["M-f", "C-right", "M-right"]),
    (Action::BeginningOfLine, &["C-a", "home"]),
    (Action::EndOfLine, &["C-e", "end"]),
    (Action::BackwardDeleteChar, &["backspace", "S-backspace", "C-h"]),
    (Action::DeleteChar, &["delete"]),
    (Action::DeleteCharOrEof, &["C-d"]),
    (Action::KillLine, &["C-k"]),
    (Action::BackwardKillLine, &["C-u"]),
    (Action::KillWholeLine, &["C-c C-u"]),
    (Action::KillWord, &["M-d"]),
    (Action::BackwardKillWord, &["M-backspace", "C-backspace"]),
    (Action::KillRegion, &["C-w"]),
    (Action::CopyRegion, &["M-w"]),
    (Action::SetMark, &["C-space", "C-@"]),
    (Action::Cancel, &["C-g"]),
    (Action::Yank, &["C-y"]),
    (Action::YankPop, &["M-y"]),
    (Action::Undo, &["C-_", "C-/", "C-x u", "undo"]),
    (Action::TransposeChars, &["C-t"]),
    (Action::UpcaseWord, &["M-u"]),
    (Action::DowncaseWord, &["M-l"]),
    (Action::CapitalizeWord, &["M-c"]),
    (Action::PreviousInput, &["M-p", "C-p", "up"]),
    (Action::NextInput, &["M-n", "C-n", "down"]),
    (Action::SearchBackward, &["M-r", "C-r"]),
    (Action::Interrupt, &["C-c C-c"]),
    (Action::Stop, &["C-c C-z"]),
    (Action::Quit, &["C-c C-\\"]),
    (Action::CharMode, &["C-c C-k"]),
];

const PAGER: &[(Action, &[&str])] = &[
    (Action::PagerPage, &["space", "next"]),
    (Action::PagerLine, &["return", "down"]),
    (Action::PagerBackPage, &["b", "prior"]),
    (Action::PagerBackLine, &["backspace", "up"]),
    (Action::PagerStart, &["<"]),
    (Action::PagerEnd, &[">"]),
    (Action::PagerDiscard, &["q", "C-c"]),
    (Action::PagerDisable, &["D"]),
    (Action::Help, &["h", "?"]),
];

const COPY: &[(Action, &[&str])] = &[
    (Action::BackwardChar, &["h", "C-b", "left"]),
    (Action::ForwardChar, &["l", "C-f", "right"]),
    (Action::PreviousLine, &["k", "C-p", "up"]),
    (Action::NextLine, &["j", "C-n", "down"]),
    (Action::BackwardWord, &["b", "M-b"]),
    (Action::ForwardWord, &["M-f"]),
    (Action::NextWord, &["w"]),
    (Action::EndOfWord, &["e"]),
    (Action::BeginningOfLine, &["C-a", "home"]),
    (Action::CountOrBeginningOfLine, &["0"]),
    (Action::BackToIndentation, &["^", "M-m"]),
    (Action::EndOfLine, &["$", "C-e", "end"]),
    (Action::ScrollPageUp, &["M-v", "prior"]),
    (Action::ScrollPageDown, &["C-v", "next"]),
    (Action::ScrollHalfPageUp, &["C-u"]),
    (Action::ScrollHalfPageDown, &["C-d"]),
    (Action::ScrollToTop, &["g", "M-<"]),
    (Action::ScrollToBottom, &["G", "M->"]),
    (Action::PreviousPrompt, &["[", "M-p"]),
    (Action::NextPrompt, &["]", "M-n"]),
    (Action::SetMark, &["C-space", "C-@"]),
    (Action::SelectChars, &["v", "space"]),
    (Action::SelectLines, &["V"]),
    (Action::SelectBlock, &["r", "C-x space"]),
    (Action::ExchangePointAndMark, &["o", "C-x C-x"]),
    (Action::CopyRegion, &["y", "M-w", "C-w", "return"]),
    (Action::CopyOutput, &["O"]),
    (Action::SearchForward, &["/", "C-s"]),
    (Action::SearchBackward, &["?", "C-r"]),
    (Action::SearchAgain, &["n"]),
    (Action::SearchReverse, &["N"]),
    (Action::Cancel, &["escape", "C-g"]),
    (Action::CopyModeExit, &["q", "C-c"]),
];

const SEARCH: &[(Action, &[&str])] = &[
    (Action::Accept, &["return", "C-j"]),
    (Action::Cancel, &["escape", "C-g", "C-c"]),
    (Action::BackwardDeleteChar, &["backspace", "C-h"]),
    (Action::BackwardKillLine, &["C-u"]),
    (Action::SearchBackward, &["C-r", "M-r", "up"]),
    (Action::SearchForward, &["C-s", "down"]),
];

/// The default bindings of one keymap. A later one wins.
pub fn bindings(keymap: Keymap) -> impl Iterator<Item = (Vec<Key>, Command)> {
    let bindings = match keymap {
        Keymap::Global => GLOBAL,
        Keymap::Char => &[],
        Keymap::Line => LINE,
        Keymap::Pager => PAGER,
        Keymap::Copy => COPY,
        Keymap::Search => SEARCH,
    };
    bindings.iter().flat_map(|&(action, sequences)| {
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

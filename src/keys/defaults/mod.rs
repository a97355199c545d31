//! The bindings and sets that Keycap comes with.

mod modes;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::{Action, Command, Gesture, Key, Keymap, Mods, Rule, Stage, parse_keys};

/// Each action here has a binding that starts with the prefix and that a VT100 can send.
const GLOBAL: &[(Action, &[&str])] = &[
    (Action::Copy, &["C-S-c", "xf86copy", "prefix c"]),
    (Action::Paste, &["C-S-v", "xf86paste", "prefix v"]),
    (Action::PastePrimary, &["S-insert", "mouse-2", "prefix V"]),
    (Action::ScrollPageUp, &["S-prior", "prefix C-b"]),
    (Action::ScrollPageDown, &["S-next", "prefix C-f"]),
    (Action::ScrollToTop, &["C-S-home", "prefix <"]),
    (Action::ScrollToBottom, &["C-S-end", "prefix >"]),
    (Action::ZoomIn, &["C-+", "C-=", "C-kp-add", "C-wheel-up", "prefix +"]),
    (Action::ZoomOut, &["C--", "C-kp-subtract", "C-wheel-down", "prefix -"]),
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

/// Released configs may use these keys already, so these give way to any entry of the user's.
const GLOBAL_YIELDING: &[(&str, &[&str])] = &[
    ("detach", &["prefix d"]),
    ("list-sessions", &["prefix s"]),
    ("new-tab", &["C-S-t", "prefix T"]),
    ("next-tab", &["C-tab", "C-next", "prefix )"]),
    ("previous-tab", &["C-backtab", "C-prior", "prefix ("]),
    ("select-tab 1", &["M-1"]),
    ("select-tab 2", &["M-2"]),
    ("select-tab 3", &["M-3"]),
    ("select-tab 4", &["M-4"]),
    ("select-tab 5", &["M-5"]),
    ("select-tab 6", &["M-6"]),
    ("select-tab 7", &["M-7"]),
    ("select-tab 8", &["M-8"]),
    ("select-tab 9", &["M-9"]),
    ("move-tab left", &["C-S-prior", "prefix {"]),
    ("move-tab right", &["C-S-next", "prefix }"]),
    ("rename-tab", &["prefix ,"]),
    ("close-tab", &["prefix W"]),
    ("split right", &["C-S-o", "prefix 3", "prefix %"]),
    ("split down", &["C-S-e", "prefix 2", "prefix \""]),
    ("close-pane", &["C-S-w", "prefix w"]),
    ("focus left", &["C-S-left", "prefix H"]),
    ("focus down", &["C-S-down", "prefix J"]),
    ("focus up", &["C-S-up", "prefix K"]),
    ("focus right", &["C-S-right", "prefix L"]),
    ("next-pane", &["prefix tab"]),
    ("resize-pane left 2", &["M-S-left", "prefix M-h"]),
    ("resize-pane down", &["M-S-down", "prefix M-j"]),
    ("resize-pane up", &["M-S-up", "prefix M-k"]),
    ("resize-pane right 2", &["M-S-right", "prefix M-l"]),
    ("balance-panes", &["prefix ="]),
    ("zoom-pane", &["C-S-z", "prefix z"]),
    ("toggle-fullscreen", &["C-S-f11", "prefix F"]),
    ("scroll-line-up", &["C-S-k", "prefix C-y"]),
    ("scroll-line-down", &["C-S-j", "prefix C-e"]),
    ("select-all", &["prefix a"]),
    ("clear-history", &["prefix C"]),
    ("edit-history", &["prefix e"]),
    ("page-history", &["C-S-h", "prefix h"]),
    ("menu", &["C-mouse-3", "prefix m"]),
    ("source-arrow", &["prefix ."]),
    ("source-edit", &["prefix E"]),
];

const GESTURES: &[(Gesture, &str)] = &[
    (Gesture::Select, "mouse-1"),
    (Gesture::SelectWords, "double-mouse-1"),
    (Gesture::SelectLines, "triple-mouse-1"),
    (Gesture::SelectBlock, "M-mouse-1"),
    (Gesture::SelectBlock, "C-M-mouse-1"),
    (Gesture::Open, "C-mouse-1"),
    (Gesture::Extend, "mouse-3"),
    (Gesture::ExtendOrSelect, "S-mouse-1"),
    (Gesture::ScrollUp, "wheel-up"),
    (Gesture::ScrollDown, "wheel-down"),
    (Gesture::ScrollLeft, "wheel-left"),
    (Gesture::ScrollRight, "wheel-right"),
];

/// One binding that Keycap comes with.
pub struct DefaultBinding {
    pub keys: Vec<Key>,
    pub command: Command,
    /// Whether it gives way to the user's entries even in a weaker keymap.
    pub yields: bool,
}

/// The default bindings of one keymap. A later one wins.
pub fn bindings(keymap: Keymap) -> &'static [DefaultBinding] {
    // The tables are built again at each change of mode, so the names are read only once.
    static PARSED: LazyLock<[Vec<DefaultBinding>; Keymap::ALL.len()]> =
        LazyLock::new(|| Keymap::ALL.map(parse));
    &PARSED[keymap as usize]
}

/// Whether a keymap's defaults for a command give way to the user's entries.
pub fn is_yielding(keymap: Keymap, command: &Command) -> bool {
    bindings(keymap).iter().any(|binding| binding.yields && binding.command == *command)
}

fn parse(keymap: Keymap) -> Vec<DefaultBinding> {
    let (gestures, actions, yielding): (&[_], &[_], &[_]) = match keymap {
        Keymap::Global => (GESTURES, GLOBAL, GLOBAL_YIELDING),
        Keymap::Char => return Vec::new(),
        Keymap::Line => (&[], modes::LINE, modes::LINE_YIELDING),
        Keymap::Pager => (&[], modes::PAGER, &[]),
        Keymap::Copy => (&[], modes::COPY, &[]),
        Keymap::Search => (&[], modes::SEARCH, &[]),
        Keymap::Source => (&[], &[], modes::SOURCE_YIELDING),
        Keymap::Debug => (&[], &[], modes::DEBUG_YIELDING),
    };
    let mut bindings = Vec::new();
    let mut add = |keys: &str, command, yields| {
        bindings.push(DefaultBinding { keys: parse_keys(keys).expect("a default's keys"), command, yields });
    };
    for &(gesture, keys) in gestures {
        add(keys, Command::Gesture(gesture), false);
    }
    for &(command, sequences) in yielding {
        for keys in sequences {
            add(keys, Command::parse(command).expect("a default's action"), true);
        }
    }
    for &(action, sequences) in actions {
        for keys in sequences {
            add(keys, Command::Action(action), false);
        }
    }
    bindings
}

/// The built-in sets, by name.
pub fn sets() -> BTreeMap<String, Vec<Rule>> {
    let control = |ch| vec![Key::new(ch, Mods::CTRL)];
    let swapped = [('s', '\\'), ('\\', 's'), ('q', '^'), ('^', 'q')];
    let rules = swapped.map(|(from, to)| Rule::Map(Stage::Translate, control(from), Some(control(to))));
    BTreeMap::from([("flow-control".into(), rules.into())])
}

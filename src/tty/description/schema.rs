//! The parameters of a description file, and the capabilities that they become.

/// A parameter whose value is a string that may hold `%` conversions.
#[derive(Clone, Copy)]
pub struct StringParameter {
    pub name: &'static str,
    pub cap: &'static str,
    /// How many arguments the string is given.
    pub arguments: usize,
}

const fn string(name: &'static str, cap: &'static str, arguments: usize) -> StringParameter {
    StringParameter { name, cap, arguments }
}

pub const STRINGS: [StringParameter; 33] = [
    string("up", "cuu1", 0),
    string("do", "cud1", 0),
    string("bc", "cub1", 0),
    string("nd", "cuf1", 0),
    string("cr", "cr", 0),
    string("ho", "home", 0),
    string("cm", "cup", 2),
    string("ru", "cuu", 1),
    string("rd", "cud", 1),
    string("rl", "cub", 1),
    string("rr", "cuf", 1),
    string("cl", "clear", 0),
    string("cd", "ed", 0),
    string("ce", "el", 0),
    string("bl", "bel", 0),
    string("al", "il1", 0),
    string("dl", "dl1", 0),
    string("AL", "il", 1),
    string("DL", "dl", 1),
    string("im", "smir", 0),
    string("ic", "ich1", 0),
    string("ip", "ip", 0),
    string("ei", "rmir", 0),
    string("dc", "dch1", 0),
    string("sf", "ind", 0),
    string("SF", "indn", 1),
    string("sr", "ri", 0),
    string("SR", "rin", 1),
    string("cs", "csr", 2),
    string("vs", "enter", 0),
    string("ve", "leave", 0),
    string("ul", "smul", 1),
    string("ue", "rmul", 0),
];

/// These strings are taken byte for byte, with no conversions.
const RAW_STRINGS: [&str; 3] = ["tm", "tM", "pc"];

/// How a string parameter's bytes are used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StringKind {
    /// It may hold `%` conversions.
    Template,
    Table,
    PadCharacter,
}

pub fn string_kind(name: &str) -> StringKind {
    match name {
        "tm" | "tM" => StringKind::Table,
        "pc" => StringKind::PadCharacter,
        _ => StringKind::Template,
    }
}

/// Each number parameter, with the largest value that it takes.
const NUMBERS: [(&str, usize); 12] = [
    ("bx", 255),
    ("by", 255),
    ("rc", 1),
    ("co", 4096),
    ("li", 4096),
    ("am", 1),
    ("vc", 60_000),
    ("dm", 2),
    ("in", 1),
    ("eo", 1),
    ("mi", 1),
    ("CM", usize::MAX),
];

/// The parameters that move the cursor by a count.
pub const RELATIVE_MOVES: [&str; 4] = ["ru", "rd", "rl", "rr"];

/// Each number parameter that becomes a numeric capability, with that capability.
pub const NUMBER_CAPS: [(&str, &str); 4] = [("co", "cols"), ("li", "lines"), ("vc", "vc"), ("dm", "dm")];

/// Each number parameter that sets a flag when it is 1, with that flag.
pub const FLAG_CAPS: [(&str, &str); 4] = [("am", "am"), ("mi", "mir"), ("in", "in"), ("eo", "eo")];

pub fn names() -> impl Iterator<Item = &'static str> {
    let strings = STRINGS.into_iter().map(|parameter| parameter.name);
    strings.chain(RAW_STRINGS).chain(NUMBERS.map(|(name, _)| name))
}

/// The largest value of a number parameter, or `None` for a string parameter.
pub fn max_value(name: &str) -> Option<usize> {
    NUMBERS.into_iter().find(|(known, _)| *known == name).map(|(_, max)| max)
}

/// A description file's name for a capability.
pub fn parameter_for(cap: &str) -> &str {
    let strings = STRINGS.into_iter().map(|parameter| (parameter.name, parameter.cap));
    let mut pairs = strings.chain(NUMBER_CAPS).chain(FLAG_CAPS).chain([("ul", "underlined")]);
    pairs.find(|(_, known)| *known == cap).map_or(cap, |(name, _)| name)
}

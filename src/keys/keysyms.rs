//! X's keysyms by Keycap's names for them.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use xkeysym::Keysym;

/// Where the keysyms with names are: the core set, Unicode's, DEC's and HP's, Motif's, Sun's, XFree86's.
const RANGES: [RangeInclusive<u32>; 8] = [
    0x20..=0x20ff,
    0xfd00..=0xffff,
    0x100_0000..=0x100_28ff,
    0x1000_fe00..=0x1000_ffff,
    0x1004_ff00..=0x1004_ffff,
    0x1005_ff00..=0x1005_ffff,
    0x1008_1000..=0x1008_12ff,
    0x1008_fe00..=0x1008_ffff,
];

/// Keysyms with two names in X's headers, where the table has the one with a vendor's prefix.
const PREFERRED: [(&str, Keysym); 10] = [
    ("backtab", Keysym::ISO_Left_Tab),
    ("kp-backtab", Keysym::KP_BackTab),
    ("reset", Keysym::Reset),
    ("system", Keysym::System),
    ("user", Keysym::User),
    ("clearline", Keysym::ClearLine),
    ("insertline", Keysym::InsertLine),
    ("deleteline", Keysym::DeleteLine),
    ("insertchar", Keysym::InsertChar),
    ("deletechar", Keysym::DeleteChar),
];

/// What else people call keys, without hyphens.
const ALIASES: [(&str, Keysym); 33] = [
    ("ret", Keysym::Return),
    ("enter", Keysym::Return),
    ("spc", Keysym::space),
    ("esc", Keysym::Escape),
    ("bs", Keysym::BackSpace),
    ("del", Keysym::Delete),
    ("ins", Keysym::Insert),
    ("pageup", Keysym::Prior),
    ("pgup", Keysym::Prior),
    ("pagedown", Keysym::Next),
    ("pgdown", Keysym::Next),
    ("pgdn", Keysym::Next),
    ("arrowup", Keysym::Up),
    ("arrowdown", Keysym::Down),
    ("arrowleft", Keysym::Left),
    ("arrowright", Keysym::Right),
    ("printscreen", Keysym::Print),
    ("isolefttab", Keysym::ISO_Left_Tab),
    ("kppageup", Keysym::KP_Prior),
    ("kppagedown", Keysym::KP_Next),
    ("kpplus", Keysym::KP_Add),
    ("kpminus", Keysym::KP_Subtract),
    ("kp+", Keysym::KP_Add),
    ("kp*", Keysym::KP_Multiply),
    ("kp/", Keysym::KP_Divide),
    ("kp.", Keysym::KP_Decimal),
    ("kpenter", Keysym::KP_Enter),
    ("quoteleft", Keysym::grave),
    ("quoteright", Keysym::apostrophe),
    ("guillemetleft", Keysym::guillemotleft),
    ("guillemetright", Keysym::guillemotright),
    ("ordmasculine", Keysym::masculine),
    ("scrolllock", Keysym::Scroll_Lock),
];

/// Every keysym, under X's spelling of its name and under the lower-case one, both with hyphens. Where two
/// names differ only in case, as `Aacute` and `aacute` do, each keeps its own keysym.
static BY_NAME: LazyLock<FxHashMap<String, Keysym>> = LazyLock::new(|| {
    let mut names: FxHashMap<String, Keysym> =
        all().filter_map(|keysym| Some((x_name(keysym)?, keysym))).collect();
    for (keysym, name) in all().filter_map(|keysym| Some((keysym, x_name(keysym)?))) {
        let known = names.entry(name.to_lowercase()).or_insert(keysym);
        if known.key_char().is_some_and(char::is_uppercase)
            && keysym.key_char().is_some_and(char::is_lowercase)
        {
            *known = keysym;
        }
    }
    names.extend(PREFERRED.map(|(name, keysym)| (name.into(), keysym)));
    names
});

/// Every keysym that has a name.
pub fn all() -> impl Iterator<Item = Keysym> {
    RANGES.into_iter().flatten().map(Keysym::new).filter(|keysym| keysym.name().is_some())
}

fn x_name(keysym: Keysym) -> Option<String> {
    Some(keysym.name()?.replacen("XK_", "", 1).replace('_', "-"))
}

/// Keycap's name for a keysym. It is the keysym's number if the name would be read as another key.
pub fn name(keysym: Keysym) -> String {
    match PREFERRED.iter().find(|(_, preferred)| *preferred == keysym) {
        Some((name, _)) => (*name).into(),
        None => x_name(keysym)
            .map(|name| name.to_lowercase())
            .filter(|name| look_up(name) == Some(keysym) && !name.starts_with("c-"))
            .unwrap_or_else(|| format!("{:#x}", keysym.raw())),
    }
}

/// Finds a keysym by its name in any case, with `_` or `-`, or by a number such as `0xff6b`.
pub fn look_up(written: &str) -> Option<Keysym> {
    let exact = written.replace('_', "-");
    let small = exact.to_lowercase();
    let small = small
        .strip_prefix("numpad")
        .map_or(small.clone(), |key| format!("kp-{}", key.trim_start_matches('-')));
    let alias =
        || ALIASES.iter().find(|(name, _)| *name == small.replace('-', "")).map(|(_, keysym)| *keysym);
    let number = || u32::from_str_radix(small.strip_prefix("0x")?, 16).ok().map(Keysym::new);
    BY_NAME.get(&exact).or_else(|| BY_NAME.get(&small)).copied().or_else(alias).or_else(number)
}

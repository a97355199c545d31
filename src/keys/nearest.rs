//! Finding the name that was meant. A wrong guess is worse than none, so only a close one counts.

use super::name::{TERMINFO_NAMES, read_key};
use super::{Click, CustomName, Key, Keysym, Mods, PREFIX, aliases, canonical, is_standard, keysyms};

/// Names that no spelling leads from to the key. Most are terminfo's, without their `key_`.
const MEANT: [(&str, &str); 24] = [
    ("meta", "alt-l"),
    ("npage", "next"),
    ("ppage", "prior"),
    ("dc", "delete"),
    ("ic", "insert"),
    ("dl", "deleteline"),
    ("il", "insertline"),
    ("btab", "backtab"),
    ("beg", "begin"),
    ("command", "execute"),
    ("options", "menu"),
    ("restart", "reset"),
    ("sf", "scroll-forward"),
    ("sr", "scroll-backward"),
    ("stab", "set-tab"),
    ("ctab", "clear-tab"),
    ("catab", "clear-all-tabs"),
    ("ll", "home-down"),
    ("a1", "kp-1"),
    ("a3", "kp-3"),
    ("b2", "kp-5"),
    ("c1", "kp-7"),
    ("c3", "kp-9"),
    ("send", "S-end"),
];

/// The candidate that `typo` was most likely meant to be, if any is close. In a tie, the first wins.
pub fn nearest<T: AsRef<str>>(typo: &str, candidates: impl IntoIterator<Item = T>) -> Option<String> {
    // The distance costs the product of the lengths, and a long name is near nothing.
    let typo: String = canonical(typo).replace("colour", "color").chars().take(64).collect();
    let close = candidates.into_iter().filter_map(|known| Some((distance(&typo, known.as_ref())?, known)));
    let (_, nearest) = close.min_by_key(|(distance, _)| *distance)?;
    Some(nearest.as_ref().into())
}

/// The advice for an unknown name: the nearest one if there is one, or else `otherwise`.
pub fn nearest_or(nearest: &Option<String>, otherwise: &str) -> String {
    match nearest {
        Some(name) => format!("the nearest is `{name}`"),
        None => otherwise.into(),
    }
}

/// How far `typo` is from `known`, or `None` if it is too far to be a slip.
fn distance(typo: &str, known: &str) -> Option<usize> {
    let edits = strsim::damerau_levenshtein(known, typo);
    let length = typo.rsplit('.').next().unwrap_or_default().chars().count();
    let is_close = match edits {
        0 => true,
        // One edit turns any short word into some other, unless it only swaps letters or puts one back.
        1 => length > 3 || length == 3 && typo.chars().all(|ch| known.contains(ch)),
        2 => unshared_length(typo, known) > 6,
        _ => false,
    };
    if is_close {
        return Some(edits);
    }
    (length > 3 && known.starts_with(typo)).then_some(3)
}

/// The length of the words of `typo` that `known` lacks. A shared word makes `next-pane` no `next-line`.
fn unshared_length(typo: &str, known: &str) -> usize {
    let is_shared = |word: &str| known.split(['-', '.']).any(|other| other == word);
    typo.split(['-', '.']).filter(|word| !is_shared(word)).map(str::len).sum()
}

/// The key that `typo` was most likely meant to be. In a tie, the names in `produced` win, and then the keys
/// of common keyboards.
pub fn nearest_key(typo: &str, produced: &[CustomName]) -> Option<String> {
    let typo = canonical(typo);
    if let Some(key) = meant_key(&typo) {
        return Some(key.to_string());
    }
    // `f64` is no slip for `f6`.
    if typo.strip_prefix('f').is_some_and(|number| number.parse::<u32>().is_ok()) {
        return None;
    }
    let mut keysyms: Vec<Keysym> = keysyms::all().filter(|it| it.raw() > 0xff00 || it.raw() < 0x7f).collect();
    keysyms.sort_by_key(|keysym| keysym.raw() >> 8 != 0xff);
    let mut names: Vec<String> = produced.iter().map(|name| name.as_str().into()).collect();
    names.extend(keysyms.into_iter().map(keysyms::name).filter(|it| it.len() > 1 && !it.starts_with("0x")));
    names.extend([PREFIX, "backtab", "page-up", "page-down", "enter", "esc"].map(str::to_owned));
    names.extend(TERMINFO_NAMES.split(' ').map(str::to_owned));
    names.extend(Click::names());
    // The shortest aliases are near too many words.
    names.extend(aliases::names().filter(|name| name.len() > 4).map(str::to_owned));

    let name = nearest(&typo, names)?;
    if produced.iter().any(|known| known.as_str() == name) {
        return Some(name);
    }
    Some(name.parse::<Key>().map_or(name, |key| key.to_string()))
}

/// Reads the names of Emacs's mouse events, of terminfo's keys, and of Linux's `KEY_` constants.
fn meant_key(name: &str) -> Option<Key> {
    if name.contains("mouse-") {
        return known_key(&name.replace("down-", "").replace("drag-", ""));
    }
    let Some(rest) = name.strip_prefix("key-") else {
        // Without their `key_`, terminfo's shortest names are more likely the names of programs.
        return known_key(name).filter(|_| name.len() > 2);
    };
    known_key(rest).or_else(|| Some(known_key(rest.strip_prefix('s')?)?.with(Mods::SHIFT)))
}

fn known_key(name: &str) -> Option<Key> {
    let name = MEANT.iter().find(|(other, _)| *other == name).map_or(name, |(_, ours)| ours);
    let key = read_key(name).ok()?;
    let key = aliases::real_key(key).unwrap_or(key);
    key.custom_name().is_none_or(is_standard).then_some(key)
}

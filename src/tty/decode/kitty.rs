//! Keys in the kitty keyboard protocol: `CSI key:shifted:base ; modifiers:event ; text u`.

use super::Token;
use super::csi::Params;
use crate::keys::{Key, Keysym, Legend, Mods, Press, Symbol, functional_code, functional_key};

/// The protocol numbers keys that are not characters in Unicode's private use area.
const FUNCTIONAL: std::ops::RangeInclusive<u32> = 57344..=63743;

/// Whether the protocol has a code for a key that can be bound.
pub fn names(symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Named(keysym) if !keysym.is_modifier_key() && functional_code(keysym).is_some())
}

pub fn symbol(code: u32) -> Option<Symbol> {
    match code {
        8 | 127 => Some(Keysym::BackSpace.into()),
        9 | 13 | 27 => Some(Key::typing(char::from(code as u8)).symbol()),
        _ if FUNCTIONAL.contains(&code) => functional_key(code).map(Symbol::from),
        _ => char::from_u32(code).filter(|ch| !ch.is_control()).map(Symbol::Char),
    }
}

pub fn key(params: &Params) -> Option<Token> {
    let (code, mods) = (params.get(0, 0)?, params.mods());
    let text: String = params.parts(2).iter().flatten().copied().filter_map(char::from_u32).collect();
    let [unshifted, shifted, base] = [0, 1, 2].map(|part| params.get(0, part).and_then(symbol));
    // What was typed is what counts: it has Caps Lock, AltGr and dead keys applied.
    let typed = Some(text).filter(|text| {
        !text.is_empty() && (mods - Mods::SHIFT).is_empty() && !FUNCTIONAL.contains(&code) && code != 32
    });
    let press = match (unshifted, typed) {
        (_, Some(text)) if text.chars().count() > 1 => return Some(Token::Text(text)),
        (symbol, Some(text)) => {
            let as_chord = symbol.filter(|_| mods == Mods::SHIFT).map(|symbol| Key::new(symbol, mods));
            Press::from(Key::typing(text.chars().next()?)).or(as_chord)
        }
        (None, None) => return Some(Token::Nothing),
        (Some(symbol @ Symbol::Char('\u{370}'..'\u{1e00}')), None)
            if mods.intersects(Mods::CTRL | Mods::SUPER | Mods::HYPER) =>
        {
            Press::from(Key::new(base.unwrap_or(symbol), mods)).or([Key::new(symbol, mods)])
        }
        (Some(symbol @ Symbol::Char(ch)), None)
            if mods.contains(Mods::SHIFT) && ch != ' ' && symbol.cases().is_none() =>
        {
            // tmux and xterm send the character with Shift applied, and no second one.
            let (as_chord, as_typed) = (Key::new(symbol, mods), Key::new(symbol, mods - Mods::SHIFT));
            match (shifted, as_typed.as_us_chord()) {
                (Some(shifted), _) => Press::from(Key::new(shifted, as_typed.mods())).or([as_chord]),
                (None, Some(us_chord)) => Press::from(as_typed).or([us_chord]),
                (None, None) => as_chord.into(),
            }
        }
        (Some(symbol), None) => Key::new(symbol, mods).into(),
    };
    let mut token = params.token(press);
    if let (Token::Key { detail, .. }, Some(Symbol::Char(unshifted))) = (&mut token, unshifted) {
        let base = params.get(0, 2).and_then(char::from_u32);
        detail.legend = Some(Legend { unshifted, base, shift: mods.contains(Mods::SHIFT) });
    }
    Some(token)
}

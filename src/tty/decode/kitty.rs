//! Keys in the kitty keyboard protocol: `CSI key:shifted:base ; modifiers:event ; text u`.

use super::Token;
use super::csi::CsiParams;
use crate::keys::{Key, Keysym, Legend, Mods, Press, Symbol, functional_code, functional_key};

/// The protocol numbers keys that are not characters in Unicode's private use area.
const FUNCTIONAL: std::ops::RangeInclusive<u32> = 57344..=63743;

/// Whether the protocol has a code for a key that can be bound.
pub fn has_code(symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Named(keysym) if !keysym.is_modifier_key() && functional_code(keysym).is_some())
}

/// The key that has this code.
pub fn symbol(code: u32) -> Option<Symbol> {
    match code {
        8 | 127 => Some(Keysym::BackSpace.into()),
        9 | 13 | 27 => Some(Key::typing(char::from(code as u8)).symbol()),
        _ if FUNCTIONAL.contains(&code) => functional_key(code).map(Symbol::from),
        _ => char::from_u32(code).filter(|ch| !ch.is_control()).map(Symbol::Char),
    }
}

/// The token for a sequence that ends in `u`.
pub fn key(params: &CsiParams) -> Option<Token> {
    let code = params.get(0, 0)?;
    let mods = params.mods();
    let [unshifted, shifted, base] = [0, 1, 2].map(|part| params.get(0, part).and_then(symbol));
    let text: String = params.parts(2).iter().flatten().copied().filter_map(char::from_u32).collect();
    // The text counts for more than the key: it has Caps Lock, AltGr and dead keys applied.
    let types_text =
        !text.is_empty() && (mods - Mods::SHIFT).is_empty() && !FUNCTIONAL.contains(&code) && code != 32;
    let press = if types_text {
        if text.chars().count() > 1 {
            return Some(Token::Text(text));
        }
        let as_chord = unshifted.filter(|_| mods == Mods::SHIFT).map(|symbol| Key::new(symbol, mods));
        Press::from(Key::typing(text.chars().next()?)).or(as_chord)
    } else {
        let Some(symbol) = unshifted else { return Some(Token::Ignored) };
        chord(symbol, shifted, base, mods)
    };
    let mut token = params.key_token(press);
    if let (Token::Key { detail, .. }, Some(Symbol::Char(unshifted))) = (&mut token, unshifted) {
        let base = params.get(0, 2).and_then(char::from_u32);
        detail.legend = Some(Legend { unshifted, base, shift: mods.contains(Mods::SHIFT) });
    }
    Some(token)
}

/// A key that types no text. `shifted` is what Shift makes of it, and `base` is the key at its place in the
/// US layout.
fn chord(symbol: Symbol, shifted: Option<Symbol>, base: Option<Symbol>, mods: Mods) -> Press {
    let as_chord = Key::new(symbol, mods);
    match symbol {
        // C-c has to work in a Greek or Cyrillic layout, and in others that lack Latin letters.
        Symbol::Char('\u{370}'..'\u{1e00}') if mods.intersects(Mods::CTRL | Mods::SUPER | Mods::HYPER) => {
            Press::from(Key::new(base.unwrap_or(symbol), mods)).or([as_chord])
        }
        Symbol::Char(ch) if mods.contains(Mods::SHIFT) && ch != ' ' && symbol.cases().is_none() => {
            let as_typed = Key::new(symbol, mods - Mods::SHIFT);
            match (shifted, as_typed.as_us_chord()) {
                (Some(shifted), _) => Press::from(Key::new(shifted, as_typed.mods())).or([as_chord]),
                // tmux and xterm send the character with Shift applied, and no second one.
                (None, Some(us_chord)) => Press::from(as_typed).or([us_chord]),
                (None, None) => as_chord.into(),
            }
        }
        _ => as_chord.into(),
    }
}

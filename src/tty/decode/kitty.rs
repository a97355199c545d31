//! Keys in the kitty keyboard protocol: `CSI key:shifted:base ; modifiers:event ; text u`.

use xkeysym::key as xk;

use super::Token;
use super::csi::Params;
use crate::keys::{Key, Keysym, Mods, Press, Symbol};

/// The protocol numbers keys that are not characters in Unicode's private use area.
const FUNCTIONAL: std::ops::RangeInclusive<u32> = 57344..=63743;

/// From 57409 on.
const AFTER_KEYPAD_DIGITS: [u32; 32] = [
    xk::KP_Decimal,
    xk::KP_Divide,
    xk::KP_Multiply,
    xk::KP_Subtract,
    xk::KP_Add,
    xk::KP_Enter,
    xk::KP_Equal,
    xk::KP_Separator,
    xk::KP_Left,
    xk::KP_Right,
    xk::KP_Up,
    xk::KP_Down,
    xk::KP_Prior,
    xk::KP_Next,
    xk::KP_Home,
    xk::KP_End,
    xk::KP_Insert,
    xk::KP_Delete,
    xk::KP_Begin,
    xk::XF86_AudioPlay,
    xk::XF86_AudioPause,
    xk::XF86_AudioPlay,
    xk::XF86_AudioRewind,
    xk::XF86_AudioStop,
    xk::XF86_AudioForward,
    xk::XF86_AudioRewind,
    xk::XF86_AudioNext,
    xk::XF86_AudioPrev,
    xk::XF86_AudioRecord,
    xk::XF86_AudioLowerVolume,
    xk::XF86_AudioRaiseVolume,
    xk::XF86_AudioMute,
];

/// `None` for a modifier, which is no key by itself here.
pub fn functional(code: u32) -> Option<Keysym> {
    Some(Keysym::new(match code {
        57359 => xk::Scroll_Lock,
        57361 => xk::Print,
        57362 => xk::Pause,
        57363 => xk::Menu,
        57376..=57398 => xk::F13 + code - 57376,
        57399..=57408 => xk::KP_0 + code - 57399,
        _ => *AFTER_KEYPAD_DIGITS.get(code.checked_sub(57409)? as usize)?,
    }))
}

/// Whether the protocol has a code for a key.
pub fn names(symbol: Symbol) -> bool {
    (57344..57500).filter_map(functional).any(|keysym| symbol == keysym.into())
}

pub fn symbol(code: u32) -> Option<Symbol> {
    match code {
        8 | 127 => Some(Keysym::BackSpace.into()),
        9 | 13 | 27 => Some(Key::typing(char::from(code as u8)).symbol()),
        _ if FUNCTIONAL.contains(&code) => functional(code).map(Symbol::from),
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
    Some(params.token(press))
}

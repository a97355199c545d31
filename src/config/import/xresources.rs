//! The X resources of xterm and rxvt.

use super::draft::Draft;
use super::font_settings::patterns;
use super::font_settings::spacing::{self, Side};
use super::fonts::Style;
use super::keys;
use super::skip::{Carried, Skip};
use super::syntax::toml_list;
use super::values::{self, already, number, translated, truth};
use crate::config::foreign::setting::{Setting, unquoted};
use crate::keys::{Key, Mods};

/// Most of these belong to rxvt's well-known extensions.
const RXVT_ACTIONS: &[(&str, &str)] = &[
    ("builtin-string:", "unbind"),
    ("eval:selection_to_clipboard", "copy"),
    ("clipboard:copy", "copy"),
    ("eval:paste_clipboard", "paste"),
    ("clipboard:paste", "paste"),
    ("eval:paste_primary", "paste-primary"),
    ("eval:scroll_up 1", "scroll-line-up"),
    ("eval:scroll_down 1", "scroll-line-down"),
    ("eval:scroll_up_pages 1", "scroll-page-up"),
    ("eval:scroll_down_pages 1", "scroll-page-down"),
    ("font-size:increase", "zoom-in"),
    ("font-size:decrease", "zoom-out"),
    ("font-size:reset", "zoom-reset"),
    ("resize-font:bigger", "zoom-in"),
    ("resize-font:smaller", "zoom-out"),
    ("resize-font:reset", "zoom-reset"),
    ("keyboard-select:activate", "copy-mode"),
    ("keyboard-select:search", "search"),
    ("searchable-scrollback:start", "search"),
    ("url-select:select_next", "hint-url"),
    ("matcher:select", "hint-url"),
    ("fullscreen:switch", "toggle-fullscreen"),
];

/// These have no spaces. Of an action's several selections, the first counts.
const XTERM_ACTIONS: &[(&str, &str)] = &[
    ("ignore()", "ignore"),
    ("insert()", "unbind"),
    ("copy-selection(CLIPBOARD)", "copy"),
    ("insert-selection(CLIPBOARD)", "paste"),
    ("insert-selection(PRIMARY)", "paste-primary"),
    ("insert-selection(SELECT)", "paste-primary"),
    ("larger-vt-font()", "zoom-in"),
    ("smaller-vt-font()", "zoom-out"),
    ("set-vt-font(d)", "zoom-reset"),
    ("scroll-back(1,page)", "scroll-page-up"),
    ("scroll-forw(1,page)", "scroll-page-down"),
    ("scroll-back(1,halfpage)", "scroll-half-page-up"),
    ("scroll-forw(1,halfpage)", "scroll-half-page-down"),
    ("scroll-back(1,line)", "scroll-line-up"),
    ("scroll-forw(1,line)", "scroll-line-down"),
    ("clear-saved-lines()", "clear-history"),
    ("hard-reset()", "reset"),
    ("fullscreen()", "toggle-fullscreen"),
    ("spawn-new-terminal()", "new-window"),
];

pub fn carry(setting: &Setting, draft: &mut Draft) -> Carried {
    let text = setting.text();
    if let Some(written) = setting.name.strip_prefix("keysym.") {
        return draft.bind(vec![rxvt_key(written)?], rxvt_binding(text)?);
    }
    match setting.name.to_lowercase().as_str() {
        name
        @ ("facename" | "facenamedoublesize" | "font" | "boldfont" | "italicfont" | "bolditalicfont") => {
            carry_fonts(name, text, draft)
        }
        "facesize" => draft.fonts.set_size(number(text)?),
        name @ ("antialias" | "hinting" | "hintstyle" | "rgba") => {
            patterns::set_rendering(name, text, &mut draft.fonts)
        }
        "scaleheight" | "chscale" => draft.set("font.line-height", number(text)?),
        "cwscale" => draft.set("font.cell-width", number(text)?),
        "linespace" => spacing::add_pixels(Side::Height, number(text)?, draft),
        "letterspace" => spacing::add_pixels(Side::Width, number(text)?, draft),
        "boldcolors" | "intensitystyles" => draft.set("colors.bold-is-bright", truth(text)?),
        "alpha" => draft.set("window.opacity", number(text)?),
        "geometry" => carry_geometry(text, draft),
        "internalborder" | "borderpx" => draft.set_padding([Some(number(text)?); 4]),
        "borderless" => draft.set("window.decorations", !truth(text)?),
        "maximized" | "fullscreen" if !truth(text)? => Ok(()),
        name @ ("maximized" | "fullscreen") => draft.set_text("window.state", name),
        "cursorblink" => draft.set("cursor.blink", text == "always" || text != "never" && truth(text)?),
        "cursorunderline" | "cursorbar" if !truth(text)? => Ok(()),
        "cursorunderline" => draft.set_text("cursor.shape", "underline"),
        "cursorbar" => draft.set_text("cursor.shape", "bar"),
        "savelines" => draft.set("scrollback.lines", number(text)?),
        "visualbell" => {
            draft.set("bell.visual", truth(text)?)?;
            draft.set("bell.audible", !truth(text)?)
        }
        "bellisurgent" | "urgentonbell" => draft.set("bell.urgent", truth(text)?),
        "cutchars" => draft.set_separators(&String::from_utf8_lossy(&values::unescaped(unquoted(text)))),
        "url-launcher" | "urllauncher" => draft.set("links.opener", toml_list(&values::command_line(text)?)),
        "termname" => draft.set_term(text),
        "loginshell" => {
            draft.is_login_shell = truth(text)?;
            Ok(())
        }
        "metasendsescape" | "altsendsescape" | "scrollkey" | "scrollttykeypress" | "renderfont" => {
            already(truth(text)?)
        }
        "scrollbar" | "scrollttyoutput" | "eightbitinput" | "selecttoclipboard" | "reversevideo" => {
            already(!truth(text)?)
        }
        "translations" => carry_translations(text, draft),
        _ => Err(Skip::Setting),
    }
}

/// A list of fonts may mix fontconfig's patterns with X's own names.
fn carry_fonts(name: &str, text: &str, draft: &mut Draft) -> Carried {
    let mut fonts = Vec::new();
    let mut outcome = Ok(());
    for entry in text.split(',').map(str::trim).filter(|entry| !entry.is_empty()) {
        let is_core_font = entry.starts_with("x:") || entry.starts_with("x11:");
        // rxvt may have a character set in brackets before the prefix. xterm's faces and st need no prefix.
        if let Some((_, pattern)) = entry.split_once("xft:") {
            fonts.push(pattern);
        } else if !is_core_font && (name.starts_with("facename") || entry.contains("size=")) {
            fonts.push(entry);
        } else {
            outcome = Err(Skip::because("Keycap finds fonts through fontconfig, and not by X's names"));
        }
    }
    if fonts.is_empty() {
        outcome
    } else if name == "facenamedoublesize" {
        outcome.and(patterns::add_fallbacks(fonts, &mut draft.fonts))
    } else {
        outcome.and(patterns::set_font(Style::of(name), fonts, &mut draft.fonts))
    }
}

/// rxvt writes the opacity into the background, as `[90]#000000` or as `rgba:0000/0000/0000/e000`.
pub fn carry_opacity(setting: &Setting, draft: &mut Draft) -> Carried {
    if !setting.name.eq_ignore_ascii_case("background") {
        return Ok(());
    }
    let text = setting.text();
    if let Some((percent, _)) = text.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        return draft.set("window.opacity", number(percent)? / 100.0);
    }
    if let Some(digits) = text.strip_prefix("rgba:").and_then(|rest| rest.split('/').nth(3)) {
        let alpha = u16::from_str_radix(digits, 16).map_err(|_| Skip::Value)?;
        let largest = 16_f64.powi(digits.len() as i32) - 1.0;
        return draft.set("window.opacity", (f64::from(alpha) / largest * 100.0).round() / 100.0);
    }
    Ok(())
}

fn carry_geometry(text: &str, draft: &mut Draft) -> Carried {
    let size = text.split(['+', '-']).next().unwrap_or(text);
    values::set_size(size.trim_start_matches('='), draft)?;
    if size == text {
        Ok(())
    } else {
        Err(Skip::because("only the size is carried over; --geometry gives a position"))
    }
}

/// Reads `C-S-Up` or `Control-Shift-Up`. The key is a keysym, so a capital has Shift.
fn rxvt_key(written: &str) -> Result<Key, Skip> {
    let (words, name) = written.rsplit_once('-').unwrap_or(("", written));
    let letters = [("C", "ctrl"), ("S", "shift"), ("M", "alt"), ("A", "alt"), ("1", "alt"), ("4", "super")];
    let mut mods = Mods::empty();
    for word in words.split('-') {
        mods |= keys::modifier(translated(word, &letters).unwrap_or(word))?;
    }
    if matches!(name.as_bytes(), [b'A'..=b'Z']) {
        mods |= Mods::SHIFT;
    }
    keys::key(name, mods)
}

/// A value that names no extension is text to send.
fn rxvt_binding(text: &str) -> Result<String, Skip> {
    if let Some(escaped) = text.strip_prefix("string:") {
        return Ok(keys::send(&values::unescaped(escaped)));
    }
    let is_name = |name: &str| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
    match text.split_once(':') {
        Some((name, _)) if is_name(name) => {
            keys::translated_action(text.trim_start_matches("perl:"), RXVT_ACTIONS)
        }
        _ => Ok(keys::send(&values::unescaped(text))),
    }
}

/// Reads xterm's table, whose entries are like `Ctrl Shift <Key>C: copy-selection(CLIPBOARD)`.
fn carry_translations(text: &str, draft: &mut Draft) -> Carried {
    let table = ["#override", "#augment", "#replace"].iter().find_map(|start| text.strip_prefix(start));
    let mut left_out = Vec::new();
    for entry in table.unwrap_or(text).split("\\n").map(str::trim).filter(|entry| !entry.is_empty()) {
        if carry_translation(entry, draft).is_err() {
            left_out.push(format!("`{entry}`"));
        }
    }
    if left_out.is_empty() {
        Ok(())
    } else {
        Err(Skip::Other(format!("Keycap has nothing for {}", left_out.join(", "))))
    }
}

fn carry_translation(entry: &str, draft: &mut Draft) -> Carried {
    let (words, rest) = entry.split_once('<').ok_or(Skip::Value)?;
    let (event, rest) = rest.split_once('>').ok_or(Skip::Value)?;
    let (name, action) = rest.split_once(':').ok_or(Skip::Value)?;
    let mut mods = Mods::empty();
    for word in words.split([' ', '\t', '!', ':']).filter(|word| !word.starts_with('~')) {
        mods |= keys::modifier(word)?;
    }
    let key = match event.strip_prefix("Btn").map(|rest| rest.trim_end_matches(char::is_alphabetic)) {
        Some(number) => keys::key(&format!("mouse-{number}"), mods)?,
        None if ["Key", "KeyPress", "KeyDown"].contains(&event) => keys::key(name, mods)?,
        None => return Err(Skip::Condition),
    };
    draft.bind(vec![key], xterm_binding(action.trim())?)
}

fn xterm_binding(action: &str) -> Result<String, Skip> {
    if action.starts_with("string(") {
        return xterm_strings(action).map(|bytes| keys::send(&bytes)).ok_or(Skip::Action);
    }
    let mut compact = action.replace(char::is_whitespace, "");
    if compact.contains("-selection(")
        && compact.matches('(').count() == 1
        && let Some((first, _)) = compact.split_once(',')
    {
        compact = format!("{first})");
    }
    keys::translated_action(&compact, XTERM_ACTIONS)
}

/// The bytes of `string(0x1b) string("[A")`.
fn xterm_strings(actions: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    for call in actions.split("string(").skip(1) {
        let argument = call.trim_end().strip_suffix(')')?;
        let text = unquoted(argument);
        match text.strip_prefix("0x") {
            Some(digits) => bytes.push(u8::from_str_radix(digits, 16).ok()?),
            None if text == argument && text.contains(')') => return None,
            None => bytes.extend(values::unescaped(text)),
        }
    }
    Some(bytes)
}

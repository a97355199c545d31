//! The keys that a terminal's description lists, by their X names.

use std::collections::BTreeMap;

use super::{ESC, Parsed, Token, csi, other_readings};
use crate::keys::{Key, Mods, Press};
use crate::tty::Host;
use crate::tty::description::Description;

/// Each capability is followed by its key's name. Where two share their bytes, the earlier is the likelier.
/// A key that X lacks is named after its terminfo variable.
const COMMON_NAMES: &str = "kbs backspace  kcuu1 up  kcud1 down  kcub1 left  kcuf1 right  khome home \
    kend end  kdch1 delete  knp next  kpp prior";
const RARE_NAMES: &str = "knxt next  kprv previous  kcbt backtab  kbeg begin  kent kp-enter \
    kdl1 deleteline  kil1 insertline  kprt print  kcan cancel  kcmd execute  kopt menu  krdo redo  krst reset \
    kslt select  kund undo  kfnd find  khlp help  kclr clear  krmir eic  ked eos  kel eol  kind scroll-forward \
    kri scroll-backward  khts set-tab  kctab clear-tab  ktbc clear-all-tabs  kll home-down  kclo close \
    kcpy copy  kcrt create  kext exit  kmrk mark  kmsg message  kmov move  kopn open  kref reference \
    krfr refresh  krpl replace  kres resume  ksav save  kspd suspend  kbrk break  ksys system  kusr user  kcll clearline \
    ka1 kp-1  ka2 kp-2  ka3 kp-3  kb1 kp-4  kb2 kp-5  kb3 kp-6  kc1 kp-7  kc2 kp-8  kc3 kp-9";

/// These are the keys with Shift. A digit after the name gives xterm's number for other modifiers.
const SHIFTED_NAMES: &str = "kUP up  kDN down  kLFT left  kRIT right  kHOM home  kEND end  kIC insert \
    kDC delete  kNXT next  kPRV prior  kBEG begin  kCAN cancel  kCMD execute  kCPY copy  kCRT create \
    kDL deleteline  kEOL eol  kEXT exit  kFND find  kHLP help  kMSG message  kMOV move  kOPT menu  kPRT print \
    kRDO redo  kRPL replace  kRES resume  kSAV save  kSPD suspend  kUND undo";

fn pairs(list: &str) -> impl Iterator<Item = (&str, &str)> {
    list.split_whitespace().step_by(2).zip(list.split_whitespace().skip(1).step_by(2))
}

/// Each capability's name with its key's, likeliest first.
fn names(description: &Description) -> Vec<(String, String)> {
    let mut names = Vec::new();
    let mut add = |cap: &str, key: &str| names.push((cap.into(), key.into()));
    for (cap, key) in pairs(COMMON_NAMES) {
        add(cap, key);
    }
    for number in 1..=63 {
        add(&format!("kf{number}"), &format!("f{number}"));
    }
    add("kf0", if description.has("kf10") { "f0" } else { "f10" });
    if description.has("kdch1") {
        add("kich1", "insertchar");
    }
    add("kich1", "insert");
    for (cap, key) in pairs(SHIFTED_NAMES) {
        add(cap, &format!("S-{key}"));
        for (digit, mods) in (3..).zip(["M-", "M-S-", "C-", "C-S-", "C-M-", "C-M-S-"]) {
            add(&format!("{cap}{digit}"), &format!("{mods}{key}"));
        }
    }
    for (cap, key) in pairs(RARE_NAMES) {
        add(cap, key);
    }
    if !description.has("kprv") {
        add("kpp", "previous");
    }
    names
}

/// The keys that the host's description lists, by the bytes that they send.
pub fn table(host: &Host) -> BTreeMap<Vec<u8>, Press> {
    let description = &host.description;
    let mut table: BTreeMap<Vec<u8>, Press> = BTreeMap::new();
    for (cap, name) in names(description) {
        let Some(bytes) = description.string(&cap) else { continue };
        let Ok(key) = name.parse::<Key>() else { continue };
        // terminfo writes NUL as 0x80.
        let bytes: Vec<u8> = bytes.iter().map(|&byte| if byte == 0x80 { 0 } else { byte }).collect();
        // Text stays text, and a lone ESC is Escape.
        if bytes[0].is_ascii_graphic() || bytes[0] == b' ' || bytes == [ESC] {
            continue;
        }
        let earlier = table.remove(&bytes);
        let press = earlier.or_else(|| standard_reading(&bytes, &cap)).unwrap_or(key.into());
        table.insert(bytes, press.or([key]));
    }
    for (bytes, press) in &mut table {
        *press = press.clone().or(typed_readings(bytes));
    }
    add_dec_keypad(host, &mut table);
    // Tab and Return are left to the decoder, which learns whether they can still be C-i and C-m.
    table.retain(|bytes, _| !matches!(bytes[..], [b'\t' | b'\r']));
    table
}

/// The keys that would send these bytes as a character, or as Meta and a character.
fn typed_readings(bytes: &[u8]) -> Vec<Key> {
    let (ch, mods) = match *bytes {
        [byte @ ..0x80] => (char::from(byte), Mods::empty()),
        [ESC, byte @ ..0x80] => (char::from(byte), Mods::META),
        _ => return Vec::new(),
    };
    [Key::typing(ch)].into_iter().chain(other_readings(ch)).map(|key| key.with(mods)).collect()
}

/// What these bytes mean on any terminal, if that is likelier than the capability's name for them.
fn standard_reading(bytes: &[u8], cap: &str) -> Option<Press> {
    match (bytes, csi::parse(bytes, false)) {
        // The Linux console calls C-z `suspend`, and an ADM-3A calls C-j `down`.
        (&[byte @ ..0x20], _) if cap != "kbs" => Some(Key::typing(byte.into()).into()),
        // xterm's entry calls S-f1 `f13`.
        (_, Parsed::Token(Token::Key { press, .. }, length))
            if length == bytes.len() && !press.key.mods().is_empty() =>
        {
            bytes.iter().any(u8::is_ascii_digit).then_some(press)
        }
        _ => None,
    }
}

/// Entries disagree on which corner of the keypad is `ka1`, and some call its digits function keys.
fn add_dec_keypad(host: &Host, table: &mut BTreeMap<Vec<u8>, Press>) {
    let is_ansi = host.description.string("cup").is_some_and(|cup| cup.starts_with(b"\x1b["));
    let has_dec_keypad = host.description.switches_keypad() && is_ansi
        || host.features.application_keypad
        || host.description.string("kent") == Some(b"\x1bOM");
    if !has_dec_keypad {
        return;
    }
    for last in (b'j'..=b'y').chain([b'M']) {
        if let Some(key) = csi::keypad(last) {
            table.insert(vec![ESC, b'O', last], key.into());
        }
    }
}
